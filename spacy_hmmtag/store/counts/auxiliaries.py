"""Counting what follows an auxiliary that is parted from its verb, as in "Does the boiler work?".

A row of the tally is the auxiliary in lower case, and the names of two neighbouring labels between
it and the next verb. Labels are classed by their universal POS, or else as Penn Treebank tags.
"""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from ..arrays import Ints, expand
from .tallies import Tally


class WaitingRole(IntEnum):
    """What a label is to an auxiliary. The first three end its wait."""

    BOUNDARY, AUXILIARY, VERB, ADVERB, PUNCTUATION, OTHER = range(6)


def name_of(label: Sequence[str], attrs: Sequence[str]) -> str:
    """Its tag, or else its POS. The boundary's name is ""."""
    values = dict(zip(attrs, label, strict=False))
    return values.get("tag") or values.get("pos", "")


def role_of(label: Sequence[str], attrs: Sequence[str]) -> WaitingRole:
    values = dict(zip(attrs, label, strict=False))
    tag, pos = values.get("tag", ""), values.get("pos", "")
    if not any(label):  # nothing is known beyond a word without a label, either
        return WaitingRole.BOUNDARY
    if pos == "AUX" or tag == "MD":
        return WaitingRole.AUXILIARY
    if pos == "VERB" or (not pos and tag.startswith("VB")):
        return WaitingRole.VERB
    if pos == "ADV" or tag == "RB":
        return WaitingRole.ADVERB
    is_mark = pos == "PUNCT" or tag in (".", ",", ":")
    return WaitingRole.PUNCTUATION if is_mark else WaitingRole.OTHER


def count_waits(
    words: list[str], labels: list[tuple[str, ...]], attrs: Sequence[str], text: tuple[Ints, Ints]
) -> dict[str, Tally]:
    """Count the label bigrams from each auxiliary that is parted from its verb, up to that verb.

    `text` has the words and the labels of some sentences in a row, with boundaries around.
    """
    word_ids, label_ids = text
    roles = np.array([role_of(label, attrs) for label in labels], np.int8)[label_ids]
    auxiliaries = np.flatnonzero(roles == WaitingRole.AUXILIARY)

    def next_place(is_wanted: np.ndarray) -> Ints:
        """For each auxiliary, the first wanted place after it."""
        places = np.flatnonzero(is_wanted)
        return places[places.searchsorted(auxiliaries, "right")]

    # Keep those that are followed, adverbs aside, by neither a verb nor punctuation.
    auxiliaries = auxiliaries[roles[next_place(roles != WaitingRole.ADVERB)] == WaitingRole.OTHER]
    ends = next_place(roles <= WaitingRole.VERB)
    # Drop the waits that run into an unlabelled word, which may or may not be the verb.
    is_known = (roles[ends] != WaitingRole.BOUNDARY) | (word_ids[ends] == 0)
    auxiliaries, ends = auxiliaries[is_known], ends[is_known]
    if not len(auxiliaries):
        return {}
    waits, places = expand(auxiliaries + 2, ends - auxiliaries - 1)
    distinct, openers = np.unique(word_ids[auxiliaries], return_inverse=True)
    strings = [name_of(label, attrs) for label in labels] + [words[i].lower() for i in distinct]
    columns = np.array([len(labels) + openers[waits], label_ids[places - 1], label_ids[places]])
    return {"waits": Tally.of_ids(strings, columns)}
