"""Relations, their unions and their quotients as networkx graphs."""

from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np

from numeric.exact import Matrix, product
from numeric.views.structure import Structure
from symbolic.errors import InputError
from symbolic.limits import GRAPH_EDGES, Limit


def edge_matrix(structure: Structure, relations: Sequence[int], quotient: str | None = None) -> Matrix:
    """The union of the relations; or, between different "classes" or "fibres", how many pairs of points it joins."""
    edges = np.isin(structure.relations, relations)
    if quotient is None:
        return edges
    cells, cell_of = _cells(structure, quotient)
    members = np.arange(len(cells))[:, None] == cell_of
    pairs = product(product(members, edges), members.T)
    np.fill_diagonal(pairs, 0)
    return pairs


def _cells(structure: Structure, by: str) -> tuple[Matrix, Matrix]:
    if by not in ("classes", "fibres"):
        raise InputError(f"a quotient is taken by classes or by fibres, not by {by[:40]!r}")
    places = np.stack([structure.fibres, structure.classes if by == "classes" else np.ones_like(structure.fibres)], 1)
    cells, cell_of = np.unique(places, axis=0, return_inverse=True)
    return cells, cell_of.ravel()


def as_networkx(
    structure: Structure, relations: Sequence[int], quotient: str | None, limit: Limit = GRAPH_EDGES
) -> Any:
    """The graph, directed if it is not symmetric. An edge has the attribute "relation", or "pairs" in a quotient."""
    edges = edge_matrix(structure, relations, quotient)
    is_symmetric = np.array_equal(edges, edges.T)
    limit.check(int(np.count_nonzero(edges)) // (1 + is_symmetric))
    graph = (nx.Graph if is_symmetric else nx.DiGraph)(name=structure.title, relations=",".join(map(str, relations)))
    if quotient is None:
        nodes, places = structure.points, np.stack([structure.fibres, structure.classes], 1)
        attribute, values = "relation", structure.relations
    else:
        nodes, places = np.arange(len(edges)), _cells(structure, quotient)[0]
        attribute, values = "pairs", edges
        graph.graph["quotient"] = quotient
    for node, (fibre, class_) in zip(nodes.tolist(), places.tolist(), strict=True):
        graph.add_node(node, **{"fibre": fibre, "class": class_})
    x, y = np.nonzero(np.triu(edges) if is_symmetric else edges)
    graph.add_weighted_edges_from(
        zip(nodes[x].tolist(), nodes[y].tolist(), values[x, y].tolist(), strict=True), attribute
    )
    return graph
