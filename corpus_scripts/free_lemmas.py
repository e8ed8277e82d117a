"""What the lemmatizer learns from the model-labelled text, as sentences of one word."""

from collections import Counter
from collections.abc import Callable, Iterator

from spacy.language import Language
from spacy.tokens import Doc

from spacy_hmmtag.corpora import Sentence

# Each inflected tag, and the tag of its lemma.
BASES = {"NNS": "NN", "JJR": "JJ", "JJS": "JJ", **dict.fromkeys(["VBD", "VBG", "VBN", "VBZ"], "VB")}


def base_verbs(labelled: list[Sentence], gold: list[Sentence]) -> Iterator[Sentence]:
    """Each is its own lemma. Knowing it decides between "wip" and "wipe" for "wiped"."""
    known = {lemma for s in gold for lemma in s.lemmas or ()}
    counts = Counter(token for s in labelled for token in zip(*s[:3], strict=True))
    for (word, tag, pos), n in counts.items():
        if tag == "VB" and n > 1 and word.isalpha() and word.islower() and word not in known:
            yield Sentence([word], [tag], [pos], lemmas=[word])


def corrections(
    labelled: list[Sentence], gold: list[Sentence], ours: Callable[..., str], teacher: Language
) -> Iterator[Sentence]:
    """The teacher's lemma of an inflected word, where the text has that lemma and lacks ours."""
    known = {token for s in gold for token in zip(s.words, s.tags, strict=True)}
    seen = {token for s in labelled for token in zip(s.words, s.tags, strict=True)} | known
    places = {}
    for sentence in labelled:
        for i, (word, tag, pos) in enumerate(zip(*sentence[:3], strict=True)):
            is_new = tag in BASES and word.isalpha() and word.islower() and (word, tag) not in known
            if is_new and (ours(word, tag, pos), BASES[tag]) not in seen:
                places.setdefault((word, tag, pos), (sentence.words, i))
    docs = teacher.pipe(Doc(teacher.vocab, words) for words, _ in places.values())
    for ((word, tag, pos), (_, i)), doc in zip(places.items(), docs, strict=True):
        lemma = doc[i].lemma_
        if doc[i].tag_ == tag and lemma != word and (lemma, BASES[tag]) in seen:
            yield Sentence([word], [tag], [pos], lemmas=[lemma])
