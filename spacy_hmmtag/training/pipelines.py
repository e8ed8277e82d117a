"""The pipeline that a corpus is counted into: a new one, or a trained one as with `--base`."""

import re
import warnings
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language

from ..compiled import PACKAGE
from ..corpora import Sentence
from ..corpora.corpus_counts import add_up, count_for_each
from ..corpora.files.decoding import read_lines
from ..errors import HMMTagError, blaming
from ..pipeline import counting_tokenizer, one_trip
from ..pipeline.component import LANGUAGE_KEY, is_set_by_tokenizer
from ..pipeline.learner import Learner
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger
from ..progress import progress
from ..store.counts import Counts
from ..tagger import chunker
from .learners import LEMMATIZER, TAGGER, CountingPlan, add_counts, label_specs, text_learners
from .whole_treebank import fit_to_corpus

SENTENCIZER = "hmm_sentencizer"
COMPONENTS = SENTENCIZER, TAGGER, LEMMATIZER

Blocks = dict[str, dict[str, Any]]  # the components' settings, by their factories


def packaged_configs() -> dict[str, Path]:
    """A wheel has them in the package, and a checkout beside it."""
    place = PACKAGE if (PACKAGE / "configs").is_dir() else PACKAGE.parent
    return {path.stem: path for path in sorted((place / "configs").glob("*.cfg"))}


def spacy_code(lang: str) -> str:
    """It differs from UD's code only for Norwegian."""
    return "nb" if lang == "no" else lang


def blank_pipeline(lang: str, tokenizer: str | None = None) -> Language:
    """With the counting tokenizer, any language will do."""
    lang = spacy_code(lang)
    ours = {
        "tokenizer": {"@tokenizers": tokenizer},
        "after_pipeline_creation": {"@callbacks": one_trip.CALLBACK},
    }
    config = {"nlp": ours} if tokenizer else {}
    if tokenizer in counting_tokenizer.NAMES and _is_code_that_spacy_lacks(lang):
        message = f"spaCy has no language {lang}, so the pipeline's lang is xx, which suits any."
        warnings.warn(message, stacklevel=1)
        return spacy.blank("xx", config=config, meta={LANGUAGE_KEY: lang})
    remedy = "Give one of spaCy's language codes, or xx. With --attrs all, `train` takes any code."
    with blaming(f"--lang {lang}", remedy):
        return spacy.blank(lang, config=config)


def _is_code_that_spacy_lacks(lang: str) -> bool:
    try:
        spacy.util.get_lang_class(lang)
    except ImportError:
        return bool(re.fullmatch(r"[a-z]{2,3}([-_]\w+)*", lang))
    return False


class NewPipeline:
    """It gets its components only once the corpus has been read, as that may decide their `attrs`.

    Until then it has a draft of each, which checks its settings and says what to count. `named` and
    `lang` overrule the config. `learns_all` asks for tokens, sentences and whichever of `named`
    the corpus has.
    """

    def __init__(
        self, config: Path | None, lang: str | None, named: tuple[str, ...], learns_all: bool
    ) -> None:
        blocks, sections = _read(_find(config)) if config else ({TAGGER: {}}, {})
        self._blocks = _with_attrs(blocks, named) if named else blocks
        settings = sections.get("nlp", {})
        tokenizer = (settings.get("tokenizer") or {}).get("@tokenizers", "")
        tokenizer = tokenizer if tokenizer.startswith("spacy_hmmtag.") else None
        if learns_all:
            tokenizer = tokenizer or counting_tokenizer.NAMES[-1]
            self._blocks.setdefault(SENTENCIZER, {"rules": "counted-v2"})
        if learns_all and not config:
            usual = _read(packaged_configs()["treebank"])[0]
            self._blocks[TAGGER]["model"] = usual[TAGGER]["model"]
            self._blocks[LEMMATIZER] = usual[LEMMATIZER]
        self.nlp = blank_pipeline(lang or settings.get("lang") or "en", tokenizer)

        self._drafts: dict[str, Any] = {}
        for factory in filter(self._blocks.__contains__, COMPONENTS):
            with blaming(config, f"Mend its {factory} block."):
                own = _with_overwrite(self.nlp, factory, self._blocks[factory])
                self._drafts[factory] = self.nlp.create_pipe(factory, config=own)
        self.lexicon = self._initialize(sections)  # which a tagger takes once it knows its tags
        self.plan = self._plan(() if learns_all else named, learns_all)

    def _initialize(self, sections: dict[str, Any]) -> dict[str, list[str]]:
        """Give the drafts the resources that the config names. Return its lexicon."""
        lexicon: dict[str, list[str]] = {}
        lemmatizer = self._drafts.get(LEMMATIZER)
        for name, block in sections.get("initialize", {}).get("components", {}).items():
            if block.get("clusters"):
                self._drafts[TAGGER].set_clusters(block["clusters"])
            lexicon |= block.get("lexicon") or {}
            is_for_tagger = sections["components"].get(name, {}).get("factory") == TAGGER
            component = self._drafts[TAGGER] if is_for_tagger else lemmatizer
            if block.get("dictionary") and component:
                component.set_dictionary(block["dictionary"])
            if block.get("exceptions") and lemmatizer:
                lemmatizer.set_exceptions(block["exceptions"])
        return lexicon

    def _plan(self, named: tuple[str, ...], learns_all: bool) -> CountingPlan:
        tagger, lemmatizer = self._drafts[TAGGER], self._drafts.get(LEMMATIZER)
        specs = label_specs(tagger, lemmatizer, named)
        if lemmatizer and learns_all:  # it gives the features if they are too many for the tagger
            specs[LEMMATIZER] = ("tag", "pos", "lemma", "morph"), 0
        for role, learner in text_learners(self.nlp, self._drafts.values()).items():
            specs[role] = learner.count_spec
        if not named and (learns_all or isinstance(self.nlp.tokenizer, Learner)):
            return CountingPlan(specs, tagger.attrs, requires_attrs=False, has_chunks=learns_all)
        attrs = named or (*tagger.attrs, *(["lemma"] if lemmatizer else []))
        return CountingPlan(specs, attrs, requires_attrs=True, has_chunks=False)

    def learn(self, counted: dict[str, Counts], weight: int = 1) -> None:
        """Add the components that suit the corpus, with their counts."""
        blocks = dict(self._blocks)
        if not self.plan.requires_attrs:
            counted = fit_to_corpus(counted)
            blocks[TAGGER] = blocks[TAGGER] | {"attrs": list(counted[TAGGER].attrs)}
            block = blocks.pop(LEMMATIZER, {})
            if LEMMATIZER in counted:
                attrs = [attr for attr in counted[LEMMATIZER].attrs if attr not in ("tag", "pos")]
                blocks[LEMMATIZER] = block | {"attrs": attrs}
        for factory in filter(blocks.__contains__, COMPONENTS):
            component = add_component(self.nlp, factory, blocks[factory])
            if isinstance(component, Learner):
                component.copy_resources(self._drafts[factory])
        add_counts(self.nlp, counted, weight)


