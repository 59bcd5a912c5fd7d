"""Matrices as lists of lists: GAP, Mathematica, Python and numpy's printed arrays. Nothing is evaluated."""

import re
from dataclasses import dataclass, field

import numpy as np

from numeric.formats.cells import WORD, Cells, Row
from numeric.formats.matrix import Matrix, narrowed
from symbolic.errors import InputError
from symbolic.limits import MATRICES, MATRIX_ORDER, NESTING

_TWO_BRACKETS = re.compile(r"[\[{]\s*[\[{]")
_IGNORED = re.compile(r'"[^"\n]*"|#[^\n]*|%[^\n]*|//[^\n]*|\(\*(?:[^*(]|\*(?!\))|\((?!\*))*+\*\)')
_NAME = re.compile(r"""(\w{1,100})["']?\s*(?::=|=|:)\s*(?:[\w.]{1,30}\s*\(\s*)?$""")
_RANGE = re.compile(r"\s*(-?\d{1,9})\s*(?:,\s*(-?\d{1,9})\s*)?\.\.\s*(-?\d{1,9})\s*")
_CHARACTER_TABLE = re.compile(r"CharacterTable|ct\d+")
_CLOSING = {"[": "]", "{": "}"}


@dataclass
class _List:
    closing: str
    line: int
    name: str | None
    rows: list[tuple[int, str]] = field(default_factory=list)
    has_lists: bool = False
    stray: tuple[int, str] | None = None


def read_nested(text: str) -> list[Matrix]:
    """The matrices of a text, or none if it has no list of lists.

    >>> read_nested("A := [[0, 1], [1, 0]];  # a comment")[0].entries.tolist()
    [[0, 1], [1, 0]]
    """
    if "[" not in text and "{" not in text:
        return []
    if any(mark in text for mark in ('"', "#", "%", "//", "(*")):
        text = _IGNORED.sub(_blanked, text)
    if not _TWO_BRACKETS.search(text):
        return []
    lists = _lists_of_rows(text)
    # The other fields of a scheme's record describe the scheme.
    lists = [found for found in lists if found.name == "RelationMatrix"] or lists
    cells = Cells()
    return [_matrix(found, cells) for found in lists]


def _blanked(match: re.Match[str]) -> str:
    if match[0].startswith('"'):
        return re.sub(r"[\[\]{}]", " ", match[0])
    return "\n" * match[0].count("\n")


def _brackets(text: str) -> list[int]:
    places = []
    for bracket in "[]{}":
        place = text.find(bracket)
        while place >= 0:
            places.append(place)
            place = text.find(bracket, place + 1)
    return sorted(places)


def _lists_of_rows(text: str) -> list[_List]:
    found: list[_List] = []
    stack: list[_List] = []
    start, line = 0, 1
    for place in _brackets(text):
        between, bracket = text[start:place], text[place]
        start, line = place + 1, line + between.count("\n")
        if stack and (stack[-1].has_lists or bracket in _CLOSING) and (stray := between.strip(", \t\n")):
            stack[-1].stray = stack[-1].stray or (line, stray)
        if bracket in _CLOSING:
            name = _NAME.search(between[-150:]) if ":" in between or "=" in between else None
            if stack:
                stack[-1].has_lists = True
            stack.append(_List(_CLOSING[bracket], line, name[1] if name else stack[-1].name if stack else None))
            NESTING.check(len(stack), line=line)
            continue
        if not stack or stack[-1].closing != bracket:
            raise InputError(f"this {bracket!r} closes no bracket", line=line)
        closed = stack.pop()
        if not closed.has_lists and stack:
            stack[-1].rows.append((closed.line, between))
        # A list with named members is a record, and its plain lists are no rows.
        elif closed.rows and not (closed.stray and ":" in closed.stray[1]):
            found.append(closed)
            MATRICES.check(len(found), line=line)
    if stack:
        raise InputError("the bracket that opens here is never closed", line=stack[-1].line)
    return found


def _matrix(found: _List, cells: Cells) -> Matrix:
    if found.stray:
        line, text = found.stray
        cause = "the matrix was printed with rows left out" if "..." in text else "expected another row"
        raise InputError(f"found {text[:30]!r}: {cause}", line=line)
    MATRIX_ORDER.check(len(found.rows), line=found.line)
    is_table = bool(_CHARACTER_TABLE.fullmatch(found.name or "")) or any("E(" in text for _, text in found.rows)
    lines = tuple(line for line, _ in found.rows)
    rows: list[Row] = []
    for line, text in found.rows:
        text = text.replace("\\\n", "")
        row = cells.coded("".join(text.split()).split(",")) if is_table else _row(text, cells)
        if rows and len(row) != len(rows[0]):
            raise InputError(f"this row has {len(row)} entries, but the first has {len(rows[0])}", line=line)
        rows.append(row)
    if is_table:
        positions, symbols = cells.spelled(np.stack(rows))
        return Matrix(positions, lines, kind="character-table", symbols=symbols)
    words = [(row, line) for row, line in zip(rows, lines, strict=True) if row.max(initial=0) >= WORD]
    for row, line in words:
        for column in np.flatnonzero(row >= WORD).tolist():
            if len(words) < len(rows) or not cells.is_letter(int(row[column])):
                raise cells.not_an_integer(row, column, line)
    if len(rows) != len(rows[0]):
        cause = f"the matrix that starts here has {len(rows)} rows of {len(rows[0])} entries, so it is not square"
        raise InputError(cause, line=found.line)
    if words:
        positions, symbols = cells.spelled(np.stack(rows))
        return Matrix(positions, lines, symbols=symbols)
    return Matrix(narrowed(np.stack(rows)), lines)


def _row(text: str, cells: Cells) -> Row:
    # GAP prints a row in arithmetic progression as a range.
    if ".." in text and (match := _RANGE.fullmatch(text)):
        first, last = int(match[1]), int(match[3])
        step = int(match[2]) - first if match[2] else 1
        if step:
            MATRIX_ORDER.check((last - first) // step)
            return np.arange(first, last + (1 if step > 0 else -1), step)
    return cells.row(text.replace('"', " ").replace("'", " "))
