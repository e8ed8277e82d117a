PYTHON ?= python3
TEXT ?= I can open the can.
BIN := .venv/bin
# Only the modules that are imported are compiled, and each of those once.
unexport PYTHONDONTWRITEBYTECODE
INSTALL := -m pip install --quiet --no-compile
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile
# These run whole programs, or read whole corpora.
SLOW_TESTS := tests/cli/test_workers.py $(addprefix tests/pipeline/test_,scale.py training.py) \
	$(addprefix tests/test_,corpus_results.py distribution.py docs.py project.py treebanks.py)
QUICK_TESTS := tests/kernel/test_twins.py $(addprefix tests/store/test_,counting.py consistency.py file_format.py) \
	tests/tagger/test_clusters.py tests/cli/test_evaluate.py \
	$(addprefix tests/pipeline/test_,component.py real_text.py) tests/lemmas tests/english/test_switching.py

TYPED := $(shell find spacy_hmmtag -name '*.pxd')
KERNEL := setup.py $(TYPED) $(TYPED:.pxd=.py) $(shell find spacy_hmmtag -name '*.pyx' -o -name '*.pxi' -o -name '*.c')

.PHONY: tag dev dist test test-slow test-clients test-lowest test-sanitized lint

tag: export HMMTAG_TEXT := $(value TEXT)
tag: .venv/installed
	@printf '%s\n' "$$HMMTAG_TEXT" | $(BIN)/spacy-hmmtag tag

# The environment for the tests, with a kernel that is built from the source as it is now.
dev: .venv/installed-dev

# An sdist, and from that a wheel for this platform.
dist: .venv/installed-dev
	rm -rf dist
	$(BIN)/python -m build --no-isolation

test: .venv/installed-dev
	$(PYTEST) $(addprefix --ignore ,$(SLOW_TESTS))

test-slow: .venv/installed-dev
	$(PYTEST) $(SLOW_TESTS)

# These libraries were written for en_core_web_sm, and need older packages.
test-clients: .venv/installed .venv-clients/installed
	HMMTAG_CLIENTS=1 .venv-clients/bin/pytest tests/clients

# A quick part of the tests, on the lowest version of each package that tagging uses.
test-lowest: .venv/installed .venv-lowest/installed
	.venv-lowest/bin/pytest $(QUICK_TESTS)

# The kernel's tests under gcc's AddressSanitizer, in a copy of the checkout.
# It leaves out those of numpy alone, and some slow ones whose compiled code the others run too.
test-sanitized: .venv/installed-dev
	rm -rf build/sanitized && mkdir -p build/sanitized
	git ls-files | tar -cf - -T - | tar -xf - -C build/sanitized
	cd build/sanitized && CFLAGS="-O0 -fsanitize=address" ../../$(BIN)/python setup.py -q build_ext --inplace
	cd build/sanitized && CI=true OPENBLAS_NUM_THREADS=1 PYTHONMALLOC=malloc \
		ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0 \
		LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
		../../$(BIN)/python -m pytest -n 2 -o cache_dir=$(CURDIR)/.pytest_cache tests/kernel tests/tagger/test_decoders.py \
		-k "not (numpy- or numpy] or posteriors or n_best or without_the_extension or older_than \
			or real_sentences or style or morph] or v3-treebank or subclass)"

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml $(KERNEL) | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml $(KERNEL) | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable '.[dev]'
	@touch $@ .venv/installed

# CC=false has the other environments use the kernel that the main one builds.
.venv-clients/installed: WANTED = --editable '.[clients]'
.venv-lowest/installed: WANTED = --editable . pytest hypothesis \
	$(shell sed -nE '/^dependencies/,/^clusters/s/.*"([a-z0-9-]+)>=([0-9.]+).*/\1==\2/p' pyproject.toml)
.venv-%/installed: pyproject.toml
	$(PYTHON) -m venv --clear $(@D)
	CC=false $(@D)/bin/python $(INSTALL) $(WANTED)
	@touch $@
