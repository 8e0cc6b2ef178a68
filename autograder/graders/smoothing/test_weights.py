import functools

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, repeat
from nlpkit import UNK, read_novel

from ..growth import Growth
from ..near_misses import ROUNDED, expect_tuples
from ..strategies import corpora
from .asking import answers, expect_answers
from .inputs import LONG_TEXT, SAM, count, ngrams_of, shares, weights_for, words_of

NOVEL = "pride-and-prejudice.txt"
# Seen and unseen n-grams, on which the models of different orders disagree.
QUESTIONS = [*SAM[:2], ["Sam", "am", "I"]]
TWO_TOKENS = [[0.25, 0.75], [0.5, 0.0]]
MANY_TOKENS = [[(1 + t % 7) / 100, t * t % 11 / 20, t // 900 / 2] for t in range(1200)]
# Repeating a question costs next to nothing to send, so the time goes into the model itself.
REPEATED, REPEATS = ("of", "the"), 100
OPENING = 10
# A model of the novel has over 50 times the words and the counts of one of its opening.
MOST_SLOWDOWN = 10

few = settings(max_examples=10)
texts = corpora(("a", "b", "c"), most=3, longest=4)


@functools.cache
def sam_model(reference, n):
    """The MLE model of order n. It forgives a list for a context, which one check does not."""
    model = reference.mle(count(SAM, n))

    def given_model(word, context):
        return model(word, tuple(context))

    return given_model


def answering(probability, contexts=None):
    def given_model(word, context):
        if contexts is not None:
            contexts.append(context)
        return probability

    return given_model


def expect_mixture(student, reference, weights, positions):
    models = [sam_model(reference, n) for n in range(1, len(weights) + 1)]
    ngrams = [ngrams_of(QUESTIONS, len(weights))[position] for position in positions]
    right = reference.interpolate(models, weights)
    for ngram, value in answers(student.interpolate(models, weights), ngrams).items():
        word, context = ngram[-1], ngram[:-1]
        parts = [round(m(word, ngram[-1 - i : -1]), 4) for i, m in enumerate(models)]
        what = f"model({word!r}, {context!r}), to which the given models give {parts}"
        expect(value, right(word, context), what)


@pytest.mark.task("interpolate", points=0.25)
def test_weighted_sum(student):
    """The answers of models that ignore their context are mixed by the weights."""
    mixture = student.interpolate([answering(0.2), answering(0.7)], [0.9, 0.1])
    expect_answers(answers(mixture, [("a", "b")]), {("a", "b"): 0.25})


@pytest.mark.task("interpolate", points=0.25)
@given(weights=weights_for(2))
@example(weights=[0.25, 0.75])
@settings(max_examples=4)
def test_two_models(student, reference, weights):
    """A unigram and a bigram model are mixed by their weights."""
    expect_mixture(student, reference, weights, [0, 2, 9])


@pytest.mark.task("interpolate", points=0.5)
@given(weights=weights_for(3))
@example(weights=[0.2, 0.3, 0.5])
@settings(max_examples=4)
def test_three_models(student, reference, weights):
    """Each of three models gets the end of the context that fits its order."""
    expect_mixture(student, reference, weights, [1, 3, 6, 10])


@pytest.mark.task("interpolate", points=0.25)
@pytest.mark.parametrize("weights", [[1.0], [0.1, 0.0, 0.3, 0.6], [0.1, 0.15, 0.2, 0.25, 0.3]])
def test_any_number_of_models(student, reference, weights):
    """It works for one model, for many and after an answer of 0, and contexts are tuples."""
    expect_mixture(student, reference, weights, [3, 6])
    if len(weights) == 1:
        contexts = []
        mixture = student.interpolate([answering(p, contexts) for p in (0.0, 0.5)], [0.5, 0.5])
        student.interpolate([answering(0.9)], [1.0])  # it must not disturb the first
        expect_answers(answers(mixture, [("a", "b")]), {("a", "b"): 0.25})
        expect_tuples(contexts)


def em_inputs(size):
    row = st.lists(st.sampled_from([0.5, 0.25, 0.1, 1.0]), min_size=size, max_size=size)
    return st.tuples(st.lists(row, min_size=1, max_size=4), weights_for(size, lightest=1))


@pytest.mark.task("em_step", points=0.5)
@given(arguments=em_inputs(2))
@example(arguments=(TWO_TOKENS, [0.5, 0.5]))
@example(arguments=([[0.25, 0.75], [0.5, 0.1]], [0.2, 0.8]))
@few
def test_em_for_two_models(student, reference, arguments):
    """Each new weight is that model's mean share of the tokens."""
    expect(student.em_step(*arguments), reference.em_step(*arguments), abs=ROUNDED)


@pytest.mark.task("em_step", points=0.25)
@given(arguments=em_inputs(3) | em_inputs(4))
@example(arguments=([[0.5]], [1.0]))
@example(arguments=([[1e-30, 3e-30], [0.5, 0.1]], [0.5, 0.5]))
@example(arguments=(MANY_TOKENS, [0.2, 0.3, 0.5]))
@few
def test_em_for_any_size(student, reference, arguments):
    """It works for any number of models and tokens, and for tiny probabilities."""
    expect(student.em_step(*arguments), reference.em_step(*arguments))


@pytest.mark.task("em_step", points=0.25)
@pytest.mark.parametrize(
    ("probabilities", "weights"),
    [
        ([[0.0, 0.0], *TWO_TOKENS], [0.5, 0.5]),
        ([[0.5, 0.0], [0.0, 0.0], [0.0, 0.0], [0.1, 0.4], [0.0, 0.0]], [0.2, 0.8]),
        ([[0.5, 0.0, 0.0], [0.1, 0.2, 0.4]], [0.0, 0.25, 0.75]),
    ],
)
def test_em_skips_impossible_tokens(student, reference, probabilities, weights):
    """A token to which the mixture gives 0 is left out of the mean."""
    expect(student.em_step(probabilities, weights), reference.em_step(probabilities, weights))


def tuning_inputs(train, held_out, n):
    return [count(train, order) for order in range(1, n + 1)], ngrams_of(held_out, n)


@pytest.mark.task("tune_weights", points=0.25)
def test_one_step_on_bigrams(student, reference):
    """From equal weights, one step of EM mixes a unigram and a bigram model."""
    arguments = (*tuning_inputs([["a", "b"], ["b"]], [["b", "a"]], 2), 1)
    expect(student.tune_weights(*arguments), reference.tune_weights(*arguments), abs=ROUNDED)


@pytest.mark.task("tune_weights", points=0.25)
@given(train=texts, held_out=texts, n=st.integers(2, 3), iterations=st.integers(1, 3))
@example(train=[["a", "b"]], held_out=[["b"], ["a", "b"]], n=2, iterations=1)
@example(train=[*SAM, [UNK]], held_out=[*QUESTIONS, ["unknown"]], n=4, iterations=2)
@example(train=SAM, held_out=QUESTIONS, n=3, iterations=0)
@example(train=SAM, held_out=QUESTIONS, n=1, iterations=1)
@example(train=SAM, held_out=QUESTIONS[1:], n=2, iterations=30)
@few
def test_tunes_on_small_text(student, reference, train, held_out, n, iterations):
    """From equal weights, it takes exactly as many steps of EM as it is asked to."""
    arguments = (*tuning_inputs(train, held_out, n), iterations)
    expect(student.tune_weights(*arguments), reference.tune_weights(*arguments))


@pytest.mark.task("tune_weights", points=0.25)
@pytest.mark.parametrize(
    ("train", "held_out", "n"), [(SAM, QUESTIONS, 3), (LONG_TEXT[:40], LONG_TEXT[36:43], 2)]
)
def test_tunes_ten_steps_by_default(student, reference, train, held_out, n):
    """By default it takes ten steps."""
    arguments = tuning_inputs(train, held_out, n)
    expect(student.tune_weights(*arguments), reference.tune_weights(*arguments))


read = functools.cache(read_novel)


@functools.cache
def novel_counts(path, sentences):
    """(unigrams, bigrams) and the held-out bigrams, which are those of every fifth sentence."""
    novel = read(path)[:sentences]
    train = [sentence for number, sentence in enumerate(novel) if number % 5]
    return tuning_inputs(train, novel[::5], 2)


@functools.cache
def novel_case(reference, path, function, sentences):
    """(arguments, right answer)."""
    (unigrams, bigrams), held_out = novel_counts(path, sentences)
    vocabulary = words_of(unigrams) | {*REPEATED}
    arguments = {
        # Few tokens and steps, because each call to a lent model is slow.
        "tune_weights": ([unigrams, bigrams], held_out[-1200:], 3),
        "mle": (bigrams,),
        "add_k": (bigrams, vocabulary, 0.01),
        "unigram_prior": (bigrams, shares(unigrams)),
    }[function]
    right = getattr(reference, function)(*arguments)
    if callable(right):
        known = [ngram for ngram in held_out if ngram[-1] in vocabulary]
        right = answers(right, [REPEATED, *known[::20]])
    return arguments, right


@pytest.mark.task(
    "tune_weights",
    points=0.75,
    seconds=30,
    corpora=[NOVEL],
    slow_hint="A model that goes through its counts, or its vocabulary, on every call cannot "
    "answer thousands of questions about a novel. In mle, add_k and unigram_prior, total the "
    "contexts once, before you return the model, and make each model only once.",
)
@pytest.mark.parametrize(
    ("function", "sentences"),
    # The opening comes first, so that every unfinished model is met, and lent, before time can
    # run out. tune_weights is in the same check, so the models alone earn nothing here.
    [
        (function, sentences)
        for sentences in (OPENING, None)
        for function in ("mle", "add_k", "unigram_prior", "tune_weights")
    ],
)
def test_on_the_novel(student, reference, corpus, function, sentences):
    """The weights and your three models are right, and fast enough, on Pride and Prejudice."""
    arguments, right = novel_case(reference, corpus(NOVEL), function, sentences)
    result = getattr(student, function)(*arguments)
    if function == "tune_weights":
        expect(result, right)
        return
    if sentences is None:
        opening = getattr(student, function)(
            *novel_case(reference, corpus(NOVEL), function, OPENING)[0]
        )
        large, small = (
            functools.partial(repeat, model, REPEATED[-1], REPEATED[:-1], times=REPEATS)
            for model in (result, opening)
        )
        # A model may put work off until its first call.
        answers(result, [REPEATED])
        sizes = f"to answer with the `{function}` model of the novel as with that of its opening"
        Growth(result, large, small).expect_at_most(MOST_SLOWDOWN, sizes)
    expect_answers(answers(result, right), right)
