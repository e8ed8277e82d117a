"""A counting tokenizer's counts and special cases, and the cutter estimated from them."""

from typing import Any

from ....dictionary.saved import Dictionary, analyser_for
from ....store.counts import Counts
from ....store.counts.counted_model import CountedModel, Read
from ....store.counts.file_format import strings
from .cutter import Cutter
from .tables import TokenResources, TokenTables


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
