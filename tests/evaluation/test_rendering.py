from html.parser import HTMLParser

from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.evaluation import Report, Result, render_html, render_text, score
from spacy_hmmtag.evaluation.rendering import HEAT_MAP_TAGS, heat_map


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.elements.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


def report_with(text):
    """A report with `text` in every place that a user's files can reach."""
    scores = score([Sentence([text] * 3, [text, text + "2", text])], [[text] * 3])
    return Report(text, "tag", [Result(text, scores, scores, notes=(text,))], against=text)


def test_corpus_text_is_escaped():
    markup = '"><script src=x>&amp;</script>{{ 1 + 1 }}'
    page, plain = Page(render_html(report_with(markup))), Page(render_html(report_with("word")))
    assert (page.elements, page.attributes) == (plain.elements, plain.attributes)
    assert page.text.count(markup) > 10


def test_the_page_loads_nothing():
    html = render_html(report_with("word"))
    assert not Page(html).attributes & {"src", "href"}
    assert "url(" not in html and "@import" not in html


def test_a_corpus_without_errors_has_no_confusions():
    report = Report("model", "tag", [Result("c", score([Sentence(["a"], ["X"])], [["X"]]))])
    for rendered in render_html(report), render_text(report):
        assert "100.00" in rendered
        assert "confusions" not in rendered.lower()


def test_the_heat_map_has_gold_rows_and_keeps_the_most_confused_tags():
    rare = [f"rare{i}" for i in range(30)]
    gold = ["NN"] * 100 + rare
    heat = heat_map(score([Sentence(gold, gold)], [["JJ"] * len(gold)]))
    assert len(heat.rows) == HEAT_MAP_TAGS
    assert heat.rows["NN"][0] == ("JJ", 100, 1)
    assert not any(cell.tokens for cell in heat.rows["JJ"])
    assert heat.share == (100 + HEAT_MAP_TAGS - 2) / 130


def test_control_characters_in_examples_do_not_reach_the_terminal():
    scores = score([Sentence(["\x1b[2J", "é"], ["X", "X"])], [["Y", "X"]])
    assert r"[\x1b[2J] é" in render_text(Report("model", "tag", [Result("c", scores)]))
