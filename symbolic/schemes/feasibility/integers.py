"""Where a formula in integer symbols is itself an integer."""

from collections.abc import Iterable
from itertools import product
from math import prod

from symbolic.scalars import Scalar
from symbolic.scalars.polynomials import coefficients, constant_value

Congruence = tuple[str, int, tuple[int, ...]]  # A symbol, a modulus, and the residues that are allowed.
_MOST_GRID_POINTS = 5000
_MOST_RESIDUES = 12


def _is_integer_polynomial(value: Scalar) -> bool:
    return value.is_rational_function and value.denominator.is_constant() and not value.free_symbols & value.domain.real


def _divisible_on_grid(value: Scalar, sides: Iterable[int]) -> list[bool] | None:
    sides = list(sides)
    if prod(sides) > _MOST_GRID_POINTS:
        return None
    return [value.terms[0](*point) % constant_value(value.denominator) == 0 for point in product(*map(range, sides))]


def _residue_grid(value: Scalar) -> list[bool] | None:
    modulus = constant_value(value.denominator)
    return _divisible_on_grid(value, (modulus if degree else 1 for degree in value.terms[0].degrees()))


def is_integer(value: Scalar) -> bool | None:
    """True if it always is one, and False if never. A polynomial is if it is from 0 to its degree in each symbol."""
    if not _is_integer_polynomial(value):
        return None
    if value.denominator.is_one():
        return True
    if all(_divisible_on_grid(value, (int(degree) + 1 for degree in value.terms[0].degrees())) or [False]):
        return True
    return None if any(_residue_grid(value) or [True]) else False


def congruence_of(value: Scalar) -> Congruence | None:
    """The residues of its one symbol at which a polynomial is an integer."""
    if len(value.free_symbols) != 1 or not _is_integer_polynomial(value) or not (grid := _residue_grid(value)):
        return None
    period = next(step for step in range(1, len(grid) + 1) if grid == grid[step:] + grid[:step])
    residues = tuple(residue for residue in range(period) if grid[residue])
    return (min(value.free_symbols), period, residues) if period > 1 and 0 < len(residues) <= _MOST_RESIDUES else None


def is_unit_shift(value: Scalar, name: str) -> bool:
    """Whether the value is ±symbol + integer, so that it is an integer only if the symbol is."""
    if value.free_symbols != {name} or not value.is_rational_function or not value.denominator.is_one():
        return False
    parts = coefficients(value.terms[0], value.domain.names.index(name))
    return len(parts) == 2 and abs(constant_value(parts[1])) == 1
