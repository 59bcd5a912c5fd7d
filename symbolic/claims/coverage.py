"""How much of a source the claims have read, counted in the source itself."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from symbolic.claims.locating import GIVEN, TERMS, Printed
from symbolic.claims.session import Session
from symbolic.latex.layout import RELATIONS
from symbolic.latex.tokens import depths

_STATEMENTS = ("Lemma", "Proposition", "Theorem", "Corollary")


@dataclass(frozen=True)
class Count:
    """`given` are definitions, hypotheses and ranges. Each list holds lines, which are None with no source file."""

    audited: int
    given: tuple[int | None, ...]
    not_audited: tuple[int | None, ...]

    @property
    def total(self) -> int:
        return self.audited + len(self.given) + len(self.not_audited)

    def to_json(self) -> dict[str, Any]:
        lines = {"given": list(self.given), "not_audited": list(self.not_audited)}
        return {"total": self.total, "audited": self.audited, **lines}


@dataclass(frozen=True)
class Coverage:
    statements: Count
    displays: Count
    inline: Count

    def to_json(self) -> dict[str, Any]:
        return {name: count.to_json() for name, count in vars(self).items()}


def coverage(session: Session) -> Coverage:
    paper, checks = session.paper, session.checks.values()
    read = {formula for check in checks for formula in check.read}
    given = {formula for name in (GIVEN, TERMS) for _, formula in paper.located[name]}
    claimed = {check.claim.statement for check in checks if not check.claim.beyond_paper}
    audited_parts = {id(paper.counterparts[part.key]) for part in paper.transcription if part.title in claimed}

    def state(formulas: Iterable[Printed]) -> str:
        states = {"audited" if x in read else "given" if x in given else "not audited" for x in formulas}
        return next(
            (name for name in ("not audited", "audited") if name in states), "given" if states else "not audited"
        )

    statements, displays, inline = [], [], []
    for part in paper.parts:
        if part.kind in _STATEMENTS:
            statements.append(("audited" if id(part) in audited_parts else "not audited", part.place.line))
        for found in part.mathematics:
            if found.is_display:
                displays.append(
                    (state(x for x in paper.formulas[id(part)] if x.mathematics is found), found.place.line)
                )
        for formula in paper.formulas[id(part)]:
            if not formula.mathematics.is_display and (formula in read or _asserts(formula)):
                inline.append((state([formula]), formula.tokens[0].line))
    return Coverage(*map(_count, (statements, displays, inline)))


def _asserts(formula: Printed) -> bool:
    """Whether it is an equation or inequality, other than a condition such as i ≠ j on two indices."""
    relations = [
        x.text for x, depth in depths(formula.tokens) if not depth and x.text in RELATIONS - {r"\in", r"\notin"}
    ]
    return bool(relations) and not (relations == [r"\neq"] and len(formula.tokens) == 3)


def _count(items: list[tuple[str, int | None]]) -> Count:
    def lines(wanted: str) -> tuple[int | None, ...]:
        return tuple(sorted((line for name, line in items if name == wanted), key=lambda line: line or 0))

    return Count(len(lines("audited")), lines("given"), lines("not audited"))
