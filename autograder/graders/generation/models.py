"""The models that generation is graded on, and the exact distributions of their texts."""

import itertools
import random
from collections import Counter, defaultdict

from nlpkit import BOS, EOS

Words = tuple[str, ...]
Table = dict[Words, dict[str, float]]

START = {"we": 0.55, "have": 0.3, "won": 0.15}
TRANSITIONS = {
    "we": {"we": 0.1, "have": 0.75, "won": 0.15},
    "have": {"we": 0.5, "have": 0.05, "won": 0.45},
    "won": {"we": 0.2, "have": 0.7, "won": 0.1},
}
UNIGRAMS: Table = {(): {"a": 0.7, EOS: 0.3}}
BIGRAMS: Table = {
    (BOS,): {"we": 0.8, "You": 0.2},
    ("we",): {"won": 0.75, EOS: 0.25, "You": 0.0},
    ("You",): {EOS: 0.8, "won": 0.2},
    ("won",): {EOS: 1.0},
}
# What follows "x" depends on the word before it.
TRIGRAMS: Table = {
    (BOS, BOS): {"b": 0.2, "a": 0.8},
    (BOS, "a"): {"x": 1.0},
    (BOS, "b"): {"x": 1.0},
    ("a", "x"): {EOS: 0.9, ".": 0.1},
    ("b", "x"): {EOS: 0.1, ".": 0.9},
    ("x", "."): {EOS: 1.0},
}
# The likeliest word leads by so little that a stuck generator hardly ever lands on it.
NEARLY_EVEN = {f"w{i}": (2 if i == 137 else 1) / 301 for i in range(300)}
NEARLY_EVEN_MODE = "w137"


def context_after(words: Words | list[str], n: int) -> Words:
    return (*[BOS] * (n - 1), *words)[len(words) :]


def ngrams_of(sentence: list[str], n: int) -> list[Words]:
    padded = (*[BOS] * (n - 1), *sentence, EOS)
    return [padded[i : i + n] for i in range(len(sentence) + 1)]


def table_of(sentences: list[list[str]], n: int) -> Table:
    counts: dict[Words, Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for ngram in ngrams_of(sentence, n):
            counts[ngram[:-1]][ngram[-1]] += 1
    return {
        context: {word: count / row.total() for word, count in row.items()}
        for context, row in counts.items()
    }


def text_probabilities(table: Table, n: int, max_length: int) -> dict[Words, float]:
    """Every text that Shannon's method can give, found by following all branches."""
    ended: dict[Words, float] = {}
    growing: dict[Words, float] = {(): 1.0}
    for _ in range(max_length):
        branches = {
            (*words, word): probability * p
            for words, probability in growing.items()
            for word, p in table[context_after(words, n)].items()
            if p > 0
        }
        ended |= {words[:-1]: p for words, p in branches.items() if words[-1] == EOS}
        growing = {words: p for words, p in branches.items() if words[-1] != EOS}
    return ended | growing


def chain_as_table(start: dict[str, float], transitions: dict[str, dict[str, float]]) -> Table:
    return {(word,): row for word, row in {BOS: start, **transitions}.items()}


def tie_free_table(n: int, seed: int, words: Words = ("a", "b")) -> Table:
    """A row for every context, in which no two words are equally likely."""
    chance = random.Random(seed)
    table = {}
    for length in range(n):
        for history in itertools.product(words, repeat=length):
            weights = chance.sample([0.2, 0.3, 0.5], k=3)
            table[context_after(history, n)] = dict(zip((*words, EOS), weights, strict=True))
    return table
