"""Lemma 5.3 and Proposition 5.4: for n = 2, designs are Hadamard matrices and systems are real unbiased bases."""

from itertools import combinations

import numpy as np

from numeric.constructions.group_designs import phi_design
from numeric.constructions.two_valued import link_with_extra_fibre
from numeric.designs import SymmetricGDD
from numeric.exact import Matrix, product
from numeric.generalized_hadamard import GeneralizedHadamard
from numeric.hadamard import HadamardMatrix, UnbiasedHadamard
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters


def design_of_hadamard(matrix: HadamardMatrix) -> SymmetricGDD:
    """Lemma 5.3, (ii) to (i): the design (2m, m, m, 2, 0, m/2) with I_2 for each +1 and J_2 − I_2 for each −1."""
    return phi_design(GeneralizedHadamard.of_hadamard(matrix))


def _signs(incidence: Matrix, parameters: Parameters) -> HadamardMatrix:
    if (parameters.n, parameters.k, parameters.lambda1) != (2, parameters.m, 0):
        raise ValueError(f"the parameters {parameters} are not of the form (2m,m,m,2,0,m/2)")
    return HadamardMatrix(np.where(incidence[::2, ::2], 1, -1))


def hadamard_of_design(design: SymmetricGDD) -> HadamardMatrix:
    """Lemma 5.3, (i) to (ii)."""
    return _signs(design.incidence, design.parameters)


def system_of_unbiased(unbiased: UnbiasedHadamard) -> LinkedSystem:
    """Proposition 5.4, (ii) to (i): f − 1 matrices give f fibres.

    >>> from numeric.hadamard import kerdock
    >>> system = system_of_unbiased(kerdock(2))
    >>> print(system.parameters, system.sigma, system.tau, system.f)
    (32,16,16,2,0,8) 10 6 9
    """
    return link_with_extra_fibre([design_of_hadamard(matrix) for matrix in unbiased.matrices])


def unbiased_of_system(system: LinkedSystem) -> UnbiasedHadamard:
    """Proposition 5.4, (i) to (ii): the matrices H_{2,1}, …, H_{f,1}. Their transposes need not be unbiased."""
    return UnbiasedHadamard(_signs(system.block(i, 0), system.parameters) for i in range(1, system.f))


def tensor_with_bases(system: LinkedSystem, bases: LinkedSystem) -> LinkedSystem:
    """From systems with 2k = v and with n = 2, both with σ > τ: the one whose (1, −1)-matrices are H_ij ⊗ (2A_ij − J).

    It has the first system's n, and m is the product. The paper does not have this.
    """
    blocks = {}
    for pair in combinations(range(min(system.f, bases.f)), 2):
        agree = bases.block(*pair)[::2, None, ::2, None] == system.block(*pair)[None, :, None, :]
        blocks[pair] = agree.reshape(bases.parameters.m * system.parameters.v, -1)
    return LinkedSystem(blocks, system.parameters.n)


def menon_system(unbiased: UnbiasedHadamard) -> LinkedSystem:
    """From t ≥ 2 matrices of order n, a linked system of symmetric 2-(n, (n + √n)/2) designs on t fibres.

    Once every first column is all ones, each H_i H_jᵀ has constant row sums.
    """
    rows = [matrix.entries * matrix.entries[:, :1] for matrix in unbiased.matrices]
    return LinkedSystem({(i, j): product(rows[i], rows[j].T) > 0 for i, j in combinations(range(len(rows)), 2)}, 1)
