"""What the lemmatizer learns from the model-labelled text, as sentences of one word."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from spacy.language import Language
from spacy.tokens import Doc

from spacy_hmmtag import HMMLemmatizer, HMMTagger
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.jobs.counting import count_sentences

# Each inflected tag, and the tag of its lemma.
BASES = {"NNS": "NN", "JJR": "JJ", "JJS": "JJ", **dict.fromkeys(["VBD", "VBG", "VBN", "VBZ"], "VB")}
FRAMES = {"We saw these {} .": "NNS", "Then she {} .": "VBD", "It has been {} .": "VBN"}


def train_lemmatizer(
    lemmatizer: HMMLemmatizer,
    gold: list[Sentence],
    labelled: list[Sentence],
    tagger: HMMTagger,
    words: list[str],
    teacher: Language,
) -> None:
    """`words` are those of the clusters, most of which the text lacks."""

    def learn(sentences: Iterable[Sentence]) -> Callable[[str, str, str], str]:
        lemmatizer.core.add(count_sentences(sentences, *lemmatizer.core.counted))
        forms = lemmatizer.core.built
        return lambda *tagged: forms.find(*tagged)[0]

    tagged = {token for s in gold + labelled for token in zip(s.words, s.tags, strict=True)}
    ours, listed = learn([*gold, *base_verbs(labelled, gold)]), set(words)
    mended = list(corrections(labelled, gold, lambda *word: word in tagged, ours, teacher))
    framed = in_frames(words, tagger)
    learn(
        corrections(framed, gold + mended, lambda word, _: word in listed, learn(mended), teacher)
    )


def base_verbs(labelled: list[Sentence], gold: list[Sentence]) -> Iterator[Sentence]:
    """Each is its own lemma. Knowing it decides between "wip" and "wipe" for "wiped"."""
    known = {lemma for s in gold for lemma in s.lemmas or ()}
    counts = Counter(token for s in labelled for token in zip(*s[:3], strict=True))
    for (word, tag, pos), n in counts.items():
        if tag == "VB" and n > 1 and word.isalpha() and word.islower() and word not in known:
            yield Sentence([word], [tag], [pos], lemmas=[word])


def in_frames(words: list[str], tagger: HMMTagger) -> Iterator[Sentence]:
    """Words in a sentence of each of FRAMES, where the tagger gives them that frame's tag."""
    for frame, tag in FRAMES.items():
        sentences = [
            frame.format(word).split() for word in words if word.isalpha() and word.islower()
        ]
        labels = (tagger.tag_words(sentences, attr) for attr in ("tag", "pos"))
        for sentence in map(Sentence, sentences, *labels):
            if sentence.tags[-2] == tag:
                yield sentence


def corrections(
    labelled: Iterable[Sentence],
    gold: list[Sentence],
    is_base: Callable[[str, str], bool],
    ours: Callable[[str, str, str], str],
    teacher: Language,
) -> Iterator[Sentence]:
    """The teacher's lemma of an inflected word, where that is a known word and ours is not."""
    known = {token for s in gold for token in zip(s.words, s.tags, strict=True)}
    places = {}
    for sentence in labelled:
        for i, (word, tag, pos) in enumerate(zip(*sentence[:3], strict=True)):
            is_new = tag in BASES and word.isalpha() and word.islower() and (word, tag) not in known
            if is_new and (
                (lemma := ours(word, tag, pos)) == word or not is_base(lemma, BASES[tag])
            ):
                places.setdefault((word, tag, pos), (sentence.words, i))
    docs = teacher.pipe(Doc(teacher.vocab, words) for words, _ in places.values())
    for ((word, tag, pos), (_, i)), doc in zip(places.items(), docs, strict=True):
        lemma = doc[i].lemma_
        is_irregular = tag in ("VBD", "VBN") and not word.endswith("ed")  # rules give it no lemma
        agrees = BASES.get(doc[i].tag_) == BASES[tag] and lemma != word
        if agrees and (is_irregular or is_base(lemma, BASES[tag])):
            yield Sentence([word], [tag], [pos], lemmas=[lemma])
