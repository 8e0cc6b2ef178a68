"""The softmax, and the two losses with their gradients."""

import functools

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from autograder.checks import expect
from nlpkit import read_word_tag
from nlpkit.linear import train_tagger

from . import oracles
from .oracles import make_problem
from .shared import examples, few, parts, seeds

SLOPE_ERROR = 1e-5
# (words, tags, features, seed)
problems = st.tuples(st.integers(1, 4), st.integers(2, 3), st.integers(1, 3), seeds)
hard_problems = examples("size", (1, 2, 1, 1), (3, 2, 2, 2), (4, 3, 3, 3), (6, 2, 3, 4))
read = functools.cache(read_word_tag)


@pytest.mark.task("log_softmax", points=0.25)
def test_softmax_of_one_row(student):
    """A vector of scores becomes log2 probabilities."""
    expect(student.log_softmax(np.array([3.0, 2.0, 0.0])), np.log2(np.array([8, 4, 1]) / 13))


@pytest.mark.task("log_softmax", points=0.25)
@given(shape=st.lists(st.integers(1, 3), min_size=1, max_size=3), seed=seeds)
@example(shape=[3], seed=0)
@example(shape=[3, 3], seed=0)
@example(shape=[2, 4, 3], seed=0)
@example(shape=[2, 300], seed=0)
@few
def test_softmax(student, shape, seed):
    """Each row of a vector, a matrix or a stack of matrices becomes log2 probabilities."""
    scores = np.random.default_rng(seed).uniform(-3, 3, shape).round(2)
    expected = np.log2(2**scores / (2**scores).sum(axis=-1, keepdims=True))
    expect(student.log_softmax(scores), expected, abs=1e-9)


@pytest.mark.task("log_softmax", points=0.5)
@pytest.mark.parametrize(
    ("scores", "expected"),
    [
        ([3000, 3000], [-1, -1]),
        ([-3000, -3000], [-1, -1]),
        ([0, -3000], [0, -3000]),
        ([[2000, 2000], [-2000, -2000]], [[-1, -1], [-1, -1]]),
        ([5, -np.inf, 5], [-1, -np.inf, -1]),
    ],
)
def test_extreme_scores(student, scores, expected):
    """Scores in the thousands neither overflow nor vanish, and -inf stays -inf."""
    expect(student.log_softmax(np.array(scores, float)), np.array(expected, float), abs=1e-9)


def loss_of(student, task, *arguments):
    return parts(getattr(student, task)(*arguments), 3, "(loss, d_weights, d_transition)")


def expect_loss(student, task, size):
    problem = make_problem(*size)
    expected = oracles.loss_by_definition(task, *problem)
    expect(loss_of(student, task, *problem)[0], expected, "the loss", abs=1e-9)


def expect_slopes(student, task, size, *arrays):
    problem = make_problem(*size)
    _, *gradients = loss_of(student, task, *problem)
    for which in arrays:
        slopes = oracles.finite_differences(task, problem, which)
        expect(gradients[which], slopes, ("d_weights", "d_transition")[which], abs=SLOPE_ERROR)


def expect_penalised(student, reference, task, problem, l2):
    expected = getattr(reference, task)(*problem, l2)
    what = "(loss, d_weights, d_transition)"
    expect(loss_of(student, task, *problem, l2), expected, what, abs=1e-7)


penalised = pytest.mark.parametrize(
    ("problem", "l2"),
    [
        (make_problem(1, 2, 1, 1), 0.5),
        (make_problem(3, 2, 2, 2), 3.0),
        (make_problem(2, 1, 2, 3), 0.1),
        (make_problem(12, 17, 60, 4), 0.01),
        (make_problem(600, 3, 4, 5), 0.25),
        # The feature's values cancel, and each gold tag is 80 bits behind.
        ((np.array([[40.0, -40.0]]), np.eye(3, 2), np.array([[1.0], [-1.0]]), [1, 0]), 0.5),
    ],
)


@pytest.mark.task("memm_loss", points=0.5)
@given(size=problems)
@hard_problems
@few
def test_memm_loss(student, size):
    """The loss is -log2 P(tags | words), with no penalty by default."""
    expect_loss(student, "memm_loss", size)


@pytest.mark.task("memm_loss", points=0.5)
@given(size=problems)
@hard_problems
@few
def test_memm_weight_gradient(student, size):
    """The gradient for the weights matches finite differences."""
    expect_slopes(student, "memm_loss", size, 0)


@pytest.mark.task("memm_loss", points=0.5)
@given(size=problems)
@hard_problems
@few
def test_memm_transition_gradient(student, size):
    """The gradient for the transitions matches finite differences."""
    expect_slopes(student, "memm_loss", size, 1)


@pytest.mark.task("memm_loss", points=0.25)
@penalised
def test_memm_penalty(student, reference, problem, l2):
    """The L2 penalty enters the loss and both gradients, on short and long sentences."""
    expect_penalised(student, reference, "memm_loss", problem, l2)


@pytest.mark.task("crf_loss", points=0.5)
@given(size=problems)
@hard_problems
@few
def test_crf_loss(student, size):
    """The loss is -log2 P(tags | words), with no penalty by default."""
    expect_loss(student, "crf_loss", size)


@pytest.mark.task("crf_loss", points=0.75)
@given(size=problems)
@hard_problems
@few
def test_crf_gradients(student, size):
    """Both gradients match finite differences."""
    expect_slopes(student, "crf_loss", size, 0, 1)


@pytest.mark.task(
    "crf_loss", points=0.25, seconds=5, slow_hint="One pass forward and one back are enough."
)
@penalised
def test_crf_penalty(student, reference, problem, l2):
    """The L2 penalty enters the loss and both gradients, on short and long sentences."""
    expect_penalised(student, reference, "crf_loss", problem, l2)


def own_word(words, i):
    return ["bias", f"word={words[i]}"]


@pytest.mark.task("crf_loss", points=0.25)
def test_training(student, reference, data):
    """Sixteen steps of the given trainer on your gradients reach the right weights."""
    corpus = read(data / "entities.txt")
    loss = functools.partial(loss_of, student, "crf_loss")
    trained = train_tagger(corpus, own_word, loss, epochs=2)
    expected = train_tagger(corpus, own_word, reference.crf_loss, epochs=2)
    expect(trained[1:3], expected[1:3], "(weights, transition) after training", abs=1e-6)
