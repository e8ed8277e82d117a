"""A language's place among the models: taking turns at it, telling whose it is, and clearing it.

| in the models' folder | what it is                                                       |
|-----------------------|------------------------------------------------------------------|
| `it`                  | the pipeline                                                     |
| `it/.hmmtag-download` | the receipt: which models `download` put there                   |
| `.it.lock`            | locked by the living process, if any, that changes these         |
| `.it.download`        | the files that were fetched, and a pipeline that is being made   |
| `.it.deleted`         | a pipeline that is being deleted                                 |
"""

import shutil
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout
from spacy.util import load_config

from ..errors import HMMTagError
from ..pipeline import counting_tokenizer
from ..store import cache
from ..store.counts import attachments
from ..store.saving import CONFIG, finish_saving, holds_pipeline, remains_of_saving, save_whole
from ..training.learners import TAGGER
from ..training.pipelines import COMPONENTS
from .installed import (
    META,
    NAME,
    VARIABLE,
    downloaded_meta,
    models_folder,
    not_installed,
    read_meta,
)

RECEIPT = ".hmmtag-download"
_PARTS = {CONFIG, META, "tokenizer", "vocab", attachments.FOLDER, *COMPONENTS}


class Place:
    def __init__(self, code: str) -> None:
        self.code, self.folder = code, models_folder() / code
        self.lock, self.scratch, self._deleted = (
            self.folder.with_name(f".{code}.{kind}") for kind in ("lock", "download", "deleted")
        )
        self.draft = self.scratch / "pipeline"

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Wait for this process's turn, and check that no user's own folder is in the place."""
        try:
            with self._locked():
                finish_saving(self.folder)
                for path in self.draft, self._deleted, *remains_of_saving(self.folder):
                    self._discard(path)  # which a killed process has left
                self._claim()
                yield
        except OSError as error:
            raise HMMTagError(
                f"Could not write to {self.folder.parent}: {error.strerror or error}. "
                f"Mend that, or set {VARIABLE} to another folder."
            ) from None

    @contextmanager
    def _locked(self) -> Iterator[None]:
        self.folder.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.lock)
        try:
            held = lock.acquire(timeout=0)
        except Timeout:
            print(f"Waiting for another download of {self.code}.", file=sys.stderr)
            held = lock.acquire()
        with held:
            try:
                yield
            finally:
                if not self.folder.exists():
                    with suppress(OSError):  # Windows deletes no open file
                        self.lock.unlink()

    def _claim(self) -> None:
        """Refuse to replace or delete what a user has put here."""
        folder = self.folder
        is_empty = not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
        if is_empty or downloaded_meta(self.code):
            return
        name = read_meta(folder).get("name")
        has_only_parts = {path.name for path in folder.glob("[!.]*")} <= _PARTS
        if has_only_parts and (folder / RECEIPT).is_file():
            listed = (folder / RECEIPT).read_text("ascii", "replace").splitlines()
            if name in (None, NAME) and _receipt_lines(folder) <= set(listed):
                return
        elif has_only_parts and name is None and _has_downloads_config(folder):
            self._set_aside()
            return
        raise HMMTagError(
            f"{folder} is not as `download` made it, so it is left alone. Move it or delete it, "
            f"or set {VARIABLE} to another folder."
        )

    def _set_aside(self) -> None:
        """With neither a meta nor a receipt, a download is like one that a user has added to."""
        aside = Path(tempfile.mkdtemp(prefix=f"{self.code}.damaged-", dir=self.folder.parent))
        cache.forget(attachments.identities(self.folder))
        self.folder.rename(aside / self.code)
        warnings.warn(
            f"{self.folder} had no readable {META}, and is moved to {aside}. Delete that, unless "
            "you trained it yourself.",
            stacklevel=1,
        )

    def put_draft_in(self) -> None:
        if not holds_pipeline(self.folder):  # but at most the remains of one
            self._delete()
        older = attachments.identities(self.folder)
        # A component that the new pipeline lacks keeps its file.
        lines = _receipt_lines(self.draft) | _receipt_lines(self.folder)
        (self.draft / RECEIPT).write_text("\n".join(sorted(lines)), "ascii")
        save_whole(self.folder, lambda to: shutil.copytree(self.draft, to, dirs_exist_ok=True))
        cache.forget(older - attachments.identities(self.folder))

    def remove(self) -> Path:
        """Delete the pipeline, its cached tables and all remains. Return the chief of those."""
        paths = self.folder, self.scratch, self._deleted, *remains_of_saving(self.folder)
        found = [path for path in paths if path.exists()]
        if found or self.lock.exists():
            with self.changing():
                self._delete()
                self.clear_scratch()
        if not found:
            raise HMMTagError(f"{not_installed(self.code)} `spacy-hmmtag languages` shows what is.")
        return found[0]

    def _delete(self) -> None:
        """It loses its name first, so that a kill leaves no part of a pipeline under that."""
        if self.folder.exists():
            self.folder.rename(self._deleted)
            self._discard(self._deleted)

    def clear_scratch(self, keep_fetched: bool = False) -> None:
        self._discard(self.draft)
        if not (keep_fetched and any(self.scratch.iterdir())):
            self._discard(self.scratch)

    def _discard(self, path: Path) -> None:
        """Delete a folder, with the cached tables that only its pipeline needs."""
        cache.forget(attachments.identities(path) - attachments.identities(self.folder))
        if path.is_symlink():
            path.unlink()
        elif path.exists():
            shutil.rmtree(path)


def _receipt_lines(pipeline: Path) -> set[str]:
    return set(map(ascii, attachments.identities(pipeline)))


def _has_downloads_config(folder: Path) -> bool:
    """Whether it has the tokenizer of a download, and POS as its first attribute."""
    with suppress(Exception):  # whatever is wrong with a config
        config = load_config(folder / CONFIG)
        return (
            config["nlp"]["tokenizer"]["@tokenizers"] in counting_tokenizer.NAMES
            and config["components"][TAGGER]["attrs"][0] == "pos"
        )
    return False
