"""Katz and Kneser-Ney on Austen, and the Kneser-Ney trigram's speed beside NLTK's."""

import random
import time
from collections.abc import Iterator

from nlpkit import BOS, EOS
from solutions.backoff import katz, kneser_ney
from solutions.ngrams import count_ngrams

from . import Figure, austen

NLTK_SAMPLE = 100


def measure() -> Iterator[Figure]:
    yield from perplexities()
    yield from speed()


def perplexities() -> Iterator[Figure]:
    """Nothing is tuned: k = 5 and d = 0.75 are the defaults."""
    texts = austen.read(*austen.TRAINING_NOVELS), austen.read(austen.TEST_NOVEL)
    vocabulary, (train, test) = austen.close_vocabulary(*texts)
    yield "Vocabulary of the five training novels", len(vocabulary), None
    yield "Training tokens", sum(len(sentence) + 1 for sentence in train), None
    yield "Test tokens in Persuasion", sum(len(sentence) + 1 for sentence in test), None
    for n in (2, 3, 4):
        counts = count_ngrams(train, n)
        for name, build in (("Katz", katz), ("Kneser-Ney", kneser_ney)):
            scores = austen.probabilities(build(counts, vocabulary), test, n)
            yield f"{name}, order {n}: perplexity on Persuasion", austen.perplexity(scores), None


def speed() -> Iterator[Figure]:
    """Both are trained on Pride and Prejudice. We score all of it once, NLTK a random sample."""
    from nltk.lm import KneserNeyInterpolated
    from nltk.util import everygrams

    vocabulary, (novel,) = austen.close_vocabulary(austen.read(austen.PRIDE), min_count=1)
    events = list(austen.events(novel, 3))
    ours = kneser_ney(count_ngrams(novel, 3), vocabulary)
    theirs = KneserNeyInterpolated(3, discount=0.75)
    padded = [[BOS, BOS, *sentence, EOS] for sentence in novel]
    theirs.fit((everygrams(words, max_len=3) for words in padded), [*vocabulary, BOS])

    rates = []
    for model, queries in (
        (ours, events),
        (theirs.score, random.Random(0).sample(events, NLTK_SAMPLE)),
    ):
        began = time.process_time()
        for word, context in queries:
            model(word, context)
        rates.append(len(queries) / (time.process_time() - began))
    yield "Kneser-Ney trigram: tokens a second", rates[0], None
    yield "NLTK's KneserNeyInterpolated: tokens a second", rates[1], None
    yield "Kneser-Ney trigram: times as fast as NLTK", rates[0] / rates[1], 1000
