"""The kinds of letter: named matrices, J, Kronecker products, sums over an index, cases and blocks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from math import prod

from symbolic.calculus.indices import Index, Variable, index_latex, replaced, variables_of
from symbolic.calculus.matrix import Letter, Matrix, SizeMismatch, Word, subscript, transposed, word_latex
from symbolic.limits import MATRIX_WORDS
from symbolic.scalars import Scalar
from symbolic.scalars.printing import juxtapose


@dataclass(frozen=True, eq=False)
class Family:
    """Named matrices such as A_{i,j}. `latex` has a # for each index.

    Those made of blocks have `blocks`, which takes the family's indices, then the row and column of the block.
    """

    latex: str
    rows: Scalar
    columns: Scalar
    block_size: Scalar | None = None
    blocks: Callable[..., Matrix] | None = None

    def __call__(self, *indices: Index) -> Matrix:
        if len(indices) != self.latex.count("#"):
            raise LookupError(self.latex)
        return Named(self, indices).matrix()


@dataclass(frozen=True)
class Named(Letter):
    family: Family
    indices: tuple[Index, ...]
    is_transposed: bool = False

    @property
    def shape(self) -> tuple[Scalar, Scalar]:
        rows, columns = self.family.rows, self.family.columns
        return (columns, rows) if self.is_transposed else (rows, columns)

    def transpose(self) -> Letter:
        return Named(self.family, self.indices, not self.is_transposed)

    def replaced(self, values: Mapping[Variable, Index]) -> Letter:
        return Named(self.family, tuple(replaced(index, values) for index in self.indices), self.is_transposed)

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return variables_of(*self.indices)

    def to_latex(self) -> str:
        latex = self.family.latex
        for index in self.indices:
            latex = latex.replace("#", index_latex(index), 1)
        return latex + r"^\top" * self.is_transposed


@dataclass(frozen=True)
class Ones(Letter):
    rows: Scalar
    columns: Scalar

    @property
    def shape(self) -> tuple[Scalar, Scalar]:
        return self.rows, self.columns

    def transpose(self) -> Letter:
        return Ones(self.columns, self.rows)

    def to_latex(self) -> str:
        if self.columns == 1:
            return r"\bm{1}"
        return "J" + subscript(",".join(dict.fromkeys(size.to_latex() for size in self.shape)))


def J(rows: Scalar, columns: Scalar | None = None) -> Matrix:
    return Ones(rows, rows if columns is None else columns).matrix()


Slot = tuple[Scalar, Word]


def is_ones(word: Word) -> bool:
    return len(word) == 1 and isinstance(word[0], Ones)


@dataclass(frozen=True)
class Kronecker(Letter):
    """Two or more square factors, each a word with its order. No two neighbours are both I or both J."""

    slots: tuple[Slot, ...]

    @cached_property
    def shape(self) -> tuple[Scalar, Scalar]:
        order = prod((size for size, _ in self.slots[1:]), start=self.slots[0][0])
        return order, order

    def transpose(self) -> Letter:
        return Kronecker(tuple((size, transposed(word)) for size, word in self.slots))

    def replaced(self, values: Mapping[Variable, Index]) -> Letter:
        return Kronecker(tuple((size, tuple(x.replaced(values) for x in word)) for size, word in self.slots))

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return frozenset().union(*(letter.variables for _, word in self.slots for letter in word))

    @property
    def is_loose(self) -> bool:
        return True

    def to_latex(self) -> str:
        parts = (f"({word_latex(word, size)})" if word[1:] else word_latex(word, size) for size, word in self.slots)
        return r"\otimes ".join(parts)


def word_of_slots(slots: Iterable[Slot]) -> Word:
    merged: list[Slot] = []
    for outer_size, outer in slots:
        nested = outer[0].slots if len(outer) == 1 and isinstance(outer[0], Kronecker) else [(outer_size, outer)]
        for size, word in nested:
            if size == 1 and (not word or is_ones(word)):
                continue
            if merged and ((not word and not merged[-1][1]) or (is_ones(word) and is_ones(merged[-1][1]))):
                size = merged.pop()[0] * size
                word = (Ones(size, size),) if word else ()
            merged.append((size, word))
    return (Kronecker(tuple(merged)),) if merged[1:] else merged[0][1] if merged else ()


def kron(*factors: Matrix) -> Matrix:
    for factor in factors:
        if factor.rows != factor.columns:
            raise SizeMismatch(factor.columns, factor.rows)
    MATRIX_WORDS.check(prod(len(factor.terms) for factor in factors))
    order = prod((factor.rows for factor in factors[1:]), start=factors[0].rows)
    terms = []
    for choice in product(*(factor.terms.items() for factor in factors)):
        slots = [(factor.rows, word) for factor, (word, _) in zip(factors, choice, strict=True)]
        terms.append((word_of_slots(slots), prod((value for _, value in choice), start=order.domain(1))))
    return Matrix(order, order, terms)


def _bracketed(matrix: Matrix) -> str:
    return f"({matrix.to_latex()})" if len(matrix.terms) > 1 else matrix.to_latex()


@dataclass(frozen=True)
class Summed(Letter):
    variable: Variable
    body: Matrix

    @property
    def shape(self) -> tuple[Scalar, Scalar]:
        return self.body.rows, self.body.columns

    def transpose(self) -> Letter:
        return Summed(self.variable, self.body.T)

    def replaced(self, values: Mapping[Variable, Index]) -> Letter:
        return Summed(self.variable, self.body.replaced({a: b for a, b in values.items() if a != self.variable}))

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return self.body.variables - {self.variable}

    @property
    def is_loose(self) -> bool:
        return True

    def to_latex(self) -> str:
        limits = r"\in G}" if self.variable.over_group else f"=1}}^{{{self.variable.size.to_latex()}}}"
        return juxtapose([rf"\sum_{{{self.variable.name}{limits}", _bracketed(self.body)])


def sum_over(variable: Variable, body: Callable[[Variable], Matrix]) -> Matrix:
    bound = variable.fresh()
    return Summed(bound, body(bound)).matrix()


@dataclass(frozen=True)
class Choice(Letter):
    first: Index
    second: Index
    same: Matrix
    different: Matrix

    @property
    def shape(self) -> tuple[Scalar, Scalar]:
        return self.same.rows, self.same.columns

    def transpose(self) -> Letter:
        return Choice(self.first, self.second, self.same.T, self.different.T)

    def replaced(self, values: Mapping[Variable, Index]) -> Letter:
        first, second = replaced(self.first, values), replaced(self.second, values)
        return Choice(first, second, self.same.replaced(values), self.different.replaced(values))

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return variables_of(self.first, self.second) | self.same.variables | self.different.variables

    def to_latex(self) -> str:
        condition = f"{index_latex(self.first)}={index_latex(self.second)}"
        rows = rf"{self.same.to_latex()}&\text{{if }}{condition}\\{self.different.to_latex()}&\text{{otherwise}}"
        return rf"\begin{{cases}}{rows}\end{{cases}}"


def if_same(first: Index, second: Index, same: Matrix, different: Matrix) -> Matrix:
    different.require_shape(same)
    return Choice(first, second, same, different).matrix()


@dataclass(frozen=True)
class Block(Letter):
    whole: Matrix
    row: Index
    column: Index
    size: Scalar = field(hash=False)

    @property
    def shape(self) -> tuple[Scalar, Scalar]:
        return self.size, self.size

    def transpose(self) -> Letter:
        return Block(self.whole.T, self.column, self.row, self.size)

    def replaced(self, values: Mapping[Variable, Index]) -> Letter:
        return Block(self.whole.replaced(values), replaced(self.row, values), replaced(self.column, values), self.size)

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return variables_of(self.row, self.column) | self.whole.variables

    def to_latex(self) -> str:
        return f"[{self.whole.to_latex()}]_{{{index_latex(self.row)},{index_latex(self.column)}}}"


def block_of(whole: Matrix, row: Index, column: Index, size: Scalar) -> Matrix:
    """A block of order `size`. An index that is a variable must run through all the blocks on its side."""
    for index, length in ((row, whole.rows), (column, whole.columns)):
        if isinstance(index, Variable) and index.size * size != length:
            raise SizeMismatch(length, index.size * size)
    return Block(whole, row, column, size).matrix()
