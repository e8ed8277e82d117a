"""Imports run one way, and the core knows nothing of spaCy."""

import ast
import graphlib
import re
from collections import defaultdict
from importlib import import_module
from importlib.util import resolve_name

from tests.toy import ROOT

DOCS = (ROOT / "docs" / "development.md").read_text("utf-8")
_TABLE = DOCS.partition("| package | its job |")[2].partition("\n\n")[0]
# Each package may import only those before it.
LAYERS = [
    name for row in _TABLE.splitlines()[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])
]
CORE = LAYERS[: LAYERS.index("kernel") + 1]
_CYTHON_IMPORT = re.compile(r"^ *((?:from \S+ )?)c?import ([\w., ]+)$", re.MULTILINE)


def imports():
    """Each module's imports, wherever in the file they stand, with those of its C types."""
    files = [path for path in (ROOT / "spacy_hmmtag").rglob("*.p[xy]*") if path.suffix != ".pyc"]
    modules = {path: ".".join(path.relative_to(ROOT).with_suffix("").parts) for path in files}
    known, found = set(modules.values()), defaultdict(set)
    for path, module in modules.items():
        source, names = path.read_text("utf-8"), found[module.removesuffix(".__init__")]
        if path.suffix != ".py":
            source = "\n".join(map("import ".join, _CYTHON_IMPORT.findall(source)))
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                relative = "." * node.level + (node.module or "")
                base = resolve_name(relative, module.rpartition(".")[0])
                full = [f"{base}.{alias.name}" for alias in node.names]
                names |= {n if {n, f"{n}.__init__"} & known else base for n in full}
    return found.items()


def layer(module):
    return [*module.split("."), ""][1]


def test_the_docs_list_every_package():
    assert {layer(module) for module, _ in imports()} - {"", "__main__"} == set(LAYERS)


def test_only_one_module_imports_the_kernel_and_it_does_so_by_name():
    outside = [names for module, names in imports() if layer(module) != "kernel"]
    assert not [name for names in outside for name in names if layer(name) == "kernel"]


def test_a_package_imports_only_those_before_it():
    for module, names in imports():
        if layer(module) not in ("", "__main__"):
            allowed = LAYERS[: LAYERS.index(layer(module)) + 1]
            ours = {layer(name) for name in names if name.startswith("spacy_hmmtag")}
            assert ours <= set(allowed), module


def test_the_core_imports_nothing_of_spacy():
    core = {module: names for module, names in imports() if layer(module) in CORE}
    assert "spacy_hmmtag.tagger.entries" in core["spacy_hmmtag.kernel.twins"]
    for module, names in core.items():
        assert not {name.split(".")[0] for name in names} & {"spacy", "thinc"}, module


def test_no_modules_import_each_other():
    graphlib.TopologicalSorter(dict(imports())).prepare()


def test_every_benchmark_and_script_can_be_imported():
    files = [
        file for folder in ("benchmarks", "corpus_scripts") for file in (ROOT / folder).glob("*.py")
    ]
    assert len(files) > 30
    for file in files:
        import_module(f"{file.parent.name}.{file.stem}")
