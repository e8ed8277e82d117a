import pytest

from spacy_hmmtag.corpora import read_corpus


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
