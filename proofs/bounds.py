"""Lemma 4.5 and Theorem 4.6: the signs of q_{1,1}^l, and the bounds on f that follow."""

from dataclasses import dataclass

from proofs.eigenmatrices import dual_spectrum, krein_parameters, spectral
from proofs.linked import complements, constant_block_sums
from proofs.models import built, models, repeated_points
from proofs.scheme import CLASSES
from proofs.scheme_theory import krein_and_absolute_bounds
from proofs.symbols import DESIGN, a, f, k, m, n, specialised, v, λ1
from symbolic.claims.check import Check, Claim, claim
from symbolic.claims.derivation import Derivation, derivation, slope
from symbolic.claims.reading import Reader
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting, Value
from symbolic.latex import tree
from symbolic.scalars import Condition, Scalar


@dataclass(frozen=True)
class Cases:
    """The three cases of Theorem 4.6, and the last two together."""

    bases: Setting
    sparse: Setting
    dense: Setting
    others: Setting


@derivation("lemma-4.5")
def cases(d: Derivation) -> Cases:
    setting = d.use(spectral)
    *_, complement_lambda1, _ = d.use(complements).scalars("complement")
    limits = []
    for count, margin in ((λ1, k - m), (complement_lambda1, m * (n - 1) - k)):
        d.prove(setting.settle(count) / margin > 0)
        limits.append(margin >= 0)
    d.say(r"$\lambda_1\geq0$ in the design and in its complement, so", r"m\leq k\leq m(n-1)")
    d.equal(limits[0].left, -limits[1].left, specialised(setting, {"n": 2}))
    d.say(r"For $n=2$ this leaves $k=m$. In every other case $n\geq3$.")
    others = DESIGN.assume(f >= 3, n >= 3, *limits)

    def case(values: dict[str, Scalar | int], *conditions: Condition, system: tuple[int, int, int, int]) -> Setting:
        target = (DESIGN.assume(f >= 3) if values else others).assume(*conditions)
        return specialised(setting, values, target).but(models=models(lambda: built(*system)))

    return Cases(
        case({"n": 2, "k": m}, system=(16, 16, 2, 9)),
        case({}, 2 * k <= v, system=(6, 3, 4, 4)),
        case({}, 2 * k > v, system=(18, 9, 3, 4)),
        case({}, system=(6, 3, 4, 4)),
    )


@derivation("lemma-4.5")
def third_krein_parameter(d: Derivation) -> None:
    found, q = d.use(cases), DESIGN(d.use(krein_parameters)[1][1][3])
    d.equal(q, DESIGN(0), found.bases)
    d.say("For $n=2$ and $k=m$:", "q_{1,1}^3=0")
    d.prove(found.others.settle(q) > 0, r"For $n\geq3$, comparing the squares of the two terms shows")


def _solved_for_f(d: Derivation, margin: Scalar) -> Scalar:
    """The bound in margin ≥ 0, where the margin falls as f grows."""
    d.prove(slope(margin, "f") < 0)
    return d.solve([margin], "f")["f"]


@dataclass(frozen=True)
class Bound:
    setting: Setting
    value: Scalar
    reason: Condition


def _absolute_bound(d: Derivation, setting: Setting) -> Bound:
    d.use(krein_and_absolute_bounds)
    d.use(third_krein_parameter)
    multiplicities = [setting.settle(DESIGN(size)) for size in d.use(dual_spectrum)[0]]
    row = [setting.settle(DESIGN(value)) for value in d.use(krein_parameters)[1][1]]
    support = [number for number in CLASSES if row[number]]
    for number in support:
        d.prove(row[number] > 0)
    total, most = sum(multiplicities[x] for x in support), multiplicities[1] * (multiplicities[1] + 1) / 2
    d.say(rf"$q_{{1,1}}^l$ is positive for $l\in\{{{','.join(map(str, support))}\}}$, and else 0. So", most >= total)
    value = _solved_for_f(d, most - total)
    d.say("Solve for $f$:", r"f\leq", value)
    return Bound(setting, value, most >= total)


@derivation("theorem-4.6.i")
def bound_for_bases(d: Derivation) -> Bound:
    d.assume("$(m,n)=(k,2)$")
    return _absolute_bound(d, d.use(cases).bases)


