"""Whether what was read from a file can be the labels that the caller asked for."""

import re
import warnings
from collections.abc import Sequence
from itertools import filterfalse

from spacy.parts_of_speech import IDS

from ..errors import CountingWarning
from ..text.sentences.punctuation_rules import FINAL, BareWords
from .files import limits
from .files.messages import error, quote, warn
from .reading import Reading
from .sentence import ATTRS, TAG_ATTRS, Sentence

_FEATURES = re.compile(r"_?|[^=|]+=[^=|]+(\|[^=|]+=[^=|]+)*")
_IS_VALID = {"tag": lambda label: True, "pos": IDS.__contains__, "morph": _FEATURES.fullmatch}
_VALID_LABEL = {"pos": "a universal POS tag", "morph": "a list of Feature=Value pairs"}
_COLUMN_NAMES = {
    "tag": "tag (XPOS)",
    "pos": "pos (UPOS)",
    "morph": "morph (FEATS)",
    "lemma": "lemma",
}
_NO_LABEL = {"", "_"}

_SAMPLE_WORDS = 500  # enough to tell tags from words and lemmas
# Below these many labels or sentences, a sign (a weak one, a strong one) may be chance.
_MANY, _FEW = 50, 10
_STRAY = 0.01  # labels in no more than this share of the sentences are slips in an empty column
_RUN_ON_WORDS = 1_000  # several times the longest sentence of any treebank
_LONE_WORDS = 100  # too many for a whole file to be one sentence
_MARK_ENDS = "Mark where sentences end, as with blank lines in a table."


