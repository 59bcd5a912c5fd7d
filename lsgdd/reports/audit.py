"""The report of an audit, and the explanation of a claim, as documents."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from lsgdd.reports.claims import errata_blocks, finding_blocks, place_name, tally
from lsgdd.reports.document import (
    Block,
    Bullets,
    Code,
    Equation,
    Fields,
    Heading,
    Inline,
    Line,
    Math,
    Paragraph,
    Strong,
    Table,
    prose,
)
from symbolic.claims.coverage import Count, Coverage
from symbolic.claims.results import ClaimResult, Verdict

_TITLE = "Audit of Kharaghani and Suda, Linked systems of symmetric group divisible designs"


def audit_blocks(claims: Sequence[ClaimResult], source: str | None, coverage: Coverage | None) -> list[Block]:
    printed = [claim for claim in claims if not claim.corrects]
    corrections = [claim for claim in claims if claim.corrects]
    read: list[Inline] = (
        ["Formulas read from ", Code(source)] if source else ["Formulas from the built-in transcription"]
    )
    summary = f". {len(printed)} claim{'s' * (len(printed) != 1)}: {tally(printed)}."
    summary += f" Corrected forms: {tally(corrections)}." if corrections else ""
    summary += " These are this program's results, not errata confirmed by the authors."
    placed = [replace(x, statement=place_name(x, x.findings[0].file, source)) if x.findings else x for x in claims]
    blocks: list[Block] = [Heading(_TITLE), Paragraph([*read, summary]), *errata_blocks(placed), Heading("By section")]
    for section, members in groupby(printed, key=lambda claim: claim.section):
        blocks += _section(section, list(members))
    return blocks + (_coverage(coverage) if coverage else [])


def _section(name: str, claims: list[ClaimResult]) -> list[Block]:
    ids = {verdict: [claim.id for claim in claims if claim.verdict == verdict] for verdict in Verdict}
    lines = [(str(verdict), _listed(found)) for verdict, found in ids.items() if found]
    return [Heading(f"{name}: {tally(claims)}", 2), Fields(lines)]


def _listed(ids: Sequence[str]) -> list[Inline]:
    parts: list[Inline] = [part for id in ids for part in (", ", Code(id))]
    return parts[1:]


def _coverage(coverage: Coverage) -> list[Block]:
    def lines(found: Sequence[int | None]) -> str:
        numbers = list(dict.fromkeys(str(line) for line in found if line))
        return f"{len(found)}" + (f", at line{'s' * (len(numbers) > 1)} {', '.join(numbers)}" if numbers else "")

    def row(name: str, count: Count, with_lines: bool = True) -> list[Line]:
        given = lines(count.given) if with_lines else str(len(count.given))
        return [name, f"{count.audited} of {count.total}", given, lines(count.not_audited)]

    rows = [
        row("Statements", coverage.statements),
        row("Displays", coverage.displays),
        row("Inline formulas", coverage.inline, with_lines=False),
    ]
    header = ["", "audited", "definitions, hypotheses and ranges", "not audited"]
    return [Heading("Coverage"), Table(header, rows)]


def explanation_blocks(claims: Sequence[ClaimResult]) -> list[Block]:
    blocks: list[Block] = []
    for claim in claims:
        original = next((other for other in claims if other.id == claim.corrects), None)
        blocks += [Heading([f"{claim.statement}. ", *prose(claim.title)], 2), Fields(_facts(claim, original))]
        blocks += _steps(claim, len(original.steps) if original else 0)
        blocks += [block for finding in claim.findings for block in finding_blocks(claim, finding, claims)]
        blocks += [Bullets(claim.reasons)] if claim.reasons else []
    return blocks


def _facts(claim: ClaimResult, original: ClaimResult | None) -> list[tuple[str, Line]]:
    def sentences(found: Sequence[str]) -> list[Inline]:
        return prose("; ".join(found))

    verdict: list[Inline] = [Code(claim.id), " is ", Strong(str(claim.verdict))]
    facts: dict[str, Sequence[Inline]] = {
        "verdict": [*verdict, " (beyond the paper)" * claim.beyond_paper],
        "hypotheses": sentences(claim.hypotheses),
    }
    if not original:
        facts["rests on"] = _listed(claim.rests_on)
        facts["as corrected"] = _listed(claim.uses_corrected)
        facts["trusted rules"] = sentences([", ".join(claim.rules)])
        facts["cites"] = sentences(claim.citations)
        facts["instances"] = sentences(claim.instances)
    return [(label, line) for label, line in facts.items() if line]


def _steps(claim: ClaimResult, already_shown: int) -> list[Block]:
    blocks: list[Block] = []
    before = None
    for step in dict.fromkeys(claim.steps[already_shown:]):
        if step.formula and f"${step.formula.latex}$" in claim.hypotheses:
            continue
        blocks += [Paragraph(prose(step.sentence))] if step.sentence not in ("", before) else []
        blocks += [Equation(Math(step.formula.latex))] if step.formula else []
        before = step.sentence or before
    return blocks
