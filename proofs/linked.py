"""Section 3, as far as Lemma 3.3: what (L1) and (L2) imply."""

from dataclasses import dataclass

from proofs.designs import design, designs
from proofs.models import improper_models, models, proper_models, repeated_points
from proofs.symbols import DESIGN, GENERAL, GRAM, PROPER, K, design_parameters, f, k, two_values, v, λ1, λ2, σ, τ
from symbolic.calculus import Family, I, J, Matrix, Theory, Variable
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting
from symbolic.scalars import Scalar, sqrt

A = Family("A_{#,#}", v, v)
i, j, l = (Variable(name, f) for name in "ijl")
BRANCHES = (1, -1)


@derivation("definition-3.1")
def system(d: Derivation) -> Setting:
    d.use(design)
    d.assume(r"the $A_{i,j}=A_{j,i}^\top$ satisfy (L1) and (L2)")
    theory = (
        Theory()
        .given("transpose", A(i, j).T, A(j, i))
        .given("(L1)", A(i, j) @ A(j, i), GRAM)
        .given("(L2)", A(i, j) @ A(j, l), (σ - τ) * A(i, l) + τ * J(v))
        .with_line_sums("(L1)", A, k)
    )
    d.say(r"An entry of $A_{i,j}A_{j,l}$ counts common neighbours: $\sigma$ where $A_{i,l}$ has a 1, and else $\tau$.")
    letters = {"A": A, "A'": lambda *pair: J(v) - A(*pair)}
    setting = GENERAL.but(theory=theory, letters=letters, index_range=f, distinct=True, models=proper_models())
    return setting.naming({"bm1": J(v, DESIGN(1))})


@derivation("lemma-3.2")
def complements(d: Derivation) -> Setting:
    setting = d.use(system)
    product = d.reduce(setting.theory, (J(v) - A(i, j)) @ (J(v) - A(j, l)))
    where_A_has_1, where_A_has_0 = two_values(product, A(i, l))
    d.say("Multiply out:", "A'_{i,j}A'_{j,l}=", product)
    parameters = design_parameters(d.reduce(setting.theory, (J(v) - A(i, j)) @ (J(v) - A(j, i))))
    return setting.naming({"sigma'": where_A_has_0, "tau'": where_A_has_1, "complement": parameters})


@derivation("lemma-3.3")
def path_count(d: Derivation) -> Scalar:
    """k² − σk − τ(v − k), which is zero."""
    theory = d.use(system).theory
    zero = -d.coefficient(d.two_ways(theory, A(i, j), A(j, l), J(v)), J(v), theory)
    d.say("Work out $A_{i,j}A_{j,l}J_v$ in two ways:", "k^2=", k**2 - zero)
    return zero


@derivation("equation-4")
def block_identity(d: Derivation) -> Matrix:
    """(λ1 − λ2) A K, which is also (λ1 − λ2) K A."""
    setting = d.use(system)
    on_the_right = d.two_ways(setting.theory, A(i, j), A(j, l), A(l, j)) + (λ1 - λ2) * A(i, j) @ K
    on_the_left = (λ1 - λ2) * K @ A(i, j) - d.two_ways(setting.theory, A(i, l), A(l, i), A(i, j))
    d.say("Work out $A_{i,j}A_{j,l}A_{l,j}$ in two ways:", rf"(\lambda_1-\lambda_2)A_{{i,j}}({K})=", on_the_right)
    d.equal(on_the_left, on_the_right, setting)
    d.say(rf"Likewise $A_{{i,l}}A_{{l,i}}A_{{i,j}}$ gives the same for $(\lambda_1-\lambda_2)({K})A_{{i,j}}$.")
    return on_the_right


def with_block_sums(theory: Theory, name: str, value: Matrix) -> Theory:
    return theory.given(name, A(i, j) @ K, value).given(name, K @ A(i, j), value)


def linking_numbers(d: Derivation, difference: Scalar) -> dict[str, Scalar]:
    """σ and τ from their difference."""
    return d.solve([σ - τ - difference, d.use(path_count)], "sigma tau")


@derivation("equation-4")
def improper_square(d: Derivation) -> Scalar:
    """(σ − τ)² in an improper system."""
    d.assume(r"$\lambda_1=\lambda_2=\lambda$")
    zero = d.use(block_identity).substitute({"lambda2": λ1})
    square = (σ - τ) ** 2 - d.coefficient(zero, A(i, j), d.use(system).theory)
    d.say("The left side of (4) vanishes, so compare the coefficients of $A_{i,j}$:", r"(\sigma-\tau)^2=", square)
    return square


