"""Candidates and the noisy-channel corrector."""

import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, once, require
from nlpkit import EOS, UNK
from nlpkit.histories import events

from .inputs import made_up_model, unigram_model


def expect_candidates(student, reference, word, vocabulary):
    found = student.candidates(word, vocabulary)
    if isinstance(found, (list, tuple)) and all(isinstance(other, str) for other in found):
        found = set(found)
    expect(found, reference.candidates(word, vocabulary))


@pytest.mark.task("candidates", points=0.5)
@pytest.mark.parametrize(
    ("word", "others"),
    [
        ("form", "from for farm forms of"),
        ("cat", "at ct ca scat coat cart cats bat cot cab act cta dog c coats"),
        ("there", "three here theme tehre htere theer their the"),
    ],
)
def test_four_edits(student, reference, word, others):
    """Insertions, deletions, replacements and swaps are found at every place in the word."""
    expect_candidates(student, reference, word, set(others.split()))


spellings = st.text("abA'", min_size=1, max_size=3)


@pytest.mark.task("candidates", points=0.25)
@given(word=spellings, vocabulary=st.sets(spellings, min_size=8, max_size=20))
@example(word="see", vocabulary={"see", "se", "seee", "ees", "ese", "See", "SEE"})
@example(word="cafe", vocabulary={"café", "caf3", "ca-fe", "face", "acef", "caef", "afec"})
@example(word="a", vocabulary={"a", "I", ",", "an", "and"})
@example(word="x", vocabulary={"far"})
@example(word="test", vocabulary={"tes", "est", "tesa", "testt", "tset", "sett"})
@settings(max_examples=20)
def test_exactly_one_edit(student, reference, word, vocabulary):
    """Any character can be edited, and neither the word nor one two edits away is a candidate."""
    expect_candidates(student, reference, word, vocabulary)


VOCABULARY = {"cat", "cot", "coat", "cats", "a", "A", "sat", "down", EOS, UNK}


@once
def scores_of(typed, others, vocabulary, source, alpha):
    """The score of each sentence that may be returned."""
    model, n = model_from(source, vocabulary)
    changes = [(i, other) for i, words in enumerate(others) for other in sorted(words)]
    scores = {}
    for sentence in [typed, *([*typed[:i], other, *typed[i + 1 :]] for i, other in changes)]:
        known = [word if word in vocabulary else UNK for word in sentence]
        factors = [model(word, history) for word, history in events([known], n)]
        for x, w, words in zip(typed, sentence, others, strict=True):
            factors.append(alpha if x == w else (1 - alpha) / len(words))
        scores[tuple(sentence)] = sum(map(math.log2, factors))
    return scores


def model_from(source, vocabulary):
    """A model and its order, from unigram probabilities or from the order of a made-up one."""
    if isinstance(source, dict):
        return unigram_model(source), 1
    return made_up_model(vocabulary, source), source


def corrected(student, typed, vocabulary, source, *alpha):
    result = student.correct(typed, *model_from(source, vocabulary), vocabulary, *alpha)
    is_pair = isinstance(result, (tuple, list)) and len(result) == 2
    require(is_pair, "a pair: the sentence and its score", result)
    return result


def expect_correction(student, reference, typed, vocabulary, source, *alpha):
    result = corrected(student, typed, vocabulary, source, *alpha)
    others = [reference.candidates(word, vocabulary) for word in typed]
    scores = scores_of(typed, others, vocabulary, source, *alpha or [0.99])
    top = max(scores.values())
    best = [list(sentence) for sentence, score in scores.items() if score > top - 1e-6]
    chosen = list(result[0]) if isinstance(result[0], (tuple, list)) else None
    expect(result, (chosen if chosen in best else best[0], top), "(sentence, score)")


CATS = {"cat": 1 / 2, "cot": 1 / 64, EOS: 1 / 4, "a": 15 / 64}
RARE = {"cat": 0.5, "cot": 1e-4, "coat": 2e-4, "down": 0.2, "cats": 0.0997, EOS: 0.2}


@pytest.mark.task("correct", points=0.25, seconds=5)
@pytest.mark.parametrize(
    ("typed", "intended"), [("down cot", "down cat"), ("cats down", "cats down")]
)
def test_clear_choices(student, typed, intended):
    """It mends a very unlikely word, and leaves a likely sentence alone."""
    sentence, _ = corrected(student, typed.split(), set(RARE), RARE, 0.95)
    expect(sentence, intended.split(), "the sentence")


@pytest.mark.task("correct", points=0.25, seconds=5)
@pytest.mark.parametrize(
    ("typed", "table", "alpha"),
    [
        ("cot", CATS, 0.5),
        ("cot", CATS, 0.99),
        ("a cot", CATS, 0.8),
        ("cot down", RARE, 0.9),
        ("cat down coat", RARE, 0.9),
        ("coat cot", RARE, 0.7),
    ],
)
def test_unigram_corrector(student, reference, typed, table, alpha):
    """With a unigram model, it weighs each one-word change against the typed sentence."""
    expect_correction(student, reference, typed.split(), set(table), table, alpha)


@pytest.mark.task("correct", points=0.5, seconds=5)
@given(
    typed=st.lists(st.sampled_from(["cat", "cot", "a", "down", "sat"]), min_size=1, max_size=3),
    n=st.integers(2, 4),
    alpha=st.sampled_from([0.2, 0.6]),
)
@example(typed=["a", "cot", "sat"], n=2, alpha=0.1)
@example(typed=["cot", "down", "a", "down"], n=3, alpha=0.1)
@example(typed=["sat", "down", "sat"], n=2, alpha=0.1)
@example(typed=["down", "sat", "sat"], n=2, alpha=0.1)
@settings(max_examples=8)
def test_corrector_in_context(student, reference, typed, n, alpha):
    """A model of any order scores the padded sentence, the words after the change included."""
    expect_correction(student, reference, typed, VOCABULARY, n, alpha)


@pytest.mark.task("correct", points=0.5, seconds=5)
@pytest.mark.parametrize(
    ("typed", "source", "alpha"),
    [
        ("dog", 2, []),
        ("", 3, []),
        ("dog dwon", 2, [0.05]),
        ("cta dog", {"cat": 0.7, UNK: 1e-4, EOS: 0.2999}, []),
        ("cot cot", CATS, [0.5]),
        ("cit", {"cat": 0.4, "cot": 0.4, UNK: 0.001, EOS: 0.199}, [0.9]),
        ("down " * 24 + "cot", {"down": 1e-15, "cot": 1e-9, "cat": 0.5, EOS: 0.5 - 1e-9}, []),
    ],
)
def test_awkward_sentences(student, reference, typed, source, alpha):
    """Unknown words, ties, the default alpha, and empty or very unlikely sentences all work."""
    vocabulary = set(source) if isinstance(source, dict) else VOCABULARY
    expect_correction(student, reference, typed.split(), vocabulary, source, *alpha)
