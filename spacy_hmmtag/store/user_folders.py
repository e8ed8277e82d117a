"""Where each system keeps a user's caches and data.

Models stay where they were downloaded, so the rules for data must never change. That is why they
are not left to `platformdirs`, whose answers differ between its releases.
"""

import os
import sys
from pathlib import Path
from typing import Literal

NAME = "spacy-hmmtag"


def user_folder(kind: Literal["cache", "data"]) -> Path | None:
    """This package's own. Neither kind lies inside the other. None if the user has no home."""
    inner = "models" if kind == "data" else ""
    if sys.platform == "win32":  # which has one place for both kinds
        place, inner = os.environ.get("LOCALAPPDATA") or "~/AppData/Local", inner or "cache"
    elif sys.platform == "darwin":
        place = "~/Library/Caches" if kind == "cache" else "~/Library/Application Support"
    elif kind == "cache":
        place = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    else:
        place = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    path = Path(os.path.expanduser(place), NAME, inner)
    return path if path.is_absolute() else None
