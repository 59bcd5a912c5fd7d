"""Finite abelian groups, and their permutation representation φ."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from numeric.exact import Matrix, frozen
from numeric.integers import factorization


@dataclass(frozen=True)
class AbelianGroup:
    """The sum of cyclic groups of these orders. An element is the integer whose mixed-radix digits are its coordinates.

    >>> klein = AbelianGroup((2, 2))
    >>> int(klein.addition[1, 3]), klein.phi([[1]]).tolist()
    (2, [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]])
    """

    orders: tuple[int, ...]

    def __post_init__(self) -> None:
        if not self.orders or min(self.orders) < 2:
            raise ValueError(f"cyclic factors must have order at least 2, not {self.orders}")

    @classmethod
    def elementary(cls, order: int) -> "AbelianGroup":
        """The sum of groups of prime order. For a prime power, it is the additive group of the field."""
        return cls(tuple(p for p, e in factorization(order) for _ in range(e)))

    def __str__(self) -> str:
        return " × ".join(f"Z_{order}" for order in self.orders)

    @property
    def order(self) -> int:
        return prod(self.orders)

    @cached_property
    def addition(self) -> Matrix:
        """The table of x + y."""
        table = np.zeros((1, 1), np.int32)
        for order in self.orders:
            cyclic = np.add.outer(np.arange(order), np.arange(order)) % order
            table = (table[:, None, :, None] * order + cyclic[None, :, None, :]).reshape(len(table) * order, -1)
        return frozen(table, np.int32)

    @cached_property
    def negation(self) -> Matrix:
        return frozen(self.addition.argmin(axis=1), np.int32)

    @cached_property
    def subtraction(self) -> Matrix:
        """The table of x − y."""
        return frozen(self.addition[:, self.negation], np.int32)

    def phi(self, entries: ArrayLike) -> Matrix:
        """The (0,1)-matrix made by putting for each entry x the permutation matrix φ(x), which takes y to y + x."""
        images = self.addition[np.asarray(entries)].transpose(0, 2, 1)
        blocks = np.ascontiguousarray(images)[..., None] == np.arange(self.order)
        return blocks.reshape(len(images) * self.order, -1).view(np.uint8)

    def quotient(self, generators: list[int]) -> tuple["AbelianGroup", Matrix]:
        """The quotient by the proper subgroup with these generators, and the image of each element in it.

        >>> group, image = AbelianGroup((4, 2)).quotient([5])
        >>> print(group, np.bincount(image))
        Z_4 [2 2 2 2]
        """
        # The quotient is dual to the characters that vanish on the subgroup, so a basis of those gives coordinates.
        digits = np.array(np.unravel_index(np.arange(self.order), self.orders)).T
        pairing = (digits * (self.order // np.array(self.orders))) @ digits.T % self.order
        characters = np.flatnonzero(~pairing[:, generators].any(axis=1))
        periods = self.order // np.gcd.reduce(pairing, axis=1, initial=self.order)
        image = np.zeros(self.order, np.int64)
        orders: list[int] = []
        for character in sorted(characters[1:], key=lambda character: -periods[character]):
            period = int(periods[character])
            finer = image * period + pairing[character] * period // self.order
            # It must add a cyclic factor as large as any that the characters chosen so far leave room for.
            room = self.order // np.gcd.reduce(pairing[np.ix_(characters, image == 0)], axis=None, initial=self.order)
            if period == room and len(np.unique(finer)) == period * prod(orders):
                image, orders = finer, [*orders, period]
        return AbelianGroup(tuple(orders)), image
