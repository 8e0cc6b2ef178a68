"""The tasks on language models. Each call of a model crosses the pipe, so texts are short."""

import functools
import math
import zlib

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import Mismatch, expect, show
from nlpkit import BOS, EOS, UNK, read_novel

from ..near_misses import ROUNDED, expect_tuples
from ..strategies import NESTED_TEXT, ODD_TEXT, ODD_WORDS, PLAIN_WORDS, corpora, sentences

NOVEL = "pride-and-prejudice.txt"
# Words with a probability of their own in any context.
FIXED = {"never": 0.0, "rare": 1e-40, "sure": 1.0}
MOST_SHOWN = 8
TRAIN = [["a", "b", "a"], ["b", "A"], ["a", "b", "."]]
TEST = [["a", "b"], ["b", "a", "b", "A"]]
WIDE_TRAIN = [[f"w{i * j % 53}" for j in range(i % 5 + 1)] for i in range(1100)]

orders = st.integers(1, 4)


def question_of(word, context):
    return f"P({word} | {' '.join(context)})" if len(context) else f"P({word})"


def scrambled(word, context):
    """A model in which any other word or context gives another probability."""
    if word == EOS and "sure" in context:
        return 1.0
    if word == EOS and "unended" in context:
        return 0.0
    return FIXED.get(word, (1 + zlib.crc32(question_of(word, context).encode()) % 97) / 100)


def expect_same_score(student, reference, task, text, n, **tolerance):
    """Returns the contexts that the model got. A failure lists what it was asked."""
    questions = []

    def given_model(word, context):
        questions.append((word, context))
        return scrambled(word, context)

    actual = getattr(student, task)(given_model, text, n)
    told = [f"{question_of(*asked)} = {scrambled(*asked):g}" for asked in questions[:MOST_SHOWN]]
    more = ", ..." if len(questions) > MOST_SHOWN else ""
    what = f"the model told you {', '.join(told) + more or 'nothing'}; result"
    expect(actual, getattr(reference, task)(scrambled, text, n), what, **tolerance)
    return [context for _, context in questions]


def unigram_model(probabilities):
    def given_model(word, context):
        return probabilities.get(word, 0.0)

    return given_model


@pytest.mark.task("sentence_log_probability", points=0.25)
def test_words_of_a_sentence(student):
    """The base-2 logarithms of the words' probabilities add up."""
    probabilities = {"a": 0.5, "b": 0.125, BOS: 1.0, EOS: 1.0}
    actual = student.sentence_log_probability(unigram_model(probabilities), ["a", "b", "b"], 2)
    expect(actual, -7.0, f"with {show(probabilities)} in every context, the result")


@pytest.mark.task("sentence_log_probability", points=0.25)
@pytest.mark.parametrize("sentence", [["a"], ["a", "b", "a"], ["The", "the", "."]])
def test_bigram_sentence(student, reference, sentence):
    """At order 2, each word and </s> is scored after the token before it."""
    expect_same_score(student, reference, "sentence_log_probability", sentence, 2, abs=ROUNDED)


@pytest.mark.task("sentence_log_probability", points=0.5)
@given(sentence=sentences(longest=4), n=orders)
@example(sentence=["a", "b"], n=1)
@example(sentence=["a", "b", "c"], n=3)
@example(sentence=ODD_WORDS[:4], n=5)
@settings(max_examples=10)
def test_sentence_at_any_order(student, reference, sentence, n):
    """At any order, the context is the n - 1 tokens before the word."""
    expect_same_score(student, reference, "sentence_log_probability", sentence, n)


@pytest.mark.task("sentence_log_probability", points=0.25)
@pytest.mark.parametrize(
    "sentence",
    [[], ["a", "never", "b"], ["never"], ["a", "unended"], ["sure"], ["rare"] * 9, ["a", "b"] * 55],
)
def test_extreme_sentences(student, reference, sentence):
    """Empty, long and very unlikely sentences get their score, and impossible ones -inf."""
    expect_same_score(student, reference, "sentence_log_probability", sentence, 2)


@pytest.mark.task("sentence_log_probability", points=0.25)
def test_context_is_a_tuple(student, reference):
    """The model gets its context as a tuple."""
    expect_tuples(expect_same_score(student, reference, "sentence_log_probability", ["a"], 2))


