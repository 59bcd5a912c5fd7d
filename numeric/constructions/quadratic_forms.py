"""Systems from binary quadratic forms over F_q, which the paper does not have.

For a form Q, the matrix (Q(x) + b·x), with rows b and columns x in F_q², is a GH(q, q). If Q − Q′ is non-degenerate,
the product of their two designs takes two values. The one that occurs k times in a row is the larger if Q − Q′ is
hyperbolic, and the smaller if it is anisotropic. All this survives a quotient of F_q of any order n.
"""

from collections.abc import Sequence

import numpy as np

from numeric.constructions.group_designs import phi_design
from numeric.constructions.two_valued import link_with_extra_fibre
from numeric.fields import FiniteField, finite_field
from numeric.generalized_hadamard import GeneralizedHadamard, over_field
from numeric.linked import LinkedSystem

Form = tuple[int, int, int]  # The coefficients of X², XY and Y².


def form_matrix(field: FiniteField, form: Form, n: int) -> GeneralizedHadamard:
    """The quotient GH(n, q²/n) of (Q(x) + b·x)."""
    plus, times = field.addition, field.multiplication
    x, y = np.divmod(np.arange(field.order**2), field.order)
    a, b, c = form
    values = plus[plus[times[a, times[x, x]], times[b, times[x, y]]], times[c, times[y, y]]]
    entries = plus[plus[times[x[:, None], x], times[y[:, None], y]], values]
    return over_field(entries, field.order, n)


def hyperbolic_count(q: int) -> int:
    return (3 * q - 1) // 2 if q % 2 else q


def hyperbolic_forms(field: FiniteField) -> list[Form]:
    """`hyperbolic_count` forms of which any two differ by a product of two independent linear forms.

    Let S hold one of a and −a, whenever these differ. Take aX(X + Y) and aY(X + Y) for a in S, and tXY for t not
    in S. The differences of two forms of unlike type are (aX − bY)(X + Y), X(aX + (a − t)Y) and Y((a − t)X + aY).
    """
    half = {a for a in range(field.order) if a < field.group.negation[a]}
    return [form for a in range(field.order) for form in ([(a, a, 0), (0, a, a)] if a in half else [(0, a, 0)])]


def anisotropic_forms(field: FiniteField) -> list[Form]:
    """The q multiples of a form X² + XY − cY² with no non-trivial zero."""
    values = field.addition[field.multiplication.diagonal(), np.arange(field.order)]
    c = min(set(range(field.order)) - set(values.tolist()))
    return [(t, t, int(field.multiplication[t, field.group.negation[c]])) for t in range(field.order)]


def _system(field: FiniteField, forms: Sequence[Form], n: int, complement: bool) -> LinkedSystem:
    designs = [phi_design(form_matrix(field, form, n)) for form in forms]
    return link_with_extra_fibre([design.complement() for design in designs] if complement else designs)


def hyperbolic_system(q: int, n: int | None = None, f: int | None = None) -> LinkedSystem:
    """A system with m = k = q² and σ > τ, for n dividing q. By default n = q and f = `hyperbolic_count` + 1.

    >>> system = hyperbolic_system(5)
    >>> print(system.parameters, system.sigma, system.tau, system.f)
    (125,25,25,5,0,5) 9 4 8
    """
    field = finite_field(q)
    return _system(field, hyperbolic_forms(field)[: f and f - 1], n or q, complement=False)


def anisotropic_system(q: int, n: int | None = None, f: int | None = None) -> LinkedSystem:
    """A system with m = q², k = v − m and σ > τ, for n dividing q. By default n = q and f = q + 1.

    For n > 2 it has q_{1,1}^1 = 0, so no system has more fibres.

    >>> system = anisotropic_system(3)
    >>> print(system.parameters, system.sigma, system.tau, system.f)
    (27,18,9,3,9,12) 13 10 4
    """
    field = finite_field(q)
    return _system(field, anisotropic_forms(field)[: f and f - 1], n or q, complement=True)
