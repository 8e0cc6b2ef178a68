"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import numpy as np
import pytest

from selfcheck import expect, require

GO_HOME = """bias word=Go prefix=g prefix=go suffix=o suffix=go shape[0]=Xx shape[1]=x
lower[-2]=<s> lower[-1]=<s> lower[0]=go lower[1]=home lower[2]=</s>"""
# The loss and gradients for one_word_problem(), where an MEMM and a CRF are the same model.
ONE_WORD_RESULT = (
    8.3479756,
    [[0.46717158, -0.49846546, 0.031293881], [1.8686863, -1.9938618, 0.12517552]],
    [
        [0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0],
        [0.93434315, -0.99693091, 0.062587762],
    ],
)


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


def uneven_scores():
    """(emission, transition) for four words and three tags, with no ties."""
    emission = [[-0.9, 0.4, 1.1], [1.3, -2.1, 0.2], [-1.7, -0.6, -2.4], [0.8, 1.9, -0.3]]
    transition = [[-1.2, 0.7, 2.3], [2.6, -0.4, 0.1], [0.3, 1.4, -1.9], [1.6, -0.5, -1.1]]
    return np.array(emission), np.array(transition)


def uneven_problem():
    """(weights, transition, features, tags) for five words, two features and three tags."""
    emission, transition = uneven_scores()
    features = np.array([[1.0, 0], [0.5, 2], [0, 0], [1, 1], [0, -1]])
    return emission[:2], transition, features, [2, 0, 2, 0, 1]


def one_word_problem():
    weights, transition, features, _ = uneven_problem()
    return weights, transition, features[1:2], [1]


def named(names, *beginnings):
    return sorted(name for name in names if name.startswith(beginnings))


def require_integers(path):
    kind = np.asarray(path).dtype
    require(kind.kind in "iu", "integers as tag numbers", f"{kind.name} numbers")


@pytest.mark.task("window_features")
def test_features(student):
    """The first word of "Go home" has the handout's 13 features."""
    expect(sorted(student.window_features(["Go", "home"], 0)), sorted(GO_HOME.split()))


@pytest.mark.task("window_features")
def test_shapes(student):
    """Capitals, digits and marks make the shapes."""
    names = student.window_features(["McCoy", "1,200", "..."], 1)
    shapes = {name for name in names if name.startswith("shape")}
    expect(shapes, {"shape[-1]=XxXx", "shape[0]=d,d", "shape[1]=."})


@pytest.mark.task("window_features")
def test_affixes(student):
    """Affixes come from the lower-cased word, and have up to four characters."""
    expect(
        named(student.window_features(["ÉMILE"], 0), "word", "prefix", "suffix"),
        [
            "prefix=é",
            "prefix=ém",
            "prefix=émi",
            "prefix=émil",
            "suffix=e",
            "suffix=ile",
            "suffix=le",
            "suffix=mile",
            "word=ÉMILE",
        ],
    )
    expect(
        named(student.window_features(["to", "a"], 1), "word", "prefix", "suffix"),
        ["prefix=a", "suffix=a", "word=a"],
    )


@pytest.mark.task("window_features")
def test_whole_window(student):
    """The window reaches two words to each side, the first and the last included."""
    words = ["A", "b", "Éé", "D4", "e-e"]
    expect(
        named(student.window_features(words, 2), "lower", "shape"),
        [
            "lower[-1]=b",
            "lower[-2]=a",
            "lower[0]=éé",
            "lower[1]=d4",
            "lower[2]=e-e",
            "shape[-1]=x",
            "shape[-2]=X",
            "shape[0]=Xx",
            "shape[1]=Xd",
            "shape[2]=x-x",
        ],
    )
    expect(
        named(student.window_features(words, 4), "lower", "shape"),
        [
            "lower[-1]=d4",
            "lower[-2]=éé",
            "lower[0]=e-e",
            "lower[1]=</s>",
            "lower[2]=</s>",
            "shape[-1]=Xd",
            "shape[-2]=Xx",
            "shape[0]=x-x",
        ],
    )


