"""The untrained pipeline that some options describe."""

import re
import warnings
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language

from ..compiled import PACKAGE
from ..corpora.files.lines import read_lines
from ..errors import HMMTagError, blaming
from ..pipeline import counting_tokenizer, one_trip
from ..pipeline.counting_pipe import LANGUAGE_KEY, is_set_by_tokenizer
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger

SENTENCIZER, TAGGER, LEMMATIZER = COMPONENTS = "hmm_sentencizer", "hmm_tagger", "hmm_lemmatizer"
_SPACY_CODES = {"no": "nb"}  # where UD's code is another

Blocks = dict[str, dict[str, Any]]  # the components' settings, by their factories


def packaged_configs() -> dict[str, Path]:
    """A wheel has them in the package, and a checkout beside it."""
    place = PACKAGE if (PACKAGE / "configs").is_dir() else PACKAGE.parent
    return {path.stem: path for path in sorted((place / "configs").glob("*.cfg"))}


def blank_pipeline(lang: str, tokenizer: str | None = None) -> Language:
    """With the counting tokenizer, any language will do."""
    lang = _SPACY_CODES.get(lang, lang)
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


def new_pipeline(
    config: Path | None, lang: str | None, attrs: tuple[str, ...], learns_text: bool = False
) -> tuple[Language, dict[str, list[str]]]:
    """The pipeline, and the config's lexicon, which it can take only once it knows its tags.

    The other arguments overrule the config. `learns_text` asks for tokens and sentences too.
    """
    file = (
        config if config is None or config.exists() else packaged_configs().get(str(config), config)
    )
    blocks, sections = _read(file) if file else ({TAGGER: {}}, {})
    if attrs:
        blocks[TAGGER]["attrs"] = [attr for attr in attrs if attr != "lemma"]
        if not blocks[TAGGER]["attrs"]:
            raise HMMTagError("--attrs lemma: lemmas need tags. Give tag,lemma or pos,lemma.")
        block = blocks.pop(LEMMATIZER, {})
        blocks |= {LEMMATIZER: block} if "lemma" in attrs else {}
    settings = sections.get("nlp", {})
    tokenizer = (settings.get("tokenizer") or {}).get("@tokenizers", "")
    tokenizer = tokenizer if tokenizer.startswith("spacy_hmmtag.") else None
    if learns_text:
        tokenizer = tokenizer or counting_tokenizer.NAMES[-1]
        blocks.setdefault(SENTENCIZER, {"rules": "counted-v2"})
        if not config:
            usual = _read(packaged_configs()["treebank"])[0]
            blocks[TAGGER]["model"], blocks[LEMMATIZER] = usual[TAGGER]["model"], usual[LEMMATIZER]
    nlp = blank_pipeline(lang or settings.get("lang") or "en", tokenizer)
    for factory in filter(blocks.__contains__, COMPONENTS):
        with blaming(config, f"Mend its {factory} block."):
            add_component(nlp, factory, blocks[factory])
    lexicon: dict[str, list[str]] = {}
    for name, block in sections.get("initialize", {}).get("components", {}).items():
        if block.get("clusters"):
            find_tagger(nlp).set_clusters(block["clusters"])
        lexicon |= block.get("lexicon") or {}
        is_for_tagger = sections["components"].get(name, {}).get("factory") == TAGGER
        component = find_tagger(nlp) if is_for_tagger else find_lemmatizer(nlp)
        if block.get("dictionary") and component:
            component.set_dictionary(block["dictionary"])
        if block.get("exceptions") and (lemmatizer := find_lemmatizer(nlp)):
            lemmatizer.set_exceptions(block["exceptions"])
    return nlp, lexicon


def add_component(nlp: Language, factory: str, settings: dict[str, Any]) -> Any:
    """Add one whose answers will be seen, even if the language's tokenizer has its own."""
    if factory != SENTENCIZER:
        attrs = settings.get("attrs", ["tag" if factory == TAGGER else "lemma"])
        settings = {"overwrite": is_set_by_tokenizer(nlp, attrs)} | settings
    return nlp.add_pipe(factory, config=settings)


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
