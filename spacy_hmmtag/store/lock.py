"""The package's one lock. It guards the word table, and all that a model makes when first asked."""

import os
import threading

LOCK = threading.RLock()

if hasattr(os, "register_at_fork"):  # so that a child never inherits work that is half done
    os.register_at_fork(
        before=LOCK.acquire, after_in_parent=LOCK.release, after_in_child=LOCK.release
    )
