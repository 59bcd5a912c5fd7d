"""The pieces of a certificate, as a derivation or a comparison produces them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from symbolic.calculus.rewriting import Rewriting
from symbolic.scalars import Condition, Fact, Scalar

# A scalar, or an operator with its operands: ("+", …), ("*", …), ("/", a, b), ("^", a, n) or ("sqrt", a, value).
Tree = Scalar | tuple[Any, ...]


@dataclass(frozen=True)
class Identity:
    """The two sides are equal. They are only spelled out when a certificate is written."""

    sides: Callable[[], tuple[Tree, Tree]]
    modulus: int = 0


@dataclass(frozen=True)
class MatricesAgree:
    """Two rewritings end in the same matrix, once the solved symbols are replaced."""

    left: Rewriting
    right: Rewriting
    solved: Mapping[str, Scalar]


@dataclass(frozen=True)
class Consequence:
    """conclusion = Σ cofactor × equation, so the conclusion vanishes where the equations do."""

    conclusion: Scalar
    cofactors: tuple[Scalar, ...]
    equations: tuple[Scalar, ...]


@dataclass(frozen=True)
class Positivity:
    condition: Condition
    fact: Fact


@dataclass(frozen=True)
class FailsAt:
    """The condition is false at these values."""

    condition: Condition
    values: Mapping[str, Scalar]
    modulus: int = 0


@dataclass(frozen=True)
class EntriesDiffer:
    """Two sums of products of explicit matrices differ at an entry. Each side lists (coefficient, matrices)."""

    sides: Callable[[], tuple[Any, Any]]
    entry: tuple[int, int]
    values: tuple[str, str]


@dataclass(frozen=True)
class ExplicitSystem:
    """A linked system: its parameters, and the rows of each A_{i,j} with i < j."""

    parameters: Mapping[str, int]
    blocks: Mapping[str, list[str]]


@dataclass(frozen=True)
class Trusted:
    """What a checker cannot replay. `kind` is solver, enumeration, citation, rule, instance or counterexample."""

    kind: str
    what: str


Proof = Identity | MatricesAgree | Consequence | Positivity | Rewriting
Evidence = Proof | FailsAt | EntriesDiffer | ExplicitSystem | Trusted


def is_general(evidence: Evidence) -> bool:
    """Whether it speaks of all parameters."""
    if isinstance(evidence, Trusted):
        return evidence.kind in ("solver", "enumeration")
    return isinstance(evidence, Proof)
