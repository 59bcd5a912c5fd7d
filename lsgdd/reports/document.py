"""A report's content, before a format is chosen. A plain string is always text, never markup."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_SUBSCRIPTED = re.compile(r"((?:\b[FZ]|\([-\d, ]+\))_\d+\b|\bq_\{\d,\d\}\^\d\b)")


@dataclass(frozen=True)
class Math:
    """LaTeX that this program wrote, or that its strict parser accepted. Any other formula is `Code`."""

    latex: str
    text: str | None = None  # For the terminal; by default converted from the LaTeX.


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Strong:
    text: str


Inline = str | Math | Code | Strong
Line = Inline | Sequence[Inline]


@dataclass(frozen=True)
class Heading:
    line: Line
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    line: Line


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Line]


@dataclass(frozen=True)
class Fields:
    """Labelled lines, such as "printed" and "correct"."""

    items: Sequence[tuple[str, Line]]


@dataclass(frozen=True)
class Table:
    header: Sequence[Line]
    rows: Sequence[Sequence[Line]]


@dataclass(frozen=True)
class Equation:
    formula: Math


@dataclass(frozen=True)
class NamedMatrix:
    name: Math
    rows: Sequence[Sequence[Math]]


Block = Heading | Paragraph | Bullets | Fields | Table | Equation | NamedMatrix


def inlines(line: Line) -> Sequence[Inline]:
    return [line] if isinstance(line, Inline) else line


def prose(text: str) -> list[Inline]:
    """Split one of the program's own sentences at its $…$ formulas. Never call this on a user's text."""
    parts = enumerate(text.split("$"))
    return [inline for index, part in parts if part for inline in ([Math(part)] if index % 2 else subscripted(part))]


def subscripted(text: str) -> list[Inline]:
    """Plain words, with names such as F_4, Z_3 and q_{1,1}^1, and Hilbert symbols, set as mathematics."""
    parts = enumerate(_SUBSCRIPTED.split(text))
    return [Math(re.sub(r"_(\d+)", r"_{\1}", part), part) if index % 2 else part for index, part in parts if part]
