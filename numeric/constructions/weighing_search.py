"""The search behind the stored design (108,54,27,4,18,27). It prints the file for the store:

    python -m numeric.constructions.weighing_search

Take three weighing matrices W_a of order 27 and weight 9 whose supports partition J, and the rows r_a after the first
of a normalized Hadamard matrix of order 4. Then Σ W_a ⊗ r_aᵀ r_a is 2A − J for such a design. Here each W_a is
developed from a signed subset of Z_3³.
"""

from collections.abc import Iterator
from itertools import chain, combinations

import numpy as np

from numeric.constructions.store import system_text
from numeric.exact import Matrix, gram
from numeric.groups import AbelianGroup
from numeric.hadamard import sylvester
from numeric.linked import LinkedSystem

_GROUP, _WEIGHT = AbelianGroup((3, 3, 3)), 9


def _even_supports() -> Matrix:
    """As bit masks, the translates of the 9-sets through 0 and 1 that hold each difference evenly often."""
    others = np.fromiter(chain.from_iterable(combinations(range(2, _GROUP.order), _WEIGHT - 2)), np.uint8)
    sets = np.insert(others.reshape(-1, _WEIGHT - 2), [0, 0], [0, 1], axis=1)
    both_ways, odd = 1 << _GROUP.subtraction | 1 << _GROUP.subtraction.T, np.zeros(len(sets), np.int32)
    for x, y in combinations(sets.T, 2):
        odd ^= both_ways[x, y]
    return np.unique((1 << _GROUP.addition[sets[odd == 0]]).sum(axis=1))


def _weighing_matrix(mask: int) -> Matrix | None:
    support = mask >> np.arange(_GROUP.order) & 1
    for negative in combinations(np.flatnonzero(support), 3):
        row = support.copy()
        row[list(negative)] = -1
        if np.count_nonzero(gram(matrix := row[_GROUP.subtraction])) == _GROUP.order:
            return matrix
    return None


def _partitions(masks: Matrix) -> Iterator[tuple[int, int, int]]:
    everything = 2**_GROUP.order - 1
    for first in masks.tolist():
        apart = masks[masks & first == 0]
        for second in apart[np.isin(everything ^ first ^ apart, apart)].tolist():
            yield first, second, everything ^ first ^ second


def main() -> None:
    for masks in _partitions(_even_supports()):
        matrices = [matrix for mask in masks if (matrix := _weighing_matrix(mask)) is not None]
        if len(matrices) == 3:
            signs = sum(np.kron(w, np.outer(r, r)) for w, r in zip(matrices, sylvester(2).entries[1:], strict=True))
            print(system_text(LinkedSystem({(0, 1): signs > 0}, 4), f"python -m {__spec__.name}"), end="")
            return
    raise SystemExit("no three such matrices were found")


if __name__ == "__main__":
    main()
