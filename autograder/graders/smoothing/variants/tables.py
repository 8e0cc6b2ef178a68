"""Nested dictionaries and plain loops, with debug prints. It asks its models again at each step."""

from collections import defaultdict
from typing import Any


def by_context(counts: Any) -> tuple[Any, Any]:
    followers: Any = defaultdict(dict)
    for (*context, word), count in counts.items():
        followers[tuple(context)][word] = count
    return followers, defaultdict(int, {h: sum(row.values()) for h, row in followers.items()})


def mle(counts: Any) -> Any:
    followers, totals = by_context(counts)
    table = {h: {w: c / totals[h] for w, c in row.items()} for h, row in followers.items()}
    print("contexts:", len(table))
    return lambda word, context: table.get(context, {}).get(word, 0)


def add_k(counts: Any, vocabulary: set[str], k: float = 1) -> Any:
    followers, totals = by_context(counts)

    def probability(word: str, context: tuple[str, ...]) -> float:
        if context not in followers:
            return 1 / len(vocabulary)
        return (followers[context].get(word, 0) + k) / (totals[context] + len(vocabulary) * k)

    return probability


def reconstituted_counts(counts: Any, vocabulary: set[str], k: float = 1) -> Any:
    totals = by_context(counts)[1]
    result = defaultdict(float)
    for ngram, count in counts.items():
        total = totals[ngram[:-1]]
        result[ngram] = (count + k) * total / (total + k * len(vocabulary))
    return result


def unigram_prior(counts: Any, prior: dict[str, float]) -> Any:
    totals = by_context(counts)[1]
    bigram = mle(counts)

    def probability(word: str, context: tuple[str, ...]) -> float:
        doubt = 1 / (totals[context] + 1)
        return (1 - doubt) * bigram(word, context) + doubt * prior.get(word, 0)

    return probability


def good_turing(counts: Any) -> list[Any]:
    frequencies = list(counts.values())
    adjusted: dict[int, float] = {}
    for r in sorted(set(frequencies)):
        adjusted[r] = r
        if r + 1 in frequencies:
            adjusted[r] = frequencies.count(r + 1) / frequencies.count(r) * (r + 1)
    return [adjusted, frequencies.count(1) / sum(frequencies)]


def interpolate(models: list[Any], weights: list[float]) -> Any:
    def probability(word: str, context: tuple[str, ...]) -> float:
        total = 0.0
        for model, weight in zip(models[::-1], weights[::-1], strict=True):
            total += weight * model(word, context)
            context = context[1:]
        return total

    return probability


def em_step(probabilities: list[list[float]], weights: list[float]) -> list[float]:
    credit = [0.0] * len(weights)
    for row in probabilities:
        mix = 0.0
        for i in range(len(weights)):
            mix += weights[i] * row[i]
        if mix == 0:
            continue
        for i in range(len(weights)):
            credit[i] += weights[i] * row[i] / mix
    return [part / sum(credit) for part in credit]


def tune_weights(counts_by_order: Any, held_out: Any, iterations: int = 10) -> list[float]:
    n = len(counts_by_order)
    models = list(map(mle, counts_by_order))
    weights = [1 / n for _ in models]
    for step in range(iterations):
        rows = []
        for *context, word in held_out:
            rows.append([models[i](word, tuple(context[n - 1 - i :])) for i in range(n)])
        weights = em_step(rows, weights)
        print(step, weights)
    return weights
