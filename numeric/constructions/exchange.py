"""One more fibre for Theorem 5.6, which the paper does not have. It does what M = (D_ij) does in Theorem 5.7.

Each of the l matrices C_a is an equivalence relation with classes of size α, so C_a = P_a P_aᵀ, where P_a marks the
class of each point, P_aᵀ P_a = αI, and P_aᵀ P_b = βJ for a ≠ b. The exchange design E has the block P_y P_aᵀ at (a, y).

- E is symmetric, and the block (a, b) of E Eᵀ is Σ_y P_y P_aᵀ P_b P_yᵀ. That is α Σ C_y for a = b, and lβJ otherwise,
  just as for the design L̃ of a Latin square L.
- The block (a, x) of E L̃ᵀ is Σ_y P_y P_aᵀ C_{L(x,y)} = α P_z P_aᵀ + (l − 1)βJ, where z is the one column with
  L(x, z) = a. So E L̃ᵀ takes the values σ and τ of Theorem 5.6(ii), the larger lα = k times in a row.

Hence E can join the designs of any UFS squares in `link_with_extra_fibre`.
"""

import numpy as np

from numeric.constructions.substitution import Pieces
from numeric.designs import SymmetricGDD


def exchange_design(pieces: Pieces) -> SymmetricGDD:
    """(a, p) is incident with (y, q) when p's class in C_y has the same number as q's class in C_a.

    >>> from numeric.constructions.biangular import hadamard_pieces
    >>> from numeric.hadamard import sylvester
    >>> print(exchange_design(hadamard_pieces(sylvester(2))).parameters)
    (12,6,3,4,2,3)
    """
    labels = pieces.class_numbers()
    incident = np.equal(labels.T[None, :, :, None], labels[:, None, None, :])
    return SymmetricGDD(incident.reshape(labels.size, -1), pieces.class_size)
