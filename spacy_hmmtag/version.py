"""The package's version. `docs/api.md` says when it changes."""

__version__ = "1.2.0"
