"""The component that marks sentences. Its rules are in `text`."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import srsly
from spacy.language import Language
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from ..arrays import group
from ..errors import HMMTagError
from ..streams.batching import batches
from ..tagging.word_lists import BATCH_TOKENS
from ..text.sentence_counts import SentenceCounts
from ..text.sentences import SentenceFinder
from .docs import DocArrays

FACTORY = "hmm_sentencizer"
SUFFIX = ".counts"
ENGLISH_COUNTS = Path(__file__).parent.parent / "data" / "en" / f"sentencizer{SUFFIX}"


class HMMSentencizer(Sentencizer):
    """spaCy's `Sentencizer` with other rules: those of v2 if it has counts, or else of v1."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    counts: bytes | None = None  # the file of `SentenceCounts`

    @property
    def finder(self) -> SentenceFinder:
        return _finder(frozenset(self.punct_chars), self.counts)

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        for docs in batches(stream, BATCH_TOKENS, batch_size):
            try:
                self.set_annotations(docs, self.predict(docs))
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def predict(self, docs: Iterable[Doc]) -> list[list[bool]]:
        arrays, finder = DocArrays(list(docs), ("spacy",)), self.finder
        examples, key_of_token = group(arrays.keys)
        kinds = finder.kinds(arrays.texts(arrays.keys[examples].tolist()) if len(examples) else [])
        spaces, bounds = arrays.values[:, 0] != 0, np.array(arrays.bounds)
        starts: Any = finder.starts(kinds.take(key_of_token, axis=0), spaces, bounds).tolist()
        return arrays.split(starts)  # type: ignore[return-value]

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        settings = srsly.msgpack_loads(super().to_bytes())
        return srsly.msgpack_dumps({**settings, "counts": self.counts} if self.counts else settings)

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "HMMSentencizer":
        super().from_bytes(bytes_data)
        return self._with_counts(srsly.msgpack_loads(bytes_data).get("counts"))

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        super().to_disk(path)
        if self.counts:
            Path(path).with_suffix(SUFFIX).write_bytes(self.counts)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "HMMSentencizer":
        super().from_disk(path)
        file = Path(path).with_suffix(SUFFIX)
        return self._with_counts(file.read_bytes() if file.exists() else None)

    def _with_counts(self, counts: bytes | None) -> "HMMSentencizer":
        """The config chooses the rules, and v2 takes any counts that were saved."""
        if self.counts and counts is not None:
            _finder(frozenset(self.punct_chars), counts)  # a damaged file fails now
            self.counts = counts
        return self


@lru_cache(maxsize=4)
def _finder(enders: frozenset[str], counts: bytes | None) -> SentenceFinder:
    return SentenceFinder(enders, None if counts is None else SentenceCounts.from_bytes(counts))


@Language.factory(
    FACTORY,
    assigns=["token.is_sent_start", "doc.sents"],
    default_config={"rules": "v1"},
    default_score_weights={"sents_f": 1.0, "sents_p": 0.0, "sents_r": 0.0},
)
def make_sentencizer(nlp: Language, name: str, rules: str) -> HMMSentencizer:
    if rules not in ("v1", "v2"):
        raise HMMTagError(f'The sentencizer\'s `rules` must be "v1" or "v2", not {rules!r}.')
    sentencizer = HMMSentencizer(name)
    if rules == "v2":
        sentencizer.counts = ENGLISH_COUNTS.read_bytes()
    return sentencizer


def finds_sentences(nlp: Language) -> bool:
    return any("token.is_sent_start" in nlp.get_pipe_meta(n).assigns for n in nlp.pipe_names)


def docs_of(nlp: Language, texts: Iterable[str]) -> Iterable[Doc]:
    """Docs for a pipeline to run on, with sentences unless one of its components finds them."""
    docs = map(nlp.make_doc, texts)
    return docs if finds_sentences(nlp) else HMMSentencizer(FACTORY).pipe(docs)
