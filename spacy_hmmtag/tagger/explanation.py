"""Why a word got its tag: each candidate's score, term by term."""

from collections.abc import Iterator
from typing import NamedTuple

from ..store.arrays import Ints, int_array, sum_by
from ..store.counts import BOUNDARY
from ..store.counts.auxiliaries import WaitingRole
from ..text.batch import Batch
from ..text.word_table import spell
from .decode.posteriors import likeliest_labels, posteriors
from .estimated_model import EstimatedModel
from .lattice_builder import BatchLattice
from .models.default.neighbours import SIDES, PairTerm, TagTerm
from .models.emissions import ratio
from .models.words import Words

MOST_SHOWN, LEAST_SHOWN = 2, 0.05  # features in the evidence for agreement, and their least score


class Term(NamedTuple):
    """One part of a candidate's score."""

    name: str
    score: float  # in nats
    evidence: str  # the counts behind it


class Candidate(NamedTuple):
    """A tag that a word could have had, and how it scored."""

    tag: str  # the values of the tagger's attributes, joined by "/"
    score: float  # all that this choice adds to the path, with the other words' tags held fixed
    probability: float
    terms: list[Term]


class Explanation(NamedTuple):
    """Why one word got its tag. It prints as a table."""

    word: str
    candidates: list[Candidate]  # the chosen one first, and the others by score

    def __str__(self) -> str:
        lines = [self.word]
        for tag, score, probability, terms in self.candidates:
            lines.append(f"  {tag:<28} {score:7.2f}  probability {probability:.3f}")
            lines += [f"    {t.name:<26} {t.score:7.2f}  {t.evidence}".rstrip() for t in terms]
        return "\n".join(lines)


def explain(model: EstimatedModel, batch: Batch, row: int, by_marginals: bool) -> list[Candidate]:
    """The candidates of one word. Whitespace has none."""
    placed, preset = model.lattice(batch), batch.given_labels(model.tables.attrs).get(row)
    position, name = int(placed.positions[row]), model.statistics.name
    if not position:
        return []
    texts = placed.words.pick(batch.table.texts)
    words = {  # it and its neighbours in the sentence, by their distance from it
        step: model.scorer.words([spell(texts[at])], [placed.modes[at]])
        for step, at in [(-1, position - 1), (0, position), (1, position + 1)]
        if texts[at]
    }
    own, own_terms = model.scorer.score(words[0], [texts[position]], [preset] if preset else None)
    posterior = posteriors(placed.lattice, model.emissions.temperature)
    here, n_labels = posterior.positions == position, len(model.tables.labels)
    labels = posterior.labels[here] % n_labels
    probabilities = sum_by(labels, posterior.probabilities[here], n_labels)
    if by_marginals:
        path = likeliest_labels(posterior, model.name_ids)
    else:
        path = model.viterbi(placed.widened, placed.candidates).to_array()
    path = path % n_labels  # a waiting copy stands for its label

    candidates = []
    entry = int(placed.entries[position])
    found = placed.candidates.take(int_array([entry]))
    for label, own_score in zip(found.labels.tolist(), found.scores.tolist(), strict=True):
        origin = placed.origins.get(entry, {}).get(label, label)
        n = own.labels.tolist().index(origin)
        changed = path.copy()
        changed[position] = label
        evidence = model.emissions.evidence(words[0], origin)
        if entries := model.scorer.own_entries(words[0].texts[0], placed.modes[position]):
            listed = ", ".join(f"{entry.lemma} {entry.pos}".strip() for entry in entries)
            evidence["word"] = f"your list has {listed}; {evidence.get('word', '')}"
        terms = {k: Term(k, float(v[n]), evidence.get(k, "")) for k, v in own_terms.items()}
        if origin != label:
            what = f"it is scored as {name(origin)}, but a pronoun or a modal asks for this"
            terms["governor"] = Term("governor", own_score - float(own.scores[n]), what)
        terms |= {term.name: term for term in _transitions(model, changed, position)}
        terms |= {term.name: term for term in _awaited_verb(model, placed, changed, position)}
        if model.emissions.neighbours:
            around = {step: int(changed[position + step]) for step in (-1, 0, 1)}
            scored_as = {
                step: placed.origins.get(placed.entries[position + step], {}).get(own, own)
                for step, own in around.items()
            }
            for term in _neighbours(model, words, around, scored_as):
                constant = terms[term.name].score if term.name in terms else 0.0
                terms[term.name] = term._replace(score=term.score + constant)
        score = sum(term.score for term in terms.values())
        candidate = Candidate(name(label), score, float(probabilities[label]), [*terms.values()])
        candidates.append((label != path[position], -score, n, candidate))
    return [candidate for *_, candidate in sorted(candidates)]


