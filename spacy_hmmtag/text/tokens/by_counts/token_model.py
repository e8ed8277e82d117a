"""What a tokenizer counts in a corpus, and the model that holds those counts."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any

from ....dictionary.saved import Dictionary, analyser_for
from ....store.counts import Counts
from ....store.counts.counted_model import CountedModel, Read
from ....store.counts.file_format import strings
from ....store.counts.tallies import Tally
from ...addresses import address_spans
from ...gaps.windows import count_windows
from ...surface import Written, surface_tokens
from .atoms import atom_spans, classes_of
from .cutter import Cutter
from .multiword_splitter import GLUED, MULTIWORD
from .tables import TokenResources, TokenTables


def count_tokens(sentences: Iterable[Written]) -> dict[str, Tally]:
    """The tallies from which a tokenizer is estimated.

    `token_gaps` has the atoms around each gap, and whether a token ends there. A row of
    `token_words` is a token, those before and after it, and its analysis. `word_classes` has each
    word in lower case, with its POS.
    """
    units, cuts = [], []
    rows: list[tuple[str, ...]] = []
    classes: list[tuple[str, str]] = []
    for sentence in sentences:
        tokens = list(_tokens(sentence))
        if not tokens:
            continue
        text = "".join(token + " " * space for token, space, _ in tokens)
        starts = accumulate((len(token) + space for token, space, _ in tokens), initial=0)
        ends = [start + len(token) for start, (token, _, _) in zip(starts, tokens, strict=False)]
        atoms = atom_spans(classes_of(text, address_spans(text)))
        units.append([text[a : b + text.startswith(" ", b)] for a, b in atoms])
        token_ends = set(ends)
        cuts.append([end in token_ends for _, end in atoms])

        texts, analyses = _glued(tokens, ends, {end for _, end in atoms})
        rows += zip(texts, ["", *texts], [*texts[1:], ""], analyses, strict=False)
        pairs = zip(sentence.words, sentence.pos or (), strict=False)
        classes += [(word.lower(), pos) for word, pos in pairs if pos and not word.isspace()]
    if not rows:
        return {}
    tallies = {"token_gaps": count_windows(units, cuts), "token_words": Tally.of(rows)}
    return tallies | ({"word_classes": Tally.of(classes)} if classes else {})


def _tokens(sentence: Written) -> Iterator[tuple[str, bool, str]]:
    """Each token's text, whether whitespace follows, and its analysis.

    A sentence that does not record its spaces yields nothing.
    """
    words, spaces = sentence.words, sentence.spaces
    if not spaces:
        return
    for start, end, text in surface_tokens(words, sentence.multiwords):
        if parts := text.split():
            is_apart = spaces[end - 1] or (end < len(words) and words[end].isspace())
            analysis = MULTIWORD.join(words[start:end]) if end - start > 1 else ""
            yield " ".join(parts), is_apart, analysis


def _glued(
    tokens: list[tuple[str, bool, str]], ends: list[int], atom_ends: set[int]
) -> tuple[list[str], list[str]]:
    """Texts and analyses, where the tokens that share an atom are taken as one."""
    texts, analyses, waiting = [], [], []
    for (text, _, analysis), end in zip(tokens, ends, strict=True):
        if end not in atom_ends:
            waiting.append(text)
            continue
        if waiting:
            parts = [*waiting, text]
            text, analysis = "".join(parts), GLUED.join(parts)
            waiting = []
        texts.append(text)
        analyses.append(analysis)
    return texts, analyses


class TokenModel(CountedModel[TokenResources, Cutter]):
    """The state of a counting tokenizer, as it is trained, merged and saved."""

    OTHER_REMEDY = "or use a tokenizer by rules"
    TABLES, IN_CFG = TokenTables, ("special_cases",)

    def __init__(self, version: int) -> None:
        super().__init__(("tokens",), Counts.empty(("tokens",), history=0), TokenResources({}))
        self.version = version

    def _estimate(self, counts: Counts, resources: TokenResources) -> TokenTables:
        return TokenTables.estimate(counts.tallies, resources, self.version)

    def _ready(self, tables: TokenTables, read: Read[TokenResources]) -> Cutter:
        return Cutter(tables, analyser_for(tables.dictionary, read))

    def _joined(self, other: TokenResources) -> TokenResources:
        cases, dictionary = self.resources
        return TokenResources(other.special_cases | cases, dictionary | other.dictionary)

    def _write_settings(self, resources: TokenResources) -> dict[str, Any]:
        return {"special_cases": sorted(resources.special_cases.items())}

    def _read_settings(self, settings: dict[str, Any], attachment: bytes) -> TokenResources:
        cases = {text: tuple(map(strings, of)) for text, of in settings.get("special_cases", ())}
        if any("".join(word for word, _ in tokens) != text for text, tokens in cases.items()):
            raise ValueError
        return TokenResources(cases, Dictionary(attachment))
