"""What is known of a parameter set: the best construction and the best upper bound, side by side."""

from dataclasses import dataclass
from typing import Literal

from numeric.bounds import Bound, upper_bound
from numeric.constructions.planner import Planner
from numeric.constructions.recipe import Recipe
from numeric.parameters import Parameters

Answer = Literal["yes", "no", "open"]


@dataclass(frozen=True)
class Existence:
    """The largest f with σ > τ lies from `lower` to `upper`. The value 1 stands for a fibre with no design on it.

    >>> known = existence(Parameters(36, 24, 4, 9, 15, 16), Planner())
    >>> known.lower, known.upper, known.design, known.linked
    (2, 7, 'yes', 'open')
    """

    recipe: Recipe | None
    bound: Bound

    @property
    def lower(self) -> int:
        return self.recipe.f if self.recipe else 1

    @property
    def upper(self) -> int:
        return self.bound.f

    @property
    def design(self) -> Answer:
        return self._reaches(2)

    @property
    def linked(self) -> Answer:
        return self._reaches(3)

    def _reaches(self, f: int) -> Answer:
        return "yes" if self.lower >= f else "no" if self.upper < f else "open"


def existence(parameters: Parameters, planner: Planner) -> Existence:
    """For proper parameters with k > λ1, such as the rows of the tables. Nothing is built."""
    bound = upper_bound(parameters)
    if bound is None:
        raise ValueError(f"no bound on f is known for {parameters}")
    return Existence(planner.best(parameters) if bound.f > 1 else None, bound)
