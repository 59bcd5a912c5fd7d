"""Entries of generalized Hadamard matrices, and the letter φ of a sum of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from symbolic.calculus.indices import Index, Variable, index_latex, replaced, variables_of
from symbolic.calculus.matrix import Letter, Matrix
from symbolic.scalars import Scalar


@dataclass(frozen=True, eq=False)
class HadamardTable:
    """A generalized Hadamard matrix of this order, over an abelian group of order g."""

    name: str
    order: Scalar
    g: Scalar

    def __call__(self, row: Index, column: Index) -> Cell:
        return Cell(self, row, column)


@dataclass(frozen=True)
class Cell:
    table: HadamardTable
    row: Index
    column: Index


GroupTerm = Cell | Variable


@dataclass(frozen=True)
class Phi(Letter):
    """The permutation matrix of a group element, which is a formal sum with integer coefficients."""

    g: Scalar
    element: frozenset[tuple[GroupTerm, int]]

    @staticmethod
    def of(g: Scalar, terms: Iterable[tuple[GroupTerm, int]]) -> Phi:
        total = Counter[GroupTerm]()
        for term, count in terms:
            total[term] += count
        return Phi(g, frozenset(item for item in total.items() if item[1]))

    @property
    def shape(self) -> tuple[Scalar, Scalar]:
        return self.g, self.g

    def transpose(self) -> Letter:
        return Phi(self.g, frozenset((term, -count) for term, count in self.element))

    def replaced(self, values: Mapping[Variable, Index]) -> Letter:
        def moved(term: GroupTerm) -> GroupTerm:
            if isinstance(term, Cell):
                return Cell(term.table, replaced(term.row, values), replaced(term.column, values))
            return value if isinstance(value := values.get(term), Variable) else term

        return Phi.of(self.g, ((moved(term), count) for term, count in self.element))

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return frozenset().union(*(term_variables(term) for term, _ in self.element))

    def to_latex(self) -> str:
        def name(term: GroupTerm) -> str:
            if isinstance(term, Variable):
                return term.name
            return f"{term.table.name}_{{{index_latex(term.row)},{index_latex(term.column)}}}"

        terms = sorted((name(term), "+" if count > 0 else "-", abs(count)) for term, count in self.element)
        inside = "".join(f"{sign}{count if count > 1 else ''}{text}" for text, sign, count in terms)
        return rf"\phi({inside.removeprefix('+') or 0})"


def term_variables(term: GroupTerm) -> frozenset[Variable]:
    return variables_of(term.row, term.column) if isinstance(term, Cell) else variables_of(term)


def phi(plus: Cell, minus: Cell | None = None) -> Matrix:
    """φ(plus − minus)."""
    terms: Sequence[tuple[GroupTerm, int]] = [(plus, 1), (minus, -1)] if minus else [(plus, 1)]
    return Phi.of(plus.table.g, terms).matrix()
