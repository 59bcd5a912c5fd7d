"""Verify linked systems of symmetric group divisible designs, association schemes, and papers about them.

The names in ``__all__`` are the public API. Each is imported on first use, so ``import lsgdd`` is quick.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "InputError": "symbolic.errors",
    "audit": "lsgdd.api.audit",
    "explain": "lsgdd.api.audit",
    "derive": "lsgdd.api.derive",
    "recheck": "lsgdd.api.recheck",
    "construct": "lsgdd.api.construct",
    "table": "lsgdd.api.table",
    "Violation": "numeric.violation",
    "verify": "lsgdd.api.verify",
    "load": "lsgdd.api.verify",
    "save": "lsgdd.api.verify",
    "graph": "lsgdd.api.graph",
    "draw": "lsgdd.api.graph",
    "search": "lsgdd.api.search",
    "scheme": "lsgdd.api.scheme",
    "schemes": "lsgdd.api.scheme",
    "check": "lsgdd.api.check",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lsgdd' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
