import functools

import numpy as np
import pytest

from autograder.checks import call_many, expect, require
from nlpkit import read_conllu

from ..taggings import expect_best_scores
from .models import scores_of


def tagged(*lines):
    return [[tuple(token.split("_")) for token in line.split()] for line in lines]


EWT = ["en_ewt-ud-train.conllu", "en_ewt-ud-test.conllu"]
TAGS = ["V", "N", "D", "P"]
TRAIN = tagged(
    "the_D dog_N walked_V",
    "The_D red_N bed_N talked_V",
    "Ted_P walks_V the_D walks_N",
    "the_D dog_N s_N dog_V 42_N",
    "Reading_P reading_V a_D re-ring_N",
    "a_D ring_N walks_V Ted_P",
)
# By default a word is rare up to ten times, so "singing" is and "morning" is not.
FREQUENT = [*TRAIN, *tagged("singing_V morning_N") * 10, *tagged("morning_N")]
# Endings and whole words that are alike only if letter case is folded.
CASED = [*TRAIN, *tagged("Noted_V Straße_N STRASSE_P")]
KNOWN = ["the", "The", "dog", "walks", "Ted", "s", "Reading", "42"]
UNKNOWN = ["balked", "Fred", "ed", "x", "7", "dogs", "THE", "Dog", "spreading", "un-ring", "?!"]
UNKNOWN += ["Strasse"]
SENTENCES = [
    line.split()
    for line in [
        "the dog walks",
        "Fred balked",
        "",
        *("walks", "the", "Ted", "reading", "a", "x"),
        "dog dog dog",
        "x x x x",
        "Dog ring dogs ed",
        "a reading walks s ?!",
        "ring red Ted the",
        "bed 7 walks dog THE",
    ]
]


def expect_lexicon(student, reference, train, words, *options):
    lexicon = student.train_lexicon(train, TAGS, *options)
    require(callable(lexicon), "a function from a word to its tags' probabilities", lexicon)
    if not options:  # a second lexicon must not disturb the first
        student.train_lexicon(TRAIN, TAGS, 1, 2, 0.5, 3.0)
    # Twice, because a lexicon that works on its own tables in place is right only once.
    rows = [(word,) for word in words] * 2
    actual = call_many(lexicon, rows)
    right = reference.train_lexicon(train, TAGS, *options)
    for answers in (actual[: len(words)], actual[len(words) :]):
        expect(dict(zip(words, answers, strict=True)), {w: right(w) for w in words}, "lexicon")


@pytest.mark.task("train_lexicon", points=0.5)
@pytest.mark.parametrize("options", [(0, 0, 1.0, 1.0), (0, 3, 2.0, 0.25)])
def test_without_suffixes(student, reference, options):
    """With no rare words, it goes from P(tag) to the word in any case, then to the word itself."""
    expect_lexicon(student, reference, TRAIN, [*KNOWN, "THE", "x"], *options)


@pytest.mark.task("train_lexicon", points=0.5)
@pytest.mark.parametrize("options", [(99, 0, 1.0, 1.0), (99, 2, 1.0, 1.0), (99, 6, 0.5, 0.5)])
def test_suffixes(student, reference, options):
    """An unknown word is guessed from its shape and its ever longer suffixes."""
    expect_lexicon(student, reference, TRAIN, UNKNOWN, *options)


@pytest.mark.task("train_lexicon", points=0.5)
@pytest.mark.parametrize(
    ("train", "options"), [(CASED, (1, 3, 2.0, 0.5)), (TRAIN, (2, 1, 0.5, 3.0)), (FREQUENT, ())]
)
def test_rare_words(student, reference, train, options):
    """Only rare words count for suffixes, and the defaults are the handout's."""
    expect_lexicon(student, reference, train, KNOWN + UNKNOWN, *options)


def scorer(reference, train, lambdas):
    tags = sorted({tag for sentence in train for _, tag in sentence})
    paths = [[tags.index(tag) for _, tag in sentence] for sentence in train]
    transition = reference.trigram_transitions(paths, len(tags), lambdas)
    lexicon = reference.train_lexicon(train, tags)
    prior = np.bincount(np.concatenate(paths)) / sum(map(len, paths))

    def score(words, guesses):
        if len(guesses) != len(words) or not all(tag in tags for tag in guesses):
            return -np.inf
        if not words:
            return 0.0
        emission = np.array([lexicon(word) / prior for word in words]).T
        problem = (transition, emission, list(range(len(words))))
        return float(scores_of(problem, [[tags.index(tag) for tag in guesses]])[0])

    return score


def expect_best_tags(student, reference, train, sentences, *options):
    result = student.trigram_tagger(train, sentences, *options)
    require(len(result) == len(sentences), "one list of tags for each sentence", result)
    best = reference.trigram_tagger(train, sentences, *options)
    others = [row for row in zip(sentences, result, best, strict=True) if list(row[1]) != row[2]]
    if others:
        expect_best_scores(others, scorer(reference, train, *options or [(0.1, 0.4, 0.5)]))


@pytest.mark.task("trigram_tagger", points=0.25)
def test_plain_sentences(student, reference):
    """Sentences of known words get the best tags, with the default weights."""
    expect_best_tags(student, reference, TRAIN, [["the", "dog", "walked"], ["a", "bed", "talked"]])


@pytest.mark.task("trigram_tagger", points=0.25)
@pytest.mark.parametrize(
    ("train", "sentences", "options"),
    [
        *((TRAIN, SENTENCES, w) for w in [(), ((1.0, 0.0, 0.0),), ((0.01, 0.09, 0.9),)]),
        # In so small a text, one token more or less changes a tag's share.
        (tagged("b_Y c_X", "c_X"), [["c", "c"]], ()),
    ],
)
def test_small_corpus(student, reference, train, sentences, options):
    """Known, unknown and no words get the best tags, with any weights."""
    expect_best_tags(student, reference, train, sentences, *options)


@functools.cache
def treebank(train_path, test_path):
    """A part of each file, so that plain Python loops are fast enough."""
    sentences = [[word for word, _ in sentence] for sentence in read_conllu(test_path)[::50]]
    return read_conllu(train_path)[::10], sentences


@pytest.mark.task(
    "trigram_tagger",
    points=0.5,
    seconds=60,
    corpora=EWT,
    slow_hint="Count once, before you return the lexicon, and train once for all sentences.",
)
def test_treebank(student, reference, corpus):
    """Sentences of the English Web Treebank get the best tags."""
    expect_best_tags(student, reference, *treebank(*map(corpus, EWT)))
