"""Section 2.4: designs from a generalized Hadamard matrix."""

import re

from numeric.constructions.group_designs import outer_design, phi_design
from proofs.hadamard_algebra import TRANSPOSE_THEOREM, HadamardAlgebra, generalized_hadamard, λ
from proofs.instances import check_parameters
from proofs.symbols import design_parameters
from symbolic.calculus import I, Matrix, Theory, kron
from symbolic.claims.check import Check, Claim, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.reading import Reader
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting, Value
from symbolic.latex import tree
from symbolic.scalars import Domain, Scalar

H = HadamardAlgebra(λ)


@derivation("lemma-2.8.i")
def rows_of_H(d: Derivation) -> Setting:
    d.assume(r"$H$ is a $GH(g,\lambda)$ over an abelian group")
    return H.setting(H.derive_theory(d))


def _parameters(d: Derivation, setting: Setting, incidence: Matrix) -> tuple[Scalar, ...]:
    assert setting.block_size is not None
    gram = d.blockwise(setting.theory, incidence @ incidence.T, setting.block_size)
    d.say("Block by block:", incidence @ incidence.T, "=", gram)
    d.equal(incidence.T @ incidence, gram, setting)
    d.say("The product in the other order is the same.")
    return design_parameters(gram)


@derivation("proposition-2.9")
def phi_of_H(d: Derivation) -> tuple[Scalar, ...]:
    d.cite(TRANSPOSE_THEOREM)
    return _parameters(d, H.setting(Theory()).but(blockwise=True), H.phi_H)


def _in_large_blocks(d: Derivation) -> Setting:
    return d.use(rows_of_H).but(block_size=H.size, blockwise=True)


@derivation("proposition-2.10")
def outer_products(d: Derivation) -> tuple[Scalar, ...]:
    return _parameters(d, _in_large_blocks(d), H.M)


@claim("section-2.4.group", "Section 2.4", "The order of a sum of cyclic groups", Rank.SLIP)
def group_order(c: Check) -> None:
    c.only_instances = True
    c.instance("the sums of two cyclic groups")
    orders = Domain("n1 n_m", examples=[{"n1": 2, "n_m": 3}])
    first, last = orders.symbols

    def without_dots(node: tree.Node, reader: Reader) -> Value | None:
        match node:
            case tree.Sum(terms=(before, (_, tree.Name(letter="ldots")), after)):
                return reader.value(tree.Sum(node.tokens, (before, after)))
            case tree.Product(factors=(start, tree.Name(letter="ldots"), end)):
                return reader.value(tree.Product(node.tokens, (start, end)))
            case tree.Product() if re.fullmatch(r"\\prod_\{(\w)=1\}\^\{?m\}?n_\{?\1\}?", node.latex):
                return first * last
        return None

    c.say(r"$\phi$ of an element is a Kronecker product of one matrix for each cyclic factor, and has order $g$.")
    setting = Setting(orders.assume(first >= 2, last >= 2), names={"g": kron(I(first), I(last)).rows})
    c.verify("group-order", setting.but(meaning=without_dots), should_be=r"g=n_1\cdots n_m")


@claim(
    "section-2.4.definitions", "Section 2.4", r"The definitions of $C_k$, $D_{ij}$ and $\phi(H)$", Rank.WRONG_FORMULA
)
def definitions(c: Check) -> None:
    setting = c.use(rows_of_H).but(blockwise=True)
    c.verify("C.definition", setting, subject=lambda reader: H.D(*[reader.named_index("k")] * 2))
    c.match_definition("phi.definition D.definition", setting)


def _part(lemma: str, part: str, title: str, distinct: tuple[tuple[str, str], ...] = ()) -> Claim:
    @claim(f"lemma-{lemma}.{part}", f"Lemma {lemma}", f"Part ({part}): {title}")
    def test(c: Check) -> None:
        c.verify(f"lemma-{lemma}.{part}", c.use(rows_of_H).but(distinct=distinct))

    return test


lemma_2_8_i = _part("2.8", "i", "the sum of the $C_k$")
lemma_2_8_ii = _part("2.8", "ii", r"$C_kC_k^\top$")
lemma_2_8_iii = _part("2.8", "iii", r"$C_kC_{k'}^\top$", (("k", "k'"),))


@claim("lemma-2.8.proof", "Lemma 2.8", "The steps of the proof", Rank.SLIP)
def lemma_2_8_proof(c: Check) -> None:
    c.verify("lemma-2.8.proof", c.use(rows_of_H))


@claim("proposition-2.9", "Proposition 2.9", r"$\phi(H)$ is a symmetric group divisible design")
def proposition_2_9(c: Check) -> None:
    c.verify("proposition-2.9", H.setting(Theory()), subject=c.use(phi_of_H))
    check_parameters(c, c.use(phi_of_H), {"g": 3, "lambda": 2}, phi_design(generalized_hadamard(3, 2)).parameters)


@claim("proposition-2.9.proof", "Proposition 2.9", "The steps of the proof", Rank.SLIP)
def proposition_2_9_proof(c: Check) -> None:
    c.verify("proposition-2.9.proof", c.use(rows_of_H).but(blockwise=True))


@claim("proposition-2.10", "Proposition 2.10", "$M=(D_{ij})$ is a symmetric group divisible design")
def proposition_2_10(c: Check) -> None:
    derived = c.use(outer_products)
    c.verify("proposition-2.10", c.use(rows_of_H), subject=derived)
    check_parameters(c, derived, {"g": 3, "lambda": 2}, outer_design(generalized_hadamard(3, 2)).parameters)


@claim("proposition-2.10.proof", "Proposition 2.10", "The steps of the proof", Rank.SLIP)
def proposition_2_10_proof(c: Check) -> None:
    c.verify("proposition-2.10.proof", _in_large_blocks(c))
    c.verify("proposition-2.10.small-blocks", c.use(rows_of_H))
    c.verify("proposition-2.10.conclusion", c.use(rows_of_H), subject=c.use(outer_products))


lemma_2_11_i = _part("2.11", "i", "$D_{ij}$ times the matching $C_k$")
lemma_2_11_ii = _part("2.11", "ii", "$D_{ij}$ times any other $C_k$", (("k", "j"),))
