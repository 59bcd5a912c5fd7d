"""Points with their relations, fibres and classes: the one form in which every object is viewed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from numeric.designs import SymmetricGDD
from numeric.exact import Matrix
from numeric.generalized_hadamard import GeneralizedHadamard
from numeric.hadamard import HadamardMatrix
from numeric.latin import LatinSquare, LinkedSquares, OrthogonalSquares, UFSSquares
from numeric.linked import LinkedSystem
from numeric.recognition import Recognised
from numeric.scheme import AssociationScheme
from symbolic.errors import InputError
from symbolic.limits import MATRIX_ORDER

_MEANINGS = ("equal", "same class", "incident", "not incident", "same fibre, other class")


@dataclass(frozen=True, eq=False)
class Structure:
    """Points and relations are numbered as in the file. Fibres, and the classes of each fibre, count from 1."""

    title: str
    relations: Matrix
    meanings: dict[int, str]  # Of each relation that occurs.
    default: int  # The relation that is shown unless another is asked for.
    points: Matrix
    fibres: Matrix
    classes: Matrix

    def check(self, relations: Sequence[int]) -> None:
        for relation in relations:
            if relation not in self.meanings:
                raise InputError(f"has no relation {relation}: its relations are {_listed(sorted(self.meanings))}")

    def on_fibres(self, fibres: Sequence[int]) -> "Structure":
        for fibre in fibres:
            if not 1 <= fibre <= self.fibres.max():
                raise InputError(f"has no fibre {fibre}: its fibres are 1 to {self.fibres.max()}")
        kept = np.flatnonzero(np.isin(self.fibres, fibres))
        parts = {name: getattr(self, name)[kept] for name in ("points", "fibres", "classes")}
        return replace(self, relations=self.relations[np.ix_(kept, kept)], **parts)

    def label(self, relation: int) -> str:
        return f"{relation}: {self.meanings[relation]}"


def _listed(numbers: Sequence[int]) -> str:
    return f"0 to {numbers[-1]}" if len(numbers) == numbers[-1] + 1 else ", ".join(map(str, numbers))


def structure_of(found: Recognised) -> Structure:
    """A design has its rows and its columns as two fibres, and so has the design of a (generalized) Hadamard matrix."""
    value, title = found.value, found.summary.partition(", valencies")[0].partition(", so ")[0]
    match value:
        case AssociationScheme():
            return _of_scheme(value, title)
        case LatinSquare() | OrthogonalSquares() | UFSSquares() | LinkedSquares():
            return _of_squares(value, title)
        case HadamardMatrix() | GeneralizedHadamard() if value.order > 1:
            matrix = GeneralizedHadamard.of_hadamard(value) if isinstance(value, HadamardMatrix) else value
            MATRIX_ORDER.check(2 * matrix.order * matrix.g)
            value = LinkedSystem({(0, 1): matrix.group.phi(matrix.entries)}, matrix.g)
            title = f"the design {value.parameters} of {title}"
        case SymmetricGDD():
            value = LinkedSystem.of_design(value)
        case LinkedSystem():
            pass
        case _:
            raise InputError(f"has no graph, as it holds {found.summary}")
    v, _, m, n, _, _ = value.parameters
    places = np.argsort(found.points) if found.points else np.arange(value.f * v)
    relations = np.array(found.relations, np.uint8)[value.relation_matrix()[places][:, places]]
    absent = {1} if n == 1 else {4} if m == 1 else set()
    meanings = {found.relations[i]: meaning for i, meaning in enumerate(_MEANINGS) if i not in absent}
    points = np.arange(len(places))
    return Structure(title, relations, meanings, found.relations[2], points, places // v + 1, places % v // n + 1)


def _of_scheme(scheme: AssociationScheme, title: str) -> Structure:
    """The classes are the cells of a finest imprimitivity system, and the fibres those of a coarsest one above it."""
    size = scheme.classes + 1

    def closure(chosen: frozenset[int]) -> frozenset[int]:
        while True:
            index = sorted(chosen)
            larger = chosen | frozenset(np.flatnonzero(scheme.p[np.ix_(index, index)].any(axis=(0, 1))).tolist())
            if larger == chosen:
                return chosen
            chosen = larger

    proper = [closed for i in range(1, size) if len(closed := closure(frozenset([0, i]))) < size]
    fine = coarse = min(proper, key=lambda closed: sum(scheme.valencies[i] for i in closed), default=frozenset([0]))
    for i in range(1, size):
        if i not in coarse and len(larger := closure(coarse | {i})) < size:
            coarse = larger
    if coarse == fine:
        coarse = frozenset(range(size))
    fibres, classes = (np.isin(scheme.relations, sorted(closed)).argmax(axis=1) for closed in (coarse, fine))
    fibres = np.unique(fibres, return_inverse=True)[1]
    for fibre in range(fibres.max() + 1):
        classes[fibres == fibre] = np.unique(classes[fibres == fibre], return_inverse=True)[1]
    meanings = {0: "equal"} | {i: f"valency {scheme.valencies[i]}" for i in range(1, size)}
    return Structure(
        title, scheme.relations, meanings, min(1, size - 1), np.arange(scheme.order), fibres + 1, classes + 1
    )


def _of_squares(value: LatinSquare | OrthogonalSquares | UFSSquares | LinkedSquares, title: str) -> Structure:
    """The net whose points are the cells of the orthogonal squares. Its classes are the rows."""
    value = value.ufs() if isinstance(value, LinkedSquares) else value
    value = value.orthogonal() if isinstance(value, UFSSquares) else value
    squares = [value] if isinstance(value, LatinSquare) else value.squares
    MATRIX_ORDER.check(value.order**2)
    points = np.arange(value.order**2)
    lines = [points // value.order, points % value.order, *(square.entries.ravel() for square in squares)]
    relations = np.full((len(points), len(points)), len(lines) + 1, np.int16)
    for relation, line in enumerate(lines, 1):
        relations[line[:, None] == line] = relation
    np.fill_diagonal(relations, 0)
    names = ["equal", "same row", "same column", *(f"same symbol in square {i + 1}" for i in range(len(squares)))]
    meanings = dict(enumerate([*names, "nothing in common"][: relations.max() + 1]))
    return Structure(title, relations, meanings, min(3, max(meanings)), points, np.ones_like(points), lines[0] + 1)
