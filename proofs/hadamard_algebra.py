"""The matrices that the paper makes from a generalized Hadamard matrix, and its notation for them."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from numeric.generalized_hadamard import GeneralizedHadamard
from proofs.models import digit_rows, planner
from proofs.symbols import PARAMETER_NAMES
from symbolic.calculus import (
    Family,
    HadamardTable,
    I,
    Index,
    J,
    Matrix,
    Theory,
    Variable,
    block_of,
    kron,
    phi,
    sum_over,
)
from symbolic.calculus.concrete import Model
from symbolic.calculus.groups import GroupTerm, Phi
from symbolic.claims.derivation import Derivation
from symbolic.claims.reading import Reader
from symbolic.claims.setting import Setting, Value
from symbolic.errors import Undecided
from symbolic.latex import tree
from symbolic.latex.values import sign_value
from symbolic.scalars import Domain, Scalar

_ANY = Domain("g lambda", examples=[{"g": 2, "lambda": 2}, {"g": 3, "lambda": 2}])
HADAMARD = _ANY.assume(_ANY["g"] >= 2, _ANY["lambda"] >= 1)
g, λ = HADAMARD.symbols
TRANSPOSE_THEOREM = (
    "D. Jungnickel, On difference matrices, resolvable transversal designs and generalized Hadamard matrices, "
    "Math. Z. 167 (1979): over an abelian group, the transpose of a GH(g, λ) is one too"
)


class HadamardAlgebra:
    """For a GH(g, λ): the rows φ(h_i), the matrices C_k and D_ij, φ(H) and M."""

    def __init__(self, λ: Scalar, name: str = "h") -> None:
        self.λ, self.order, self.size = λ, g * λ, g * g * λ
        self.h = h = HadamardTable(name, self.order, g)
        self.i, self.j = Variable("i", self.order), Variable("j", self.order)
        self.row = Family(rf"\phi({name}_{{#}})", g, self.size, g, lambda i, _, y: phi(h(i, y)))
        self.C = Family("C_{#}", self.size, self.size, g, lambda k, x, y: phi(h(k, y), h(k, x)))
        self.phi_H = Family(r"\phi(H)", self.size, self.size, g, lambda x, y: phi(h(x, y)))()
        self.M = Family("M", self.order * self.size, self.order * self.size, self.size, self.D)()
        self.classes = kron(I(self.order), J(g))

    def D(self, i: Index, j: Index) -> Matrix:
        return self.row(j).T @ self.row(i)

    def derive_theory(self, d: Derivation) -> Theory:
        """Everything follows from the products of the rows φ(h_i), which are worked out block by block."""
        (i, j), row, size, theory = (self.i, self.j), self.row, self.size, Theory()

        def block(matrix: Matrix, column: Index = 1) -> Matrix:
            return d.reduce(Theory(), block_of(matrix, 1, column, g))

        for other in (i, j):
            theory = theory.given("products of rows", row(i) @ row(other).T, block(row(i) @ row(other).T))
            d.say("Block by block:" * (other is i), row(i) @ row(other).T, "=", theory.reduce(row(i) @ row(other).T))
        sums = block(row(i) @ J(size, g)).coefficient(J(g)), block(J(g) @ row(i), j).coefficient(J(g))
        theory = theory.with_line_sums("line sums of rows", row, *sums)
        d.equal(block(row(i) @ self.classes, j), J(g), Setting(HADAMARD))
        theory = theory.given("block sums of rows", row(i) @ self.classes, J(g, size))
        d.equal(self.C(i), self.D(i, i), Setting(HADAMARD, block_size=g, blockwise=True))
        d.say("Their blocks agree, so", self.C(i), "=", self.D(i, i))
        d.cite(TRANSPOSE_THEOREM)
        total = d.blockwise(Theory(), sum_over(i, self.C), g)
        d.say("Two columns differ by each element equally often, so", sum_over(i, self.C), "=", total)
        return theory.defining("C_k", self.C(i), self.D(i, i)).with_sum("sum of the C_k", i, self.D(i, i), total)

    def setting(self, theory: Theory) -> Setting:
        (i, j), written_D = (self.i, self.j), Family("D_{#,#}", self.size, self.size)
        notation = Theory().given("C", self.D(i, i), self.C(i)).given("D", self.D(i, j), written_D(i, j))
        return Setting(
            HADAMARD,
            names={"M": self.M, "sizeG": g},
            letters={"C": self.C, "D": self.D},
            meaning=self._with_phi,
            theory=theory,
            notation=notation,
            item_names=PARAMETER_NAMES,
            block_size=g,
            index_range=self.order,
            models=lambda: hadamard_models({self.h.name: self.λ}),
        )

    def _with_phi(self, node: tree.Node, reader: Reader) -> Value | None:
        """φ(…) parses as a product of the letter φ and a bracket."""
        if not isinstance(node, tree.Product) or not any(map(_is_phi, node.factors)):
            return None
        values: list[Value] = []
        for before, factor in zip((None, *node.factors), node.factors, strict=False):
            if before and _is_phi(before):
                transposed = isinstance(factor, tree.Transpose)
                value = self._phi(
                    tree.ungrouped(factor.inner if isinstance(factor, tree.Transpose) else factor), reader
                )
                values.append(value.T if transposed else value)
            elif not _is_phi(factor) or factor is node.factors[-1]:
                values.append(reader.value(factor))
        return reader.product(node, values)

    def _phi(self, argument: tree.Node, reader: Reader) -> Matrix:
        if isinstance(argument, tree.Name):
            if argument.latex in ("H", "e"):
                return self.phi_H if argument.latex == "H" else I(g)
            if argument.letter == "h" and len(at := reader.subscripts(argument)) == 1:
                return self.row(*at)
        terms = argument.terms if isinstance(argument, tree.Sum) else (("+", argument),)
        return Phi.of(g, [(self._element(x, reader), sign_value(sign, None, x)) for sign, x in terms]).matrix()

    def _element(self, node: tree.Node, reader: Reader) -> GroupTerm:
        if isinstance(node, tree.Name) and node.letter == "h" and len(at := reader.subscripts(node)) == 2:
            return self.h(*at)
        if isinstance(bound := reader.indices.get(node.latex), Variable) and bound.over_group:
            return bound
        raise node.unreadable(f"{node.latex} is not an element of the group")


def _is_phi(node: tree.Node) -> bool:
    return isinstance(node, tree.Name) and node.latex in (r"\phi", r"\varphi")


@cache
def generalized_hadamard(order: int, multiplicity: int) -> GeneralizedHadamard:
    if not (found := planner().supply.generalized(order, multiplicity)):
        raise Undecided(f"no GH({order},{multiplicity}) is known")
    return found.one()


def hadamard_models(tables: dict[str, Scalar]) -> Iterator[Model]:
    """Small matrices, one for each table, whose λ is given in terms of g and λ."""
    return (_model(*size, *tables.items()) for size in ((3, 1), (2, 2), (4, 1), (3, 2)))


@cache
def _model(order: int, multiplicity: int, *tables: tuple[str, Scalar]) -> Model:
    values = {"g": order, "lambda": multiplicity}
    matrices = {name: generalized_hadamard(order, x.at(values).as_integer()) for name, x in tables}
    group = next(iter(matrices.values())).group
    description = " and ".join(
        f"the GH({order},{x.lambda_}) over {group} with rows {' '.join(digit_rows(x.entries))}"
        for x in matrices.values()
    )
    entries = {name: matrix.entries for name, matrix in matrices.items()}
    data = {"values": values, "group": list(group.orders), **{name: x.tolist() for name, x in entries.items()}}
    permutations = np.array([group.phi([[element]]) for element in range(order)])
    return Model(description, values, tables=entries, permutations=permutations, data=data)
