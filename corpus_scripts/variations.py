"""Kinds of writing that the free text lacks, made from its model-labelled sentences."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import cycle

from spacy.lang.tokenizer_exceptions import emoticons

from spacy_hmmtag.corpora import Sentence

# An infinitive and its object, in a string that has each token's tag after a space.
_PHRASE = r"(?: DT)?(?: JJ)?(?: NNS?){1,2}"
_ORDER = re.compile(rf"(?<= TO| MD) VB{_PHRASE}(?: IN{_PHRASE})?(?= [^NP])")
ORDERS_A_VERB = 3
# A noun phrase that starts with a noun, once its determiner is left out.
_HEADING = re.compile(
    rf"(?<= DT| IN) NN(?:(?: NNS?){{1,2}}(?: IN{_PHRASE})?| (?:CC|IN){_PHRASE})(?= [^NP])"
)
HEADINGS_A_NOUN = 6
COPIES = 3  # as often as the words are seen from which the guesser learns
HANDLES = 150


def variations(sentences: list[Sentence]) -> list[Sentence]:
    return [*_with_emoticons(sentences), *_with_handles(sentences), *_terse_orders(sentences), *_headings(sentences)]


def _with_emoticons(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Each of spaCy's emoticons a few times, ending a short sentence, as EWT tags those it has."""
    short = cycle(s for s in sentences if 4 < len(s.words) < 9 and s.words[-1] in ".!")
    faces = sorted(face for face in emoticons if not face[0].isdigit())  # `8)` numbers a list
    for face, (words, tags, pos, *_) in zip(faces * COPIES, short, strict=False):
        yield Sentence([*words[:-1], face], [*tags[:-1], "NFP"], [*pos[:-1], "SYM"])


def _with_handles(sentences: list[Sentence]) -> Iterator[Sentence]:
    """A short sentence's only name as a mention or a hashtag, half of them in lower case."""
    named = [s for s in sentences if 4 < len(s.words) < 12 and s.tags.count("NNP") == 1]
    by_name = {s.words[s.tags.index("NNP")]: s for s in named}
    names = list(filter(str.isalpha, by_name))
    for n, name in enumerate(names[:: len(names) // HANDLES + 1]):
        handle = "@#"[n % 2] + (name.lower() if n % 4 < 2 else name)
        words = [handle if word == name else word for word in by_name[name].words]
        yield from [by_name[name]._replace(words=words)] * COPIES


def _terse_orders(sentences: list[Sentence]) -> Iterator[Sentence]:
    """As in a list of things to do: "to raise the price of oil" becomes "Raise price of oil"."""
    made: Counter[str] = Counter()
    for words, tags, pos, *_ in sentences:
        text = "".join(f" {tag}" for tag in tags)
        for match in _ORDER.finditer(text):
            start, stop = (text.count(" ", 0, place) for place in match.span())
            made[verb := words[start]] += 1
            if made[verb] <= ORDERS_A_VERB and verb.islower():
                at = [i for i in range(start + 1, stop) if tags[i] != "DT"]
                rest = [(words[i], tags[i], pos[i]) for i in at]
                tokens = [(verb.capitalize(), "VB", pos[start]), *rest]
                yield Sentence(*map(list, zip(*tokens, strict=True)))


def _headings(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Likewise "the price controls of the war" becomes "Price controls of the war".

    Only a noun that is also seen as a verb needs one.
    """
    verbs = {w for s in sentences for w, tag in zip(s.words, s.tags, strict=True) if tag == "VB"}
    made: Counter[str] = Counter()
    for words, tags, pos, *_ in sentences:
        text = "".join(f" {tag}" for tag in tags)
        for match in _HEADING.finditer(text):
            start, stop = (text.count(" ", 0, place) for place in match.span())
            made[noun := words[start]] += 1
            if made[noun] <= HEADINGS_A_NOUN and noun.islower() and noun in verbs:
                heading = [noun.capitalize(), *words[start + 1 : stop]]
                yield Sentence(heading, tags[start:stop], pos[start:stop])
