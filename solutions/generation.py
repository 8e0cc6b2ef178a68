"""Text from a language model: drawn at random, completed greedily, and guessed word by word."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from nlpkit import BOS, EOS

# For each context of n - 1 words, the distribution of the next word.
Table = dict[tuple[str, ...], dict[str, float]]


def sample(distribution: dict[str, float], rng: np.random.Generator) -> str:
    """One word, drawn with its probability. All chance comes from `rng`."""
    ### BEGIN SOLUTION
    point = rng.random()
    for word, probability in distribution.items():
        point -= probability
        if point < 0:
            return word
    # Rounding can leave the sum just short of 1.
    return max(distribution, key=lambda word: distribution[word])
    ### END SOLUTION


def chain_probability(
    start: dict[str, float], transitions: dict[str, dict[str, float]], words: list[str]
) -> float:
    """P(w1 ... wm) = start[w1] * transitions[w1][w2] * ...; a missing entry is 0, no words 1."""
    ### BEGIN SOLUTION
    probability = start.get(words[0], 0.0) if words else 1.0
    for previous, word in pairwise(words):
        probability *= transitions.get(previous, {}).get(word, 0.0)
    return probability
    ### END SOLUTION


def walk_chain(
    start: dict[str, float],
    transitions: dict[str, dict[str, float]],
    length: int,
    rng: np.random.Generator,
) -> list[str]:
    """Exactly `length` words: the first from `start`, each other from its predecessor's row."""
    ### BEGIN SOLUTION
    words: list[str] = []
    for _ in range(length):
        distribution = transitions[words[-1]] if words else start
        words.append(sample(distribution, rng))
    return words
    ### END SOLUTION


def generate(table: Table, n: int, rng: np.random.Generator, max_length: int = 50) -> list[str]:
    """Shannon's method: draw words until </s> comes or there are `max_length` of them.

    The first context is n - 1 times <s>. The result holds neither <s> nor </s>.
    """
    ### BEGIN SOLUTION
    words: list[str] = []
    context = (BOS,) * (n - 1)
    while len(words) < max_length:
        word = sample(table[context], rng)
        if word == EOS:
            break
        words.append(word)
        context = (*context, word)[1:]
    return words
    ### END SOLUTION


def complete_greedily(table: Table, n: int, prefix: list[str], max_length: int = 50) -> list[str]:
    """`prefix`, followed by the likeliest next word again and again. Any may win a tie.

    It stops before </s>, at a context that `table` lacks, or at `max_length` words in all.
    """
    ### BEGIN SOLUTION
    words = list(prefix)
    context = tuple([BOS] * (n - 1) + words)[len(words) :]
    while len(words) < max_length and context in table:
        word = max(table[context], key=table[context].__getitem__)
        if word == EOS:
            break
        words.append(word)
        context = (*context, word)[1:]
    return words
    ### END SOLUTION


def reshape(
    distribution: dict[str, float], temperature: float = 1.0, k: int | None = None
) -> dict[str, float]:
    """Q(w) is proportional to P(w) ** (1 / temperature) for the k likeliest words, else 0.

    k = None keeps all words. A word with Q(w) = 0 may be left out. Any may win a tie.
    """
    ### BEGIN SOLUTION
    kept = sorted(distribution, key=lambda word: distribution[word], reverse=True)[:k]
    # With the largest weight at 1, a low temperature cannot round them all to 0.
    largest = max(distribution.values())
    weights = {word: (distribution[word] / largest) ** (1 / temperature) for word in kept}
    total = sum(weights.values())
    return {word: weight / total for word, weight in weights.items()}
    ### END SOLUTION


def guess_ranks(table: Table, n: int, sentence: list[str]) -> list[int | None]:
    """For each word and for </s>: 1 + the number of strictly likelier words in its context.

    The rank is None where the word has probability 0, or `table` lacks the word or the context.
    """
    ### BEGIN SOLUTION
    ranks: list[int | None] = []
    context = (BOS,) * (n - 1)
    for word in [*sentence, EOS]:
        distribution = table.get(context, {})
        own = distribution.get(word, 0.0)
        likelier = sum(p > own for p in distribution.values())
        ranks.append(1 + likelier if own > 0 else None)
        context = (*context, word)[1:]
    return ranks
    ### END SOLUTION


def imitate(
    sentences: list[list[str]], n: int, count: int, rng: np.random.Generator, max_length: int = 50
) -> list[list[str]]:
    """`count` independent sentences from the unsmoothed order-n model of `sentences`.

    P(w | context) = c(context, w) / c(context). Each sentence is cut at `max_length` words.
    """
    ### BEGIN SOLUTION
    followers: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for sentence in sentences:
        context = (BOS,) * (n - 1)
        for word in [*sentence, EOS]:
            followers[context].append(word)
            context = (*context, word)[1:]
    table = {
        context: {word: c / len(words) for word, c in Counter(words).items()}
        for context, words in followers.items()
    }
    return [generate(table, n, rng, max_length) for _ in range(count)]
    ### END SOLUTION
