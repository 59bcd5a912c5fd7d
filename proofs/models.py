"""Systems that the numeric layer builds: witnesses against printed formulas, and instances of derived ones."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations

from numeric.constructions.planner import Planner, best_of
from numeric.constructions.two_designs import identity_system
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters, from_block_sum
from symbolic.calculus.concrete import Array, Model
from symbolic.claims.evidence import ExplicitSystem
from symbolic.errors import Undecided

_SHOWN_IN_FULL = 40  # A witness lists the matrices of a system with at most this many points in a fibre.


@cache
def planner() -> Planner:
    return Planner()


@cache
def built(k: int, m: int, n: int, f: int, construction: str | None = None) -> LinkedSystem:
    """A verified system with σ > τ."""
    parameters = from_block_sum(m, n, k // m)
    recipes = planner().recipes(parameters) if parameters else []
    recipe = best_of(recipe for recipe in recipes if construction in (None, recipe.construction))
    if not recipe or recipe.f < f:
        raise Undecided(f"no system with (k,m,n,f) = ({k},{m},{n},{f}) is known")
    return recipe.build(f)


@cache
def repeated_points(m: int = 2, f: int = 3) -> LinkedSystem:
    """Every A_{i,j} is I_m ⊗ J_2. It is proper, has k = λ1, and exists for every f."""
    return identity_system(m, f).inflated(2)


@cache
def improper_system() -> LinkedSystem:
    recipe = planner().best(Parameters(16, 10, 4, 4, 6, 6))
    if not recipe:
        raise Undecided("no linked system of symmetric 2-(16,10,6) designs is known")
    return recipe.build(3)


def values_of(system: LinkedSystem) -> dict[str, int]:
    values = {**system.parameters._asdict(), "f": system.f}
    return values if system.sigma is None or system.tau is None else values | {"sigma": system.sigma, "tau": system.tau}


def digit_rows(matrix: Array) -> list[str]:
    return ["".join(map(str, row)) for row in matrix.tolist()]


def explicit(system: LinkedSystem) -> ExplicitSystem:
    rows = {f"{i + 1},{j + 1}": digit_rows(system.block(i, j)) for i, j in combinations(range(system.f), 2)}
    return ExplicitSystem(values_of(system), rows)


def describe(system: LinkedSystem) -> str:
    _, k, m, _, lambda1, _ = system.parameters
    linking = rf", $(\sigma,\tau)=({system.sigma},{system.tau})$" * (system.f > 2)
    if k == lambda1 == 2:
        return (
            rf"the system $A_{{i,j}}=I_{m}\otimes J_2$ with parameters {system.parameters}{linking} and $f={system.f}$"
        )
    return f"a verified system {system.parameters} with $f={system.f}${linking.replace(',', ' and', 1)}"


def witness_data(system: LinkedSystem) -> dict[str, object]:
    blocks = {"blocks": explicit(system).blocks} if system.parameters.v <= _SHOWN_IN_FULL else {}
    return {"parameters": values_of(system), **blocks}


@cache
def model_of(system: LinkedSystem) -> Model:
    _, k, m, n, lambda1, lambda2 = system.parameters
    values = values_of(system)
    values |= {"lambda": lambda1} if lambda1 == lambda2 else {"alpha": 0 if k == lambda1 else k // m}
    values |= {"a": n, "b": 0} if k == lambda1 else {"a": 0, "b": k // m}
    matrices: dict[str, Callable[..., Array]] = {
        "A_{#,#}": system.block,
        "A": lambda: system.block(0, 1),
        "A_{#}": lambda i: system.block(i, system.f - 1),
    }
    return Model(describe(system), values, matrices, data=witness_data(system))


def models(*systems: Callable[[], LinkedSystem]) -> Callable[[], Iterator[Model]]:
    """The systems are built only when a witness is looked for."""
    return lambda: (model_of(system()) for system in systems)


def proper_models(branch: int = 1) -> Callable[[], Iterator[Model]]:
    """Systems with k > λ1, where σ − τ has this sign."""
    sizes = ((6, 3, 4, 3), (9, 9, 3, 4), (18, 9, 3, 4), (12, 4, 9, 4))
    return lambda: (model_of(built(*size) if branch > 0 else _complement(built(*size))) for size in sizes)


def improper_models(branch: int = 1) -> Callable[[], Iterator[Model]]:
    return models(lambda: improper_system() if branch > 0 else _complement(improper_system()))


_complement = cache(LinkedSystem.complement)
