"""Word clusters: reading them, inducing them, and tagging with them."""

import random

import pytest
from spacy.util import registry

from spacy_hmmtag import CountingWarning, HMMTagError
from spacy_hmmtag.pipeline.word_sources import PACKAGE, read_clusters
from spacy_hmmtag.tagger import clusters as clustering
from tests.toy import CORPUS, blank, cli, model, trained

KINDS = {"00": "dog cat fish can zib", "01": "quickly slowly zab", "1": "long short old zob"}


@pytest.fixture
def paths(tmp_path):
    lines = [f"{path}\t{word}\t3\n" for path, words in KINDS.items() for word in words.split()]
    (tmp_path / "paths").write_text("".join(lines))
    return tmp_path / "paths"


def clustered(paths, lines=CORPUS):
    nlp, tagger = trained(lines)
    tagger.set_clusters(paths)
    return nlp, tagger


def test_a_cluster_tells_of_a_word_that_the_corpus_lacks(paths):
    def adverb(nlp, word):
        tagger = nlp.get_pipe("hmm_tagger")
        return tagger.probabilities(nlp(f"Tom walked {word} ."))[2, tagger.labels.index("RB")]

    plain, nlp = trained()[0], clustered(paths)[0]
    assert adverb(plain, "zab") == pytest.approx(adverb(plain, "zib"))
    assert adverb(nlp, "zab") > adverb(plain, "zab") + 0.2 >= adverb(nlp, "zib") + 0.2


def test_explanations_show_the_clusters_counts_and_still_add_up(paths):
    nlp, tagger = clustered(paths)
    best, *others = tagger.explain(nlp("The old zib rusts ."), 2).candidates
    evidence = {term.name: term.evidence for term in best.terms}
    assert best.tag == "NN"
    assert "cluster 00 " in evidence["word"]
    assert evidence["previous class, by class"] == "1 of 7 cluster 00 as NN follow cluster 1"
    assert all(best.score > other.score for other in others)


def test_they_are_saved_with_the_model(paths):
    _, tagger = clustered(paths)
    paths.unlink()
    other, copy = blank()
    copy.from_bytes(tagger.to_bytes())
    doc = other.make_doc("Tom walked zab .")
    assert str(copy.explain(doc, 2)) == str(tagger.explain(doc, 2))
    assert "cluster 01 2/2" in str(copy.explain(doc, 2))
    tagger.set_clusters(None)
    assert tagger.to_bytes() == trained()[1].to_bytes()


def test_merging_adds_counts_and_keeps_the_first_clustering(paths):
    whole, first, plain = (
        clustered(paths)[1],
        clustered(paths, CORPUS[:5])[1],
        trained(CORPUS[5:])[1],
    )
    plain.merge(first)
    paths.write_text("0\tdog\n1\tcat\n")
    with pytest.warns(CountingWarning, match="different clusters"):
        first.merge(clustered(paths, CORPUS[5:])[1])
    assert first.to_bytes() == plain.to_bytes() == whole.to_bytes()


def test_emissions_that_ignore_them_say_so(paths):
    with pytest.warns(CountingWarning, match="do not use them"):
        trained(model=model("vmm"))[1].set_clusters(paths)


@pytest.mark.parametrize("line", ["012\tdog\t3", "dog\t01\t3", "01", "01\tdog\tmany", "01\t\t3"])
def test_a_malformed_line_is_named(paths, line):
    paths.write_text(f"0\tcat\t3\n{line}\n")
    with pytest.raises(HMMTagError, match=r"line 2.*a path of 0s and 1s"):
        read_clusters(paths, "en")


def numbers(clusters, words):
    of_word = dict(zip(*clusters.numbered(), strict=True))
    return [of_word.get(word, 0) for word in words]


def test_the_package_gives_paths_or_says_what_it_lacks(monkeypatch):
    pytest.importorskip("spacy_lookups_data")
    monday, tuesday, the, unseen = numbers(
        read_clusters(PACKAGE, "en"), ["Monday", "Tuesday", "the", "qzxv"]
    )
    assert 0 < monday == tuesday != the > unseen == 0
    with pytest.raises(HMMTagError, match=r"no clusters for 'hu'.*spacy-hmmtag cluster"):
        read_clusters(PACKAGE, "hu")
    monkeypatch.setattr(registry.lookups, "get_all", dict)
    with pytest.raises(HMMTagError, match="not installed"):
        read_clusters(PACKAGE, "en")


@pytest.fixture
def text(tmp_path):
    """Made-up nouns, verbs and adjectives, each in its own places."""
    generator, endings = random.Random(0), [a + b for a in "bdgkm" for b in "aeiou"]
    frames = ["The {j} {n} will {v} a {n}.", "We {v} the {n}, as it is {j}."]
    lines = (
        generator.choice(frames).format(
            **{kind: kind + generator.choice(endings) for kind in "njv"}
        )
        for _ in range(3000)
    )
    (tmp_path / "text.txt").write_text("\n".join(lines))
    return tmp_path / "text.txt"


def test_induced_clusters_part_words_by_their_neighbours_the_same_each_time(text, paths):
    result = cli("cluster", text, "--output", paths)
    assert "too small to help" in result.stderr
    first, clusters = paths.read_bytes(), read_clusters(paths, "en")
    for members in clusters.members:
        assert len({word[0] for word in members.split() if word[0] in "njv"}) <= 1
    assert all(numbers(clusters, ["nba", "vba", "jba"]))
    cli("cluster", text, "--output", paths)
    assert paths.read_bytes() == first


def test_too_little_text_or_an_input_as_output_is_refused(text, tmp_path):
    assert "an input" in cli("cluster", text, "--output", text).stderr
    text.write_text("Only a few words.")
    result = cli("cluster", text, "--output", tmp_path / "out")
    assert (result.exit_code, "too small" in result.stderr) == (1, True)
    assert not (tmp_path / "out").exists()


def test_an_endless_vocabulary_is_capped_and_common_words_keep_their_counts(monkeypatch):
    for name, value in ("MAX_TRACKED", 40), ("MAX_WORDS", 10), ("MAX_PAIRS", 60):
        monkeypatch.setattr(clustering, name, value)
    batches = (["", "the", "end", f"w{n}", f"w{n}", ""] for n in range(500))
    counted = clustering.count_neighbours(batches)
    assert (len(counted.words), counted.n_tokens) == (10, 2000)
    assert counted.pairs.at(*map(counted.words.index, ("the", "end"))) == 500