@pytest.mark.task("perplexity", points=0.5)
@pytest.mark.parametrize(
    ("probabilities", "sentence", "expected"),
    [
        (dict.fromkeys([*"123456789", EOS], 0.1), list("314"), 10.0),
        ({"a": 0.5, "b": 0.125, "c": 0.25, EOS: 0.125}, ["a", "a", "b"], 4.0),
    ],
)
def test_worked_examples(student, probabilities, sentence, expected):
    """Ten equal choices give 10; two tokens at 1/2 and two at 1/8 give 4."""
    actual = student.perplexity(unigram_model(probabilities), [sentence], 1)
    expect(actual, expected, f"with the unigram model {show(probabilities)}, the result")


@pytest.mark.task("perplexity", points=1)
@given(text=corpora(most=3, longest=3), n=orders)
@example(text=[["a"], ["b", "C", "."]], n=2)
@example(text=[["a", "b"], ["c"], ["a", "b"]], n=3)
@settings(max_examples=12)
def test_pooled(student, reference, text, n):
    """Perplexity is pooled over the tokens of all sentences, </s> included."""
    expect_same_score(student, reference, "perplexity", text, n, abs=ROUNDED)


@pytest.mark.task("perplexity", points=0.5)
@pytest.mark.parametrize(
    "text",
    [
        [["a"], ["never", "b"], ["c"]],
        [["never"]],
        [["a", "unended"]],
        [["rare"] * 9],
        [["sure"], ODD_WORDS[:3], []],
        [[]] * 105 + [["a"]],
    ],
)
def test_extreme_texts(student, reference, text):
    """It is infinite only if a token is impossible, and the model's context is a tuple."""
    expect_tuples(expect_same_score(student, reference, "perplexity", text, 2))


def expect_language(student, reference, languages, text, n):
    """A language is a probability for any token, and others for some tokens or n-grams.

    Returns the contexts that the models got.
    """
    contexts = []

    def model_of(usual, special):
        def given_model(token, context):
            contexts.append(context)
            return special.get((*context, token), special.get(token, usual))

        return given_model

    models = {name: model_of(*language) for name, language in languages.items()}
    scores = {
        name: reference.sentence_log_probability(model, list(text), n)
        for name, model in models.items()
    }
    best = [name for name in scores if math.isclose(scores[name], max(scores.values()))]
    answer = student.identify_language(models, text, n)
    if not (isinstance(answer, str) and answer in best):
        rounded = {name: round(score, 2) for name, score in scores.items()}
        message = f"the log probabilities are {rounded}, so the answer is not {show(answer, 80)}"
        raise Mismatch(message, " or ".join(map(repr, best)), answer)
    return contexts


PLAIN = (0.1, {})


@pytest.mark.task("identify_language", points=0.5)
@pytest.mark.parametrize(
    ("languages", "text", "n"),
    [
        ({"de": PLAIN, "en": (0.1, {"h": 0.3}), "fr": (0.05, {}), "nl": (0.11, {})}, "the", 1),
        ({"de": (0.1, {("c", "h"): 0.8}), "en": (0.1, {("h", "c"): 0.9, "i": 0.2})}, "ich", 2),
        ({"de": (0.1, {"u": 0.2}), "fr": (0.1, {("e", "a", "u"): 0.9})}, "eau", 3),
        ({"de": (0.1, {"a": 0.2}), "es": (0.1, {(BOS, BOS, "y"): 0.9})}, "ya", 3),
        ({"de": (0.1, {"a": 0.9, "b": 0.001}), "en": PLAIN}, "ab", 1),
        ({"de": (0.05, {}), "en": PLAIN, "fr": PLAIN}, "a", 2),
        ({"de": (0.05, {}), "en": PLAIN, "fr": (0.02, {}), "nl": (0.2, {})}, "a", 1),
        ({"de": (0.2, {}), "en": (0.05, {}), "fr": PLAIN}, "a", 1),
    ],
)
def test_likeliest_language(student, reference, languages, text, n):
    """The language whose model gives the text the highest probability wins."""
    expect_language(student, reference, languages, text, n)


