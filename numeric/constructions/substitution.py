"""Theorem 5.6: matrices C_1, …, C_l put in place of the symbols of Latin squares."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from numeric.designs import SymmetricGDD
from numeric.exact import Matrix, frozen, product
from numeric.latin import LatinSquare, LinkedSquares
from numeric.linked import LinkedSystem
from numeric.violation import Violation, first_entry, from_one, square_matrix

_KIND = "a set of matrices for Theorem 5.6"


@dataclass(frozen=True, eq=False, init=False)
class Pieces:
    """Two or more (0,1)-matrices C_a that meet the hypotheses of Theorem 5.6.

    Their sum is constant on the diagonal, within classes and across classes; C_a C_aᵀ = α C_a; and C_a C_bᵀ = β J.
    `class_size` is the n* of the theorem.
    """

    matrices: Matrix
    alpha: int
    beta: int
    class_size: int

    def __init__(self, matrices: Iterable[ArrayLike]) -> None:
        members = [square_matrix(matrix, _KIND, (0, 1)) for matrix in matrices]
        if len(members) < 2 or len({len(member) for member in members}) > 1 or len(members[0]) < 2:
            raise Violation(_KIND, "orders", "it needs two or more matrices of one order, which is at least 2", {})
        stack = frozen(members, np.uint8)
        alpha, beta = int(stack[0, 0].sum()), int((stack[0, 0] & stack[1, 0]).sum())
        total = stack.sum(axis=0, dtype=np.int32)
        lambda1, lambda2 = int(total[0, 1]), int(total[0, -1])
        n = 1 + int(np.count_nonzero(total[0, 1:] == lambda1))
        classes = np.arange(len(total)) // n
        pattern = np.where(classes[:, None] == classes, lambda1, lambda2)
        np.fill_diagonal(pattern, total[0, 0])
        _expect(total, pattern, "(i)", "the sum")
        for a, piece in enumerate(stack):
            for b, meets in enumerate(product(stack[a:], piece.T), a):
                expected = piece * np.int32(alpha) if a == b else np.broadcast_to(beta, piece.shape)
                _expect(meets, expected, "(ii)" if a == b else "(iii)", f"C_{b + 1} C_{a + 1}ᵀ")
        if (lambda1 == lambda2) == (alpha * lambda2 == beta * len(stack)):
            cause = "neither αλ1 ≠ αλ2 = βl nor αλ1 = αλ2 ≠ βl holds"
            raise Violation(_KIND, "classes", cause, {"alpha": alpha, "beta": beta, "lambda": [lambda1, lambda2]})
        object.__setattr__(self, "matrices", stack)
        object.__setattr__(self, "alpha", alpha)
        object.__setattr__(self, "beta", beta)
        object.__setattr__(self, "class_size", n)

    def class_numbers(self) -> Matrix:
        """Entry (a, p) numbers the class of the point p in C_a, which is an equivalence relation if β > 0."""
        return np.array([np.unique(piece.argmax(axis=1), return_inverse=True)[1] for piece in self.matrices])

    def _substituted(self, square: LatinSquare) -> Matrix:
        l, order, _ = self.matrices.shape
        if square.order != l:
            raise ValueError(f"{l} matrices need squares of order {l}, not {square.order}")
        return self.matrices[square.entries].transpose(0, 2, 1, 3).reshape(l * order, -1)

    def design(self, square: LatinSquare) -> SymmetricGDD:
        """Theorem 5.6(i)."""
        return SymmetricGDD(self._substituted(square), self.class_size)

    def system(self, linked: LinkedSquares) -> LinkedSystem:
        """Theorem 5.6(ii): a system with σ = α + (l − 1)β and τ = (l − 1)β."""
        pairs = combinations(range(linked.f), 2)
        return LinkedSystem({pair: self._substituted(linked.squares[pair]) for pair in pairs}, self.class_size)

    def inflate(self, linked: LinkedSquares, inner: LinkedSystem) -> LinkedSystem:
        """Theorem 5.6(ii) with another system inside, which the paper does not have.

        Each C_a is an equivalence relation, here with g classes. The inner system B must have g points in all, or
        classes of size g and satisfy (9).

        For a = L_ij(x, y), the point (x, u, p) is incident with (y, w, q) when, in B_ij, the point
        numbered by p's C_a-class in class u is incident with the point numbered by q's C_a-class in class w. In
        A_ij A_jl, two different symbols contribute a constant, and the one shared symbol contributes α B_ij B_jl.
        So σ − τ is α times that of B. Theorem 5.6 is the case of a single class with B_ij = I.
        """
        l, order, _ = self.matrices.shape
        g = order // self.alpha
        m = inner.parameters.v // g
        if (linked.order, linked.f) != (l, inner.f) or g not in (inner.parameters.n, inner.parameters.v):
            raise ValueError("the squares and the inner system do not fit these matrices")
        points = (g * np.arange(m)[:, None] + self.class_numbers()[:, None, :]).reshape(l, -1)
        blocks = {}
        for pair in combinations(range(linked.f), 2):
            tiles = inner.block(*pair)[points[:, :, None], points[:, None, :]]
            blocks[pair] = tiles[linked.squares[pair].entries].transpose(0, 2, 1, 3).reshape(points.size, -1)
        return LinkedSystem(blocks, self.class_size)


def _expect(found: Matrix, expected: Matrix, axiom: str, name: str) -> None:
    if entry := first_entry(found != expected):
        witness = {"entry": from_one(entry), "found": int(found[entry]), "expected": int(expected[entry])}
        cause = f"{axiom} fails: entry {tuple(from_one(entry))} of {name} is {found[entry]}, expected {expected[entry]}"
        raise Violation(_KIND, axiom, cause, witness)
