"""Finding the words that a token holds.

A token that was seen takes its commonest analysis, given its neighbours if it had several. A new
one takes the likeliest pair of edits to its start and its end, which put a separator between the
words. An analysis is favoured if the word that is left of the token's stem is known. It is doubted
if the corpus splits few new tokens that are so short: Italian "urlo" is not "ur" and "lo".
"""

from itertools import accumulate, pairwise
from typing import Any

from ...addresses import may_have_address
from ...affix_tree import AffixNode, beginning, ending
from ...readings import Readings
from ...respeller import Respeller
from ...word_table import SpeltWord, WordTable

# An *analysis* is a token's words with one of these between them, or "" if it is a plain word.
MULTIWORD = "\t"
GLUED = "\n"  # tokens of their own that meet inside an atom, as "can" and "not" do in "cannot"

KNOWN_WORD_ODDS = 5.0
MIN_KNOWN = 3  # letters. A shorter word is too often known by chance.
MIN_STEM = 2  # letters. A token with less, such as "du", says nothing of others.
SMOOTHING = 3.0  # how many tokens a token's own estimate is worth beside a neighbour's
NEIGHBOUR_WEIGHT = 0.7
MAX_LETTERS = 80  # of a token that may be split
MOST_EDITS = 6  # on each side, that are tried
IN_CONTEXT = MULTIWORD  # no analysis: the token's neighbours decide


def split_words(analysis: str) -> list[str]:
    return analysis.replace(GLUED, MULTIWORD).split(MULTIWORD) if analysis else [""]


def cues(before: str, after: str) -> list[str]:
    """The features of a token's neighbours: their words, and their last two letters."""
    before, after = before.lower(), after.lower()
    return ["<" + before, "<<" + before[-2:], ">" + after, ">>" + after[-2:]]


class MultiwordSplitter:
    """Gives a token's analysis: its words, with a separator between them."""

    def __init__(self, tables: Any) -> None:
        """`tables` are `MultiwordTables`."""
        self._seen, self._known = tables.seen.finder, tables.known.finder
        self._analyses, self._edits = tables.analyses, list(map(tuple, tables.edits))
        self._spellings, self._trust = tables.spellings, tables.trust
        self._starts = tables.starts.tree([0], 0, KNOWN_WORD_ODDS)
        self._ends = tables.ends.tree([0], 0, KNOWN_WORD_ODDS)

    def readings(self, table: WordTable) -> Readings:
        return table.kept_for(self, self._new_readings)

    def _new_readings(self) -> Readings:
        return Readings(self._spellings.forms.finder, Respeller(self._spellings))

    def analysis(self, number: int, table: WordTable) -> str:
        """A token's words with separators, "" if it is one word, or else IN_CONTEXT."""
        form = self._seen_form(table.plains[number])
        if form is not None and form not in self._analyses:
            return ""
        token = table.spelt(number)
        if form is None and (len(token.text) > MAX_LETTERS or may_have_address(token.text)):
            return ""
        if form is None:
            return as_written(self._guess(token.lower), token, token)
        by_cue = self._analyses[form]
        return as_written(next(iter(by_cue[""])), token, token) if len(by_cue) == 1 else IN_CONTEXT

    def analysis_between(self, before: str, token: SpeltWord, after: str) -> str:
        """The likeliest analysis, given its neighbours, of a token that was seen with several."""
        by_cue = self._analyses[self._seen_form(token.plain)]
        total = sum(by_cue[""].values())
        evidence = [by_cue[cue] for cue in cues(before, after) if cue in by_cue]
        best, best_score = "", 0.0
        for analysis, count in by_cue[""].items():
            score = share = count / total
            for counted in evidence:
                score *= (counted.get(analysis, 0) / share + SMOOTHING) ** NEIGHBOUR_WEIGHT
            if score > best_score:
                best, best_score = analysis, score
        return as_written(best, token, token)

    def _seen_form(self, plain: str) -> str | None:
        if self._seen.has(plain):
            return plain
        lower = plain.lower()
        return lower if lower != plain and self._seen.has(lower) else None

    def _guess(self, token: str) -> str:
        """The analysis of an unseen token, by the likeliest pair of edits."""
        starts = self._fitting(self._starts.node_for(beginning(token)), token, False)
        ends = self._fitting(self._ends.node_for(ending(token)), token, True)
        trust = self._trust[min(len(token), len(self._trust) - 1)]
        best, best_score, doubted = "", 0.0, 0.0  # what is doubted of a split goes to the whole
        for start_strip, start_add, p_start in starts:
            for end_strip, end_add, p_end in ends:
                stem = token[len(start_strip) : len(token) - len(end_strip)]
                if len(stem) < MIN_STEM:
                    continue
                host = split_words(start_add)[-1] + stem + split_words(end_add)[0]
                is_known = trust > 0.5 and len(host) >= MIN_KNOWN and self._known.has(host)
                probability = p_start * p_end
                if len(host) < len(token):
                    doubted += (1 - trust) * probability
                    probability *= trust
                score = probability * (KNOWN_WORD_ODDS if is_known else 1)
                if score > best_score:
                    best, best_score = start_add + stem + end_add, score
        return best if best_score > doubted else token

    def _fitting(self, node: AffixNode, token: str, at_end: bool) -> list[Any]:
        """The likeliest edits that fit: what each strips and adds, and its probability."""
        edits: list[Any] = []
        rank, ranked = 0, node.ranked(0)
        while ranked is not None and len(edits) < MOST_EDITS:
            strip, add = self._edits[ranked.rule]
            if token.endswith(strip) if at_end else token.startswith(strip):
                edits.append((strip, add, ranked.probability))
            rank += 1
            ranked = node.ranked(rank)
        return edits


def as_written(analysis: str, token: SpeltWord, read: SpeltWord) -> str:
    """The analysis with the token's own letters where its words spell it, or else with its case.

    `read` is the word that the token was taken for.
    """
    if MULTIWORD not in analysis and GLUED not in analysis:
        return ""
    words, text = split_words(analysis), token.text
    if not all(map(str.strip, words)):
        return ""
    if "".join(words).lower() == read.lower:
        ends = list(accumulate(map(len, words), initial=0))
        if ends[-1] == len(text):
            separator = MULTIWORD if MULTIWORD in analysis else GLUED
            return separator.join([text[a:b] for a, b in pairwise(ends)])
    analysis = MULTIWORD.join(words)
    if text.isupper() and len(text) > 1:
        return analysis.upper()
    return analysis[0].upper() + analysis[1:] if text[0].isupper() else analysis
