"""The architectures by their registered names, and a model as the config block that makes it."""

from typing import Any

from spacy.util import registry

from ..tagger.models.default.guesser import Guesser, GuesserV2
from ..tagger.models.default.words_in_context import (
    WordsInContext,
    WordsInContextV2,
    WordsInContextV3,
)
from ..tagger.models.hmm import HMM
from ..tagger.models.papers.charniak import Bigram, NewTags, NoTransitions, RelativeFrequency
from ..tagger.models.papers.legotag import LegoTag, Memory
from ..tagger.models.papers.morphology import Morphology
from ..tagger.models.papers.variable_memory import TagConversion, VariableMemory
from ..tagger.models.transitions.trigram import Trigram, TrigramV2, TrigramV3

_TRANSITIONS = Trigram, NoTransitions, Bigram, VariableMemory, Memory
_EMISSIONS = WordsInContext, RelativeFrequency, NewTags, Morphology, TagConversion, LegoTag
_LATER = WordsInContextV2, WordsInContextV3, GuesserV2, TrigramV2, TrigramV3
ARCHITECTURES = {
    f"spacy_hmmtag.{each.__name__}.v1": each for each in (HMM, Guesser, *_TRANSITIONS, *_EMISSIONS)
} | {f"spacy_hmmtag.{each.__name__[:-2]}.v{each.__name__[-1]}": each for each in _LATER}
_NAMES: dict[type, str] = {each: name for name, each in ARCHITECTURES.items()}


def to_config(settings: Any) -> Any:
    """Anything that is not one of our architectures stays as it is."""
    if name := _NAMES.get(type(settings)):
        return {"@architectures": name, **{k: to_config(v) for k, v in vars(settings).items()}}
    return settings


def from_config(block: dict[str, Any]) -> Any:
    return registry.resolve({"model": block})["model"]
