"""`train --attrs all`: fitting a pipeline to whatever its corpus turns out to have."""

import warnings

import numpy as np
from spacy.language import Language

from ..errors import CountingWarning
from ..pipeline.counting_tokenizer import CountingTokenizer
from ..pipeline.learner import Learner
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger
from ..store.counts import Counts
from ..store.counts.counting import SEGMENTS, reorder
from ..tagger import chunker
from ..tagger.models.statistics import MAX_LABELS

STRAY = 0.01  # labels on no more than this share of the words are slips in an empty column
STRAY_LEMMAS = 0.1  # the same for lemmas, among the words that have a letter
_NAMES = {"tag": "tags (XPOS)", "pos": "POS (UPOS)", "morph": "features", "lemma": "lemmas"}


def text_learners(nlp: Language) -> dict[str, Learner]:
    """The tokenizer and the sentencizer, if they count, by what they learn."""
    parts = [nlp.tokenizer, *(pipe for _, pipe in nlp.pipeline)]
    return {p.attrs[0]: p for p in parts if isinstance(p, Learner) and p.attrs[0] in SEGMENTS}


def fit_to_corpus(nlp: Language, counted: dict[Learner, Counts]) -> dict[Learner, Counts]:
    """Give the untrained components only the attributes that were found. Return their counts."""
    tagger, lemmatizer = find_tagger(nlp), find_lemmatizer(nlp)
    counts = counted[tagger]
    found = [attr for attr in tagger.attrs if _share(counts, attr) > STRAY]
    found.sort(key=lambda attr: attr == "tag" and _share(counts, attr) < 0.5)
    decoded = list(found or tagger.attrs)
    for attr in "morph", "tag":
        n_labels = len(set(reorder(counts.labels[1:], counts.attrs, decoded)))
        if n_labels > MAX_LABELS and attr in decoded and len(decoded) > 1:
            decoded.remove(attr)

    fitted: dict[Learner, Counts] = {}
    config = nlp.get_pipe_config(tagger.name) | {"attrs": decoded}
    new: Learner = nlp.replace_pipe(tagger.name, "hmm_tagger", config=_settings(config))  # type: ignore[assignment]
    new.copy_resources(tagger)
    fitted[new] = counts.only(tuple(decoded))
    if lemmatizer and _lemma_share(counted[lemmatizer]) > STRAY_LEMMAS:
        forms = counted[lemmatizer]
        has_features = "morph" in forms.attrs and _share(forms, "morph") > STRAY
        attrs = ["lemma", "morph"] if has_features and "morph" not in decoded else ["lemma"]
        config = nlp.get_pipe_config(lemmatizer.name) | {"attrs": attrs}
        new = nlp.replace_pipe(lemmatizer.name, "hmm_lemmatizer", config=_settings(config))  # type: ignore[assignment]
        new.copy_resources(lemmatizer)
        fitted[new] = forms.only(("tag", "pos", *attrs))
    elif lemmatizer:
        nlp.remove_pipe(lemmatizer.name)

    for attr in set(found).difference(*(learner.attrs for learner in fitted)):
        message = f"The {_NAMES[attr]} are left out: they make more than {MAX_LABELS:,} labels."
        warnings.warn(message, CountingWarning, stacklevel=1)
    return fitted | {learner: counted[learner] for learner in text_learners(nlp).values()}


def _settings(config: dict) -> dict:
    return {key: value for key, value in config.items() if key != "factory"}


def _share(counts: Counts, attr: str) -> float:
    """Of the words, those that have a value of this attribute."""
    values = counts.value_counts(attr)
    return (values.total() - values["_"]) / max(counts.n_tokens, 1)


def _lemma_share(counts: Counts) -> float:
    at, ((*_, words, labels), n) = counts.attrs.index("lemma"), counts.pairs
    has_lemma = np.array([bool(label) and label[at] not in ("", "_") for label in counts.labels])
    n = n * np.array([any(map(str.isalpha, word)) for word in counts.words])[words]
    return n[has_lemma[labels]].sum() / max(n.sum(), 1)


def describe_learnt(nlp: Language) -> str:
    tokenizer, learnt = nlp.tokenizer, []
    if isinstance(tokenizer, CountingTokenizer) and tokenizer.knows_spacing:
        learnt.append("tokens")
    if multiwords := find_tagger(nlp).counts.tallies.get("multiwords"):
        learnt.append(f"{multiwords.rows.counts.sum():,} multiword tokens")
    if "sentences" in text_learners(nlp):
        learnt.append("sentence ends")
    attrs = {attr for _, pipe in nlp.pipeline for attr in getattr(pipe, "attrs", ())}
    learnt += [name for attr, name in _NAMES.items() if attr in attrs]
    learnt += ["noun chunks"] * (chunker.TALLY in find_tagger(nlp).counts.tallies)
    lacking = [name for attr, name in _NAMES.items() if attr not in attrs]
    return f"Learnt {', '.join(learnt)}." + (f" No {' or '.join(lacking)}." if lacking else "")
