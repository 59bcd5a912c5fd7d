"""Designs from a generalized Hadamard matrix: the matrices C_k and D_ij, and Propositions 2.9 and 2.10."""

import numpy as np

from numeric.designs import SymmetricGDD
from numeric.exact import Matrix
from numeric.generalized_hadamard import GeneralizedHadamard


def phi_design(matrix: GeneralizedHadamard) -> SymmetricGDD:
    """Proposition 2.9: φ(H) is a design (g²λ, gλ, gλ, g, 0, λ).

    >>> from numeric.generalized_hadamard import jungnickel
    >>> print(phi_design(jungnickel(3)).parameters)
    (18,6,6,3,0,2)
    """
    return SymmetricGDD(matrix.group.phi(matrix.entries), matrix.g)


def d_matrix(matrix: GeneralizedHadamard, i: int, j: int) -> Matrix:
    """D_ij = φ(h_j)ᵀ φ(h_i), for rows counted from 0."""
    rows = matrix.entries
    return matrix.group.phi(matrix.group.subtraction[rows[i][None, :], rows[j][:, None]])


def c_matrices(matrix: GeneralizedHadamard) -> list[Matrix]:
    """The matrices C_k = (φ(−h_ki + h_kj)) of Lemma 2.8, which are the D_kk."""
    return [d_matrix(matrix, k, k) for k in range(matrix.order)]


def outer_design(matrix: GeneralizedHadamard) -> SymmetricGDD:
    """Proposition 2.10: M = (D_ij) is a design (g³λ², g²λ², g²λ², g, 0, gλ²)."""
    rows = range(matrix.order)
    return SymmetricGDD(np.block([[d_matrix(matrix, i, j) for j in rows] for i in rows]), matrix.g)
