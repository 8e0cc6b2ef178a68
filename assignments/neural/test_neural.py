"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import numpy as np
import pytest

from selfcheck import expect, require

WORDS = {"E": [[0], [1], [-1]], "U": [[1, -1, 0]], "c": [0, 0.5, 0]}


def arrays(**values):
    return {name: np.array(value, dtype=float) for name, value in values.items()}


def window_network():
    return arrays(**WORDS, W=[[1], [0.5]], b=[0.1])


def elman_network():
    return arrays(**WORDS, W=[[1]], R=[[0.5]], b=[0])


def random_network(**shapes):
    rng = np.random.default_rng(0)
    return {name: rng.normal(0, 0.5, shape).round(1) for name, shape in shapes.items()}


def expect_own_slopes(loss, params, *data):
    """Nudges each number in turn, and compares the change in your loss with your gradient."""
    _, gradients = loss(params, *data)
    for name, array in params.items():
        slopes = np.zeros(array.shape)
        for place in np.ndindex(array.shape):
            nudge = np.zeros(array.shape)
            nudge[place] = 1e-5
            above, below = (loss({**params, name: array + by}, *data)[0] for by in (nudge, -nudge))
            slopes[place] = (above - below) / 2e-5
        expect(gradients[name], slopes, f"the gradient of {name}", rel=1e-5, abs=1e-7)


def wider_network(**layer):
    """Three words, embeddings of two numbers, two hidden units and three outputs."""
    embeddings, output = (
        [[0.3, -0.7], [0.9, 0.2], [-0.4, 0.6]],
        [[0.5, -0.8, 0.1], [0.7, 0.4, -0.9]],
    )
    return arrays(E=embeddings, b=[0.2, -0.3], U=output, c=[0.1, -0.2, 0.6], **layer)


def wider_window_network():
    return wider_network(W=[[0.8, -0.1], [0.3, 0.5], [-0.6, 0.9], [0.2, -0.4]])


def wider_elman_network():
    return wider_network(W=[[0.8, -0.1], [0.3, 0.5]], R=[[-0.6, 0.9], [0.2, -0.4]])


@pytest.mark.task("make_windows")
def test_windows(student):
    """A tagger looks both ways, and a language model looks back."""
    expect(student.make_windows([5, 6, 7], [-1, 0, 1]), [[0, 5, 6], [5, 6, 7], [6, 7, 0]])
    expect(student.make_windows([5, 6, 7], [-2, -1]), [[0, 0], [0, 5], [5, 6]])


@pytest.mark.task("make_windows")
def test_any_offsets(student):
    """Offsets come in any order, and may reach far outside the sentence."""
    expect(student.make_windows([5, 6], [1, -4, 0, 9]), [[6, 0, 5, 0], [0, 0, 6, 0]])
    expect(student.make_windows([70_000, 3, 3, 4], [2]), [[3], [4], [0], [0]])
    expect(student.make_windows([5, 6, 7], [-9, 1]), [[0, 6], [0, 7], [0, 0]])


@pytest.mark.task("make_windows")
def test_integer_windows(student):
    """The windows hold integers, so that they can index E."""
    kind = np.asarray(student.make_windows([5, 6], [-1, 0])).dtype
    require(kind.kind in "iu", "integers", f"{kind.name} numbers")


@pytest.mark.task("make_windows")
def test_repeated_offset(student):
    """An offset may be listed twice, or reach just past the sentence."""
    expect(
        student.make_windows([5, 6, 7], [1, 1, 4, -5]), [[6, 6, 0, 0], [7, 7, 0, 0], [0, 0, 0, 0]]
    )


@pytest.mark.task("make_windows")
def test_offsets_in_any_order(student):
    """The farthest offset may stand in the middle."""
    expect(student.make_windows([1, 2], [-1, 3, 0]), [[0, 0, 1], [1, 0, 2]])


@pytest.mark.task("cross_entropy")
def test_cross_entropy(student):
    """Two even guesses between two outputs cost 1 bit each."""
    gradient = [[-0.3606738, 0.3606738], [0.3606738, -0.3606738]]
    expect(student.cross_entropy(np.zeros((2, 2)), [0, 1]), (1.0, gradient))


@pytest.mark.task("cross_entropy")
def test_extreme_scores(student):
    """Scores of 1000 do not overflow."""
    expect(student.cross_entropy(np.array([[-1000.0, 1000.0]]), [0])[0], 2885.390082, "loss")


