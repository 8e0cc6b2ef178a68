import math
from numbers import Real

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import Mismatch, Shown, expect, expect_raises, require, show

from ..growth import expect_linear
from ..near_misses import ROUNDED, expect_integers, whole_numbers
from .models import (
    brute_force,
    late_winner,
    make_problem,
    problems,
    scores_of,
    with_rare_words,
    with_twins,
    worked_example,
)

NO_PATH = "no possible path"
# Deeper than Python lets a recursion go.
LONG = 1150
SLOW_HINT = "Keep one score and one back pointer for each cell, and never list whole paths."
CERTAIN = (np.array([0.0, 1.0]), np.eye(2)[::-1].copy(), np.eye(2), [1, 0, 1])
TUNA_FINAL = np.array([0.0, 0.0, 0.1, 0.5])
FINAL = [0.013, 0.47, 0.0029, 0.11]


def decoder(student, final):
    return student.viterbi if final is None else student.viterbi_with_end


def arguments_of(problem, final):
    return problem if final is None else (*problem[:3], final, problem[3])


def decoded(student, problem, final):
    return decoder(student, final)(*arguments_of(problem, final))


def expect_best(student, problem, final=None, best=None, mind_score=True):
    """Any best path passes. A failure's `actual` is a score and never a path, so that a mistake
    is known however it breaks ties, and however it reports a dead end. Returns the path."""
    best_path, best_score = best or brute_force(problem, final)

    def fail(message, actual):
        wanted = f"log2 probability {show(best_score)}, as for the path {show(best_path, 80)}"
        raise Mismatch(message, wanted, actual)

    try:
        result = decoded(student, problem, final)
    except ValueError as error:
        fail(
            f"A path is possible, but your code raised ValueError: {str(error)[:200]}",
            Shown(NO_PATH, ValueError()),
        )
    require(len(result) == 2 and isinstance(result[1], Real), "a pair (path, score)", result)
    path, claimed = list(result[0]), result[1]
    if claimed == -math.inf or (mind_score and claimed == 0 != best_score):
        fail(
            f"The best path scores {show(best_score)}, but you return {show(claimed)}.",
            Shown(NO_PATH, result),
        )
    if len(path) != len(best_path):
        fail(
            f"The path needs {len(best_path)} states, one for each observation.",
            Shown(f"{len(path)} states", result),
        )
    own = float(scores_of(problem, [whole_numbers(path, len(problem[0]))], final)[0])
    is_a_paths_score = any(
        math.isclose(claimed, s, rel_tol=1e-6, abs_tol=1e-9) for s in (own, best_score)
    )
    if mind_score and not is_a_paths_score:
        fail(f"The best path scores {show(best_score)}, but you return {show(claimed)}.", claimed)
    if not math.isclose(own, best_score, rel_tol=1e-9):
        fail(
            f"Your path {show(path, 80)} scores {show(own)}, but the best {show(best_score)}.",
            Shown(NO_PATH, result) if own == -math.inf else own,
        )
    return path


def expect_long(student, reference, problem, final=None):
    def large():
        expect_best(student, problem, final, decoded(reference, problem, final))

    def arguments(words):
        return arguments_of((*problem[:3], problem[3][:words]), final)

    expect_linear(decoder(student, final), large, arguments, len(problem[3]))


def expect_edge(student, problem, final, observations):
    # The whole sentence comes first: a wrong algorithm is then named whatever its edges do.
    expect_integers(expect_best(student, problem, final), "the path")
    edge = (*problem[:3], observations)
    if observations:
        expect_raises(ValueError, decoded, student, edge, final)
    else:
        expect(decoded(student, edge, final), ([], 0.0))


@pytest.mark.task("viterbi", points=0.5)
@pytest.mark.parametrize("name", ["tuna", "janet"])
def test_worked_paths(student, data, name):
    """It finds the paths of "open a tuna can" and "Janet will back the bill"."""
    expect_best(student, worked_example(data, name)[0], mind_score=False)


