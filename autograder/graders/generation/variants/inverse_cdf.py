"""A binary search of cumulative sums in another order, lazy iterators and a debug print."""

import heapq
import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, islice
from typing import Any


def sample(distribution: Any, rng: Any) -> str:
    words = sorted(distribution)
    sums = list(accumulate(distribution[word] for word in words))
    print("sums", len(sums))
    return words[bisect_right(sums, rng.random() * sums[-1])]


def chain_probability(start: Any, transitions: Any, words: list[str]) -> float:
    steps = [transitions.get(words[i - 1], {}).get(words[i], 0) for i in range(1, len(words))]
    return math.prod(reversed([start.get(word, 0) for word in words[:1]] + steps))


def walk_chain(start: Any, transitions: Any, length: int, rng: Any) -> list[str]:
    def walk() -> Iterator[str]:
        word = sample(start, rng)
        while True:
            yield word
            word = sample(transitions[word], rng)

    return list(islice(walk(), length))


def continuation(table: Any, n: int, words: list[str], choose: Any) -> Iterator[str]:
    history = ["<s>"] * n + words
    while (context := tuple(history[len(history) - n + 1 :])) in table:
        history.append(choose(table[context]))
        if history[-1] == "</s>":
            return
        yield history[-1]


def generate(table: Any, n: int, rng: Any, max_length: int = 50) -> list[str]:
    return list(islice(continuation(table, n, [], lambda row: sample(row, rng)), max_length))


def complete_greedily(table: Any, n: int, prefix: list[str], max_length: int = 50) -> list[str]:
    more = continuation(table, n, prefix, lambda row: max(sorted(row), key=row.get))
    return prefix + list(islice(more, max(0, max_length - len(prefix))))


def reshape(distribution: Any, temperature: float = 1.0, k: int | None = None) -> Any:
    kept = heapq.nlargest(k or len(distribution), distribution, key=distribution.get)
    weights = [math.pow(distribution[w] / distribution[kept[0]], 1 / temperature) for w in kept]
    total = sum(weights)
    return {word: weight / total for word, weight in zip(kept, weights, strict=True) if weight}


def guess_ranks(table: Any, n: int, sentence: list[str]) -> Any:
    padded = ["<s>"] * (n - 1) + sentence + ["</s>"]
    rows = [table.get(tuple(padded[i : i + n - 1]), {}) for i in range(len(sentence) + 1)]
    return [
        len([w for w in row if row[w] > row[word]]) + 1 if row.get(word, 0) > 0 else None
        for row, word in zip(rows, padded[n - 1 :], strict=True)
    ]


def imitate(sentences: Any, n: int, count: int, rng: Any, max_length: int = 50) -> Any:
    # An even choice among a context's tokens, repeats included, follows their counts.
    tokens: dict[tuple[str, ...], list[str]] = {}
    for sentence in sentences:
        padded = ["<s>"] * (n - 1) + sentence + ["</s>"]
        for i, word in enumerate(padded[n - 1 :]):
            tokens.setdefault(tuple(padded[i : i + n - 1]), []).append(word)
    texts = (
        continuation(tokens, n, [], lambda row: row[rng.integers(len(row))]) for _ in range(count)
    )
    return [list(islice(text, max_length)) for text in texts]
