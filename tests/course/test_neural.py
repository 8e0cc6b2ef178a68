import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from autograder.graders.neural.inputs import (
    Sizes,
    finite_differences,
    network,
    sequence_example,
    window_example,
)
from nlpkit import networks
from solutions import neural

sizes = st.builds(Sizes, *[st.integers(1, 4)] * 6, st.integers(0, 999))
# The tag of the last word, 3, is that of the first. A window of three words cannot know it.
DISTANT = [([1, 4, 4, 3], [1, 0, 0, 1]), ([2, 4, 4, 3], [2, 0, 0, 2])]


def assert_matches_finite_differences(loss, params, *data):
    _, gradients = loss(params, *data)
    slopes = finite_differences(lambda nudged: loss(nudged, *data)[0], params)
    assert gradients.keys() == params.keys()
    for name in params:
        np.testing.assert_allclose(gradients[name], slopes[name], rtol=1e-6, atol=1e-8)


@given(sizes=sizes, decay=st.sampled_from([0.0, 0.3]))
@settings(max_examples=25)
def test_window_gradients_match_finite_differences(sizes, decay):
    example = window_example(sizes)
    assert_matches_finite_differences(neural.window_loss, network(sizes), *example, decay)


@given(sizes=sizes)
@settings(max_examples=25)
def test_elman_gradients_match_finite_differences(sizes):
    sizes = sizes._replace(width=1, tokens=sizes.tokens * sizes.width)
    params = network(sizes, recurrent=True)
    assert_matches_finite_differences(neural.elman_loss, params, *sequence_example(sizes))


def test_the_loss_is_scipys_log_softmax_in_bits():
    special = pytest.importorskip("scipy.special")
    scores, targets = np.random.default_rng(0).normal(0, 400, (3, 5)), [4, 0, 2]
    nats = -special.log_softmax(scores, axis=1)[range(3), targets].mean()
    assert neural.cross_entropy(scores, targets)[0] == pytest.approx(nats / np.log(2))


def test_an_elman_network_without_memory_is_a_window_of_one_word():
    shape = Sizes(6, 4, 2, 3, 4)
    params, (windows, targets) = network(shape), window_example(shape)
    loss, _ = neural.elman_loss({**params, "R": np.zeros((3, 3))}, windows[:, 0].tolist(), targets)
    assert loss == pytest.approx(
        neural.cross_entropy(neural.window_scores(params, windows), targets)[0]
    )


def test_the_elman_language_model_sums_to_one():
    params = network(Sizes(0, 4, 2, 3, 4), recurrent=True)
    endings = [[], [1], [2], [3]]
    total = sum(neural.elman_probabilities(params, [2, 1, *ending])[2] for ending in endings)
    assert total == pytest.approx(1)


def test_training_lets_the_elman_tagger_remember_the_first_word():
    start = networks.elman_parameters(5, 3, embedding=4, hidden=8)
    before = {name: array.copy() for name, array in start.items()}
    params, losses = networks.train(neural.elman_loss, start, DISTANT, epochs=100)
    for words, tags in DISTANT:
        scores = neural.elman_states(params, words) @ params["U"] + params["c"]
        assert scores.argmax(axis=1).tolist() == tags
    assert losses[-1] < 0.05 < losses[0]
    np.testing.assert_equal(start, before)
    assert {array.dtype.name for array in params.values()} == {"float32"}


def test_training_is_repeatable_and_a_window_cannot_see_far():
    windows = np.concatenate([neural.make_windows(words, [-1, 0, 1]) for words, _ in DISTANT])
    examples = networks.batches(windows, [tag for _, tags in DISTANT for tag in tags], size=8)
    start = networks.window_parameters(5, 3, width=3, embedding=4, hidden=8)
    first, second = (networks.train(neural.window_loss, start, examples, 200) for _ in "12")
    np.testing.assert_equal(first, second)
    # Two of the eight tokens stay a coin toss.
    assert first[1][-1] == pytest.approx(2 / 8, abs=0.02)


def test_batches_hold_each_window_once_with_its_target():
    made = networks.batches(np.arange(10)[:, None], list(range(10)), size=4)
    assert [len(targets) for _, targets in made] == [4, 4, 2]
    pairs = [(w[0], t) for windows, targets in made for w, t in zip(windows, targets, strict=True)]
    assert sorted(pairs) == [(i, i) for i in range(10)]


def test_training_explains_bad_input():
    start = networks.window_parameters(2, 2, width=1)
    with pytest.raises(ValueError, match="no examples"):
        networks.train(neural.window_loss, start, [])
    with pytest.raises(ValueError, match="nan in epoch 1"):
        networks.train(lambda params: (float("nan"), params), start, [()])
    with pytest.raises(ValueError, match="2 windows but 1 targets"):
        networks.batches(np.zeros((2, 1), int), [0])


def test_rare_words_share_an_id():
    text = [["the", "the", "walked", "talked", "Anne"]]
    plain = networks.WordIds(text)
    assert plain.words == ["</s>", "<unk>", "the"]
    assert plain.encode(["the", "walked", "new"]) == [2, 1, 1]
    spelt = networks.WordIds(text, 2, networks.spelling_class)
    found = [spelt.words[i] for i in spelt.encode(["the", "walked", "jumped", "Anne", "1818"])]
    assert found == ["the", "<-ed>", "<-ed>", "<unk>", "<unk>"]
