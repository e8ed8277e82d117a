"""What the lemmatizer learns from the model-labelled text, as sentences of one or two words."""

from collections import Counter
from collections.abc import Iterator

from spacy_hmmtag import HMMLemmatizer
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.corpora.corpus_counts import count_sentences
from spacy_hmmtag.pipeline.word_sources import PACKAGE

BASE_TAGS = "VB", "NN", "JJ"
# The words that "'s" stands for, each with its tag and its lemma.
FULL_FORMS = {("is", "VBZ"): "be", ("has", "VBZ"): "have"}


def train_lemmatizer(
    lemmatizer: HMMLemmatizer, gold: list[Sentence], labelled: list[Sentence]
) -> None:
    lemmatizer.set_dictionary(PACKAGE)  # WordNet's
    sentences = [*gold, *base_forms(labelled, gold), *auxiliaries(labelled)]
    lemmatizer.add_counts(count_sentences(sentences, *lemmatizer.count_spec))


def base_forms(labelled: list[Sentence], gold: list[Sentence]) -> Iterator[Sentence]:
    """Each is its own lemma. WordNet lacks the new ones, and does not say which are common."""
    known = {token for s in gold for token in zip(s.words, s.tags, strict=True)}
    counts = Counter(token for s in labelled for token in list(zip(*s[:3], strict=True))[1:])
    words = {word for word, _, _ in counts}
    for (word, tag, pos), n in counts.items():
        keeps_capital = tag == "JJ" and word.istitle() and word.lower() not in words  # "Dutch"
        is_base = tag in BASE_TAGS and word.isalpha() and (word.islower() or keeps_capital)
        if is_base and n > 1 and (word, tag) not in known:
            yield Sentence([word], [tag], [pos], lemmas=[word])


def auxiliaries(labelled: list[Sentence]) -> Iterator[Sentence]:
    """Each "is" or "has" with its next word but adverbs, and after a pronoun also as "'s"."""
    for sentence in labelled:
        tokens = [token for token in zip(*sentence[:3], strict=True) if token[1] != "RB"]
        for before, own, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
            if own[2] == "AUX" and own[:2] in FULL_FORMS and after[1]:
                lemma = FULL_FORMS[own[:2]]
                yield Sentence(*map(list, zip(own, after, strict=True)), lemmas=[lemma, ""])
                if before[2] == "PRON":
                    columns = map(list, zip(before, ("'s", *own[1:]), after, strict=True))
                    yield Sentence(*columns, lemmas=["", lemma, ""])
