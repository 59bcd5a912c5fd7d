"""What a feasibility condition asks of a value, and how that is decided or reduced to a constraint."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from symbolic.scalars import Condition, Domain, Scalar, prove
from symbolic.scalars.polynomials import factors, variables
from symbolic.schemes.exact import Exact, complexity, sign
from symbolic.schemes.feasibility.integers import Congruence, congruence_of, is_integer, is_unit_shift
from symbolic.schemes.feasibility.line import as_bound, is_on_line, samples

Kind = Literal["non-negative", "positive", "an integer"]
_PROVED_SIZE = 60
_ASSUMED_SIZE = 12
_MOST_KNOWN = 16


@dataclass(frozen=True)
class Requirement:
    """The value is of this kind, unless one of the `unless` vanishes. The subject is its name in LaTeX."""

    subject: str
    value: Exact
    kind: Kind
    unless: tuple[tuple[str, Scalar], ...] = ()


@dataclass(frozen=True)
class Constraint:
    """A requirement that is left open. Earlier constraints may imply it; otherwise they help to simplify it."""

    requirement: Requirement
    inequality: Condition | None
    congruence: Congruence | None
    implied: bool


def decide_number(value: Exact, kind: Kind) -> bool:
    if kind == "an integer":
        return value.as_integer() is not None
    return sign(value) == 1 or (kind == "non-negative" and not value)


def decide(requirement: Requirement, domain: Domain) -> bool | None:
    """True if it is met wherever its value is defined in the domain, False if nowhere, and None if neither is shown."""
    value, kind = domain(requirement.value), requirement.kind
    unless, strict = [domain(other) for _, other in requirement.unless], kind == "positive"
    if not value.free_symbols:
        met: bool | None = decide_number(value, kind)
    elif kind == "an integer":
        met = is_integer(value)
    elif is_on_line([value, *unless], domain):
        verdicts = {sample.holds for sample in samples(value, strict, unless, domain)}
        met = False not in verdicts or (None if True in verdicts else False)
    elif not _is_small(core := with_the_same_sign(value)):
        met = None
    elif prove(core > 0 if strict else core >= 0):
        met = True
    else:
        met = False if prove(core <= 0 if strict else core < 0) else None
    return None if met is False and not all(map(never_zero, unless)) else met


def _is_small(value: Scalar) -> bool:
    """A failed search for a certificate is slow, so none is begun for a large formula."""
    return complexity(value)[0] <= (_PROVED_SIZE if value.is_rational_function else _PROVED_SIZE // 2)


def never_zero(value: Scalar) -> bool:
    """Whether the value is shown to vanish nowhere in its domain."""
    if not value.free_symbols:
        return bool(value)
    if is_on_line([value], value.domain):
        return bool(decide(Requirement("", value * value, "positive"), value.domain))
    return any(decide(Requirement("", side * value, "positive"), value.domain) for side in (1, -1))


def with_the_same_sign(value: Scalar) -> Scalar:
    """Without the denominator and the factors whose sign the assumptions give.

    >>> x, y = Domain("x y").symbols
    >>> x, y = x.domain.assume(y > 0).symbols
    >>> with_the_same_sign(-6 * y * (x - y) / (x - 1) ** 2)
    y - x
    """
    domain, content = value.domain, value.domain.ring.constant(0)
    for part in value.terms.values():
        content = content.gcd(part)
    terms = {mask: part / content for mask, part in value.terms.items()}
    if len(terms) == 1 and all(root.proof and root.proof.strict for root in domain.roots_of(*terms)):
        terms = {0: next(iter(terms.values()))}
    core = Scalar(domain, terms, domain.ring.constant(1))
    for polynomial, below in ((content, False), (value.denominator, True)):
        number, found = factors(polynomial)
        core *= 1 if number > 0 else -1
        for factor, exponent in found:
            known = domain.prover.signed(factor) if _is_small(domain.polynomial(factor)) else None
            if known and (below or known[1].strict):
                core *= known[0] ** exponent
            else:
                core *= domain.polynomial(factor) ** (exponent % 2 if below else 2 - exponent % 2)
    return core


def inequality_of(value: Scalar, kind: Kind) -> Condition:
    """The requirement as a bound on one symbol, where it is linear in one with a slope of known sign."""
    strict = kind == "positive"
    if is_on_line([value], value.domain) and (bound := as_bound(value, strict, value.domain)) is not None:
        return bound
    core = with_the_same_sign(value)
    plain = (core, core.domain(0))
    left, right = min(_solved_for_symbols(core), key=lambda sides: complexity(sides[0] - sides[1]), default=plain)
    return left > right if strict else left >= right


def _solved_for_symbols(core: Scalar) -> Iterator[tuple[Scalar, Scalar]]:
    domain = core.domain
    under_roots = {number for mask in core.terms for number in variables(domain.square_of(mask))}
    for number, symbol in enumerate(domain.symbols):
        if number not in under_roots and max(part.degrees()[number] for part in core.terms.values()) == 1:
            slopes = {mask: part.derivative(number) for mask, part in core.terms.items()}
            slope = Scalar(domain, slopes, core.denominator)
            if _is_small(slope) and (side := sign(slope)):
                bound = symbol - core / slope
                yield (symbol, bound) if side > 0 else (bound, symbol)


class Accumulated:
    """The constraints found so far on a family. They simplify later ones, and tell which say nothing new."""

    def __init__(self, base: Domain) -> None:
        self.domain = base
        self.integers: list[Scalar] = []
        self.congruences: list[tuple[Congruence, set[Scalar]]] = []
        self.inequalities: set[tuple[Kind, Scalar]] = set()

    def decide(self, requirement: Requirement) -> bool | None:
        value, kind = requirement.value, requirement.kind
        if kind == "an integer":
            rests = (
                rest for known in self.integers[:_MOST_KNOWN] for rest in (value / known, value - known, value + known)
            )
            if any(rest.is_rational_function and is_integer(self.domain(rest)) for rest in rests):
                return True
        elif {(kind, key := with_the_same_sign(value)), ("positive", key)} & self.inequalities:
            return True
        return decide(requirement, self.domain)

    def add(self, requirement: Requirement, assume: bool) -> Constraint:
        """Record a requirement that is neither met nor broken. Only simple ones are used in later proofs."""
        value, kind = requirement.value, requirement.kind
        unless = tuple((name, other) for name, other in requirement.unless if not never_zero(self.domain(other)))
        requirement, here = replace(requirement, unless=unless), self.domain(value)
        if kind == "an integer":
            self.integers += [value] * (not unless and bool(value.free_symbols))
            if not unless and (whole := {name for name in value.free_symbols if is_unit_shift(value, name)}):
                self.domain = Domain(self.domain.names, real=self.domain.real - whole).assume(*self.domain.conditions)
            congruence, exceptions = congruence_of(here), {other for _, other in unless}
            implied = any(known == congruence and fewer <= exceptions for known, fewer in self.congruences)
            self.congruences += [(congruence, exceptions)] if congruence else []
            return Constraint(requirement, None, congruence, implied)
        inequality, core = inequality_of(here, kind), with_the_same_sign(here)
        if not unless:
            self.inequalities.add((kind, with_the_same_sign(value)))
            simple = assume and core.is_rational_function and complexity(core)[0] <= _ASSUMED_SIZE
            if (simple and len(self.domain.conditions) < _MOST_KNOWN) or is_on_line([core], self.domain):
                self.domain = self.domain.assume(core > 0 if kind == "positive" else core >= 0)
        return Constraint(requirement, inequality, None, implied=False)
