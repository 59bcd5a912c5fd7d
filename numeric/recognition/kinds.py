"""The kinds of object, and the choice between them for one matrix or for all matrices of a file together."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from numeric.formats import Matrix
from numeric.recognition import ingredients, systems
from numeric.recognition.characters import as_character_table
from numeric.recognition.designs import as_design
from numeric.recognition.guessing import has_identity, is_latin_like, likely_kinds
from numeric.recognition.recognised import Recognised
from numeric.recognition.schemes import as_graph, as_scheme
from numeric.violation import Violation
from symbolic.errors import InputError
from symbolic.progress import track

# What can be asked for, and the kind under which each is reported.
KINDS = {
    "linked-system": "linked-system",
    "design": "design",
    "scheme": "scheme",
    "graph": "scheme",
    "hadamard": "hadamard",
    "unbiased-hadamard": "unbiased-hadamard",
    "generalized-hadamard": "generalized-hadamard",
    "latin-square": "latin-squares",
    "latin-squares": "latin-squares",
    "orthogonal-squares": "latin-squares",
    "ufs-squares": "latin-squares",
    "linked-squares": "latin-squares",
}
_OTHER_NAMES = {
    **dict.fromkeys(["linked", "system", "lsgdd"], "linked-system"),
    **dict.fromkeys(["gdd", "sgdd", "symmetric-gdd"], "design"),
    "association-scheme": "scheme",
    "gh": "generalized-hadamard",
    "latin": "latin-squares",
    "mols": "orthogonal-squares",
    "ufs": "ufs-squares",
}
_SETS_OF_SQUARES = {
    "latin-squares": None,
    "orthogonal-squares": "orthogonal",
    "ufs-squares": "ufs",
    "linked-squares": "linked",
}


def kind_named(name: str) -> str:
    kind = name.strip().lower().replace("_", "-").replace(" ", "-")
    kind = _OTHER_NAMES.get(kind, kind)
    if kind not in KINDS:
        raise InputError(f"unknown kind {name[:40]!r}: choose {', '.join(KINDS)}")
    return kind


def recognise(
    matrices: Sequence[Matrix], kind: str | None = None, group: tuple[int, ...] | None = None
) -> list[Recognised]:
    """What the matrices are: as one object if they belong together, and otherwise each on its own.

    A kind, or the group of a generalized Hadamard matrix, overrides what the file says and what would be guessed.
    """
    kind = kind or ("generalized-hadamard" if group else None)
    if kind is None and matrices[0].kind not in (None, "character-table"):
        kind = kind_named(matrices[0].kind or "")
    if together := _together(matrices, kind):
        return [_placed(together, matrices[0], name=None)]
    # In a catalogue of schemes, a Latin square is the scheme of a group.
    in_catalogue = len(matrices) > 1 and all(has_identity(matrix.entries) for matrix in matrices[:3])
    found = []
    for matrix in track(matrices, "Verifying") if len(matrices) > 1 else matrices:
        try:
            found.append(_placed(_alone(matrix, kind, group or matrix.group, in_catalogue), matrix, matrix.name))
        except InputError as error:
            raise type(error)(error.cause, line=error.line or matrix.line) from None
    return found


def _placed(found: Recognised, matrix: Matrix, name: str | None) -> Recognised:
    notes = list(matrix.notes)
    if matrix.symbols and found.kind != "character-table":
        notes.append(f"the symbols {', '.join(matrix.symbols)} are read as 0 to {len(matrix.symbols) - 1}")
    return replace(found, line=matrix.line, name=name).noting(*notes)


def _attempt(kind: str, check: Callable[[], Recognised]) -> Recognised:
    try:
        return check()
    except Violation as violation:
        return Recognised.failure(KINDS.get(kind, kind), violation)


def _together(matrices: Sequence[Matrix], kind: str | None) -> Recognised | None:
    arrays = [matrix.entries for matrix in matrices]
    if matrices[0].kind == "character-table":
        return None
    if kind in _SETS_OF_SQUARES:
        return _attempt(kind, lambda: ingredients.as_latin_squares(arrays, _SETS_OF_SQUARES[kind]))
    if kind == "unbiased-hadamard":
        return _attempt(kind, lambda: ingredients.as_unbiased(arrays))
    if len(arrays) == 1 or len({array.shape for array in arrays}) > 1 or matrices[0].kind in ("graph", "design"):
        return None
    if kind is None and all(map(is_latin_like, arrays)):
        return _attempt("latin-squares", lambda: ingredients.as_latin_squares(arrays))
    if kind is None and likely_kinds(arrays[0])[0] == "hadamard":
        unbiased = _attempt("unbiased-hadamard", lambda: ingredients.as_unbiased(arrays))
        return unbiased if unbiased.holds else None
    if kind not in (None, "scheme", "linked-system") or not all(map(_is_nearly_binary, arrays)):
        return None
    order = len(arrays[0])
    if np.count_nonzero(arrays[0] != np.eye(order)) <= 1 and abs(sum(map(np.count_nonzero, arrays)) - order**2) <= 2:
        return _attempt("scheme", lambda: _alone(Matrix(systems.relations_of_list(arrays)), kind, None, False))
    if kind == "scheme":
        return None
    linked = _attempt("linked-system", lambda: systems.from_blocks(arrays))
    return linked if kind or (linked.holds and linked.value.f > 2) else None


def _is_nearly_binary(entries: np.ndarray) -> bool:
    rows = entries[:64]
    return int(np.count_nonzero((rows != 0) & (rows != 1))) <= 1


def _alone(matrix: Matrix, kind: str | None, group: tuple[int, ...] | None, in_catalogue: bool) -> Recognised:
    entries = matrix.entries
    if matrix.kind == "character-table":
        if kind:
            raise InputError("holds a character table, not a matrix of that kind")
        return _attempt("character-table", lambda: as_character_table(entries, matrix.symbols or ()))
    is_graph = matrix.kind == "graph" or (_is_nearly_binary(entries) and not has_identity(entries))
    checks: dict[str, Callable[[], Recognised]] = {
        "linked-system": lambda: (systems.from_graph if is_graph else systems.from_relations)(entries),
        "design": lambda: as_design(entries, matrix.name),
        "scheme": lambda: (as_graph if is_graph else as_scheme)(entries),
        "graph": lambda: as_graph(entries),
        "hadamard": lambda: ingredients.as_hadamard(entries),
        "generalized-hadamard": lambda: ingredients.as_generalized_hadamard(entries, group),
        "latin-square": lambda: ingredients.as_latin_square(entries),
    }

    def attempt(kind: str) -> Recognised:
        return _attempt(kind, checks[kind])

    if kind == "graph" == matrix.kind:
        return _first_that_holds(attempt, ["graph", "linked-system"])
    if kind:
        return attempt(kind)
    kinds = ["scheme"] if in_catalogue or matrix.name == "RelationMatrix" else likely_kinds(entries)
    if kinds == ["scheme"]:
        return _system_or_scheme(attempt, in_catalogue)
    found = _first_that_holds(attempt, kinds)
    if found.holds and found.kind == "scheme" and (design := attempt("design")).holds:
        return design.noting(f"it is also {found.summary}")
    if found.kind == "latin-squares" and has_identity(entries) and len(entries) <= 64 and attempt("scheme").holds:
        return found.noting("it is also the relation matrix of the association scheme of a group")
    return found


def _first_that_holds(attempt: Callable[[str], Recognised], kinds: Sequence[str]) -> Recognised:
    first = attempt(kinds[0])
    return first if first.holds else next((found for found in map(attempt, kinds[1:]) if found.holds), first)


def _system_or_scheme(attempt: Callable[[str], Recognised], in_catalogue: bool) -> Recognised:
    """A relation matrix on its own is a linked system if it can be. If it is neither, it fails as the nearer one."""
    system = attempt("linked-system")
    if system.holds and system.parameters["n"] > 1 and not in_catalogue:
        return system
    scheme = attempt("scheme")
    if system.violation is None:
        return scheme.noting(f"it is also {system.summary}") if scheme.holds else system
    if system.violation.axiom == systems.NO_FIBRES:
        return scheme
    if not scheme.holds:
        return system
    return scheme.noting(f"it is {system.summary}") if scheme.value.classes == 4 else scheme
