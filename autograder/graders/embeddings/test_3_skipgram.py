import functools

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, require

from .inputs import batch, finite_differences

ARRAYS = ("words", "contexts", "noise")
word_counts = st.lists(st.integers(1, 99), min_size=1, max_size=4)
LONG_TAIL = [2_000_000 // rank**2 for rank in range(1, 1400, 9)]


def parts(result, *names):
    holds = isinstance(result, (tuple, list, np.ndarray)) and len(result) == len(names)
    require(holds, f"a tuple ({', '.join(names)})", result)
    return dict(zip(names, result, strict=True))


def expect_probabilities(student, reference, name, counts, *rest):
    arguments = (np.array(counts), *rest)
    found, expected = (
        parts(side.sampling_probabilities(*arguments), "keep", "noise")[name]
        for side in (student, reference)
    )
    expect(found, expected, name, abs=0)


@pytest.mark.task("sampling_probabilities", points=0.5)
@given(counts=word_counts, threshold=st.sampled_from([0.01, 0.1, 0.001]))
@example(counts=[81, 16, 2, 1], threshold=0.01)
@example(counts=LONG_TAIL, threshold=1e-5)
@example(counts=[81, 16], threshold=2.0)
@settings(max_examples=12)
def test_subsampling(student, reference, counts, threshold):
    """A frequent word is kept less often, and a rare one always."""
    expect_probabilities(student, reference, "keep", counts, threshold)
    expect_probabilities(student, reference, "keep", counts, threshold, 0.5)


@pytest.mark.task("sampling_probabilities", points=0.25)
@given(counts=word_counts)
@example(counts=[81, 16, 1])
@example(counts=LONG_TAIL)
@settings(max_examples=10)
def test_noise(student, reference, counts):
    """The noise distribution is proportional to the counts raised to 0.75."""
    expect_probabilities(student, reference, "noise", counts, 0.01)


@pytest.mark.task("sampling_probabilities", points=0.25)
@given(counts=word_counts, exponent=st.sampled_from([0.5, 1.0, 0.0]))
@example(counts=[9, 1, 4], exponent=0.5)
@example(counts=[9, 1, 4], exponent=0.0)
@settings(max_examples=8)
def test_other_exponents(student, reference, counts, exponent):
    """The noise distribution follows any exponent."""
    expect_probabilities(student, reference, "noise", counts, 0.01, exponent)


# pairs, noise words, dimensions, seed
shapes = st.tuples(*[st.integers(1, 3)] * 3, st.integers(0, 99))
UNEVEN, SQUARE, SINGLE = (3, 2, 4, 0), (2, 2, 2, 1), (1, 1, 1, 2)


def loss_parts(side, arrays):
    return parts(side.skipgram_loss(*arrays), "loss", *(f"d_{name}" for name in ARRAYS))


@pytest.mark.task("skipgram_loss", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=SQUARE)
@example(shape=SINGLE)
@settings(max_examples=10)
def test_loss(student, reference, shape):
    """The loss is the mean over the pairs, in bits, with all of a pair's noise words added up."""
    arrays = batch(*shape)
    expect(loss_parts(student, arrays)["loss"], loss_parts(reference, arrays)["loss"], "loss")


@functools.lru_cache(maxsize=500)
def slopes_of(loss, shape):
    """Finite differences of the reference's loss, worked out once for a whole class."""
    return dict(zip(ARRAYS, finite_differences(loss.__wrapped__, batch(*shape)), strict=True))


def expect_slopes(student, reference, shape, *names):
    found, slopes = loss_parts(student, batch(*shape)), slopes_of(reference.skipgram_loss, shape)
    for name in names:
        expect(found[f"d_{name}"], slopes[name], f"the gradient for {name}", rel=1e-5, abs=1e-7)


@pytest.mark.task("skipgram_loss", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=SQUARE)
@example(shape=SINGLE)
@settings(max_examples=8)
def test_word_gradient(student, reference, shape):
    """The gradient for `words` matches finite differences."""
    expect_slopes(student, reference, shape, "words")


@pytest.mark.task("skipgram_loss", points=0.75)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=SQUARE)
@example(shape=SINGLE)
@settings(max_examples=8)
def test_context_gradients(student, reference, shape):
    """The gradients for `contexts` and `noise` match finite differences."""
    expect_slopes(student, reference, shape, "contexts", "noise")


@pytest.mark.task("skipgram_loss", points=0.25)
@pytest.mark.parametrize(
    "arrays",
    [
        ([[10.0]], [[-100.0]], [[[0.1]]]),
        ([[10.0]], [[0.1]], [[[100.0], [5.0]]]),
        ([[10.0]], [[100.0]], [[[-100.0], [0.0]]]),
        ([[0.5, -1.0]], [[0.0, 0.0]], [[[0.0, 0.0]]]),
        batch(40, 5, 12, 3),
    ],
)
def test_extreme_scores(student, reference, arrays):
    """Dot products from -1000 to 1000 work, and so do zero vectors and larger batches."""
    arrays = [np.array(array) for array in arrays]
    expect(loss_parts(student, arrays), loss_parts(reference, arrays), abs=1e-7)
