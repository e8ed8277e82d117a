"""Fetching a treebank's files from UD's repositories, or from a mirror of them."""

import hashlib
import os
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import requests
from tqdm import tqdm

from ..errors import HMMTagError
from .catalogue import Treebank

VARIABLE = "HMMTAG_UD_URL"
USUAL_URL = "https://raw.githubusercontent.com/UniversalDependencies"
TIMEOUT_SECONDS = 30  # to connect, and between two reads
PAUSES = 1, 3, 9  # seconds before each new try
MAX_BYTES = 100 * 2**20  # GitHub holds no larger file
BLOCK_BYTES, MOST_CREDIT = 2**16, 2000
_TRY_A_MIRROR = f"Try again later, or set {VARIABLE} to a mirror."


class _Failure(Exception):
    """A cause, and its remedy. It is `is_final` if another try would go the same way."""

    def __init__(self, message: str, is_final: bool = False) -> None:
        super().__init__(message)
        self.is_final = is_final


def fetch_part(treebank: Treebank, part: str, folder: Path) -> list[Path]:
    """Put the files of "train" or "test" in a folder, each with the id that the catalogue has."""
    return [_fetch(treebank, name, folder, id) for name, id in treebank.files(part).items()]


def fetch_credit(treebank: Treebank, folder: Path) -> str:
    """The people whom the treebank's README names."""
    for name in "README.md", "README.txt":
        with suppress(HMMTagError):
            text = _fetch(treebank, name, folder, None).read_text("utf-8", "replace")
            if line := re.search(r"^Contributors:(.*\w.*)", text, re.MULTILINE):
                names = " ".join(line[1][:MOST_CREDIT].split())
                return "".join(filter(str.isprintable, names)).strip(" ;")
    return f"The contributors to UD {treebank.name}"


def _fetch(treebank: Treebank, name: str, folder: Path, expected_id: str | None) -> Path:
    base = (os.environ.get(VARIABLE) or USUAL_URL).rstrip("/")
    source, target = f"{base}/UD_{treebank.name}/{treebank.commit}/{name}", folder / name
    is_remote = source.lower().startswith(("http://", "https://"))
    pauses = list(PAUSES if is_remote else ())
    while True:
        try:
            _write(_from_server(source) if is_remote else _from_folder(source), target)
            if expected_id and git_id(target) != expected_id:
                raise _Failure(f"it is cut short or changed, as its id is wrong. {_TRY_A_MIRROR}")
            return target
        except _Failure as failure:
            if failure.is_final or not pauses:
                shown = re.sub(r"://[^/\s]*@", "://", f"Could not fetch {source}: {failure}")
                raise HMMTagError(shown) from None  # which has no password in it
            time.sleep(pauses.pop(0))


def _write(blocks: Iterator[bytes], target: Path) -> None:
    with target.open("wb") as file:
        for block in blocks:
            if file.tell() + len(block) > MAX_BYTES:
                message = f"it is larger than any treebank's file. Check {VARIABLE} and any proxy."
                raise _Failure(message, is_final=True)
            file.write(block)


def _from_folder(source: str) -> Iterator[bytes]:
    path = url2pathname(urlsplit(source).path) if source.startswith("file:") else source
    try:
        with open(os.path.expanduser(path), "rb") as file:
            yield from iter(partial(file.read, BLOCK_BYTES), b"")
    except OSError as error:
        raise _Failure(f"{error.strerror}. Check {VARIABLE}.") from None


def _from_server(url: str) -> Iterator[bytes]:
    """`requests` follows the environment's settings for proxies and certificates."""
    try:
        with requests.get(url, stream=True, timeout=TIMEOUT_SECONDS) as response:
            status = response.status_code
            if status != 200:
                is_final = status < 500 and status not in (408, 429)
                remedy = f"Check {VARIABLE} and any proxy." if is_final else _TRY_A_MIRROR
                raise _Failure(f"the server answered {status}. {remedy}", is_final)
            length = response.headers.get("Content-Length", "")
            is_exact = length.isdecimal() and "Content-Encoding" not in response.headers
            name, total = url.rpartition("/")[2], int(length) if is_exact else None
            with tqdm(None, name, total, False, unit="B", unit_scale=True, disable=None) as bar:
                for block in response.iter_content(BLOCK_BYTES):
                    bar.update(len(block))
                    yield block
    except (OSError, ValueError) as error:  # its own errors, and those over a bad address or file
        remedy = (
            "Set REQUESTS_CA_BUNDLE to your network's certificates."
            if isinstance(error, requests.exceptions.SSLError)
            else f"Check the network and HTTPS_PROXY, or set {VARIABLE} to a mirror."
        )
        raise _Failure(f"{_first_cause(error)}. {remedy}") from None


def _first_cause(error: BaseException) -> str:
    """Such as "Connection refused", without the layers that wrap it."""
    while cause := error.__cause__ or error.__context__:
        error = cause
    return (getattr(error, "strerror", None) or str(error) or type(error).__name__).rstrip(".")


def git_id(path: Path) -> str:
    data = path.read_bytes()
    return hashlib.sha1(b"blob %d\0%b" % (len(data), data), usedforsecurity=False).hexdigest()
