"""Splitting a text by counts: into atoms, then into tokens, and some of those into words."""

import re
from itertools import pairwise
from typing import Any

from ....store.int_list import IntList
from ....typography import without_typography
from ...addresses import address_spans
from ...batch import UNKNOWN, Batch
from ...gaps.gap_reader import GapReader
from ...gaps.log_odds import gap_scorer
from ...word_table import BLANK, WordTable
from .atoms import add_missing_spaces, atom_spans, atom_traits, classes_of
from .clitics import CliticSplitter
from .marks import MarkCutter, Spans
from .multiword_splitter import GLUED, IN_CONTEXT, MultiwordSplitter, as_written, split_words
from .tables import CONTEXTS, TokenTables

_INNER_SPACES = " ", "\xa0", "\u202f", "\u2009"  # a token may hold one of these between two atoms
MOST_ATOMS = 7  # of a listed word

_find_final_apostrophe = re.compile(r"[aeiouAEIOU]['’](?!\w)").search


class Cutter:
    """Splits texts by estimated tables. It can do so only if it `is_trained`.

    Unless it `has_spacing`, it needs rules to say where tokens that are written together part.
    """

    def __init__(self, tables: TokenTables, dictionary: Any) -> None:
        self.special_cases, self.is_trained = tables.special_cases, tables.gaps is not None
        self.has_spacing, self._knows_emoji = tables.has_spacing, tables.has_emoji
        self.marked = frozenset(tables.marked)
        if tables.gaps is not None:
            self._gaps = GapReader(gap_scorer(CONTEXTS, tables.gaps), tables.gaps, atom_traits)
        self._marks: Any = MarkCutter(tables.marks) if tables.marks else None
        self._clitics: Any = CliticSplitter(tables.clitics, dictionary) if tables.clitics else None
        self._dictionary = dictionary
        self._multiwords = MultiwordSplitter(tables.multiwords) if tables.multiwords else None
        longest_first = sorted(self.special_cases, key=len, reverse=True)
        self._special = re.compile("|".join(map(re.escape, longest_first)))

    def add_text(self, text: str, batch: Batch, ruled_ends: set[int] | None = None) -> None:
        """Add a text's words to a batch, as one input. Rules may have given its tokens' ends."""
        table, addresses = batch.table, address_spans(text)
        specials = [m.span() for m in self._special.finditer(text)] if self.special_cases else []
        classes = classes_of(text, addresses)
        atoms = atom_spans(classes)
        if ruled_ends is not None:
            atoms = _parted(atoms, ruled_ends)
        elif ("'" in text or "’" in text) and _find_final_apostrophe(text):
            atoms = self._with_accents(text, atoms)
        is_cut = self._cuts(text, atoms, ruled_ends, table)
        if "e" in classes or "f" in classes:
            self._cut_at_emoji(classes, atoms, is_cut)
        if self._marks is not None:
            self._cut_at_marks(text, atoms, is_cut, table)
            if "0.0" in classes:  # a mark between digits
                _keep_whole(self._marks.number_spans(text), atoms, is_cut, may_go_on=True)
            if "#" in text or "@" in text:  # the counts may take more into one, as after a hyphen
                _keep_whole(self._marks.tag_spans(text, classes), atoms, is_cut, may_go_on=True)
        if self._dictionary is not None and self._dictionary.has_own:
            _keep_whole(self._listed_spans(text, atoms), atoms, is_cut)
        if addresses or specials:
            _keep_whole(addresses + specials, atoms, is_cut)

        spans, tokens, first = [], IntList(), 0
        for i in range(len(atoms)):
            if is_cut[i]:
                start, end, first = atoms[first][0], atoms[i][1], i + 1
                spans.append((start, end))
                tokens.append(table.number(text[start:end]))

        analyses, special_spans, done = self._analyses(tokens, table), set(specials), 0
        for i in range(len(tokens)):
            (start, end), token = spans[i], tokens.get(i)
            if start > done:  # whitespace is a token of its own, as in any Doc
                batch.add(table.number(text[done:start]), False, UNKNOWN)
            has_space = end < len(text) and text[end] == " "
            if specials and spans[i] in special_spans:
                _add_special_case(self.special_cases[text[start:end]], has_space, batch)
            elif analyses[i]:
                _add_words(text[start:end], analyses[i], has_space, batch)
            else:
                batch.add(token, has_space, UNKNOWN)
            done = end + has_space
        if done < len(text):
            batch.add(table.number(text[done:]), False, UNKNOWN)
        batch.end_input()

    def _listed_spans(self, text: str, atoms: Spans) -> Spans:
        """Where the text has a word of a user's list that is several atoms, as "C#" is."""
        spans = []
        for first, (start, _) in enumerate(atoms):
            for last in range(first + 1, min(first + MOST_ATOMS, len(atoms))):
                if atoms[last][0] != atoms[last - 1][1]:
                    break
                if self._dictionary.own_analyses(without_typography(text[start : atoms[last][1]])):
                    spans.append((start, atoms[last][1]))
        return spans

    def _with_accents(self, text: str, atoms: Spans) -> Spans:
        """An apostrophe for a known word's accent, as in "citta'", is part of its atom."""
        joined = atoms[:1]
        for start, end in atoms[1:]:
            is_final = text[start] in "'’" and not text[end : end + 1].isalnum()
            if is_final and joined[-1][1] == start:
                word = text[joined[-1][0] : start]
                if word[-1] in "aeiouAEIOU" and self._gaps.count(word + "'"):
                    start = joined.pop()[0]
            joined.append((start, end))
        return joined

    def _cut_at_emoji(self, classes: str, atoms: Spans, is_cut: bytearray) -> None:
        """An emoji is a token. A corpus that has some may show that a run of them is one."""
        for gap in range(len(atoms) - 1):
            n_emoji = sum([classes[start] in "ef" for start, _ in atoms[gap : gap + 2]])
            if n_emoji == 1 or (n_emoji == 2 and not self._knows_emoji):
                is_cut[gap] = True

    def _cut_at_marks(self, text: str, atoms: Spans, is_cut: bytearray, table: WordTable) -> None:
        """Cut the marks off the tokens that they do not belong to."""
        known, first = table.column(self._marks), 0
        if "**" in text or "~~" in text or "__" in text:  # each of these is one mark
            for gap in range(len(atoms) - 1):
                is_cut[gap] &= text[atoms[gap][0] : atoms[gap + 1][1]] not in ("**", "~~", "__")
        for last in range(len(atoms)):
            if not is_cut[last]:
                continue
            if last > first:
                start = atoms[first][0]
                token = table.number(text[start : atoms[last][1]])
                cuts = known.get(token)
                if cuts is None:
                    cuts = known.set(token, self._marks.cuts(table.texts[token]))
                for gap in range(first, last if cuts else first):
                    is_cut[gap] = atoms[gap][1] - start in cuts or atoms[gap + 1][0] - start in cuts
            first = last + 1

    def _cuts(
        self, text: str, atoms: Spans, ruled_ends: set[int] | None, table: WordTable
    ) -> bytearray:
        """For each atom, whether a token ends with it."""
        is_cut = bytearray(b"\1" * len(atoms))
        if len(atoms) < 2:
            return is_cut
        words, spaces = IntList(), bytearray()
        for start, end in atoms:
            words.append(table.number(text[start:end]))
            is_ruled = ruled_ends is not None and end in ruled_ends
            spaces.append(is_ruled or (end < len(text) and text[end].isspace()))
        if self._marks is not None:
            given = bytes(spaces)
            add_missing_spaces(table, words, spaces, self._gaps.count)
            for gap in range(len(atoms) - 1 if ruled_ends is not None else 0):
                spaces[gap] |= spaces[gap + 1] != given[gap + 1]  # the rules missed that mark
        scores, was_cut = self._gaps.scores(table, words, spaces), 1
        for gap in range(len(atoms) - 1):
            was_cut = int(scores[2 * gap + was_cut] >= 0)
            if ruled_ends is not None and not spaces[gap]:
                was_cut = 0
            elif spaces[gap] and not was_cut:
                was_cut = int(text[atoms[gap][1] : atoms[gap + 1][0]] not in _INNER_SPACES)
            is_cut[gap] = was_cut
        return is_cut

    def _analyses(self, typed: IntList, table: WordTable) -> list[str]:
        """Each token's words with separators between them, or "" if it is one word."""
        if self._multiwords is None and self._clitics is None:
            return [""] * len(typed)
        known, analyses, tokens = table.column(self), [], typed
        if self._multiwords is not None:
            tokens = self._multiwords.readings(table).in_text(table, typed)
        for i in range(len(tokens)):
            token = tokens.get(i)
            analysis = known.get(token)
            if analysis is None:
                analysis = known.set(token, self._analysis(token, table))
            if analysis == IN_CONTEXT and self._multiwords is not None:
                before = table.plains[tokens.get(i - 1) if i else BLANK]
                after = table.plains[tokens.get_or_zero(i + 1)]
                analysis = self._multiwords.analysis_between(before, table.spelt(token), after)
            if analysis and typed.get(i) != token:
                analysis = as_written(analysis, table.spelt(typed.get(i)), table.spelt(token))
            analyses.append(analysis)
        return analyses

    def _analysis(self, token: int, table: WordTable) -> str:
        """The corpus decides, or else a verb before clitics does, or else the token's edges do."""
        plain = table.plains[token]
        if self._dictionary is not None and self._dictionary.own_analyses(plain, True):
            return ""
        if self._marks is not None and plain[0] in "#@":
            return ""
        lower = plain.lower()
        may_have_clitic = self._clitics is not None and lower.endswith(self._clitics.endings)
        if may_have_clitic and (split := self._clitics.analysis(lower)):
            return as_written(split, table.spelt(token), table.spelt(token))
        return "" if self._multiwords is None else self._multiwords.analysis(token, table)


