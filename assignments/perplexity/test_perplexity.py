"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import math

import pytest

from selfcheck import expect, require

FAIR = {"h": 0.5, "t": 0.5}
BENT = {"t": 0.25, "h": 0.75}
BIGRAMS = {("<s>", "a"): 0.5, ("a", "a"): 0.5, ("a", "b"): 0.125, ("b", "</s>"): 0.125}
THREE = {"a": 0.7, "b": 0.2, "c": 0.1}
TRAIN = [["the", "he", "the"], ["he", "The"], ["the", "he", "."]]


def bigram_model(word, context):
    return BIGRAMS.get((*context, word), 0.0)


def model_of(special, usual=0.0):
    """A model that gives the listed n-grams or words their probability, and any other `usual`."""

    def given_model(word, context):
        require(isinstance(context, tuple), "a tuple as the model's context", context)
        return special.get((*context, word), special.get(word, usual))

    return given_model


@pytest.mark.task("entropy")
def test_entropy(student):
    """The number of heads in two tosses has 1.5 bits."""
    expect(student.entropy({"0": 0.25, "1": 0.5, "2": 0.25}), 1.5)
    expect(student.entropy({**FAIR, "edge": 0.0}), 1.0)


@pytest.mark.task("entropy")
def test_entropy_of_uneven_outcomes(student):
    """Each outcome adds its share, however rare, and a certain one has no entropy."""
    expect(student.entropy(THREE), 1.1567796)
    expect(student.entropy({"never": 0.0, "a": 1 - 1e-7, "A": 1e-7}), 2.4696192e-06)
    expect(student.entropy({"a": 1.0}), 0.0)


@pytest.mark.task("joint_and_conditional_entropy")
def test_joint_and_conditional_entropy(student):
    """Once X is known, half a bit is left."""
    joint = {("a", "a"): 0.5, ("a", "b"): 0.0, ("b", "a"): 0.25, ("b", "b"): 0.25}
    expect(student.joint_and_conditional_entropy(joint), (1.5, 0.5))


@pytest.mark.task("joint_and_conditional_entropy")
def test_condition_on_first(student):
    """X is the first of the pair, and p(x) sums over all of its pairs."""
    joint = {("a", "x"): 0.4, ("ab", "x"): 0.3, ("a", "y"): 0.2, ("a", "z"): 0.1}
    expect(student.joint_and_conditional_entropy(joint), (1.8464393, 0.96514845))


@pytest.mark.task("joint_and_conditional_entropy")
def test_impossible_first_word(student):
    """An x whose pairs all have probability 0 adds nothing."""
    joint = {("a", "x"): 0.0, ("A", "x"): 0.25, ("A", "y"): 0.75}
    expect(student.joint_and_conditional_entropy(joint), (0.81127812, 0.81127812))


@pytest.mark.task("joint_and_conditional_entropy")
def test_pairs_with_the_same_letters(student):
    """Two pairs are different outcomes even if they spell the same text."""
    joint = {("a", "bc"): 0.4, ("ab", "c"): 0.35, ("a", "c"): 0.25}
    expect(student.joint_and_conditional_entropy(joint), (1.5588718, 0.62480379))


@pytest.mark.task("joint_and_conditional_entropy")
def test_ordered_pairs(student):
    """(a, b) and (b, a) are different outcomes."""
    expect(
        student.joint_and_conditional_entropy({("a", "b"): 0.25, ("b", "a"): 0.75}),
        (0.81127812, 0.0),
    )


@pytest.mark.task("cross_entropy")
def test_cross_entropy(student):
    """A bent model of a fair coin costs more than one bit."""
    expect(student.cross_entropy(FAIR, BENT), 1.2075187)
    expect(student.cross_entropy(FAIR, {"h": 1.0}), math.inf)
    expect(student.cross_entropy({**FAIR, "edge": 0.0}, FAIR), 1.0)


@pytest.mark.task("cross_entropy")
def test_outcomes_by_name(student):
    """Outcomes are matched by name, and q may have more of them."""
    expect(student.cross_entropy(THREE, {"c": 0.5, "A": 0.1, "a": 0.25, "b": 0.15}), 2.0473931)


