"""What a search looks for, and what one piece of its work gives back."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from numeric.exact import Matrix, product
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters

Rows = tuple[str, ...]  # Each row as a string of 0 and 1.
Permutation = tuple[int, ...]
Task = tuple[int, ...]  # Each method has its own reading of these numbers.


@dataclass(frozen=True)
class Problem:
    """Everything that decides a search's course. Workers and checkpoints get this and nothing else."""

    parameters: Parameters
    f: int
    linking: tuple[int, ...]  # (σ, τ), or nothing if f = 2.
    method: Literal["clique", "solver"]
    seed: int = 0
    given: Rows = ()  # The rows of the system to be extended.
    generators: tuple[Permutation, ...] = ()  # A prescribed group of permutations of all fv points, or else
    group: tuple[int, ...] = ()  # the cyclic factors of an abelian group, which may act in any way that has
    orbits: int = 0  # at most this many orbits on each fibre.

    def system(self, found: Rows) -> LinkedSystem:
        """The checked system of the given rows and the found ones."""
        v, n = self.parameters.v, self.parameters.n
        designs = as_matrix(self.given + found, v).reshape(self.f - 1, v, v)
        blocks: dict[tuple[int, int], Matrix] = {(i, 0): design for i, design in enumerate(designs, 1)}
        for (i, left), (j, right) in combinations(enumerate(designs, 1), 2):
            blocks[i, j] = product(left, right.T) == self.linking[0]
        return LinkedSystem(blocks, n)


class Step(NamedTuple):
    """What running a task gave: a solution, or the tasks that cover all that it left unsearched."""

    found: Rows = ()
    rest: tuple[Task, ...] = ()
    work: int = 0  # Nodes of the clique search, or conflicts of the solver.


def as_rows(matrix: Matrix) -> Rows:
    return tuple((row.astype(np.uint8) + np.uint8(48)).tobytes().decode() for row in matrix)


def as_matrix(rows: Rows, v: int) -> Matrix:
    return np.frombuffer("".join(rows).encode(), np.uint8).reshape(-1, v) - np.uint8(48)


def rows_of(system: LinkedSystem) -> Rows:
    return as_rows(np.vstack([system.block(i, 0) for i in range(1, system.f)]))
