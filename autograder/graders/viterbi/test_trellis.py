import math

import numpy as np
import pytest
from hypothesis import example, given, settings

from autograder.checks import Mismatch, Shown, expect, require, show
from nlpkit.trellis import Trellis

from ..near_misses import ROUNDED, expect_integers
from .models import make_problem, problems, scores_of, with_rare_words, with_twins, worked_example


def expect_score(student, problem, path, **tolerance):
    expected = scores_of(problem, [path])[0] if path else 0.0
    expect(student.path_score(*problem, path), expected, **tolerance)


@pytest.mark.task("path_score", points=0.5)
@given(problem=problems())
@example(problem=make_problem(3, 5, seed=1))
@example(problem=make_problem(2, 1, seed=2))
@settings(max_examples=10)
def test_score_of_a_path(student, problem):
    """The score adds the log2 of the start, of each transition and of each emission."""
    initial, _, _, observations = problem
    expect_score(
        student, problem, [(t + 1) % len(initial) for t in range(len(observations))], abs=ROUNDED
    )


@pytest.mark.task("path_score", points=0.25)
@pytest.mark.parametrize(
    ("observations", "path"),
    [([0, 1], [0, 2]), ([0, 1], [1, 2]), ([1], [0]), ([], [])],
)
def test_score_at_the_edges(student, data, observations, path):
    """An impossible path scores -inf, and the empty path 0."""
    problem, _, _ = worked_example(data, "tuna")
    expect_score(student, (*problem[:3], observations), path)


@pytest.mark.task("path_score", points=0.25)
@pytest.mark.parametrize(
    "problem",
    [
        make_problem(3, 1100, seed=3),
        *(with_rare_words(make_problem(3, n, 4), 1e-37) for n in (2, 12)),
    ],
)
def test_score_of_an_unlikely_path(student, problem):
    """Long paths and tiny probabilities keep their exact score."""
    expect_score(student, problem, problem[3][::-1])


def filled(student, problem):
    result = student.fill_trellis(*problem)
    require(len(result) == 2, "a pair (scores, back)", result)
    return result


def expect_cells(student, reference, problem, tags=None, words=None, is_untied=False):
    """Compares the scores, and returns what `expect_pointers` needs."""
    tags = tags or [f"state {s}" for s in range(len(problem[0]))]
    words = words or [f"word {word}" for word in problem[3]]
    scores, back = filled(student, problem)
    right, right_back = reference.fill_trellis(*problem)
    pointers = right_back if is_untied else None
    if fault := Trellis(scores, back, tags, words, expected=right, expected_back=pointers).problem:
        raise Mismatch(fault, show(right), scores)
    return back, right, tags, words


def expect_pointers(problem, back, scores, tags, words):
    arrivals = scores[:-1, :, None] + np.log2(problem[1])
    for before, s in np.argwhere(scores[1:] > -np.inf).tolist():
        t, options = before + 1, arrivals[before, :, s].tolist()
        best = [r for r, score in enumerate(options) if math.isclose(score, max(options))]
        if back[t][s] not in best:
            cell = f'"{words[t]}" as {tags[s]} (t = {t}, s = {s})'
            right = " or ".join(tags[r] for r in best)
            raise Mismatch(
                f"The first wrong cell is {cell}: its back pointer should be {right}, "
                f"not {show(back[t][s], 40)}.",
                f"back[{t}][{s}] = {' or '.join(map(str, best))}",
                # Twin states are one choice, so a mistake is known whichever it points to.
                Shown(f"back[{t}][{s}] is another state", back[t][s]),
            )


@pytest.mark.task("fill_trellis", points=0.5)
@pytest.mark.parametrize("name", ["tuna", "janet"])
def test_worked_trellises(student, reference, data, name):
    """The trellises of "open a tuna can" and "Janet will back the bill" are right cell by cell."""
    problem, tags, words = worked_example(data, name)
    expect_cells(student, reference, problem, tags, words, is_untied=True)


@pytest.mark.task("fill_trellis", points=0.5)
@given(problem=problems(zeros=0.2))
@example(problem=make_problem(3, 5, seed=5))
@example(problem=make_problem(1, 3, seed=6))
@example(problem=make_problem(2, 1, seed=7))
@example(problem=with_rare_words(make_problem(2, 2, seed=8)))
@example(problem=(np.array([1.0, 0.0]), np.eye(2), np.eye(2), [0, 1, 1]))
@example(problem=(np.array([1.0, 1e-30]), np.eye(2), np.full((2, 1), 0.5), [0, 0]))
@settings(max_examples=9)
def test_scores(student, reference, problem):
    """Each cell holds the score of the best path into it, or -inf if there is none."""
    expect_cells(student, reference, problem)


@pytest.mark.task("fill_trellis", points=0.15)
@given(problem=problems(zeros=0.2))
@example(problem=make_problem(4, 6, seed=9))
@example(problem=with_twins(make_problem(2, 3, seed=10)))
@settings(max_examples=10)
def test_back_pointers(student, reference, problem):
    """Each back pointer names a state that the cell's best path comes from."""
    expect_pointers(problem, *expect_cells(student, reference, problem))


@pytest.mark.task("fill_trellis", points=0.1)
def test_pointers_are_integers(student, reference):
    """The back pointers of a right trellis are integers, so that they can index an array."""
    back, *_ = expect_cells(student, reference, make_problem(2, 2, seed=24))
    expect_integers(back[1], "back[1]")


@pytest.mark.task("fill_trellis", points=0.25)
@pytest.mark.parametrize("problem", [make_problem(3, 300, seed=11)])
def test_long_trellis(student, reference, problem):
    """The scores are still exact after hundreds of words."""
    scores, _ = filled(student, problem)
    expect(scores[-1], reference.fill_trellis(*problem)[0][-1], "the last word's scores")
