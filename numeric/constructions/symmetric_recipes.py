"""Recipes for symmetric 2-designs, and for the improper and singular divisible designs that are nothing more."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from numeric.constructions.bases import menon_system
from numeric.constructions.recipe import ANY_NUMBER, Recipe
from numeric.constructions.supply import Supply
from numeric.constructions.two_designs import hadamard_design, identity_system, projective_design
from numeric.integers import is_prime_power, square_root
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters


def symmetric_recipes(v: int, k: int, supply: Supply) -> list[Recipe]:
    """The known linked systems of symmetric 2-(v, k, λ) designs, with classes of one point."""
    if k * (k - 1) % (v - 1):
        return []
    return [*_direct(v, k, supply), *(recipe.complement() for recipe in _direct(v, v - k, supply))]


def _direct(v: int, k: int, supply: Supply) -> Iterator[Recipe]:
    lambda_ = k * (k - 1) // (v - 1)
    parameters = Parameters(v, k, v, 1, lambda_, lambda_)

    def recipe(method: str, f: int, make: Callable[[int], LinkedSystem]) -> Recipe:
        return Recipe("symmetric", method, parameters, f, 0, (), make)

    if k == 1:
        yield recipe("Identity matrices", ANY_NUMBER, lambda f: identity_system(v, f))
    if square_root(v) == 2 * k - v and (matrices := supply.unbiased(v)) and matrices.count > 1:
        menon = recipe("Menon designs", matrices.count, lambda f: menon_system(matrices.make(f)))
        yield replace(menon, ingredients=(matrices,))
    if v == 2 * k + 1 and (matrix := supply.hadamard(v + 1)):
        hadamard = recipe("A Hadamard 2-design", 2, lambda _: LinkedSystem.of_design(hadamard_design(matrix.one())))
        yield replace(hadamard, ingredients=(matrix,))
    q, rest = divmod(v - 1, k)
    if k > 1 and not rest and is_prime_power(q) and (size := v * (q - 1) + 1) in (powers := _powers(q, size)):
        d = powers.index(size) - 1
        yield recipe(f"The hyperplanes of PG({d},{q})", 2, lambda _: LinkedSystem.of_design(projective_design(q, d)))


def _powers(q: int, most: int) -> list[int]:
    return [q**e for e in range(most.bit_length())]


def degenerate_recipes(parameters: Parameters, supply: Supply) -> Iterator[Recipe]:
    """For λ1 = λ2 the classes are arbitrary, and for k = λ1 each is one point repeated."""
    if core := parameters.symmetric_core():
        for recipe in symmetric_recipes(core.v, core.k, supply):
            yield _with_classes(recipe, parameters)


def _with_classes(recipe: Recipe, parameters: Parameters) -> Recipe:
    if recipe.parameters.v < parameters.v:
        method = f"{recipe.method}, tensored with J_{parameters.n}"
        return replace(
            recipe, method=method, parameters=parameters, make=lambda f: recipe.make(f).inflated(parameters.n)
        )

    def regrouped(f: int) -> LinkedSystem:
        system = recipe.make(f)
        return LinkedSystem({pair: system.block(*pair) for pair in combinations(range(f), 2)}, parameters.n)

    return replace(recipe, parameters=parameters, make=regrouped)
