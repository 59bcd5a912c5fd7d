"""Plans for building things. A plan knows how much it gives, and builds nothing until it is asked."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from numeric.linked import LinkedSystem
from numeric.parameters import Parameters
from symbolic.errors import InputError, LimitError
from symbolic.limits import FIBRES, MATRIX_ORDER

T = TypeVar("T", covariant=True)
Content = TypeVar("Content")
ANY_NUMBER = sys.maxsize  # The f of a recipe that gives as many fibres as are wanted.
ONE_MORE_FIBRE = " and one more fibre"


@dataclass(frozen=True)
class Ingredient(Generic[T]):
    """A matrix, or a set of `count` squares or matrices of which `make` builds as many as it is asked for."""

    description: str
    make: Callable[[int], T] = field(repr=False, compare=False)
    count: int = 1
    files: frozenset[str] = frozenset()  # The user's files that go into it.

    def one(self) -> T:
        return self.make(1)


@dataclass(frozen=True)
class Recipe:
    """A way to build systems with σ > τ on up to f fibres.

    `construction` is the name that selects it, and `method` says it in words. `paper_f` is what the paper's own
    statement gives from the same ingredients, or 0 if the paper does not have the construction.
    """

    construction: str
    method: str
    parameters: Parameters
    f: int
    paper_f: int
    ingredients: tuple[Ingredient[object], ...]
    make: Callable[[int], LinkedSystem] = field(repr=False, compare=False)

    def __str__(self) -> str:
        return "; ".join([self.method, *(ingredient.description for ingredient in self.ingredients)])

    @property
    def files(self) -> frozenset[str]:
        return files_of(self.ingredients)

    def complement(self) -> "Recipe":
        """The single design J − A."""
        return replace(
            self,
            method=f"{self.method.removesuffix(ONE_MORE_FIBRE)}, complemented",
            parameters=self.parameters.complement(),
            f=2,
            paper_f=min(2, self.paper_f),
            make=lambda f: self.make(f).complement(),
        )

    def as_ingredient(self) -> Ingredient[LinkedSystem]:
        return Ingredient(f"{self.parameters} [{self}]", self.make, self.f, self.files)

    def build(self, f: int | None = None) -> LinkedSystem:
        """The verified system on f fibres: by default all that the recipe gives, or 3 if it gives any number."""
        if f is None:
            f = 3 if self.f == ANY_NUMBER else self.f
        if not 2 <= f <= self.f:
            raise InputError(f"{self.method} gives f from 2 to {self.f}, not {f}")
        _check_size(self.parameters.v, f)
        system = self.make(f)
        if (system.parameters, system.f) != (self.parameters, f) or (system.sigma or 0) < (system.tau or 0):
            raise RuntimeError(f"{self.method} promised {self.parameters} with f = {f} and σ > τ, but gave {system}")
        return system


def _check_size(v: int, f: int) -> None:
    try:
        MATRIX_ORDER.check(f * v)
        FIBRES.check(f)
    except LimitError as error:
        fitting = min(FIBRES.most, MATRIX_ORDER.most // v)
        advice = f"; ask for f ≤ {fitting}" if fitting >= 2 else ""
        raise LimitError(f"a system on {f} fibres of {v:,} points is {error.cause}{advice}") from None


def given(description: str, name: str, content: Content) -> Ingredient[Content]:
    """The content of a user's file, used as it is."""
    return Ingredient(f"{description} from {name}", lambda _count: content, files=frozenset([name]))


def files_of(ingredients: Iterable[Ingredient[object] | None]) -> frozenset[str]:
    return frozenset().union(*(ingredient.files for ingredient in ingredients if ingredient))


def preferred(options: Iterable[Ingredient[T]]) -> Ingredient[T] | None:
    """The first option among those that use most of the user's files, and then give most."""
    return max(options, key=lambda option: (len(option.files), option.count), default=None)
