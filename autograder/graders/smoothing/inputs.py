"""Counts and questions for the smoothing checks."""

import itertools
from collections import Counter

from hypothesis import strategies as st

from nlpkit import BOS, EOS, UNK

Ngram = tuple[str, ...]
Counts = dict[Ngram, int]
Text = list[list[str]]

WORDS = ("a", "b", EOS)
SAM = [line.split() for line in ("I am Sam", "Sam I am", "I do not like green eggs and ham")]
# Sizes at which a cut-off would show, but which a model that rescans its counts still manages.
LONG_TEXT = [[f"w{i * j % 211}" for j in range(i % 9 + 1)] for i in range(150)]


def ngrams_of(text: Text, n: int) -> list[Ngram]:
    padded = [[BOS] * (n - 1) + sentence + [EOS] for sentence in text]
    return [tuple(p[end - n : end]) for p in padded for end in range(n, len(p) + 1)]


def count(text: Text, n: int) -> Counts:
    return dict(Counter(ngrams_of(text, n)))


def words_of(counts: Counts) -> set[str]:
    """The smallest vocabulary that fits these counts."""
    return {word for ngram in counts for word in ngram} - {BOS} | {EOS}


def shares(counts: Counts) -> dict[str, float]:
    """Relative frequencies, from unigram counts."""
    total = sum(counts.values())
    return {word: times / total for (word,), times in counts.items()}


def contexts(n: int) -> list[Ngram]:
    """Every context of order n that a padded text of `a` and `b` can hold."""
    return [
        (BOS,) * (n - 1 - length) + words
        for length in range(n)
        for words in itertools.product("ab", repeat=length)
    ]


def all_ngrams(n: int, words: tuple[str, ...] = WORDS) -> list[Ngram]:
    return [(*context, word) for context in contexts(n) for word in words]


def order_of(counts: Counts) -> int:
    return len(next(iter(counts)))


def tables(*orders: int) -> st.SearchStrategy[Counts]:
    keys = [st.sampled_from(all_ngrams(n)) for n in orders]
    return st.one_of([st.dictionaries(k, st.integers(1, 4), min_size=1, max_size=6) for k in keys])


def weights_for(size: int, lightest: int = 0) -> st.SearchStrategy[list[float]]:
    parts = st.lists(st.integers(lightest, 5), min_size=size, max_size=size).filter(any)
    return parts.map(lambda drawn: [part / sum(drawn) for part in drawn])


vocabularies = st.sampled_from([{*WORDS}, {*WORDS, UNK}, {*WORDS, UNK, "A", "c"}])
ks = st.sampled_from([0.5, 2.0, 0.01, 1.0])