@pytest.mark.task("cross_entropy")
def test_cross_entropy_with_zeros(student):
    """A 0 in q is infinite only where p is above 0, and a tiny number is not 0."""
    expect(student.cross_entropy(FAIR, {"h": 0.0, "t": 1.0}), math.inf)
    expect(student.cross_entropy({"edge": 0.0, **FAIR}, {"edge": 0.0, **BENT}), 1.2075187)
    expect(student.cross_entropy(FAIR, {"h": 1.0, "t": 1e-300}), 498.28921)
    expect(student.cross_entropy({"h": 1.0, "t": 1e-30}, {"h": 1.0}), math.inf)


@pytest.mark.task("cross_entropy")
def test_same_and_other_outcomes(student):
    """With q = p it is the entropy, and `<unk>` stands for no other outcome."""
    expect(student.cross_entropy(BENT, BENT), 0.81127812)
    expect(student.cross_entropy(FAIR, {"h": 0.5, "<unk>": 0.5}), math.inf)


@pytest.mark.task("kl_divergence")
def test_divergence(student):
    """The divergence depends on its direction."""
    expect(student.kl_divergence(FAIR, BENT), 0.20751875)
    expect(student.kl_divergence(BENT, FAIR), 0.18872188)


@pytest.mark.task("kl_divergence")
def test_divergence_by_name(student):
    """Outcomes are matched by name, q may have more, and p is 0 bits from itself."""
    expect(student.kl_divergence(THREE, {"c": 0.5, "A": 0.1, "a": 0.25, "b": 0.15}), 0.89061347)
    expect(student.kl_divergence(THREE, THREE), 0.0, abs=1e-9)


@pytest.mark.task("kl_divergence")
def test_infinite_divergence(student):
    """It is infinite if q rules out an outcome that p allows."""
    expect(student.kl_divergence(FAIR, {"h": 1.0}), math.inf)
    expect(student.kl_divergence(FAIR, {"h": 0.0, "t": 1.0}), math.inf)


@pytest.mark.task("kl_divergence")
def test_divergence_with_zeros(student):
    """An outcome that p rules out adds nothing, and a tiny number is not 0."""
    expect(student.kl_divergence({"edge": 0.0, **FAIR}, BENT), 0.20751875)
    expect(student.kl_divergence({"edge": 0.0, **FAIR}, {"edge": 0.0, **BENT}), 0.20751875)
    expect(student.kl_divergence(FAIR, {"h": 1.0, "t": 1e-300}), 497.28921)


@pytest.mark.task("kl_divergence")
def test_close_distributions(student):
    """A small divergence is not 0, and the same numbers for other outcomes diverge."""
    expect(student.kl_divergence(FAIR, {"h": 0.501, "t": 0.499}), 2.8853959e-06, abs=1e-9)
    expect(student.kl_divergence({"h": 0.25, "t": 0.75}, BENT), 0.79248125)


@pytest.mark.task("kl_divergence")
def test_one_shared_probability(student):
    """An outcome on which p and q agree adds nothing, but the others still count."""
    p, q = {"a": 0.5, "b": 0.125, "c": 0.375}, {"a": 0.25, "b": 0.125, "c": 0.625}
    expect(student.kl_divergence(p, q), 0.2236379)


@pytest.mark.task("sentence_log_probability")
def test_sentence(student):
    """The logarithms of the tokens add up."""
    expect(student.sentence_log_probability(bigram_model, ["a", "a", "b"], 2), -8.0)
    expect(student.sentence_log_probability(bigram_model, ["b"], 2), -math.inf)


@pytest.mark.task("sentence_log_probability")
def test_other_orders(student):
    """Order 1 has an empty context, and order 3 starts with two <s>."""
    known = {("a",), ("</s>",), ("<s>", "<s>", "a"), ("<s>", "a", "</s>")}

    def model(word, context):
        return 0.5 if (*context, word) in known else 0.0

    expect(student.sentence_log_probability(model, ["a"], 1), -2.0)
    expect(student.sentence_log_probability(model, ["a"], 3), -2.0)