class FileCheck:
    """Checks the sentences of one file as they are read, and then the file as a whole.

    `require` says whether it must have "all" or "any" of `attrs`.
    """

    def __init__(self, reading: Reading, attrs: Sequence[str], require: str) -> None:
        self._reading, self._name = reading, reading.name
        self._attrs, self._require = attrs, require
        self._needed = attrs if require == "all" else ()
        self._labels: dict[str, set[str]] = {attr: set() for attr in TAG_ATTRS}
        self._labelled = dict.fromkeys(ATTRS, 0)  # sentences
        self._sample: list[Sentence] = []
        self._first_line: int | None = None
        self._words = self._sentences = 0
        self._run_on: tuple[int | None, str] | None = None  # the first sign of unmarked ends

    def add(self, lines: Sequence[int], sentence: Sentence) -> Sentence:
        """Check a sentence. A column that is invalid but was not asked for is dropped."""
        words, tags, pos, morphs, _, lemmas = sentence
        for attr, labels in ("tag", tags), ("pos", pos), ("morph", morphs):
            if labels is None:
                if attr in self._needed:
                    sentence = sentence.with_column(attr, [""] * len(words))
            elif not self._labels[attr].issuperset(labels) and not self._admit(attr, labels, lines):
                sentence = sentence.with_column(attr, None)
            else:
                self._labelled[attr] += any(labels)
        if lemmas:  # an open class, so there is no set of labels to check
            self._labelled["lemma"] += bool("".join(lemmas).strip("_"))
        elif "lemma" in self._needed:
            sentence = sentence._replace(lemmas=[""] * len(words))
        sampling = self._words < _SAMPLE_WORDS
        self._words += len(words)
        self._sentences += 1
        if len(words) > _RUN_ON_WORDS and not self._run_on:
            sign = f"a sentence of {len(words):,} words is probably several."
            self._run_on = lines[0] if lines else None, sign
        if sampling:
            self._first_line = self._first_line or (lines[0] if lines else None)
            self._sample.append(sentence)
            if self._words >= _SAMPLE_WORDS:
                self._check_sample()
        return sentence

    def finish(self) -> Reading:
        """Check what only the whole file can show, and say how it was read."""
        self._reading.sentences, self._reading.words = self._sentences, self._words
        if self._words and self._attrs:
            self._check_sample()
            self._check_columns()
            self._check_sentences()
        return self._reading

    def _check_columns(self) -> None:
        found = [attr for attr in ATTRS if attr == "lemma" or self._labels[attr] - _NO_LABEL]
        found = [attr for attr in found if self._labelled[attr] > _STRAY * self._sentences]
        missing = [attr for attr in self._attrs if attr not in found]
        if missing and (self._require == "all" or len(missing) == len(self._attrs)):
            kept = [attr for attr in self._attrs if attr in found]
            kept = kept if set(kept) - {"lemma"} else [*found[:1], *kept]
            remedy = (
                f"The labels are in {' and '.join(_COLUMN_NAMES[attr] for attr in found)}: "
                f"use --attrs {','.join(kept)}."
                if found and found != ["lemma"]
                else "Give a tagged corpus, or choose the column with --column."
            )
            message = f"the {_COLUMN_NAMES[missing[0]]} column is absent or all `_`. {remedy}"
            raise error(self._name, self._first_line, message)
        for attr in self._attrs:
            count = len(self._labels.get(attr, ()))
            if count >= _MANY and count > 0.8 * self._words:
                self._refuse(attr, f"it has {count:,} labels for {self._words:,} words")

    def _check_sentences(self) -> None:
        if self._sentences == 1 and (self._run_on or self._words > _LONE_WORDS):
            sign = f"its {self._words:,} words were read as one sentence."
            warn(self._name, None, f"{sign} {_MARK_ENDS}")
        elif self._run_on:
            warn(self._name, self._run_on[0], f"{self._run_on[1]} {_MARK_ENDS}")
        if self._sentences == self._words >= _FEW:
            warnings.warn(
                f"{self._name}: every word is its own sentence, so no tag is seen to follow "
                "another. `spacy convert` does this when HEAD is `_`: read the original file "
                "instead. In a text file, put blank lines only between sentences.",
                CountingWarning,
                stacklevel=2,
            )

    def _admit(self, attr: str, labels: list[str], lines: Sequence[int]) -> bool:
        """Record new labels, and say whether all of them are valid."""
        known = self._labels[attr]
        for label in filterfalse(known.__contains__, labels):
            if not _IS_VALID[attr](label):
                fault = (
                    f"{quote(label)} is not {_VALID_LABEL[attr]}. "
                    "Correct it, or use --attrs tag, which takes any labels."
                )
            elif len(known) >= limits.LABELS:
                fault = (
                    f"the {_COLUMN_NAMES[attr]} column is over the limit of {limits.LABELS:,} "
                    "different labels. Choose the column of tags with --column."
                )
            else:
                known.add(label)
                continue
            if attr in self._attrs:
                raise error(self._name, lines[labels.index(label)] if lines else None, fault)
            return False
        return True

    def _check_sample(self) -> None:
        sample, self._sample = self._sample, []
        if self._attrs:
            self._check_ends(sample)
        if "tag" in self._attrs:
            self._check_tags(sample)

    def _check_ends(self, sample: list[Sentence]) -> None:
        """Notice sentences that are paragraphs or documents: they hold more ends than they have."""
        stops = sum(sum(map(FINAL.__contains__, sentence.words[:-1])) for sentence in sample)
        if stops <= len(sample):  # a quick bound on the count below
            return
        rules = BareWords.suited_to([word for sentence in sample for word in sentence.words])
        inner = sum(len(rules.starts(sentence.words)) for sentence in sample)
        if inner > len(sample) and not self._run_on:
            sign = f"about {len(sample) + inner:,} sentences were read as {len(sample):,}."
            self._run_on = self._first_line, sign

    def _check_tags(self, sample: list[Sentence]) -> None:
        """Notice a column of words or lemmas, which recur too often to have a label each."""
        words = set().union(*(s.words for s in sample if s.tags))
        tags = set().union(*(s.tags for s in sample if s.tags))
        if len(tags) < len(words) / 2:
            return
        pairs = {pair for s in sample if s.tags for pair in zip(s.words, s.tags, strict=True)}
        echoes = {t for w, t in pairs if t[:3].isalpha() and t[:3].lower() == w[:3].lower()}
        if len(echoes) >= _FEW and len(echoes) > len(tags) / 2:
            self._refuse("tag", "its labels are the words again, or their lemmas")
        capitals_swapped = "".join(words).isupper() and not "".join(tags).isupper()
        are_many = len(tags) >= _MANY and len(tags) > 3 * len(words)
        if are_many or (len(tags) > len(words) >= _FEW and capitals_swapped):
            message = "words and tags seem to be swapped. Put the words first, or add a header row."
            raise error(self._name, self._first_line, message)

    def _refuse(self, attr: str, reason: str) -> None:
        message = f"the {_COLUMN_NAMES[attr]} column is not tags: {reason}."
        raise error(self._name, self._first_line, f"{message} Choose one with --column.")
