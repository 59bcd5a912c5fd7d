"""Linked systems of symmetric group divisible designs, in the point order of equations (6) to (8)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations, permutations

import numpy as np
from numpy.typing import ArrayLike

from numeric.designs import Mismatch, SymmetricGDD, degree_mismatch, gram_mismatch, read_parameters
from numeric.exact import Matrix, commonest, frozen, product
from numeric.parameters import Parameters
from numeric.violation import Violation, first_entry, from_one, square_matrix
from symbolic.progress import track

_KIND = "a linked system"


@dataclass(frozen=True, eq=False, init=False)
class LinkedSystem:
    """Matrices A_{i,j} = A_{j,i}ᵀ on f ≥ 2 fibres, with classes of n consecutive points, that satisfy (L1) and (L2).

    `blocks` maps each pair (i, j) of fibres, counted from 0, to A_{i,j}; one of (i, j) and (j, i) is enough. The
    designs may be improper or singular. With f = 2 there is no (L2), and `sigma` and `tau` are None.

    >>> system = LinkedSystem({pair: np.eye(2) for pair in [(0, 1), (0, 2), (1, 2)]}, n=1).inflated(2)
    >>> print(system.parameters, system.sigma, system.tau, system.f)
    (4,2,2,2,2,0) 2 0 3
    """

    parameters: Parameters
    sigma: int | None
    tau: int | None
    f: int
    _blocks: Mapping[tuple[int, int], Matrix] = field(repr=False)

    def __init__(self, blocks: Mapping[tuple[int, int], ArrayLike], n: int) -> None:
        object.__setattr__(self, "f", 1 + max((max(pair) for pair in blocks), default=0))
        object.__setattr__(self, "_blocks", _upper_blocks(blocks, self.f))
        object.__setattr__(self, "parameters", read_parameters(self.block(0, 1), n, _KIND))
        self._check_designs()
        sigma, tau = self._read_linking() if self.f > 2 else (None, None)
        object.__setattr__(self, "sigma", sigma)
        object.__setattr__(self, "tau", tau)
        if sigma is not None and tau is not None:
            self._check_linking(sigma, tau)

    @classmethod
    def of_design(cls, design: SymmetricGDD) -> "LinkedSystem":
        """A single design, as a system on two fibres."""
        return cls({(0, 1): design.incidence}, design.parameters.n)

    def block(self, i: int, j: int) -> Matrix:
        """A_{i,j}, for distinct fibres counted from 0."""
        return self._blocks[i, j] if i < j else self._blocks[j, i].T

    def complement(self) -> "LinkedSystem":
        """The system of the J − A_{i,j}, in which σ − τ has the other sign (Lemma 3.2)."""
        return LinkedSystem({pair: 1 - block for pair, block in self._blocks.items()}, self.parameters.n)

    def first_fibres(self, f: int) -> "LinkedSystem":
        """The subsystem on the first f fibres."""
        if not 2 <= f <= self.f:
            raise ValueError(f"f must be from 2 to {self.f}, not {f}")
        return LinkedSystem({pair: self.block(*pair) for pair in combinations(range(f), 2)}, self.parameters.n)

    def inflated(self, n: int) -> "LinkedSystem":
        """The A_{i,j} ⊗ J_n. Of a linked system of symmetric 2-designs, this makes a proper one with k = λ1."""
        ones = np.ones((n, n), np.uint8)
        return LinkedSystem({pair: np.kron(block, ones) for pair, block in self._blocks.items()}, n)

    def relation_matrix(self) -> Matrix:
        """The matrix Σ i A_i of order fv, with A_0 to A_4 as in equations (6) to (8)."""
        v, _, m, n, _, _ = self.parameters
        fibre = np.full((m, n, m, n), 4, np.uint8)
        fibre[range(m), :, range(m), :] = 1 - np.eye(n, dtype=np.uint8)
        relations = np.empty((self.f, v, self.f, v), np.uint8)
        relations[range(self.f), :, range(self.f), :] = fibre.reshape(v, v)
        for i, j in permutations(range(self.f), 2):
            relations[i, :, j, :] = 3 - self.block(i, j)
        return relations.reshape(self.f * v, self.f * v)

    # The checks below take O(f²) products and imply all of (L1) and (L2), with no matrix assumed invertible.
    # Put B_ij = A_ij − (k/v) J and s = σ − τ. Given the row sums, (L1) says that B_ij B_ji is a fixed matrix N, and
    # (L2) that B_ij B_jl = s B_il. We check (L1) on the pairs with fibre 0, and (L2) on (i, 0, l) and on (0, 1, 2).
    # Then N B_02 = B_01 B_10 B_02 = s² B_02, so N² = s² N. Hence s ≠ 0, as N ≠ 0, and N/s² is the projection on the
    # row space and on the column space of every B_0j. Substituting B_il = B_i0 B_0l / s gives each other equation.

    def _check_designs(self) -> None:
        for i, j in permutations(range(self.f), 2):
            _report(degree_mismatch(self.block(i, j), self.parameters.k), "(L1)", i, j)
        for j in track(range(1, self.f), "Checking (L1)"):
            _report(gram_mismatch(self.block(0, j), self.parameters), "(L1)", 0, j)
            _report(gram_mismatch(self.block(j, 0), self.parameters), "(L1)", j, 0)

    def _read_linking(self) -> tuple[int, int]:
        paths, incident = product(self.block(0, 1)[:64], self.block(1, 2)), self.block(0, 2)[:64] == 1
        return commonest(paths[incident]), commonest(paths[~incident])

    def _check_linking(self, sigma: int, tau: int) -> None:
        triples = [(0, 1, 2), *((i, 0, l) for i, l in combinations(range(1, self.f), 2))]
        for i, j, l in track(triples, "Checking (L2)"):
            paths, incident = product(self.block(i, j), self.block(j, l)), self.block(i, l)
            if entry := first_entry(paths != incident * np.int32(sigma - tau) + np.int32(tau)):
                # If a block of this triple is no design at all, that is the better thing to be told.
                for pair in permutations((i, j, l), 2):
                    _report(gram_mismatch(self.block(*pair), self.parameters), "(L1)", *pair)
                name, expected = ("σ", sigma) if incident[entry] else ("τ", tau)
                _report(Mismatch(entry, int(paths[entry]), name, expected), "(L2)", i, j, l)


def _report(mismatch: Mismatch | None, axiom: str, *fibres: int) -> None:
    if mismatch:
        raise mismatch.violation(_KIND, axiom, f"fibres {tuple(from_one(fibres))}", fibres=from_one(fibres))


def _upper_blocks(blocks: Mapping[tuple[int, int], ArrayLike], f: int) -> dict[tuple[int, int], Matrix]:
    def fail(axiom: str, i: int, j: int, cause: str, **witness: object) -> Violation:
        fibres = from_one((i, j))
        return Violation(_KIND, axiom, f"the block for fibres {tuple(fibres)} {cause}", {"fibres": fibres, **witness})

    upper: dict[tuple[int, int], Matrix] = {}
    for (i, j), values in blocks.items():
        if i == j or min(i, j) < 0:
            raise fail("fibres", i, j, "does not join two fibres")
        block = square_matrix(values, _KIND, (0, 1))
        if len(block) != len(next(iter(upper.values()), block)):
            raise fail("fibres", i, j, "differs in order from the others")
        kept = upper.get((min(i, j), max(i, j)))
        if kept is None:
            upper[min(i, j), max(i, j)] = frozen(block if i < j else block.T, np.uint8)
        elif entry := first_entry(block != (kept if i < j else kept.T)):
            cause = f"is not the transpose of its mirror image, at entry {tuple(from_one(entry))}"
            raise fail("transpose", i, j, cause, entry=from_one(entry))
    for i, j in combinations(range(max(f, 2)), 2):
        if (i, j) not in upper:
            raise fail("fibres", i, j, "is missing")
    return upper
