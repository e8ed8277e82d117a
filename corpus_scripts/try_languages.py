"""Download each language's default from a copy of UD, and report what its own scores would hide.

    python -m corpus_scripts.try_languages ud-treebanks-v2.16 WORK [CODE ...]

For each language it prints the signs of its treebanks' habits, its scores on another treebank,
and its answers for some ordinary sentences, which are there to be read. The pipelines and the
results stay in WORK, and `docs/treebanks.md` is written from all the results that are there.
"""

import argparse
import io
import os
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import srsly
from spacy.language import Language

import spacy_hmmtag
from spacy_hmmtag.corpora import CorpusWarning, Sentence
from spacy_hmmtag.languages import catalogue, installed
from spacy_hmmtag.languages.catalogue import Treebank
from spacy_hmmtag.languages.installing import raw_scores
from spacy_hmmtag.languages.repairs import read_repaired

from .habits import own_signs, spelling_signs
from .stand_ins import StandIn, part_of, serve, stand_in
from .treebanks_page import write_page

SENTENCES = Path(__file__).with_name("ordinary_sentences.tsv")
LARGE_FALL = 0.1  # in UPOS, from its own test part to another treebank's
PROBE, PROBE_POS = "7 , 830 . 62,5 !", ["NUM", "PUNCT"] * 3  # which hold in any language
OTHERS = {"cop": "", "sa": "", "zh": ""}  # where the usual choice is in another script or dialect


def other_treebank(defaults: list[Treebank], release: Path) -> str:
    """One that the pipeline has not learnt from: PUD, or else that with the largest test part."""
    first, own = defaults[0], {each.name for each in catalogue.read_catalogue(CATALOGUE)}
    if first.code in OTHERS:
        return OTHERS[first.code]
    folders = release.glob(f"UD_{first.name.partition('-')[0]}-*")
    names = {folder.name.removeprefix("UD_") for folder in folders}
    # The catalogue gives some of them to another pipeline, as it does Norwegian's.
    names -= own - {each.name for each in LANGUAGES[first.code]}
    names -= {each.name for each in defaults}
    sizes = {name: sum(f.stat().st_size for f in part_of(release, name, "test")) for name in names}
    at_hand = sorted(name for name in names if sizes[name])
    return max(at_hand, key=lambda name: (name.endswith("-PUD"), sizes[name]), default="")


def try_language(code: str, release: Path) -> dict[str, Any]:
    defaults = [each for each in LANGUAGES[code] if "default" in each.role]
    with tempfile.TemporaryDirectory() as scratch:
        found = {each: stand_in(each, release, Path(scratch)) for each in defaults}
        stand_ins = {treebank: files for treebank, files in found.items() if files}
        if len(stand_ins) < len(defaults):
            print("  Its files are not at hand.")
            return {}
        serve(stand_ins, Path(scratch))
        is_non_commercial = any(each.is_non_commercial for each in defaults)
        with redirect_stdout(io.StringIO()):
            spacy_hmmtag.download(code, non_commercial=is_non_commercial, renew=True)
        nlp = spacy_hmmtag.load(code)
        result = {
            "tried": [files.how for files in stand_ins.values()],
            "own": nlp.meta["performance"],
            "other": other_treebank(defaults, release),
        }
        other = list(read_repaired(result["other"], part_of(release, result["other"], "test")))
        result["on other"] = raw_scores(nlp, other) if other else {}
        for line in [*signs(stand_ins, other), *faults(nlp, result), *answers(nlp, code)]:
            print(f"  {line}", flush=True)
    return result


def signs(stand_ins: dict[Treebank, StandIn], other: list[Sentence]) -> Iterator[str]:
    """Those that are left after the repairs."""
    corpora = {t.name: list(read_repaired(t.name, files.train)) for t, files in stand_ins.items()}
    for name, corpus in corpora.items():
        yield from (f"{name}: {sign}" for sign in own_signs(corpus))
    if other:
        whole = [sentence for corpus in corpora.values() for sentence in corpus]
        yield from (f"Beside the other treebank, it {s}" for s in spelling_signs(whole, other))


def faults(nlp: Language, result: dict[str, Any]) -> Iterator[str]:
    for name, scores in [*result["own"].items(), (result["other"], result["on other"])]:
        if scores:
            yield f"On {name}: " + ", ".join(f"{m} {100 * f:.1f}" for m, f in scores.items())
    best = max(scores["upos"] for scores in result["own"].values())
    if result["on other"] and result["on other"]["upos"] < best - LARGE_FALL:
        yield f"A large fall on {result['other']}"
    if (probed := next(spacy_hmmtag.annotate_words([PROBE.split()], nlp))).pos != PROBE_POS:
        yield f"Numbers or marks are mistagged: {_shown(probed)}"


def answers(nlp: Language, code: str) -> Iterator[str]:
    texts = dict(line.split("\t") for line in SENTENCES.read_text("utf-8").splitlines())
    for sentence in next(spacy_hmmtag.annotate_texts([texts.get(code, "")], nlp)):
        yield f"> {_shown(sentence)}"


def _shown(sentence: Sentence) -> str:
    rows = zip(sentence.words, sentence.pos or (), sentence.lemmas or sentence.words, strict=True)
    return " ".join(
        f"{word}/{pos}" + f"/{lemma}" * (lemma.lower() != word.lower()) for word, pos, lemma in rows
    )


CATALOGUE, LANGUAGES = catalogue.FILE, catalogue.by_language()  # before `serve` replaces them


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="A folder with a UD_<name> for each treebank.")
    parser.add_argument("work", type=Path)
    parser.add_argument("codes", nargs="*", help="By default, all that WORK has no result for.")
    args = parser.parse_args()
    os.environ[installed.VARIABLE] = str(args.work / "models")
    warnings.simplefilter("ignore", CorpusWarning)
    warnings.filterwarnings("ignore", ".*README")  # the stand-ins have none
    codes = [code for code in LANGUAGES if catalogue.with_role(code, "default")]
    codes.remove(catalogue.ENGLISH)
    files = {code: args.work / f"{code}.json" for code in codes}
    args.work.mkdir(parents=True, exist_ok=True)
    for code in args.codes or [code for code in codes if not files[code].exists()]:
        print(code, LANGUAGES[code][0].language)
        srsly.write_json(files[code], try_language(code, args.release))
    if all(file.exists() for file in files.values()):
        write_page([(LANGUAGES[code], srsly.read_json(files[code])) for code in codes])


if __name__ == "__main__":
    main()
