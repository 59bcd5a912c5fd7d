"""Section 2.1: one symmetric group divisible design."""

from proofs.models import improper_models, proper_models
from proofs.symbols import GENERAL, GRAM, PROPER, K, design_parameters, k, v, λ1, λ2
from symbolic.calculus import Family, J, Matrix, Theory
from symbolic.calculus.rules import Rule
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting
from symbolic.scalars import Scalar

_INCIDENCE = Family("A", v, v)
A = _INCIDENCE()


@derivation("equation-1")
def design(d: Derivation) -> Theory:
    d.assume(r"$A$ is a symmetric group divisible design $(v,k,m,n,\lambda_1,\lambda_2)$ with $m,n\geq2$ and $0<k<v$")
    d.say("An entry of $AA^\\top$ or $A^\\top A$ counts what two blocks or two points share, so both are", GRAM)
    d.by_rule(Rule.ENTRIES, "The diagonal holds the line sums of $A$:", "AJ_v=J_vA=kJ_v")
    return Theory().given("(1)", A @ A.T, GRAM).given("(1)", A.T @ A, GRAM).with_line_sums("(1)", _INCIDENCE, k)


@derivation("equation-2")
def pair_count(d: Derivation) -> Scalar:
    """Equation (2), as something that is zero."""
    theory = d.use(design)
    zero = -d.coefficient(d.two_ways(theory, A, A.T, J(v)), J(v), theory)
    d.say(r"Work out $AA^\top J_v$ in two ways:", "k^2=", k**2 - zero)
    return zero


@derivation("equation-2")
def designs(d: Derivation) -> tuple[Setting, Setting]:
    """The proper designs and the improper ones, each with (2) solved."""
    count = d.use(pair_count)
    base = GENERAL.but(theory=d.use(design)).naming({"A": A, "A'": J(v) - A})
    common = d.solve([count.substitute({"lambda2": λ1})], "lambda1")["lambda1"]
    return (
        base.but(domain=PROPER, solved=d.solve([count], "lambda2"), models=proper_models()),
        base.but(solved=dict.fromkeys(("lambda", "lambda1", "lambda2"), common), models=improper_models()),
    )


@derivation("lemma-2.1")
def bose_quotient(d: Derivation) -> Matrix:
    """(λ1 − λ2) A K Aᵀ, where K = I_m ⊗ J_n."""
    theory, improper = d.use(design), d.use(designs)[1]
    zero = d.reduce(theory, GRAM @ GRAM) - d.reduce(theory, A @ GRAM @ A.T)
    value = zero + (λ1 - λ2) * A @ K @ A.T
    d.say(r"Expand $(AA^\top)(AA^\top)=A(A^\top A)A^\top$:", rf"(\lambda_1-\lambda_2)A({K})A^\top=", value)
    d.equal(value, 0 * value, improper)
    d.say(r"By (2) this vanishes when $\lambda_1=\lambda_2$, as the left side does.")
    return value


def _with_quotient(c: Check) -> tuple[Setting, Setting]:
    proper, improper = c.use(designs)
    return proper.but(theory=proper.theory.given("Lemma 2.1", A @ K @ A.T, c.use(bose_quotient) / (λ1 - λ2))), improper


@claim("equation-1", "Equation (1)", "The matrix form of the definition of a design", Rank.WRONG_FORMULA)
def equation_1(c: Check) -> None:
    base = GENERAL.but(theory=c.use(design), models=proper_models()).naming({"A": A})
    c.match_definition("equation-1 line-sums", base)


@claim("equation-2", "Equation (2)", r"The relation between $k$, $\lambda_1$ and $\lambda_2$", Rank.WRONG_FORMULA)
def equation_2(c: Check) -> None:
    c.verify("equation-2", *c.use(designs), should_be=f"k^2={(k**2 - c.use(pair_count)).to_latex()}")


@claim("lemma-2.1", "Lemma 2.1", r"Bose's formula for $A(I_m\otimes J_n)A^\top$")
def lemma_2_1(c: Check) -> None:
    c.verify("lemma-2.1", *_with_quotient(c))


@claim("lemma-2.1.proof", "Lemma 2.1", "The steps of the proof", Rank.SLIP)
def lemma_2_1_proof(c: Check) -> None:
    c.verify("lemma-2.1.proof", *_with_quotient(c))


@claim("section-2.1.complement", "Section 2.1", "The complement of a design is a design", Rank.WRONG_FORMULA)
def complement(c: Check) -> None:
    proper, improper = c.use(designs)
    gram = c.reduce(proper.theory, (J(v) - A) @ (J(v) - A).T)
    c.verify("complement.definition complement", proper, improper)
    c.verify("complement.parameters", proper, improper, subject=design_parameters(gram))
