"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import math

import pytest

from nlpkit.trees import from_text, read_grammar
from selfcheck import expect, expect_raises, require

FLAT = from_text("(NP (DT a) (JJ big) (NN tuna) (NN can))")
FLAT_BINARY = from_text("(NP (DT a) (@NP/DT (JJ big) (@NP/JJ (NN tuna) (NN can))))")
CHAIN = from_text("(S (VP (V eat) (SBAR (NP (N Na+)))))")
CHAIN_BINARY = from_text("(S+VP (V eat) (SBAR+NP+N Na+))")
BOTH = from_text("(S (VP (VP (V sit)) (CC and) (VP (V eat))))")
BOTH_BINARY = from_text("(S+VP (VP+V sit) (@S+VP/VP+V (CC and) (VP+V eat)))")
ON_VERB = from_text("(S (NP we) (VP (VP (V eat) (NP rice)) (PP (P with) (NP chopsticks))))")
ON_NOUN = from_text("(S (NP we) (VP (V eat) (NP (NP rice) (PP (P with) (NP chopsticks)))))")
SENTENCE = ["we", "eat", "rice", "with", "chopsticks"]
NO_TREE = [["eat", "rice"], ["rice", "we"], ["we", "eat", "soup"], ["We", "eat", "rice"], []]
# "fish" is more often a noun, but the best tree reads the first one as a verb.
FISH_START = {"NP": 0.2, "VP": 0.8}
FISH = {("NP", "N", "N"): 0.5, ("VP", "V", "N"): 0.5, ("N", "fish"): 0.5, ("V", "fish"): 0.25}
# Each tree over 25 words has 24 rules for phrases and 25 for words, so it scores -2524.
RARE_TREES = 1_289_904_147_324
RARE = {("S", "S", "S"): 0.5, ("S", "x"): 2.0**-100}


def rice(data):
    return {"S": 1.0}, read_grammar(data / "rice.txt")


@pytest.mark.task("binarize")
def test_splitting(student):
    """Four children need two helpers, each named after the phrase and the child to its left."""
    expect(student.binarize(FLAT), FLAT_BINARY, "tree")


@pytest.mark.task("binarize")
def test_joining(student):
    """Only children are joined with their parents, down to the leaf. A leaf alone stays."""
    expect(student.binarize(CHAIN), CHAIN_BINARY, "tree")
    expect(student.binarize(("N", "rice")), ("N", "rice"), "tree")


@pytest.mark.task("binarize")
def test_joining_comes_first(student):
    """A helper's name holds the joined labels."""
    expect(student.binarize(BOTH), BOTH_BINARY, "tree")


@pytest.mark.task("binarize")
def test_label_twice_in_a_chain(student):
    """A chain keeps a label that comes twice."""
    expect(student.binarize(("NP", ("NP", ("N", "rice")))), ("NP+NP+N", "rice"))


@pytest.mark.task("unbinarize")
def test_helpers_go(student):
    """A helper under a helper goes too."""
    expect(student.unbinarize(FLAT_BINARY), FLAT, "tree")


@pytest.mark.task("unbinarize")
def test_chains_return(student):
    """Joined labels become chains. Words and plain leaves stay."""
    expect(student.unbinarize(CHAIN_BINARY), CHAIN, "tree")
    expect(student.unbinarize(("N", "@home")), ("N", "@home"), "tree")


@pytest.mark.task("unbinarize")
def test_helper_with_a_plus(student):
    """A helper is no chain, even if its name holds a +."""
    expect(student.unbinarize(BOTH_BINARY), BOTH, "tree")


@pytest.mark.task("unbinarize")
def test_label_with_a_slash(student):
    """Only a label that begins with @ is a helper."""
    tree = from_text("(S (S/NP (A a) (B b)) (C c))")
    expect(student.unbinarize(tree), tree, "tree")


def estimated(student, *texts):
    result = student.estimate_grammar([from_text(text) for text in texts])
    require(isinstance(result, (tuple, list)) and len(result) == 2, "a pair (start, rules)", result)
    return result


@pytest.mark.task("estimate_grammar")
def test_estimates(student):
    """The handout's three trees give its grammar."""
    start, rules = estimated(student, "(S (A x) (B y))", "(S (A x) (A (A X) (B x)))", "(B y)")
    expect(start, {"S": 2 / 3, "B": 1 / 3}, "start")
    phrases = {("S", "A", "B"): 1 / 2, ("S", "A", "A"): 1 / 2, ("A", "A", "B"): 1 / 4}
    words = {("A", "x"): 2 / 4, ("A", "X"): 1 / 4, ("B", "y"): 2 / 3, ("B", "x"): 1 / 3}
    expect(rules, phrases | words, "rules")