def train_on_treebanks(
    treebanks: Sequence[Iterable[Sentence]], posts: Sequence[Iterable[Sentence]], lang: str
) -> Language:
    """The pipeline that `train --attrs all` makes of some treebanks, but with POS first.

    Those in `posts` teach sentence ends only if there are no others.
    """
    new = NewPipeline(None, lang, ("pos", "tag", "morph", "lemma"), learns_all=True)
    roles, specs = list(new.plan.specs), list(new.plan.specs.values())
    corpora = [chain.from_iterable(some) for some in (treebanks, posts) if some]
    parts = [
        count_for_each(progress(each, description="Counting"), specs, new.nlp.lang)
        for each in corpora
    ]
    counted = dict(zip(roles, add_up(parts, specs), strict=True))
    new.learn(counted | {"sentences": parts[0][roles.index("sentences")]})
    return new.nlp


def add_component(nlp: Language, factory: str, settings: dict[str, Any]) -> Any:
    return nlp.add_pipe(factory, config=_with_overwrite(nlp, factory, settings))


def _with_overwrite(nlp: Language, factory: str, settings: dict[str, Any]) -> dict[str, Any]:
    """So that its answers will be seen, even if the language's tokenizer has its own."""
    if factory == SENTENCIZER:
        return settings
    attrs = settings.get("attrs", ["tag" if factory == TAGGER else "lemma"])
    return {"overwrite": is_set_by_tokenizer(nlp, attrs)} | settings


def _with_attrs(blocks: Blocks, attrs: tuple[str, ...]) -> Blocks:
    """The components that set just these attributes."""
    decoded = [attr for attr in attrs if attr != "lemma"]
    if not decoded:
        raise HMMTagError("--attrs lemma: lemmas need tags. Give tag,lemma or pos,lemma.")
    blocks = {LEMMATIZER: {}} | blocks | {TAGGER: blocks[TAGGER] | {"attrs": decoded}}
    return {name: each for name, each in blocks.items() if name != LEMMATIZER or "lemma" in attrs}


def _find(config: Path) -> Path:
    """A file, or else the package's config of that name."""
    return config if config.exists() else packaged_configs().get(str(config), config)


def _read(config: Path) -> tuple[Blocks, dict[str, Any]]:
    """The components' blocks, and the whole config."""
    with blaming(config, "Compare it with those of `spacy-hmmtag config`."):
        sections = spacy.util.load_config_from_str("\n".join(read_lines(config)), interpolate=True)
    blocks = [dict(block) for block in sections.get("components", {}).values()]
    factories = [str(block.pop("factory", None)) for block in blocks]
    if TAGGER not in factories or len(set(factories) & set(COMPONENTS)) < len(factories):
        raise HMMTagError(
            f"{config} must have one component, an {TAGGER}, or that with an {SENTENCIZER} or an "
            f"{LEMMATIZER}. For others, use `spacy train`."
        )
    return dict(zip(factories, blocks, strict=True)), sections


class BasePipeline:
    """It is used as a `NewPipeline` is. If `named` has "lemma", it gains a lemmatizer."""

    def __init__(self, nlp: Language, name: str, named: tuple[str, ...]) -> None:
        self.nlp, self.lexicon, tagger = nlp, dict[str, list[str]](), find_tagger(nlp)
        lemmatizer, (attrs, _) = find_lemmatizer(nlp), tagger.count_spec
        learnt = dict.fromkeys([*attrs, *(lemmatizer.attrs if lemmatizer else ())])
        if not set(named) <= {*learnt, "lemma"}:
            names = ",".join(learnt)
            raise HMMTagError(f"{name} learnt {names}. Give --attrs from those, or lemma.")
        if "lemma" in named and not lemmatizer:
            lemmatizer = add_component(nlp, LEMMATIZER, {})
        specs = label_specs(tagger, lemmatizer, named)
        if not named:
            specs |= {role: learner.count_spec for role, learner in text_learners(nlp).items()}
        has_chunks = TAGGER in specs and chunker.TALLY in tagger.counts.tallies
        self.plan = CountingPlan(specs, named or attrs, bool(named), has_chunks)

    def learn(self, counted: dict[str, Counts], weight: int = 1) -> None:
        add_counts(self.nlp, counted, weight)