def _transitions(model: EstimatedModel, path: Ints, position: int) -> Iterator[Term]:
    """The transition into `position`, and those later ones that remember it."""
    automaton, statistics = model.tables.automaton, model.statistics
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
        step = f" +{at - position}" * (at > position)
        agreement = _agreement(model, path[at - 1], path[at], step) if at <= position + 1 else []
        yield Term(f"transition{step}", float(score) - sum(t.score for t in agreement), evidence)
        yield from agreement
        if path[at] == BOUNDARY:
            break


def _agreement(model: EstimatedModel, previous: int, label: int, step: str) -> list[Term]:
    """The part of a transition that comes from the two labels' features, if there is any."""
    if model.tables.agreement is None:
        return []
    scored = sorted(model.tables.agreement.explain(previous, label), key=lambda x: -abs(x[0]))
    evidence = "; ".join(text for score, text in scored[:MOST_SHOWN] if abs(score) >= LEAST_SHOWN)
    return [Term(f"agreement{step}", sum(score for score, _ in scored), evidence)]


def _awaited_verb(
    model: EstimatedModel, placed: BatchLattice, path: Ints, position: int
) -> Iterator[Term]:
    """What the memory adds to the sentence, if an auxiliary could be waiting at this position."""
    waits, lattice, n_labels = model.tables.waits, placed.lattice, len(model.tables.labels)
    if waits is None:
        return

    def copies_at(at: int) -> dict[int, int]:
        """By label, the highest copy that the word has."""
        labels = lattice.candidates.take(lattice.entries[at : at + 1]).labels.tolist()
        return {label % n_labels: label // n_labels for label in labels}

    start = stop = position  # they move out over the words that have copies
    while start > 1 and any(copies_at(start - 1).values()):
        start -= 1
    while any(copies_at(stop).values()):
        stop += 1
    score, copy, evidence = 0.0, 0, ""
    for at in range(start, stop + 1):
        last, label = path[at - 1], path[at]
        if copy:
            score += float(waits.gains[copy - 1, last, label])
        if copy and at == position:
            counts = waits.counts[copy - 1, waits.names[last]]
            what = f"after {model.statistics.name(last)} while {waits.verbs[copy - 1]} is awaited"
            evidence = ratio(counts[waits.names[label]], counts.sum(), what)
        if waits.roles[label] <= WaitingRole.VERB:
            copy = copies_at(at)[label]
    if start < stop:
        yield Term("awaited verb", score, evidence)


def _neighbours(
    model: EstimatedModel,
    words: dict[int, Words],
    labels: dict[int, int],
    scored_as: dict[int, int],
) -> Iterator[Term]:
    """The sparse terms between word 0 and what is at -1 and 1. A boundary is no word.

    A word's own counts are those of the label that it is `scored_as`: see `GovernedVerbs`.
    """
    neighbours, name = model.emissions.neighbours, model.statistics.name
    assert neighbours is not None
    affinity = neighbours.affinity

    def rate(term: TagTerm | PairTerm, me: int, other: int) -> tuple[float, str]:
        """What the word at `me` says of its neighbour at `other`, and the counts behind that."""
        side, view = int(other > me), neighbours.views[term.settings.own]
        rows = view.rows(view.ids(words[me]), int_array([scored_as[me]]), len(model.tables.labels))
        if isinstance(term, PairTerm):
            other_view = neighbours.views[str(term.settings.other)]
            column, shown = int(other_view.ids(words[other])[0]), other_view.show(words[other])
            (score,) = affinity.by_word.get(term.keys(rows) + 2 * column + side)
        else:
            column, shown = int(affinity.label_columns[labels[other]]) // 2, name(labels[other])
            (score,) = affinity.for_labels(term.bounds[rows], int_array([2 * column + side]))
        row = int(rows[0])
        if not row:
            return 0.0, ""
        counts = model.neighbour_counts(term.settings, side)
        tagged = f"{view.show(words[me])} as {name(scored_as[me])}"
        what = f"{tagged} {('follow', 'precede')[side]} {shown}"
        return float(score), ratio(counts.at(row, column), counts.totals[row], what)

    for side, at in zip(SIDES, (-1, 1), strict=True):
        for term in neighbours.tags:
            yield Term(term.settings.name(side), *rate(term, 0, at))
        if at not in words:
            continue
        for pair in neighbours.pairs:
            yield Term(pair.settings.name(side), *rate(pair, 0, at))
        for term in neighbours.tags:
            whose = f"{('previous', 'next')[side]} {term.settings.own}'s view"
            yield Term(whose, *rate(term, at, 0))
