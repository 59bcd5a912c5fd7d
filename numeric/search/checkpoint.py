"""The state of a search, and the file that keeps it between runs."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from numeric.formats.documents import parse_json
from numeric.search.problem import Problem, Rows, Task
from symbolic.errors import InputError
from symbolic.files import PathName, read_text, write_text

FORMAT = "lsgdd-search-checkpoint/1"


@dataclass(frozen=True)
class State:
    """The pending tasks cover all that is not yet searched. The totals run over every resumed run."""

    pending: tuple[Task, ...]
    found: Rows = ()
    tasks: int = 0
    work: int = 0
    seconds: float = 0.0


def save(path: PathName, problem: Problem, state: State) -> None:
    write_text(path, json.dumps({"format": FORMAT, "problem": asdict(problem), **vars(state)}) + "\n")


def load(path: PathName, problem: Problem) -> State:
    """The saved state, which must be of this very problem."""
    try:
        saved = parse_json(read_text(path))
    except InputError as error:
        raise InputError(f"not a checkpoint: {error.cause}", path, error.line) from None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(f"not a checkpoint: its format is not {FORMAT}", path)
    wanted, searched = json.loads(json.dumps(asdict(problem))), saved.get("problem")
    if searched != wanted:
        differing = [name for name in wanted if not isinstance(searched, dict) or searched.get(name) != wanted[name]]
        raise InputError(f"is the checkpoint of another search, which differs in: {', '.join(differing)}", path)
    if not _is_state(saved, problem):
        raise InputError("the checkpoint is damaged", path)
    pending, found = tuple(map(tuple, saved["pending"])), tuple(saved["found"])
    return State(pending, found, saved["tasks"], saved["work"], saved["seconds"])


def _is_state(saved: dict[str, Any], problem: Problem) -> bool:
    def are_counts(values: object) -> bool:
        return isinstance(values, list) and bool(values) and all(type(x) is int and x >= 0 for x in values)

    v, pending, found = problem.parameters.v, saved.get("pending"), saved.get("found")
    return (
        isinstance(pending, list)
        and all(map(are_counts, pending))
        and isinstance(found, list)
        and len(found) in (0, (problem.f - 1) * v - len(problem.given))
        and all(isinstance(row, str) and len(row) == v and not row.strip("01") for row in found)
        and are_counts([saved.get("tasks"), saved.get("work")])
        and isinstance(saved.get("seconds"), float)
    )
