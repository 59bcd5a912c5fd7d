"""Orthogonal Latin squares of composite order, built as arrays with a row (x, y, L_1(x, y), …) for each cell."""

import numpy as np

from numeric.exact import Matrix
from numeric.latin import LatinSquare, OrthogonalSquares


def _array(squares: OrthogonalSquares) -> Matrix:
    cells = np.divmod(np.arange(squares.order**2), squares.order)
    return np.column_stack([*cells, *(square.entries.ravel() for square in squares.squares)])


def _squares(array: Matrix, order: int) -> OrthogonalSquares:
    ordered = array[np.lexsort((array[:, 1], array[:, 0]))]
    return OrthogonalSquares(LatinSquare(column.reshape(order, order)) for column in ordered.T[2:])


def wilson(
    master: OrthogonalSquares, small: OrthogonalSquares, large: OrthogonalSquares, hole: OrthogonalSquares
) -> OrthogonalSquares:
    """r squares of order mt + u, from r + 1 of order t and r each of orders m, m + 1 and u ≤ t.

    The last column of the master array is cut down to u symbols, and every other symbol becomes m. See Wilson,
    Concerning the number of mutually orthogonal Latin squares, Discrete Math. 9 (1974).
    """
    t, m, u = master.order, small.order, hole.order
    blocks, filling = _array(master), _array(large)
    # Rename the symbols so that the first row is (m, …, m), and drop it: m stands for the point of the hole.
    filling = ((filling - filling[0] - 1) % (m + 1))[1:]
    cut, kept = blocks[blocks[:, -1] >= u], blocks[blocks[:, -1] < u]
    parts = (
        cut[:, None, :-1] * m + _array(small),
        np.where(filling == m, m * t + kept[:, None, -1:], kept[:, None, :-1] * m + filling),
        m * t + _array(hole),
    )
    return _squares(np.concatenate([part.reshape(-1, filling.shape[1]) for part in parts]), m * t + u)


def parker(hole: OrthogonalSquares) -> OrthogonalSquares:
    """Two squares of order 3m + 1 from two of order m, by differences modulo 2m + 1 with m fixed symbols.

    See Bose, Shrikhande and Parker, Further results on the construction of mutually orthogonal Latin squares and
    the falsity of Euler's conjecture, Canad. J. Math. 12 (1960).

    >>> from numeric.latin import field_squares
    >>> parker(field_squares(3).orthogonal()).order
    10
    """
    m = hole.order
    modulus = 2 * m + 1
    base = [(0, 0, 0, 0)]
    for i in range(1, m + 1):
        fixed = modulus + i - 1
        base += [(fixed, 0, i, -i), (0, fixed, -i, i), (i, -i, fixed, 0), (-i, i, 0, fixed)]
    rows = np.array(base)
    shifts = [np.where(rows < modulus, (rows + shift) % modulus, rows) for shift in range(modulus)]
    return _squares(np.concatenate([*shifts, modulus + _array(hole)]), 3 * m + 1)
