"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import math

import numpy as np
import pytest

from selfcheck import expect, expect_raises, lines_run, require

TRAIN = [[("Ted", "N"), ("walked", "V")], [("bed", "N"), ("bed", "N")]]
PATHS = [[0, 1, 0], [0, 0, 1], [1, 1, 0, 1, 1], [1]]
TAGS = ["V", "N", "D"]


def small_hmm():
    """The handout's: each step is one of three, but after tags 1, 0 the sentence likely stops."""
    transition = np.full((3, 3, 3), 1 / 3)
    transition[1, 0] = [0.05, 0.05, 0.9]
    return transition, np.array([[0.6, 0.4], [0.4, 0.6]])


def tagged(*lines):
    return [[tuple(token.split("_")) for token in line.split()] for line in lines]


STORY = tagged(
    "the_D dog_N walked_V",
    "The_D red_N bed_N talked_V",
    "Ted_N walks_V the_D walks_N",
    "the_D dog_N s_N dog_V",
)


def uneven_hmm():
    """Two tags and three words, with no zeros and no ties."""
    transition = [
        [[0.11, 0.53, 0.29], [0.07, 0.19, 0.61], [0.3, 0.3, 0.3]],
        [[0.67, 0.03, 0.17], [0.47, 0.23, 0.13], [0.3, 0.3, 0.3]],
        [[0.41, 0.37, 0.05], [0.09, 0.83, 0.02], [0.59, 0.31, 0.01]],
    ]
    return np.array(transition), np.array([[0.43, 0.14, 0.33], [0.26, 0.71, 0.06]])


@pytest.mark.task("trigram_transitions")
def test_seen_context(student):
    """A seen context mixes three estimates."""
    q = student.trigram_transitions([[0, 1], [0, 0, 1]], 2, (0.2, 0.3, 0.5))
    expect(np.shape(q), (3, 3, 3), "the shape")
    expect(q[0][0][1], 0.2 * 2 / 7 + 0.3 * 2 / 3 + 0.5 * 1, "q[0, 0, 1]")


@pytest.mark.task("trigram_transitions")
def test_rows_sum_to_one(student):
    """Every row sums to 1, also for a tag that never occurs."""
    q = student.trigram_transitions([[0, 1], [0, 0, 1]], 3, (0.2, 0.3, 0.5))
    expect(np.sum(q, axis=2), np.ones((4, 4)), "the sum of q")


@pytest.mark.task("trigram_transitions")
def test_each_estimate(student):
    """Each weight alone gives its own relative frequency."""
    expect(
        student.trigram_transitions(PATHS, 2, (1.0, 0.0, 0.0))[0][1],
        [0.3125, 0.4375, 0.25],
        "q[0, 1]",
    )
    expect(
        student.trigram_transitions(PATHS, 2, (0.0, 1.0, 0.0))[0][1],
        [2 / 7, 2 / 7, 3 / 7],
        "q[0, 1]",
    )
    expect(
        student.trigram_transitions(PATHS, 2, (0.0, 0.0, 1.0))[0][1],
        [1 / 3, 1 / 3, 1 / 3],
        "q[0, 1]",
    )


@pytest.mark.task("trigram_transitions")
def test_sentence_start(student):
    """Each path starts in the context (S, S), and may be empty."""
    q = student.trigram_transitions([*PATHS, []], 2, (0.2, 0.3, 0.5))
    expect(q[2][2], [0.37882353, 0.40235294, 0.21882353], "q[2, 2]")
    expect(q[2][0], [0.36882353, 0.51235294, 0.11882353], "q[2, 0]")


@pytest.mark.task("trigram_transitions")
def test_unseen_contexts(student):
    """An unseen context takes the next shorter one's estimate."""
    q = student.trigram_transitions([[0, 1], [0, 0, 1]], 3, (0.2, 0.3, 0.5))
    expect(q[1][0], [37 / 105, 62 / 105, 0.0, 2 / 35], "q[1, 0]")
    expect(q[0][2], [3 / 7, 2 / 7, 0.0, 2 / 7], "q[0, 2]")
    expect(q[0][3], [31 / 35, 2 / 35, 0.0, 2 / 35], "q[0, 3]")


@pytest.mark.task("trigram_transitions")
def test_repeated_trigram(student):
    """A trigram counts each time that a path has it."""
    expect(
        student.trigram_transitions([[0, 0, 0, 0, 1]], 2, (0.0, 0.0, 1.0))[0][0],
        [0.66666667, 0.33333333, 0.0],
        "q[0, 0]",
    )


