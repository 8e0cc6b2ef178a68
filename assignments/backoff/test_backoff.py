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
# The trigrams of "a b", "a b", "b a b" and "b b".
TRIGRAMS = {
    ("<s>", "<s>", "a"): 2,
    ("<s>", "a", "b"): 2,
    ("a", "b", "</s>"): 3,
    ("<s>", "<s>", "b"): 2,
    ("<s>", "b", "a"): 1,
    ("b", "a", "b"): 1,
    ("<s>", "b", "b"): 1,
    ("b", "b", "</s>"): 1,
}
# Three orders, a capital, and words that look like the format's own numbers and marks.
ODD_TABLE = {
    ("ngram", "1.5"): (-0.1234567, 0.25),
    ("1.5",): (-1.5, 0.0),
    ("ngram", "1.5", "\\"): (-0.00002, 0.0),
    ("ngram",): (-2.0, -0.7654321),
    ("\\",): (-3.0, 0.0),
    ("#A",): (-4.0, 0.0),
}
ODD_FILE = """\\data\\
ngram 1=4
ngram 2=1
ngram 3=1

\\1-grams:
-1.5\t1.5
-2.0\tngram\t-0.7654321
-3\t\\
-4\t#A\t0

\\2-grams:
-0.1234567\tngram 1.5\t0.25

\\3-grams:
-2e-05\tngram 1.5 \\

\\end\\
"""


def expect_row(model, context, probabilities):
    row = {word: model(word, context) for word in WORDS}
    expect(row, dict(zip(WORDS, probabilities, strict=True)), f"P(word | {context})")


def with_counts(*counts):
    return {(f"w{i}",): r for i, r in enumerate(counts)}


def expect_probability(model, word, context, expected):
    expect(model(word, context), expected, f"model({word!r}, {context!r})")


def written_lines(student, table):
    text = student.write_arpa(table)
    require(isinstance(text, str), "one string", text)
    return [line.rstrip() for line in text.strip().splitlines()]


def written_numbers(student, table):
    """The numbers of each written n-gram, by its words."""
    rows = [line.split("\t") for line in written_lines(student, table) if "\t" in line]
    return {words: [float(x) for x in (first, *rest)] for first, words, *rest in rows}


@pytest.mark.task("katz_discounts")
def test_discounts(student):
    """N(1) = 10, N(2) = 3 and N(3) = 1 give 3/7 and 2/7."""
    counts = {(f"w{i}",): r for i, r in enumerate([1] * 10 + [2] * 3 + [3])}
    expect(student.katz_discounts(counts, 2), {1: 3 / 7, 2: 2 / 7})


@pytest.mark.task("katz_discounts")
def test_fallback(student):
    """With singletons alone, every count loses a half."""
    expect(student.katz_discounts({("a",): 1}), {1: 0.5, 2: 0.75, 3: 5 / 6, 4: 0.875, 5: 0.9})


@pytest.mark.task("katz_discounts")
def test_default_cut_off(student):
    """k is 5 unless given, and N(k + 1) enters A."""
    counts = with_counts(*[1] * 40, *[2] * 13, *[3] * 6, *[4] * 3, 5, 5, 6, 9)
    expect(
        student.katz_discounts(counts),
        {1: 10 / 17, 2: 141 / 221, 3: 31 / 51, 4: 41 / 51, 5: 9 / 17},
    )
    expect(student.katz_discounts(counts, 3), {1: 0.5, 2: 51 / 91, 3: 11 / 21})


@pytest.mark.task("katz_discounts")
def test_formula_or_half(student):
    """The formula holds only where A < r*/r < 1, and each r is judged by itself."""
    expect(
        student.katz_discounts(with_counts(1, 1, 1, 1, 1, 2, 2, 4), 4),
        {1: 0.8, 2: 0.75, 3: 5 / 6, 4: 0.875},
    )
    expect(student.katz_discounts(with_counts(1, 2, 2), 2), {1: 0.5, 2: 0.75})
    expect(student.katz_discounts(with_counts(1, 1, 2), 2), {1: 0.5, 2: 0.75})
    expect(student.katz_discounts(with_counts(1, 1, 1, 1, 2), 1), {1: 0.5})
    expect(student.katz_discounts(with_counts(1, 1, 2, 2, 2, 3, 4), 3), {1: 0.5, 2: 0.75, 3: 5 / 6})


