"""The paper's statements, each with the claims that test it and one verdict for them all."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import multimode

from lsgdd.reports.claims import tally
from symbolic.claims.results import ClaimResult, Rank, Verdict

WORST_FIRST = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.UNSUPPORTED, Verdict.CITED, Verdict.CHECKED, Verdict.PROVED)


def slug(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")


@dataclass(frozen=True)
class Statement:
    name: str
    claims: tuple[ClaimResult, ...]  # With their corrections.

    @property
    def section(self) -> str:
        return self.claims[0].section

    @property
    def page(self) -> str:
        return f"proofs/{slug(self.section)}"

    @property
    def anchor(self) -> str:
        return f"proof-of-{slug(self.name)}"

    @property
    def as_printed(self) -> list[ClaimResult]:
        return [claim for claim in self.claims if not claim.corrects]

    @property
    def verdict(self) -> Verdict:
        """The worst failure among its claims, or else the commonest verdict.

        A claim with only slips counts as corrected, since a slip leaves the result standing.
        """
        corrected = {claim.corrects: claim.verdict for claim in self.claims}
        verdicts = [corrected.get(x.id, x.verdict) if _only_slips(x) else x.verdict for x in self.as_printed]
        failures = [verdict for verdict in verdicts if not verdict.passes]
        return min(failures or multimode(verdicts), key=WORST_FIRST.index)

    @property
    def summary(self) -> str:
        if any(map(_only_slips, self.claims)):
            return f"{self.verdict}, with a slip"
        is_mixed = len({claim.verdict for claim in self.as_printed}) > 1
        return tally(self.as_printed) if is_mixed else self.verdict


def _only_slips(claim: ClaimResult) -> bool:
    return {finding.rank for finding in claim.findings} == {Rank.SLIP} and not claim.reasons


def statements_of(claims: Sequence[ClaimResult]) -> list[Statement]:
    """In the paper's order."""
    by_name = defaultdict(list)
    for claim in claims:
        by_name[claim.statement].append(claim)
    return [Statement(name, tuple(members)) for name, members in by_name.items()]
