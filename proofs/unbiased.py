"""Section 5.2: the case λ1 = 0, Hadamard matrices, and mutually unbiased ones."""

from collections.abc import Iterator
from itertools import combinations, permutations

import numpy as np

from numeric.constructions.bases import unbiased_of_system
from numeric.linked import LinkedSystem
from proofs.linked import constant_block_sums
from proofs.models import built, describe, witness_data
from proofs.parameters import solved_systems
from proofs.symbols import DESIGN, GENERAL, by_position, design_parameters, f, g, k, l, m, n, specialised, λ2, σ, τ
from symbolic.calculus import Family, I, Index, J, Matrix, Theory, Variable, kron
from symbolic.calculus.concrete import Model
from symbolic.calculus.rules import Rule
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.evidence import Trusted
from symbolic.claims.reading import Reader
from symbolic.claims.results import Formula, Rank, Witness
from symbolic.claims.setting import Setting
from symbolic.errors import Undecided
from symbolic.latex import tree
from symbolic.scalars import sqrt

TWO = DESIGN(2)
FLIP = 2 * I(TWO) - J(TWO)
H, SINGLE, GIVEN = Family("H_{#,#}", m, m), Family("H", m, m)(), Family("H_{#}", m, m)
x, y, z = (Variable(name, f) for name in "ijl")


@derivation("corollary-5.2")
def no_common_blocks(d: Derivation) -> list[Setting]:
    """Systems with λ1 = 0, for each sign of σ − τ."""
    d.assume(r"$\lambda_1=0$ and $f\geq3$")
    d.use(constant_block_sums, where=GENERAL.but(solved={"lambda1": DESIGN(0)}))
    general = d.use(solved_systems)
    zero = general[0].solved["lambda1"]
    degree = d.solve([d.cancel(zero, zero / (k - m))], "k")
    d.say("By Proposition 3.5:", "k=", degree["k"])
    return [specialised(setting, degree).but(models=tuple) for setting in general]


@derivation("corollary-5.2")
def square_multiple(d: Derivation) -> list[Setting]:
    settings = d.use(no_common_blocks)
    for setting in settings:
        d.equal(σ - τ, n * (λ2 - τ), setting)
        d.equal((σ - τ) ** 2, m, setting)
    d.by_rule(Rule.INTEGERS, r"$l=|\lambda_2-\tau|$ is an integer, and", r"m=(\sigma-\tau)^2=n^2(\lambda_2-\tau)^2")
    return [specialised(setting, {"m": (n * l) ** 2}, DESIGN.assume(l >= 1)) for setting in settings]


@claim("corollary-5.2", "Corollary 5.2", r"The parameters when $\lambda_1=0$")
def corollary_5_2(c: Check) -> None:
    c.verify("corollary-5.2", *c.use(square_multiple))


@claim("corollary-5.2.proof", "Corollary 5.2", "The steps of the proof", Rank.SLIP)
def corollary_5_2_proof(c: Check) -> None:
    settings = c.use(no_common_blocks)
    c.verify("corollary-5.2.proof.m", *settings)
    c.verify("corollary-5.2.proof.g", *(specialised(x, {"m": g**2}, DESIGN.assume(g >= 2)) for x in settings))
    c.verify("corollary-5.2.proof.l", *c.use(square_multiple))


def doubled(signs: Matrix) -> Matrix:
    """The (0,1)-matrix with I_2 for each 1 and J_2 − I_2 for each −1."""
    return (J(2 * m) + kron(signs, FLIP)) / 2


def _halves(signs: Matrix, part: Index) -> Matrix:
    sign: dict[Index, int] = {1: 1, 2: -1}
    return (J(m) + sign[part] * signs) / 2


