"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import pytest

from selfcheck import expect, expect_raises, require

# The bigrams of "a b" and "a c".
COUNTS = {("<s>", "a"): 2, ("a", "b"): 1, ("a", "c"): 1, ("b", "</s>"): 1, ("c", "</s>"): 1}
WORDS = ["a", "b", "c", "</s>", "<unk>"]
# What data/tiny.arpa holds.
TABLE = {
    ("<s>",): (-99.0, -0.5),
    ("a",): (-0.6, -0.3),
    ("b",): (-0.7, 0.0),
    ("</s>",): (-0.5, 0.0),
    ("<unk>",): (-1.2, 0.0),
    ("<s>", "a"): (-0.1, 0.0),
    ("a", "b"): (-0.2, 0.0),
    ("b", "</s>"): (-0.4, 0.0),
}


def expect_row(model, context, probabilities):
    row = {word: model(word, context) for word in WORDS}
    expect(row, dict(zip(WORDS, probabilities, strict=True)), f"P(word | {context})")


@pytest.mark.task("katz_discounts", hint="Here A = 0.3, and r*/r is 0.6 and 0.5.")
def test_discounts(student):
    """N(1) = 10, N(2) = 3 and N(3) = 1 give 3/7 and 2/7."""
    counts = {(f"w{i}",): r for i, r in enumerate([1] * 10 + [2] * 3 + [3])}
    expect(student.katz_discounts(counts, 2), {1: 3 / 7, 2: 2 / 7})


@pytest.mark.task("katz_discounts", hint="Every r up to k gets a discount, seen or not.")
def test_fallback(student):
    """With singletons alone, every count loses a half."""
    expect(student.katz_discounts({("a",): 1}), {1: 0.5, 2: 0.75, 3: 5 / 6, 4: 0.875, 5: 0.9})


@pytest.mark.task("katz", hint="alpha(a) = 0.6. An unseen context has the unigram probabilities.")
def test_katz(student):
    """The handout's example comes out right, in a seen and an unseen context."""
    model = student.katz(COUNTS, set(WORDS))
    expect_row(model, ("<unk>",), [1 / 4, 1 / 12, 1 / 12, 1 / 4, 1 / 3])
    expect_row(model, ("a",), [0.15, 0.25, 0.25, 0.15, 0.2])


@pytest.mark.task("katz", hint="See the special contexts in the handout.")
def test_special_contexts(student):
    """A context with every word is not discounted; one with only high counts frees a little."""
    counts = {("a",): 9, ("</s>",): 6}
    expect(student.katz(counts, {"a", "</s>"})("a", ()), 9 / 15)
    expect(student.katz(counts, {"a", "b", "</s>"})("b", ()), 1 / 16)


@pytest.mark.task("absolute_discounting", hint="Seen words get the lower model's term too.")
def test_absolute_discounting(student):
    """The handout's example comes out right, in a seen and an unseen context."""
    model = student.absolute_discounting(COUNTS, lambda word, context: 0.2)
    expect_row(model, ("a",), [0.15, 0.275, 0.275, 0.15, 0.15])
    expect_row(model, ("<unk>",), [0.2] * 5)


@pytest.mark.task("continuation_counts", hint="`a` occurs twice, but only ever after <s>.")
def test_continuation_counts(student):
    """Each different word before counts once."""
    expect(student.continuation_counts(COUNTS), {("a",): 1, ("b",): 1, ("c",): 1, ("</s>",): 2})


@pytest.mark.task("kneser_ney", hint="The unigrams are discounted too, towards 1 / V.")
def test_kneser_ney(student):
    """The handout's example comes out right, in a seen and an unseen context."""
    model = student.kneser_ney(COUNTS, set(WORDS))
    expect_row(model, ("<unk>",), [0.17, 0.17, 0.17, 0.37, 0.12])
    expect_row(model, ("a",), [0.1275, 0.2525, 0.2525, 0.2775, 0.09])


@pytest.mark.task("write_arpa", hint="Compare your text with data/tiny.arpa. Mind the tabs.")
def test_writing(student):
    """The file has its header, its sections and a line for each n-gram."""
    text = student.write_arpa(TABLE)
    require(isinstance(text, str), "one string", text)
    rows = [line.rstrip().split("\t") for line in text.splitlines() if line.strip()]
    marks = ["\\data\\", "ngram 1=5", "ngram 2=3", "\\1-grams:", "\\2-grams:", "\\end\\"]
    expect([row[0] for row in rows if len(row) == 1], marks, "the lines without a tab")
    written = {row[1]: [float(x) for x in (row[0], *row[2:])] for row in rows if len(row) > 1}
    expect(written.get("a"), [-0.6, -0.3], "the numbers of `a`")
    expect(written.get("a b"), [-0.2], "the numbers of `a b`")


@pytest.mark.task("read_arpa", hint="The section tells you how many of the fields are words.")
def test_reading(student, data):
    """data/tiny.arpa is read, with tabs or with spaces."""
    text = (data / "tiny.arpa").read_text("utf-8")
    expect(student.read_arpa(text), TABLE)
    expect(student.read_arpa(text.replace("\t", " ")), TABLE)


@pytest.mark.task("read_arpa", hint="Compare the header's counts with what you read.")
def test_damaged_file(student, data):
    """A file that has lost a line is refused."""
    text = (data / "tiny.arpa").read_text("utf-8")
    expect_raises(ValueError, student.read_arpa, text.replace("-0.2\ta b\n", ""))


@pytest.mark.task("score_arpa", hint="The handout works out the first two.")
def test_scoring(student):
    """Listed, unlisted and unknown words are scored."""
    expect(student.score_arpa(TABLE, [["a", "b"], ["b", "a"], ["z"]]), [-0.7, -2.6, -2.2])
