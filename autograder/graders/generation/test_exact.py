"""The tasks that involve no chance."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import Shown, expect, require
from nlpkit import BOS, EOS

from ..near_misses import ROUNDED
from ..strategies import ODD_WORDS, distributions
from .models import (
    BIGRAMS,
    START,
    TRANSITIONS,
    TRIGRAMS,
    UNIGRAMS,
    table_of,
    tie_free_table,
)

GAPPED_START = {"a": 0.75, "A": 0.25, "end": 0.0}
GAPPED_ROWS = {"a": {"A": 0.4, "end": 0.6}, "A": {"a": 0.9, "A": 0.1, "end": 0.0}}
LOOP = {(BOS,): {"a": 1.0}, ("a",): {EOS: 0.4, "B": 0.6}, ("B",): {"a": 0.7, EOS: 0.3}}
TIED = {(BOS,): {"c": 0.2, "a": 0.4, "b": 0.4}, ("a",): {EOS: 1.0}, ("b",): {"a": 0.5, EOS: 0.5}}
THREE = {"b": 0.3, "c": 0.1, "a": 0.6}
RISING = {f"w{i}": i / 20_100 for i in range(1, 201)}
LONG_SENTENCE = ["a", "B"] * 60

orders = st.integers(1, 4)
seeds = st.integers(0, 99)
short_texts = st.lists(st.sampled_from(["a", "b"]), max_size=4)
tie_free = st.lists(st.integers(1, 9), min_size=1, max_size=5, unique=True).map(
    lambda weights: {word: w / sum(weights) for word, w in zip("dbeac", weights, strict=False)}
)


@pytest.mark.task("chain_probability", points=0.5)
@given(words=st.lists(st.sampled_from(list(START)), min_size=1, max_size=5))
@example(words=["we", "have", "won"])
@example(words=["won"])
@example(words=["we", "have"] * 60)
@settings(max_examples=15)
def test_chain_product(student, reference, words):
    """The probability is the start probability times one transition for each further word."""
    expected = reference.chain_probability(START, TRANSITIONS, words)
    expect(student.chain_probability(START, TRANSITIONS, words), expected, abs=0)


@pytest.mark.task("chain_probability", points=0.25)
@pytest.mark.parametrize(
    "text", ["", "a A a end", "end", "z", "a a", "a z", "z a", "A end", "a end a", "A A", "a a A"]
)
def test_chain_rejects(student, reference, text):
    """A step that the chain lacks gives 0, and no words give 1."""
    arguments = (GAPPED_START, GAPPED_ROWS, text.split())
    expect(student.chain_probability(*arguments), reference.chain_probability(*arguments), abs=0)


@pytest.mark.task("complete_greedily", points=0.25)
def test_greedy_bigrams(student):
    """Apart from <s> and </s>, each word is the likeliest after the one before."""
    table = {
        (BOS,): {"x": 0.3, "b": 0.7},
        ("b",): {"a": 0.6, "z": 0.4},
        ("a",): {"z": 0.1, EOS: 0.9},
    }
    words = [word for word in student.complete_greedily(table, 2, []) if word not in (BOS, EOS)]
    expect(words, ["b", "a"], "the words")


@pytest.mark.task("complete_greedily", points=0.25)
@given(n=orders, seed=seeds, prefix=short_texts)
@example(n=1, seed=1, prefix=["a"])
@example(n=3, seed=2, prefix=["a", "b", "b"])
@example(n=4, seed=3, prefix=["b"])
@settings(max_examples=15)
def test_greedy_words(student, reference, n, seed, prefix):
    """The prefix is followed by the likeliest word of each context."""
    arguments = (tie_free_table(n, seed), n, prefix, 8)
    expect(student.complete_greedily(*arguments), reference.complete_greedily(*arguments))


@pytest.mark.task("complete_greedily", points=0.25)
@pytest.mark.parametrize(
    "arguments",
    [
        (LOOP, 2, []),
        (LOOP, 2, ["B"], 4),
        (LOOP, 2, [], 0),
        (LOOP, 2, ["a"], 120),
        (LOOP, 2, ["a", "B", "a"], 2),
        (LOOP, 2, ["a", "B"] * 4, 3),
        (LOOP, 2, ["a", "unseen"]),
        (LOOP, 2, ["unseen", "a"], 3),
        (UNIGRAMS, 1, ["z"], 3),
        (BIGRAMS, 2, ["You"]),
        (TRIGRAMS, 3, ["b"]),
        ({(BOS,): {"a": 1.0}}, 2, []),
        ({(BOS,): {"a": 0.35, EOS: 0.4, "b": 0.25}}, 2, []),
        (table_of([ODD_WORDS], 2), 2, []),
    ],
)
def test_greedy_stops(student, reference, arguments):
    """It stops before </s>, at an unknown context, or at max_length words in all."""
    expect(student.complete_greedily(*arguments), reference.complete_greedily(*arguments))


@pytest.mark.task("complete_greedily", points=0.25)
def test_greedy_ties(student):
    """On a tie, one of the likeliest words is taken."""
    words = list(student.complete_greedily(TIED, 2, [], 5))
    allowed = [["a"], ["b"], ["b", "a"]]
    ending = Shown("a sentence with </s>", words) if EOS in words else words
    require(words in allowed, f"one of {allowed}", ending)


def reshaped(student, distribution, *settings):
    """A word at 0 may be there or not, so all are put back."""
    result = student.reshape(distribution, *settings)
    require(isinstance(result, dict), "a dict from words to probabilities", result)
    return dict.fromkeys(distribution, 0.0) | result


def expect_reshaped(student, reference, distribution, *settings, **tolerance):
    expected = reshaped(reference, distribution, *settings)
    expect(reshaped(student, distribution, *settings), expected, **tolerance)


@pytest.mark.task("reshape", points=0.5)
@given(distribution=distributions(), temperature=st.sampled_from([0.5, 2.0, 1.0, 0.3, 10.0]))
@example(distribution=THREE, temperature=0.5)
@example(distribution={"a": 0.2, "never": 0.0, "b": 0.8}, temperature=2.0)
@example(distribution=RISING, temperature=3.0)
@settings(max_examples=12)
def test_temperature(student, reference, distribution, temperature):
    """Each probability is raised to 1 / temperature, and the sum is 1 again."""
    expect_reshaped(student, reference, distribution, temperature, abs=ROUNDED)


@pytest.mark.task("reshape", points=0.5)
@given(distribution=tie_free, temperature=st.sampled_from([1.0, 0.5, 2.0]), k=st.integers(1, 6))
@example(distribution=THREE, temperature=1.0, k=2)
@example(distribution=THREE, temperature=2.0, k=2)
@example(distribution=THREE, temperature=1.0, k=5)
@example(distribution=RISING, temperature=1.0, k=120)
@settings(max_examples=12)
def test_top_k(student, reference, distribution, temperature, k):
    """Only the k likeliest words are kept, and they sum to 1."""
    expect_reshaped(student, reference, distribution, temperature, k)


@pytest.mark.task("reshape", points=0.25)
@pytest.mark.parametrize(
    "arguments",
    [
        (THREE,),
        (RISING,),
        (THREE, 1.0, None),
        ({"a": 0.4, "b": 0.399, "c": 0.201}, 0.001),
        (RISING, 0.002, 3),
        ({"a": 0.2, "never": 0.0, "b": 0.8}, 10.0),
    ],
)
def test_defaults_and_cold(student, reference, arguments):
    """The defaults change nothing, and a very low or high temperature is still exact."""
    expect_reshaped(student, reference, *arguments)


@pytest.mark.task("reshape", points=0.25)
@pytest.mark.parametrize("k", [2, 3])
def test_top_k_ties(student, reference, k):
    """On a tie, exactly k words are kept."""
    distribution = {"a": 0.18, "b": 0.18, "top": 0.4, "c": 0.18, "last": 0.06}

    def by_rank(module):
        result = reshaped(module, distribution, 1.0, k)
        return [result.pop("top"), result.pop("last"), sorted(result.values())]

    expect(by_rank(student), by_rank(reference), "the probabilities of [top, last, the tied words]")


@pytest.mark.task("guess_ranks", points=0.5)
@given(n=orders, seed=seeds, sentence=short_texts)
@example(n=1, seed=1, sentence=["a", "b"])
@example(n=3, seed=2, sentence=["a", "b", "b", "a"])
@settings(max_examples=15)
def test_ranks(student, reference, n, seed, sentence):
    """Each word and </s> gets its rank in its true context, 1 for the likeliest."""
    arguments = (tie_free_table(n, seed), n, sentence)
    expect(student.guess_ranks(*arguments), reference.guess_ranks(*arguments))


@pytest.mark.task("guess_ranks", points=0.25)
@pytest.mark.parametrize(
    ("table", "n", "sentence"),
    [
        (TIED, 2, ["a"]),
        (TIED, 2, ["b", "a"]),
        (BIGRAMS, 2, ["we", "You", "won"]),
        (BIGRAMS, 2, ["they", "won"]),
        (table_of([list("aaabbbcc")], 1), 1, ["c", "b", "a"]),
        ({(): RISING}, 1, ["w1", "w200", "w90"]),
        ({(): {"a": 1e-12, "b": 2e-12, EOS: 1 - 3e-12}}, 1, ["a"]),
        (LOOP, 2, ["unseen", "a", *LONG_SENTENCE]),
    ],
)
def test_ranks_with_ties_and_gaps(student, reference, table, n, sentence):
    """Tied words share the better rank, and a word that cannot be guessed gets None."""
    expect(student.guess_ranks(table, n, sentence), reference.guess_ranks(table, n, sentence))
