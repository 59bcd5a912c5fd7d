"""Auditing the paper, and explaining one claim."""

import difflib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from lsgdd.reports import latex
from lsgdd.reports.audit import audit_blocks, explanation_blocks
from lsgdd.reports.claims import errata_blocks
from lsgdd.reports.document import Block
from lsgdd.reports.report import Report
from proofs.paper import CLAIMS, session_for
from symbolic.claims.coverage import Coverage, coverage
from symbolic.claims.locating import GIVEN, TERMS
from symbolic.claims.results import ClaimResult, Finding, gravest_first
from symbolic.claims.session import Session
from symbolic.errors import InputError
from symbolic.files import PathName, write_text
from symbolic.latex.plain import plain_sentence
from symbolic.latex.source import read_source
from symbolic.latex.structure import parts_of
from symbolic.progress import track

if TYPE_CHECKING:
    import networkx

FORMAT = "lsgdd-audit/1"


@dataclass(frozen=True)
class Explanation(Report):
    """Some claims in full: hypotheses, each step, what they rest on, and the verdict."""

    claims: tuple[ClaimResult, ...]

    def to_json(self) -> dict[str, Any]:
        def steps(claim: ClaimResult) -> list[dict[str, Any]]:
            return [{"text": plain_sentence(x.sentence), "latex": x.formula and x.formula.latex} for x in claim.steps]

        return {"format": FORMAT, "claims": [{**claim.to_json(), "steps": steps(claim)} for claim in self.claims]}

    def _blocks(self) -> list[Block]:
        return explanation_blocks(self.claims)


@dataclass(frozen=True)
class Errata(Report):
    """The findings of an audit, the gravest first."""

    claims: tuple[ClaimResult, ...]

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "claims": [claim.to_json() for claim in self.claims if not claim.verdict.passes]}

    def _blocks(self) -> list[Block]:
        return errata_blocks(self.claims)


@dataclass(frozen=True)
class Audit(Report):
    """What `audit` returns. `coverage` is None if only some claims were asked for."""

    claims: tuple[ClaimResult, ...]
    source: str | None
    coverage: Coverage | None
    _session: Session = field(repr=False, compare=False)

    @property
    def holds(self) -> bool:
        """Whether no claim is refuted, unsupported or undecided."""
        return all(claim.verdict.passes for claim in self.claims)

    @property
    def findings(self) -> list[Finding]:
        """The gravest first."""
        return [finding for _, finding in gravest_first(self.claims)]

    def __getitem__(self, id: str) -> ClaimResult:
        return {claim.id: claim for claim in self.claims}[id]

    def explain(self, id: str) -> Explanation:
        """One claim with its correction, or every claim of a statement such as ``lemma-2.8``."""
        chosen = _matching(id, [(claim.id, claim.statement) for claim in self.claims], whole_statement=False)
        return Explanation(tuple(claim for claim in self.claims if {claim.id, claim.corrects} & set(chosen)))

    def errata(self) -> Errata:
        return Errata(self.claims)

    def dependency_graph(self) -> "networkx.DiGraph":
        """Edges lead from a claim to those that rest on it. Nodes have a statement, title, section and verdict."""
        import networkx

        graph = networkx.DiGraph()
        for claim in self.claims:
            details = {"statement": claim.statement, "title": plain_sentence(claim.title), "section": claim.section}
            graph.add_node(claim.id, **details, verdict=str(claim.verdict))
        for claim in self.claims:
            for other in claim.rests_on:
                corrected = f"{other}.corrected"
                graph.add_edge(corrected if other in claim.uses_corrected and corrected in graph else other, claim.id)
        return graph

    def write_certificates(self, path: PathName) -> None:
        """Write the evidence for every claim, for `recheck`."""
        from symbolic.claims.certificates import certificates

        write_text(path, json.dumps(certificates(self._session, self.claims), separators=(",", ":")) + "\n")

    def to_json(self) -> dict[str, Any]:
        claims, counts = [claim.to_json() for claim in self.claims], self.coverage and self.coverage.to_json()
        return {"format": FORMAT, "source": self.source, "claims": claims, "coverage": counts}

    def render(self, format: str = "text") -> str:
        """As ``text``, ``json`` or ``markdown``, or as ``latex``, which is a whole document."""
        return latex.standalone(super().render(format)) if format == "latex" else super().render(format)

    def _blocks(self) -> list[Block]:
        return audit_blocks(self.claims, self.source, self.coverage)


def _matching(wanted: str, claims: Sequence[tuple[str, str]], whole_statement: bool) -> list[str]:
    """The ids that an id, the start of some ids or the name of a statement stands for."""
    key = wanted.strip().lower()
    exact = [id for id, _ in claims if id.lower() == key]
    related = [id for id, statement in claims if id.lower().startswith(f"{key}.") or statement.lower() == key]
    if found := [*exact, *related] if whole_statement else exact or related:
        return found
    close = difflib.get_close_matches(key, [id for id, _ in claims], n=3)
    advice = f"did you mean {' or '.join(close)}?" if close else "lsgdd audit lists them all"
    raise InputError(f"there is no claim {wanted!r}: {advice}")


def audit(source: PathName | None = None, *, only: Iterable[str] = ()) -> Audit:
    """Derive the paper's results, and compare them with the formulas in its LaTeX source or in the built-in copy.

    `only` names claims or statements, such as ``theorem-4.6.iii``, ``lemma-2.8`` or ``Table 1``.

    >>> [finding] = audit(only=["B3-star"]).findings
    >>> finding.printed.to_sympy(), finding.correction.to_sympy()
    (m*(n - 2), m*(n - 1))
    """
    known = [(claim.id, claim.statement) for _, claim in CLAIMS]
    names = [only] if isinstance(only, str) else list(only)
    wanted = {id for name in names for id in _matching(name.removesuffix(".corrected"), known, whole_statement=True)}
    session = session_for(None if source is None else parts_of(read_source(source)))
    if not any(
        found for name, formulas in session.paper.located.items() if name not in (GIVEN, TERMS) for _, found in formulas
    ):
        raise InputError(
            "none of the paper's formulas is in this file; to audit another paper, use lsgdd check", source
        )
    ids = [id for id, _ in known if id in wanted or not names]
    claims = tuple(result for id in track(ids, "Auditing") for result in session.results(id))
    return Audit(claims, None if source is None else str(source), None if names else coverage(session), session)


def explain(id: str, source: PathName | None = None) -> Explanation:
    """One claim in full: its hypotheses, each step of its derivation, what it rests on, and its verdict.

    >>> explain("lemma-2.1").claims[0].verdict
    <Verdict.PROVED: 'proved'>
    """
    return audit(source, only=[id]).explain(id)