@pytest.mark.task("window_features")
def test_other_characters(student):
    """Different marks are no run, and a letter without case is kept."""
    expect(
        named(student.window_features(["?!", "東京"], 0), "shape"), ["shape[0]=?!", "shape[1]=東京"]
    )


@pytest.mark.task("log_softmax")
def test_softmax(student):
    """Each row is normalised by itself."""
    expect(student.log_softmax(np.array([[1.0, 0, 0], [5, 5, 6]])), [[-1, -2, -2], [-2, -2, -1]])


@pytest.mark.task("log_softmax")
def test_large_scores(student):
    """Scores in the thousands do no harm."""
    expect(student.log_softmax(np.array([[3000.0, 3000], [0, -3000]])), [[-1, -1], [0, -3000]])


@pytest.mark.task("log_softmax")
def test_other_shapes(student):
    """Scores may have one axis or three."""
    expect(student.log_softmax(np.array([0.5, -1.0, 2.0])), [-2.0641863, -3.5641863, -0.56418634])
    expect(
        student.log_softmax(np.array([[[0.0, 0], [0, 3]], [[2, 1], [-1, 4]]])),
        [
            [[-1.0, -1.0], [-3.169925, -0.169925]],
            [[-0.5849625, -1.5849625], [-5.0443941, -0.044394119]],
        ],
    )


@pytest.mark.task("log_softmax")
def test_very_low_scores(student):
    """Each row is shifted by itself, and -inf stays -inf."""
    expect(student.log_softmax(np.array([[2000.0, 2000], [-2000, -2000]])), [[-1, -1], [-1, -1]])
    expect(student.log_softmax(np.array([5, -np.inf, 5])), [-1, -np.inf, -1])


@pytest.mark.task("log_softmax")
def test_shape_is_kept(student):
    """An axis of length 1 stays."""
    expect(student.log_softmax(np.array([[1.0, 1.0]])), [[-1.0, -1.0]])


@pytest.mark.task("memm_loss")
def test_memm_example(student):
    """The handout's example has the loss 1.754888."""
    d_transition = [[0, 0], [1 / 9, -1 / 9], [2 / 3, -2 / 3]]
    expect(student.memm_loss(*example_problem()), (1.754888, [[2 / 3, -2 / 3]], d_transition))


@pytest.mark.task("memm_loss")
def test_memm_slopes(student):
    """The gradients match finite differences of your own loss."""
    expect_slopes(student.memm_loss)


@pytest.mark.task("memm_loss")
def test_memm_penalty(student):
    """The loss uses each feature's value, and the penalty covers both arrays."""
    expect(student.memm_loss(*uneven_problem())[0], 4.1500055, "the loss")
    expect(student.memm_loss(*uneven_problem(), 0.3)[0], 8.9725055, "the loss")


@pytest.mark.task("memm_loss")
def test_memm_one_word(student):
    """A sentence of one word takes only the step from the start."""
    expect(student.memm_loss(*one_word_problem()), ONE_WORD_RESULT, abs=1e-9)


@pytest.mark.task("memm_loss")
def test_memm_steep_scores(student):
    """A feature's values may cancel, and a gold tag may be far behind."""
    weights, features = np.array([[40.0, -40]]), np.array([[1.0], [-1]])
    expect(
        student.memm_loss(weights, np.zeros((3, 2)), features, [1, 0])[:2], (160.0, [[2.0, -2.0]])
    )


@pytest.mark.task("greedy_decode")
def test_greedy(student):
    """Each choice depends on the one before."""
    expect(student.greedy_decode(*example_scores()), [0, 0])
    expect(student.greedy_decode(np.array([[0.0, 1], [2, 0]]), example_scores()[1]), [1, 1])


@pytest.mark.task("greedy_decode")
def test_greedy_from_the_start(student):
    """The first word follows the last row, and a row is the previous tag."""
    emission, transition = uneven_scores()
    expect(student.greedy_decode(emission, transition), [0, 2, 1, 0])
    expect(student.greedy_decode(emission[::-1].copy(), transition), [0, 1, 0, 2])
    expect(student.greedy_decode(emission[2:3], transition), [0])


