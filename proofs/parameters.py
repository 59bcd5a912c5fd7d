"""Section 3, from Lemma 3.3(ii): every parameter in terms of k, m and n."""

from proofs.designs import bose_quotient, pair_count
from proofs.linked import (
    BRANCHES,
    A,
    block_identity,
    complements,
    constant_block_sums,
    i,
    improper_square,
    j,
    linking_numbers,
    system,
    test_with_repeated_points,
    with_block_sums,
)
from proofs.models import proper_models
from proofs.symbols import DESIGN, GENERAL, PROPER, K, k, v, α, λ, λ1, λ2, σ, τ
from symbolic.calculus import J, Theory
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting
from symbolic.scalars import Scalar, sqrt
from symbolic.scalars.names import symbol_latex

_SOLVED = ("lambda1", "lambda2", "alpha", "sigma", "tau")


@derivation("theorem-3.4")
def regular(d: Derivation) -> Theory:
    """A system whose blocks all have one line sum α, as Lemma 3.3(ii) shows and equation (9) assumes."""
    return with_block_sums(d.use(system).theory, "(9)", α * J(v))


@derivation("theorem-3.4")
def class_eigenvalue(d: Derivation) -> Scalar:
    """k − λ1 + n(λ1 − λ2), which is zero."""
    theory = d.use(regular)
    zero = d.coefficient(d.two_ways(theory, A(j, i), A(i, j), K), K, theory)
    d.say(rf"Work out $A_{{j,i}}A_{{i,j}}({K})$ in two ways, and compare the coefficients of ${K}$:", zero, "=0")
    return zero


@derivation("proposition-3.5")
def solved_systems(d: Derivation) -> list[Setting]:
    """Systems with constant block sums: first those with σ > τ, then those with σ < τ."""
    theory = d.use(regular)
    solved = d.solve([d.use(pair_count), d.use(class_eigenvalue)], "lambda1 lambda2")
    solved |= d.solve([d.coefficient(d.two_ways(theory, A(i, j), K, J(v)), J(v), theory)], "alpha")
    d.say(
        rf"Solve (2) and Theorem 3.4 for $\lambda_1$ and $\lambda_2$. The row sums of $A_{{i,j}}({K})$ give $\alpha$."
    )
    square = (σ - τ) ** 2 - d.coefficient(d.use(block_identity) - (λ1 - λ2) * α * J(v), A(i, j), theory)
    d.say("Compare the coefficients of $A_{i,j}$ in (4):", r"(\sigma-\tau)^2=", square, "=", square.substitute(solved))
    settings = []
    for branch in BRANCHES:
        numbers = linking_numbers(d, branch * sqrt(square.substitute(solved)))
        changes = {"theory": theory, "solved": solved | numbers, "branch": branch, "models": proper_models(branch)}
        settings.append(d.use(system).but(domain=PROPER, target=DESIGN, **changes))
    for name in _SOLVED:
        d.say(r"With $\sigma>\tau$:" * (name == "sigma"), symbol_latex(name), "=", settings[0].solved[name])
    return settings


def _proper_systems(c: Check) -> list[Setting]:
    c.use(constant_block_sums)
    return c.use(solved_systems)


@claim("lemma-3.3.ii", "Lemma 3.3", "Part (ii): in a proper system every block has constant line sums")
def lemma_3_3_ii(c: Check) -> None:
    found = c.use(constant_block_sums)
    # The conclusion fixes σ − τ and α. Theorem 3.4 comes later, so it must not be what makes the formulas hold.
    settings = []
    for branch in BRANCHES:
        solved = linking_numbers(c, branch * sqrt((σ - τ) ** 2 - found.vanishing))
        solved["alpha"] = found.alpha.substitute(solved)
        theory = with_block_sums(c.use(system).theory, "Lemma 3.3", found.alpha * J(v))
        changes = {"theory": theory, "solved": solved, "models": proper_models(branch), "models_only": True}
        settings.append(c.use(system).but(domain=PROPER, **changes))
    c.verify("lemma-3.3.ii.a lemma-3.3.proof.ii", *settings, should_be=f"{found.vanishing.to_latex()}=0")
    c.verify("lemma-3.3.ii.b", *settings)
    test_with_repeated_points(c, "lemma-3.3.ii.a lemma-3.3.ii.b", settings[0])