@pytest.mark.task("estimate_grammar")
def test_repeats(student):
    """A rule that a tree uses twice counts twice, and so does a tree that occurs twice."""
    _, rules = estimated(student, "(S (A x) (A x))", "(S (A x) (A x))", "(A y)")
    expect(rules, {("S", "A", "A"): 1, ("A", "x"): 4 / 5, ("A", "y"): 1 / 5}, "rules")


@pytest.mark.task("estimate_grammar")
def test_any_word(student):
    """A word may be spelled like a label, or hold a space."""
    expect(
        student.estimate_grammar([("S", (",", ","), ("N", "New York"))])[1],
        {("S", ",", "N"): 1.0, (",", ","): 1.0, ("N", "New York"): 1.0},
        "rules",
    )


@pytest.mark.task("tree_score")
def test_two_readings(student, data):
    """The handout's two trees have probabilities 0.00216 and 0.00108."""
    expect(student.tree_score(*rice(data), ON_VERB), math.log2(0.00216))
    expect(student.tree_score(*rice(data), ON_NOUN), math.log2(0.00108))


@pytest.mark.task("tree_score")
def test_start_is_a_factor(student):
    """The root's start probability is a factor, also if the root is a leaf."""
    expect(student.tree_score({"N": 0.25}, FISH, ("N", "fish")), -3.0)


@pytest.mark.task("tree_score")
def test_impossible_trees(student, data):
    """A tree scores -inf if the grammar lacks its word, its rule or its root."""
    for text in ["(S (NP we) (VP (V eat) (NP soup)))", "(S (NP we) (V eat))", "(NP we)"]:
        expect(student.tree_score(*rice(data), from_text(text)), -math.inf)


@pytest.mark.task("tree_score")
def test_unlikely_tree(student):
    """A probability of 2 ** -2524 is too small for a float, but its score is not."""
    tree = from_text("(S (S x) " * 24 + "(S x)" + ")" * 24)
    expect(student.tree_score({"S": 1.0}, RARE, tree), -2524.0)


@pytest.mark.task("cky")
def test_best_reading(student, data):
    """In the best tree, "with chopsticks" belongs to the verb."""
    expect(student.cky(*rice(data), SENTENCE), (ON_VERB, math.log2(0.00216)))


@pytest.mark.task("cky")
def test_other_reading(student, data):
    """If VP -> VP PP is rare, "with chopsticks" belongs to the noun."""
    start, rules = rice(data)
    rules["VP", "VP", "PP"] = 0.1
    expect(student.cky(start, rules, SENTENCE), (ON_NOUN, math.log2(0.00108)))


@pytest.mark.task("cky")
def test_start_chooses_the_root(student):
    """`start` takes part in choosing the tree. One word has a leaf as its tree."""
    tree = from_text("(VP (V fish) (N fish))")
    expect(student.cky(FISH_START, FISH, ["fish", "fish"]), (tree, math.log2(0.05)))
    expect(student.cky({"V": 0.5}, FISH, ["fish"]), (("V", "fish"), -3.0))


@pytest.mark.task("cky")
def test_no_tree(student, data):
    """A wrong root, a wrong order, an unknown word and no words all raise ValueError."""
    for words in NO_TREE:
        expect_raises(ValueError, student.cky, *rice(data), words)


@pytest.mark.task("cky")
def test_many_unlikely_trees(student):
    """25 rare words have a trillion trees, which all score -2524."""
    result = student.cky({"S": 1.0}, RARE, ["x"] * 25)
    require(isinstance(result, (tuple, list)) and len(result) == 2, "a pair (tree, score)", result)
    expect(result[1], -2524.0, "score")


@pytest.mark.task("cky")
def test_labels_with_the_same_children(student):
    """Several labels may have the same children, and a score of 0 is a score."""
    rules = {("S", "A", "A"): 1.0, ("T", "A", "A"): 0.5, ("S", "B", "A"): 0.5, ("S", "A", "B"): 0.5}
    rules |= {("A", "x"): 1.0, ("B", "x"): 1.0}
    expect(student.cky({"S": 1.0}, rules, ["x", "x"]), (("S", ("A", "x"), ("A", "x")), 0.0))


