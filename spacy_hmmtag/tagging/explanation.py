"""Why a word got its tag: each candidate's score, term by term."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Ints, Sparse
from ..counts import BOUNDARY
from ..decode.posteriors import posteriors
from ..decode.viterbi import viterbi
from ..models.emissions.base import ratio
from ..models.emissions.neighbours import SIDES, Neighbours
from ..models.emissions.views import View
from ..models.emissions.words import Words
from .built_model import Batch, BuiltModel
from .marginals import likeliest_labels


class Term(NamedTuple):
    name: str
    score: float  # in nats
    evidence: str  # the counts behind it


class Candidate(NamedTuple):
    tag: str  # the values of the tagger's attributes, joined by "/"
    score: float  # all that this choice adds to the path, with the other words' tags held fixed
    probability: float
    terms: list[Term]


class Explanation(NamedTuple):
    word: str
    candidates: list[Candidate]  # the chosen one first, and the others by score

    def __str__(self) -> str:
        lines = [self.word]
        for tag, score, probability, terms in self.candidates:
            lines.append(f"  {tag:<28} {score:7.2f}  probability {probability:.3f}")
            lines += [f"    {t.name:<26} {t.score:7.2f}  {t.evidence}".rstrip() for t in terms]
        return "\n".join(lines)


def explain(model: BuiltModel, batch: Batch, token: int, by_marginals: bool) -> list[Candidate]:
    """The candidates of one token. Whitespace has none."""
    reading, preset = model.read(batch), batch.presets.get(token)
    i = token if reading.first_words is None else int(reading.first_words[token])
    if i < 0:
        return []
    statistics, position = model.statistics, int(reading.positions[i])
    words = {  # it and its neighbours in the sentence, by their distance from it
        j - i: Words.of([reading.cache.texts[reading.types[j]]], reading.modes[j], statistics)
        for j in range(max(i - 1, 0), min(i + 2, len(reading.types)))
        if reading.positions[j] - position == j - i
    }
    given = reading.cache.given[reading.types[i]]
    _, labels, own_terms, _ = model.pick(words[0], [given], [preset] if preset else None)
    posterior = posteriors(reading.lattice, model.emissions.temperature)
    probabilities = posterior.probabilities[posterior.positions == position]
    path = likeliest_labels(posterior, model.name_ids) if by_marginals else viterbi(reading.lattice)

    candidates = []
    for n, label in enumerate(labels.tolist()):
        changed = path.copy()
        changed[position] = label
        evidence = model.emissions.evidence(words[0], label)
        terms = {k: Term(k, float(v[n]), evidence.get(k, "")) for k, v in own_terms.items()}
        terms |= {term.name: term for term in _transitions(model, changed, position)}
        if model.emissions.neighbours:
            around = {step: int(changed[position + step]) for step in (-1, 0, 1)}
            for term in _neighbours(model.emissions.neighbours, words, around):
                constant = terms[term.name].score if term.name in terms else 0.0
                terms[term.name] = term._replace(score=term.score + constant)
        score = sum(term.score for term in terms.values())
        candidate = Candidate(
            statistics.name(label), score, float(probabilities[n]), [*terms.values()]
        )
        candidates.append((label != path[position], -score, n, candidate))
    return [candidate for *_, candidate in sorted(candidates)]


def _transitions(model: BuiltModel, path: Ints, position: int) -> Iterator[Term]:
    """The transition into `position`, and those later ones that remember it."""
    automaton, statistics = model.chain.automaton, model.statistics
    for at in range(position, position + automaton.memory + 1):
        history = path[max(at - automaton.memory, 0) : at].tolist()
        while BOUNDARY in history[1:]:
            del history[0]
        score = automaton.scores[automaton.state_after(history), path[at]]
        ngrams, counts = statistics.ngrams(len(history) + 1)
        after = (history == ngrams[:-1].T).all(axis=1)
        what = f"after {' '.join(map(statistics.name, history))}" if history else "tokens"
        count = counts[after & (ngrams[-1] == path[at])].sum()
        evidence = f"{statistics.name(path[at])}: {ratio(count, counts[after].sum(), what)}"
        yield Term("transition" + f" +{at - position}" * (at > position), float(score), evidence)
        if path[at] == BOUNDARY:
            break


def _neighbours(
    neighbours: Neighbours, words: dict[int, Words], labels: dict[int, int]
) -> Iterator[Term]:
    """The sparse terms between word 0 and what is at -1 and 1. A boundary is no word."""
    name, zero = words[0].statistics.name, np.zeros(1, np.int64)
    rows = {at: neighbours.rows(word, zero, zero + labels[at]) for at, word in words.items()}

    def evidence(view: View, me: int, side: int, counts: Sparse, column: int, other: str) -> str:
        (row,) = view.rows(view.ids(words[me]), zero + labels[me])
        what = f"{view.show(words[me])} as {name(labels[me])} {('follow', 'precede')[side]} {other}"
        return ratio(counts.at(row, column), counts.totals[row], what) if row else ""

    def of_tags(n: int, me: int, other: int) -> tuple[float, str]:
        side, kind = int(other > me), neighbours.label_kinds[labels[other]]
        counts, scores, _ = neighbours.by_tag[n][side]
        text = evidence(neighbours.tags[n].own, me, side, counts, kind, name(labels[other]))
        return scores.at(rows[me].tags[n][0], kind), text

    for side, at in zip(SIDES, (-1, 1), strict=True):
        for n, term in enumerate(neighbours.tags):
            yield Term(neighbours.name(term, side), *of_tags(n, 0, at))
        if at not in words:
            continue
        for n, term in enumerate(neighbours.pairs):
            assert term.other is not None
            column = rows[at].columns[0, n]
            (score,) = neighbours.by_word.get(rows[0].pairs[:, n] + column + side)
            counts, other = neighbours.pair_counts(n, side), term.other.show(words[at])
            text = evidence(term.own, 0, side, counts, column // 2, other)
            yield Term(neighbours.name(term, side), float(score), text)
        for n, term in enumerate(neighbours.tags):
            whose = f"{('previous', 'next')[side]} {term.own.name}'s view"
            yield Term(whose, *of_tags(n, at, 0))