def _systems() -> Iterator[LinkedSystem]:
    """A system with n = 2, and the same with the two points of one class exchanged."""
    system = built(4, 4, 2, 3)
    orders = [[1, 0, *range(2, 8)] if fibre == 1 else list(range(8)) for fibre in range(3)]
    yield system
    yield LinkedSystem(
        {(a, b): system.block(a, b)[np.ix_(orders[a], orders[b])] for a, b in combinations(range(3), 2)}, 2
    )


def _model(system: LinkedSystem) -> Model:
    def signs(a: int = 0, b: int = 1) -> np.ndarray:
        return 2 * system.block(a, b)[::2, ::2].astype(int) - 1

    values = {"m": system.parameters.m, "f": system.f}
    return Model(describe(system), values, {"H": signs, "H_{#,#}": signs}, data=witness_data(system))


_PLAIN = GENERAL.but(names={}, index_range=f, distinct=True, models=lambda: map(_model, _systems()))


@derivation("lemma-5.3")
def hadamard_design(d: Derivation) -> Setting:
    d.by_rule(
        Rule.ENTRIES,
        r"A block of order 2 with line sums 1 is $I_2$ or $J_2-I_2$. So for a $(1,-1)$-matrix $H$",
        "A=",
        doubled(SINGLE),
    )
    gram = by_position(m, 0, m / 2, m, TWO)
    for signs in (SINGLE, SINGLE.T):
        d.equal(doubled(signs) @ doubled(signs).T - gram, kron(signs @ signs.T - m * I(m), FLIP) / 2, _PLAIN)
    d.by_rule(
        Rule.KRONECKER,
        r"The design equation fails by $\frac12(HH^\top-mI_m)\otimes(2I_2-J_2)$, so it holds just when",
        r"HH^\top=mI_m",
    )
    theory = Theory().given("Hadamard", SINGLE @ SINGLE.T, m * I(m)).given("Hadamard", SINGLE.T @ SINGLE, m * I(m))
    names = {"H": SINGLE, "A": doubled(SINGLE), "A1": _halves(SINGLE, 1), "A2": _halves(SINGLE, 2)}
    parameters = design_parameters(d.reduce(theory, doubled(SINGLE) @ doubled(SINGLE).T))
    return _PLAIN.but(theory=theory).naming({**names, "parameters": parameters})


@claim("lemma-5.3", "Lemma 5.3", "Hadamard matrices are the designs with $n=2$ and $k=m$")
def lemma_5_3(c: Check) -> None:
    setting = c.use(hadamard_design)
    c.verify("lemma-5.3.parameters", setting, subject=setting.names["parameters"])
    c.verify("lemma-5.3.block-sums", setting)


@claim("lemma-5.3.proof", "Lemma 5.3", "The steps of the proof, with equations (11) and (12)", Rank.SLIP)
def lemma_5_3_proof(c: Check) -> None:
    c.verify("lemma-5.3.proof", c.use(hadamard_design))


@derivation("proposition-5.4")
def unbiased_matrices(d: Derivation) -> Setting:
    d.use(hadamard_design)
    d.assume(r"$\sigma>\tau$, which loses nothing: the complements have the same parameters")
    numbers = specialised(d.use(no_common_blocks)[0], {"n": 2})
    sigma, tau, root = numbers.settle(σ), numbers.settle(τ), sqrt(m)
    failure = doubled(H(x, y)) @ doubled(H(y, z)) - (sigma - tau) * doubled(H(x, z)) - tau * J(2 * m)
    d.equal(failure, kron(H(x, y) @ H(y, z) - root * H(x, z), FLIP) / 2, _PLAIN)
    d.by_rule(Rule.KRONECKER, r"With $\sigma>\tau$, (L2) holds just when", r"H_{i,j}H_{j,l}=\sqrt{m}H_{i,l}")
    theory = Theory().given("transpose", H(x, y).T, H(y, x)).given("Hadamard", H(x, y) @ H(y, x), m * I(m))
    theory = theory.given("(L2)", H(x, y) @ H(y, z), root * H(x, z))
    setting = _PLAIN.but(theory=theory)
    _unbiased_towards_one_fibre(d, setting)
    d.say(r"So $H_{2,1},\ldots,H_{f,1}$ are mutually unbiased:", r"H_{i,1}H_{j,1}^\top=\sqrt{m}H_{i,j}")
    _from_unbiased(d)
    letters = {"H": H, "A": lambda a, b, *part: _halves(H(a, b), *part) if part else doubled(H(a, b))}
    return setting.but(letters=letters)


