"""Applying the trusted rules of the calculus, and the relations of a theory, with a log of every step."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symbolic.calculus.counting import Counting, match
from symbolic.calculus.groups import Cell, Phi, term_variables
from symbolic.calculus.indices import Index, Variable, runs_through_all
from symbolic.calculus.letters import Block, Choice, J, Kronecker, Named, Ones, Summed, kron
from symbolic.calculus.matrix import I, Matrix, Word
from symbolic.calculus.rules import Rule
from symbolic.calculus.structure import expand_block, mixed_product
from symbolic.errors import Undecided
from symbolic.limits import REWRITE_STEPS
from symbolic.scalars import Scalar

if TYPE_CHECKING:
    from symbolic.calculus.theory import Theory


@dataclass(frozen=True)
class Application:
    """In coefficient × word, the letters from `start` to `stop` become `value`."""

    rules: tuple[str, ...]
    coefficient: Scalar
    word: Word
    start: int
    stop: int
    value: Matrix


@dataclass(frozen=True)
class Rewriting:
    start: Matrix
    steps: tuple[Application, ...]
    end: Matrix


_Found = tuple[Sequence[str], int, Matrix]  # The rules used, the number of letters replaced, and by what.


class Rewriter:
    def __init__(self, theory: Theory, log: list[Rewriting]) -> None:
        self.theory, self.log = theory, log
        self.counting = Counting(theory.ufs_pairs)
        self.steps = 0

    def reduce(self, matrix: Matrix) -> Matrix:
        pending, done, steps = matrix, [], []
        while pending.terms:
            following = []
            for word, coefficient in pending.terms.items():
                self.steps += 1 + len(word)
                REWRITE_STEPS.check(self.steps)
                if step := self._first_step(word, coefficient):
                    steps.append(step)
                    before, after = word[: step.start], word[step.stop :]
                    following += [(before + new + after, coefficient * x) for new, x in step.value.terms.items()]
                else:
                    done.append((word, coefficient))
            pending = Matrix(matrix.rows, matrix.columns, following)
        result = Matrix(matrix.rows, matrix.columns, done)
        if steps:
            self.log.append(Rewriting(matrix, tuple(steps), result))
        return result

    def _first_step(self, word: Word, coefficient: Scalar) -> Application | None:
        for attempt in (self._one_letter, self._relation, self._two_letters):
            for start in range(len(word)):
                if found := attempt(word[start:]):
                    rules, length, value = found
                    return Application(tuple(rules), coefficient, word, start, start + length, value)
        return None

    def _one_letter(self, word: Word) -> _Found | None:
        match word[0]:
            case Choice(first, second, same, different):
                return [Rule.SUMS], 1, same if self.counting.same(first, second) else different
            case Block() as block:
                return [Rule.BLOCKS], 1, expand_block(block)
            case Summed() as summed:
                rules: list[str] = [Rule.SUMS]
                return rules, 1, self._sum(summed, rules)
            case Phi(g, element) if not element:
                return [Rule.PHI], 1, I(g)
            case Kronecker(slots):
                factors = [Matrix.of_word(inner, size, size) for size, inner in slots]
                if (reduced := list(map(self.reduce, factors))) != factors:
                    return [Rule.KRONECKER], 1, kron(*reduced)
        return None

    def _relation(self, word: Word) -> _Found | None:
        for relation in self.theory.relations:
            length = len(relation.pattern)
            if (values := match(relation.pattern, word[:length], self.counting)) is not None:
                return [relation.name], length, relation.value.replaced(values)
        return None

    def _two_letters(self, word: Word) -> _Found | None:
        if len(word) < 2:
            return None
        first, second = word[:2]
        (rows, inner), columns = first.shape, second.shape[1]
        match first, second:
            case Ones(), Ones():
                return [Rule.ONES], 2, inner * J(rows, columns)
            case Phi(g, a), Phi(_, b):
                return [Rule.PHI], 2, Phi.of(g, [*a, *b]).matrix()
            case (Phi(), Ones()) | (Ones(), Phi()):
                return [Rule.PHI], 2, J(rows, columns)
            case (Named() as named, Ones()) | (Ones(), Named() as named):
                for known in self.theory.line_sums:
                    if known.family is named.family:
                        of_rows = (named is first) != named.is_transposed
                        return [known.name], 2, (known.of_rows if of_rows else known.of_columns) * J(rows, columns)
        product = mixed_product(first, second)
        return None if product is None else ([Rule.KRONECKER], 2, Matrix.of_word(product, rows, columns))

    def _sum(self, summed: Summed, rules: list[str]) -> Matrix:
        """Sum the general term over the whole range, then put right the few values at which it is not the term."""
        t = summed.variable.fresh()
        with self.counting.watching(t) as exceptions:
            general = self.reduce(summed.body.replaced({summed.variable: t}))
        total = Matrix(general.rows, general.columns)
        for word, coefficient in general.terms.items():
            total += coefficient * self._sum_of_word(word, t, general, rules)
        for value in self.counting.distinct(exceptions):
            total += summed.body.replaced({summed.variable: value}) - general.replaced({t: value})
        rules += self.counting.rules_used
        return total

    def _sum_of_word(self, word: Word, t: Variable, like: Matrix, rules: list[str]) -> Matrix:
        places = [place for place, letter in enumerate(word) if t in letter.variables]
        if not places:
            return t.size * Matrix.of_word(word, like.rows, like.columns)
        start, stop = places[0], places[-1] + 1
        value = self._known_sum(word[start:stop], t, rules)
        return Matrix(like.rows, like.columns, [(word[:start] + w + word[stop:], x) for w, x in value.terms.items()])

    def _known_sum(self, word: Word, t: Variable, rules: list[str]) -> Matrix:
        for known in self.theory.sums:
            values = match(known.pattern, word, self.counting)
            if values and known.variable.size == t.size and runs_through_all(values[known.variable], t):
                rules += [known.name] if values[known.variable] == t else [known.name, Rule.LATIN]
                return known.value
        match word:
            case (Phi() as letter,) if (value := _sum_of_phi(letter, t, rules)) is not None:
                return value
            case (Kronecker(slots),) if sum(any(t in x.variables for x in inner) for _, inner in slots) == 1:
                factors = [Matrix.of_word(inner, size, size) for size, inner in slots]
                return kron(*(self._sum_of_word(x.word, t, x, rules) if t in x.variables else x for x in factors))
        raise Undecided(f"no rule sums {''.join(letter.to_latex() for letter in word)} over {t.name}")


def _sum_of_phi(letter: Phi, t: Variable, rules: list[str]) -> Matrix | None:
    """If the element runs through the whole group evenly, the sum is a multiple of J."""
    moving = sorted((item for item in letter.element if t in term_variables(item[0])), key=lambda item: item[1])
    match moving:
        case [(Variable(), 1 | -1)] if t.over_group and t.size == letter.g:
            rules.append(Rule.PHI)
        case [(Cell() as a, -1), (Cell() as b, 1)] if a.table is b.table and a.table.order == t.size:
            if a.column == b.column == t and _differ(a.row, b.row):
                rules.append(Rule.HADAMARD_ROWS)
            elif a.row == b.row == t and _differ(a.column, b.column):
                rules.append(Rule.HADAMARD_COLUMNS)
            else:
                return None
        case _:
            return None
    return t.size / letter.g * J(letter.g)


def _differ(first: Index, second: Index) -> bool:
    return first != second and all(isinstance(index, Variable) and not index.serial for index in (first, second))
