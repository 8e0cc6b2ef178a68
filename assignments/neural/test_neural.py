"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import numpy as np
import pytest

from selfcheck import expect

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


@pytest.mark.task("make_windows", hint="A negative index must not wrap around.")
def test_windows(student):
    """A tagger looks both ways, and a language model looks back."""
    expect(student.make_windows([5, 6, 7], [-1, 0, 1]), [[0, 5, 6], [5, 6, 7], [6, 7, 0]])
    expect(student.make_windows([5, 6, 7], [-2, -1]), [[0, 0], [0, 5], [5, 6]])


@pytest.mark.task("cross_entropy", hint="The gradient has the factor 1 / (T ln 2).")
def test_cross_entropy(student):
    """Two even guesses between two outputs cost 1 bit each."""
    gradient = [[-0.3606738, 0.3606738], [0.3606738, -0.3606738]]
    expect(student.cross_entropy(np.zeros((2, 2)), [0, 1]), (1.0, gradient))


@pytest.mark.task("cross_entropy", hint="Shift each row by its maximum, and stay in logs.")
def test_extreme_scores(student):
    """Scores of 1000 do not overflow."""
    expect(student.cross_entropy(np.array([[-1000.0, 1000.0]]), [0])[0], 2885.390082, "loss")


@pytest.mark.task("window_scores", hint="x is (1, -1), so the hidden unit is tanh(0.6).")
def test_window_scores(student):
    """The handout's example comes out right."""
    scores = student.window_scores(window_network(), np.array([[1, 2]]))
    expect(scores, [[0.5370496, -0.0370496, 0.0]], abs=1e-6)


@pytest.mark.task("window_loss", hint="The squares of E, W and U add up to 5.25.")
def test_window_loss(student):
    """The handout's example has the right loss, without decay and with it."""
    example = (window_network(), np.array([[1, 2]]), [0])
    expect(student.window_loss(*example)[0], 1.102781, "loss")
    expect(student.window_loss(*example, 0.1)[0], 1.365281, "loss")


@pytest.mark.task("window_loss", hint="Word 1 occurs three times, and its gradients add up.")
def test_window_gradients(student):
    """Each gradient matches the finite differences of your own loss."""
    params = random_network(c=3, U=(4, 3), b=4, W=(4, 4), E=(3, 2))
    expect_own_slopes(student.window_loss, params, np.array([[0, 1], [1, 1]]), [2, 0], 0.1)


@pytest.mark.task("elman_states", hint="The second state is tanh(-1 + 0.5 * 0.761594).")
def test_states(student):
    """The handout's example comes out right."""
    expect(student.elman_states(elman_network(), [1, 2]), [[0.761594], [-0.550573]])


@pytest.mark.task("elman_loss", hint="The loss is the mean over both steps, in bits.")
def test_elman_loss(student):
    """The handout's example has the right loss."""
    expect(student.elman_loss(elman_network(), [1, 2], [0, 1])[0], 0.7512756, "loss")


@pytest.mark.task("elman_loss", hint="A state affects its own output and the next state.")
def test_elman_gradients(student):
    """Each gradient matches the finite differences of your own loss."""
    params = random_network(c=3, U=(3, 3), b=3, R=(3, 3), W=(2, 3), E=(3, 2))
    expect_own_slopes(student.elman_loss, params, [1, 2, 1, 0], [2, 0, 1, 1])


@pytest.mark.task("elman_probabilities", hint="The inputs are 0, 1, 2 and the targets 1, 2, 0.")
def test_probabilities(student):
    """A sentence of two words has three probabilities."""
    expect(
        student.elman_probabilities(elman_network(), [1, 2]),
        [0.451863, 0.255656, 0.129989],
        abs=1e-6,
    )


@pytest.mark.task("best_mixture", hint="At weight 0.5 both tokens get 0.25.")
def test_mixture(student):
    """Two models that err in different places are best mixed."""
    neural, ngram = np.array([0.4, 0.1]), np.array([0.1, 0.4])
    expect(student.best_mixture(neural, ngram, [0.0, 0.5, 0.9]), (0.5, 4.0))