@pytest.mark.task("katz_discounts")
def test_no_singletons(student):
    """Without singletons, every count loses a half."""
    expect(student.katz_discounts(with_counts(2, 2, 2, 3), 2), {1: 0.5, 2: 0.75})


@pytest.mark.task("katz_discounts")
def test_formula_after_a_half(student):
    """A higher r takes the formula although a lower one could not."""
    expect(
        student.katz_discounts(with_counts(*[1] * 4, *[2] * 3, 3), 3),
        {1: 0.5, 2: 0.5, 3: 0.83333333},
    )


@pytest.mark.task("katz")
def test_katz(student):
    """The handout's example comes out right, in a seen and an unseen context."""
    model = student.katz(COUNTS, set(WORDS))
    expect_row(model, ("<unk>",), [1 / 4, 1 / 12, 1 / 12, 1 / 4, 1 / 3])
    expect_row(model, ("a",), [0.15, 0.25, 0.25, 0.15, 0.2])


@pytest.mark.task("katz")
def test_special_contexts(student):
    """A context with every word is not discounted; one with only high counts frees a little."""
    counts = {("a",): 9, ("</s>",): 6}
    expect(student.katz(counts, {"a", "</s>"})("a", ()), 9 / 15)
    expect(student.katz(counts, {"a", "b", "</s>"})("b", ()), 1 / 16)


@pytest.mark.task("katz")
def test_one_low_count(student):
    """One count of at most k, wherever it stands, is enough to free something."""
    model = student.katz({("a",): 9, ("b",): 1, ("c",): 6}, {"a", "b", "c", "</s>"})
    expect_probability(model, "a", (), 9 / 16)
    expect_probability(model, "</s>", (), 1 / 32)


@pytest.mark.task("katz")
def test_katz_trigrams(student):
    """A trigram model backs off to the bigram model of the context's last word."""
    model = student.katz(TRIGRAMS, {"a", "b", "</s>", "<unk>"})
    expect_probability(model, "</s>", ("a", "b"), 5 / 6)
    expect_probability(model, "a", ("a", "b"), 1 / 30)
    expect_probability(model, "<unk>", ("<s>", "b"), 0.15)
    expect_probability(model, "b", ("<unk>", "a"), 5 / 6)
    expect_probability(model, "b", ("a", "<unk>"), 6 / 13)


@pytest.mark.task("katz")
def test_katz_cut_off(student):
    """Counts above k are not discounted, at any order."""
    model = student.katz(TRIGRAMS, {"a", "b", "</s>", "<unk>"}, 1)
    expect_probability(model, "</s>", ("b", "b"), 0.5)
    expect_probability(model, "</s>", ("a", "b"), 0.75)
    expect_probability(model, "b", ("a", "b"), 0.0625)
    expect_probability(model, "a", ("<unk>", "<unk>"), 3 / 14)


@pytest.mark.task("katz")
def test_special_bigram_contexts(student):
    """The special rules hold above the unigrams too, and a count of k is not above k."""
    counts = {("A", "A"): 1, ("A", "a"): 2, ("A", "</s>"): 1, ("a", "A"): 5, ("<s>", "A"): 6}
    model = student.katz(counts, {"A", "a", "</s>"})
    expect_probability(model, "a", ("A",), 0.5)
    expect_probability(model, "A", ("a",), 0.9)
    expect_probability(model, "A", ("<s>",), 6 / 7)
    expect_probability(model, "a", ("<s>",), 2 / 21)


@pytest.mark.task("katz")
def test_discounts_of_each_order(student):
    """Each order has its own discounts."""
    counts = {(v, w): 1 for v in "abc" for w in "defg"} | {("a", "a"): 2, ("b", "b"): 2}
    expect_probability(student.katz(counts, {*"abcdefg", "</s>"}, 2), "a", ("d",), 0.09375)


@pytest.mark.task("katz")
def test_two_katz_models(student):
    """A second model does not disturb the first."""
    first = student.katz(COUNTS, set(WORDS))
    student.katz({("a", "b"): 7, ("b", "a"): 2}, {"a", "b", "</s>"}, 2)
    expect_row(first, ("a",), [0.15, 0.25, 0.25, 0.15, 0.2])


