"""The parameters of an association scheme, concrete or symbolic, whether or not a scheme has them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

from symbolic.errors import InputError
from symbolic.limits import CLASSES
from symbolic.scalars import Domain
from symbolic.schemes import axioms
from symbolic.schemes.algebra import BasedAlgebra
from symbolic.schemes.exact import Exact, Matrix, Tensor, Vector, exact, matrix_of

Rows = Iterable[Iterable[Exact]]


@dataclass(frozen=True, eq=False)
class Parameters:
    """Built by one of the ``from_`` methods, from integers, fractions or scalars. The rest is derived on demand.

    ``p[i][j][k]`` is p_{i,j}^k, so ``p[i]`` is B_i, and ``q`` likewise. ``P[j][i]`` is the eigenvalue of A_i on E_j,
    and P Q is the order times the identity. What cannot be derived raises `Undecided`.

    >>> petersen = Parameters.from_intersection_array([3, 2], [1, 1])
    >>> petersen.P, petersen.multiplicities, petersen.q[1][1]
    (((1, 3, 6), (1, 1, -2), (1, -2, 1)), (1, 5, 4), (5, 20/9, 20/9))
    """

    _given: BasedAlgebra
    _side: axioms.Side

    @classmethod
    def from_intersection_numbers(cls, p: Iterable[Rows]) -> Self:
        return cls(axioms.from_constants(tuple(map(matrix_of, p)), axioms.ORDINARY), axioms.ORDINARY)

    @classmethod
    def from_krein_numbers(cls, q: Iterable[Rows]) -> Self:
        return cls(axioms.from_constants(tuple(map(matrix_of, q)), axioms.ENTRYWISE), axioms.ENTRYWISE)

    @classmethod
    def from_first_eigenmatrix(cls, P: Rows) -> Self:
        return cls(axioms.from_table(matrix_of(P), axioms.ORDINARY), axioms.ORDINARY)

    @classmethod
    def from_second_eigenmatrix(cls, Q: Rows) -> Self:
        return cls(axioms.from_table(matrix_of(Q), axioms.ENTRYWISE), axioms.ENTRYWISE)

    @classmethod
    def from_intersection_array(cls, b: Iterable[Exact], c: Iterable[Exact]) -> Self:
        return cls(axioms.from_array(list(map(exact, b)), list(map(exact, c)), axioms.ORDINARY), axioms.ORDINARY)

    @classmethod
    def from_krein_array(cls, b: Iterable[Exact], c: Iterable[Exact]) -> Self:
        return cls(axioms.from_array(list(map(exact, b)), list(map(exact, c)), axioms.ENTRYWISE), axioms.ENTRYWISE)

    @classmethod
    def of_scheme(cls, scheme: Any) -> Self:
        """The parameters of a concrete association scheme, whose axioms were checked when it was built."""
        CLASSES.check(scheme.classes)
        sizes, constants = tuple(map(exact, scheme.valencies)), tuple(map(matrix_of, scheme.p.tolist()))
        return cls(BasedAlgebra(sizes, scheme.transposes, constants=constants), axioms.ORDINARY)

    @property
    def relations(self) -> BasedAlgebra:
        """The algebra with the basis A_0, …, A_d and the ordinary product."""
        return self._given if self._side is axioms.ORDINARY else self._given.dual

    @property
    def eigenspaces(self) -> BasedAlgebra:
        """The algebra with the basis nE_0, …, nE_d and the entrywise product."""
        return self._given.dual if self._side is axioms.ORDINARY else self._given

    @property
    def domain(self) -> Domain:
        return self._given.domain

    @property
    def classes(self) -> int:
        return len(self._given.sizes) - 1

    @property
    def order(self) -> Exact:
        return self._given.order

    @property
    def is_commutative(self) -> bool:
        return self._given.is_commutative

    @property
    def is_symmetric(self) -> bool:
        return self._given.pairing == tuple(self._given.indices)

    @property
    def valencies(self) -> Vector:
        return self.relations.sizes

    @property
    def multiplicities(self) -> Vector:
        return self.eigenspaces.sizes

    @property
    def p(self) -> Tensor:
        return self.relations.constants

    @property
    def q(self) -> Tensor:
        return self.eigenspaces.constants

    @property
    def P(self) -> Matrix:
        return self.relations.table

    @property
    def Q(self) -> Matrix:
        return self.eigenspaces.table

    def with_eigenspaces(self, order: Sequence[int]) -> "Parameters":
        """The same scheme, whose eigenspace j is eigenspace ``order[j]`` of this one."""
        return Parameters(self.relations.with_rows(self._permutation(order)), axioms.ORDINARY)

    def with_relations(self, order: Sequence[int]) -> "Parameters":
        """The same commutative scheme, whose relation i is relation ``order[i]`` of this one."""
        return Parameters(self.eigenspaces.with_rows(self._permutation(order)), axioms.ENTRYWISE)

    def _permutation(self, order: Sequence[int]) -> Sequence[int]:
        if sorted(order) != list(self._given.indices) or order[0]:
            raise InputError(f"an ordering lists each of 0 to {self.classes} once, and begins with 0")
        return order
