"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import json
import math

import numpy as np
import pytest

from nlpkit.trellis import Trellis
from selfcheck import Mismatch, expect, expect_raises, lines_run, require

TRAIN = [[("a", "X"), ("b", "Y"), ("a", "Z")], [("a", "X"), ("c", "X"), ("b", "Y")]]
TAGS, WORDS = ["VB", "JJ", "DT", "NN"], ["open", "a", "tuna", "can"]
TUNA_CELLS = [
    [0.05, 0.1, 0, 0],
    [0, 0, 0.024, 0.0036],
    [0, 0, 0, 0.000288],
    [6.912e-5, 0, 0, 5.76e-7],
]
TUNA_SCORES = [[math.log2(p) if p else -math.inf for p in row] for row in TUNA_CELLS]
TUNA_BACK = [[0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 2], [3, 0, 0, 3]]


def tables(data, name):
    hmm = json.loads((data / f"{name}.json").read_text("utf-8"))
    return [np.array(hmm[table]) for table in ("initial", "transition", "emission")]


def tagged(*lines):
    return [[tuple(token.split("_")) for token in line.split()] for line in lines]


def small_hmm():
    """Three states and two words, with no zeros and no ties. The rows sum to less than 1."""
    transition = [[0.11, 0.53, 0.29], [0.07, 0.19, 0.61], [0.47, 0.23, 0.13]]
    emission = [[0.59, 0.31], [0.17, 0.71], [0.43, 0.37]]
    return np.array([0.41, 0.05, 0.3]), np.array(transition), np.array(emission)


def rare_hmm():
    """Two states that must alternate, and a word that is almost impossible."""
    return np.array([0.0, 1.0]), np.array([[0.0, 1.0], [1.0, 0.0]]), np.array([[2.0**-120], [0.5]])


def require_integers(numbers, what):
    kind = np.asarray(numbers).dtype
    require(kind.kind in "iu", f"integers in {what}", f"{kind.name} numbers")


def expect_linear(decode, *model):
    few, many = (lines_run(decode, *model, [0, 1] * pairs) for pairs in (5, 50))
    require(many <= 25 * few, "at most 25 times the lines run for 100 words as for 10", many / few)


@pytest.mark.task("most_frequent_tags")
def test_baseline(student):
    """Known words get their commonest tag, and unknown ones the commonest of all."""
    expect(student.most_frequent_tags(TRAIN, ["b", "a", "B"]), ["Y", "X", "X"])


@pytest.mark.task("most_frequent_tags")
def test_commonest_tag(student):
    """The commonest tag wins, not the first or the last, and case is kept."""
    train = tagged("can_N can_M Can_V", "can_M can_V scan_N scan_N")
    expect(student.most_frequent_tags(train, ["can", "Can", "scan", "can"]), ["M", "V", "N", "M"])
    expect(student.most_frequent_tags(train, []), [])


@pytest.mark.task("most_frequent_tags")
def test_names_of_tags(student):
    """The tags' names do not matter: the commonest may be anywhere in the alphabet."""
    train = tagged("a_Y a_X a_Y a_Z a_Z a_Y", "b_Z b_X b_Z")
    expect(student.most_frequent_tags(train, ["a", "b"]), ["Y", "Z"])


@pytest.mark.task("most_frequent_tags")
def test_unknown_word(student):
    """An unknown word gets the tag with the most tokens, not with the most words."""
    train = tagged("a_N the_D b_N", "the_D the_D the_D c_N ran_V")
    expect(student.most_frequent_tags(train, ["he", "A"]), ["D", "D"])
    train = tagged("a_X a_X b_X b_Y b_Y c_X c_Y c_Y d_X")
    expect(student.most_frequent_tags(train, ["new"]), ["X"])


@pytest.mark.task("most_frequent_tags")
def test_every_token_votes(student):
    """Every token counts, among any number of tags, and each word is answered by itself."""
    train = tagged("a_X a_X a_Y a/b_C", "b_X b_X b_X b_Y b_Y b_Z b_Z")
    expect(student.most_frequent_tags(train, ["a", "b", "a/b", "new"]), ["X", "X", "C", "X"])


