"""Where sentences end, in a file that does not say."""

_FINAL = frozenset({".", "!", "?", "…", "。", "！", "？", "।", "؟"})
_CLOSING = frozenset({"''", "'", "”", "’", "»", ")", "]", "}"})


def ends_before(words: list[str], following: str) -> bool:
    """Whether `words` end in a full stop or the like, and `following` could begin a sentence."""
    if following in _FINAL or following in _CLOSING or following in ",;:" or following[0].islower():
        return False
    return next((word in _FINAL for word in words[:-5:-1] if word not in _CLOSING), False)
