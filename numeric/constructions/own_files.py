"""A user's files, as ingredients."""

from collections.abc import Iterable
from contextlib import suppress
from os import PathLike

from numeric.constructions.substitution import Pieces
from numeric.constructions.supply import Given
from numeric.constructions.two_valued import link, link_with_extra_fibre
from numeric.designs import SymmetricGDD
from numeric.exact import Matrix
from numeric.formats import read
from numeric.latin import LatinSquare, LinkedSquares, OrthogonalSquares, UFSSquares
from numeric.linked import LinkedSystem
from numeric.recognition import recognise
from numeric.violation import Violation
from symbolic.errors import InputError
from symbolic.files import PathName


def read_ingredients(paths: PathName | Iterable[PathName]) -> dict[str, Given]:
    """What each file holds, under its name."""
    return {str(path): _read(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)}


def _read(path: PathName) -> Given:
    try:
        loaded = read(path)
        matrices = [matrix.entries for matrix in loaded]
        if len(matrices) > 1 and all(_is_equivalence_like(matrix) for matrix in matrices):
            return Pieces(matrices)
        found, *others = recognise(loaded)
        if others and isinstance(found.value, SymmetricGDD):
            return _linked([SymmetricGDD(matrix, found.value.parameters.n) for matrix in matrices])
    except InputError as error:
        raise type(error)(error.cause, path, error.line) from None
    except Violation as violation:
        raise InputError(str(violation), path) from None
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


def _is_equivalence_like(matrix: Matrix) -> bool:
    """Whether this could be one of the matrices C_a of Theorem 5.6."""
    return bool((matrix.min(), matrix.max()) == (0, 1) and matrix.diagonal().all() and (matrix == matrix.T).all())


def _linked(designs: list[SymmetricGDD]) -> LinkedSystem:
    """Proposition 5.1, with the extra fibre if these designs, or their complements, leave room for it."""
    if len({len(design.incidence) for design in designs}) > 1:
        raise InputError("holds designs of different orders")
    for choice in (designs, [design.complement() for design in designs]):
        with suppress(Violation):
            return link_with_extra_fibre(choice)
    return link(designs)
