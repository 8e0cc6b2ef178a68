"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import json
import math

import numpy as np
import pytest

from nlpkit.trellis import Trellis
from selfcheck import Mismatch, expect, expect_raises, require

TRAIN = [[("a", "X"), ("b", "Y"), ("a", "Z")], [("a", "X"), ("c", "X"), ("b", "Y")]]
TAGS, WORDS = ["VB", "JJ", "DT", "NN"], ["open", "a", "tuna", "can"]
TUNA_CELLS = [
    [0.05, 0.1, 0, 0],
    [0, 0, 0.024, 0.0036],
    [0, 0, 0, 0.000288],
    [6.912e-5, 0, 0, 5.76e-7],
]
TUNA_SCORES = [[math.log2(p) if p else -math.inf for p in row] for row in TUNA_CELLS]
TUNA_BACK = [[0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 2], [3, 0, 0, 3]]


def tables(data, name):
    hmm = json.loads((data / f"{name}.json").read_text("utf-8"))
    return [np.array(hmm[table]) for table in ("initial", "transition", "emission")]


@pytest.mark.task(
    "most_frequent_tags", hint="Count each word's tags, and all tags for unknown words."
)
def test_baseline(student):
    """Known words get their commonest tag, and unknown ones the commonest of all."""
    expect(student.most_frequent_tags(TRAIN, ["b", "a", "B"]), ["Y", "X", "X"])


@pytest.mark.task("accuracy", hint="Two of these four tokens are right.")
def test_accuracy(student):
    """Tokens are pooled over all sentences."""
    expect(student.accuracy([["X"], ["X", "Y", "Z"]], [["X"], ["X", "Z", "Y"]]), 0.5)


@pytest.mark.task(
    "estimate_hmm", hint="c(Y) is 2: one Y is followed by Z, and one ends a sentence."
)
def test_estimates(student):
    """The handout's two sentences give its four tables."""
    result = student.estimate_hmm(TRAIN, ["X", "Y", "Z"], ["a", "b", "c"])
    require(len(result) == 4, "four arrays", result)
    expect(result[0], [1, 0, 0], "initial")
    expect(result[1], [[1 / 3, 2 / 3, 0], [0, 0, 0.5], [0, 0, 0]], "transition")
    expect(result[2], [[2 / 3, 0, 1 / 3], [0, 1, 0], [1, 0, 0]], "emission")
    expect(result[3], [0, 0.5, 1], "final")


@pytest.mark.task("path_score", hint="One start, three transitions and four emissions, in log2.")
def test_path_score(student, data):
    """VB DT NN NN has probability 5.76e-7 for "open a tuna can"."""
    score = student.path_score(*tables(data, "tuna"), [0, 1, 2, 3], [0, 2, 3, 3])
    expect(score, math.log2(5.76e-7))


@pytest.mark.task("path_score", hint="The given log2 turns 0 into -inf.")
def test_path_score_edges(student, data):
    """An impossible path scores -inf, and the empty one 0."""
    expect(student.path_score(*tables(data, "tuna"), [0, 1], [1, 2]), -math.inf)
    expect(student.path_score(*tables(data, "tuna"), [], []), 0.0)


@pytest.mark.task("fill_trellis", hint="Work out the marked cell by hand, from the word before it.")
def test_tuna_trellis(student, data):
    """The trellis of "open a tuna can" is right cell by cell."""
    result = student.fill_trellis(*tables(data, "tuna"), [0, 1, 2, 3])
    require(isinstance(result, (tuple, list)) and len(result) == 2, "a pair (scores, back)", result)
    picture = Trellis(*result, TAGS, WORDS, expected=TUNA_SCORES, expected_back=TUNA_BACK)
    if picture.problem:
        error = Mismatch(picture.problem, "the trellis in the handout", result[0])
        error.picture = picture
        raise error


@pytest.mark.task(
    "viterbi", hint="JJ is the best cell of the first word, but not on the best path."
)
def test_tuna_path(student, data):
    """The best path for "open a tuna can" is VB DT NN VB."""
    expect(student.viterbi(*tables(data, "tuna"), [0, 1, 2, 3]), ([0, 2, 3, 0], -13.820537))


@pytest.mark.task("viterbi", hint="The row of `transition` is the previous tag. Use log base 2.")
def test_janet_path(student, data):
    """The best path for "Janet will back the bill" is NNP MD VB DT NN."""
    result = student.viterbi(*tables(data, "janet"), [0, 1, 2, 3, 4])
    expect(result, ([0, 1, 2, 6, 4], math.log2(2.0136e-15)), rel=1e-5)


@pytest.mark.task("viterbi", hint="No path is possible if all the last word's scores are -inf.")
def test_edges(student):
    """No observations give ([], 0.0), and impossible ones a ValueError."""
    hmm = np.array([0.5, 0.5]), np.eye(2), np.eye(2)
    expect(student.viterbi(*hmm, []), ([], 0.0))
    expect_raises(ValueError, student.viterbi, *hmm, [0, 1])


@pytest.mark.task("viterbi", hint="Add logarithms, and use a loop, not recursion.")
def test_long_sentence(student):
    """Three thousand steps do not underflow."""
    hmm = np.array([1.0, 0.0]), np.eye(2), np.full((2, 2), 0.5)
    expect(student.viterbi(*hmm, [0, 1] * 1500), ([0] * 3000, -3000.0))


@pytest.mark.task("viterbi_with_end", hint="Add log2 final[s] before you choose the last state.")
def test_end_state(student, data):
    """If verbs hardly ever end a sentence, "can" becomes a noun."""
    final = np.array([0.001, 0.0, 0.0, 0.5])
    result = student.viterbi_with_end(*tables(data, "tuna"), final, [0, 1, 2, 3])
    expect(result, ([0, 2, 3, 3], math.log2(2.88e-7)))


@pytest.mark.task("tag_sentences", hint="Smooth every emission, and return tags, not numbers.")
def test_tagger(student):
    """Two sentences of training tag known and unknown words."""
    result = student.tag_sentences(TRAIN, [["a", "b", "a"], ["a", "c", "b"], ["a", "new"], []])
    expect(result, [["X", "Y", "Z"], ["X", "X", "Y"], ["X", "Y"], []])