@pytest.mark.task("absolute_discounting")
def test_absolute_discounting(student):
    """The handout's example comes out right, in a seen and an unseen context."""
    model = student.absolute_discounting(COUNTS, lambda word, context: 0.2)
    expect_row(model, ("a",), [0.15, 0.275, 0.275, 0.15, 0.15])
    expect_row(model, ("<unk>",), [0.2] * 5)


@pytest.mark.task("absolute_discounting")
def test_any_discount(student):
    """Any d from 0 to 1 works, and T(h) counts different words."""
    counts, lower = {("a",): 5, ("b",): 1, ("</s>",): 3}, lambda word, context: 0.25
    expect_probability(student.absolute_discounting(counts, lower, 0.4), "a", (), 49 / 90)
    expect_probability(student.absolute_discounting(counts, lower, 1.0), "b", (), 1 / 12)
    expect_probability(student.absolute_discounting(counts, lower, 0.0), "c", (), 0.0)


@pytest.mark.task("absolute_discounting")
def test_shorter_context(student):
    """`lower` gets the word, and the context as a tuple without its first word."""

    def lower(word, context):
        require(isinstance(context, tuple), "a tuple as the context of `lower`", context)
        return {("b", "a"): 0.3, ("b", "</s>"): 0.6, ("a", "b"): 0.8}.get((*context, word), 0.01)

    model = student.absolute_discounting(TRIGRAMS, lower, 0.5)
    expect_probability(model, "</s>", ("a", "b"), 14 / 15)
    expect_probability(model, "a", ("<s>", "b"), 0.4)
    expect_probability(model, "b", ("a", "a"), 0.8)


@pytest.mark.task("absolute_discounting")
def test_unseen_context_of_any_length(student):
    """In an unseen context, `lower` gets all of it but the first word."""
    for n in (2, 4):
        model = student.absolute_discounting(
            {("a",) * n: 1}, lambda word, context: 0.5 ** len(context)
        )
        expect_probability(model, "a", ("b",) * (n - 1), 0.5 ** (n - 2))


@pytest.mark.task("absolute_discounting")
def test_two_discounted_models(student):
    """A second model does not disturb the first."""
    first = student.absolute_discounting(COUNTS, lambda word, context: 0.2)
    student.absolute_discounting({("a", "b"): 7, ("b", "a"): 2}, lambda word, context: 0.5, 0.3)
    expect_row(first, ("a",), [0.15, 0.275, 0.275, 0.15, 0.15])


@pytest.mark.task("continuation_counts")
def test_continuation_counts(student):
    """Each different word before counts once."""
    expect(student.continuation_counts(COUNTS), {("a",): 1, ("b",): 1, ("c",): 1, ("</s>",): 2})


@pytest.mark.task("continuation_counts")
def test_continuations_of_trigrams(student):
    """Trigrams lose only their first word."""
    expect(
        student.continuation_counts(TRIGRAMS),
        {
            ("<s>", "a"): 1,
            ("a", "b"): 2,
            ("b", "</s>"): 2,
            ("<s>", "b"): 1,
            ("b", "a"): 1,
            ("b", "b"): 1,
        },
    )


@pytest.mark.task("continuation_counts")
def test_words_inside_words(student):
    """`he`, `He` and `the` are three words."""
    counts = {("a", "the"): 3, ("b", "the"): 1, ("a", "he"): 2, ("the", "He"): 1, ("he", "He"): 4}
    expect(student.continuation_counts(counts), {("the",): 2, ("he",): 1, ("He",): 2})


@pytest.mark.task("kneser_ney")
def test_kneser_ney(student):
    """The handout's example comes out right, in a seen and an unseen context."""
    model = student.kneser_ney(COUNTS, set(WORDS))
    expect_row(model, ("<unk>",), [0.17, 0.17, 0.17, 0.37, 0.12])
    expect_row(model, ("a",), [0.1275, 0.2525, 0.2525, 0.2775, 0.09])


@pytest.mark.task("kneser_ney")
def test_kneser_ney_unigrams(student):
    """A unigram model uses the counts themselves."""
    model = student.kneser_ney({("a",): 5, ("b",): 1, ("</s>",): 3}, set(WORDS), 0.5)
    expect_probability(model, "a", (), 8 / 15)
    expect_probability(model, "c", (), 1 / 30)


