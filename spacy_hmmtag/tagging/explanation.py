"""Why a word got its tag: each candidate's score, term by term."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from ..counts import BOUNDARY
from ..decode.posteriors import posteriors
from ..models.emissions.base import ratio
from ..models.emissions.neighbours import AFTER, BEFORE, Neighbours
from ..models.emissions.words import MIDDLE, Words
from ..text.typography import without_typography
from .built_model import Batch, BuiltModel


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
            lines.append(f"  {tag:<24} {score:7.2f}  probability {probability:.3f}")
            lines += [f"    {t.name:<22} {t.score:7.2f}  {t.evidence}".rstrip() for t in terms]
        return "\n".join(lines)


def explain(
    model: BuiltModel, batch: Batch, texts: list[str], token: int, by_marginals: bool
) -> list[Candidate]:
    """The candidates of one token, given the `texts` of all. Whitespace has none."""
    reading, preset = model.read(batch), batch.presets.get(token)
    tokens = np.arange(len(texts))[reading.tokens]
    if token not in tokens:
        return []
    path = np.zeros(len(reading.lattice.entries), np.int64)
    path[reading.positions] = model.tag(batch, by_marginals)[0][tokens]
    texts, i = [without_typography(texts[n]) for n in tokens], int(tokens.searchsorted(token))
    statistics, position = model.statistics, int(reading.positions[i])
    word = Words.of(texts[i : i + 1], reading.modes[i : i + 1], statistics)
    _, labels, own_terms = model.pick(word, [preset] if preset else None)
    posterior = posteriors(reading.lattice, model.emissions.temperature)
    probabilities = posterior.probabilities[posterior.positions == position]
    before, after = (reading.lattice.entries[position + step] != 0 for step in (-1, 1))
    window = [texts[i - 1] if before else "", texts[i], texts[i + 1] if after else ""]

    candidates = []
    for n, label in enumerate(labels.tolist()):
        changed = path.copy()
        changed[position] = label
        evidence = model.emissions.evidence(word, label)
        terms = {k: Term(k, float(v[n]), evidence.get(k, "")) for k, v in own_terms.items()}
        terms |= {term.name: term for term in _transitions(model, changed, position)}
        if model.emissions.neighbours:
            around = changed[position - 1 : position + 2]
            for term in _neighbours(model, model.emissions.neighbours, window, around):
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
    model: BuiltModel, neighbours: Neighbours, texts: list[str], labels: Ints
) -> Iterator[Term]:
    """The sparse terms between the middle one of three words and the other two."""
    statistics = model.statistics
    ids = Words.of(texts, MIDDLE, statistics).lower_ids
    rows, kinds = neighbours.rows(ids, labels), neighbours.label_kinds[labels]

    def term(name: str, me: int, other: int, of_word: bool) -> Term:
        side = BEFORE if other < me else AFTER
        if of_word:
            keys = rows[me : me + 1] * neighbours.word_width + 2 * ids[other] + side
            score, seen = neighbours.by_word.get(keys), neighbours.word_counts[side]
        else:
            score = neighbours.by_label(rows[me : me + 1])[:, kinds[other], side]
            seen = neighbours.label_counts[side]
        count = seen.at(rows[me], (ids if of_word else kinds)[other])
        what = f"{texts[me]!r} as {statistics.name(labels[me])} " + ("follow", "precede")[side]
        what += f" {texts[other]!r}" if of_word else f" {statistics.name(labels[other])}"
        evidence = ratio(count, seen.totals[rows[me]], what) if rows[me] else ""
        return Term(name, float(score[0]), evidence)

    for other, which in ((0, "previous"), (2, "next")):
        yield term(f"{which} tag", 1, other, of_word=False)
        if texts[other]:
            yield term(f"{which} word", 1, other, of_word=True)
            yield term(f"{which} word's view", other, 1, of_word=False)
