"""URLs and e-mail addresses, for the tokenizers, the sentencizer and the lemmatizer."""

import re

URL_START = r"(?:(?:https?|ftp)://|www\.(?=\w))"
_IN_URL = r"[!#-;=?-_a-~\u00c0-\u052f]"
_EMAIL = r"[A-Za-z0-9][A-Za-z0-9._+-]{0,63}@(?:[A-Za-z0-9-]{1,63}\.){1,8}[A-Za-z]{2,24}"
ADDRESS = re.compile(
    rf"(?<![A-Za-z]){URL_START}{_IN_URL}+|(?<![A-Za-z0-9._+-]){_EMAIL}", re.IGNORECASE | re.ASCII
)
_OPENERS = {")": "(", "]": "[", "}": "{"}
_INNER_AT = re.compile(r"\w@\w")


def looks_like_address(token: str) -> bool:
    """For a token that is already cut, which may have any scheme or be malformed."""
    is_url = "://" in token or token[:4].lower() == "www."
    return is_url or ("@" in token and bool(_INNER_AT.search(token)))


def may_have_address(text: str) -> bool:
    """A quick test, which spares most texts the search for URLs and e-mail addresses."""
    return "@" in text or "://" in text or "ww." in text or "WW." in text


def address_spans(text: str) -> list[tuple[int, int]]:
    """The spans of URLs and e-mail addresses, without the sentence's punctuation after them."""
    spans = []
    for match in ADDRESS.finditer(text) if may_have_address(text) else ():
        address, end = match[0], len(match[0])
        unopened = {c: address.count(c) - address.count(o) for c, o in _OPENERS.items()}
        last = address[-1]
        while last in ".,;:!?'" or unopened.get(last, 0) > 0:
            unopened[last] = unopened.get(last, 0) - 1
            end -= 1
            last = address[end - 1]
        spans.append((match.start(), match.start() + end))
    return spans