@pytest.mark.task("inside")
def test_sum_of_two_readings(student, data):
    """The handout's sentence has probability 0.00216 + 0.00108."""
    expect(student.inside(*rice(data), SENTENCE), math.log2(0.00324))


@pytest.mark.task("inside")
def test_sum_of_two_roots(student):
    """Every root in `start` adds its trees. One word has a leaf as its tree."""
    expect(student.inside(FISH_START, FISH, ["fish", "fish"]), math.log2(0.025 + 0.05))
    expect(student.inside({"V": 0.5}, FISH, ["fish"]), -3.0)


@pytest.mark.task("inside")
def test_sum_of_no_trees(student, data):
    """A wrong root, a wrong order, an unknown word and no words all score -inf."""
    for words in NO_TREE:
        expect(student.inside(*rice(data), words), -math.inf)


@pytest.mark.task("inside")
def test_sum_of_many_unlikely_trees(student):
    """25 rare words have a trillion trees, and their sum is too small for a float."""
    expect(student.inside({"S": 1.0}, RARE, ["x"] * 25), math.log2(RARE_TREES) - 2524)


@pytest.mark.task("inside")
def test_sum_of_two_rules(student):
    """Two rules may share a split, and no label need cover three of four words."""
    rules = {("S", "P", "P"): 0.5, ("P", "A", "A"): 0.25, ("P", "A", "B"): 0.5}
    expect(student.inside({"S": 1.0}, rules | {("A", "x"): 1.0, ("B", "x"): 0.5}, ["x"] * 4), -3.0)


GOLD = from_text("(S (NP (N we)) (VP (V eat) (NP (N rice)) (ADVP (R now))))")
GUESS = from_text("(S (NP (N we)) (VP (V eat) (NP (N rice) (N now))))")


@pytest.mark.task("bracket_scores")
def test_brackets(student):
    """In the handout's example, 3 brackets match, of 4 predicted and 5 gold ones."""
    expect(student.bracket_scores([GOLD], [GUESS]), (3 / 4, 3 / 5, 2 / 3))


@pytest.mark.task("bracket_scores")
def test_positions(student):
    """The same words at another position are another bracket. Punctuation is a word."""
    gold, guess = from_text("(S (X (. !)) (. !))"), from_text("(S (. !) (X (. !)))")
    expect(student.bracket_scores([gold], [guess]), (0.5, 0.5, 0.5))


@pytest.mark.task("bracket_scores")
def test_repeated_brackets(student):
    """A bracket that occurs three times and twice matches twice."""
    twice = from_text("(NP (NP (N rice)))")
    expect(student.bracket_scores([twice], [("NP", twice)]), (2 / 3, 1, 0.8))


@pytest.mark.task("bracket_scores")
def test_pooling(student):
    """Counts are pooled, and a sentence without a tree lowers recall only."""
    expect(student.bracket_scores([GOLD, GOLD], [GUESS, None]), (3 / 4, 3 / 10, 3 / 7))


@pytest.mark.task("bracket_scores")
def test_no_match(student):
    """Labels must agree within one sentence, and no match gives three zeros."""
    noun, verb = from_text("(NP (N fish))"), from_text("(VP (V fish))")
    expect(student.bracket_scores([noun, verb], [verb, noun]), (0, 0, 0))
    expect(student.bracket_scores([noun], [None]), (0, 0, 0))


@pytest.mark.task("bracket_scores")
def test_sentences_of_two_sizes(student):
    """A sentence with more brackets counts for more."""
    noun = from_text("(NP (N fish))")
    expect(student.bracket_scores([GOLD, noun], [GUESS, noun]), (0.8, 0.66666667, 0.72727273))


@pytest.mark.task("annotate_parents")
def test_parents(student):
    """Each phrase but the root gets its parent's old label. Leaves stay."""
    annotated = from_text("(S (NP^S (N we)) (VP^S (V eat) (NP^VP (N rice)) (ADVP^VP (R now))))")
    expect(student.annotate_parents(GOLD), annotated, "tree")
    expect(student.annotate_parents(("N", "rice")), ("N", "rice"), "tree")


@pytest.mark.task("annotate_parents")
def test_label_of_the_root(student):
    """A phrase is renamed also if it has the label of the root or of its parent."""
    expect(
        student.annotate_parents(from_text("(S (S (N we)))")), from_text("(S (S^S (N we)))"), "tree"
    )