@claim("equation-5.improper", "Equation (5)", r"$\sigma$ and $\tau$ of an improper system", Rank.WRONG_FORMULA)
def equation_5_improper(c: Check) -> None:
    c.assume(r"$\lambda>0$, since for $\lambda=0$ the design does not determine $v$", λ > 0, k > λ)
    equal = {"lambda1": λ, "lambda2": λ}
    order = c.solve([c.use(pair_count).substitute(equal)], "m")
    settings = []
    for branch in BRANCHES:
        numbers = linking_numbers(c, branch * sqrt(c.use(improper_square).substitute(equal)))
        solved = equal | order | {name: value.substitute(order, c.domain) for name, value in numbers.items()}
        settings.append(GENERAL.but(solved=solved, target=c.domain, branch=branch))
    c.verify("equation-5", *settings)


@claim("equation-5.proper", "Equation (5)", r"$\sigma$ and $\tau$ of a proper system", Rank.WRONG_FORMULA)
def equation_5_proper(c: Check) -> None:
    settings = _proper_systems(c)
    c.verify("equation-5", *settings)
    test_with_repeated_points(c, "equation-5", settings[0])


@claim("section-3.signs", "Section 3", r"Complements reverse the sign of $\sigma-\tau$, which is never 0", Rank.SLIP)
def signs(c: Check) -> None:
    both = [case.naming(c.use(complements).names).naming({"A": A(i, j)}) for case in _proper_systems(c)]
    positive = both[0]
    c.grant_conditions()
    c.verify("sign-of-complement", *both, should_be=r"\sigma'-\tau'=-(\sigma-\tau)=\mp\sqrt{k-\lambda_1}")
    c.verify("block-sums-commute", *both)
    c.verify("sign-convention", positive)
    c.prove(positive.settle_condition(σ > τ), "For $0<k<v$:")
    c.verify_case("equal-linking", [], [positive])
    c.verify_case("equal-linking.case", [GENERAL.but(solved={"k": v})], [positive])


@claim("theorem-3.4", "Theorem 3.4", r"$k-\lambda_1+n(\lambda_1-\lambda_2)=0$ in a proper system")
def theorem_3_4(c: Check) -> None:
    c.use(constant_block_sums)
    zero = c.use(class_eigenvalue)
    setting = c.use(system).but(solved=c.solve([c.use(pair_count), zero], "lambda1 lambda2"))
    c.verify("theorem-3.4", setting, should_be=f"{zero.to_latex()}=0")
    test_with_repeated_points(c, "theorem-3.4", setting, "thm:l10")


@claim("theorem-3.4.proof", "Theorem 3.4", "The steps of the proof", Rank.SLIP)
def theorem_3_4_proof(c: Check) -> None:
    settings = _proper_systems(c)
    c.grant_conditions()
    c.equal(c.use(bose_quotient), (λ1 - λ2) * A(i, j) @ K @ A(j, i), settings[0])
    c.verify("theorem-3.4.proof.display", *settings, subject=A(i, j) @ K @ A(j, i))
    c.verify("theorem-3.4.proof", *settings, should_be=f"{c.use(class_eigenvalue).to_latex()}=0")


@claim("proposition-3.5", "Proposition 3.5", "The parameters in terms of $k$, $m$ and $n$")
def proposition_3_5(c: Check) -> None:
    settings = _proper_systems(c)
    c.verify("proposition-3.5 proposition-3.5.proof", *settings)
    test_with_repeated_points(c, "proposition-3.5", settings[0], "prop:p")
