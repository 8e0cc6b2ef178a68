import math

import numpy as np
import pytest

from nlpkit import EOS, UNK, read_novel
from solutions import perplexity


def test_known_entropies():
    assert perplexity.entropy({"0": 0.25, "1": 0.5, "2": 0.25}) == 1.5
    horses = [1 / 2, 1 / 4, 1 / 8, 1 / 16, *[1 / 64] * 4]
    assert perplexity.entropy(dict(zip("abcdefgh", horses, strict=True))) == 2


def test_ten_equal_outcomes_have_perplexity_ten():
    assert perplexity.perplexity(lambda *_: 0.1, [list("314"), list("15")], 1) == pytest.approx(10)


def test_two_halves_and_two_eighths_have_perplexity_four():
    def model(word, _):
        return 0.5 if word == "a" else 0.125

    assert perplexity.perplexity(model, [["a", "a", "b"]], 2) == 4


def test_one_impossible_token_makes_perplexity_infinite():
    assert perplexity.perplexity(lambda word, _: float(word != "b"), [["a"], ["b"]], 1) == math.inf


@pytest.mark.parametrize("seed", range(5))
def test_information_measures_agree_with_scipy(seed):
    oracle = pytest.importorskip("scipy.stats").entropy
    ps, qs = np.random.default_rng(seed).dirichlet(np.ones(6), size=2)
    p, q = (dict(zip("abcdef", row, strict=True)) for row in (ps, qs))
    assert perplexity.entropy(p) == pytest.approx(oracle(ps, base=2))
    assert perplexity.kl_divergence(p, q) == pytest.approx(oracle(ps, qs, base=2))
    assert perplexity.cross_entropy(p, q) == pytest.approx(-ps @ np.log2(qs))
    table = ps.reshape(2, 3)
    joint = {(str(x), str(y)): value for (x, y), value in np.ndenumerate(table)}
    by_rows = table.sum(axis=1) @ oracle(table, base=2, axis=1)
    expected = (oracle(ps, base=2), by_rows)
    assert perplexity.joint_and_conditional_entropy(joint) == pytest.approx(expected)


@pytest.fixture(scope="module")
def split(corpus):
    novel = read_novel(corpus("pride-and-prejudice.txt"))
    cut = len(novel) * 9 // 10
    return novel[:cut], novel[cut:]


def nltk_ngrams(sentence, n):
    """NLTK counts its start symbol in V. Padding with </s>, never a context otherwise, does not."""
    return list(pytest.importorskip("nltk").ngrams([*[EOS] * (n - 1), *sentence, EOS], n))


def nltk_model(kind, train, n, *gamma):
    lm = pytest.importorskip("nltk.lm")
    vocabulary = lm.Vocabulary([EOS, *(w for s in train for w in s)], unk_label=UNK)
    model = getattr(lm, kind)(*gamma, n, vocabulary=vocabulary)
    model.fit(nltk_ngrams(sentence, n) for sentence in train)
    return model


@pytest.mark.parametrize("n", [2, *(pytest.param(n, marks=pytest.mark.long) for n in (1, 3, 4))])
def test_held_out_perplexity_agrees_with_nltk(split, n):
    train, test = split
    model = nltk_model("Lidstone", train, n, 0.01)
    expected = model.perplexity([ngram for sentence in test for ngram in nltk_ngrams(sentence, n)])
    assert perplexity.perplexity_by_order(train, test, [n])[n] == pytest.approx(expected, rel=1e-9)


def test_scoring_nltks_own_model_agrees_with_nltk(split):
    train, test = split[0][:300], split[1][:20]
    model = nltk_model("MLE", train, 3)

    def ours(word, context):
        return model.score(word, [EOS if token == "<s>" else token for token in context])

    expected = model.perplexity([ngram for sentence in train for ngram in nltk_ngrams(sentence, 3)])
    assert perplexity.perplexity(ours, train, 3) == pytest.approx(expected, rel=1e-9)
    unseen = model.perplexity([ngram for sentence in test for ngram in nltk_ngrams(sentence, 3)])
    assert perplexity.perplexity(ours, test, 3) == unseen == math.inf


@pytest.mark.long
def test_the_handouts_curves_show_overfitting(split):
    train, test = split
    seen = perplexity.perplexity_by_order(train, train, [1, 2, 3, 4], 0.001)
    unseen = perplexity.perplexity_by_order(train, test, [1, 2, 3, 4], 0.001)
    assert seen[1] > seen[2] > seen[3] > seen[4]
    assert unseen[1] > unseen[2] < unseen[3] < unseen[4]
