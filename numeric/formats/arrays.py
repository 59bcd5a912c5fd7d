"""numpy's .npy and .npz files. Sizes are read from the headers first, and nothing is unpickled."""

import io
import lzma
import math
import tokenize
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from numeric.formats.matrix import Matrix, declared, square_entries
from symbolic.errors import InputError
from symbolic.limits import FILE_ENTRIES, MATRICES, MATRIX_ORDER, UNPACKED_BYTES

_DAMAGE = (
    *(ValueError, EOFError, OSError, RuntimeError, OverflowError, TypeError, SyntaxError, IndexError),
    *(tokenize.TokenError, zipfile.BadZipFile, zlib.error, lzma.LZMAError),
)


def read_npy(data: bytes) -> list[Matrix]:
    with _damage_reported(".npy"):
        _check_header(io.BytesIO(data))
        array = npy.read_array(io.BytesIO(data), allow_pickle=False)
    return [Matrix(entries) for entries in _squares(array)]


def read_npz(data: bytes) -> list[Matrix]:
    with _damage_reported(".npz"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        if not members:
            raise InputError("is a zip archive with no numpy array: save a spreadsheet as CSV, or unpack the archive")
        MATRICES.check(len(members))
        UNPACKED_BYTES.check(sum(member.file_size for member in members))
        FILE_ENTRIES.check(sum(_check_header(archive.open(member)) for member in members))
        arrays = {
            member.filename.removesuffix(".npy"): npy.read_array(archive.open(member), allow_pickle=False)
            for member in members
        }
    kind = group = None
    if "format" in arrays:
        fields = (arrays.pop(name).tolist() if name in arrays else None for name in ("format", "kind", "group"))
        kind, group = declared(*fields)
    matrices = [
        Matrix(entries, name=name if array.ndim == 2 and not kind else None, kind=kind, group=group)
        for name, array in arrays.items()
        if array.ndim >= 2
        for entries in _squares(array)
    ]
    MATRICES.check(len(matrices))
    return matrices


@contextmanager
def _damage_reported(format: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # numpy remarks on the spacing of old headers.
            yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"is a damaged {format} file: {str(error).partition(chr(10))[0][:100]}") from None


def _check_header(stream: IO[bytes]) -> int:
    """The number of entries, once the header is known to be within the limits."""
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("holds pickled Python objects, which are never loaded: save an array of integers")
    MATRIX_ORDER.check(max(shape[-2:], default=0))
    MATRICES.check(math.prod(shape[:-2]))
    FILE_ENTRIES.check(math.prod(shape))
    UNPACKED_BYTES.check(math.prod(shape) * dtype.itemsize)
    return math.prod(shape)


def _squares(array: NDArray[np.generic]) -> list[NDArray[np.signedinteger]]:
    return [square_entries(matrix) for matrix in (array if array.ndim == 3 else [array])]
