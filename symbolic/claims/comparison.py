"""Testing a printed chain of equalities and inequalities, link by link, and finding the member that is wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from symbolic.calculus import Matrix, SizeMismatch
from symbolic.claims.evidence import Consequence, Evidence, Identity, Positivity, Tree
from symbolic.claims.forms import NormalForm, size_witness, witness
from symbolic.claims.reading import Reader, in_every_case
from symbolic.claims.setting import Refutation, Setting, Value
from symbolic.errors import InputError, Undecided
from symbolic.latex import tree
from symbolic.latex.formula import parse
from symbolic.latex.tokens import Token
from symbolic.latex.values import condition_of
from symbolic.scalars import Scalar, prove

Subject = Value | Callable[[Reader], Value]
Path = tuple[int, ...]  # Of an entry within a tuple or a matrix.


@dataclass(eq=False)
class Reading:
    """One entry of one member of the chain, in one case. With no node it is derived, not printed."""

    node: tree.Node | None
    reader: Reader
    value: Scalar | Matrix | None = None
    error: Exception | None = None

    @classmethod
    def of(cls, node: tree.Node, reader: Reader) -> Reading:
        return next(iter(_entries(node, reader).values()))

    @cached_property
    def form(self) -> NormalForm | None:
        try:
            return None if self.value is None else NormalForm.of(self.value, self.reader.setting)
        except (Undecided, InputError, SizeMismatch) as error:
            self.error = error
            return None

    def equals(self, other: Reading) -> bool:
        return self.form is not None and other.form is not None and self.form.equals(other.form)

    def proof_of_equality(self, other: Reading) -> list[Evidence]:
        if isinstance(self.value, Matrix) and self.form and other.form:
            return self.form.proof_of_equality(other.form)
        return [Identity(lambda: (self._tree(), other._tree()), self.reader.setting.modulus)]

    def _tree(self) -> Tree:
        assert isinstance(self.value, Scalar)
        return self.reader.scalar_tree(self.node) if self.node else self.reader.setting.settled_tree(self.value)


@dataclass(eq=False)
class Entry:
    """A piece of the printed formula, with what it is held against in each case."""

    node: tree.Node
    path: Path
    pairs: list[tuple[Reading, Reading]] = field(default_factory=list)


@dataclass(frozen=True)
class Mismatch:
    entry: Entry
    printed: Reading
    derived: Reading
    refutation: Refutation
    rival: Entry | None = None  # The only other member, when nothing shows which of the two is the wrong one.
    is_false: bool = True  # Otherwise it differs from what is derived, and nothing more is known.


@dataclass(frozen=True, eq=False)
class _Member:
    relation: str
    node: tree.Node
    entries: dict[Path, Reading]


class Comparison:
    """`subject` is the derived value that the members should equal. Without one, most of them are taken to be right."""

    def __init__(self, formula: tree.Node, settings: Sequence[Setting], subject: Subject | None = None) -> None:
        self.formula, self.subject = formula, subject
        self.evidence: list[Evidence] = []
        self.mismatches: dict[Entry, Mismatch] = {}
        self.problems: dict[object, tuple[Token, str]] = {}
        self._entries: dict[tuple[int, Path, str], Entry] = {}
        if not isinstance(formula, tree.Chain) and subject is None:
            raise formula.unreadable("this is not an equation")
        for setting in settings:
            for _, members in in_every_case(setting, self._read):
                self._judge_chain(members)
        for entry in self.mismatches:
            self.problems.pop(entry, None)

    @property
    def pairs(self) -> list[tuple[Reading, Reading]]:
        """Each printed value, with the one that it was held against."""
        return [pair for entry in self._entries.values() for pair in entry.pairs]

    def _read(self, reader: Reader) -> list[_Member]:
        members = [_Member(relation, node, _entries(node, reader)) for relation, node in _links(self.formula, reader)]
        if self.subject is None:
            return members
        value = self.subject(reader) if callable(self.subject) else self.subject
        return [_Member("=", self.formula, dict(_derived(value, reader, ()))), *members]

    def _judge_chain(self, members: list[_Member]) -> None:
        runs: list[list[_Member]] = []
        for member in members:
            runs[-1].append(member) if runs and member.relation == "=" else runs.append([member])
        values = list(map(self._judge_run, runs))
        for left, right, run in zip(values, values[1:], runs[1:], strict=False):
            if left and right:
                self._judge_inequality(left, run[0], right)

    def _entry(self, node: tree.Node, member: _Member, path: Path) -> Entry:
        # The cells of a matrix are parsed anew in each case, so a node is known by its member and its place there.
        return self._entries.setdefault((id(member.node), path, node.latex), Entry(node, path))

    def _judge_run(self, run: list[_Member]) -> Reading | None:
        """Members joined by equals signs. If they are single values, the result is the one taken to be right."""
        whole = [x for x in run if len(x.entries) > 1 or all(y.value is not None for y in x.entries.values())]
        paths = list((whole or run)[0].entries)
        for member in run:
            if list(member.entries) != paths:
                error = next(iter(member.entries.values())).error
                cause = f"its shape is not {_shape(paths)}" if member in whole else _cause(error)
                self.problems[id(member.node)] = (member.node.place, cause)
        alike = [member for member in run if list(member.entries) == paths]
        references = [self._judge_column({x: x.entries[path] for x in alike}, path) for path in paths]
        return references[0] if len(references) == 1 else None

    def _judge_column(self, column: dict[_Member, Reading], path: Path) -> Reading | None:
        groups: list[list[Reading]] = []
        for reading in column.values():
            if reading.form:
                group = next((group for group in groups if reading.equals(group[0])), None)
                group.append(reading) if group else groups.append([reading])
        right = max(groups, key=_credit, default=[])
        reference = max(right, key=lambda reading: _credit([reading]), default=None)
        if reference is None:
            reference = next((reading for reading in column.values() if reading.value is not None), None)
        entries = {x: self._entry(x.node, member, path) for member, x in column.items() if x.node}
        for reading, entry in entries.items():
            other = (
                reference if reading is not reference else next((x for x in column.values() if x is not reading), None)
            )
            if other:
                entry.pairs.append((reading, other))
            if reading in right:
                self.evidence += reading.proof_of_equality(reference) if reference and reading is not reference else []
            elif entry not in self.mismatches:
                rival = entries.get(reference) if reference and len(column) == 2 else None
                self._refute(entry, reading, reference, rival)
        return reference if right else None

    def _refute(self, entry: Entry, reading: Reading, reference: Reading | None, rival: Entry | None) -> None:
        found = None
        if isinstance(reading.error, SizeMismatch):
            found = size_witness(reading.error, reading.reader.setting)
        elif reference and reference is not reading and reading.value is not None and reference.value is not None:
            found = witness(reading.value, reference.value, reading.reader)
        if found:
            self.mismatches[entry] = Mismatch(entry, reading, reference or reading, found, rival)
        else:
            place = Token("", getattr(reading.error, "line", None) or entry.node.place.line)
            self.problems.setdefault(entry, (place, _cause(reading.error)))

    def _judge_inequality(self, left: Reading, member: _Member, right: Reading) -> None:
        node, relation, setting = member.node, member.relation, left.reader.setting
        if not (isinstance(left.value, Scalar) and isinstance(right.value, Scalar)):
            raise node.unreadable("only numbers can be compared by size")
        printed = condition_of(left.value, relation, right.value, node)
        settled = setting.settle_condition(printed)
        known = list(map(setting.settle_condition, setting.known))
        for fact in known:
            gap, known_gap = settled.left - settled.right, fact.left - fact.right
            if known_gap and fact.relation in (settled.relation, ">") and (proof := prove(gap / known_gap > 0)):
                self.evidence += [
                    Consequence(gap, (gap / known_gap,), (known_gap,)),
                    Positivity(gap / known_gap > 0, proof),
                ]
                return
        if proof := prove(settled):
            self.evidence.append(Positivity(settled, proof))
            return
        # A bound on something for which another bound is derived is held against that one.
        own = setting.settle(left.value)
        bounds = [
            x.left if x.right is smaller else x.right for x in known for smaller in (x.left, x.right) if smaller == own
        ]
        entry = self._entry(node, member, ())
        derived = Reading(None, left.reader, bounds[0]) if bounds else left
        entry.pairs.append((right, derived))
        if found := setting.refute(printed):
            self.mismatches.setdefault(entry, Mismatch(entry, right, derived, found))
        elif bounds and (found := witness(right.value, bounds[0], left.reader)):
            self.mismatches.setdefault(entry, Mismatch(entry, right, derived, found, is_false=False))
        else:
            self.problems.setdefault(entry, (node.place, "the inequality is neither proved nor refuted"))


def _credit(group: list[Reading]) -> tuple[bool, int, bool]:
    """What is derived counts most, then agreement, then a bare name, which is what the formula is about."""
    return any(x.node is None for x in group), len(group), any(isinstance(x.node, tree.Name) for x in group)


def _links(node: tree.Node, reader: Reader, relation: str = "=") -> Iterator[tuple[str, tree.Node]]:
    """Each member, with the relation before it. The chain may go on inside the row of a list of cases."""
    if isinstance(node, tree.Chain):
        for before, member in zip((relation, *node.relations), node.members, strict=True):
            yield from _links(member, reader, before)
    elif isinstance(node, tree.Cases) and isinstance(row := reader.case(node), tree.Chain):
        yield from _links(row, reader, relation)
    else:
        yield relation, node


def _cause(error: Exception | None) -> str:
    if error is None:
        return "it is not shown equal to the other side, and no witness against it was found"
    return error.cause if isinstance(error, InputError) else str(error)


def _shape(paths: Sequence[Path]) -> str:
    return " by ".join(str(last + 1) for last in paths[-1]) or "that of one value"


def _derived(value: Value, reader: Reader, path: Path) -> Iterator[tuple[Path, Reading]]:
    if isinstance(value, tuple):
        for place, item in enumerate(value):
            yield from _derived(item, reader, (*path, place))
    else:
        yield path, Reading(None, reader, value)


def _entries(node: tree.Node, reader: Reader, path: Path = ()) -> dict[Path, Reading]:
    """The scalars and matrices in a member. An error spoils only the entry that it is in."""
    inner = tree.ungrouped(node)
    try:
        match inner:
            case tree.Cases():
                return _entries(reader.case(inner), reader, path)
            case tree.Listing(items=items):
                return {k: x for n, item in enumerate(items) for k, x in _entries(item, reader, (*path, n)).items()}
            case tree.Array(rows=rows) if rows:
                cells = (((*path, i, j), cell) for i, row in enumerate(rows) for j, cell in enumerate(row))
                return {place: _cell(cell or [inner.place.as_text(" ")], reader) for place, cell in cells}
        value = reader.value(node)
        return dict(_derived(value, reader, path)) if isinstance(value, tuple) else {path: Reading(node, reader, value)}
    except (InputError, Undecided, SizeMismatch) as error:
        return {path: Reading(node, reader, error=error)}


def _cell(tokens: Sequence[Token], reader: Reader) -> Reading:
    try:
        node = parse(tokens)
    except InputError as error:
        return Reading(tree.Node(tokens), reader, error=error)
    entries = _entries(node, reader)
    return entries.get(()) or Reading(node, reader, error=node.unreadable("an entry of a matrix must be one value"))
