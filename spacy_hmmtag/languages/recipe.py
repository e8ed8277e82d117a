"""What a downloaded pipeline is made from, so that `download` can tell whether it has it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..pipeline.word_sources import (
    SIMPLEMMA,
    GivenDictionary,
    Source,
    check_covers,
    is_non_commercial,
    package_of,
    read_dictionary,
    simplemma_code,
)
from ..training.everyday import everyday_file
from .catalogue import Treebank, choose, with_role
from .installed import EDITION, RECIPE, treebank_sources


class Recipe(NamedTuple):
    treebanks: list[Treebank]
    packages: list[str]  # of dictionaries, which are slow to read
    own_lists: list[GivenDictionary]
    left_out: list[str]  # the packages that would forbid commercial use
    everyday: bool  # whether it has the package's everyday sentences
    names_treebanks: bool  # or else they are the default
    names_dictionary: bool

    @classmethod
    def of(
        cls,
        code: str,
        treebanks: Sequence[str],
        sources: Sequence[Source] | None,
        everyday: bool,
        non_commercial: bool,
    ) -> "Recipe":
        """Without `sources`, the dictionary is the language's default."""
        chosen = choose(code, treebanks, non_commercial)
        wanted = [SIMPLEMMA] * bool(simplemma_code(code)) if sources is None else sources
        packages = sorted(set(map(package_of, wanted)) - {""})
        for package in packages:
            check_covers(package, code)
        left_out = [p for p in packages if is_non_commercial(p, code) and not non_commercial]
        own = [read_dictionary(source, code) for source in wanted if not package_of(source)]
        allowed = [package for package in packages if package not in left_out]
        everyday = everyday and bool(everyday_file(code))
        return cls(chosen, allowed, own, left_out, everyday, bool(treebanks), bool(sources))

    @property
    def lang(self) -> str:
        """The language's code, less any script."""
        return self.treebanks[0].code.partition("-")[0]

    def read_dictionaries(self) -> list[GivenDictionary]:
        return [read_dictionary(package, self.lang) for package in self.packages] + self.own_lists

    def summary(self) -> dict[str, Any]:
        """What a pipeline's meta keeps of it, besides its sources."""
        own = [f"{Path(each.name).name} {each.dictionary.key}" for each in self.own_lists]
        return {"edition": EDITION, "dictionaries": self.packages + own, "everyday": self.everyday}

    def is_met_by(self, meta: dict[str, Any]) -> bool:
        """An earlier release's pipeline will do, unless it lacks something that was named."""
        urls = [source.get("url") for source in treebank_sources(meta)]
        has_treebanks = urls == [treebank.url for treebank in self.treebanks]
        if RECIPE in meta:
            return has_treebanks and {**meta[RECIPE], "edition": EDITION} == self.summary()
        former = [] if self.names_treebanks else with_role(self.treebanks[0].code, "former")
        was_default = urls == [treebank.url for treebank in former]
        return (has_treebanks or was_default) and not self.names_dictionary
