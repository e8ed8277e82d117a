"""The untrained pipeline that a command's options describe."""

from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language

from ..corpora.text import read_lines
from ..errors import HMMTagError
from ..pipeline.counting_pipe import is_set_by_tokenizer
from ..pipeline.tagger import find_tagger
from .common import blaming

TAGGER, LEMMATIZER = "hmm_tagger", "hmm_lemmatizer"


def blank_pipeline(lang: str) -> Language:
    with blaming(f"--lang {lang}", "Give one of spaCy's language codes, or xx."):
        return spacy.blank(lang)


def new_pipeline(config: Path | None, lang: str | None, attrs: tuple[str, ...]) -> Language:
    """`lang` and `attrs` overrule the config's."""
    blocks, sections = _read(config) if config else ({TAGGER: {}}, {})
    if attrs:
        blocks[TAGGER]["attrs"] = [attr for attr in attrs if attr != "lemma"]
        if not blocks[TAGGER]["attrs"]:
            raise HMMTagError("--attrs lemma: lemmas need tags. Give tag,lemma or pos,lemma.")
        block = blocks.pop(LEMMATIZER, {})
        blocks |= {LEMMATIZER: block} if "lemma" in attrs else {}
    nlp = blank_pipeline(lang or sections.get("nlp", {}).get("lang") or "en")
    for factory in sorted(blocks, reverse=True):  # the tagger first
        with blaming(config, f"Mend its {factory} block."):
            add_component(nlp, factory, blocks[factory])
    for block in sections.get("initialize", {}).get("components", {}).values():
        if block.get("clusters"):
            find_tagger(nlp).set_clusters(block["clusters"])
    return nlp


def add_component(nlp: Language, factory: str, settings: dict[str, Any]) -> Any:
    """Add one whose answers will be seen, even if the language's tokenizer has its own."""
    attrs = settings.get("attrs", ["tag" if factory == TAGGER else "lemma"])
    return nlp.add_pipe(factory, config={"overwrite": is_set_by_tokenizer(nlp, attrs)} | settings)


def _read(config: Path) -> tuple[dict[str, dict[str, Any]], dict[str, Any]]:
    """The components' settings by their factories, and the whole config."""
    with blaming(config, "Compare it with the files in configs/."):
        sections = spacy.util.load_config_from_str("\n".join(read_lines(config)), interpolate=True)
    blocks = [dict(block) for block in sections.get("components", {}).values()]
    factories = [str(block.pop("factory", None)) for block in blocks]
    if sorted(factories) not in ([TAGGER], [LEMMATIZER, TAGGER]):
        raise HMMTagError(
            f"{config} must have one component, an {TAGGER}, or that and an {LEMMATIZER}. "
            "For others, use `spacy train`."
        )
    return dict(zip(factories, blocks, strict=True)), sections
