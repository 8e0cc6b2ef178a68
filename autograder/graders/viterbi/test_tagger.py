import functools
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from autograder.checks import require
from nlpkit import BOS, EOS, UNK, read_conllu

from ..taggings import expect_best_scores

EWT = ["en_ewt-ud-train.conllu", "en_ewt-ud-test.conllu"]
LINES = ["a_X b_Y a_Z", "a_X c_X b_Y", "A_Y b_Y b_Y c_X c_Z", "d_Z a_X a_X b_Z b_Y c_Y a_X", "b_Z"]
TRAIN = [[tuple(token.split("_")) for token in line.split()] for line in LINES]
SENTENCES = [list(text) for text in ["aba", "acb", "A", "e", "", "ee", "dAd", "cce", "Aa", "ddcab"]]


@functools.cache
def treebank(train_path, test_path):
    """A part of each file, so that plain Python loops are fast enough."""
    sentences = [[word for word, _ in sentence] for sentence in read_conllu(test_path)[::20]]
    return read_conllu(train_path)[::5], sentences


def counts_of(train):
    padded = ([BOS, *(tag for _, tag in sentence), EOS] for sentence in train)
    moves = Counter(move for tags in padded for move in pairwise(tags))
    totals = Counter(tag for sentence in train for _, tag in sentence) + Counter({BOS: len(train)})
    return moves, Counter(pair for sentence in train for pair in sentence), totals


def expect_best_tags(student, reference, train, sentences, *weights):
    lambda_1, vocab_size = weights or (0.95, 1_000_000)
    counts = functools.cache(lambda: counts_of(train))

    def score(words, tags):
        moves, emitted, totals = counts()
        if len(tags) != len(words) or not all(tag in totals for tag in tags):
            return -np.inf
        factors = [moves[move] / totals[move[0]] for move in pairwise([BOS, *tags, EOS])]
        factors += [
            lambda_1 * emitted[word, tag] / totals[tag] + (1 - lambda_1) / vocab_size
            for word, tag in zip(words, tags, strict=True)
        ]
        return float(np.log2(factors).sum()) if words else 0.0

    result = student.tag_sentences(train, sentences, *weights)
    require(len(result) == len(sentences), "one list of tags for each sentence", result)
    best = reference.tag_sentences(train, sentences, *weights)
    expect_best_scores(zip(sentences, result, best, strict=True), score)


@pytest.mark.task("tag_sentences", points=0.25)
def test_known_words(student, reference):
    """Sentences of known words get the best tags, with the default weights."""
    expect_best_tags(student, reference, TRAIN, [list("acb"), list("Abb"), list("daa")])


@pytest.mark.task("tag_sentences", points=0.25)
@pytest.mark.parametrize(
    ("train", "sentences", "weights"),
    [
        ([*TRAIN, [(UNK, "Y")]], [["e"], ["a", "e"], [UNK]], ()),
        ([[("b", "X")], [("c", "X"), ("a", "X"), ("a", "Y")]], [["b", "new"]], ()),
        *((TRAIN, SENTENCES, w) for w in [(), (0.5, 2), (0.2, 10), (0.9, 1), (0.0, 10), (0.3, 3)]),
    ],
)
def test_small_corpus(student, reference, train, sentences, weights):
    """Known, unknown and no words get the best tags, for any lambda_1 and vocab_size."""
    expect_best_tags(student, reference, train, sentences, *weights)


@pytest.mark.task(
    "tag_sentences",
    points=0.5,
    seconds=30,
    corpora=EWT,
    slow_hint="Train once, find words in a dict, and decode only a sentence's own columns.",
)
def test_treebank(student, reference, corpus):
    """Sentences of the English Web Treebank get the best tags."""
    expect_best_tags(student, reference, *treebank(*map(corpus, EWT)))
