"""Proposition 2.2, which the bounds cite."""

from collections.abc import Callable
from itertools import product

from numeric.scheme import AssociationScheme
from proofs.models import built, describe
from symbolic.calculus.concrete import Model
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.reading import Reader
from symbolic.claims.setting import Setting
from symbolic.latex import tree
from symbolic.scalars import NUMBERS, Scalar
from symbolic.schemes.parameters import Parameters

# The first has q_{1,1}^1 = 0, and the second meets the absolute bound.
_SYSTEMS = ((18, 9, 3, 4), (4, 4, 2, 3))


@derivation("proposition-2.2")
def krein_and_absolute_bounds(d: Derivation) -> None:
    d.cite("E. Bannai and T. Ito, Algebraic Combinatorics I (1984), Chapter II, Theorems 3.8 and 4.8")


@claim("proposition-2.2", "Proposition 2.2", "The Krein conditions and the absolute bound")
def proposition_2_2(c: Check) -> None:
    c.use(krein_and_absolute_bounds)
    c.only_instances = True
    nodes = c.formulas("krein-condition absolute-bound")
    for size in _SYSTEMS:
        system = built(*size)
        scheme = Parameters.from_intersection_numbers(AssociationScheme(system.relation_matrix()).p.tolist())
        for node in nodes:
            _verify_on(c, node, scheme, f"the scheme of {describe(system)}")
        c.instance(f"the scheme of {describe(system)}")


def _verify_on(c: Check, node: tree.Node, scheme: Parameters, description: str) -> None:
    classes = range(scheme.classes + 1)
    letters: dict[str, Callable[..., Scalar]] = {
        "q": lambda x, y, z: NUMBERS(scheme.q[x][y][z]),
        "m": lambda x: NUMBERS(scheme.multiplicities[x]),
    }

    def position(node: tree.Node, reader: Reader) -> Scalar | None:
        """In 0 ≤ l ≤ d and in i = j, an index is a number."""
        value = reader.indices.get(node.latex) if isinstance(node, tree.Name) else None
        return NUMBERS(value) if isinstance(value, int) else None

    base = Setting(NUMBERS, names={"d": NUMBERS(scheme.classes)}, letters=letters, numbered={"l": classes})
    base = base.but(meaning=position, models_only=True)
    names = "ijk" if "k" in node.latex else "ij"
    settings = [
        base.but(indices=dict(zip(names, at, strict=True)), models=[Model(f"{description}, at {at}", {})].copy)
        for at in product(classes, repeat=len(names))
        if at[0] <= at[1]
    ]
    c.verify_node(node, *settings)
