"""Latin squares on the symbols 0 to n − 1: orthogonal, UFS and linked UFS, and the conversions between them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations, permutations
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from numeric.exact import Matrix, frozen
from numeric.fields import finite_field
from numeric.generalized_hadamard import check_differences
from numeric.groups import AbelianGroup
from numeric.violation import Violation, first_entry, from_one, square_matrix

_LATIN = "a Latin square"
_ORTHOGONAL = "a set of mutually orthogonal Latin squares"
_UFS = "a set of mutually UFS Latin squares"
_LINKED = "a set of linked UFS Latin squares"


def _first_repeat(rows: Matrix) -> tuple[int, int, int] | None:
    """The first row that holds a value twice, with the two positions."""
    ordered = np.sort(rows, axis=1)
    found = first_entry(ordered[:, 1:] == ordered[:, :-1])
    if found is None:
        return None
    first, second = np.flatnonzero(rows[found[0]] == ordered[found])[:2].tolist()
    return found[0], first, second


@dataclass(frozen=True, eq=False, init=False)
class LatinSquare:
    """A square of order n in which each row and each column holds each of 0 to n − 1."""

    entries: Matrix

    def __init__(self, entries: ArrayLike) -> None:
        matrix = frozen(square_matrix(entries, _LATIN), np.int32)
        for line, lines, way in (("row", matrix, 1), ("column", matrix.T, -1)):
            if repeat := _first_repeat(lines):
                index, first, second = from_one(repeat)
                earlier, entry = (index, first)[::way], (index, second)[::way]
                cause = f"{line} {index} repeats a symbol: entry {entry} equals entry {earlier}"
                raise Violation(_LATIN, f"{line}s", cause, {"entry": list(entry), "equals": list(earlier)})
        object.__setattr__(self, "entries", matrix)

    @property
    def order(self) -> int:
        return len(self.entries)

    def transpose(self) -> "LatinSquare":
        return LatinSquare(self.entries.T)

    def rows_of_symbols(self) -> Matrix:
        """The table whose entry (b, a) is the row that holds the symbol b in column a."""
        return np.argsort(self.entries, axis=0)


def _of_one_order(squares: Iterable[LatinSquare], kind: str) -> tuple[LatinSquare, ...]:
    members = tuple(squares)
    orders = [square.order for square in members]
    if len(set(orders)) != 1:
        raise Violation(kind, "orders", f"it needs squares of one order, not {orders}", {"orders": orders})
    return members


def common_symbols(left: LatinSquare, right: LatinSquare, names: tuple[object, object] = (1, 2)) -> LatinSquare:
    """Lemma 2.4: the square whose entry (i, j) is the one symbol at which row i of `left` meets row j of `right`."""
    partners = right.rows_of_symbols()[left.entries, np.arange(left.order)]
    if repeat := _first_repeat(partners):
        i, a, b = from_one(repeat)
        j = int(partners[repeat[:2]]) + 1
        cause = f"row {i} of square {names[0]} and row {j} of square {names[1]} agree in both columns {a} and {b}"
        raise Violation(_UFS, "UFS", cause, {"squares": list(names), "rows": [i, j], "columns": [a, b]})
    return LatinSquare(np.take_along_axis(left.entries, np.argsort(partners, axis=1), axis=1))


@dataclass(frozen=True, eq=False, init=False)
class OrthogonalSquares:
    """Latin squares of which any two, superimposed, show each pair of symbols once.

    >>> field_squares(5).orthogonal().ufs().linked().f
    5
    """

    squares: tuple[LatinSquare, ...]

    def __init__(self, squares: Iterable[LatinSquare]) -> None:
        members = _of_one_order(squares, _ORTHOGONAL)
        for (i, left), (j, right) in combinations(enumerate(members, 1), 2):
            if repeat := _first_repeat((left.entries * left.order + right.entries).reshape(1, -1)):
                earlier, entry = (from_one(divmod(cell, left.order)) for cell in repeat[1:])
                cause = f"squares {i} and {j} show the same pair at entries {tuple(earlier)} and {tuple(entry)}"
                witness = {"squares": [i, j], "entry": entry, "equals": earlier}
                raise Violation(_ORTHOGONAL, "orthogonal", cause, witness)
        object.__setattr__(self, "squares", members)

    @property
    def order(self) -> int:
        return self.squares[0].order

    def ufs(self) -> "UFSSquares":
        """Lemma 2.3: row i of a new square lists, for each row of the old one, the column that holds the symbol i."""
        return UFSSquares(LatinSquare(np.argsort(square.entries, axis=1).T) for square in self.squares)


@dataclass(frozen=True, eq=False, init=False)
class UFSSquares:
    """Latin squares in which a row of one and a row of another agree in exactly one column."""

    squares: tuple[LatinSquare, ...]

    def __init__(self, squares: Iterable[LatinSquare]) -> None:
        members = _of_one_order(squares, _UFS)
        for (i, left), (j, right) in combinations(enumerate(members, 1), 2):
            common_symbols(left, right, (i, j))
        object.__setattr__(self, "squares", members)

    @property
    def order(self) -> int:
        return self.squares[0].order

    def first(self, count: int) -> "UFSSquares":
        return UFSSquares(self.squares[:count])

    def orthogonal(self) -> OrthogonalSquares:
        """Lemma 2.3: the inverse of `OrthogonalSquares.ufs`."""
        return OrthogonalSquares(LatinSquare(square.rows_of_symbols().T) for square in self.squares)

    def product(self, other: "UFSSquares") -> "UFSSquares":
        """MacNeish's product: as many squares as the smaller set has, of the product of the orders."""
        n, pairs = other.order, zip(self.squares, other.squares, strict=False)
        products = (left.entries[:, None, :, None] * n + right.entries[None, :, None, :] for left, right in pairs)
        return UFSSquares(LatinSquare(entries.reshape(self.order * n, -1)) for entries in products)

    def linked(self) -> "LinkedSquares":
        """From t squares, linked ones on t + 1 indices: L_{i,j} as in Lemma 2.5, L_{i,0} = L_i and L_{0,i} = L_iᵀ."""
        lower = {(i, 0): square for i, square in enumerate(self.squares, 1)}
        lower |= {(j, i): common_symbols(b, a) for (i, a), (j, b) in combinations(enumerate(self.squares, 1), 2)}
        return LinkedSquares(lower | {(j, i): square.transpose() for (i, j), square in lower.items()})


