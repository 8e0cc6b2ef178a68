"""The tasks on distributions."""

import math

import pytest
from hypothesis import example, given, settings

from autograder.checks import expect, require

from ..near_misses import ROUNDED
from ..strategies import PLAIN_WORDS, distributions

HEADS = {"0": 0.25, "1": 0.5, "2": 0.25}
HORSES = dict(zip("abcdefgh", [1 / 2, 1 / 4, 1 / 8, 1 / 16, *[1 / 64] * 4], strict=True))
RISING = {f"w{i}": i / 720_600 for i in range(1, 1201)}
FALLING = dict(zip(reversed(RISING), RISING.values(), strict=True))
FAIR = {"h": 0.5, "t": 0.5}
BENT = {"t": 0.25, "h": 0.75}
# Where q lists other outcomes than p, or lists them at 0, and the answer is still finite.
UNEVEN_PAIRS = [
    ({"h": 1.0}, BENT),
    ({"h": 0.5, "t": 0.5, "edge": 0.0}, BENT),
    ({"edge": 0.0, "h": 0.5, "t": 0.5}, {"h": 0.25, "edge": 0.0, "t": 0.75}),
    (FAIR, {"H": 0.5, "h": 0.25, "t": 0.25}),
    (FAIR, {"h": 1.0, "t": 1e-300}),
    ({"h": 1.0}, {"h": 1.0}),
    (FAIR, {"h": 0.501, "t": 0.499}),
    (RISING, FALLING),
    ({"a": 0.5, "b": 0.125, "c": 0.375}, {"a": 0.25, "b": 0.125, "c": 0.625}),
]
RULED_OUT_PAIRS = [
    (FAIR, {"h": 0.5, "<unk>": 0.5}),
    (FAIR, {"h": 0.0, "t": 1.0}),
    ({"h": 1.0, "t": 1e-30}, {"h": 1.0}),
]
# Zero is the difference of two sums here, so rounding may leave a little.
NEAR_ZERO = 1e-9

full_distributions = distributions(least=len(PLAIN_WORDS))
joints = distributions([x + y for x in "ab" for y in "abc"]).map(
    lambda joint: {tuple(pair): p for pair, p in joint.items()}
)


@pytest.mark.task("entropy", points=0.5)
@given(distribution=distributions())
@example(distribution=HEADS)
@example(distribution=HORSES)
@settings(max_examples=12)
def test_entropy(student, reference, distribution):
    """Entropy is the mean of -log2 p(x), weighted by p(x)."""
    expect(student.entropy(distribution), reference.entropy(distribution), abs=ROUNDED)


@pytest.mark.task("entropy", points=0.5)
@pytest.mark.parametrize(
    "distribution",
    [
        {"no": 0.0, **BENT, "never": 0.0},
        {**FAIR, "edge": 0.0},
        {"a": 1.0},
        {"a": 1 - 1e-7, "A": 1e-7},
        RISING,
    ],
)
def test_entropy_at_the_edges(student, reference, distribution):
    """Impossible outcomes add nothing, and rare ones add their share."""
    expect(student.entropy(distribution), reference.entropy(distribution))


def two_entropies(student, joint):
    result = student.joint_and_conditional_entropy(joint)
    require(isinstance(result, (tuple, list)) or hasattr(result, "shape"), "a pair", result)
    together, conditional = result
    return together, conditional


@pytest.mark.task("joint_and_conditional_entropy", points=0.25)
@given(joint=joints)
@example(joint={("a", "a"): 0.5, ("b", "a"): 0.25, ("b", "b"): 0.25})
@settings(max_examples=12)
def test_joint_entropy(student, reference, joint):
    """The joint entropy treats each pair as one outcome."""
    expect(
        two_entropies(student, joint)[0], two_entropies(reference, joint)[0], "H(X, Y)", abs=ROUNDED
    )


@pytest.mark.task("joint_and_conditional_entropy", points=0.5)
@given(joint=joints)
@example(joint={("a", "a"): 0.5, ("b", "a"): 0.3, ("b", "b"): 0.1, ("b", "c"): 0.1})
@settings(max_examples=12)
def test_conditional_entropy(student, reference, joint):
    """The conditional entropy is what is left to learn about Y once X is known."""
    expected = two_entropies(reference, joint)[1]
    expect(two_entropies(student, joint)[1], expected, "H(Y | X)", abs=ROUNDED)


@pytest.mark.task("joint_and_conditional_entropy", points=0.25)
@pytest.mark.parametrize(
    "joint",
    [
        {("a", "x"): 0.0, ("a", "y"): 0.25, ("b", "x"): 0.0, ("A", "x"): 0.5, ("A", "y"): 0.25},
        {("a", "bc"): 0.5, ("ab", "c"): 0.25, ("ab", "d"): 0.25},
        {(f"x{i % 7}", y): p for i, (y, p) in enumerate(RISING.items())},
    ],
)
def test_joint_at_the_edges(student, reference, joint):
    """Pairs with probability 0 add nothing, and large tables come out right."""
    expect(two_entropies(student, joint), two_entropies(reference, joint), "(H(X, Y), H(Y | X))")


@pytest.mark.task("cross_entropy", points=0.5)
@given(p=full_distributions, q=full_distributions)
@example(p=FAIR, q=BENT)
@example(p={"h": 0.9, "t": 0.1}, q=BENT)
@settings(max_examples=12)
def test_cross_entropy(student, reference, p, q):
    """Cross-entropy is the mean of -log2 q(x), weighted by p(x)."""
    expect(student.cross_entropy(p, q), reference.cross_entropy(p, q), abs=ROUNDED)


@pytest.mark.task("cross_entropy", points=0.25)
@pytest.mark.parametrize(("p", "q"), UNEVEN_PAIRS)
def test_cross_entropy_of_uneven_pairs(student, reference, p, q):
    """Only the outcomes that p allows count, however rare q makes them."""
    expect(student.cross_entropy(p, q), reference.cross_entropy(p, q))


@pytest.mark.task("cross_entropy", points=0.25)
@pytest.mark.parametrize(("p", "q"), RULED_OUT_PAIRS)
def test_infinite_cross_entropy(student, p, q):
    """It is infinite when q rules out an outcome that p allows."""
    expect(student.cross_entropy(p, q), math.inf)


@pytest.mark.task("kl_divergence", points=0.5)
@given(p=full_distributions, q=full_distributions)
@example(p={"h": 0.9, "t": 0.1}, q=BENT)
@example(p=HORSES, q=HORSES)
@settings(max_examples=12)
def test_divergence(student, reference, p, q):
    """The divergence is the extra bits that q costs when p is true."""
    expect(student.kl_divergence(p, q), reference.kl_divergence(p, q), abs=ROUNDED)


@pytest.mark.task("kl_divergence", points=0.5)
@pytest.mark.parametrize(("p", "q"), UNEVEN_PAIRS + RULED_OUT_PAIRS)
def test_divergence_with_zeros(student, reference, p, q):
    """Outcomes that p rules out add nothing, and ones that only q rules out make it infinite."""
    expect(student.kl_divergence(p, q), reference.kl_divergence(p, q), abs=NEAR_ZERO)
