"""Schoenberg's condition: a Gegenbauer polynomial, applied to each entry of a Gram matrix, gives a Gram matrix.

An eigenspace of dimension m maps the points to unit vectors with the inner products t_i = Q[i][j] / m. So for each
degree l and each row h of P the eigenvalue Σ_i P[h][i] G_l(t_i) is non-negative.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from typing import Any

import flint

from symbolic.errors import Undecided
from symbolic.schemes.exact import ONE, Exact, Vector, ball, dot, exact, sign, total
from symbolic.schemes.feasibility.requirements import Requirement, never_zero
from symbolic.schemes.parameters import Parameters

MOST_DEGREE = 1000
MOST_CLASSES, MOST_SYMBOLIC_CLASSES = 20, 6


def schoenberg(scheme: Parameters) -> Iterator[Requirement]:
    most = MOST_SYMBOLIC_CLASSES if scheme.domain.names else MOST_CLASSES
    if scheme.classes > most:
        raise Undecided(f"tested for at most {most} classes")
    for j, dimension in enumerate(scheme.multiplicities):
        # In dimension 1 the only polynomials are 1 and t.
        if dimension != 1:
            cosines = tuple(exact(row[j] * (1 / dimension)) for row in scheme.Q)
            yield from (_symbolic if scheme.domain.names else _concrete)(scheme, j, cosines)
    if scheme.domain.names:
        raise Undecided(f"for a symbolic family only the degrees up to {_symbolic_degree(scheme)} are tested")


def _symbolic_degree(scheme: Parameters) -> int:
    return 6 if len(scheme.domain.names) == 1 else 3


def _subject(degree: int, j: int, row: int) -> str:
    return rf"\sum_i P_{{{row},i}}G_{{{degree}}}(Q_{{i,{j}}}/m_{{{j}}})"


def gegenbauer(dimension: Any, points: Sequence[Any]) -> Iterator[list[Any]]:
    """The values of G_1, G_2, … for the unit sphere of this dimension, scaled so that G_l(1) = 1."""
    before, now = [point * 0 + 1 for point in points], list(points)
    for degree in count(2):
        yield now
        scale = 1 / (dimension + degree - 3)
        ahead, behind = (dimension + 2 * degree - 4) * scale, (degree - 1) * scale
        before, now = now, [t * a * ahead - b * behind for t, a, b in zip(points, now, before, strict=True)]


def _symbolic(scheme: Parameters, j: int, cosines: Vector) -> Iterator[Requirement]:
    values = zip(range(1, _symbolic_degree(scheme) + 1), gegenbauer(scheme.multiplicities[j], cosines), strict=False)
    excess = scheme.domain(scheme.multiplicities[j] - 1)
    unless = () if never_zero(excess) else ((f"m_{{{j}}}-1", excess),)
    # Degrees up to 2 repeat the Krein conditions.
    for degree, column in islice(values, 2, None):
        for h, row in enumerate(scheme.P):
            yield Requirement(_subject(degree, j, h), dot(row, column).checked(), "non-negative", unless)


def _concrete(scheme: Parameters, j: int, cosines: Vector) -> Iterator[Requirement]:
    """Only the eigenvalues that intervals do not show to be positive are computed exactly."""
    dimension = scheme.multiplicities[j]
    poles = [i for i, t in enumerate(cosines) if t == 1 or t == -1]
    last = _period(cosines) if dimension == 2 else _last_degree(scheme, dimension.as_integer(), cosines, poles)
    bits = 128 + 2 * last
    table = flint.arb_mat([[ball(entry, bits).real for entry in row] for row in scheme.P])
    with flint.ctx.workprec(bits):
        enclosures = islice(gegenbauer(ball(dimension).real, [ball(t, bits).real for t in cosines]), last)
        eigenvalues = [(table * flint.arb_mat(len(cosines), 1, column)).entries() for column in enclosures]
    # Where the poles cancel, all terms do: the matrix is constant, up to sign, on the blocks that they define.
    live = [
        [h for h, row in enumerate(scheme.P) if total(row[i] * (cosines[i] if odd else ONE) for i in poles)]
        for odd in (False, True)
    ]
    doubtful = [[h for h in live[degree % 2] if not found[h] > 0] for degree, found in enumerate(eigenvalues, 1)]
    while doubtful and not doubtful[-1]:
        doubtful.pop()
    for degree, rows, column in zip(count(1), doubtful, gegenbauer(dimension, cosines)):
        yield from (Requirement(_subject(degree, j, h), dot(scheme.P[h], column), "non-negative") for h in rows)


def _period(cosines: Vector) -> int:
    """On a circle G_l(cos φ) = cos lφ, which repeats once every angle has made whole turns."""
    columns = islice(gegenbauer(exact(2), cosines), MOST_DEGREE // 4)
    return next((l for l, column in enumerate(columns, 1) if all(value == 1 for value in column)), None) or _too_high()


def _last_degree(scheme: Parameters, dimension: int, cosines: Vector, poles: list[int]) -> int:
    """A degree beyond which the terms with t = ±1 outweigh the others.

    By Laplace's integral |G_l(t)| is at most the mean of (t² + (1 − t²)u²)^(l/2), where u is a coordinate of a random
    unit vector of dimension m − 1. That mean decreases with l.
    """
    weight = ball(total(scheme.valencies[i] for i in poles)).real
    others = [(ball(scheme.valencies[i]).real, ball(t).real ** 2) for i, t in enumerate(cosines) if i not in poles]
    if any(sign(1 - t * t) == -1 for t in cosines):
        return _too_high()
    moments, half = [Fraction(1)], 1
    while 2 * half <= MOST_DEGREE:
        while len(moments) <= half:
            moments.append(moments[-1] * Fraction(2 * len(moments) - 1, dimension + 2 * len(moments) - 3))
        means = [flint.arb(flint.fmpq(moment.numerator, moment.denominator)) for moment in moments]
        tail = flint.arb(0)
        for size, square in others:
            terms = (flint.arb_poly([square, 1 - square]) ** half).coeffs()
            tail += size * sum(term * mean for term, mean in zip(terms, means, strict=False))
        if tail < weight:
            return 2 * half
        half += 1 + half // 4
    return _too_high()


def _too_high() -> Exact:
    raise Undecided(f"degrees above {MOST_DEGREE} would have to be tested")
