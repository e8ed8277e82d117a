"""A tagger's counts and resources, and the model that is estimated from them."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from ..compiled import why_no_kernel
from ..dictionary.saved import Dictionary, analyser_for
from ..errors import CountingWarning, HMMTagError
from ..store import cache
from ..store.counts import Counts
from ..store.counts.counted_model import CountedModel, Read
from ..store.counts.file_format import strings
from ..text.batch import Batch
from ..text.batching import word_batches
from ..typography import without_typography
from .clusters import Clusters
from .estimated_model import EstimatedModel
from .models.default.universal_words import with_universal_pos
from .models.default.words_in_context import WordsInContext
from .models.hmm import HMM
from .models.spelling import LexicalAttributes, Speller
from .models.statistics import Statistics
from .tables import FlatTables, Lexicon, TaggerTables


class TaggerResources(NamedTuple):
    """What a tagger is given besides its corpus."""

    labels: frozenset[str]  # that were added without an example
    lexicon: Lexicon
    clusters: Clusters | None
    dictionary: Dictionary = Dictionary()


class WordTagger(CountedModel[TaggerResources, EstimatedModel]):
    """A tagger of lists of words, with no Doc. It holds the counts and the estimated model."""

    OTHER_REMEDY = 'and check attrs: a corpus that has only UPOS needs ["pos"]'
    IN_CFG = "labels", "lexicon"

    def __init__(
        self, model: HMM, attrs: tuple[str, ...], get_attributes: Callable[[], LexicalAttributes]
    ) -> None:
        no_counts = Counts.empty(attrs, model.counted_history)
        super().__init__(attrs, no_counts, TaggerResources(frozenset(), {}, None))
        self.model, self._get_attributes = model, get_attributes

    def tag_words(
        self, sentences: Iterable[Iterable[str]], attr: str, marginals: bool
    ) -> Iterator[list[str]]:
        tagged = (b.by_input(self.tag_batch(b, attr, marginals)) for b in word_batches(sentences))
        return chain.from_iterable(tagged)

    def tag_batch(self, batch: Batch, attr: str, marginals: bool) -> list[str]:
        estimated = self.estimated
        labels, _ = estimated.tag(batch, marginals)
        return labels.pick(estimated.values[attr])

    def add_label(self, label: str) -> None:
        self.set_resources(labels=self.resources.labels | {label}, keep_tables=True)

    def set_lexicon(self, lexicon: Mapping[str, Iterable[str]], check: bool = True) -> None:
        """Limit some words to listed tags. Without `check`, those need not be counted yet."""
        tidy = _tidy((w, [t] if isinstance(t, str) else t) for w, t in lexicon.items())
        fault = _unseen_tag(tidy, self.counts) if check else None
        if fault:
            raise HMMTagError(fault)
        self.set_resources(lexicon=tidy)

    def set_clusters(self, clusters: Clusters | None) -> None:
        if clusters and not self.model.emissions.uses_clusters:
            _warn("These emissions keep the clusters but do not use them: WordsInContext.v2 does.")
        self.set_resources(clusters=clusters)

    def _ready(self, tables: TaggerTables, read: Read[TaggerResources]) -> EstimatedModel:
        """The statistics are large, so they are made again if an explanation needs them."""
        speller, dictionary = Speller(self._get_attributes()), analyser_for(tables.dictionary, read)
        return EstimatedModel(tables, speller, lambda: self._statistics(*read()), dictionary)

    def _load_estimated(self, digest: bytes, read: Read[TaggerResources]) -> EstimatedModel:
        """Only flat tables, for spaCy's own lexical attributes, can be cached."""
        attributes = self._get_attributes()
        is_flat = bool(attributes.name) and isinstance(self.model.emissions, WordsInContext)

        def build() -> Any:
            counts, resources = read()
            n_pairs, will_be_kept = len(counts.pairs.counts), is_flat and cache.is_writable()
            return self._build(counts, resources).scored_tables(will_be_kept, n_pairs)

        key = digest, self.model, self.attrs, attributes.name, bool(why_no_kernel())
        tables = cache.cached(FlatTables, key, build, digest) if is_flat else build()
        return self._ready(tables, read)

    def completed(self, counts: Counts) -> Counts:
        """With the labels that the model gives even if its corpus lacks them."""
        is_informal = getattr(self.model.emissions, "informal", False)
        return with_universal_pos(counts) if is_informal else counts

    def _statistics(self, counts: Counts, resources: TaggerResources) -> Statistics:
        speller, groups_tags = Speller(self._get_attributes()), self.model.emissions.groups_tags
        counts, dictionary = self.completed(counts), resources.dictionary.analyser()
        return Statistics(counts, self.attrs, speller, resources.clusters, groups_tags, dictionary)

    def _estimate(self, counts: Counts, resources: TaggerResources) -> TaggerTables:
        statistics = self._statistics(counts, resources)
        if statistics.n_labels == 1:
            raise HMMTagError(
                f"The tagger has not seen any token with {' or '.join(self.attrs)}. Train or load "
                'it first, and check attrs: a corpus that has only UPOS needs ["pos"]. For the '
                'English model, use nlp.add_pipe("hmm_tagger", source=spacy.load("spacy_hmmtag")).'
            )
        if fault := _unseen_tag(resources.lexicon, counts):
            _warn(fault)
        return TaggerTables.estimate(self.model, statistics, resources.lexicon)

    def _check(self, counts: Counts, source: str) -> None:
        super()._check(counts, source)
        if self.model.transitions.history > counts.history:
            raise HMMTagError(
                f"{source} counted histories of {counts.history} tags, but these transitions need "
                f"{self.model.transitions.history}. Lower their depth, or train again with them."
            )

    def _joined(self, other: TaggerResources) -> TaggerResources:
        labels, lexicon, clusters, dictionary = self.resources
        if clusters and other.clusters and clusters != other.clusters:
            _warn("The models have different clusters. The first one's are kept, for all counts.")
        lexicon = _tidy([*lexicon.items(), *other.lexicon.items()])
        clusters, dictionary = clusters or other.clusters, dictionary | other.dictionary
        return TaggerResources(labels | other.labels, lexicon, clusters, dictionary)

    def _write_settings(self, resources: TaggerResources) -> dict[str, Any]:
        labels, lexicon, clusters, _ = resources
        settings = {"labels": sorted(labels), "lexicon": list(lexicon.items())}
        return settings | ({"clusters": (clusters.paths, clusters.members)} if clusters else {})

    def _read_settings(self, settings: dict[str, Any], attachment: bytes) -> TaggerResources:
        labels, saved = frozenset(strings(settings.get("labels", ()))), settings.get("clusters")
        lexicon = _tidy((word, strings(tags)) for word, tags in settings.get("lexicon", ()))
        clusters = Clusters(*map(strings, saved)) if saved else None
        return TaggerResources(labels, lexicon, clusters, Dictionary(attachment))


def _unseen_tag(lexicon: Lexicon, counts: Counts) -> str | None:
    """A message about the first tag in the lexicon that was never counted, if there is one."""
    known = counts.values if lexicon else set()
    for word, tags in lexicon.items():
        if known and not known.issuperset(tags):
            return (
                f"The lexicon gives {word!r} the tag {min(set(tags) - known)!r}, which the "
                "model has never seen. Use one of its labels, or train it on this one."
            )
    return None


def _warn(message: str) -> None:
    warnings.warn(message, CountingWarning, stacklevel=2)


def _tidy(entries: Iterable[tuple[str, Iterable[str]]]) -> Lexicon:
    """Sorted, in plain form, and with the tags of a word's several entries together."""
    lexicon: dict[str, set[str]] = {}
    for word, tags in entries:
        key = without_typography(word)
        lexicon.setdefault(key, set()).update(tags)
        if not lexicon[key]:
            raise HMMTagError(f"The lexicon gives {word!r} no tag. Add one, or remove the word.")
    return {word: tuple(sorted(lexicon[word])) for word in sorted(lexicon)}
