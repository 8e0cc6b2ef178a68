"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import math

import numpy as np
import pytest

from selfcheck import expect, expect_raises, require

TRAIN = [[("Ted", "N"), ("walked", "V")], [("bed", "N"), ("bed", "N")]]


def small_hmm():
    """The handout's: each step is one of three, but after tags 1, 0 the sentence likely stops."""
    transition = np.full((3, 3, 3), 1 / 3)
    transition[1, 0] = [0.05, 0.05, 0.9]
    return transition, np.array([[0.6, 0.4], [0.4, 0.6]])


@pytest.mark.task("trigram_transitions", hint="Pad with two <s> and one </s>, all of them index 2.")
def test_seen_context(student):
    """A seen context mixes three estimates."""
    q = student.trigram_transitions([[0, 1], [0, 0, 1]], 2, (0.2, 0.3, 0.5))
    expect(np.shape(q), (3, 3, 3), "the shape")
    expect(q[0][0][1], 0.2 * 2 / 7 + 0.3 * 2 / 3 + 0.5 * 1, "q[0, 0, 1]")


@pytest.mark.task("trigram_transitions", hint="An unseen context takes the shorter one's estimate.")
def test_rows_sum_to_one(student):
    """Every row sums to 1, also for a tag that never occurs."""
    q = student.trigram_transitions([[0, 1], [0, 0, 1]], 3, (0.2, 0.3, 0.5))
    expect(np.sum(q, axis=2), np.ones((4, 4)), "the sum of q")


@pytest.mark.task(
    "trigram_viterbi", hint="Keep a cell for each pair of tags. Add the step to </s>."
)
def test_decoding(student):
    """The way a sentence stops can change its earlier tags."""
    expect(student.trigram_viterbi(*small_hmm(), [0, 0]), ([1, 0], math.log2(0.024)))


@pytest.mark.task("trigram_viterbi", hint="Even the empty sentence takes the step to </s>.")
def test_edges(student):
    """One word and no words are decoded, and an impossible word raises ValueError."""
    transition, emission = small_hmm()
    expect(student.trigram_viterbi(transition, emission, [1]), ([1], math.log2(0.6 / 9)))
    expect(student.trigram_viterbi(transition, emission, []), ([], math.log2(1 / 3)))
    expect_raises(ValueError, student.trigram_viterbi, transition, emission * [1, 0], [0, 1])


@pytest.mark.task("train_lexicon", hint="Print p after each class, and compare with the handout.")
def test_unknown_word(student):
    """The handout's unknown word is guessed from its ending."""
    expect(student.train_lexicon(TRAIN, ["N", "V"], 1, 1, 1.0, 1.0)("talked"), [3 / 16, 13 / 16])


@pytest.mark.task("train_lexicon", hint="A known word goes through the suffix classes too.")
def test_known_word(student):
    """A known word's own counts come last."""
    lexicon = student.train_lexicon(TRAIN, ["N", "V"], 1, 1, 1.0, 1.0)
    expect(lexicon("Bed"), [47 / 48, 1 / 48])
    expect(lexicon("bed"), [131 / 144, 13 / 144])


@pytest.mark.task("viterbi_training", hint="The best paths here are [1, 0] and [1].")
def test_one_round(student):
    """One round counts along the best paths."""
    result = student.viterbi_training(*small_hmm(), [[0, 0], [1]], 1, (0.0, 0.0, 1.0), 1.0)
    require(len(result) == 2, "a pair (transition, emission)", result)
    expect(result[1], [[2 / 3, 1 / 3], [0.5, 0.5]], "emission")
    expect(result[0][2][1], [0.5, 0, 0.5], "transition[2, 1]")


@pytest.mark.task("tag_scores", hint="Precision divides by the predicted, recall by the gold.")
def test_tag_scores(student):
    """Each tag of either side is scored."""
    result = student.tag_scores([["N", "N"], ["N", "V"]], [["N", "V"], ["D", "V"]])
    expect(result, {"N": (1.0, 1 / 3, 0.5), "V": (0.5, 1.0, 2 / 3), "D": (0.0, 0.0, 0.0)})


@pytest.mark.task("bio_spans", hint="Mind the span at the end, and an I- that continues nothing.")
def test_spans(student):
    """The handout's sentence has four spans."""
    result = student.bio_spans(["B-PER", "I-PER", "B-PER", "O", "I-LOC", "I-ORG"])
    expect(result, [("PER", 0, 2), ("PER", 2, 3), ("LOC", 4, 5), ("ORG", 5, 6)])


@pytest.mark.task("span_scores", hint="Half a name is no hit.")
def test_span_scores(student):
    """One of three predicted spans is one of the two gold ones."""
    gold, predicted = [["B-PER", "I-PER"], ["B-LOC"]], [["B-PER", "B-PER"], ["B-LOC"]]
    expect(student.span_scores(gold, predicted), (1 / 3, 0.5, 0.4))


@pytest.mark.task("trigram_tagger", hint="Return tags, not numbers, and [] for an empty sentence.")
def test_tagger(student):
    """Unknown words are tagged by their shape and ending."""
    result = student.trigram_tagger(TRAIN, [["Fred", "talked"], [], ["bed", "bed"]])
    expect(result, [["N", "V"], [], ["N", "N"]])
