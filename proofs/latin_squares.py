"""Lemmas 2.3 to 2.5: first-order facts about UFS Latin squares, proved by a solver."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise, product
from typing import Any

import z3

from numeric.latin import common_symbols, field_squares
from symbolic.claims.check import Check, claim
from symbolic.claims.corrections import repairs
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.evidence import Trusted
from symbolic.claims.results import Formula, Rank, Witness, values_latex
from symbolic.errors import InputError, Undecided
from symbolic.latex import tree
from symbolic.latex.formula import parse
from symbolic.latex.values import name_of

_EFFORT = 2_000_000  # Counted in the solver's own steps, so the answer does not depend on the machine's speed.
_PAIRS = ("1,2", "1,3", "2,3", "2,1")
_WITNESS_ORDER = 5


class _Squares:
    """Three mutually UFS Latin squares of any order, and the arrays made of pairs of them, as axioms."""

    def __init__(self) -> None:
        self.sort = z3.DeclareSort("Symbol")
        x, y, z = z3.Consts("x y z", self.sort)
        self.entry = {name: self._function(f"l{name}") for name in ("1", "2", "3", *_PAIRS)}
        self.row = {name: self._function(f"row{name}") for name in "123"}
        self.agreement = {pair: self._function(f"agreement{pair}") for pair in _PAIRS}
        self.axioms = []
        for name, row in self.row.items():
            square, column = self.entry[name], self._function(f"column{name}")
            self.axioms += [
                z3.ForAll(
                    [x, y], z3.And(row(square(x, y), y) == x, column(x, square(x, y)) == y), patterns=[square(x, y)]
                ),
                z3.ForAll([x, y], square(row(x, y), y) == x, patterns=[row(x, y)]),
            ]
        for pair, at in self.agreement.items():
            first, second, made = self.entry[pair[0]], self.entry[pair[2]], self.entry[pair]
            agree = z3.And(made(x, y) == first(x, at(x, y)), made(x, y) == second(y, at(x, y)))
            only_there = z3.Implies(first(x, z) == second(y, z), z == at(x, y))
            self.axioms += [
                z3.ForAll([x, y], agree, patterns=[made(x, y), at(x, y)]),
                z3.ForAll([x, y, z], only_there, patterns=[z3.MultiPattern(first(x, z), second(y, z))]),
            ]

    def _function(self, name: str) -> Any:
        return z3.Function(name, self.sort, self.sort, self.sort)

    def constants(self, names: str) -> list[Any]:
        return z3.Consts(names, self.sort)

    def entails(self, premise: Any, goal: Any) -> bool:
        solver = z3.Solver()
        solver.set(rlimit=_EFFORT, mbqi=False, auto_config=False)
        solver.add(*self.axioms, premise, z3.Not(goal))
        return bool(solver.check() == z3.unsat)

    def prove(self, d: Derivation, sentence: str, goal: Any, premise: Any = True) -> None:
        if not self.entails(premise, goal):
            raise Undecided(f"the solver did not prove: {sentence}")
        d.evidence.append(Trusted("solver", f"z3: {sentence}"))
        d.say(f"By the solver: {sentence}.")


@derivation("lemma-2.4")
def common_square(d: Derivation) -> _Squares:
    d.assume("the squares are Latin, and a row of one agrees with a row of another in exactly one column")
    squares = _Squares()
    (i, j, k), made = squares.constants("i j k"), squares.entry["1,2"]
    squares.prove(d, "no symbol repeats in a row of the array", j == k, made(i, j) == made(i, k))
    squares.prove(d, "no symbol repeats in a column of the array", i == j, made(i, k) == made(j, k))
    squares.prove(d, "the two squares in the other order make the transpose", made(i, j) == squares.entry["2,1"](j, i))
    return squares


@derivation("lemma-2.5")
def linked_squares(d: Derivation) -> _Squares:
    squares = d.use(common_square)
    (i, j, k), entry = squares.constants("i j k"), squares.entry
    place = squares.row["3"](entry["1,2"](i, j), squares.agreement["1,2"](i, j))
    both = z3.And(entry["1,3"](i, place) == entry["1,2"](i, j), entry["2,3"](j, place) == entry["1,2"](i, j))
    squares.prove(d, "row i of L13 and row j of L23 agree somewhere, at the entry (i, j) of L12", both)
    squares.prove(d, "they agree nowhere else", k == place, entry["1,3"](i, k) == entry["2,3"](j, k))
    return squares


def _environment(entry: Mapping[str, Any], agreement: Mapping[str, Any], i: Any, j: Any, k: Any) -> dict[str, Any]:
    """The letters of the proof of Lemma 2.5, where rows i of L13 and j of L23 agree in column k."""
    squares = {f"l{name}" if len(name) == 1 else f"l_{name}": square for name, square in entry.items()}
    points = {"a": agreement["1,3"](i, k), "a'": agreement["2,3"](j, k), "b": entry["1,3"](i, k)}
    return {**squares, **points, "i": i, "j": j, "k": k, "l": entry["1"], "l'": entry["2"]}


def _equations(node: tree.Node, environment: Mapping[str, Any]) -> list[Any]:
    def term(part: tree.Node, is_square: bool = False) -> Any:
        match part:
            case tree.Product(factors=(square, tree.Listing(items=(row, column)))) if not is_square:
                return term(square, True)(term(row), term(column))
            case tree.Name() if name_of(part) in environment and (part.letter == "l") == is_square:
                return environment[name_of(part)]
        raise part.unreadable(f"{part.latex} has no meaning here")

    if not isinstance(node, tree.Chain) or set(node.relations) != {"="}:
        raise node.unreadable("this is not an equation")
    return [left == right for left, right in pairwise(map(term, node.members))]


def _actual_environments() -> Iterator[dict[str, Any]]:
    def lookup(table: Any) -> Callable[[int, int], int]:
        return lambda row, column: int(table[row, column])

    given = dict(zip("123", field_squares(_WITNESS_ORDER).squares, strict=False))
    tables = {name: square.entries for name, square in given.items()}
    tables |= {pair: common_symbols(given[pair[0]], given[pair[2]]).entries for pair in _PAIRS}
    agreement = {x: lookup((tables[x[0]][:, None] == tables[x[2]]).argmax(axis=2)) for x in _PAIRS}
    entry = {name: lookup(table) for name, table in tables.items()}
    for i, j, k in product(range(_WITNESS_ORDER), repeat=3):
        if entry["1,3"](i, k) == entry["2,3"](j, k):
            yield _environment(entry, agreement, i, j, k)


def _verify(c: Check, names: str, squares: _Squares) -> None:
    (i, j, k), actual = squares.constants("i j k"), list(_actual_environments())
    general = _environment(squares.entry, squares.agreement, i, j, k)

    def is_proved(node: tree.Node) -> bool:
        premise = squares.entry["1,3"](i, k) == squares.entry["2,3"](j, k)
        return all(all(_equations(node, x)) for x in actual) and squares.entails(
            premise, z3.And(_equations(node, general))
        )

    def repaired(node: tree.Node) -> Iterator[tree.Node]:
        for tokens in repairs(node.tokens, "abijk"):
            try:
                if is_proved(candidate := parse(tokens)):
                    yield candidate
            except InputError:
                continue

    for node in c.formulas(names):
        with c.guarded(node.place):
            if is_proved(node):
                c.evidence.append(Trusted("solver", f"z3: {node.latex}"))
                c.say("By the solver, the printed formula holds:", node.latex)
                continue
            if not (failing := next((x for x in actual if not all(_equations(node, x))), None)):
                raise Undecided("the solver did not prove it, and no witness against it was found")
            values = {name: failing[name] for name in ("i", "j", "k", "a", "a'", "b")}
            sentence = f"It fails for the squares $l_t(x,y)=t(x-y)$ modulo {_WITNESS_ORDER}, at {values_latex(values)}."
            right = next(repaired(node), None)
            c.report(
                node.place,
                Formula(node.latex),
                Formula(right.latex) if right else None,
                Witness(sentence, {"order": _WITNESS_ORDER, "values": values}),
                [Trusted("counterexample", sentence)],
                [Trusted("solver", f"z3: {right.latex}")] if right else [],
            )


@claim("lemma-2.3", "Lemma 2.3", "Mutually UFS and mutually orthogonal Latin squares exist together")
def lemma_2_3(c: Check) -> None:
    c.paper.part("sec:prelim/lemma1")
    c.cite("W. H. Holzmann, H. Kharaghani and W. Orrick, On the real unbiased Hadamard matrices (2010), Lemma 9")
    for order in (3, 4, 5, 7):
        there_and_back = field_squares(order).orthogonal().ufs()
        c.instance(
            f"{order - 1} squares of order {order}, in both directions", len(there_and_back.squares) == order - 1
        )


@claim("lemma-2.4", "Lemma 2.4", "The common symbols of two UFS Latin squares form a Latin square")
def lemma_2_4(c: Check) -> None:
    _verify(c, "lemma-2.4", c.use(common_square))


@claim("lemma-2.5", "Lemma 2.5", "Three mutually UFS Latin squares give linked ones")
def lemma_2_5(c: Check) -> None:
    c.paper.part("lem:sl1")
    c.use(linked_squares)
    c.instance("the squares of the field with 5 elements", field_squares(5).linked().f == 5)


@claim("lemma-2.5.proof", "Lemma 2.5", "The steps of the proof, with equation (3)", Rank.SLIP)
def lemma_2_5_proof(c: Check) -> None:
    _verify(c, "lemma-2.5.proof equation-3", c.use(linked_squares))
