"""Kinds of writing that the free text lacks, made from its model-labelled sentences."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import cycle, islice

from spacy.lang.tokenizer_exceptions import emoticons

from spacy_hmmtag.corpora import Sentence

# Patterns over a string that has each token's tag after a space.
_PHRASE = r"(?: DT)?(?: JJ)?(?: NNS?){1,2}"
_ORDER = re.compile(rf"(?<= TO| MD) VB{_PHRASE}(?: IN{_PHRASE})?(?= [^NP])")
_FULL_ORDER = re.compile(r"(?<= TO| MD) VB (?:DT|PRP\$|JJR|CD) NNS?(?= [^NP])")
_HEADING = re.compile(r"(?<= DT| IN) NN(?: NNS?(?: IN NNS?)?| (?:CC|IN) NNS?)(?= [^NP])")
_HABIT = re.compile(r" (?:NNS|PRP) RB VBP [^V ]\S*")
TERSE_ORDERS_A_VERB = 1
HEADINGS_A_WORD, ORDERS_A_WORD = 8, 3
COPIES = 3  # as often as the words are seen from which the guesser learns
HANDLES = 150


def variations(sentences: list[Sentence]) -> list[Sentence]:
    makers = _with_emoticons, _with_handles, _terse_orders, _in_frames
    return [sentence for make in makers for sentence in make(sentences)]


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
    for (verb, *words), (_, *tags), (pos, *more_pos), *_ in _matches(_ORDER, sentences):
        made[verb] += 1
        if made[verb] <= TERSE_ORDERS_A_VERB and verb.islower():
            rest = [token for token in zip(words, tags, more_pos, strict=True) if token[1] != "DT"]
            yield Sentence(*map(list, zip((verb.capitalize(), "VB", pos), *rest, strict=True)))


def _in_frames(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Words in the place of others in short phrases, for the uses that the text seldom shows.

    A word that is both a noun and a verb starts some headings and some orders, so that the word
    after it decides. Any verb is also a present tense after an adverb.
    """
    counts = Counter(token for s in sentences for token in zip(*s[:3], strict=True))
    headings, orders, habits = (
        cycle(_matches(p, sentences)) for p in (_HEADING, _FULL_ORDER, _HABIT)
    )
    for (word, tag, pos), n in counts.items():
        if (tag, pos) == ("VB", "VERB") and word.isalpha() and word.islower():
            for frame in islice(habits, n > 1):
                yield frame._replace(words=[*frame.words[:2], word, frame.words[3]])
            if counts[word, "NN", "NOUN"] > 2:
                for frame in *islice(headings, HEADINGS_A_WORD), *islice(orders, ORDERS_A_WORD):
                    yield frame._replace(words=[word.capitalize(), *frame.words[1:]])


def _matches(pattern: re.Pattern[str], sentences: list[Sentence]) -> Iterator[Sentence]:
    for words, tags, pos, *_ in sentences:
        text = "".join(f" {tag}" for tag in tags)
        for match in pattern.finditer(text):
            own = slice(*(text.count(" ", 0, place) for place in match.span()))
            if "AUX" not in pos[own]:
                yield Sentence(words[own], tags[own], pos[own])
