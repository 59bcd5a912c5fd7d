"""Hadamard matrices, and sets of mutually unbiased ones."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from numeric.exact import Matrix, frozen, gram, product
from numeric.fields import finite_field
from numeric.violation import Violation, first_entry, from_one, square_matrix

_KIND = "a Hadamard matrix"
_SET = "a set of mutually unbiased Hadamard matrices"


@dataclass(frozen=True, eq=False, init=False)
class HadamardMatrix:
    """A (1, −1)-matrix H of order n with H Hᵀ = n I.

    >>> sylvester(1).entries.tolist()
    [[1, 1], [1, -1]]
    """

    entries: Matrix

    def __init__(self, entries: ArrayLike) -> None:
        matrix = frozen(square_matrix(entries, _KIND, (-1, 1)), np.int8)
        inner = gram(matrix)
        np.fill_diagonal(inner, 0)
        if entry := first_entry(inner != 0):
            rows, found = from_one(entry), int(inner[entry])
            cause = f"H Hᵀ = n I fails: rows {rows[0]} and {rows[1]} have inner product {found}, expected 0"
            raise Violation(_KIND, "H Hᵀ = n I", cause, {"entry": rows, "found": found, "expected": 0})
        object.__setattr__(self, "entries", matrix)

    @property
    def order(self) -> int:
        return len(self.entries)

    def normalized(self) -> "HadamardMatrix":
        """The equivalent matrix whose first row and column are all ones."""
        columns = self.entries * self.entries[0]
        return HadamardMatrix(columns * columns[:, :1])

    def kronecker(self, other: "HadamardMatrix") -> "HadamardMatrix":
        return HadamardMatrix(np.kron(self.entries, other.entries))


def sylvester(exponent: int) -> HadamardMatrix:
    """Sylvester's matrix of order 2^exponent."""
    points = np.arange(2**exponent)
    return HadamardMatrix(np.where(np.bitwise_count(points[:, None] & points) % 2, -1, 1))


def paley(q: int) -> HadamardMatrix:
    """Paley's matrix for an odd prime power: of order q + 1 if q ≡ 3 (mod 4), and else of order 2(q + 1).

    >>> paley(11).order, paley(9).order
    (12, 20)
    """
    field, identity = finite_field(q), np.eye(q + 1, dtype=np.int8)
    conference = 1 - identity
    conference[1:, 1:] = field.quadratic_character()[field.subtraction]
    if q % 4 == 3:
        conference[1:, 0] = -1
        return HadamardMatrix(conference + identity)
    return HadamardMatrix(np.kron(conference, [[1, 1], [1, -1]]) + np.kron(identity, [[1, -1], [-1, -1]]))


@dataclass(frozen=True, eq=False, init=False)
class UnbiasedHadamard:
    """Hadamard matrices H_i of order n such that every entry of H_i H_jᵀ is ±√n, for i ≠ j."""

    matrices: tuple[HadamardMatrix, ...]

    def __init__(self, matrices: Iterable[HadamardMatrix]) -> None:
        members = tuple(matrices)
        if len({member.order for member in members}) != 1:
            orders = [member.order for member in members]
            raise Violation(_SET, "orders", f"it needs matrices of one order, not {orders}", {"orders": orders})
        for (i, left), (j, right) in combinations(enumerate(members, 1), 2):
            inner = product(left.entries, right.entries.T)
            if entry := first_entry(inner * inner != left.order):
                place, found = from_one(entry), int(inner[entry])
                cause = f"entry {tuple(place)} of H_{i} H_{j}ᵀ is {found}, expected ±√{left.order}"
                raise Violation(_SET, "unbiased", cause, {"matrices": [i, j], "entry": place, "found": found})
        object.__setattr__(self, "matrices", members)

    @property
    def order(self) -> int:
        return self.matrices[0].order

    def first(self, count: int) -> "UnbiasedHadamard":
        return UnbiasedHadamard(self.matrices[:count])


def kerdock(exponent: int, count: int | None = None) -> UnbiasedHadamard:
    """The 4^exponent / 2 mutually unbiased Hadamard matrices of order 4^exponent from a Kerdock set, or the first few.

    On F_q × F_2, with q = 2^(2e + 1), the quadratic forms Q_a(x, y) = Σ_{i=1}^e Tr((ax)^(2^i + 1)) + y Tr(ax) have
    non-degenerate differences. The rows of H_a are (−1)^(Q_a + L), for the linear forms L.

    >>> len(kerdock(2).matrices)
    8
    """
    field = finite_field(4**exponent // 2)
    times, trace, linear = field.multiplication, field.trace(), sylvester(2 * exponent).entries
    elements = conjugates = np.arange(field.order)
    form = np.zeros(field.order, np.int32)
    for _ in range(exponent - 1):
        conjugates = times[conjugates, conjugates]
        form ^= trace[times[conjugates, elements]]
    signs = (1 - 2 * np.concatenate([form, form ^ trace]).reshape(2, -1)).astype(np.int8)
    return UnbiasedHadamard(HadamardMatrix(linear * signs[:, multiples].ravel()) for multiples in times[:count])


def pair_of_order_36() -> UnbiasedHadamard:
    """Two unbiased matrices, made of the blocks ±(2C − J) for the four parallel classes C of the plane of order 3.

    Two different blocks have the product J, and the square of one is 12C − 3J. The signs are two unbiased matrices
    of order 4, and the classes two UFS squares whose rows x and y agree in column x + y of F_4. That is also the
    column in which the product of their signs differs from the other three, so the sum is ±6(2C − J).

    >>> pair_of_order_36().order
    36
    """
    field, (a, b) = finite_field(4), np.divmod(np.arange(9), 3)
    blocks = np.array([np.where(line[:, None] == line, 1, -1) for line in (a, b, (a + b) % 3, (a - b) % 3)])
    x, column = np.indices((4, 4))
    even = np.where((column == 0) | (column == x), 1, -1)
    even[0] = 1
    halves = ((even, 2), (np.where(column == x, -1, 1), 3))
    tiles = (signs[..., None, None] * blocks[x ^ field.multiplication[slope, column]] for signs, slope in halves)
    return UnbiasedHadamard(HadamardMatrix(tile.transpose(0, 2, 1, 3).reshape(36, 36)) for tile in tiles)
