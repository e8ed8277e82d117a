"""The taggers outside spaCy that we are compared with. Each imports only what it needs."""

import pickle
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

Tagged = list[tuple[list[str], list[str]]]
Tag = Callable[[list[str]], list[str]]
Features = Callable[[list[str]], list[list[str]]]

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


def with_clusters(paths: dict[str, str]) -> Features:
    """Add what our tagger has: nodes above the word's cluster, its other case's, and its sides'."""

    def features(words: list[str]) -> list[list[str]]:
        own = ["<s>", *(paths.get(word, "") for word in words), "</s>"]
        result = crf_features(words)
        for i, (word, row) in enumerate(zip(words, result, strict=True)):
            other = paths.get(word.capitalize() if word.islower() else word.lower(), "")
            row += [f"c{n}={own[i + 1][:n]}" for n in (4, 6, 10, 99)]
            row += [f"oc={other}", f"-1c={own[i]}", f"+1c={own[i + 2]}"]
        return result

    return features


def train_crf(sentences: Tagged, path: Path, clusters: dict[str, str] | None = None) -> None:
    import pycrfsuite

    if len({tag for _, tags in sentences for tag in tags}) <= MOST_TAGS_FOR_LBFGS:
        algorithm, settings = "lbfgs", {"c1": 0.05, "c2": 0.05, "max_iterations": 100}
    else:
        algorithm, settings = "pa", {"max_iterations": 8}
    trainer = pycrfsuite.Trainer(algorithm, settings, verbose=False)
    features = with_clusters(clusters) if clusters else crf_features
    for words, tags in sentences:
        trainer.append(features(words), tags)
    path.mkdir(exist_ok=True)
    trainer.train(str(path / "model"))
    (path / "clusters").write_bytes(pickle.dumps(clusters))


def load_crf(path: Path) -> Tag:
    import pycrfsuite

    tagger, clusters = pycrfsuite.Tagger(), pickle.loads((path / "clusters").read_bytes())
    tagger.open(str(path / "model"))
    features = with_clusters(clusters) if clusters else crf_features
    return lambda words: tagger.tag(features(words))


def train_udpipe(corpus: Path, path: Path) -> None:
    """Briefly: how long it trains does not change how fast it runs."""
    from ufal.udpipe import InputFormat, Sentence, Sentences, Trainer

    reader, sentences = InputFormat.newConlluInputFormat(), Sentences()
    reader.setText(corpus.read_text("utf-8"))
    while reader.nextSentence(sentence := Sentence()):
        sentences.push_back(sentence)
    settings = "epochs=2", "iterations=2", Trainer.NONE
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(Trainer.train("morphodita_parsito", sentences, Sentences(), *settings))
