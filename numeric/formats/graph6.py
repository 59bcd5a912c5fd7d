"""graph6, one graph a line, as described by B. McKay in the documentation of nauty."""

import re

import numpy as np
from numpy.typing import NDArray

from numeric.formats.matrix import Matrix
from symbolic.errors import InputError
from symbolic.limits import FILE_ENTRIES, MATRICES, MATRIX_ORDER

HEADER = ">>graph6<<"
_CHARACTERS = re.compile(r"[?-~]+")


def is_graph6(text: str) -> bool:
    """Whether the first line is a graph. Its length must fit its order, which a word or a row rarely does."""
    line = text.lstrip().partition("\n")[0].strip()
    if line.startswith(HEADER):
        return True
    if len(line) < 3 or not _CHARACTERS.fullmatch(line):
        return False
    order, body = _order_and_body(line)
    return len(body) == _length(order) and (len(line) > 12 or not line.isalpha())


def read_graph6(text: str) -> list[Matrix]:
    """The adjacency matrices.

    >>> read_graph6("Bg")[0].entries.tolist()
    [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    """
    graphs: list[Matrix] = []
    entries = 0
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].strip().removeprefix(HEADER)
        if not line:
            continue
        if not _CHARACTERS.fullmatch(line):
            other = {":": ": this is sparse6", "&": ": this is digraph6"}.get(line[0], "")
            raise InputError(f"not a graph in graph6, which uses the characters from ? to ~{other}", line=number)
        order, body = _order_and_body(line)
        MATRIX_ORDER.check(order, line=number)
        if len(body) != _length(order) or not order:
            cause = f"a graph on {order} vertices takes {_length(order)} characters in graph6, not {len(body)}"
            raise InputError(cause if order else "the graph has no vertices", line=number)
        entries += order * order
        FILE_ENTRIES.check(entries, line=number)
        MATRICES.check(len(graphs) + 1, line=number)
        bits = np.unpackbits(body[:, None], axis=1)[:, 2:].ravel()
        adjacency = np.zeros((order, order), np.int8)
        adjacency[np.tri(order, k=-1, dtype=bool)] = bits[: order * (order - 1) // 2]
        graphs.append(Matrix(adjacency | adjacency.T, (number,) * order, kind="graph"))
    return graphs


def graph6_line(adjacency: NDArray[np.bool]) -> bytes:
    """The graph, at numpy's speed: networkx takes a minute for a few thousand vertices.

    >>> graph6_line(read_graph6("Bg")[0].entries != 0)
    b'Bg\\n'
    """
    order = len(adjacency)
    if adjacency.diagonal().any() or not np.array_equal(adjacency, adjacency.T):
        raise InputError("graph6 has no directed edges and no loops: write .graphml, or choose symmetric relations")
    bits = np.zeros(6 * _length(order), bool)
    bits[: order * (order - 1) // 2] = adjacency[np.tri(order, k=-1, dtype=bool)]
    head = [order] if order < 63 else [63, order >> 12, order >> 6 & 63, order & 63]
    return bytes(six + 63 for six in head) + ((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + 63).tobytes() + b"\n"


def _order_and_body(line: str) -> tuple[int, NDArray[np.uint8]]:
    sixes = np.frombuffer(line.encode(), np.uint8) - np.uint8(63)
    start, end = (2, 8) if line.startswith("~~") else (1, 4) if line.startswith("~") else (0, 1)
    return sum(int(six) << 6 * place for place, six in enumerate(sixes[start:end][::-1])), sixes[end:]


def _length(order: int) -> int:
    return -(-order * (order - 1) // 12)
