"""`spacy-hmmtag explain`."""

from ..errors import HMMTagError
from ..pipeline.sentencizer import docs_of
from ..pipeline.tagger import find_tagger
from ..tagger.explanation import Explanation
from ..text.batch import in_ud_order
from . import options
from .common import load_pipeline
from .options import argument, option


def explain(
    text: str = argument("TEXT", "A sentence or a few."),
    model: str = options.MODEL,
    word: str | None = option("WORD", "Explain only this word.", "--word", "-w"),
) -> None:
    """Show each word's candidate tags, and what each term of the model gave them."""
    nlp = load_pipeline(model)
    tagger = find_tagger(nlp)
    # The Doc as the tagger gets it, with any tags that earlier components set.
    doc = nlp(*docs_of(nlp, [text]), disable=nlp.pipe_names[nlp.pipe_names.index(tagger.name) :])
    tokens = [token for token in doc if not token.is_space and word in (None, token.text)]
    if not tokens:
        missing = "words" if word is None else f"token {word!r}"
        raise HMMTagError(f"The text has no {missing}. Its tokens are {[t.text for t in doc]}.")
    print("\n\n".join(_shown(tagger.explain(doc, token.i)) for token in tokens))


def _shown(explanation: Explanation) -> str:
    """With features in the order in which `tag` writes them."""
    candidates = [
        each._replace(tag="/".join(map(in_ud_order, each.tag.split("/"))))
        for each in explanation.candidates
    ]
    return str(explanation._replace(candidates=candidates))
