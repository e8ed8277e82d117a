"""Our lemmatizer beside spaCy's `trainable_lemmatizer`, on the same data and on gold tokens.

Ours learns from the training part together with its tagger, and reads that tagger's predictions.
Its times include the tagger's. spaCy's training is cached by version and data.
"""

import os
from pathlib import Path

import spacy
from spacy.language import Language

from spacy_hmmtag.corpora import Sentence, to_doc

from . import common
from .cnn import train_cnn
from .trial import timed

LANGUAGES = {"EWT": "en", "Hungarian": "hu", "Turkish": "tr"}
ROUNDS = 5


def train(sentences: list[Sentence], lang: str) -> tuple[Language, float]:
    """A tagger and a lemmatizer, and the seconds from Examples to the first lemma."""
    nlp = spacy.blank(lang)
    nlp.add_pipe("hmm_tagger", config={"attrs": ["tag", "pos"] if lang == "en" else ["pos"]})
    nlp.add_pipe("hmm_lemmatizer")
    examples = common.examples(nlp, sentences)
    return nlp, timed(lambda: (nlp.initialize(lambda: examples), nlp("The first lemma.")))[1]


def first_pass(nlp: Language, gold: list[Sentence]) -> float:
    """The seconds that a freshly loaded copy takes from Docs to Docs."""
    fresh = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    docs = [to_doc(fresh.vocab, [Sentence(s.words)]) for s in gold]
    return timed(lambda: list(fresh.pipe(docs)))[1]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--cache", type=Path, default=common.ROOT / ".cache")
    parser.add_argument("--part", choices=["dev", "test"], default="test", help="tune on dev")
    args = parser.parse_args()
    os.environ.update(common.ONE_THREAD)
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rows = []
    for name, lang in LANGUAGES.items():
        sentences, dev, gold = (
            common.treebank(args.corpora, name, part) for part in ("train", "dev", args.part)
        )
        lemmas = ([Sentence(s.words, lemmas=s.lemmas) for s in part] for part in (sentences, dev))
        folder, seconds = train_cnn(*lemmas, args.cache.resolve(), "trainable_lemmatizer", lang)
        systems = {
            "`hmm_tagger` + `hmm_lemmatizer`": train(sentences, lang),
            "`trainable_lemmatizer`": (spacy.load(folder), seconds),
        }
        tokens = sum(len(s.words) for s in gold)
        for title, (nlp, seconds) in systems.items():
            speed = tokens / min(first_pass(nlp, gold) for _ in range(ROUNDS))
            accuracy = common.percent(common.accuracy(nlp, gold, "lemma"))
            rows.append([name, title, accuracy, f"{seconds:.1f}", f"{round(speed, -3):,.0f}"])
    header = ["corpus", "components", "lemmas", "training, s", "first pass, tokens/s"]
    common.print_table(f"Lemmas on {args.part}", header, rows)


if __name__ == "__main__":
    main()
