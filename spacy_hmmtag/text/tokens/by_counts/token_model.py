"""A counting tokenizer's counts and special cases, and the cutter estimated from them."""

from collections.abc import Callable, Collection
from typing import Any

from ....dictionary.saved import Dictionary, analyser_for
from ....store.cache import cached
from ....store.counts import Counts
from ....store.counts.counted_model import ATTACHMENT, CountedModel
from ....store.counts.file_format import strings
from .cutter import Cutter
from .tables import TokenResources, TokenTables


class TokenModel(CountedModel[TokenResources, Cutter]):
    """The state of a counting tokenizer, as it is trained, merged and saved."""

    OTHER_REMEDY = "or use a tokenizer by rules"

    def __init__(self, version: int) -> None:
        super().__init__(("tokens",), Counts.empty(("tokens",), history=0), TokenResources({}))
        self.version = version

    def _build(self, counts: Counts, resources: TokenResources) -> Cutter:
        tables = TokenTables.estimate(counts.tallies, resources, self.version)
        return Cutter(tables, resources.dictionary.analyser() if tables.dictionary else None)

    def _load_estimated(
        self, digest: bytes, read: Callable[[], tuple[Counts, TokenResources]]
    ) -> Cutter:
        def estimate() -> TokenTables:
            counts, resources = read()
            return TokenTables.estimate(counts.tallies, resources, self.version)

        tables = cached(TokenTables, (digest, self.version), estimate, digest)
        return Cutter(tables, analyser_for(tables.dictionary, lambda: read()[1].dictionary))

    def _joined(self, other: TokenResources) -> TokenResources:
        cases, dictionary = self.resources
        return TokenResources(other.special_cases | cases, dictionary | other.dictionary)

    def _write_settings(self, exclude: Collection[str]) -> dict[str, Any]:
        cases, dictionary = self.resources
        settings = {} if "cfg" in exclude else {"special_cases": sorted(cases.items())}
        return settings | ({} if "model" in exclude else {ATTACHMENT: dictionary.file})

    def _read_settings(self, settings: dict[str, Any], exclude: Collection[str]) -> TokenResources:
        cases = {text: tuple(map(strings, of)) for text, of in settings.get("special_cases", ())}
        if any("".join(word for word, _ in tokens) != text for text, tokens in cases.items()):
            raise ValueError
        return TokenResources(
            self.resources.special_cases if "cfg" in exclude else cases,
            self.resources.dictionary if "model" in exclude else Dictionary(settings[ATTACHMENT]),
        )
