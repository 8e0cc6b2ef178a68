"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import math

import pytest

from selfcheck import expect

FAIR = {"h": 0.5, "t": 0.5}
BENT = {"t": 0.25, "h": 0.75}
BIGRAMS = {("<s>", "a"): 0.5, ("a", "a"): 0.5, ("a", "b"): 0.125, ("b", "</s>"): 0.125}


def bigram_model(word, context):
    return BIGRAMS.get((*context, word), 0.0)


@pytest.mark.task("entropy", hint="Use base 2, and skip outcomes with probability 0.")
def test_entropy(student):
    """The number of heads in two tosses has 1.5 bits."""
    expect(student.entropy({"0": 0.25, "1": 0.5, "2": 0.25}), 1.5)
    expect(student.entropy({**FAIR, "edge": 0.0}), 1.0)


@pytest.mark.task("joint_and_conditional_entropy", hint="p(x) is the sum of p(x, y) over all y.")
def test_joint_and_conditional_entropy(student):
    """Once X is known, half a bit is left."""
    joint = {("a", "a"): 0.5, ("a", "b"): 0.0, ("b", "a"): 0.25, ("b", "b"): 0.25}
    expect(student.joint_and_conditional_entropy(joint), (1.5, 0.5))


@pytest.mark.task("cross_entropy", hint="The weights come from p, and the logarithms from q.")
def test_cross_entropy(student):
    """A bent model of a fair coin costs more than one bit."""
    expect(student.cross_entropy(FAIR, BENT), 1.2075187)
    expect(student.cross_entropy(FAIR, {"h": 1.0}), math.inf)
    expect(student.cross_entropy({**FAIR, "edge": 0.0}, FAIR), 1.0)


@pytest.mark.task("kl_divergence", hint="It is the cross-entropy less the entropy of p.")
def test_divergence(student):
    """The divergence depends on its direction."""
    expect(student.kl_divergence(FAIR, BENT), 0.20751875)
    expect(student.kl_divergence(BENT, FAIR), 0.18872188)


@pytest.mark.task("sentence_log_probability", hint="Score each word and </s>, but never <s>.")
def test_sentence(student):
    """The logarithms of the tokens add up."""
    expect(student.sentence_log_probability(bigram_model, ["a", "a", "b"], 2), -8.0)
    expect(student.sentence_log_probability(bigram_model, ["b"], 2), -math.inf)


@pytest.mark.task(
    "sentence_log_probability", hint="The context is a tuple of exactly n - 1 tokens."
)
def test_other_orders(student):
    """Order 1 has an empty context, and order 3 starts with two <s>."""
    known = {("a",), ("</s>",), ("<s>", "<s>", "a"), ("<s>", "a", "</s>")}

    def model(word, context):
        return 0.5 if (*context, word) in known else 0.0

    expect(student.sentence_log_probability(model, ["a"], 1), -2.0)
    expect(student.sentence_log_probability(model, ["a"], 3), -2.0)


@pytest.mark.task("perplexity", hint="Add up the bits and the tokens of all sentences first.")
def test_perplexity(student):
    """Perplexity is pooled over all tokens."""
    expect(student.perplexity(bigram_model, [["a", "a", "b"]], 2), 4.0)
    expect(student.perplexity(bigram_model, [["a", "a", "b"], ["a", "b"]], 2), 2 ** (15 / 7))
    expect(student.perplexity(bigram_model, [["a", "b"], ["b"]], 2), math.inf)


@pytest.mark.task("identify_language", hint="The tokens are the characters of the text.")
def test_language(student):
    """The model that expects the text's characters wins."""
    models = {
        "english": lambda character, context: 0.3 if character == "w" else 0.1,
        "french": lambda character, context: 0.3 if character == "é" else 0.1,
    }
    expect(student.identify_language(models, "du thé", 2), "french")
    expect(student.identify_language(models, "we two", 2), "english")


@pytest.mark.task("perplexity_by_order", hint="Here V is 4: a, b, </s> and <unk>.")
def test_curve(student):
    """The handout's example comes out right."""
    curve = student.perplexity_by_order([["a", "b"], ["a"]], [["a", "z"]], [1, 2], 1.0)
    expect(curve, {1: 81 ** (1 / 3), 2: 48 ** (1 / 3)})
