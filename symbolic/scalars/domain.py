"""Symbols with the assumptions on them, and the square roots that have been met there."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import flint

from symbolic.errors import InputError
from symbolic.limits import SYMBOLS
from symbolic.scalars import polynomials
from symbolic.scalars.points import admissible_points
from symbolic.scalars.polynomials import Polynomial
from symbolic.scalars.positivity import Fact, Prover
from symbolic.scalars.scalar import Condition, Number, Scalar


@dataclass(frozen=True, eq=False)
class Root:
    """The principal square root of a polynomial. It is known to be real if the radicand is proved non-negative."""

    radicand: Polynomial
    proof: Fact | None


class Domain:
    """The set of parameter values that a computation speaks of.

    Symbols are integers, but for those listed as `real`. Witnesses are looked for among the `examples` first.
    """

    def __init__(
        self,
        names: str | Iterable[str] = (),
        *,
        real: Iterable[str] = (),
        examples: Iterable[Mapping[str, int]] = (),
    ) -> None:
        self.names = tuple(names.split() if isinstance(names, str) else names)
        SYMBOLS.check(len(self.names))
        self.real = frozenset(real)
        self.examples = tuple(examples)
        self.ring = flint.fmpz_mpoly_ctx.get(("x", len(self.names)), "deglex")
        self.parent: Domain | None = None
        self.conditions: tuple[Condition, ...] = ()
        self.assumed: tuple[Fact, ...] = ()
        self.nonzero: tuple[Polynomial, ...] = ()
        self.roots: list[Root] = []
        self._root_numbers: dict[str, int] = {}
        self._squares: dict[int, Polynomial] = {}

    def extend(self, names: str | Iterable[str] = (), *, real: Iterable[str] = ()) -> "Domain":
        """The same assumptions with further symbols. Scalars of this domain can be used in the new one."""
        added = [name for name in (names.split() if isinstance(names, str) else names) if name not in self.names]
        return self._child(added, real, ())

    def assume(self, *conditions: Condition) -> "Domain":
        """The part of this domain where the conditions hold too. Scalars of this domain can be used there."""
        return self._child((), (), conditions)

    def _child(self, names: Sequence[str], real: Iterable[str], conditions: Sequence[Condition]) -> "Domain":
        child = Domain((*self.names, *names), real=self.real | set(real), examples=self.examples)
        child.parent, child.conditions = self, (*self.conditions, *conditions)
        for condition in child.conditions:
            child._record(condition)
        return child

    def _record(self, condition: Condition) -> None:
        difference = condition.left - condition.right
        if not difference.is_rational_function or condition.relation == "=":
            raise InputError(f"cannot assume {condition}: an assumption is an inequality without square roots")
        difference = self(difference)
        numerator, denominator = difference.terms.get(0, self.ring.constant(0)), difference.denominator
        if condition.relation == "!=":
            self.nonzero += (numerator,)
            return
        if not denominator.is_constant():
            known = Prover(self.assumed, self.nonzero, ()).signed(denominator)
            numerator = numerator * (known[0] if known else denominator)
        fact = Fact(numerator, condition.relation == ">", "assumed")
        self.assumed += (fact,)
        if fact.strict and not any(self.names[number] in self.real for number in polynomials.variables(numerator)):
            self.assumed += (Fact(numerator - 1, False, "integers", (fact,)),)

    def extends(self, other: "Domain") -> bool:
        return other is self or other is NUMBERS or (self.parent is not None and self.parent.extends(other))

    def __call__(self, value: Number) -> Scalar:
        """An integer, a fraction, or a scalar of another domain whose symbols are here too, as a scalar of this one."""
        if isinstance(value, Scalar):
            if value.domain is self:
                return value
            if value.domain.names == self.names and value.is_rational_function:
                return Scalar(self, value.terms, value.denominator)
            return value.substitute({}, self)
        if not isinstance(value, int | Fraction):
            raise TypeError(f"{value!r} is not an exact number")
        return Scalar(self, {0: self.ring.constant(value.numerator)}, self.ring.constant(value.denominator))

    def polynomial(self, value: Polynomial) -> Scalar:
        return Scalar(self, {0: value}, self.ring.constant(1))

    @cached_property
    def symbols(self) -> tuple[Scalar, ...]:
        return tuple(map(self.polynomial, self.ring.gens()))

    def __getitem__(self, name: str) -> Scalar:
        if name not in self.names:
            raise KeyError(name)
        return self.symbols[self.names.index(name)]

    def admits(self, point: Sequence[int]) -> bool:
        """Whether the assumptions hold at these values of the symbols."""
        return all(fact.value(*point) >= int(fact.strict) for fact in self.assumed) and all(
            polynomial(*point) for polynomial in self.nonzero
        )

    @cached_property
    def points(self) -> list[tuple[int, ...]]:
        """Some admissible integer points: the examples, then others from small to large. Always the same ones."""
        return admissible_points(self.names, [fact.value for fact in self.assumed], self.examples, self.admits)

    @cached_property
    def prover(self) -> Prover:
        return Prover(self.assumed, self.nonzero, self.points)

    def root(self, radicand: Polynomial) -> int:
        """The bit that stands for this square root in the scalars of the domain."""
        name = polynomials.key(radicand)
        if name not in self._root_numbers:
            self._root_numbers[name] = len(self.roots)
            self.roots.append(Root(radicand, self.prover.nonnegative(radicand)))
        return 1 << self._root_numbers[name]

    def roots_of(self, mask: int) -> list[Root]:
        return [self.roots[number] for number in range(mask.bit_length()) if mask >> number & 1]

    def square_of(self, mask: int) -> Polynomial:
        if mask not in self._squares:
            square = self.ring.constant(1)
            for root in self.roots_of(mask):
                square = polynomials.times(square, root.radicand)
            self._squares[mask] = square
        return self._squares[mask]

    def __repr__(self) -> str:
        return f"Domain({' '.join(self.names)}; {', '.join(map(str, self.conditions))})"


NUMBERS = Domain()
