import math
from numbers import Real

import pytest
from hypothesis import example, given, settings

from autograder.checks import Mismatch, expect, expect_raises, require
from autograder.common.show import show
from nlpkit.trees import from_text, read_grammar, to_text, words_of

from .trees import (
    brute_force,
    is_binary_tree,
    late_winner,
    make_problem,
    problems,
    score_of,
    with_rare_words,
)

NO_TREE = "no possible tree"
SLOW_HINT = "Fill each cell of the chart once, and keep one entry in it for each label."
SENTENCES = ["we eat rice", "we eat rice with chopsticks", "we eat rice with beans with chopsticks"]
# No label covers the first, only VP covers the second, and the next two have an unknown word.
IMPOSSIBLE = ["rice we", "eat rice", "we eat soup", "We eat rice", ""]
ALL_TIED = ({"S": 1.0}, {("S", "S", "S"): 0.5, ("S", "x"): 0.5}, ["x"] * 4)
CERTAIN = ({"S": 1.0}, {("S", "A", ","): 1.0, ("A", "X"): 1.0, (",", ","): 1.0}, ["X", ","])
# B has the best tree but may not start, and A wins only through its start probability.
THREE_ROOTS = (
    {"S": 0.1, "A": 0.9},
    {("S", "T", "T"): 0.5, ("A", "T", "T"): 0.2, ("B", "T", "T"): 0.9, ("T", "x"): 0.7},
    ["x", "x"],
)
# A score of 0 is false, and a worse tree is met both before and after it.
CERTAIN_AMONG_OTHERS = (
    {"S": 1.0},
    {
        ("S", "A", "B"): 0.5,
        ("S", "A", "A"): 1.0,
        ("S", "B", "A"): 0.25,
        ("A", "x"): 1.0,
        ("B", "x"): 1.0,
    },
    ["x", "x"],
)
# No label covers three of these words.
PAIRS_ONLY = ({"S": 1.0}, {("S", "P", "P"): 0.5, ("P", "A", "A"): 0.25, ("A", "x"): 1.0}, ["x"] * 4)
# The two roots' trees lie further apart than a float reaches.
FAR_APART = (
    {"A": 0.5, "B": 0.5},
    {("A", "A", "A"): 0.5, ("A", "x"): 1e-40, ("B", "B", "B"): 0.5, ("B", "x"): 0.5},
    ["x"] * 9,
)
LONG = make_problem(22, seed=1, labels="SA")
UNLIKELY = with_rare_words(make_problem(10, seed=2))


def rice(data, sentence):
    return {"S": 1.0}, read_grammar(data / "rice.txt"), sentence.split()


def expect_impossible(function, possible, impossible):
    """Answering -inf to everything earns nothing."""
    score = function(*possible)
    require(score > -math.inf, "a score above -inf", score)
    expect(function(*impossible), -math.inf)


@pytest.mark.task("tree_score", points=0.25)
@pytest.mark.parametrize("sentence", SENTENCES[:2])
def test_worked_scores(student, data, sentence):
    """Trees of the handout's grammar get their scores."""
    problem = rice(data, sentence)
    tree, score, _ = brute_force(problem)
    expect(student.tree_score(*problem[:2], tree), score)


@pytest.mark.task("tree_score", points=0.25)
@given(problem=problems())
@example(problem=make_problem(1, seed=3))
@example(problem=ALL_TIED)
@example(problem=CERTAIN)
@settings(max_examples=8)
def test_score_of_a_tree(student, problem):
    """The score adds the log2 of the root's start probability and of each node's rule."""
    tree, score, _ = brute_force(problem)
    expect(student.tree_score(*problem[:2], tree), score)


@pytest.mark.task("tree_score", points=0.25)
@pytest.mark.parametrize(
    "text",
    [
        "(S (NP we) (VP (V eat) (NP soup)))",
        "(S (NP we) (VP (NP rice) (V eat)))",
        "(VP (V eat) (NP rice))",
    ],
)
def test_score_of_an_impossible_tree(student, data, text):
    """A tree scores -inf if the grammar lacks its word, its rule or its root."""
    problem = rice(data, SENTENCES[0])
    grammar, possible = problem[:2], brute_force(problem)[0]
    expect_impossible(student.tree_score, (*grammar, possible), (*grammar, from_text(text)))


@pytest.mark.task("tree_score", points=0.25)
@pytest.mark.parametrize("problem", [UNLIKELY])
def test_score_of_an_unlikely_tree(student, reference, problem):
    """A tree whose probability is too small for a float keeps its exact score."""
    tree, _ = reference.cky(*problem)
    expect(student.tree_score(*problem[:2], tree), score_of(*problem[:2], tree))


