"""The scalar, matrix or tuple that a parsed formula stands for in a setting."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import matmul
from typing import TypeVar

from symbolic.calculus import Family, I, Index, J, Matrix, O, SizeMismatch, Variable, block_of, entry, kron
from symbolic.calculus.letters import Summed
from symbolic.claims.evidence import Tree
from symbolic.claims.setting import Setting, Value
from symbolic.errors import Undecided
from symbolic.latex import tree
from symbolic.latex.values import ScalarReader, condition_of, name_of, sign_value, walk
from symbolic.limits import EXPONENT, FREE_INDICES
from symbolic.scalars import Condition, Scalar, is_nonzero, prove

T = TypeVar("T")
_STANDARD: Mapping[str, Callable[[Scalar], Matrix]] = {"I": I, "J": J, "O": O}


class NewIndex(Exception):
    """The formula has an index that the case at hand gives no value."""


def in_every_case(setting: Setting, read: Callable[[Reader], T]) -> Iterator[tuple[Reader, T]]:
    """Read once for each way in which the free indices can be equal or different."""
    pending = [Reader(setting, setting.indices)]
    while pending:
        reader = pending.pop(0)
        try:
            yield reader, read(reader)
        except NewIndex as new:
            FREE_INDICES.check(len(reader.free_indices) + 1)
            pending += [reader.binding(new.args[0], value) for value in reader.choices(new.args[0])]


@dataclass(frozen=True)
class Reader:
    setting: Setting
    indices: Mapping[str, Index]
    index_names: set[str] = field(default_factory=set)  # All that were met, bound ones too.

    @property
    def free_indices(self) -> dict[str, Index]:
        return {name: value for name, value in self.indices.items() if name not in self.setting.indices}

    def binding(self, name: str, value: Index) -> Reader:
        return replace(self, indices={**self.indices, name: value})

    def choices(self, name: str) -> list[Index]:
        """A new value, or that of an earlier index."""
        setting = self.setting
        new = Variable(name, setting.index_range or setting.domain(0))
        if setting.distinct is True:
            return [new]
        apart = {self.indices.get(b) for pair in setting.distinct or () for a, b in (pair, pair[::-1]) if a == name}
        earlier = [value for value in self.indices.values() if isinstance(value, Variable)]
        options: list[Index] = [new, *earlier, *setting.extra_values]
        return [option for option in dict.fromkeys(options) if option not in apart]

    def named_index(self, name: str) -> Index:
        self.index_names.add(name)
        if name not in self.indices:
            raise NewIndex(name)
        return self.indices[name]

    def index(self, node: tree.Node) -> Index:
        match node:
            case tree.Numeral(digits=digits) if digits.isdigit():
                return int(digits)
            case tree.Name(indices=()) if name_of(node) in self.indices or self.setting.index_range is not None:
                return self.named_index(name_of(node))
            case tree.Product(factors=(tree.Name() as square, tree.Listing(items=(row, column)))):
                if name_of(square) in self.setting.squares:
                    return entry(self.setting.squares[name_of(square)], self.index(row), self.index(column))
        raise node.unreadable(f"{node.latex} is not an index here")

    def subscripts(self, name: tree.Name) -> list[Index]:
        """h_{ij}, h_{i,j} and, for a name such as q_{11}^3, two digits side by side all have two indices."""
        parts = list(name.indices)
        if len(parts) == 1 and isinstance(side_by_side := parts[0], tree.Product):
            parts = list(side_by_side.factors) if all(isinstance(x, tree.Name) for x in side_by_side.factors) else parts
        elif len(parts) == 1 and isinstance(parts[0], tree.Numeral) and name.upper:
            parts = [tree.Numeral(name.tokens, digit) for digit in parts[0].digits]
        return [self.index(part) for part in [*parts, *([name.upper] if name.upper else [])]]

    def scalar(self, node: tree.Node) -> Scalar:
        if not isinstance(value := self.value(node), Scalar):
            raise node.unreadable(f"{node.latex} is not a number")
        return value

    def matrix(self, node: tree.Node) -> Matrix:
        if not isinstance(value := self.value(node), Matrix):
            raise node.unreadable(f"{node.latex} is not a matrix")
        return value

    def value(self, node: tree.Node) -> Value:
        if (known := self.setting.meaning(node, self)) is not None:
            return known
        match node:
            case tree.Name():
                return self._name(node)
            case tree.Listing(items=items):
                return self.value(items[0]) if len(items) == 1 else tuple(map(self.value, items))
            case tree.Cases():
                return self.value(self.case(node))
            case tree.Sum(terms=terms):
                signs = [sign_value(sign, self.setting.branch, term) for sign, term in terms]
                return self._total(node, [(sign, self.value(x)) for sign, (_, x) in zip(signs, terms, strict=True)])
            case tree.Product(factors=factors):
                return self.product(node, list(map(self.value, factors)))
            case tree.Kronecker():
                return self._kronecker(node)
            case tree.Transpose(inner=inner) | tree.Power(base=inner, exponent=tree.Name(letter="T" | "t")):
                return self.matrix(inner).T
            case tree.Summation():
                return self._summation(node)
            case tree.Indexed(
                lower=(tree.Name() as down, tree.Chain(members=(tree.Name() as across, tree.Numeral(digits="1")))),
                upper=tree.Node() as length,
            ):
                return self._of_blocks(node, name_of(down), name_of(across), self.scalar(length))
            case tree.BlockOf(position=tree.Listing(items=(row, column)), body=body) if self.setting.block_size:
                return block_of(self.matrix(body), self.index(row), self.index(column), self.setting.block_size)
            case tree.Power(base=first, exponent=second) | tree.Quotient(above=first, below=second):
                base, number = self.value(first), self.scalar(second)
                if isinstance(base, Scalar):
                    return self._arithmetic(node, lambda part: base if part is first else number)
                if isinstance(base, Matrix) and isinstance(node, tree.Quotient) and number:
                    return base / number
                if (
                    isinstance(base, Matrix)
                    and isinstance(node, tree.Power)
                    and (count := number.as_integer() or 0) > 0
                ):
                    EXPONENT.check(count)
                    return reduce(matmul, [base] * count)
                raise node.unreadable(f"{node.latex} has no meaning here")
        return self._arithmetic(node, self.scalar)

    def _arithmetic(self, node: tree.Node, operand: Callable[[tree.Node], Scalar]) -> Scalar:
        return ScalarReader(self.setting.domain, lambda part: None if part is node else operand(part))(node)

    def _name(self, name: tree.Name) -> Value:
        setting, spelled = self.setting, name_of(name)
        if spelled in setting.names:
            return setting.names[spelled]
        if name.letter in _STANDARD and len(name.indices) == 1 and not name.primes and not name.starred:
            return _STANDARD[name.letter](self.scalar(name.indices[0]))
        if spelled in setting.domain.names:
            return setting.domain[spelled]
        if family := setting.letters.get(name.letter + "'" * name.primes + "*" * name.starred):
            indices = self.subscripts(name)
            variables = [index for index in indices if isinstance(index, Variable)]
            if setting.distinct is not True or len(set(variables)) == len(variables):  # There is no A_{i,i}.
                with suppress(LookupError, TypeError):  # The letter has other indices than these.
                    return family(*indices)
        raise name.unreadable(f"{name.latex} has no meaning here")

    def _total(self, node: tree.Node, terms: list[tuple[int, Value]]) -> Value:
        scalars = [sign * value for sign, value in terms if isinstance(value, Scalar)]
        matrices = [sign * value for sign, value in terms if isinstance(value, Matrix)]
        if len(scalars) == len(terms):
            return sum(scalars, self.setting.domain(0)).checked()
        if len(matrices) == len(terms):
            return sum(matrices[1:], matrices[0])
        raise node.unreadable("this sum mixes numbers and matrices")

    def product(self, node: tree.Node, factors: list[Value]) -> Value:
        number, matrices = self.setting.domain(1), []
        for factor in factors:
            if isinstance(factor, tuple):
                raise node.unreadable("a list cannot be a factor")
            if isinstance(factor, Matrix):
                matrices.append(factor)
            else:
                number = (number * factor).checked()
        return number * reduce(matmul, matrices) if matrices else number

    def _kronecker(self, node: tree.Kronecker) -> Value:
        try:
            return kron(*map(self.matrix, node.factors))
        except SizeMismatch:
            # Authors write A I ⊗ J for A (I ⊗ J), where the sizes allow no other reading.
            first, *middle, last = (x.factors if isinstance(x, tree.Product) else (x,) for x in node.factors)
            inner = kron(*map(self.matrix, (first[-1], *node.factors[1 : 1 + len(middle)], last[0])))
            return self.product(node, [*map(self.value, first[:-1]), inner, *map(self.value, last[1:])])

    def _of_blocks(self, node: tree.Indexed, down: str, across: str, count: Scalar) -> Matrix:
        """(X_ij)_{i,j=1}^n. Its free indices become those of a new family."""
        i, j = Variable(down, count).fresh(), Variable(across, count).fresh()
        block = self.binding(down, i).binding(across, j).matrix(node.inner)
        free = sorted(block.variables - {i, j}, key=lambda variable: variable.name)

        def blocks(*indices: Index) -> Matrix:
            return block.replaced(dict(zip((*free, i, j), indices, strict=True)))

        return Family("X" + "_{#}" * len(free), count * block.rows, count * block.columns, block.rows, blocks)(*free)

    def _summation(self, node: tree.Summation) -> Value:
        match node.lower, node.upper:
            case (tree.Chain(members=(tree.Name() as name, start), relations=("=",)),), tree.Node() as upper:
                first, last = self.scalar(start).as_integer(), self.scalar(upper)
                if first is not None and (stop := last.as_integer()) is not None:
                    EXPONENT.check(stop - first)
                    return self._finite_sum(node, name, range(first, stop + 1))
                if first in (0, 1):
                    total = self._symbolic_sum(node, name, last)
                    return total if first else total + self.binding(name_of(name), 0).matrix(node.body)
            case (tree.Chain(members=(tree.Name() as name, other), relations=(r"\neq",)),), None:
                if size := self.setting.index_range:
                    left_out = self.binding(name_of(name), self.index(other)).matrix(node.body)
                    return self._symbolic_sum(node, name, size) - left_out
            case (tree.Chain(members=(tree.Name() as name, tree.Name() as among), relations=(r"\in",)),), None:
                if name_of(among) in self.setting.numbered:
                    return self._finite_sum(node, name, self.setting.numbered[name_of(among)])
                if isinstance(order := self.setting.names.get(f"size{name_of(among)}"), Scalar):
                    return self._symbolic_sum(node, name, order, over_group=True)
            case lower, None:
                named = (x for part in lower for x in walk(part) if isinstance(x, tree.Name))
                if counter := next((x for x in named if name_of(x) in self.setting.numbered), None):
                    conditions = [part for part in lower if part is not counter]
                    values = self.setting.numbered[name_of(counter)]
                    kept = [x for x in values if all(map(self.binding(name_of(counter), x).holds, conditions))]
                    return self._finite_sum(node, counter, kept)
        raise node.unreadable("the range of this sum is not understood")

    def _finite_sum(self, node: tree.Summation, name: tree.Name, values: Iterable[int]) -> Value:
        return self._total(node, [(1, self.binding(name_of(name), value).value(node.body)) for value in values])

    def _symbolic_sum(self, node: tree.Summation, name: tree.Name, size: Scalar, over_group: bool = False) -> Matrix:
        self.index_names.add(name_of(name))
        variable = Variable(name_of(name), size, over_group=over_group).fresh()
        return Summed(variable, self.binding(variable.name, variable).matrix(node.body)).matrix()

    def case(self, cases: tree.Cases) -> tree.Node:
        """The value in the one row whose condition holds."""
        rows = [value for value, condition in cases.rows if condition and self.holds(condition)]
        rows = rows or [value for value, condition in cases.rows if not condition]
        if len(rows) != 1:
            raise cases.unreadable(f"{'several' if rows else 'none'} of the cases apply where one should")
        return rows[0]

    def holds(self, node: tree.Node) -> bool:
        """Whether a condition is true throughout the setting, or false throughout. Otherwise it is undecided."""
        if not isinstance(node, tree.Chain):
            raise node.unreadable(f"{node.latex} is not a condition")
        links = zip(node.members, node.relations, node.members[1:], strict=False)
        return all(self._link_holds(*link) for link in links)

    def _link_holds(self, left: tree.Node, relation: str, right: tree.Node) -> bool:
        if relation == r"\neq":
            return not self._link_holds(left, "=", right)
        if relation == "=" and self.setting.index_range and all(map(self._is_index, (left, right))):
            return self.index(left) == self.index(right)
        if isinstance(left, tree.Listing) and isinstance(right, tree.Listing) and len(left.items) == len(right.items):
            # One pair that differs settles it, even if another is open.
            pairs = [self._truth(a, relation, b) for a, b in zip(left.items, right.items, strict=True)]
            truth = False if False in pairs else None if None in pairs else True
        else:
            truth = self._truth(left, relation, right)
        if truth is None:
            raise Undecided(f"cannot tell whether {left.latex} {relation} {right.latex} here")
        return truth

    def _is_index(self, node: tree.Node) -> bool:
        return isinstance(node, tree.Name) and len(node.letter) == 1 and name_of(node) not in self.setting.domain.names

    def _truth(self, left: tree.Node, relation: str, right: tree.Node) -> bool | None:
        a, b = (self.setting.settle(self.scalar(side)) for side in (left, right))
        if relation == "=":
            return True if a == b else False if is_nonzero(a - b) else None
        condition = condition_of(a, relation, b, left)
        opposite = Condition(condition.right, condition.left, ">=" if condition.relation == ">" else ">")
        return True if prove(condition) else False if prove(opposite) else None

    def scalar_tree(self, node: tree.Node) -> Tree:
        """The formula as it is printed, with each name replaced by its value."""
        if self.setting.meaning(node, self) is None:
            match node:
                case tree.Listing(items=(inner,)):
                    return self.scalar_tree(inner)
                case tree.Sum(terms=terms):
                    signs = (self.setting.domain(sign_value(sign, self.setting.branch, node)) for sign, _ in terms)
                    return "+", *(("*", sign, self.scalar_tree(x)) for sign, (_, x) in zip(signs, terms, strict=True))
                case tree.Product(factors=factors):
                    return "*", *map(self.scalar_tree, factors)
                case tree.Quotient(above=above, below=below):
                    return "/", self.scalar_tree(above), self.scalar_tree(below)
                case tree.Power(base=base, exponent=exponent) if (power := self.scalar(exponent).as_integer() or 0) > 0:
                    return "^", self.scalar_tree(base), power
                case tree.SquareRoot(inner=inner):
                    return "sqrt", self.scalar_tree(inner), self.setting.settle(self.scalar(node))
        return self.setting.settled_tree(self.scalar(node))