@pytest.mark.task("greedy_decode")
def test_greedy_edges(student):
    """Scores may all be negative, there may be no words, and tags are integers."""
    emission, transition = uneven_scores()
    expect(student.greedy_decode(emission - 20, transition), [0, 2, 1, 0])
    expect(student.greedy_decode(emission[:0], transition), [])
    require_integers(student.greedy_decode(emission, transition))


@pytest.mark.task("greedy_decode")
def test_greedy_without_emissions(student):
    """Where all emissions are 0, the transitions decide."""
    expect(student.greedy_decode(np.zeros((2, 3)), uneven_scores()[1]), [0, 2])


@pytest.mark.task("viterbi_decode")
def test_crf_path(student):
    """The CRF's best path is not the greedy one."""
    expect(student.viterbi_decode(*example_scores()), ([1, 1], 3.0))


@pytest.mark.task("viterbi_decode")
def test_memm_path(student):
    """The MEMM's best path has probability 4/9."""
    expect(student.viterbi_decode(*example_scores(), True), ([0, 0], -1.169925))


@pytest.mark.task("viterbi_decode")
def test_longer_crf_paths(student):
    """The CRF's path starts from the last row, and its scores may all be negative."""
    emission, transition = uneven_scores()
    expect(student.viterbi_decode(emission, transition), ([0, 2, 1, 0], 7.4))
    expect(student.viterbi_decode(emission[::-1] - 20, transition), ([0, 1, 0, 2], -70.2))
    expect(student.viterbi_decode(emission[:1], transition), ([0], 0.7))


@pytest.mark.task("viterbi_decode")
def test_longer_memm_paths(student):
    """With `local`, each step is normalised over the next tag, the first one too."""
    emission, transition = uneven_scores()
    expect(student.viterbi_decode(emission, transition, True), ([0, 2, 1, 0], -2.2118573))
    expect(student.viterbi_decode(emission[:1], transition, True), ([0], -1.1308791))


@pytest.mark.task("viterbi_decode")
def test_forbidden_steps(student):
    """A transition of -inf is never taken."""
    emission, transition = uneven_scores()
    transition[[0, 1, 3], [2, 0, 0]] = -np.inf
    expect(student.viterbi_decode(emission, transition), ([2, 0, 1, 1], 3.2))
    expect(student.viterbi_decode(emission, transition, True), ([2, 0, 1, 1], -1.8915195))


@pytest.mark.task("viterbi_decode")
def test_decoding_edges(student):
    """There may be no words or over a thousand, and tags are integers."""
    emission, transition = uneven_scores()
    expect(student.viterbi_decode(emission[:0], transition), ([], 0.0))
    expect(student.viterbi_decode(emission[:0], transition, True), ([], 0.0))
    require_integers(student.viterbi_decode(emission, transition)[0])
    expect(student.viterbi_decode(np.ones((1100, 1)), np.zeros((2, 1))), ([0] * 1100, 1100.0))


@pytest.mark.task("viterbi_decode")
def test_very_low_path(student):
    """The search is exact however low the scores are."""
    emission, transition = uneven_scores()
    expect(student.viterbi_decode(emission - 6000, transition), ([0, 2, 1, 0], -23992.6))


@pytest.mark.task("crf_forward")
def test_forward(student):
    """The four paths of the example sum to 15."""
    expect(student.crf_forward(*example_scores()), (np.log2([[2, 1], [5, 10]]), np.log2(15)))


@pytest.mark.task("crf_forward")
def test_long_sentence(student):
    """A thousand words with four equal tags give log2 Z = 2000."""
    expect(student.crf_forward(np.zeros((1000, 4)), np.zeros((5, 4)))[1], 2000.0)


@pytest.mark.task("crf_forward")
def test_uneven_forward(student):
    """alpha starts from the last row of `transition`, and goes from row to column."""
    emission, transition = uneven_scores()
    expect(student.crf_forward(emission[:1], transition), ([[0.7, -0.1, 0.0]], 1.8308791))
    expect(
        student.crf_forward(emission[:3], transition),
        (
            [[0.7, -0.1, 0.0], [4.22507, 0.48138461, 3.4122492], [3.1929421, 5.2956324, 4.1916352]],
            6.0595108,
        ),
    )


