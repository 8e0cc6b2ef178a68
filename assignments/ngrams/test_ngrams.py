"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import pytest

from selfcheck import expect

TEXT = [["a", "b", "a", "b"], ["b", "c"]]


@pytest.mark.task("pad", hint="Order n needs n - 1 times <s>, and always one </s>.")
def test_padding(student):
    """A sentence is padded for trigrams and for unigrams."""
    expect(student.pad(["b", "c"], 3), ["<s>", "<s>", "b", "c", "</s>"])
    expect(student.pad(["b", "c"], 1), ["b", "c", "</s>"])


@pytest.mark.task("pad", hint="append and insert change the list that you were given.")
def test_padding_makes_a_new_list(student):
    """The sentence itself is left as it was."""
    sentence = ["b", "c"]
    student.pad(sentence, 2)
    expect(sentence, ["b", "c"], "the sentence after the call")


@pytest.mark.task("count_ngrams", hint="Pad each sentence. Its last bigram ends with </s>.")
def test_bigrams(student):
    """The handout's bigrams are counted."""
    first = {("<s>", "a"): 1, ("a", "b"): 2, ("b", "a"): 1, ("b", "</s>"): 1}
    second = {("<s>", "b"): 1, ("b", "c"): 1, ("c", "</s>"): 1}
    expect(student.count_ngrams(TEXT, 2), first | second)


@pytest.mark.task("count_ngrams", hint='A unigram is a tuple of one word, such as ("a",).')
def test_unigrams(student):
    """Unigrams include </s>, but not <s>."""
    expect(student.count_ngrams(TEXT, 1), {("a",): 2, ("b",): 3, ("c",): 1, ("</s>",): 2})


@pytest.mark.task("build_vocabulary", hint="Exactly min_count is enough. Add </s> and <unk>.")
def test_vocabulary(student):
    """Rare words are left out."""
    expect(student.build_vocabulary(TEXT), {"a", "b", "</s>", "<unk>"})
    expect(student.build_vocabulary(TEXT, 3), {"b", "</s>", "<unk>"})


@pytest.mark.task("replace_unknown", hint="Build new lists. Do not pad them.")
def test_unknown_words(student):
    """Words outside the vocabulary become <unk>, in new sentences."""
    text = [["a", "B"], ["b"]]
    expect(student.replace_unknown(text, {"b", "</s>", "<unk>"}), [["<unk>", "<unk>"], ["b"]])
    expect(text, [["a", "B"], ["b"]], "the sentences after the call")


@pytest.mark.task("replace_first_occurrences", hint="Remember words from sentence to sentence.")
def test_first_occurrences(student):
    """Each word is replaced once in the whole text."""
    text = [list(sentence) for sentence in TEXT]
    expect(student.replace_first_occurrences(text), [["<unk>", "<unk>", "a", "b"], ["b", "<unk>"]])
    expect(text, TEXT, "the sentences after the call")


@pytest.mark.task("counts_of_counts", hint="The key is a count. Leave out those that none has.")
def test_counts_of_counts(student):
    """Two words occur once, and one occurs three times."""
    expect(student.counts_of_counts({("a",): 3, ("b",): 1, ("c",): 1}), {1: 2, 3: 1})


@pytest.mark.task("fit_zipf", hint="Sort from high to low. The exponent is minus the slope.")
def test_exact_power_law(student):
    """The counts 12, 6, 4 and 3 have the exponent 1."""
    counts = {("a",): 4, ("b",): 12, ("c",): 3, ("d",): 6}
    expect(student.fit_zipf(counts), ([1, 2, 3, 4], [12, 6, 4, 3], 1.0))


@pytest.mark.task("fit_zipf", hint="Equal counts get a rank each. Fit all of the points.")
def test_ties(student):
    """The counts 4, 1 and 1 have the exponent 1.341344."""
    counts = {("a",): 1, ("b",): 4, ("c",): 1}
    expect(student.fit_zipf(counts), ([1, 2, 3], [4, 1, 1], 1.341344))


@pytest.mark.task("seen_bigram_share", hint="V counts a, b, c and </s>.")
def test_share(student):
    """Seven of sixteen possible bigrams are seen."""
    expect(student.seen_bigram_share(TEXT), 7 / 16)