def expect_best(student, problem, best=None, mind_score=True):
    """Any best tree passes. A failure's `actual` is a score and never a tree, so that a mistake
    is known however it breaks ties."""
    start, rules, words = problem
    best_tree, best_score, *_ = best or brute_force(problem)

    def fail(message, actual):
        wanted = f"log2 probability {show(best_score)}, as for {to_text(best_tree)}"
        raise Mismatch(message, wanted, actual)

    try:
        result = student.cky(*problem)
    except ValueError as error:
        fail(f"A tree is possible, but your code raised ValueError: {str(error)[:200]}", NO_TREE)
    require(len(result) == 2 and isinstance(result[1], Real), "a pair (tree, score)", result)
    tree, claimed = result
    if not is_binary_tree(tree):
        fail(f"Each node is (tag, word) or (label, left, right), unlike {show(tree, 200)}.", "form")
    if words_of(tree) != words:
        fail(f"Your tree's words are {show(words_of(tree), 200)}, not the sentence's.", "words")
    if mind_score and not math.isclose(claimed, best_score, rel_tol=1e-6, abs_tol=1e-9):
        fail(f"The best tree scores {show(best_score)}, but you return {show(claimed)}.", claimed)
    own = score_of(start, rules, tree)
    if not math.isclose(own, best_score, rel_tol=1e-9):
        fail(f"Your tree {show(to_text(tree), 300)} scores {show(own)}, which is not best.", own)


@pytest.mark.task("cky", points=0.5)
@pytest.mark.parametrize("sentence", SENTENCES)
def test_worked_trees(student, data, sentence):
    """It finds the best trees in the handout's grammar."""
    expect_best(student, rice(data, sentence), mind_score=False)


@pytest.mark.task("cky", points=1)
@given(problem=problems())
@example(problem=THREE_ROOTS)
@example(problem=make_problem(1, seed=4))
@example(problem=make_problem(5, seed=5))
@example(problem=make_problem(5, seed=6, labels="SA"))
@example(problem=ALL_TIED)
@example(problem=CERTAIN)
@example(problem=CERTAIN_AMONG_OTHERS)
@example(problem=PAIRS_ONLY)
@settings(max_examples=25)
def test_best_of_all_trees(student, problem):
    """It returns a best one of all trees, with that tree's log2 probability."""
    expect_best(student, problem)


@pytest.mark.task("cky", points=0.5)
@pytest.mark.parametrize("sentence", IMPOSSIBLE)
def test_no_tree(student, data, sentence):
    """One grammar parses a sentence, and raises ValueError for words that have no tree."""
    expect_best(student, rice(data, SENTENCES[0]), mind_score=False)
    expect_raises(ValueError, student.cky, *rice(data, sentence))


@pytest.mark.task("cky", points=0.5, seconds=3, slow_hint=SLOW_HINT)
@pytest.mark.parametrize("problem", [late_winner(), UNLIKELY, LONG])
def test_large_problems(student, reference, problem):
    """It is exact for many labels, tiny probabilities and long sentences: nothing is pruned."""
    expect_best(student, problem, reference.cky(*problem))


@pytest.mark.task("inside", points=0.25)
@pytest.mark.parametrize("sentence", SENTENCES)
def test_worked_sums(student, data, sentence):
    """Sentences of the handout's grammar get the sum over their trees."""
    problem = rice(data, sentence)
    expect(student.inside(*problem), brute_force(problem)[2])


@pytest.mark.task("inside", points=0.25)
@given(problem=problems())
@example(problem=THREE_ROOTS)
@example(problem=make_problem(1, seed=7))
@example(problem=make_problem(5, seed=8, labels="SA"))
@example(problem=ALL_TIED)
@example(problem=CERTAIN)
@example(problem=PAIRS_ONLY)
@settings(max_examples=15)
def test_sum_of_all_trees(student, problem):
    """It returns the log2 of the sum over all trees."""
    expect(student.inside(*problem), brute_force(problem)[2])


@pytest.mark.task("inside", points=0.25)
@pytest.mark.parametrize("sentence", IMPOSSIBLE)
def test_sum_of_no_trees(student, data, sentence):
    """Words that have no tree score -inf."""
    expect_impossible(student.inside, rice(data, SENTENCES[0]), rice(data, sentence))


@pytest.mark.task("inside", points=0.25, seconds=3, slow_hint=SLOW_HINT)
@pytest.mark.parametrize("problem", [late_winner(), UNLIKELY, FAR_APART, LONG])
def test_large_sums(student, reference, problem):
    """The sum is exact for many labels, tiny probabilities and long sentences."""
    expect(student.inside(*problem), reference.inside(*problem))