class CutterWithRules:
    """For a corpus that shows multiword tokens or spaces in tokens, and not how text is spaced."""

    def __init__(self, cutter: Cutter, rules: Any) -> None:
        self._cutter, self._rules = cutter, rules

    def add_text(self, text: str, batch: Batch) -> None:
        ruled, ends, end = Batch(batch.table), set[int](), 0
        self._rules.add_text(text, ruled)
        start = 0  # of the token before
        for token, has_space in zip(ruled.texts(), ruled.spaces, strict=True):
            joined = without_typography(text[start : end + len(token)]).lower()
            if joined in self._cutter.marked and end in ends:  # the corpus has the two as one token
                ends.remove(end)
            else:
                start = end
            ends.add(end + len(token))
            end += len(token) + has_space
        self._cutter.add_text(text, batch, ends)


def _parted(atoms: Spans, ends: set[int]) -> Spans:
    """The atoms, each cut at those ends that are inside it."""
    parts: Spans = []
    for start, end in atoms:
        parts += pairwise([start, *sorted(ends.intersection(range(start + 1, end))), end])
    return parts


def _keep_whole(spans: Spans, atoms: Spans, is_cut: bytearray, may_go_on: bool = False) -> None:
    """Make each span one token, if its edges are those of atoms."""
    atom_from = {start: i for i, (start, _) in enumerate(atoms)}
    atom_to = {end: i for i, (_, end) in enumerate(atoms)}
    for start, end in spans:
        if start in atom_from and end in atom_to:
            first, last = atom_from[start], atom_to[end]
            for gap in range(max(first - 1, 0), last + (not may_go_on)):
                is_cut[gap] = gap < first or gap == last  # at its two edges only


def _add_special_case(tokens: tuple[tuple[str, ...], ...], has_space: bool, batch: Batch) -> None:
    for text, norm in tokens:
        if norm:
            batch.norms[len(batch.words)] = norm
        batch.add(batch.table.number(text), False, UNKNOWN)
    batch.spaces[-1] = has_space


def _add_words(token: str, analysis: str, has_space: bool, batch: Batch) -> None:
    texts, first = split_words(analysis), len(batch.words)
    is_fused = "".join(texts) != token  # as "de" and "le" do not spell "du"
    for text in texts:
        batch.add(batch.table.number(text), is_fused, UNKNOWN)
    batch.spaces[-1] = has_space
    if is_fused or GLUED not in analysis:
        batch.add_multiword(first, len(batch.words), token, is_fused)
