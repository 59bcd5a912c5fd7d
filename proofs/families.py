"""Section 5.3 and Theorems 5.7 to 5.11: the families that Theorem 5.6 gives."""

from collections.abc import Callable

from proofs.generalized_hadamard import H, outer_products, rows_of_H
from proofs.hadamard_algebra import HADAMARD, HadamardAlgebra, g, hadamard_models, λ
from proofs.instances import check_parameters
from proofs.models import built
from proofs.substitution import System, apply_theorem, substituted
from proofs.symbols import PARAMETER_NAMES, two_values
from proofs.two_valued import STARRED, linked_by_products
from symbolic.calculus import Family, I, Index, J, Matrix, Square, Theory, Variable, kron, sum_over
from symbolic.calculus.rules import Rule
from symbolic.claims.check import Check, Claim, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting
from symbolic.scalars import Domain

_ORDERS = Domain("n", examples=[{"n": 4}, {"n": 8}])
BIANGULAR = Setting(_ORDERS.assume(_ORDERS["n"] >= 4))


def _verify_family(c: Check, name: str, setting: Setting, family: System, values: dict[str, int]) -> None:
    c.verify(f"{name}.parameters", setting.but(item_names=PARAMETER_NAMES), subject=family.parameters)
    c.verify(f"{name}.linking", setting.naming(dict(zip(("sigma", "tau"), family.linking, strict=True))))
    _, k, m, n, _, _ = (size.at(values).as_integer() for size in family.parameters)
    system = built(k, m, n, 3, name)
    check_parameters(c, (*family.parameters, *family.linking), values, (*system.parameters, system.sigma, system.tau))


@derivation("section-5.3")
def biangular(d: Derivation) -> System:
    d.assume(r"$r_2,\ldots,r_n$ are the rows after the first of a normalized Hadamard matrix of order $n\geq4$")
    n, one = BIANGULAR.domain["n"], BIANGULAR.domain(1)
    r, a, b = Family("r_{#}", one, n), Variable("a", n - 1), Variable("b", n - 1)
    theory = Theory().given("Hadamard", r(a) @ r(a).T, n * I(one)).given("Hadamard", r(a) @ r(b).T, 0 * I(one))
    # Only the row sums are used: each row is orthogonal to the first.
    theory = theory.with_line_sums("normalized", r, 0 * one).with_sum("Hadamard", a, r(a).T @ r(a), n * I(n) - J(n))

    def piece(x: Index) -> Matrix:
        return (J(n) + r(x).T @ r(x)) / 2

    d.by_rule(Rule.ENTRIES, "The positive inner products are marked by the (0,1)-matrices", piece(a))
    # Their sum is a combination of I and J, so any classes will do.
    classes = (2 * one, n / 2)
    return apply_theorem(d, BIANGULAR.but(theory=theory), [piece(a), piece(b)], sum_over(a, piece), n - 1, classes)


@claim("section-5.3", "Section 5.3", "The systems of mutually unbiased biangular vectors", Rank.WRONG_FORMULA)
def section_5_3(c: Check) -> None:
    _verify_family(c, "section-5.3", BIANGULAR, c.use(biangular), {"n": 8})


@derivation("theorem-5.7")
def nets(d: Derivation) -> System:
    setting = d.use(rows_of_H)
    family = apply_theorem(d, setting, [H.C(H.i), H.C(H.j)], sum_over(H.i, H.C), H.order, (H.order, g))
    for ours, of_M in zip(family.parameters, d.use(outer_products), strict=True):
        d.equal(ours, of_M, setting)
    L, large = substituted(r"\tilde{L}", Square("l", H.order), H.C), setting.but(block_size=H.size, blockwise=True)
    for product in (H.M @ L.T, H.M @ L, L @ H.M):
        for block in d.blocks(setting.theory, product, H.size):
            for found, expected in zip(two_values(block), family.linking, strict=True):
                d.equal(found, expected, setting)
    d.by_rule(Rule.ENTRIES, r"$M$ has the same parameters, and each block of $M\tilde{L}^\top$ has those two entries.")
    classes = kron(I(H.order**2), J(g))
    for design in (L, H.M):
        for product in (design @ classes, classes @ design):
            d.equal(product, J(product.rows), large)
    names = ("k", "m", "n", "lambda1", "lambda2", "sigma", "tau")
    values = dict(zip(names, (*family.parameters[1:], *family.linking), strict=True))
    starred = d.use(linked_by_products)
    for name in STARRED:
        d.equal(starred.scalar(f"{name}^*").substitute(values, HADAMARD), values[name], setting)
    d.say("All $f+1$ designs have block sums 1, so Proposition 5.1 links them. It leaves every parameter as it is.")
    return family


@claim("theorem-5.7", "Theorem 5.7", r"A $GH(g,\lambda)$ and $f$ UFS Latin squares give $f+1$ fibres")
def theorem_5_7(c: Check) -> None:
    _verify_family(c, "theorem-5.7", c.use(rows_of_H), c.use(nets), {"g": 3, "lambda": 1})


@claim("theorem-5.7.proof", "Theorem 5.7", "The steps of the proof", Rank.SLIP)
def theorem_5_7_proof(c: Check) -> None:
    sigma, tau = c.use(nets).linking
    c.verify("theorem-5.7.proof", c.use(rows_of_H).naming({"sigma": sigma, "tau": tau}))


