"""The tasks that choose a path, or sum over all of them."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from autograder.checks import expect, require

from ..growth import expect_linear
from ..near_misses import expect_integers, whole_numbers
from . import oracles
from .oracles import make_scores, path_scores
from .shared import examples, few, is_sequence, parts, seeds

# (words, tags, seed), small enough to try every path.
lattices = st.tuples(st.integers(1, 5), st.integers(2, 3), seeds)
hard_lattices = examples("size", (1, 3, 1), (2, 2, 2), (3, 1, 3), (4, 3, 4), (5, 3, 5), (6, 3, 6))


def checked_path(path, emission):
    n, tag_count = emission.shape
    require(is_sequence(path) and len(path) == n, f"a list of {n} tag numbers", path)
    return whole_numbers(path, tag_count)


def expect_greedy(student, emission, transition):
    result = student.greedy_decode(emission, transition)
    path = checked_path(result, emission)
    steps = emission + transition[[-1, *path][:-1]]
    chosen = steps[range(len(path)), path]
    expect(chosen, steps.max(axis=1), "the score of the tag chosen at word ", abs=1e-9)
    return result


@pytest.mark.task("greedy_decode", points=0.25)
def test_greedy_after_a_clear_start(student):
    """After a first word that leaves no doubt, each tag is a best one after the tag before."""
    emission, transition = make_scores(6, 3, 6)
    emission[0, 1] = 10
    expect_greedy(student, emission, transition)


@pytest.mark.task("greedy_decode", points=0.25)
@given(size=lattices)
@hard_lattices
@few
def test_greedy(student, size):
    """Each tag is a best one after the tag chosen before it."""
    expect_greedy(student, *make_scores(*size))


@pytest.mark.task("greedy_decode", points=0.25)
@pytest.mark.parametrize(
    ("size", "scale", "shift"),
    [
        ((0, 2, 0), 1, 0),
        ((3, 3, 1), 1, -20),
        ((3, 3, 1), 0, 0),
        ((40, 17, 2), 1, 0),
        ((1100, 3, 3), 1, 0),
    ],
)
def test_greedy_edges(student, size, scale, shift):
    """Tags are integers, for no words, many words, and scores that are all negative or 0."""
    emission, transition = make_scores(*size)
    expect_integers(expect_greedy(student, emission * scale + shift, transition), "the path")


def expect_best_path(student, best, emission, transition, *local):
    tags, score = parts(student.viterbi_decode(emission, transition, *local), 2, "(path, score)")
    path = checked_path(tags, emission)
    expect(score, best, "the best score", abs=1e-9)
    if path:
        own = path_scores(emission, transition, [path], *local)[0]
        expect(own, best, f"the score that the path {path[:12]} really has", abs=1e-9)
    return tags


@pytest.mark.task("viterbi_decode", points=0.5)
@given(size=lattices)
@hard_lattices
@few
def test_crf_viterbi(student, size):
    """By default it finds the CRF's best path and its score, as trying every path does."""
    scores = make_scores(*size)
    expect_best_path(student, oracles.best_score(*scores), *scores)


@pytest.mark.task("viterbi_decode", points=0.5)
@given(size=lattices)
@hard_lattices
@few
def test_memm_viterbi(student, size):
    """With `local` it finds the MEMM's likeliest path and its log2 probability."""
    scores = make_scores(*size)
    expect_best_path(student, oracles.best_score(*scores, True), *scores, True)


@pytest.mark.task("viterbi_decode", points=0.25)
@pytest.mark.parametrize(
    ("kind", "size", "local"),
    [
        ("plain", (0, 2, 0), False),
        ("plain", (0, 2, 0), True),
        ("negative", (3, 2, 1), False),
        ("tied", (4, 2, 2), False),
        ("forbidden", (4, 3, 3), False),
        ("forbidden", (4, 3, 4), True),
        ("plain", (15, 17, 5), True),
    ],
)
def test_viterbi_edges(student, reference, kind, size, local):
    """Tags are integers, for no words, many tags, ties, negative scores and forbidden steps."""
    emission, transition = make_scores(*size)
    if kind == "negative":
        emission -= 20
    elif kind == "tied":  # two best paths, which a mixture of them does not equal
        emission, transition = np.zeros(emission.shape), 1 - np.eye(*transition.shape)
    elif kind == "forbidden":
        transition[range(len(transition)), transition.argmax(axis=1)] = -np.inf
    best = reference.viterbi_decode(emission, transition, local)[1]
    expect_integers(expect_best_path(student, best, emission, transition, local), "the path")


@pytest.mark.task(
    "viterbi_decode",
    points=0.25,
    seconds=10,
    slow_hint="Keep one best score and one back pointer for each tag, and not whole paths.",
)
def test_long_path(student, reference):
    """It is exact for over a thousand words, in time linear in their number."""
    emission, transition = make_scores(1100, 3, 6)
    emission -= 20
    best = reference.viterbi_decode(emission, transition)[1]
    expect_linear(
        student.viterbi_decode,
        lambda: expect_best_path(student, best, emission, transition),
        lambda words: (emission[:words], transition),
        len(emission),
    )


def forward(student, scores):
    return parts(student.crf_forward(*scores), 2, "(alpha, log2 Z)")


@pytest.mark.task("crf_forward", points=0.5)
@given(size=lattices)
@hard_lattices
@few
def test_partition(student, size):
    """log2 Z equals the sum over every path."""
    scores = make_scores(*size)
    expect(forward(student, scores)[1], oracles.log_partition(*scores), "log2 Z", abs=1e-9)


@pytest.mark.task("crf_forward", points=0.5)
@given(size=lattices)
@example(size=(3, 2, 1))
@few
def test_forward_table(student, reference, size):
    """alpha[i, t] sums the paths that reach tag t at word i, that word's score included."""
    scores = make_scores(*size)
    expect(forward(student, scores)[0], reference.crf_forward(*scores)[0], "alpha", abs=1e-9)


@pytest.mark.task("crf_forward", points=0.25, slow_hint="Build each row from the one before.")
@pytest.mark.parametrize(
    ("size", "shift"), [((15, 17, 1), 0), ((100, 2, 2), -20), ((1100, 3, 3), 0)]
)
def test_long_forward(student, reference, size, shift):
    """It works with many tags, and where Z is too large or too small for a float."""
    emission, transition = make_scores(*size)
    scores = (emission + shift, transition)
    expect(forward(student, scores)[1], reference.crf_forward(*scores)[1], "log2 Z")
