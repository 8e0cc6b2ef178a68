"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import numpy as np
import pytest

from selfcheck import expect

GO_HOME = """bias word=Go prefix=g prefix=go suffix=o suffix=go shape[0]=Xx shape[1]=x
lower[-2]=<s> lower[-1]=<s> lower[0]=go lower[1]=home lower[2]=</s>"""


def example_scores():
    """(emission, transition) of the handout's running example."""
    return np.array([[1.0, 0], [0, 0]]), np.array([[1.0, 0], [0, 3], [0, 0]])


def example_problem():
    """(weights, transition, features, tags) of the same."""
    return np.array([[1.0, 0]]), example_scores()[1], np.array([[1.0], [0]]), [1, 1]


def expect_slopes(loss):
    """Compare both gradients with what happens to the loss when one cell is moved."""
    rng = np.random.default_rng(0)
    arrays = [rng.normal(size=shape).round(1) for shape in [(2, 3), (4, 3), (5, 2)]]
    rest = ([2, 0, 2, 0, 1], 0.5)
    _, *gradients = loss(*arrays, *rest)
    for which, name in enumerate(["d_weights", "d_transition"]):
        slopes = np.zeros(arrays[which].shape)
        for cell in np.ndindex(slopes.shape):
            for step in (1e-5, -1e-5):
                moved = [array.copy() for array in arrays]
                moved[which][cell] += step
                slopes[cell] += loss(*moved, *rest)[0] / (2 * step)
        expect(gradients[which], slopes, name, abs=1e-5)


@pytest.mark.task("window_features", hint="A place outside the sentence has a word but no shape.")
def test_features(student):
    """The first word of "Go home" has the handout's 13 features."""
    expect(sorted(student.window_features(["Go", "home"], 0)), sorted(GO_HOME.split()))


@pytest.mark.task("window_features", hint="Write each run of equal characters once.")
def test_shapes(student):
    """Capitals, digits and marks make the shapes."""
    names = student.window_features(["McCoy", "1,200", "..."], 1)
    shapes = {name for name in names if name.startswith("shape")}
    expect(shapes, {"shape[-1]=XxXx", "shape[0]=d,d", "shape[1]=."})


@pytest.mark.task("log_softmax", hint="Use base 2, and normalise along the last axis.")
def test_softmax(student):
    """Each row is normalised by itself."""
    expect(student.log_softmax(np.array([[1.0, 0, 0], [5, 5, 6]])), [[-1, -2, -2], [-2, -2, -1]])


@pytest.mark.task("log_softmax", hint="Take each row's largest score out of its sum.")
def test_large_scores(student):
    """Scores in the thousands do no harm."""
    expect(student.log_softmax(np.array([[3000.0, 3000], [0, -3000]])), [[-1, -1], [0, -3000]])


@pytest.mark.task("memm_loss", hint="The first word's previous tag is the last row of transition.")
def test_memm_example(student):
    """The handout's example has the loss 1.754888."""
    d_transition = [[0, 0], [1 / 9, -1 / 9], [2 / 3, -2 / 3]]
    expect(student.memm_loss(*example_problem()), (1.754888, [[2 / 3, -2 / 3]], d_transition))


@pytest.mark.task("memm_loss", hint="Mind the penalty, and previous tags that occur twice.")
def test_memm_slopes(student):
    """The gradients match finite differences of your own loss."""
    expect_slopes(student.memm_loss)


@pytest.mark.task("greedy_decode", hint="Add the row of the tag that you chose last.")
def test_greedy(student):
    """Each choice depends on the one before."""
    expect(student.greedy_decode(*example_scores()), [0, 0])
    expect(student.greedy_decode(np.array([[0.0, 1], [2, 0]]), example_scores()[1]), [1, 1])


@pytest.mark.task("viterbi_decode", hint="Follow back pointers from the best last cell.")
def test_crf_path(student):
    """The CRF's best path is not the greedy one."""
    expect(student.viterbi_decode(*example_scores()), ([1, 1], 3.0))


@pytest.mark.task("viterbi_decode", hint="Normalise emission plus transition over the next tag.")
def test_memm_path(student):
    """The MEMM's best path has probability 4/9."""
    expect(student.viterbi_decode(*example_scores(), True), ([0, 0], -1.169925))


@pytest.mark.task("crf_forward", hint="Return (alpha, log2 Z), both as logarithms.")
def test_forward(student):
    """The four paths of the example sum to 15."""
    expect(student.crf_forward(*example_scores()), (np.log2([[2, 1], [5, 10]]), np.log2(15)))


@pytest.mark.task("crf_forward", hint="2 ** 2000 does not fit a float. Stay in logarithms.")
def test_long_sentence(student):
    """A thousand words with four equal tags give log2 Z = 2000."""
    expect(student.crf_forward(np.zeros((1000, 4)), np.zeros((5, 4)))[1], 2000.0)


@pytest.mark.task("crf_loss", hint="A gradient is expected counts minus gold counts.")
def test_crf_example(student):
    """The handout's example has the loss 0.906891."""
    d_transition = [[4 / 15, 2 / 15], [1 / 15, -7 / 15], [0.4, -0.4]]
    expect(student.crf_loss(*example_problem()), (0.906891, [[0.4, -0.4]], d_transition))


@pytest.mark.task("crf_loss", hint="Mind the penalty, and steps that the gold path takes twice.")
def test_crf_slopes(student):
    """The gradients match finite differences of your own loss."""
    expect_slopes(student.crf_loss)


@pytest.mark.task("tag_entities", hint="I-LOC can neither come first nor follow O.")
def test_entities(student):
    """A word that wants I-LOC pulls B-LOC in front of it."""
    index = {"bias": 0, "word=York": 1}
    weights = np.array([[2.0, 0, 1], [0, 0, 9]])
    model = (index, weights, np.zeros((4, 3)), ["O", "B-LOC", "I-LOC"])
    expect(student.tag_entities(["in", "New", "York"], *model), ["O", "B-LOC", "I-LOC"])
    expect(student.tag_entities(["York"], *model), ["O"])