PLANE = HadamardAlgebra(HADAMARD(1))


def _plane_piece(x: Index) -> Matrix:
    return PLANE.classes if x == 0 else PLANE.C(x)


@derivation("lemma-5.8.i")
def affine_plane(d: Derivation) -> Setting:
    d.assume("$H$ is a $GH(g,1)$")
    d.use(rows_of_H)
    return PLANE.setting(PLANE.derive_theory(d)).but(letters={"C": _plane_piece}, extra_values=(0,))


def _lemma_5_8(part: str, title: str, names: str = "") -> Claim:
    @claim(f"lemma-5.8.{part}", "Lemma 5.8", f"Part ({part}): {title}")
    def test(c: Check) -> None:
        c.verify(f"lemma-5.8.{part} {names}", c.use(affine_plane).but(distinct=[("k", "k'")]))

    return test


lemma_5_8_i = _lemma_5_8("i", "the sum of the $C_k$", "lemma-5.8.definition")
lemma_5_8_ii = _lemma_5_8("ii", r"$C_kC_k^\top$")
lemma_5_8_iii = _lemma_5_8("iii", r"$C_kC_{k'}^\top$")


@claim("theorem-5.9", "Theorem 5.9", "A $GH(g,1)$ and linked UFS Latin squares of order $g+1$ give a system")
def theorem_5_9(c: Check) -> None:
    setting, pieces = c.use(affine_plane), [_plane_piece(x) for x in (PLANE.i, PLANE.j, 0)]
    family = apply_theorem(c, setting, pieces, PLANE.classes + sum_over(PLANE.i, PLANE.C), g + 1, (g, g))
    _verify_family(c, "theorem-5.9", setting, family, {"g": 3})


LARGE, SMALL = HadamardAlgebra(g * λ, "h"), HadamardAlgebra(λ, "k")
_TOWER_INDICES = (Variable("a", LARGE.order), Variable("b", LARGE.order))


def _tower_pieces() -> list[Matrix]:
    return [*map(LARGE.C, _TOWER_INDICES), *(kron(SMALL.C(x), J(g)) for x in _TOWER_INDICES)]


@derivation("lemma-5.10.i")
def two_matrices(d: Derivation) -> Setting:
    d.assume(r"$H$ is a $GH(g,g\lambda)$ and $K$ is a $GH(g,\lambda)$")
    d.use(rows_of_H)
    theory = LARGE.derive_theory(d) + SMALL.derive_theory(d)
    for x in _TOWER_INDICES:
        left, right = LARGE.C(_TOWER_INDICES[0]), kron(SMALL.C(x), I(g))
        value = d.reduce(theory, d.reduce(theory, left @ LARGE.classes) @ right)
        theory = theory.given("mixed pieces", d.reduce(theory, left @ d.reduce(theory, LARGE.classes @ right)), value)
    d.say(
        r"Split $C_{K,b}\otimes J_g$ as $(I\otimes J_g)(C_{K,b}\otimes I_g)$:", r"C_{H,a}(C_{K,b}\otimes J_g)=", value
    )
    return Setting(
        HADAMARD,
        theory=theory,
        letters={"C": lambda matrix, x: {"H": LARGE.C, "K": SMALL.C}[matrix](x)},
        indices={"H": "H", "K": "K"},
        models=lambda: hadamard_models({"h": g * λ, "k": λ}),
    )


def _pairs(c: Check, keep: Callable[[int, int], bool]) -> list[Setting]:
    """C and C′ as the pieces of these numbers. The first two come from H."""
    pieces = list(enumerate(_tower_pieces()))
    return [c.use(two_matrices).naming({"C": x, "C'": y}) for a, x in pieces for b, y in pieces if keep(a, b)]


@claim("lemma-5.10.i", "Lemma 5.10", "Part (i): the sum of all the matrices")
def lemma_5_10_i(c: Check) -> None:
    c.verify("lemma-5.10.i", c.use(two_matrices))


@claim("lemma-5.10.ii", "Lemma 5.10", r"Part (ii): $CC^\top$")
def lemma_5_10_ii(c: Check) -> None:
    c.verify("lemma-5.10.ii", *_pairs(c, lambda a, b: b == (a + 1) % 4))


@claim("lemma-5.10.iii", "Lemma 5.10", r"Part (iii): $CC'^\top$")
def lemma_5_10_iii(c: Check) -> None:
    c.verify("lemma-5.10.iii", *_pairs(c, lambda a, b: a != b))


@claim("lemma-5.10.proof", "Lemma 5.10", "The steps of the proof", Rank.SLIP)
def lemma_5_10_proof(c: Check) -> None:
    c.verify("lemma-5.10.proof", *_pairs(c, lambda a, b: a < 2 <= b))


@claim("theorem-5.11", "Theorem 5.11", "Two generalized Hadamard matrices and linked UFS Latin squares give a system")
def theorem_5_11(c: Check) -> None:
    setting = c.use(two_matrices)
    total = sum_over(LARGE.i, LARGE.C) + kron(sum_over(SMALL.i, SMALL.C), J(g))
    family = apply_theorem(c, setting, _tower_pieces(), total, LARGE.order + SMALL.order, (g * λ, g * g))
    _verify_family(c, "theorem-5.11", setting, family, {"g": 2, "lambda": 2})
