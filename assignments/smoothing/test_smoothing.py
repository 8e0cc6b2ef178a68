"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

from itertools import pairwise

import pytest

from selfcheck import expect, require

COUNTS = {("a", "b"): 3, ("a", "</s>"): 1, ("b", "a"): 2}
VOCABULARY = {"a", "b", "</s>", "<unk>"}
UNIGRAMS = {("a",): 4, ("b",): 2, ("</s>",): 1}
TRIGRAMS = {("<s>", "a", "b"): 2, ("<s>", "a", "a"): 5, ("b", "a", "b"): 4, ("a", "b", "a"): 1}
# Capitals, and words that begin or end other words.
MIXED = {("he", "he"): 1, ("he", "He"): 2, ("He", "he"): 4, ("the", "he"): 5, ("hen", "he"): 3}
MIXED_WORDS = {"he", "He", "the", "hen", "</s>"}
# The counts of the sentences "a b" and "b b a", for the orders 1 to 3.
PADDED = [["<s>", "<s>", "a", "b", "</s>"], ["<s>", "<s>", "b", "b", "a", "</s>"]]
BY_ORDER = [
    {("a",): 2, ("b",): 3, ("</s>",): 2},
    {bigram: 1 for tokens in PADDED for bigram in pairwise(tokens[1:])},
    {tuple(tokens[i : i + 3]): 1 for tokens in PADDED for i in range(len(tokens) - 2)},
]
HELD_OUT = [("<s>", "a", "b"), ("<s>", "a", "b"), ("a", "b", "a"), ("b", "a", "a"), ("b", "a", "b")]


def expect_probability(model, word, context, expected):
    expect(model(word, context), expected, f"model({word!r}, {context!r})")


def lookup_model(probabilities):
    """A model that answers 0 unless it gets one of the listed words and contexts."""

    def given_model(word, context):
        require(isinstance(context, tuple), "a tuple as a given model's context", context)
        return probabilities.get((*context, word), 0.0)

    return given_model


@pytest.mark.task("mle")
def test_seen_ngrams(student):
    """A seen n-gram gets its share of its context."""
    expect_probability(student.mle(COUNTS), "b", ("a",), 0.75)
    expect_probability(student.mle({("a",): 3, ("</s>",): 2}), "a", (), 0.6)


@pytest.mark.task("mle")
def test_unseen_ngrams(student):
    """What was not seen gets 0."""
    model = student.mle(COUNTS)
    expect_probability(model, "a", ("a",), 0.0)
    expect_probability(model, "a", ("<unk>",), 0.0)


@pytest.mark.task("mle")
def test_mle_of_trigrams(student):
    """All words of a longer context count, in their order."""
    model = student.mle(TRIGRAMS)
    expect_probability(model, "b", ("<s>", "a"), 2 / 7)
    expect_probability(model, "b", ("b", "a"), 1.0)
    expect_probability(model, "b", ("a", "a"), 0.0)


@pytest.mark.task("mle")
def test_contexts_that_share_a_word(student):
    """Contexts that begin or end alike have a count each."""
    model = student.mle(
        {("a", "b", "c"): 2, ("a", "b", "a"): 5, ("a", "c", "c"): 4, ("c", "b", "c"): 6}
    )
    expect_probability(model, "c", ("a", "b"), 2 / 7)


@pytest.mark.task("mle")
def test_mle_keeps_words(student):
    """`he`, `He`, `the` and `hen` are four words."""
    model = student.mle(MIXED)
    expect_probability(model, "He", ("he",), 2 / 3)
    expect_probability(model, "he", ("He",), 1.0)


@pytest.mark.task("mle")
def test_two_mle_models(student):
    """A second model does not disturb the first, and the counts may be empty."""
    first, second = student.mle(COUNTS), student.mle({("a", "b"): 1, ("a", "a"): 8})
    expect_probability(first, "b", ("a",), 0.75)
    expect_probability(second, "b", ("a",), 1 / 9)
    expect_probability(student.mle({}), "b", ("a",), 0.0)


@pytest.mark.task("mle")
def test_scattered_contexts(student):
    """A context's n-grams need not stand together, and (a, bc) is not (ab, c)."""
    counts = {("a", "bc", "x"): 1, ("ab", "c", "x"): 5, ("a", "bc", "y"): 2}
    expect_probability(student.mle(counts), "x", ("a", "bc"), 0.33333333)


@pytest.mark.task("add_k")
def test_add_one(student):
    """By default, every count gains 1."""
    model = student.add_k(COUNTS, VOCABULARY)
    expect_probability(model, "b", ("a",), 0.5)
    expect_probability(model, "a", ("a",), 0.125)
    expect_probability(model, "a", ("<unk>",), 0.25)


