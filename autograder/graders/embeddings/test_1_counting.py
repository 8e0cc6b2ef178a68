import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, require

from .inputs import separated_matrix, with_fixed_signs

windows = st.integers(1, 4)
different_words = st.lists(st.integers(0, 9), min_size=2, max_size=7, unique=True)
few_words = st.lists(st.integers(0, 2), max_size=6)


def is_numbers(value, width=None):
    """Whether it is a table of numbers, with rows of one length."""
    try:
        table = np.asarray(value)
    except ValueError:
        return False
    return table.ndim == 2 and table.dtype.kind in "iuf" and width in (None, table.shape[1])


def expect_pairs(student, reference, sentence, window):
    pairs = student.context_pairs(sentence, window)
    is_list = isinstance(pairs, (list, tuple, np.ndarray))
    holds = is_list and (len(pairs) == 0 or is_numbers(pairs, width=2))
    require(holds, "a list of (word, context) pairs", pairs)
    found = sorted(map(tuple, np.asarray(pairs).tolist()))
    expect(found, sorted(reference.context_pairs(sentence, window)), "the sorted pairs")


@pytest.mark.task("context_pairs", points=0.5)
@given(sentence=different_words, window=windows)
@example(sentence=[5, 6, 7], window=1)
@example(sentence=[4, 0, 7, 2, 9, 1], window=2)
@settings(max_examples=15)
def test_pairs(student, reference, sentence, window):
    """Each word is paired with the words up to `window` places before it and after it."""
    expect_pairs(student, reference, sentence, window)


@pytest.mark.task("context_pairs", points=0.5)
@given(sentence=few_words, window=windows)
@example(sentence=[5, 5, 6, 5], window=1)
@example(sentence=[], window=2)
@example(sentence=[5], window=2)
@example(sentence=[5, 6], window=9)
@example(sentence=[1000 + i % 7 for i in range(270)], window=2)
@example(sentence=list(range(14)), window=12)
@settings(max_examples=15)
def test_repeated_words(student, reference, sentence, window):
    """A repeated word gives its pairs each time, and a sentence may have any length."""
    expect_pairs(student, reference, sentence, window)


def expect_counts(student, reference, *arguments):
    expect(student.cooccurrence(*arguments), reference.cooccurrence(*arguments), "counts")


@pytest.mark.task("cooccurrence", points=0.5)
@given(sentence=st.integers(2, 5).flatmap(lambda n: st.permutations(range(n))), window=windows)
@example(sentence=[2, 0, 1], window=1)
@settings(max_examples=12)
def test_one_sentence(student, reference, sentence, window):
    """In one sentence of different words, each pair counts 1 in both directions."""
    expect_counts(student, reference, [sentence], len(sentence), window)


@pytest.mark.task("cooccurrence", points=0.5)
@given(sentences=st.lists(few_words, max_size=3), size=st.integers(3, 4), window=windows)
@example(sentences=[[0, 1], [2, 0, 1]], size=4, window=2)
@example(sentences=[[0, 0, 1, 0]], size=2, window=1)
@example(sentences=[], size=2, window=1)
@example(sentences=[[0, 1] * 40] * 4, size=2, window=3)
@settings(max_examples=15)
def test_many_sentences(student, reference, sentences, size, window):
    """Counts add up over repeats and sentences, and no window crosses a sentence's end."""
    expect_counts(student, reference, sentences, size, window)


def tables(least):
    def of_width(width):
        row = st.lists(st.integers(least, 6), min_size=width, max_size=width)
        return st.lists(row, min_size=2, max_size=3)

    return st.integers(2, 3).flatmap(of_width).filter(np.any)


def expect_ppmi(student, reference, counts, *exponent):
    arguments = (np.array(counts), *exponent)
    expect(student.ppmi(*arguments), reference.ppmi(*arguments), abs=1e-7)


@pytest.mark.task("ppmi", points=0.75)
@given(counts=tables(1))
@example(counts=[[3, 1], [1, 3]])
@example(counts=[[6, 1], [2, 3]])
@example(counts=[[5, 1, 2], [1, 4, 1]])
@settings(max_examples=15)
def test_association(student, reference, counts):
    """A pair that is more frequent than chance gets its PMI in bits, and any other gets 0."""
    expect_ppmi(student, reference, counts)


@pytest.mark.task("ppmi", points=0.25)
@given(counts=tables(0))
@example(counts=[[2, 0, 1], [0, 0, 0], [1, 0, 3]])
@example(counts=[[0.5, 0.0], [0.25, 1.5]])
@example(counts=[[1, 0], [1, 3_000_000]])
@example(counts=[[4]])
@settings(max_examples=12)
def test_zero_counts(student, reference, counts):
    """A count of 0 gets 0, also in a row or a column of zeros, and any other count works."""
    expect_ppmi(student, reference, counts)


@pytest.mark.task("ppmi", points=0.5)
@given(counts=tables(1), exponent=st.sampled_from([0.75, 0.5, 2.0]))
@example(counts=[[8, 1], [8, 3]], exponent=0.75)
@settings(max_examples=12)
def test_context_exponent(student, reference, counts, exponent):
    """The exponent changes the probabilities of the contexts, and not those of the words."""
    expect_ppmi(student, reference, counts, exponent)


@st.composite
def reductions(draw):
    rows, columns = draw(st.integers(2, 4)), draw(st.integers(2, 4))
    matrix = separated_matrix(rows, columns, draw(st.integers(0, 99)))
    return matrix.tolist(), draw(st.integers(1, min(rows, columns)))


def expect_vectors(student, reference, matrix, *rest):
    arguments = (np.array(matrix, dtype=float), *rest)
    vectors, expected = student.svd_vectors(*arguments), reference.svd_vectors(*arguments)
    require(is_numbers(vectors), "an array of real numbers with a row for each word", vectors)
    expect(
        with_fixed_signs(np.asarray(vectors)),
        with_fixed_signs(expected),
        "vectors (a column's sign may be flipped)",
        abs=1e-7,
    )


@pytest.mark.task("svd_vectors", points=0.5)
@given(case=reductions())
@example(case=([[1, 4, 0], [4, 0, 1], [0, 1, 2]], 2))
@example(case=([[2, 2], [1, 1], [0, 0]], 1))
@example(case=(separated_matrix(20, 12, 0), 7))
@settings(max_examples=12)
def test_strongest_dimensions(student, reference, case):
    """Each word keeps the dimensions with the largest singular values, the largest first."""
    expect_vectors(student, reference, *case)


@pytest.mark.task("svd_vectors", points=0.5)
@given(case=reductions(), power=st.sampled_from([0.5, 0.0, 2.0]))
@example(case=([[3, -1], [-1, 2], [0, 1]], 2), power=0.5)
@example(case=([[3, 1], [1, 2]], 1), power=0.0)
@example(case=([[3, -1], [-1, 2], [0, 1]], 2), power=0.0)
@settings(max_examples=10)
def test_power(student, reference, case, power):
    """Each column is weighted by its singular value raised to `power`."""
    expect_vectors(student, reference, *case, power)
