"""Our lemmatizer on gold tokens, without a dictionary and with that of spacy-lookups-data.

It learns from the training part together with its tagger, and reads that tagger's predictions.
With --peer, spaCy's `trainable_lemmatizer` learns from the same data, which takes an hour once.
"""

import os
import zipfile
from pathlib import Path

import spacy
from spacy.language import Language

from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.pipeline.word_sources import PACKAGE

from . import common
from .cnn import train_cnn

LANGUAGES = {"EWT": "en", "French": "fr", "Hungarian": "hu", "Turkish": "tr"}


def treebank(corpora: Path, name: str, part: str) -> list[Sentence]:
    if name != "French":
        return common.treebank(corpora, name, part)
    member = f"UD_French-Sequoia/fr_sequoia-ud-{part}.conllu"
    file = zipfile.ZipFile(corpora / "ud-2.5.zip").extract(member, common.ROOT / ".cache")
    return list(read_corpus(file, attrs=("pos",)))


def train(sentences: list[Sentence], lang: str) -> Language:
    nlp = spacy.blank(lang)
    nlp.add_pipe("hmm_tagger", config={"attrs": ["tag", "pos"] if lang == "en" else ["pos"]})
    nlp.add_pipe("hmm_lemmatizer")
    nlp.initialize(lambda: common.examples(nlp, sentences))
    return nlp


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--cache", type=Path, default=common.ROOT / ".cache")
    parser.add_argument("--part", choices=["dev", "test"], default="test", help="tune on dev")
    parser.add_argument("--peer", action="store_true")
    args = parser.parse_args()
    os.environ.update(common.ONE_THREAD)
    rows = []
    for name, lang in LANGUAGES.items():
        sentences, dev, gold = (
            treebank(args.corpora, name, p) for p in ("train", "dev", args.part)
        )
        nlp, peer = train(sentences, lang), None
        alone = common.accuracy(nlp, gold, "lemma")
        nlp.get_pipe("hmm_lemmatizer").set_dictionary(PACKAGE)
        if args.peer:
            parts = (
                [Sentence(s.words, lemmas=s.lemmas) for s in some] for some in (sentences, dev)
            )
            folder, _ = train_cnn(*parts, args.cache.resolve(), "trainable_lemmatizer", lang)
            peer = common.accuracy(spacy.load(folder), gold, "lemma")
        rows.append(
            [name, *map(common.percent, (alone, common.accuracy(nlp, gold, "lemma"), peer))]
        )
    header = ["corpus", "ours", "with the dictionary", "`trainable_lemmatizer`"]
    common.print_table(f"Lemmas on {args.part}", header, rows)


if __name__ == "__main__":
    main()
