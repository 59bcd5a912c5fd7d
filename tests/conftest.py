import os
from pathlib import Path
from typing import NamedTuple

import pytest

# The suite runs one process per core, so threads inside BLAS would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the paper's source and the public test data."""
    if not SHARED.is_dir():
        pytest.skip("../shared, with the paper's source and the public data, is absent")
    return SHARED


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys):
    """Run the command line in this process."""
    from lsgdd.cli import main

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def built_in_audit():
    import lsgdd

    return lsgdd.audit()
