"""Section 5.3: systems from a Hadamard matrix of order n and UFS squares of order n − 1."""

import numpy as np

from numeric.constructions.substitution import Pieces
from numeric.hadamard import HadamardMatrix


def hadamard_pieces(matrix: HadamardMatrix) -> Pieces:
    """The matrices (J + r_iᵀ r_i)/2, for the rows after the first of the normalized matrix.

    The vectors of Section 5.3 are the rows of the squares with r_iᵀ r_i in place of i. Their Gram matrix is that
    of Theorem 5.6 for these pieces, which gives (n(n−1), n(n−1)/2, n−1, n, n(n−2)/4, n(n−1)/4).

    >>> from numeric.hadamard import sylvester
    >>> from numeric.latin import field_squares
    >>> system = hadamard_pieces(sylvester(3)).system(field_squares(7).linked())
    >>> print(system.parameters, system.sigma, system.tau, system.f)
    (56,28,7,8,12,14) 16 12 7
    """
    return Pieces(np.equal.outer(row, row) for row in matrix.normalized().entries[1:])
