import functools

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect, require
from nlpkit import BOS, EOS, UNK, read_novel

from ..near_misses import ROUNDED
from ..strategies import (
    AWKWARD_WORDS,
    NESTED_TEXT,
    ODD_TEXT,
    ODD_WORDS,
    PLAIN_WORDS,
    corpora,
    sentences,
)

NOVEL = "pride-and-prejudice.txt"
TWO_SENTENCES = [["a", "b", "a", "b"], ["b", "c"]]
MIXED_CASE = [["The", "the", ".", "A"], ["the", "a", ".", "The", "don't", "don't"]]
# Sizes at which a limit or a cut-off in the student's code would show.
LONG_TEXT = [[f"w{i * j % 401}" for j in range(i % 11 + 1)] for i in range(300)]
LONG_SENTENCE = [f"w{i * i % 101}" for i in range(300)]
MANY_COUNTS = {(f"w{i}",): 1 + 3000 // (i * 7 % 1200 + 1) ** 2 + i % 2 for i in range(1200)}

few = settings(max_examples=14)
plain_text = corpora()
awkward_text = corpora(AWKWARD_WORDS)
orders = st.integers(1, 5)
read = functools.cache(read_novel)


def count_tables(least):
    def of_order(n):
        ngrams = st.tuples(*[st.sampled_from((*PLAIN_WORDS, "e"))] * n)
        return st.dictionaries(ngrams, st.integers(1, 6), min_size=least, max_size=6)

    return of_order(1) | of_order(2)


def vocabularies(words):
    return st.sets(st.sampled_from(words)).map(lambda known: known | {EOS, UNK})


@pytest.mark.task("pad", points=0.5)
@given(sentence=sentences())
@example(sentence=MIXED_CASE[0])
@few
def test_pads_for_bigrams(student, reference, sentence):
    """For bigrams, a sentence gets one <s> and one </s>."""
    expect(student.pad(sentence, 2), reference.pad(sentence, 2))


@pytest.mark.task("pad", points=0.5)
@given(sentence=sentences(), n=orders)
@example(sentence=["a"], n=1)
@example(sentence=[], n=3)
@example(sentence=ODD_WORDS, n=2)
@example(sentence=LONG_SENTENCE, n=8)
@few
def test_pads_for_any_order(student, reference, sentence, n):
    """For order n, a sentence gets n - 1 times <s> and one </s>."""
    expect(student.pad(sentence, n), reference.pad(sentence, n))


@pytest.mark.task("count_ngrams", points=0.25)
def test_counts_inner_bigrams(student):
    """Two words that stand side by side in a sentence are counted."""
    counts = student.count_ngrams([["c", "a", "b", "a", "b"], ["a", "b"]], 2)
    inner = {bigram: count for bigram, count in counts.items() if not {BOS, EOS} & set(bigram)}
    expect(inner, {("c", "a"): 1, ("a", "b"): 3, ("b", "a"): 1}, "the bigrams without <s> or </s>")


@pytest.mark.task("count_ngrams", points=0.5)
@given(text=plain_text)
@example(text=TWO_SENTENCES)
@few
def test_counts_bigrams(student, reference, text):
    """Bigrams are counted within each padded sentence."""
    expect(student.count_ngrams(text, 2), reference.count_ngrams(text, 2))


@pytest.mark.task("count_ngrams", points=0.75)
@given(text=plain_text, n=orders)
@example(text=TWO_SENTENCES, n=1)
@example(text=TWO_SENTENCES, n=3)
@example(text=[["a"], ["a"]], n=7)
@settings(max_examples=25)
def test_counts_any_order(student, reference, text, n):
    """Every order is counted, from unigrams to n-grams longer than the sentence."""
    expect(student.count_ngrams(text, n), reference.count_ngrams(text, n))


@pytest.mark.task("count_ngrams", points=0.5)
@given(text=awkward_text, n=st.integers(1, 3))
@example(text=MIXED_CASE, n=2)
@example(text=NESTED_TEXT, n=2)
@example(text=NESTED_TEXT, n=1)
@example(text=ODD_TEXT, n=2)
@example(text=[], n=1)
@example(text=[], n=2)
@example(text=[["a"], []], n=2)
@example(text=[*LONG_TEXT, LONG_SENTENCE], n=2)
@few
def test_counts_any_text(student, reference, text, n):
    """Long text, empty text, capitals and punctuation are counted as they are."""
    expect(student.count_ngrams(text, n), reference.count_ngrams(text, n))


@pytest.mark.task("build_vocabulary", points=0.25)
def test_frequent_words(student):
    """A frequent word is in it, and a word seen once is not."""
    vocabulary = student.build_vocabulary([["c", "a", "a", "a"], ["b", "d", "b", "b", "a"]])
    expect(set(vocabulary) - {BOS, EOS, UNK}, {"a", "b"}, "the words apart from the symbols")


@pytest.mark.task("build_vocabulary", points=0.25)
@given(text=plain_text)
@example(text=TWO_SENTENCES)
@example(text=[["a", "a", "b"]])
@few
def test_default_vocabulary(student, reference, text):
    """By default it holds the words seen twice or more, with </s> and <unk>."""
    expect(student.build_vocabulary(text), reference.build_vocabulary(text))


@pytest.mark.task("build_vocabulary", points=0.5)
@given(text=plain_text | awkward_text, min_count=st.integers(1, 4))
@example(text=MIXED_CASE, min_count=1)
@example(text=NESTED_TEXT, min_count=2)
@example(text=ODD_TEXT, min_count=2)
@example(text=TWO_SENTENCES, min_count=3)
@example(text=[], min_count=1)
@example(text=[["<unk>", "a"]], min_count=1)
@example(text=LONG_TEXT, min_count=3)
@few
def test_any_minimum(student, reference, text, min_count):
    """Any minimum count is kept to, and words stay as they are."""
    expect(student.build_vocabulary(text, min_count), reference.build_vocabulary(text, min_count))


@pytest.mark.task("replace_unknown", points=0.5)
@given(text=plain_text, known=vocabularies(PLAIN_WORDS))
@example(text=TWO_SENTENCES, known={"b", EOS, UNK})
@few
def test_replaces_unknown(student, reference, text, known):
    """Each word outside the vocabulary becomes <unk>, and the others stay."""
    expect(student.replace_unknown(text, known), reference.replace_unknown(text, known))


@pytest.mark.task("replace_unknown", points=0.5)
@given(text=awkward_text, known=vocabularies(AWKWARD_WORDS))
@example(text=MIXED_CASE, known={"the", "A", EOS, UNK})
@example(text=NESTED_TEXT, known={"the", "hen", EOS, UNK})
@example(text=ODD_TEXT, known={"s", "5%", "c", EOS, UNK})
@example(text=[], known={EOS, UNK})
@example(text=[[], ["a"], ["a"]], known={EOS, UNK})
@example(text=[*LONG_TEXT, LONG_SENTENCE], known={EOS, UNK, *LONG_SENTENCE[:30]})
@few
def test_replaces_unknown_in_any_text(student, reference, text, known):
    """Long text, empty sentences, capitals and punctuation get the same treatment."""
    expect(student.replace_unknown(text, known), reference.replace_unknown(text, known))


@pytest.mark.task("replace_first_occurrences", points=0.25)
def test_first_call(student):
    """In the first sentence that it gets, each new word becomes <unk>."""
    expect(student.replace_first_occurrences([["x", "y", "x", "x"]]), [[UNK, UNK, "x", "x"]])


@pytest.mark.task("replace_first_occurrences", points=0.25)
@given(sentence=sentences())
@example(sentence=["a", "b", "a", "a"])
@few
def test_first_in_one_sentence(student, reference, sentence):
    """In one sentence, only the first occurrence of each word becomes <unk>."""
    text = [sentence]
    expect(student.replace_first_occurrences(text), reference.replace_first_occurrences(text))


@pytest.mark.task("replace_first_occurrences", points=0.75)
@given(text=plain_text)
@example(text=TWO_SENTENCES)
@example(text=NESTED_TEXT)
@example(text=MIXED_CASE)
@example(text=ODD_TEXT)
@example(text=[])
@example(text=[[], ["a"]])
@example(text=[*LONG_TEXT, LONG_SENTENCE])
@few
def test_first_in_whole_text(student, reference, text):
    """A word that was seen in an earlier sentence stays."""
    expect(student.replace_first_occurrences(text), reference.replace_first_occurrences(text))


@pytest.mark.task("counts_of_counts", points=0.25)
def test_counts_without_gaps(student):
    """Where every count up to the highest occurs, each maps to its number of n-grams."""
    counts = {(word,): count for word, count in zip("abcdef", [2, 1, 3, 1, 2, 1], strict=True)}
    expect(student.counts_of_counts(counts), {1: 3, 2: 2, 3: 1})


@pytest.mark.task("counts_of_counts", points=0.25)
@given(counts=count_tables(1))
@example(counts={("a",): 3, ("b",): 1, ("c",): 1})
@few
def test_counts_of_counts(student, reference, counts):
    """Each count that occurs maps to the number of n-grams that have it."""
    expect(student.counts_of_counts(counts), reference.counts_of_counts(counts))


@pytest.mark.task("counts_of_counts", points=0.5)
@pytest.mark.parametrize(
    "counts",
    [
        {},
        {(BOS, "a"): 2, ("a", EOS): 2, (UNK, EOS): 1, (BOS, EOS): 3},
        {("a", "bc"): 2, ("ab", "c"): 2, ("b", "c"): 2, ("c", "b"): 2},
        MANY_COUNTS,
    ],
)
def test_counts_of_any_counts(student, reference, counts):
    """It works for no n-grams, for many, and for those with special tokens."""
    expect(student.counts_of_counts(counts), reference.counts_of_counts(counts))


def fitted(student, counts):
    result = student.fit_zipf(counts)
    is_triple = isinstance(result, (tuple, list)) and len(result) == 3
    require(is_triple, "three values: ranks, frequencies and the exponent", result)
    return result


@pytest.mark.task("fit_zipf", points=0.5)
@given(counts=count_tables(2))
@example(counts={("a",): 1, (EOS,): 4, ("c",): 1})
@example(counts=MANY_COUNTS)
@few
def test_ranks_and_frequencies(student, reference, counts):
    """Ranks run from 1 and frequencies from high to low, with one of each for every n-gram."""
    expect(fitted(student, counts)[:2], reference.fit_zipf(counts)[:2], "(ranks, frequencies)")


@pytest.mark.task("fit_zipf", points=0.5)
@pytest.mark.parametrize(
    ("frequencies", "exponent"), [([12, 6, 4, 3], 1.0), ([4, 36, 9], 2.0), ([5, 5], 0.0)]
)
def test_exact_power_laws(student, frequencies, exponent):
    """Counts that follow a power law exactly give its exponent."""
    counts = {(word,): count for word, count in zip(PLAIN_WORDS, frequencies, strict=False)}
    expect(fitted(student, counts)[2], exponent, "the exponent", abs=1e-7)


@pytest.mark.task("fit_zipf", points=0.5)
@given(counts=count_tables(2))
@example(counts=MANY_COUNTS)
@few
def test_least_squares(student, reference, counts):
    """For other counts, the exponent comes from the least-squares line through all points."""
    expect(fitted(student, counts)[2], reference.fit_zipf(counts)[2], "the exponent", abs=1e-7)


@pytest.mark.task("seen_bigram_share", points=0.5)
@given(text=plain_text)
@example(text=TWO_SENTENCES)
@example(text=NESTED_TEXT)
@example(text=MIXED_CASE)
@example(text=ODD_TEXT)
@example(text=[["a"], []])
@example(text=[["a", "<unk>"], ["<unk>"]])
@few
def test_share_in_small_text(student, reference, text):
    """It divides the number of different bigrams by V squared."""
    expect(student.seen_bigram_share(text), reference.seen_bigram_share(text), abs=ROUNDED)


@pytest.mark.task(
    "seen_bigram_share",
    points=0.75,
    seconds=8,
    corpora=[NOVEL],
    slow_hint="Go through the text once and keep what you see in a dict or a set. Searching a "
    "list for each token, or trying all V * V pairs, takes far too long on a novel.",
)
def test_share_in_the_novel(student, reference, corpus):
    """It works on Pride and Prejudice."""
    novel = read(corpus(NOVEL))
    expect(student.seen_bigram_share(novel), reference.seen_bigram_share(novel))
