"""`rng.choice` for every draw, plain loops, and words at 0 kept."""

import math
from collections import defaultdict
from typing import Any


def sample(distribution: Any, rng: Any) -> Any:
    return rng.choice(list(distribution), p=list(distribution.values()))


def chain_probability(start: Any, transitions: Any, words: list[str]) -> float:
    probability, row = 1, start
    for word in words:
        if word not in row:
            return 0
        probability *= row[word]
        row = transitions.get(word, {})
    return probability


def walk_chain(start: Any, transitions: Any, length: int, rng: Any) -> list[str]:
    if length == 0:
        return []
    walk = [sample(start, rng)]
    while len(walk) < length:
        walk.append(sample(transitions[walk[-1]], rng))
    return walk


def last_words(words: list[str], n: int) -> tuple[str, ...]:
    return tuple((["<s>"] * n + words)[-(n - 1) :]) if n > 1 else ()


def generate(table: Any, n: int, rng: Any, max_length: int = 50) -> list[str]:
    words: list[str] = []
    for _ in range(max_length):
        words.append(sample(table[last_words(words, n)], rng))
        if words[-1] == "</s>":
            return words[:-1]
    return words


def complete_greedily(table: Any, n: int, prefix: list[str], max_length: int = 50) -> list[str]:
    words = prefix[:]
    for _ in range(max_length - len(prefix)):
        row = table.get(last_words(words, n), {"</s>": 1})
        best = max((p, word) for word, p in row.items())[1]
        print("best", best)
        if best == "</s>":
            break
        words.append(best)
    return words


def reshape(distribution: Any, temperature: float = 1.0, k: int | None = None) -> Any:
    ranked = sorted(((p, word) for word, p in distribution.items() if p), reverse=True)
    top = math.log(ranked[0][0])
    weights = dict.fromkeys(distribution, 0.0)
    for p, word in ranked[: k or len(ranked)]:
        weights[word] = math.exp((math.log(p) - top) / temperature)
    total = math.fsum(weights.values())
    return {word: weight / total for word, weight in weights.items()}


def guess_ranks(table: Any, n: int, sentence: list[str]) -> Any:
    ranks = []
    for i, word in enumerate([*sentence, "</s>"]):
        row = table.get(last_words(sentence[:i], n), {})
        descending = sorted(row.values(), reverse=True)
        ranks.append(descending.index(row[word]) + 1 if row.get(word) else None)
    return ranks


def imitate(sentences: Any, n: int, count: int, rng: Any, max_length: int = 50) -> Any:
    table: Any = defaultdict(lambda: defaultdict(float))
    for sentence in sentences:
        padded = ["<s>"] * (n - 1) + sentence + ["</s>"]
        for i in range(n - 1, len(padded)):
            table[tuple(padded[i - n + 1 : i])][padded[i]] += 1
    for row in table.values():
        total = sum(row.values())
        for word in row:
            row[word] /= total
    return [generate(table, n, rng, max_length) for _ in range(count)]
