"""Relations, their unions and their quotients as networkx graphs, and the files of those graphs."""

from collections.abc import Sequence
from typing import Any, BinaryIO

import networkx as nx
import numpy as np

from numeric.exact import Matrix, product
from numeric.views.structure import Structure
from symbolic.errors import InputError
from symbolic.limits import GRAPH_EDGES


def relation_graph(structure: Structure, relations: Sequence[int]) -> Any:
    """The union of the relations, directed if it is not symmetric. Each edge has the attribute "relation"."""
    edges = np.isin(structure.relations, relations)
    graph = _empty(structure, relations, edges)
    places = zip(structure.points.tolist(), structure.fibres.tolist(), structure.classes.tolist(), strict=True)
    graph.add_nodes_from((point, {"fibre": fibre, "class": class_}) for point, fibre, class_ in places)
    x, y = np.nonzero(edges if graph.is_directed() else np.triu(edges))
    ends = zip(
        structure.points[x].tolist(), structure.points[y].tolist(), structure.relations[x, y].tolist(), strict=True
    )
    graph.add_weighted_edges_from(ends, weight="relation")
    return graph


def quotient_graph(structure: Structure, relations: Sequence[int], by: str) -> Any:
    """The graph on the "classes" or the "fibres". An edge's "pairs" counts the related pairs of points; no loops."""
    if by not in ("classes", "fibres"):
        raise InputError(f"a quotient is taken by classes or by fibres, not by {by[:40]!r}")
    places = np.stack([structure.fibres, structure.classes if by == "classes" else np.ones_like(structure.fibres)], 1)
    cells, cell_of = np.unique(places, axis=0, return_inverse=True)
    members = np.arange(len(cells))[:, None] == cell_of.ravel()
    pairs = product(product(members, np.isin(structure.relations, relations)), members.T)
    np.fill_diagonal(pairs, 0)
    graph = _empty(structure, relations, pairs)
    graph.graph["quotient"] = by
    graph.add_nodes_from((i, {"fibre": fibre, "class": class_}) for i, (fibre, class_) in enumerate(cells.tolist()))
    x, y = np.nonzero(pairs if graph.is_directed() else np.triu(pairs))
    graph.add_weighted_edges_from(zip(x.tolist(), y.tolist(), pairs[x, y].tolist(), strict=True), weight="pairs")
    return graph


def _empty(structure: Structure, relations: Sequence[int], edges: Matrix) -> Any:
    is_symmetric = np.array_equal(edges, edges.T)
    GRAPH_EDGES.check(int(np.count_nonzero(edges)) // (1 + is_symmetric))
    kind = nx.Graph if is_symmetric else nx.DiGraph
    return kind(name=structure.title, relations=",".join(map(str, relations)))


def write_graph6(graph: Any, stream: BinaryIO) -> None:
    if graph.is_directed() or nx.number_of_selfloops(graph):
        raise InputError("graph6 has no directed edges and no loops: write .graphml, or choose symmetric relations")
    nx.write_graph6(graph, stream, header=False)
