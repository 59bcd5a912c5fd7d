"""Proposition 5.1: designs whose products have two entries give a linked system, and often one more fibre."""

from collections.abc import Iterator
from dataclasses import replace

from proofs.linked import i, j, l
from proofs.models import built, model_of
from proofs.parameters import solved_systems
from proofs.symbols import DESIGN, GRAM, K, design_parameters, f, k, m, v, σ, τ
from symbolic.calculus import Family, Index, J, Matrix, Theory
from symbolic.calculus.concrete import Model
from symbolic.calculus.rules import Rule
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.reading import Reader
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting, Value
from symbolic.latex import tree
from symbolic.scalars import sqrt

A = Family("A_{#}", v, v)
STARRED = ("k", "lambda1", "lambda2", "sigma", "tau")


def marks(x: Index, y: Index) -> Matrix:
    """The (0,1)-matrix of the places where A_x A_yᵀ has the entry σ."""
    return (A(x) @ A(y).T - τ * J(v)) / (σ - τ)


def _models() -> Iterator[Model]:
    """The designs between the last fibre of a system and its others. Exchanging σ and τ makes k* differ from k."""
    for system in (built(9, 9, 3, 4), built(12, 4, 9, 4)):
        model = model_of(system)
        described = f"the designs $A_i=A_{{i,{system.f}}}$ of {model.description}"
        values = {**model.values, "f": system.f - 1}
        yield replace(model, description=described, values=values)
        exchanged = {**values, "sigma": values["tau"], "tau": values["sigma"]}
        yield replace(model, description=rf"{described}, with $\sigma$ and $\tau$ exchanged", values=exchanged)


@derivation("proposition-5.1")
def linked_by_products(d: Derivation) -> Setting:
    d.assume(r"each $A_i$ is a design with block sums $k/m$, and each $A_iA_j^\top$ has two entries", σ.differs_from(τ))
    theory = Theory().given("(1)", A(i) @ A(i).T, GRAM).given("(1)", A(i).T @ A(i), GRAM).with_line_sums("(1)", A, k)
    theory = theory.given("block sums", A(i) @ K, k / m * J(v)).given("block sums", K @ A(i), k / m * J(v))
    d.need_nonzero(σ - τ)
    d.by_rule(Rule.ENTRIES, "This is a (0,1)-matrix:", "A_{i,j}=", marks(i, j))
    gram, product = (d.reduce(theory, marks(i, j) @ marks(j, end)) for end in (i, l))
    d.say("(L1):", r"A_{i,j}A_{i,j}^\top=", gram)
    d.say("(L2):", "A_{i,j}A_{j,l}=", product)
    _, degree, _, _, within, across = parameters = design_parameters(gram)
    scale, shift = product.coefficient(A(i) @ A(l).T), product.coefficient(J(v))
    setting = Setting(DESIGN, theory=theory, index_range=f, distinct=True, models=_models, models_only=True)
    d.equal(product, (scale * σ + shift) * marks(i, l) + (scale * τ + shift) * (J(v) - marks(i, l)), setting)
    starred = zip(STARRED, (degree, within, across, scale * σ + shift, scale * τ + shift), strict=True)
    names: dict[str, Value] = {"v": v, "parameters": parameters, **{f"{name}^*": x for name, x in starred}}
    return setting.naming(names).but(letters={"A": lambda *at: marks(*at) if at[1:] else A(*at)})


@claim("proposition-5.1", "Proposition 5.1", "Designs whose products have two entries give a linked system")
def proposition_5_1(c: Check) -> None:
    setting = c.use(linked_by_products)
    c.verify("proposition-5.1.hypothesis", setting)
    c.verify("proposition-5.1.parameters", setting, subject=setting.names["parameters"])

    def g_of_x(node: tree.Node, reader: Reader) -> Value | None:
        return reader.setting.names["x^*"] if node.latex == "g(x)" else None

    cases = [setting.naming({"x": DESIGN[name], "x^*": setting.names[f"{name}^*"]}) for name in STARRED]
    c.verify("proposition-5.1", *(case.but(meaning=g_of_x) for case in cases))


@claim("proposition-5.1.proof", "Proposition 5.1", "The steps of the proof", Rank.SLIP)
def proposition_5_1_proof(c: Check) -> None:
    setting = c.use(linked_by_products)
    c.verify("proposition-5.1.proof", setting)
    c.verify("proposition-5.1.conclusion", setting, subject=setting.names["parameters"])


@derivation("beyond.extra-fibre")
def extra_fibre(d: Derivation) -> None:
    d.assume(r"the designs of Proposition 5.1 have $(\sigma-\tau)^2=k-\lambda_1$")
    general, solved = d.use(linked_by_products), d.use(solved_systems)
    design = {name: solved[0].solved[name] for name in ("lambda1", "lambda2")}
    s = sqrt(k - design["lambda1"])
    row_sums = k**2 - τ * v - (σ - τ) * general.scalar("k^*")
    choices = (k**2 - τ * v - s * k) * (k**2 - τ * v - s * (v - k)) / (-s * v)
    d.equal(row_sums, choices, general.but(solved={**design, "sigma": τ + s}))
    d.say(r"The row sums of $A_iA_j^\top$ show that one of its two entries comes $k$ times in a row. Call it $\sigma$.")
    for case in solved:
        setting = general.but(solved=case.solved)
        for product, third in ((marks(i, j) @ marks(j, l), marks(i, l)), (marks(i, j) @ A(j), A(i))):
            d.equal(product, σ * third + τ * (J(v) - third), setting)
        d.equal(marks(i, j) @ marks(j, i), GRAM, setting)
    d.say("With $A_{i,0}=A_i$, (L1) and (L2) then hold on all $t+1$ fibres:", r"A_{i,j}A_j=\sigma A_i+\tau(J_v-A_i)")


@claim("beyond.extra-fibre", "Extra fibre", "The $t$ designs of Proposition 5.1 give $t+1$ fibres", beyond_paper=True)
def one_more_fibre(c: Check) -> None:
    c.use(extra_fibre)
    c.instance("four designs (64,16,16,4,0,4) give five fibres", built(16, 16, 4, 5, "theorem-5.7").f == 5)
