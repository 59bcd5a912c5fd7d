"""What a checked type raises when its data break an axiom. Rows, columns and fibres count from 1 here."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric.exact import Matrix


class Violation(ValueError):
    """The data are not the `kind` of object they should be. `witness` is plain data, and holds the axiom too.

    >>> print(Violation("a Latin square", "rows", "row 2 repeats a symbol", {"row": 2}))
    not a Latin square: row 2 repeats a symbol
    """

    def __init__(self, kind: str, axiom: str, cause: str, witness: dict[str, Any]) -> None:
        super().__init__(kind, axiom, cause, witness)
        self.kind, self.axiom, self.cause = kind, axiom, cause
        self.witness = {"axiom": axiom, **witness}

    def __str__(self) -> str:
        return f"not {self.kind}: {self.cause}"


def first_entry(wrong: Matrix) -> tuple[int, ...] | None:
    """The index of the first true entry in reading order, or None."""
    if not wrong.any():
        return None
    return tuple(int(index) for index in np.unravel_index(wrong.argmax(), wrong.shape))


def from_one(indices: Sequence[int]) -> list[int]:
    return [int(index) + 1 for index in indices]


def square_matrix(values: ArrayLike, kind: str, symbols: Sequence[int] | None = None) -> Matrix:
    """The values as a square array with entries among the symbols, which by default are 0 to its order minus 1."""
    try:
        matrix = np.asarray(values)
    except ValueError:
        raise Violation(kind, "square", "its rows differ in length", {}) from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        shape = " × ".join(map(str, matrix.shape)) or "a single value"
        raise Violation(kind, "square", f"its shape is {shape}, not square", {"shape": list(matrix.shape)})
    if matrix.dtype.kind not in "biuf":
        raise Violation(kind, "entries", "its entries are not numbers", {})
    symbols = range(len(matrix)) if symbols is None else symbols
    consecutive = matrix.dtype.kind != "f" and symbols[-1] - symbols[0] == len(symbols) - 1
    if consecutive and symbols[0] <= int(matrix.min()) and int(matrix.max()) <= symbols[-1]:
        return matrix
    if entry := first_entry(~np.isin(matrix, symbols)):
        allowed = " or ".join(map(str, symbols)) if len(symbols) <= 2 else f"{symbols[0]} to {symbols[-1]}"
        found = matrix[entry].item()
        cause = f"entry {tuple(from_one(entry))} is {found}, expected {allowed}"
        raise Violation(kind, "entries", cause, {"entry": from_one(entry), "found": found, "expected": allowed})
    return matrix
