import math

import numpy as np
import pycrfsuite
import pytest
from hypothesis import given
from hypothesis import strategies as st

from autograder.graders.discriminative import oracles
from nlpkit import read_word_tag
from nlpkit.linear import train_tagger
from solutions import discriminative
from solutions.discriminative import (
    crf_forward,
    crf_loss,
    greedy_decode,
    memm_loss,
    tag_entities,
    viterbi_decode,
    window_features,
)
from tests.support import ROOT

CORPUS = read_word_tag(ROOT / "data/discriminative/entities.txt")
CRFSUITE_C2 = 0.1
sizes, seeds = st.integers(1, 4), st.integers(0, 9999)


def words_of(sentence):
    return [word for word, _ in sentence]


def tags_of(sentence):
    return [tag for _, tag in sentence]


@given(sizes, sizes, seeds, st.booleans())
def test_viterbi_equals_brute_force(n, tag_count, seed, local):
    scores = oracles.make_scores(n, tag_count, seed)
    path, score = viterbi_decode(*scores, local)
    assert score == pytest.approx(oracles.best_score(*scores, local))
    assert score == pytest.approx(oracles.path_scores(*scores, [path], local)[0])


@given(sizes, sizes, seeds)
def test_the_forward_score_equals_brute_force(n, tag_count, seed):
    scores = oracles.make_scores(n, tag_count, seed)
    assert crf_forward(*scores)[1] == pytest.approx(oracles.log_partition(*scores))


@pytest.mark.parametrize("task", ["memm_loss", "crf_loss"])
@given(size=st.tuples(sizes, st.integers(1, 3), sizes, seeds), l2=st.sampled_from([0.0, 0.7]))
def test_gradients_match_finite_differences(task, size, l2):
    problem = oracles.make_problem(*size)
    loss, *gradients = getattr(discriminative, task)(*problem, l2)
    assert loss == pytest.approx(oracles.loss_by_definition(task, *problem, l2), abs=1e-9)
    for which, gradient in enumerate(gradients):
        assert gradient == pytest.approx(
            oracles.finite_differences(task, problem, which, l2), abs=1e-6
        )


@pytest.mark.parametrize("loss", [memm_loss, crf_loss])
def test_the_probabilities_of_all_paths_sum_to_one(loss):
    *model, _ = oracles.make_problem(4, 3, 2, seed=0)
    total = sum(2 ** -loss(*model, path.tolist())[0] for path in oracles.all_paths(4, 3))
    assert total == pytest.approx(1)


def test_the_handouts_example_shows_label_bias():
    emission, transition = np.array([[1.0, 0], [0, 0]]), np.array([[1.0, 0], [0, 100], [0, 0]])
    assert greedy_decode(emission, transition) == [0, 0]
    assert viterbi_decode(emission, transition, True) == ([0, 0], pytest.approx(math.log2(4 / 9)))
    assert viterbi_decode(emission, transition) == ([1, 1], 100)


def attributes(words):
    """CRFsuite has no start state, so the first word gets a feature that stands for it."""
    return [window_features(words, i) + ["start"] * (i == 0) for i in range(len(words))]


@pytest.fixture(scope="module")
def crfsuite(tmp_path_factory):
    """CRFsuite's tagger at its optimum, and its parameters in our layout and base."""
    trainer = pycrfsuite.Trainer(verbose=False)
    for sentence in CORPUS:
        trainer.append(attributes(words_of(sentence)), tags_of(sentence))
    every_pair = {"feature.possible_states": True, "feature.possible_transitions": True}
    trainer.set_params({"c2": CRFSUITE_C2, "epsilon": 1e-9, "delta": 1e-12, **every_pair})
    path = str(tmp_path_factory.mktemp("crfsuite") / "model")
    trainer.train(path)
    tagger = pycrfsuite.Tagger()
    tagger.open(path)
    info, tags = tagger.info(), tagger.labels()
    names = sorted(set(info.attributes) - {"start"})
    state = np.array([[info.state_features[f, t] for t in tags] for f in [*names, "start"]])
    transition = np.array([[info.transitions[p, t] for t in tags] for p in tags] + [state[-1]])
    return tagger, names, state[:-1] / math.log(2), transition / math.log(2)


def feature_matrix(words, names):
    present = [set(window_features(words, i)) for i in range(len(words))]
    return np.array([[name in each for name in names] for each in present], float)


@pytest.mark.parametrize("text", ["Jane left the West India Company .", "Bath", "to Box Elliot in"])
def test_paths_and_probabilities_agree_with_crfsuite(crfsuite, text):
    tagger, names, weights, transition = crfsuite
    features = feature_matrix(text.split(), names)
    path, _ = viterbi_decode(features @ weights, transition)
    theirs = tagger.tag(attributes(text.split()))
    assert [tagger.labels()[t] for t in path] == theirs
    loss, _, _ = crf_loss(weights, transition, features, path)
    assert 2**-loss == pytest.approx(tagger.probability(theirs), rel=1e-4)


def test_our_gradient_vanishes_at_crfsuites_optimum(crfsuite):
    tagger, names, weights, transition = crfsuite
    l2 = 2 * math.log(2) * CRFSUITE_C2 / len(CORPUS)
    results = [
        crf_loss(
            weights,
            transition,
            feature_matrix(words_of(sentence), names),
            [tagger.labels().index(tag) for tag in tags_of(sentence)],
            l2,
        )
        for sentence in CORPUS
    ]
    for which in (1, 2):
        assert np.abs(results[0][which]).max() > 0.01
        assert np.abs(sum(result[which] for result in results)).max() < 1e-4


@pytest.mark.parametrize("loss", [memm_loss, crf_loss])
def test_training_learns_a_small_corpus(loss):
    tagger = train_tagger([[], *CORPUS], window_features, loss)
    assert [tag_entities(words_of(s), *tagger) for s in CORPUS] == list(map(tags_of, CORPUS))


def test_training_depends_on_the_seed_and_not_on_the_order_of_features():
    def weights(extract, seed):
        return train_tagger(CORPUS, extract, crf_loss, epochs=1, seed=seed).weights

    first = weights(window_features, 0)
    assert np.array_equal(first, weights(lambda *place: set(window_features(*place)), 0))
    assert not np.allclose(first, weights(window_features, 1))


def test_the_penalty_shrinks_trained_weights():
    free, shrunk = (train_tagger(CORPUS, window_features, memm_loss, l2=l2) for l2 in (0, 1))
    assert np.abs(shrunk.weights).sum() < np.abs(free.weights).sum() / 2


def test_training_on_nothing_says_so():
    with pytest.raises(ValueError, match="at least one tagged sentence"):
        train_tagger([[]], window_features, crf_loss)
