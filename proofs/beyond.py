"""General results that the paper does not have. The extra fibre stands beside Proposition 5.1."""

from proofs.bounds import bound_for_dense
from proofs.eigenmatrices import dual_spectrum, spectrum
from proofs.generalized_hadamard import phi_of_H
from proofs.instances import check_parameters
from proofs.linked import complements, path_count
from proofs.models import built, values_of
from proofs.symbols import DESIGN, GENERAL, b, f, k, n, v, λ1, σ, τ
from proofs.two_valued import extra_fibre
from symbolic.calculus.rules import Rule
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.scalars import Scalar


@claim("beyond.anisotropic", "Anisotropic forms", "The corrected Theorem 4.6(iii) is sharp", beyond_paper=True)
def anisotropic(c: Check) -> None:
    c.assume(r"$n\geq3$ is a prime power", n >= 3)
    c.cite("R. Lidl and H. Niederreiter, Finite Fields (1983), Section 6.2: the solutions of Q(x) = c")
    c.use(extra_fibre)
    names = ("k", "m", "n", "lambda1", "lambda2")
    sizes = (size.substitute({"g": n, "lambda": n}, c.domain) for size in c.use(phi_of_H)[1:])
    design = dict(zip(names, sizes, strict=True))
    c.say(
        r"For a quadratic form $Q$ on $\mathbb{F}_n^2$, $(Q(x)+b\cdot x)$ is a $GH(n,n)$, which gives a design. "
        "Take the $n$ multiples of one anisotropic form. The difference of two takes one value once, and each other "
        "value $n+1$ times:",
        r"(\sigma,\tau)=(1,n+1)",
    )
    family = GENERAL.but(solved={**design, "sigma": DESIGN(1), "tau": n + 1}, target=c.domain)
    c.equal((σ - τ) ** 2, k - λ1, family)
    c.equal(c.use(path_count), DESIGN(0), family)
    opposite = c.use(complements)
    linking = opposite.scalar("sigma'"), opposite.scalar("tau'")
    parameters = [family.settle(x) for x in (*opposite.scalars("complement"), *linking)]
    c.prove(parameters[6] > parameters[7], r"So the extra fibre gives $f=n+1$. The complement has $\sigma>\tau$:")
    c.prove(2 * parameters[1] > parameters[0])
    bound = c.use(bound_for_dense).value.substitute({"k": parameters[1], "m": parameters[2]}, c.domain)
    c.equal(bound, n + 1, family)
    c.say("At its parameters the corrected bound is", r"f\leq", bound)
    for order in (3, 4):
        system = built(order**3 - order**2, order**2, order, order + 1, "anisotropic")
        check_parameters(
            c, [*parameters, bound], {"n": order}, (*system.parameters, system.sigma, system.tau, system.f)
        )


@derivation("beyond.divisibility")
def common_neighbours(d: Derivation) -> Scalar:
    d.assume(r"$q_{1,1}^1=0$ and $m\geq3$")
    d.cite("A. E. Brouwer, A. M. Cohen and A. Neumaier, Distance-Regular Graphs (1989), Theorem 2.3.2")
    p, (incident, apart, in_fibre) = d.use(spectrum).p, (DESIGN(row[1]) for row in d.use(dual_spectrum)[2:])
    d.say("For any three points,", r"\sum_wE_1(x,w)E_1(y,w)E_1(z,w)=0")
    d.equal(in_fibre, DESIGN(0), GENERAL)
    d.say("Take them in three classes of one fibre. Then each $w$ of that fibre gives 0, since $Q_{4,1}=0$.")
    step, outside = incident - apart, (f - 1) * v
    total = apart**3 * outside + 3 * apart**2 * step * p[2][2][0] + 3 * apart * step**2 * p[2][2][4] + step**3 * b
    count = d.solve([total], "b")["b"]
    d.by_rule(Rule.INTEGERS, "The rest gives the number of their common neighbours in relation 2, an integer:", count)
    return count


@claim("beyond.divisibility", "Divisibility", "At $q_{1,1}^1=0$, $(f-1)k^3/v^2$ is an integer", beyond_paper=True)
def divisibility(c: Check) -> None:
    count = c.use(common_neighbours)
    c.equal(count, (f - 1) * k**3 / v**2, GENERAL)
    system = built(18, 9, 3, 4)
    counted = sum(int(system.block(0, fibre)[[0, 3, 6]].prod(axis=0).sum()) for fibre in range(1, system.f))
    check_parameters(c, [count], {name: values_of(system)[name] for name in "kmnf"}, [counted])
