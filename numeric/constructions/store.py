"""Objects that no construction here gives: every JSON file in the folder ``finds``.

A file has the fields

- ``format``: ``"lsgdd-find/1"``;
- ``command``: the command that finds the object again;
- ``kind``: ``"linked-system"`` or ``"difference-matrix"``.

A linked system (a single design has f = 2) also has ``parameters``, ``f`` and ``blocks``. The blocks are A_{1,0} to
A_{f−1,0}, which determine the others; each is a string of its rows in hexadecimal, separated by spaces. A difference
matrix has ``group``, the orders of the cyclic factors, and ``rows``, strings with one base-36 digit per entry.

`system_text` and `differences_text` write such files. Planning reads only the header; `load` verifies everything.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from numeric.constructions.two_valued import link_with_extra_fibre
from numeric.designs import SymmetricGDD
from numeric.exact import Matrix
from numeric.generalized_hadamard import check_differences
from numeric.groups import AbelianGroup
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters
from symbolic.errors import InputError

FOLDER = Path(__file__).with_name("finds")
_FORMAT = "lsgdd-find/1"


@dataclass(frozen=True)
class StoredSystem:
    path: Path
    command: str
    parameters: Parameters
    f: int
    blocks: tuple[str, ...]

    def load(self, f: int | None = None) -> LinkedSystem:
        """The verified system, or its first f fibres."""
        v = self.parameters.v
        blocks = ([list(map(int, f"{int(row, 16):0{v}b}")) for row in block.split()] for block in self.blocks)
        system = link_with_extra_fibre([SymmetricGDD(block, self.parameters.n) for block in blocks])
        if (system.parameters, system.f) != (self.parameters, self.f):
            raise InputError(f"holds {system.parameters} with f = {system.f}, not what its header says", self.path)
        return system.first_fibres(f) if f and f < system.f else system


@dataclass(frozen=True)
class StoredDifferences:
    path: Path
    command: str
    group: AbelianGroup
    rows: tuple[str, ...]

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def load(self) -> Matrix:
        rows = np.array([[int(digit, 36) for digit in row] for row in self.rows])
        check_differences(rows, self.group, f"a difference matrix over {self.group}")
        return rows


@cache
def stored(folder: Path = FOLDER) -> tuple[StoredSystem | StoredDifferences, ...]:
    return tuple(map(_read, sorted(folder.glob("*.json"))))


def stored_systems(parameters: Parameters) -> list[StoredSystem]:
    return [find for find in stored() if isinstance(find, StoredSystem) and find.parameters == parameters]


def stored_differences(width: int) -> list[StoredDifferences]:
    return [find for find in stored() if isinstance(find, StoredDifferences) and find.width == width]


def _read(path: Path) -> StoredSystem | StoredDifferences:
    match json.loads(path.read_text(encoding="utf-8")):
        case {"format": version} if version != _FORMAT:
            raise InputError(f"has the format {version!r}, not {_FORMAT!r}", path)
        case {"kind": "linked-system", "command": command, "parameters": parameters, "f": f, "blocks": blocks}:
            return StoredSystem(path, command, Parameters(*parameters), f, tuple(blocks))
        case {"kind": "difference-matrix", "command": command, "group": orders, "rows": rows}:
            return StoredDifferences(path, command, AbelianGroup(tuple(orders)), tuple(rows))
    raise InputError("is neither a stored linked system nor a stored difference matrix", path)


def _text(**fields: object) -> str:
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in {"format": _FORMAT, **fields}.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def system_text(system: LinkedSystem, command: str) -> str:
    """The file that stores a system with σ > τ."""
    blocks = [
        " ".join(f"{int(''.join(map(str, row)), 2):x}" for row in system.block(i, 0).tolist())
        for i in range(1, system.f)
    ]
    return _text(kind="linked-system", command=command, parameters=system.parameters, f=system.f, blocks=blocks)


def differences_text(rows: Matrix, group: AbelianGroup, command: str) -> str:
    """The file that stores a difference matrix."""
    digits = ["".join(np.base_repr(entry, 36).lower() for entry in row) for row in rows.tolist()]
    return _text(kind="difference-matrix", command=command, group=group.orders, rows=digits)