@pytest.mark.task("kneser_ney")
def test_kneser_ney_trigrams(student):
    """Every lower order uses continuation counts, and the same d."""
    model = student.kneser_ney(TRIGRAMS, {"a", "b", "</s>", "<unk>"}, 0.4)
    expect_probability(model, "</s>", ("a", "b"), 0.926)
    expect_probability(model, "<unk>", ("<s>", "b"), 0.006)
    expect_probability(model, "a", ("<s>", "<s>"), 182 / 375)
    expect_probability(model, "b", ("<unk>", "a"), 269 / 300)
    expect_probability(model, "b", ("a", "<unk>"), 29 / 60)


@pytest.mark.task("kneser_ney")
def test_two_kneser_ney_models(student):
    """A second model does not disturb the first."""
    first = student.kneser_ney(COUNTS, set(WORDS))
    student.kneser_ney({("a", "b"): 7, ("b", "a"): 2}, {"a", "b", "</s>"}, 0.3)
    expect_row(first, ("a",), [0.1275, 0.2525, 0.2525, 0.2775, 0.09])


@pytest.mark.task("read_arpa")
def test_reading(student, data):
    """data/tiny.arpa is read, with tabs or with spaces."""
    text = (data / "tiny.arpa").read_text("utf-8")
    expect(student.read_arpa(text), TABLE)
    expect(student.read_arpa(text.replace("\t", " ")), TABLE)


@pytest.mark.task("read_arpa")
def test_damaged_file(student, data):
    """A file that has lost a line is refused."""
    text = (data / "tiny.arpa").read_text("utf-8")
    expect_raises(ValueError, student.read_arpa, text.replace("-0.2\ta b\n", ""))


@pytest.mark.task("read_arpa")
def test_odd_words(student):
    """Only the section says which fields are words, whatever they look like."""
    expect(student.read_arpa(ODD_FILE), ODD_TABLE)
    expect(student.read_arpa(ODD_FILE.replace("\t", "  ")), ODD_TABLE)


@pytest.mark.task("read_arpa")
def test_other_layouts(student, data):
    """Remarks before the start, empty lines and other line ends make no difference."""
    text = (data / "tiny.arpa").read_text("utf-8")
    expect(student.read_arpa("ngram model of 2 texts\n" + text), TABLE)
    expect(student.read_arpa(text.replace("\n", " \r\n\r\n")), TABLE)
    expect(student.read_arpa(text.replace("\n\n", "\n").strip()), TABLE)


@pytest.mark.task("read_arpa")
def test_high_orders(student):
    """An order can have two digits, and the highest may have weights."""
    orders = range(1, 11)
    header = [f"ngram {n}=1" for n in orders]
    sections = [f"\\{n}-grams:\n-1\t{' '.join('a' * n)}\t-2" for n in orders]
    text = "\n".join(["\\data\\", *header, "", *sections, "\\end\\"])
    expect(student.read_arpa(text), {("a",) * n: (-1.0, -2.0) for n in orders})


@pytest.mark.task("read_arpa")
def test_missing_marks(student, data):
    """A file without its start or its end, or with a line too many, is refused."""
    text = (data / "tiny.arpa").read_text("utf-8")
    expect_raises(ValueError, student.read_arpa, text.replace("\\end\\", ""))
    expect_raises(ValueError, student.read_arpa, text.replace("\\data\\", ""))
    expect_raises(ValueError, student.read_arpa, text.replace("a b\n", "a b\n-0.9\tb a\n"))


@pytest.mark.task("read_arpa")
def test_words_like_the_format(student):
    """A last word may look like a weight or a heading, and a line may mix tabs and spaces."""
    text = "See \\data\\ below.\n\\data\\\nngram 1=1\nngram 2=1\n\n\\1-grams:\n-1 n-grams:\n"
    text += "\\2-grams:\n-2\ta 1.5\n\\end\\\n"
    expect(student.read_arpa(text), {("n-grams:",): (-1.0, 0.0), ("a", "1.5"): (-2.0, 0.0)})
    expect(
        student.read_arpa("\\data\\\nngram 1=1\n\\1-grams:\n-1 a\t-2\n\\end\\"),
        {("a",): (-1.0, -2.0)},
    )


@pytest.mark.task("score_arpa")
def test_scoring(student):
    """Listed, unlisted and unknown words are scored."""
    expect(student.score_arpa(TABLE, [["a", "b"], ["b", "a"], ["z"]]), [-0.7, -2.6, -2.2])