@pytest.mark.task("sentence_log_probability")
def test_context_moves(student):
    """The context is a tuple of the tokens before the word, as they are written."""
    model = model_of({("<s>", "The", "cat"): 0.25, ("The", "cat", "."): 0.125}, 0.5)
    expect(student.sentence_log_probability(model, ["The", "cat", "."], 3), -7.0)
    model = model_of({("<s>", "<s>", "a", "b"): 0.25, ("<s>", "a", "b", "</s>"): 0.125}, 1.0)
    expect(student.sentence_log_probability(model, ["a", "b"], 4), -5.0)


@pytest.mark.task("sentence_log_probability")
def test_empty_sentence(student):
    """An empty sentence still has its </s>."""
    expect(student.sentence_log_probability(model_of({("<s>", "</s>"): 0.25}), [], 2), -2.0)


@pytest.mark.task("sentence_log_probability")
def test_unlikely_sentence(student):
    """A tiny probability is not 0, and a long product does not underflow."""
    expect(
        student.sentence_log_probability(model_of({"rare": 2.0**-200}, 0.5), ["rare"], 2), -201.0
    )
    expect(student.sentence_log_probability(model_of({}, 0.125), ["a"] * 399, 2), -1200.0)


@pytest.mark.task("sentence_log_probability")
def test_repeated_word(student):
    """A word that occurs twice has its own context each time."""
    model = model_of({("<s>", "a"): 0.3, ("a", "b"): 0.6, ("b", "a"): 0.7, ("a", "c"): 0.2}, 0.1)
    expect(student.sentence_log_probability(model, ["a", "b", "a", "c"], 2), -8.6323606)


@pytest.mark.task("sentence_log_probability")
def test_scoring_any_token(student):
    """Every token is scored as it is, whatever it looks like."""
    expect(student.sentence_log_probability(model_of({}, 0.5), ["s", "<", "."], 2), -4.0)
    expect(student.sentence_log_probability(model_of({"x": 0.0}, 0.5), ["x"], 2), -math.inf)
    expect(student.sentence_log_probability(model_of({"</s>": 0.0}, 0.5), ["x"], 2), -math.inf)


@pytest.mark.task("perplexity")
def test_perplexity(student):
    """Perplexity is pooled over all tokens."""
    expect(student.perplexity(bigram_model, [["a", "a", "b"]], 2), 4.0)
    expect(student.perplexity(bigram_model, [["a", "a", "b"], ["a", "b"]], 2), 2 ** (15 / 7))
    expect(student.perplexity(bigram_model, [["a", "b"], ["b"]], 2), math.inf)
    expect(student.perplexity(model_of({"</s>": 0.0}, 0.5), [["a"]], 2), math.inf)


@pytest.mark.task("perplexity")
def test_perplexity_of_other_orders(student):
    """At any order, N counts the words and </s>, and the context is a tuple."""
    expect(student.perplexity(model_of({("A",): 0.125}, 0.5), [["A"], ["a", "b"]], 1), 2 ** (7 / 5))
    model = model_of({("<s>", "<s>", "a"): 0.125, ("a", "b", "</s>"): 0.25}, 0.5)
    expect(student.perplexity(model, [["a", "b"], ["c"], ["a", "b"]], 3), 2 ** (14 / 8))


@pytest.mark.task("perplexity")
def test_empty_sentence_counts(student):
    """An empty sentence is one token."""
    expect(student.perplexity(model_of({"a": 0.0625}, 0.5), [["a"], []], 2), 4.0)


@pytest.mark.task("perplexity")
def test_unlikely_text(student):
    """A tiny probability is not 0, and a long product does not underflow."""
    expect(student.perplexity(model_of({"rare": 1e-40}, 1.0), [["rare"]], 2), 1e20)
    expect(student.perplexity(model_of({}, 0.1), [["a"] * 400], 2), 10.0)


@pytest.mark.task("perplexity")
def test_every_token_counts(student):
    """Marks count in N, and so do the tokens of a certain sentence."""
    expect(student.perplexity(model_of({"a": 0.125}, 1.0), [["."], ["a"]], 2), 1.6817928)


@pytest.mark.task("identify_language")
def test_language(student):
    """The model that expects the text's characters wins."""
    models = {
        "english": lambda character, context: 0.3 if character == "w" else 0.1,
        "french": lambda character, context: 0.3 if character == "é" else 0.1,
    }
    expect(student.identify_language(models, "du thé", 2), "french")
    expect(student.identify_language(models, "we two", 2), "english")


