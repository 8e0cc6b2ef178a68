"""Asks a student's model many questions in one trip."""

from collections.abc import Callable, Iterable
from typing import Any

from autograder.checks import call_many, expect, require

from .inputs import Ngram

Model = Callable[[str, Ngram], float]


def answers(model: Any, ngrams: Iterable[Ngram]) -> dict[Ngram, Any]:
    """What the model gives the last word of each n-gram after the words before it."""
    require(callable(model), "a model: a function of a word and a context", model)
    asked = list(ngrams)
    values = call_many(model, [(ngram[-1], ngram[:-1]) for ngram in asked])
    return dict(zip(asked, values, strict=True))


def expect_answers(actual: dict[Ngram, Any], expected: dict[Ngram, float]) -> None:
    """Shows only the first wrong probability, which is easier to read than a whole table."""
    for ngram, probability in expected.items():
        value = actual[ngram]
        if type(value) is not float or value != probability:
            expect(value, probability, f"model({ngram[-1]!r}, {ngram[:-1]!r})", abs=1e-15)


def expect_same_model(model: Any, right: Model, ngrams: Iterable[Ngram]) -> None:
    asked = list(ngrams)
    expect_answers(answers(model, asked), answers(right, asked))
