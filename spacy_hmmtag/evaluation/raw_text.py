"""The F-scores of the CoNLL 2018 shared task, for a pipeline that is given only raw text.

Tokens and sentences match by their spans, with whitespace left out. Where either side has a
multiword token, the words there match by the longest common subsequence of their forms.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..corpora import Sentence
from ..errors import HMMTagError
from ..text.surface import surface_tokens

UNIVERSAL_FEATURES = frozenset(
    """Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number Person
    Polarity Polite Poss PronType Reflex Tense VerbForm Voice""".split()  # noqa: SIM905
)
METRICS = "tokens", "sentences", "words", "upos", "xpos", "features", "all_tags", "lemmas"


class FScore(NamedTuple):
    """The counts of right, gold and predicted items, and the figures that follow from them."""

    right: int
    gold: int
    predicted: int

    @property
    def precision(self) -> float:
        return self.right / max(self.predicted, 1)

    @property
    def recall(self) -> float:
        return self.right / max(self.gold, 1)

    @property
    def f(self) -> float:
        return 2 * self.right / max(self.gold + self.predicted, 1)


RawScores = dict[str, FScore]  # for each of METRICS


class _ScoredWord(NamedTuple):
    form: str
    upos: str
    xpos: str
    features: frozenset[str]
    lemma: str


class _Text:
    """One side's sentences, as spans over the characters that are not whitespace."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        texts: list[str] = []
        self.tokens: list[list[_ScoredWord]] = []  # each one's words
        last_tokens = [0]
        for sentence in sentences:
            words = _words(sentence)
            for start, end, text in surface_tokens(sentence.words, sentence.multiwords):
                if text.strip():
                    texts.append("".join(text.split()))
                    self.tokens.append(words[start:end])
            last_tokens.append(len(texts))
        self.characters = "".join(texts)
        self.bounds = list(accumulate(map(len, texts), initial=0))  # [tokens + 1]
        self.sentence_spans = set(pairwise(sorted({self.bounds[i] for i in last_tokens})))

    def cut_at(self, places: list[int]) -> Iterator[list[list[_ScoredWord]]]:
        """The tokens between each of these bounds and the next."""
        token_at = {place: i for i, place in enumerate(self.bounds)}
        return (self.tokens[token_at[a] : token_at[b]] for a, b in pairwise(places))


def paragraphs_of(gold: Iterable[Sentence]) -> list[str]:
    """The raw text of a corpus, with nothing to show where its sentences end."""
    paragraphs: list[list[str]] = []
    for sentence in gold:
        if sentence.starts_paragraph or not paragraphs:
            paragraphs.append([])
        paragraphs[-1].append(sentence.text)
    return ["".join(texts).strip() for texts in paragraphs]


def score_raw(gold: Iterable[Sentence], predicted: Iterable[Sentence]) -> RawScores:
    """The F-score of each of `METRICS`. Both sides must spell the same text."""
    true, found = _Text(gold), _Text(predicted)
    if true.characters != found.characters:
        raise HMMTagError(
            "The pipeline's tokens do not spell the corpus's text, so they cannot be matched. "
            "Use a tokenizer that keeps the text, or leave out --raw."
        )

    def by_span(true_spans: set[tuple[int, int]], found_spans: set[tuple[int, int]]) -> FScore:
        return FScore(len(true_spans & found_spans), len(true_spans), len(found_spans))

    pairs = list(_aligned(true, found))
    n_true, n_found = (sum(map(len, side.tokens)) for side in (true, found))
    right = {
        "words": len(pairs),
        "upos": sum(a.upos == b.upos for a, b in pairs),
        "xpos": sum(a.xpos == b.xpos for a, b in pairs),
        "features": sum(a.features == b.features for a, b in pairs),
        "all_tags": sum(a[1:4] == b[1:4] for a, b in pairs),
        "lemmas": sum(a.lemma in ("_", b.lemma) for a, b in pairs),
    }
    return {
        "tokens": by_span(set(pairwise(true.bounds)), set(pairwise(found.bounds))),
        "sentences": by_span(true.sentence_spans, found.sentence_spans),
        **{metric: FScore(n, n_true, n_found) for metric, n in right.items()},
    }


def add_up(parts: Sequence[RawScores]) -> RawScores:
    """The scores of several corpora as one."""
    return {
        metric: FScore(*map(sum, zip(*(part[metric] for part in parts), strict=True)))
        for metric in METRICS
    }


def _words(sentence: Sentence) -> list[_ScoredWord]:
    blanks = [""] * len(sentence.words)
    columns = (sentence.column(attr) or blanks for attr in ("pos", "tag", "morph", "lemma"))
    return [
        _ScoredWord(word.lower(), upos or "_", xpos or "_", _universal(features), lemma or "_")
        for word, upos, xpos, features, lemma in zip(sentence.words, *columns, strict=True)
    ]


def _universal(features: str) -> frozenset[str]:
    return frozenset(f for f in features.split("|") if f.partition("=")[0] in UNIVERSAL_FEATURES)


def _aligned(true: _Text, found: _Text) -> Iterator[tuple[_ScoredWord, _ScoredWord]]:
    """The pairs of a gold word and a predicted word that match."""
    shared = sorted(set(true.bounds) & set(found.bounds))
    for ours, theirs in zip(true.cut_at(shared), found.cut_at(shared), strict=True):
        if any(len(words) > 1 for words in ours + theirs):
            yield from _common_words(*([w for t in side for w in t] for side in (ours, theirs)))
        elif len(ours) == len(theirs) == 1:
            yield ours[0][0], theirs[0][0]


def _common_words(
    a: list[_ScoredWord], b: list[_ScoredWord]
) -> Iterator[tuple[_ScoredWord, _ScoredWord]]:
    """A longest common subsequence of their forms."""
    longest = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]  # of a[i:] and b[j:]
    for i in reversed(range(len(a))):
        for j in reversed(range(len(b))):
            matched = 1 + longest[i + 1][j + 1] if a[i].form == b[j].form else 0
            longest[i][j] = max(matched, longest[i + 1][j], longest[i][j + 1])
    i = j = 0
    while i < len(a) and j < len(b):
        if a[i].form == b[j].form:
            yield a[i], b[j]
            i, j = i + 1, j + 1
        elif longest[i][j] == longest[i + 1][j]:
            i += 1
        else:
            j += 1
