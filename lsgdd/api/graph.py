"""Relations as networkx graphs, as graph files and as pictures."""

from collections.abc import Iterable
from numbers import Integral
from pathlib import Path
from typing import Any

import networkx as nx

from lsgdd.api.verify import naming, one_object
from numeric.formats.graph6 import graph6_line
from numeric.views.graphs import as_networkx, edge_matrix
from numeric.views.structure import Structure, structure_of
from symbolic.errors import InputError
from symbolic.files import PathName, atomic_writer
from symbolic.limits import DRAWN_EDGES

Numbers = int | Iterable[int] | None

_GRAPH_FILES = (".graphml", ".g6", ".graph6")
_PICTURES = (".svg", ".png", ".pdf")


def graph(
    source: Any,
    relation: Numbers = None,
    *,
    fibres: Numbers = None,
    quotient: str | None = None,
    kind: str | None = None,
    number: int | None = None,
) -> Any:
    """A relation, or a union of several, as a networkx graph whose nodes have the attributes "fibre" and "class".

    The source is anything that `load` takes, and node i is its point i, counted from 0. The default relation is
    incidence, or 1 in a scheme. `fibres` keeps only those fibres, so that two give the incidence graph of one design.
    `quotient` is "classes" or "fibres".

    >>> cycle = graph([[1, 1], [1, -1]])
    >>> print(len(cycle), nx.girth(cycle), cycle.nodes[7])
    8 8 {'fibre': 2, 'class': 2}
    """
    with naming(source):
        structure = _structure(source, kind, number, fibres)
        return as_networkx(structure, _relations(structure, relation, [structure.default]), quotient)


def draw(
    source: Any,
    path: PathName,
    relation: Numbers = None,
    *,
    matrix: bool = False,
    fibres: Numbers = None,
    quotient: str | None = None,
    kind: str | None = None,
    number: int | None = None,
) -> None:
    """Draw what `graph` gives as .svg, .png or .pdf, or export it as .graphml or .g6.

    With `matrix`, draw the coloured relation matrix instead, by default with all its relations.
    """
    suffix = Path(path).suffix.lower()
    suffixes = _PICTURES if matrix else (*_PICTURES, *_GRAPH_FILES)
    if suffix not in suffixes:
        raise InputError(f"cannot write this format: end the name in {', '.join(suffixes)}", path)
    if matrix and quotient:
        raise InputError("a quotient is drawn as a graph, not as a matrix")
    with naming(source):
        structure = _structure(source, kind, number, fibres)
        relations = _relations(structure, relation, sorted(structure.meanings) if matrix else [structure.default])
        with atomic_writer(path) as stream:
            if suffix in _PICTURES:
                from numeric.views.pictures import graph_picture, matrix_picture, write_picture

                if matrix:
                    figure = matrix_picture(structure, relations)
                else:
                    figure = graph_picture(
                        as_networkx(structure, relations, quotient, DRAWN_EDGES), structure, relations
                    )
                write_picture(figure, stream, suffix[1:])
            elif suffix == ".graphml":
                nx.write_graphml_xml(as_networkx(structure, relations, quotient), stream)
            else:
                stream.write(graph6_line(edge_matrix(structure, relations, quotient) != 0))


def _structure(source: Any, kind: str | None, number: int | None, fibres: Numbers) -> Structure:
    structure = structure_of(one_object(source, kind, number))
    return structure if fibres is None else structure.on_fibres(_numbers(fibres))


def _relations(structure: Structure, relation: Numbers, default: list[int]) -> list[int]:
    relations = default if relation is None else _numbers(relation)
    structure.check(relations)
    return relations


def _numbers(numbers: int | Iterable[int]) -> list[int]:
    listed = list(numbers) if isinstance(numbers, Iterable) else [numbers]
    if not listed or not all(isinstance(number, Integral) for number in listed):
        raise InputError(f"expected an integer or a list of integers, found {str(numbers)[:40]!r}")
    return sorted({int(number) for number in listed})
