"""A trigram HMM tagger that guesses unknown words, and the measures that judge a tagger."""

from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from nlpkit import Tagged

Weights = tuple[float, float, float]
"""Of the unigram, the bigram and the trigram estimate."""
Scores = tuple[float, float, float]
"""(precision, recall, F1)"""
Span = tuple[str, int, int]
"""(type, start, end), with `end` one past the last token."""


def log2(probabilities: np.ndarray | float) -> np.ndarray:
    """Given: the base-2 logarithm of a number or an array. 0 gives -inf, without a warning."""
    with np.errstate(divide="ignore"):
        return np.log2(probabilities)


def word_shape(word: str) -> str:
    """Given: the kinds of character in a word, in a fixed order. "Covid-19" is "Aa0-"."""
    kinds = {
        "A": word[:1].isupper(),
        "a": any(c.islower() for c in word),
        "0": any(c.isdigit() for c in word),
        "-": not word.isalnum(),
    }
    return "".join(kind for kind, is_there in kinds.items() if is_there)


def trigram_transitions(paths: list[list[int]], n_tags: int, lambdas: Weights) -> np.ndarray:
    """q[u, v, w] = lambdas[0] * P(w) + lambdas[1] * P(w | v) + lambdas[2] * P(w | u, v).

    Shaped (S + 1, S + 1, S + 1) for S = n_tags. Index S is <s> as u or v, and </s> as w.
    A context that was never seen takes the estimate of the next shorter one.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def trigram_viterbi(
    transition: np.ndarray, emission: np.ndarray, observations: list[int]
) -> tuple[list[int], float]:
    """A best path and its log2 probability, the step to </s> included, in O(n S^3).

    `transition` is a table like q above, and `emission` is shaped (S, V).
    Raises ValueError if no path is possible.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def train_lexicon(
    train: list[Tagged],
    tags: list[str],
    rare: int = 10,
    longest: int = 4,
    alpha: float = 5.0,
    beta: float = 1.0,
) -> Callable[[str], np.ndarray]:
    """A function from any word to P(tag | word), shaped (S,) in the order of `tags`.

    Start from p = P(tag). For each class of the word: p = (c(class, tag) + k * p) / (c(class) + k).
    First, with k = alpha: its shape with its last 0, 1, ..., `longest` characters, counted over
    the words seen at most `rare` times. Then, with k = beta: the word in any case, the word itself.
    """

    # YOUR CODE HERE
    raise NotImplementedError()


def viterbi_training(
    transition: np.ndarray,
    emission: np.ndarray,
    sentences: list[list[int]],
    rounds: int,
    lambdas: Weights,
    k: float,
) -> tuple[np.ndarray, np.ndarray]:
    """(transition, emission) after `rounds` rounds of hard EM on untagged `sentences`.

    A round decodes every sentence, then estimates both tables from those paths alone:
    transitions as in `trigram_transitions`, and emission[s, w] = (c(s, w) + k) / (c(s) + k * V).
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def tag_scores(gold: list[list[str]], predicted: list[list[str]]) -> dict[str, Scores]:
    """(precision, recall, F1) for each tag that occurs in `gold` or in `predicted`.

    P = right / predicted, R = right / gold, F1 = 2 P R / (P + R). Each is 0.0 where it is 0 / 0.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def bio_spans(tags: list[str]) -> list[Span]:
    """The spans of one sentence, from left to right.

    B-X starts a span of type X. I-X continues a span of type X, or else starts one.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def span_scores(gold: list[list[str]], predicted: list[list[str]]) -> Scores:
    """(precision, recall, F1) over the spans of all sentences; 0.0 where one is 0 / 0.

    A predicted span is right if the same gold sentence has its type, its start and its end.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def trigram_tagger(
    train: list[Tagged], sentences: list[list[str]], lambdas: Weights = (0.1, 0.4, 0.5)
) -> list[list[str]]:
    """The best tags for each sentence, under the trigram HMM of `train`.

    In place of P(word | tag) it uses P(tag | word) / P(tag), from the lexicon with its defaults.
    """
    # YOUR CODE HERE
    raise NotImplementedError()
