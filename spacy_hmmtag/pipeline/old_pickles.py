"""The names that pickles from earlier releases hold, where those have moved."""

import sys
from importlib import import_module
from types import ModuleType

from ..tagger.models.hmm import HMM
from .noun_chunks import NounChunks
from .sentencizer import HMMSentencizer
from .tokenizer import HMMTokenizer


class State:
    """Keeps what a pickled tagger's state held, for `HMMTagger.__setstate__`."""

    def __init__(self, model: HMM, attrs: tuple[str, ...], vocab: object) -> None:
        self.model, self.attrs = model, attrs

    def __setstate__(self, file: bytes) -> None:
        self.file = file


find_noun_chunks = NounChunks()  # a function by this name gave the English ones

# From each module that is gone to the one that has its classes now.
MOVED = {
    "engine.explanation": "tagger.explanation",
    "models.emissions.charniak": "tagger.models.papers.charniak",
    "models.emissions.conversion": "tagger.models.papers.variable_memory",
    "models.emissions.default": "tagger.models.default.words_in_context",
    "models.emissions.guesser": "tagger.models.default.guesser",
    "models.emissions.legotag": "tagger.models.papers.legotag",
    "models.emissions.morphology": "tagger.models.papers.morphology",
    "models.hmm": "tagger.models.hmm",
    "models.transitions.charniak": "tagger.models.papers.charniak",
    "models.transitions.memory": "tagger.models.papers.legotag",
    "models.transitions.trigram": "tagger.models.transitions.trigram",
    "models.transitions.variable_memory": "tagger.models.papers.variable_memory",
    "corpora.tagsets.brown": "corpora.tagsets",
    "corpora.tagsets.penn": "corpora.tagsets",
    "corpora.tagsets.tagset": "corpora.tagsets",
    "tagger.models.papers.legotag_memory": "tagger.models.papers.legotag",
    "tagger.models.papers.tag_conversion": "tagger.models.papers.variable_memory",
    "tagger.models.transitions.agreeing_trigram": "tagger.models.transitions.trigram",
    "tagger.models.transitions.awaited_verb": "tagger.models.transitions.trigram",
    "pipeline.runner": "tagger.answers",
    "tagging.answers": "tagger.answers",
    "tagging.explanation": "tagger.explanation",
    "tokens.surface": "text.surface",
}
RENAMED: dict[str, dict[str, type]] = {
    "pipeline.state": {"State": State},
    "pipeline.sentencizer": {"OpeningSentencizer": HMMSentencizer},
    "pipeline.tokenizer": {"PlainTokenizer": HMMTokenizer},
}
for _old, _new in MOVED.items():
    sys.modules[f"spacy_hmmtag.{_old}"] = import_module(f"spacy_hmmtag.{_new}")
for _old, _classes in RENAMED.items():
    _name = f"spacy_hmmtag.{_old}"
    vars(sys.modules.setdefault(_name, ModuleType(_name))).update(_classes)
