"""Indices: variables, and what Latin squares make of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count

from symbolic.scalars import Scalar

_serials = count(1)


@dataclass(frozen=True)
class Variable:
    """An index that takes `size` values. Free variables with different names have different values."""

    name: str
    size: Scalar = field(compare=False)
    serial: int = 0  # Positive for a bound variable.
    over_group: bool = False

    def fresh(self) -> Variable:
        return Variable(self.name, self.size, next(_serials), self.over_group)


@dataclass(frozen=True)
class Square:
    """A Latin square. One with `parents` is made of that UFS pair: its entry (i, j) is where their rows i, j agree."""

    name: str
    order: Scalar = field(compare=False)
    parents: tuple[Square, Square] | None = None


@dataclass(frozen=True)
class Entry:
    square: Square
    row: Index
    column: Index


@dataclass(frozen=True)
class Agreement:
    """The one column in which these rows of the parents of the square agree."""

    square: Square
    first_row: Index
    second_row: Index


@dataclass(frozen=True)
class Position:
    """The one column in which a row holds the symbol, or the one row in which a column does."""

    square: Square
    line: Index
    in_row: bool
    symbol: Index


# A string is a constant such as the f of A_{1,f}. Different constants are different; a variable may equal one.
Index = Variable | Entry | Agreement | Position | int | str


def entry(square: Square, row: Index, column: Index) -> Index:
    if isinstance(column, Agreement):
        rows = (column.first_row, column.second_row)
        if (square, row) in zip(column.square.parents or (), rows, strict=True):
            return Entry(column.square, *rows)
    for line, place, in_row in ((row, column, True), (column, row, False)):
        if isinstance(place, Position) and (place.square, place.line, place.in_row) == (square, line, in_row):
            return place.symbol
    return Entry(square, row, column)


def replaced(index: Index, values: Mapping[Variable, Index]) -> Index:
    match index:
        case Variable():
            return values.get(index, index)
        case Entry(square, row, column):
            return entry(square, replaced(row, values), replaced(column, values))
        case Agreement(square, first, second):
            return Agreement(square, replaced(first, values), replaced(second, values))
        case Position(square, line, in_row, symbol):
            return Position(square, replaced(line, values), in_row, replaced(symbol, values))
    return index


def variables_of(*indices: Index) -> frozenset[Variable]:
    found = frozenset[Variable]()
    for index in indices:
        match index:
            case Variable():
                found |= {index}
            case Entry(_, first, second) | Agreement(_, first, second) | Position(_, first, _, second):
                found |= variables_of(first, second)
    return found


def runs_through_all(index: Index, variable: Variable) -> bool:
    """Whether the index takes each value once as the variable does: it is the variable, or a line of a Latin square."""
    if isinstance(index, Entry) and index.square.order == variable.size:
        lines = ((index.row, index.column), (index.column, index.row))
        return any(moving == variable and variable not in variables_of(fixed) for fixed, moving in lines)
    return index == variable


def index_latex(index: Index) -> str:
    match index:
        case Variable(name):
            return name
        case Entry(square, row, column):
            return f"{square.name}({index_latex(row)},{index_latex(column)})"
        case Agreement():
            return "p"
        case Position():
            return "t"
    return str(index)
