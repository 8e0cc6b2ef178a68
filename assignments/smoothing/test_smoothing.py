"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import pytest

from selfcheck import expect

COUNTS = {("a", "b"): 3, ("a", "</s>"): 1, ("b", "a"): 2}
VOCABULARY = {"a", "b", "</s>", "<unk>"}


def expect_probability(model, word, context, expected):
    expect(model(word, context), expected, f"model({word!r}, {context!r})")


@pytest.mark.task("mle", hint="Return a function. c(a) is 3 + 1.")
def test_seen_ngrams(student):
    """A seen n-gram gets its share of its context."""
    expect_probability(student.mle(COUNTS), "b", ("a",), 0.75)
    expect_probability(student.mle({("a",): 3, ("</s>",): 2}), "a", (), 0.6)


@pytest.mark.task("mle", hint="Neither an unseen word nor an unseen context may raise an error.")
def test_unseen_ngrams(student):
    """What was not seen gets 0."""
    model = student.mle(COUNTS)
    expect_probability(model, "a", ("a",), 0.0)
    expect_probability(model, "a", ("<unk>",), 0.0)


@pytest.mark.task("add_k", hint="V is the size of the vocabulary that you are given: 4.")
def test_add_one(student):
    """By default, every count gains 1."""
    model = student.add_k(COUNTS, VOCABULARY)
    expect_probability(model, "b", ("a",), 0.5)
    expect_probability(model, "a", ("a",), 0.125)
    expect_probability(model, "a", ("<unk>",), 0.25)


@pytest.mark.task("add_k", hint="The total grows by k for each word of the vocabulary.")
def test_add_a_half(student):
    """With k = 0.5, the count 3 of 4 becomes 3.5 of 6."""
    expect_probability(student.add_k(COUNTS, VOCABULARY, 0.5), "b", ("a",), 3.5 / 6)


@pytest.mark.task("reconstituted_counts", hint="Multiply by the context's unsmoothed count.")
def test_reconstituted_counts(student):
    """Add-one takes the counts 3, 1 and 2 to 2, 1 and 1."""
    expected = {("a", "b"): 2.0, ("a", "</s>"): 1.0, ("b", "a"): 1.0}
    expect(student.reconstituted_counts(COUNTS, VOCABULARY), expected)


@pytest.mark.task("unigram_prior", hint="The total grows by 1. A word without a prior adds 0.")
def test_unigram_prior(student):
    """Seen and unseen bigrams get the handout's values."""
    model = student.unigram_prior(COUNTS, {"a": 0.5, "b": 0.3, "</s>": 0.2})
    expect_probability(model, "b", ("a",), 0.66)
    expect_probability(model, "a", ("a",), 0.1)
    expect_probability(model, "b", ("<unk>",), 0.3)
    expect_probability(model, "<unk>", ("a",), 0.0)


@pytest.mark.task("good_turing", hint="A count r stays as it is where N(r + 1) is 0. N is 18.")
def test_good_turing(student):
    """The handout's six words are adjusted."""
    counts = {("a",): 1, ("b",): 1, ("c",): 1, ("d",): 2, ("e",): 3, ("f",): 10}
    expect(student.good_turing(counts), ({1: 2 / 3, 2: 3.0, 3: 3.0, 10: 10.0}, 3 / 18))


@pytest.mark.task("interpolate", hint="The unigram model gets (), the bigram model the last word.")
def test_interpolation(student):
    """Each model gets the context that fits its order."""
    models = [
        lambda word, context: 0.1 if tuple(context) == () else 0.0,
        lambda word, context: 0.2 if tuple(context) == ("b",) else 0.0,
        lambda word, context: 0.8 if tuple(context) == ("a", "b") else 0.0,
    ]
    expect_probability(student.interpolate(models, [0.2, 0.3, 0.5]), "c", ("a", "b"), 0.48)


@pytest.mark.task("em_step", hint="Share out each token first, then take the mean.")
def test_one_step(student):
    """The handout's two tokens move the weights."""
    expect(student.em_step([[0.25, 0.75], [0.5, 0.0]], [0.5, 0.5]), [0.625, 0.375])


@pytest.mark.task("em_step", hint="An impossible token counts neither above nor below the line.")
def test_impossible_token(student):
    """A token to which the mixture gives 0 is left out."""
    expect(student.em_step([[0.0, 0.0], [0.5, 0.5]], [0.2, 0.8]), [0.2, 0.8])


@pytest.mark.task("tune_weights", hint="Start equal, and feed each step's weights into the next.")
def test_tuning(student):
    """One and two steps give the handout's weights."""
    unigrams = {("a",): 1, ("</s>",): 1}
    bigrams = {("<s>", "a"): 1, ("a", "</s>"): 1}
    held_out = [("<s>", "a"), ("a", "a"), ("a", "</s>")]
    expect(student.tune_weights([unigrams, bigrams], held_out, 1), [5 / 9, 4 / 9])
    expect(student.tune_weights([unigrams, bigrams], held_out, 2), [23 / 39, 16 / 39])
