"""The identities that the numbers of every scheme satisfy, checked before anything is derived from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

from symbolic.errors import InputError
from symbolic.limits import CLASSES
from symbolic.scalars import Scalar
from symbolic.schemes.algebra import BasedAlgebra
from symbolic.schemes.exact import ONE, ZERO, Exact, Matrix, Tensor, dot, from_fmpq, rational_matrix, total, transpose


class NotAScheme(InputError):
    """Numbers of the right shape that break an identity of every association scheme."""


@dataclass(frozen=True)
class Side:
    """The words for the ordinary product or for the entrywise one."""

    constant: str
    table: str
    size: str
    array: str


ORDINARY = Side("p", "P", "valency", "an intersection array")
ENTRYWISE = Side("q", "Q", "multiplicity", "a Krein array")


def from_constants(constants: Tensor, side: Side) -> BasedAlgebra:
    size, letter = len(constants), side.constant
    CLASSES.check(size - 1)
    if not size or any(len(matrix) != size or any(len(line) != size for line in matrix) for matrix in constants):
        raise InputError(f"{letter} must hold d + 1 square matrices of order d + 1")
    indices = range(size)

    def require(value: Exact, expected: Exact, what: str) -> None:
        if value != expected:
            raise NotAScheme(f"{what} is {value}, but must be {expected}")

    for j, k in product(indices, repeat=2):
        require(constants[0][j][k], ONE if j == k else ZERO, f"{letter}[0][{j}][{k}]")
        require(constants[j][0][k], ONE if j == k else ZERO, f"{letter}[{j}][0][{k}]")
    partners = [[j for j in indices if constants[i][j][0]] for i in indices]
    for i, found in enumerate(partners):
        if len(found) != 1 or partners[found[0]] != [i]:
            raise NotAScheme(f"{letter}[{i}][j][0] must be non-zero for exactly one j, the transpose of {i}")
    pairing = [found[0] for found in partners]
    sizes = tuple(constants[i][pairing[i]][0] for i in indices)
    for i, k in product(indices, repeat=2):
        require(total(line[k] for line in constants[i]), sizes[i], f"the sum of {letter}[{i}][j][{k}] over j")
    for i in indices:
        require(sizes[pairing[i]], sizes[i], f"the {side.size} of {pairing[i]}, the transpose of {i},")
    _check_associative(constants, letter)
    algebra = BasedAlgebra(sizes, pairing, constants=constants)
    for i, j in product(indices, repeat=2):
        for k in algebra.support[i][j]:
            mirrored = constants[pairing[j]][pairing[i]][pairing[k]]
            require(mirrored, constants[i][j][k], f"{letter}[{pairing[j]}][{pairing[i]}][{pairing[k]}]")
    if side is ENTRYWISE and not algebra.is_commutative:
        raise NotAScheme("q[i][j][k] must equal q[j][i][k]")
    return algebra


def _check_associative(constants: Tensor, letter: str) -> None:
    """B_j B_i = Σ_k p[i][j][k] B_k, where B_i has the entries p[i][j][k]."""
    indices = range(len(constants))
    rational = [rational_matrix(matrix) for matrix in constants]
    all_rational = all(matrix is not None for matrix in rational)
    columns = [transpose(matrix) for matrix in constants]
    for i, j in product(indices[1:], repeat=2):
        weights = constants[i][j]
        if all_rational:
            terms = (rational[k] * rational[i][j, k] for k in indices if weights[k])
            equal = rational[j] * rational[i] == sum(terms, rational[0] * 0)
        else:
            equal = all(
                dot(constants[j][r], columns[i][s]) == dot(weights, (matrix[r][s] for matrix in constants))
                for r, s in product(indices[1:], repeat=2)
            )
        if not equal:
            raise NotAScheme(f"the product is not associative: B_{j} B_{i} is not the sum of {letter}[{i}][{j}][k] B_k")


def from_table(table: Matrix, side: Side) -> BasedAlgebra:
    size, name = len(table), side.table
    CLASSES.check(size - 1)
    if not size or any(len(row) != size for row in table):
        raise InputError(f"{name} must be a square matrix")
    for j, row in enumerate(table):
        if row[0] != 1:
            raise NotAScheme(f"{name}[{j}][0] is {row[0]}, but column 0 of {name} holds only ones")
        if not table[0][j]:
            raise NotAScheme(f"{name}[0][{j}] is 0, but it is a {side.size}")
        if j and (row_sum := total(row)):
            raise NotAScheme(f"row {j} of {name} sums to {row_sum}, but every row after row 0 sums to 0")
    inverses = [1 / size for size in table[0]]
    scaled = [[entry * inverse for entry, inverse in zip(row, inverses, strict=True)] for row in table]
    partners: list[list[int]] = [[0] if total(table[0]) else [], *([] for _ in table[1:])]
    for i, j in combinations_with_replacement(range(1, size), 2):
        if dot(table[i], scaled[j]):
            partners[i].append(j)
            partners[j] += [i] * (i != j)
    for i, found in enumerate(partners):
        if len(found) != 1:
            others = [j for j in found if j != i]
            fault = f"is not orthogonal to row {others[0]}" if others else "has length 0"
            raise NotAScheme(f"row {i} of {name} {fault}, with the weights 1/{name}[0][i]")
    columns, conjugates = transpose(table), transpose([table[found[0]] for found in partners])
    for i, column in enumerate(conjugates):
        if column not in columns:
            raise NotAScheme(f"the conjugate of column {i} of {name} is not a column of {name}")
    return BasedAlgebra(table[0], [columns.index(column) for column in conjugates], table=table)


def from_array(b: Sequence[Exact], c: Sequence[Exact], side: Side) -> BasedAlgebra:
    """By the recurrence A_1 A_i = b_{i−1} A_{i−1} + a_i A_i + c_{i+1} A_{i+1}, which always gives an algebra."""
    CLASSES.check(len(b))
    if not b or len(b) != len(c):
        raise InputError(
            f"{side.array} has d numbers on each side of its semicolon, but this has {len(b)} and {len(c)}"
        )
    if c[0] != 1:
        raise InputError(f"c_1 is {c[0]}, but in {side.array} it is 1")
    if not all([*b, *c]):
        raise InputError(f"no entry of {side.array} can be 0")
    # Rational entries are multiplied as bare flint numbers, which is far quicker.
    rational = rational_matrix([b, c])
    zero, finish = (ZERO, Scalar.checked) if rational is None else (0, from_fmpq)
    b, c = (b, c) if rational is None else rational.tolist()
    b, c, indices = [*b, zero], [zero, *c, zero], range(len(b) + 1)
    a = [b[0] - b[i] - c[i] for i in indices]
    lines = {(0, j): [c[1] if j == k else c[1] * 0 for k in indices] for j in indices}
    finished = {key: tuple(map(finish, line)) for key, line in lines.items()}
    for i in indices[:-1]:
        scale = 1 / c[i + 1]
        for j in indices[i + 1 :]:
            line, before = [zero, *lines[i, j], zero], lines[max(i - 1, 0), j]
            sums = [
                c[k] * line[k] + (a[k] - a[i]) * line[k + 1] + b[k] * line[k + 2] - b[i - 1] * before[k]
                if abs(j - k) <= i + 1
                else zero
                for k in indices
            ]
            lines[i + 1, j] = [value * scale for value in sums]
            finished[i + 1, j] = tuple(finish(value) if value else ZERO for value in lines[i + 1, j])
    constants = tuple(tuple(finished[min(i, j), max(i, j)] for j in indices) for i in indices)
    return BasedAlgebra(tuple(constants[i][i][0] for i in indices), indices, constants=constants)
