import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect

from ..near_misses import ROUNDED

BIO = ["O", "B-PER", "I-PER", "B-LOC", "I-LOC"]


def split(*lines):
    return [line.split() for line in lines]


def gold_and_predicted(tags):
    pairs = st.lists(st.tuples(*[st.sampled_from(tags)] * 2), min_size=1, max_size=5)
    return st.lists(pairs, min_size=1, max_size=3).map(
        lambda text: [[[pair[side] for pair in sentence] for sentence in text] for side in (0, 1)]
    )


def long_text(tags):
    gold = [[tags[(i + j * j) % len(tags)] for j in range(i % 7 + 1)] for i in range(300)]
    return [gold, [[*row[:-1], tags[i * i % 7 % len(tags)]] for i, row in enumerate(gold)]]


@pytest.mark.task("tag_scores", points=0.5)
@pytest.mark.parametrize(
    "text",
    [
        [split("N N N V"), split("N V V V")],
        [split("DT NN", "NN VB NN", "DT"), split("DT NN", "VB VB DT", "NN")],
        long_text("XYZ"),
    ],
)
def test_scores_of_each_tag(student, reference, text):
    """Each tag gets its precision, recall and F1 over all sentences."""
    expect(student.tag_scores(*text), reference.tag_scores(*text), abs=ROUNDED)


@pytest.mark.task("tag_scores", points=0.25)
@given(text=gold_and_predicted("XYZ"))
@example(text=[split("X Y X"), split("X Z Z")])
@example(text=[split("NN NNS N NN NN"), split("NNS NN N NN N")])
@example(text=[split("", "X Y"), split("", "Y X")])
@example(text=[[], []])
@settings(max_examples=15)
def test_missing_tags(student, reference, text):
    """A tag that is never predicted, never right or never in the gold scores 0."""
    expect(student.tag_scores(*text), reference.tag_scores(*text))


@pytest.mark.task("bio_spans", points=0.25)
def test_spans_between_o(student):
    """A span that is followed by O has its type, its start and its end."""
    tags = ["B-LOC", "O", "O", "B-PER", "I-PER", "I-PER", "O"]
    expect(student.bio_spans(tags), [("LOC", 0, 1), ("PER", 3, 6)])


@pytest.mark.task("bio_spans", points=0.25)
@pytest.mark.parametrize(
    "tags",
    split(
        "B-PER I-PER O",
        "O B-LOC",
        "B-PER B-PER I-PER I-PER B-LOC O",
        "O O",
        "",
        "B-WORK-OF-ART I-WORK-OF-ART O B-ORG O B-BOOK I-BOOK B-ID O",
        "O B-LOC I-LOC " * 120,
    ),
)
def test_well_formed_spans(student, reference, tags):
    """Each B- starts a span, and the I- tags after it extend it."""
    expect(student.bio_spans(tags), reference.bio_spans(tags))


@pytest.mark.task("bio_spans", points=0.25)
@given(tags=st.lists(st.sampled_from(BIO), max_size=6))
@example(tags=["I-PER", "I-PER", "O", "I-PER", "O"])
@example(tags=["B-SUPER", "I-PER", "I-PERSON", "I-PER", "I-SUPER"])
@example(tags=["B-PER", "I-LOC", "I-LOC", "I-PER", "O"])
@settings(max_examples=25)
def test_stray_inside_tags(student, reference, tags):
    """An I- tag that continues nothing starts a span."""
    expect(student.bio_spans(tags), reference.bio_spans(tags))


@pytest.mark.task("span_scores", points=0.5)
@pytest.mark.parametrize(
    "text",
    [
        [split("B-PER I-PER O B-LOC"), split("B-PER B-PER O B-LOC")],
        [split("B-PER O B-LOC B-LOC"), split("B-LOC O B-LOC O")],
        [split("B-PER I-PER I-PER B-LOC"), split("B-PER I-PER O B-LOC")],
    ],
)
def test_exact_spans(student, reference, text):
    """A span is right only with the right type, start and end."""
    expect(student.span_scores(*text), reference.span_scores(*text), abs=ROUNDED)


@pytest.mark.task("span_scores", points=0.5)
@given(text=gold_and_predicted(BIO))
@example(text=[split("B-PER O", "O O", "O B-LOC"), split("O O", "B-PER O", "O B-LOC")])
@example(text=[split("O B-PER", "I-PER O"), split("O B-PER", "O O")])
@example(text=[split("", "B-PER B-LOC"), split("", "O B-LOC")])
@example(text=[split("O"), split("B-PER")])
@example(text=[split("B-PER"), split("O")])
@example(text=[[], []])
@example(text=long_text(BIO))
@settings(max_examples=20)
def test_spans_of_a_text(student, reference, text):
    """Spans stay in their sentences and are pooled, and 0 / 0 counts as 0."""
    expect(student.span_scores(*text), reference.span_scores(*text))