@pytest.mark.task("cross_entropy")
def test_uneven_scores(student):
    """Each row has its own softmax and its own target."""
    scores = np.array([[0.0, 1.0, 2.0], [1.0, -1.0, 0.5]])
    loss, gradient = student.cross_entropy(scores, [2, 1])
    expect(loss, 2.1370374, "loss")
    expect(
        gradient,
        [[0.064943331, 0.17653428, -0.24147761], [0.41412344, -0.66530201, 0.25117856]],
        "gradient",
    )


@pytest.mark.task("cross_entropy")
def test_rows_far_apart(student):
    """Each row is shifted by its own maximum."""
    expect(
        student.cross_entropy(np.array([[1000.0, 999.0], [-1000.0, -1002.0]]), [1, 0]),
        (1.0388773, [[0.52734729, -0.52734729], [-0.085986732, 0.085986732]]),
    )


@pytest.mark.task("window_scores")
def test_window_scores(student):
    """The handout's example comes out right."""
    scores = student.window_scores(window_network(), np.array([[1, 2]]))
    expect(scores, [[0.5370496, -0.0370496, 0.0]], abs=1e-6)


@pytest.mark.task("window_scores")
def test_several_windows(student):
    """The embeddings stand end to end, in the order of each window."""
    expect(
        student.window_scores(wider_window_network(), np.array([[1, 2], [0, 1], [2, 2]])),
        [
            [0.037860511, -1.1818953, 1.3274216],
            [0.0031584447, 0.030883218, 0.52867498],
            [-0.057118987, -0.72073532, 1.0968727],
        ],
    )


@pytest.mark.task("window_loss")
def test_window_loss(student):
    """The handout's example has the right loss, without decay and with it."""
    example = (window_network(), np.array([[1, 2]]), [0])
    expect(student.window_loss(*example)[0], 1.102781, "loss")
    expect(student.window_loss(*example, 0.1)[0], 1.365281, "loss")


@pytest.mark.task("window_loss")
def test_window_gradients(student):
    """Each gradient matches the finite differences of your own loss."""
    params = random_network(c=3, U=(4, 3), b=4, W=(4, 4), E=(3, 2))
    expect_own_slopes(student.window_loss, params, np.array([[0, 1], [1, 1]]), [2, 0], 0.1)


@pytest.mark.task("window_loss")
def test_loss_of_several_windows(student):
    """The loss is a mean over the windows, and the penalty is not."""
    example = (wider_window_network(), np.array([[1, 0], [0, 1], [1, 1]]), [2, 0, 0])
    expect(student.window_loss(*example)[0], 1.4278387, "loss")
    expect(student.window_loss(*example, 0.3)[0], 2.4283387, "loss")


@pytest.mark.task("window_loss")
def test_window_gradients_without_decay(student):
    """Without decay, each gradient matches the finite differences of your own loss."""
    expect_own_slopes(student.window_loss, wider_window_network(), np.array([[2, 0]]), [1])


@pytest.mark.task("elman_states")
def test_states(student):
    """The handout's example comes out right."""
    expect(student.elman_states(elman_network(), [1, 2]), [[0.761594], [-0.550573]])


@pytest.mark.task("elman_states")
def test_wider_states(student):
    """Each state is a row that depends on its word, the state before and the bias."""
    expect(
        student.elman_states(wider_elman_network(), [1, 0, 2]),
        [[0.7530659, -0.28213481], [-0.27129993, 0.11016431], [0.24003648, -0.24325945]],
    )


@pytest.mark.task("elman_states")
def test_long_sentence(student):
    """A sentence may have over a thousand words."""
    expect(student.elman_states(elman_network(), [1] * 1100)[-1], [0.8952192], "the last state")


@pytest.mark.task("elman_loss")
def test_elman_loss(student):
    """The handout's example has the right loss."""
    expect(student.elman_loss(elman_network(), [1, 2], [0, 1])[0], 0.7512756, "loss")


@pytest.mark.task("elman_loss")
def test_elman_gradients(student):
    """Each gradient matches the finite differences of your own loss."""
    params = random_network(c=3, U=(3, 3), b=3, R=(3, 3), W=(2, 3), E=(3, 2))
    expect_own_slopes(student.elman_loss, params, [1, 2, 1, 0], [2, 0, 1, 1])


@pytest.mark.task("elman_loss")
def test_loss_of_a_sentence(student):
    """The loss is the mean over all steps, with no boundary added."""
    expect(student.elman_loss(wider_elman_network(), [1, 0, 2], [2, 2, 0])[0], 1.2935389, "loss")


@pytest.mark.task("elman_loss")
def test_gradients_of_one_word(student):
    """With one word, each gradient matches the finite differences of your own loss."""
    expect_own_slopes(student.elman_loss, wider_elman_network(), [1], [2])


