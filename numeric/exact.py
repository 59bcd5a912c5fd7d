"""Exact products of integer matrices, at the speed of floating-point BLAS."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Matrix = NDArray[Any]


def exact_type(bound: int) -> type[np.floating[Any]]:
    """The quickest floating-point type that holds every integer of absolute value up to the bound."""
    if bound <= 2**24:
        return np.float32
    if bound <= 2**53:
        return np.float64
    raise OverflowError(f"no floating-point type holds all integers up to {bound}")


def _magnitude(matrix: Matrix) -> int:
    if matrix.dtype.kind not in "biu":
        raise TypeError(f"an exact product needs integer matrices, not {matrix.dtype}")
    return max(int(matrix.max(initial=0)), -int(matrix.min(initial=0)))


def product(left: Matrix, right: Matrix) -> Matrix:
    """The product of two integer matrices.

    Every partial sum is an integer that the chosen type holds, so nothing is rounded in any order of summation.

    >>> product(np.array([[2**20, 1]]), np.array([[2**20], [1]])).tolist()
    [[1099511627777]]
    """
    real = exact_type(left.shape[-1] * _magnitude(left) * _magnitude(right))
    return _integers(left.astype(real) @ right.astype(real))


def gram(matrix: Matrix) -> Matrix:
    """A Aᵀ, which BLAS forms in half the time of another product."""
    copy = matrix.astype(exact_type(matrix.shape[-1] * _magnitude(matrix) ** 2))
    return _integers(copy @ copy.T)


def _integers(matrix: Matrix) -> Matrix:
    return matrix.astype(np.int32 if matrix.dtype == np.float32 else np.int64)


def frozen(values: ArrayLike, dtype: type) -> Matrix:
    """A read-only copy, so that a checked object cannot be changed afterwards."""
    copy: Matrix = np.array(values, dtype=dtype, order="C")
    copy.flags.writeable = False
    return copy


def commonest(values: Matrix) -> int:
    """The most frequent of some integers: what a parameter is meant to be, even where a few entries are wrong."""
    least = int(values.min())
    return least + int(np.bincount(values.ravel().astype(np.intp) - least).argmax())
