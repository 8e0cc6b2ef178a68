"""The cache, the mixture of topics and the variable-length model."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, require
from nlpkit import BOS, EOS, UNK

from ..second_model import made_first, other_counts
from ..strategies import corpora
from .inputs import (
    MIXED,
    PETS,
    TWO,
    count,
    every_word_after,
    expect_same,
    made_up_model,
    text,
    unigram_model,
    vocabulary_of,
)

VOCABULARY = ("a", "b", "A", EOS)
FLAT = dict.fromkeys(VOCABULARY, 0.25)
LIKES_A = {"a": 0.6, "b": 0.2, EOS: 0.2}
LIKES_B = {"a": 0.2, "b": 0.6, EOS: 0.2}


def after(*histories):
    return every_word_after(map(tuple, text(*histories)), VOCABULARY)


@pytest.mark.task("cache_model", points=0.5, seconds=5)
@pytest.mark.parametrize(("size", "weight"), [(3, 0.3), (1, 0.9), (4, 1.0)])
def test_full_cache(student, reference, size, weight):
    """A full cache gives each word its share of the last tokens."""
    queries = after("<s> a b a a", "<s> b b A a b a")
    arguments = (unigram_model(FLAT), size, weight)
    expect_same(student.cache_model(*arguments), reference.cache_model(*arguments), queries)


@pytest.mark.task("cache_model", points=0.5, seconds=5)
@pytest.mark.parametrize(("size", "weight"), [(3, 0.3), (5, 0.8), (500, 1.0), (2, 0.0)])
def test_any_cache(student, reference, size, weight):
    """The cache may be empty or part full, runs across sentences, and leaves out <s>."""
    queries = after("<s> a b", "<s> <s>", "<s> <s> a b </s> <s> <s> a", "<s> A a </s> <s>", "")
    queries.append(("a", (BOS, "a", "s", "<", UNK)))
    queries.append(("a", (BOS, "a", "b", "b", EOS) * 299 + (BOS,)))
    arguments = (made_up_model(VOCABULARY), size, weight)
    model = made_first(student.cache_model, arguments, unigram_model(FLAT), 1, 0.5)
    expect_same(model, reference.cache_model(*arguments), queries)


def expect_mixture(student, reference, topics, priors, queries):
    model = student.topic_mixture(topics, priors)
    expect_same(model, reference.topic_mixture(topics, priors), queries)


@pytest.mark.task("topic_mixture", points=0.5, seconds=5)
@pytest.mark.parametrize("priors", [[0.5, 0.5], [0.1, 0.9]])
def test_beliefs(student, reference, priors):
    """Each word of the sentence shifts the belief between two unigram topics."""
    topics = [unigram_model(LIKES_A), unigram_model(LIKES_B)]
    queries = [("a", tuple(h)) for h in text("<s>", "<s> a", "<s> b b", "<s> a a b", "<s> a")]
    expect_mixture(student, reference, topics, priors, queries)


@pytest.mark.task("topic_mixture", points=0.5, seconds=5)
@pytest.mark.parametrize("priors", [[0.7, 0.3], [0.2, 0.5, 0.3], [1.0]])
def test_topics_with_histories(student, reference, priors):
    """Topics get the whole history before each word, and each sentence starts from the priors."""
    topics = [made_up_model(VOCABULARY, seed=t) for t in range(len(priors))]
    histories = text(
        "<s> <s> a b",
        "<s> a A </s> <s>",
        "<s> b </s> <s> a b a",
        "b a </s> <s> <s> A",
        "<s> a </s> <s> b </s> <s> b a A",
    )
    queries = [(word, tuple(h)) for word, h in zip([*VOCABULARY, "a"], histories, strict=True)]
    model = made_first(student.topic_mixture, (topics, priors), topics[::-1], priors)
    expect_same(model, reference.topic_mixture(topics, priors), queries)


@pytest.mark.task("topic_mixture", points=0.25, seconds=5)
@pytest.mark.parametrize(
    ("tables", "priors", "history"),
    [
        ([LIKES_A, FLAT], [0.5, 0.5], "<s> a A"),
        ([LIKES_A, LIKES_B], [0.5, 0.5], "<s> a A a"),
        ([FLAT, LIKES_A, LIKES_B], [0.0, 0.3, 0.7], "<s> A b"),
        ([{"a": 1e-15, "b": 1.0}, {"a": 1.1e-15, EOS: 1.0}], [0.5, 0.5], "<s>" + " a" * 25),
    ],
)
def test_zeros_and_underflow(student, reference, tables, priors, history):
    """Probabilities of 0, and a sentence too unlikely for a float, still give a distribution."""
    topics = [unigram_model(table) for table in tables]
    expect_mixture(student, reference, topics, priors, [("b", tuple(history.split()))])


def prune(student, reference, counts, threshold):
    arguments = (counts, vocabulary_of(counts) - {BOS}, threshold)
    result = student.pruned_model(*arguments)
    is_pair = isinstance(result, (tuple, list)) and len(result) == 2
    require(is_pair, "a pair: the model and the set of kept contexts", result)
    return result, reference.pruned_model(*arguments)


def expect_contexts(student, reference, counts, threshold):
    (_, kept), (_, right) = prune(student, reference, counts, threshold)
    if isinstance(kept, (list, tuple)) and all(isinstance(g, tuple) for g in kept):
        kept = set(kept)
    expect(kept, right, "the kept contexts")


def expect_pruned_model(student, reference, corpus, n, threshold, before=()):
    counts = count(corpus, n)
    (model, _), (right, _) = prune(student, reference, counts, threshold)
    if threshold < 0:  # a second model must not disturb the first
        student.pruned_model(other_counts(counts), vocabulary_of(corpus), 1.2345)
    seen = sorted({ngram[:-1] for ngram in counts})
    unseen = [(UNK,) * cut + seen[-1][cut:] for cut in range(1, n)]
    histories = [(*before, *context) for context in seen[:: 1 + len(seen) // 8] + unseen]
    expect_same(model, right, every_word_after(histories, vocabulary_of(corpus)))


# `a` tells nothing by itself, but it does with the word before it.
CROSSED = text("x a x", "y a y", "x a x", "y a y", "a a", "a")
# A gain is the logarithm of a ratio, so none comes near these thresholds on such small texts.
thresholds = st.sampled_from([-1.0, 0.4321, 1.2345, 2.7182, 4.5678])
texts = corpora(("a", "b", "A"), most=5, longest=4)


@pytest.mark.task("pruned_model", points=0.5, seconds=5)
@pytest.mark.parametrize(
    ("corpus", "threshold"),
    [
        *((TWO, threshold) for threshold in (2.0, 1.5, 1.6, 3.1, 3.2)),
        *((MIXED, threshold) for threshold in (2.5, 4.1, 5.3)),
        *((PETS, threshold) for threshold in (2.3, 5.1, 7.5)),
    ],
)
def test_gain_of_one_word(student, reference, corpus, threshold):
    """From bigrams, it keeps () and the contexts whose gain is above the threshold."""
    expect_contexts(student, reference, count(corpus, 2), threshold)


@pytest.mark.task("pruned_model", points=0.5, seconds=5)
@given(counts=st.builds(count, texts, st.integers(1, 4)), threshold=thresholds)
@example(counts=count(CROSSED, 3), threshold=3.7)
@example(counts={tuple("abca"): 2, tuple("bbcb"): 2}, threshold=1.5)
@example(counts={tuple("abcda"): 2, tuple("bbcdb"): 3}, threshold=2.5)
@example(counts=count(MIXED, 4), threshold=1.2345)
@example(counts=count(TWO, 3), threshold=-1.0)
@settings(max_examples=15)
def test_longer_contexts(student, reference, counts, threshold):
    """A longer context is compared with its suffix, and keeps all its suffixes with it."""
    expect_contexts(student, reference, counts, threshold)


@pytest.mark.task("pruned_model", points=0.25, seconds=5)
@pytest.mark.parametrize(("corpus", "n"), [(TWO, 1), (TWO, 2), (MIXED, 3)])
def test_nothing_pruned(student, reference, corpus, n):
    """With a negative threshold, the model is Witten-Bell over all the seen suffixes."""
    expect_pruned_model(student, reference, corpus, n, -1.0)


@pytest.mark.task("pruned_model", points=0.25, seconds=5)
@given(corpus=texts, n=st.integers(1, 4), threshold=thresholds)
@example(corpus=TWO, n=2, threshold=2.0)
@example(corpus=CROSSED, n=3, threshold=3.7)
@settings(max_examples=8)
def test_pruned_probabilities(student, reference, corpus, n, threshold):
    """The model uses only the kept suffixes of a history, however long it is."""
    expect_pruned_model(student, reference, corpus, n, threshold, before=(BOS, "a", EOS))
