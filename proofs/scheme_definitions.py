"""Section 2.2: the paper's definitions for schemes, tried on the scheme of Theorem 4.1."""

from proofs.eigenmatrices import spectral, spectrum
from proofs.linked import i, j, l
from proofs.scheme import ACROSS, CLASSES, RELATIONS, WITHIN, uniformity
from proofs.symbols import DESIGN, f, v
from symbolic.calculus import I, J, Matrix, O, block_of
from symbolic.claims.check import Check, claim
from symbolic.claims.reading import Reader
from symbolic.claims.results import Rank
from symbolic.claims.setting import Value
from symbolic.latex import tree

_FAMILY = "the scheme of Theorem 4.1, for all $k$, $m$, $n$ and $f$"


@claim("section-2.2.conventions", "Section 2.2", "The axioms, and the index conventions of $p$, $P$ and $Q$", Rank.SLIP)
def conventions(c: Check) -> None:
    c.only_instances = True
    c.instance(_FAMILY)
    setting = c.use(spectral)
    P, multiplicities = c.use(spectrum).P, c.use(spectrum).multiplicities

    def idempotent(x: int) -> Matrix:
        weights = (DESIGN(multiplicities[x] * P[x][y] / P[0][y]) / (f * v) for y in CLASSES)
        return sum((weight * relation for weight, relation in zip(weights, RELATIONS, strict=True)), O(f * v))

    setting = setting.naming({"d": DESIGN(4)}).but(letters={**setting.letters, "E": idempotent})
    c.verify("axioms eigenmatrices", *(setting.but(indices={"i": x, "j": y}) for x, y in ((2, 3), (4, 1))))
    c.verify("fibres", setting.naming({"p": f, "q": v}).but(numbered={"mathcalI": WITHIN}))
    quotients = ((WITHIN, I(f)), (ACROSS, J(f) - I(f)))
    c.verify(
        "quotient",
        *(setting.naming({"q": v, "overlineA_j": x}).but(numbered={"mathcalI_j": among}) for among, x in quotients),
    )


@claim("section-2.2.uniform", "Section 2.2", "The definition of a uniform scheme", Rank.SLIP)
def uniform(c: Check) -> None:
    c.only_instances = True
    c.instance(_FAMILY)
    constants = c.use(uniformity)

    def restricted(node: tree.Node, reader: Reader) -> Value | None:
        match node:
            case tree.Power(base=tree.Name(letter="A") as name, exponent=tree.Product(factors=(first, second))):
                return block_of(reader.matrix(name), reader.index(first), reader.index(second), v)
            case tree.Power(base=tree.Name(letter="a", indices=(first, second)), exponent=third):
                match [reader.index(index) for index in (first, second, third)]:
                    case [int(x), int(y), int(z)] if max(x, y, z) in CLASSES:
                        return constants[x][y][z]
        return None

    base = c.use(spectral).but(meaning=restricted, numbered={"k": CLASSES}, index_range=None)
    places = ((2, 3, i, j, l), (3, 2, i, j, i), (1, 2, i, i, j), (2, 4, i, j, j), (1, 4, i, i, i))
    c.verify("uniform", *(base.but(indices=dict(zip("ijUVW", at, strict=True))) for at in places))
