"""Matrices written one row a line, as people, spreadsheets and other programs write them.

Every matrix is square, and that is what tells a header row or a column of labels from the entries.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, takewhile

import numpy as np

from numeric.formats.cells import EMPTY, WORD, Cells, Row
from numeric.formats.lines import Line, rows_of
from numeric.formats.matrix import Matrix, narrowed
from symbolic.errors import InputError
from symbolic.limits import MATRICES


def read_plain(text: str) -> list[Matrix]:
    """The matrices of a text, in order.

    >>> [matrix.entries.tolist() for matrix in read_plain("A title\\n,1,2\\nx,0,1\\ny,1,0\\n\\n++\\n+-")]
    [[[0, 1], [1, 0]], [[1, 1], [1, -1]]]
    """
    cells = Cells()
    lines = _data_lines(list(rows_of(text, cells)), cells)
    runs = [list(run) for _, run in groupby(lines, lambda line: len(line.row))]
    matrices: list[Matrix] = []
    for index, run in enumerate(runs):
        if index + 1 < len(runs) and _is_heading(run, runs[index + 1]):
            continue
        if matrices and len(run) == 1 and run[0].row[0] >= WORD and len(run[0].row) < len(matrices[-1].entries):
            continue  # A remark such as "Order 36".
        pieces = _split(run, cells)
        if pieces is None:
            raise _misshapen(runs, index)
        matrices += pieces
        MATRICES.check(len(matrices))
    return matrices


def _data_lines(lines: Sequence[Line], cells: Cells) -> list[Line]:
    """Drop titles and other prose, and refuse a line that is more like a row with a bad entry."""
    words = [[int(code) for code in line.row[1:][line.row[1:] >= WORD]] for line in lines]
    lettered = [bool(codes) and all(map(cells.is_letter, set(codes))) for codes in words]
    numeric = [not codes and bool(line.row[-1] < WORD) for line, codes in zip(lines, words, strict=True)]
    # Letters are symbols where they fill most rows of a width. Otherwise they are a header or a slip.
    votes: Counter[int] = Counter()
    for i, line in enumerate(lines):
        votes[len(line.row)] += lettered[i] - numeric[i]
    is_data = [numeric[i] or (lettered[i] and votes[len(line.row)] > 0) for i, line in enumerate(lines)]
    data: list[Line] = []
    for i, line in enumerate(lines):
        width = len(line.row)
        if is_data[i]:
            data.append(line._replace(after_gap=line.after_gap or not is_data[i - 1]))
        elif words[i] and (len(words[i]) <= max(1, width // 4) or cells["..."] in words[i]):
            beside = [j for j in (i - 1, i + 1) if 0 <= j < len(lines) and len(lines[j].row) == width]
            if beside and (line.row[0] < WORD or width > 4):
                raise cells.not_an_integer(line.row, 1 + int(np.argmax(line.row[1:] >= WORD)), line.number)
    # A whole square of other symbols is no prose either, and must not go unverified.
    for (width, kept), places in groupby(range(len(lines)), lambda i: (len(lines[i].row), is_data[i])):
        first, *others = (lines[i] for i in places)
        if not kept and len(others) + 1 >= width > 2:
            raise cells.not_an_integer(first.row, int(np.argmax(first.row >= WORD)), first.number)
    if not data:
        for line in lines:
            if len(line.row) > 1 and 0 < 2 * (line.row >= WORD).sum() <= len(line.row):
                raise cells.not_an_integer(line.row, int(np.argmax(line.row >= WORD)), line.number)
    return data


def _is_heading(run: Sequence[Line], after: Sequence[Line]) -> bool:
    """Whether the lines are sizes, a number, a title or column numbers above the matrix that follows."""
    row, width = run[0].row, len(after[0].row)
    if len(run) > 1 and (len(run) >= len(row) > 1 or len(run) > 2):
        return False
    is_short = len(row) <= 3 or (len(row) <= 12 and 2 * len(row) < width)
    return len(after) >= max(2, width - 1) and (is_short or row.max() >= WORD or _counts(row) or row.max() == -1)


def _counts(row: Row) -> bool:
    return len(row) > 1 and int(row[0]) in (0, 1) and bool((np.diff(row) == 1).all())


def _between_gaps(run: Sequence[Line]) -> list[Sequence[Line]]:
    starts = [0] + [i for i, line in enumerate(run) if i and line.after_gap]
    return [run[start:end] for start, end in zip(starts, [*starts[1:], len(run)], strict=True)]


def _split(run: Sequence[Line], cells: Cells) -> list[Matrix] | None:
    """Cut lines of one width into matrices: one matrix, or one between each two gaps, or squares end to end."""
    width = len(run[0].row)
    if width == 1 and len(run) > 1:
        return None
    cuts = [[run], _between_gaps(run)]
    if len(cuts[1]) in (1, len(run)):
        cuts.append([run[start : start + width] for start in range(0, len(run), width)])
    for pieces in cuts:
        matrices = list(takewhile(bool, (_square(piece, cells) for piece in pieces)))
        if len(matrices) == len(pieces):
            return [matrix for matrix in matrices if matrix]
    return None


def _square(lines: Sequence[Line], cells: Cells) -> Matrix | None:
    """The lines as one matrix, less its header row and its column of labels. None if that is not square."""
    width, top = len(lines[0].row), lines[0].row
    if abs(len(lines) - width) > 1:
        return None
    notes = []
    left = np.array([line.row[0] for line in lines])
    has_corner = top[0] >= WORD and (top[0] == EMPTY or not cells.is_letter(int(top[0])) or _counts(top[1:]))
    if len(lines) == width > 3 and _counts(top) and np.array_equal(top, left):
        # A Latin square may have such a border too, but then its last symbol also occurs inside.
        has_corner = not any((line.row[1:] == top[-1]).any() for line in lines[1:])
    if len(lines) == width + 1 or (len(lines) == width > 1 and has_corner and _are_labels(top[1:], left[1:])):
        if not (_counts(top) or has_corner or _counts_in_letters(top, cells)):
            return None
        notes.append(f"line {lines[0].number} is read as a header row")
        lines, left = lines[1:], left[1:]
    entries = np.stack([line.row[width - len(lines) :] for line in lines]) if lines else None
    if entries is None:
        return None
    if len(lines) == width - 1:
        is_latin_rectangle = all(np.array_equal(np.sort(line.row), np.unique(lines[0].row)) for line in lines)
        if is_latin_rectangle or not (_counts(left) or left.min() >= WORD):
            return None
        notes.append("the first column is read as row labels")
    elif width > 2 and left[1:].min() >= WORD > entries[:, 1:].max():
        cause = f"beside its row labels, the matrix that starts here has {len(lines)} rows of {width - 1} entries"
        raise InputError(f"{cause}, so it is not square", line=lines[0].number)
    numbers = tuple(line.number for line in lines)
    if entries.max() < WORD:
        return Matrix(narrowed(entries), numbers, notes=tuple(notes))
    for line, row in zip(lines, entries, strict=True):
        if row[0] >= WORD and not (cells.is_letter(int(row[0])) and entries[:, 1:].max(initial=0) >= WORD):
            raise cells.not_an_integer(row, 0, line.number)
    positions, symbols = cells.spelled(entries)
    return Matrix(positions, numbers, symbols=symbols, notes=tuple(notes))


def _are_labels(top: Row, left: Row) -> bool:
    return _counts(top) or (np.array_equal(top, left) and bool(top.min() >= WORD))


def _counts_in_letters(row: Row, cells: Cells) -> bool:
    return "".join(cells.text(int(code)) for code in row).lower() == "abcdefghijklmnopqrstuvwxyz"[: len(row)]


def _misshapen(runs: Sequence[Sequence[Line]], index: int) -> InputError:
    run = runs[index]
    width = len(run[0].row)
    nearby = [line for other in runs[max(0, index - 1) : index + 3] for line in other]
    usual = Counter(len(line.row) for line in nearby).most_common(1)[0][0]
    odd = [other[0] for other in runs[index : index + 2] if len(other) == 1 and len(other[0].row) != usual]
    if odd and (len(run) < width or len(run) == 1):
        return InputError(f"this row has {len(odd[0].row)} entries, but others have {usual}", line=odd[0].number)
    piece = next((piece for piece in _between_gaps(run) if 1 < len(piece) != width), run)
    cause = f"the matrix that starts here has {len(piece)} rows of {width} entries, so it is not square"
    return InputError(cause, line=piece[0].number)
