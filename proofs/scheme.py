"""Theorem 4.1: the association scheme of a linked system, and its intersection numbers."""

from collections.abc import Callable
from itertools import product

from proofs.linked import A, i, j, l, test_with_repeated_points
from proofs.linked import constant_block_sums as lemma_3_3
from proofs.parameters import regular, solved_systems
from proofs.symbols import DESIGN, by_position, entries_by_position, f, two_values, v
from symbolic.calculus import Family, I, Index, J, Matrix, O, block_of, if_same, kron
from symbolic.claims.check import Check, Claim, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.forms import block_indices
from symbolic.claims.reading import Reader
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting
from symbolic.latex import tree
from symbolic.latex.formula import parse
from symbolic.scalars import Scalar

CLASSES = range(5)
WITHIN, ACROSS = (0, 1, 4), (2, 3)
_PLACE = block_indices(f)
Tensor = tuple[tuple[tuple[Scalar, ...], ...], ...]


def _relation(number: int, within: Matrix, across: Callable[[Index, Index], Matrix]) -> Matrix:
    return Family(f"A_{number}", f * v, f * v, v, lambda x, y: if_same(x, y, within, across(x, y)))()


# By their meaning: equal, in one class, incident, in two fibres and not incident, in one fibre and two classes.
RELATIONS = (
    _relation(0, by_position(1, 0, 0), lambda x, y: O(v)),
    _relation(1, by_position(0, 1, 0), lambda x, y: O(v)),
    _relation(2, O(v), A),
    _relation(3, O(v), lambda x, y: J(v) - A(x, y)),
    _relation(4, by_position(0, 0, 1), lambda x, y: O(v)),
)


def coordinates(diagonal: Matrix, other: Matrix, pair: tuple[Index, Index] = _PLACE) -> tuple[Scalar, ...]:
    """The coefficients of A_0 to A_4 in the matrix with these blocks. It is undecided if there are none."""
    equal, in_class, in_fibre = entries_by_position(diagonal)
    incident, not_incident = two_values(other, A(*pair))
    return equal, in_class, incident, not_incident, in_fibre


@derivation("theorem-4.1")
def intersection_numbers(d: Derivation) -> Tensor:
    """p[i][j][k], in the symbols of the design."""
    d.assume(r"equation (9): every block has the line sum $\alpha$")
    theory = d.use(regular)
    p = tuple(tuple(coordinates(*d.blocks(theory, x @ y, v)) for y in RELATIONS) for x in RELATIONS)
    for x, y in product(CLASSES[1:], repeat=2):
        if x <= y:
            value = sum((number * matrix for number, matrix in zip(p[x][y], RELATIONS, strict=True)), O(f * v))
            d.say("Multiply block by block:" * (x == y == 1), f"A_{x}A_{y}=", value)
    return p


@derivation("theorem-4.1")
def uniformity(d: Derivation) -> Tensor:
    """The numbers a[i][j][k] of one middle fibre. The fibres are arbitrary, so the scheme is uniform."""
    theory = d.use(regular)

    def through_one_fibre(x: int, y: int) -> tuple[Scalar, ...]:
        middle = j if x in ACROSS else i
        ends = [middle] if y in WITHIN else [i, l] if x in ACROSS else [l]
        blocks = {
            end: d.reduce(theory, block_of(RELATIONS[x], i, middle, v) @ block_of(RELATIONS[y], middle, end, v))
            for end in ends
        }
        return coordinates(blocks.get(i, O(v)), blocks.get(ends[-1], O(v)) if ends[-1] != i else O(v), (i, ends[-1]))

    d.say("Each product of two blocks is a combination of blocks, whose coefficients do not depend on the fibres.")
    return tuple(tuple(through_one_fibre(x, y) for y in CLASSES) for x in CLASSES)


@derivation("theorem-4.1")
def schemes(d: Derivation) -> Setting:
    """The scheme of a system with σ > τ."""
    p = d.use(intersection_numbers)
    names = {f"A{x}": RELATIONS[x] for x in CLASSES} | {f"B{x}": p[x] for x in CLASSES} | {"sizeX": f * v}
    letters = {"A": lambda *at: A(*at) if at[1:] else RELATIONS[at[0]], "p": lambda x, y, z: p[x][y][z]}
    return d.use(solved_systems)[0].naming(names).but(letters=letters, block_size=v, blockwise=True)


