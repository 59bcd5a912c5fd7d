"""Symmetric group divisible designs, whose classes are runs of n consecutive points."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from numeric.exact import Matrix, commonest, frozen, gram
from numeric.parameters import Parameters
from numeric.violation import Violation, first_entry, from_one, square_matrix

_KIND = "a symmetric group divisible design"


class Mismatch(NamedTuple):
    """The first entry of a product that differs from the parameter it should equal."""

    entry: tuple[int, ...]
    found: int
    name: str
    expected: int

    def violation(self, kind: str, axiom: str, place: str, **witness: object) -> Violation:
        entry = from_one(self.entry)
        cause = (
            f"{axiom} fails for {place}: entry {tuple(entry)} is {self.found}, expected {self.name} = {self.expected}"
        )
        return Violation(
            kind, axiom, cause, {**witness, "entry": entry, "found": self.found, "expected": self.expected}
        )


def _same_class(v: int, n: int) -> Matrix:
    classes = np.arange(v) // n
    return classes[:, None] == classes


def read_parameters(incidence: Matrix, n: int, kind: str) -> Parameters:
    """The parameters that most of a (0,1)-matrix shows. With one class, or classes of one point, λ1 = λ2."""
    v = len(incidence)
    if n < 1 or v % n:
        raise Violation(kind, "classes", f"{v} points do not split into classes of size {n}", {"v": v, "n": n})
    k = commonest(incidence.sum(axis=1))
    if not 0 < k < v:
        raise Violation(kind, "0 < k < v", f"0 < k < v fails: k = {k} and v = {v}", {"k": k, "v": v})
    # A few classes are enough to outvote a wrong entry.
    sample = min(v, n * max(4, 64 // n))
    meets, same = gram(incidence[:sample]), _same_class(sample, n)
    within, across = meets[same & ~np.eye(sample, dtype=bool)], meets[~same]
    lambda1, lambda2 = commonest(within if within.size else across), commonest(across if across.size else within)
    return Parameters(v, k, v // n, n, lambda1, lambda2)


def degree_mismatch(incidence: Matrix, k: int) -> Mismatch | None:
    """The first diagonal entry of A Aᵀ that is not k, found without a product."""
    sums = incidence.sum(axis=1, dtype=np.int32)
    row = first_entry(sums != k)
    return Mismatch(row * 2, int(sums[row]), "k", k) if row else None


def gram_mismatch(incidence: Matrix, parameters: Parameters) -> Mismatch | None:
    """The first entry at which A Aᵀ breaks equation (1)."""
    v, k, m, n, lambda1, lambda2 = parameters
    excess = gram(incidence)
    excess -= lambda2
    excess.reshape(m, n, m, n)[range(m), :, range(m), :] -= lambda1 - lambda2
    excess[range(v), range(v)] -= k - lambda1
    entry = first_entry(excess != 0)
    if entry is None:
        return None
    x, y = entry
    name, expected = ("k", k) if x == y else ("λ1", lambda1) if x // n == y // n else ("λ2", lambda2)
    return Mismatch(entry, int(excess[entry]) + expected, name, expected)


@dataclass(frozen=True, eq=False, init=False)
class SymmetricGDD:
    """A (0,1)-matrix A with A Aᵀ = Aᵀ A = k I + λ1 (I_m ⊗ J_n − I) + λ2 (J − I_m ⊗ J_n), equation (1).

    It may be improper (λ1 = λ2) or singular (k = λ1). For a symmetric 2-design, take n = 1.

    >>> SymmetricGDD([[1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0]], n=2).parameters
    Parameters(v=4, k=2, m=2, n=2, lambda1=0, lambda2=1)
    """

    incidence: Matrix
    parameters: Parameters

    def __init__(self, incidence: ArrayLike, n: int) -> None:
        matrix = frozen(square_matrix(incidence, _KIND, (0, 1)), np.uint8)
        parameters = read_parameters(matrix, n, _KIND)
        for name, side in (("A Aᵀ", matrix), ("Aᵀ A", matrix.T)):
            if mismatch := degree_mismatch(side, parameters.k) or gram_mismatch(side, parameters):
                raise mismatch.violation(_KIND, "equation (1)", name, product=name)
        object.__setattr__(self, "incidence", matrix)
        object.__setattr__(self, "parameters", parameters)

    def complement(self) -> "SymmetricGDD":
        """The design J − A."""
        return SymmetricGDD(1 - self.incidence, self.parameters.n)

    def has_constant_block_sums(self) -> bool:
        """Whether A (I_m ⊗ J_n) = (I_m ⊗ J_n) A = (k/m) J, equation (9)."""
        v, k, m, n, _, _ = self.parameters
        sides = (self.incidence, self.incidence.T)
        return all((side.reshape(v, m, n).sum(axis=2) * m == k).all() for side in sides)
