from collections import Counter

import numpy as np
import pytest

from nlpkit import BOS, EOS, UNK, read_novel
from solutions import ngrams

EXAMPLE = [["a", "b", "a", "b"], ["b", "c"]]


@pytest.fixture(scope="module")
def novel(corpus):
    return read_novel(corpus("pride-and-prejudice.txt"))


@pytest.fixture(scope="module")
def nltk():
    return pytest.importorskip("nltk")


@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_every_order_has_one_ngram_for_each_word_and_end_symbol(n):
    counts = ngrams.count_ngrams(EXAMPLE, n)
    assert sum(counts.values()) == 8
    assert all(ngram[-1] != BOS and EOS not in ngram[:-1] for ngram in counts)


def test_the_handouts_examples():
    vocabulary = ngrams.build_vocabulary(EXAMPLE)
    assert ngrams.replace_unknown(EXAMPLE, vocabulary) == [["a", "b", "a", "b"], ["b", UNK]]
    assert ngrams.counts_of_counts(ngrams.count_ngrams(EXAMPLE, 2)) == {1: 6, 2: 1}
    assert ngrams.seen_bigram_share(EXAMPLE) == 0.4375


def test_the_novel_has_about_6000_sentences_and_few_of_the_possible_bigrams(novel):
    assert 5500 < len(novel) < 6500
    assert 0.001 < ngrams.seen_bigram_share(novel) < 0.002


@pytest.mark.parametrize("n", [1, 2, pytest.param(3, marks=pytest.mark.long)])
def test_counts_agree_with_nltk(novel, nltk, n):
    # NLTK would pad the right with n - 1 symbols, so it is given our single one.
    theirs = nltk.FreqDist(
        ngram
        for sentence in novel
        for ngram in nltk.ngrams([*sentence, EOS], n, pad_left=True, left_pad_symbol=BOS)
    )
    counts = ngrams.count_ngrams(novel, n)
    assert counts == dict(theirs)
    assert ngrams.counts_of_counts(counts) == {r: n_r for r, n_r in theirs.r_Nr().items() if r}


def test_vocabulary_and_unknown_words_agree_with_nltk(novel, nltk):
    theirs = nltk.lm.Vocabulary(nltk.flatten(novel), unk_cutoff=3, unk_label=UNK)
    vocabulary = ngrams.build_vocabulary(novel, 3)
    assert vocabulary == {*theirs, EOS}
    assert ngrams.replace_unknown(novel, vocabulary) == [list(theirs.lookup(s)) for s in novel]


def test_each_word_of_the_novel_loses_one_occurrence(novel):
    before = Counter(word for sentence in novel for word in sentence)
    after = Counter(w for sentence in ngrams.replace_first_occurrences(novel) for w in sentence)
    assert after.pop(UNK) == len(before)
    assert after == before - Counter(before.keys())


def test_zipf_exponent_agrees_with_numpy(novel):
    ranks, frequencies, exponent = ngrams.fit_zipf(ngrams.count_ngrams(novel, 1))
    assert exponent == pytest.approx(-np.polyfit(np.log(ranks), np.log(frequencies), 1)[0])
    assert 1 < exponent < 1.5
