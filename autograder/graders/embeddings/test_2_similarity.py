import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, expect_raises, require

from .inputs import word_vectors

CLOSE = {"abs": 1e-7}
COMPASS = [[1, 0], [0, 2], [0, -3], [-4, 0], [5, 0]]


def expect_nearest(student, reference, vectors, plus, minus, k):
    """The cosines come first: they are the same whichever word wins a tie."""
    vectors = np.array(vectors, dtype=float)
    found = student.nearest_words(vectors, plus, minus, k)
    rows = (list, tuple, np.ndarray)
    holds = isinstance(found, rows) and all(
        isinstance(row, rows)
        and len(row) == 2
        and all(isinstance(x, (int, float, np.number)) for x in row)
        for row in found
    )
    require(holds, "a list of (word, cosine) pairs", found)
    everyone = dict(reference.nearest_words(vectors, plus, minus, len(vectors)))
    words, cosines = [word for word, _ in found], [cosine for _, cosine in found]
    expect(cosines, list(everyone.values())[:k], "the cosines", **CLOSE)
    is_allowed = len(set(words)) == len(words) and set(words) <= set(everyone)
    require(is_allowed, "different words, none of them in the query", words)
    for word, cosine in found:
        expect(cosine, everyone[word], f"the cosine of word {word}", **CLOSE)


@st.composite
def queries(draw, plus, minus):
    added, taken = draw(plus), draw(minus)
    words = added + taken + draw(st.integers(2, 4))
    vectors = word_vectors(words, draw(st.integers(2, 3)), draw(st.integers(0, 99)))
    order = draw(st.permutations(range(words)))
    k = draw(st.integers(1, words - added - taken))
    return vectors.tolist(), order[:added], order[added : added + taken], k


@pytest.mark.task("nearest_words", points=0.75)
@given(case=queries(st.just(1), st.just(0)))
@example(case=([[2, 0], [30, 40], [4, 3], [-12, 5]], [0], [], 3))
@example(case=(word_vectors(300, 8, 0), [280], [], 12))
@settings(max_examples=12)
def test_neighbours(student, reference, case):
    """A word's neighbours are the other words with the highest cosines, the highest first."""
    expect_nearest(student, reference, *case)


@pytest.mark.task("nearest_words", points=0.5)
@given(case=queries(st.integers(1, 3), st.integers(0, 2)))
@example(case=([[3, 4], [0, 2], [5, 0], [-1, 2], [1, 1]], [0, 1], [2], 2))
@example(case=([[4, 3], [3, 4], [0, 2], [-1, -2], [1, -1]], [0, 2], [1], 2))
@settings(max_examples=15)
def test_analogies(student, reference, case):
    """A query adds and subtracts unit vectors, and none of its words is an answer."""
    expect_nearest(student, reference, *case)


@pytest.mark.task("nearest_words", points=0.25)
@pytest.mark.parametrize(
    "case",
    [
        (COMPASS, [0], [], 2),
        (COMPASS, [4], [], 9),
        ([[3, 4], [0, 0], [-1, 0], [0, 0.5]], [0], [], 3),
        ([[3, 4], [0, 0], [-1, 0], [0, 0.5]], [0, 1], [], 2),
        ([[1, 2], [1, 2], [1, 2]], [1], [], 2),
        ([[1, 2]], [0], [], 1),
    ],
)
def test_ties_and_zero_vectors(student, reference, case):
    """Ties work, a zero vector has the cosine 0, and k may exceed the number of words."""
    expect_nearest(student, reference, *case)


def paired_lists(values, unique):
    def of_length(n):
        one = st.lists(values, min_size=n, max_size=n, unique=unique)
        return st.tuples(*[one.filter(lambda numbers: len(set(numbers)) > 1)] * 2)

    return st.integers(2, 6).flatmap(of_length)


def expect_correlation(student, reference, xs, ys):
    expect(student.spearman(xs, ys), reference.spearman(xs, ys), **CLOSE)


@pytest.mark.task("spearman", points=0.5)
@given(lists=paired_lists(st.integers(-9, 30).map(lambda n: n / 10), unique=True))
@example(lists=([0.3, 0.1, 0.9, 0.2], [2.0, 7.0, 50.0, 1.0]))
@example(lists=([0.50001, 0.50003, 0.50002], [3e-12, 1e-12, 2e-12]))
@settings(max_examples=15)
def test_ranks(student, reference, lists):
    """Without ties, it is the correlation of the two orders."""
    expect_correlation(student, reference, *lists)


@pytest.mark.task("spearman", points=0.25)
@given(lists=paired_lists(st.sampled_from([1.0, 2.0, 5.0]), unique=False))
@example(lists=([1.0, 2.0, 2.0, 2.0, 5.0, 7.0], [2.0, 5.0, 1.0, 1.0, 9.0, 3.0]))
@example(lists=([i % 17 / 2 for i in range(300)], [i % 34 / 4 for i in range(300)]))
@settings(max_examples=15)
def test_tied_ranks(student, reference, lists):
    """Equal values share the mean of their ranks."""
    expect_correlation(student, reference, *lists)


@pytest.mark.task("spearman", points=0.25)
@pytest.mark.parametrize(
    ("xs", "ys"), [([2.0, 2.0], [1.0, 3.0]), ([1.0, 3.0], [2.0, 2.0]), ([1.0], [2.0]), ([], [])]
)
def test_no_order(student, reference, xs, ys):
    """Two different values in each list are enough, and fewer raise ValueError."""
    expect_correlation(student, reference, [1.0, 2.0], [4.0, 3.0])
    expect_raises(ValueError, student.spearman, xs, ys)
