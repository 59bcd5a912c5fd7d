"""The ways to merge relations of a scheme into a scheme with fewer classes."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations

from symbolic.errors import InputError, Undecided
from symbolic.schemes.parameters import Parameters
from symbolic.schemes.structure import Cell, merged

Partition = tuple[Cell, ...]
MOST_CLASSES = 12
MOST_SYMBOLIC_CLASSES = 8
MOST_FUSIONS = 1000


class _Refiner:
    """Colour refinement on the relations, as Weisfeiler and Leman refine pairs of points."""

    def __init__(self, scheme: Parameters) -> None:
        self.pairing, self.indices = scheme.relations.pairing, scheme.relations.indices
        self.terms = [
            [[(k, value.as_integer() or value) for k, value in enumerate(line) if value] for line in matrix]
            for matrix in scheme.p
        ]
        self.product, self.refined = cache(self._product), cache(self._refined)

    def _product(self, left: Cell, right: Cell) -> list[object]:
        sums: list = [0] * len(self.indices)
        for i in left:
            for j in right:
                for k, value in self.terms[i][j]:
                    sums[k] += value
        return sums

    def could_be_class(self, cell: Cell) -> bool:
        mirror = {self.pairing[i] for i in cell}
        if not (mirror.isdisjoint(cell) or mirror.issuperset(cell)):
            return False
        square = self.product(cell, cell)
        return all(square[k] == square[cell[0]] for k in cell)

    def cells(self, colourings: Iterable[Sequence[object]]) -> Partition:
        groups: dict[object, list[int]] = {}
        for i, colour in enumerate(zip(*colourings, strict=True)):
            groups.setdefault(colour, []).append(i)
        return tuple(map(tuple, groups.values()))

    def coarsest_fusion(self, unions: Iterable[Cell]) -> Partition:
        """The fusion with the fewest classes in which each of these sets is a union of classes."""
        return self.refined(self.cells([i in union for i in self.indices] for union in [(0,), *unions]))

    def _refined(self, cells: Partition) -> Partition:
        colours = {i: place for place, cell in enumerate(cells) for i in cell}
        own = [(colours[i], colours[self.pairing[i]]) for i in self.indices]
        finer = self.cells([own, *(self.product(left, right) for left in cells[1:] for right in cells[1:])])
        return cells if finer == cells else self.refined(finer)


def fusions(scheme: Parameters) -> list[Partition]:
    """Every partition of the relations that gives a scheme, but for the scheme itself and the one with one class.

    Each class of a fusion generates a smallest fusion, and every fusion is a join of those.

    >>> fusions(Parameters.from_intersection_array([3, 2, 1], [1, 2, 3]))
    [((0,), (1, 2), (3,)), ((0,), (1, 3), (2,))]
    """
    most = MOST_SYMBOLIC_CLASSES if scheme.domain.names else MOST_CLASSES
    if scheme.classes > most:
        raise Undecided(f"fusions are listed for at most {most} classes")
    refiner, relations = _Refiner(scheme), scheme.relations.indices[1:]
    sets = (cell for size in relations for cell in combinations(relations, size) if refiner.could_be_class(cell))
    classes = [list[Cell]() for _ in refiner.indices]
    for cell in sets:
        if cell in refiner.coarsest_fusion([cell]):
            classes[cell[0]].append(cell)
    found = {refiner.coarsest_fusion([])}
    pending = list(found)
    while pending:
        partition = pending.pop()
        # A finer fusion splits some cell, and then one of its classes holds that cell's first relation.
        parts = (cell for old in partition for cell in classes[old[0]] if len(cell) < len(old) and set(cell) < set(old))
        for finer in {refiner.coarsest_fusion([*partition, part]) for part in parts} - found:
            found.add(finer)
            pending.append(finer)
        if len(found) > MOST_FUSIONS:
            raise Undecided(f"there are more than {MOST_FUSIONS:,} fusions")
    return sorted((cells for cells in found if 2 < len(cells) <= scheme.classes), key=lambda cells: (len(cells), cells))


def fusion(scheme: Parameters, cells: Iterable[Iterable[int]]) -> Parameters:
    """The scheme in which the relations of each cell are one. The cell of relation 0 may be left out."""
    given = [cell for cell in map(tuple, map(sorted, cells)) if cell != (0,)]
    if not all(given) or sorted(i for cell in given for i in cell) != list(scheme.relations.indices[1:]):
        raise InputError(f"the cells of a fusion hold each of the relations 1 to {scheme.classes} once")
    if len(_Refiner(scheme).coarsest_fusion(given)) != len(given) + 1:
        raise InputError(f"merging the relations as {[list(cell) for cell in given]} gives no scheme")
    return merged(scheme, [(0,), *given])
