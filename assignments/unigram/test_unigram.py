"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import pytest

from selfcheck import expect, require

LINES = ["a b c", "a b d"]
MODEL = {"a": 0.25, "b": 0.25, "c": 0.125, "d": 0.125, "</s>": 0.25}
MARKS = {"The": 0.5, "the": 0.125, "#": 0.125, "</s>": 0.25}


def written_rows(student, model):
    text = student.write_model(model)
    require(isinstance(text, str), "one string", text)
    rows = list(filter(None, map(str.split, text.splitlines())))
    expect([len(row) for row in rows], [2] * len(model), "the number of columns on each line")
    return {row[0]: float(row[1]) for row in rows}


@pytest.mark.task("count_words")
def test_counts(student):
    """Each token is counted as often as it occurs, afresh on each call."""
    expect(student.count_words(LINES), {"a": 2, "b": 2, "c": 1, "d": 1, "</s>": 2})
    expect(student.count_words(["a"]), {"a": 1, "</s>": 1})
    lines = ["he the he he", "then", "then"]
    expect(student.count_words(lines), {"he": 3, "the": 1, "</s>": 3, "then": 2})


@pytest.mark.task("count_words")
def test_tokens_stay_as_they_are(student):
    """Any white space parts tokens, and case and punctuation are kept."""
    expect(student.count_words(["The  the\t."]), {"The": 1, "the": 1, ".": 1, "</s>": 1})
    expect(student.count_words([" don't go, é "]), {"don't": 1, "go,": 1, "é": 1, "</s>": 1})


@pytest.mark.task("count_words")
def test_any_token(student):
    """Any token is a word, at any place, and a line may be long."""
    expect(student.count_words(["# <unk> s"]), {"#": 1, "<unk>": 1, "s": 1, "</s>": 1})
    expect(student.count_words(["a " * 1200]), {"a": 1200, "</s>": 1})


@pytest.mark.task("count_words")
def test_quotes_and_long_words(student):
    """Quotation marks stay in their tokens, and a long word stays whole."""
    expect(
        student.count_words(['"a b" internationalisations']),
        {'"a': 1, 'b"': 1, "internationalisations": 1, "</s>": 1},
    )


@pytest.mark.task("train_unigram", hint="N counts </s> too, so here it is 8.")
def test_training(student):
    """A word's probability is its share of the tokens."""
    expect(student.train_unigram(LINES), MODEL)


@pytest.mark.task("train_unigram")
def test_uneven_lines(student):
    """Lines of any length are pooled, and nothing is rounded."""
    expect(
        student.train_unigram(["he the he", "he", "he"]), {"he": 0.5, "the": 0.125, "</s>": 0.375}
    )
    expect(student.train_unigram(["b " * 299]), {"b": 299 / 300, "</s>": 1 / 300})


@pytest.mark.task("train_unigram")
def test_training_keeps_tokens(student):
    """Any white space parts tokens, and case and punctuation are kept."""
    expect(
        student.train_unigram([" The  the\t. so, "]),
        {"The": 0.2, "the": 0.2, ".": 0.2, "so,": 0.2, "</s>": 0.2},
    )


@pytest.mark.task("train_unigram")
def test_training_twice(student):
    """A second call starts from nothing."""
    student.train_unigram(["x y"])
    expect(student.train_unigram(["x"]), {"x": 0.5, "</s>": 0.5})


@pytest.mark.task("train_unigram")
def test_training_on_any_token(student):
    """`<unk>` is a word like any other, and only tokens count in N."""
    expect(student.train_unigram(["<unk>  a   a"]), {"<unk>": 0.25, "a": 0.5, "</s>": 0.25})


@pytest.mark.task("read_model")
def test_reading(student):
    """Tabs, spaces and blank lines are all read."""
    expect(student.read_model("b\t0.75\n\na   0.25"), {"a": 0.25, "b": 0.75})