@pytest.mark.task("add_k")
def test_add_a_half(student):
    """With k = 0.5, the count 3 of 4 becomes 3.5 of 6."""
    expect_probability(student.add_k(COUNTS, VOCABULARY, 0.5), "b", ("a",), 3.5 / 6)


@pytest.mark.task("add_k")
def test_any_k_for_unseen(student):
    """Unseen words and contexts use k too, however small it is."""
    model = student.add_k(COUNTS, VOCABULARY, 3.0)
    expect_probability(model, "b", ("b",), 3 / 14)
    expect_probability(model, "b", ("<unk>",), 0.25)
    expect_probability(student.add_k(COUNTS, VOCABULARY, 0.0001), "a", ("a",), 0.0001 / 4.0004)


@pytest.mark.task("add_k")
def test_add_k_of_other_orders(student):
    """Unigrams and trigrams follow the same formula."""
    expect_probability(student.add_k(UNIGRAMS, VOCABULARY, 2.0), "a", (), 0.4)
    model = student.add_k(TRIGRAMS, {"a", "b", "</s>"}, 0.5)
    expect_probability(model, "b", ("<s>", "a"), 5 / 17)
    expect_probability(model, "</s>", ("b", "a"), 1 / 11)


@pytest.mark.task("add_k")
def test_add_k_keeps_words(student):
    """`he`, `He`, `the` and `hen` are four words."""
    expect_probability(student.add_k(MIXED, MIXED_WORDS), "He", ("he",), 3 / 8)


@pytest.mark.task("add_k")
def test_two_add_k_models(student):
    """A second model does not disturb the first, and the counts may be empty."""
    first, second = student.add_k(COUNTS, VOCABULARY), student.add_k({}, {"b", "</s>"}, 2.0)
    expect_probability(first, "a", ("b",), 0.5)
    expect_probability(first, "</s>", ("a",), 0.25)
    expect_probability(second, "b", ("a",), 0.5)


@pytest.mark.task("reconstituted_counts")
def test_reconstituted_counts(student):
    """Add-one takes the counts 3, 1 and 2 to 2, 1 and 1."""
    expected = {("a", "b"): 2.0, ("a", "</s>"): 1.0, ("b", "a"): 1.0}
    expect(student.reconstituted_counts(COUNTS, VOCABULARY), expected)


@pytest.mark.task("reconstituted_counts")
def test_reconstituted_with_k(student):
    """Another k gives other counts, which are not rounded."""
    expect(
        student.reconstituted_counts(COUNTS, VOCABULARY, 0.5),
        {("a", "b"): 7 / 3, ("a", "</s>"): 1.0, ("b", "a"): 1.25},
    )


@pytest.mark.task("reconstituted_counts")
def test_reconstituted_of_other_orders(student):
    """Unigrams, trigrams and empty counts work too."""
    expect(
        student.reconstituted_counts(UNIGRAMS, VOCABULARY, 2.0),
        {("a",): 2.8, ("b",): 28 / 15, ("</s>",): 1.4},
    )
    expect(
        student.reconstituted_counts(TRIGRAMS, {"a", "b", "</s>"}),
        {
            ("<s>", "a", "b"): 2.1,
            ("<s>", "a", "a"): 4.2,
            ("b", "a", "b"): 20 / 7,
            ("a", "b", "a"): 0.5,
        },
    )
    expect(student.reconstituted_counts({}, VOCABULARY), {})


@pytest.mark.task("reconstituted_counts")
def test_reconstituted_keeps_words(student):
    """`he`, `He`, `the` and `hen` are four words."""
    expect(
        student.reconstituted_counts(MIXED, MIXED_WORDS),
        {
            ("he", "he"): 0.75,
            ("he", "He"): 1.125,
            ("He", "he"): 20 / 9,
            ("the", "he"): 3.0,
            ("hen", "he"): 1.5,
        },
    )


@pytest.mark.task("unigram_prior")
def test_unigram_prior(student):
    """Seen and unseen bigrams get the handout's values."""
    model = student.unigram_prior(COUNTS, {"a": 0.5, "b": 0.3, "</s>": 0.2})
    expect_probability(model, "b", ("a",), 0.66)
    expect_probability(model, "a", ("a",), 0.1)
    expect_probability(model, "b", ("<unk>",), 0.3)
    expect_probability(model, "<unk>", ("a",), 0.0)