@pytest.mark.task("score_arpa")
def test_scoring_trigrams(student):
    """A trigram model has one <s>, and may back off twice."""
    table = TABLE | {("<s>", "a"): (-0.1, -0.07), ("a", "b"): (-0.2, -0.02)}
    table[("<s>", "a", "b")] = (-0.05, 0.0)
    expect(
        student.score_arpa(table, [["a", "b"], ["a", "a"], ["b", "a", "b", "b"]]),
        [-0.57, -1.87, -3.12],
    )


@pytest.mark.task("score_arpa")
def test_unknown_context(student):
    """An unknown word is <unk> in the context too, and case is kept."""
    table = TABLE | {("<unk>",): (-1.2, -0.4), ("<unk>", "b"): (-0.03, 0.0)}
    expect(student.score_arpa(table, [["A", "b"], ["x", "a"]]), [-2.13, -3.5])


@pytest.mark.task("score_arpa")
def test_scoring_edges(student):
    """A model may have only unigrams, a sentence may be empty or long, and there may be none."""
    unigrams = {ngram: entry for ngram, entry in TABLE.items() if len(ngram) == 1}
    expect(student.score_arpa(unigrams, [["a", "b"]]), [-1.8])
    expect(student.score_arpa(TABLE, [[]]), [-1.0])
    expect(student.score_arpa(TABLE, []), [])
    expect(student.score_arpa(TABLE, [["b"] * 1200]), [-840.9])


@pytest.mark.task("score_arpa")
def test_scoring_any_table(student):
    """A listed n-gram counts even if its score is 0, or its shorter end is not listed."""
    expect(student.score_arpa(TABLE | {("a", "b"): (0.0, 0.0)}, [["a", "b"]]), [-0.5])
    expect(student.score_arpa(TABLE | {("<s>", "a", "a"): (-0.05, 0.0)}, [["a", "a"]]), [-0.95])


@pytest.mark.task("write_arpa")
def test_outline(student):
    """The header counts each order, an empty line follows, and the sections go upwards."""
    lines = written_lines(student, ODD_TABLE)
    expect(lines[:5], ["\\data\\", "ngram 1=4", "ngram 2=1", "ngram 3=1", ""], "the first lines")
    outline = ["an n-gram" if "\t" in line else line for line in lines[5:] if line]
    sections = ["\\1-grams:", *["an n-gram"] * 4, "\\2-grams:", "an n-gram", "\\3-grams:"]
    expect(outline, [*sections, "an n-gram", "\\end\\"], "the lines after the header")


@pytest.mark.task("write_arpa")
def test_columns(student):
    """A tab parts the columns, and the highest order has no third one."""
    written = written_numbers(student, TABLE)
    expect(set(written), {" ".join(ngram) for ngram in TABLE}, "the second column")
    expect(written["a"], [-0.6, -0.3], "the numbers of `a`")
    expect(written["a b"], [-0.2], "the numbers of `a b`")


@pytest.mark.task("write_arpa")
def test_digits(student):
    """Each number is within 0.000001 of the table's, and a weight may be above 0."""
    written = written_numbers(student, ODD_TABLE)
    expect(written.get("ngram"), [-2.0, -0.7654321], "the numbers of `ngram`", rel=0, abs=1e-6)
    expect(written.get("ngram 1.5"), [-0.1234567, 0.25], "those of `ngram 1.5`", rel=0, abs=1e-6)


@pytest.mark.task("write_arpa")
def test_digits_of_large_numbers(student):
    """Digits before the point leave no fewer after it."""
    table = {("a",): (-12.3456749, -1.2345649), ("a", "a"): (-2.7182818, 0.0)}
    written = written_numbers(student, table)
    expect(written.get("a"), [-12.3456749, -1.2345649], "the numbers of `a`", rel=0, abs=1e-6)


@pytest.mark.task("write_arpa")
def test_weights_by_order(student):
    """Unigrams have no weight if they are the highest order, and else keep theirs."""
    expect(written_numbers(student, {("a",): (-10.0, 0.0)}), {"a": [-10.0]}, "the numbers")
    written = written_numbers(student, {("a",): (-1.0, -0.5), ("b", "b"): (0.0, 0.0)})
    expect(written, {"a": [-1.0, -0.5], "b b": [0.0]}, "the numbers")
