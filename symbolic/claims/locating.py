r"""Finding a paper's formulas in its source, with a transcription as the map.

The transcription has the paper's labels and formulas, and names each formula with \id{…}. A formula of the source is
paired with one of the transcription in the same labelled part, by its left side and its likeness. The transcription
says only where to look: what is audited is always the text of the source.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate, product

from symbolic.errors import Undecided
from symbolic.latex.layout import RELATIONS, has_relation
from symbolic.latex.structure import Mathematics, Part
from symbolic.latex.tokens import Tokens, depths, split

GIVEN = "given"  # The name of a formula that asserts nothing.
TERMS = "terms"  # The name of one that fixes what a statement says, such as its f + 1. It is matched, not derived.
_CONDITION = re.compile(r"\b(if|when|whenever|provided|assuming)( that)?\s*$", re.IGNORECASE)
_DENIAL = re.compile(r"\b(not|never|without|unless)\s+(assum\w+|suppos\w+|requir\w+)?( that)?\s*$", re.IGNORECASE)
_LIKENESS_NEEDED = 0.6
_MOST_PAIRS = 20_000
_ASSUMPTION = re.compile(r"assume|suppose|throughout", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Printed:
    tokens: Tokens
    mathematics: Mathematics
    part: Part

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(token.text for token in self.tokens if token.text not in "{} ")

    @property
    def left_side(self) -> tuple[str, ...]:
        return tuple(x.text for x in split(self.tokens, RELATIONS.__contains__)[0][0] if x.text not in "{} ")


def formulas_in(part: Part) -> list[Printed]:
    return [Printed(tokens, found, part) for found in part.mathematics for tokens in found.formulas]


class Paper:
    def __init__(self, transcription: Sequence[Part], source: Sequence[Part] | None = None) -> None:
        self.transcription = transcription
        self.parts = transcription if source is None else source
        self.formulas = {id(part): formulas_in(part) for part in self.parts}
        self.counterparts = {part.key: self._counterpart(part, transcription) for part in transcription}
        self.located: dict[str, list[tuple[Part, Printed | None]]] = {}
        for part in transcription:
            expected, counterpart = formulas_in(part), self.counterparts[part.key]
            found = _paired(expected, self.formulas[id(counterpart)]) if counterpart else {}
            for formula in expected:
                self.located.setdefault(formula.mathematics.name or "", []).append((part, found.get(formula)))

    def _counterpart(self, part: Part, transcription: Sequence[Part]) -> Part | None:
        """The part with the same label, or else one with a new label and the same number."""
        keys = {known.key for known in transcription}
        relabelled = (x for x in self.parts if x.key not in keys and (x.kind, x.title) == (part.kind, part.title))
        return next((other for other in self.parts if other.key == part.key), None) or next(relabelled, None)

    def part(self, key: str) -> Part:
        if not (found := self.counterparts[key]):
            raise Undecided(f"the source has no part with the label {key}")
        return found

    def find(self, name: str) -> Iterator[Printed | Undecided]:
        """Each formula of that name, or why it cannot be found."""
        for number, (part, found) in enumerate(self.located[name], 1):
            which = f"formula {number} of {name}" if len(self.located[name]) > 1 else f"the formula {name}"
            where = f"{'the proof of ' * (part.kind == 'Proof')}{part.title} (label {part.key.split('/')[0]})"
            counterpart = self.counterparts[part.key]
            broken = [x for x in counterpart.mathematics if x.problem] if counterpart else []
            why = f"; line {broken[0].place.line} cannot be read: {broken[0].problem}" if broken else ""
            yield found or Undecided(f"{which} was not found in {where}{why}")

    def assumptions(self, statement: Part, conclusion: Printed) -> Iterator[Printed]:
        """The formulas that the paper assumes at the conclusion: in a definition, in the text, or in its statement."""
        for part in self.parts:
            formulas = [x for x in self.formulas[id(part)] if not _DENIAL.search(x.mathematics.lead_in)]
            own = formulas.index(conclusion) if conclusion in formulas else len(formulas)
            for place, formula in enumerate(formulas):
                words, item = formula.mathematics.lead_in, formula.mathematics.item
                is_condition = bool(_CONDITION.search(words))
                if part.kind == "Text":
                    nearby = part is statement and abs(place - own) <= 2 and is_condition
                    applies = nearby or (place < own and bool(_ASSUMPTION.search(words)))
                else:
                    covers = item == conclusion.mathematics.item[: len(item)] or own == len(formulas)
                    applies = part.kind == "Definition" or (
                        part is statement and covers and (place < own or is_condition)
                    )
                if applies:
                    yield formula
            if part is statement:
                return

    def changed_terms(self, title: str) -> Iterator[tuple[Part, Printed]]:
        """The terms of the statement with this title that the source no longer has."""
        for part in self.transcription:
            if part.title == title and (counterpart := self.counterparts[part.key]):
                present = Counter(formula.texts for formula in self.formulas[id(counterpart)])
                for formula in formulas_in(part):
                    if formula.mathematics.name == TERMS:
                        present[formula.texts] -= 1
                        if present[formula.texts] < 0:
                            yield counterpart, formula


def _paired(expected: Sequence[Printed], present: Sequence[Printed]) -> dict[Printed, Printed]:
    matcher = SequenceMatcher(None, [x.texts for x in expected], [x.texts for x in present], autojunk=False)
    pairs = {expected[a + n]: present[b + n] for a, b, size in matcher.get_matching_blocks() for n in range(size)}
    taken = set(pairs.values())
    open_pairs = [x for x in expected if x not in pairs], [x for x in present if x not in taken]
    if len(open_pairs[0]) * len(open_pairs[1]) <= _MOST_PAIRS:
        # How many unchanged formulas come before each. Two with the same count stand in the same place.
        before = dict(zip(expected, accumulate(x in pairs for x in expected), strict=True))
        before_here = dict(zip(present, accumulate(x in taken for x in present), strict=True))
        scored = [(_likeness(a, b) + 0.15 * (before[a] == before_here[b]), a, b) for a, b in product(*open_pairs)]
        scored.sort(key=lambda item: -item[0])
        for score, a, b in scored:
            if score >= _LIKENESS_NEEDED and a not in pairs and b not in taken:
                pairs[a] = b
                taken.add(b)
    return pairs


def _kind(formula: Printed) -> tuple[bool, bool]:
    """Whether it has a relation at all, and whether that is membership."""
    return has_relation(formula.tokens), any(x.text == r"\in" and not depth for x, depth in depths(formula.tokens))


def _likeness(expected: Printed, present: Printed) -> float:
    a, b = expected.texts, present.texts
    in_any_order = 2 * (Counter(a) & Counter(b)).total() / (len(a) + len(b))
    if _kind(expected) != _kind(present):
        return 0
    score = (in_any_order + SequenceMatcher(None, a[:400], b[:400], autojunk=False).ratio()) / 2
    if expected.mathematics.is_display and present.mathematics.is_display:
        score += 0.2
    if not has_relation(present.tokens):
        return score + 0.3 * (a[:1] == b[:1] == ("(",) and a.count(",") == b.count(","))
    return score + 0.6 * (expected.left_side == present.left_side)
