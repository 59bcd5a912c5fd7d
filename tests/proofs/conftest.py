import pytest

from proofs.paper import CLAIMS, session_for
from symbolic.claims.session import Session
from symbolic.latex.source import read_source
from symbolic.latex.structure import parts_of


@pytest.fixture(scope="session")
def derivations():
    """Derivations never see the paper, so all the audits of edited copies can share them."""
    return {}


@pytest.fixture
def audit_text(tmp_path, derivations):
    def run(text, *ids):
        (path := tmp_path / "paper.tex").write_text(text)
        session = Session(session_for(parts_of(read_source(path))).paper, CLAIMS)
        session.derivations = derivations
        return {result.id: result for id in ids for result in session.results(id)}

    return run
