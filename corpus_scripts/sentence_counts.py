"""The counts with which the bundled pipeline finds sentence ends.

Words are classed from plain text, as Punkt does it (Kiss and Strunk, 2006): MASC, the presidents'
addresses, WikiText and the text of EWT's training part. Then the gaps between the words of that
part's paragraphs are counted by those classes. The same files give the same bytes.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np
import spacy
from spacy.pipeline import Sentencizer
from spacy.tokenizer import Tokenizer

from spacy_hmmtag.pipeline.tokenizer import create_tokenizer_v2
from spacy_hmmtag.store.arrays import Ints
from spacy_hmmtag.text.sentences.english_counts import SentenceCounts
from spacy_hmmtag.text.sentences.english_gaps import SHAPE, TokenKinds
from spacy_hmmtag.text.sentences.word_kinds import SHORT, WordClasses, kind_v2

from . import free_text

TREEBANK = "en_ewt-ud-train.conllu"
ENDERS = {".", "?", "!"}
# How often a word of each length must occur without a stop to be no abbreviation.
WHOLE = dict(zip(range(2, SHORT + 1), (100, 10, 5, 3), strict=True))


def build(corpora: Path) -> bytes:
    """The contents of `sentencizer.counts`, from the folder that holds the corpora."""
    tokenizer = create_tokenizer_v2()(spacy.blank("en"))
    gold = paragraphs(corpora / TREEBANK)
    lines = [*plain_lines(corpora), *(sentence for paragraph in gold for sentence in paragraph)]
    classes = class_words([t.text for t in tokenizer(line) if not t.is_space] for line in lines)
    return SentenceCounts(classes, count_gaps(gold, tokenizer, classes)).to_bytes()


def paragraphs(treebank: Path) -> list[list[str]]:
    """The text of each sentence of each paragraph of a CoNLL-U file."""
    result: list[list[str]] = []
    for block in treebank.read_text("utf-8").strip().split("\n\n"):
        if not result or re.search(r"^# new(par|doc)\b", block, re.M):
            result.append([])
        result[-1] += re.findall(r"^# text = (.*)", block, re.M)
    return result


def plain_lines(corpora: Path) -> Iterator[str]:
    """Lines that each start a sentence."""
    for name in ("masc_tagged", "state_union", "inaugural"):
        lines = free_text.lines_of(corpora / f"{name}.zip")
        yield from (re.sub(r"_[^\s_]+(?!\S)", "", line) for line in lines)  # without tags
    for part in ("valid", "test"):
        yield from (corpora / f"wikitext-2-{part}.txt").read_text("utf-8").splitlines()


def class_words(lines: Iterable[list[str]]) -> WordClasses:
    pairs = Counter(pair for words in lines for pair in pairwise(["", *words, ""]))
    first, inner, seen, last, stopped = (Counter[str]() for _ in range(5))
    for (a, b), n in pairs.items():
        first[b] += n * (not a or a in ENDERS)
        inner[b] += n * (a == "," or a.isalnum())
        seen[a.lower()] += n
        last[a.lower()] += n * (not b or b in ENDERS)
        stopped[a.lower()] += n * (b == ".")

    # Inside a sentence, a word that is no name mostly has its lower-case form.
    capitalised = {w for w in first if w.isalpha() and w.istitle()}
    capitalised |= {w.title() for w in inner if w.isalpha() and w.islower()}
    starters = {w for w in capitalised if first[w] >= 4 and first[w] >= 5 * inner[w]}
    common = {w for w in capitalised if inner[w.lower()] + first[w] >= 3 * (inner[w] + 1)}

    words = {w for w in seen if w.isalpha() and w.isascii()}
    dangling = {w for w in words if seen[w] >= 200 and last[w] < 0.01 * seen[w]}
    whole = {
        word
        for word in words
        if len(word) in WHOLE
        and seen[word] - stopped[word] >= max(WHOLE[len(word)], stopped[word] / 2)
        and re.search("[aeiouy]", word)
    }
    return WordClasses(*map(frozenset, (starters, common - starters, dangling, whole)))


def count_gaps(gold: list[list[str]], tokenizer: Tokenizer, classes: WordClasses) -> Ints:
    """The table of `SentenceCounts.gaps`, over the gaps that no rule decides."""
    table = np.zeros((*SHAPE, 2), int)
    enders = frozenset(Sentencizer.default_punct_chars)
    for sentences in gold:
        doc = tokenizer(" ".join(sentences))
        starts = set(accumulate(len(sentence) + 1 for sentence in sentences))
        kinds = [kind_v2(token.text, enders, classes) for token in doc]
        text = TokenKinds(kinds, bytearray(bool(token.whitespace_) for token in doc))
        for gap in filter(None, map(text.gap, range(len(doc)))):
            if gap.ruling is None:
                table[(*gap.features, int(doc[gap.start].idx in starts))] += 1
    return table
