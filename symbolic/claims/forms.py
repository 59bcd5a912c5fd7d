"""Normal forms of scalars and matrices in a setting, and witnesses that two of them differ."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, permutations
from typing import Any

import numpy as np

from symbolic.calculus import I, J, Matrix, SizeMismatch, Theory, Variable, block_of, kron
from symbolic.calculus.concrete import Assignment, Model
from symbolic.calculus.rewriting import Rewriting
from symbolic.claims.evidence import EntriesDiffer, Evidence, FailsAt, MatricesAgree
from symbolic.claims.reading import Reader
from symbolic.claims.results import Witness, values_latex
from symbolic.claims.setting import Refutation, Setting
from symbolic.errors import Undecided
from symbolic.scalars import Condition, Scalar

_ASSIGNMENTS_TRIED = 12


def block_indices(count: Scalar) -> tuple[Variable, Variable]:
    """The two distinct indices at which blocks are taken. No printed index has their names."""
    return Variable("i_0", count), Variable("j_0", count)


def diagonal_and_other_block(
    theory: Theory, matrix: Matrix, size: Scalar, log: list[Rewriting]
) -> tuple[Matrix, Matrix]:
    i, j = block_indices(matrix.rows / size)
    return theory.reduce(block_of(matrix, i, i, size), log), theory.reduce(block_of(matrix, i, j, size), log)


def assembled(count: Scalar, diagonal: Matrix, other: Matrix) -> Matrix:
    if (diagonal.variables | other.variables).intersection(block_indices(count)):
        raise Undecided("the blocks depend on their position")
    return kron(I(count), diagonal) + kron(J(count) - I(count), other)


@dataclass(frozen=True)
class NormalForm:
    """A scalar, a matrix, or a matrix's diagonal and other blocks, with the rewriting that led there."""

    setting: Setting
    value: Scalar | Matrix
    parts: tuple[Scalar] | tuple[Matrix, ...]
    log: tuple[Rewriting, ...] = ()

    @classmethod
    def of(cls, value: Scalar | Matrix, setting: Setting) -> "NormalForm":
        if isinstance(value, Scalar):
            try:
                return cls(setting, value, (setting.settle(value),))
            except ZeroDivisionError:
                raise Undecided("the formula divides by something that is zero here") from None
        log: list[Rewriting] = []
        if setting.blockwise and setting.block_size and value.rows != setting.block_size:
            parts = diagonal_and_other_block(setting.theory, value, setting.block_size, log)
            return cls(setting, value, parts, tuple(log))
        return cls(setting, value, (setting.theory.reduce(value, log),), tuple(log))

    def _differences(self, other: "NormalForm") -> Iterator[tuple[Any, Scalar]]:
        for a, b in zip(self.parts, other.parts, strict=True):
            if isinstance(a, Matrix) and isinstance(b, Matrix):
                yield from (a - b).terms.items()

    def equals(self, other: "NormalForm") -> bool:
        a, b = self.value, other.value
        if isinstance(a, Matrix) and isinstance(b, Matrix):
            return (a.rows, a.columns) == (b.rows, b.columns) and not self.differing_words(other)
        first, second = self.parts[0], other.parts[0]
        return isinstance(first, Scalar) and isinstance(second, Scalar) and self.setting.vanishes(first - second)

    def differing_words(self, other: "NormalForm") -> set[Any]:
        return {word for word, value in self._differences(other) if not NormalForm.of(value, self.setting).is_zero}

    @property
    def is_zero(self) -> bool:
        return self.parts == (0,)

    def proof_of_equality(self, other: "NormalForm") -> list[Evidence]:
        """For matrices: the rewriting of each, and that they end alike."""
        evidence: list[Evidence] = [*self.log, *other.log]
        for a, b in zip(self.parts, other.parts, strict=True):
            if isinstance(a, Matrix) and isinstance(b, Matrix):
                used = frozenset().union(*(value.free_symbols for value in (a - b).terms.values()))
                solved = {name: value for name, value in self.setting.solved.items() if name in used}
                evidence.append(MatricesAgree(self._rewriting(a), other._rewriting(b), solved))
        return evidence

    def _rewriting(self, part: Matrix) -> Rewriting:
        return next((found for found in self.log if found.end is part), Rewriting(part, (), part))

    def matrix(self) -> Matrix:
        """The normal form as one matrix, in the paper's notation."""
        blocks = [part for part in self.parts if isinstance(part, Matrix)]
        assert isinstance(self.value, Matrix)
        whole = assembled(self.value.rows / blocks[0].rows, *blocks) if blocks[1:] else blocks[0]
        return self.setting.notation.reduce(whole)


