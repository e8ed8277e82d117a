"""Fetching a treebank's files from UD's repositories, or from a mirror of them."""

import hashlib
import io
import math
import os
import re
import sys
import time
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from functools import partial
from pathlib import Path
from urllib.request import url2pathname

import requests
from tqdm import tqdm

from ..errors import HMMTagError
from .catalogue import Treebank

VARIABLE = "HMMTAG_UD_URL"
USUAL_URL = "https://raw.githubusercontent.com/UniversalDependencies"
TIMEOUT_SECONDS = 30  # to connect, and between two reads
PAUSES = 1, 3, 9  # seconds before each new try
MOST_WAIT_SECONDS = 300  # for one file, in all the waits that a server asks for
MAX_BYTES = 100 * 2**20  # GitHub holds no larger file
BLOCK_BYTES, MOST_CREDIT = 2**16, 2000
_TRY_A_MIRROR = f"Try again later, or set {VARIABLE} to a mirror."


class _Failure(HMMTagError):
    """A cause, and its remedy.

    It is `is_final` if another try would go the same way. `wait` has the seconds that the server
    asks for before one.
    """

    def __init__(self, message: str, is_final: bool = False, wait: int | None = None) -> None:
        super().__init__(message)
        self.is_final, self.wait = is_final, wait


def fetch_part(treebank: Treebank, part: str, folder: Path) -> list[Path]:
    """Put the files of "train" or "test" in a folder, each with the id that the catalogue has.

    One that is there with that id is not fetched again.
    """
    files = {folder / name: id for name, id in treebank.files(part).items()}
    for path, id in files.items():
        if not (path.is_file() and git_id(path) == id):
            path.write_bytes(_fetch(treebank, path.name, id))
    return list(files)


def fetch_credits(treebanks: Sequence[Treebank]) -> dict[str, str]:
    """By each treebank's name, the people whom its README names, or else `nameless_credit`."""
    credits = {treebank.name: nameless_credit(treebank) for treebank in treebanks}
    for treebank in treebanks:
        try:
            credits[treebank.name] = _contributors(treebank)
        except _Failure as failure:
            message = f"The names of {treebank.name}'s makers are missing until `download` is run"
            warnings.warn(f"{message} again. {failure}", stacklevel=1)
            if not failure.is_final:  # the others would take as long to fail
                break
    return credits


def nameless_credit(treebank: Treebank) -> str:
    """In a pipeline's meta, these very words say that the README is still to be fetched."""
    return f"The contributors to UD {treebank.name}"


def _contributors(treebank: Treebank) -> str:
    try:
        readme = _fetch(treebank, "README.md")
    except _Failure as failure:
        if not failure.is_final:
            raise
        readme = _fetch(treebank, "README.txt")
    if line := re.search(r"^Contributors:(.*\w.*)", readme.decode(errors="replace"), re.MULTILINE):
        names = " ".join(line[1][:MOST_CREDIT].split())
        return "".join(filter(str.isprintable, names)).strip(" ;")
    return f"{nameless_credit(treebank)}, whom its README does not name"


def _fetch(treebank: Treebank, name: str, expected_id: str | None = None) -> bytes:
    base = (os.environ.get(VARIABLE) or USUAL_URL).rstrip("/")
    file = f"UD_{treebank.name}/{treebank.commit}/{name}"
    is_remote = base.lower().startswith(("http://", "https://"))
    pauses, patience = list(PAUSES if is_remote else ()), MOST_WAIT_SECONDS
    while True:
        try:
            blocks = _from_server(f"{base}/{file}") if is_remote else _from_folder(base, file)
            data = _joined(blocks)
            if expected_id and _id_of(data) != expected_id:
                raise _Failure(f"it is cut short or changed, as its id is wrong. {_TRY_A_MIRROR}")
            return data
        except _Failure as failure:
            if failure.wait and failure.wait <= patience:
                print(
                    f"The server is busy. Waiting {failure.wait} s, as it asks, and at most "
                    f"{MOST_WAIT_SECONDS} s in all for {name}.",
                    file=sys.stderr,
                )
                patience -= failure.wait
                time.sleep(failure.wait)
            elif pauses and not (failure.is_final or failure.wait):
                time.sleep(pauses.pop(0))
            else:
                message = f"Could not fetch {base}/{file}: {failure}"
                without_password = re.sub(r"://[^/\s]*@", "://", message)
                raise _Failure(without_password, failure.is_final) from None


