import os
from pathlib import Path

import pytest
import spacy

from spacy_hmmtag.decode import fast


@pytest.fixture(scope="session")
def corpus_file():
    """Find a public corpus by its file name. With HMMTAG_CORPORA set, it must be there."""

    def find(name):
        folder = os.environ.get("HMMTAG_CORPORA")
        if not folder:
            pytest.skip(f"needs {name}: set HMMTAG_CORPORA to the folder that holds the corpora")
        path = Path(folder).resolve() / name
        if not path.exists():
            pytest.fail(f"HMMTAG_CORPORA is set, but {name} is not in it")
        return path

    return find


@pytest.fixture(params=["numpy", "fast"])
def backend(request, monkeypatch):
    """Run the test with each decoder."""
    monkeypatch.setenv("HMMTAG_FAST", "1" if request.param == "fast" else "0")
    if request.param == "fast":
        pytest.importorskip("numba")
        assert fast.viterbi_kernel() is not None
    return request.param


@pytest.fixture(scope="session")
def bundled():
    return spacy.load("spacy_hmmtag")
