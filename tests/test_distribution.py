"""What users receive: our sdist and our wheel, and a packaged model."""

import os
import re
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from spacy_hmmtag import __version__
from tests.toy import CONFIGS, ROOT, cli, python
from tests.treebank import write_treebank

SOURCES = "pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "LICENSE", "Makefile"


def install(archive, target, **variables):
    """Install it in a folder, and return a way to run Python outside the checkout."""
    options = "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"
    python(
        "-m", "pip", "install", *options, "--target", target, archive, env=os.environ | variables
    )
    environment = {**os.environ, "PYTHONPATH": str(target), "PYTHONUTF8": "1"}
    return lambda *arguments, **options: python(*arguments, cwd=target, env=environment, **options)


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    """What `make dist` builds. Its kernel need not be fast."""
    source = tmp_path_factory.mktemp("source")
    for name in SOURCES:
        shutil.copy(ROOT / name, source)
    built = shutil.ignore_patterns("*.so", "__pycache__")
    for name in "spacy_hmmtag", "configs":
        shutil.copytree(ROOT / name, source / name, ignore=built)
    command = "make", "dist", f"BIN={Path(sys.executable).parent}", "-o", ".venv/installed-dev"
    subprocess.run(command, cwd=source, env=os.environ | {"CFLAGS": "-O0"}, check=True)
    return source / "dist"


@pytest.mark.parametrize(
    ("pattern", "decoder"),
    [("*.whl", "compiled kernel"), ("*.tar.gz", "numpy (the kernel was not built")],
    ids=["the wheel", "the sdist"],
)
def test_each_installs_and_tags_where_there_is_no_compiler(
    extension, dist, tmp_path, pattern, decoder
):
    (archive,) = dist.glob(pattern)
    assert archive.name.startswith(f"spacy_hmmtag-{__version__}")
    run = partial(install(archive, tmp_path, CC="false"), "-m", "spacy_hmmtag")
    assert f"decoder: {decoder}" in run("--version")
    text, arguments = "Does the zorbler work? We can open the can.\n", ("tag", "--format", "conllu")
    assert run(*arguments, input=text) == cli(*arguments, input=text).stdout
    listed = {line.split()[0] for line in run("config").splitlines()}
    assert listed >= {*CONFIGS, "english", "treebank"}
    assert "Welsh-CCG" in run("languages")


def test_a_trained_model_is_packaged_installed_and_loaded_by_name(tmp_path):
    corpus, model = write_treebank(tmp_path / "train.conllu"), tmp_path / "my-model"
    assert cli("train", corpus, "-o", model, "--lang", "fr", "--attrs", "all").exit_code == 0
    (packages := tmp_path / "packages").mkdir()
    python("-m", "spacy", "package", model, packages, "--name", "my_model", "--build", "none")
    (source,) = packages.iterdir()
    python("-m", "build", "--wheel", "--no-isolation", source)  # as --build does, but offline
    run = install(next(source.glob("dist/*.whl")), tmp_path / "site")

    (metadata,) = (tmp_path / "site").glob("*.dist-info/METADATA")
    requirements = re.findall("Requires-Dist: (spacy.hmmtag.*)", metadata.read_text("utf-8"))
    assert requirements == [f"spacy-hmmtag>={__version__}"]
    script = """
import spacy
doc = spacy.load("fr_my_model")("Il parle du film.")
print(*(word.lemma for token in doc for word in token._.ud_words))
"""
    assert run("-c", script) == "il parler de le film .\n"
