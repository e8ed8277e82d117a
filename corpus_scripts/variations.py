"""Kinds of writing that the free text lacks, made by rule from tagged sentences."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import cycle, islice

from spacy.lang.tokenizer_exceptions import emoticons

from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.store.counts import Counts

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
# A word that is as often a verb as a noun starts this many terse orders. None starts over MOST.
EVEN_TERSE_ORDERS, MOST_TERSE_ORDERS = 6, 12


def variations(sentences: list[Sentence]) -> list[Sentence]:
    makers = _with_emoticons, _with_handles, _terse_orders, _in_frames
    return [sentence for make in makers for sentence in make(sentences)]


def vocabulary_in_frames(counts: Counts, gold: list[Sentence]) -> Iterator[Sentence]:
    """The words that have been counted, in the place of others in a treebank's short phrases.

    Only its first word tells "Fix errors in tests" from "Price changes in shops". So the more
    often a word is a verb and not a noun, the more terse orders it starts. Words of every kind
    also become hashtags, so that the ending of a hashtag says little.
    """
    seen: Counter[tuple[str, ...]] = Counter()
    words, labels = counts.pairs.columns[2:].tolist()
    for word, label, n in zip(words, labels, counts.pairs.counts.tolist(), strict=True):
        if counts.words[word].isalpha() and counts.words[word].islower():
            seen[(counts.words[word], *counts.labels[label])] += n

    orders = cycle(map(_without_determiners, _matches(_ORDER, gold)))
    for word in sorted({word for word, *_ in seen}):
        as_verb, as_noun = seen[word, "VB", "VERB"], seen[word, "NN", "NOUN"]
        if as_noun > 2:
            n_orders = min(EVEN_TERSE_ORDERS * as_verb // as_noun, MOST_TERSE_ORDERS)
            for frame in islice(orders, n_orders):
                yield frame._replace(words=[word.capitalize(), *frame.words[1:]])

    common = sorted({word for (word, *_), n in seen.items() if n > COPIES})
    for word, frame in zip(common[:: len(common) // HANDLES + 1], cycle(_with_one_name(gold))):
        yield from [_renamed(frame, f"#{word}")] * COPIES


def _with_emoticons(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Each of spaCy's emoticons a few times, ending a short sentence, as EWT tags those it has."""
    short = cycle(s for s in sentences if 4 < len(s.words) < 9 and s.words[-1] in ".!")
    faces = sorted(face for face in emoticons if not face[0].isdigit())  # `8)` numbers a list
    for face, (words, tags, pos, *_) in zip(faces * COPIES, short, strict=False):
        yield Sentence([*words[:-1], face], [*tags[:-1], "NFP"], [*pos[:-1], "SYM"])


def _with_handles(sentences: list[Sentence]) -> Iterator[Sentence]:
    """A short sentence's only name as a mention or a hashtag, half of them in lower case."""
    by_name = {s.words[s.tags.index("NNP")]: s for s in _with_one_name(sentences)}
    names = list(filter(str.isalpha, by_name))
    for n, name in enumerate(names[:: len(names) // HANDLES + 1]):
        handle = "@#"[n % 2] + (name.lower() if n % 4 < 2 else name)
        yield from [_renamed(by_name[name], handle)] * COPIES


def _with_one_name(sentences: list[Sentence]) -> list[Sentence]:
    return [s for s in sentences if 4 < len(s.words) < 12 and s.tags.count("NNP") == 1]


def _renamed(sentence: Sentence, new_name: str) -> Sentence:
    name = sentence.words[sentence.tags.index("NNP")]
    return sentence._replace(words=[new_name if word == name else word for word in sentence.words])


def _terse_orders(sentences: list[Sentence]) -> Iterator[Sentence]:
    """As in a list of things to do: "to raise the price of oil" becomes "Raise price of oil"."""
    made: Counter[str] = Counter()
    for order in map(_without_determiners, _matches(_ORDER, sentences)):
        verb, *rest = order.words
        made[verb] += 1
        if made[verb] <= TERSE_ORDERS_A_VERB and verb.islower():
            yield order._replace(words=[verb.capitalize(), *rest])


def _without_determiners(sentence: Sentence) -> Sentence:
    tokens = [token for token in zip(*sentence[:3], strict=True) if token[1] != "DT"]
    return Sentence(*map(list, zip(*tokens, strict=True)))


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
