"""Imported by `python -m spacy`, which then has our commands under `hmmtag`."""

from spacy.cli import app as spacy_app

from . import app

spacy_app.add_typer(app, name="hmmtag")
