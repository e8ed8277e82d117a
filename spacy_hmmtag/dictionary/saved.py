"""A dictionary as a model holds it: a file of stems and paradigms."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
import srsly

from ..errors import ModelFileError
from ..store.arrays import offsets
from ..store.cache import cached
from ..store.counts import file_format
from ..store.counts.counted_model import SMALL_FILE, Read
from ..store.lock import LOCK
from ..store.strings import Vocabulary
from .analyser import Analyser
from .table import OWN, DictionaryTable, Paradigm, Stem, entries_of, stems_of

SIMPLEMMA = "simplemma"  # the source whose entries have no POS

_in_use: WeakValueDictionary[str, Analyser] = WeakValueDictionary()  # by their keys


@dataclass(frozen=True)
class Dictionary:
    """Equal entries give an equal file, which is empty if there are none."""

    file: bytes = b""

    @classmethod
    def of(cls, entries: Iterable[tuple[str, str, str, int]], source: str = "") -> "Dictionary":
        """`entries` have the fields of `Entry`. `source` names the package that they are from."""
        return cls._of_stems(stems_of(entries), [source] if source else [])

    @classmethod
    def _of_stems(cls, stems: Iterable[Stem], sources: Iterable[str]) -> "Dictionary":
        by_paradigm: dict[Paradigm, set[str]] = {}
        for stem, paradigm in stems:
            by_paradigm.setdefault(paradigm, set()).add(stem)
        if not by_paradigm:
            return cls()
        paradigms = sorted(by_paradigm)
        members = list(chain.from_iterable(paradigm.endings for paradigm in paradigms))
        endings = Vocabulary(sorted(set(members)))
        content = {
            "sources": sorted(set(sources)),
            "endings": endings.strings,
            "members": file_format.pack_column(endings.ids(members)),
            "paradigms": [(*paradigm[:-1], len(paradigm.endings)) for paradigm in paradigms],
            "stems": ["\n".join(sorted(by_paradigm[paradigm])) for paradigm in paradigms],
        }
        return cls(file_format.with_header(srsly.msgpack_dumps(content)))

    def read(self) -> tuple[list[Stem], list[str]]:
        """Its stems, and the packages that they are from."""
        if not self.file:
            return [], []
        try:
            content = srsly.msgpack_loads(self.file[file_format.HEADER_SIZE :], use_list=False)
            endings = np.array(file_format.strings(content["endings"]), object)
            members = endings[file_format.unpack_column(*content["members"])].tolist()
            bounds = pairwise(offsets([row[-1] for row in content["paradigms"]]).tolist())
            stems: list[Stem] = []
            rows = zip(content["paradigms"], bounds, content["stems"], strict=True)
            for row, (start, stop), text in rows:
                if tuple(map(type, row)) != (int, str, int, str, int, int):
                    raise TypeError
                paradigm = Paradigm._make([*row[:-1], tuple(members[start:stop])])
                stems += [(stem, paradigm) for stem in text.split("\n")]
            return stems, list(file_format.strings(content["sources"]))
        except file_format.MALFORMED:
            raise ModelFileError("A model's dictionary is inconsistent. Train it again.") from None

    def __bool__(self) -> bool:
        return bool(self.file)

    def __or__(self, other: "Dictionary") -> "Dictionary":
        """Both together. Where both have a user's entries for a form, only this one's are kept."""
        if not self or not other or self == other:
            return self or other
        (ours, our_sources), (theirs, their_sources) = self.read(), other.read()
        own, older = ([*entries_of(s for s in x if s[1].origin == OWN)] for x in (ours, theirs))
        forms = {entry.form for entry in own}
        own += [entry for entry in older if entry.form not in forms]
        published = (stem for stem in ours + theirs if stem[1].origin != OWN)
        return self._of_stems(chain(stems_of(own), published), our_sources + their_sources)

    @property
    def key(self) -> str:
        """What identifies it, or "" if it is empty."""
        return file_format.name_of(self.file) if self.file else ""

    def analyser(self) -> Analyser | None:
        """The one analyser of this dictionary."""
        return _analyser(self.key, lambda: self, may_cache=len(self.file) >= SMALL_FILE)


def analyser_for(key: str, read: Read[Any]) -> Analyser | None:
    """That of a model's dictionary, which has this key. It is not read if its table is cached."""
    return _analyser(key, lambda: read()[1].dictionary, may_cache=True)


def _analyser(key: str, get: Callable[[], Dictionary], may_cache: bool) -> Analyser | None:
    def build() -> DictionaryTable:
        return DictionaryTable.of(*get().read())

    with LOCK:
        analyser = _in_use.get(key)
        if key and analyser is None:
            table = cached(DictionaryTable, key, build, key) if may_cache else build()
            analyser = _in_use[key] = Analyser(table, key)
        return analyser
