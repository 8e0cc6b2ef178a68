import math

import pytest

from autograder.course.mistakes import Mistake
from autograder.course.source import blank_function
from nlpkit import BOS, EOS, UNK, read_novel
from solutions import smoothing
from solutions.ngrams import count_ngrams
from tests.support import solution, task_named

NOVEL = "pride-and-prejudice.txt"
SAM = [line.split() for line in ("I am Sam", "Sam I am", "I do not like green eggs and ham")]
SCAN_COUNTS = "sum(c for ngram, c in counts.items() if ngram[:-1] == context)"
SCAN_VOCABULARY = "sum(counts.get((*context, w), 0) for w in vocabulary)"


def vocabulary_of(size, *words):
    return {*words, *(f"w{i}" for i in range(size - len(words)))}


@pytest.fixture(scope="module")
def novel(corpus):
    return read_novel(corpus(NOVEL))


@pytest.mark.parametrize(
    ("word", "before", "expected"), [("I", BOS, 2 / 3), ("am", "I", 2 / 3), (EOS, "Sam", 1 / 2)]
)
def test_i_am_sam(word, before, expected):
    assert smoothing.mle(count_ngrams(SAM, 2))(word, (before,)) == pytest.approx(expected)


def test_add_one_on_want_to():
    counts = {("want", "to"): 608, ("want", "food"): 927 - 608}
    vocabulary = vocabulary_of(1446, "want", "to", "food", EOS)
    assert round(smoothing.mle(counts)("to", ("want",)), 2) == 0.66
    assert round(smoothing.add_k(counts, vocabulary)("to", ("want",)), 2) == 0.26
    assert round(smoothing.reconstituted_counts(counts, vocabulary)["want", "to"]) == 238


def test_add_one_with_a_large_vocabulary():
    counts = {("a", "b"): 9, ("a", "c"): 1}
    vocabulary = vocabulary_of(100_000, "a", "b", "c", EOS)
    assert smoothing.mle(counts)("b", ("a",)) == 0.9
    assert round(smoothing.add_k(counts, vocabulary)("b", ("a",)), 6) == 0.0001


@pytest.mark.parametrize("context", [(BOS,), ("I",), ("unseen",)])
def test_the_unigram_prior_sums_to_one(context):
    unigrams = count_ngrams(SAM, 1)
    prior = {word: count / sum(unigrams.values()) for (word,), count in unigrams.items()}
    model = smoothing.unigram_prior(count_ngrams(SAM, 2), prior)
    assert sum(model(word, context) for word in prior) == pytest.approx(1)


def test_good_turing_frees_just_the_unseen_mass_below_the_top_count():
    frequencies = [1] * 6 + [2] * 3 + [3] * 2 + [4]
    adjusted, unseen = smoothing.good_turing({(str(i),): r for i, r in enumerate(frequencies)})
    below_top = sum(adjusted[r] for r in frequencies[:-1])
    assert below_top / sum(frequencies) + unseen == pytest.approx(1)
    assert adjusted[4] == 4


def test_em_climbs_to_the_best_weights_of_a_grid():
    counts = [count_ngrams(SAM, 1), count_ngrams(SAM, 2)]
    held_out = [(BOS, "I"), ("I", "am"), ("am", "Sam"), ("Sam", "ham"), ("ham", "I"), ("I", EOS)]

    def likelihood(weights):
        model = smoothing.interpolate([smoothing.mle(each) for each in counts], weights)
        return math.prod(model(word, (before,)) for before, word in held_out)

    climb = [likelihood(smoothing.tune_weights(counts, held_out, steps)) for steps in range(6)]
    assert climb == sorted(set(climb))
    best_of_grid = max(likelihood([i / 100, 1 - i / 100]) for i in range(101))
    assert likelihood(smoothing.tune_weights(counts, held_out, 200)) >= best_of_grid


@pytest.mark.parametrize("n", [2, *(pytest.param(n, marks=pytest.mark.long) for n in (1, 3))])
def test_mle_and_add_k_agree_with_nltk(novel, n):
    nltk = pytest.importorskip("nltk")
    train = [sentence for number, sentence in enumerate(novel) if number % 5]
    words = {word for sentence in novel for word in sentence} | {EOS}
    # NLTK adds one label for unknown words to V, as we add <unk>. Naming it <s> keeps <s> usable
    # as context without making V larger.
    their_vocabulary = nltk.lm.Vocabulary(words, unk_label=BOS)
    counter = nltk.lm.NgramCounter(
        nltk.ngrams([*sentence, EOS], n, pad_left=True, left_pad_symbol=BOS) for sentence in train
    )
    shared = {"order": n, "vocabulary": their_vocabulary, "counter": counter}
    counts = count_ngrams(train, n)
    pairs = [
        (smoothing.mle(counts), nltk.lm.MLE(**shared)),
        (smoothing.add_k(counts, words | {UNK}), nltk.lm.Laplace(**shared)),
        (smoothing.add_k(counts, words | {UNK}, 0.01), nltk.lm.Lidstone(0.01, **shared)),
    ]
    questions = [(ngram[-1], ngram[:-1]) for ngram in count_ngrams(novel[::5], n)]
    assert {(*context, word) in counts for word, context in questions} == {True, False}
    for ours, theirs in pairs:
        for question in questions:
            assert math.isclose(ours(*question), theirs.score(*question)), question


@pytest.mark.long
@pytest.mark.parametrize(
    ("function", "scan"),
    [
        ("mle", SCAN_COUNTS),
        ("add_k", SCAN_COUNTS),
        ("add_k", SCAN_VOCABULARY),
        ("unigram_prior", SCAN_COUNTS),
    ],
)
def test_a_rescanning_model_is_too_slow_on_the_novel_only(corpus, grade_source, function, scan):
    corpus(NOVEL)
    rescanning = Mistake(function, "rescans", "", {"totals[context]": scan})
    result = grade_source("smoothing", rescanning.apply(solution("smoothing")))
    assert [task.name for task in result.tasks if task.status != "passed"] == ["tune_weights"]
    task = task_named(result, "tune_weights")
    assert (task.score, task.mistake) == (0.75, "model-rescans-counts")
    assert "too slow" in task.feedback
    assert "on every call" in task.feedback


@pytest.mark.long
def test_the_novel_task_passes_with_every_model_lent(corpus, grade_source):
    corpus(NOVEL)
    source = solution("smoothing")
    for function in ("mle", "add_k", "unigram_prior", "em_step"):
        source = blank_function(source, function)
    task = task_named(grade_source("smoothing", source), "tune_weights")
    assert task.status == "passed"
    assert len(task.borrowed) == 4
