"""JSON: this program's own format, and D. Gordon's catalogue of cyclic relative difference sets."""

import json
import re
from typing import Any

import numpy as np

from numeric.formats.matrix import Matrix, declared, square_entries
from symbolic.errors import InputError, LimitError
from symbolic.limits import FILE_ENTRIES, MATRICES, MATRIX_ORDER, NESTING

_OBJECT = re.compile(r'\s*\{\s*"[^"\n]*"\s*:')
_DIFFERENCE_SET = re.compile(r"RDS\((\d{1,9}), *(\d{1,9}), *(\d{1,9}), *(\d{1,9})\)")


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg.removesuffix(' at')}", line=error.lineno) from None
    except RecursionError:
        raise LimitError(f"past the limit on {NESTING.what}: at most {NESTING.most}") from None
    except ValueError:
        raise InputError("holds a number with thousands of digits") from None


def read_document(text: str) -> list[Matrix]:
    """The matrices of a JSON object in one of the two formats, or none if the text is anything else."""
    if not _OBJECT.match(text):
        return []
    document = parse_json(text)
    if str(document.get("format")).startswith("lsgdd"):
        kind, group = declared(document["format"], document.get("kind"), document.get("group"))
        matrices = document.get("matrices")
        if not isinstance(matrices, list) or not matrices:
            raise InputError("the field 'matrices' must be a list of matrices")
        MATRICES.check(len(matrices))
        return [Matrix(square_entries(matrix), kind=kind, group=group) for matrix in matrices]
    return _developed_sets(document)


def _developed_sets(catalogue: dict[str, Any]) -> list[Matrix]:
    """The incidence matrix of the translates of each listed set, modulo mn."""
    listed = []
    for name, record in catalogue.items():
        match = _DIFFERENCE_SET.fullmatch(name)
        if match and isinstance(record, dict) and (sets := record.get("sets")):
            order = int(match[1]) * int(match[2])
            if not (order and isinstance(sets, list) and all(map(_is_set_of_integers, sets))):
                raise InputError(f"{name}: 'sets' must be a list of lists of integers, and m and n positive")
            MATRIX_ORDER.check(order)
            listed += [(name, order, members) for members in sets]
    MATRICES.check(len(listed))
    FILE_ENTRIES.check(sum(order * order for _, order, _ in listed))
    matrices = []
    for name, order, members in listed:
        block = np.zeros(order, np.int8)
        block[[member % order for member in members]] = 1
        matrices.append(Matrix(np.stack([np.roll(block, shift) for shift in range(order)]), name=name, kind="design"))
    return matrices


def _is_set_of_integers(value: object) -> bool:
    return isinstance(value, list) and all(type(member) is int for member in value)