@pytest.mark.task("accuracy")
def test_accuracy(student):
    """Tokens are pooled over all sentences."""
    expect(student.accuracy([["X"], ["X", "Y", "Z"]], [["X"], ["X", "Z", "Y"]]), 0.5)


@pytest.mark.task("accuracy")
def test_accuracy_is_exact(student):
    """Tags agree only if they are equal and in the same place, and nothing is rounded."""
    expect(student.accuracy([["DT", "NN", "VB"]], [["DT", "NNS", "DT"]]), 1 / 3)
    gold, predicted = [["X", "Y"], [], ["Y"], list("ZZXX")], [["X", "X"], [], ["Y"], list("ZZXY")]
    expect(student.accuracy(gold, predicted), 5 / 7)
    expect(student.accuracy([["X"]], [["Y"]]), 0.0)


@pytest.mark.task("accuracy")
def test_accuracy_of_similar_tags(student):
    """A part of a tag is not the tag, and equal sentences each have their prediction."""
    expect(student.accuracy([["NNS", "X"], ["NNS", "X"]], [["NN", "X"], ["NNS", "X"]]), 0.75)


@pytest.mark.task("estimate_hmm")
def test_estimates(student):
    """The handout's two sentences give its four tables."""
    result = student.estimate_hmm(TRAIN, ["X", "Y", "Z"], ["a", "b", "c"])
    require(len(result) == 4, "four arrays", result)
    expect(result[0], [1, 0, 0], "initial")
    expect(result[1], [[1 / 3, 2 / 3, 0], [0, 0, 0.5], [0, 0, 0]], "transition")
    expect(result[2], [[2 / 3, 0, 1 / 3], [0, 1, 0], [1, 0, 0]], "emission")
    expect(result[3], [0, 0.5, 1], "final")


@pytest.mark.task("estimate_hmm")
def test_given_order(student):
    """The tables follow the order of `tags` and `words`, and case is kept."""
    train = tagged("the_Y The_X the_Y he_Y", "he_X", "the_Y he_Y he_Y the_Y he_X")
    result = student.estimate_hmm(train, ["Y", "X"], ["the", "unseen", "The", "he"])
    expect(result[0], [2 / 3, 1 / 3], "initial")
    expect(result[1], [[4 / 7, 2 / 7], [1 / 3, 0.0]], "transition")
    expect(result[2], [[4 / 7, 0.0, 0.0, 3 / 7], [0.0, 0.0, 1 / 3, 2 / 3]], "emission")
    expect(result[3], [1 / 7, 2 / 3], "final")


@pytest.mark.task("estimate_hmm")
def test_small_shares(student):
    """A small share keeps all its digits."""
    emission = student.estimate_hmm(tagged("a_X " * 16 + "b_X"), ["X"], ["a", "b"])[2]
    expect(emission, [[16 / 17, 1 / 17]], "emission")


@pytest.mark.task("estimate_hmm")
def test_words_like_tags(student):
    """A word may be spelt like a tag, a last token may occur earlier, and `words` may have more."""
    expect(
        student.estimate_hmm(tagged("._. ._X ._.", "X_X"), ["X", "."], [".", "X", "z"]),
        ([0.5, 0.5], [[0.0, 0.5], [0.5, 0.0]], [[0.5, 0.5, 0.0], [1.0, 0.0, 0.0]], [0.5, 0.5]),
    )


@pytest.mark.task("path_score")
def test_path_score(student, data):
    """VB DT NN NN has probability 5.76e-7 for "open a tuna can"."""
    score = student.path_score(*tables(data, "tuna"), [0, 1, 2, 3], [0, 2, 3, 3])
    expect(score, math.log2(5.76e-7))


@pytest.mark.task("path_score")
def test_path_score_edges(student, data):
    """An impossible path scores -inf, and the empty one 0."""
    expect(student.path_score(*tables(data, "tuna"), [0, 1], [1, 2]), -math.inf)
    expect(student.path_score(*tables(data, "tuna"), [], []), 0.0)


@pytest.mark.task("path_score")
def test_other_paths(student):
    """One start, a transition for each step and an emission for each word are scored."""
    expect(student.path_score(*small_hmm(), [1], [2]), math.log2(0.3 * 0.37))
    expect(student.path_score(*small_hmm(), [1, 0, 0], [1, 2, 0]), -8.5972279)


