import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, require
from nlpkit.trees import from_text, with_words, words_of

from .trees import make_tree, trees

TWICE = from_text("(S (NP (D a) (N can)) (VP (V can) (NP (D a) (N Can))))")
BOTH_KINDS = from_text("(NP (NP fish) (NP (, ,) (NP rice)))")
treebanks = st.lists(trees(2), min_size=1, max_size=4)


def estimated(student, treebank):
    result = student.estimate_grammar(treebank)
    require(len(result) == 2, "a pair (start, rules)", result)
    return result


@pytest.mark.task("estimate_grammar", points=0.25)
@given(treebank=treebanks)
@example(treebank=[TWICE, BOTH_KINDS, TWICE])
@example(treebank=[("N", "fish"), TWICE])
@settings(max_examples=6)
def test_start(student, reference, treebank):
    """`start` holds each label's share of the roots."""
    expect(estimated(student, treebank)[0], reference.estimate_grammar(treebank)[0], "start")


@pytest.mark.task("estimate_grammar", points=0.5)
@pytest.mark.parametrize(
    "texts",
    [["(S (A x) (B y))", "(S (B y) (A z))"], ["(S (A x) (S (A x) (B y)))", "(S (A y) (B z))"]],
)
def test_small_treebanks(student, reference, texts):
    """A rule's probability is its count over the count of its left side."""
    treebank = [*map(from_text, texts)]
    expect(estimated(student, treebank)[1], reference.estimate_grammar(treebank)[1], "rules")


@pytest.mark.task("estimate_grammar", points=0.25)
@given(treebank=treebanks)
@example(treebank=[TWICE, BOTH_KINDS, TWICE])
@example(treebank=[("N", "fish"), TWICE])
@example(treebank=[("S", ("N", "New York"), ("N", "N"))])
@settings(max_examples=10)
def test_any_treebank(student, reference, treebank):
    """Every use of a rule counts, and a label's rules for words and for phrases share one total."""
    expect(estimated(student, treebank)[1], reference.estimate_grammar(treebank)[1], "rules")


GOLD = "(S (NP (D a) (N cat)) (VP (V eats) (NP (N fish)) (ADVP (R now))))"
NESTED = "(S (NP (D a) (N cat)) (VP (V eats) (NP (NP (N fish)) (ADVP (R now)))))"
RELABELLED = "(S (VP (D a) (N cat)) (VP (N eats) (NP (N fish) (R now))))"
DOUBLE = "(S (NP (NP (N fish))) (V swim) (. .))"
SINGLE = "(S (NP (N fish)) (VP (V swim) (. .)))"
LEFT = "(S (NP (N fish) (N fish)) (N fish))"
RIGHT = "(S (N fish) (NP (N fish) (N fish)))"


def expect_scores(student, reference, pairs):
    gold = [from_text(text) for text, _ in pairs]
    predicted = [text and from_text(text) for _, text in pairs]
    scores = student.bracket_scores(gold, predicted)
    expect(scores, reference.bracket_scores(gold, predicted), "(precision, recall, F1)")


@pytest.mark.task("bracket_scores", points=0.5)
@pytest.mark.parametrize("pair", [(GOLD, NESTED), (GOLD, RELABELLED), (GOLD, GOLD), (LEFT, RIGHT)])
def test_one_sentence(student, reference, pair):
    """Phrases match by label, start and end. Leaves are no brackets."""
    expect_scores(student, reference, [pair])


@pytest.mark.task("bracket_scores", points=0.5)
@given(shapes=st.lists(st.tuples(st.integers(2, 5), st.integers(0, 999)), min_size=2, max_size=4))
@example(shapes=[(3, 1), (3, 2), (5, 3), (3, 4)])
@settings(max_examples=15)
def test_pooling(student, reference, shapes):
    """The counts are pooled, and a bracket matches only within its own sentence."""
    gold = [make_tree(length, seed, (1, 2, 3)) for length, seed in shapes]
    predicted = [
        with_words(make_tree(length, seed + 1, (1, 2)), words_of(tree))
        for tree, (length, seed) in zip(gold, shapes, strict=True)
    ]
    gold, predicted = [from_text(GOLD), *gold], [from_text(NESTED), *predicted]
    scores = student.bracket_scores(gold, predicted)
    expect(scores, reference.bracket_scores(gold, predicted), "(precision, recall, F1)")


@pytest.mark.task("bracket_scores", points=0.25)
@pytest.mark.parametrize("pair", [(DOUBLE, SINGLE), (SINGLE, DOUBLE), (DOUBLE, DOUBLE)])
def test_repeated_brackets(student, reference, pair):
    """A repeated bracket matches as often as both trees have it. Punctuation is a word."""
    expect_scores(student, reference, [pair])


@pytest.mark.task("bracket_scores", points=0.25)
@pytest.mark.parametrize(
    "pairs",
    [
        [(GOLD, None), (GOLD, NESTED)],
        [(GOLD, None)],
        [("(NP (N fish))", "(VP (V fish))")],
        [("(N fish)", "(NP (N fish))")],
    ],
)
def test_nothing_to_match(student, reference, pairs):
    """A sentence without a tree lowers recall only, and no match at all gives three zeros."""
    expect_scores(student, reference, pairs)
