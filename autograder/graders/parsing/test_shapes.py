import pytest
from hypothesis import example, given, settings

from autograder.checks import expect
from nlpkit.trees import from_text

from .trees import trees

FLAT = from_text("(NP (DT a) (JJ big) (NN tuna) (NN can))")
VERY_FLAT = from_text("(S (A a) (B b) (NP (C c) (D d) (E e)) (F f) (G g) (H h))")
CHAINS = from_text("(S (VP (VB open) (SBAR (S (NP (NN cans))))))")
MIXED = from_text("(S (VP (VP (VB go)) (CC and) (VP (VB eat) (NP (NN fish))) (. .)))")
ODD_WORDS = from_text("(NP (NN Na+) (S/NP (SYM +) (NN @home)))")
LEAF = ("NN", "fish")


def expect_binarized(student, reference, tree):
    expect(student.binarize(tree), reference.binarize(tree), "tree")


def expect_restored(student, reference, tree):
    expect(student.unbinarize(reference.binarize(tree)), tree, "tree")


@pytest.mark.task("binarize", points=0.5)
@given(tree=trees(2, 3, 4))
@example(tree=FLAT)
@example(tree=VERY_FLAT)
@settings(max_examples=8)
def test_splitting(student, reference, tree):
    """A phrase with more than two children is split from the left, with helpers named @A/x."""
    expect_binarized(student, reference, tree)


@pytest.mark.task("binarize", points=0.5)
@given(tree=trees(1, 2))
@example(tree=("NP", LEAF))
@example(tree=CHAINS)
@example(tree=LEAF)
@settings(max_examples=8)
def test_joining(student, reference, tree):
    """A chain of only children becomes one node named A+B+..., and a leaf stays."""
    expect_binarized(student, reference, tree)


@pytest.mark.task("binarize", points=0.5)
@given(tree=trees(1, 2, 3, 4))
@example(tree=MIXED)
@example(tree=ODD_WORDS)
@settings(max_examples=12)
def test_joining_and_splitting(student, reference, tree):
    """Helpers are named after the joined labels."""
    expect_binarized(student, reference, tree)


@pytest.mark.task("unbinarize", points=0.25)
@given(tree=trees(2, 3, 4))
@example(tree=FLAT)
@example(tree=VERY_FLAT)
@settings(max_examples=8)
def test_helpers_go(student, reference, tree):
    """Each helper gives way to its children."""
    expect_restored(student, reference, tree)


@pytest.mark.task("unbinarize", points=0.25)
@given(tree=trees(1, 2))
@example(tree=("NP", LEAF))
@example(tree=CHAINS)
@example(tree=LEAF)
@settings(max_examples=8)
def test_chains_return(student, reference, tree):
    """A node named A+B+... becomes a chain again, and a leaf stays."""
    expect_restored(student, reference, tree)


@pytest.mark.task("unbinarize", points=0.5)
@given(tree=trees(1, 2, 3, 4))
@example(tree=MIXED)
@example(tree=ODD_WORDS)
@settings(max_examples=12)
def test_round_trip(student, reference, tree):
    """Any binarised tree comes back whole, also where a helper or a word holds a +."""
    expect_restored(student, reference, tree)


@pytest.mark.task("annotate_parents", points=0.25)
@pytest.mark.parametrize(
    "text",
    ["(S (NP (DT a) (NN cat)) (VP (VB eats)))", "(VP (VB eat) (NP (NN fish)) (ADVP (RB now)))"],
)
def test_children_of_the_root(student, reference, text):
    """The root's phrases get its label. The root and the leaves keep theirs."""
    tree = from_text(text)
    expect(student.annotate_parents(tree), reference.annotate_parents(tree), "tree")


@pytest.mark.task("annotate_parents", points=0.25)
@given(tree=trees(1, 2, 3))
@example(tree=CHAINS)
@example(tree=MIXED)
@example(tree=("S", ("VP", LEAF, ("S", LEAF))))
@example(tree=LEAF)
@settings(max_examples=8)
def test_all_depths(student, reference, tree):
    """A phrase at any depth gets its parent's own label, without the grandparent's."""
    expect(student.annotate_parents(tree), reference.annotate_parents(tree), "tree")
