from collections import Counter

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import Mismatch, Shown, expect, require, show

from ..near_misses import ROUNDED


def tagged(*lines):
    return [[tuple(token.split("_")) for token in line.split()] for line in lines]


PAIRS = [(word, tag) for word in "abc" for tag in "XYZ"]
corpora = st.lists(st.lists(st.sampled_from(PAIRS), min_size=1, max_size=4), min_size=1, max_size=3)
# No ties. The commonest tag is not the first, the last, or the one with the most word types.
CANS = tagged(
    "can_N can_M the_D Can_V", "the_D can_M the_D the_D the_D the_D", "can_M can_V ._P a_N b_N b_N"
)
# The winner of each word is decided late, so a cut-off shows.
LONG = [[(f"w{i % 10}", "XYZ"[(i % 10 + (i > 55)) % 3]), ("the", "D")] for i in range(130)]
# Words and tags hold each other, and some words are spelt like tags.
NESTED = tagged("the_NNS he_NN then_N", "he_N the_NN he_NNS he_NN", "._. N_NN NN_N ._.")
SMALL = tagged("a_X b_Y a_Z", "a_X c_X b_Y", "A_Y b_Y b_Y c_X c_Z", "._Z")


def expect_most_frequent(student, train, words):
    pairs = Counter(pair for sentence in train for pair in sentence)
    overall = Counter(tag for sentence in train for _, tag in sentence)
    tags = student.most_frequent_tags(train, words)
    require(len(tags) == len(words), f"{len(words)} tags, one for each word", tags)
    # A mistake is known by the counts of its tags, so that any winner of a tie will do.
    faults, chosen = [], []
    for word, tag in zip(words, tags, strict=True):
        counts = {t: pairs[word, t] for t in overall if pairs[word, t]} or overall
        chosen.append(counts.get(tag, 0))
        if tag not in (best := [t for t in counts if counts[t] == max(counts.values())]):
            faults.append((word, tag, " or ".join(map(repr, best))))
    if faults:
        word, tag, right = faults[0]
        message = f"the word {word!r} gets {show(tag, 40)}, but should get {right}"
        raise Mismatch(message, f"{right} for {word!r}", Shown(f"counts {chosen}", tags))


@pytest.mark.task("most_frequent_tags", points=0.25)
def test_lower_case_words(student):
    """A known word in lower case gets the tag that it had most often."""
    expect_most_frequent(student, tagged("a_X b_Z a_Y", "a_Y a_Z b_Z"), ["a", "b"])


@pytest.mark.task("most_frequent_tags", points=0.25)
@pytest.mark.parametrize(
    ("train", "words"),
    [
        (CANS, ["can", "Can", ".", "can"]),
        (CANS, []),
        (tagged("the_D the_D he_P then_R then_R"), ["he", "the"]),
        (tagged("a_X a_Y", "b_Y b_X"), ["b", "a"]),
        (tagged("a_X a_X a_Y a/b_C", "b_X b_X b_X b_Y b_Y b_Z b_Z"), ["a", "a/b", "b"]),
        (LONG, [f"w{i % 10}" for i in range(110)]),
    ],
)
def test_known_words(student, train, words):
    """A known word gets the tag that it had most often, and case is kept."""
    expect_most_frequent(student, train, words)


@pytest.mark.task("most_frequent_tags", points=0.5)
@pytest.mark.parametrize(
    ("train", "words"),
    [
        (CANS, ["tuna", "can", "A"]),
        (tagged("a_X b_NN b_NN"), ["c"]),
        (tagged("a_X a_X b_X b_Y b_Y c_X c_Y c_Y d_X"), ["e"]),
        (tagged("a_X b_Y"), ["c"]),
    ],
)
def test_unknown_words(student, train, words):
    """An unknown word gets the tag that has the most tokens."""
    expect_most_frequent(student, train, words)


@pytest.mark.task("accuracy", points=0.25)
@pytest.mark.parametrize(
    ("gold", "predicted", "share"),
    [("X", "Y", 0.0), ("XYZ", "XZY", 1 / 3)],
)
def test_accuracy_of_one_sentence(student, gold, predicted, share):
    """In one sentence, it is the share of positions with the right tag."""
    expect(student.accuracy([list(gold)], [list(predicted)]), share, abs=ROUNDED)


@pytest.mark.task("accuracy", points=0.25)
@pytest.mark.parametrize(
    ("gold", "predicted", "share"),
    [
        ([["DT"], ["DT", "NN", "VB"]], [["DT"], ["DT", "NNS", "MD"]], 0.5),
        (
            [["X", "Y"], ["Y"], ["Z", "Z", "X", "X"]],
            [["X", "X"], ["Y"], ["Z", "Z", "X", "Y"]],
            5 / 7,
        ),
        ([["NNS", "NN", "X"], [], ["X"]], [["NN", "NNS", "X"], [], ["X"]], 0.5),
        ([["X", "Y", "Z"], ["X", "Y"]], [["X", "Y", "Z"], ["Y", "X"]], 0.6),
        ([["X"]] * 110, [["X"]] * 109 + [["Y"]], 109 / 110),
    ],
)
def test_accuracy_is_pooled(student, gold, predicted, share):
    """Every token counts the same, however long its sentence is."""
    expect(student.accuracy(gold, predicted), share)


def expect_tables(student, reference, train, *wanted, **tolerance):
    # Not sorted, and with words that never occur: the given order is what counts.
    tags = sorted({tag for sentence in train for _, tag in sentence}, reverse=True)
    words = sorted({word for sentence in train for word, _ in sentence} | {"z", "!"})[::-1]
    names = ("initial", "transition", "emission", "final")
    result = student.estimate_hmm(train, tags, words)
    require(len(result) == len(names), "four arrays: initial, transition, emission, final", result)
    tables = zip(names, result, reference.estimate_hmm(train, tags, words), strict=True)
    for name, actual, expected in tables:
        if name in wanted:
            expect(actual, expected, name, **tolerance)


@pytest.mark.task("estimate_hmm", points=0.5)
@given(train=corpora)
@example(train=SMALL)
@settings(max_examples=10)
def test_starts_and_ends(student, reference, train):
    """`initial` and `final` say how sentences start and end."""
    expect_tables(student, reference, train, "initial", "final", abs=ROUNDED)


@pytest.mark.task("estimate_hmm", points=0.5)
@given(train=corpora)
@example(train=SMALL)
@example(train=NESTED)
@example(train=tagged("a_X b_Y"))
@settings(max_examples=10)
def test_transitions(student, reference, train):
    """`transition[r, s]` is c(r, s) / c(r), counted within sentences."""
    expect_tables(student, reference, train, "transition")


@pytest.mark.task("estimate_hmm", points=0.5)
@given(train=corpora)
@example(train=SMALL)
@example(train=NESTED)
@example(train=LONG)
@settings(max_examples=10)
def test_emissions(student, reference, train):
    """`emission[s, w]` is the share of the tag's tokens that are the word."""
    expect_tables(student, reference, train, "emission")