@pytest.mark.task("crf_forward")
def test_tiny_partition(student):
    """Z may be too small for a float."""
    expect(student.crf_forward(np.full((3, 2), -600.0), np.zeros((3, 2)))[1], -1797.0, "log2 Z")


@pytest.mark.task("crf_loss")
def test_crf_example(student):
    """The handout's example has the loss 0.906891."""
    d_transition = [[4 / 15, 2 / 15], [1 / 15, -7 / 15], [0.4, -0.4]]
    expect(student.crf_loss(*example_problem()), (0.906891, [[0.4, -0.4]], d_transition))


@pytest.mark.task("crf_loss")
def test_crf_slopes(student):
    """The gradients match finite differences of your own loss."""
    expect_slopes(student.crf_loss)


@pytest.mark.task("crf_loss")
def test_crf_penalty(student):
    """The loss uses each feature's value, and the penalty covers both arrays."""
    expect(student.crf_loss(*uneven_problem())[0], 6.3190395, "the loss")
    expect(student.crf_loss(*uneven_problem(), 0.3)[0], 11.141539, "the loss")


@pytest.mark.task("crf_loss")
def test_crf_one_word(student):
    """A sentence of one word takes only the step from the start."""
    expect(student.crf_loss(*one_word_problem()), ONE_WORD_RESULT, abs=1e-9)


@pytest.mark.task("crf_loss")
def test_crf_large_scores(student):
    """The loss and its gradients stay exact where Z is too large for a float."""
    result = student.crf_loss(
        np.full((1, 2), 500.0), np.zeros((3, 2)), np.ones((4, 1)), [0, 0, 0, 1]
    )
    expect(result, (4.0, [[-1.0, 1.0]], [[-1.25, -0.25], [0.75, 0.75], [-0.5, 0.5]]))


@pytest.mark.task("crf_loss")
def test_crf_penalty_of_one_word(student):
    """A sentence of one word has the penalty too."""
    expect(student.crf_loss(*one_word_problem(), 0.3)[0], 13.170476, "the loss")


@pytest.mark.task("tag_entities")
def test_entities(student):
    """A word that wants I-LOC pulls B-LOC in front of it."""
    index = {"bias": 0, "word=York": 1}
    weights = np.array([[2.0, 0, 1], [0, 0, 9]])
    model = (index, weights, np.zeros((4, 3)), ["O", "B-LOC", "I-LOC"])
    expect(student.tag_entities(["in", "New", "York"], *model), ["O", "B-LOC", "I-LOC"])
    expect(student.tag_entities(["York"], *model), ["O"])


@pytest.mark.task("tag_entities")
def test_types_must_match(student):
    """I-X follows only B-X or I-X of the same type, and a name may be long."""
    index = {"word=a": 1, "word=b": 0}
    tag_names = ["I-LOC", "B-GEOLOC", "O", "B-LOC"]
    model = (index, np.array([[9.0, 0, 1, 0], [0, 5, 1, 2]]), np.zeros((5, 4)), tag_names)
    expect(student.tag_entities(["a", "b", "b"], *model), ["B-LOC", "I-LOC", "I-LOC"])
    expect(student.tag_entities(["a"], *model), ["B-GEOLOC"])


@pytest.mark.task("tag_entities")
def test_forbidden_at_any_score(student):
    """A forbidden step stays forbidden when the weights speak strongly for it."""
    model = ({"bias": 0}, np.array([[0.0, -9, 50]]), np.zeros((4, 3)), ["O", "B-LOC", "I-LOC"])
    expect(student.tag_entities(["York"], *model), ["O"])


