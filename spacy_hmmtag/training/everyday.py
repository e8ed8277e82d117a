"""The package's everyday sentences, fitted to the conventions of the corpus that they join."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from spacy.language import Language

from ..corpora import Sentence, read_corpus
from ..corpora.corpus_counts import count_for_each
from ..errors import HMMTagError
from ..pipeline.component import language_of
from ..pipeline.tagger import find_tagger
from ..store.counts import Counts
from ..store.counts.counting import reorder
from ..store.counts.tallies import Rows
from ..tagger.models.statistics import features_of
from ..typography import FINAL, without_typography
from .learners import add_counts, labellers_of, text_learners
from .pipelines import spacy_code

FOLDER = Path(__file__).parent.parent / "data" / "everyday"
CREDIT = {
    "name": "The everyday sentences of spacy-hmmtag",
    "license": "MIT",
    "author": "a language model: they are model-written and model-labelled",
}
SETTLED = 3  # a corpus that has a word so often with a POS has shown how it labels that

Label = tuple[str, str]  # a tag and features


def everyday_file(lang: str) -> Path | None:
    path = FOLDER / f"{spacy_code(lang)}.conllu"
    return path if path.is_file() else None


def check_has_everyday(lang: str) -> None:
    if not everyday_file(lang):
        languages = ", ".join(sorted(path.stem for path in FOLDER.glob("*.conllu")))
        raise HMMTagError(
            f"There are no everyday sentences for {lang!r}, only for {languages}. Check --lang, "
            "or leave out --everyday."
        )


def add_everyday(nlp: Language) -> None:
    """Count them into a trained pipeline, unless it has them, and credit them."""
    if CREDIT in nlp.meta.get("sources", ()):
        return
    if "pos" not in find_tagger(nlp).attrs:
        raise HMMTagError("Everyday sentences are labelled with UPOS. Add pos to --attrs.")
    labellers = labellers_of(nlp)
    given = list(read_corpus(everyday_file(language_of(nlp)) or (), attrs=("pos",)))
    conventions = CorpusLabels([each.counts for each in labellers.values()], given)
    sentences = list(map(conventions.fitted, given))
    # A chat line without a stop would teach that sentences end anywhere.
    punctuated = [each for each in sentences if each.words[-1] in FINAL]
    for role, learner in (labellers | text_learners(nlp)).items():
        some = punctuated if role == "sentences" else sentences
        add_counts(nlp, {role: count_for_each(some, [learner.count_spec])[0]})
    nlp.meta["sources"] = [*nlp.meta.get("sources", ()), CREDIT]


class CorpusLabels:
    """How a corpus labels each POS, and each of the words that some sentences have."""

    def __init__(self, counted: list[Counts], sentences: Iterable[Sentence]) -> None:
        wanted = {_key(word) for sentence in sentences for word in sentence.words}
        self._by_pos = defaultdict[str, Counter[Label]](Counter)
        self._by_word = defaultdict[tuple[str, str], Counter[Label]](Counter)
        self._lemmas = defaultdict[tuple[str, str], Counter[str]](Counter)
        with_features = next((counts for counts in counted if "morph" in counts.attrs), counted[0])
        for word, (pos, tag, morph), n in _rows(with_features, "pos", "tag", "morph"):
            self._by_pos[pos][tag, morph] += n
            if word in wanted:
                self._by_word[word, pos][tag, morph] += n
        for word, (pos, lemma), n in _rows(counted[-1], "pos", "lemma"):
            if word in wanted and lemma:
                self._lemmas[word, pos][lemma] += n
        self._names = {name for own in self._by_pos.values() for _, m in own for name in _parsed(m)}

    def fitted(self, sentence: Sentence) -> Sentence:
        """With the corpus's tags, only its kinds of feature, and its common words' lemmas."""
        tags, morphs, lemmas = [], [], []
        columns = sentence.pos or (), sentence.morphs or ["_"] * len(sentence.words)
        for word, pos, morph, lemma in zip(
            map(_key, sentence.words), *columns, sentence.lemmas or (), strict=True
        ):
            tag, morph = self._label(word, pos, morph)
            usual = self._lemmas[word, pos]
            is_unusual = usual.total() >= SETTLED and lemma not in usual
            tags.append(tag)
            morphs.append(morph)
            lemmas.append(max(usual, key=usual.__getitem__) if is_unusual else lemma)
        return sentence._replace(tags=tags, morphs=morphs, lemmas=lemmas)

    def _label(self, word: str, pos: str, morph: str) -> Label:
        features = {name: value for name, value in _parsed(morph).items() if name in self._names}
        own, of_pos = self._by_word[word, pos], self._by_pos[pos]
        # The corpus may say more or less of the same reading.
        agreeing = [label for label in own if _agree(_parsed(label[1]), features)]
        if agreeing and own.total() >= SETTLED:
            return max(agreeing, key=own.__getitem__)

        def nearness(label: Label) -> tuple[int, int, int]:
            differences = _parsed(label[1]).items() ^ features.items()
            return -len(differences), own[label], of_pos[label]

        # A POS that the corpus lacks has no tag, so the POS itself stands in.
        has_tags = any(tag for labels in self._by_pos.values() for tag, _ in labels)
        tag = max(agreeing or of_pos, key=nearness, default=(pos * has_tags, ""))[0]
        return tag, "|".join(map("=".join, features.items())) or "_"


def _key(word: str) -> str:
    return without_typography(word).lower()


def _rows(counts: Counts, *attrs: str) -> Iterable[tuple[str, tuple[str, ...], int]]:
    """Each counted word in lower case, with its values of some attributes and a count."""
    labels = reorder(counts.labels, counts.attrs, attrs)
    (words, label_ids), totals = Rows.of(counts.pairs.columns[2:], counts.pairs.counts)
    for word, label, n in zip(words.tolist(), label_ids.tolist(), totals.tolist(), strict=True):
        if word:
            yield counts.words[word].lower(), labels[label], n


@cache
def _parsed(morph: str) -> dict[str, str]:
    return features_of((morph,), ("morph",))


def _agree(one: dict[str, str], other: dict[str, str]) -> bool:
    return all(other.get(name, value) == value for name, value in one.items())
