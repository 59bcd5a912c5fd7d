"""Finite fields as tables, so that a whole matrix is computed by one look-up."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from flint import fq_default_ctx

from numeric.exact import Matrix, frozen
from numeric.groups import AbelianGroup
from numeric.integers import factorization, is_prime_power


@dataclass(frozen=True, eq=False, init=False)
class FiniteField:
    """The field of q elements. An element is the integer whose digits in base p are its polynomial's coefficients.

    >>> field = finite_field(4)
    >>> field.multiplication[2].tolist(), field.addition[2].tolist()
    ([0, 2, 3, 1], [2, 3, 0, 1])
    """

    order: int
    characteristic: int
    group: AbelianGroup
    powers: Matrix  # The powers 0 to q − 2 of a primitive element.
    multiplication: Matrix

    def __init__(self, order: int) -> None:
        if not is_prime_power(order):
            raise ValueError(f"no field has {order} elements")
        ((p, degree),) = factorization(order)
        powers = frozen(_primitive_powers(p, degree), np.int32)
        exponents = np.arange(order - 1, dtype=np.int32)
        table = np.zeros((order, order), np.int32)
        table[np.ix_(powers, powers)] = powers[np.add.outer(exponents, exponents) % (order - 1)]
        object.__setattr__(self, "order", order)
        object.__setattr__(self, "characteristic", p)
        object.__setattr__(self, "group", AbelianGroup.elementary(order))
        object.__setattr__(self, "powers", powers)
        object.__setattr__(self, "multiplication", frozen(table, np.int32))

    @property
    def addition(self) -> Matrix:
        return self.group.addition

    @property
    def subtraction(self) -> Matrix:
        return self.group.subtraction

    def inverse(self, element: int) -> int:
        if element == 0:
            raise ZeroDivisionError("0 has no inverse")
        return int((self.multiplication[element] == 1).argmax())

    def quadratic_character(self) -> Matrix:
        """For each element: 0 at zero, 1 at a square, and −1 elsewhere."""
        character = np.full(self.order, -1, np.int8)
        character[self.multiplication.diagonal()] = 1
        character[0] = 0
        return character

    def trace(self) -> Matrix:
        """For each element x: x + x^p + x^(p²) + …, which lies in the prime field."""
        total, exponents = np.zeros(self.order, np.int32), np.arange(self.order - 1)
        for _ in self.group.orders:
            total[self.powers] = self.addition[total[self.powers], self.powers[exponents]]
            exponents = exponents * self.characteristic % (self.order - 1)
        return total


def _primitive_powers(p: int, degree: int) -> list[int]:
    field, q = fq_default_ctx(p, degree), p**degree
    elements = (field([number // p**i % p for i in range(degree)]) for number in range(1, q))
    primitive = next(x for x in elements if all(x ** ((q - 1) // r) != 1 for r, _ in factorization(q - 1)))
    return [sum(int(c) * p**i for i, c in enumerate((primitive**e).to_list())) for e in range(q - 1)]


@lru_cache(maxsize=32)
def finite_field(order: int) -> FiniteField:
    """The field of that order, built once."""
    return FiniteField(order)
