"""Fit the default model's weights to the development sets of several corpora at once.

The objective is the conditional likelihood of the gold tags, and each corpus counts alike. A round
builds the model once for each setting, slightly changed, which shows how every edge of the lattice
depends on that setting. L-BFGS then finds the best settings for that linear picture.

No user runs this: its results are the defaults of `WordsInContext.v2` and `Guesser.v2`.
"""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import spacy

from spacy_hmmtag.corpora import Sentence, splits
from spacy_hmmtag.corpora.corpus_counts import count_sentences
from spacy_hmmtag.pipeline.attributes import lexical_attributes
from spacy_hmmtag.pipeline.word_sources import PACKAGE, read_clusters
from spacy_hmmtag.store.arrays import Floats, expand
from spacy_hmmtag.tagger.decode.graph import Graph, build_graph
from spacy_hmmtag.tagger.decode.viterbi import forward
from spacy_hmmtag.tagger.estimated_model import EstimatedModel
from spacy_hmmtag.tagger.models.default.guesser import GuesserV2
from spacy_hmmtag.tagger.models.default.words_in_context import WordsInContextV2
from spacy_hmmtag.tagger.models.hmm import HMM
from spacy_hmmtag.tagger.models.spelling import Speller
from spacy_hmmtag.tagger.models.statistics import Statistics
from spacy_hmmtag.tagger.models.transitions.trigram import Trigram
from spacy_hmmtag.tagger.tables import TaggerTables
from spacy_hmmtag.text.batching import word_batches

from . import common

NAMES = """
    temperature word_weight prior_weight guess_strength other_case tag_weight next_tag_factor
    tag_smoothing class_tag_weight pair_weight pair_smoothing ending_pair_weight class_pair_weight
    cluster_weight other_cluster_weight spelling_weight guesser.smoothing guesser.suffix
    guesser.prefix guesser.shape guesser.other_case guesser.stem
""".split()  # noqa: SIM905
STEP, REACH = 0.05, 0.4  # shares of a setting: its change to find a slope, and its most in a round
LOOSE = {"max_candidates": 7, "min_ratio": 0.001}  # so that the gold tag is nearly always there


class Corpus(NamedTuple):
    name: str
    statistics: Statistics
    dev: list[Sentence]


def corpora(folder: Path) -> Iterator[Corpus]:
    clusters = read_clusters(PACKAGE, "en")

    def corpus(name: str, parts: list[Any], attr: str, lang: str = "en") -> Corpus:
        speller = Speller(lexical_attributes(spacy.blank(lang).vocab))
        counts = count_sentences(parts[0], (attr,), 2)
        given = clusters if "clusters" in name else None
        return Corpus(name, Statistics(counts, (attr,), speller, given), parts[1])

    def treebank(name: str) -> list[Any]:
        return [common.treebank(folder, name, part) for part in ("train", "dev")]

    def split(read: Any, file: str) -> list[Any]:
        return [list(read(folder / file, part)) for part in ("tune-train", "dev")]

    ewt = treebank("EWT")
    yield corpus("EWT XPOS", ewt, "tag")
    yield corpus("EWT XPOS, clusters", ewt, "tag")
    yield corpus("EWT UPOS, clusters", ewt, "pos")
    yield corpus("WSJ, clusters", split(splits.wsj, "treebank.zip"), "tag")
    yield corpus("Brown", split(splits.brown, "brown.zip"), "tag")
    yield corpus("Hungarian", treebank("Hungarian"), "pos", "hu")
    yield corpus("Turkish", treebank("Turkish"), "pos", "tr")


def build(corpus: Corpus, values: dict[str, float], **pruning: Any) -> EstimatedModel:
    guesser = {name.partition(".")[2]: value for name, value in values.items() if "." in name}
    own: Any = {name: value for name, value in values.items() if "." not in name}
    emissions = WordsInContextV2(guesser=replace(GuesserV2(), **guesser), **own, **pruning)
    tables = TaggerTables.estimate(HMM(Trigram(), emissions), corpus.statistics, {})
    return EstimatedModel(tables, corpus.statistics.speller, lambda: corpus.statistics)


