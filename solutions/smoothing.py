"""Smoothing: from n-gram counts to probabilities that leave room for unseen events."""

from collections import Counter
from collections.abc import Callable

Counts = dict[tuple[str, ...], int]
# model(word, context) is P(word | context). For order n, the context is a tuple of n - 1 words.
Model = Callable[[str, tuple[str, ...]], float]


def mle(counts: Counts) -> Model:
    """The model P(w | h) = c(h, w) / c(h), which is 0 where the context h is unseen.

    c(h) is the sum of the counts of all n-grams that begin with h.
    """
    ### BEGIN SOLUTION
    totals: Counter[tuple[str, ...]] = Counter()
    for ngram, count in counts.items():
        totals[ngram[:-1]] += count

    def model(word: str, context: tuple[str, ...]) -> float:
        if context not in totals:
            return 0.0
        return counts.get((*context, word), 0) / totals[context]

    return model
    ### END SOLUTION


def add_k(counts: Counts, vocabulary: set[str], k: float = 1.0) -> Model:
    """The model P(w | h) = (c(h, w) + k) / (c(h) + k * V), where V is the vocabulary's size."""
    ### BEGIN SOLUTION
    totals: Counter[tuple[str, ...]] = Counter()
    for ngram, count in counts.items():
        totals[ngram[:-1]] += count

    def model(word: str, context: tuple[str, ...]) -> float:
        return (counts.get((*context, word), 0) + k) / (totals[context] + k * len(vocabulary))

    return model
    ### END SOLUTION


def reconstituted_counts(
    counts: Counts, vocabulary: set[str], k: float = 1.0
) -> dict[tuple[str, ...], float]:
    """c*(h, w) = P_add_k(w | h) * c(h), for each n-gram that is a key of `counts`."""
    ### BEGIN SOLUTION
    totals: Counter[tuple[str, ...]] = Counter()
    for ngram, count in counts.items():
        totals[ngram[:-1]] += count
    model = add_k(counts, vocabulary, k)
    return {ngram: model(ngram[-1], ngram[:-1]) * totals[ngram[:-1]] for ngram in counts}
    ### END SOLUTION


def unigram_prior(counts: Counts, prior: dict[str, float]) -> Model:
    """The bigram model P(w | v) = (c(v, w) + P(w)) / (c(v) + 1).

    P(w) is prior[w], or 0 for a word that `prior` lacks.
    """
    ### BEGIN SOLUTION
    totals: Counter[tuple[str, ...]] = Counter()
    for ngram, count in counts.items():
        totals[ngram[:-1]] += count

    def model(word: str, context: tuple[str, ...]) -> float:
        return (counts.get((*context, word), 0) + prior.get(word, 0.0)) / (totals[context] + 1)

    return model
    ### END SOLUTION


def good_turing(counts: Counts) -> tuple[dict[int, float], float]:
    """({r: r*}, unseen mass), with an entry for each count r that occurs.

    r* = (r + 1) * N(r + 1) / N(r), but r* = r where N(r + 1) = 0. The unseen mass is N(1) / N.
    """
    ### BEGIN SOLUTION
    n = Counter(counts.values())
    adjusted = {r: (r + 1) * n[r + 1] / n[r] if n[r + 1] else float(r) for r in n}
    return adjusted, n[1] / sum(counts.values())
    ### END SOLUTION


def interpolate(models: list[Model], weights: list[float]) -> Model:
    """The model P(w | h) = sum over i of weights[i] * models[i](w, the last i words of h).

    models[0] is a unigram model, models[1] a bigram model, and so on.
    """

    ### BEGIN SOLUTION
    def model(word: str, context: tuple[str, ...]) -> float:
        return sum(
            weights[i] * models[i](word, context[len(context) - i :]) for i in range(len(models))
        )

    return model
    ### END SOLUTION


def em_step(probabilities: list[list[float]], weights: list[float]) -> list[float]:
    """The weights after one step of EM. probabilities[t][i] is what model i gives token t.

    New weight i is the mean over tokens of weights[i] * probabilities[t][i] / mix(t), where mix(t)
    is the sum of that numerator over all i. Tokens with mix(t) = 0 are left out of the mean.
    """
    ### BEGIN SOLUTION
    shares = []
    for row in probabilities:
        parts = [weight * p for weight, p in zip(weights, row, strict=True)]
        mix = sum(parts)
        if mix > 0:
            shares.append([part / mix for part in parts])
    return [sum(column) / len(shares) for column in zip(*shares, strict=True)]
    ### END SOLUTION


def tune_weights(
    counts_by_order: list[Counts], held_out: list[tuple[str, ...]], iterations: int = 10
) -> list[float]:
    """Weights for interpolating the MLE models of `counts_by_order`, unigrams first.

    They start equal and take `iterations` steps of EM. `held_out` has one n-gram of the highest
    order for each token: its context, then the token itself.
    """
    ### BEGIN SOLUTION
    models = [mle(counts) for counts in counts_by_order]
    probabilities = [
        [model(ngram[-1], ngram[-1 - i : -1]) for i, model in enumerate(models)]
        for ngram in held_out
    ]
    weights = [1 / len(models)] * len(models)
    for _ in range(iterations):
        weights = em_step(probabilities, weights)
    return weights
    ### END SOLUTION
