"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import numpy as np
import pytest

from selfcheck import expect, expect_raises

DIGITS = {"abs": 1e-6}


def floats(*rows):
    return np.array(rows, dtype=float)


def in_order(pairs):
    return sorted(tuple(pair) for pair in pairs)


@pytest.mark.task("context_pairs")
def test_pairs(student):
    """The window reaches equally far both ways, and stops at the ends."""
    expect(in_order(student.context_pairs([5, 6, 7], 1)), [(5, 6), (6, 5), (6, 7), (7, 6)])
    pairs = [(0, 1), (0, 2), (1, 0), (1, 2), (1, 3), (2, 0), (2, 1), (2, 3), (3, 1), (3, 2)]
    expect(in_order(student.context_pairs([0, 1, 2, 3], 2)), pairs)


@pytest.mark.task("context_pairs")
def test_repeated_word(student):
    """The same word at another place is a context, and a repeated pair is listed again."""
    expect(in_order(student.context_pairs([5, 5], 9)), [(5, 5), (5, 5)])


@pytest.mark.task("context_pairs")
def test_short_sentences(student):
    """A sentence of one word, or of none, has no pairs."""
    expect(student.context_pairs([5], 2), [])
    expect(student.context_pairs([], 2), [])


@pytest.mark.task("context_pairs")
def test_word_twice_in_a_window(student):
    """Each place has its own contexts, also where words repeat."""
    expect(
        in_order(student.context_pairs([5, 6, 5, 7], 1)),
        [(5, 6), (5, 6), (5, 7), (6, 5), (6, 5), (7, 5)],
    )


@pytest.mark.task("cooccurrence")
def test_counts(student):
    """The handout's example comes out right, and a narrower window counts fewer pairs."""
    text = [[0, 1, 0], [1, 2]]
    expect(student.cooccurrence(text, 3, 2), [[2, 2, 0], [2, 0, 1], [0, 1, 0]])
    expect(student.cooccurrence(text, 3, 1), [[0, 2, 0], [2, 0, 1], [0, 1, 0]])


@pytest.mark.task("cooccurrence")
def test_unused_words(student):
    """A word that does not occur has a row of zeros, and the text may be empty."""
    expect(student.cooccurrence([[1, 0], [], [2]], 4, 3)[0], [0, 1, 0, 0], "row 0")
    expect(student.cooccurrence([], 2, 1), [[0, 0], [0, 0]])


@pytest.mark.task("cooccurrence")
def test_large_counts(student):
    """The counts of 150 sentences add up."""
    expect(student.cooccurrence([[0, 0]] * 150, 1, 1), [[300]])


@pytest.mark.task("cooccurrence")
def test_short_sentence_first(student):
    """A short sentence does not narrow the window of the next."""
    expect(student.cooccurrence([[0, 1], [0, 1, 2]], 3, 2), [[0, 2, 1], [2, 0, 1], [1, 1, 0]])


@pytest.mark.task("cooccurrence")
def test_sentences_without_pairs(student):
    """The text goes on after a sentence that has no pair."""
    expect(student.cooccurrence([[0], [], [0, 1]], 2, 1), [[0, 1], [1, 0]])


@pytest.mark.task("ppmi")
def test_ppmi(student):
    """A pair 1.5 times as frequent as chance gets log2(1.5), and a rarer one gets 0."""
    expect(student.ppmi(np.array([[3, 1], [1, 3]])), [[0.5849625, 0], [0, 0.5849625]], **DIGITS)


@pytest.mark.task("ppmi")
def test_ppmi_with_zeros(student):
    """The matrix need not be square, and may hold floats and whole rows and columns of zeros."""
    counts = floats([0.5, 0, 0, 0.5], [0, 0, 0, 0], [0, 0, 3, 0])
    expect(student.ppmi(counts), [[2, 0, 0, 2], [0, 0, 0, 0], [0, 0, 0.4150375, 0]], **DIGITS)


@pytest.mark.task("ppmi", hint="With the exponent 0.5, the contexts get 2/3 and 1/3.")
def test_ppmi_exponent(student):
    """The exponent applies to the column totals, 16 and 4."""
    found = student.ppmi(np.array([[8, 1], [8, 3]]), 0.5)
    expect(found, [[0.4150375, 0], [0.1255309, 0]], **DIGITS)