def size_witness(mismatch: SizeMismatch, setting: Setting) -> Refutation | None:
    found = setting.but(models_only=False).refute(Condition(mismatch.found, mismatch.expected, "="))
    if not found or not isinstance(found[1], FailsAt):
        return None
    sizes = [
        f"${size.to_latex()}={size.at(found[1].values).to_latex()}$" if size.free_symbols else f"${size.to_latex()}$"
        for size in (mismatch.found, mismatch.expected)
    ]
    shown = {name: found[1].values[name] for name in found[0].data["values"]}
    where = f"At {values_latex(shown)} it" if shown else "It"
    return Witness(f"{where} has a matrix of size {sizes[0]} where the size is {sizes[1]}.", found[0].data), found[1]


def witness(printed: Scalar | Matrix, derived: Scalar | Matrix, reader: Reader) -> Refutation | None:
    setting = reader.setting
    if isinstance(printed, Scalar) and isinstance(derived, Scalar):
        return setting.refute(Condition(printed, derived, "="))
    if not (isinstance(printed, Matrix) and isinstance(derived, Matrix)):
        return None
    try:
        printed.require_shape(derived)
    except SizeMismatch as mismatch:
        return size_witness(mismatch, setting)
    variables = sorted(printed.variables | derived.variables, key=lambda variable: variable.name)
    for model in setting.models():
        try:
            count = min((model.integer(variable.size) for variable in variables), default=0)
            # The first rows of a normalized matrix are too alike to show much, so the last come first.
            for values in islice(permutations(reversed(range(count)), len(variables)), _ASSIGNMENTS_TRIED):
                if found := _differing_entry(
                    printed, derived, model, dict(zip(variables, values, strict=True)), reader
                ):
                    return found
        except (Undecided, LookupError, ZeroDivisionError):  # The formula asks for something that this model lacks.
            continue
    return None


def _differing_entry(
    printed: Matrix, derived: Matrix, model: Model, assignment: Assignment, reader: Reader
) -> Refutation | None:
    (left, below_left), (right, below_right) = model.fraction(printed, assignment), model.fraction(derived, assignment)
    places = np.argwhere(left.astype(object) * below_right != right.astype(object) * below_left)
    if not len(places):
        return None
    row, column = map(int, places[0])
    values = Fraction(int(left[row, column]), below_left), Fraction(int(right[row, column]), below_right)
    indices = {
        name: assignment[x] + 1 for name, x in reader.indices.items() if x in assignment and isinstance(x, Variable)
    }
    sentence = (
        f"For {model.description}{f', with {values_latex(indices)},' if indices else ''} its entry "
        f"({row + 1}, {column + 1}) is {values[0]}, and that of the other side is {values[1]}."
    )
    exact = [int(value) if value.denominator == 1 else str(value) for value in values]
    data = {**model.data, "indices": indices, "entry": [row + 1, column + 1], "printed": exact[0], "derived": exact[1]}

    def spelled_out(matrix: Matrix) -> list[Any]:
        return [
            [str(value.at(model.values)), [model.letter(letter, assignment).tolist() for letter in word]]
            for word, value in matrix.terms.items()
        ]

    sides = lambda: (spelled_out(printed), spelled_out(derived))  # noqa: E731
    return Witness(sentence, data), EntriesDiffer(sides, (row, column), (str(values[0]), str(values[1])))
