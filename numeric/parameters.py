"""Parameter sets: the equations of Proposition 3.5, and the sets that Tables 1 and 2 list."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, isqrt
from typing import NamedTuple

import numpy as np


class Parameters(NamedTuple):
    """The parameters (v, k, m, n, λ1, λ2) of a symmetric group divisible design.

    >>> Parameters(27, 18, 9, 3, 9, 12).sigma_tau()
    (13, 10)
    """

    v: int
    k: int
    m: int
    n: int
    lambda1: int
    lambda2: int

    def __str__(self) -> str:
        return f"({','.join(map(str, self))})"

    def complement(self) -> "Parameters":
        v, k, m, n, lambda1, lambda2 = self
        return Parameters(v, v - k, m, n, v - 2 * k + lambda1, v - 2 * k + lambda2)

    def sigma_tau(self) -> tuple[int, int] | None:
        """The solution with σ > τ of (σ − τ)² = k − λ1 and k² = σk + τ(v − k), or None unless both are integers."""
        s = isqrt(max(self.k - self.lambda1, 0))
        tau, remainder = divmod(self.k * (self.k - s), self.v)
        return (tau + s, tau) if 0 < s * s == self.k - self.lambda1 and not remainder else None

    def symmetric_core(self) -> "Parameters | None":
        """The symmetric 2-design, with n = 1, that an improper design is, or of which one with k = λ1 is D ⊗ J_n."""
        v, k, m, n, lambda1, lambda2 = self
        if k == lambda1:
            return Parameters(m, k // n, m, 1, lambda2 // n, lambda2 // n)
        return Parameters(v, k, v, 1, lambda2, lambda2) if lambda1 == lambda2 else None

    def design_obstacle(self) -> str | None:
        """The first counting condition on a single design that fails, or None."""
        v, k, m, n, lambda1, lambda2 = self
        if min(m, n) < 2:
            return f"m, n ≥ 2 fails: m = {m} and n = {n}"
        if v != m * n:
            return f"v = mn fails: v = {v} and mn = {m * n}"
        if not 0 < k < v:
            return f"0 < k < v fails: k = {k} and v = {v}"
        if not max(0, 2 * k - v) <= min(lambda1, lambda2) <= max(lambda1, lambda2) <= k:
            return f"two blocks of size {k} share from {max(0, 2 * k - v)} to {k} points, so λ1 or λ2 is out of range"
        if k * k != (pairs := k + lambda1 * (n - 1) + lambda2 * (v - n)):
            return f"equation (2) fails: k² = {k * k}, but k + λ1(n − 1) + λ2(v − n) = {pairs}"
        if k == lambda1 and (k % n or lambda2 % n):
            return f"k = λ1 makes the points of a class alike, so n = {n} must divide k and λ2"
        if k * k < v * lambda2:
            return f"A Aᵀ would have the negative eigenvalue k² − vλ2 = {k * k - v * lambda2}"
        return None

    def block_sum_obstacle(self) -> str | None:
        """Why a design's n × n blocks cannot have the constant row sum k/m of equation (9), or None."""
        _, k, m, n, lambda1, lambda2 = self
        if excess := k - lambda1 + n * (lambda1 - lambda2):
            return f"Theorem 3.4 fails: (k − λ1) + n(λ1 − λ2) = {excess}, not 0"
        if k % m:
            return f"α = k/m = {Fraction(k, m)} is not an integer"
        return None

    def linking_obstacle(self) -> str | None:
        """Why σ and τ are not both integers, or None. This is for k > λ1."""
        if self.sigma_tau():
            return None
        s = isqrt(self.k - self.lambda1)
        if s * s != self.k - self.lambda1:
            return f"σ − τ = √{self.k - self.lambda1} is not an integer"
        return f"τ = {Fraction(self.k * (self.k - s), self.v)} is not an integer"


def from_block_sum(m: int, n: int, alpha: int) -> Parameters | None:
    """The parameters that Proposition 3.5 gives for k = αm, or None unless λ1 and λ2 are integers.

    >>> print(from_block_sum(7, 8, 4))
    (56,28,7,8,12,14)
    """
    k = alpha * m
    (lambda1, rest1), (lambda2, rest2) = divmod(k * (alpha - 1), n - 1), divmod(k * alpha, n)
    return None if rest1 or rest2 else Parameters(m * n, k, m, n, lambda1, lambda2)


def _block_sum_parameters(max_v: int) -> Iterator[Parameters]:
    """Every value of `from_block_sum` with m, n ≥ 2, 0 < α < n and v ≤ max_v.

    Write α/n = a/b in lowest terms, and n = gb. Then λ2 is an integer just when b divides mg, so that b² divides v,
    and λ1 just when n − 1 divides ma(b − a). That leaves a number of cases nearly linear in max_v.
    """
    for b in range(2, isqrt(max(max_v, 0)) + 1):
        g = np.arange(1, max_v // (2 * b) + 1)
        step = b // np.gcd(b, g)
        counts = max_v // (g * b * step)
        m = np.repeat(step, counts) * (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts) + 1)
        n = np.repeat(g * b, counts)
        needed = (n - 1) // np.gcd(n - 1, m)
        possible = (m > 1) & (4 * needed <= b * b)
        m, n, needed = m[possible], n[possible], needed[possible]
        for a in range(1, b):
            if gcd(a, b) == 1:
                found = a * (b - a) % needed == 0
                for classes, size in zip(m[found].tolist(), n[found].tolist(), strict=True):
                    if parameters := from_block_sum(classes, size, size // b * a):
                        yield parameters


def feasible_parameters(max_v: int, bases: bool = False) -> list[Parameters]:
    """The rows of Table 1 with v ≤ max_v: σ > τ are integers. It leaves out n = 2, unless `bases` is set.

    >>> [str(row) for row in feasible_parameters(30)]
    ['(12,6,3,4,2,3)', '(27,9,9,3,0,3)', '(27,18,9,3,9,12)']
    """
    return sorted(row for row in _block_sum_parameters(max_v) if (bases or row.n > 2) and row.sigma_tau())


def non_integral_parameters(max_v: int) -> list[Parameters]:
    """The rows of Table 2 with v ≤ max_v: 2k ≤ v, and k/m is an integer but σ or τ is not."""
    return sorted(row for row in _block_sum_parameters(max_v) if 2 * row.k <= row.v and not row.sigma_tau())
