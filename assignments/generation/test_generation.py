"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import pytest
from numpy.random import default_rng

from selfcheck import expect, require

START = {"we": 0.55, "have": 0.3, "won": 0.15}
TRANSITIONS = {
    "we": {"we": 0.1, "have": 0.75, "won": 0.15},
    "have": {"we": 0.5, "have": 0.05, "won": 0.45},
    "won": {"we": 0.2, "have": 0.7, "won": 0.1},
}
TABLE = {
    ("<s>",): {"we": 0.8, "you": 0.2},
    ("we",): {"won": 0.75, "</s>": 0.25},
    ("you",): {"won": 0.2, "</s>": 0.8},
    ("won",): {"</s>": 1.0},
}
DRAWS = 1000
# A right solution strays this far in 1,000 draws less than once in a hundred million runs.
MARGIN = 0.1


def expect_share(draws, outcome, probability):
    share = sum(draw == outcome for draw in draws) / len(draws)
    expect(share, probability, f"the share of {outcome!r}", rel=0, abs=MARGIN)


@pytest.mark.task("sample", hint="Each word owns a part of [0, 1) as wide as its probability.")
def test_sample(student):
    """Words come about as often as their probabilities say."""
    rng = default_rng(1)
    draws = [student.sample({"never": 0.0, "a": 0.2, "b": 0.8}, rng) for _ in range(DRAWS)]
    expect(set(draws), {"a", "b"}, "the words drawn")
    expect_share(draws, "b", 0.8)


@pytest.mark.task("sample", hint="Use only the rng that you are given, and do not seed it.")
def test_seed(student):
    """The same seed repeats the same words."""
    first, second = (
        [student.sample(START, rng) for _ in range(30)] for rng in (default_rng(2), default_rng(2))
    )
    require(set(first) <= set(START), "words of the distribution", first)
    expect(second, first, "the second run")


@pytest.mark.task("chain_probability", hint="One start probability, then one for each step.")
def test_chain_probability(student):
    """The chain accepts "we have won" and rejects "we lost"."""
    expect(student.chain_probability(START, TRANSITIONS, ["we", "have", "won"]), 0.185625)
    expect(student.chain_probability(START, TRANSITIONS, ["we", "lost"]), 0.0)
    expect(student.chain_probability(START, TRANSITIONS, []), 1.0)


@pytest.mark.task("walk_chain", hint="Each word after the first comes from its predecessor's row.")
def test_walk(student):
    """About 41% of the walks of two words are "we have"."""
    rng = default_rng(3)
    walks = [list(student.walk_chain(START, TRANSITIONS, 2, rng)) for _ in range(DRAWS)]
    expect_share(walks, ["we", "have"], 0.4125)
    expect(student.walk_chain(START, TRANSITIONS, 0, rng), [])


@pytest.mark.task("generate", hint="Move the context after each word, and leave </s> out.")
def test_generate(student):
    """About 60% of the sentences are "we won"."""
    rng = default_rng(4)
    expect_share([list(student.generate(TABLE, 2, rng)) for _ in range(DRAWS)], ["we", "won"], 0.6)


@pytest.mark.task("generate", hint="At order 1 the context is always the empty tuple.")
def test_length_limit(student):
    """A model that never ends is cut at max_length words."""
    expect(student.generate({(): {"la": 1.0}}, 1, default_rng(5), 3), ["la", "la", "la"])


@pytest.mark.task("complete_greedily", hint="The prefix is in the result, and counts to the limit.")
def test_greedy(student):
    """The likeliest word is added until </s>, the limit or an unknown context."""
    expect(student.complete_greedily(TABLE, 2, []), ["we", "won"])
    expect(student.complete_greedily(TABLE, 2, ["you"]), ["you"])
    expect(student.complete_greedily(TABLE, 2, ["we"], 1), ["we"])
    expect(student.complete_greedily(TABLE, 2, ["they"]), ["they"])


@pytest.mark.task("reshape", hint="Cut, raise to 1 / temperature, and normalise last.")
def test_reshape(student):
    """Temperature 0.5 squares the probabilities, and k = 2 keeps two words."""
    distribution = {"a": 0.6, "b": 0.3, "c": 0.1}
    expect(student.reshape(distribution, 0.5), {"a": 36 / 46, "b": 9 / 46, "c": 1 / 46})
    expect({"c": 0.0, **student.reshape(distribution, 0.5, 2)}, {"a": 0.8, "b": 0.2, "c": 0.0})


@pytest.mark.task("reshape", hint="0.4 ** 1000 is 0 as a float. Rescale before you raise.")
def test_low_temperature(student):
    """A very low temperature leaves nearly everything to the likeliest word."""
    expect(student.reshape({"a": 0.4, "b": 0.3, "c": 0.3}, 0.001)["a"], 1.0)


@pytest.mark.task("guess_ranks", hint="Ranks start at 1, and </s> is guessed too.")
def test_ranks(student):
    """Each token gets its rank, or None if the model never guesses it."""
    expect(student.guess_ranks(TABLE, 2, ["you", "won"]), [2, 2, 1])
    expect(student.guess_ranks(TABLE, 2, ["they", "won"]), [None, None, 1])


@pytest.mark.task("imitate", hint="Weigh each next word by its count, and count </s> too.")
def test_imitate(student):
    """Sentences come about as often as the counts of the text say."""
    texts = student.imitate([["we", "won"]] * 3 + [["we", "lost"]], 2, DRAWS, default_rng(6))
    expect(len(texts), DRAWS, "the number of sentences")
    expect_share([list(text) for text in texts], ["we", "won"], 0.75)
