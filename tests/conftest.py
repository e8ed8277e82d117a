import gc
import os
from functools import cache
from pathlib import Path

import catalogue
import pytest
import spacy

from spacy_hmmtag.compiled import why_no_kernel
from spacy_hmmtag.corpora import read_corpus


def pytest_collection_finish():
    """Spare the tests two costs that are not ours.

    Full collections visit all that the imports have made, and spaCy goes through every package's
    entry points for each name that it looks up.
    """
    gc.freeze()
    gc.set_threshold(20_000)
    catalogue.Registry._get_entry_points = cache(catalogue.Registry._get_entry_points)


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


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory, pytestconfig):
    """The tests never touch the user's cache of tables, or the user's languages.

    All their runs share one cache. A test that needs an empty one sets up its own.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HMMTAG_CACHE", str(pytestconfig.cache.mkdir("tables")))
        patch.setenv("HMMTAG_MODELS", str(tmp_path_factory.mktemp("models")))
        patch.setenv("HMMTAG_UD_URL", str(tmp_path_factory.mktemp("mirror")))
        yield


@pytest.fixture(scope="session")
def extension():
    """For tests that need the kernel. Where CI is set, it is a failure if it was not built."""
    if reason := why_no_kernel():
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)


@pytest.fixture(params=["numpy", "kernel"])
def backend(request, monkeypatch):
    """Run the test with numpy and with its twins, in the models that it builds or loads."""
    if request.param == "kernel":
        request.getfixturevalue("extension")
    else:
        monkeypatch.setenv("HMMTAG_FAST", "0")
    return request.param


@pytest.fixture(scope="session")
def bundled():
    return spacy.load("spacy_hmmtag")


@pytest.fixture
def write(tmp_path):
    """Write text or bytes, exactly as given, to a file whose name says nothing of its format."""

    def write(content, name="corpus.txt"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(write):
    """Read text or bytes as a corpus, into a list of (word, tag) pairs for each sentence."""

    def read(content, **options):
        sentences = read_corpus(write(content), **options)
        return [list(zip(s.words, s.tags, strict=True)) for s in sentences]

    return read
