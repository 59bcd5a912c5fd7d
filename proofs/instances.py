"""The two layers against each other: what is derived in symbols, counted on the matrices of each construction."""

from collections.abc import Sequence
from itertools import product
from math import lcm

import numpy as np

from numeric.linked import LinkedSystem
from numeric.scheme import AssociationScheme
from proofs.eigenmatrices import dual_spectrum, krein_parameters, spectrum
from proofs.models import built, describe
from proofs.scheme import CLASSES
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation
from symbolic.claims.results import values_latex
from symbolic.scalars import Scalar
from symbolic.schemes.parameters import Parameters

# (k, m, n, f) of one system from each construction.
FAMILIES = {
    "proposition-5.4": (16, 16, 2, 9),
    "section-5.3": (28, 7, 8, 3),
    "theorem-5.7": (9, 9, 3, 4),
    "theorem-5.9": (12, 4, 9, 4),
    "theorem-5.11": (96, 48, 4, 3),
    "hyperbolic": (9, 9, 3, 5),
    "anisotropic": (18, 9, 3, 4),
    "exchange": (12, 4, 9, 5),
    "stored": (6, 3, 4, 4),
}


def check_parameters(
    d: Derivation, derived: Sequence[Scalar], values: dict[str, int], counted: Sequence[int | None]
) -> None:
    """That an object which the numeric layer built has the derived parameters."""
    agrees = [x.at(values).as_integer() for x in derived] == list(counted)
    d.instance(f"built for {values_latex(values)}, where counting gives {', '.join(map(str, counted))}", agrees)


def agrees_with_matrices(derived: Parameters, system: LinkedSystem) -> bool:
    """Compare p, P, the ranks of the idempotents and q with the relation matrix, in exact arithmetic."""
    point = {**system.parameters._asdict(), "f": system.f}
    exact = np.vectorize(lambda value: value.at(point).as_fraction(), otypes=[object])
    p, P, Q, q = (exact(np.array(x, dtype=object)) for x in (derived.p, derived.P, derived.Q, derived.q))
    relations = system.relation_matrix()
    if not (AssociationScheme(relations).p == p).all():
        return False
    # Every matrix here lies in the algebra just verified, where a matrix is determined by its first column.
    scale, order = lcm(*(value.denominator for value in Q.flat)), len(relations)
    columns = (Q * scale).astype(np.int64)[relations[:, 0]]
    eigenvectors = all(((relations == x) @ columns == columns * P[:, x]).all() for x in CLASSES)
    # So E_j = Q[relations, j] / order is a multiple of an idempotent. If it is one itself, its rank is its trace.
    squares = [(Q[:, y] * scale).astype(np.int64)[relations] @ columns[:, y] for y in CLASSES]
    idempotent = (np.transpose(squares) == scale * order * columns).all()
    traces = Q[relations.diagonal()].sum(axis=0) / order
    ranks = (traces == exact(np.array(derived.multiplicities, dtype=object))).all()
    krein = all((Q[:, x] * Q[:, y] == Q @ q[x, y]).all() for x, y in product(CLASSES, repeat=2))
    return bool(eigenvectors and idempotent and ranks and krein)


@claim("section-4.instances", "Section 4", "$p$, $P$, the multiplicities and $q$, counted on a system of each family")
def on_every_family(c: Check) -> None:
    c.use(dual_spectrum)
    c.use(krein_parameters)
    for construction, size in FAMILIES.items():
        system = built(*size, construction)
        c.instance(f"{construction}: {describe(system)}", agrees_with_matrices(c.use(spectrum), system))