@pytest.mark.task("viterbi", points=0.25)
@pytest.mark.parametrize("problem", [make_problem(2, 3, seed=25), make_problem(3, 4, seed=26)])
def test_best_score(student, problem):
    """It returns the log2 probability of a best path."""
    _, score = student.viterbi(*problem)
    expect(score, brute_force(problem)[1], "the score", abs=ROUNDED)


@pytest.mark.task("viterbi", points=0.75)
@given(problem=problems() | problems(zeros=0.4))
@example(problem=make_problem(3, 6, seed=12))
@example(problem=make_problem(4, 5, seed=13, zeros=0.5))
@example(problem=make_problem(3, 1, seed=14))
@example(problem=make_problem(1, 3, seed=15))
@example(problem=with_twins(make_problem(2, 4, seed=16)))
@example(problem=with_rare_words(make_problem(2, 3, seed=17)))
@example(problem=CERTAIN)
@settings(max_examples=40)
def test_against_brute_force(student, problem):
    """It returns a best one of all paths, with that path's log2 probability."""
    expect_best(student, problem)


@pytest.mark.task("viterbi", points=0.5)
@pytest.mark.parametrize("observations", [[], [4], [0, 4, 2], [2, 5]])
def test_edges(student, data, observations):
    """The path holds integers, an impossible sentence raises ValueError, and [] is decoded."""
    (initial, transition, emission, sentence), _, _ = worked_example(data, "tuna")
    # No state emits word 4. Only DT emits word 5, and it cannot follow "tuna".
    wider = np.column_stack([emission, [0, 0, 0, 0], [0, 0, 0.3, 0]])
    expect_edge(student, (initial, transition, wider, sentence), None, observations)


@pytest.mark.task("viterbi", points=0.5, seconds=10, slow_hint=SLOW_HINT)
@pytest.mark.parametrize(
    "problem",
    [make_problem(14, 25, seed=19, words=5), late_winner(), make_problem(3, LONG, seed=18)],
)
def test_large_problems(student, reference, problem):
    """It is exact for many states and for over a thousand steps, in time linear in the steps."""
    if len(problem[3]) == LONG:
        expect_long(student, reference, problem)
    else:
        expect_best(student, problem, best=reference.viterbi(*problem))


@pytest.mark.task("viterbi_with_end", points=0.25)
@pytest.mark.parametrize("final", [TUNA_FINAL, np.array([0.5, 0.1, 0.1, 0.001])])
def test_worked_path_with_end(student, data, final):
    """The chance of stopping decides the last tag of "open a tuna can"."""
    expect_best(student, worked_example(data, "tuna")[0], final, mind_score=False)


@pytest.mark.task("viterbi_with_end", points=0.25)
@given(problem=problems(zeros=0.2), final=st.just(FINAL))
@example(problem=make_problem(3, 4, seed=20), final=FINAL)
@example(problem=make_problem(3, 1, seed=21), final=FINAL)
@example(problem=(*make_problem(3, 1, seed=22)[:3], [1, 1, 1]), final=FINAL)
@example(problem=make_problem(2, 2, seed=27), final=[1e-30, 1e-30])
@settings(max_examples=9)
def test_end_state(student, problem, final):
    """The chance of stopping takes part in choosing the path, and in its score."""
    expect_best(student, problem, np.array(final)[: len(problem[0])])


@pytest.mark.task("viterbi_with_end", points=0.25)
@pytest.mark.parametrize("observations", [[], [2, 0]])
def test_end_state_edges(student, data, observations):
    """The path holds integers, a sentence that cannot stop raises ValueError, and [] is decoded."""
    expect_edge(student, worked_example(data, "tuna")[0], TUNA_FINAL, observations)


@pytest.mark.task("viterbi_with_end", points=0.25, seconds=10, slow_hint=SLOW_HINT)
@pytest.mark.parametrize("problem", [make_problem(3, LONG, seed=23)])
def test_end_state_after_many_steps(student, reference, problem):
    """It is exact after over a thousand steps, in time linear in the steps."""
    expect_long(student, reference, problem, np.array([0.3, 0.007, 0.05]))
