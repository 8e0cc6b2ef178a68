"""The tasks that read words: features and entities."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from autograder.checks import expect, require
from nlpkit.linear import Tagger

from ..strategies import sentences
from .oracles import make_scores, path_scores
from .shared import examples, few, is_sequence, seeds

WORDS = ("a", "The", "dogs", "McCoy", "U.S.", "1,200", "B2B", "...", "Émile", "re-entered", "x=d")
LONG_SENTENCE = ["Of", "the", "12", "long-awaited", "MPs", "none", "came", "!!"] * 40
ENTITY_TAGS = ["O", "B-LOC", "I-LOC", "I-LAW", "B-LAW"]
places = sentences(WORDS).flatmap(lambda s: st.tuples(st.just(s), st.integers(0, len(s) - 1)))
hard_places = examples(
    "place",
    *((["The", "McCoy", "dogs", "U.S.", "1,200"], i) for i in range(5)),
    (["a"], 0),
    (["Émile", "ran", "..."], 0),
    (["x=d", "ran", "x=d"], 2),
    (["?!", "東京", ")."], 1),
    (LONG_SENTENCE, 299),
)


def expect_features(student, reference, place, is_wanted):
    names = student.window_features(*place)
    is_collection = is_sequence(names) or isinstance(names, (set, frozenset))
    require(is_collection and all(isinstance(n, str) for n in names), "a list of strings", names)
    wanted = sorted(filter(is_wanted, names))
    expect(set(wanted), set(filter(is_wanted, reference.window_features(*place))), "the features")
    require(len(set(wanted)) == len(wanted), "each feature once", wanted)


@pytest.mark.task("window_features", points=0.5)
@given(place=places)
@hard_places
@few
def test_own_features(student, reference, place):
    """The bias, the word and its affixes are there, and nothing that the handout lacks."""
    expect_features(student, reference, place, lambda n: not n.startswith(("lower[", "shape[")))


@pytest.mark.task("window_features", points=0.25)
@given(place=places)
@hard_places
@few
def test_window(student, reference, place):
    """The window has five lower-cased words, with <s> and </s> outside the sentence."""
    expect_features(student, reference, place, lambda name: name.startswith("lower["))


@pytest.mark.task("window_features", points=0.25)
@given(place=places)
@hard_places
@few
def test_shapes(student, reference, place):
    """Each word of the window that is inside the sentence has its shape."""
    expect_features(student, reference, place, lambda name: name.startswith("shape["))


def make_tagger(reference, words, tag_names, seed, known_of_each=3):
    """A CRF that knows a few of the sentence's features, and one that is not among them."""
    rng = np.random.default_rng(seed)
    names = sorted({n for i in range(len(words)) for n in reference.window_features(words, i)})
    known = ["word=elsewhere", *rng.permutation(names)[: known_of_each * len(words)].tolist()]
    rows = dict(zip(known, rng.permutation(len(known)).tolist(), strict=True))
    return Tagger(rows, *make_scores(len(rows), len(tag_names), seed), tag_names)


def expect_entities(student, reference, words, tagger):
    tags = student.tag_entities(words, *tagger)
    is_tagging = is_sequence(tags) and len(tags) == len(words)
    is_tagging = is_tagging and all(isinstance(t, str) and t in tagger.tag_names for t in tags)
    require(is_tagging, f"a list of {len(words)} tag names", tags)
    for previous, tag in zip(["the start", *tags], tags, strict=False):
        require(tag[0] != "I" or previous[1:] == tag[1:], f"no {tag} after {previous}", tags)
    if words:
        best = reference.tag_entities(words, *tagger)
        paths = [[tagger.tag_names.index(tag) for tag in each] for each in (tags, best)]
        emission = tagger.emission(words, reference.window_features)
        own, highest = path_scores(emission, tagger.transition, paths)
        require(own > highest - 1e-6, f"tags that score as high as {best[:12]}", tags)


@pytest.mark.task("tag_entities", points=0.25)
@given(words=sentences(WORDS, 4), seed=seeds, known=st.just(3))
@example(words=[], seed=0, known=3)
@example(words=list(WORDS), seed=1, known=3)
@example(words=list(WORDS), seed=2, known=3)
@example(words=list(WORDS), seed=3, known=0)
@few
def test_entities_of_one_word(student, reference, words, seed, known):
    """Without I- tags it returns the names of the CRF's best path, skipping unknown features."""
    tagger = make_tagger(reference, words, ["O", "B-PER", "B-LOC"], seed, known)
    expect_entities(student, reference, words, tagger)


@pytest.mark.task("tag_entities", points=0.1)
@pytest.mark.parametrize("other", ["GEOLOC", "GEO-LOC", "LOCAL", "L"])
def test_similar_types(student, reference, other):
    """I-X does not follow a type that only begins or ends like X, or that X begins with."""
    weights, transition = np.array([[0.0, 1, 5, 9]]), np.zeros((5, 4))
    tagger = Tagger({"bias": 0}, weights, transition, ["O", "B-LOC", f"B-{other}", "I-LOC"])
    expect_entities(student, reference, ["a", "b"], tagger)


@pytest.mark.task("tag_entities", points=0.65)
@given(words=sentences(WORDS, 4), seed=seeds, tag_names=st.permutations(ENTITY_TAGS))
@example(words=LONG_SENTENCE[:60], seed=1, tag_names=ENTITY_TAGS)
@example(words=list(WORDS), seed=2, tag_names=ENTITY_TAGS[::-1])
@example(words=list(WORDS[:6]), seed=3, tag_names=["O", "B-GEOLOC", "B-LOCAL", "I-LOC", "B-LOC"])
@example(words=list(WORDS[:6]), seed=4, tag_names=["O", "B-LOC", "I-GEO-LOC"])
@few
def test_well_formed_entities(student, reference, words, seed, tag_names):
    """It returns the best tags in which each I-X follows B-X or I-X."""
    tagger = make_tagger(reference, words, tag_names, seed)
    expect_entities(student, reference, words, tagger)
    # Again with a taste for I- tags, so that every rule is put to the test.
    eager = tagger.transition + [6 * name.startswith("I-") for name in tag_names]
    expect_entities(student, reference, words, tagger._replace(transition=eager))
