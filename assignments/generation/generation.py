"""Text from a language model: drawn at random, completed greedily, and guessed word by word."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from nlpkit import BOS, EOS

# For each context of n - 1 words, the distribution of the next word.
Table = dict[tuple[str, ...], dict[str, float]]


def sample(distribution: dict[str, float], rng: np.random.Generator) -> str:
    """One word, drawn with its probability. All chance comes from `rng`."""
    # YOUR CODE HERE
    raise NotImplementedError()


def chain_probability(
    start: dict[str, float], transitions: dict[str, dict[str, float]], words: list[str]
) -> float:
    """P(w1 ... wm) = start[w1] * transitions[w1][w2] * ...; a missing entry is 0, no words 1."""
    # YOUR CODE HERE
    raise NotImplementedError()


def walk_chain(
    start: dict[str, float],
    transitions: dict[str, dict[str, float]],
    length: int,
    rng: np.random.Generator,
) -> list[str]:
    """Exactly `length` words: the first from `start`, each other from its predecessor's row."""
    # YOUR CODE HERE
    raise NotImplementedError()


def generate(table: Table, n: int, rng: np.random.Generator, max_length: int = 50) -> list[str]:
    """Shannon's method: draw words until </s> comes or there are `max_length` of them.

    The first context is n - 1 times <s>. The result holds neither <s> nor </s>.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def complete_greedily(table: Table, n: int, prefix: list[str], max_length: int = 50) -> list[str]:
    """`prefix`, followed by the likeliest next word again and again. Any may win a tie.

    It stops before </s>, at a context that `table` lacks, or at `max_length` words in all.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def reshape(
    distribution: dict[str, float], temperature: float = 1.0, k: int | None = None
) -> dict[str, float]:
    """Q(w) is proportional to P(w) ** (1 / temperature) for the k likeliest words, else 0.

    k = None keeps all words. A word with Q(w) = 0 may be left out. Any may win a tie.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def guess_ranks(table: Table, n: int, sentence: list[str]) -> list[int | None]:
    """For each word and for </s>: 1 + the number of strictly likelier words in its context.

    The rank is None where the word has probability 0, or `table` lacks the word or the context.
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def imitate(
    sentences: list[list[str]], n: int, count: int, rng: np.random.Generator, max_length: int = 50
) -> list[list[str]]:
    """`count` independent sentences from the unsmoothed order-n model of `sentences`.

    P(w | context) = c(context, w) / c(context). Each sentence is cut at `max_length` words.
    """
    # YOUR CODE HERE
    raise NotImplementedError()
