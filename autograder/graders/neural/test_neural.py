import functools

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, require

from ..near_misses import ROUNDED
from ..slopes import finite_differences
from .inputs import (
    Sizes,
    long_memory,
    network,
    sequence_example,
    window_example,
)

# Finite differences are good to about 1e-9, so this leaves room and still shows a weak term.
SLOPES = {"rel": 1e-5, "abs": 1e-7}
# tokens, words, embedding, hidden, outputs, width, seed. With two words, some must repeat.
UNEVEN = (5, 2, 3, 4, 6, 2, 0)
SQUARE = (3, 2, 2, 2, 2, 1, 1)
ONE_TOKEN = (1, 2, 1, 2, 3, 2, 2)
LARGE = (150, 300, 8, 12, 40, 5, 3)
SLOW_HINT = "Derive the gradient. Finite differences are for checking it, and too slow to train."

upto = functools.partial(st.integers, 1)
shapes = st.tuples(upto(4), upto(3), upto(2), upto(3), st.integers(2, 3), upto(3), upto(99))
sentences = st.lists(st.integers(0, 9), min_size=1, max_size=5)


@pytest.mark.task("make_windows", points=0.25)
def test_inner_windows(student):
    """A window that lies inside the sentence holds the ids at its offsets."""
    windows = student.make_windows([4, 9, 2, 7], [-1, 0, 1])
    expect(windows[1:3], [[4, 9, 2], [9, 2, 7]], "rows 1 and 2 of the result")


@pytest.mark.task("make_windows", points=0.25)
@given(ids=sentences, offsets=st.sampled_from([[-1, 0, 1], [-1], [-2, -1], [-2, -1, 0, 1, 2]]))
@example(ids=[5, 6, 7], offsets=[-1, 0, 1])
@settings(max_examples=15)
def test_usual_windows(student, reference, ids, offsets):
    """Windows for a tagger and for a language model are filled up with BOUNDARY."""
    expect(student.make_windows(ids, offsets), reference.make_windows(ids, offsets))


@pytest.mark.task("make_windows", points=0.25)
@given(ids=sentences, offsets=st.lists(st.integers(-7, 7), min_size=1, max_size=3))
@example(ids=[5, 6], offsets=[1, -4, 0, 9])
@example(ids=[5, 6, 7], offsets=[-40, 1])
@example(ids=[5, 6, 7], offsets=[50])
@example(ids=[70_000 + i for i in range(300)], offsets=[-1, 2])
@settings(max_examples=15)
def test_any_offsets(student, reference, ids, offsets):
    """Any offsets work, in their own order, and the result holds whole numbers."""
    windows = student.make_windows(ids, offsets)
    expect(windows, reference.make_windows(ids, offsets))
    kind = np.asarray(windows).dtype
    require(kind.kind in "iu", "whole numbers, which can index E", kind.name)


def pair(result, names):
    require(isinstance(result, (tuple, list)) and len(result) == 2, f"a pair {names}", result)
    return result


@st.composite
def scored_tokens(draw):
    tokens, classes = draw(upto(3)), draw(upto(4))
    row = st.lists(st.integers(-3, 3).map(float), min_size=classes, max_size=classes)
    scores = draw(st.lists(row, min_size=tokens, max_size=tokens))
    return scores, draw(st.lists(st.integers(0, classes - 1), min_size=tokens, max_size=tokens))


TWO_TOKENS = ([[0.0, 1.0, 2.0], [1.0, -1.0, 0.0]], [2, 1])


@pytest.mark.task("cross_entropy", points=0.5)
@given(case=scored_tokens())
@example(case=TWO_TOKENS)
@settings(max_examples=20)
def test_bits(student, reference, case):
    """The loss is the mean number of bits for the right outputs."""
    arguments = (np.array(case[0]), case[1])
    loss, _ = pair(student.cross_entropy(*arguments), "(loss, gradient)")
    expect(loss, reference.cross_entropy(*arguments)[0], "loss", abs=ROUNDED)