@pytest.mark.task("path_score")
def test_unlikely_paths(student):
    """A tiny probability is not 0, a start of 0 is, and a long path does not underflow."""
    expect(student.path_score(*rare_hmm(), [0, 0], [1, 0]), -121.0)
    expect(student.path_score(*rare_hmm(), [0], [0]), -math.inf)
    expect(student.path_score(*rare_hmm(), [0, 0], [1, 1]), -math.inf)
    expect(student.path_score(*small_hmm(), [0] * 1200, [1] * 1200), -5944.7124)


@pytest.mark.task("path_score")
def test_many_tiny_probabilities(student):
    """Several tiny probabilities in a row keep their exact score."""
    expect(student.path_score(*rare_hmm(), [0] * 20, [1, 0] * 10), -1210.0)
    expect(
        student.path_score(
            np.ones(1), np.ones((1, 1)), np.array([[2.0**-125]]), [0] * 10, [0] * 10
        ),
        -1250.0,
    )


@pytest.mark.task("fill_trellis", hint="Work out the marked cell by hand, from the word before it.")
def test_tuna_trellis(student, data):
    """The trellis of "open a tuna can" is right cell by cell."""
    result = student.fill_trellis(*tables(data, "tuna"), [0, 1, 2, 3])
    require(isinstance(result, (tuple, list)) and len(result) == 2, "a pair (scores, back)", result)
    picture = Trellis(*result, TAGS, WORDS, expected=TUNA_SCORES, expected_back=TUNA_BACK)
    if picture.problem:
        error = Mismatch(picture.problem, "the trellis in the handout", result[0])
        error.picture = picture
        raise error


@pytest.mark.task("fill_trellis")
def test_full_trellis(student):
    """Every cell takes its best predecessor, which need not be the best cell before it."""
    scores, back = student.fill_trellis(*small_hmm(), [1, 0, 1])
    expect(
        scores,
        [
            [-2.9759641, -4.8160372, -3.1713684],
            [-5.0218489, -6.4482931, -5.9794307],
            [-8.7583579, -6.4318937, -8.2421269],
        ],
        "scores",
    )
    expect(back[1:], [[2, 0, 0], [2, 0, 0]], "back[1:]")


@pytest.mark.task("fill_trellis")
def test_integer_pointers(student):
    """The back pointers are integers, so that they can index an array."""
    require_integers(student.fill_trellis(*small_hmm(), [1, 0])[1][1], "`back`")


@pytest.mark.task("fill_trellis")
def test_trellis_edges(student):
    """One word fills one row, and a sentence with no path raises no error."""
    expect(student.fill_trellis(*rare_hmm(), [0])[0], [[-math.inf, -1.0]], "scores")
    scores, _ = student.fill_trellis(np.array([1.0, 0.0]), np.eye(2), np.eye(2), [0, 1])
    expect(scores, [[0.0, -math.inf], [-math.inf, -math.inf]], "scores")


@pytest.mark.task("fill_trellis")
def test_long_trellis(student):
    """Tiny probabilities keep their exact score, and many do not underflow."""
    scores, _ = student.fill_trellis(*rare_hmm(), [0] * 20)
    expect(scores[-1], [-1210.0, -math.inf], "the last word's scores")


@pytest.mark.task("fill_trellis")
def test_every_cell_is_filled(student):
    """Cells after a dead end and far behind the best are filled, and a tie points to a winner."""
    expect(
        student.fill_trellis(np.array([1.0, 0.0]), np.eye(2), np.eye(2), [1, 0])[0],
        [[-math.inf, -math.inf], [-math.inf, -math.inf]],
        "scores",
    )
    scores, _ = student.fill_trellis(np.array([1.0, 2.0**-100]), np.eye(2), np.ones((2, 1)), [0, 0])
    expect(scores, [[0.0, -100.0], [0.0, -100.0]], "scores")
    _, back = student.fill_trellis(
        np.array([0.0, 0.5, 0.5]), np.ones((3, 3)), np.ones((3, 1)), [0, 0]
    )
    require(back[1][0] in (1, 2), "back[1][0] = 1 or 2", back[1][0])


