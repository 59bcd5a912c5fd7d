"""Theorem 5.7: systems with λ1 = 0 from a GH(g, λ) and UFS squares of order gλ."""

from numeric.constructions.group_designs import outer_design
from numeric.constructions.towers import tower_pieces
from numeric.designs import SymmetricGDD
from numeric.generalized_hadamard import GeneralizedHadamard
from numeric.latin import UFSSquares


def net_designs(matrix: GeneralizedHadamard, squares: UFSSquares) -> list[SymmetricGDD]:
    """M and the L̃_i: from t squares, t + 1 designs (g³λ², g²λ², g²λ², g, 0, gλ²) with two-valued products.

    `link` makes of them the system of Theorem 5.7, and `link_with_extra_fibre` one with f = t + 2.

    >>> from numeric.constructions.two_valued import link
    >>> from numeric.generalized_hadamard import multiplication_table
    >>> from numeric.latin import field_squares
    >>> system = link(net_designs(multiplication_table(3), field_squares(3)))
    >>> print(system.parameters, system.sigma, system.tau, system.f)
    (27,9,9,3,0,3) 5 2 3
    """
    return [outer_design(matrix), *map(tower_pieces([matrix]).design, squares.squares)]
