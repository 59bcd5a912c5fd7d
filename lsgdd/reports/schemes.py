"""The parameters and the structure of a scheme, as JSON and as blocks of a document."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from lsgdd.reports.document import Block, Bullets, Fields, Heading, Inline, Line, Math, NamedMatrix, Paragraph
from lsgdd.reports.feasibility import feasibility_blocks, outcome_json
from symbolic.scalars.names import symbol_latex
from symbolic.schemes.exact import Exact, Matrix
from symbolic.schemes.feasibility import Status
from symbolic.schemes.survey import Ordering, Survey, System

_MOST_LISTED = 12


def exact_json(values: Any) -> Any:
    if isinstance(values, tuple | list):
        return [exact_json(value) for value in values]
    return values if values is None or isinstance(values, int) else values.to_json()


def survey_json(survey: Survey) -> dict[str, Any]:
    scheme, systems = survey.scheme, survey.systems

    def orderings(found: Sequence[Ordering] | None) -> Any:
        return found and [{"ordering": list(one.indices), "array": exact_json(one.array)} for one in found]

    return {
        "order": scheme.order.to_json(),
        "classes": scheme.classes,
        "symmetric": scheme.is_symmetric,
        "commutative": scheme.is_commutative,
        **{name: exact_json(values) for name, values in survey.numbers.items()},
        "p_polynomial": orderings(survey.p_polynomial),
        "q_polynomial": orderings(survey.q_polynomial),
        "primitive": None if systems is None else not systems,
        "imprimitivity": systems and [_system_json(survey, system) for system in systems],
        "fusions": exact_json(survey.fusions),
        "feasible": survey.feasible,
        "conditions": [outcome_json(outcome) for outcome in survey.outcomes],
    }


def _system_json(survey: Survey, system: System) -> dict[str, Any]:
    return {
        "relations": list(system.relations),
        "subscheme": {
            "order": system.block_size.to_json(),
            "valencies": [survey.scheme.valencies[i].to_json() for i in system.relations],
        },
        "quotient": {
            "order": system.blocks.to_json(),
            "relations": exact_json(system.quotient_relations),
            "valencies": exact_json(system.quotient_valencies),
        },
        "uniform": system.uniform,
    }


def _math(value: Exact) -> Math:
    whole = value.as_integer()
    return Math(value.to_latex()) if whole is None else _integer(whole)


@lru_cache(maxsize=1024)
def _integer(value: int) -> Math:
    return Math(str(value), str(value).replace("-", "−"))


def _joined(lines: Iterable[Sequence[Inline]], separator: str) -> list[Inline]:
    return [part for place, line in enumerate(lines) for part in ([separator] if place else []) + list(line)]


def _listed(values: Iterable[Exact]) -> list[Inline]:
    return _joined(([_math(value)] for value in values), ", ")


def _set(indices: Iterable[int]) -> str:
    return "{" + ",".join(map(str, indices)) + "}"


def quality(survey: Survey) -> str:
    scheme = survey.scheme
    return "symmetric" if scheme.is_symmetric else "commutative" if scheme.is_commutative else "non-commutative"


def verdict(survey: Survey) -> str:
    failing = [outcome.condition.name for outcome in survey.outcomes if outcome.status is Status.FAILS]
    if failing:
        return f"Infeasible: fails {', '.join(failing)}."
    if survey.feasible:
        return "The scheme exists." if survey.exists else "Feasible: every condition that applies holds."
    if any(outcome.constraints for outcome in survey.outcomes):
        return "No condition fails for the whole family. A member must meet the constraints above."
    return "No condition fails, but not every one is decided."


def summary_row(survey: Survey) -> list[Line]:
    multiplicities = survey.numbers["multiplicities"]
    properties = [quality(survey), *["primitive"] * (survey.systems == [])]
    properties += ["P-polynomial"] * bool(survey.p_polynomial) + ["Q-polynomial"] * bool(survey.q_polynomial)
    return [
        _math(survey.scheme.order),
        _listed(survey.numbers["valencies"] or ()),
        _listed(multiplicities) if multiplicities else "none",
        ", ".join(properties + ["infeasible"] * (survey.feasible is False)),
    ]


def survey_blocks(survey: Survey) -> list[Block]:
    scheme, numbers = survey.scheme, survey.numbers
    fields: list[tuple[str, Line]] = [
        ("order", _math(scheme.order)),
        ("classes", f"{scheme.classes}, {quality(survey)}"),
    ]
    fields += [(name, _listed(numbers[name])) for name in ("valencies", "multiplicities") if numbers[name]]
    if names := scheme.domain.names:
        kinds = [[Math(symbol_latex(name)), " real" if name in scheme.domain.real else " integer"] for name in names]
        assumed = [[Math(condition.to_latex())] for condition in scheme.domain.conditions]
        fields.append(("symbols", _joined([*kinds, *assumed], ", ")))
    matrices = [(name, numbers[name]) for name in "PQ" if numbers[name]]
    for letter, star in (("p", ""), ("q", "^*")):
        matrices += [(f"B_{{{i}}}{star}", matrix) for i, matrix in enumerate(numbers[letter] or ()) if i]
    blocks: list[Block] = [Heading("Parameters"), Fields(fields)]
    if len(matrices) > 2 or not scheme.is_commutative:
        dual = [", and that of ", Math("B_i^*"), " is ", Math("q_{i,j}^k")] if numbers["q"] else []
        legend = ["The entry in row ", Math("j"), " and column ", Math("k"), " of ", Math("B_i"), " is "]
        blocks.append(Paragraph([*legend, Math("p_{i,j}^k"), *dual, "."]))  # type: ignore[list-item]
    blocks += [_matrix(name, matrix) for name, matrix in matrices]
    return [*blocks, *_structure_blocks(survey), Heading("Feasibility"), *feasibility_blocks(survey.outcomes)]


def _matrix(name: str, matrix: Matrix) -> Block:
    return NamedMatrix(Math(name), [[_math(entry) for entry in row] for row in matrix])


def _ordering_line(ordering: Ordering) -> list[Inline]:
    line: list[Inline] = [" ".join(map(str, ordering.indices))]
    return line + ([" with {", *_joined(map(_listed, ordering.array), "; "), "}"] if ordering.array else [])


def _system_line(system: System) -> Line:
    merged = " ".join(map(_set, system.quotient_relations))
    return [
        f"{_set(system.relations)}: a subscheme of order ",
        _math(system.block_size),
        ", and a quotient of order ",
        _math(system.blocks),
        f" with the relations {merged} of valencies ",
        *_listed(system.quotient_valencies),
        "; uniform" * bool(system.uniform),
    ]


def _structure_blocks(survey: Survey) -> list[Block]:
    lists: list[tuple[str, Sequence[Any] | None, Callable[[Any], Line]]] = [
        ("P-polynomial orderings", survey.p_polynomial, _ordering_line),
        ("Q-polynomial orderings", survey.q_polynomial, _ordering_line),
        ("Systems of imprimitivity", survey.systems, _system_line),
        ("Fusions", survey.fusions, lambda cells: " ".join(map(_set, cells))),
    ]
    blocks: list[Block] = [Heading("Structure")]
    for title, items, line in lists:
        if items is not None:
            rest = [f"and {len(items) - _MOST_LISTED} more, given in the JSON"] if len(items) > _MOST_LISTED else []
            blocks += [Heading(title, 2), Bullets([*map(line, items[:_MOST_LISTED]), *rest] or ["none"])]
    return blocks
