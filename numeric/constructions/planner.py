"""Choosing a construction for given parameters. The constructions that the paper does not have are planned here."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache, partial

from numeric.constructions import paper_recipes
from numeric.constructions.bases import tensor_with_bases
from numeric.constructions.exchange import exchange_design
from numeric.constructions.paper_recipes import PiecesPlan
from numeric.constructions.quadratic_forms import anisotropic_system, hyperbolic_count, hyperbolic_system
from numeric.constructions.recipe import Ingredient, Recipe
from numeric.constructions.store import stored_systems
from numeric.constructions.supply import Given, Supply
from numeric.constructions.symmetric_recipes import degenerate_recipes, symmetric_recipes
from numeric.constructions.two_designs import residue_design, thicken
from numeric.constructions.two_valued import link_with_extra_fibre
from numeric.designs import SymmetricGDD
from numeric.integers import divisors, is_prime_power, square_root
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters, from_block_sum

CONSTRUCTIONS = (
    *("proposition-2.9", "proposition-2.10", "proposition-5.4", "section-5.3"),
    *("theorem-5.6", "theorem-5.7", "theorem-5.9", "theorem-5.11"),
    *("exchange", "hyperbolic", "anisotropic", "inflation", "tensor", "thickening", "residues"),
    *("symmetric", "stored", "given"),
)


def best_of(recipes: Iterable[Recipe]) -> Recipe | None:
    """The first recipe among those that use most of the user's files, then give most fibres, then are in the paper."""
    return max(recipes, key=lambda recipe: (len(recipe.files), recipe.f, recipe.paper_f > 0), default=None)


