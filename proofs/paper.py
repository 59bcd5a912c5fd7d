"""Every claim, in the paper's order."""

from proofs import (
    beyond,
    bounds,
    converse,
    designs,
    eigenmatrices,
    families,
    field_squares,
    generalized_hadamard,
    instances,
    latin_squares,
    linked,
    parameters,
    scheme,
    scheme_definitions,
    scheme_theory,
    substitution,
    tables,
    two_valued,
    unbiased,
)
from proofs.source import transcription
from symbolic.claims.check import Claim
from symbolic.claims.locating import Paper
from symbolic.claims.session import Session
from symbolic.latex.structure import Part

BEYOND = "Beyond the paper"
_MODULES = {
    "Section 2": (designs, scheme_definitions, scheme_theory, latin_squares, field_squares, generalized_hadamard),
    "Section 3": (linked, parameters),
    "Section 4": (scheme, eigenmatrices, instances, converse, bounds),
    "Section 5": (two_valued, unbiased, substitution, families),
    "Tables": (tables,),
    "Appendix A": (),
    BEYOND: (beyond,),
}


def _in_order() -> list[tuple[str, Claim]]:
    listed = [
        (BEYOND if found.beyond_paper else found.statement if found.statement in _MODULES else section, found)
        for section, modules in _MODULES.items()
        for module in modules
        for found in vars(module).values()
        if isinstance(found, Claim)
    ]
    return sorted(listed, key=lambda item: list(_MODULES).index(item[0]))


CLAIMS = _in_order()


def session_for(source: list[Part] | None = None) -> Session:
    """A new audit of a source, or of the built-in transcription."""
    return Session(Paper(transcription(), source), CLAIMS)