@derivation("theorem-4.6.ii")
def bound_for_sparse(d: Derivation) -> Bound:
    d.assume(r"$(m,n)\neq(k,2)$, $2k\leq mn$ and $\sigma>\tau$")
    return _absolute_bound(d, d.use(cases).sparse)


@derivation("theorem-4.6.iii")
def bound_for_dense(d: Derivation) -> Bound:
    d.assume(r"$(m,n)\neq(k,2)$, $2k>mn$ and $\sigma>\tau$")
    d.use(krein_and_absolute_bounds)
    setting = d.use(cases).dense
    q = setting.settle(DESIGN(d.use(krein_parameters)[1][1][1]))
    d.say("The Krein condition:", "q_{1,1}^1=", q, r"\geq0")
    value = _solved_for_f(d, setting.settle(f) * q)
    d.say("Times $f$ this is linear in $f$, and it falls as $f$ grows. So", r"f\leq", value)
    return Bound(setting, value, q >= 0)


BOUNDS = {"i": bound_for_bases, "ii": bound_for_sparse, "iii": bound_for_dense}


@claim("lemma-4.5", "Lemma 4.5", "$q_{1,1}^3=0$ only for $n=2$ and $k=m$")
def lemma_4_5(c: Check) -> None:
    c.use(third_krein_parameter)
    found = c.use(cases)
    c.verify("lemma-4.5", found.bases)
    c.verify_case("lemma-4.5", [found.bases], [found.others])
    c.verify_case("lemma-4.5.case", [found.bases], [found.others])


@claim("lemma-4.5.proof", "Lemma 4.5", "The steps of the proof", Rank.SLIP)
def lemma_4_5_proof(c: Check) -> None:
    setting = specialised(c.use(spectral), {"k": m * a}, DESIGN.assume(a >= 1, a <= n - 1))
    function = setting.settle(f / m * DESIGN(c.use(krein_parameters)[1][1][3]))

    def g_of_a(node: tree.Node, reader: Reader) -> Value | None:
        return DESIGN(function) if node.latex == "g(a)" else None

    c.verify("lemma-4.5.proof", setting.but(meaning=g_of_a))
    least = function.substitute({"a": 1})
    c.prove(function >= least, "The least value is at $a=1$:")
    c.verify("lemma-4.5.minimum", setting, subject=DESIGN(least))


@claim("theorem-4.6", "Theorem 4.6", "The bounds apply to every proper system on three or more fibres")
def theorem_4_6(c: Check) -> None:
    c.use(constant_block_sums)
    for derived in BOUNDS.values():
        c.use(derived)
    c.say("Lemma 3.3(ii) gives equation (9), so the scheme of Theorem 4.1 exists and the bounds follow.")
    c.prove(c.use(spectral).settle_condition(k > λ1), "Equation (9) cannot hold without the condition:")
    bare = c.use(spectral).but(solved={}, models=models(repeated_points), models_only=True)
    c.test_without_conditions("theorem-4.6.i", [bare], "thm:ub")


def _part(part: str, title: str, consequence: str = "") -> Claim:
    @claim(
        f"theorem-4.6.{part}", "Theorem 4.6", rf"Part ({part}), given $k>\lambda_1$: {title}", consequence=consequence
    )
    def test(c: Check) -> None:
        c.use(constant_block_sums)
        c.grant_conditions()
        bound, found = c.use(BOUNDS[part]), c.use(cases)
        outside = [case for case in (found.bases, found.sparse, found.dense) if case is not bound.setting]
        c.verify_case(f"theorem-4.6.{part}.case", [bound.setting], outside)
        c.verify(f"theorem-4.6.{part}", bound.setting.but(known=[f <= bound.value]))

    return test


part_i = _part("i", "the bound for $n=2$")
part_ii = _part("ii", r"the bound for $2k\leq v$")
part_iii = _part(
    "iii",
    "the bound for $2k>v$",
    r"The corrected bound is for $\sigma>\tau$, as the paper assumes. Table 1's bounds for $2k>v$ inherit the error.",
)


@claim("theorem-4.6.proof", "Theorem 4.6", "The steps of the proof", Rank.SLIP)
def theorem_4_6_proof(c: Check) -> None:
    for part, derived in BOUNDS.items():
        bound = c.use(derived)
        c.verify(f"theorem-4.6.proof.{part}", bound.setting.but(known=[bound.reason]))
