import os
from pathlib import Path

import pytest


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
