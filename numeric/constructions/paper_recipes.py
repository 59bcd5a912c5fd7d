"""The constructions of the paper, as recipes. Each function yields those that reach the given parameters."""

from collections.abc import Iterator
from typing import NamedTuple

from numeric.constructions import supply_of_squares
from numeric.constructions.bases import system_of_unbiased
from numeric.constructions.biangular import hadamard_pieces
from numeric.constructions.group_designs import outer_design, phi_design
from numeric.constructions.nets import net_designs
from numeric.constructions.recipe import ONE_MORE_FIBRE, Ingredient, Recipe, files_of, given
from numeric.constructions.substitution import Pieces
from numeric.constructions.supply import Supply
from numeric.constructions.towers import tower_pieces
from numeric.constructions.two_valued import link_with_extra_fibre
from numeric.generalized_hadamard import GeneralizedHadamard
from numeric.integers import as_powers, square_divisors, square_root
from numeric.latin import UFSSquares
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters


def from_unbiased_matrices(parameters: Parameters, supply: Supply) -> Iterator[Recipe]:
    if parameters.n == 2 and (matrices := supply.unbiased(parameters.m)):
        f = matrices.count + 1
        yield Recipe(
            "proposition-5.4",
            "Proposition 5.4",
            parameters,
            f,
            f,
            (matrices,),
            lambda f: system_of_unbiased(matrices.make(f - 1)),
        )


def from_one_matrix(parameters: Parameters, supply: Supply) -> Iterator[Recipe]:
    _, k, m, n, _, lambda2 = parameters
    if k == m and (matrix := supply.generalized(n, lambda2)):
        yield Recipe(
            "proposition-2.9",
            "Lemma 5.3" if n == 2 else "Proposition 2.9",
            parameters,
            2,
            2,
            (matrix,),
            lambda _: LinkedSystem.of_design(phi_design(matrix.one())),
        )


def from_a_net(parameters: Parameters, supply: Supply) -> Iterator[Recipe]:
    order = square_root(parameters.m)
    if parameters.k != parameters.m or not order or order % parameters.n:
        return
    if not (matrix := supply.generalized(parameters.n, order // parameters.n)):
        return
    squares = supply.squares(order)

    def make(f: int) -> LinkedSystem:
        return link_with_extra_fibre(net_designs(matrix.one(), squares.make(max(1, f - 2)))[: f - 1])

    t = squares.count
    yield Recipe("theorem-5.7", "Theorem 5.7" + ONE_MORE_FIBRE, parameters, t + 2, t + 1, (matrix, squares), make)
    yield Recipe(
        "proposition-2.10",
        "Proposition 2.10",
        parameters,
        2,
        2,
        (matrix,),
        lambda _: LinkedSystem.of_design(outer_design(matrix.one())),
    )


class PiecesPlan(NamedTuple):
    """l matrices for Theorem 5.6, each an equivalence relation with g classes. They give a design with m classes."""

    statement: str
    g: int
    l: int
    m: int
    pieces: Ingredient[Pieces]

    def gives(self, parameters: Parameters) -> bool:
        """Whether Theorem 5.6 itself reaches these parameters, with no smaller system inside."""
        return self.m == parameters.m and self.g * parameters.k == parameters.v

    def squares(self, parameters: Parameters, supply: Supply) -> Ingredient[UFSSquares]:
        """A single square will do where σ and τ allow no third fibre."""
        wanted = parameters.sigma_tau() or supply.given
        return supply.squares(self.l) if wanted else supply_of_squares.cyclic(self.l)


def pieces_plans(parameters: Parameters, supply: Supply) -> Iterator[PiecesPlan]:
    """The pieces with classes of size n whose own number of classes divides m."""
    m, n = parameters.m, parameters.n
    for name, own in supply.own(Pieces):
        l, order, _ = own.matrices.shape
        if own.class_size == n and own.beta and m % (l * order // n) == 0:
            yield PiecesPlan("Theorem 5.6", order // own.alpha, l, l * order // n, given(f"{l} matrices", name, own))
    if n > 2 and m % (n - 1) == 0 and (real := supply.hadamard(n)):
        pieces = Ingredient(real.description, lambda _: hadamard_pieces(real.one()), files=real.files)
        yield PiecesPlan("Section 5.3", 2, n - 1, n - 1, pieces)
    for g, d in as_powers(n):
        span = (n - 1) // (g - 1)
        if m % span:
            continue
        if d > 1 and (affine := _tower(supply, g, 1, d - 1, closed=True)):
            yield PiecesPlan("Theorem 5.9" if d == 2 else "Theorem 5.6", g, span, span, affine)
        for lambda_ in square_divisors(m // (span * g * g)) if m % (span * g * g) == 0 else ():
            if tower := _tower(supply, g, lambda_, d, closed=False):
                l = g * lambda_ * span
                yield PiecesPlan("Theorem 5.11" if d == 2 else "Theorem 5.6", g, l, g * lambda_ * l, tower)


def _tower(supply: Supply, g: int, lambda_: int, height: int, closed: bool) -> Ingredient[Pieces] | None:
    levels: list[Ingredient[GeneralizedHadamard]] = []
    for power in reversed(range(height)):
        if not (matrix := supply.generalized(g, g**power * lambda_)):
            return None
        levels.append(matrix)
    text = "; ".join(level.description for level in levels)
    return Ingredient(text, lambda _: tower_pieces([level.one() for level in levels], closed), files=files_of(levels))


def by_substitution(parameters: Parameters, supply: Supply) -> Iterator[Recipe]:
    for plan in pieces_plans(parameters, supply):
        if plan.gives(parameters):
            yield _substitution(parameters, plan, plan.squares(parameters, supply))


def _substitution(parameters: Parameters, plan: PiecesPlan, squares: Ingredient[UFSSquares]) -> Recipe:
    f = squares.count + 1
    # Section 5.3 counts the fibre of the squares' own columns. Elsewhere Lemma 2.5 links t squares on t indices.
    paper_f = f if plan.statement == "Section 5.3" else max(2, f - 1)
    return Recipe(
        plan.statement.lower().replace(" ", "-"),
        plan.statement + ONE_MORE_FIBRE * (f > paper_f) if f > 2 else "Theorem 5.6(i)",
        parameters,
        f,
        paper_f,
        (plan.pieces, squares),
        lambda f: plan.pieces.one().system(squares.make(f - 1).linked()),
    )
