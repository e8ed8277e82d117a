"""A trained pipeline to which a corpus is added, as by `train --base`."""

from spacy.language import Language

from ..errors import HMMTagError
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger
from ..store.counts import Counts
from ..tagger import chunker
from .learners import LEMMATIZER, TAGGER, CountingPlan, add_counts, label_specs, text_learners
from .new_pipeline import add_component


class BasePipeline:
    """It is used as a `NewPipeline` is. If `named` has "lemma", it gains a lemmatizer."""

    def __init__(self, nlp: Language, name: str, named: tuple[str, ...]) -> None:
        self.nlp, self.tagger, self.lexicon = nlp, find_tagger(nlp), dict[str, list[str]]()
        lemmatizer, (attrs, _) = find_lemmatizer(nlp), self.tagger.count_spec
        learnt = dict.fromkeys([*attrs, *(lemmatizer.attrs if lemmatizer else ())])
        if not set(named) <= {*learnt, "lemma"}:
            raise HMMTagError(
                f"{name} learnt {','.join(learnt)}. Give --attrs from those, or lemma."
            )
        if "lemma" in named and not lemmatizer:
            lemmatizer = add_component(nlp, LEMMATIZER, {})
        specs = label_specs(self.tagger, lemmatizer, named)
        if not named:
            specs |= {role: learner.count_spec for role, learner in text_learners(nlp).items()}
        has_chunks = TAGGER in specs and chunker.TALLY in self.tagger.counts.tallies
        self.plan = CountingPlan(specs, named or attrs, bool(named), has_chunks)

    def learn(self, counted: dict[str, Counts], weight: int = 1) -> None:
        add_counts(self.nlp, counted, weight)
