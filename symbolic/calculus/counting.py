"""Whether two indices are equal, and for which value of a summation variable they are."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations

from symbolic.calculus.indices import (
    Agreement,
    Entry,
    Index,
    Position,
    Square,
    Variable,
    index_latex,
    runs_through_all,
    variables_of,
)
from symbolic.calculus.letters import Kronecker, Named
from symbolic.calculus.matrix import Word
from symbolic.calculus.rules import Rule
from symbolic.errors import Undecided


class Counting:
    """While a sum's general term is reduced, its variable equals nothing; the values at which it would are noted."""

    def __init__(self, ufs_pairs: Sequence[Square]) -> None:
        self.ufs_pairs = ufs_pairs
        self.exceptions: dict[Variable, list[Index]] = {}
        self.rules_used: list[str] = []

    @contextmanager
    def watching(self, variable: Variable) -> Iterator[list[Index]]:
        self.exceptions[variable] = []
        try:
            yield self.exceptions[variable]
        finally:
            del self.exceptions[variable]

    def distinct(self, indices: Sequence[Index]) -> list[Index]:
        kept: list[Index] = []
        for index in indices:
            if not any(self.same(index, other) for other in kept):
                kept.append(index)
        return kept

    def same(self, a: Index, b: Index) -> bool:
        if a == b:
            return True
        if isinstance(a, Entry) and isinstance(b, Entry) and a.square == b.square:
            for shared, first, second in ((a.row == b.row, a.column, b.column), (a.column == b.column, a.row, b.row)):
                if shared:
                    self._use(Rule.LATIN)
                    return self.same(first, second)
        if bound := variables_of(a, b) & self.exceptions.keys():
            innermost = max(bound, key=lambda variable: variable.serial)
            if (value := self._only_solution(a, b, innermost)) is not None:
                self.exceptions[innermost].append(value)
                return False
        elif any(isinstance(a, kind) and isinstance(b, kind) for kind in (Variable, int | str)):
            return False
        raise Undecided(f"no rule tells whether {index_latex(a)} = {index_latex(b)}")

    def _use(self, rule: Rule) -> None:
        if rule not in self.rules_used:
            self.rules_used.append(rule)

    def _only_solution(self, a: Index, b: Index, t: Variable) -> Index | None:
        for moving, fixed in ((a, b), (b, a)):
            if not runs_through_all(moving, t):
                continue
            if t not in variables_of(fixed) and _range_of(fixed) == t.size:
                if not isinstance(moving, Entry):
                    return fixed
                self._use(Rule.LATIN)
                in_row = moving.column == t
                return Position(moving.square, moving.row if in_row else moving.column, in_row, fixed)
            if isinstance(moving, Entry) and isinstance(fixed, Entry) and runs_through_all(fixed, t):
                for made in self.ufs_pairs:
                    if made.parents == (moving.square, fixed.square) and moving.column == fixed.column == t:
                        self._use(Rule.UFS)
                        return Agreement(made, moving.row, fixed.row)
        return None


def _range_of(index: Index) -> object:
    return index.size if isinstance(index, Variable) else None if isinstance(index, int | str) else index.square.order


def match(pattern: Word, word: Word, counting: Counting) -> dict[Variable, Index] | None:
    """Values of the pattern's variables, all different, that make it the word."""
    pairs = _index_pairs(pattern, word)
    if pairs is None:
        return None
    values: dict[Variable, Index] = {}
    for wanted, found in pairs:
        if not counting.same(values.setdefault(wanted, found) if isinstance(wanted, Variable) else wanted, found):
            return None
    return None if any(counting.same(a, b) for a, b in combinations(values.values(), 2)) else values


def _index_pairs(pattern: Word, word: Word) -> list[tuple[Index, Index]] | None:
    if len(pattern) != len(word):
        return None
    pairs: list[tuple[Index, Index]] = []
    for a, b in zip(pattern, word, strict=True):
        if isinstance(a, Named) and isinstance(b, Named) and (a.family, a.is_transposed) == (b.family, b.is_transposed):
            pairs += zip(a.indices, b.indices, strict=True)
        elif isinstance(a, Kronecker) and isinstance(b, Kronecker) and len(a.slots) == len(b.slots):
            for (size, inner), (other_size, other) in zip(a.slots, b.slots, strict=True):
                if size != other_size or (found := _index_pairs(inner, other)) is None:
                    return None
                pairs += found
        elif a != b:
            return None
    return pairs
