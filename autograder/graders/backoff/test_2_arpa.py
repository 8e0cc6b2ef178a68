import itertools
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, expect_raises, require
from nlpkit import EOS, UNK

from ..strategies import NESTED_TEXT, corpora, sentences
from .inputs import arpa_lines, made_up_table, zipf_corpus

# Words that look like the format's own numbers and marks.
AWKWARD = ("a", "A", "1.5", "-2", "#", "ngram", "\\", "é")
PLAIN = ("a", "b", "c")
ONE = [["a", "b"]]
BOOK = zipf_corpus(60, 100, seed=1)
ENTRY = re.compile(r"[-+.\d]")
SIX_DECIMALS = 1e-6

awkward_texts = corpora(AWKWARD, most=2, longest=3)
plain_texts = corpora(PLAIN, most=3, longest=4)
orders = st.integers(1, 4)


def written_lines(student, table):
    text = student.write_arpa(table)
    require(isinstance(text, str), "the file as one string", text)
    return [line.rstrip() for line in text.strip().splitlines()]


def with_long_numbers(table):
    """A format that counts significant digits keeps too few decimals of a number below -10."""
    shortest = min(table, key=len)
    has_weight = len(shortest) < max(map(len, table))
    return table | {shortest: (-23.45678449, -11.23456449 if has_weight else 0.0)}


def outline(lines):
    """The lines that are not n-grams, so that order and digits make no difference."""
    parts = []
    for is_entry, run in itertools.groupby(filter(None, lines), lambda x: bool(ENTRY.match(x))):
        group = list(run)
        parts += [f"({len(group)} n-grams)"] if is_entry else group
    return parts


@pytest.mark.task("write_arpa", points=0.5)
@given(corpus=awkward_texts, n=orders)
@example(corpus=ONE, n=2)
@example(corpus=BOOK, n=5)
@settings(max_examples=15)
def test_sections(student, corpus, n):
    """The header counts each order, and the sections follow in order up to the end mark."""
    table = made_up_table(corpus, n)
    lines = written_lines(student, table)
    expect(outline(lines), outline(arpa_lines(table)), "the outline of the file")
    before = lines[lines.index("\\1-grams:") - 1]
    require(before == "", "an empty line after the header", before)


@pytest.mark.task("write_arpa", points=0.5)
@given(corpus=awkward_texts, n=orders)
@example(corpus=ONE, n=3)
@example(corpus=BOOK, n=3)
@settings(max_examples=15)
def test_columns(student, corpus, n):
    """Each line has its probability, n-gram and weight, with tabs and six decimals."""
    table = with_long_numbers(made_up_table(corpus, n, decimals=9))
    rows = [line.split("\t") for line in written_lines(student, table) if ENTRY.match(line)]
    widths = sorted({len(row) for row in rows})
    require(widths in ([2], [3], [2, 3]), "2 or 3 columns between tabs on each line", widths)
    written = {tuple(g.split(" ")): (float(p), float(*weight or [0])) for p, g, *weight in rows}
    expect(written, table, "the written table", rel=0, abs=SIX_DECIMALS)
    highest = max(map(len, table))
    widest = max(len(row) for row in rows if len(row[1].split()) == highest)
    require(widest == 2, "2 columns for the highest order", widest)


@pytest.mark.task("read_arpa", points=0.5)
@given(corpus=awkward_texts, n=orders, zeros=st.booleans())
@example(corpus=ONE, n=2, zeros=False)
@example(corpus=[["ngram", "\\", "#"]], n=2, zeros=True)
@example(corpus=[["n-grams:"]], n=1, zeros=False)
@example(corpus=BOOK, n=10, zeros=False)
@settings(max_examples=15)
def test_reads_tabs(student, corpus, n, zeros):
    """A file with tabs is read, and a missing back-off weight is 0."""
    table = made_up_table(corpus, n, decimals=7)
    expect(student.read_arpa("\n".join(arpa_lines(table, zeros=zeros)) + "\n"), table)


