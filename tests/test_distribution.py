"""What users receive: our wheel, built where there is no compiler, and a packaged model."""

import os
import shutil

import pytest

from tests.toy import CONFIGS, ROOT, cli, python
from tests.treebank import write_treebank

SOURCES = "pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "LICENSE"


def install(wheels, target):
    """Install the one wheel in a folder, and return a way to run Python outside the checkout."""
    (wheel,) = wheels.rglob("*.whl")
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", target, wheel)
    environment = {**os.environ, "PYTHONPATH": str(target), "PYTHONUTF8": "1"}
    return lambda *arguments, **options: python(*arguments, cwd=target, env=environment, **options)


@pytest.fixture(scope="module")
def without_compiler(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for name in SOURCES:
        shutil.copy(ROOT / name, source)
    built = shutil.ignore_patterns("*.so", "__pycache__")
    for name in "spacy_hmmtag", "configs":
        shutil.copytree(ROOT / name, source / name, ignore=built)
    python("-m", "build", "--wheel", "--no-isolation", source, env={**os.environ, "CC": "false"})
    return install(source / "dist", tmp_path_factory.mktemp("site"))


def test_without_a_compiler_numpy_gives_the_same_tags(without_compiler):
    assert "the kernel was not built" in without_compiler("-m", "spacy_hmmtag", "--version")
    text = "Does the zorbler work? We can open the can.\n"
    arguments = "tag", "--format", "conllu"
    found = without_compiler("-m", "spacy_hmmtag", *arguments, input=text)
    assert found == cli(*arguments, input=text).stdout


def test_the_wheel_has_the_configs(without_compiler):
    listed = without_compiler("-m", "spacy_hmmtag", "config").splitlines()
    assert {line.split()[0] for line in listed} >= {*CONFIGS, "english", "treebank"}


def test_a_trained_model_is_packaged_installed_and_loaded_by_name(tmp_path):
    corpus, model = write_treebank(tmp_path / "train.conllu"), tmp_path / "my-model"
    assert cli("train", corpus, "-o", model, "--lang", "fr", "--attrs", "all").exit_code == 0
    (packages := tmp_path / "packages").mkdir()
    python("-m", "spacy", "package", model, packages, "--name", "my_model", "--build", "none")
    (source,) = packages.iterdir()
    python("-m", "build", "--wheel", "--no-isolation", source)  # as --build does, but offline
    run = install(source / "dist", tmp_path / "site")

    (metadata,) = (tmp_path / "site").glob("*.dist-info/METADATA")
    assert "Requires-Dist: spacy-hmmtag" in metadata.read_text("utf-8").replace("_", "-")
    script = """
import spacy
doc = spacy.load("fr_my_model")("Il parle du film.")
print(*(word.lemma for token in doc for word in token._.ud_words))
"""
    assert run("-c", script) == "il parler de le film .\n"
