"""Imports run one way, and the core knows nothing of spaCy."""

import ast
import graphlib
from importlib.util import resolve_name

from tests.toy import ROOT

# Each package may import only those before it.
CORE = ["version", "errors", "kernel", "typography", "store", "text", "tagger", "lemmas"]
LAYERS = [*CORE, "corpora", "pipeline", "evaluation", "api", "cli"]


def imports():
    """Each module's imports, wherever in the file they stand."""
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path
        for path in (ROOT / "spacy_hmmtag").rglob("*.py")
    }
    for module, path in files.items():
        names = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                relative = "." * node.level + (node.module or "")
                base = resolve_name(relative, module.rpartition(".")[0])
                full = [f"{base}.{alias.name}" for alias in node.names]
                names |= {n if {n, f"{n}.__init__"} & {*files} else base for n in full}
        yield module.removesuffix(".__init__"), names


def layer(module):
    return [*module.split("."), ""][1]


def test_a_package_imports_only_those_below_it():
    for module, names in imports():
        if layer(module) not in ("", "__main__"):
            allowed = LAYERS[: LAYERS.index(layer(module)) + 1]
            ours = {layer(name) for name in names if name.startswith("spacy_hmmtag")}
            assert ours <= set(allowed), module


def test_the_core_imports_nothing_of_spacy():
    core = {module: names for module, names in imports() if layer(module) in CORE}
    assert "spacy_hmmtag.tagger.word_tagger" in core
    for module, names in core.items():
        assert not {name.split(".")[0] for name in names} & {"spacy", "thinc"}, module


def test_no_modules_import_each_other():
    graphlib.TopologicalSorter(dict(imports())).prepare()