@pytest.mark.task("trigram_viterbi")
def test_decoding(student):
    """The way a sentence stops can change its earlier tags."""
    expect(student.trigram_viterbi(*small_hmm(), [0, 0]), ([1, 0], math.log2(0.024)))


@pytest.mark.task("trigram_viterbi")
def test_edges(student):
    """One word and no words are decoded, and an impossible word raises ValueError."""
    transition, emission = small_hmm()
    expect(student.trigram_viterbi(transition, emission, [1]), ([1], math.log2(0.6 / 9)))
    expect(student.trigram_viterbi(transition, emission, []), ([], math.log2(1 / 3)))
    expect_raises(ValueError, student.trigram_viterbi, transition, emission * [1, 0], [0, 1])


@pytest.mark.task("trigram_viterbi")
def test_longer_sentences(student):
    """Each tag depends on the two before it, in their order."""
    expect(student.trigram_viterbi(*uneven_hmm(), [1, 0]), ([1, 1], -7.3394187))
    expect(student.trigram_viterbi(*uneven_hmm(), [1, 1, 2]), ([1, 1, 0], -8.1918175))
    expect(student.trigram_viterbi(*uneven_hmm(), [0, 1, 1, 2, 0]), ([0, 1, 1, 0, 0], -13.067317))
    expect(
        student.trigram_viterbi(*uneven_hmm(), [2, 0, 0, 0, 1, 2]), ([0, 0, 1, 1, 1, 0], -19.922794)
    )


@pytest.mark.task("trigram_viterbi")
def test_tables_as_they_are(student):
    """Entries may be tiny or above 1, and a sentence that cannot stop raises ValueError."""
    transition, emission = uneven_hmm()
    expect(student.trigram_viterbi(transition, emission * 1e-30, [0, 1]), ([0, 1], -203.93612))
    expect(student.trigram_viterbi(transition, emission * 50, [0, 1]), ([0, 1], 6.6672771))
    expect_raises(ValueError, student.trigram_viterbi, transition * [1, 1, 0], emission, [0, 1])


@pytest.mark.task("trigram_viterbi")
def test_integer_path(student):
    """The path holds integers."""
    kind = np.asarray(student.trigram_viterbi(*uneven_hmm(), [0, 1, 2])[0]).dtype
    require(kind.kind in "iu", "integers in the path", f"{kind.name} numbers")


@pytest.mark.task("trigram_viterbi")
def test_long_sentence(student):
    """Twelve hundred words do not underflow."""
    result = student.trigram_viterbi(np.full((2, 2, 2), 0.5), np.array([[0.25]]), [0] * 1200)
    expect(result, ([0] * 1200, -3601.0))


@pytest.mark.task("trigram_viterbi")
def test_growth(student):
    """Four times the tags take at most about 64 times the steps."""
    few, many = (
        lines_run(student.trigram_viterbi, np.full((s + 1,) * 3, 0.1), np.ones((s, 1)), [0] * 4)
        for s in (4, 16)
    )
    require(many <= 80 * few, "at most 80 times the lines run for 16 tags as for 4", many / few)


@pytest.mark.task("trigram_viterbi")
def test_end_decides(student):
    """A lone word stops from its own tag, and a path far behind can still win."""
    transition, emission = uneven_hmm()
    expect(student.trigram_viterbi(transition, emission, [1]), ([1], -7.8276251))
    transition[2, 2, 1], transition[2, 0] = 1e-30, 0
    expect(student.trigram_viterbi(transition, emission, [0, 1]), ([1, 1], -105.3076))


@pytest.mark.task("train_lexicon")
def test_unknown_word(student):
    """The handout's unknown word is guessed from its ending."""
    expect(student.train_lexicon(TRAIN, ["N", "V"], 1, 1, 1.0, 1.0)("talked"), [3 / 16, 13 / 16])


@pytest.mark.task("train_lexicon")
def test_known_word(student):
    """A known word's own counts come last."""
    lexicon = student.train_lexicon(TRAIN, ["N", "V"], 1, 1, 1.0, 1.0)
    expect(lexicon("Bed"), [47 / 48, 1 / 48])
    expect(lexicon("bed"), [131 / 144, 13 / 144])


