"""Section 4 and the appendix: P from the intersection numbers, then Q, the multiplicities and the Krein parameters."""

from collections.abc import Sequence
from itertools import combinations_with_replacement, product

from proofs.scheme import CLASSES, intersection_numbers, schemes
from proofs.symbols import DESIGN, f, v
from symbolic.claims.check import Check, Claim, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.evidence import Identity, Tree
from symbolic.claims.results import Rank
from symbolic.claims.setting import Setting
from symbolic.errors import Undecided
from symbolic.scalars import Scalar, sign
from symbolic.schemes.exact import Matrix, Tensor
from symbolic.schemes.parameters import Parameters

# An eigenspace is told by the signs of A_1 and A_2 on it. The paper's order is a choice, so it is stated here.
_SIGNS_IN_ORDER = ((1, 1), (-1, 1), (1, 0), (-1, -1), (1, -1))


def _confirm_sum(d: Derivation, value: Tree, expected: Scalar, pairs: Sequence[tuple[Scalar, Scalar]]) -> None:
    if sum((x * y for x, y in pairs), DESIGN(0)) != expected:
        raise Undecided(f"a defining identity of the eigenmatrices fails: {expected}")
    d.evidence.append(Identity(lambda: (value, ("+", *(("*", x, y) for x, y in pairs)))))


def _confirm_characters(d: Derivation, table: Matrix, constants: Tensor) -> None:
    """Each row multiplies as the constants say."""
    for row, (x, y) in product(table, combinations_with_replacement(CLASSES[1:], 2)):
        pairs = [(DESIGN(a), DESIGN(b)) for a, b in zip(constants[x][y], row, strict=True) if a and b]
        _confirm_sum(d, ("*", DESIGN(row[x]), DESIGN(row[y])), DESIGN(row[x] * row[y]), pairs)


@derivation("P")
def spectrum(d: Derivation) -> Parameters:
    d.assume(r"equation (9) and $\sigma>\tau$")
    settle = d.use(schemes).settle
    found = Parameters.from_intersection_numbers(
        [[list(map(settle, row)) for row in matrix] for matrix in d.use(intersection_numbers)]
    )
    signs = [(sign(DESIGN(row[1])), sign(DESIGN(row[2]))) for row in found.P]
    if set(signs) != set(_SIGNS_IN_ORDER):
        raise Undecided("the eigenspaces cannot be told apart by their signs")
    ordered = found.with_eigenspaces([signs.index(pair) for pair in _SIGNS_IN_ORDER])
    d.say("Put Proposition 3.5 into the $B_i$. The rows of $P$ are their common eigenvectors.")
    _confirm_characters(d, ordered.P, ordered.p)
    d.say(r"The five rows differ, and each satisfies", r"P_{r,i}P_{r,j}=\sum_kp_{i,j}^kP_{r,k}")
    return ordered


@derivation("Q")
def dual_spectrum(d: Derivation) -> Matrix:
    scheme = d.use(spectrum)
    for x, y in product(CLASSES, repeat=2):
        expected = f * v * int(x == y)
        _confirm_sum(d, expected, expected, [(DESIGN(scheme.P[x][t]), DESIGN(scheme.Q[t][y])) for t in CLASSES])
    d.say("The orthogonality relations give $Q$, and then", "PQ=fmnI_5")
    d.say("Its first row holds the multiplicities:", ",\\ ".join(DESIGN(x).to_latex() for x in scheme.multiplicities))
    return scheme.Q


@derivation("krein")
def krein_parameters(d: Derivation) -> Tensor:
    q = d.use(spectrum).q
    _confirm_characters(d, d.use(dual_spectrum), q)
    d.say("All 125 Krein parameters follow from the rows of $Q$:", r"Q_{r,i}Q_{r,j}=\sum_kq_{i,j}^kQ_{r,k}")
    return q


def _lifted(rows: Matrix) -> tuple[tuple[Scalar, ...], ...]:
    return tuple(tuple(map(DESIGN, row)) for row in rows)


@derivation("krein")
def spectral(d: Derivation) -> Setting:
    """The scheme with the names P, Q, m_i, q_{i,j}^k and B_i^*. A name means its derived value, wherever it is used."""
    setting = d.use(schemes)
    P, Q, q = _lifted(d.use(spectrum).P), _lifted(d.use(dual_spectrum)), tuple(map(_lifted, d.use(krein_parameters)))
    letters = {"P": lambda x, y: P[x][y], "Q": lambda x, y: Q[x][y], "m": Q[0].__getitem__}
    letters["q"] = lambda x, y, z: q[x][y][z]
    names = {"P": P, "Q": Q} | {f"B{x}^*": q[x] for x in CLASSES}
    return setting.naming(names).but(letters={**setting.letters, **letters}, numbered={"l": CLASSES})


@claim("P", "Section 4", "The first eigenmatrix $P$", Rank.WRONG_FORMULA)
def first_eigenmatrix(c: Check) -> None:
    c.verify("P", c.use(schemes).naming({"P": _lifted(c.use(spectrum).P)}))


@claim("Q", "Section 4", "The second eigenmatrix $Q$", Rank.WRONG_FORMULA)
def second_eigenmatrix(c: Check) -> None:
    c.verify("Q", c.use(schemes).naming({"Q": _lifted(c.use(dual_spectrum))}))


@claim("krein", "Appendix A", "The named Krein parameters", Rank.WRONG_FORMULA)
def named_entries(c: Check) -> None:
    c.verify("krein-names", c.use(spectral))


def _krein_matrix(number: int) -> Claim:
    @claim(f"B{number}-star", "Appendix A", f"The Krein matrix $B_{number}^*$", Rank.WRONG_FORMULA)
    def test(c: Check) -> None:
        c.verify(f"B{number}*", c.use(spectral))

    return test


B1_star, B2_star, B3_star, B4_star = map(_krein_matrix, CLASSES[1:])
