"""N-gram counts: padding, unknown words, and how thinly a text covers its language."""

import math
import statistics
from collections import Counter

from nlpkit import BOS, EOS, UNK

Counts = dict[tuple[str, ...], int]


def pad(sentence: list[str], n: int) -> list[str]:
    """A new list: n - 1 times <s>, then the sentence, then one </s>."""
    ### BEGIN SOLUTION
    return [BOS] * (n - 1) + sentence + [EOS]
    ### END SOLUTION


def count_ngrams(sentences: list[list[str]], n: int) -> Counts:
    """How often each tuple of n neighbouring tokens occurs in the padded sentences."""
    ### BEGIN SOLUTION
    counts: Counter[tuple[str, ...]] = Counter()
    for sentence in sentences:
        tokens = pad(sentence, n)
        for start in range(len(tokens) - n + 1):
            counts[tuple(tokens[start : start + n])] += 1
    return dict(counts)
    ### END SOLUTION


def build_vocabulary(sentences: list[list[str]], min_count: int = 2) -> set[str]:
    """The words that occur at least `min_count` times, and always </s> and <unk>."""
    ### BEGIN SOLUTION
    counts = Counter(word for sentence in sentences for word in sentence)
    return {word for word, count in counts.items() if count >= min_count} | {EOS, UNK}
    ### END SOLUTION


def replace_unknown(sentences: list[list[str]], vocabulary: set[str]) -> list[list[str]]:
    """New sentences, with <unk> for each word that is not in `vocabulary`."""
    ### BEGIN SOLUTION
    return [[word if word in vocabulary else UNK for word in sentence] for sentence in sentences]
    ### END SOLUTION


def replace_first_occurrences(sentences: list[list[str]]) -> list[list[str]]:
    """New sentences, with <unk> for the first occurrence of each word in the whole text."""
    ### BEGIN SOLUTION
    seen: set[str] = set()
    replaced = []
    for sentence in sentences:
        words = []
        for word in sentence:
            words.append(word if word in seen else UNK)
            seen.add(word)
        replaced.append(words)
    return replaced
    ### END SOLUTION


def counts_of_counts(counts: Counts) -> dict[int, int]:
    """N(r): how many different n-grams occur exactly r times, for each r that occurs."""
    ### BEGIN SOLUTION
    return dict(Counter(counts.values()))
    ### END SOLUTION


def fit_zipf(counts: Counts) -> tuple[list[int], list[int], float]:
    """(ranks, frequencies, s): the ranks 1, 2, ..., the counts from highest to lowest, and the
    exponent of the least-squares line log(frequency) = log(C) - s * log(rank).
    """
    ### BEGIN SOLUTION
    frequencies = sorted(counts.values(), reverse=True)
    ranks = list(range(1, len(frequencies) + 1))
    x = [math.log2(rank) for rank in ranks]
    y = [math.log2(frequency) for frequency in frequencies]
    return ranks, frequencies, -statistics.linear_regression(x, y).slope
    ### END SOLUTION


def seen_bigram_share(sentences: list[list[str]]) -> float:
    """The number of different bigrams in the padded sentences, divided by V * V.

    V is the number of different words in the sentences, plus one for </s>.
    """
    ### BEGIN SOLUTION
    seen = len(count_ngrams(sentences, 2))
    size = len(count_ngrams(sentences, 1))
    return seen / size**2
    ### END SOLUTION
