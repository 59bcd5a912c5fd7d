"""Writing matrices as plain text, JSON, .npz or GAP lists."""

import json
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from numeric.formats.matrix import FORMAT, narrowed
from symbolic.errors import InputError
from symbolic.files import PathName, atomic_writer

Matrices = Sequence[NDArray[Any]]
Fields = dict[str, Any]


def write(path: PathName, matrices: Matrices, kind: str, group: Sequence[int] | None = None) -> None:
    """Write integer matrices of one order, whole or not at all, in the format that the extension names.

    JSON and .npz also keep the kind, such as "linked-system", and the orders of the group's cyclic factors.
    """
    check_writable(path)
    fields: Fields = {"format": FORMAT, "kind": kind} | ({"group": [int(order) for order in group]} if group else {})
    with atomic_writer(path) as stream:
        _WRITERS[Path(path).suffix.lower()](stream, matrices, fields)


def check_writable(path: PathName) -> None:
    """Refuse an unknown extension or a missing folder, so that a command can do so before its long work."""
    if Path(path).suffix.lower() not in _WRITERS:
        raise InputError(f"cannot write this format: end the name in {', '.join(filter(None, _WRITERS))}", path)
    if not Path(path).parent.is_dir():
        raise InputError("cannot write: there is no such folder", path)


def _lines(matrix: NDArray[Any], separator: str) -> Iterator[bytes]:
    if matrix.min() >= 0 and matrix.max() <= 9:
        line = np.full(2 * matrix.shape[1] - 1, ord(separator), np.uint8)
        for row in matrix:
            line[::2] = row + 48
            yield line.tobytes()
    else:
        for row in matrix:
            yield separator.join(map(str, row.tolist())).encode()


def _plain(separator: str) -> Callable[[BinaryIO, Matrices, Fields], None]:
    def write_rows(stream: BinaryIO, matrices: Matrices, fields: Fields) -> None:
        for index, matrix in enumerate(matrices):
            stream.write(b"\n" if index else b"")
            stream.writelines(line + b"\n" for line in _lines(matrix, separator))

    return write_rows


def _lists(stream: BinaryIO, matrices: Matrices) -> None:
    for index, matrix in enumerate(matrices):
        stream.write(b",\n" if index else b"")
        for number, line in enumerate(_lines(matrix, ",")):
            stream.write((b",\n [" if number else b"[[") + line + b"]")
        stream.write(b"]")


def _json(stream: BinaryIO, matrices: Matrices, fields: Fields) -> None:
    stream.write(json.dumps(fields).removesuffix("}").encode() + b', "matrices": [\n')
    _lists(stream, matrices)
    stream.write(b"\n]}\n")


def _gap(stream: BinaryIO, matrices: Matrices, fields: Fields) -> None:
    several = len(matrices) > 1
    stream.write(f"{fields['kind'].replace('-', '_')} := {'[' * several}\n".encode())
    _lists(stream, matrices)
    stream.write(b"\n];\n" if several else b";\n")


def _npz(stream: BinaryIO, matrices: Matrices, fields: Fields) -> None:
    stacked = narrowed(np.stack(matrices) if len(matrices) > 1 else matrices[0])
    np.savez_compressed(stream, matrices=stacked, **fields)


_WRITERS = {
    "": _plain(" "),
    ".txt": _plain(" "),
    ".csv": _plain(","),
    ".json": _json,
    ".npz": _npz,
    ".g": _gap,
    ".gap": _gap,
}
