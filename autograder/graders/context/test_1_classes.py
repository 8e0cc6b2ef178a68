"""The skipping model, the class model and the exchange algorithm."""

import math
from collections import Counter
from numbers import Integral

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import Mismatch, expect, once, require
from nlpkit import BOS, EOS, UNK

from ..second_model import made_first, other_counts
from ..strategies import GLUED_TEXT, corpora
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

WORDS = ("a", "b", "A", "c")
TOKENS = (BOS, EOS, UNK, *WORDS)
TIE = 1e-6
texts = corpora(WORDS, most=4, longest=4)


@pytest.mark.task("skip_model", points=0.5, seconds=5)
@pytest.mark.parametrize(
    ("corpus", "n", "distances"), [(TWO, 3, (2,)), (MIXED, 3, (2,)), (MIXED, 2, (1,))]
)
def test_one_distance(student, reference, corpus, n, distances):
    """A seen word at one distance predicts by the Witten-Bell rule."""
    counts, vocabulary = count(corpus, n), vocabulary_of(corpus)
    lower = unigram_model(dict.fromkeys(vocabulary, 1 / len(vocabulary)))
    queries = every_word_after(sorted({ngram[:-1] for ngram in counts})[:5], vocabulary)
    arguments = (counts, distances, lower)
    expect_same(student.skip_model(*arguments), reference.skip_model(*arguments), queries)


@pytest.mark.task("skip_model", points=0.25, seconds=5)
@pytest.mark.parametrize(
    ("n", "distances"), [(4, (3, 1)), (4, (1, 3)), (3, (2, 1)), (5, (2, 4, 1)), (3, ()), (1, ())]
)
def test_any_distances(student, reference, n, distances):
    """There may be several distances, in any order, or none. A second model is no disturbance."""
    counts = count(MIXED, n)
    arguments = (counts, distances, made_up_model(vocabulary_of(MIXED), 1))
    queries = [(word, ngram[:-1]) for ngram in list(counts)[:9] for word in (ngram[-1], "b")]
    others = (other_counts(counts), distances[::-1], made_up_model(vocabulary_of(MIXED), 1, 1))
    model = made_first(student.skip_model, arguments, *others)
    expect_same(model, reference.skip_model(*arguments), queries)


@pytest.mark.task("skip_model", points=0.5, seconds=5)
@given(corpus=texts, distances=st.sampled_from([(1,), (2,), (2, 1)]))
@example(corpus=MIXED, distances=(2,))
@example(corpus=GLUED_TEXT, distances=(2, 1))
@settings(max_examples=8)
def test_any_history(student, reference, corpus, distances):
    """Long and unseen histories work, and the lower model gets all of the history."""
    counts = count(corpus, 3)
    arguments = (counts, distances, made_up_model(vocabulary_of(corpus)))
    queries = [(ngram[-1], (BOS, BOS, UNK, EOS, *ngram[:-1])) for ngram in list(counts)[:4]]
    queries += [(word, (BOS, BOS, UNK, UNK)) for word in (EOS, corpus[0][0], EOS)]
    expect_same(student.skip_model(*arguments), reference.skip_model(*arguments), queries)


def classes_of(*groups):
    return {word: c for c, group in enumerate(groups) for word in group.split()}


def class_queries(classes, *before):
    histories = [(*before, word) for word in classes if word != EOS]
    return every_word_after(histories, set(classes) - {BOS})


@pytest.mark.task("class_bigram", points=0.75, seconds=5)
@pytest.mark.parametrize(
    ("corpus", "classes"),
    [
        (TWO, classes_of("<s>", "a b", "c", "</s>")),
        (MIXED, classes_of("a A", "</s>", "b c", "<s>")),
        (PETS, classes_of("<s>", "the a", "cat dog", "ran sat saw down", "</s>")),
    ],
)
def test_class_bigram(student, reference, corpus, classes):
    """The class comes from the class before, and the word from its class."""
    arguments = (count(corpus, 2), classes)
    model, right = student.class_bigram(*arguments), reference.class_bigram(*arguments)
    expect_same(model, right, class_queries(classes))


@pytest.mark.task("class_bigram", points=0.5, seconds=5)
@given(corpus=texts, classes=st.fixed_dictionaries({w: st.integers(0, 3) for w in TOKENS}))
@example(corpus=TWO, classes=classes_of("<s> a", "b </s>", "c", "<unk>"))
@example(corpus=MIXED, classes=classes_of("<s> b", "", "a A c", "", "", "", "", "", "</s> <unk>"))
@settings(max_examples=12)
def test_any_classes(student, reference, corpus, classes):
    """Unseen words and classes, <s> and </s> in any class, long histories and two models work."""
    counts = count(corpus, 2)
    others = (other_counts(counts), dict.fromkeys(classes, 0))
    model = made_first(student.class_bigram, (counts, classes), *others)
    expect_same(model, reference.class_bigram(counts, classes), class_queries(classes, BOS, "a"))