@pytest.mark.task("read_model")
def test_plain_file(student):
    """A file is read with or without its last line end."""
    expect(student.read_model("a\t0.25\n</s>\t0.75"), {"a": 0.25, "</s>": 0.75})
    expect(student.read_model("c\t0.125\nd\t0.875\n"), {"c": 0.125, "d": 0.875})


@pytest.mark.task("read_model")
def test_trailing_space(student):
    """White space may end a line, or be all of it."""
    expect(student.read_model("a 0.5 \n \nb \t0.5\n\n"), {"a": 0.5, "b": 0.5})


@pytest.mark.task("read_model")
def test_reading_marks(student):
    """Capitals, marks and numbers are words, and so is #."""
    text = "# 0.5\nThe 0.25\n: 0.125\n, 0.0625\n1.5 0.0625\n"
    expect(
        student.read_model(text), {"#": 0.5, "The": 0.25, ":": 0.125, ",": 0.0625, "1.5": 0.0625}
    )


@pytest.mark.task("read_model")
def test_all_digits(student):
    """Every digit is kept, also in a number such as 2.5e-07."""
    expect(student.read_model("rare 2.5e-07\na 0.99999975"), {"rare": 2.5e-07, "a": 0.99999975})


@pytest.mark.task("read_model")
def test_any_number(student):
    """A number may be 0 or lack a point, and the numbers are kept whatever their sum."""
    expect(student.read_model("a 1e-07\nb\t0.000000\nc 1"), {"a": 1e-07, "b": 0.0, "c": 1.0})
    expect(student.read_model('" 0.5\n0.5 0.25\n5 0.125'), {'"': 0.5, "0.5": 0.25, "5": 0.125})


@pytest.mark.task("read_model")
def test_words_like_a_heading(student):
    """A model file has no heading, so `word` is a word like any other."""
    expect(student.read_model("word\t0.5\ntoken\t0.5\n"), {"word": 0.5, "token": 0.5})


@pytest.mark.task("word_probability", hint="A known word gets the uniform term as well.")
def test_known_word(student):
    """A known word mixes both terms."""
    expect(student.word_probability(MODEL, "a", 0.5, 10), 0.175)
    expect(student.word_probability(MODEL, "c"), 0.11875005, rel=1e-7)
    expect(student.word_probability(MARKS, "The", 0.2, 100), 0.108)
    expect(student.word_probability(MODEL, "a", 0.0, 8), 0.125)


@pytest.mark.task("word_probability")
def test_any_word(student):
    """An unknown word gets the uniform term alone, with any weights and by default."""
    expect(student.word_probability(MODEL, "e"), 0.00000005)
    expect(student.word_probability(MODEL, "e", 0.2, 100), 0.008)
    expect(student.word_probability(MODEL, "A", 0.7, 10), 0.03)


@pytest.mark.task("word_probability")
def test_extreme_weights(student):
    """The formula holds for any vocab_size and lambda_1, and `<unk>` is just a word."""
    expect(student.word_probability({"<unk>": 0.5, "a": 0.25, "</s>": 0.25}, "e", 0.975, 2), 0.0125)
    expect(student.word_probability(MODEL, "e", 0.5, 10**15), 5e-16, abs=0)


@pytest.mark.task("evaluate_unigram")
def test_evaluation(student):
    """The handout's example gives entropy 6.709899 and coverage 0.8."""
    expect(student.evaluate_unigram(MODEL, ["a c", "e"]), (6.709899, 0.8))


@pytest.mark.task("evaluate_unigram")
def test_other_weights(student):
    """With lambda_1 = 0 and 8 words, every token costs 3 bits."""
    expect(student.evaluate_unigram(MODEL, ["a e e"], 0.0, 8), (3.0, 0.5))


@pytest.mark.task("evaluate_unigram")
def test_both_weights(student):
    """Known and unknown words use the given lambda_1 and vocab_size."""
    expect(student.evaluate_unigram(MODEL, ["a a c", "e a", "e a"], 0.7, 10), (2.9211184, 0.8))
    expect(student.evaluate_unigram(MODEL, ["e"], 0.5, 10**15), (26.914461, 0.5))


