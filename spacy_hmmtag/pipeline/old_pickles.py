"""The names that pickles from the release of format version 1 hold, where those have moved."""

import sys
from types import ModuleType

from ..models.default import guesser, words_in_context
from ..models.hmm import HMM
from ..models.papers import (
    charniak,
    legotag,
    legotag_memory,
    morphology,
    tag_conversion,
    variable_memory,
)
from ..tagging.answers import Tagging
from ..tagging.explanation import Candidate, Explanation, Term
from .sentencizer import HMMSentencizer
from .tokenizer import HMMTokenizer


class State:
    """Keeps what a pickled tagger's state held, for `HMMTagger.__setstate__`."""

    def __init__(self, model: HMM, attrs: tuple[str, ...], vocab: object) -> None:
        self.model, self.attrs = model, attrs

    def __setstate__(self, file: bytes) -> None:
        self.file = file


ALIASES: dict[str, dict[str, object]] = {
    "pipeline.state": {"State": State},
    "pipeline.sentencizer": {"OpeningSentencizer": HMMSentencizer},
    "pipeline.tokenizer": {"PlainTokenizer": HMMTokenizer},
    "pipeline.runner": {"Tagging": Tagging},
    "engine": {},
    "engine.explanation": {"Candidate": Candidate, "Explanation": Explanation, "Term": Term},
    "models.emissions.charniak": vars(charniak),
    "models.emissions.conversion": vars(tag_conversion),
    "models.emissions.default": vars(words_in_context),
    "models.emissions.guesser": vars(guesser),
    "models.emissions.legotag": vars(legotag),
    "models.emissions.morphology": vars(morphology),
    "models.transitions.charniak": vars(charniak),
    "models.transitions.memory": vars(legotag_memory),
    "models.transitions.variable_memory": vars(variable_memory),
}
for _name, _classes in ALIASES.items():
    _module = sys.modules.setdefault(f"spacy_hmmtag.{_name}", ModuleType(f"spacy_hmmtag.{_name}"))
    vars(_module).update({key: value for key, value in _classes.items() if isinstance(value, type)})
