from itertools import permutations

import networkx as nx
import numpy as np
import pytest

from numeric.scheme import AssociationScheme, distance_partition
from numeric.violation import Violation
from symbolic.errors import LimitError


def by_definition(relations):
    """The intersection numbers from all products in integer arithmetic, or None if they do not exist."""
    adjacency = [(relations == i).astype(int) for i in range(relations.max() + 1)]
    values = [[[set((a @ b)[c == 1]) for c in adjacency] for b in adjacency] for a in adjacency]
    if any(len(value) > 1 for plane in values for row in plane for value in row):
        return None
    return [[[value.pop() for value in row] for row in plane] for plane in values]


def hamming(length, q):
    words = np.array(np.unravel_index(np.arange(q**length), (q,) * length)).T
    return (words[:, None] != words).sum(axis=2)


def symmetric_group(n):
    elements = list(permutations(range(n)))
    return np.array([[elements.index(tuple(np.argsort(x)[list(y)])) for y in elements] for x in elements])


def circulant(row):
    return np.array([np.roll(row, shift) for shift in range(len(row))])


@pytest.mark.parametrize(
    ("relations", "symmetric", "commutative"),
    [
        (hamming(3, 3), True, True),
        (circulant([0, 1, 1, 2, 1, 2, 2]), False, True),
        (symmetric_group(3), False, False),
        (np.arange(8)[:, None] ^ np.arange(8), True, True),
        (np.zeros((1, 1), int), True, True),
    ],
)
def test_intersection_numbers(relations, symmetric, commutative):
    scheme = AssociationScheme(relations)
    assert scheme.p.tolist() == by_definition(relations)
    assert (scheme.is_symmetric, scheme.is_commutative) == (symmetric, commutative)


def test_regular_colourings_get_the_verdict_of_the_definition():
    random, verdicts = np.random.default_rng(0), []
    table = symmetric_group(4)
    for trial in range(400):
        if trial % 2:
            colours = random.integers(1, random.integers(3, 6), order := random.integers(5, 13))
            colours = np.minimum(colours, colours[-np.arange(order)])
            colours[0] = 0
            relations = circulant(colours)
        else:
            colours = random.integers(1, 4, 24)
            relations = np.append(0, np.minimum(colours, colours[table[:, 0]])[1:])[table]
        relations = np.unique(relations, return_inverse=True)[1].reshape(relations.shape)
        try:
            p = AssociationScheme(relations).p.tolist()
        except Violation as violation:
            p, (i, j, k) = None, violation.witness["relations"]
            product = (relations == i).astype(int) @ (relations == j)
            here, there = (tuple(np.subtract(violation.witness[name], 1)) for name in ("entry", "compared_with"))
            assert relations[here] == relations[there] == k
            assert product[here] == violation.witness["found"] != product[there]
        assert p == by_definition(relations)
        verdicts.append(p is None)
    assert 30 < sum(verdicts) < 370


@pytest.mark.parametrize(("length", "q"), [(3, 3), (4, 5)])
def test_a_switch_that_the_first_row_cannot_see_is_caught(length, q):
    relations = hamming(length, q)
    assert AssociationScheme(relations).classes == length
    # Swapping two relations on a 4-cycle far from point 0 keeps the symmetry and every valency.
    a, b = len(relations) - 1, len(relations) - 2
    c, d = a - q, b - q
    for x, y, relation in ((a, c, 2), (b, d, 2), (a, d, 1), (b, c, 1)):
        assert relations[x, y] == 3 - relation
        relations[x, y] = relations[y, x] = relation
    with pytest.raises(Violation, match="is not constant on relation"):
        AssociationScheme(relations)


def test_any_integers_name_the_relations():
    scheme = AssociationScheme(np.array([7, -1, 300])[hamming(2, 3)])
    assert scheme.labels == (7, -1, 300)
    assert np.array_equal(scheme.relations, hamming(2, 3))


def test_too_many_relations():
    with pytest.raises(LimitError, match="relations"):
        AssociationScheme(circulant(range(400)))


@pytest.mark.parametrize("graph", [nx.cycle_graph(70), nx.petersen_graph(), nx.path_graph(9), nx.hypercube_graph(7)])
def test_distances_agree_with_networkx(graph):
    assert np.array_equal(distance_partition(nx.to_numpy_array(graph, dtype=int)), nx.floyd_warshall_numpy(graph))
