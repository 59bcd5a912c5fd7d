"""Lemmas 2.8, 5.8 and 5.10, hence Theorems 5.9 and 5.11, as the shortest cases of one construction."""

from collections.abc import Sequence

import numpy as np

from numeric.constructions.group_designs import c_matrices
from numeric.constructions.substitution import Pieces
from numeric.generalized_hadamard import GeneralizedHadamard


def tower_pieces(tower: Sequence[GeneralizedHadamard], closed: bool = False) -> Pieces:
    """The matrices C_{H,k} ⊗ J, all of one order, for H among GH(g, g^(d−1) λ), …, GH(g, gλ), GH(g, λ).

    Their classes have size g^d. For λ = 1 the tower may be closed with I_g ⊗ J, which leaves a single class: the
    pieces are then the parallel classes of an affine design. One matrix gives Lemma 2.8, or closed Lemma 5.8, and
    two give Lemma 5.10. `Pieces.system` turns the last two into Theorems 5.9 and 5.11.

    >>> from numeric.generalized_hadamard import multiplication_table
    >>> from numeric.latin import field_squares
    >>> system = tower_pieces([multiplication_table(3)], closed=True).system(field_squares(4).linked())
    >>> print(system.parameters, system.sigma, system.tau, system.f)
    (36,12,4,9,3,4) 6 3 4
    """
    g = tower[0].g
    levels = [c_matrices(matrix) for matrix in tower] + ([[np.eye(g, dtype=np.uint8)]] if closed else [])
    pieces = (np.kron(c, np.ones((g**depth, g**depth), np.uint8)) for depth, level in enumerate(levels) for c in level)
    return Pieces(pieces)
