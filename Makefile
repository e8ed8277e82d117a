PYTHON ?= python3
TEXT ?= I can open the can.
BIN := .venv/bin

.PHONY: tag test lint

tag: export HMMTAG_TEXT := $(value TEXT)
tag: .venv/installed
	@printf '%s\n' "$$HMMTAG_TEXT" | $(BIN)/spacy-hmmtag tag

test: .venv/installed-dev
	$(BIN)/pytest -n 2

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@ .venv/installed
