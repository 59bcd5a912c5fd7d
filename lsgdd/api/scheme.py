"""The parameters, the structure and the feasibility of any association scheme."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

from lsgdd.api.scheme_sources import Member, members_of
from lsgdd.reports import document as doc
from lsgdd.reports.feasibility import outcome_json
from lsgdd.reports.report import Report
from lsgdd.reports.schemes import summary_row, survey_blocks, survey_json, verdict
from symbolic.errors import InputError, Undecided
from symbolic.progress import track
from symbolic.schemes import Parameters, structure
from symbolic.schemes.fusions import fusion, fusions
from symbolic.schemes.survey import NUMBERS, Survey

FORMAT = "lsgdd-scheme/1"
Texts = str | Iterable[str]


@dataclass(frozen=True, repr=False, eq=False)
class Scheme(Report):
    """What `scheme` returns. Numbers are exact sympy values, and None where they do not apply or cannot be found.

    ``p[i][j, k]`` is p_{i,j}^k, and ``q`` likewise. ``P[j, i]`` is the eigenvalue of A_i on eigenspace j.
    """

    _member: Member

    @property
    def _survey(self) -> Survey:
        if self._member.survey is None:
            raise InputError(self._member.failure, self._member.path, self._member.line)
        return self._member.survey

    def _numbers(self, name: str, depth: int) -> Any:
        import sympy

        def convert(values: Any, depth: int) -> Any:
            if depth == 2:
                return sympy.ImmutableMatrix([convert(row, 1) for row in values])
            return tuple(convert(value, depth - 1) for value in values) if depth else values.to_sympy()

        values = self._survey.numbers[name]
        return values and convert(values, depth)

    @property
    def order(self) -> Any:
        return self._survey.scheme.order.to_sympy()

    @property
    def classes(self) -> int:
        return self._survey.scheme.classes

    @property
    def symmetric(self) -> bool:
        return self._survey.scheme.is_symmetric

    @property
    def commutative(self) -> bool:
        return self._survey.scheme.is_commutative

    @property
    def valencies(self) -> Any:
        return self._numbers("valencies", 1)

    @property
    def multiplicities(self) -> Any:
        return self._numbers("multiplicities", 1)

    @property
    def P(self) -> Any:
        return self._numbers("P", 2)

    @property
    def Q(self) -> Any:
        return self._numbers("Q", 2)

    @property
    def p(self) -> Any:
        return self._numbers("p", 3)

    @property
    def q(self) -> Any:
        return self._numbers("q", 3)

    @property
    def feasible(self) -> bool | None:
        """False if a condition fails, True if all hold, and None if some are constraints or undecided."""
        return self._member.survey is not None and self._survey.feasible

    @property
    def conditions(self) -> dict[str, dict[str, Any]]:
        """The outcome of each feasibility condition by its name, with the fields that it has in the JSON."""
        return {outcome.condition.name: outcome_json(outcome) for outcome in self._survey.outcomes}

    def _found(self, find: Any) -> Any:
        try:
            return find(self._survey.scheme)
        except Undecided:
            return None

    @property
    def p_polynomial_orderings(self) -> list[tuple[int, ...]] | None:
        return self._found(lambda given: structure.polynomial_orderings(given.relations))

    @property
    def q_polynomial_orderings(self) -> list[tuple[int, ...]] | None:
        return self._found(lambda given: structure.polynomial_orderings(given.eigenspaces))

    @property
    def systems_of_imprimitivity(self) -> list[tuple[int, ...]] | None:
        return self._found(structure.systems_of_imprimitivity)

    @property
    def fusions(self) -> list[tuple[tuple[int, ...], ...]] | None:
        return self._found(fusions)

    def _derived(self, parameters: Parameters) -> "Scheme":
        return Scheme(Member(Survey(parameters, self._survey.exists)))

    def subscheme(self, relations: Iterable[int]) -> "Scheme":
        """The scheme on one block of a system of imprimitivity."""
        return self._derived(structure.subscheme(self._survey.scheme, relations))

    def quotient(self, relations: Iterable[int]) -> "Scheme":
        """The scheme on the blocks of a system of imprimitivity."""
        return self._derived(structure.quotient(self._survey.scheme, relations))

    def fusion(self, cells: Iterable[Iterable[int]]) -> "Scheme":
        """The scheme in which the relations of each cell are merged."""
        return self._derived(fusion(self._survey.scheme, cells))

    def is_uniform(self, relations: Iterable[int]) -> bool | None:
        """Whether a symmetric scheme is uniform over this system of imprimitivity."""
        return self._found(lambda given: structure.is_uniform(given, structure.checked_system(given, relations)))

    def _notes(self) -> list[str]:
        return [*self._member.notes, *(self._member.survey.notes if self._member.survey else ())]

    def _fields(self) -> dict[str, Any]:
        member = self._member
        place = {"notes": self._notes(), "line": member.line, "name": member.name}
        if member.survey:
            return survey_json(member.survey) | place
        axioms = {"name": "axioms", "status": "fails", "holds": False, "witness": {"summary": member.failure}}
        return dict.fromkeys(("order", "classes", *NUMBERS)) | {"feasible": False, "conditions": [axioms]} | place

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "schemes": [self._fields()]}

    def _blocks(self) -> list[doc.Block]:
        member, notes = self._member, self._notes()
        if member.survey is None:
            return [doc.Paragraph(str(InputError(member.failure, member.path, member.line)))]
        remarks: list[doc.Block] = [doc.Heading("Notes"), doc.Bullets(notes)] if notes else []
        return [*survey_blocks(member.survey), *remarks, doc.Paragraph(verdict(member.survey))]

    def __repr__(self) -> str:
        survey = self._member.survey
        about = f"of order {survey.scheme.order} with {survey.scheme.classes} classes" if survey else "that fails"
        return f"<Scheme {about}>"


@dataclass(frozen=True, repr=False, eq=False)
class Catalogue(Report, Sequence[Scheme]):
    """What `schemes` returns. A member that breaks an axiom is not `feasible`, and has no parameters to ask for."""

    _members: tuple[Scheme, ...]

    def __len__(self) -> int:
        return len(self._members)

    @overload
    def __getitem__(self, index: int) -> Scheme: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Scheme]: ...
    def __getitem__(self, index: Any) -> Any:
        return self._members[index]

    def _tracked(self) -> Iterator[Scheme]:
        return track(self._members, "Schemes")

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "schemes": [member._fields() for member in self._tracked()]}

    def _blocks(self) -> list[doc.Block]:
        if len(self) == 1:
            return self[0]._blocks()
        rows = [
            [str(number), *(summary_row(member.survey) if member.survey else ["", "", "", member.failure])]
            for number, member in enumerate((scheme._member for scheme in self._tracked()), 1)
        ]
        failing = sum(scheme.feasible is False for scheme in self)
        total = f"{len(self)} schemes" + (f", of which {failing} fail" if failing else "")
        header = ["no.", "order", "valencies", "multiplicities", "properties"]
        return [doc.Table(header, rows), doc.Paragraph(f"{total}. Choose one by its number to see all of it.")]

    def __repr__(self) -> str:
        return f"<Catalogue of {len(self)} schemes>"


def scheme(
    source: Any = None,
    *,
    intersection_array: Any = None,
    krein_array: Any = None,
    P: Any = None,
    Q: Any = None,
    p: Any = None,
    q: Any = None,
    let: Texts = (),
    assume: Texts = (),
    number: int | None = None,
) -> Scheme:
    """The scheme of a file, a relation matrix or a graph, or of one kind of parameters, concrete or symbolic.

    Parameters are text, or nested lists of numbers, texts and sympy expressions. `let` defines symbols, `assume`
    restricts them, and `number` picks one scheme of a catalogue, counting from 1.

    >>> scheme(intersection_array="{3,2;1,1}").multiplicities
    (1, 5, 4)
    >>> scheme(intersection_array="{9,8;1,4}").conditions["krein"]["status"]
    'fails'
    """
    given = {"intersection_array": intersection_array, "krein_array": krein_array, "P": P, "Q": Q, "p": p, "q": q}
    found = catalogue(source, given, let, assume, number)
    if len(found) > 1:
        cause = f"holds {len(found)} schemes: choose one by its number, or call schemes"
        raise InputError(cause, found[0]._member.path)
    _ = found[0]._survey
    return found[0]


def schemes(source: Any) -> Catalogue:
    """Every scheme of a catalogue file, or of a list of relation matrices."""
    return catalogue(source, {}, (), (), None)


def catalogue(source: Any, given: dict[str, Any], let: Texts, assume: Texts, number: int | None) -> Catalogue:
    return Catalogue(tuple(map(Scheme, members_of(source, given, let, assume, number))))