@pytest.mark.task("unigram_prior")
def test_prior_keeps_words(student):
    """`he` and `He` are two words, and a seen word may lack a prior."""
    model = student.unigram_prior(MIXED, {"He": 0.9, "the": 0.1})
    expect_probability(model, "He", ("he",), 2.9 / 4)
    expect_probability(model, "he", ("the",), 5 / 6)
    expect_probability(model, "hen", ("</s>",), 0.0)


@pytest.mark.task("unigram_prior")
def test_two_prior_models(student):
    """A second model does not disturb the first, and the counts may be empty."""
    first = student.unigram_prior(COUNTS, {"a": 0.25, "b": 0.75})
    second = student.unigram_prior({}, {"a": 0.9, "b": 0.1})
    expect_probability(first, "a", ("b",), 2.25 / 3)
    expect_probability(second, "a", ("b",), 0.9)


@pytest.mark.task("unigram_prior")
def test_prior_of_another_word(student):
    """A word that the prior lacks does not get the prior of `<unk>`."""
    expect_probability(student.unigram_prior(COUNTS, {"a": 0.5, "<unk>": 0.5}), "b", ("a",), 0.6)


@pytest.mark.task("good_turing")
def test_good_turing(student):
    """The handout's six words are adjusted."""
    counts = {("a",): 1, ("b",): 1, ("c",): 1, ("d",): 2, ("e",): 3, ("f",): 10}
    expect(student.good_turing(counts), ({1: 2 / 3, 2: 3.0, 3: 3.0, 10: 10.0}, 3 / 18))


@pytest.mark.task("good_turing")
def test_high_counts(student):
    """The formula holds for high counts too, and the count before each gap stays."""
    counts = {(f"w{i}", "</s>"): r for i, r in enumerate([7, 1, 6, 1, 4, 6, 6, 11, 12, 12, 5])}
    expect(
        student.good_turing(counts),
        ({7: 7.0, 1: 1.0, 6: 7 / 3, 4: 5.0, 11: 24.0, 12: 12.0, 5: 18.0}, 2 / 71),
    )


@pytest.mark.task("good_turing")
def test_no_singletons(student):
    """N(1) may be 0, or all that there is."""
    expect(student.good_turing({("a",): 2, ("b",): 3, ("c",): 2}), ({2: 1.5, 3: 3.0}, 0.0))
    expect(student.good_turing({("a",): 1, ("b",): 1}), ({1: 1.0}, 1.0))


@pytest.mark.task("good_turing")
def test_padded_counts(student):
    """N-grams with `<s>` count like any others."""
    expect(
        student.good_turing({("<s>", "a"): 1, ("<s>", "b"): 2, ("a", "b"): 1}),
        ({1: 1.0, 2: 2.0}, 0.5),
    )


@pytest.mark.task("interpolate")
def test_interpolation(student):
    """Each model gets the context that fits its order."""
    models = [
        lambda word, context: 0.1 if tuple(context) == () else 0.0,
        lambda word, context: 0.2 if tuple(context) == ("b",) else 0.0,
        lambda word, context: 0.8 if tuple(context) == ("a", "b") else 0.0,
    ]
    expect_probability(student.interpolate(models, [0.2, 0.3, 0.5]), "c", ("a", "b"), 0.48)


@pytest.mark.task("interpolate")
def test_one_or_two_models(student):
    """One model or two are mixed, and an answer of 0 counts as it is."""
    models = [lookup_model({("a",): 0.5, ("b",): 0.25}), lookup_model({("a", "b"): 0.9})]
    mixture = student.interpolate(models, [0.4, 0.6])
    expect_probability(mixture, "b", ("a",), 0.64)
    expect_probability(mixture, "a", ("a",), 0.2)
    expect_probability(student.interpolate(models[:1], [1.0]), "b", (), 0.25)
    expect_probability(mixture, "b", ("b",), 0.1)


@pytest.mark.task("interpolate")
def test_four_models(student):
    """Four models get the last 0, 1, 2 and 3 words, and a weight may be 0."""
    answers = {("d",): 0.1, ("c", "d"): 0.2, ("b", "c", "d"): 0.4, ("a", "b", "c", "d"): 0.7}
    models = [lookup_model({ngram: p}) for ngram, p in answers.items()]
    expect_probability(
        student.interpolate(models, [0.1, 0.0, 0.3, 0.6]), "d", ("a", "b", "c"), 0.55
    )