@pytest.mark.task("cross_entropy", points=0.5)
@given(case=scored_tokens())
@example(case=TWO_TOKENS)
@settings(max_examples=15)
def test_score_gradient(student, reference, case):
    """The gradient matches finite differences."""
    scores, targets = np.array(case[0]), case[1]
    _, gradient = pair(student.cross_entropy(scores, targets), "(loss, gradient)")
    right = reference.cross_entropy.__wrapped__
    slopes = finite_differences(lambda p: right(p["scores"], targets)[0], {"scores": scores})
    expect(gradient, slopes["scores"], "gradient", **SLOPES)


@pytest.mark.task("cross_entropy", points=0.5)
@pytest.mark.parametrize(
    ("scores", "targets"),
    [
        ([[1000.0, 1001.0]], [0]),
        ([[1000.0, 999.0], [-1000.0, -1002.0]], [1, 0]),
        ([[-1000.0, 1000.0]], [0]),
        (np.sin(np.arange(6000.0)).reshape(150, 40) * 5, [i * 7 % 40 for i in range(150)]),
    ],
)
def test_extreme_scores(student, reference, scores, targets):
    """Scores as far out as 1000, and large batches, neither overflow nor underflow."""
    arguments = (np.array(scores), targets)
    expected = reference.cross_entropy(*arguments)
    expect(student.cross_entropy(*arguments), expected, "(loss, gradient)")


def window_case(shape):
    sizes = Sizes(*shape)
    return network(sizes), *window_example(sizes)


@pytest.mark.task("window_scores", points=0.5)
@given(shape=shapes)
@example(shape=SQUARE)
@settings(max_examples=12)
def test_scores_of_one_word(student, reference, shape):
    """With windows of one word, the scores follow the formula."""
    params, windows, _ = window_case(Sizes(*shape)._replace(width=1))
    expect(student.window_scores(params, windows), reference.window_scores(params, windows))


@pytest.mark.task("window_scores", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=ONE_TOKEN)
@example(shape=LARGE)
@settings(max_examples=12)
def test_scores_of_wider_windows(student, reference, shape):
    """The embeddings of a wider window stand end to end, in its order."""
    params, windows, _ = window_case(shape)
    expect(student.window_scores(params, windows), reference.window_scores(params, windows))


@functools.lru_cache(maxsize=500)
def slopes_of(loss, make_case, shape, *extra):
    """Finite differences of the reference's loss, worked out once for a whole class."""
    params, *data = make_case(shape)
    return finite_differences(lambda p: loss.__wrapped__(p, *data, *extra)[0], params)


def expect_slopes(gradients, slopes, names):
    require(isinstance(gradients, dict), "a dict of gradients", gradients)
    chosen = {name: gradients[name] for name in names if name in gradients}
    expect(chosen, {name: slopes[name] for name in names}, "gradients", **SLOPES)


@pytest.mark.task("window_loss", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@settings(max_examples=10)
def test_window_output_layer(student, reference, shape):
    """Without decay, the loss is right and the gradients of U and c match finite differences."""
    case = window_case(shape)
    loss, gradients = pair(student.window_loss(*case), "(loss, gradients)")
    expect(loss, reference.window_loss(*case)[0], "loss")
    expect_slopes(gradients, slopes_of(reference.window_loss, window_case, shape), "Uc")


@pytest.mark.task("window_loss", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=SQUARE)
@settings(max_examples=10)
def test_window_hidden_layer(student, reference, shape):
    """The gradients of W and b match finite differences."""
    _, gradients = pair(student.window_loss(*window_case(shape), 0.0), "(loss, gradients)")
    expect_slopes(gradients, slopes_of(reference.window_loss, window_case, shape), "Wb")


@pytest.mark.task("window_loss", points=0.5, seconds=4, slow_hint=SLOW_HINT)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=ONE_TOKEN)
@example(shape=LARGE)
@settings(max_examples=10)
def test_window_embeddings(student, reference, shape):
    """The gradient of E is right, also where a word occurs several times."""
    case = window_case(shape)
    _, gradients = pair(student.window_loss(*case, 0.0), "(loss, gradients)")
    if shape == LARGE:
        expect_slopes(gradients, reference.window_loss(*case)[1], "EWbUc")
    else:
        expect_slopes(gradients, slopes_of(reference.window_loss, window_case, shape), "E")