@pytest.mark.task("identify_language", points=0.25)
@pytest.mark.parametrize(
    ("token", "text"),
    [
        *(("H", "Hut"), (" ", "a b"), (" ", " a"), ((" ", " "), "a  b"), ("\n", "a\nb")),
        *(("é", "thé"), ("\u0301", "e\u0301"), ("!", "a!"), (EOS, "")),
    ],
)
def test_every_character_counts(student, reference, token, text):
    """Capitals, spaces, accents, punctuation and </s> all count, and contexts are tuples."""
    languages = {"de": (0.11, {}), "fr": (0.1, {token: 0.5}), "nl": (0.11, {})}
    expect_tuples(expect_language(student, reference, languages, text, 2))


@pytest.mark.task("identify_language", points=0.25)
@pytest.mark.parametrize(
    ("languages", "text"),
    [
        # A floor fails the first, and a product that underflows the second.
        ({"de": (1e-50, {}), "en": (1e-40, {}), "fr": (1e-50, {})}, "a"),
        ({"de": (1e-50, {}), "en": (1e-40, {}), "fr": (1e-50, {})}, "unlikely"),
        ({"de": (0.9, {"w": 0.0}), "en": PLAIN}, "we"),
        ({"de": (0.0, {}), "en": (0.0, {})}, "a"),
        ({"de": (0.101, {}), "en": (0.1, {"w": 0.9})}, "a" * 105 + "w"),
    ],
)
def test_unlikely_texts(student, reference, languages, text):
    """Long, very unlikely and impossible texts get the right language too."""
    expect_language(student, reference, languages, text, 2)


def expect_curve(student, reference, *arguments, **tolerance):
    actual = student.perplexity_by_order(*arguments)
    expect(actual, reference.perplexity_by_order(*arguments), **tolerance)


@pytest.mark.task("perplexity_by_order", points=0.25)
def test_curve_of_known_words(student, reference):
    """With add-one and no unknown words, orders 1 and 2 get their perplexity."""
    expect_curve(
        student, reference, [["a", "b", "a"], ["b"]], [["a", "b"]], [1, 2], 1.0, abs=ROUNDED
    )


@pytest.mark.task("perplexity_by_order", points=0.25)
@given(
    train=corpora(PLAIN_WORDS[:3]),
    test=corpora(most=2, longest=3),
    ns=st.lists(orders, min_size=1, max_size=3, unique=True),
    k=st.sampled_from([1.0, 0.5, 0.01]),
)
@example(train=TRAIN, test=TEST, ns=[1, 2, 3], k=1.0)
@example(train=TRAIN, test=[["a", "z", "b"]], ns=[5, 2], k=0.5)
@settings(max_examples=15)
def test_curve(student, reference, train, test, ns, k):
    """Each order gets the perplexity of its add-k model."""
    expect_curve(student, reference, train, test, ns, k)


@pytest.mark.task("perplexity_by_order", points=0.5)
@pytest.mark.parametrize(
    "arguments",
    [
        (TRAIN, TEST, [2]),
        (TRAIN, TEST, []),
        (NESTED_TEXT, [["he", "the", "hen"], ["the", "he", "en"]], [1, 2], 0.5),
        ([["a", UNK, "b"], [UNK], []], [["a", "z", "b"], ["y", UNK], []], [1, 2], 0.5),
        (ODD_TEXT, [ODD_WORDS[:4], ["ab", "c", "x"]], [3], 0.5),
        (WIDE_TRAIN, [["w0", "w7", "w14"]], [3]),
    ],
)
def test_curve_conventions(student, reference, arguments):
    """Unknown words become <unk>, which is in the vocabulary once, and k is 0.01 unless given."""
    expect_curve(student, reference, *arguments)


@functools.cache
def split_novel(path):
    """Little is held out, since a lent `perplexity` calls the model across two pipes."""
    novel = read_novel(path)
    cut = len(novel) // 2
    return novel[:cut], novel[cut : cut + 100]


@pytest.mark.task(
    "perplexity_by_order",
    points=0.5,
    seconds=8,
    corpora=[NOVEL],
    slow_hint="Count the n-grams and their contexts once for each order. A model that goes "
    "through its counts on every call does so for each token of the test text.",
)
def test_curve_of_the_novel(student, reference, corpus):
    """Orders 1 to 4 get the right perplexity on Pride and Prejudice."""
    expect_curve(student, reference, *split_novel(corpus(NOVEL)), [1, 2, 3, 4])
