"""What the letters in a printed formula stand for at one place in a paper."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self, cast

from symbolic.calculus import Index, Matrix, Square, Theory
from symbolic.calculus.concrete import Model
from symbolic.claims.evidence import Evidence, FailsAt, Tree
from symbolic.claims.results import Witness, values_latex
from symbolic.errors import LimitError, Undecided
from symbolic.latex import tree
from symbolic.scalars import NUMBERS, Condition, Domain, Scalar, sqrt
from symbolic.scalars.witness import fails, points_of

if TYPE_CHECKING:
    from symbolic.claims.reading import Reader

Value = Scalar | Matrix | tuple[Any, ...]
Refutation = tuple[Witness, Evidence]


@dataclass(frozen=True)
class Setting:
    """Formulas are read in the symbols of `domain`, and compared after the `solved` ones are replaced.

    The solutions lie in `target`, which may assume more. `names` gives the value of a whole name such as ``B1^*``;
    `letters` that of a letter at any indices; `meaning` that of any other notation.
    """

    domain: Domain
    solved: Mapping[str, Scalar] = field(default_factory=dict)
    target: Domain | None = None
    names: Mapping[str, Value] = field(default_factory=dict)
    letters: Mapping[str, Callable[..., Value]] = field(default_factory=dict)
    meaning: Callable[[tree.Node, Reader], Value | None] = lambda node, reader: None
    branch: int | None = None  # The sign that ± takes.
    item_names: Sequence[str] = ()  # In LaTeX, what the items of a bare tuple are.
    known: Sequence[Condition] = ()  # Inequalities that are derived or cited, and need not be identities.

    theory: Theory = field(default_factory=Theory)
    notation: Theory = field(default_factory=Theory)  # Rewrites a normal form in the paper's own letters.
    block_size: Scalar | None = None
    blockwise: bool = False  # Whether matrices are compared block by block.
    squares: Mapping[str, Square] = field(default_factory=dict)

    index_range: Scalar | None = None  # A free index takes this many values; every pattern of equalities is tried.
    extra_values: Sequence[int] = ()
    distinct: bool | Sequence[tuple[str, str]] = False
    indices: Mapping[str, Index] = field(default_factory=dict)
    numbered: Mapping[str, Sequence[int]] = field(default_factory=dict)  # Sets of integers that sums run over.

    models: Callable[[], Iterable[Model]] = tuple
    models_only: bool = False  # Whether a witness must be an actual object, and not only parameter values.

    def but(self, **changes: Any) -> Self:
        return replace(self, **changes)

    def naming(self, names: Mapping[str, Value]) -> Self:
        return replace(self, names={**self.names, **names})

    def scalar(self, name: str) -> Scalar:
        return cast(Scalar, self.names[name])

    def scalars(self, name: str) -> tuple[Scalar, ...]:
        return cast(tuple[Scalar, ...], self.names[name])

    def settle(self, value: Scalar) -> Scalar:
        target = self.target or self.domain
        return value.substitute(self.solved, target) if value.free_symbols & self.solved.keys() else target(value)

    def settle_condition(self, condition: Condition) -> Condition:
        return Condition(self.settle(condition.left), self.settle(condition.right), condition.relation)

    def settled_tree(self, value: Scalar) -> Tree:
        """The value with the solutions written in, and nothing multiplied out."""
        if not value.free_symbols & self.solved.keys():
            return self.settle(value)
        domain, one = value.domain, self.settle(NUMBERS(1))

        def expanded(polynomial: Any) -> Tree:
            def powers(exponents: Sequence[int]) -> Iterator[Tree]:
                return (("^", self.settle(x), int(e)) for x, e in zip(domain.symbols, exponents, strict=True) if e)

            return ("+", *(("*", one * int(number), *powers(exponents)) for exponents, number in polynomial.terms()))

        def roots(mask: int) -> Iterator[Tree]:
            for root in domain.roots_of(mask):
                yield "sqrt", expanded(root.radicand), sqrt(self.settle(domain.polynomial(root.radicand)))

        above = ("+", *(("*", expanded(part), *roots(mask)) for mask, part in value.terms.items()))
        return "/", above, expanded(value.denominator)

    @property
    def modulus(self) -> int:
        return 0

    def vanishes(self, settled: Scalar) -> bool:
        return not settled

    def refute(self, condition: Condition) -> Refutation | None:
        """Values at which the condition fails: those of an actual object, or else admissible ones."""
        for model, values in self._candidates(objects=self.models_only or condition.relation != "="):
            try:
                left, right = condition.left.at(values), condition.right.at(values)
            except (ZeroDivisionError, KeyError, Undecided, LimitError):
                continue
            if fails(left, condition.relation, right):
                return _witness(condition, self._shown(condition, values), model), FailsAt(condition, values)
        return None

    def _shown(self, condition: Condition, values: Mapping[str, Scalar]) -> dict[str, Scalar]:
        used = condition.left.free_symbols | condition.right.free_symbols
        used = used.union(*(self.solved[name].free_symbols for name in used & self.solved.keys()))
        return {name: value for name, value in values.items() if name in used}

    def _candidates(self, objects: bool) -> Iterator[tuple[Model | None, dict[str, Scalar]]]:
        for model in self.models() if objects else ():
            yield model, {name: NUMBERS(value) for name, value in model.values.items()}
        if self.models_only or (objects and self.known):
            return
        fractional = []
        for point in points_of(self.target or self.domain):
            try:
                values = {name: NUMBERS(value) for name, value in point.items()}
                values |= {name: value.at(point) for name, value in self.solved.items()}
                if any(fails(x.left.at(values), x.relation, x.right.at(values)) for x in self.domain.conditions):
                    continue
            except (ZeroDivisionError, Undecided):
                continue
            if all(value.as_integer() is not None for value in values.values()):
                yield None, values
            elif all(value.is_real for value in values.values()):
                fractional.append(values)
        yield from ((None, values) for values in fractional)


def _witness(condition: Condition, values: Mapping[str, Scalar], model: Model | None) -> Witness:
    left, right = condition.left.at(values), condition.right.at(values)
    found = Witness.of_values(values, left, right)
    if condition.relation == "=" and not model:
        return found
    relation = {">": "<", ">=": r"\leq ", "!=": r"\neq "}.get(condition.relation, "=")
    said = right.to_latex() + relation + left.to_latex()
    where = f"For {model.description}" if model else f"At {values_latex(values)}"
    exact = {"values": found.data["values"], "printed": left.to_json(), "derived": right.to_json()}
    return Witness(f"{where} it says ${said}$.", {**exact, **(model.data if model else {})})
