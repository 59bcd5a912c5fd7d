"""Proposition 2.7: the Latin squares of a finite field, by identities that hold in every field."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import permutations, product
from math import prod
from typing import Any

import flint

from numeric.latin import common_symbols, field_squares
from proofs.latin_squares import common_square
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.evidence import FailsAt, Trusted
from symbolic.claims.results import Rank, Witness
from symbolic.claims.setting import Refutation, Setting
from symbolic.errors import Undecided
from symbolic.scalars import NUMBERS, Condition, Domain, Scalar
from symbolic.scalars.names import symbol_latex

_FREE = ("alpha_k", "alpha_k'", "alpha_i", "alpha_i'")
_ANY = Domain([*_FREE, "alpha_l", "alpha_m", "alpha_x"])
_first, _second = _ANY.symbols[:2]
ELEMENTS = _ANY.assume(_first.differs_from(0), _second.differs_from(0), _first.differs_from(_second))
first, second, row, other_row, column, *_ = ELEMENTS.symbols


@dataclass(frozen=True)
class FieldSetting(Setting):
    """The symbols are elements of any finite field, or of any of one characteristic."""

    characteristic: int = 0

    @property
    def modulus(self) -> int:
        return self.characteristic

    def vanishes(self, settled: Scalar) -> bool:
        if not self.characteristic or not settled.is_rational_function or not settled:
            return not settled
        return settled.terms[0].content() % self.characteristic == 0

    def refute(self, condition: Condition) -> Refutation | None:
        field = flint.fq_default_ctx(2, 3, "x") if self.characteristic else flint.fq_default_ctx(7)
        elements = [field(list(digits)) for digits in product(range(field.characteristic()), repeat=field.degree())]
        sides = self.settle(condition.left), self.settle(condition.right)
        if condition.relation != "=" or not all(side.is_rational_function for side in sides):
            return None
        for multipliers, rows in product(permutations(elements[1:], 2), product(elements, repeat=2)):
            point = dict(zip(_FREE, (*multipliers, *rows), strict=True))
            values = [_value_in(field, side, point) for side in sides]
            if all(value is not None for value in values) and values[0] != values[1]:
                return self._witness(field, point, Condition(*sides, "="), *values)
        return None

    def _witness(self, field: Any, point: Mapping[str, Any], sides: Condition, left: Any, right: Any) -> Refutation:
        name = rf"$\mathbb{{F}}_{field.order()}$" + (f" with ${field.modulus()}=0$" if self.characteristic else "")
        where = f"({','.join(map(symbol_latex, point))})=({','.join(map(str, point.values()))})"
        sentence = f"In {name}, at ${where}$, the printed value is ${left}$ and the derived one is ${right}$."
        data = {"field": int(field.order()), "values": {key: str(value) for key, value in point.items()}}
        witness = Witness(sentence, {**data, "printed": str(left), "derived": str(right)})
        if self.characteristic:
            return witness, Trusted("counterexample", sentence)
        return witness, FailsAt(sides, {key: NUMBERS(int(value)) for key, value in point.items()}, int(field.order()))


def _value_in(field: Any, value: Scalar, point: Mapping[str, Any]) -> Any:
    def evaluated(polynomial: Any) -> Any:
        terms = (
            prod(
                (point[x] ** int(e) for x, e in zip(ELEMENTS.names, powers, strict=True) if e), start=field(int(number))
            )
            for powers, number in polynomial.terms()
        )
        return sum(terms, field(0))

    below = evaluated(value.denominator)
    return None if below == 0 else evaluated(value.terms.get(0, value.denominator * 0)) / below


def _multiplier_of_common_square(d: Derivation, a: Scalar, b: Scalar) -> tuple[Scalar, Scalar]:
    """For the squares a(x − y) and b(x − y): the column where two rows agree, and c with common square c(x − y)."""
    place = d.solve([a * (row - column) - b * (other_row - column)], "alpha_l")["alpha_l"]
    multiplier = a * (row - place) / (row - other_row)
    # The divisors are products of differences known to be non-zero. A numeric factor could vanish in some field.
    if multiplier.free_symbols - {"alpha_k", "alpha_k'"} or any(
        x.denominator.content() != 1 for x in (place, multiplier)
    ):
        raise Undecided("the common square is not one of the field's own in every characteristic")
    d.need_nonzero(multiplier)
    return place, multiplier


@derivation("proposition-2.7.i")
def agreement(d: Derivation) -> FieldSetting:
    d.assume(r"$\alpha_k$ and $\alpha_{k'}$ are distinct non-zero elements of a field")
    d.use(common_square)
    d.need_nonzero(first)
    d.say(r"$\alpha_k(x-y)$ is one-to-one in $x$ and in $y$, so $S_k$ is a Latin square.")
    place, multiplier = _multiplier_of_common_square(d, first, second)
    d.say(r"Row $i$ of $S_k$ and row $i'$ of $S_{k'}$ agree in one column:", r"\alpha_l=", place)
    d.say(r"The entry there is $\alpha_m(\alpha_i-\alpha_{i'})$, so $S_{k,k'}=S_m$ for", r"\alpha_m=", multiplier)
    return FieldSetting(ELEMENTS, solved={"alpha_l": place, "alpha_m": multiplier})


@derivation("proposition-2.7.ii")
def round_trip(d: Derivation) -> FieldSetting:
    setting = d.use(agreement)
    _, multiplier = _multiplier_of_common_square(d, first, setting.solved["alpha_m"])
    d.equal(multiplier, second, setting)
    d.say("The same formula for $S_k$ and $S_m$ gives, in every characteristic,", r"\alpha_x=", multiplier)
    return setting.but(solved={**setting.solved, "alpha_x": multiplier})


def _check_on_fields(c: Check, *orders: int) -> None:
    for order in orders:
        pairs = permutations(field_squares(order).squares, 2)
        holds = all((common_symbols(a, common_symbols(a, b)).entries == b.entries).all() for a, b in pairs)
        c.instance(f"the field with {order} elements", holds)


@claim("proposition-2.7.i", "Proposition 2.7", "Part (i): the squares $S_k$ are mutually UFS")
def part_i(c: Check) -> None:
    c.paper.part("prop:mslsff")
    c.use(agreement)


@claim("proposition-2.7.ii", "Proposition 2.7", "Part (ii): $S_k$ and $S_{k,k'}$ make $S_{k'}$")
def part_ii(c: Check) -> None:
    c.paper.part("prop:mslsff")
    c.use(round_trip)
    _check_on_fields(c, 4, 8)


@claim(
    "proposition-2.7.proof",
    "Proposition 2.7",
    "The steps of the proof",
    Rank.SLIP,
    "With the right sign in the common entry, part (ii) holds in every characteristic.",
)
def proof(c: Check) -> None:
    setting = c.use(round_trip)
    c.verify("field.column", setting)
    c.verify("field.entry", setting, subject=setting.solved["alpha_m"] * (row - other_row))
    c.verify("field.ii", setting.but(characteristic=2).naming({"S_x": ELEMENTS["alpha_x"], "S_k'": second}))


@claim("beyond.any-characteristic", "Proposition 2.7", "Part (ii) does not need characteristic 2", beyond_paper=True)
def any_characteristic(c: Check) -> None:
    c.equal(ELEMENTS["alpha_x"], second, c.use(round_trip))
    _check_on_fields(c, 3, 5, 7)
