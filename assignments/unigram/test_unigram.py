"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import pytest

from selfcheck import expect, require

LINES = ["a b c", "a b d"]
MODEL = {"a": 0.25, "b": 0.25, "c": 0.125, "d": 0.125, "</s>": 0.25}


@pytest.mark.task("count_words", hint="Each line gets one </s>.")
def test_counts(student):
    """Two lines are counted."""
    expect(student.count_words(LINES), {"a": 2, "b": 2, "c": 1, "d": 1, "</s>": 2})


@pytest.mark.task("count_words", hint="Split on any white space, and change nothing else.")
def test_tokens_stay_as_they_are(student):
    """Case and punctuation are kept."""
    expect(student.count_words(["The  the\t."]), {"The": 1, "the": 1, ".": 1, "</s>": 1})


@pytest.mark.task("train_unigram", hint="N counts </s> too, so here it is 8.")
def test_training(student):
    """A word's probability is its share of the tokens."""
    expect(student.train_unigram(LINES), MODEL)


@pytest.mark.task("write_model", hint="Return one string. Keep at least six decimals.")
def test_writing(student):
    """Each word has a line with its probability."""
    text = student.write_model({":": 1 / 3, "</s>": 2 / 3})
    require(isinstance(text, str), "one string", text)
    rows = sorted(line.split() for line in text.splitlines() if line.strip())
    require([len(row) for row in rows] == [2, 2], "two lines of two columns", text)
    expect([(word, float(p)) for word, p in rows], [(":", 1 / 3), ("</s>", 2 / 3)], abs=1e-6)


@pytest.mark.task("read_model", hint="Skip blank lines, and turn each probability into a float.")
def test_reading(student):
    """Tabs, spaces and blank lines are all read."""
    expect(student.read_model("b\t0.75\n\na   0.25"), {"a": 0.25, "b": 0.75})


@pytest.mark.task("word_probability", hint="A known word gets the uniform term as well.")
def test_known_word(student):
    """A known word mixes both terms."""
    expect(student.word_probability(MODEL, "a", 0.5, 10), 0.175)


@pytest.mark.task("word_probability", hint="P_ML is 0 for a word that is not in the model.")
def test_unknown_word(student):
    """An unknown word gets the uniform term alone."""
    expect(student.word_probability(MODEL, "e"), 0.00000005)


@pytest.mark.task("evaluate_unigram", hint="There are five tokens with </s>. Use log base 2.")
def test_evaluation(student):
    """The handout's example gives entropy 6.709899 and coverage 0.8."""
    expect(student.evaluate_unigram(MODEL, ["a c", "e"]), (6.709899, 0.8))


@pytest.mark.task("evaluate_unigram", hint="Use the lambda_1 and vocab_size that you are given.")
def test_other_weights(student):
    """With lambda_1 = 0 and 8 words, every token costs 3 bits."""
    expect(student.evaluate_unigram(MODEL, ["a e e"], 0.0, 8), (3.0, 0.5))


@pytest.mark.task("best_lambda", hint="Return (lambda_1, entropy). Lower entropy is better.")
def test_tuning(student):
    """The best weight is near the coverage."""
    expect(student.best_lambda(LINES, ["a c", "e"], [0.2, 0.8, 0.95]), (0.8, 6.508241))