@pytest.mark.task("window_loss", points=0.5)
@given(shape=shapes, decay=st.sampled_from([0.5, 0.01, 3.0]))
@example(shape=UNEVEN, decay=0.5)
@example(shape=ONE_TOKEN, decay=1e-4)
@settings(max_examples=8)
def test_weight_decay(student, reference, shape, decay):
    """Weight decay adds to the loss and to the gradients of E, W and U, but not of the biases."""
    case = window_case(shape)
    loss, gradients = pair(student.window_loss(*case, decay), "(loss, gradients)")
    expect(loss, reference.window_loss(*case, decay)[0], "loss")
    expect_slopes(gradients, slopes_of(reference.window_loss, window_case, shape, decay), "EWbUc")


def elman_case(shape):
    sizes = Sizes(*shape)._replace(width=1)
    return network(sizes, recurrent=True), *sequence_example(sizes)


@pytest.mark.task("elman_states", points=0.25)
@given(shape=shapes)
@example(shape=ONE_TOKEN)
@settings(max_examples=10)
def test_first_state(student, reference, shape):
    """The first state comes from the first word and a state of zeros."""
    params, inputs, _ = elman_case(shape)
    expect(student.elman_states(params, inputs[:1]), reference.elman_states(params, inputs[:1]))


@pytest.mark.task("elman_states", points=0.75)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=SQUARE)
@example(shape=LARGE)
@example(shape=(1200, *SQUARE[1:]))
@settings(max_examples=12)
def test_later_states(student, reference, shape):
    """Each state depends on the one before, however long the sentence."""
    params, inputs, _ = elman_case(shape)
    expect(student.elman_states(params, inputs), reference.elman_states(params, inputs))


