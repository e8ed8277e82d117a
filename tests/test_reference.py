"""`docs/api.md` says what is public, and these tests hold it to the code."""

import inspect
import json
import re
from importlib import import_module
from importlib.metadata import distribution

import pytest
import typer
from spacy.language import Language

import spacy_hmmtag
from spacy_hmmtag.cli import app
from tests.test_docs import PAGES, blocks
from tests.toy import ROOT

PAGE = (ROOT / "docs" / "api.md").read_text("utf-8")
# By heading, the cells of each row below it that starts with code.
SECTIONS = {
    title.strip("`"): [row[2:-2].split(" | ") for row in re.findall(r"^\| `.*", body, re.M)]
    for title, body in re.findall(r"^#+ (.*)\n((?:(?!#).*\n)*)", PAGE, re.M)
}
IN_PYTHON = {
    title: [item for row in rows for item in re.findall("`(.+?)`", row[0])]
    for title, rows in SECTIONS.items()
    if title.startswith("spacy_hmmtag")
}


def find(dotted):
    try:
        return import_module(dotted)
    except ImportError:
        owner, _, name = dotted.rpartition(".")
        return getattr(find(owner), name)


def signature(name, function):
    """Without annotations and `self`. A default that is a function is shown as `...`."""
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]
    text = re.sub("<function .*?>", "...", str(inspect.Signature(parameters)))
    return name + text.replace("'", '"')


@pytest.mark.parametrize("title", IN_PYTHON)
def test_each_python_name_exists_with_its_signature(title):
    owner = find(title)
    for item in IN_PYTHON[title]:
        name, has_signature, _ = item.partition("(")
        if name not in getattr(owner, "__annotations__", ()):
            found = getattr(owner, name)
            if has_signature or inspect.isfunction(found):
                assert signature(name, found) == item


def test_it_has_every_name_that_the_package_exports_or_the_manual_imports():
    listed = {(title, item.partition("(")[0]) for title in IN_PYTHON for item in IN_PYTHON[title]}
    wanted = {("spacy_hmmtag", name) for name in spacy_hmmtag.__all__}
    for code in (block for page in PAGES for block in blocks(page, "py(?:thon)?")):
        for module, names in re.findall(r"^from (spacy_hmmtag\S*) import (.*)", code, re.M):
            wanted |= {(module, name) for name in names.split(", ")}
        for name in re.findall(r"\btagger\.(\w+)\(", code):
            wanted.add(("spacy_hmmtag.HMMTagger", name))
    assert wanted - listed == set()


def settings_of(entry_point):
    def shown(value):
        is_block = isinstance(value, dict)
        return next(iter(value.values())) if is_block else json.dumps(value, ensure_ascii=False)

    function = entry_point.load()
    if entry_point.group == "spacy_factories":
        defaults = Language.get_factory_meta(entry_point.name).default_config
    else:
        defaults = {k: v.default for k, v in inspect.signature(function).parameters.items()}
    return ", ".join(
        f"`{name}`" if value is inspect.Parameter.empty else f"`{name} = {shown(value)}`"
        for name, value in defaults.items()
    )


def test_each_registered_name_has_its_settings_and_their_defaults():
    entry_points = distribution("spacy-hmmtag").entry_points
    registered = [
        each for each in entry_points if each.group not in ("console_scripts", "spacy_cli")
    ]
    assert {row[0]: (row[1], row[2]) for row in SECTIONS["Registered names"]} == {
        f"`{each.name}`": (each.group.removeprefix("spacy_"), settings_of(each) or "none")
        for each in registered
    }


def options_of(command):
    def shown(option):
        has_default = option.default not in (None, False) and not option.required
        return f"`{' '.join(option.opts)}{f' {option.default}' * has_default}`"

    return ", ".join(shown(each) for each in command.params if each.opts[0].startswith("-"))


def test_each_command_has_its_options():
    commands = typer.main.get_command(app).commands
    assert {row[0].strip("`").split()[0]: row[1] for row in SECTIONS["Commands"]} == {
        name: options_of(command) or "none" for name, command in commands.items()
    }


def test_each_environment_variable_is_listed():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "spacy_hmmtag").rglob("*.py"))
    listed = {row[0].strip("`") for row in SECTIONS["Environment variables"]}
    assert listed == set(re.findall(r"HMMTAG_[A-Z_]+", source))