@pytest.mark.task("read_arpa", points=0.4)
@given(
    corpus=awkward_texts,
    n=orders,
    gap=st.sampled_from([" ", "\t", "  "]),
    line_end=st.sampled_from(["\n", "\r\n", " \n", "\n\n"]),
    remark=st.sampled_from(["", "\n", "ngram model of 2 texts\n"]),
)
@example(corpus=[["a", "1.5"]], n=2, gap=" ", line_end="\n", remark="")
@example(corpus=ONE, n=1, gap="\t", line_end="\n", remark="ngram model of 2 texts\n")
@example(corpus=ONE, n=1, gap="\t", line_end=" \r\n\r\n", remark="")
@example(corpus=ONE, n=2, gap="\t", line_end="\n", remark="It begins at \\data\\ below.\n")
@settings(max_examples=15)
def test_reads_other_layouts(student, corpus, n, gap, line_end, remark):
    """Spaces for tabs, other line ends and remarks before the start make no difference."""
    table = made_up_table(corpus, n)
    expect(student.read_arpa(remark + line_end.join(arpa_lines(table, gap))), table)


@pytest.mark.task("read_arpa", points=0.1)
def test_reads_weights_anywhere(student):
    """A weight is read at every order, also on a line that has both a space and a tab."""
    table = {ngram: (log_p, -0.25) for ngram, (log_p, _) in made_up_table(ONE, 2).items()}
    lines = [line.replace("\t", " ", 1) for line in arpa_lines(table)]
    expect(student.read_arpa("\n".join(lines)), table)


@pytest.mark.task("read_arpa", points=0.25)
@pytest.mark.parametrize("damage", ["no end", "no start", "cut", "lost line", "extra line"])
def test_refuses_damaged_files(student, damage):
    """A whole file is read, but one that lacks a mark or miscounts raises ValueError."""
    table = made_up_table(ONE, 2)
    lines = arpa_lines(table)
    expect(student.read_arpa("\n".join(lines)), table)
    damaged = {
        "no end": lines[:-1],
        "no start": lines[1:],
        "cut": lines[:-4],
        "lost line": lines[:-3] + lines[-2:],
        "extra line": [*lines[:-2], "-1.0\tb a", *lines[-2:]],
    }
    expect_raises(ValueError, student.read_arpa, "\n".join(damaged[damage]))


@pytest.mark.task("score_arpa", points=0.25)
@given(corpus=plain_texts, n=orders)
@example(corpus=[["a", "b", "c", "a", "b"]], n=6)
@settings(max_examples=12)
def test_listed_ngrams(student, reference, corpus, n):
    """A sentence whose n-grams are all listed is scored, with one <s> and with </s>."""
    table = made_up_table(corpus, n)
    expect(student.score_arpa(table, corpus[:1]), reference.score_arpa(table, corpus[:1]))


@pytest.mark.task("score_arpa", points=0.5)
@given(corpus=plain_texts, n=orders, tests=st.lists(sentences(PLAIN), max_size=3), pruned=st.none())
@example(corpus=ONE, n=2, tests=[["b", "a"]], pruned=None)
@example(corpus=ONE, n=3, tests=[["a", "b", "b", "c", "a"], []], pruned=None)
@example(corpus=ONE, n=2, tests=[], pruned=None)
@example(corpus=ONE, n=3, tests=ONE, pruned=("b", EOS))
@settings(max_examples=20)
def test_backing_off(student, reference, corpus, n, tests, pruned):
    """An n-gram that is not listed adds its context's weight and backs off."""
    table = made_up_table([*corpus, list(PLAIN)], n)
    table.pop(pruned, None)
    expect(student.score_arpa(table, tests), reference.score_arpa(table, tests))


@pytest.mark.task("score_arpa", points=0.25, seconds=5)
@pytest.mark.parametrize(
    ("corpus", "n", "tests"),
    [
        (ONE, 1, [["A"]]),
        (NESTED_TEXT, 2, [["he", "the", "hehe"], ["h", "then", "en"]]),
        ([["a", UNK, "b"]], 3, [["a", "x", "b"], ["x", "y"]]),
        (BOOK, 3, zipf_corpus(40, 100, seed=2)),
        (ONE, 2, [["b", "x", "a"] * 400]),
    ],
)
def test_unknown_words(student, reference, corpus, n, tests):
    """Unknown words are <unk>, in the context too, and long texts are scored."""
    table = made_up_table(corpus, n)
    expect(student.score_arpa(table, tests), reference.score_arpa(table, tests))
