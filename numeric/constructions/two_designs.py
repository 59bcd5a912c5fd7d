"""Symmetric 2-designs, and single divisible designs made from them. The paper has none of this."""

from itertools import combinations
from itertools import product as tuples

import numpy as np

from numeric.designs import SymmetricGDD
from numeric.exact import Matrix, product
from numeric.fields import finite_field
from numeric.generalized_hadamard import jungnickel
from numeric.hadamard import HadamardMatrix
from numeric.linked import LinkedSystem


def identity_system(v: int, f: int) -> LinkedSystem:
    """The trivial linked system of symmetric 2-designs: every A_{i,j} is I_v."""
    return LinkedSystem(dict.fromkeys(combinations(range(f), 2), np.eye(v, dtype=np.uint8)), 1)


def hadamard_design(matrix: HadamardMatrix) -> SymmetricGDD:
    """The symmetric 2-(4t − 1, 2t − 1, t − 1) design of a Hadamard matrix of order 4t."""
    return SymmetricGDD(matrix.normalized().entries[1:, 1:] > 0, 1)


def projective_design(q: int, dimension: int) -> SymmetricGDD:
    """The points and hyperplanes of the projective space of that dimension over F_q."""
    field = finite_field(q)
    points = [(0,) * (dimension - d) + (1, *rest) for d in range(dimension + 1) for rest in tuples(range(q), repeat=d)]
    inner = np.zeros((len(points), len(points)), np.int32)
    for coordinate in np.array(points).T:
        inner = field.addition[inner, field.multiplication[np.ix_(coordinate, coordinate)]]
    return SymmetricGDD(inner == 0, 1)


def _times_blocks(incidence: Matrix, block: Matrix) -> Matrix:
    """A (I ⊗ D)."""
    return product(incidence.reshape(-1, len(block)), block).reshape(incidence.shape)


def thicken(net: SymmetricGDD, design: SymmetricGDD) -> SymmetricGDD:
    """A (I_m ⊗ D), for a design A whose n × n blocks are permutations and a symmetric 2-design D on n points.

    >>> from numeric.constructions.group_designs import phi_design
    >>> from numeric.generalized_hadamard import multiplication_table
    >>> print(thicken(phi_design(multiplication_table(7)), projective_design(2, 2)).parameters)
    (49,21,7,7,7,9)
    """
    return SymmetricGDD(_times_blocks(net.incidence, design.incidence), net.parameters.n)


def residue_design(q: int) -> SymmetricGDD:
    """A design with m = 2q, n = q and k = q(q − 1), for a prime power q ≡ 1 (mod 4).

    In φ of Jungnickel's GH(q, 2), multiply the blocks of the two diagonal quarters by the Paley graph P, and the
    others by its complement P′. Rows in one half of that matrix are balanced within each quarter, and P² + P′² is
    a combination of I and J. Rows in different halves meet in P P′ times a multiple of J.

    >>> print(residue_design(5).parameters)
    (50,20,10,5,5,8)
    """
    field = finite_field(q)
    character, entries = field.quadratic_character()[field.subtraction], jungnickel(q).entries
    halves = np.arange(2 * q * q) < q * q
    squares, others = (_times_blocks(field.group.phi(entries), character == sign) for sign in (1, -1))
    return SymmetricGDD(np.where(halves[:, None] == halves, squares, others), q)
