"""The lines of a plain text as rows of cells, without comments, brackets and rules."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from numeric.formats.cells import Cells, Row
from symbolic.errors import LimitError
from symbolic.limits import MATRIX_ORDER

_DECORATION = "[]{}|\"'\\$"
_SPREADSHEET_ERROR = re.compile(r"#(?=DIV/0!|N/A|VALUE!|REF!|NAME\?|NUM!|NULL!)")
_TUPLE = re.compile(r"\(+([^()]*+)\)*+")
_R_LABELS = re.compile(r"\[,?(\d+),?\]")
_RULE = re.compile(r"[-=+:_*|, \t]*(?:[=:_*]|-\|+-|-- *\|)[-=+:_*|, \t]*")
_SIGNS = re.compile(r"[-+][-+ \t]*")
_PACKED = re.compile(r"[-+.0-9A-Za-z]+")
_LABELLED = re.compile(r"(\w{1,20})[:.)]?[ \t,;:]+([-+.0-9]{4,})")
_GROUPED = re.compile(r"\d{3,}+(?: ++\d{3,}+)++", re.ASCII)
_DASHES = re.compile(r"[-+]*---[-+]*")


class Line(NamedTuple):
    number: int
    row: Row
    after_gap: bool


def rows_of(text: str, cells: Cells) -> Iterator[Line]:
    """Each line as a row. In a file of packed rows, such as 0110 or +--+, each character is a cell."""
    first_lines = [line for _, line in _content(text[: 10 * MATRIX_ORDER.most])]
    packed = 2 * sum(_unpacked(line) is not None for line in first_lines) > len(first_lines)
    # Digits in groups look like large numbers, unless a group starts with 0.
    packed &= not _GROUPED.fullmatch(first_lines[-1] if packed else "") or any(" 0" in f" {x}" for x in first_lines)
    previous, before = -1, ""
    for (number, line), (_, after) in pairwise(chain(_content(text), [(0, "")])):
        is_rule = not packed and _DASHES.fullmatch(line) and not (_SIGNS.fullmatch(before) or _SIGNS.fullmatch(after))
        before = line
        if is_rule:
            continue
        try:
            characters = _unpacked(line) if packed or _SIGNS.fullmatch(line) else None
            row = cells.coded(characters) if characters else cells.row(line)
        except LimitError as error:
            raise LimitError(error.cause, line=number) from None
        if len(row):
            yield Line(number, row, number > previous + 1)
            previous = number


def _unpacked(line: str) -> list[str] | None:
    line = line[: 4 * MATRIX_ORDER.most]  # Enough to be refused as too long.
    if _PACKED.fullmatch(line) or _SIGNS.fullmatch(line) or _GROUPED.fullmatch(line):
        return list("".join(line.split()))
    match = _LABELLED.fullmatch(line)
    is_decimal = match and match[2].count(".") == 1
    return [match[1], *match[2]] if match and not is_decimal else None


def _content(text: str) -> Iterator[tuple[int, str]]:
    """Each line that has more than comments and decoration, with its number."""
    start = number = 0
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        line, start, number = text[start:end], end + 1, number + 1
        if "#" in line:
            line = _SPREADSHEET_ERROR.sub("", line)
        for mark in ("#", "%", "//"):
            line = line.partition(mark)[0]
        if _RULE.fullmatch(line[:2000]):
            continue
        if ",]" in line or "[," in line:
            line = _R_LABELS.sub(r" no\1 ", line)
        # MATLAB writes a whole matrix on one line, with a semicolon after each row.
        parts = line.rpartition("[")[2].split(";") if ";" in line and "[" in line else [line]
        for part in parts:
            if "=" in part and "[" in part:
                part = part.partition("[")[2]
            for mark in _DECORATION:
                part = part.replace(mark, " ")
            part = part.strip().rstrip(",;& \t")
            if match := _TUPLE.fullmatch(part):
                part = match[1].strip().rstrip(",;& \t")
            if part:
                yield number, part
