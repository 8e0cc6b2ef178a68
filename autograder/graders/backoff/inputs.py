"""Counts and ARPA tables for the checks."""

import random
from collections import Counter
from fractions import Fraction

from nlpkit import BOS, EOS, UNK

Ngram = tuple[str, ...]
Counts = dict[Ngram, int]
Table = dict[Ngram, tuple[float, float]]
Corpus = list[list[str]]


def count(corpus: Corpus, n: int) -> Counts:
    padded = ([BOS] * (n - 1) + sentence + [EOS] for sentence in corpus)
    return dict(Counter(tuple(s[i : i + n]) for s in padded for i in range(len(s) - n + 1)))


def with_counts_of_counts(sizes: list[int]) -> Counts:
    """Unigram counts with N(1), N(2), ... as listed."""
    values = [r for r, size in enumerate(sizes, 1) for _ in range(size)]
    return {(f"w{i}",): r for i, r in enumerate(values)}


def zipf_corpus(sentences: int, types: int, seed: int) -> Corpus:
    """Text with enough rare n-grams for Good-Turing's formula to apply."""
    rng = random.Random(seed)
    words, weights = [f"w{i}" for i in range(types)], [1 / (i + 1) for i in range(types)]
    return [rng.choices(words, weights, k=1 + i % 9) for i in range(sentences)]


def rounding_is_harmless(counts: Counts, k: int) -> bool:
    """False if r*/r ties with A or 1 and a correct program could round to either side."""
    n = Counter(counts.values())
    for r in range(1, k + 1):
        if n[1] and n[r] and n[r + 1]:
            ratio = Fraction((r + 1) * n[r + 1], r * n[r])
            is_exact = (r * n[r] * n[1]).bit_count() == 1
            if ratio in (1, Fraction((k + 1) * n[k + 1], n[1])) and not is_exact:
                return False
    return True


def made_up_table(corpus: Corpus, n: int, decimals: int = 2) -> Table:
    """The corpus's n-grams up to order n, shuffled, with arbitrary numbers."""
    rng = random.Random(n)
    padded = [(BOS, *sentence, EOS) for sentence in corpus]
    found = {s[i : i + size] for s in padded for size in range(1, n + 1) for i in range(len(s))}
    ngrams = sorted(found | {(UNK,)})
    rng.shuffle(ngrams)
    highest = max(map(len, ngrams))
    table = {}
    for ngram in ngrams:
        log_p = -99.0 if ngram == (BOS,) else round(rng.uniform(-3, -0.1), decimals)
        has_weight = len(ngram) < highest and ngram[-1] != EOS and rng.random() < 0.8
        table[ngram] = (log_p, round(rng.uniform(-1, 0.4), decimals) if has_weight else 0.0)
    # Round numbers lose digits where zeros are stripped, and 0 is false.
    for ngram, log_p in zip(sorted(table, key=len, reverse=True)[:3:2], (0.0, -10.0), strict=False):
        table[ngram] = (log_p, table[ngram][1])
    return table


def arpa_lines(table: Table, gap: str = "\t", zeros: bool = False) -> list[str]:
    """An ARPA file's lines. Weights of 0 are written only with `zeros`."""
    sizes = sorted(Counter(map(len, table)).items())
    lines = ["\\data\\", *(f"ngram {n}={size}" for n, size in sizes)]
    for n, _ in sizes:
        lines += ["", f"\\{n}-grams:"]
        for ngram, (log_p, weight) in table.items():
            if len(ngram) == n:
                last = [str(weight)] if weight or zeros else []
                lines.append(gap.join([str(log_p), " ".join(ngram), *last]))
    return [*lines, "", "\\end\\"]
