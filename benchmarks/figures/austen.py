"""Austen's novels, prepared alike for every language model.

Sentences and tokens are `nlpkit.read_novel`'s, with case and punctuation kept. A word that is too
rare in the training text is <unk> everywhere. <unk> and </s> are scored like any word.
"""

import math
from collections.abc import Iterable, Iterator

from nlpkit import corpus_path, read_novel
from solutions.backoff import Model
from solutions.ngrams import build_vocabulary, pad, replace_unknown

Sentences = list[list[str]]
PRIDE = "pride-and-prejudice"
TRAINING_NOVELS = ("emma", "mansfield-park", "northanger-abbey", PRIDE, "sense-and-sensibility")
TEST_NOVEL = "persuasion"
ENCODINGS = {"mansfield-park": "latin-1"}


def read(*novels: str) -> Sentences:
    books = (read_novel(corpus_path(f"{name}.txt"), ENCODINGS.get(name)) for name in novels)
    return [sentence for book in books for sentence in book]


def close_vocabulary(
    train: Sentences, *held_out: Sentences, min_count: int = 2
) -> tuple[set[str], list[Sentences]]:
    """The training text's vocabulary, and all the texts with <unk> for other words."""
    vocabulary = build_vocabulary(train, min_count)
    return vocabulary, [replace_unknown(text, vocabulary) for text in (train, *held_out)]


def events(sentences: Sentences, n: int) -> Iterator[tuple[str, tuple[str, ...]]]:
    """(word, context) for each token that a model of order n predicts."""
    for sentence in sentences:
        words = pad(sentence, n)
        for i in range(n - 1, len(words)):
            yield words[i], tuple(words[i - n + 1 : i])


def probabilities(model: Model, sentences: Sentences, n: int) -> list[float]:
    return [model(word, context) for word, context in events(sentences, n)]


def perplexity(token_probabilities: Iterable[float]) -> float:
    bits = [-math.log2(p) for p in token_probabilities]
    return 2 ** (sum(bits) / len(bits))
