"""The parameters of a design, and the three matrices I, K = I_m ⊗ J_n and J that its equations are written in."""

from collections.abc import Mapping

from symbolic.calculus import I, J, Matrix, kron
from symbolic.calculus.letters import Kronecker
from symbolic.claims.setting import Setting
from symbolic.errors import Undecided
from symbolic.scalars import Domain, Number, Scalar

# Parameters of systems that exist, so that a witness is a real case wherever one will do.
_EXAMPLES = (
    {"k": 28, "m": 7, "n": 8, "f": 7, "lambda1": 12, "lambda2": 14, "sigma": 16, "tau": 12},
    {"k": 18, "m": 9, "n": 3, "f": 4, "lambda1": 9, "lambda2": 12, "sigma": 13, "tau": 10},
    {"k": 12, "m": 4, "n": 9, "f": 4, "lambda1": 3, "lambda2": 4, "sigma": 6, "tau": 3, "a": 3},
    {"k": 16, "m": 16, "n": 2, "f": 9, "lambda1": 0, "lambda2": 8, "sigma": 10, "tau": 6, "g": 4, "l": 2},
    {"k": 10, "m": 4, "n": 4, "f": 3, "lambda": 6, "lambda1": 6, "lambda2": 6, "sigma": 7, "tau": 5},
)
_ANY = Domain("k m n f lambda lambda1 lambda2 sigma tau alpha a b g l", real=["alpha", "b"], examples=_EXAMPLES)
DESIGN = _ANY.assume(
    _ANY["m"] >= 2,
    _ANY["n"] >= 2,
    _ANY["f"] >= 2,
    _ANY["k"] > 0,
    _ANY["k"] < _ANY["m"] * _ANY["n"],
    _ANY["lambda1"] >= 0,
    _ANY["lambda1"] <= _ANY["k"],
    _ANY["lambda2"] >= 0,
)
k, m, n, f, λ, λ1, λ2, σ, τ, α, a, b, g, l = DESIGN.symbols
v = m * n
PROPER = DESIGN.assume(λ1.differs_from(λ2))
K = kron(I(m), J(n))

PARAMETER_NAMES = ("v", "k", "m", "n", r"\lambda_1", r"\lambda_2")
GENERAL = Setting(DESIGN, names={"v": v}, item_names=PARAMETER_NAMES)


def by_position(diagonal: Number, same_class: Number, elsewhere: Number, m: Scalar = m, n: Scalar = n) -> Matrix:
    """The matrix whose entry depends only on whether two points are equal, in one class, or in two."""
    classes = kron(I(m), J(n))
    return diagonal * I(m * n) + same_class * (classes - I(m * n)) + elsewhere * (J(m * n) - classes)


GRAM = by_position(k, λ1, λ2)


def entries_by_position(matrix: Matrix, m: Scalar = m, n: Scalar = n) -> tuple[Scalar, Scalar, Scalar]:
    """The inverse of `by_position`."""
    x, y, z = (matrix.coefficient(part) for part in (I(m * n), kron(I(m), J(n)), J(m * n)))
    if by_position(x + y + z, y + z, z, m, n) != matrix:
        raise Undecided(f"{matrix} is not a combination of I, K and J")
    return x + y + z, y + z, z


def design_parameters(gram: Matrix) -> tuple[Scalar, ...]:
    """(v, k, m, n, λ1, λ2) of a proper design with A Aᵀ = gram."""
    for word in gram.terms:
        if word and isinstance(word[0], Kronecker):
            (classes, _), (size, _) = word[0].slots
            degree, within, across = entries_by_position(gram, classes, size)
            return gram.rows, degree, classes, size, within, across
    raise Undecided(f"{gram} shows no classes")


def two_values(matrix: Matrix, marks: Matrix | None = None) -> tuple[Scalar, Scalar]:
    """For x X + y J, where the word X is a (0,1)-matrix: the entry where X has a 1, and the entry elsewhere."""
    elsewhere = matrix.coefficient(J(matrix.rows))
    rest = matrix - elsewhere * J(matrix.rows)
    if len(rest.terms) > 1 or (marks is not None and rest != rest.coefficient(marks) * marks):
        raise Undecided(f"{matrix} is not a combination of one (0,1)-matrix and J")
    return sum(rest.terms.values(), elsewhere), elsewhere


def specialised(setting: Setting, values: Mapping[str, Number], target: Domain | None = None) -> Setting:
    """The setting with some of its free parameters given values, in a domain that may assume more."""
    domain = target or setting.target or setting.domain
    solved = {name: value.substitute(values, domain) for name, value in setting.solved.items()}
    return setting.but(solved=solved | {name: domain(value) for name, value in values.items()}, target=domain)
