"""What was counted to find sentence ends, and its file."""

import json
from dataclasses import asdict, dataclass

import numpy as np

from ...errors import ModelFileError
from ...store.arrays import Bools, Ints, arange, int_array
from .english_gaps import SHAPE
from .word_kinds import Before, WordClasses

VERSION = 1
SMOOTHING = 3.0  # how many gaps the estimate from one feature fewer is worth
# How likely an end must be. The counts come from web text, which leaves out stops far more often
# than edited text does, so without a mark an end must be much more likely than not.
WITH_MARK, WITHOUT_MARK = 0.5, 0.8


@dataclass(frozen=True)
class SentenceCounts:
    classes: WordClasses
    gaps: Ints  # [*SHAPE, 2]: of gaps with these features, how many go on and how many end

    def ends(self) -> Bools:
        """[*SHAPE]: whether a sentence ends. Each feature refines the estimate before it."""
        estimate = np.zeros(())
        for n in range(1, len(SHAPE) + 1):
            counts = self.gaps.sum(axis=tuple(range(n, len(SHAPE))))
            prior = SMOOTHING * estimate[..., None]
            estimate = (counts[..., 1] + prior) / (counts.sum(axis=-1) + SMOOTHING)
        needed = np.where(arange(Before.COUNT) >= Before.EMOTICON, WITH_MARK, WITHOUT_MARK)
        return estimate > needed[:, None, None, None]

    def to_bytes(self) -> bytes:
        classes = {name: " ".join(sorted(words)) for name, words in asdict(self.classes).items()}
        fields = {"version": VERSION, "classes": classes, "gaps": self.gaps.ravel().tolist()}
        return json.dumps(fields, separators=(",", ":")).encode()

    @classmethod
    def from_bytes(cls, data: bytes) -> "SentenceCounts":
        try:
            fields = json.loads(data)
            if fields["version"] != VERSION:
                raise ValueError(f"they have version {fields['version']}, not {VERSION}")
            classes = {name: frozenset(words.split()) for name, words in fields["classes"].items()}
            return cls(WordClasses(**classes), int_array(fields["gaps"]).reshape(*SHAPE, 2))
        except (ValueError, KeyError, TypeError, AttributeError, OverflowError) as error:
            raise ModelFileError(
                f"The sentencizer's counts cannot be read ({error}). Save the pipeline again, or"
                " upgrade spacy-hmmtag if a later version saved it."
            ) from error