@pytest.mark.task("interpolate")
def test_equal_weights_and_zeros(student):
    """Weights may be equal, any model may answer 0, and each question gets its own answer."""
    models = [
        lookup_model({}),
        lookup_model({("b", "c"): 0.2}),
        lookup_model({("a", "b", "c"): 0.9}),
    ]
    mixture = student.interpolate(models, [0.25, 0.25, 0.5])
    expect_probability(mixture, "c", ("a", "b"), 0.5)
    expect_probability(mixture, "c", ("b", "b"), 0.05)
    expect_probability(mixture, "a", ("b", "b"), 0.0)


@pytest.mark.task("em_step")
def test_one_step(student):
    """The handout's two tokens move the weights."""
    expect(student.em_step([[0.25, 0.75], [0.5, 0.0]], [0.5, 0.5]), [0.625, 0.375])


@pytest.mark.task("em_step")
def test_impossible_token(student):
    """A token to which the mixture gives 0 is left out."""
    expect(student.em_step([[0.0, 0.0], [0.5, 0.5]], [0.2, 0.8]), [0.2, 0.8])


@pytest.mark.task("em_step")
def test_uneven_weights(student):
    """The old weights take part in each share, for any number of models."""
    expect(
        student.em_step([[0.5, 0.1, 0.2], [0.1, 0.4, 0.0]], [0.2, 0.3, 0.5]),
        [93 / 322, 159 / 322, 5 / 23],
    )
    expect(student.em_step([[0.5], [0.25]], [1.0]), [1.0])


@pytest.mark.task("em_step")
def test_tiny_and_weightless(student):
    """A tiny denominator is not 0, but a weight of 0 can make it so."""
    expect(student.em_step([[1e-30, 3e-30], [0.5, 0.1]], [0.5, 0.5]), [13 / 24, 11 / 24])
    expect(
        student.em_step([[0.1, 0.2, 0.4], [0.5, 0.0, 0.0]], [0.0, 0.25, 0.75]), [0.0, 1 / 7, 6 / 7]
    )


@pytest.mark.task("em_step")
def test_equal_and_impossible_tokens(student):
    """Equal tokens each count, and impossible ones are skipped wherever they stand."""
    expect(
        student.em_step([[0.5, 0.1], [0.5, 0.1], [0, 0], [0, 0], [0.1, 0.4]], [0.5, 0.5]),
        [0.62222222, 0.37777778],
    )


@pytest.mark.task("tune_weights")
def test_tuning(student):
    """One and two steps give the handout's weights."""
    unigrams = {("a",): 1, ("</s>",): 1}
    bigrams = {("<s>", "a"): 1, ("a", "</s>"): 1}
    held_out = [("<s>", "a"), ("a", "a"), ("a", "</s>")]
    expect(student.tune_weights([unigrams, bigrams], held_out, 1), [5 / 9, 4 / 9])
    expect(student.tune_weights([unigrams, bigrams], held_out, 2), [23 / 39, 16 / 39])


@pytest.mark.task("tune_weights")
def test_three_orders(student):
    """Each of three orders gets the end of the context, and repeats count."""
    expect(student.tune_weights(BY_ORDER, HELD_OUT, 1), [0.47350427, 112 / 351, 28 / 135])


@pytest.mark.task("tune_weights")
def test_number_of_steps(student):
    """It takes ten steps by default, and may be asked for none or many."""
    expect(student.tune_weights(BY_ORDER, HELD_OUT), [0.84506877, 0.12369526, 0.03123597])
    expect(student.tune_weights(BY_ORDER, HELD_OUT, 0), [1 / 3] * 3)
    expect(student.tune_weights(BY_ORDER, HELD_OUT, 30), [0.97106497, 0.02441974, 0.0045152887])


@pytest.mark.task("tune_weights")
def test_unknown_token(student):
    """A word that training never saw is skipped, and one order gets all the weight."""
    expect(
        student.tune_weights(BY_ORDER[:2], [("a", "new"), ("a", "b"), ("new", "a")], 2),
        [277 / 326, 49 / 326],
    )
    expect(student.tune_weights(BY_ORDER[:1], [("a",), ("new",)], 2), [1.0])


@pytest.mark.task("tune_weights")
def test_every_step(student):
    """Every step is taken, however little it changes, and a new word is not `<unk>`."""
    expect(
        student.tune_weights(BY_ORDER, HELD_OUT, 100), [0.99978653, 0.00018216261, 3.1308426e-05]
    )
    orders = [{("<unk>",): 1, ("</s>",): 1}, {("<s>", "<unk>"): 1, ("<unk>", "</s>"): 1}]
    expect(student.tune_weights(orders, [("<s>", "new"), ("<s>", "</s>")], 1), [1.0, 0.0])
