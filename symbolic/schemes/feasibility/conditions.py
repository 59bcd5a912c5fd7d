"""The named feasibility conditions, always tested in one order, and what becomes of each."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from symbolic.claims.results import Witness
from symbolic.errors import InputError, LimitError, Undecided
from symbolic.schemes.exact import complexity
from symbolic.schemes.feasibility import classical
from symbolic.schemes.feasibility.requirements import (
    Accumulated,
    Constraint,
    Requirement,
    decide,
    decide_number,
)
from symbolic.schemes.feasibility.schoenberg import schoenberg
from symbolic.schemes.feasibility.triples import NoSolution, triple_intersections
from symbolic.schemes.parameters import Parameters


class Status(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    CONSTRAINT = "constraint"
    UNDECIDED = "undecided"
    NOT_APPLICABLE = "not applicable"


@dataclass(frozen=True)
class FeasibilityCondition:
    name: str
    reason: str
    reference: str
    requirements: Callable[[Parameters], Iterator[Requirement]]
    needs: str = "any"  # The scheme must be "commutative" or "symmetric".
    is_search: bool = False  # It is costly, and rests on the conditions before it.


@dataclass(frozen=True)
class Outcome:
    condition: FeasibilityCondition
    status: Status
    witness: Witness | None = None
    constraints: tuple[Constraint, ...] = ()
    note: str = ""


_BANNAI_ITO = "Bannai and Ito, Algebraic Combinatorics I (1984)"
CONDITIONS = (
    FeasibilityCondition(
        "integrality",
        "Intersection numbers count points, so they are integers.",
        f"{_BANNAI_ITO}, Section II.2",
        classical.integrality,
    ),
    FeasibilityCondition(
        "non-negativity",
        "Intersection numbers count points, so none is negative, and each valency is positive.",
        f"{_BANNAI_ITO}, Section II.2",
        classical.non_negativity,
    ),
    FeasibilityCondition(
        "multiplicities",
        "A multiplicity is the dimension of an eigenspace, so it is a positive integer.",
        f"{_BANNAI_ITO}, Section II.4",
        classical.multiplicities,
        "commutative",
    ),
    FeasibilityCondition(
        "handshake",
        "A symmetric relation is a regular graph on all points and on each subconstituent, so its degree sum is even.",
        "Brouwer, Cohen and Neumaier, Distance-Regular Graphs (1989), Lemma 4.3.1",
        classical.handshake,
    ),
    FeasibilityCondition(
        "krein",
        "Krein parameters are eigenvalues of a positive semidefinite matrix, so none is negative.",
        f"{_BANNAI_ITO}, Theorem II.3.8",
        classical.krein,
        "commutative",
    ),
    FeasibilityCondition(
        "absolute-bound",
        r"The rank of $E_i \circ E_j$ is at most $m_i m_j$, and at most $m_i(m_i+1)/2$ if $i=j$.",
        f"{_BANNAI_ITO}, Theorem II.4.8",
        classical.absolute_bound,
        "commutative",
    ),
    FeasibilityCondition(
        "schoenberg",
        "A Gegenbauer polynomial, applied to each entry of a scaled idempotent, gives a positive semidefinite matrix.",
        "Kodalen, Cometric Association Schemes, thesis, Worcester Polytechnic Institute (2019)",
        schoenberg,
        "symmetric",
        is_search=True,
    ),
    FeasibilityCondition(
        "triple-intersections",
        "Vanishing Krein parameters give equations in triple intersection numbers, which are non-negative integers.",
        "Coolsaet and Jurišić, J. Combin. Theory Ser. A 115 (2008) 1086–1095",
        triple_intersections,
        "symmetric",
        is_search=True,
    ),
)


def feasibility(scheme: Parameters, only: Collection[str] | None = None, exists: bool = False) -> tuple[Outcome, ...]:
    """The outcome of every condition, or of those named. If a scheme `exists` with these parameters, no search is run.

    >>> outcomes = feasibility(Parameters.from_intersection_array([9, 8], [1, 4]), only=["krein"])
    >>> outcomes[0].status, outcomes[0].witness.sentence
    (<Status.FAILS: 'fails'>, '$q_{2,2}^{2}=-\\\\frac{4}{9}$, which is negative.')
    """
    if unknown := set(only or ()) - {condition.name for condition in CONDITIONS}:
        raise InputError(f"no feasibility condition is named {min(unknown)!r}")
    chosen = [condition for condition in CONDITIONS if only is None or condition.name in only]
    searching = any(condition.is_search for condition in chosen)
    known, outcomes = Accumulated(scheme.domain), list[Outcome]()
    for condition in CONDITIONS:
        if condition in chosen or (not condition.is_search and (searching or scheme.domain.names)):
            premises = [outcome for outcome in outcomes if not outcome.condition.is_search]
            outcomes.append(_excused(scheme, condition, premises, exists) or _tested(scheme, condition, known))
    return tuple(outcome for outcome in outcomes if outcome.condition in chosen)


def is_feasible(outcomes: Sequence[Outcome]) -> bool | None:
    """False if a condition fails, True if all that apply hold, and otherwise None."""
    statuses = {outcome.status for outcome in outcomes}
    return False if Status.FAILS in statuses else statuses <= {Status.HOLDS, Status.NOT_APPLICABLE} or None


def _excused(
    scheme: Parameters, condition: FeasibilityCondition, premises: Sequence[Outcome], exists: bool
) -> Outcome | None:
    if not {"any": True, "commutative": scheme.is_commutative, "symmetric": scheme.is_symmetric}[condition.needs]:
        return Outcome(condition, Status.NOT_APPLICABLE, note=f"the scheme is not {condition.needs}")
    if condition.is_search and exists:
        return Outcome(condition, Status.HOLDS, note="it holds for every scheme, and this one exists")
    blocking = [
        outcome.condition.name
        for outcome in premises
        if outcome.status in (Status.FAILS, Status.UNDECIDED)
        and outcome.condition.name not in ("handshake", "absolute-bound")
    ]
    if condition.is_search and blocking:
        return Outcome(condition, Status.UNDECIDED, note=f"not tested, since it rests on {blocking[0]}")
    return None


def _tested(scheme: Parameters, condition: FeasibilityCondition, known: Accumulated) -> Outcome:
    symbolic: dict[tuple[object, ...], Requirement] = {}
    note = ""
    try:
        for requirement in condition.requirements(scheme):
            if requirement.value.free_symbols or requirement.unless:
                symbolic.setdefault((requirement.value, requirement.kind, requirement.unless), requirement)
            elif not decide_number(requirement.value, requirement.kind):
                return Outcome(condition, Status.FAILS, _witness(requirement, ""))
    except NoSolution as failure:
        return Outcome(condition, Status.FAILS, Witness(str(failure)))
    except (Undecided, LimitError) as error:
        note = str(error)
    constraints = list[Constraint]()
    for requirement in sorted(symbolic.values(), key=lambda item: (item.kind != "an integer", complexity(item.value))):
        requirement = replace(requirement, value=scheme.domain(requirement.value))
        try:
            if met := decide(requirement, scheme.domain):
                continue
            if met is False:
                return Outcome(condition, Status.FAILS, _witness(requirement, " throughout the family"))
            met = known.decide(requirement)
            if met is False:
                witness = _witness(requirement, " wherever the constraints listed before it hold")
                return Outcome(condition, Status.FAILS, witness, tuple(constraints))
            simple = not condition.is_search
            constraints.append(Constraint(requirement, None, None, True) if met else known.add(requirement, simple))
        except (Undecided, LimitError, ZeroDivisionError):
            constraints.append(Constraint(requirement, None, None, implied=False))
    status = Status.CONSTRAINT if constraints else Status.UNDECIDED if note else Status.HOLDS
    return Outcome(condition, status, None, tuple(constraints), note)


def _witness(requirement: Requirement, where: str) -> Witness:
    value = requirement.value
    fault = "negative" if requirement.kind == "non-negative" and value.is_real else f"not {requirement.kind}"
    sentence = f"${requirement.subject}={value.to_latex()}$, which is {fault}{where}."
    return Witness(sentence, {"subject": requirement.subject, "value": value.to_json(), "required": requirement.kind})
