"""Whether linear equations have a solution in non-negative integers.

The integer solutions are written in a reduced lattice basis, where a solver soon finds a point or shows that there is
none. Reference: K. Aardal, C. Hurkens and A. Lenstra, Math. Oper. Res. 25 (2000) 427–442.
"""

from collections.abc import Sequence
from typing import Any

import flint

_SOLVER_STEPS = 2_000_000


def is_solvable(rows: Sequence[Sequence[Any]]) -> bool | None:
    """Each row holds rational coefficients, then the right side. The rows are independent. None if the search gives up.

    >>> is_solvable([[3, 5, 8]]), is_solvable([[3, 5, 7]])
    (True, False)
    """
    import z3

    columns = flint.fmpq_mat(rows).numer_denom()[0].transpose().tolist()
    size, heavy = len(columns), 1 << 64
    # The last unknown multiplies the right side, and will be −1. Its weight keeps it out of most basis vectors.
    weights = [1] * (size - 1) + [1 << 32]
    lattice = [
        [weights[i] * (i == j) for j in range(size)] + [heavy * value for value in column]
        for i, column in enumerate(columns)
    ]
    basis = [vector[:size] for vector in flint.fmpz_mat(lattice).lll().tolist() if not any(vector[size:])]
    if len(basis) != size - len(rows):
        return None

    def unknown(place: int) -> str:
        terms = (f"(* {_numeral(vector[place])} y{i})" for i, vector in enumerate(basis) if vector[place])
        return f"(+ 0 0 {' '.join(terms)})"

    script = [f"(declare-const y{i} Int)" for i in range(len(basis))]
    script += [f"(assert (>= {unknown(place)} 0))" for place in range(size - 1)]
    script.append(f"(assert (= {unknown(size - 1)} {_numeral(-weights[-1])}))")
    solver = z3.SolverFor("QF_LIA", ctx=z3.Context())
    solver.set(rlimit=_SOLVER_STEPS)
    solver.from_string("".join(script))
    answer = solver.check()
    return None if answer == z3.unknown else bool(answer == z3.sat)


def _numeral(value: Any) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
