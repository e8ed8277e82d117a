"""Measuring any tagger: `predict` and `score` are the steps, `evaluate_corpus` is the whole."""

from .compatibility import Conversion
from .evaluator import evaluate_corpus, known_words, predict
from .rendering import render_html, render_text
from .report import Report, Result
from .scores import Scores, paired_p_value, score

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