@pytest.mark.task("train_lexicon")
def test_without_suffixes(student):
    """With no rare words, it goes from P(tag) to the word in any case and the word itself."""
    lexicon = student.train_lexicon(STORY, TAGS, 0, 2, 2.0, 0.5)
    expect(lexicon("balked"), [4 / 15, 7 / 15, 4 / 15], "lexicon('balked')")
    expect(lexicon("THE"), [4 / 135, 7 / 135, 124 / 135], "lexicon('THE')")
    expect(lexicon("dog"), [0.33197279, 0.66258503, 0.0054421769], "lexicon('dog')")


@pytest.mark.task("train_lexicon")
def test_suffixes(student):
    """Suffixes go from short to long, up to `longest` or the word's length, within a shape."""
    lexicon = student.train_lexicon(STORY, TAGS, 9, 3, 2.0, 0.5)
    expect(lexicon("balked"), [0.73901235, 0.24790123, 0.01308642], "lexicon('balked')")
    expect(lexicon("Fred"), [8 / 135, 104 / 135, 23 / 135], "lexicon('Fred')")
    expect(lexicon("ed"), [0.47802469, 0.49580247, 0.02617284], "lexicon('ed')")
    expect(lexicon("s"), [0.035654321, 0.95387654, 0.010469136], "lexicon('s')")
    expect(lexicon("42"), [4 / 15, 7 / 15, 4 / 15], "lexicon('42')")


@pytest.mark.task("train_lexicon")
def test_rare_words(student):
    """A word is rare by all its tags together, and a second call gives the same answer."""
    lexicon = student.train_lexicon(STORY, TAGS, 2, 1, 0.5, 3.0)
    expect(lexicon("fog"), [94 / 225, 127 / 225, 4 / 225], "lexicon('fog')")
    expect(lexicon("talks"), [0.34539683, 0.65206349, 0.0025396825], "lexicon('talks')")
    expect(lexicon("fog"), [94 / 225, 127 / 225, 4 / 225], "the second lexicon('fog')")


@pytest.mark.task("train_lexicon")
def test_lexicon_defaults(student):
    """By default a word is rare up to ten times, and suffixes have up to four characters."""
    lexicon = student.train_lexicon(
        tagged("singing_V morning_N") * 10 + tagged("morning_N The_D"), TAGS
    )
    expect(lexicon("ringing"), [0.99775533, 0.0020576132, 0.00018705574], "lexicon('ringing')")
    expect(lexicon("the"), [9 / 22, 1 / 12, 67 / 132], "lexicon('the')")


@pytest.mark.task("train_lexicon")
def test_letter_case(student):
    """Rarity and endings keep the letter case."""
    lexicon = student.train_lexicon(STORY + tagged("Noted_V"), TAGS, 1, 3, 1.0, 1.0)
    expect(lexicon("She"), [0.08203125, 0.08984375, 0.828125], "lexicon('She')")
    expect(lexicon("Voted"), [0.74045139, 0.2421875, 0.017361111], "lexicon('Voted')")


@pytest.mark.task("train_lexicon")
def test_two_lexicons(student):
    """A second lexicon does not disturb the first."""
    first = student.train_lexicon(TRAIN, ["N", "V"], 1, 1, 1.0, 1.0)
    student.train_lexicon([[("bed", "N"), ("go", "V")]], ["N", "V"], 2, 2, 0.5, 0.5)
    expect(first("talked"), [3 / 16, 13 / 16])


@pytest.mark.task("viterbi_training")
def test_one_round(student):
    """One round counts along the best paths."""
    result = student.viterbi_training(*small_hmm(), [[0, 0], [1]], 1, (0.0, 0.0, 1.0), 1.0)
    require(len(result) == 2, "a pair (transition, emission)", result)
    expect(result[1], [[2 / 3, 1 / 3], [0.5, 0.5]], "emission")
    expect(result[0][2][1], [0.5, 0, 0.5], "transition[2, 1]")


@pytest.mark.task("viterbi_training")
def test_k_and_weights(student):
    """The emissions use k and all V words, and the transitions the given weights."""
    arguments = (*uneven_hmm(), [[1, 1, 0], [0, 1]], 1, (0.2, 0.3, 0.5), 0.5)
    transition, emission = student.viterbi_training(*arguments)
    expect(emission, [[5 / 7, 1 / 7, 1 / 7], [1 / 9, 7 / 9, 1 / 9]], "emission")
    expect(transition[2][2], [16 / 35, 17 / 35, 2 / 35], "transition[2, 2]")


