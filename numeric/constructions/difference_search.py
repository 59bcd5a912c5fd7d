"""The search behind the stored difference matrices. It prints a file for the store:

python -m numeric.constructions.difference_search --group 2 6 --columns 12 --rows 6
"""

import argparse
from collections.abc import Iterator

import numpy as np

from numeric.constructions.store import differences_text
from numeric.exact import Matrix
from numeric.groups import AbelianGroup


def _balanced_rows(known: Matrix, group: AbelianGroup) -> Matrix:
    """Every row that starts with 0 and differs evenly from each known row, grown a column at a time."""
    share, elements = known.shape[1] // group.order, np.arange(group.order, dtype=np.uint8)
    rows = np.zeros((1, 1), np.uint8)
    for width in range(2, known.shape[1] + 1):
        rows = np.column_stack([np.repeat(rows, group.order, axis=0), np.tile(elements, len(rows))])
        for other in known:
            differences = group.subtraction[rows, other[:width]]
            rows = rows[(differences == differences[:, -1:]).sum(axis=1) <= share]
    return rows


def _cliques(candidates: Matrix, wanted: int, group: AbelianGroup) -> Iterator[list[Matrix]]:
    if wanted == 0:
        yield []
        return
    balanced = np.arange(candidates.shape[1]) * group.order // candidates.shape[1]
    for index, row in enumerate(candidates[: max(0, len(candidates) - wanted + 1)]):
        later = candidates[index + 1 :]
        fitting = later[(np.sort(group.subtraction[later, row], axis=1) == balanced).all(axis=1)]
        yield from ([row, *rest] for rest in _cliques(fitting, wanted - 1, group))


def find_difference_matrix(group: AbelianGroup, columns: int, rows: int) -> Matrix | None:
    """The first normalized difference matrix of that shape, with two or more rows, or None if there is none.

    >>> find_difference_matrix(AbelianGroup((3,)), 3, 3).tolist()
    [[0, 0, 0], [0, 1, 2], [0, 2, 1]]
    """
    if columns % group.order:
        return None
    known = np.array([np.zeros(columns, int), np.arange(columns) * group.order // columns])
    rest = next(_cliques(_balanced_rows(known, group), rows - 2, group), None)
    return None if rest is None else np.array([*known, *rest])


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m numeric.constructions.difference_search")
    parser.add_argument("--group", type=int, nargs="+", required=True, help="the orders of the cyclic factors")
    parser.add_argument("--columns", type=int, required=True)
    parser.add_argument("--rows", type=int, required=True)
    wanted = parser.parse_args(arguments)
    group = AbelianGroup(tuple(wanted.group))
    found = find_difference_matrix(group, wanted.columns, wanted.rows)
    if found is None:
        raise SystemExit("no such difference matrix exists")
    options = f"--group {' '.join(map(str, group.orders))} --columns {wanted.columns} --rows {wanted.rows}"
    print(differences_text(found, group, f"{parser.prog} {options}"), end="")


if __name__ == "__main__":
    main()
