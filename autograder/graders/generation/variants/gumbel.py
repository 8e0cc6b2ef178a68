"""The Gumbel-max trick, with NumPy's types and tuples for lists."""

from collections import Counter, defaultdict, deque
from typing import Any

import numpy as np


def sample(distribution: Any, rng: Any) -> str:
    words = [word for word, p in distribution.items() if p > 0]
    scores = np.log([distribution[word] for word in words]) + rng.gumbel(size=len(words))
    return words[scores.argmax()]


def chain_probability(start: Any, transitions: Any, words: list[str]) -> Any:
    rows = [start, *(transitions.get(word, {}) for word in words)]
    return np.prod([row.get(word, 0) for row, word in zip(rows, words, strict=False)])


def walk_chain(start: Any, transitions: Any, length: int, rng: Any) -> Any:
    walk: tuple[str, ...] = ()
    row = start
    for _ in range(length):
        walk += (sample(row, rng),)
        row = transitions[walk[-1]]
    return walk


def window(n: int, words: Any = ()) -> deque[str]:
    return deque(["<s>"] * n + list(words), maxlen=n - 1)


def generate(table: Any, n: int, rng: Any, max_length: int = 50) -> Any:
    context = window(n)
    words: list[str] = []
    while (word := sample(table[tuple(context)], rng)) != "</s>" and len(words) < max_length:
        words.append(word)
        context.append(word)
    return tuple(words)


def complete_greedily(table: Any, n: int, prefix: Any, max_length: int = 50) -> Any:
    row = table.get(tuple(window(n, prefix)))
    if row is None or len(prefix) >= max_length:
        return tuple(prefix)
    best = list(row)[np.argmax(list(row.values()))]
    if best == "</s>":
        return tuple(prefix)
    return complete_greedily(table, n, [*prefix, best], max_length)


def reshape(distribution: Any, temperature: float = 1.0, k: int | None = None) -> Any:
    words, probabilities = np.array(list(distribution)), np.array(list(distribution.values()))
    kept = np.argsort(probabilities)[::-1][:k]
    with np.errstate(divide="ignore"):
        logits = np.log(probabilities[kept]) / temperature
    return dict(zip(words[kept], np.exp(logits - np.logaddexp.reduce(logits)), strict=True))


def guess_ranks(table: Any, n: int, sentence: list[str]) -> Any:
    def rank(row: Any, word: str) -> Any:
        return (np.array(list(row.values())) > row[word]).sum() + 1 if row.get(word) else None

    return tuple(
        rank(table.get(tuple(window(n, sentence[:i])), {}), word)
        for i, word in enumerate([*sentence, "</s>"])
    )


def imitate(sentences: Any, n: int, count: int, rng: Any, max_length: int = 50) -> Any:
    # The Gumbel trick needs no normalising, so the counts serve as they are.
    counts: Any = defaultdict(Counter)
    for sentence in sentences:
        context = window(n)
        for word in [*sentence, "</s>"]:
            counts[tuple(context)][word] += 1
            context.append(word)
    return tuple(generate(counts, n, rng, max_length) for _ in range(count))
