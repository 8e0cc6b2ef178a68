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
    # YOUR CODE HERE
    raise NotImplementedError()


def add_k(counts: Counts, vocabulary: set[str], k: float = 1.0) -> Model:
    """The model P(w | h) = (c(h, w) + k) / (c(h) + k * V), where V is the vocabulary's size."""
    # YOUR CODE HERE
    raise NotImplementedError()


def reconstituted_counts(
    counts: Counts, vocabulary: set[str], k: float = 1.0
) -> dict[tuple[str, ...], float]:
    """c*(h, w) = P_add_k(w | h) * c(h), for each n-gram that is a key of `counts`."""
    # YOUR CODE HERE
    raise NotImplementedError()


def unigram_prior(counts: Counts, prior: dict[str, float]) -> Model:
    """The bigram model P(w | v) = (c(v, w) + P(w)) / (c(v) + 1).

    P(w) is prior[w], or 0 for a word that `prior` lacks.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def good_turing(counts: Counts) -> tuple[dict[int, float], float]:
    """({r: r*}, unseen mass), with an entry for each count r that occurs.

    r* = (r + 1) * N(r + 1) / N(r), but r* = r where N(r + 1) = 0. The unseen mass is N(1) / N.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def interpolate(models: list[Model], weights: list[float]) -> Model:
    """The model P(w | h) = sum over i of weights[i] * models[i](w, the last i words of h).

    models[0] is a unigram model, models[1] a bigram model, and so on.
    """

    # YOUR CODE HERE
    raise NotImplementedError()


def em_step(probabilities: list[list[float]], weights: list[float]) -> list[float]:
    """The weights after one step of EM. probabilities[t][i] is what model i gives token t.

    New weight i is the mean over tokens of weights[i] * probabilities[t][i] / mix(t), where mix(t)
    is the sum of that numerator over all i. Tokens with mix(t) = 0 are left out of the mean.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def tune_weights(
    counts_by_order: list[Counts], held_out: list[tuple[str, ...]], iterations: int = 10
) -> list[float]:
    """Weights for interpolating the MLE models of `counts_by_order`, unigrams first.

    They start equal and take `iterations` steps of EM. `held_out` has one n-gram of the highest
    order for each token: its context, then the token itself.
    """
    # YOUR CODE HERE
    raise NotImplementedError()
