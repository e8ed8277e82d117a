"""The examples in the README and the docs run, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.toy import CONFIGS, ROOT, python, write_conllu

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
STAND_INS = {
    "treebank.zip": ("wsj_0001.mrg", "( (S (NP (DT The) (NN dog)) (VP (VBZ runs)) (. .)) )\n"),
    "brown.zip": ("ca01", "The/at dog/nn runs/vbz ./.\n"),
}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "(?:sh|python)")], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path):
    """A page's shell blocks run first, and then its Python blocks as one script."""
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    for part in ("train", "dev", "test"):
        write_conllu(tmp_path / f"{part}.conllu")
    for archive, (name, text) in STAND_INS.items():
        with zipfile.ZipFile(tmp_path / archive, "w") as file:
            file.writestr(name, text * 3)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["bash", "-e", "-o", "pipefail", "-c", "".join(blocks(page, "sh"))]
    result = subprocess.run(
        command, cwd=tmp_path, env={**os.environ, "PATH": path}, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    (tmp_path / "examples.py").write_text("".join(blocks(page, "python")), "utf-8")
    printed = result.stdout + python("examples.py", cwd=tmp_path)
    if page.name == "README.md":
        shown, printed = blocks(page, "text"), re.sub(" +\n", "\n", printed)
        assert shown and [block for block in shown if block not in printed] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_to_files_and_headings(page):
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert heading in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]


def test_the_configs_differ_only_in_their_models():
    texts = [(ROOT / "configs" / f"{name}.cfg").read_text("utf-8") for name in CONFIGS]
    assert len({text[text.index("[nlp]") :] for text in texts}) == 1