@pytest.mark.task("viterbi_training")
def test_several_rounds(student):
    """Each round decodes with the model of the round before, and counts afresh."""
    sentences = [[2], [2, 0, 2], [1, 0, 2]]
    transition, emission = student.viterbi_training(
        *uneven_hmm(), sentences, 2, (0.2, 0.3, 0.5), 2.0
    )
    expect(emission, [[2 / 9, 2 / 9, 5 / 9], [0.4, 0.3, 0.3]], "emission")
    expect(transition[2][2], [49 / 150, 46 / 75, 0.06], "transition[2, 2]")


@pytest.mark.task("viterbi_training")
def test_no_rounds(student):
    """After 0 rounds the tables are the given ones."""
    expect(student.viterbi_training(*uneven_hmm(), [[0]], 0, (0.2, 0.3, 0.5), 1.0), uneven_hmm())


@pytest.mark.task("viterbi_training")
def test_repeated_sentence(student):
    """A sentence counts each time that it occurs."""
    result = student.viterbi_training(*uneven_hmm(), [[0, 1], [0, 1]], 1, (0.2, 0.3, 0.5), 1.0)
    expect(result[1], [[0.6, 0.2, 0.2], [0.2, 0.6, 0.2]], "emission")


@pytest.mark.task("tag_scores")
def test_tag_scores(student):
    """Each tag of either side is scored."""
    result = student.tag_scores([["N", "N"], ["N", "V"]], [["N", "V"], ["D", "V"]])
    expect(result, {"N": (1.0, 1 / 3, 0.5), "V": (0.5, 1.0, 2 / 3), "D": (0.0, 0.0, 0.0)})


@pytest.mark.task("tag_scores")
def test_missing_tags(student):
    """A tag that is never predicted or never right scores 0, and no tokens give {}."""
    expect(
        student.tag_scores([["NN", "NNS", "VB", "NN"]], [["NN", "VB", "NN", "NN"]]),
        {"NN": (2 / 3, 1.0, 0.8), "NNS": (0.0, 0.0, 0.0), "VB": (0.0, 0.0, 0.0)},
    )
    expect(student.tag_scores([], []), {})


@pytest.mark.task("tag_scores")
def test_low_scores(student):
    """F1 is right where precision and recall are low, and a sentence may be empty."""
    expect(
        student.tag_scores([[], list("XXXYY")], [[], list("XYYXX")]),
        {"X": (0.33333333, 0.33333333, 0.33333333), "Y": (0.0, 0.0, 0.0)},
    )


@pytest.mark.task("bio_spans")
def test_spans(student):
    """The handout's sentence has four spans."""
    result = student.bio_spans(["B-PER", "I-PER", "B-PER", "O", "I-LOC", "I-ORG"])
    expect(result, [("PER", 0, 2), ("PER", 2, 3), ("LOC", 4, 5), ("ORG", 5, 6)])


@pytest.mark.task("bio_spans")
def test_long_and_adjacent_spans(student):
    """A span may be long, end before O, or touch the next one."""
    expect(
        student.bio_spans(["O", "B-PER", "I-PER", "I-PER", "O", "B-LOC", "B-LOC", "I-LOC"]),
        [("PER", 1, 4), ("LOC", 5, 6), ("LOC", 6, 8)],
    )


@pytest.mark.task("bio_spans")
def test_stray_inside_tags(student):
    """An I- tag that continues nothing starts a span, which the next I- may continue."""
    expect(
        student.bio_spans(["I-PER", "I-PER", "O", "I-PER", "I-SUPER", "I-PER", "O"]),
        [("PER", 0, 2), ("PER", 3, 4), ("SUPER", 4, 5), ("PER", 5, 6)],
    )


@pytest.mark.task("bio_spans")
def test_types_and_no_spans(student):
    """A type may hold hyphens, and a sentence may have no spans or no tags."""
    expect(
        student.bio_spans(["B-WORK-OF-ART", "I-WORK-OF-ART", "B-ORG"]),
        [("WORK-OF-ART", 0, 2), ("ORG", 2, 3)],
    )
    expect(student.bio_spans(["O", "O"]), [])
    expect(student.bio_spans([]), [])


@pytest.mark.task("bio_spans")
def test_whole_sentence(student):
    """A span may be the whole sentence, and its type may begin with B or I."""
    expect(student.bio_spans(["B-BOOK", "I-BOOK"]), [("BOOK", 0, 2)])