@pytest.mark.task("ppmi")
def test_small_counts(student):
    """A row's counts may sum to less than 1."""
    expect(student.ppmi(floats([0.25, 0], [0.25, 1.5])), [[2.0, 0.0], [0.0, 0.19264508]], **DIGITS)


def first_row_positive(vectors):
    """Either sign of a column is right, so this picks one."""
    vectors = np.asarray(vectors)
    return vectors * np.where(vectors[0] < 0, -1, 1) + 0.0


@pytest.mark.task("svd_vectors")
def test_one_dimension(student):
    """The handout's example has a row for each word."""
    vectors = student.svd_vectors(floats([2, 2], [1, 1], [0, 0]), 1)
    expect(first_row_positive(vectors), [[2.828427], [1.414214], [0]], **DIGITS)


@pytest.mark.task("svd_vectors")
def test_powers(student):
    """The singular values 25 and 4 weight the columns (0.6, 0.8) and (0.8, -0.6) of U."""
    matrix = floats([0, 3.2, 15], [0, -2.4, 20])
    for power, vectors in (0.5, [[3, 1.6], [4, -1.2]]), (0.0, [[0.6, 0.8], [0.8, -0.6]]):
        expect(first_row_positive(student.svd_vectors(matrix, 2, power)), vectors, **DIGITS)


@pytest.mark.task("svd_vectors")
def test_symmetric_matrix(student):
    """A symmetric matrix's strongest dimension may have a negative eigenvalue."""
    expect(
        first_row_positive(student.svd_vectors(floats([-3, 1], [1, 1]), 1)),
        [[3.1494999], [-0.74349607]],
        **DIGITS,
    )


@pytest.mark.task("nearest_words")
def test_neighbours(student):
    """Water is nearer to tea than bridge is, and k limits the list."""
    vectors = floats([2, 0], [4, 3], [0, 3])
    expect(student.nearest_words(vectors, [0], [], 2), [(1, 0.8), (2, 0.0)], **DIGITS)
    expect(student.nearest_words(vectors, [2], [], 1), [(1, 0.6)], **DIGITS)


@pytest.mark.task("nearest_words")
def test_analogy(student):
    """The query (0.6, 0.8) + (0, 1) - (1, 0) has two answers, as its own words are left out."""
    vectors = floats([3, 4], [0, 2], [5, 0], [0, -7], [-4, 3])
    found = student.nearest_words(vectors, [0, 1], [2], 9)
    expect(found, [(4, 0.7592566), (3, -0.9761871)], **DIGITS)


@pytest.mark.task("nearest_words")
def test_zero_vector(student):
    """A vector of zeros has the cosine 0, and adds nothing to a query."""
    vectors = floats([3, 4], [-1, 0], [0, 0])
    expect(student.nearest_words(vectors, [0], [], 2), [(2, 0.0), (1, -0.6)], **DIGITS)
    expect(student.nearest_words(vectors, [0, 2], [], 2), [(1, -0.6)], **DIGITS)


@pytest.mark.task("nearest_words")
def test_tied_neighbours(student):
    """Words that point the same way as the query are all answers, in any order."""
    found = student.nearest_words(floats([1, 2], [1, 2], [1, 2]), [1], [], 2)
    expect(in_order(found), [(0, 1.0), (2, 1.0)], **DIGITS)


@pytest.mark.task("nearest_words")
def test_near_minus_word(student):
    """There are k answers, however near the words of `minus` are."""
    expect(
        student.nearest_words(floats([1, 0], [4, 1], [3, 4], [-1, 0], [5, 1]), [0, 1], [4], 1),
        [(2, 0.63682704)],
        **DIGITS,
    )


@pytest.mark.task("spearman")
def test_ranks(student):
    """The ranks (3, 1, 4, 2) and (2, 3, 4, 1) have the correlation 0.4."""
    expect(student.spearman([0.3, 0.1, 0.9, 0.2], [2.0, 7.0, 50.0, 1.0]), 0.4, **DIGITS)
    expect(student.spearman([0.50001, 0.50002], [4.0, 3.0]), -1.0, **DIGITS)


@pytest.mark.task("spearman")
def test_tied_ranks(student):
    """Two equal values share the rank 2.5, in either list."""
    tied, untied = [7.0, 2.0, 7.0, 9.0], [1.0, 2.0, 3.0, 4.0]
    expect(student.spearman(tied, untied), 0.6324555, **DIGITS)
    expect(student.spearman(untied, tied), 0.6324555, **DIGITS)


