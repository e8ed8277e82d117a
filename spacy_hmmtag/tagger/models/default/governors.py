"""The words that decide a verb's form: a subject pronoun its person, and a modal its being bare.

A corpus of news has seen "parle" only in the third person, and "fell" only as a past tense. Beside
a *governor*, such a verb's labels are turned into those that the governor asks for, if words that
end like it have had those. `governed_verbs` does that.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ....store.arrays import Bools, Floats, Ints, Sparse, int_array, log, sum_by
from ....store.counts.tallies import number
from ..statistics import Statistics, features_of, pos_of

AGREEING = "Person", "Number"
# A pronoun is surely a subject if this share of the finite verbs after it agree with it, and
# possibly one with the second share.
SURE_SHARE, POSSIBLE_SHARE = 0.9, 0.3
LEAST_VERBS = 2  # after a pronoun
COMMON = 30  # times. So common a verb has likely shown its persons, and an auxiliary surely has.
SLIPS = 0.03  # a last letter that a smaller share of a form's words have is taken for a mistake
NO_GOVERNOR, SEEN_PAST = 0, -1  # in `kinds`. Clitics and adverbs may stand before the verb.
# A governor that rules out the verb's other forms; one that only offers its own; and one that does
# so only at a sentence's start, as it is often another word, like German "ihr".
SURE, POSSIBLE, AMBIGUOUS = range(3)
OWN_SHARE = 0.8  # of a pronoun's uses that have its person, unless it is ambiguous
PENN_MODAL, PENN_BARE, PENN_PAST = "MD", "VB", ("VBD", "VBN")


@dataclass(frozen=True)
class Governors:
    """A *kind* of governor asks for one person and number, or for a bare verb."""

    kinds: Ints  # [lowers]
    strengths: Ints  # [lowers]: SURE, POSSIBLE or AMBIGUOUS
    is_settled: Ints  # [lowers]: 1 if only a sure pronoun changes its person, and 2 if none does
    may_be_bare: Ints  # [lowers]: 1 for a word that is inflected further, as "found" in "founded"
    bare_kind: int
    targets: Ints  # [kinds, labels]: what a label becomes, or else 0
    last_letters: list[str]  # [labels]: those of the words whose form is like each label's
    log_prior: Floats  # [labels]: of its person, if it is a finite verb's, and else of itself

    @classmethod
    def estimate(cls, statistics: Statistics) -> "Governors | None":
        labels, attrs = statistics.labels, statistics.attrs
        features = [features_of(label, attrs) for label in labels]
        pos = [pos_of(label, attrs) for label in labels]
        persons, person_ids = number([[_person(each) for each in features]])  # 0 is for none
        is_verb = np.isin(pos, ["VERB", "AUX"]) & (person_ids > 0)
        is_pronoun = np.array(pos) == "PRON"
        is_negation = np.array([each.get("Polarity") == "Neg" for each in features]) & ~is_verb

        commonest = statistics.lower_labels.commonest
        kinds = np.full(len(commonest), NO_GOVERNOR, np.int64)
        kinds[(np.isin(pos, ["PRON", "ADV"]) | is_negation)[commonest]] = SEEN_PAST
        is_nominative = np.array(["Nom" in each.get("Case", "Nom") for each in features])
        words, asked, shares = _subjects(statistics, person_ids, is_pronoun, is_verb, is_nominative)
        kinds[words] = asked
        strengths = np.full(len(kinds), POSSIBLE, np.int64)
        strengths[words[shares >= SURE_SHARE]] = SURE
        uses = statistics.lower_labels.dense(words)
        n_own = (uses * (person_ids == asked[:, None])).sum(axis=1)
        strengths[words[n_own < OWN_SHARE * uses.sum(axis=1)]] = AMBIGUOUS
        is_common = statistics.lower_labels.totals > COMMON
        is_settled = is_common * (1 + int_array(np.array(pos) == "AUX")[commonest])
        tags = [dict(zip(attrs, label, strict=False)).get("tag", "") for label in labels]
        targets = _other_persons(statistics, features, pos, tags, persons, is_verb)

        may_be_bare = np.zeros(len(kinds), np.int64)
        if PENN_MODAL in tags and PENN_BARE in tags:
            kinds[(np.array(tags) == PENN_MODAL)[commonest]] = len(targets)
            kinds[statistics.lowers.ids(["not", "n't"])] = SEEN_PAST
            may_be_bare[_verb_stems(statistics, tags)] = 1
            targets = np.vstack([targets, _bare_verbs(statistics, tags, pos)])
        kinds[[0, -1]] = NO_GOVERNOR  # the boundary is word 0, and an unknown word is the last
        if not (kinds > 0).any():
            return None
        letters = _last_letters(statistics, features)
        of_person = sum_by(person_ids, statistics.prior * is_verb, len(persons))[person_ids]
        return cls(
            kinds.astype(np.int16),
            strengths.astype(np.int16),
            is_settled.astype(np.int16),
            may_be_bare.astype(np.int16),
            len(persons),
            targets,
            letters,
            log(np.where(is_verb, of_person, statistics.prior)),
        )


def _person(features: dict[str, str]) -> tuple[str, ...]:
    return tuple(features[name] for name in AGREEING) if features.keys() >= {*AGREEING} else ()


def _subjects(
    statistics: Statistics,
    person_ids: Ints,
    is_pronoun: Bools,
    is_verb: Bools,
    is_nominative: Bools,
) -> tuple[Ints, Ints, Floats]:
    """The pronouns that verbs agree with, each one's person, and how often the next verb has it."""
    words, own, _, following = statistics.pairs
    rows = np.flatnonzero((own > 0) & (following > 0) & is_pronoun[own] & is_verb[following])
    lowers, counts = statistics.lower_ids[words[rows]], statistics.pair_counts[rows]
    persons, n_lowers = person_ids[following[rows]], len(statistics.lowers)
    agrees = (person_ids[own[rows]] == persons) & is_nominative[own[rows]]
    shape = n_lowers, int(person_ids.max()) + 1
    agreed = Sparse.of(lowers[agrees], persons[agrees], counts[agrees], shape)
    asked = agreed.commonest
    n_asked = sum_by(lowers, counts * (persons == asked[lowers]), n_lowers)
    # As if one more verb had disagreed, so that few cannot make a pronoun sure.
    shares = n_asked / (sum_by(lowers, counts, n_lowers) + 1)
    found = np.flatnonzero((asked > 0) & (n_asked >= LEAST_VERBS) & (shares >= POSSIBLE_SHARE))
    return found, asked[found], shares[found]


