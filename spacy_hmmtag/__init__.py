"""A part-of-speech tagger for spaCy that learns by counting.

The Python API is the names here and those that the docs show. All others are internal.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import load_model_from_path

from .errors import CorpusError, CountingWarning, HMMTagError, ModelFileError
from .pipeline import old_pickles, registry  # noqa: F401
from .pipeline.sentencizer import HMMSentencizer as HMMSentencizer
from .pipeline.tagger import HMMTagger
from .pipeline.tokenizer import HMMTokenizer as HMMTokenizer

__all__ = ["CorpusError", "CountingWarning", "HMMTagError", "HMMTagger", "ModelFileError", "load"]


def load(*, exclude: str | Iterable[str] = (), **overrides: Any) -> Language:
    """The bundled English pipeline. `spacy.load("spacy_hmmtag")` calls this."""
    # The tokenizer is made from the installed spaCy's rules, so it has no file to read.
    exclude = [exclude, "tokenizer"] if isinstance(exclude, str) else [*exclude, "tokenizer"]
    return load_model_from_path(Path(__file__).parent / "data" / "en", exclude=exclude, **overrides)