@pytest.mark.task("spearman")
def test_no_order(student):
    """A list without two different values raises ValueError."""
    for xs, ys in ([2.0, 2.0], [1.0, 3.0]), ([1.0, 3.0], [2.0, 2.0]), ([1.0], [2.0]), ([], []):
        expect_raises(ValueError, student.spearman, xs, ys)


@pytest.mark.task("spearman")
def test_larger_ties(student):
    """Three or four equal values share the mean of all their ranks."""
    xs, ys = [5.0, 1.0, 5.0, 9.0, 5.0, 2.0, 5.0], [3.0, 3.0, 4.0, 6.0, 3.0, 1.0, 7.0]
    expect(student.spearman(xs, ys), 0.6542887, **DIGITS)


@pytest.mark.task("spearman")
def test_ties_at_the_top(student):
    """The largest values may tie, and tiny values that differ do not."""
    expect(student.spearman([1.0, 5.0, 5.0], [1e-12, 3e-12, 2e-12]), 0.8660254, **DIGITS)


@pytest.mark.task("sampling_probabilities")
def test_keep(student):
    """Frequent words are thinned out and rare ones stay, whatever the exponent."""
    for exponent in 0.75, 0.5:
        keep, _ = student.sampling_probabilities(np.array([81, 16, 2, 1]), 0.01, exponent)
        expect(keep, [10 / 81, 0.3125, 1, 1], "keep")


@pytest.mark.task("sampling_probabilities")
def test_noise(student):
    """The counts 81, 16 and 1 get the weights 27, 8 and 1, or 9, 4 and 1 with the exponent 0.5."""
    counts = np.array([81, 16, 1])
    expect(student.sampling_probabilities(counts, 0.01)[1], [27 / 36, 8 / 36, 1 / 36], "noise")
    expect(student.sampling_probabilities(counts, 0.1, 0.5)[1], [9 / 14, 4 / 14, 1 / 14], "noise")
    expect(student.sampling_probabilities(counts, 0.1, 0.0)[1], [1 / 3] * 3, "noise")


@pytest.mark.task("skipgram_loss")
def test_one_pair(student):
    """The handout's example has the right loss and gradients."""
    found = student.skipgram_loss(floats([1, 0]), floats([2, 1]), floats([[0, 1], [-1, 1]]))
    expect(found[0], 1.635059, "loss")
    expect(found[1], [[-0.7319474, 0.9373745]], "the gradient for words", **DIGITS)
    expect(found[2], [[-0.1719735, 0]], "the gradient for contexts", **DIGITS)
    expect(found[3], [[[0.7213475, 0], [0.3880005, 0]]], "the gradient for noise", **DIGITS)


@pytest.mark.task("skipgram_loss", hint="Each of a pair's 1 + K guesses costs 1 bit here.")
def test_mean_over_pairs(student):
    """With context vectors of zeros and 5 noise words, the mean loss of 3 pairs is 6 bits."""
    found = student.skipgram_loss(np.ones((3, 2)), np.zeros((3, 2)), np.zeros((3, 5, 2)))
    expect(found[0], 6.0, "loss")


@pytest.mark.task("skipgram_loss")
def test_gradients(student):
    """For several pairs, each gradient matches the finite differences of your own loss."""
    rng = np.random.default_rng(0)
    arrays = [rng.normal(size=shape).round(1) for shape in [(2, 4), (2, 4), (2, 3, 4)]]
    _, *gradients = student.skipgram_loss(*arrays)
    for which, name in enumerate(["words", "contexts", "noise"]):
        slopes = np.zeros(arrays[which].shape)
        for place in np.ndindex(slopes.shape):
            for step in 1e-5, -1e-5:
                nudged = [array.copy() for array in arrays]
                nudged[which][place] += step
                slopes[place] += student.skipgram_loss(*nudged)[0] / (2 * step)
        expect(gradients[which], slopes, f"the gradient for {name}", rel=1e-5, abs=1e-7)


@pytest.mark.task("skipgram_loss")
def test_extreme_scores(student):
    """Dot products of 1000 and -1000 work, whether the guesses are wrong or right."""
    wrong = student.skipgram_loss(floats([10]), floats([-100]), floats([[100]]))
    expect(wrong, (2885.390082, [[288.5390082]], [[-14.4269504]], [[[14.4269504]]]))
    right = student.skipgram_loss(floats([10]), floats([100]), floats([[-100]]))
    expect(right, (0.0, [[0.0]], [[0.0]], [[[0.0]]]), **DIGITS)
