"""Corrections for a wrong member of a chain. Each is parsed and compared again before it is offered."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

from symbolic.calculus import Matrix, SizeMismatch
from symbolic.claims.comparison import Entry, Mismatch, Reading
from symbolic.claims.evidence import Evidence
from symbolic.claims.reading import NewIndex
from symbolic.claims.results import Formula
from symbolic.errors import InputError, Undecided
from symbolic.latex import tree
from symbolic.latex.formula import parse
from symbolic.latex.tokens import Token, Tokens, spell
from symbolic.latex.values import walk
from symbolic.scalars import Scalar


@dataclass(frozen=True)
class Correction:
    entry: Entry
    formula: Formula
    evidence: Sequence[Evidence]


def correct(mismatch: Mismatch) -> Correction | None:
    """A small slip put right, if one explains the mismatch, and otherwise the derived value."""
    if mismatch.printed is not mismatch.derived and mismatch.printed.equals(mismatch.derived):
        return None  # It is the sign of inequality that is wrong.
    if isinstance(mismatch.derived.value, Scalar):
        candidates = [(mismatch.entry, formula) for formula in _scalar_candidates(mismatch)]
        return next(filter(None, (_verified(*candidate) for candidate in candidates)), None)
    reader = mismatch.printed.reader
    # An index that nothing binds is the likeliest to be the wrong one.
    index_names = list(dict.fromkeys([*reversed(reader.free_indices), *reader.indices, *sorted(reader.index_names)]))
    for entry in filter(None, (mismatch.entry, mismatch.rival)):
        for tokens in repairs(entry.node.tokens, index_names):
            if found := _verified(entry, Formula(spell(tokens))):
                return found
    derived = mismatch.derived
    try:
        normal = [derived.form.matrix().to_latex()] if derived.form else []
    except Undecided:
        normal = []
    texts = normal + ([derived.node.latex] if derived.node else [])
    return next(filter(None, (_verified(mismatch.entry, Formula(latex)) for latex in texts)), None)


def _scalar_candidates(mismatch: Mismatch) -> Iterator[Formula]:
    derived, setting = mismatch.derived, mismatch.derived.reader.setting
    assert isinstance(derived.value, Scalar)
    own: dict[int | None, object] = {other.reader.setting.branch: other.value for _, other in mismatch.entry.pairs}
    settled: dict[int | None, object] = {
        other.reader.setting.branch: other.form.parts[0] for _, other in mismatch.entry.pairs if other.form
    }
    # A symbol such as σ is no correction for its own formula.
    is_bare = derived.node and any(derived.value == setting.domain[name] for name in setting.solved)
    for values in [settled] if is_bare else [own, settled]:
        upper, lower = values.get(1), values.get(-1)
        if isinstance(upper, Scalar) and isinstance(lower, Scalar) and upper != upper.domain(lower):
            middle, half = (upper + upper.domain(lower)) / 2, (upper - upper.domain(lower)) / 2
            spread = half.to_latex(as_factor=True)
            spread = rf"\mp {spread[1:]}" if spread[0] == "-" else rf"\pm {spread}"
            yield Formula((middle.to_latex() if middle else "") + spread, upper)
        elif isinstance(value := values.get(setting.branch), Scalar):
            yield Formula.of(value)


def _verified(entry: Entry, formula: Formula) -> Correction | None:
    evidence: list[Evidence] = []
    try:
        node = parse(formula.latex)
        for printed, derived in entry.pairs:
            reading = Reading.of(node, printed.reader)
            if not reading.equals(derived):
                return None
            evidence += reading.proof_of_equality(derived)
    except (InputError, NewIndex):
        return None
    return Correction(entry, formula, evidence) if evidence else None


def repairs(tokens: Tokens, index_names: Sequence[str]) -> Iterator[list[Token]]:
    """The usual slips undone: stray transposes, one index for another, two indices exchanged."""
    texts = [token.text for token in tokens]
    if r"\top" in texts:
        stray = {at - back for at, text in enumerate(texts) if text == r"\top" for back in (0, 1)}
        yield [token for at, token in enumerate(tokens) if at not in stray]
    letters = [name for name in index_names if len(name) == 1]
    present = [letter for letter in letters if letter in texts]
    bound = {texts[at + 3] for at in range(len(texts) - 3) if texts[at] == r"\sum"}
    renamings = [{a: b} for a, b in permutations(letters, 2) if a in present and a not in bound]
    for renaming in [*renamings, *({a: b, b: a} for a, b in combinations(present, 2))]:
        yield [token.as_text(renaming.get(token.text, token.text)) for token in tokens]
    for at, text in enumerate(texts):
        if text in present and texts.count(text) > 1:
            yield from ([*tokens[:at], Token(other), *tokens[at + 1 :]] for other in letters if other != text)


def wrong_place(mismatch: Mismatch, entry: Entry) -> Token:
    """Where the wrong part begins. In a sum of matrices over several lines, that is the term that differs."""
    printed, derived, node = mismatch.printed, mismatch.derived, entry.node
    sums = (x for x in walk(node) if isinstance(x, tree.Sum) and x.place.line != x.tokens[-1].line)
    if entry is not mismatch.entry or not printed.form or not derived.form or not (total := next(sums, None)):
        return node.place
    try:
        differing = printed.form.differing_words(derived.form)
    except (SizeMismatch, ValueError):
        return node.place
    values = [(term, Reading.of(term, printed.reader).value) for _, term in total.terms]
    terms = [term for term, value in values if isinstance(value, Matrix) and differing & value.terms.keys()]
    return terms[0].place if len({term.place.line for term in terms}) == 1 else node.place
