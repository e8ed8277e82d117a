"""The names that pickles from the release of format version 1 hold, where those have moved."""

import sys
from types import ModuleType

from ..models.hmm import HMM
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


ALIASES: dict[str, dict[str, type]] = {
    "pipeline.state": {"State": State},
    "pipeline.sentencizer": {"OpeningSentencizer": HMMSentencizer},
    "pipeline.tokenizer": {"PlainTokenizer": HMMTokenizer},
    "pipeline.runner": {"Tagging": Tagging},
    "engine": {},
    "engine.explanation": {"Candidate": Candidate, "Explanation": Explanation, "Term": Term},
}
for _name, _classes in ALIASES.items():
    _module = sys.modules.setdefault(f"spacy_hmmtag.{_name}", ModuleType(f"spacy_hmmtag.{_name}"))
    vars(_module).update(_classes)
