"""A built model at work on Docs."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..arrays import Floats, Ints, table
from ..counts import Counts
from ..decode import fast
from ..decode.n_best import n_best
from ..decode.posteriors import posteriors
from ..decode.viterbi import viterbi
from ..engine.candidates import Lexicon
from ..engine.engine import Batch, Engine, Reading
from ..engine.explanation import Explanation, explain
from ..engine.marginals import confidences, likeliest_labels
from ..errors import HMMTagError
from ..models.hmm import HMM
from ..models.statistics import Statistics, Vocabulary
from ..plain import plain
from .attributes import describe
from .docs import LabelWriter


class Tagging(NamedTuple):
    tags: list[str]
    score: float  # the natural logarithm of its probability


class Runner:
    def __init__(
        self, model: HMM, counts: Counts, attrs: tuple[str, ...], lexicon: Lexicon, vocab: Vocab
    ) -> None:
        self.statistics = Statistics(counts, attrs, partial(describe, vocab))
        if self.statistics.n_labels == 1:
            raise HMMTagError(
                f"The tagger has not seen any token with {' or '.join(attrs)}. Train or load it "
                'first, and check attrs: a corpus that has only UPOS needs ["pos"].'
            )
        self.engine = Engine(model, self.statistics, lexicon)
        self.writer = LabelWriter(self.statistics.labels, attrs)
        self._temperature = self.engine.emitter.temperature
        # The values of the first attribute, and each label's number among them.
        values = [label[0] for label in self.writer.labels]
        names = Vocabulary(list(dict.fromkeys(values)))
        self._names, self._values = names.strings, names.ids(values)

    def prepare(self) -> None:
        """Do now what the first Docs would otherwise wait for."""
        self.engine.warm(get_string_id)
        fast.prepare()

    def tag(self, batch: Batch, by_marginals: bool, rate: bool) -> tuple[Ints, Floats | None]:
        """Each token's label and, with `rate`, the probability of its first attribute."""
        reading = self.engine.read(batch)
        if not (by_marginals or rate):
            return _by_token(viterbi(reading.lattice), reading, len(batch.keys), 0), None
        posterior = posteriors(reading.lattice, self._temperature)
        path = (
            likeliest_labels(posterior, self._values) if by_marginals else viterbi(reading.lattice)
        )
        rated = _by_token(confidences(posterior, self._values, path), reading, len(batch.keys), 1)
        return _by_token(path, reading, len(batch.keys), 0), rated if rate else None

    def probabilities(self, batch: Batch, place: int, columns: tuple[str, ...]) -> Floats:
        reading = self.engine.read(batch)
        positions, labels, probabilities = posteriors(reading.lattice, self._temperature)
        values = Vocabulary(list(columns)).ids([label[place] for label in self.writer.labels])
        shape = len(reading.lattice.entries), len(columns) + 1
        by_position = table(positions, values[labels], probabilities, shape)[:, :-1]
        return _by_token(np.minimum(by_position, 1), reading, len(batch.keys), 0)

    def n_best(self, batch: Batch, k: int) -> list[Tagging]:
        reading = self.engine.read(batch)
        paths, scores = n_best(reading.lattice, k, self._values, self._temperature)
        return [
            Tagging([self._names[i] for i in _by_token(path, reading, len(batch.keys), 0)], score)
            for path, score in zip(paths, np.minimum(scores, 0).tolist(), strict=True)
        ]

    def explain(self, doc: Doc, batch: Batch, i: int, by_marginals: bool) -> Explanation:
        token = doc[i]
        reading = self.engine.read(batch)
        tokens = np.arange(len(doc))[reading.tokens]
        if token.i not in tokens:
            return Explanation(token.text, [])
        path = np.zeros(len(reading.lattice.entries), np.int64)
        path[reading.positions] = self.tag(batch, by_marginals, False)[0][tokens]
        texts = list(map(plain, batch.texts(batch.keys[tokens].tolist())))
        word, preset = int(tokens.searchsorted(token.i)), batch.presets.get(token.i)
        return Explanation(token.text, explain(self.engine, reading, path, texts, word, preset))

    def next_tag_probabilities(self, history: Sequence[str]) -> dict[str, float]:
        names = [self.statistics.name(label) for label in range(self.statistics.n_labels)]
        for name in set(history) - set(names):
            raise HMMTagError(f"The model has no tag {name!r}. Use the names that `states` gives.")
        automaton = self.engine.chain.automaton
        scores = automaton.scores[automaton.state_after([names.index(name) for name in history])]
        return dict(zip(names, np.exp(scores).tolist(), strict=True))


def _by_token(by_position: NDArray[Any], reading: Reading, n: int, whitespace: int) -> NDArray[Any]:
    words = by_position[reading.positions]
    if len(words) == n:
        return words
    result = np.full((n, *words.shape[1:]), whitespace, words.dtype)
    result[reading.tokens] = words
    return result
