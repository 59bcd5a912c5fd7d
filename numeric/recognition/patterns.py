"""The partition or the alphabet that a matrix is meant to show, even where a few entries are wrong."""

import numpy as np

from numeric.exact import Matrix, commonest
from numeric.violation import Violation, first_entry, from_one


def nearest_partition(together: Matrix) -> tuple[Matrix, tuple[int, ...] | None]:
    """A cell for each point, named by its first point, and the first entry of the relation that disagrees.

    >>> cells, wrong = nearest_partition(np.array([[1, 0, 1], [0, 1, 0], [1, 0, 1]], bool))
    >>> cells.tolist(), wrong
    ([0, 1, 0], None)
    """
    cells = together.argmax(axis=1)
    if _disagreement(together, cells) is None:
        return cells, None
    cells = np.array([commonest(cells[row]) if row.any() else x for x, row in enumerate(together)])
    return cells, _disagreement(together, cells)


def _disagreement(together: Matrix, cells: Matrix) -> tuple[int, ...] | None:
    cells = cells.astype(np.int16)
    for top in range(0, len(cells), 256):
        if entry := first_entry(together[top : top + 256] != (cells[top : top + 256, None] == cells)):
            return top + entry[0], entry[1]
    return None


def common_size(cells: Matrix, kind: str, what: str) -> int:
    """The size of the cells, which must be all the same."""
    sizes = np.bincount(cells)[cells]
    size = commonest(sizes)
    if odd := first_entry(sizes != size):
        cause = f"the {what} of point {odd[0] + 1} has {sizes[odd]} points, but others have {size}"
        raise Violation(kind, "partition", cause, {"point": odd[0] + 1, "found": int(sizes[odd]), "expected": size})
    return size


def symbol_counts(entries: Matrix) -> dict[int, int]:
    """How often each entry occurs, the commonest first."""
    least = int(entries.min())
    span = int(entries.max()) - least + 1
    if span <= 1 << 16:
        blocks = (entries[top : top + 64].ravel().astype(np.intp) - least for top in range(0, len(entries), 64))
        counts = np.asarray(sum(np.bincount(block, minlength=span) for block in blocks))
        symbols, counts = np.flatnonzero(counts) + least, counts[counts > 0]
    else:
        symbols, counts = np.unique(entries, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    return dict(zip(symbols[order].tolist(), counts[order].tolist(), strict=True))


def ranked(entries: Matrix, size: int, kind: str) -> Matrix:
    """The entries as 0 to size − 1. They may be counted from 0 or from 1, or be any other symbols, that many."""
    counts = symbol_counts(entries)
    symbols = sorted(list(counts)[:size])
    for first in (0, 1):
        if first <= symbols[0] and symbols[-1] < first + size:
            symbols = list(range(first, first + size))
            break
    if any(symbol not in symbols for symbol in counts):
        entry = first_entry(~np.isin(entries, symbols)) or ()
        place, found = from_one(entry), int(entries[entry])
        cause = f"entry {tuple(place)} is {found}, which is not one of its {size} symbols"
        raise Violation(kind, "entries", cause, {"entry": place, "found": found})
    return entries if symbols == list(range(size)) else np.searchsorted(symbols, entries).astype(np.int16)