@pytest.mark.task("viterbi")
def test_tuna_path(student, data):
    """The best path for "open a tuna can" is VB DT NN VB."""
    expect(student.viterbi(*tables(data, "tuna"), [0, 1, 2, 3]), ([0, 2, 3, 0], -13.820537))


@pytest.mark.task("viterbi")
def test_janet_path(student, data):
    """The best path for "Janet will back the bill" is NNP MD VB DT NN."""
    result = student.viterbi(*tables(data, "janet"), [0, 1, 2, 3, 4])
    expect(result, ([0, 1, 2, 6, 4], math.log2(2.0136e-15)), rel=1e-5)


@pytest.mark.task("viterbi")
def test_edges(student):
    """No observations give ([], 0.0), and impossible ones a ValueError."""
    hmm = np.array([0.5, 0.5]), np.eye(2), np.eye(2)
    expect(student.viterbi(*hmm, []), ([], 0.0))
    expect_raises(ValueError, student.viterbi, *hmm, [0, 1])


@pytest.mark.task("viterbi")
def test_long_sentence(student):
    """Three thousand steps do not underflow."""
    hmm = np.array([1.0, 0.0]), np.eye(2), np.full((2, 2), 0.5)
    expect(student.viterbi(*hmm, [0, 1] * 1500), ([0] * 3000, -3000.0))


@pytest.mark.task("viterbi")
def test_small_model(student):
    """Sentences of one word and of several get their best path and its score."""
    expect(student.viterbi(*small_hmm(), [0]), ([0], -2.0475173))
    expect(student.viterbi(*small_hmm(), [1, 0, 1]), ([2, 0, 1], -6.4318937))
    expect(student.viterbi(*small_hmm(), [0, 0, 1, 1, 0]), ([2, 0, 1, 2, 0], -10.213084))
    expect(student.viterbi(*small_hmm(), [1, 1]), ([0, 1], -4.3860089))


@pytest.mark.task("viterbi")
def test_extreme_probabilities(student):
    """A tiny probability is not 0, and a certain path scores 0."""
    expect(student.viterbi(*rare_hmm(), [0, 0]), ([1, 0], -121.0))
    expect(student.viterbi(*rare_hmm()[:2], np.eye(2), [1, 0, 1]), ([1, 0, 1], 0.0))


@pytest.mark.task("viterbi")
def test_integer_path(student):
    """The path holds integers."""
    require_integers(student.viterbi(*small_hmm(), [1, 0, 1])[0], "the path")


@pytest.mark.task("viterbi")
def test_growth(student):
    """Ten times the words take about ten times the steps."""
    expect_linear(student.viterbi, *small_hmm())


@pytest.mark.task("viterbi")
def test_impossible_word(student):
    """A sentence of one impossible word raises ValueError too."""
    expect_raises(ValueError, student.viterbi, np.array([1.0, 0.0]), np.eye(2), np.eye(2), [1])


@pytest.mark.task("viterbi_with_end")
def test_end_state(student, data):
    """If verbs hardly ever end a sentence, "can" becomes a noun."""
    final = np.array([0.001, 0.0, 0.0, 0.5])
    result = student.viterbi_with_end(*tables(data, "tuna"), final, [0, 1, 2, 3])
    expect(result, ([0, 2, 3, 3], math.log2(2.88e-7)))


@pytest.mark.task("viterbi_with_end")
def test_end_counts_once(student):
    """`final` counts once, for the last state, and can change the earlier ones."""
    final = np.array([0.013, 0.47, 0.0029])
    expect(student.viterbi_with_end(*small_hmm(), final, [0]), ([1], -7.9675888))
    expect(student.viterbi_with_end(*small_hmm(), final, [0, 0, 0]), ([2, 0, 1], -9.3666339))
    expect(
        student.viterbi_with_end(*small_hmm(), final[[2, 0, 1]], [1, 0, 1, 1]),
        ([2, 0, 1, 2], -9.6686827),
    )


@pytest.mark.task("viterbi_with_end")
def test_end_edges(student):
    """No observations give ([], 0.0), and a sentence that cannot stop a ValueError."""
    final = np.array([0.5, 0.0])
    expect(student.viterbi_with_end(*rare_hmm(), final, []), ([], 0.0))
    expect(student.viterbi_with_end(*rare_hmm(), final, [0, 0]), ([1, 0], -122.0))
    expect_raises(ValueError, student.viterbi_with_end, *rare_hmm(), final, [0])


