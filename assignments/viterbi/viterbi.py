"""Part-of-speech tagging with a hidden Markov model and the Viterbi algorithm."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from nlpkit import Tagged


def log2(probabilities: np.ndarray | float) -> np.ndarray:
    """Given: the base-2 logarithm of a number or an array. 0 gives -inf, without a warning."""
    with np.errstate(divide="ignore"):
        return np.log2(probabilities)


def most_frequent_tags(train: list[Tagged], words: list[str]) -> list[str]:
    """For each of `words`, the tag that it has most often in `train`.

    An unknown word gets the tag that has the most tokens of all. Any best one may win a tie.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def accuracy(gold: list[list[str]], predicted: list[list[str]]) -> float:
    """The share of all tokens, from 0 to 1, whose predicted tag is the gold one."""
    # YOUR CODE HERE
    raise NotImplementedError()


def estimate_hmm(
    train: list[Tagged], tags: list[str], words: list[str]
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """(initial, transition, emission, final), in the order of `tags` and `words`.

    initial[s]       = c(<s>, s) / number of sentences      shape (S,)
    transition[r, s] = c(r, s) / c(r)                       shape (S, S)
    emission[s, w]   = c(w tagged s) / c(s)                 shape (S, V)
    final[s]         = c(s, </s>) / c(s)                    shape (S,)
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def path_score(
    initial: np.ndarray,
    transition: np.ndarray,
    emission: np.ndarray,
    observations: list[int],
    path: list[int],
) -> float:
    """log2 P(path, observations): -inf if that is impossible, and 0.0 if both are empty.

    P = initial[path[0]] * product of transition[path[t - 1], path[t]]
                         * product of emission[path[t], observations[t]]
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def fill_trellis(
    initial: np.ndarray, transition: np.ndarray, emission: np.ndarray, observations: list[int]
) -> tuple[np.ndarray, np.ndarray]:
    """(scores, back), both shaped (T, S), for T >= 1 observations o.

    scores[0, s] = log2 initial[s] + log2 emission[s, o[0]]
    scores[t, s] = max over r of (scores[t - 1, r] + log2 transition[r, s]) + log2 emission[s, o[t]]
    back[t, s]   = an r that reaches this maximum; any integer if t = 0 or scores[t, s] = -inf
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def viterbi(
    initial: np.ndarray, transition: np.ndarray, emission: np.ndarray, observations: list[int]
) -> tuple[list[int], float]:
    """A best path and its log2 probability; ([], 0.0) for no observations.

    The arrays hold probabilities, shaped (S,), (S, S) from row to column, and (S, V).
    Raises ValueError if no path is possible.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def viterbi_with_end(
    initial: np.ndarray,
    transition: np.ndarray,
    emission: np.ndarray,
    final: np.ndarray,
    observations: list[int],
) -> tuple[list[int], float]:
    """Like `viterbi`, but each path's probability is also multiplied by final[its last state]."""
    # YOUR CODE HERE
    raise NotImplementedError()


def tag_sentences(
    train: list[Tagged],
    sentences: list[list[str]],
    lambda_1: float = 0.95,
    vocab_size: int = 1_000_000,
) -> list[list[str]]:
    """The best tags for each sentence, under the HMM of `train` with its end state.

    Only emissions are smoothed: P(w | s) = lambda_1 * P_ML(w | s) + (1 - lambda_1) / vocab_size.
    """
    # YOUR CODE HERE
    raise NotImplementedError()
