"""The annotator for pipelines of our own components. It gives what Docs would, and makes none."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from spacy.language import Language

from ..arrays import Bools, Ints, mix, offsets
from ..corpora import Sentence
from ..pipeline.lemmatizer import HMMLemmatizer
from ..pipeline.sentencizer import HMMSentencizer
from ..pipeline.tagger import HMMTagger
from ..pipeline.text_splitter import TextSplitter
from ..tagging.built_model import Batch, BuiltModel
from ..tagging.word_cache import Numbered
from ..tagging.word_lemmatizer import TaggedWord
from ..tagging.word_lists import WordLists
from .columns import Columns

_ORDER = HMMSentencizer, HMMTagger, HMMLemmatizer


class DirectAnnotator:
    """With `tags_only`, it gives just the tagger's first attribute."""

    def __init__(self, nlp: Language, confidence: bool = False, tags_only: bool = False) -> None:
        pipes: dict[type, Any] = {type(pipe): pipe for _, pipe in nlp.pipeline}
        self._sentencizer = pipes.get(HMMSentencizer) or HMMSentencizer()
        self._tagger = pipes[HMMTagger]
        self._lemmatizer: Any = None if tags_only else pipes.get(HMMLemmatizer)
        self._tokenizer: Any = nlp.tokenizer
        self._confidence, self._attrs = confidence, self._tagger.attrs[: 1 if tags_only else None]

    @staticmethod
    def suits(nlp: Language) -> bool:
        kinds = [type(pipe) for _, pipe in nlp.pipeline]
        is_ours = HMMTagger in kinds and kinds == [kind for kind in _ORDER if kind in kinds]
        return is_ours and TextSplitter.suits(nlp.tokenizer)

    @cached_property
    def _split(self) -> TextSplitter:
        return TextSplitter(self._tokenizer)

    def texts(self, texts: Sequence[str]) -> Columns:
        words, spaces, bounds = self._split(texts)
        finder = self._sentencizer.finder
        kinds = finder.kinds(words.texts).take(words.ids, axis=0)
        marks = np.where(finder.starts(kinds, spaces, bounds), 1, -1)
        return self._annotate(words, spaces.tolist(), marks, bounds)

    def sentences(self, sentences: Sequence[Sentence]) -> Columns:
        words = list(chain.from_iterable(s.words for s in sentences))
        spaces = list(chain.from_iterable(s.spaces or [True] * len(s.words) for s in sentences))
        bounds = offsets([len(s.words) for s in sentences])
        marks = WordLists(words, bounds).marks
        return self._annotate(Numbered(words, np.arange(len(words))), spaces, marks, bounds)

    def _annotate(self, words: Numbered, spaces: list[bool], marks: Ints, inputs: Ints) -> Columns:
        """`inputs` has the bounds of the texts or sentences that were given."""
        built, starts = self._tagger.core.built, np.flatnonzero(marks == 1)
        by_marginals = self._tagger.decode == "marginals"
        labels, rated = built.tag(Batch(words, marks, {}), by_marginals, self._confidence)
        columns = {attr: built.values[attr].take(labels).tolist() for attr in self._attrs}
        if self._lemmatizer:
            forms = self._forms(built, words, labels, marks == 1)
            columns = columns | forms if self._lemmatizer.overwrite else forms | columns
        return Columns(
            words.spelt(),
            {attr: values for attr, values in columns.items() if any(values)},
            spaces,
            [*starts.tolist(), len(marks)],
            (inputs.searchsorted(starts, "right") - 1).tolist(),
            None if rated is None else rated.tolist(),
        )

    def _forms(
        self, built: BuiltModel, words: Numbered, labels: Ints, starts: Bools
    ) -> dict[str, list[str]]:
        blank = np.full(len(built.labels), "", object)
        tags, pos = (built.values.get(attr, blank) for attr in ("tag", "pos"))

        def spell(tokens: Ints) -> Iterator[TaggedWord]:
            texts = map(words.texts.__getitem__, words.ids[tokens].tolist())
            return zip(texts, tags[labels[tokens]], pos[labels[tokens]], strict=True)

        label_keys = _hashes(list(zip(tags, pos, strict=True)))
        keys = mix(_hashes(words.texts)[words.ids], label_keys[labels])
        find = self._lemmatizer.core.built
        entries, lemmas, morphs = find(keys, spell, starts)
        columns = {"lemma": np.array(lemmas, object).take(entries).tolist()}
        if morphs is not None:
            columns["morph"] = np.array(find.morphs, object).take(morphs).tolist()
        return columns


def _hashes(items: Sequence[object]) -> Ints:
    return np.fromiter(map(hash, items), np.int64, len(items))