@pytest.mark.task("viterbi_with_end")
def test_integer_path_with_end(student):
    """The path holds integers."""
    require_integers(student.viterbi_with_end(*small_hmm(), np.ones(3), [1, 0, 1])[0], "the path")


@pytest.mark.task("viterbi_with_end")
def test_long_sentence_with_end(student):
    """Twelve hundred steps do not underflow."""
    hmm = np.array([1.0, 0.0]), np.eye(2), np.full((2, 2), 0.5), np.array([0.25, 1.0])
    expect(student.viterbi_with_end(*hmm, [0, 1] * 600), ([0] * 1200, -1202.0))


@pytest.mark.task("viterbi_with_end")
def test_growth_with_end(student):
    """Ten times the words take about ten times the steps."""
    expect_linear(student.viterbi_with_end, *small_hmm(), np.ones(3))


@pytest.mark.task("viterbi_with_end")
def test_tiny_even_end(student):
    """`final` is in the score also where it is tiny, or the same for all states."""
    expect(student.viterbi_with_end(*small_hmm(), np.full(3, 1e-30), [1, 1]), ([0, 1], -104.04385))


@pytest.mark.task("tag_sentences")
def test_tagger(student):
    """Two sentences of training tag known and unknown words."""
    result = student.tag_sentences(TRAIN, [["a", "b", "a"], ["a", "c", "b"], ["a", "new"], []])
    expect(result, [["X", "Y", "Z"], ["X", "X", "Y"], ["X", "Y"], []])


@pytest.mark.task("tag_sentences")
def test_words_decide(student):
    """The words, in their own case, decide between paths that are otherwise alike."""
    train = tagged("The_D he_N", "the_N then_V", "he_V The_D", "he_N")
    expect(
        student.tag_sentences(train, [["The"], ["the", "he"], ["then"], ["he", "The"]]),
        [["D"], ["N", "V"], ["V"], ["V", "D"]],
    )


@pytest.mark.task("tag_sentences")
def test_unknown_word_is_like_no_known_one(student):
    """An unknown word is equally likely under every tag, so the transitions decide."""
    train = tagged("a_X", "m_Y", "m_Y", "m_Y", "z_Z")
    expect(student.tag_sentences(train, [["new"], ["a"], ["z"]]), [["Y"], ["X"], ["Z"]])


@pytest.mark.task("tag_sentences")
def test_end_state_decides(student):
    """The end state takes part in choosing the tags."""
    train = tagged("a_X b_Y", "a_X a_X b_Y", "a_Y")
    expect(
        student.tag_sentences(train, [["a"], ["new", "new"], ["b", "a"]]),
        [["Y"], ["X", "Y"], ["X", "Y"]],
    )


@pytest.mark.task("tag_sentences")
def test_smoothing_weights(student):
    """Known words are smoothed too, with the given lambda_1 and vocab_size."""
    train = tagged("a_X", "a_X", "a_X", "b_Y")
    expect(student.tag_sentences(train, [["b"]]), [["Y"]])
    expect(student.tag_sentences(train, [["b"]], 0.4, 1), [["X"]])
    expect(student.tag_sentences(train, [["b"]], 0.4, 4), [["Y"]])
    expect(student.tag_sentences(train, [["b"]], 0.7, 1), [["Y"]])
    expect(student.tag_sentences(train, [["b"]], 0.0, 10), [["X"]])


@pytest.mark.task("tag_sentences")
def test_each_sentence_alike(student):
    """Every sentence gets the same model, and an unknown word is not the word `<unk>`."""
    train = tagged("a_X", "a_X", "a_X", "<unk>_Y")
    expect(student.tag_sentences(train, [["new"]]), [["X"]])
    expect(student.tag_sentences(train, [["<unk>"]] * 4, 0.7, 1), [["Y"]] * 4)


@pytest.mark.task("tag_sentences")
def test_unknown_word_after_a_known_one(student):
    """An unknown word takes nothing from the word before it."""
    train = tagged("b_X", "c_X a_X a_Y")
    expect(student.tag_sentences(train, [["b", "new"]]), [["X", "Y"]])
