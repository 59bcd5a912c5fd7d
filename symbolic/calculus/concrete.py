"""The value of a symbolic matrix on actual objects. It uses no rule of the calculus, so it can test and refute them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from math import lcm
from typing import Any

import numpy as np

from symbolic.calculus.groups import Cell, Phi
from symbolic.calculus.indices import Agreement, Entry, Index, Position, Square, Variable
from symbolic.calculus.letters import Block, Choice, Kronecker, Named, Ones, Summed
from symbolic.calculus.matrix import Letter, Matrix, Word
from symbolic.errors import Undecided
from symbolic.scalars import Scalar

Array = np.ndarray[Any, np.dtype[Any]]
Assignment = Mapping[Variable, int]
_LARGEST_ORDER = 400
_LARGEST_EXACT = 2**53


@dataclass(frozen=True, eq=False)
class Model:
    """Objects that satisfy the hypotheses of a statement. Indices count from 0.

    `matrices` is keyed by the LaTeX of a family; a family with blocks needs no entry. `permutations` lists φ of each
    group element, and `tables` holds the generalized Hadamard matrices and Latin squares by name.
    """

    description: str
    values: Mapping[str, int]
    matrices: Mapping[str, Callable[..., Array]] = field(default_factory=dict)
    tables: Mapping[str, Array] = field(default_factory=dict)
    permutations: Array | None = None
    data: Mapping[str, Any] = field(default_factory=dict)  # What a reader needs to build it again.

    _known: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    def number(self, scalar: Scalar) -> Scalar:
        if (key := (scalar.domain, scalar)) not in self._known:
            self._known[key] = scalar.at(self.values)
        return self._known[key]

    def integer(self, size: Scalar) -> int:
        value = self.number(size).as_integer()
        if value is None or not 0 < value <= _LARGEST_ORDER:
            raise Undecided(f"{size} is not the size of a small matrix here")
        return value

    def fraction(self, matrix: Matrix, assignment: Assignment) -> tuple[Array, int]:
        """The value, as an integer matrix and a denominator."""
        rows, columns = self.integer(matrix.rows), self.integer(matrix.columns)
        terms = []
        for word, coefficient in matrix.terms.items():
            if (number := self.number(coefficient).as_fraction()) is None:
                raise Undecided(f"{coefficient} is irrational here")
            terms.append((number, self.word(word, rows, assignment)))
        denominator = lcm(*(number.denominator for number, _ in terms))
        if sum(abs(number) * denominator * (1 + int(abs(value).max())) for number, value in terms) >= _LARGEST_EXACT:
            raise Undecided("the entries are too large")
        zero = np.zeros((rows, columns), np.int64)
        return sum((int(number * denominator) * value for number, value in terms), zero), denominator

    def matrix(self, matrix: Matrix, assignment: Assignment) -> Array:
        value, denominator = self.fraction(matrix, assignment)
        if (value % denominator).any():
            raise Undecided("a matrix inside a sum or a block has fractions")
        return value // denominator

    def word(self, word: Word, size: int, assignment: Assignment) -> Array:
        return reduce(_times, (self.letter(letter, assignment) for letter in word), np.eye(size, dtype=np.int64))

    def letter(self, letter: Letter, assignment: Assignment) -> Array:
        rows, columns = map(self.integer, letter.shape)
        match letter:
            case Ones():
                return np.ones((rows, columns), np.int64)
            case Named(is_transposed=True):
                return self.letter(letter.transpose(), assignment).T
            case Named(family, indices) if family.latex in self.matrices:
                return self.matrices[family.latex](*(self.index(x, assignment) for x in indices)).astype(np.int64)
            case Named(family, indices) if family.blocks and family.block_size:
                key = (family, *(self.index(x, assignment) for x in indices))
                if key not in self._known:
                    size = self.integer(family.block_size)
                    i, j = (Variable("", length / family.block_size).fresh() for length in letter.shape)
                    block, down, across = family.blocks(*indices, i, j), range(rows // size), range(columns // size)
                    blocks = [[self.matrix(block, {**assignment, i: a, j: b}) for b in across] for a in down]
                    self._known[key] = np.block(blocks)
                return self._known[key]
            case Kronecker(slots):
                return reduce(np.kron, (self.word(word, self.integer(size), assignment) for size, word in slots))
            case Phi(_, element) if self.permutations is not None:
                value = np.eye(rows, dtype=np.int64)
                for term, count in element:
                    step = self.permutations[self._element(term, assignment)].astype(np.int64)
                    value = value @ np.linalg.matrix_power(step if count > 0 else step.T, abs(count))
                return value
            case Summed(variable, body):
                values = range(self.integer(variable.size))
                return np.sum([self.matrix(body, {**assignment, variable: value}) for value in values], axis=0)
            case Choice(first, second, same, different):
                agree = self.index(first, assignment) == self.index(second, assignment)
                return self.matrix(same if agree else different, assignment)
            case Block(whole, row, column):
                a, b = self.index(row, assignment), self.index(column, assignment)
                value = self.matrix(whole, assignment)
                return value.reshape(-1, rows, value.shape[1] // columns, columns)[a, :, b, :]
        raise Undecided(f"{letter.to_latex()} has no value here")

    def _element(self, term: Cell | Variable, assignment: Assignment) -> int:
        if isinstance(term, Variable):
            return assignment[term]
        return int(self.tables[term.table.name][self.index(term.row, assignment), self.index(term.column, assignment)])

    def index(self, index: Index, assignment: Assignment) -> int:
        match index:
            case Variable():
                return assignment[index]
            case int() if index > 0:
                return index - 1
            case str():
                return self.values[index] - 1
            case Entry(square, row, column):
                return self._entry(square, self.index(row, assignment), self.index(column, assignment))
            case Agreement(square, first, second):
                return self._agreement(square, self.index(first, assignment), self.index(second, assignment))
            case Position(square, line, in_row, symbol):
                table = self.tables[square.name] if in_row else self.tables[square.name].T
                return table[self.index(line, assignment)].tolist().index(self.index(symbol, assignment))
        raise Undecided(f"the index {index} has no value here")

    def _entry(self, square: Square, row: int, column: int) -> int:
        if square.parents:
            return self._entry(square.parents[0], row, self._agreement(square, row, column))
        return int(self.tables[square.name][row, column])

    def _agreement(self, square: Square, first_row: int, second_row: int) -> int:
        first, second = (self.tables[parent.name] for parent in square.parents or ())
        return int(np.flatnonzero(first[first_row] == second[second_row])[0])


def _times(left: Array, right: Array) -> Array:
    if int(abs(left).max()) * int(abs(right).max()) * len(right) >= _LARGEST_EXACT:
        raise Undecided("the entries are too large")
    return (left.astype(np.float64) @ right.astype(np.float64)).astype(np.int64)
