"""Lay out an acyclic graph in rows, with every edge pointing down: Sugiyama's method."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise
from statistics import fmean

import networkx as nx

_SWEEPS = 24
_BEND_WIDTH = 0.12  # The room for an edge that passes through a row, where a node takes 1.

Point = tuple[float, int]  # Across in node widths, and down in rows.


@dataclass(frozen=True)
class Layout:
    places: Mapping[str, Point]
    routes: Mapping[tuple[str, str], Sequence[Point]]


def layered(graph: nx.DiGraph, most_in_row: int) -> Layout:
    """Nodes are strings, and the graph's own order of them breaks ties."""
    row_of = _rows(graph, most_in_row)
    paths = {(a, b): [a, *((a, b, row) for row in range(row_of[a] + 1, row_of[b])), b] for a, b in graph.edges}
    steps = nx.DiGraph()
    steps.add_nodes_from(graph)
    for path in paths.values():
        nx.add_path(steps, path)
    rows: list[list[Hashable]] = [[] for _ in range(max(row_of.values()) + 1)]
    for node in steps:
        rows[row_of[node] if node in graph else node[2]].append(node)
    widths = {node: 1 if node in graph else _BEND_WIDTH for node in steps}
    rows = _untangled(rows, steps, widths)
    across = _straightened(rows, steps, widths)
    points = {node: (across[node], number) for number, row in enumerate(rows) for node in row}
    return Layout({x: points[x] for x in graph}, {edge: [points[x] for x in path] for edge, path in paths.items()})


def _rows(graph: nx.DiGraph, most_in_row: int) -> dict[str, int]:
    row_of: dict[str, int] = {}
    taken: Counter[int] = Counter()
    for node in nx.lexicographical_topological_sort(graph, list(graph).index):
        row = max((row_of[above] + 1 for above in graph.predecessors(node)), default=0)
        while taken[row] >= most_in_row:
            row += 1
        row_of[node] = row
        taken[row] += 1
    # A node with more edges below than above moves down, which shortens them.
    for node in reversed(row_of):
        if graph.out_degree(node) > graph.in_degree(node):
            lowest = min(row_of[below] for below in graph.successors(node)) - 1
            taken[row_of[node]] -= 1
            row_of[node] = next(row for row in range(lowest, -1, -1) if taken[row] < most_in_row)
            taken[row_of[node]] += 1
    used = sorted(set(row_of.values()))
    return {node: used.index(row) for node, row in row_of.items()}


def _packed(row: Sequence[Hashable], widths: Mapping[Hashable, float]) -> dict[Hashable, float]:
    ends = list(accumulate(widths[node] for node in row))
    return {node: end - widths[node] / 2 - ends[-1] / 2 for node, end in zip(row, ends, strict=True)}


def _untangled(rows: list[list[Hashable]], steps: nx.DiGraph, widths: Mapping[Hashable, float]) -> list[list[Hashable]]:
    """Sort each row by where its neighbours are, sweeping down and up, and keep the order with the fewest crossings."""
    across = {node: x for row in rows for node, x in _packed(row, widths).items()}
    tried = []
    for sweep in range(_SWEEPS):
        neighbours, order = (steps.succ, rows[::-1]) if sweep % 2 else (steps.pred, rows)
        for row in order:
            row.sort(key={node: fmean(across[x] for x in neighbours[node] or [node]) for node in row}.__getitem__)
            across |= _packed(row, widths)
        pairs = (pair for row in rows for pair in combinations(steps.out_edges(row), 2))
        crossings = sum((across[a] - across[c]) * (across[b] - across[d]) < 0 for (a, b), (c, d) in pairs)
        tried.append((crossings, [list(row) for row in rows]))
    return min(tried, key=lambda attempt: attempt[0])[1]


def _straightened(
    rows: list[list[Hashable]], steps: nx.DiGraph, widths: Mapping[Hashable, float]
) -> dict[Hashable, float]:
    """Slide each node towards its neighbours, keeping the order of its row and the width of the widest."""
    across = {node: x for row in rows for node, x in _packed(row, widths).items()}
    edge = max(across[node] + widths[node] / 2 for node in across)
    for _ in range(4 * _SWEEPS):
        for row in rows:
            gaps = [(widths[a] + widths[b]) / 2 for a, b in pairwise(row)]
            for place, node in enumerate(row):
                wanted = fmean(across[x] for x in [*nx.all_neighbors(steps, node)] or [node])
                least = across[row[place - 1]] + gaps[place - 1] if place else widths[node] / 2 - edge
                most = across[row[place + 1]] - gaps[place] if place < len(gaps) else edge - widths[node] / 2
                across[node] = min(max(wanted, least), most)
    return {node: x + edge for node, x in across.items()}
