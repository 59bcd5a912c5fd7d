"""Which ingredients can be had: built here, stored, or brought by the user. Asking builds nothing."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from math import prod
from typing import Any, TypeVar

from numeric.constructions import supply_of_squares
from numeric.constructions.recipe import Ingredient, files_of, given, preferred
from numeric.constructions.store import StoredDifferences, stored_differences
from numeric.constructions.substitution import Pieces
from numeric.generalized_hadamard import GeneralizedHadamard, jungnickel, multiplication_table
from numeric.groups import AbelianGroup
from numeric.hadamard import HadamardMatrix, UnbiasedHadamard, kerdock, pair_of_order_36, paley, sylvester
from numeric.integers import factorization, is_prime_power, splittings
from numeric.latin import UFSSquares
from numeric.linked import LinkedSystem

T = TypeVar("T")
Given = HadamardMatrix | UnbiasedHadamard | GeneralizedHadamard | UFSSquares | LinkedSystem | Pieces


class Supply:
    """The best ingredient of each kind and size, or None. `given` maps the names of a user's files to their content.

    >>> Supply().squares(12).count, Supply().generalized(3, 6).description
    (5, "GH(3,6) from Jungnickel's GH(9,2)")
    """

    def __init__(self, given: Mapping[str, Given] | None = None) -> None:
        self.given = dict(given or {})
        self.hadamard = cache(self._hadamard)
        self.generalized = cache(self._generalized)
        self.squares = cache(self._squares)

    def own(self, kind: type[T]) -> list[tuple[str, T]]:
        return [(name, content) for name, content in self.given.items() if isinstance(content, kind)]

    def unbiased(self, order: int) -> Ingredient[UnbiasedHadamard] | None:
        """Mutually unbiased Hadamard matrices."""
        text, exponent = f"mutually unbiased Hadamard matrices of order {order}", order.bit_length() // 2
        for name, own in self.own(UnbiasedHadamard):
            if own.order == order:
                count = len(own.matrices)
                return Ingredient(f"{count} {text} from {name}", own.first, count, frozenset([name]))
        if order == 36:
            return Ingredient(f"2 {text} from the plane of order 3", lambda count: pair_of_order_36().first(count), 2)
        if order < 4 or order != 4**exponent:
            return None
        return Ingredient(f"{order // 2} {text} from a Kerdock set", partial(kerdock, exponent), order // 2)

    def _squares(self, order: int) -> Ingredient[UFSSquares]:
        own = [(name, squares) for name, squares in self.own(UFSSquares) if squares.order == order]
        return supply_of_squares.given(*own[0]) if own else supply_of_squares.best(order, self.squares)

    def _hadamard(self, order: int) -> Ingredient[HadamardMatrix] | None:
        return preferred(self._hadamard_options(order))

    def _generalized(self, g: int, lambda_: int) -> Ingredient[GeneralizedHadamard] | None:
        return preferred(self._generalized_options(g, lambda_))

    def _hadamard_options(self, order: int) -> Iterator[Ingredient[HadamardMatrix]]:
        text = f"Hadamard matrix of order {order}"
        for name, own in self.own(HadamardMatrix):
            if own.order == order:
                yield given(f"the {text}", name, own)
        if order.bit_count() == 1:
            yield _matrix(f"Sylvester's {text}", sylvester, order.bit_length() - 1)
        if order % 4:
            return
        if is_prime_power(order - 1):
            yield _matrix(f"Paley's {text}", paley, order - 1)
        if order % 8 == 4 and is_prime_power(order // 2 - 1):
            yield _matrix(f"Paley's {text}", paley, order // 2 - 1)
        for a, b in splittings(order):
            if (left := self.hadamard(a)) and (right := self.hadamard(b)):
                yield _matrix(f"a {text}, the product of orders {a} and {b}", HadamardMatrix.kronecker, left, right)

    def _generalized_options(self, g: int, lambda_: int) -> Iterator[Ingredient[GeneralizedHadamard]]:
        text, order = f"GH({g},{lambda_})", g * lambda_
        for name, own in self.own(GeneralizedHadamard):
            if (own.g, own.lambda_) == (g, lambda_):
                yield given(f"the {text}", name, own)
            elif own.order == order and own.g % g == 0:
                whole = given(f"the GH({own.g},{own.lambda_})", name, own)
                yield _matrix(f"{text}, a quotient of {whole.description}", _quotient, whole, g)
        if g == 2 and (real := self.hadamard(order)):
            yield _matrix(real.description, GeneralizedHadamard.of_hadamard, real)
        if g == 2 or not is_prime_power(g):
            return
        if is_prime_power(order):
            yield _matrix(f"{text} from F_{order}", multiplication_table, order, g)
        if g % 2 and order % 2 == 0 and is_prime_power(order // 2):
            source = f"Jungnickel's GH({order // 2},2)"
            yield _matrix(source if lambda_ == 2 else f"{text} from {source}", jungnickel, order // 2, g)
        for find in stored_differences(order):
            if len(find.rows) == order and find.group == AbelianGroup.elementary(g):
                yield _matrix(f"a stored {text}", _stored, find)
        for a, b in splittings(order) if lambda_ % g == 0 else ():
            if a % g == b % g == 0 and (left := self._summand(g, a)) and (right := self._summand(g, b)):
                how = f"{text}, the Kronecker sum of GH({g},{a // g}) and GH({g},{b // g})"
                yield _matrix(how, GeneralizedHadamard.kronecker_sum, left, right)

    def _summand(self, g: int, order: int) -> Ingredient[GeneralizedHadamard] | None:
        """A matrix over the additive group of F_g, which a user's own need not be."""
        found = self.generalized(g, order // g)
        foreign = {name for name, own in self.own(GeneralizedHadamard) if own.group != AbelianGroup.elementary(own.g)}
        return found if found and not found.files & foreign else None


def _matrix(description: str, function: Callable[..., T], *arguments: Any) -> Ingredient[T]:
    """A single matrix: the function's value at these arguments, of which any ingredients are built first."""
    parts = [argument for argument in arguments if isinstance(argument, Ingredient)]

    def make(_count: int) -> T:
        return function(*(argument.one() if isinstance(argument, Ingredient) else argument for argument in arguments))

    return Ingredient(description, make, files=files_of(parts))


def _stored(find: StoredDifferences) -> GeneralizedHadamard:
    return GeneralizedHadamard(find.load(), find.group)


def _quotient(matrix: GeneralizedHadamard, g: int) -> GeneralizedHadamard:
    """A quotient over a group of order g, reached through subgroups of prime order."""
    if matrix.g == g:
        return matrix
    orders, (p, _) = matrix.group.orders, factorization(matrix.g // g)[0]
    place = max(index for index, order in enumerate(orders) if order % p == 0)
    return _quotient(matrix.quotient([prod(orders[place:]) // p]), g)
