"""Theorem 5.6: matrices C_a put for the symbols of Latin squares."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from numeric.constructions.group_designs import c_matrices
from numeric.latin import field_squares
from proofs.hadamard_algebra import generalized_hadamard
from proofs.latin_squares import linked_squares
from proofs.symbols import by_position, design_parameters, entries_by_position, two_values
from symbolic.calculus import Family, Index, J, Matrix, Square, Theory, Variable, block_of, entry
from symbolic.calculus.concrete import Model
from symbolic.calculus.indices import Agreement
from symbolic.calculus.rules import Rule
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting
from symbolic.errors import Undecided
from symbolic.scalars import Domain, Scalar

_ANY = Domain(
    "k m n l lambda1 lambda2 alpha beta",
    real=["alpha", "beta"],
    examples=[{"k": 4, "m": 4, "n": 2, "l": 4, "lambda1": 0, "lambda2": 2, "alpha": 4, "beta": 2}],
)
PIECES = _ANY.assume(*(_ANY[name] >= least for name, least in (("m", 1), ("n", 1), ("l", 2))), _ANY["alpha"] > 0)
k, m, n, l, λ1, λ2, α, β = PIECES.symbols
_UNEQUAL = PIECES.assume((α * λ1).differs_from(β * l))
C = Family("C_{#}", m * n, m * n)
a, b, i, j = (Variable(name, l) for name in "abij")
FIRST, SECOND = Square("l", l), Square("l'", l)
COMMON = Square("l_{1,2}", l, (FIRST, SECOND))


def substituted(latex: str, square: Square, piece: Callable[[Index], Matrix]) -> Matrix:
    """The square with a matrix put for each symbol."""
    size = piece(Variable("a", square.order)).rows
    return Family(latex, square.order * size, square.order * size, size, lambda x, y: piece(entry(square, x, y)))()


M1, M2 = substituted(r"\tilde{M}_1", FIRST, C), substituted(r"\tilde{M}_2", SECOND, C)
M12 = substituted(r"\tilde{M}_{1,2}", COMMON, C)


def _models(coarse: bool) -> Iterator[Model]:
    """The C_k of a GH(3, 1) or a GH(2, 2), with C_0 as well for the case of large classes."""
    for g, multiplicity in ((3, 1), (4, 1)) if coarse else ((3, 1), (2, 2)):
        pieces = c_matrices(generalized_hadamard(g, multiplicity))
        pieces += [np.kron(np.eye(g, dtype=np.uint8), np.ones((g, g), np.uint8))] * coarse
        total, squares = np.sum(pieces, axis=0), field_squares(len(pieces)).squares
        values = {"k": total[0, 0], "m": g * multiplicity, "n": g, "l": len(pieces)}
        values |= {"lambda1": total[0, 1], "lambda2": total[0, g], "alpha": pieces[0][0].sum()}
        values = {name: int(value) for name, value in (values | {"beta": pieces[0][0] @ pieces[1][0]}).items()}
        tables = {FIRST.name: squares[0].entries, SECOND.name: squares[1].entries}
        description = (
            f"the matrices $C_a$ of a GH({g},{multiplicity}) and two squares of the field of order {len(pieces)}"
        )
        data = {"values": values, "C": [x.tolist() for x in pieces], **{name: x.tolist() for name, x in tables.items()}}
        yield Model(description, values, {C.latex: pieces.__getitem__}, tables, data=data)


@derivation("theorem-5.6.i")
def designs_of_squares(d: Derivation) -> tuple[Setting, Setting]:
    """The case with lm classes, and that with l."""
    d.assume(r"$l\geq2$ matrices $C_a$ satisfy conditions (i) to (iii), and one of the two cases holds")
    d.by_rule(Rule.ENTRIES, r"$\alpha=0$ would make every $C_a$ and $\beta$ zero, which neither case allows.")
    d.need_nonzero(α)
    d.say(r"So $C_a=C_aC_a^\top/\alpha$ is symmetric.")
    theory = (
        Theory()
        .given("symmetry", C(a).T, C(a))
        .given("(ii)", C(a) @ C(a), α * C(a))
        .given("(iii)", C(a) @ C(b), β * J(m * n))
        .with_sum("(i)", a, C(a), by_position(k, λ1, λ2, m, n))
        .with_ufs_pair(COMMON)
    )
    gram = d.blockwise(theory, M2 @ M2.T, m * n)
    d.say("Two rows of a Latin square agree nowhere, so", r"\tilde{L}\tilde{L}^\top=", gram)
    base = Setting(PIECES, target=_UNEQUAL, theory=theory, letters={"C": C}, block_size=m * n, blockwise=True)
    base = base.but(index_range=l, squares={"l": FIRST, "l'": SECOND, "l_1,2": COMMON})
    base = base.naming({"tildeL": M2, "tildeM1": M1, "tildeM2": M2, "tildeM_1,2": M12})
    d.equal(M2.T @ M2, gram, base)

    def case(solved: dict[str, Scalar], coarse: bool) -> Setting:
        parameters = design_parameters(gram.substitute(solved))
        names = {"m^*": parameters[2], "n^*": parameters[3]}
        return base.naming({"parameters": parameters, **names}).but(solved=solved, models=lambda: _models(coarse))

    return case(d.solve([α * λ2 - β * l], "lambda2"), False), case(d.solve([α * λ2 - α * λ1], "lambda2"), True)


@derivation("theorem-5.6.ii")
def linking(d: Derivation) -> tuple[Scalar, Scalar]:
    """σ and τ."""
    setting = d.use(designs_of_squares)[0]
    d.use(linked_squares)
    sigma, tau = two_values(d.reduce(setting.theory, block_of(M1 @ M2.T, i, j, m * n)), C(entry(COMMON, i, j)))
    product = (sigma - tau) * M12 + tau * J(l * m * n)
    d.equal(M1 @ M2.T, product, setting)
    d.say("Rows of two UFS squares agree in one column, so", M1 @ M2.T, "=", product)
    d.say(r"$L_{j,i}$ is the transpose of $L_{i,j}$, and each $C_a$ is symmetric. So for linked squares this is (L2).")
    return sigma, tau


@dataclass(frozen=True)
class System:
    parameters: tuple[Scalar, ...]
    linking: tuple[Scalar, ...]


def apply_theorem(
    d: Derivation,
    setting: Setting,
    pieces: Sequence[Matrix],
    total: Matrix,
    count: Scalar,
    classes: tuple[Scalar, Scalar],
) -> System:
    """Check the hypotheses, and give the conclusion. `pieces` has two of each kind, and `total` is the sum of all."""
    first, second = (d.reduce(setting.theory, x) for x in pieces[:2])
    alpha = d.reduce(setting.theory, first @ first.T).terms[word := next(iter(first.terms))] / first.terms[word]
    beta = d.reduce(setting.theory, first @ second.T).coefficient(J(first.rows))
    for x in pieces:
        for y in pieces:
            d.equal(x @ y.T, alpha * x if x is y else beta * J(x.rows), setting)
    degree, within, across = entries_by_position(d.reduce(setting.theory, total), *classes)
    values = dict(zip(PIECES.names, (degree, *classes, count, within, across, alpha, beta), strict=True))
    d.say("The hypotheses of Theorem 5.6 hold with", r"(l,\alpha,\beta)=(", count, ",", alpha, ",", beta, ")")
    d.need_nonzero(alpha * within - beta * count)

    def here(derived: Sequence[Scalar]) -> tuple[Scalar, ...]:
        return tuple(x.substitute(values, setting.domain) for x in derived)

    for case in d.use(designs_of_squares):
        if here([case.solved["lambda2"]]) == (across,):
            found = System(here(case.scalars("parameters")), here(d.use(linking)))
            d.say("So the parameters are", "(", ",".join(x.to_latex() for x in found.parameters), ")")
            d.say("and", r"(\sigma,\tau)=(", ",".join(x.to_latex() for x in found.linking), ")")
            return found
    raise Undecided("neither case of Theorem 5.6 holds")


@claim("theorem-5.6.i", "Theorem 5.6", "Part (i): a Latin square gives a design")
def part_i(c: Check) -> None:
    cases = fine, coarse = c.use(designs_of_squares)
    c.verify("theorem-5.6.hypotheses", *(case.but(distinct=True) for case in cases))
    c.verify("theorem-5.6.i", *cases, subject=lambda reader: reader.setting.names["parameters"])
    for name, case, other in (("fine", fine, coarse), ("coarse", coarse, fine)):
        c.verify(f"theorem-5.6.i.{name}", case, subject=(case.names["m^*"], case.names["n^*"]))
        c.verify_case(f"theorem-5.6.case.{name}", [case], [other])


@claim("theorem-5.6.ii", "Theorem 5.6", "Part (ii): linked UFS Latin squares give a linked system")
def part_ii(c: Check) -> None:
    names = dict(zip(("sigma", "tau"), c.use(linking), strict=True))
    c.verify("theorem-5.6.ii", *(case.naming(names) for case in c.use(designs_of_squares)))


@claim("theorem-5.6.proof", "Theorem 5.6", "The steps of the proof", Rank.SLIP)
def proof(c: Check) -> None:
    cases = c.use(designs_of_squares)
    c.verify("theorem-5.6.proof.i", *cases)
    places = [{"i": i, "j": x, "p": Agreement(COMMON, i, x), "q": entry(COMMON, i, x)} for x in (j, i)]
    # Neither case is used here, so nothing is solved.
    c.verify("theorem-5.6.proof.ii", *(cases[0].but(solved={}, indices=indices) for indices in places))