@pytest.mark.task("elman_loss", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@settings(max_examples=10)
def test_elman_output_layer(student, reference, shape):
    """The loss is right, and the gradients of U and c match finite differences."""
    case = elman_case(shape)
    loss, gradients = pair(student.elman_loss(*case), "(loss, gradients)")
    expect(loss, reference.elman_loss(*case)[0], "loss")
    expect_slopes(gradients, slopes_of(reference.elman_loss, elman_case, shape), "Uc")


@pytest.mark.task("elman_loss", points=0.75)
@given(shape=shapes)
@example(shape=UNEVEN)
@example(shape=SQUARE)
@example(shape=ONE_TOKEN)
@settings(max_examples=10)
def test_through_time(student, reference, shape):
    """The gradients of W, R and b match finite differences."""
    _, gradients = pair(student.elman_loss(*elman_case(shape)), "(loss, gradients)")
    expect_slopes(gradients, slopes_of(reference.elman_loss, elman_case, shape), "WRb")


@pytest.mark.task("elman_loss", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@settings(max_examples=10)
def test_elman_embeddings(student, reference, shape):
    """The gradient of E matches finite differences, also where a word occurs several times."""
    _, gradients = pair(student.elman_loss(*elman_case(shape)), "(loss, gradients)")
    expect_slopes(gradients, slopes_of(reference.elman_loss, elman_case, shape), "E")


@pytest.mark.task("elman_loss", points=0.25, seconds=6, slow_hint=SLOW_HINT)
@pytest.mark.parametrize("kind", ["fading", "lasting", "steep", "deep"])
def test_long_sentences(student, reference, kind):
    """In a long sentence the gradient reaches back to the first word, and is not clipped."""
    lasting = long_memory()
    case = {
        "fading": elman_case(LARGE),
        "lasting": (lasting, *sequence_example(Sizes(120, 3, 2, 2, 3))),
        "steep": (lasting | {"U": 100 * lasting["U"]}, [0, 1, 2], [2, 0, 1]),
        "deep": elman_case((1100, *SQUARE[1:])),
    }[kind]
    _, gradients = pair(student.elman_loss(*case), "(loss, gradients)")
    expect_slopes(gradients, reference.elman_loss(*case)[1], "EWRbUc")


def language_model_case(shape):
    sizes = Sizes(*shape)
    words = sizes.words + 1
    params, inputs, _ = elman_case(sizes._replace(words=words, outputs=words))
    return params, [word or 1 for word in inputs]


@pytest.mark.task("elman_probabilities", points=0.5)
@given(shape=shapes)
@example(shape=UNEVEN)
@settings(max_examples=12)
def test_next_words(student, reference, shape):
    """Each word is predicted from the words before it, and </s> from them all."""
    case = language_model_case(shape)
    expect(student.elman_probabilities(*case), reference.elman_probabilities(*case))


@pytest.mark.task("elman_probabilities", points=0.05)
def test_steps_far_apart(student, reference):
    """One step's scores may be far above another's."""
    tables = {"E": [[-3], [3]], "W": [[1]], "R": [[0]], "b": [0], "U": [[900, 901]], "c": [0, 0]}
    case = ({name: np.array(table, float) for name, table in tables.items()}, [1])
    expect(student.elman_probabilities(*case), reference.elman_probabilities(*case))


@pytest.mark.task("elman_probabilities", points=0.2)
@pytest.mark.parametrize(
    ("shape", "lift"),
    [((0, *UNEVEN[1:]), 0), (LARGE, 0), (SQUARE, 1000), (SQUARE, -1000), (SQUARE, [60, 0, 0])],
)
def test_unusual_sentences(student, reference, shape, lift):
    """Empty and long sentences work, and so do scores as far out as 1000."""
    params, sentence = language_model_case(shape)
    case = ({**params, "c": params["c"] + lift}, sentence)
    expect(student.elman_probabilities(*case), reference.elman_probabilities(*case), abs=0)


def expect_best(student, reference, tokens, candidates):
    neural, ngram = (np.array(column) for column in zip(*tokens, strict=True))
    weight, perplexity = student.best_mixture(neural, ngram, candidates)
    lowest = reference.best_mixture(neural, ngram, candidates)[1]
    require(weight in candidates, "one of the candidates as the first value", weight)
    expect(perplexity, lowest, "the lowest perplexity")
    own = reference.best_mixture(neural, ngram, [float(weight)])[1]
    expect(own, lowest, f"the perplexity that the weight {weight} really gives")


chances = st.sampled_from([0.5, 0.25, 0.1, 0.01, 1.0])
token_pairs = st.lists(st.tuples(chances, chances), min_size=1, max_size=4)
weights = st.sampled_from([0.5, 0.2, 0.9, 0.0, 1.0])


@pytest.mark.task("best_mixture", points=0.5)
@given(tokens=token_pairs, weight=weights)
@example(tokens=[(0.5, 0.1), (0.01, 0.25)], weight=0.2)
@example(tokens=[(0.01, 0.002), (1e-5, 0.1)] * 600, weight=0.5)
@settings(max_examples=15)
def test_mixture_perplexity(student, reference, tokens, weight):
    """With one candidate, it returns the perplexity of that mixture, for long texts too."""
    expect_best(student, reference, tokens, [weight])


@pytest.mark.task("best_mixture", points=0.5)
@given(tokens=token_pairs, candidates=st.lists(weights, min_size=2, unique=True))
@example(tokens=[(0.5, 0.1), (0.01, 0.25)], candidates=[0.0, 0.35, 0.9, 1.0])
@example(tokens=[(1e-7, 1e-9)], candidates=[0.2, 0.9, 0.0, 1.0])
@example(tokens=[(1e-30, 1e-32)], candidates=[0.2, 1.0])
@example(tokens=[(0.1, 0.5)], candidates=[0.0, 0.5])
@settings(max_examples=15)
def test_best_weight(student, reference, tokens, candidates):
    """It picks the candidate with the lowest perplexity."""
    expect_best(student, reference, tokens, candidates)
