"""A matrix as a linear combination of words, with its size checked by every operation."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property

from symbolic.calculus.indices import Index, Variable
from symbolic.limits import MATRIX_WORDS
from symbolic.scalars import Number, Scalar
from symbolic.scalars.printing import juxtapose


class SizeMismatch(Exception):
    def __init__(self, found: Scalar, expected: Scalar) -> None:
        super().__init__(f"a matrix of size {found} where one of size {expected} is needed")
        self.found, self.expected = found, expected


class Letter(ABC):
    """A factor of a word."""

    @property
    @abstractmethod
    def shape(self) -> tuple[Scalar, Scalar]: ...

    @abstractmethod
    def transpose(self) -> Letter: ...

    @abstractmethod
    def to_latex(self) -> str: ...

    def replaced(self, values: Mapping[Variable, Index]) -> Letter:
        return self

    @property
    def variables(self) -> frozenset[Variable]:
        return frozenset()

    @property
    def is_loose(self) -> bool:
        """Whether it needs brackets next to another factor."""
        return False

    def matrix(self) -> Matrix:
        return Matrix.of_word((self,), *self.shape)


Word = tuple[Letter, ...]  # The empty word is the identity.


class Matrix:
    """``@`` only joins words. A `Theory` rewrites them, so ``==`` compares what is written, not what it means."""

    def __init__(self, rows: Scalar, columns: Scalar, terms: Iterable[tuple[Word, Scalar]] = ()) -> None:
        collected: dict[Word, Scalar] = {}
        for word, coefficient in terms:
            collected[word] = collected[word] + coefficient if word in collected else coefficient
        self.rows, self.columns = rows, columns
        self.terms: Mapping[Word, Scalar] = {word: value for word, value in collected.items() if value}

    @staticmethod
    def of_word(word: Word, rows: Scalar, columns: Scalar) -> Matrix:
        return Matrix(rows, columns, [(word, rows.domain(1))])

    @property
    def word(self) -> Word:
        """The word of a matrix that is just one."""
        [(word, coefficient)] = self.terms.items()
        if coefficient != 1:
            raise ValueError(f"{self.to_latex()} is not a single word")
        return word

    def require_shape(self, other: Matrix) -> None:
        for found, expected in ((self.rows, other.rows), (self.columns, other.columns)):
            if found != expected:
                raise SizeMismatch(found, expected)

    def __add__(self, other: Matrix) -> Matrix:
        other.require_shape(self)
        return Matrix(self.rows, self.columns, [*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -1 * other

    def __rmul__(self, factor: Number) -> Matrix:
        return Matrix(self.rows, self.columns, [(word, value * factor) for word, value in self.terms.items()])

    def __truediv__(self, divisor: Number) -> Matrix:
        return self.rows.domain(1) / divisor * self

    def __matmul__(self, other: Matrix) -> Matrix:
        if other.rows != self.columns:
            raise SizeMismatch(other.rows, self.columns)
        MATRIX_WORDS.check(len(self.terms) * len(other.terms))
        products = [(u + w, a * b) for u, a in self.terms.items() for w, b in other.terms.items()]
        return Matrix(self.rows, other.columns, products)

    @property
    def T(self) -> Matrix:
        return Matrix(self.columns, self.rows, [(transposed(word), value) for word, value in self.terms.items()])

    def replaced(self, values: Mapping[Variable, Index]) -> Matrix:
        terms = [(tuple(letter.replaced(values) for letter in word), value) for word, value in self.terms.items()]
        return Matrix(self.rows, self.columns, terms)

    def substitute(self, values: Mapping[str, Scalar]) -> Matrix:
        """Replace symbols in the coefficients. Sizes stay as they are."""
        return Matrix(self.rows, self.columns, [(word, value.substitute(values)) for word, value in self.terms.items()])

    def coefficient(self, other: Matrix) -> Scalar:
        return self.terms.get(other.word, self.rows.domain(0))

    @cached_property
    def variables(self) -> frozenset[Variable]:
        return frozenset().union(*(letter.variables for word in self.terms for letter in word))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and (self.terms, self.rows) == (other.terms, other.rows)

    def __hash__(self) -> int:
        return hash(frozenset(self.terms))

    def to_latex(self) -> str:
        parts = []
        for word, value in sorted(self.terms.items(), key=lambda term: _place_in_sum(term[0])):
            factor = value.to_latex(as_factor=True)
            sign, factor = ("-", factor[1:]) if factor[0] == "-" else ("+", factor)
            parts.append(sign + juxtapose([factor] * (factor != "1") + [word_latex(word, self.rows)]))
        return "".join(parts).removeprefix("+") or "O" + subscript(self.rows.to_latex())

    def __repr__(self) -> str:
        return self.to_latex()


def _place_in_sum(word: Word) -> tuple[bool, int, str]:
    """Named matrices first, then I, then Kronecker products, then J."""
    latex = "".join(letter.to_latex() for letter in word)
    return latex[:1] in "IJ", "IJ".find(latex[:1]), latex


def transposed(word: Word) -> Word:
    return tuple(letter.transpose() for letter in reversed(word))


def subscript(latex: str) -> str:
    return f"_{latex}" if len(latex) == 1 else f"_{{{latex}}}"


def word_latex(word: Word, size: Scalar) -> str:
    parts = [f"({letter.to_latex()})" if letter.is_loose and len(word) > 1 else letter.to_latex() for letter in word]
    return juxtapose(parts) or "I" + subscript(size.to_latex())


def I(size: Scalar) -> Matrix:  # noqa: E743
    return Matrix.of_word((), size, size)


def O(size: Scalar) -> Matrix:  # noqa: E743
    return Matrix(size, size)
