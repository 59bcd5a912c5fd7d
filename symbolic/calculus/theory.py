"""What is known of some named matrices, as rules that rewrite words."""

from __future__ import annotations

from dataclasses import dataclass, replace

from symbolic.calculus.indices import Square, Variable
from symbolic.calculus.letters import Family
from symbolic.calculus.matrix import Matrix, Word, transposed
from symbolic.calculus.rewriting import Rewriter, Rewriting
from symbolic.scalars import Scalar


@dataclass(frozen=True)
class Relation:
    """pattern = value for all values of the variables, where different variables take different values."""

    name: str
    pattern: Word
    value: Matrix


@dataclass(frozen=True)
class KnownSum:
    name: str
    variable: Variable
    pattern: Word
    value: Matrix


@dataclass(frozen=True)
class LineSums:
    name: str
    family: Family
    of_rows: Scalar
    of_columns: Scalar


@dataclass(frozen=True)
class Theory:
    relations: tuple[Relation, ...] = ()
    sums: tuple[KnownSum, ...] = ()
    line_sums: tuple[LineSums, ...] = ()
    ufs_pairs: tuple[Square, ...] = ()  # Each is the square made of the pair.

    def given(self, name: str, product: Matrix, value: Matrix) -> Theory:
        """With the relation product = value, and its transpose."""
        value.require_shape(product)
        added = [Relation(name, product.word, value)]
        if len(product.word) > 1:
            added.append(Relation(name, transposed(product.word), value.T))
        return replace(self, relations=(*self.relations, *added))

    def defining(self, name: str, letter: Matrix, value: Matrix) -> Theory:
        """With a letter, and its transpose, written out wherever they occur."""
        return self.given(name, letter, value).given(name, letter.T, value.T)

    def with_sum(self, name: str, variable: Variable, summand: Matrix, value: Matrix) -> Theory:
        value.require_shape(summand)
        return replace(self, sums=(*self.sums, KnownSum(name, variable, summand.word, value)))

    def with_line_sums(self, name: str, family: Family, of_rows: Scalar, of_columns: Scalar | None = None) -> Theory:
        known = LineSums(name, family, of_rows, of_rows if of_columns is None else of_columns)
        return replace(self, line_sums=(*self.line_sums, known))

    def with_ufs_pair(self, made_of_them: Square) -> Theory:
        return replace(self, ufs_pairs=(*self.ufs_pairs, made_of_them))

    def __add__(self, other: Theory) -> Theory:
        return Theory(
            self.relations + other.relations,
            self.sums + other.sums,
            self.line_sums + other.line_sums,
            self.ufs_pairs + other.ufs_pairs,
        )

    def reduce(self, matrix: Matrix, log: list[Rewriting] | None = None) -> Matrix:
        """Rewrite until no rule applies. Equal results prove equality; different ones prove nothing."""
        return Rewriter(self, [] if log is None else log).reduce(matrix)