@dataclass(frozen=True, eq=False, init=False)
class LinkedSquares:
    """Definition 2.6: squares L_{i,j}, for i ≠ j from 0 to f − 1, where L_{i,k} and L_{j,k} make L_{i,j}."""

    squares: Mapping[tuple[int, int], LatinSquare]
    f: int

    def __init__(self, squares: Mapping[tuple[int, int], LatinSquare]) -> None:
        n, f = _of_one_order(squares.values(), _LINKED)[0].order, 1 + max(map(max, squares))
        if f < 2 or set(squares) != set(permutations(range(f), 2)):
            raise Violation(_LINKED, "indices", "it needs one square for each ordered pair of indices", {})
        table = np.zeros((f, f, n, n), np.int32)
        for pair, square in squares.items():
            table[pair] = square.entries
        for j, k in permutations(range(f), 2):
            # Each agreement of a row x of L_ik with a row y of L_jk must be at the symbol L_ij(x, y). As the n
            # symbols of row x differ, so do their rows y: the two squares are then UFS as well.
            partners = squares[j, k].rows_of_symbols()[table[:, k], np.arange(n)]
            wrong = np.take_along_axis(table[:, j], partners, axis=2) != table[:, k]
            wrong[[j, k]] = False
            if found := first_entry(wrong):
                indices, entry = from_one((found[0], j, k)), from_one((found[1], partners[found]))
                ij, ik, jk = (f"L_{{{a},{b}}}" for a, b in combinations(indices, 2))
                cause = f"rows {tuple(entry)} of {ik} and {jk} agree at a symbol other than that entry of {ij}"
                raise Violation(_LINKED, "linked", cause, {"indices": indices, "entry": entry})
        object.__setattr__(self, "squares", MappingProxyType(dict(squares)))
        object.__setattr__(self, "f", f)

    @property
    def order(self) -> int:
        return self.squares[0, 1].order

    def ufs(self) -> UFSSquares:
        """The f − 1 mutually UFS squares L_{i,0}."""
        return UFSSquares(self.squares[i, 0] for i in range(1, self.f))


def field_squares(q: int, count: int | None = None) -> UFSSquares:
    """Proposition 2.7: the q − 1 squares (a(x − y)), for the elements a = 1, …, q − 1 of F_q, or the first few."""
    field = finite_field(q)
    return UFSSquares(LatinSquare(multiples[field.subtraction]) for multiples in field.multiplication[1:][:count])


def difference_squares(rows: Matrix, group: AbelianGroup) -> OrthogonalSquares:
    """The r − 1 orthogonal squares (d_ix − d_0x + y) from a difference matrix with r rows and λ = 1."""
    check_differences(rows, group, f"a difference matrix over {group}")
    return OrthogonalSquares(LatinSquare(group.addition[group.subtraction[row, rows[0]]]) for row in rows[1:])