@claim("equations-6-8", "Section 4", "Equations (6) to (8) are the five relations", Rank.WRONG_FORMULA)
def equations_6_to_8(c: Check) -> None:
    setting = c.use(schemes)
    c.verify("equation-6 equation-7 equation-8", setting)
    for node in c.formulas("equation-7.blocks"):
        match node:
            case tree.Chain(members=(name, written), relations=("=",)) if isinstance(
                tree.ungrouped(written), tree.Array
            ):
                _verify_blocks(c, setting, name, tree.ungrouped(written))
            case _:
                c.verify_node(node, setting)


def _verify_blocks(c: Check, setting: Setting, name: tree.Node, array: tree.Node) -> None:
    """A matrix written with its first blocks, then dots, then block f."""
    assert isinstance(array, tree.Array)
    whole, size = Reader(setting, {}).matrix(name), len(array.rows)
    places: list[Index | None] = [*range(1, size - 1), None, "f"]
    if any(len(row) != size for row in array.rows):
        raise array.unreadable("this matrix of blocks is not square")
    for (x, row), (column, y) in product(zip(places, array.rows, strict=True), enumerate(places)):
        cell = parse(row[column])
        if x is not None and y is not None:
            c.verify_node(cell, setting.but(indices={"f": "f"}), subject=block_of(whole, x, y, v))
        elif not (isinstance(cell, tree.Name) and cell.letter.endswith("dots")):
            raise cell.unreadable("dots are expected here")


def verify_fibre_relations(c: Check, name: str) -> None:
    """That the relations which the paper lists are those within a fibre."""
    for node in c.formulas(name):
        c.verify_node(node, c.use(schemes).naming({"mathcalI": tuple(map(DESIGN, WITHIN))}))


@claim("theorem-4.1", "Theorem 4.1", "The five relations form a uniform imprimitive association scheme")
def theorem_4_1(c: Check) -> None:
    setting, p = c.use(schemes), c.use(intersection_numbers)
    c.use(uniformity)
    c.equal(sum(RELATIONS[1:], RELATIONS[0]), J(f * v), setting)
    for relation, valency in zip(RELATIONS, (p[x][x][0] for x in CLASSES), strict=True):
        c.equal(relation.T, relation, setting)
        c.prove(valency > 0)
    c.say("The five matrices are symmetric and non-zero, and add up to $J$.")
    c.equal(RELATIONS[0] + RELATIONS[1] + RELATIONS[4], kron(I(f), J(v)), setting)
    c.say(
        r"$A_0+A_1+A_4=I_f\otimes J_v$ makes the fibres a system of imprimitivity. In one, $A_0+A_1$ marks the classes."
    )
    c.verify("equation-9", setting)
    verify_fibre_relations(c, "theorem-4.1.fibre")


@claim("theorem-4.1.proof", "Theorem 4.1", "The steps of the proof", Rank.SLIP)
def theorem_4_1_proof(c: Check) -> None:
    setting = c.use(schemes)
    c.verify("theorem-4.1.proof", setting)
    for node in c.formulas("theorem-4.1.closure"):
        with c.guarded(node.place):
            *others, last = node.items if isinstance(node, tree.Listing) else (node,)
            if not (isinstance(last, tree.Chain) and last.relations == (r"\in",)):
                raise node.unreadable("this does not say that a product lies in the algebra")
            # The theorem has every pair; the letters i and j of equation (10) are given the hardest one.
            reader = Reader(setting, {"i": 2, "j": 3})
            for member in (*others, last.members[0]):
                coordinates(*c.blocks(setting.theory, reader.matrix(member), v))


@claim("remark-4.2", "Remark 4.2", "Every proper system on three or more fibres satisfies equation (9)")
def remark_4_2(c: Check) -> None:
    c.use(lemma_3_3)
    c.verify("equation-9", c.use(schemes))
    test_with_repeated_points(c, "equation-9", c.use(schemes).but(blockwise=False), "sec:lgddas/remark1")


def _intersection_matrix(number: int) -> Claim:
    @claim(f"B{number}", "Section 4", f"The intersection matrix $B_{number}$", Rank.WRONG_FORMULA)
    def test(c: Check) -> None:
        c.verify(f"B{number}", c.use(schemes))

    return test


B1, B2, B3, B4 = map(_intersection_matrix, CLASSES[1:])
