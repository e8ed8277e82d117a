"""The annotator for pipelines of our own components. It gives what Docs would, and makes none."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from spacy.language import Language
from spacy.strings import get_string_id

from ...corpora import Sentence
from ...store.arrays import Ints
from ...tagger.estimated_model import Batch, EstimatedModel
from ...tagger.word_batches import marks_of
from ...text.surface import Multiword
from ..lemmatizer import HMMLemmatizer
from ..sentencizer import CountingSentencizer, HMMSentencizer
from ..tagger import HMMTagger
from ..text_splitter import KNOWN_TOKENIZERS, text_splitter
from .batch_columns import Columns

_ORDER = HMMSentencizer, CountingSentencizer, HMMTagger, HMMLemmatizer
_known_tag_keys: WeakKeyDictionary[EstimatedModel, tuple[Ints, dict[int, str]]]
_known_tag_keys = WeakKeyDictionary()


class DirectAnnotator:
    """Annotates a batch by calling the components' models, without making Docs.

    With `tags_only`, it gives just the tagger's first attribute.
    """

    def __init__(self, nlp: Language, confidence: bool = False, tags_only: bool = False) -> None:
        pipes: dict[type, Any] = {type(pipe): pipe for _, pipe in nlp.pipeline}
        self._sentencizer = (
            pipes.get(HMMSentencizer) or pipes.get(CountingSentencizer) or HMMSentencizer()
        )
        self._tagger = pipes[HMMTagger]
        self._lemmatizer: Any = None if tags_only else pipes.get(HMMLemmatizer)
        self._nlp = nlp
        self._confidence, self._attrs = confidence, self._tagger.attrs[: 1 if tags_only else None]

    @staticmethod
    def suits(nlp: Language) -> bool:
        """Whether a pipeline has only components and a tokenizer that this annotator can run."""
        kinds = [type(pipe) for _, pipe in nlp.pipeline]
        is_ours = HMMTagger in kinds and kinds == [kind for kind in _ORDER if kind in kinds]
        is_ours &= all(getattr(pipe, "style", "ud") == "ud" for _, pipe in nlp.pipeline)
        return is_ours and type(nlp.tokenizer) in KNOWN_TOKENIZERS

    def texts(self, texts: Sequence[str]) -> Columns:
        split, finder = text_splitter(self._nlp), self._sentencizer.finder
        words: list[str] = []
        spaces = bytearray()
        starts: list[int] = []
        origins, multiwords = [], []
        for origin, text in enumerate(texts):
            tokens, first = split(text), len(words)
            its_starts = finder.starts(tokens.tokens, tokens.spaces)
            its_words, its_spaces = tokens.tokens, tokens.spaces
            if tokens.fused or tokens.ranges:
                its_words, its_spaces, its_multiwords, first_words = tokens.as_words()
                inner = {i for start, end, _ in tokens.ranges for i in range(start + 1, end)}
                its_starts = [first_words[i] for i in its_starts if i not in inner]
                multiwords += [Multiword(first + a, first + b, t) for a, b, t in its_multiwords]
            starts += [first + start for start in its_starts]
            origins += [origin] * len(its_starts)
            words += its_words
            spaces += its_spaces
        columns = self._annotate(words, memoryview(spaces).cast("?").tolist(), starts, origins)
        return columns._replace(multiwords=multiwords or ())

    def sentences(self, sentences: Sequence[Sentence]) -> Columns:
        words = list(chain.from_iterable(s.words for s in sentences))
        spaces = list(chain.from_iterable(s.spaces or [True] * len(s.words) for s in sentences))
        origins = [i for i, sentence in enumerate(sentences) if sentence.words]
        *starts, _ = accumulate((len(sentences[i].words) for i in origins), initial=0)
        return self._annotate(words, spaces, starts, origins)

    def _annotate(
        self, words: list[str], spaces: list[Any], starts: list[int], origins: list[int]
    ) -> Columns:
        estimated, bounds = self._tagger.estimated, [*starts, len(words)]
        batch = Batch(words, marks_of(starts, len(words)), {})
        labels, rated = estimated.tag(batch, self._tagger.decode == "marginals", self._confidence)
        columns = {attr: estimated.values[attr].take(labels).tolist() for attr in self._attrs}
        if self._lemmatizer:
            for attr, found in self._forms(estimated, batch, labels).items():
                if had := columns.get(attr):  # as in a Doc, a blank replaces nothing
                    first, second = (found, had) if self._lemmatizer.overwrite else (had, found)
                    found = [one or other for one, other in zip(first, second, strict=True)]
                columns[attr] = found
        columns = {attr: values for attr, values in columns.items() if any(values)}
        confidences = None if rated is None else rated.tolist()
        return Columns(words, columns, spaces, bounds, origins, confidences)

    def _forms(self, estimated: EstimatedModel, batch: Batch, labels: Ints) -> dict[str, list[str]]:
        """The lemmatizer's columns for a batch that has been tagged with `labels`."""
        keys, spell = _tag_keys(estimated)
        strings, numbers = self._lemmatizer.estimated(
            batch.words, keys.take(labels, axis=0), batch.marks, spell.__getitem__
        )
        by_attr = zip(self._lemmatizer.attrs, numbers.T, strict=False)
        return {attr: list(map(strings.__getitem__, each.tolist())) for attr, each in by_attr}


def _tag_keys(estimated: EstimatedModel) -> tuple[Ints, dict[int, str]]:
    """[labels, 2]: the keys that a Doc has for each label's tag and POS, and their strings."""
    if estimated not in _known_tag_keys:
        blank = [""] * len(estimated.labels)
        values = [*estimated.values.get("tag", blank), *estimated.values.get("pos", blank)]
        keys = list(map(get_string_id, values))
        by_label = np.array(keys, np.uint64).reshape(2, -1).T.copy()
        _known_tag_keys[estimated] = by_label, dict(zip(keys, values, strict=True))
    return _known_tag_keys[estimated]
