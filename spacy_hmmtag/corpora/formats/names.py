"""What the names of a table's columns, or of an element's attributes, stand for."""

import re
from collections.abc import Callable, Iterable, Sequence

from spacy.parts_of_speech import IDS as UPOS

from .base import share

# In each list, the first name that a file has is taken.
WORD = ("word", "words", "form", "token", "tokens", "wordform", "orth", "text")
SENTENCE = ("sentenceid", "sentid", "sentenceno", "sentencenumber", "sentence", "sent")
DOCUMENT = ("docid", "documentid", "doc", "document", "fileid", "file", "filename", "textid")
NUMBER = ("id", "tokenid", "wordid", "index", "unnamed0", "")
_EXACT = {
    "tag": ("xpos", "xpostag", "c5", "c7"),  # the last two are CLAWS tags, as in the BNC
    "pos": ("upos", "upostag"),
    "morph": ("feats", "morph", "features", "morphology"),
    "lemma": ("lemma", "lemmas", "hw"),
}
_LOOSE = ("postag", "pos", "tag", "tags", "label", "partofspeech")  # either kind of tag
TAG = (*_EXACT["tag"], *_EXACT["pos"], *_LOOSE)
LEMMA = _EXACT["lemma"]
LABEL = (*TAG, *_EXACT["morph"], *_EXACT["lemma"])
KNOWN = (*WORD, *SENTENCE, *DOCUMENT, *NUMBER, *LABEL)

_NOT_A_TAG = re.compile(r"O|[BIESLU]-.+|\d+")  # the label of an entity or a chunk, or a position


def plain(name: str) -> str:
    """A name as the lists above spell it: "Sentence_ID" is "sentenceid"."""
    return re.sub(r"[\W_]", "", name.lower())


def find(names: Iterable[str], header: Sequence[str]) -> list[int]:
    """The places in `header` of those of `names` that it has."""
    spelt = list(map(plain, header))
    return [spelt.index(name) for name in names if name in spelt]


def are_universal(labels: Sequence[str]) -> bool:
    """Whether these are UPOS tags, allowing for a few slips."""
    return share(UPOS.__contains__, [label for label in labels if label not in ("", "_")]) > 0.9


def label_columns(
    header: Sequence[str], values: Callable[[int], Sequence[str]], first: str
) -> dict[str, int]:
    """The place of each attribute. `values` samples a column, and `first` is wanted most.

    "pos" is spaCy's name for universal tags and most other people's for fine ones, so such loose
    names are settled by the values under them.
    """
    columns = {}
    for attr, names in _EXACT.items():
        if places := find(names, header):
            columns[attr] = places[0]
    loose = find(_LOOSE, header)
    loose = [at for at in loose if share(_NOT_A_TAG.fullmatch, values(at)) < 0.9] or loose
    universal = [at for at in loose if are_universal(values(at))]
    fine = [at for at in loose if at not in universal]
    if fine and (first != "pos" or universal or "pos" in columns):
        columns.setdefault("tag", fine[0])
    if universal and "tag" in columns:
        columns.setdefault("pos", universal[0])
    spare = loose or find(_EXACT["pos"], header)
    if first in ("tag", "pos") and spare:
        columns.setdefault(first, (universal or spare)[0])
    return columns
