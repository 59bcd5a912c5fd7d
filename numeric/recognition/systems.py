"""Finding the fibres and classes of a linked system, in a relation matrix (Theorem 4.3) or in its incidence graph."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations
from math import isqrt
from typing import Any

import numpy as np

from numeric.designs import SymmetricGDD
from numeric.exact import Matrix, gram
from numeric.integers import divisors
from numeric.linked import LinkedSystem
from numeric.recognition.designs import classes_of, described, design_type
from numeric.recognition.patterns import common_size, nearest_partition, ranked
from numeric.recognition.recognised import Recognised
from numeric.scheme import check_regular, numbered
from numeric.violation import Violation, first_entry, from_one
from symbolic.limits import FIBRES, MATRIX_ORDER

_KIND = "a linked system"
NO_FIBRES = "fibres"  # The axiom that fails when the matrix does not even have the shape of a linked system.
_NEARNESS = {"(L2)": 2, "(L1)": 1}


def from_relations(entries: Matrix) -> Recognised:
    """Theorem 4.3: the system with these five relations, in any order; or with four, for symmetric 2-designs."""
    relations, labels = numbered(entries)
    failures = []
    for roles in _possible_roles(relations, len(labels)):
        try:
            return _with_roles(relations, labels, roles)
        except Violation as violation:
            failures.append(violation)
    nearest = max(failures, key=lambda failure: _NEARNESS.get(failure.axiom, 0), default=None)
    try:
        check_regular(relations, labels)
    except Violation as violation:
        # Its witness is the wrong entry itself, where the others name only an entry of a product.
        if violation.axiom != "valency":
            axiom = violation.axiom if nearest else NO_FIBRES
            raise Violation(_KIND, axiom, violation.cause, violation.witness) from None
    if nearest:
        raise nearest
    cause = "no relations split the points into fibres and classes"
    if len(labels) not in (4, 5):
        cause = f"it has {len(labels)} relations, not the five of equations (6) to (8)"
    raise Violation(_KIND, NO_FIBRES, cause, {"relations": len(labels)})


def _possible_roles(relations: Matrix, size: int) -> Iterator[tuple[int, ...]]:
    """Which relations might be A_0 to A_4. With four relations, A_1 is empty and gets the unused number 4."""
    choices = {5: [(1, 4), *(pair for pair in permutations(range(1, 5), 2) if pair != (1, 4))]}
    for in_class, in_fibre in (choices | {4: [(4, 1), (4, 2), (4, 3)]}).get(size, []):
        if _is_closed_somewhere(relations, [0, in_class]) and _is_closed_somewhere(relations, [0, in_class, in_fibre]):
            incident, apart = sorted({1, 2, 3, 4} - {in_class, in_fibre})
            yield 0, in_class, incident, apart, in_fibre


def _is_closed_somewhere(relations: Matrix, chosen: Sequence[int]) -> bool:
    """Whether the chosen relations form a cell around one of a few points. One wrong entry cannot spoil them all."""
    for x in np.linspace(0, len(relations) - 1, 6).astype(int):
        cell = np.flatnonzero(_among(relations[x], chosen))
        rows = _among(relations[cell[:8]], chosen)
        if len(cell) and len(relations) % len(cell) == 0 and rows[:, cell].all() and rows.sum() == rows[:, cell].size:
            return True
    return False


def _among(relations: Matrix, chosen: Sequence[int]) -> Matrix:
    found = relations == chosen[0]
    for relation in chosen[1:]:
        found |= relations == relation
    return found


def _with_roles(relations: Matrix, labels: tuple[int, ...], roles: tuple[int, ...]) -> Recognised:
    identity, in_class, incident, apart, in_fibre = roles
    if relations.diagonal().any() or np.count_nonzero(relations) != relations.size - len(relations):
        raise Violation(_KIND, "identity", "one relation must be the diagonal", {})
    cells = {}
    for what, chosen in (("fibre", [identity, in_class, in_fibre]), ("class", [identity, in_class])):
        cells[what], entry = nearest_partition(_among(relations, chosen))
        if entry:
            place, found = from_one(entry), labels[relations[entry]]
            where = "in one" if cells[what][entry[0]] == cells[what][entry[1]] else "not in one"
            cause = f"entry {tuple(place)} is {found}, but the other entries put these points {where} {what}"
            raise Violation(_KIND, "partition", cause, {"entry": place, "found": found})
    found_system = _linked(relations == incident, cells["fibre"], cells["class"])
    system = found_system.value
    # Equations (6) to (8) say which relation is incidence. Other numberings leave the choice to the convention σ > τ.
    is_other = system.sigma < system.tau if system.f > 2 else 2 * system.parameters.k > system.parameters.v
    if is_other and roles != (0, 1, 2, 3, 4):
        found_system, incident, apart = _described(system.complement(), found_system.points), apart, incident
    found_system = replace(found_system, relations=(identity, in_class, incident, apart, in_fibre))
    if found_system.relations == (0, 1, 2, 3, 4):
        return found_system
    classes = f"relation {labels[in_class]} joins the points of a class, " if len(labels) == 5 else ""
    return found_system.noting(f"{classes}relation {labels[incident]} is incidence")


def _linked(incidence: Matrix, fibres: Matrix, classes: Matrix) -> Recognised:
    v, n = common_size(fibres, _KIND, "fibre"), common_size(classes, _KIND, "class")
    f = len(fibres) // v
    if f < 2:
        raise Violation(_KIND, NO_FIBRES, "all points lie in one fibre", {})
    FIBRES.check(f)
    points = np.lexsort((classes, fibres))
    is_sorted = np.array_equal(points, np.arange(len(points)))
    if not is_sorted:
        incidence = incidence.take(points, axis=0).take(points, axis=1)
    blocks = incidence.reshape(f, v, f, v)
    try:
        system = LinkedSystem({(i, j): blocks[i, :, j] for i, j in permutations(range(f), 2)}, n)
    except Violation as violation:
        raise _in_file(violation, points.reshape(f, v), is_sorted) from None
    return _described(system, tuple(points.tolist()))


def _in_file(violation: Violation, points: Matrix, is_sorted: bool) -> Violation:
    """The violation, with the two points of its entry as the file numbers them."""
    fibres, entry = violation.witness.get("fibres"), violation.witness.get("entry")
    if not (fibres and entry):
        return violation
    ends = (fibres[0], fibres[0] if violation.axiom == "(L1)" else fibres[-1])
    pair = from_one([points[fibre - 1, place - 1] for fibre, place in zip(ends, entry, strict=True)])
    cause = violation.cause if is_sorted else f"{violation.cause} (points {pair[0]} and {pair[1]} of the file)"
    return Violation(_KIND, violation.axiom, cause, violation.witness | {"points": pair})


def _described(system: LinkedSystem, points: tuple[int, ...]) -> Recognised:
    parameters, sigma, tau, f = system.parameters, system.sigma, system.tau, system.f
    v, k, _, n, _, lambda2 = parameters
    designs = f"of symmetric 2-({v},{k},{lambda2}) designs" if n == 1 else str(parameters)
    summary = f"{_KIND} {designs} with f = {f}" + (f" and (σ,τ) = ({sigma},{tau})" if f > 2 else "")
    values: dict[str, Any] = described(parameters) | {"sigma": sigma, "tau": tau, "f": f}
    notes = []
    if n > 1 and design_type(parameters) in ("improper", "singular"):
        notes.append(f"its designs are {design_type(parameters)}")
    if n > 1 and f == 2 and not SymmetricGDD(system.block(0, 1), n).has_constant_block_sums():
        notes.append("the blocks of its design do not all have the sum k/m: equation (9) fails")
    if sigma is not None and tau is not None and sigma < tau:
        notes.append(f"its complement {parameters.complement()} has σ > τ")
    return Recognised("linked-system", summary, values, system, notes=tuple(notes), points=points)


def from_graph(adjacency: Matrix) -> Recognised:
    """The system whose incidence graph, the matrix A_2 of equation (7), this is."""
    incidence = ranked(adjacency, 2, _KIND) != 0
    failures = []
    for fibres in _possible_fibres(incidence):
        try:
            return _with_fibres(incidence, fibres)
        except Violation as violation:
            failures.append(violation)
    none = Violation(_KIND, NO_FIBRES, "no fibres were found in this graph; give the relation matrix instead", {})
    raise max(failures, key=lambda failure: _NEARNESS.get(failure.axiom, 0), default=none)


def from_blocks(blocks: Sequence[Matrix]) -> Recognised:
    """The system of the blocks A_{i,j}, listed row by row, for all i < j or for all i ≠ j."""
    layouts = [
        list(pairs(range(f), 2))
        for pairs, f in ((combinations, isqrt(2 * len(blocks)) + 1), (permutations, isqrt(len(blocks)) + 1))
    ]
    failures, v = [], len(blocks[0])
    for pairs in layouts:
        if len(pairs) == len(blocks):
            f = max(pairs[-1]) + 1
            MATRIX_ORDER.check(f * v)
            incidence = np.zeros((f, v, f, v), bool)
            for (i, j), block in zip(pairs, blocks, strict=True):
                incidence[i, :, j] = ranked(block, 2, _KIND)
                if (j, i) not in pairs:
                    incidence[j, :, i] = incidence[i, :, j].T
            try:
                return _with_fibres(incidence.reshape(f * v, -1), np.arange(f * v) // v)
            except Violation as violation:
                failures.append(violation)
    none = Violation(_KIND, NO_FIBRES, f"{len(blocks)} blocks are not one for each pair of fibres", {})
    raise max(failures, key=lambda failure: _NEARNESS.get(failure.axiom, 0), default=none)


def _possible_fibres(incidence: Matrix) -> Iterator[Matrix]:
    """Runs of consecutive points; the two sides of a bipartite graph; or what counts of common neighbours show."""
    order = len(incidence)
    for v in reversed(divisors(order)[1:-1]):
        if not any(incidence[top : top + v, top : top + v].any() for top in range(0, order, v)):
            yield np.arange(order) // v
            break
    common = gram(incidence)
    apart = ~incidence & ~np.eye(order, dtype=bool)
    counts = np.unique(common[0, apart[0]])
    side = common[common[0] > 0].any(axis=0)
    options = [side[:, None] == side] + [~incidence & ~(apart & (common == count)) for count in counts[:3]]
    for together in options:
        fibres, wrong = nearest_partition(together)
        if not wrong and 1 < together[0].sum() < order and not (together & incidence).any():
            yield fibres


def _with_fibres(incidence: Matrix, fibres: Matrix) -> Recognised:
    common_size(fibres, _KIND, "fibre")
    members = [np.flatnonzero(fibres == fibre) for fibre in np.unique(fibres)]
    classes = np.empty_like(fibres)
    for i, points in enumerate(members):
        j = 0 if i else 1
        try:
            classes[points] = points[classes_of(incidence[np.ix_(points, members[j])], _KIND, "A Aᵀ")]
        except Violation as violation:
            cause = f"(L1) fails for fibres {(i + 1, j + 1)}:{violation.cause.partition(':')[2]}"
            witness = violation.witness | {"axiom": "(L1)", "fibres": [i + 1, j + 1]}
            is_sorted = bool((np.diff(fibres) >= 0).all())
            raise _in_file(Violation(_KIND, "(L1)", cause, witness), np.array(members), is_sorted) from None
    return _linked(incidence, fibres, classes)


def relations_of_list(matrices: Sequence[Matrix]) -> Matrix:
    """The relation matrix of adjacency matrices A_0, A_1, …, whose sum must be J."""
    kind = "an association scheme"
    members = np.stack([ranked(matrix, 2, kind) != 0 for matrix in matrices])
    total = members.sum(axis=0, dtype=np.int32)
    if entry := first_entry(total != 1):
        place, found = from_one(entry), int(total[entry])
        cause = f"Σ A_i = J fails: entry {tuple(place)} is {found}"
        raise Violation(kind, "Σ A_i = J", cause, {"entry": place, "found": found, "expected": 1})
    return members.argmax(axis=0)
