"""Neural taggers and language models in NumPy: a window network and an Elman network.

Vectors are rows. `params` holds the embeddings E, the hidden layer W and b, the output layer U
and c, and for an Elman network the recurrent weights R.
"""

import math

import numpy as np

Params = dict[str, np.ndarray]
BOUNDARY = 0  # the id of <s> as an input, and of </s> as an output


def make_windows(ids: list[int], offsets: list[int]) -> np.ndarray:
    """Whole numbers, shaped (T, K): row t holds ids[t + offset] for each of the K offsets.

    A place outside the sentence holds BOUNDARY.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def cross_entropy(scores: np.ndarray, targets: list[int]) -> tuple[float, np.ndarray]:
    """(loss, its gradient for `scores`), where loss is the mean over t of -log2 P[t, targets[t]].

    P[t] = softmax(scores[t]) = exp(scores[t]) / sum(exp(scores[t])).
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def window_scores(params: Params, windows: np.ndarray) -> np.ndarray:
    """tanh(x W + b) U + c for each window, where x is its words' embeddings end to end."""
    # YOUR CODE HERE
    raise NotImplementedError()


def window_loss(
    params: Params, windows: np.ndarray, targets: list[int], decay: float = 0.0
) -> tuple[float, Params]:
    """(loss, its gradient for each array of `params`).

    loss = the cross-entropy of the windows' scores + decay / 2 * (sum of squares of E, W and U).
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def elman_states(params: Params, inputs: list[int]) -> np.ndarray:
    """Shaped (T, H): h[t] = tanh(E[inputs[t]] W + h[t - 1] R + b), starting from zeros."""
    # YOUR CODE HERE
    raise NotImplementedError()


def elman_loss(params: Params, inputs: list[int], targets: list[int]) -> tuple[float, Params]:
    """(loss, its gradient for each array of `params`), by back-propagation through all of time.

    loss = the cross-entropy of the scores h[t] U + c.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def elman_probabilities(params: Params, sentence: list[int]) -> np.ndarray:
    """Shaped (T + 1,): the probability of each word after those before it, and then of </s>."""
    # YOUR CODE HERE
    raise NotImplementedError()


def best_mixture(
    neural: np.ndarray, ngram: np.ndarray, candidates: list[float]
) -> tuple[float, float]:
    """(weight, perplexity) for the candidate whose mixture has the lowest perplexity.

    Token i gets weight * neural[i] + (1 - weight) * ngram[i]. Any best one may win a tie.
    """

    # YOUR CODE HERE
    raise NotImplementedError()
