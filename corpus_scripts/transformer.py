"""A transformer, fine-tuned on a treebank's tags, as one teacher of the bundled model.

It is the first layers of RoBERTa (Liu and others, 2019; MIT licence) under one linear layer.
Fine-tuning and labelling take about an hour on a CPU, so the weights and every label are kept in
a folder. PyTorch and `transformers` are imported only when that folder lacks a sentence.
"""

import hashlib
import json
import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

PRETRAINED = "FacebookAI/roberta-base"
LAYERS = 8  # of its 12
EPOCHS = 2
LEARNING_RATE = 8e-5
WARM_UP = 0.05  # the share of the steps over which the learning rate rises
TRAINING_BATCH, LABELLING_BATCH = 400, 1500  # words
MAX_WORDS, MAX_PIECES = 120, 512  # a longer sentence is read in parts
SENTENCES_PER_FILE = 10_000

Words = Sequence[str]


class Transformer:
    """`training` has the words and the tags of each sentence."""

    def __init__(self, folder: Path, training: Sequence[tuple[Words, Words]]) -> None:
        self.training = [(list(words), list(tags)) for words, tags in training]
        self.tags = sorted({tag for _, tags in self.training for tag in tags})
        recipe = [PRETRAINED, LAYERS, EPOCHS, LEARNING_RATE, TRAINING_BATCH, self.training]
        self.folder = folder / _digest(recipe)
        self.folder.mkdir(parents=True, exist_ok=True)
        self._labels: dict[str, np.ndarray] = {}
        for path in sorted(self.folder.glob("labels-*.npz")):
            with np.load(path) as saved:
                rows = np.split(saved["probabilities"], np.cumsum(saved["lengths"])[:-1])
                self._labels.update(zip(saved["keys"].tolist(), rows, strict=True))

    def probabilities(self, sentences: Sequence[Words]) -> np.ndarray:
        """P(tag | sentence), as [tokens, tags]."""
        self.prepare(sentences)
        return np.vstack([self._labels[_digest(words)] for words in sentences]).astype(float)

    def prepare(self, sentences: Iterable[Words]) -> None:
        """Label the sentences that the folder lacks, and keep their labels there."""
        by_key = {_digest(words): words for words in sentences}
        missing = [key for key in by_key if key not in self._labels]
        for start in range(0, len(missing), SENTENCES_PER_FILE):
            keys = missing[start : start + SENTENCES_PER_FILE]
            rows = self._label([by_key[key] for key in keys])
            self._labels.update(zip(keys, rows, strict=True))
            unfinished = self.folder / "unfinished.npz"
            lengths = [len(some) for some in rows]
            np.savez(unfinished, keys=keys, lengths=lengths, probabilities=np.vstack(rows))
            unfinished.replace(self.folder / f"labels-{_digest(keys)}.npz")

    def _label(self, sentences: list[Words]) -> list[np.ndarray]:
        import torch

        network = self._network.eval()
        parts = [part for words in sentences for part in _parts(words)]
        rows: dict[int, np.ndarray] = {}
        for batch in tqdm(list(_batches(parts, LABELLING_BATCH)), "Transformer", disable=None):
            with torch.inference_mode():
                logits = self._logits(network, [parts[i] for i in batch])
            ends = np.cumsum([len(parts[i]) for i in batch])
            probabilities = logits.softmax(dim=-1).numpy().astype(np.float16)
            rows.update(zip(batch, np.split(probabilities, ends[:-1]), strict=True))
        in_order = np.vstack([rows[i] for i in range(len(parts))])
        return np.split(in_order, np.cumsum([len(words) for words in sentences])[:-1])

    @cached_property
    def _network(self) -> Any:
        import torch
        from transformers import AutoModelForTokenClassification

        torch.manual_seed(0)
        network = AutoModelForTokenClassification.from_pretrained(
            PRETRAINED, num_hidden_layers=LAYERS, num_labels=len(self.tags)
        )
        weights = self.folder / "weights.pt"
        if weights.exists():
            network.load_state_dict(torch.load(weights))
        else:
            self._fine_tune(network)
            torch.save(network.state_dict(), self.folder / "unfinished.pt")
            (self.folder / "unfinished.pt").replace(weights)
        return network

    def _fine_tune(self, network: Any) -> None:
        import torch

        words = [part for some, _ in self.training for part in _parts(some)]
        tags = [part for _, some in self.training for part in _parts(some)]
        batches, shuffler = list(_batches(words, TRAINING_BATCH)), random.Random(0)
        steps = [batch for _ in range(EPOCHS) for batch in shuffler.sample(batches, len(batches))]

        network.train().base_model.embeddings.requires_grad_(False)
        learnt = [weight for weight in network.parameters() if weight.requires_grad]
        optimizer = torch.optim.AdamW(learnt, LEARNING_RATE, fused=True)
        schedule = torch.optim.lr_scheduler.LambdaLR(
            optimizer, lambda step: min((step + 1) / (WARM_UP * len(steps)), 1 - step / len(steps))
        )
        for batch in tqdm(steps, "Fine-tuning", disable=None):
            gold = torch.tensor([self.tags.index(tag) for i in batch for tag in tags[i]])
            logits = self._logits(network, [words[i] for i in batch])
            torch.nn.functional.cross_entropy(logits, gold).backward()
            torch.nn.utils.clip_grad_norm_(learnt, 1.0)
            optimizer.step()
            schedule.step()
            optimizer.zero_grad()

    @cached_property
    def _tokenizer(self) -> Any:
        from transformers import AutoTokenizer

        return AutoTokenizer.from_pretrained(PRETRAINED, add_prefix_space=True)

    def _logits(self, network: Any, sentences: list[Words]) -> Any:
        """[words, tags]. A word is read at its first piece."""
        import torch

        tokenizer, pieces, rows, columns = self._tokenizer, [], [], []
        for row, words in enumerate(sentences):
            # WikiText's <unk> would be taken for one of RoBERTa's own marks.
            spaced = [" " + ("unk" if word == "<unk>" else word) for word in words]
            longest = (MAX_PIECES - 2) // len(words)
            ids = [tokenizer.bos_token_id]
            for word in tokenizer(spaced, add_special_tokens=False)["input_ids"]:
                rows.append(row)
                columns.append(len(ids))
                ids += word[:longest]
            pieces.append([*ids, tokenizer.eos_token_id])
        padded = tokenizer.pad({"input_ids": pieces}, return_tensors="pt")
        has_bfloat16 = torch.cpu._is_avx512_bf16_supported()  # emulated, it is slower than float32
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16):
            return network(**padded).logits[rows, columns].float()


def _parts(words: Words) -> Iterator[Words]:
    return (words[start : start + MAX_WORDS] for start in range(0, len(words), MAX_WORDS))


def _batches(sentences: list[Words], size: int) -> Iterator[list[int]]:
    """The numbers of sentences that are about as long as each other, so that little is padding."""
    batch, n_words = [], 0
    for i in sorted(range(len(sentences)), key=lambda i: len(" ".join(sentences[i]))):
        batch.append(i)
        n_words += len(sentences[i])
        if n_words >= size:
            yield batch
            batch, n_words = [], 0
    if batch:
        yield batch


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20]
