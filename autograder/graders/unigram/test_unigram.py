import functools
import itertools
from collections import Counter

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, require
from nlpkit import EOS, UNK, read_lines

from ..near_misses import ROUNDED
from ..strategies import AWKWARD_WORDS, LONG_WORDS, NESTED_TEXT, ODD_WORDS, PLAIN_WORDS

WIKI = ["wiki-en-train.word", "wiki-en-test.word"]
TWO_LINES = ["a b c", "a b d"]
TWO_LINES_MODEL = {"a": 0.25, "b": 0.25, "c": 0.125, "d": 0.125, EOS: 0.25}
# Sizes at which a limit or a cut-off in the student's code would show.
LONG_TEXT = [" ".join(f"w{i * j % 401}" for j in range(i % 17 + 1)) for i in range(300)]
LONG_LINE = " ".join(["a", "x"] * 600)
AWKWARD_LINES = ["s  The  the\t.", " é : 1.5 ", " ".join(ODD_WORDS + LONG_WORDS)]
ODD_MODEL = dict.fromkeys([*ODD_WORDS, "antidisestablishmentarianism" * 2, EOS], 1 / 13)
# One word reads as the number before it.
EXTREME_MODEL = {"x": 0.5, "0.5": 0.25, "rare": 2.5e-10, "seldom": 1e-07, "never": 0.0, EOS: 0.25}
NESTED_LINES = [" ".join(sentence) for sentence in NESTED_TEXT]
SIX_DECIMALS = 1e-6


