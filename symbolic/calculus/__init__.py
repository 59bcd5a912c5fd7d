"""Matrices of symbolic size: sums of words in non-commuting letters, and the rules that rewrite them.

>>> from symbolic.scalars import Domain
>>> m, n = Domain("m n").symbols
>>> K = kron(I(m), J(n))
>>> print(Theory().reduce(K @ K - J(m * n) @ K).to_latex())
nI_m\\otimes J_n-nJ_{mn}
"""

from symbolic.calculus.groups import HadamardTable, phi
from symbolic.calculus.indices import Index, Square, Variable, entry
from symbolic.calculus.letters import Family, J, block_of, if_same, kron, sum_over
from symbolic.calculus.matrix import I, Matrix, O, SizeMismatch
from symbolic.calculus.theory import Theory

__all__ = [
    "Family",
    "HadamardTable",
    "I",
    "Index",
    "J",
    "Matrix",
    "O",
    "SizeMismatch",
    "Square",
    "Theory",
    "Variable",
    "block_of",
    "entry",
    "if_same",
    "kron",
    "phi",
    "sum_over",
]
