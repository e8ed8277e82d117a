"""A tiny corpus, and short ways to train on text written as `word/TAG`."""

import subprocess
import sys
from pathlib import Path
from unittest import mock

import spacy
from spacy.lang.en import English
from spacy.tokens import Doc
from spacy.training import Example
from typer.testing import CliRunner

from spacy_hmmtag.cli import app

ROOT = Path(__file__).parent.parent
PIPELINES = {"english", "lemmas", "treebank"}  # the configs that have more than a tagger
CONFIGS = sorted({path.stem for path in (ROOT / "configs").glob("*.cfg")} - PIPELINES)

CORPUS = [
    "The/DT dog/NN can/MD run/VB ./.",
    "The/DT can/NN rusts/VBZ ./.",
    "A/DT cat/NN walks/VBZ slowly/RB ./.",
    "Dogs/NNS can/MD fish/VB ./.",
    "The/DT fish/NN swims/VBZ quickly/RB ./.",
    "Anna/NNP likes/VBZ the/DT long/JJ walks/NNS ./.",
    "We/PRP can/MD walk/VB the/DT dog/NN ./.",
    "They/PRP like/VBP a/DT short/JJ run/NN ./.",
    "Tom/NNP opened/VBD the/DT old/JJ can/NN ./.",
    "She/PRP walked/VBD 12/CD miles/NNS ./.",
    "Cats/NNS like/VBP fish/NN ./.",
    "He/PRP can/MD see/VB Anna/NNP ./.",
]
POS = {
    **dict.fromkeys(["VB", "VBZ", "VBP", "VBD"], "VERB"),
    **{"DT": "DET", "NN": "NOUN", "NNS": "NOUN", "MD": "AUX", ".": "PUNCT", "RB": "ADV"},
    **{"NNP": "PROPN", "JJ": "ADJ", "PRP": "PRON", "CD": "NUM"},
}


FEW_SPECIAL_CASES = {
    text: tokens
    for text, tokens in English.Defaults.tokenizer_exceptions.items()
    if text.isspace() or text.lower().startswith(("can", "do", "it", "is", "i'", "'s", "mr", "e.g"))
}


def split(line):
    words, tags = zip(*(item.rsplit("/", 1) for item in line.split(" ")), strict=True)
    return list(words), list(tags)


def lemma(word, tag):
    ending = {"NNS": "s", "VBZ": "s", "VBD": "ed"}.get(tag, "")
    return word if tag == "NNP" else word.lower().removesuffix(ending)


def gold(vocab, *lines):
    """A Doc with a sentence for each line."""
    sentences = [split(line) for line in lines]
    tags = [tag for _, tags in sentences for tag in tags]
    return Doc(
        vocab,
        words=[word for words, _ in sentences for word in words],
        tags=tags,
        lemmas=[lemma(*pair) for s in sentences for pair in zip(*s, strict=True)],
        pos=[POS.get(tag, "") for tag in tags],
        sent_starts=[i == 0 for words, _ in sentences for i in range(len(words))],
    )


def examples(nlp, lines=CORPUS):
    golds = [gold(nlp.vocab, line) for line in lines]
    return [Example(Doc(nlp.vocab, words=[t.text for t in doc]), doc) for doc in golds]


def blank(lang="en", **config):
    """Its English has few special cases, as spaCy takes a quarter of a second over all of them."""
    with mock.patch.object(English.Defaults, "tokenizer_exceptions", FEW_SPECIAL_CASES):
        nlp = spacy.blank(lang)
    return nlp, nlp.add_pipe("hmm_tagger", config=config)


def trained(lines=CORPUS, **config):
    nlp, tagger = blank(**config)
    nlp.initialize(lambda: examples(nlp, lines))
    return nlp, tagger


def model(config="default", transitions=None, emissions=None):
    """The model block of one of our configs, with some settings changed."""
    block = spacy.util.load_config(ROOT / "configs" / f"{config}.cfg")["components"]["hmm_tagger"]
    block["model"]["transitions"].update(transitions or {})
    block["model"]["emissions"].update(emissions or {})
    return block["model"]


def tags(doc):
    return " ".join(token.tag_ for token in doc)


def labelled(doc):
    """Each sentence as word/TAG/lemma."""
    return [" ".join(f"{t.text}/{t.tag_ or t.pos_}/{t.lemma_}" for t in s) for s in doc.sents]


def counts(tagger):
    return tagger.core.counts


def write_conllu(path, lines=CORPUS):
    rows = []
    for line in lines:
        for i, (word, tag) in enumerate(zip(*split(line), strict=True), 1):
            rows.append(f"{i}\t{word}\t{lemma(word, tag)}\t{POS[tag]}\t{tag}\t_\t_\t_\t_\t_\n")
        rows.append("\n")
    path.write_text("".join(rows), "utf-8")
    return path


def cli(*arguments, input=None):
    """Run `spacy-hmmtag` in this process."""
    return CliRunner().invoke(app, list(map(str, arguments)), input=input, catch_exceptions=False)


def python(*arguments, **options):
    """Run a new interpreter, which has imported nothing of ours, and return its output."""
    command = [sys.executable, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout
