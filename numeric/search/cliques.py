"""An exhaustive search for a clique of rows, in the graph on all possible rows whose edges carry intersection sizes.

Renumbering rows, classes, fibres or the first fibre's points gives the same system, so only a numbering that could be
the lexicographically largest is tried: rows, classes and fibres descend, and so do the columns within each class and
the classes of columns. (Columns are left alone when a system is being extended.) See Flener et al., Breaking row and
column symmetries in matrix models, CP 2002.

A task (floor, c_0, c_1, …) goes on from the node reached by the choices c_i, and never changes the first `floor`.
"""

import time
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from numeric.exact import Matrix
from numeric.search.problem import Problem, Step, Task
from numeric.search.rows import linked_to, possible_rows

NODES_PER_TASK = 20_000
_MOST_COMPARED = 500


class _Node(NamedTuple):
    """A partial system, with the rows that could still join it, in descending order."""

    rows: tuple[int, ...]
    in_class: Matrix
    in_fibre: Matrix
    beyond: Matrix
    covered: tuple[int, ...]  # Item i holds the points that lie in more than i rows of the class being filled.
    tied_points: int  # The points whose column equals that of the point before, in the same class.
    tied_classes: tuple[int, ...]  # The bit offsets of the classes whose columns equal those of the class before.


def first_tasks(problem: Problem) -> list[Task]:
    return [(0, 0)]


def is_task(problem: Problem, task: Task) -> bool:
    floor, *path = task
    try:
        _walk(problem, path)
    except IndexError:
        return False
    return floor < len(path) <= (problem.f - 1) * problem.parameters.v - len(problem.given)


def _walk(problem: Problem, path: list[int]) -> tuple[list[_Node], list[list[int]]]:
    """The nodes before each choice of the path, and their options."""
    nodes = [_root(problem)]
    options = [_options(problem, nodes[0])]
    for choice in path[:-1]:
        nodes.append(_child(problem, nodes[-1], options[-1][choice]))
        options.append(_options(problem, nodes[-1]))
    return nodes, options


def run(problem: Problem, task: Task, seconds: float) -> Step:
    deadline = time.monotonic() + seconds
    v = problem.parameters.v
    floor, *path = task
    nodes, options = _walk(problem, path)
    work = 0
    while len(path) > floor:
        if path[-1] >= len(options[-1]):
            del path[-1], nodes[-1], options[-1]
            if path:
                path[-1] += 1
        elif work >= NODES_PER_TASK or (work and time.monotonic() > deadline):
            return Step(rest=_halves(floor, path, options), work=work)
        else:
            node = _child(problem, nodes[-1], options[-1][path[-1]])
            work += 1
            if len(problem.given) + len(node.rows) == (problem.f - 1) * v:
                return Step(found=tuple(f"{row:0{v}b}" for row in node.rows), work=work)
            path.append(0)
            nodes.append(node)
            options.append(_options(problem, node))
    return Step(work=work)


def _halves(floor: int, path: list[int], options: list[list[int]]) -> tuple[Task, ...]:
    """The unsearched part of a task, cut in two at the highest node that has choices left."""
    for level in range(floor, len(path) - 1):
        if path[level] + 1 < len(options[level]):
            return (level + 1, *path), (floor, *path[:level], path[level] + 1)
    return ((floor, *path),)


@lru_cache(maxsize=2)
def _root(problem: Problem) -> _Node:
    v, _, _, n, _, _ = problem.parameters
    rows = possible_rows(problem)
    if problem.given:
        return _Node((), rows[:0], rows[:0], rows, (), 0, ())
    not_first = sum(1 << point for point in range(v) if point % n != n - 1)
    return _Node((), rows[:0], rows[:0], rows, (), not_first, tuple(range(0, v - n, n)))


def _meeting(rows: Matrix, row: int, size: int) -> Matrix:
    return rows[np.bitwise_count(rows & np.uint64(row)) == size]


def _core(rows: Matrix, fibres: int, problem: Problem) -> Matrix:
    """What is left once every row with too few partners of some kind, for so many whole fibres, is dropped."""
    v, _, _, n, lambda1, lambda2 = problem.parameters
    while len(rows) >= fibres * v:
        shared = np.bitwise_count(rows[:, None] & rows)
        kept = ((shared == lambda1).sum(axis=1) >= n - 1) & ((shared == lambda2).sum(axis=1) >= v - n)
        kept &= ((shared == problem.linking[0]) | (shared == problem.linking[1])).sum(axis=1) >= (fibres - 1) * v
        if kept.all():
            break
        rows = rows[kept]
    return rows


def _child(problem: Problem, node: _Node, row: int) -> _Node:
    v, k, m, n, lambda1, lambda2 = problem.parameters
    rows, in_class, in_fibre, beyond, covered, tied_points, tied_classes = node
    if len(rows) % v == 0:
        beyond = in_fibre = beyond[beyond < row]
    if len(rows) % n == 0:
        in_fibre = in_class = in_fibre[in_fibre < row]
        covered = (0,) * (k // m)
    covered = tuple(more | (fewer & row) for more, fewer in zip(covered, (row, *covered), strict=False))
    in_class = _meeting(in_class, row, lambda1)
    in_class = in_class[(in_class < row) & (in_class & np.uint64(covered[-1]) == 0)]
    fibres_beyond = problem.f - 2 - (len(problem.given) + len(rows)) // v
    beyond = linked_to(beyond, row, problem) if fibres_beyond else beyond[:0]
    if 0 < len(beyond) < min(len(node.beyond), _MOST_COMPARED):
        beyond = _core(beyond, fibres_beyond, problem)
    return _Node(
        (*rows, row),
        in_class,
        _meeting(in_fibre, row, lambda2),
        beyond,
        covered,
        tied_points & ~(row ^ row >> 1),
        tuple(at for at in tied_classes if (row ^ row >> n) >> at & (1 << n) - 1 == 0),
    )


def _options(problem: Problem, node: _Node) -> list[int]:
    """The rows that may come next, in the order in which they are tried."""
    v, _, _, n, _, _ = problem.parameters
    size = len(node.rows)
    in_class, in_fibre = -size % n, -size % v
    beyond = (problem.f - 1) * v - len(problem.given) - size - in_fibre
    if len(node.in_class) < in_class or len(node.in_fibre) < in_fibre - in_class or len(node.beyond) < beyond:
        return []
    rows = node.in_class if in_class else node.in_fibre if in_fibre else node.beyond
    # Each point lies in k/m rows of a class, and the rows descend: the next one holds the first point still short.
    short = (1 << v) - 1 & ~(node.covered[-1] if in_class else 0)
    rows = rows[rows >= 1 << short.bit_length() - 1]
    if node.tied_points:
        rows = rows[rows & ~(rows >> 1) & np.uint64(node.tied_points) == 0]
    for at in node.tied_classes:
        rows = rows[rows >> at + n & (1 << n) - 1 >= rows >> at & (1 << n) - 1]
    options: list[int] = rows.tolist()
    turn = problem.seed * (2_654_435_761 + 40_503 * size) % 2_147_483_647 % max(len(options), 1)
    return options[turn:] + options[:turn]
