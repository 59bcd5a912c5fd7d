"""The checks of designs and systems, against the definitions written out with every triple."""

from itertools import combinations, permutations, product

import numpy as np
import pytest

from numeric import linked
from numeric.constructions.bases import menon_system
from numeric.constructions.quadratic_forms import anisotropic_system, hyperbolic_system
from numeric.constructions.two_designs import identity_system
from numeric.designs import SymmetricGDD
from numeric.hadamard import kerdock
from numeric.linked import LinkedSystem
from numeric.violation import Violation

SYSTEMS = {
    "proper": anisotropic_system(3),
    "2k = v": hyperbolic_system(2),
    "improper": menon_system(kerdock(2, 4)),
    "k = λ1": menon_system(kerdock(2, 3)).inflated(2),
    "identity": identity_system(3, 4).inflated(2),
}


def blocks_of(system):
    return {pair: system.block(*pair).copy() for pair in combinations(range(system.f), 2)}


def by_definition(blocks, n):
    """Whether (L1) and (L2) hold for some parameters."""
    full = {pair: block.astype(int) for pair, block in blocks.items()}
    full |= {(j, i): block.T for (i, j), block in full.items()}
    f, v = 1 + max(map(max, full)), len(full[0, 1])
    kinds = np.eye(v, dtype=int) + np.kron(np.eye(v // n, dtype=int), np.ones((n, n), int))
    seen = {("L1", *pair) for a in full.values() for pair in zip(kinds.flat, (a @ a.T).flat, strict=True)}
    for i, j, l in permutations(range(f), 3):
        seen |= {("L2", *pair) for pair in zip(full[i, l].flat, (full[i, j] @ full[j, l]).flat, strict=True)}
    return 0 < full[0, 1].sum() < v * v and len(seen) == len({entry[:2] for entry in seen})


def accepted(blocks, n):
    try:
        LinkedSystem(blocks, n)
    except Violation:
        return False
    return True


@pytest.mark.parametrize("name", SYSTEMS)
def test_disturbed_systems_are_judged_as_by_the_definition(name):
    system, random, verdicts = SYSTEMS[name], np.random.default_rng(1), set()
    _, _, m, n, _, _ = system.parameters
    for _ in range(25):
        # Permuting points class by class keeps (L1), so only (L2) can tell.
        order = np.concatenate([c * n + random.permutation(n) for c in random.permutation(m)])
        fibre, blocks = random.integers(system.f), blocks_of(system)
        moved = [pair for pair in blocks if fibre in pair and random.random() < 0.7]
        for pair in moved:
            blocks[pair] = np.take(blocks[pair], order, axis=pair.index(fibre))
        assert accepted(blocks, n) == by_definition(blocks, n)
        verdicts.add(accepted(blocks, n))
    assert verdicts == {True, False}


@pytest.mark.parametrize(("v", "n", "f"), [(2, 1, 4), (3, 1, 3), (4, 2, 3)])
def test_all_small_circulant_systems(v, n, f):
    order = np.arange(v).reshape(n, -1).T.ravel()
    shifts = (order[:, None] - order) % v
    circulants = [np.array(row)[shifts] for row in product((0, 1), repeat=v)]
    pairs, found = list(combinations(range(f), 2)), 0
    for choice in product(circulants, repeat=len(pairs)):
        if len({block.sum() for block in choice}) == 1:
            blocks = dict(zip(pairs, choice, strict=True))
            assert accepted(blocks, n) == by_definition(blocks, n)
            found += accepted(blocks, n)
    assert found


def test_every_changed_entry_is_caught():
    system = SYSTEMS["2k = v"]
    for pair, entry in product(blocks_of(system), np.ndindex(8, 8)):
        blocks = blocks_of(system)
        blocks[pair][entry] ^= 1
        with pytest.raises(Violation) as caught:
            LinkedSystem(blocks, 2)
        assert caught.value.witness["fibres"] == [pair[0] + 1, pair[1] + 1]
        assert caught.value.witness["entry"][0] == entry[0] + 1
        with pytest.raises(Violation):
            SymmetricGDD(blocks[pair], 2)


def test_the_witness_is_an_entry_of_the_product():
    blocks = blocks_of(SYSTEMS["proper"])
    blocks[2, 3] = blocks[2, 3][[1, 0, *range(2, 27)]]
    with pytest.raises(Violation, match=r"not a linked system: \(L2\) fails for fibres \(3, 1, 4\): entry") as caught:
        LinkedSystem(blocks, 3)
    x, y = (index - 1 for index in caught.value.witness["entry"])
    assert caught.value.witness["found"] == blocks[0, 2][:, x].astype(int) @ blocks[0, 3][:, y]
    assert caught.value.witness["expected"] == (13 if blocks[2, 3][x, y] else 10)


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ({}, "missing"),
        ({(0, 1): np.eye(2), (0, 2): np.eye(2)}, r"\(2, 3\) is missing"),
        ({(0, 1): np.eye(2), (1, 0): 1 - np.eye(2)}, "transpose"),
        ({(0, 1): np.eye(2), (0, 2): np.eye(4), (1, 2): np.eye(2)}, "differs in order"),
        ({(0, 1): np.ones((2, 2))}, "0 < k < v"),
        ({(0, 1): np.eye(3)}, "classes of size 2"),
    ],
)
def test_malformed_systems(blocks, cause):
    with pytest.raises(Violation, match=cause):
        LinkedSystem(blocks, 2)


def test_a_design_needs_its_dual_too():
    rows = np.array([[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1]])
    assert SymmetricGDD(rows, 2).parameters == (4, 2, 2, 2, 2, 0)
    assert not SymmetricGDD(rows, 2).has_constant_block_sums()
    with pytest.raises(Violation, match="Aᵀ A"):
        SymmetricGDD(rows[:, [0, 2, 1, 3]], 2)


def test_complement_and_subsystem():
    system = SYSTEMS["proper"].complement().first_fibres(3)
    assert (system.parameters, system.sigma, system.tau, system.f) == ((27, 9, 9, 3, 0, 3), 1, 4, 3)
    assert SymmetricGDD(system.block(2, 1), 3).has_constant_block_sums()


def test_relation_matrix_follows_equations_6_to_8():
    system = SYSTEMS["proper"]
    relations, (v, _, m, n, _, _), f = system.relation_matrix(), system.parameters, system.f
    blocks = [[system.block(i, j) if i != j else np.zeros((v, v)) for j in range(f)] for i in range(f)]
    assert ((relations == 0) == np.eye(f * v)).all()
    assert ((relations == 1) == np.kron(np.eye(f * m), 1 - np.eye(n))).all()
    assert ((relations == 2) == np.block(blocks)).all()
    assert ((relations == 4) == np.kron(np.eye(f), np.kron(1 - np.eye(m), np.ones((n, n))))).all()


def test_quadratically_many_products(monkeypatch):
    blocks, calls = blocks_of(identity_system(2, 20)), []
    monkeypatch.setattr(linked, "product", lambda a, b: calls.append(1) or a.astype(int) @ b)
    LinkedSystem(blocks, 1)
    assert 0 < len(calls) <= 20 * 19 // 2