class Planner:
    """Every known recipe for a parameter set, from the program's own ingredients and the `given` ones.

    >>> recipe = Planner().best(Parameters(36, 12, 4, 9, 3, 4))
    >>> recipe.method, recipe.f, recipe.paper_f
    ('Theorem 5.9 with exchange', 5, 0)
    >>> recipe.build().f
    5
    """

    def __init__(self, given: Mapping[str, Given] | None = None) -> None:
        self.supply = Supply(given)
        self._part = cache(self._best_part)

    def best(self, parameters: Parameters) -> Recipe | None:
        recipes = self._recipes(parameters)
        if self.supply.given or (parameters.symmetric_core() or parameters).sigma_tau():
            return best_of(recipes)
        return next(recipes, None)  # They all have f = 2.

    def recipes(self, parameters: Parameters) -> list[Recipe]:
        """The paper's constructions come first. A complement has σ < τ, so it gives only a single design."""
        return list(self._recipes(parameters))

    def _recipes(self, parameters: Parameters) -> Iterator[Recipe]:
        if parameters.design_obstacle():
            return
        if parameters.symmetric_core():
            yield from self._ready_made(parameters)
            yield from degenerate_recipes(parameters, self.supply)
        elif not parameters.block_sum_obstacle():
            yield from self._direct(parameters)
            if 2 * parameters.k != parameters.v:
                yield from (recipe.complement() for recipe in self._direct(parameters.complement()))

    def _direct(self, parameters: Parameters) -> Iterator[Recipe]:
        yield from paper_recipes.from_unbiased_matrices(parameters, self.supply)
        yield from paper_recipes.from_a_net(parameters, self.supply)
        yield from paper_recipes.from_one_matrix(parameters, self.supply)
        yield from paper_recipes.by_substitution(parameters, self.supply)
        yield from self._by_exchange(parameters)
        yield from _from_quadratic_forms(parameters)
        yield from self._ready_made(parameters)
        yield from self._by_inflation(parameters)
        yield from self._by_tensoring(parameters)
        yield from self._single_designs(parameters)

    def _best_part(self, m: int, n: int, alpha: int) -> Ingredient[LinkedSystem] | None:
        """The best smaller system with m classes of size n and block sums α. One class means a symmetric 2-design."""
        if m == 1:
            best = best_of(symmetric_recipes(n, alpha, self.supply))
        else:
            best = self.best(parameters) if (parameters := from_block_sum(m, n, alpha)) else None
        return best.as_ingredient() if best else None

    def _ready_made(self, parameters: Parameters) -> Iterator[Recipe]:
        for find in stored_systems(parameters):
            source = Ingredient(f"the output of: {find.command}", find.load, find.f)
            yield Recipe("stored", "A stored result of a search", parameters, find.f, 0, (source,), find.load)
        for name, own in self.supply.own(LinkedSystem):
            system = own.complement() if (own.sigma or 0) < (own.tau or 0) else own
            if system.parameters == parameters:
                source = Ingredient(name, system.first_fibres, system.f, frozenset([name]))
                yield Recipe("given", "The given system", parameters, system.f, 0, (source,), source.make)

    def _by_exchange(self, parameters: Parameters) -> Iterator[Recipe]:
        for plan in paper_recipes.pieces_plans(parameters, self.supply):
            if plan.gives(parameters):
                yield self._exchange(parameters, plan)

    def _exchange(self, parameters: Parameters, plan: PiecesPlan) -> Recipe:
        squares = plan.squares(parameters, self.supply)

        def make(f: int) -> LinkedSystem:
            pieces = plan.pieces.one()
            designs = [pieces.design(square) for square in squares.make(min(f - 1, squares.count)).squares]
            return link_with_extra_fibre(designs if len(designs) == f - 1 else [*designs, exchange_design(pieces)])

        method = f"{plan.statement} with exchange"
        return Recipe("exchange", method, parameters, squares.count + 2, 0, (plan.pieces, squares), make)

    def _by_inflation(self, parameters: Parameters) -> Iterator[Recipe]:
        for plan in paper_recipes.pieces_plans(parameters, self.supply):
            m, (alpha, rest) = parameters.m // plan.m, divmod(parameters.k * plan.g, parameters.v)
            if not rest and (m, alpha) != (1, 1) and (inner := self._part(m, plan.g, alpha)):
                yield self._inflation(parameters, plan, inner)

    def _inflation(self, parameters: Parameters, plan: PiecesPlan, inner: Ingredient[LinkedSystem]) -> Recipe:
        squares = plan.squares(parameters, self.supply)

        def make(f: int) -> LinkedSystem:
            return plan.pieces.one().inflate(squares.make(f - 1).linked(), inner.make(f))

        f = min(inner.count, squares.count + 1)
        return Recipe("inflation", "Inflation", parameters, f, 0, (inner, plan.pieces, squares), make)

    def _by_tensoring(self, parameters: Parameters) -> Iterator[Recipe]:
        v, k, m, n, _, _ = parameters
        for order in divisors(m)[1:-1] if 2 * k == v else ():
            # For n = 2, a single design that is such a product comes from a product of Hadamard matrices already.
            if (order == 2 or order % 4 == 0) and (n > 2 or (square_root(order) and square_root(m))):
                system, bases = self._part(m // order, n, n // 2), self._part(order, 2, 1)
                if system and bases:
                    f, make = min(system.count, bases.count), partial(_tensor, system, bases)
                    yield Recipe("tensor", "Tensor product", parameters, f, 0, (system, bases), make)

    def _single_designs(self, parameters: Parameters) -> Iterator[Recipe]:
        _, k, m, n, _, _ = parameters
        if 1 < k // m < n - 1 and (design := self._part(1, n, k // m)) and (net := self._part(m, n, 1)):
            yield Recipe("thickening", "Thickening", parameters, 2, 0, (net, design), partial(_thickened, net, design))
        if (m, k) == (2 * n, n * (n - 1)) and n % 4 == 1 and is_prime_power(n):
            method = f"Jungnickel's GH({n},2) with quadratic residues"
            yield Recipe("residues", method, parameters, 2, 0, (), lambda _: LinkedSystem.of_design(residue_design(n)))


def _from_quadratic_forms(parameters: Parameters) -> Iterator[Recipe]:
    v, k, m, n, _, _ = parameters
    q = square_root(m)
    if not q or q % n or not is_prime_power(q):
        return
    if k == m:
        f, make = hyperbolic_count(q) + 1, partial(hyperbolic_system, q, n)
        yield Recipe("hyperbolic", f"Hyperbolic forms over F_{q}", parameters, f, 0, (), make)
    if k == v - m:
        make = partial(anisotropic_system, q, n)
        yield Recipe("anisotropic", f"Anisotropic forms over F_{q}", parameters, q + 1, 0, (), make)


def _tensor(system: Ingredient[LinkedSystem], bases: Ingredient[LinkedSystem], f: int) -> LinkedSystem:
    return tensor_with_bases(system.make(f), bases.make(f))


def _thickened(net: Ingredient[LinkedSystem], design: Ingredient[LinkedSystem], f: int) -> LinkedSystem:
    factors = (SymmetricGDD(system.block(0, 1), system.parameters.n) for system in (net.make(f), design.make(f)))
    return LinkedSystem.of_design(thicken(*factors))
