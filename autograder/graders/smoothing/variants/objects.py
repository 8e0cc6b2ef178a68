"""Models are callable objects and partial functions, and the arithmetic is NumPy's."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np


class PseudoCounts:
    """Adds extra(word) to each count, and `mass` to each context."""

    def __init__(self, counts: Any, extra: Callable[[str], float], mass: float) -> None:
        self.counts, self.extra, self.mass = dict(counts), extra, mass
        self.totals: dict[tuple[str, ...], int] = {}
        for ngram in counts:
            self.totals[ngram[:-1]] = self.totals.get(ngram[:-1], 0) + counts[ngram]

    def __call__(self, word: str, context: tuple[str, ...]) -> Any:
        total = self.totals.get(context, 0) + self.mass
        return np.float64(self.counts.get((*context, word), 0) + self.extra(word)) / (total or 1)


def mle(counts: Any) -> Any:
    return PseudoCounts(counts, lambda word: 0, 0)


def add_k(counts: Any, vocabulary: set[str], k: float = 1.0) -> Any:
    return PseudoCounts(counts, lambda word: k, k * len(vocabulary))


def reconstituted_counts(counts: Any, vocabulary: set[str], k: float = 1.0) -> Any:
    smooth, raw = add_k(counts, vocabulary, k), mle(counts)
    return {g: c * smooth(g[-1], g[:-1]) / raw(g[-1], g[:-1]) for g, c in counts.items()}


def unigram_prior(counts: Any, prior: dict[str, float]) -> Any:
    return PseudoCounts(counts, lambda word: prior.get(word, 0), 1)


def good_turing(counts: Any) -> Any:
    values = np.array(list(counts.values()))
    n = np.bincount(values, minlength=values.max() + 2)
    r = np.flatnonzero(n)
    adjusted = np.where(n[r + 1] > 0, (r + 1) * n[r + 1] / n[r], r)
    return dict(zip(r, adjusted, strict=True)), n[1] / values.sum()


def ask_all(models: list[Any], word: str, context: tuple[str, ...]) -> list[float]:
    return [model(word, context[-i:] if i else ()) for i, model in enumerate(models)]


def mix(models: list[Any], weights: list[float], word: str, context: tuple[str, ...]) -> Any:
    return np.dot(weights, ask_all(models, word, context))


def interpolate(models: list[Any], weights: list[float]) -> Any:
    return partial(mix, models, weights)


def em_step(probabilities: Any, weights: Any) -> Any:
    parts = np.array(probabilities) * weights
    parts = parts[parts.any(axis=1)]
    return (parts / parts.sum(axis=1, keepdims=True)).mean(axis=0)


def tune_weights(counts_by_order: Any, held_out: Any, iterations: int = 10) -> Any:
    models = [mle(counts) for counts in counts_by_order]
    table = np.array([ask_all(models, ngram[-1], ngram[:-1]) for ngram in held_out])
    weights = np.full(len(models), 1 / len(models))
    while iterations:
        weights, iterations = em_step(table, weights), iterations - 1
    return weights
