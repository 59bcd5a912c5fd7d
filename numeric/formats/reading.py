"""Telling a file's format from its content."""

from pathlib import Path

from numeric.formats.arrays import read_npy, read_npz
from numeric.formats.documents import read_document
from numeric.formats.graph6 import is_graph6, read_graph6
from numeric.formats.matrix import Matrix
from numeric.formats.nested import read_nested
from numeric.formats.plain import read_plain
from symbolic.errors import InputError
from symbolic.files import PathName, decode, read_bytes
from symbolic.limits import FILE_ROWS

_TYPOGRAPHY = {"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "\ufeff": "", "\u200b": ""}
_TYPOGRAPHY |= {chr(ord(typed) + 0xFEE0): typed for typed in "0123456789+-,;"}  # Their full-width forms.


def read(path: PathName) -> list[Matrix]:
    """Every matrix in a file, in order; at least one. A graph comes as its adjacency matrix, of kind "graph"."""
    try:
        matrices = _parse(read_bytes(path), Path(path).suffix.lower())
    except InputError as error:
        raise type(error)(error.cause, path, error.line) from None
    if not matrices:
        raise InputError("holds no matrix and no graph", path)
    return matrices


def _parse(data: bytes, suffix: str) -> list[Matrix]:
    if data.startswith(b"\x93NUMPY"):
        return read_npy(data)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_npz(data)
    text = decode(data)
    del data  # A large file is then in memory once, not twice.
    FILE_ROWS.check(max(map(text.count, "\n[]{}")))
    if not text.isascii():
        for typeset, typed in _TYPOGRAPHY.items():
            text = text.replace(typeset, typed)
    if suffix in (".g6", ".graph6") or is_graph6(text):
        return read_graph6(text)
    return read_document(text) or read_nested(text) or read_plain(text)
