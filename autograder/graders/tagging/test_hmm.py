import functools
import itertools
import math
from numbers import Real

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import Mismatch, Shown, expect, expect_raises, require, show

from ..growth import Growth, expect_linear
from ..near_misses import expect_integers, whole_numbers
from .models import brute_force, late_winner, make_problem, scores_of, with_twins

NO_PATH = "no possible path"
LAMBDAS = (0.2, 0.3, 0.5)
PATHS = [[0, 1, 0], [0, 0, 1], [1, 1, 0, 1, 1], [1]]
MANY_PATHS = [[i * j // 3 % 4 for j in range(i % 9 + 1)] for i in range(300)]
tag_paths = st.lists(st.lists(st.integers(0, 1), min_size=1, max_size=4), min_size=1, max_size=3)
problems = st.builds(
    make_problem,
    st.integers(2, 3),
    st.integers(1, 5),
    st.integers(0, 999),
    st.sampled_from([0, 0.3]),
)


@pytest.mark.task("trigram_transitions", points=0.5)
@given(paths=tag_paths)
@example(paths=PATHS)
@settings(max_examples=12)
def test_unigram_estimate(student, reference, paths):
    """With all weight on P(w), each row holds the tags' shares, </s> included."""
    arguments = (paths, 2, (1.0, 0.0, 0.0))
    expect(student.trigram_transitions(*arguments), reference.trigram_transitions(*arguments), "q")


@pytest.mark.task("trigram_transitions", points=0.5)
@pytest.mark.parametrize("lambdas", [(0.0, 1.0, 0.0), (0.0, 0.0, 1.0), LAMBDAS])
def test_seen_contexts(student, reference, lambdas):
    """Contexts that occur mix the three estimates with the given weights."""
    actual = student.trigram_transitions(PATHS, 2, lambdas)
    expected = reference.trigram_transitions(PATHS, 2, lambdas)
    seen = [(2, 2), (2, 0), (2, 1), (0, 0), (0, 1), (1, 0), (1, 1)]
    expect(*({(u, v): q[u][v] for u, v in seen} for q in (actual, expected)), "q")


@pytest.mark.task("trigram_transitions", points=0.5)
@given(paths=tag_paths, n_tags=st.integers(2, 3))
@example(paths=[[0, 1], [], [0]], n_tags=3)
@example(paths=MANY_PATHS, n_tags=5)
@settings(max_examples=15)
def test_unseen_contexts(student, reference, paths, n_tags):
    """An unseen context takes the next shorter one's estimate, so every row sums to 1."""
    arguments = (paths, n_tags, LAMBDAS)
    expect(student.trigram_transitions(*arguments), reference.trigram_transitions(*arguments), "q")


def expect_best(student, problem, best=None):
    """Any best path passes. A failure's `actual` is a score, which no tie-break changes.

    Returns the path.
    """
    best_path, best_score = best or brute_force(problem)[:2]

    def fail(message, actual):
        wanted = f"log2 probability {show(best_score)}, as for the path {show(best_path, 80)}"
        raise Mismatch(message, wanted, actual)

    try:
        result = student.trigram_viterbi(*problem)
    except ValueError as error:
        fail(
            f"A path is possible, but your code raised ValueError: {str(error)[:200]}",
            Shown(NO_PATH, ValueError()),
        )
    require(len(result) == 2 and isinstance(result[1], Real), "a pair (path, score)", result)
    path, claimed = list(result[0]), result[1]
    if not math.isclose(claimed, best_score, rel_tol=1e-6, abs_tol=1e-9):
        message = f"The best path scores {show(best_score)}, but you return {show(claimed)}."
        fail(message, Shown(NO_PATH, result) if claimed == -math.inf else claimed)
    if len(path) != len(best_path):
        fail(
            f"The path needs {len(best_path)} tags, one for each observation.",
            Shown(f"{len(path)} tags", result),
        )
    own = float(scores_of(problem, [whole_numbers(path, len(problem[1]))])[0])
    if not math.isclose(own, best_score, rel_tol=1e-9):
        fail(f"Your path {show(path, 80)} scores only {show(own)}.", own)
    return path


@pytest.mark.task("trigram_viterbi", points=0.25)
@pytest.mark.parametrize("seed", [9, 10])
def test_where_stopping_is_free(student, seed):
    """Where the step to </s> has probability 1 after any tags, it finds the best path."""
    transition, emission, observations = make_problem(2, 4, seed)
    transition[:, :, -1] = 1
    expect_best(student, (transition, emission, observations))


@pytest.mark.task("trigram_viterbi", points=0.75)
@given(problem=problems)
@example(problem=make_problem(3, 6, seed=1))
@example(problem=make_problem(3, 5, seed=2, zeros=0.4))
@example(problem=make_problem(3, 1, seed=3))
@example(problem=make_problem(3, 2, seed=4))
@example(problem=make_problem(1, 3, seed=5))
@example(problem=late_winner())
@example(problem=with_twins(make_problem(2, 4, seed=6)))
@settings(max_examples=25)
def test_against_brute_force(student, problem):
    """It returns a best one of all paths, with that path's log2 probability."""
    expect_best(student, problem)


@pytest.mark.task("trigram_viterbi", points=0.5)
@pytest.mark.parametrize("edge", ["empty", "extreme emissions", "unknown word", "no way to stop"])
def test_edges(student, edge):
    """Paths hold integers, empty and unlikely sentences work, and impossible ones raise."""
    transition, emission, observations = problem = make_problem(2, 5, seed=7)
    # A plain sentence comes first: a wrong algorithm is then named whatever its edges do.
    expect_integers(expect_best(student, problem), "the path")
    if edge == "empty":
        expect_best(student, (transition, emission, []))
    elif edge == "extreme emissions":
        for factor in (1e-30, 1000):
            expect_best(student, (transition, emission * factor, observations))
    elif edge == "unknown word":
        expect_raises(ValueError, student.trigram_viterbi, transition, emission * [1, 0, 1], [1, 0])
    else:
        expect_raises(ValueError, student.trigram_viterbi, transition * [1, 1, 0], emission, [0, 1])


@functools.cache
def large(reference, tags, length):
    problem = make_problem(tags, length, seed=8)
    return problem, reference.trigram_viterbi(*problem)


@pytest.mark.task(
    "trigram_viterbi",
    points=0.5,
    seconds=30,
    slow_hint="Keep one score and one back pointer for each pair of tags, and not whole paths.",
)
def test_long_sentences(student, reference):
    """It is exact for long sentences, in time linear in their length."""
    expect_best(student, *large(reference, 8, 30))
    (transition, emission, words), _ = case = large(reference, 3, 1500)
    expect_linear(
        student.trigram_viterbi,
        lambda: expect_best(student, *case),
        lambda length: (transition, emission, words[:length]),
        len(words),
        slowdown=8,  # a word has a path for each pair of tags
    )


@pytest.mark.task(
    "trigram_viterbi",
    points=0.5,
    seconds=40,
    slow_hint="The pair (v, w) can only follow a pair (u, v), so a word needs S^3 steps, not S^4.",
)
def test_many_tags(student, reference):
    """It takes S^3 steps a word, and decodes with 100 tags."""

    def growth_to(tags):
        return Growth(
            student.trigram_viterbi,
            lambda: expect_best(student, *large(reference, tags, 4)),
            lambda: student.trigram_viterbi(*large(reference, 8, 4)[0]),
        )

    # From 8 tags, S^3 grows 216 times to 48 and 1,953 times to 100, and S^4 6 and 12.5 times more.
    # Tables that outgrow the processor's cache can triple the time, so 48 tags only pass a decoder.
    if not growth_to(48).is_at_most(350):
        growth_to(100).expect_at_most(8000, "for 100 tags as for 8")
    # A table of S^4 cells does not fit the memory.
    expect_best(student, *large(reference, 100, 1))


@functools.cache
def training_problem(reference, tags, rounds, k, count):
    """The first one in which no best path is tied, and every round changes the model."""
    for seed in itertools.count():
        rng = np.random.default_rng(seed)
        transition, emission, _ = make_problem(tags, 1, seed, words=4)
        sentences = [rng.integers(4, size=rng.integers(1, 5)).tolist() for _ in range(count)]
        models = [
            reference.viterbi_training(transition, emission, sentences, done, LAMBDAS, k)
            for done in range(rounds + 1)
        ]
        if any(np.allclose(a[1], b[1]) for a, b in itertools.pairwise(models)):
            continue
        if not any(brute_force((*model, words))[2] for model in models[:-1] for words in sentences):
            return (transition, emission, sentences, rounds, LAMBDAS, k), models[-1]


def expect_trained(student, reference, *setting):
    arguments, (transition, emission) = training_problem(reference, *setting)
    result = student.viterbi_training(*arguments)
    require(len(result) == 2, "a pair (transition, emission)", result)
    expect(result[1], emission, "emission")
    expect(result[0], transition, "transition")


@pytest.mark.task("viterbi_training", points=0.5)
@pytest.mark.parametrize(("tags", "k", "count"), [(2, 1, 2), (2, 0.5, 6), (3, 0.1, 60)])
def test_one_round(student, reference, tags, k, count):
    """One round estimates both tables from the best paths."""
    expect_trained(student, reference, tags, 1, k, count)


@pytest.mark.task("viterbi_training", points=0.5)
@pytest.mark.parametrize(("tags", "rounds"), [(2, 0), (2, 2), (3, 3)])
def test_several_rounds(student, reference, tags, rounds):
    """Each round decodes with the model of the round before, and counts afresh."""
    expect_trained(student, reference, tags, rounds, 2.0, 12)
