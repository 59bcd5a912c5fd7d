"""Proposition 5.1: designs whose products A_i A_jᵀ take two values are linked, often with room for one more fibre."""

from collections.abc import Sequence
from itertools import combinations

from numeric.designs import SymmetricGDD
from numeric.exact import Matrix, product
from numeric.linked import LinkedSystem
from numeric.violation import Violation, first_entry, from_one
from symbolic.progress import track


def _larger_entries(designs: Sequence[SymmetricGDD]) -> dict[tuple[int, int], Matrix]:
    blocks: dict[tuple[int, int], Matrix] = {}
    for i, j in track(list(combinations(range(len(designs)), 2)), "Linking the designs"):
        meets = product(designs[i].incidence, designs[j].incidence.T)
        if not blocks:
            sigma, tau = int(meets.max()), int(meets.min())
        blocks[i, j] = meets == sigma
        if entry := first_entry(~blocks[i, j] & (meets != tau)):
            place, found = from_one(entry), int(meets[entry])
            cause = f"entry {tuple(place)} of A_{i + 1} A_{j + 1}ᵀ is {found}, expected {sigma} or {tau}"
            witness = {"designs": [i + 1, j + 1], "entry": place, "found": found}
            raise Violation("a set of designs with two-valued products", "two values", cause, witness)
    return blocks


def link(designs: Sequence[SymmetricGDD]) -> LinkedSystem:
    """The system on t ≥ 2 fibres in which A_{i,j} marks the larger entries of A_i A_jᵀ, for t designs.

    Its complement marks the smaller ones.
    """
    return LinkedSystem(_larger_entries(designs), designs[0].parameters.n)


def link_with_extra_fibre(designs: Sequence[SymmetricGDD]) -> LinkedSystem:
    """The system of `link` with a new fibre 0 and A_{i,0} = A_i, so with t + 1 fibres.

    It needs the two values to differ by √(k − λ1), and the larger to occur k times in a row.
    """
    blocks = {(i + 1, j + 1): block for (i, j), block in _larger_entries(designs).items()}
    blocks |= {(i, 0): design.incidence for i, design in enumerate(designs, 1)}
    return LinkedSystem(blocks, designs[0].parameters.n)
