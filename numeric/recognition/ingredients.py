"""Recognising Hadamard matrices, generalized Hadamard matrices and Latin squares."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, islice, permutations
from math import isqrt, prod

import numpy as np

from numeric.exact import Matrix
from numeric.generalized_hadamard import GeneralizedHadamard
from numeric.groups import AbelianGroup
from numeric.hadamard import HadamardMatrix, UnbiasedHadamard
from numeric.integers import divisors
from numeric.latin import LatinSquare, LinkedSquares, OrthogonalSquares, UFSSquares
from numeric.recognition.patterns import ranked, symbol_counts
from numeric.recognition.recognised import Recognised
from numeric.violation import Violation

_GENERALIZED = "a generalized Hadamard matrix"
_MOST_GROUPS = 64


def as_hadamard(entries: Matrix) -> Recognised:
    """A matrix of 1 and −1, or of two other symbols of which the smaller stands for 1."""
    has_signs = -1 in list(symbol_counts(entries))[:2] or (entries == 1).all()
    matrix = HadamardMatrix(entries if has_signs else 1 - 2 * ranked(entries, 2, "a Hadamard matrix"))
    return Recognised("hadamard", f"a Hadamard matrix of order {matrix.order}", {"order": matrix.order}, matrix)


def as_unbiased(matrices: Sequence[Matrix]) -> Recognised:
    members = UnbiasedHadamard(member.value for member in _each(as_hadamard, matrices, "matrix"))
    order, count = len(matrices[0]), len(matrices)
    summary = f"{count} mutually unbiased Hadamard matrices of order {order}"
    return Recognised("unbiased-hadamard", summary, {"order": order, "matrices": count}, members)


def as_generalized_hadamard(entries: Matrix, orders: tuple[int, ...] | None = None) -> Recognised:
    """Over the given group, or over whichever abelian group fits when the symbols are read as mixed-radix digits.

    >>> as_generalized_hadamard(np.array([[1, 1, 1, 1], [1, 2, 3, 4], [1, 3, 4, 2], [1, 4, 2, 3]])).summary
    'a generalized Hadamard matrix GH(4,1) over Z_2 × Z_2'
    """
    order = len(entries)
    usual = sum(2 * count >= order for count in symbol_counts(entries).values())
    g = prod(orders) if orders else next((g for g in divisors(order) if g >= max(usual, 2)), max(order, 2))
    if order % g or g < 2:
        cause = f"the group's order {g} must be at least 2 and divide the order {order}"
        raise Violation(_GENERALIZED, "order", cause, {"order": order, "g": g})
    elements = ranked(entries, g, _GENERALIZED)
    choices = [tuple(factor for factor in orders if factor > 1)] if orders else islice(_factorizations(g), _MOST_GROUPS)
    faults = {factors: _faults(elements[:8], AbelianGroup(factors)) for factors in choices}
    *earlier, last = [factors for factors in faults if not faults[factors]] or [min(faults, key=faults.__getitem__)]
    for factors in earlier:
        with suppress(Violation):
            return as_generalized_hadamard(entries, factors)
    matrix = GeneralizedHadamard(elements, AbelianGroup(last))
    values = {"order": order, "g": g, "lambda": matrix.lambda_, "group": list(last)}
    summary = f"{_GENERALIZED} GH({g},{matrix.lambda_}) over {matrix.group}"
    return Recognised("generalized-hadamard", summary, values, matrix)


def _factorizations(order: int) -> Iterator[tuple[int, ...]]:
    """Every ordered list of cyclic factors: the cyclic group first, and then the elementary one."""
    yield (order,)
    yield AbelianGroup.elementary(order).orders
    for factor in divisors(order)[1:-1]:
        yield from ((factor, *rest) for rest in dict.fromkeys(islice(_factorizations(order // factor), _MOST_GROUPS)))


def _faults(rows: Matrix, group: AbelianGroup) -> int:
    """How many pairs of these rows fail over the group."""
    digits = np.stack(np.unravel_index(rows, group.orders), axis=-1)
    differences = (np.ravel_multi_index(tuple((a - b).T), group.orders, "wrap") for a, b in combinations(digits, 2))
    return sum(bool(np.ptp(np.bincount(row, minlength=group.order))) for row in differences)


def as_latin_square(entries: Matrix) -> Recognised:
    square = LatinSquare(ranked(entries, len(entries), "a Latin square"))
    values = {"order": square.order, "squares": 1}
    return Recognised("latin-squares", f"a Latin square of order {square.order}", values, square)


def as_latin_squares(matrices: Sequence[Matrix], wanted: str | None = None) -> Recognised:
    """Squares that are mutually "orthogonal", mutually "ufs" or "linked": the wanted one, or else any of these."""
    if len(matrices) == 1:
        return as_latin_square(matrices[0])
    squares = [member.value for member in _each(as_latin_square, matrices, "square")]
    f = isqrt(len(squares)) + 1
    checks: dict[str, Callable[[], object]] = {
        "orthogonal": lambda: OrthogonalSquares(squares),
        "ufs": lambda: UFSSquares(squares),
    }
    if f * (f - 1) == len(squares) > 2 or wanted == "linked":
        checks["linked"] = lambda: LinkedSquares(_by_pairs(squares))
    held, failures = {}, {}
    for name, check in checks.items():
        try:
            held[name] = check()
        except Violation as violation:
            failures[name] = violation
    if wanted in failures or not held:
        raise failures[wanted or "orthogonal"]
    words = {"orthogonal": "mutually orthogonal", "ufs": "mutually UFS", "linked": "linked UFS"}
    summary = f"{len(squares)} {' and '.join(words[name] for name in held)} Latin squares of order {squares[0].order}"
    values = {"order": squares[0].order, "squares": len(squares)} | {name: name in held for name in words}
    return Recognised("latin-squares", summary, values, held[wanted or next(iter(held))])


def _by_pairs(squares: Sequence[LatinSquare]) -> dict[tuple[int, int], LatinSquare]:
    pairs = list(permutations(range(isqrt(len(squares)) + 1), 2))
    if len(pairs) != len(squares):
        cause = f"{len(squares)} squares are not one for each ordered pair of indices"
        raise Violation("a set of linked UFS Latin squares", "indices", cause, {"squares": len(squares)})
    return dict(zip(pairs, squares, strict=True))


def _each(recogniser: Callable[[Matrix], Recognised], matrices: Sequence[Matrix], noun: str) -> Iterator[Recognised]:
    for number, matrix in enumerate(matrices, 1):
        try:
            yield recogniser(matrix)
        except Violation as violation:
            cause, witness = f"in {noun} {number}, {violation.cause}", violation.witness | {noun: number}
            raise Violation(violation.kind, violation.axiom, cause, witness) from None
