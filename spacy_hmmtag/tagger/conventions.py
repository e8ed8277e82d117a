"""From UD's POS and lemmas to the POS, features and lemmas of spaCy's English pipelines.

For a tag and our value, the table has the value that `en_core_web_sm` most often gave. It lists a
word only where that differs. `corpus_scripts.build_spacy_style` counts it.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..store.int_list import IntList
from ..text.batch import START, Batch
from ..typography import without_typography

# How a lemma may be made from the word and our own lemma.
RECASINGS: dict[str, Callable[[str, str], str]] = {
    "lemma": lambda word, lemma: lemma,
    "lower lemma": lambda word, lemma: lemma.lower(),
    "word": lambda word, lemma: word,
    "lower word": lambda word, lemma: word.lower(),
}
# What may follow a word: anything else, a predicate, a noun phrase, or a pronoun. It tells a
# subject "it" from an object, and "all" as a determiner from "all" as a pronoun.
FOLLOWERS = "", "MD RB VB VBD VBP VBZ", "CD DT JJ NN NNP NNPS NNS PRP$", "EX PRP"


_FOLLOWER_OF = {tag: i for i, tags in enumerate(FOLLOWERS) for tag in tags.split()}


def follower_of(tag: str) -> int:
    return _FOLLOWER_OF.get(tag, 0)


def label_keys(word: str, tag: str, pos: str, follower: int) -> list[str]:
    """The keys of `Conventions.labels` for a word, from the coarsest."""
    own = f"{tag} {pos} {without_typography(word).lower()}"
    return [f"{tag} {pos}", own, f"{own} {follower}"]


@dataclass(frozen=True, eq=False)
class Conventions:
    labels: dict[str, list[str]]  # see `label_keys` -> a POS and features
    recasings: dict[str, str]  # a tag -> one of RECASINGS
    lemmas: dict[str, str]  # a tag, a space and a word -> its lemma
    norms: dict[str, str]

    @classmethod
    def read(cls, path: Path) -> "Conventions":
        return cls(**json.loads(path.read_bytes()))

    def pos_and_features(self, word: str, tag: str, pos: str, follower: int) -> list[str]:
        keys = reversed(label_keys(word, tag, pos, follower))
        return next(filter(None, map(self.labels.get, keys)), [pos, "_"])

    def lemma(self, word: str, tag: str, lemma: str) -> str:
        recase = RECASINGS[self.recasings.get(tag, "lemma")]
        return self.lemmas.get(f"{tag} {without_typography(word)}") or recase(word, lemma)


def relabelled(
    conventions: Conventions, batch: Batch, tags: IntList, pos: IntList
) -> dict[str, IntList]:
    """The columns that stand for a batch's tags and POS in the other conventions."""
    table, new_pos, features = batch.table, IntList(), IntList()
    known = table.kept_for(conventions, dict)
    for row in range(len(tags)):
        follower = 0
        if row + 1 < len(tags) and batch.marks[row + 1] != START:
            follower = follower_of(table.texts[tags.get(row + 1)])
        situation = batch.words.get(row), tags.get(row), pos.get(row), follower
        values = known.get(situation)
        if values is None:
            word, tag, own_pos = [table.texts[each] for each in situation[:3]]
            texts = conventions.pos_and_features(word, tag, own_pos, follower)
            values = known[situation] = table.number(texts[0]), table.number(texts[1])
        new_pos.append(values[0])
        features.append(values[1])
    return {"tag": tags, "pos": new_pos, "morph": features}