def _other_persons(
    statistics: Statistics,
    features: list[dict[str, str]],
    pos: list[str],
    tags: list[str],
    persons: list[tuple[str, ...]],
    is_verb: Bools,
) -> Ints:
    """[persons, labels]: the commonest label that differs from a verb's only in its person.

    One with the same tag comes first, though a tag too may tell the person.
    """
    verbs = sorted(np.flatnonzero(is_verb).tolist(), key=statistics.label_counts.__getitem__)
    rests = {i: (pos[i], *(x for x in features[i].items() if x[0] not in AGREEING)) for i in verbs}
    commonest = {(_person(features[i]), rests[i]): i for i in verbs}
    with_tag = {(_person(features[i]), rests[i], tags[i]): i for i in verbs}
    targets = np.zeros((len(persons), len(pos)), np.int64)
    for kind, person in enumerate(persons):
        for i in verbs:
            key = person, rests[i]
            target = with_tag.get((*key, tags[i])) or commonest.get(key, 0)
            targets[kind, i] = i if _person(features[i]) == person else target
    return targets


def _bare_verbs(statistics: Statistics, tags: list[str], pos: list[str]) -> Ints:
    """[labels]: for a main verb in a past form, the commonest bare label."""
    is_main = np.array(pos) != "AUX"
    bare = (statistics.label_counts * is_main * np.isin(tags, [PENN_BARE])).argmax()
    return int_array(is_main & np.isin(tags, [PENN_BARE, *PENN_PAST])) * bare


def _verb_stems(statistics: Statistics, tags: list[str]) -> list[int]:
    """The past forms that the corpus or its clusters also have with "ed" or "ing", in `lowers`."""
    lowers = statistics.lowers
    tagged = statistics.lower_labels
    past = np.unique(tagged.rows[np.isin(tags, PENN_PAST)[tagged.columns]]).tolist()
    known, endings = (lowers, statistics.known.clustered), ("ed", "ing")
    return [i for i in past if any(lowers[i] + x in words for x in endings for words in known)]


def _last_letters(statistics: Statistics, features: list[dict[str, str]]) -> list[str]:
    """Labels with the same person, mood and tense pool theirs. A slip of the corpus is left out."""
    names = *AGREEING, "Mood", "Tense"
    forms = [tuple(each.get(name) for name in names) for each in features]
    tagged, words = statistics.word_labels, statistics.words.strings
    counts: dict[object, Counter[str]] = {form: Counter() for form in forms}
    for word, label in zip(tagged.rows.tolist(), tagged.columns.tolist(), strict=True):
        counts[forms[label]][words[word][-1].lower()] += 1
    usual = {
        form: "".join(sorted(letter for letter, n in own.items() if n >= SLIPS * own.total()))
        for form, own in counts.items()
    }
    return [usual[form] for form in forms]
