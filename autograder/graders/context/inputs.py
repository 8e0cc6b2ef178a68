"""Texts, histories and made-up models for the checks."""

import functools
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from autograder.checks import Mismatch, call_many, expect, require
from nlpkit import EOS, UNK
from nlpkit.histories import events

Words = tuple[str, ...]
Corpus = list[list[str]]
Model = Callable[[str, Words], float]
Query = tuple[str, Words]
SHOWN_TOKENS = 10


def text(*lines: str) -> Corpus:
    return [line.split() for line in lines]


TWO = text("a b", "a c")
MIXED = text("a b a c", "b a c c", "a b A", "c a b a c", "a b A")
PETS = text("the cat ran", "a dog ran", "the dog sat", "a cat sat down", "the cat saw a dog", "ran")


def count(corpus: Corpus, n: int) -> dict[Words, int]:
    return dict(Counter((*history, word)[-n:] for word, history in events(corpus, n)))


def vocabulary_of(corpus: Iterable[Sequence[str]]) -> set[str]:
    return {EOS, UNK, *(word for sentence in corpus for word in sentence)}


def made_up_model(vocabulary: Iterable[str], n: int | None = None, seed: int = 0) -> Model:
    """Arbitrary probabilities that depend on the last n - 1 tokens, or on all for no n."""
    words = sorted(vocabulary)

    def weight(word: str, context: Words) -> int:
        return 1 + zlib.crc32(repr((seed, word, context)).encode()) % 19

    @functools.cache
    def total(context: Words) -> int:
        return sum(weight(word, context) for word in words)

    def arbitrary_model(word: str, history: Sequence[str]) -> float:
        context = tuple(history if n is None else history[max(0, len(history) - n + 1) :])
        return weight(word, context) / total(context)

    return arbitrary_model


def unigram_model(probabilities: dict[str, float]) -> Model:
    def model(word: str, history: Words) -> float:
        return probabilities.get(word, 0.0)

    # The feedback shows a function by its name, and a student needs the numbers.
    model.__name__ = f"unigram({', '.join(f'{w}: {p:g}' for w, p in probabilities.items())})"
    return model


def every_word_after(histories: Iterable[Words], vocabulary: Iterable[str]) -> list[Query]:
    return [(word, history) for history in histories for word in sorted(vocabulary)]


def label(word: str, history: Words) -> str:
    hidden = len(history) - SHOWN_TOKENS
    shown = [f"({hidden} tokens)"] * (hidden > 0) + list(history[-SHOWN_TOKENS:])
    return f"P({word} | {' '.join(shown)})" if shown else f"P({word})"


def expect_same(model: Any, right: Model, queries: list[Query]) -> None:
    """Asks the student's model all the questions in one trip."""
    require(callable(model), "a model: a function of a word and a history", model)
    wrong = []
    for query, value in zip(queries, call_many(model, queries), strict=True):
        try:
            expect(value, right(*query))
        except Mismatch:
            wrong.append((query, value))
    # The last too, since two faults can agree on the first answer that is wrong.
    shown = wrong[:1] + wrong[-1:]
    actual = {label(*query): value for query, value in shown}
    expect(actual, {label(*query): right(*query) for query, _ in shown}, "model")
