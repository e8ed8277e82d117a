"""The lemmas and features of a batch of tagged words."""

import threading
from collections.abc import Callable

from .. import kernel
from ..store.arrays import Ints
from .form_cache import FormCache
from .label_finders import Convert, LabelFinders
from .rules import apply_start_edit
from .tables import FormTables

MAX_ENTRIES = 200_000  # at most about 60 MB, after which the cache starts afresh


class FormFinder:
    """A lemmatizer that is ready to run: its tables, and a cache of tagged words."""

    def __init__(
        self, tables: FormTables, attrs: tuple[str, ...], convert: Convert | None = None
    ) -> None:
        self.tables, self._attrs, self._convert = tables, attrs, convert
        self._extension = kernel.compiled()
        self._lock = threading.Lock()
        self._cache = self._new_cache()

    def _new_cache(self) -> FormCache:
        source = LabelFinders(self.tables, self._attrs, self._convert)
        if self._extension:
            return self._extension.FormCache(source, apply_start_edit)
        return FormCache(source)

    def __call__(
        self, words: list[str] | Ints, labels: Ints, marks: Ints, spell: Callable[[int], str]
    ) -> tuple[list[str], Ints]:
        """Some strings and, as [tokens, 2], the places there of each token's lemma and features.

        `words` has strings or their keys, and `labels` is [tokens, 2]: the keys of the tag and the
        POS. Keys are uint64, and `spell` gives their strings. `marks` is 1 at a sentence's start.
        """
        with self._lock:
            if len(self._cache) > MAX_ENTRIES:
                self._cache = self._new_cache()
            try:
                return self._cache.strings, self._cache.read(words, labels, marks, spell)
            except BaseException:  # an interruption may have left a word half added
                self._cache = self._new_cache()
                raise
