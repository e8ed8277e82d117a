"""The taggers outside spaCy that we are compared with. Each imports only what it needs."""

import pickle
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

Tagged = list[tuple[list[str], list[str]]]
Tag = Callable[[list[str]], list[str]]

# L-BFGS takes time in the square of the number of tags: about an hour on Brown.
MOST_TAGS_FOR_LBFGS = 100


def _pairs(sentences: Tagged) -> list[list[tuple[str, str]]]:
    return [list(zip(words, tags, strict=True)) for words, tags in sentences]


def tnt_trainer(sentences: Tagged) -> Callable[[], Any]:
    from nltk.tag.tnt import TnT

    tagger, pairs = TnT(C=True), _pairs(sentences)
    return lambda: tagger.train(pairs) or tagger


def perceptron_trainer(sentences: Tagged) -> Callable[[], Any]:
    from nltk.tag.perceptron import PerceptronTagger

    random.seed(0)
    tagger, pairs = PerceptronTagger(load=False), _pairs(sentences)
    return lambda: tagger.train(pairs) or tagger


def nltk_tags(tagger: Any) -> Tag:
    return lambda words: [tag for _, tag in tagger.tag(words)]


def load_nltk(path: Path) -> Tag:
    return nltk_tags(pickle.loads(path.read_bytes()))


def crf_features(words: list[str]) -> list[list[str]]:
    """Affixes, case and shape of each word, the words to two places away, and two word pairs."""
    lowers = ["<s>", "<s>", *map(str.lower, words), "</s>", "</s>"]
    result = []
    for i, word in enumerate(words):
        far_left, left, lower, right, far_right = lowers[i : i + 5]
        shape = word[0].isupper(), word.isupper(), "-" in word, any(map(str.isdigit, word)), i == 0
        features = ["bias", f"w={word}", f"l={lower}", f"shape={shape}"]
        features += [f"s{n}={lower[-n:]}" for n in range(1, 5)]
        features += [f"p{n}={lower[:n]}" for n in range(1, 4)]
        features += [f"-2={far_left}", f"-1={left}", f"+1={right}", f"+2={far_right}"]
        features += [f"-1s={left[-3:]}", f"+1s={right[-3:]}"]
        result.append([*features, f"-1l={left} {lower}", f"l+1={lower} {right}"])
    return result


def train_crf(sentences: Tagged, path: Path) -> None:
    import pycrfsuite

    if len({tag for _, tags in sentences for tag in tags}) <= MOST_TAGS_FOR_LBFGS:
        algorithm, settings = "lbfgs", {"c1": 0.05, "c2": 0.05, "max_iterations": 100}
    else:
        algorithm, settings = "pa", {"max_iterations": 8}
    trainer = pycrfsuite.Trainer(algorithm, settings, verbose=False)
    for words, tags in sentences:
        trainer.append(crf_features(words), tags)
    trainer.train(str(path))


def load_crf(path: Path) -> Tag:
    import pycrfsuite

    tagger = pycrfsuite.Tagger()
    tagger.open(str(path))
    return lambda words: tagger.tag(crf_features(words))
