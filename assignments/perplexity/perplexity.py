"""Entropy and perplexity: how surprised a model is by a text, in bits and in choices."""

import math
from collections import Counter
from collections.abc import Callable

from nlpkit import BOS, EOS, UNK

# P(word | context), where the context is a tuple of n - 1 words.
Model = Callable[[str, tuple[str, ...]], float]


def entropy(distribution: dict[str, float]) -> float:
    """H(p) = -sum of p(x) * log2 p(x), in bits. An outcome with p(x) = 0 adds nothing."""
    # YOUR CODE HERE
    raise NotImplementedError()


def joint_and_conditional_entropy(joint: dict[tuple[str, str], float]) -> tuple[float, float]:
    """(H(X, Y), H(Y | X)) for joint[x, y] = p(x, y), where H(Y | X) = H(X, Y) - H(X)."""
    # YOUR CODE HERE
    raise NotImplementedError()


def cross_entropy(p: dict[str, float], q: dict[str, float]) -> float:
    """H(p, q) = -sum of p(x) * log2 q(x); infinite if q gives 0 to an outcome that p allows."""
    # YOUR CODE HERE
    raise NotImplementedError()


def kl_divergence(p: dict[str, float], q: dict[str, float]) -> float:
    """D(p || q) = sum of p(x) * log2(p(x) / q(x)); infinite where the cross-entropy is."""
    # YOUR CODE HERE
    raise NotImplementedError()


def sentence_log_probability(model: Model, sentence: list[str], n: int) -> float:
    """The sum of log2 P(word | context) over the words and </s>; -inf if one has P = 0.

    The sentence is padded with n - 1 <s>, which are context only.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def perplexity(model: Model, sentences: list[list[str]], n: int) -> float:
    """2 ** -(the text's log2 probability / N), where N counts all words and each </s>.

    It is infinite if any token has probability 0.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def identify_language(models: dict[str, Model], text: str, n: int) -> str:
    """The name of the character model under which `text` is likeliest. Any may win a tie.

    The text is one sentence whose tokens are its characters, spaces included.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def perplexity_by_order(
    train: list[list[str]], test: list[list[str]], orders: list[int], k: float = 0.01
) -> dict[int, float]:
    """For each order, the perplexity on `test` of an add-k model of `train`.

    P(w | context) = (c(context, w) + k) / (c(context) + k * V). The vocabulary is the words of
    `train`, </s> and <unk>; any other word of `test` becomes <unk>.
    """
    # YOUR CODE HERE
    raise NotImplementedError()