def texts(words):
    """Each drawn byte stands for a word or a line end. One draw is much quicker than a list's."""
    tokens = [*words, "\n"]

    def sentences(drawn):
        text = " ".join(tokens[byte * len(tokens) // 256] for byte in drawn)
        return [line.split() for line in text.split("\n") if line.strip()] or [[words[0]]]

    return st.binary(min_size=1, max_size=24).map(sentences)


def models(words):
    def relative_frequencies(text):
        tokens = [word for line in text for word in line]
        return {word: count / len(tokens) for word, count in Counter(tokens).items()}

    return texts(words).map(relative_frequencies)


plain_text = texts(PLAIN_WORDS).map(lambda text: [" ".join(words) for words in text])
awkward_text = st.builds(
    lambda text, gap, margin: [margin + gap.join(words) + margin for words in text],
    texts(AWKWARD_WORDS),
    st.sampled_from([" ", "  ", "\t"]),
    st.sampled_from(["", " "]),
)
plain_models = models((EOS, *PLAIN_WORDS[:3]))
awkward_models = models((*AWKWARD_WORDS, EOS))
lambdas = st.sampled_from([0.5, 0.95, 0.2, 0.999, 0.0])
vocab_sizes = st.sampled_from([10, 100, 1_000_000])
read = functools.cache(read_lines)


@pytest.mark.task("count_words", points=0.5)
@given(lines=plain_text)
@example(lines=TWO_LINES)
@example(lines=[*LONG_TEXT, LONG_LINE])
def test_counts(student, reference, lines):
    """Every token is counted, with one </s> for each line."""
    expect(student.count_words(lines), reference.count_words(lines))


@pytest.mark.task("count_words", points=0.5)
@given(lines=awkward_text)
@example(lines=AWKWARD_LINES)
@example(lines=NESTED_LINES)
def test_counts_tokens_as_they_are(student, reference, lines):
    """Any white space parts tokens, and case and punctuation are kept."""
    expect(student.count_words(lines), reference.count_words(lines))


@pytest.mark.task("train_unigram", points=0.5)
@given(lines=plain_text)
@settings(max_examples=20)
def test_sums_to_one(student, lines):
    """The probabilities sum to 1."""
    model = student.train_unigram(lines)
    require(len(model) > 1, "a probability for each word and for </s>", model)
    expect(sum(model.values()), 1.0, "the sum of the probabilities")


@pytest.mark.task("train_unigram", points=1)
@given(lines=plain_text)
@example(lines=TWO_LINES)
@example(lines=LONG_TEXT)
@example(lines=[" ".join(map(str, range(1100)))])
def test_relative_frequency(student, reference, lines):
    """Each token's probability is its count over N, with </s> counted."""
    expect(student.train_unigram(lines), reference.train_unigram(lines), abs=ROUNDED)


@pytest.mark.task("train_unigram", points=0.5)
@given(lines=awkward_text)
@example(lines=AWKWARD_LINES)
@example(lines=NESTED_LINES)
def test_trains_on_tokens_as_they_are(student, reference, lines):
    """Any white space parts tokens, case and punctuation are kept, and nothing is rounded."""
    expect(student.train_unigram(lines), reference.train_unigram(lines))


def written_rows(student, model):
    text = student.write_model(model)
    require(isinstance(text, str), "the model as one string", text)
    rows = [line.split() for line in text.splitlines() if line.strip()]
    # Compared without order or digits, so that a mistake is known in any layout.
    widths = sorted({len(row) for row in rows})
    require(widths == [2], "2 columns on each line, parted by white space", widths)
    expect(sorted(word for word, _ in rows), sorted(model), "the words in the first column")
    return {word: float(probability) for word, probability in rows}


@pytest.mark.task("write_model", points=0.5)
@given(model=awkward_models)
@example(model=TWO_LINES_MODEL)
@example(model=ODD_MODEL)
@settings(max_examples=25)
def test_written_layout(student, model):
    """Each word has one line: the word, white space, a number."""
    written_rows(student, model)


@pytest.mark.task("write_model", points=0.5)
@given(model=plain_models)
@example(model={"rare": 1 / 30_000, EOS: 1 - 1 / 30_000})
@example(model=EXTREME_MODEL)
@example(model={f"w{i}": 1 / 300 for i in range(300)})
@settings(max_examples=22)
def test_written_digits(student, model):
    """The probabilities are right to six decimals."""
    expect(written_rows(student, model), model, "the written model", rel=0, abs=SIX_DECIMALS)


@pytest.mark.task("read_model", points=0.25)
def test_reads_plain_lines(student):
    """Lines of a word, a tab and a number are read."""
    expect(
        student.read_model("b\t0.625\n</s>\t0.25\na\t0.125"), {"b": 0.625, EOS: 0.25, "a": 0.125}
    )


@pytest.mark.task("read_model", points=0.5)
@given(model=awkward_models)
@example(model={"rare": 2.5e-07, EOS: 1 - 2.5e-07})
@example(model=EXTREME_MODEL)
@example(model=ODD_MODEL)
@example(model={"a": 0.25, "c": 0.125})
@example(model={"word": 0.5, "token": 0.25, "probability": 0.25})
@example(model={f"w{i}": 1 / 300 for i in range(300)})
@settings(max_examples=20)
def test_reads_tabs(student, model):
    """A model with a tab between its columns is read back, in any order."""
    text = "".join(f"{word}\t{probability}\n" for word, probability in model.items())
    expect(student.read_model(text), model)


@pytest.mark.task("read_model", points=0.25)
@given(
    model=plain_models,
    gaps=st.sampled_from([[" "], ["\t"], ["   "], [" \t"]]),
    between=st.sampled_from(["\n", "\n\n", " \n", "\n \n"]),
    end=st.sampled_from(["", "\n", "\n\n"]),
)
@example(model={"a": 0.75, EOS: 0.25}, gaps=["\t"], between="\n\t\n", end="\n")
@example(model={"a": 0, EOS: 1}, gaps=["\t", " "], between="\n", end="\n")
def test_reads_any_spacing(student, model, gaps, between, end):
    """Spaces, blank lines and a missing last line end make no difference."""
    rows = zip(model.items(), itertools.cycle(gaps))
    text = between.join(f"{word}{gap}{probability}" for (word, probability), gap in rows)
    expect(student.read_model(text + end), model)


@pytest.mark.task("word_probability", points=0.25)
@pytest.mark.parametrize(("word", "expected"), [("a", 0.23750005), ("c", 0.11875005)])
def test_known_words(student, word, expected):
    """A known word gets both terms, with the default weights."""
    expect(student.word_probability(TWO_LINES_MODEL, word), expected, rel=1e-7, abs=0)


@pytest.mark.task("word_probability", points=0.25)
@pytest.mark.parametrize("word", ["e", "A"])
def test_unknown_words(student, word):
    """An unknown word gets the uniform term alone, with the default weights."""
    expect(student.word_probability(TWO_LINES_MODEL, word), 5e-8, rel=1e-7, abs=0)


@pytest.mark.task("word_probability", points=0.5)
@given(model=plain_models, word=st.sampled_from(PLAIN_WORDS), lambda_1=lambdas, size=vocab_sizes)
@example(model=ODD_MODEL, word="e", lambda_1=0.5, size=10)
@example(model=TWO_LINES_MODEL, word="e", lambda_1=0.999, size=10**15)
@settings(max_examples=26)
def test_other_weights(student, reference, model, word, lambda_1, size):
    """The formula holds for any lambda_1 and vocab_size."""
    arguments = (model, word, lambda_1, size)
    expect(student.word_probability(*arguments), reference.word_probability(*arguments), abs=0)


def evaluate(student, *arguments):
    result = student.evaluate_unigram(*arguments)
    require(isinstance(result, (tuple, list)) or hasattr(result, "shape"), "a pair", result)
    entropy, coverage = result
    return entropy, coverage


@pytest.mark.task("evaluate_unigram", points=0.5)
@pytest.mark.parametrize(
    ("model", "lines", "expected"),
    [
        (TWO_LINES_MODEL, ["a c", "e"], (6.709899494, 0.8)),
        ({EOS: 1.0}, ["x"], (12.16374858, 0.5)),
        ({"x": 0.5, EOS: 0.5}, ["x"], (1.07400043, 1.0)),
    ],
)
def test_worked_examples(student, model, lines, expected):
    """Worked examples come out right with the default weights."""
    expect(evaluate(student, model, lines), expected, "(entropy, coverage)", rel=1e-8)


@pytest.mark.task("evaluate_unigram", points=1.5)
@given(model=plain_models, lines=plain_text, lambda_1=lambdas, size=vocab_sizes)
@example(model=TWO_LINES_MODEL, lines=["e"], lambda_1=0.5, size=10**15)
def test_entropy(student, reference, model, lines, lambda_1, size):
    """Entropy is the mean of -log2 P(w) over all tokens."""
    arguments = (model, lines, lambda_1, size)
    expect(
        evaluate(student, *arguments)[0],
        reference.evaluate_unigram(*arguments)[0],
        "entropy",
        abs=ROUNDED,
    )


@pytest.mark.task("evaluate_unigram", points=0.5)
@given(model=plain_models, lines=plain_text)
@example(model={"a": 1.0, "b": 0.0}, lines=["a b"])
def test_coverage(student, reference, model, lines):
    """Coverage is the share of tokens, </s> included, that are in the model."""
    expected = reference.evaluate_unigram(model, lines)[1]
    expect(evaluate(student, model, lines)[1], expected, "coverage")


@pytest.mark.task("evaluate_unigram", points=0.5)
@given(model=awkward_models, lines=awkward_text)
@example(model=TWO_LINES_MODEL, lines=[LONG_LINE])
@example(model={"The": 0.5, ".": 0.125, UNK: 0.125, EOS: 0.25}, lines=AWKWARD_LINES)
@example(model={"w0": 0.5, "w7": 0.25, EOS: 0.25}, lines=LONG_TEXT)
@example(model={"he": 0.5, "then": 0.25, EOS: 0.25}, lines=NESTED_LINES)
@settings(max_examples=24)
def test_real_looking_text(student, reference, model, lines):
    """Long text, capitals, punctuation and odd spacing are measured as they are."""
    expected = reference.evaluate_unigram(model, lines)
    expect(evaluate(student, model, lines), expected, "(entropy, coverage)")


def expect_best(student, reference, train, held_out, candidates):
    lambda_1, entropy = student.best_lambda(train, held_out, candidates)
    lowest = reference.best_lambda(train, held_out, candidates)[1]
    require(lambda_1 in candidates, "one of the candidates as the first value", lambda_1)
    expect(entropy, lowest, "the lowest entropy")
    own = reference.best_lambda(train, held_out, [float(lambda_1)])[1]
    expect(own, lowest, f"the entropy that lambda_1 = {lambda_1} really gives")


@pytest.mark.task("best_lambda", points=0.25)
@pytest.mark.parametrize(("held_out", "best"), [("a x y z w v", 0.3), ("a b x", 0.7)])
def test_best_weight(student, held_out, best):
    """It chooses the candidate with the lowest held-out entropy."""
    lambda_1, _ = student.best_lambda(TWO_LINES, [held_out], [0.99, 0.3, 0.7, 0.01])
    expect(lambda_1, best, "lambda_1")


@pytest.mark.task("best_lambda", points=0.25)
@given(train=plain_text, held_out=plain_text, candidates=st.lists(lambdas, min_size=1, unique=True))
@example(train=["a"], held_out=["x y z w v u t s r q p o"], candidates=[0.0, 0.95])
@example(train=["a"], held_out=["x y z w v u t s r q p o"], candidates=[0.999, 0.99])
@example(train=TWO_LINES, held_out=["a b c", "x"], candidates=[0.82, 0.83])
@example(train=TWO_LINES, held_out=["a b c", "x"], candidates=[0.9999, 0.5])
@settings(max_examples=25)
def test_best_on_small_text(student, reference, train, held_out, candidates):
    """It returns the candidate with the lowest held-out entropy, and that entropy."""
    expect_best(student, reference, train, held_out, candidates)


@pytest.mark.task(
    "best_lambda",
    points=0.5,
    corpora=WIKI,
    slow_hint="Count the training text in one pass, and train once for all candidates.",
)
@pytest.mark.parametrize("candidates", [[0.95], [0.5, 0.9, 0.99]])
def test_best_on_wikipedia(student, reference, corpus, candidates):
    """It works on the Wikipedia text, where lambda_1 = 0.95 gives 10.527337 bits."""
    train, held_out = (read(corpus(name)) for name in WIKI)
    expect_best(student, reference, train, held_out, candidates)
