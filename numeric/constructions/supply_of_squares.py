"""The most mutually UFS Latin squares of an order that the program can build."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from numeric.constructions.recipe import ANY_NUMBER, Ingredient, files_of, preferred
from numeric.constructions.store import StoredDifferences, stored_differences
from numeric.constructions.transversal import parker, wilson
from numeric.integers import is_prime_power, splittings
from numeric.latin import LatinSquare, UFSSquares, difference_squares, field_squares

Squares = Ingredient[UFSSquares]
# Looking for Wilson's construction takes time quadratic in the order. No table reaches past this one.
_WILSON_ORDERS = 1000


def given(name: str, squares: UFSSquares) -> Squares:
    text = _describe(len(squares.squares), squares.order, f"from {name}")
    return Ingredient(text, squares.first, len(squares.squares), frozenset([name]))


def cyclic(order: int) -> Squares:
    """One square. That of order 1 is orthogonal to itself, so there are as many of it as are wanted."""
    text = f"the cyclic Latin square of order {order}"
    return Ingredient(text, partial(_cyclic, order), 1 if order > 1 else ANY_NUMBER)


def best(order: int, smaller: Callable[[int], Squares]) -> Squares:
    """The best set of that order, where `smaller` gives the best of each smaller order."""
    return preferred(option for option in _options(order, smaller) if option.count > 1) or cyclic(order)


def _options(order: int, smaller: Callable[[int], Squares]) -> Iterator[Squares]:
    def option(count: int, how: str, make: Callable[..., UFSSquares], *parts: Squares) -> Squares:
        return Ingredient(_describe(count, order, how), partial(make, *parts), count, files_of(parts))

    if is_prime_power(order):
        yield option(order - 1, f"from F_{order}", partial(field_squares, order))
        return
    for find in stored_differences(order):
        if find.group.order == order:
            yield option(len(find.rows) - 1, "from a stored difference matrix", partial(_stored, find))
    for a, b in splittings(order):
        count = min(smaller(a).count, smaller(b).count)
        yield option(count, f"as products of orders {a} and {b}", _product, smaller(a), smaller(b))
    if order % 3 == 1 and order > 1 and smaller(order // 3).count > 1:
        yield option(2, "after Bose, Shrikhande and Parker", _parker, smaller(order // 3))
    for t in range(4, order // 3 + 1) if order <= _WILSON_ORDERS else ():
        m, u = divmod(order, t)
        if u and is_prime_power(t):
            master, *others = (smaller(size) for size in (t, m, m + 1, u))
            count = min(master.count - 1, *(other.count for other in others))
            yield option(count, f"by Wilson's construction for {m}·{t} + {u}", _wilson, master, *others)


def _describe(count: int, order: int, how: str) -> str:
    return f"{count} {'orthogonal Latin squares' if count > 1 else 'Latin square'} of order {order} {how}"


def _cyclic(order: int, count: int) -> UFSSquares:
    return UFSSquares([LatinSquare(np.add.outer(np.arange(order), np.arange(order)) % order)] * count)


def _stored(find: StoredDifferences, count: int) -> UFSSquares:
    return difference_squares(find.load()[: count + 1], find.group).ufs()


def _product(left: Squares, right: Squares, count: int) -> UFSSquares:
    return left.make(count).product(right.make(count))


def _parker(hole: Squares, count: int) -> UFSSquares:
    return parker(hole.make(2).orthogonal()).ufs().first(count)


def _wilson(master: Squares, small: Squares, large: Squares, hole: Squares, count: int) -> UFSSquares:
    others = (squares.make(count).orthogonal() for squares in (small, large, hole))
    return wilson(master.make(count + 1).orthogonal(), *others).ufs()
