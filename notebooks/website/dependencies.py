"""The graph of which statement rests on which, as SVG whose nodes link to the proofs."""

from collections.abc import Sequence
from html import escape
from itertools import pairwise

import networkx as nx

from notebooks.website.layout import Point, layered
from notebooks.website.statements import Statement
from symbolic.latex.plain import plain_sentence

_MOST_IN_ROW = 6
_COLUMN, _ROW = 136, 76
_WIDTH, _HEIGHT = 126, 36
_ARROW = (
    '<marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerUnits="userSpaceOnUse" markerWidth="7" '
    'markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>'
)


def statement_graph(statements: Sequence[Statement]) -> nx.DiGraph:
    """Without the edges that others imply, or that would close a cycle against the paper's order.

    Claims have no cycles, but statements can: two of them may each use another part of the other.
    """
    place = {claim.id: number for number, statement in enumerate(statements) for claim in statement.claims}
    edges = {(place[x], place[claim.id]) for one in statements for claim in one.claims for x in claim.rests_on}
    graph = nx.empty_graph(len(statements), nx.DiGraph)
    for earlier, later in sorted(edges, key=lambda edge: (max(edge[0] - edge[1], 0), edge)):
        if not nx.has_path(graph, later, earlier):
            graph.add_edge(earlier, later)
    graph.remove_edges_from(set(graph.edges) - set(nx.transitive_reduction(graph).edges))
    return nx.relabel_nodes(graph, {number: statement.name for number, statement in enumerate(statements)})


def dependency_svg(statements: Sequence[Statement]) -> str:
    layout = layered(statement_graph(statements), _MOST_IN_ROW)
    points = [*layout.places.values(), *(point for route in layout.routes.values() for point in route)]
    width, height = (max(x for x, _ in points) + 0.5) * _COLUMN, (max(row for _, row in points) + 1) * _ROW
    edges = [
        f'<path class="edge" data-from="{escape(a)}" data-to="{escape(b)}" d="{_curve(route)}"/>'
        for (a, b), route in layout.routes.items()
    ]
    nodes = [_node(statement, layout.places[statement.name]) for statement in statements]
    opening = f'<svg class="dependencies" viewBox="0 0 {width:.0f} {height}" aria-label="The dependency graph">'
    return "\n".join([opening, _ARROW, *edges, *nodes, "</svg>"])


def _centre(point: Point) -> tuple[int, int]:
    return round(point[0] * _COLUMN), round((point[1] + 0.5) * _ROW)


def _curve(route: Sequence[Point]) -> str:
    """Straight through each row, so that an edge never crosses a node, and curved between rows."""
    parts = []
    for (x0, y0), (x1, y1) in pairwise(map(_centre, route)):
        top, bottom = y0 + _HEIGHT // 2, y1 - _HEIGHT // 2
        middle = (top + bottom) // 2
        parts.append(f"{x0} {top}C{x0} {middle} {x1} {middle - 6} {x1} {bottom - 5}V{bottom}")
    return "M" + "L".join(parts)


def _node(statement: Statement, point: Point) -> str:
    x, y = _centre(point)
    titles = "\n".join(f"{plain_sentence(claim.title)}: {claim.verdict}" for claim in statement.as_printed)
    return (
        f'<a class="node {statement.verdict}" href="{statement.page}.html#{statement.anchor}" '
        f'data-name="{escape(statement.name)}"><title>{escape(titles)}</title>'
        f'<rect x="{x - _WIDTH // 2}" y="{y - _HEIGHT // 2}" width="{_WIDTH}" height="{_HEIGHT}" rx="6"/>'
        f'<text x="{x}" y="{y - 2}">{escape(statement.name)}</text>'
        f'<text x="{x}" y="{y + 12}" class="note">{statement.summary}</text></a>'
    )
