"""Each trusted rule against random concrete matrices: rewriting must never change a value."""

import random
from functools import reduce
from itertools import permutations
from operator import matmul

import numpy as np
import pytest

from numeric.generalized_hadamard import jungnickel, multiplication_table
from numeric.latin import field_squares
from symbolic.calculus import (
    Family,
    HadamardTable,
    I,
    J,
    SizeMismatch,
    Square,
    Theory,
    Variable,
    block_of,
    entry,
    if_same,
    kron,
    phi,
    sum_over,
)
from symbolic.calculus.concrete import Model
from symbolic.calculus.groups import Phi
from symbolic.calculus.rules import Rule
from symbolic.errors import Undecided
from symbolic.scalars import Domain

DOMAIN = Domain("a b c g N")
a, b, c, g, N = DOMAIN.symbols
i, j, t = (Variable(name, N) for name in "ijt")
X, Y, Z = Family("X", a, a), Family("Y", b, b), Family("Z_{#}", a, a)
h = HadamardTable("h", N, g)
L, M = Square("l", N), Square("m", N)
COMMON = Square("common", N, (L, M))
SEEDS = range(6)


def random_model(seed, order=5):
    """Random matrices, and a generalized Hadamard matrix and two UFS squares scrambled at random."""
    chance = np.random.default_rng(seed)
    sizes = dict(zip("abc", chance.integers(2, 4, 3).tolist(), strict=True))
    matrix = multiplication_table(order) if order in (4, 5) else jungnickel(order // 2)
    group = matrix.group
    entries = matrix.entries[chance.permutation(order)][:, chance.permutation(order)]
    for shift in (chance.integers(group.order, size=(order, 1)), chance.integers(group.order, size=(1, order))):
        entries = group.addition[entries, shift]
    columns, symbols = chance.permutation(order), chance.permutation(order)
    squares = field_squares(order).squares[:2] if order in (4, 5) else ()
    tables = {
        x.name: symbols[y.entries[chance.permutation(order)][:, columns]] for x, y in zip((L, M), squares, strict=False)
    }
    x, y, z = (
        chance.integers(-3, 4, (*lead, sizes[s], sizes[s])) for lead, s in (((), "a"), ((), "b"), ((order,), "a"))
    )
    letters = {"X": lambda: x, "Y": lambda: y, "Z_{#}": z.__getitem__}
    images = np.array([group.phi([[element]]) for element in range(group.order)])
    return Model("", {**sizes, "g": group.order, "N": order}, letters, {"h": entries, **tables}, images)


def assert_sound(expression, rule, model, theory=None):
    log = []
    reduced = (theory or Theory()).reduce(expression, log)
    assert rule in {name for rewriting in log for step in rewriting.steps for name in step.rules}
    for values in list(permutations(range(model.values["N"]), 2))[::4]:
        at = dict(zip((i, j), values, strict=True))
        assert (model.matrix(expression, at) == model.matrix(reduced, at)).all()
    return reduced


@pytest.mark.parametrize("seed", SEEDS)
def test_ones(seed):
    assert assert_sound(J(a, b) @ J(b, c) @ J(c, a), Rule.ONES, random_model(seed)) == b * c * J(a)


@pytest.mark.parametrize("seed", range(20))
def test_kronecker(seed):
    chance = random.Random(seed)

    def factor():
        whole = [kron(chance.choice([I(a * b), J(a * b)]), chance.choice([I(c), J(c)])), kron(X(), J(b * c))]
        parts = kron(*(chance.choice(x) for x in ([I(a), J(a), X(), X().T], [I(b), J(b), Y()], [I(c), J(c) - I(c)])))
        return chance.choice(whole) - chance.randint(2, 3) * parts

    assert_sound(reduce(matmul, [factor(), factor().T, factor()]), Rule.KRONECKER, random_model(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_blocks(seed):
    B = Family("B", N * a, N * a, a, lambda x, y: if_same(x, y, Z(x), X()))()
    product = B.T @ kron(I(N), X()) + kron(I(N), Z(j)) @ B - kron(J(N), X()) @ J(N * a)
    for column in (i, j):
        assert_sound(block_of(product, i, column, a), Rule.BLOCKS, random_model(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_sums(seed):
    total = sum_over(t, lambda x: if_same(i, x, Z(x), X()) @ if_same(x, j, Z(i), X().T))
    reduced = assert_sound(total, Rule.SUMS, random_model(seed))
    assert reduced.coefficient(X() @ X().T) == N - 2
    nested = sum_over(t, lambda x: sum_over(t, lambda y: if_same(x, y, X(), if_same(y, i, Z(y), X().T))))
    assert_sound(nested, Rule.SUMS, random_model(seed))


@pytest.mark.parametrize("order", [4, 5, 6])
@pytest.mark.parametrize("seed", SEEDS)
def test_phi_and_the_lines_of_a_generalized_hadamard_matrix(seed, order):
    model = random_model(seed, order)
    assert_sound(phi(h(i, j)) @ phi(h(j, j), h(i, i)).T + phi(h(i, i), h(i, i)) + J(g) @ phi(h(j, i)), Rule.PHI, model)
    assert_sound(sum_over(Variable("x", g, over_group=True), lambda x: Phi.of(g, [(x, 1)]).matrix()), Rule.PHI, model)
    assert_sound(sum_over(t, lambda x: phi(h(i, x), h(i, j)) @ phi(h(j, x)).T), Rule.HADAMARD_ROWS, model)
    assert_sound(sum_over(t, lambda x: phi(h(x, i), h(x, j))), Rule.HADAMARD_COLUMNS, model)


@pytest.mark.parametrize("order", [4, 5])
@pytest.mark.parametrize("seed", SEEDS)
def test_latin_and_ufs(seed, order):
    model, theory = random_model(seed, order), Theory().with_ufs_pair(COMMON)
    for other in (lambda x: entry(L, j, x), lambda x: j):
        assert_sound(sum_over(t, lambda x, y=other: if_same(entry(L, i, x), y(x), Z(x), X())), Rule.LATIN, model)
    assert_sound(sum_over(t, lambda x: if_same(entry(L, x, i), j, Z(x), X())), Rule.LATIN, model)
    agreeing = sum_over(t, lambda x: if_same(entry(L, i, x), entry(M, j, x), Z(entry(M, j, x)), X()))
    assert assert_sound(agreeing, Rule.UFS, model, theory) == Z(entry(COMMON, i, j)) + (N - 1) * X()


@pytest.mark.parametrize("seed", SEEDS)
def test_independence_and_entries(seed):
    chance = np.random.default_rng(seed)
    m, n = chance.integers(2, 6, 2)
    v = m * n
    degree = chance.integers(1, v)
    incidence = np.array([chance.permutation(v) < degree for _ in range(v)], int)
    for family in ([np.eye(v), np.kron(np.eye(m), np.ones((n, n))), np.ones((v, v))], [incidence, np.ones((v, v))]):
        assert np.linalg.matrix_rank([matrix.ravel() for matrix in family]) == len(family)
    assert ((incidence @ incidence.T).diagonal() == incidence.sum(axis=1)).all()


@pytest.mark.parametrize(
    "attempt", [lambda: X() @ J(b), lambda: kron(I(a), J(b)) + J(a * c), lambda: block_of(J(N * a), i, j, b)]
)
def test_sizes_are_checked(attempt):
    with pytest.raises(SizeMismatch):
        attempt()


def test_letters_do_not_commute():
    assert Theory().reduce(X() @ Z(i) - Z(i) @ X()).terms


@pytest.mark.parametrize(
    "expression",
    [
        sum_over(t, Z),
        sum_over(t, lambda x: if_same(entry(L, i, x), entry(M, j, x), X(), Z(i))),
        sum_over(Variable("t", g), lambda x: phi(h(i, x), h(j, x))),
        sum_over(t, lambda x: phi(h(i, x), h(x, j))),
    ],
)
def test_what_no_rule_covers_is_undecided(expression):
    with pytest.raises(Undecided):
        Theory().reduce(expression)
