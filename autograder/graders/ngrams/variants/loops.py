"""Plain loops, defaultdicts, a moving window, lists for tuples and debug prints."""

import math
from collections import defaultdict
from typing import Any

Text = list[list[str]]


def pad(sentence: list[str], n: int) -> list[str]:
    padded = list(sentence)
    for _ in range(1, n):
        padded.insert(0, "<s>")
    padded.append("</s>")
    return padded


def count_ngrams(sentences: Text, n: int) -> Any:
    counts: dict[tuple[str, ...], int] = defaultdict(int)
    for sentence in sentences:
        window = ("<s>",) * n
        for word in pad(sentence, 1):
            window = (*window[1:], word)
            counts[window] += 1
    print("counted", len(counts))
    return counts


def build_vocabulary(sentences: Text, min_count: int = 2) -> set[str]:
    vocabulary = {"</s>", "<unk>"}
    for (word,), count in count_ngrams(sentences, 1).items():
        if count > min_count - 1:
            vocabulary.add(word)
    return vocabulary


def replace_unknown(sentences: Text, vocabulary: set[str]) -> Text:
    copies = [sentence[:] for sentence in sentences]
    for copy in copies:
        for position, word in enumerate(copy):
            if word not in vocabulary:
                copy[position] = "<unk>"
    return copies


def replace_first_occurrences(sentences: Text) -> Text:
    firsts: dict[str, tuple[int, int]] = {}
    for row, sentence in enumerate(sentences):
        for column, word in enumerate(sentence):
            firsts.setdefault(word, (row, column))
    copies = [sentence[:] for sentence in sentences]
    for row, column in firsts.values():
        copies[row][column] = "<unk>"
    return copies


def counts_of_counts(counts: Any) -> dict[int, int]:
    tally: dict[int, int] = defaultdict(int)
    for ngram in counts:
        tally[counts[ngram]] += 1
    return tally


def fit_zipf(counts: Any) -> list[Any]:
    frequencies = sorted(counts.values())[::-1]
    size = len(frequencies)
    sum_x = sum_y = sum_xy = sum_xx = 0.0
    for rank, frequency in enumerate(frequencies, 1):
        x, y = math.log(rank), math.log(frequency)
        sum_x, sum_y, sum_xy, sum_xx = sum_x + x, sum_y + y, sum_xy + x * y, sum_xx + x * x
    exponent = (sum_x * sum_y - size * sum_xy) / (size * sum_xx - sum_x**2)
    return [list(range(1, size + 1)), frequencies, exponent]


def seen_bigram_share(sentences: Text) -> float:
    pairs, words = set(), set()
    for sentence in sentences:
        tokens = pad(sentence, 2)
        for position in range(1, len(tokens)):
            pairs.add((tokens[position - 1], tokens[position]))
            words.add(tokens[position])
    return len(pairs) / len(words) / len(words)