@pytest.mark.task("elman_loss")
def test_long_memory(student):
    """The gradient reaches back to the first of 40 words, and is not clipped."""
    params = arrays(E=[[0], [0]], W=[[1]], R=[[1]], b=[0], U=[[1, -1]], c=[0, 0])
    _, gradients = student.elman_loss(params, [1] + [0] * 39, [0] * 40)
    expect(gradients["E"], [[-28.132553], [-1.442695]], "the gradient of E")


@pytest.mark.task("elman_loss")
def test_steep_and_deep_gradients(student):
    """A large gradient is not clipped, and a sentence may have over a thousand words."""
    params = arrays(E=[[0]], W=[[1]], R=[[1]], b=[0], U=[[50, -50]], c=[0, 0])
    expect(student.elman_loss(params, [0, 0], [0, 0])[1]["b"], [-108.20213], "the gradient of b")
    expect(student.elman_loss(elman_network(), [1] * 1100, [0] * 1100)[0], 0.7517263, "loss")


@pytest.mark.task("elman_probabilities")
def test_probabilities(student):
    """A sentence of two words has three probabilities."""
    expect(
        student.elman_probabilities(elman_network(), [1, 2]),
        [0.451863, 0.255656, 0.129989],
        abs=1e-6,
    )


@pytest.mark.task("elman_probabilities")
def test_wider_probabilities(student):
    """Each word is predicted from those before it, and an empty sentence has its end."""
    expect(
        student.elman_probabilities(wider_elman_network(), [2, 2, 1]),
        [0.70047193, 0.3224822, 0.14537594, 0.40529886],
    )
    expect(student.elman_probabilities(wider_elman_network(), []), [0.18050069])


@pytest.mark.task("elman_probabilities")
def test_extreme_probabilities(student):
    """Scores of 1000 and -1000 do not overflow."""
    params = wider_elman_network()
    expect(
        student.elman_probabilities({**params, "c": params["c"] + 1000}, [1]),
        [0.11902738, 0.42923797],
    )
    expect(
        student.elman_probabilities({**params, "c": params["c"] - 1000}, [1]),
        [0.11902738, 0.42923797],
    )


@pytest.mark.task("elman_probabilities")
def test_tiny_probabilities(student):
    """A tiny probability keeps its digits."""
    params = wider_elman_network()
    expect(
        student.elman_probabilities({**params, "c": np.array([60.0, 0, 0])}, [1]),
        [7.7944853e-27, 1.0],
        abs=0,
    )


@pytest.mark.task("elman_probabilities")
def test_steps_far_apart(student):
    """Each step is shifted by its own maximum."""
    params = arrays(E=[[-3], [3]], W=[[1]], R=[[0]], b=[0], U=[[900, 901]], c=[0, 0])
    expect(student.elman_probabilities(params, [1]), [0.26991483, 0.26991483])


@pytest.mark.task("best_mixture")
def test_mixture(student):
    """Two models that err in different places are best mixed."""
    neural, ngram = np.array([0.4, 0.1]), np.array([0.1, 0.4])
    expect(student.best_mixture(neural, ngram, [0.0, 0.5, 0.9]), (0.5, 4.0))


@pytest.mark.task("best_mixture")
def test_weight_of_the_network(student):
    """The weight belongs to `neural`, and the best may stand anywhere."""
    neural, ngram = np.array([0.5, 0.01, 0.3]), np.array([0.1, 0.25, 0.2])
    expect(student.best_mixture(neural, ngram, [0.35, 0.9, 0.0, 1.0]), (0.35, 4.744651))
    expect(student.best_mixture(neural, ngram, [0.8]), (0.8, 5.2729651))
    expect(student.best_mixture(np.array([0.1]), np.array([0.5]), [0.5, 0.0, 0.9]), (0.0, 2.0))


@pytest.mark.task("best_mixture")
def test_unlikely_tokens(student):
    """A tiny probability is not 0, and a thousand tokens do not underflow."""
    expect(student.best_mixture(np.array([1e-30]), np.array([1e-32]), [0.2, 1.0]), (1.0, 1e30))
    expect(student.best_mixture(np.full(1000, 0.1), np.full(1000, 0.3), [0.5]), (0.5, 5.0))


@pytest.mark.task("best_mixture")
def test_unsorted_weights(student):
    """A worse candidate may stand before the best."""
    expect(
        student.best_mixture(np.array([0.4, 0.1]), np.array([0.1, 0.4]), [0.2, 1.0, 0.5]),
        (0.5, 4.0),
    )