@pytest.mark.task("evaluate_unigram")
def test_measuring_keeps_tokens(student):
    """Any white space parts tokens, and case and punctuation are kept."""
    expect(student.evaluate_unigram(MARKS, [" The  THE\t# he "], 0.5, 10), (3.2094796, 0.6))


@pytest.mark.task("evaluate_unigram")
def test_coverage_goes_by_keys(student):
    """A token is covered if it is a key of the model, and </s> is no exception."""
    expect(student.evaluate_unigram({"a": 1.0, "b": 0.0}, ["a b b"], 0.5, 10), (3.4570702, 0.75))


@pytest.mark.task("evaluate_unigram")
def test_long_line(student):
    """A line of 1,200 words does not underflow."""
    expect(student.evaluate_unigram(MODEL, ["a x " * 600]), (13.154515, 0.50041632))


@pytest.mark.task("evaluate_unigram")
def test_measuring_any_token(student):
    """`<unk>` and `s` are words like any other."""
    expect(
        student.evaluate_unigram({"<unk>": 0.5, "s": 0.5}, ["s <unk> e"], 0.5, 10), (3.0294468, 0.5)
    )


@pytest.mark.task("best_lambda")
def test_tuning(student):
    """The best weight is near the coverage."""
    expect(student.best_lambda(LINES, ["a c", "e"], [0.2, 0.8, 0.999999]), (0.8, 6.508241))


@pytest.mark.task("best_lambda")
def test_any_place(student):
    """The best candidate may stand first, last or alone."""
    expect(student.best_lambda(LINES, ["a b"], [0.9, 0.5, 0.0]), (0.9, 2.1520025))
    expect(student.best_lambda(["a a b"], ["x y z b"], [0.999, 0.95, 0.3]), (0.3, 13.762466))
    expect(student.best_lambda(["b"], ["x"], [0.0]), (0.0, 19.931569))


@pytest.mark.task("best_lambda")
def test_unsorted_candidates(student):
    """The candidates may come in any order, and 0 can be the best of them."""
    expect(student.best_lambda(["a a b"], ["a b x"], [0.5, 0.1, 0.8, 0.0, 0.3]), (0.8, 7.0548193))
    expect(student.best_lambda(["a a b"], ["q r s t u v w x y z"], [0.0, 0.9]), (0.0, 19.931569))


@pytest.mark.task("best_lambda")
def test_only_entropy_decides(student):
    """The candidate with the lowest entropy wins, however small its lead or high its entropy."""
    expect(student.best_lambda(LINES, ["a b c", "x"], [0.82, 0.83]), (0.83, 5.8053398))
    expect(student.best_lambda(LINES, ["a b c", "x"], [0.9999, 0.5]), (0.5, 6.1552557))
    expect(student.best_lambda(["a"], ["q r s t u v w x y z"], [0.999, 0.99]), (0.99, 24.251704))


@pytest.mark.task("write_model")
def test_writing(student):
    """Each word has a line with its probability."""
    expect(written_rows(student, MODEL), MODEL, "the written model")


@pytest.mark.task("write_model")
def test_writing_marks(student):
    """Capitals and marks are written as they are."""
    model = {":": 0.25, '"': 0.25, ",": 0.25, "The": 0.125, "don't": 0.125}
    expect(written_rows(student, model), model, "the written model")


@pytest.mark.task("write_model")
def test_six_decimals(student):
    """Each number is right to six decimals, however small."""
    model = {"a": 1 / 3, "rare": 1 / 30_000, "</s>": 2 / 3 - 1 / 30_000}
    expect(written_rows(student, model), model, "the written model", rel=0, abs=1e-6)


@pytest.mark.task("write_model")
def test_writing_every_word(student):
    """Every word has its line, however long, odd or rare it is."""
    model = {"The": 0.25, "the": 0.25, "5%": 0.25, "long" * 15: 0.25, "rare": 2.5e-10}
    expect(written_rows(student, model), model, "the written model", rel=0, abs=1e-6)
