"""The components' `style = "spacy"`: their answers in the conventions of `en_core_web_sm`."""

from functools import cache
from pathlib import Path

from spacy.vocab import Vocab

from ..errors import HMMTagError
from ..tagger.conventions import Conventions

STYLES = "ud", "spacy"
TABLE_FILE = Path(__file__).parent.parent / "data" / "en" / "spacy_style.json"


def checked_style(style: str) -> str:
    if style not in STYLES:
        raise HMMTagError(f'style is {style!r}. Make it "ud" or "spacy".')
    return style


@cache
def conventions() -> Conventions:
    return Conventions.read(TABLE_FILE)


def add_norms(vocab: Vocab) -> None:
    """So that "colour" has the norm "color"."""
    lookups = vocab.lookups
    if not lookups.has_table("lexeme_norm"):
        lookups.add_table("lexeme_norm", conventions().norms)
        vocab.lookups = lookups  # which makes the vocab use it