@pytest.mark.task("identify_language")
def test_language_by_context(student):
    """Each model gets a tuple of the n - 1 characters before, padded with <s>."""
    models = {
        "de": model_of({"u": 0.2}, 0.1),
        "fr": model_of({("e", "a", "u"): 0.9}, 0.1),
        "es": model_of({("<s>", "<s>", "y"): 0.9}, 0.1),
    }
    expect(student.identify_language(models, "eau", 3), "fr")
    expect(student.identify_language(models, "yu", 3), "es")
    expect(student.identify_language(models, "eau", 1), "de")


@pytest.mark.task("identify_language")
def test_every_character(student):
    """Capitals, spaces, marks and </s> all count, and the text may be empty."""
    for token, text in [("H", "Hut"), (" ", " a"), ("!", "a!"), ("</s>", "a"), ("</s>", "")]:
        models = {
            "de": model_of({}, 0.11),
            "fr": model_of({token: 0.5}, 0.1),
            "nl": model_of({}, 0.11),
        }
        expect(student.identify_language(models, text, 2), "fr")


@pytest.mark.task("identify_language")
def test_one_bad_character(student):
    """One unlikely or impossible character outweighs a likely one."""
    models = {"de": model_of({"b": 0.0001, "w": 0.0}, 0.9), "en": model_of({}, 0.1)}
    expect(student.identify_language(models, "ab", 1), "en")
    expect(student.identify_language(models, "aw", 1), "en")
    expect(student.identify_language({"de": models["de"]}, "aw", 1), "de")


@pytest.mark.task("identify_language")
def test_unlikely_languages(student):
    """A tiny probability is not 0, and a long product does not underflow."""
    models = {"de": model_of({}, 1e-50), "en": model_of({}, 1e-40), "fr": model_of({}, 1e-50)}
    expect(student.identify_language(models, "a", 2), "en")
    expect(student.identify_language(models, "unlikely text", 2), "en")


@pytest.mark.task("identify_language")
def test_many_languages(student):
    """The best of all wins, wherever it stands, and two spaces are two tokens."""
    models = {
        name: model_of({}, p) for name, p in zip("abcde", [0.2, 0.1, 0.5, 0.1, 0.3], strict=True)
    }
    expect(student.identify_language(models, "x", 1), "c")
    models = {"de": model_of({}, 0.11), "fr": model_of({(" ", " "): 0.5}, 0.1)}
    expect(student.identify_language(models, "a  b", 2), "fr")


@pytest.mark.task("perplexity_by_order", hint="Here V is 4: a, b, </s> and <unk>.")
def test_curve(student):
    """The handout's example comes out right."""
    curve = student.perplexity_by_order([["a", "b"], ["a"]], [["a", "z"]], [1, 2], 1.0)
    expect(curve, {1: 81 ** (1 / 3), 2: 48 ** (1 / 3)})


@pytest.mark.task("perplexity_by_order")
def test_any_k(student):
    """Any k and any orders work, and k is 0.01 unless given."""
    test = [["the", "he"], ["he", "the", "The", "."]]
    expect(student.perplexity_by_order(TRAIN, test, [3, 1], 0.5), {3: 5.0783539, 1: 4.9437237})
    expect(student.perplexity_by_order(TRAIN, test, [2]), {2: 11.045821})
    expect(student.perplexity_by_order(TRAIN, test, []), {})


@pytest.mark.task("perplexity_by_order")
def test_unknown_words(student):
    """A new word is <unk>, in contexts too, and training may already hold <unk>."""
    train = [["a", "<unk>", "b"], ["<unk>"], []]
    expect(
        student.perplexity_by_order(train, [["a", "z", "b"], ["y"], []], [1, 2], 0.5),
        {1: 3.6062975, 2: 2.7027434},
    )


@pytest.mark.task("perplexity_by_order")
def test_contexts_with_the_same_letters(student):
    """(a, bc) and (ab, c) are different contexts."""
    train = [["a", "bc", "x"], ["ab", "c", "y"]]
    expect(student.perplexity_by_order(train, train[:1], [3], 0.5), {3: 3.4887838})
