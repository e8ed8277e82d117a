"""Finding the words that a token holds.

A token that was seen takes its commonest analysis, given its neighbours if it had several. A new
one takes the likeliest pair of edits to its start and its end, which put a separator between the
words. An analysis is favoured if the word that is left of the token's stem is known.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise, product

import numpy as np

from .... import kernel
from ....store.counts.tallies import Rows, Tally
from ....store.strings import StringTable
from ....typography import without_typography
from ...affix_tree import Affixes, beginning, ending
from ...edits import NO_EDIT, Edit, edits_between
from .atoms import may_have_address
from .counting import GLUED, MULTIWORD

KNOWN_WORD_ODDS = 5.0
MIN_KNOWN = 3  # letters. A shorter word is too often known by chance.
MIN_STEM = 2  # letters. A token with less, such as "du", says nothing of others.
SMOOTHING = 3.0  # how many tokens a token's own estimate is worth beside a neighbour's
NEIGHBOUR_WEIGHT = 0.7
MAX_LETTERS = 80  # of a token that may be split
MOST_EDITS = 6  # on each side, that are tried

split_words = re.compile(f"[{MULTIWORD}{GLUED}]").split


@dataclass(frozen=True)
class MultiwordTables:
    """The analyses of the tokens that were seen, and the edits that guess those of new ones."""

    seen: StringTable  # the tokens, in plain form
    # For each that was ever split: a cue, or "" for all -> an analysis -> its count.
    analyses: dict[str, dict[str, dict[str, int]]]
    known: StringTable  # the words, in lower case
    edits: list[Edit]  # number 0 is NO_EDIT
    starts: Affixes
    ends: Affixes

    @classmethod
    def estimate(cls, tally: Tally) -> "MultiwordTables | None":
        """The tables for a tally of `token_words`, or None if no token was ever split."""
        (tokens, *_, analysis_ids), counts = tally.rows
        if not analysis_ids.any():  # "" sorts first
            return None
        plain = list(map(without_typography, tally.strings))
        seen = list(dict.fromkeys(plain[i] for i in np.unique(tokens).tolist()))
        ever_split = {plain[i] for i in tokens[analysis_ids > 0].tolist()}
        is_wanted = np.array([text in ever_split for text in plain])[tokens]
        rows = Rows(tally.rows.columns[:, is_wanted], counts[is_wanted])
        analyses: dict[str, dict[str, dict[str, int]]] = {}
        for (token, before, after, analysis), count in Tally(plain, rows).items():
            for cue in "", *_cues(before, after):
                counted = analyses.setdefault(token, {}).setdefault(cue, {})
                counted[analysis] = counted.get(analysis, 0) + count
        for token, by_cue in analyses.items():
            if len(by_cue[""]) == 1:
                analyses[token] = {"": by_cue[""]}

        examples = {
            (token.lower(), (analysis or token).lower())
            for token in seen
            for analysis in (analyses[token][""] if token in analyses else [""])
        }
        known = sorted({word for _, analysis in examples for word in split_words(analysis)})
        example_tokens, edits = [], []
        for token, analysis in sorted(examples):
            start, stem, end = edits_between(token, analysis)
            if len(stem) >= MIN_STEM:
                example_tokens.append(token)
                edits.append((start, end))
        distinct = sorted({NO_EDIT}.union(*edits))
        number = {edit: i for i, edit in enumerate(distinct)}
        return cls(
            StringTable.of(seen),
            analyses,
            StringTable.of(known),
            distinct,
            Affixes.of(list(map(beginning, example_tokens)), [number[start] for start, _ in edits]),
            Affixes.of(list(map(ending, example_tokens)), [number[end] for _, end in edits]),
        )


def _cues(before: str, after: str) -> Iterator[str]:
    """The features of a token's neighbours: their words, and their last two letters."""
    for side, word in ("<", before.lower()), (">", after.lower()):
        yield f"{side}{word}"
        yield f"{side * 2}{word[-2:]}"


class MultiwordSplitter:
    """Gives a token's analysis: its words, with a separator between them."""

    def __init__(self, tables: MultiwordTables) -> None:
        self._tables = tables
        everything, compiled = np.ones(len(tables.starts.rules), bool), bool(kernel.compiled())
        self._starts = tables.starts.tree(compiled, everything, 0, KNOWN_WORD_ODDS)
        self._ends = tables.ends.tree(compiled, everything, 0, KNOWN_WORD_ODDS)

    def analysis(self, token: str) -> str | None:
        """Its words with separators, "" if it is one word, or None if its neighbours decide."""
        form = self._seen_form(token)
        if form is None and (len(token) > MAX_LETTERS or may_have_address(token)):
            return ""
        if form is None:
            return _as_written(self._guess(without_typography(token).lower()), token)
        by_cue = self._tables.analyses.get(form)
        if by_cue is None:
            return ""
        return _as_written(next(iter(by_cue[""])), token) if len(by_cue) == 1 else None

    def analysis_between(self, before: str, token: str, after: str) -> str:
        """The likeliest analysis, given its neighbours, of a token that was seen with several."""
        by_cue = self._tables.analyses[self._seen_form(token) or ""]
        total = sum(by_cue[""].values())
        cues = _cues(without_typography(before), without_typography(after))
        evidence = [by_cue[cue] for cue in cues if cue in by_cue]

        def score(analysis: str) -> float:
            result = share = by_cue[""][analysis] / total
            for counted in evidence:
                result *= (counted.get(analysis, 0) / share + SMOOTHING) ** NEIGHBOUR_WEIGHT
            return result

        return _as_written(max(by_cue[""], key=score), token)

    def _seen_form(self, token: str) -> str | None:
        plain = without_typography(token)
        return next((form for form in (plain, plain.lower()) if form in self._tables.seen), None)

    def _guess(self, token: str) -> str:
        """The analysis of an unseen token, by the likeliest pair of edits."""
        tables = self._tables
        by_beginning = self._starts.rules_for(beginning(token))
        by_ending = self._ends.rules_for(ending(token))
        starts = [(tables.edits[i], p) for i, p in by_beginning.items()]
        starts = [(edit, p) for edit, p in starts if token.startswith(edit.strip)]
        ends = [(tables.edits[i], p) for i, p in by_ending.items()]
        ends = [(edit, p) for edit, p in ends if token.endswith(edit.strip)]
        best, best_score = "", 0.0
        for (start, p_start), (end, p_end) in product(starts[:MOST_EDITS], ends[:MOST_EDITS]):
            stem = token[len(start.strip) : len(token) - len(end.strip)]
            if len(stem) < MIN_STEM:
                continue
            host = split_words(start.add)[-1] + stem + split_words(end.add)[0]
            is_known = len(host) >= MIN_KNOWN and host in tables.known
            score = p_start * p_end * (KNOWN_WORD_ODDS if is_known else 1)
            if score > best_score:
                best, best_score = start.add + stem + end.add, score
        return best


def _as_written(analysis: str, token: str) -> str:
    """The analysis with the token's own letters where its words spell it, or else with its case."""
    words = split_words(analysis)
    if len(words) < 2 or not all(map(str.strip, words)):
        return ""
    if "".join(words).lower() == without_typography(token).lower():
        ends = list(accumulate(map(len, words), initial=0))
        if ends[-1] == len(token):
            separator = MULTIWORD if MULTIWORD in analysis else GLUED
            return separator.join(token[a:b] for a, b in pairwise(ends))
    analysis = MULTIWORD.join(words)
    if token.isupper() and len(token) > 1:
        return analysis.upper()
    return analysis[0].upper() + analysis[1:] if token[0].isupper() else analysis
