"""N-gram counts: padding, unknown words, and how thinly a text covers its language."""

import math
import statistics
from collections import Counter

from nlpkit import BOS, EOS, UNK

Counts = dict[tuple[str, ...], int]


def pad(sentence: list[str], n: int) -> list[str]:
    """A new list: n - 1 times <s>, then the sentence, then one </s>."""
    # YOUR CODE HERE
    raise NotImplementedError()


def count_ngrams(sentences: list[list[str]], n: int) -> Counts:
    """How often each tuple of n neighbouring tokens occurs in the padded sentences."""
    # YOUR CODE HERE
    raise NotImplementedError()


def build_vocabulary(sentences: list[list[str]], min_count: int = 2) -> set[str]:
    """The words that occur at least `min_count` times, and always </s> and <unk>."""
    # YOUR CODE HERE
    raise NotImplementedError()


def replace_unknown(sentences: list[list[str]], vocabulary: set[str]) -> list[list[str]]:
    """New sentences, with <unk> for each word that is not in `vocabulary`."""
    # YOUR CODE HERE
    raise NotImplementedError()


def replace_first_occurrences(sentences: list[list[str]]) -> list[list[str]]:
    """New sentences, with <unk> for the first occurrence of each word in the whole text."""
    # YOUR CODE HERE
    raise NotImplementedError()


def counts_of_counts(counts: Counts) -> dict[int, int]:
    """N(r): how many different n-grams occur exactly r times, for each r that occurs."""
    # YOUR CODE HERE
    raise NotImplementedError()


def fit_zipf(counts: Counts) -> tuple[list[int], list[int], float]:
    """(ranks, frequencies, s): the ranks 1, 2, ..., the counts from highest to lowest, and the
    exponent of the least-squares line log(frequency) = log(C) - s * log(rank).
    """
    # YOUR CODE HERE
    raise NotImplementedError()


def seen_bigram_share(sentences: list[list[str]]) -> float:
    """The number of different bigrams in the padded sentences, divided by V * V.

    V is the number of different words in the sentences, plus one for </s>.
    """
    # YOUR CODE HERE
    raise NotImplementedError()
