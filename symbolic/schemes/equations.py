"""Solving one equation between scalars for one of its symbols."""

from collections import Counter
from collections.abc import Iterable

from symbolic.errors import Undecided
from symbolic.scalars import Scalar
from symbolic.scalars.polynomials import coefficients, factors, variables
from symbolic.schemes.roots import conjugate, roots_in_radicals

_MOST_DEGREE = 4


def solutions(residual: Scalar, symbol: str) -> list[Scalar]:
    """Values of the symbol at which the residual, or a conjugate of it, vanishes. The list may be incomplete.

    >>> from symbolic.scalars import Domain, sqrt
    >>> k, s, x = Domain("k s x").symbols
    >>> solutions(sqrt(k - x) - s, "x")
    [k - s**2]
    """
    domain = residual.domain
    number = domain.names.index(symbol)
    for place, root in enumerate(list(domain.roots)):
        if number in variables(root.radicand) and any(mask >> place & 1 for mask in residual.terms):
            residual = (residual * conjugate(residual, 1 << place)).checked()
    parts = {mask: coefficients(value, number) for mask, value in residual.terms.items()}
    degree = max(map(len, parts.values()), default=0) - 1
    if not 0 < degree <= _MOST_DEGREE:
        return []
    polynomial = [
        Scalar(
            domain, {mask: part[power] for mask, part in parts.items() if power < len(part)}, domain.ring.constant(1)
        )
        for power in range(degree + 1)
    ]
    try:
        return list(dict.fromkeys(roots_in_radicals(polynomial, domain) or ()))
    except Undecided:
        return []


def irreducible_factors(residual: Scalar) -> list[Scalar]:
    """Polynomials of which one vanishes wherever the residual does."""
    while not residual.is_rational_function:
        norm = residual * conjugate(residual, 1 << max(residual.terms).bit_length() - 1)
        if not norm:
            raise Undecided(f"the assumptions do not show where {residual} is non-zero")
        residual = norm.checked()
    return [residual.domain.polynomial(factor) for factor, _ in factors(residual.terms[0])[1]] if residual else []


def likely_dependent(symbols: Iterable[str], uses: Counter[str]) -> list[str]:
    """The symbols in the order in which an author would eliminate them: Greek or subscripted first, then the rare."""
    return sorted(symbols, key=lambda name: (len(name) == 1, uses[name], name))
