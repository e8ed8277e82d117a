"""Measuring any tagger: `predict` and `score` are the steps, `evaluate_corpus` is the whole."""

from .comparison import score
from .compatibility import Conversion
from .evaluator import evaluate_corpus
from .page import render_html
from .pipelines import known_words, predict
from .report import Report, Result
from .scores import Scores, paired_p_value
from .terminal import render_text

__all__ = [
    "Conversion",
    "Report",
    "Result",
    "Scores",
    "evaluate_corpus",
    "known_words",
    "paired_p_value",
    "predict",
    "render_html",
    "render_text",
    "score",
]