@pytest.mark.task("span_scores")
def test_span_scores(student):
    """One of three predicted spans is one of the two gold ones."""
    gold, predicted = [["B-PER", "I-PER"], ["B-LOC"]], [["B-PER", "B-PER"], ["B-LOC"]]
    expect(student.span_scores(gold, predicted), (1 / 3, 0.5, 0.4))


@pytest.mark.task("span_scores")
def test_type_and_sentence(student):
    """A span is right only with its type, and only in its own sentence."""
    gold = [["B-PER", "O"], ["O", "B-LOC"], ["O", "B-LOC"], ["B-ORG", "B-LOC"]]
    predicted = [["O", "O"], ["B-PER", "B-LOC"], ["O", "B-LOC"], ["B-PER", "O"]]
    expect(student.span_scores(gold, predicted), (0.5, 0.4, 4 / 9))


@pytest.mark.task("span_scores")
def test_spans_stay_in_sentences(student):
    """No span crosses from one sentence into the next."""
    expect(student.span_scores([["B-PER"], ["I-PER"]], [["B-PER"], ["O"]]), (1.0, 0.5, 2 / 3))


@pytest.mark.task("span_scores")
def test_no_spans(student):
    """0/0 counts as 0."""
    expect(student.span_scores([["O"]], [["B-PER"]]), (0.0, 0.0, 0.0))
    expect(student.span_scores([["B-PER"]], [["O"]]), (0.0, 0.0, 0.0))
    expect(student.span_scores([["B-PER"]], [["B-LOC"]]), (0.0, 0.0, 0.0))
    expect(student.span_scores([], []), (0.0, 0.0, 0.0))


@pytest.mark.task("span_scores")
def test_sentence_without_names(student):
    """A span that is predicted in a sentence without names lowers the precision."""
    expect(student.span_scores([["O"], ["B-PER"]], [["B-LOC"], ["B-PER"]]), (0.5, 1.0, 0.66666667))


@pytest.mark.task("trigram_tagger")
def test_tagger(student):
    """Unknown words are tagged by their shape and ending."""
    result = student.trigram_tagger(TRAIN, [["Fred", "talked"], [], ["bed", "bed"]])
    expect(result, [["N", "V"], [], ["N", "N"]])


@pytest.mark.task("trigram_tagger")
def test_emissions_by_bayes(student):
    """The emission is P(tag | word) / P(tag), for the word as it is written."""
    sentences = [["balked", "the"], ["the", "dog", "Fred"], ["Fred", "Fred"]]
    expect(student.trigram_tagger(STORY, sentences), [["V", "D"], ["D", "N", "V"], ["D", "N"]])


@pytest.mark.task("trigram_tagger")
def test_other_weights(student):
    """The transitions use the given weights."""
    sentences = [["the", "the"], ["balked", "the"]]
    expect(student.trigram_tagger(STORY, sentences, (1.0, 0.0, 0.0)), [["D", "D"], ["V", "D"]])
    expect(student.trigram_tagger(STORY, sentences, (0.01, 0.09, 0.9)), [["D", "N"], ["N", "V"]])


@pytest.mark.task("trigram_tagger")
def test_share_of_a_tag(student):
    """P(tag) is the tag's share of all tokens, with repeated words and punctuation."""
    train = tagged(
        *["the_D dog_N barks_V !_P"] * 3,
        "the_D cat_N walks_V ?_P",
        "Ted_N walks_V the_D dog_N ..._P",
        "walks_N end_V",
    )
    result = student.trigram_tagger(train, [["walks", "dog"], ["the", ";"], ["new", ";"]])
    expect(result, [["N", "N"], ["D", "P"], ["N", "P"]])


@pytest.mark.task("trigram_tagger")
def test_single_words(student):
    """One word is decoded like any sentence, and each spelling has its own emissions."""
    expect(
        student.trigram_tagger(STORY, [["the"], ["Ted"], ["walks"], ["Balked"], ["balked"]]),
        [["D"], ["N"], ["V"], ["N"], ["V"]],
    )


@pytest.mark.task("trigram_tagger")
def test_share_of_each_tag(student):
    """P(tag) is the tag's share of the tokens, with nothing added."""
    expect(student.trigram_tagger(tagged("b_Y c_X", "c_X"), [["c", "c"]]), [["Y", "X"]])
