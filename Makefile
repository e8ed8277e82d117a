PYTHON ?= python3
TEXT ?= I can open the can.
BIN := .venv/bin
QUICK_TESTS := tests/decode tests/counts tests/clusters tests/cli/test_evaluate.py \
	$(addprefix tests/pipeline/test_,component.py lemmatizer.py real_text.py)

.PHONY: tag test test-lowest lint

tag: export HMMTAG_TEXT := $(value TEXT)
tag: .venv/installed
	@printf '%s\n' "$$HMMTAG_TEXT" | $(BIN)/spacy-hmmtag tag

test: .venv/installed-dev
	$(BIN)/pytest -n 2

# A quick part of the tests, on the lowest version of each package that tagging uses.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	sed -nE '/^dependencies/,/^clusters/s/.*"([a-z0-9-]+)>=([0-9.]+).*/\1==\2/p' pyproject.toml > .venv-lowest/pins
	.venv-lowest/bin/python -m pip install --quiet --requirement .venv-lowest/pins pytest hypothesis --editable .
	.venv-lowest/bin/pytest $(QUICK_TESTS)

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