@derivation("equation-4")
def improper_systems(d: Derivation) -> list[Setting]:
    square, single = d.use(improper_square), d.use(designs)[1]
    settings = []
    for branch in BRANCHES:
        numbers = linking_numbers(d, branch * sqrt(square))
        solved = {**single.solved, **{name: single.settle(value) for name, value in numbers.items()}}
        settings.append(d.use(system).but(solved=solved, branch=branch, models=improper_models(branch)))
    return settings


@derivation("equation-4")
def proper_systems(d: Derivation) -> Setting:
    """Those with k = λ1 too."""
    setting = d.use(system)
    theory = with_block_sums(setting.theory, "(4)", d.use(block_identity) / (λ1 - λ2))
    solved = {**d.use(designs)[0].solved, **d.solve([d.use(path_count)], "tau")}
    every_kind = lambda: (*proper_models()(), *models(repeated_points)())  # noqa: E731
    return setting.but(domain=PROPER, theory=theory, solved=solved, models=every_kind)


def multiple_of_A_vanishes(d: Derivation, theory: Theory, multiple: Scalar) -> Scalar:
    """Where A K = multiple × A + bJ: that the multiple is zero. This is the step that needs k > λ1."""
    zero = -d.coefficient(d.two_ways(theory, A(j, i), A(i, j), K), I(v), theory)
    d.say(rf"Work out $A_{{j,i}}A_{{i,j}}({K})$ in two ways, and compare the coefficients of $I_v$:", zero, "=0")
    d.say("Divide by", zero / multiple)
    return d.cancel(zero, zero / multiple)


@dataclass(frozen=True)
class BlockSums:
    vanishing: Scalar
    alpha: Scalar


@derivation("lemma-3.3.ii")
def constant_block_sums(d: Derivation) -> BlockSums:
    d.assume(r"$\lambda_1\neq\lambda_2$ and $f\geq3$", λ1.differs_from(λ2))
    value = d.use(block_identity)
    d.need_nonzero(λ1 - λ2)
    multiple = value.coefficient(A(i, j)) / (λ1 - λ2)
    vanishing = multiple_of_A_vanishes(d, d.use(proper_systems).theory, multiple) * (λ1 - λ2)
    alpha = value.coefficient(J(v)) / (λ1 - λ2)
    d.say(rf"So ${vanishing.to_latex()}=0$, and by (4) every block has the line sum", r"\alpha=", alpha)
    return BlockSums(vanishing, alpha)


def test_with_repeated_points(c: Check, names: str, setting: Setting, statement: str = "") -> None:
    """Try the formulas on a system with k = λ1, with nothing solved."""
    bare = setting.but(
        solved={}, target=None, theory=Theory(), models=models(repeated_points), models_only=True, known=()
    )
    branches = [bare.but(branch=branch) for branch in BRANCHES]
    c.test_without_conditions(names, branches, statement)


def _all_systems(c: Check) -> list[Setting]:
    return [c.use(proper_systems), *c.use(improper_systems)]


@claim("definition-3.1", "Definition 3.1", "(L1) and (L2) are the matrix form of the definition", Rank.WRONG_FORMULA)
def definition_3_1(c: Check) -> None:
    c.match_definition("linked.definition", c.use(system))


@claim("lemma-3.2", "Lemma 3.2", "The complements form a linked system")
def lemma_3_2(c: Check) -> None:
    setting = c.use(complements).but(solved=c.use(proper_systems).solved)
    c.verify("lemma-3.2.parameters", setting, subject=setting.names["complement"])
    c.verify("lemma-3.2.linking", setting)


@claim("lemma-3.2.proof", "Lemma 3.2", "The product of two complements", Rank.SLIP)
def lemma_3_2_proof(c: Check) -> None:
    c.verify("lemma-3.2.proof", c.use(complements).but(solved=c.use(proper_systems).solved))


@claim("lemma-3.3", "Lemma 3.3", r"The relation between $k$, $\sigma$ and $\tau$")
def lemma_3_3(c: Check) -> None:
    zero = c.use(path_count)
    setting = c.use(system).but(solved=c.solve([zero], "tau"))
    c.verify("lemma-3.3.count", setting, should_be=f"k^2={(k**2 - zero).to_latex()}")


@claim("equation-4", "Equation (4)", r"The product of $A_{i,j}$ and $I_m\otimes J_n$")
def equation_4(c: Check) -> None:
    c.verify("equation-4", *_all_systems(c))


@claim("lemma-3.3.i", "Lemma 3.3", "Part (i): the improper case")
def lemma_3_3_i(c: Check) -> None:
    c.verify("lemma-3.3.i", *c.use(improper_systems))


@claim("lemma-3.3.proof", "Lemma 3.3", "The steps of the proof, as far as part (i)", Rank.SLIP)
def lemma_3_3_proof(c: Check) -> None:
    c.verify("lemma-3.3.proof", *_all_systems(c))
    c.verify("lemma-3.3.proof.i", *c.use(improper_systems))