class Linearised:
    """One corpus's lattice, with each edge's score as a linear function of the settings."""

    def __init__(self, corpus: Corpus, values: dict[str, float]) -> None:
        batch = next(word_batches(sentence.words for sentence in corpus.dev))
        kept: list[Any] = []  # the first model's candidates, which the others must have too

        def read(values: dict[str, float]) -> tuple[Any, Graph]:
            model, replay = build(corpus, values, **LOOSE), iter(list(kept))
            prune = model.scorer.prune

            def record(ranks: Floats) -> Any:
                kept.append(prune(ranks))
                return kept[-1]

            model.scorer.prune = (lambda _: next(replay)) if kept else record
            reading = model.lattice(batch)
            graph = build_graph(reading.lattice, 1, len(reading.lattice.entries))
            return reading, graph._replace(scores=graph.scores / values["temperature"])

        reading, self.graph = read(values)
        changed = ({**values, name: values[name] * (1 + STEP)} for name in NAMES)
        slopes = [(read(each)[1].scores - self.graph.scores) / STEP for each in changed]
        self.slopes = np.array(slopes, np.float32)  # [settings, edges]

        (attr,) = corpus.statistics.attrs
        numbers = {label: i for i, label in enumerate(corpus.statistics.labels)}
        tags = [numbers.get((tag,), -1) for s in corpus.dev for tag in s.column(attr) or ()]
        gold = np.zeros(len(reading.lattice.entries), np.int64)
        gold[reading.positions.to_array()] = tags[: len(batch)]
        positions, states = expand(self.graph.first_states, self.graph.n_states)
        is_gold = (
            reading.lattice.candidates.labels[self.graph.candidates[states]] == gold[positions]
        )
        is_wrong = np.empty(len(states), bool)  # where the gold tag is no candidate, none is
        is_wrong[states] = ~is_gold & (np.bincount(positions, is_gold) > 0)[positions]
        self.penalties = -100.0 * is_wrong[self.graph.targets]
        self.scale = 1.0
        self.scale = 1 / self.loss(np.zeros(len(NAMES)))[0]

    def loss(self, change: Floats) -> tuple[float, Floats]:
        """-log P(gold tags), as a multiple of that with no change, and its gradient."""
        scores = self.graph.scores + change.astype(np.float32) @ self.slopes
        (every, by_edge), (gold, gold_by_edge) = map(self._sum, (scores, scores + self.penalties))
        gradient = self.slopes @ (by_edge - gold_by_edge).astype(np.float32)
        return self.scale * (every - gold), self.scale * gradient.astype(float)

    def _sum(self, scores: Floats) -> tuple[float, Floats]:
        """The log of all paths' weight, and each edge's share in it."""
        graph = self.graph._replace(scores=scores)
        values, totals = forward(graph, 0.0, np.logaddexp, 1.0)
        shares, mass = np.exp(totals - values[graph.targets]), np.zeros(len(values))
        mass[certain := graph.first_states[graph.n_states == 1]] = 1
        for last, first in pairwise(graph.first_edges[graph.layers[::-1]].tolist()):
            shares[first:last] *= mass[graph.targets[first:last]]
            np.add.at(mass, graph.sources[first:last], shares[first:last])
        return values[certain].sum(), shares


def accuracy(corpus: Corpus, values: dict[str, float]) -> float:
    model, (attr,) = build(corpus, values), corpus.statistics.attrs
    batches = word_batches(sentence.words for sentence in corpus.dev)
    found = np.array(model.values[attr])[
        np.hstack([model.tag(b, False)[0].to_array() for b in batches])
    ]
    return np.mean(found == [tag for s in corpus.dev for tag in s.column(attr)])


def fit_once(data: list[Corpus], values: dict[str, float]) -> dict[str, float]:
    from scipy.optimize import minimize

    parts = [Linearised(corpus, values) for corpus in data]

    def loss(change: Floats) -> tuple[float, Floats]:
        losses, gradients = zip(*(part.loss(change) for part in parts), strict=True)
        return sum(losses), np.sum(gradients, axis=0)

    bounds, options = [(-REACH, REACH)] * len(NAMES), {"maxiter": 25}
    change = minimize(loss, np.zeros(len(NAMES)), jac=True, bounds=bounds, options=options).x
    return {name: values[name] * (1 + x) for name, x in zip(NAMES, change.tolist(), strict=True)}


def main() -> None:
    os.environ["HMMTAG_FAST"] = "0"  # only numpy's pruning can be replayed
    parser = common.argument_parser(__doc__)
    parser.add_argument("--rounds", type=int, default=2)
    args = parser.parse_args()
    data = list(corpora(args.corpora))
    defaults = vars(WordsInContextV2()) | {f"guesser.{k}": v for k, v in vars(GuesserV2()).items()}
    values = {name: defaults[name] for name in NAMES}
    for n in range(args.rounds + 1):
        values = fit_once(data, values) if n else values
        rows = [[c.name, common.percent(accuracy(c, values))] for c in data]
        common.print_table(f"After {n} rounds", ["development set", "accuracy"], rows)
        print(*(f"{name} = {value:.3g}" for name, value in values.items()), sep=", ", flush=True)


if __name__ == "__main__":
    main()
