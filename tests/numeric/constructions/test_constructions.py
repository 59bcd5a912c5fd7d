"""Each construction, with its result checked on every triple of fibres."""

from itertools import permutations

import numpy as np
import pytest

from numeric.constructions import bases
from numeric.constructions.biangular import hadamard_pieces
from numeric.constructions.group_designs import c_matrices, outer_design, phi_design
from numeric.constructions.nets import net_designs
from numeric.constructions.planner import CONSTRUCTIONS, Planner, best_of
from numeric.constructions.substitution import Pieces
from numeric.constructions.towers import tower_pieces
from numeric.constructions.two_valued import link
from numeric.designs import SymmetricGDD
from numeric.generalized_hadamard import GeneralizedHadamard, jungnickel, multiplication_table
from numeric.groups import AbelianGroup
from numeric.hadamard import HadamardMatrix, UnbiasedHadamard, kerdock, paley
from numeric.latin import field_squares
from numeric.parameters import Parameters, feasible_parameters, from_block_sum, non_integral_parameters
from numeric.violation import Violation
from symbolic.errors import LimitError

PLANNER = Planner()


def assert_linked(system, parameters):
    v, k, m, n, lambda1, lambda2 = parameters
    gram = (k - lambda1) * np.eye(v) + (lambda1 - lambda2) * np.kron(np.eye(m), np.ones((n, n))) + lambda2
    fibres = sorted({0, 1, system.f // 2, system.f - 2, system.f - 1})
    blocks = {pair: system.block(*pair).astype(np.float32) for pair in permutations(fibres, 2)}
    assert all((block @ block.T == gram).all() for block in blocks.values())
    for i, j, l in permutations(fibres, 3):
        assert (blocks[i, j] @ blocks[j, l] == np.where(blocks[i, l], system.sigma, system.tau)).all()


@pytest.mark.parametrize(
    ("k", "m", "n", "f"),
    [
        *[(6, 3, 4, 4), (9, 9, 3, 5), (18, 9, 3, 4), (16, 16, 2, 9), (12, 4, 9, 4), (28, 7, 8, 7), (48, 16, 4, 5)],
        *[(20, 5, 16, 5), (36, 36, 3, 3), (25, 25, 5, 8), (64, 64, 2, 33), (66, 11, 12, 11), (96, 48, 4, 3)],
        *[(294, 49, 7, 8), (56, 8, 49, 8), (49, 49, 7, 11), (162, 81, 3, 10), (24, 12, 4, 3), (216, 36, 9, 4)],
        *[(117, 13, 27, 13), (36, 36, 2, 3), (108, 54, 4, 2)],
    ],
)
def test_known_systems(k, m, n, f):
    parameters = from_block_sum(m, n, k // m)
    system = PLANNER.best(parameters).build(f)
    assert (system.f, (system.sigma, system.tau)) == (f, parameters.sigma_tau() if f > 2 else (None, None))
    assert_linked(system, parameters)


def test_every_recipe_keeps_its_promise():
    rows = feasible_parameters(330, bases=True) + non_integral_parameters(130)
    rows += [Parameters(*row) for row in [(4, 2, 2, 2, 2, 0), (16, 10, 4, 4, 6, 6), (26, 8, 13, 2, 8, 2)]]
    used = set()
    for parameters in rows:
        for recipe in PLANNER.recipes(parameters):
            for f in {2, min(recipe.f, 6)}:
                assert_linked(recipe.build(f), parameters)
            used.add(recipe.construction)
    assert used >= set(CONSTRUCTIONS) - {"given"}


def test_each_lower_bound_of_table_1_is_built():
    for parameters in feasible_parameters(199):
        if recipe := PLANNER.best(parameters):
            assert recipe.build().f == recipe.f


@pytest.mark.parametrize(
    ("parameters", "f", "paper_f"),
    [((108, 36, 36, 3, 0, 12), 3, 2), ((150, 30, 6, 25, 5, 6), 3, 2), ((192, 96, 48, 4, 32, 48), 7, 5)],
)
def test_what_the_paper_alone_gives(parameters, f, paper_f):
    recipes = PLANNER.recipes(Parameters(*parameters))
    assert (max(recipe.f for recipe in recipes), max(recipe.paper_f for recipe in recipes)) == (f, paper_f)


@pytest.mark.parametrize(
    ("k", "m", "n", "f"),
    [
        *[(6, 3, 4, 4), (12, 4, 9, 5), (28, 7, 8, 8), (20, 5, 16, 6), (66, 11, 12, 12), (30, 6, 25, 3)],
        *[(96, 48, 4, 7), (117, 13, 27, 14), (9, 9, 3, 4)],
    ],
)
def test_the_exchange_design_adds_a_fibre(k, m, n, f):
    parameters = from_block_sum(m, n, k // m)
    recipe = best_of(recipe for recipe in PLANNER.recipes(parameters) if recipe.construction == "exchange")
    system = recipe.build()
    assert (system.f, (system.sigma, system.tau)) == (f, parameters.sigma_tau())
    assert_linked(system, parameters)


def test_too_large_a_system_is_refused_before_anything_is_built():
    with pytest.raises(LimitError, match="order of a matrix"):
        PLANNER.best(from_block_sum(101**2, 101, 1)).build()
    with pytest.raises(LimitError, match="ask for f ≤ 256"):
        PLANNER.best(Parameters(4, 2, 2, 2, 2, 0)).build(4000)


def test_propositions_2_9_and_2_10():
    matrix = GeneralizedHadamard(np.array([[0, 0], [0, 1]]), AbelianGroup((2,)))
    assert outer_design(matrix).parameters == (8, 4, 4, 2, 0, 2)
    assert phi_design(jungnickel(9).quotient([4])).parameters == (54, 18, 18, 3, 0, 6)


def test_theorem_5_7_without_the_extra_fibre():
    system = link(net_designs(multiplication_table(5), field_squares(5)))
    assert (system.f, system.sigma, system.tau) == (5, 9, 4)
    assert_linked(system, (125, 25, 25, 5, 0, 5))


def test_proposition_5_1_needs_two_values():
    design = phi_design(multiplication_table(3))
    with pytest.raises(Violation, match="two-valued"):
        link([design, design])


def test_proposition_5_1_may_change_the_parameters():
    designs = net_designs(multiplication_table(3), field_squares(3))
    assert link([designs[0].complement(), designs[1]]).parameters == (27, 18, 9, 3, 9, 12)


def test_section_5_3_is_the_gram_matrix_of_its_vectors():
    rows, squares = paley(7).normalized().entries[1:].astype(int), field_squares(7, 2)
    first, second = (
        np.block([[np.outer(rows[a], rows[a]) for a in row] for row in s.entries]) for s in squares.squares
    )
    system = hadamard_pieces(paley(7)).system(squares.linked())
    assert (first @ second.T == np.where(system.block(1, 2), 8, -8)).all()


def test_theorem_5_11():
    two = multiplication_table(2)
    pieces = tower_pieces([two.kronecker_sum(two).kronecker_sum(two), two.kronecker_sum(two)])
    system = pieces.system(field_squares(3).product(field_squares(4)).linked())
    assert (system.parameters, system.sigma, system.tau) == ((192, 96, 48, 4, 32, 48), 52, 44)


def test_the_hypotheses_of_theorem_5_6_are_checked():
    matrices = c_matrices(multiplication_table(3))
    assert (Pieces(matrices).alpha, Pieces(matrices).beta) == (3, 1)
    with pytest.raises(Violation, match=r"\(i\) fails"):
        Pieces(matrices[:2])
    with pytest.raises(Violation, match=r"\(iii\) fails"):
        Pieces(matrices * 2)


def test_lemma_5_3_both_ways():
    design = bases.design_of_hadamard(paley(11))
    assert design.parameters == (24, 12, 12, 2, 0, 6) and design.has_constant_block_sums()
    assert (bases.hadamard_of_design(design).entries == paley(11).entries).all()
    with pytest.raises(ValueError, match="not of the form"):
        bases.hadamard_of_design(SymmetricGDD(np.eye(4), 2))


def test_proposition_5_4_both_ways():
    random = np.random.default_rng(0)
    unbiased = UnbiasedHadamard(HadamardMatrix(random.permutation(h.entries)) for h in kerdock(2, 4).matrices)
    back = bases.unbiased_of_system(bases.system_of_unbiased(unbiased))
    assert all((a.entries == b.entries).all() for a, b in zip(back.matrices, unbiased.matrices, strict=True))
    assert len(bases.unbiased_of_system(PLANNER.best(from_block_sum(144, 2, 1)).build()).matrices) == 6
