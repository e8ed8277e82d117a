"""A counting tokenizer's counts and special cases, and the cutter estimated from them."""

from collections.abc import Callable, Collection
from typing import Any

from ....store.cache import cached
from ....store.counts import Counts
from ....store.counts.counted_model import CountedModel
from ....store.counts.file_format import strings
from .cutter import Cutter
from .tables import SpecialCases, TokenTables


class TokenModel(CountedModel[SpecialCases, Cutter]):
    """The state of a counting tokenizer, as it is trained, merged and saved."""

    OTHER_REMEDY = "or use a tokenizer by rules"

    def __init__(self) -> None:
        super().__init__(("tokens",), Counts.empty(("tokens",), history=0), {})

    def _build(self, counts: Counts, resources: SpecialCases) -> Cutter:
        return Cutter(TokenTables.estimate(counts.tallies, resources))

    def _load_estimated(
        self, digest: bytes, read: Callable[[], tuple[Counts, SpecialCases]]
    ) -> Cutter:
        def estimate() -> TokenTables:
            counts, resources = read()
            return TokenTables.estimate(counts.tallies, resources)

        return Cutter(cached(TokenTables, digest, estimate))

    def _joined(self, other: SpecialCases) -> SpecialCases:
        return other | self.resources

    def _write_settings(self, exclude: Collection[str]) -> dict[str, Any]:
        return {} if "cfg" in exclude else {"special_cases": sorted(self.resources.items())}

    def _read_settings(self, settings: dict[str, Any], exclude: Collection[str]) -> SpecialCases:
        cases = {text: tuple(map(strings, of)) for text, of in settings.get("special_cases", ())}
        if any("".join(word for word, _ in tokens) != text for text, tokens in cases.items()):
            raise ValueError
        return self.resources if "cfg" in exclude else cases