def _unbiased_towards_one_fibre(d: Derivation, setting: Setting) -> None:
    d.equal(H(x, z) @ H(y, z).T, sqrt(m) * H(x, y), setting)


def _from_unbiased(d: Derivation) -> None:
    theory = (
        Theory().given("Hadamard", GIVEN(x) @ GIVEN(x).T, m * I(m)).given("Hadamard", GIVEN(x).T @ GIVEN(x), m * I(m))
    )
    bases = [GIVEN(x), GIVEN(y), GIVEN(z), sqrt(m) * I(m)]
    for a, b, c in permutations(bases, 3):
        d.equal((a @ b.T) @ (b @ c.T) / m, a @ c.T, _PLAIN.but(theory=theory))
    d.say(
        r"Conversely put $H_f=\sqrt{m}I_m$. Then these $(1,-1)$-matrices satisfy it:", r"H_{i,j}=H_iH_j^\top/\sqrt{m}"
    )


@claim("proposition-5.4", "Proposition 5.4", "Mutually unbiased Hadamard matrices are the systems with $n=2$")
def proposition_5_4(c: Check) -> None:
    c.verify("proposition-5.4", c.use(unbiased_matrices), subject=c.use(hadamard_design).names["parameters"])
    c.instance("8 matrices of order 16, in both directions", len(unbiased_of_system(built(16, 16, 2, 9)).matrices) == 8)


@claim("proposition-5.4.proof", "Proposition 5.4", "The steps of the proof, with equations (13) and (14)", Rank.SLIP)
def proposition_5_4_proof(c: Check) -> None:
    setting = c.use(unbiased_matrices)
    c.verify("proposition-5.4.proof", setting)
    for node in c.formulas("proposition-5.4.unbiased"):
        with c.guarded(node.place):
            _verify_unbiased(c, node, setting)


def _verify_unbiased(c: Check, node: tree.Node, setting: Setting) -> None:
    """A list H_{1,2}, …, H_{1,f}, or the same with the indices the other way round."""
    reader = Reader(setting, {"f": "f"})
    items = node.items[::2] if isinstance(node, tree.Listing) else ()
    ends = [setting.theory.reduce(reader.matrix(item)) for item in items]
    if ends == [H(2, 1), H("f", 1)]:
        return _unbiased_towards_one_fibre(c, setting)
    if ends != [H(1, 2), H(1, "f")]:
        raise node.unreadable("this is not a list of the matrices between one fibre and the others")
    for system in _systems():
        product = _model(system).matrix(H(1, 2) @ H(1, 3).T, {})
        for row, column in np.argwhere(product**2 != system.parameters.m)[:1].tolist():
            found = int(product[row, column])
            sentence = (
                rf"For {describe(system)}, entry ({row + 1}, {column + 1}) of $H_{{1,2}}H_{{1,3}}^\top$ is {found}"
            )
            witness = Witness(
                rf"{sentence}, not $\pm\sqrt{{{system.parameters.m}}}$.",
                {**witness_data(system), "entry": [row + 1, column + 1], "printed": found},
            )
            proof = c.apart(lambda d: _unbiased_towards_one_fibre(d, setting))
            against = [Trusted("counterexample", witness.sentence)]
            return c.report(
                node.place, Formula(node.latex), Formula(r"H_{2,1},\ldots,H_{f,1}"), witness, against, proof
            )
    raise Undecided("the list is not shown to be unbiased, and no witness against it was found")
