"""`spacy_hmmtag.CountingTokenizer`, `v1` and `v2`: the tokenizer that learns from a corpus."""

# No `from __future__ import annotations` here: spaCy validates `initialize` by its annotations.

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import get_lang_class, registry
from spacy.vocab import Vocab

from ..errors import HMMTagError
from ..text.tokens.by_counts.cutter import CutterWithRules
from ..text.tokens.by_counts.tables import SpecialCases, has_spacing
from ..text.tokens.by_counts.token_model import TokenModel
from .docs import make_docs
from .example_counter import ExampleCounter
from .learner import Learner
from .tokenizer import HMMTokenizer, TextSplitter, by_rules, piece_of, split, token_of

NAMES = "spacy_hmmtag.CountingTokenizer.v1", "spacy_hmmtag.CountingTokenizer.v2"
NO_SPACING = (
    "The corpus does not show which tokens are written together, as SpaceAfter=No does in "
    "CoNLL-U, so the tokenizer goes by rules to part them."
)


class CountingTokenizer(Learner):
    """Splits text as its corpus does. What that cannot show, it leaves to a `Tokenizer.v1`."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    name = "the tokenizer"
    core: TokenModel

    def __init__(self, vocab: Vocab, version: int = 1) -> None:
        self.vocab, self.core = vocab, TokenModel(version)
        self.counter = ExampleCounter(self.core)
        self._by_rules: tuple[SpecialCases, HMMTokenizer] | None = None

    def __call__(self, text: str) -> Doc:
        return make_docs(self.vocab, split(self.splitter, (text,)))[0]

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    @property
    def splitter(self) -> TextSplitter:
        cutter = self.core.estimated
        if cutter.has_spacing:
            return cutter
        rules = self._fallback().splitter
        return CutterWithRules(cutter, rules) if cutter.is_trained else rules

    def _fallback(self) -> HMMTokenizer:
        special_cases = self.core.estimated.special_cases
        if self._by_rules is None or self._by_rules[0] is not special_cases:
            tokenizer = by_rules(self.vocab, get_lang_class(self.vocab.lang or "xx").Defaults)
            for text, tokens in special_cases.items():
                tokenizer.add_special_case(text, list(map(token_of, tokens)))
            self._by_rules = special_cases, tokenizer
        return self._by_rules[1]

    def add_special_case(self, string: str, substrings: Iterable[dict[Any, str]]) -> None:
        """As spaCy's: wherever the string is not part of a longer word, it gets these tokens."""
        substrings = list(substrings)
        HMMTokenizer(self.vocab)._validate_special_case(string, substrings)
        tokens = tuple(map(piece_of, substrings))
        if not string or string != string.strip() or not all(word for word, _ in tokens):
            raise HMMTagError(
                f"The special case {string!r} has an empty token, or whitespace at an edge. "
                "Leave that out."
            )
        cases = self.core.resources.special_cases | {string: tokens}
        self.core.set_resources(special_cases=cases)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        pkuseg_model: Any = None,  # unused: every Chinese config has these two for its tokenizer
        pkuseg_user_dict: Any = None,
    ) -> None:
        """Forget all counts, and count every example."""
        self._count_all(get_examples, nlp, may_lack=True)
        if not self.knows_spacing and self.counter.has_met_examples:
            self.counter.warn(NO_SPACING)

    @property
    def knows_spacing(self) -> bool:
        return has_spacing(self.core.counts.tallies)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        return Scorer.score_tokenization(examples)

    def _file(self, path: str | Path) -> Path:
        return Path(path)  # a file, as spaCy's tokenizer has, so that either can replace the other

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.vocab, self.core.version), self.to_bytes()

    def __setstate__(self, file: bytes) -> None:
        self._load(file, "The pickled tokenizer", ())


def _create(nlp: Language, version: int = 1) -> CountingTokenizer:
    return CountingTokenizer(nlp.vocab, version)


@registry.tokenizers(NAMES[0])
def create_tokenizer() -> Callable[[Language], CountingTokenizer]:
    return _create


@registry.tokenizers(NAMES[1])
def create_tokenizer_v2() -> Callable[[Language], CountingTokenizer]:
    return partial(_create, version=2)