def objective(counts, classes):
    pairs, left, right = Counter(), Counter(), Counter()
    for (v, w), r in counts.items():
        pairs[classes[v], classes[w]] += r
        left[classes[v]] += r
        right[classes[w]] += r
    sums = [sum(r * math.log2(r) for r in table.values()) for table in (pairs, left, right)]
    return sums[0] - sums[1] - sums[2]


@once
def first_wrong_move(counts, start, words, k, result):
    """Each word moves once, so the result shows every move, however the ties were broken."""
    classes = dict(start)
    for word in words:
        values = [objective(counts, classes | {word: c}) for c in range(k)]
        classes[word] = result[word]
        if values[result[word]] < max(values) - TIE:
            return word, values
    return None


def expect_best_moves(student, corpus, start, words, k):
    counts = count(corpus, 2)
    result = student.exchange(counts, start, words, k)
    require(isinstance(result, dict), "a dictionary from words to classes", result)
    expect(set(result), set(start), "the words of the result")
    for word, c in result.items():
        is_class = isinstance(c, Integral) and 0 <= c < k
        require(is_class, f"a class from 0 to {k - 1} for {word!r}", c)
        if word not in words:
            expect(c, start[word], f"the class of {word!r}, which is not among the words to move")
    if wrong := first_wrong_move(counts, start, words, k, result):
        word, values = wrong
        best, chosen = values.index(max(values)), result[word]
        message = (
            f"at its turn, {word!r} gives F = {values[best]:.4f} in class {best}, "
            f"but you put it in class {chosen}, where F = {values[chosen]:.4f}"
        )
        raise Mismatch(message, f"{word!r} in class {best}, or in one as good", result)


PET_CLASSES = classes_of("<s> </s>", "the cat ran", "a sat down", "dog saw")
PET_WORDS = ["the", "dog", "cat", "a", "ran", "sat", "saw", "down"]


@pytest.mark.task("exchange", points=0.5, seconds=5)
@pytest.mark.parametrize(
    ("corpus", "classes", "word"),
    [
        (TWO, classes_of("<s> </s>", "a c", "b"), "c"),
        (TWO, classes_of("<s> </s>", "a", "b c"), "c"),
        *((PETS, PET_CLASSES, word) for word in PET_WORDS),
    ],
)
def test_one_move(student, corpus, classes, word):
    """One word goes to the class where F is highest."""
    expect_best_moves(student, corpus, classes, [word], max(classes.values()) + 1)


@pytest.mark.task("exchange", points=0.5, seconds=5)
@given(words=st.permutations(PET_WORDS), start=st.tuples(*[st.integers(1, 3)] * len(PET_WORDS)))
@example(words=PET_WORDS, start=[PET_CLASSES[word] for word in PET_WORDS])
@settings(max_examples=12)
def test_one_pass(student, words, start):
    """The words move in the order given, each after the one before it has moved."""
    classes = {BOS: 0, EOS: 0, **dict(zip(PET_WORDS, start, strict=True))}
    expect_best_moves(student, PETS, classes, words, 4)


@st.composite
def passes(draw):
    k = draw(st.integers(2, 4))
    classes = draw(st.fixed_dictionaries({w: st.integers(0, k - 1) for w in TOKENS}))
    return draw(corpora(WORDS, most=5)), classes, draw(st.permutations(TOKENS)), k


@pytest.mark.task("exchange", points=0.5, seconds=5)
@given(case=passes())
@example(case=(TWO, classes_of("<s> </s> a b c"), ["a", "b"], 3))
@example(case=(TWO, classes_of("<s> </s> a b c"), ["a"], 1))
@example(case=(TWO, classes_of("<s> </s> a", "b c"), [], 2))
@example(case=(text("a a a b", "b b"), classes_of("<s> b", "a </s>"), ["a", "b"], 2))
@example(case=(text("so so so so so so", "b b"), classes_of("<s> </s> so", "b"), ["so"], 3))
@example(case=(text("so so so b", "b so so"), classes_of("<s> so", "b </s>"), ["so", "b"], 2))
@example(case=(MIXED, classes_of("<s> a", "b c", "A </s>"), ["c", EOS, "a", BOS, "A", "b"], 3))
@settings(max_examples=40)
def test_any_pass(student, case):
    """Repeated words, empty classes, unseen words, <s> and </s> all work."""
    expect_best_moves(student, *case)