def _joined(blocks: Iterator[bytes]) -> bytes:
    data = io.BytesIO()
    for block in blocks:
        if data.tell() + len(block) > MAX_BYTES:
            message = f"it is larger than any treebank's file. Check {VARIABLE} and any proxy."
            raise _Failure(message, is_final=True)
        data.write(block)
    return data.getvalue()


def _from_folder(base: str, name: str) -> Iterator[bytes]:
    try:
        with open(f"{_mirror_folder(base)}/{name}", "rb") as file:
            yield from iter(partial(file.read, BLOCK_BYTES), b"")
    except OSError as error:
        raise _Failure(f"{error.strerror}. Check {VARIABLE}.", is_final=True) from None


def _mirror_folder(base: str) -> str:
    """The folder that a path or a `file:` URL names."""
    url = re.fullmatch(r"file:(?://([^/]*))?(.*)", base, re.IGNORECASE)
    if url is None:
        if re.match(r"\w[\w+.-]+://", base):
            message = f"set {VARIABLE} to a folder, or to a URL with https:, http: or file:."
            raise _Failure(f"this kind of URL cannot be read: {message}", is_final=True)
        return os.path.expanduser(base)
    host, path = url[1], url2pathname(url[2])
    if not host or host.lower() == "localhost":
        return os.path.expanduser(path)
    if sys.platform == "win32":
        return f"{host}{path}" if host.endswith(":") else f"//{host}{path}"  # a drive, or a share
    raise _Failure(
        f"it names a host, which only Windows can reach by a file: URL. Mount the share, and set "
        f"{VARIABLE} to its folder. A folder on this machine has three slashes, as in file:///srv.",
        is_final=True,
    )


def _from_server(url: str) -> Iterator[bytes]:
    """`requests` follows the environment's settings for proxies and certificates."""
    try:
        with requests.get(url, stream=True, timeout=TIMEOUT_SECONDS) as response:
            if response.status_code != 200:
                raise _refusal(response.status_code, response.headers)
            length = response.headers.get("Content-Length", "")
            is_exact = length.isdecimal() and "Content-Encoding" not in response.headers
            name, total = url.rpartition("/")[2], int(length) if is_exact else None
            with tqdm(None, name, total, False, unit="B", unit_scale=True, disable=None) as bar:
                for block in response.iter_content(BLOCK_BYTES):
                    bar.update(len(block))
                    yield block
    except _Failure:
        raise
    except (OSError, ValueError) as error:  # its own errors, and those over a bad address or file
        remedy = (
            "Set REQUESTS_CA_BUNDLE to your network's certificates."
            if isinstance(error, requests.exceptions.SSLError)
            else f"Check the network and HTTPS_PROXY, or set {VARIABLE} to a mirror."
        )
        raise _Failure(f"{_first_cause(error)}. {remedy}") from None


def _refusal(status: int, headers: Mapping[str, str]) -> _Failure:
    answer = f"the server answered {status}"
    if status in (403, 429, 503) and (wait := _asked_wait(headers)):  # GitHub's limit may give 403
        bound = f"`download` waits at most {MOST_WAIT_SECONDS} s in all for one file"
        return _Failure(f"{answer}, and asks for {wait:,} s; {bound}. {_TRY_A_MIRROR}", wait=wait)
    if status < 500 and status not in (408, 429):
        return _Failure(f"{answer}. Check {VARIABLE} and any proxy.", is_final=True)
    return _Failure(f"{answer}. {_TRY_A_MIRROR}")


def _asked_wait(headers: Mapping[str, str]) -> int | None:
    """The seconds of Retry-After, if any are left. A date counts by the server's own clock."""
    value = headers.get("Retry-After", "").strip()
    with suppress(ValueError, OverflowError):
        if value.isdecimal():
            return int(value)
        if then := parsedate_tz(value):
            now = parsedate_tz(headers.get("Date", ""))
            return max(0, math.ceil(mktime_tz(then) - (mktime_tz(now) if now else time.time())))
    return None


def _first_cause(error: BaseException) -> str:
    """Such as "Connection refused", without the layers that wrap it."""
    while cause := error.__cause__ or error.__context__:
        error = cause
    return (getattr(error, "strerror", None) or str(error) or type(error).__name__).rstrip(".")


def git_id(path: Path) -> str:
    return _id_of(path.read_bytes())


def _id_of(data: bytes) -> str:
    digest = hashlib.sha1(b"blob %d\0" % len(data), usedforsecurity=False)
    digest.update(data)
    return digest.hexdigest()
