"""Where each system keeps a user's caches and data."""

import os
import sys
from pathlib import Path
from typing import Literal

NAME = "spacy-hmmtag"


def user_folder(kind: Literal["cache", "data"]) -> Path | None:
    """This package's own. None if the user has no home."""
    if sys.platform == "win32":
        place = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    elif sys.platform == "darwin":
        place = "~/Library/Caches" if kind == "cache" else "~/Library/Application Support"
    elif kind == "cache":
        place = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    else:
        place = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    path = Path(os.path.expanduser(place), NAME, "models" if kind == "data" else "")
    return path if path.is_absolute() else None