@pytest.mark.task("tag_entities")
def test_crf_of_known_features(student):
    """The CRF sums the weights of a word's known features, and adds its transitions."""
    weights, transition = uneven_scores()
    index = {"word=elsewhere": 0, "lower[1]=go": 2, "shape[0]=Xx": 3, "suffix=o": 1}
    model = (index, weights, transition, ["B-PER", "O", "B-LOC"])
    expect(student.tag_entities(["We", "go", "To", "x"], *model), ["O", "B-PER", "B-LOC", "O"])
    expect(student.tag_entities(["x", "y", "z"], *model), ["B-PER", "B-LOC", "O"])
    expect(student.tag_entities(["Go", "go"], *model), ["B-PER", "B-LOC"])
    expect(student.tag_entities([], *model), [])


@pytest.mark.task("tag_entities")
def test_not_a_memm(student):
    """The path is the CRF's best, which is neither the greedy one nor the MEMM's."""
    weights, transition, _, _ = example_problem()
    model = ({"word=a": 0}, weights, transition, ["O", "B-LOC"])
    expect(student.tag_entities(["a", "b"], *model), ["B-LOC", "B-LOC"])


@pytest.mark.task("tag_entities")
def test_type_without_a_beginning(student):
    """An I-X never comes if there is no B-X, and a type may hold hyphens."""
    model = ({"bias": 0}, np.array([[0.0, 1, 9]]), np.zeros((4, 3)), ["O", "B-LOC", "I-GEO-LOC"])
    expect(student.tag_entities(["a", "b"], *model), ["B-LOC", "B-LOC"])


def one_word(scores, tag):
    """(weights, features, tags) for a word whose only feature gives it these scores."""
    return np.array([scores], float), np.ones((1, 1)), [tag]


@pytest.mark.task("hinge_loss")
def test_hinge_example(student):
    """The handout's example costs 2 at the first word and 1 at the second."""
    weights, _, features, tags = example_problem()
    expect(student.hinge_loss(weights, features, tags), (3.0, [[1.0, -1.0]]))


@pytest.mark.task("hinge_loss")
def test_margin(student):
    """A word that is right by more than 1 costs nothing. One that is right by less does."""
    expect(student.hinge_loss(*one_word([3, 0, 1], 0)), (0.0, [[0.0, 0, 0]]), abs=1e-9)
    expect(student.hinge_loss(*one_word([3, 0, 2.75], 0)), (0.75, [[-1.0, 0, 1]]), abs=1e-9)


@pytest.mark.task("hinge_loss")
def test_only_the_winner_counts(student):
    """Of two tags that are ahead of the gold one, only the higher counts, at any size of score."""
    expect(student.hinge_loss(*one_word([-4, -7, -2], 1)), (6.0, [[0.0, -1, 1]]), abs=1e-9)
    expect(student.hinge_loss(*one_word([3000, 0, 9], 1)), (3001.0, [[1.0, -1, 0]]), abs=1e-9)


@pytest.mark.task("hinge_loss")
def test_hinge_ties(student):
    """On a tie one of the best tags wins, and not all of them."""
    loss, [[first, second, third]] = student.hinge_loss(*one_word([0, 0, 0], 0))
    expect(loss, 1.0, "the loss")
    expect(
        [first, second + third], [-1.0, 1.0], "d_weights of the gold tag, and of the rest in all"
    )
    loss, [[first, second]] = student.hinge_loss(*one_word([1, 0], 0))
    expect([loss, first + second], [0.0, 0.0], "the loss and the sum of d_weights", abs=1e-9)


@pytest.mark.task("hinge_loss")
def test_hinge_feature_values(student):
    """A feature's value, also a negative one, scales its gradient, and the words add up."""
    weights, features = np.array([[1.0, 0], [0, 2]]), np.array([[0.5, 2], [3, -1]])
    expect(student.hinge_loss(weights, features, [0, 1]), (10.5, [[2.5, -2.5], [-3.0, 3.0]]))


@pytest.mark.task("hinge_loss")
def test_hinge_penalty(student):
    """The penalty enters the loss and the gradient once, even if there is only one tag."""
    weights, _, features, tags = example_problem()
    expect(student.hinge_loss(3 * weights, features, tags, 0.5), (7.25, [[2.5, -1.0]]))
    expect(student.hinge_loss(*one_word([2], 0), 3.0), (6.0, [[6.0]]))
