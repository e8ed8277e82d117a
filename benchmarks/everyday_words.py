"""Model-labelled cases of everyday words in 11 languages, which no pipeline has learnt from.

A case names one `word` of its `text`, at `start`, and the `treebank` to learn from. It has some of:

- `lemma`, `pos`: the values that are accepted. Marks inside a lemma, and ё against е, do not count.
- `feats`: features that it must have.
- `may_split`: it may be several tokens, of which the first is judged. Otherwise it is one.
- `whole`: it is one token, or `#` or `@` and one token.
- `words`: it is a multiword token with these words.

With --peers, simplemma and each of spaCy's medium pipelines that is installed stand beside us.
"""

import os
import re
import tempfile
import zipfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy.tokens import Doc

from . import common
from .common import print_table, run_module

CASES = common.ROOT / "tests" / "everyday" / "words.jsonl"
ARCHIVES = {"2.5": ("ud-2.5.zip", "ud-2.5-more.zip"), "2.16": ("ud-2.16.zip",)}
# Each setting's options for `train` and for `download`.
SETTINGS = {
    "the treebank alone": ([], ["--no-dictionary", "--no-everyday"]),
    "with the dictionary": (["--dictionary", "simplemma"], ["--no-everyday"]),
    "and everyday sentences": (["--dictionary", "simplemma", "--everyday"], []),
}

Case = dict[str, Any]


def _bare(lemma: str) -> str:
    return re.sub(r"(?<=\w)[#_+|](?=\w)", "", lemma).replace("ё", "е")


def mistake(doc: Doc, case: Case, only_lemma: bool = False) -> str | None:
    """What the Doc has in the place of the right answer, or None."""
    span = doc.char_span(case["start"], case["start"] + len(case["word"]))
    if span is None:
        return "no token has its ends"
    n_tokens = 1 + (span[0].text in "#@" and "whole" in case)
    if len(span) > n_tokens and not {"may_split", "words"} & case.keys():
        return " | ".join(token.text for token in span)
    token, words = span[0], [word for token in span for word in token._.ud_words]
    first = words[0] if len(token._.ud_words) > 1 else None
    lemma, pos = (first.lemma, first.pos) if first else (token.lemma_, token.pos_)
    if "may_split" in case:  # spaCy's lemma may hold those of the clitics too
        lemma = lemma.partition(" ")[0]
    checks = {
        "lemma": lambda right: _bare(lemma) in map(_bare, right),
        "pos": lambda right: pos in right,
        "feats": lambda right: set(right) <= set(token.morph),
        "words": lambda right: [word.text.lower() for word in words] in right,
    }
    asked = ["lemma"] if only_lemma else [key for key in checks if key in case]
    if all(checks[key](case[key]) for key in asked):
        return None
    return f"{' + '.join(word.text for word in words)}: {lemma} {pos} {token.morph}"


def made(treebank: str, lang: str, setting: str, folder: Path) -> Path:
    """Where a treebank has no training part here, it learns from its other two."""
    for_train, for_download = SETTINGS[setting]
    if treebank.startswith("download"):
        places = {"HMMTAG_UD_URL": str(folder / "2.16"), "HMMTAG_MODELS": str(folder / "models")}
        run_module("spacy_hmmtag", "download", lang, "--non-commercial", *for_download, **places)
        return folder / "models" / lang
    name, _, release = treebank.partition(" ")
    files = sorted((folder / (release or "2.5") / f"UD_{name}").rglob("*.conllu"))
    files = [file for file in files if "-train" in file.name] or files
    options = "--output", folder / lang, "--lang", lang, "--attrs", "all", *for_train
    run_module("spacy_hmmtag", "train", *files, *options)
    return folder / lang


def tally(nlp: Any, cases: list[Case], shown: bool = False) -> Counter[str]:
    right = Counter[str]()
    for case in cases:
        doc = nlp(case["text"])
        right["cases"] += not (wrong := mistake(doc, case))
        right["lemmas"] += "lemma" in case and not mistake(doc, case, only_lemma=True)
        if wrong and shown:
            print(f"{case['kind']}: {case['text']} -> {wrong}", flush=True)
    return right


def of_peers(lang: str, cases: list[Case]) -> Iterator[tuple[str, Counter[str]]]:
    import simplemma

    lemmas = [(simplemma.lemmatize(c["word"], lang), c["lemma"]) for c in cases if "lemma" in c]
    yield "simplemma", Counter(lemmas=sum(_bare(x) in map(_bare, right) for x, right in lemmas))
    if spacy.util.is_package(name := f"{lang}_core_news_md"):
        yield "spaCy's md", tally(spacy.load(name), cases)


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--peers", action="store_true")
    parser.add_argument("--last", action="store_true", help="only our last setting")
    args = parser.parse_args()
    by_treebank: dict[tuple[str, str], list[Case]] = {}
    for case in srsly.read_jsonl(CASES):
        by_treebank.setdefault((case["lang"], case["treebank"]), []).append(case)
    english = by_treebank.pop(("en", "bundled"))
    found: dict[str, dict[str, Counter[str]]] = {"of": {}}  # by system and language
    with tempfile.TemporaryDirectory() as name:
        folder, settings = Path(name), list(SETTINGS)[-args.last :]
        os.environ["HMMTAG_CACHE"] = str(folder / "cache")
        for release, archives in ARCHIVES.items():
            for archive in archives:
                zipfile.ZipFile(args.corpora / archive).extractall(folder / release)
        for (lang, treebank), cases in by_treebank.items():
            found["of"][lang] = Counter(cases=len(cases), lemmas=sum("lemma" in c for c in cases))
            for setting in settings:
                nlp = spacy.load(made(treebank, lang, setting, folder))
                found.setdefault(setting, {})[lang] = tally(nlp, cases, setting == settings[-1])
            for peer, right in of_peers(lang, cases) if args.peers else ():
                found.setdefault(peer, {})[lang] = right
    groups = {"all": set(found["of"]), "where spaCy has md": set(found.get("spaCy's md", ()))}
    for title, languages in groups.items():
        rows = [
            [system, *(sum(each[x][key] for x in languages) or "-" for key in ("cases", "lemmas"))]
            for system, each in found.items()
            if languages and languages <= set(each)
        ]
        if rows:
            print_table(f"Outside English: {title}", ["system", "cases", "lemmas"], rows)
    right = tally(spacy.load("spacy_hmmtag"), english, shown=True)
    print(f"\nEnglish: {right['cases']} of {len(english)} cases")


if __name__ == "__main__":
    main()
