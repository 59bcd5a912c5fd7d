"""A user's files, as ingredients."""

from collections.abc import Iterable
from os import PathLike

from numeric.constructions.supply import Given
from numeric.designs import SymmetricGDD
from numeric.formats import read
from numeric.latin import LatinSquare, LinkedSquares, OrthogonalSquares, UFSSquares
from numeric.linked import LinkedSystem
from numeric.recognition import recognise
from symbolic.errors import InputError
from symbolic.files import PathName


def read_ingredients(paths: PathName | Iterable[PathName]) -> dict[str, Given]:
    """What each file holds, under its name."""
    return {str(path): _read(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)}


def _read(path: PathName) -> Given:
    try:
        found, *others = recognise(read(path))
    except InputError as error:
        raise type(error)(error.cause, path, error.line) from None
    if others:
        raise InputError(f"holds {len(others) + 1} separate objects, but an ingredient is one", path)
    if not found.holds:
        raise InputError(found.summary, path, found.line)
    match content := found.value:
        case LatinSquare():
            return UFSSquares([content])
        case OrthogonalSquares() | LinkedSquares():
            return content.ufs()
        case SymmetricGDD():
            return LinkedSystem.of_design(content)
    if not isinstance(content, Given):
        raise InputError(f"holds {found.summary}, which no construction uses", path)
    return content
