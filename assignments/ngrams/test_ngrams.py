"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import pytest

from selfcheck import expect

TEXT = [["a", "b", "a", "b"], ["b", "c"]]
# Capitals, a mark, and a word that is the end of another.
MIXED = [["The", "the", "he", "."], ["the", ".", "The"]]


@pytest.mark.task("pad")
def test_padding(student):
    """A sentence is padded for trigrams."""
    expect(student.pad(["b", "c"], 3), ["<s>", "<s>", "b", "c", "</s>"])


@pytest.mark.task("pad")
def test_padding_unigrams(student):
    """Unigrams get no start symbol."""
    expect(student.pad(["b", "c"], 1), ["b", "c", "</s>"])


@pytest.mark.task("pad")
def test_padding_other_orders(student):
    """Bigrams and 5-grams are padded, and the words stay as they are."""
    expect(student.pad(["The", "end", "."], 2), ["<s>", "The", "end", ".", "</s>"])
    expect(student.pad(["a"], 5), ["<s>", "<s>", "<s>", "<s>", "a", "</s>"])


@pytest.mark.task("pad")
def test_padding_nothing(student):
    """An empty sentence is padded too."""
    expect(student.pad([], 3), ["<s>", "<s>", "</s>"])


@pytest.mark.task("pad")
def test_padding_any_token(student):
    """`<unk>` is a word like any other."""
    expect(student.pad(["<unk>", "s"], 2), ["<s>", "<unk>", "s", "</s>"])


@pytest.mark.task("count_ngrams")
def test_bigrams(student):
    """The handout's bigrams are counted."""
    first = {("<s>", "a"): 1, ("a", "b"): 2, ("b", "a"): 1, ("b", "</s>"): 1}
    second = {("<s>", "b"): 1, ("b", "c"): 1, ("c", "</s>"): 1}
    expect(student.count_ngrams(TEXT, 2), first | second)


@pytest.mark.task("count_ngrams")
def test_unigrams(student):
    """Unigrams include </s>, but not <s>."""
    expect(student.count_ngrams(TEXT, 1), {("a",): 2, ("b",): 3, ("c",): 1, ("</s>",): 2})


@pytest.mark.task("count_ngrams")
def test_longer_ngrams(student):
    """An n-gram may be longer than its sentence, and a sentence may be repeated."""
    expect(
        student.count_ngrams([["a", "b"]], 3),
        {("<s>", "<s>", "a"): 1, ("<s>", "a", "b"): 1, ("a", "b", "</s>"): 1},
    )
    expect(
        student.count_ngrams([["a"], ["a"]], 4),
        {("<s>", "<s>", "<s>", "a"): 2, ("<s>", "<s>", "a", "</s>"): 2},
    )


@pytest.mark.task("count_ngrams")
def test_counting_keeps_tokens(student):
    """Case and punctuation are kept, and a word inside another is not counted."""
    expect(
        student.count_ngrams(MIXED, 1),
        {("The",): 2, ("the",): 2, ("he",): 1, (".",): 2, ("</s>",): 2},
    )
    expect(
        student.count_ngrams([["a", "a", "a"]], 2),
        {("<s>", "a"): 1, ("a", "a"): 2, ("a", "</s>"): 1},
    )


@pytest.mark.task("count_ngrams")
def test_counting_nothing(student):
    """An empty sentence has one n-gram, and an empty text none."""
    expect(student.count_ngrams([[]], 2), {("<s>", "</s>"): 1})
    expect(student.count_ngrams([], 2), {})


@pytest.mark.task("count_ngrams")
def test_counting_any_token(student):
    """Any token is a word, and an empty text has no unigram either."""
    expect(
        student.count_ngrams([["<unk>", "a_b"]], 2),
        {("<s>", "<unk>"): 1, ("<unk>", "a_b"): 1, ("a_b", "</s>"): 1},
    )
    expect(student.count_ngrams([], 1), {})


@pytest.mark.task("build_vocabulary")
def test_vocabulary(student):
    """Rare words are left out."""
    expect(student.build_vocabulary(TEXT), {"a", "b", "</s>", "<unk>"})
    expect(student.build_vocabulary(TEXT, 3), {"b", "</s>", "<unk>"})


@pytest.mark.task("build_vocabulary")
def test_minimum_of_one(student):
    """With min_count = 1, every word is in it, just as it is written."""
    expect(student.build_vocabulary(MIXED, 1), {".", "</s>", "<unk>", "The", "he", "the"})


@pytest.mark.task("build_vocabulary")
def test_whole_text(student):
    """A word is counted over the whole text, and not inside another word."""
    expect(student.build_vocabulary(MIXED), {".", "</s>", "<unk>", "The", "the"})
    expect(student.build_vocabulary([["x", "x", "y"]]), {"</s>", "<unk>", "x"})


@pytest.mark.task("build_vocabulary")
def test_special_tokens(student):
    """</s> and <unk> are in it whatever the counts."""
    expect(student.build_vocabulary([]), {"</s>", "<unk>"})
    expect(student.build_vocabulary([["<unk>", "a"], []], 5), {"</s>", "<unk>"})


@pytest.mark.task("build_vocabulary")
def test_counts_above_the_minimum(student):
    """A word may pass the minimum within one sentence, and a rare `<unk>` stays."""
    expect(
        student.build_vocabulary([["a", "The", "a", "the", "a", "The", "<unk>"]]),
        {"</s>", "<unk>", "The", "a"},
    )


@pytest.mark.task("replace_unknown")
def test_unknown_words(student):
    """Words outside the vocabulary become <unk>, in new sentences."""
    text = [["a", "B"], ["b"]]
    expect(student.replace_unknown(text, {"b", "</s>", "<unk>"}), [["<unk>", "<unk>"], ["b"]])
    expect(text, [["a", "B"], ["b"]], "the sentences after the call")


@pytest.mark.task("replace_unknown")
def test_every_occurrence(student):
    """Every occurrence is replaced, and known words stay as they are."""
    expect(
        student.replace_unknown(MIXED, {"The", ".", "</s>", "<unk>"}),
        [["The", "<unk>", "<unk>", "."], ["<unk>", ".", "The"]],
    )
    expect(
        student.replace_unknown([["he", "the", "he", "x"]], {"the", "x", "</s>", "<unk>"}),
        [["<unk>", "the", "<unk>", "x"]],
    )


@pytest.mark.task("replace_unknown")
def test_empty_sentences(student):
    """An empty sentence keeps its place, and an empty text stays empty."""
    expect(student.replace_unknown([[], ["a"]], {"</s>", "<unk>"}), [[], ["<unk>"]])
    expect(student.replace_unknown([], {"</s>", "<unk>"}), [])


@pytest.mark.task("replace_unknown")
def test_repeated_unknown_words(student):
    """Marks, a word that comes twice in a row and a repeated sentence are all replaced."""
    expect(
        student.replace_unknown([["x", "x", "a", "?"]] * 2, {"a", "</s>", "<unk>"}),
        [["<unk>", "<unk>", "a", "<unk>"], ["<unk>", "<unk>", "a", "<unk>"]],
    )


@pytest.mark.task("replace_first_occurrences")
def test_first_occurrences(student):
    """Each word is replaced once in the whole text."""
    text = [list(sentence) for sentence in TEXT]
    expect(student.replace_first_occurrences(text), [["<unk>", "<unk>", "a", "b"], ["b", "<unk>"]])
    expect(text, TEXT, "the sentences after the call")


@pytest.mark.task("replace_first_occurrences")
def test_first_keeps_tokens(student):
    """`The`, `the` and `he` are three words, and later occurrences all stay."""
    expect(
        student.replace_first_occurrences(MIXED),
        [["<unk>", "<unk>", "<unk>", "<unk>"], ["the", ".", "The"]],
    )
    expect(
        student.replace_first_occurrences([["x"], ["y"], ["x", "x", "y"]]),
        [["<unk>"], ["<unk>"], ["x", "x", "y"]],
    )


@pytest.mark.task("replace_first_occurrences")
def test_replacing_twice(student):
    """A second call knows no word from the first."""
    student.replace_first_occurrences([["z"]])
    expect(student.replace_first_occurrences([["z", "z"]]), [["<unk>", "z"]])


@pytest.mark.task("replace_first_occurrences")
def test_first_of_nothing(student):
    """An empty sentence keeps its place, and an empty text stays empty."""
    expect(student.replace_first_occurrences([[], ["q"]]), [[], ["<unk>"]])
    expect(student.replace_first_occurrences([]), [])


@pytest.mark.task("replace_first_occurrences")
def test_first_in_repeated_sentence(student):
    """A repeated sentence stays as it is, and `<unk>` is a word like any other."""
    expect(
        student.replace_first_occurrences([["<unk>", "m"], ["<unk>", "m"]]),
        [["<unk>", "<unk>"], ["<unk>", "m"]],
    )


@pytest.mark.task("counts_of_counts")
def test_counts_of_counts(student):
    """Two words occur once, and one occurs three times."""
    expect(student.counts_of_counts({("a",): 3, ("b",): 1, ("c",): 1}), {1: 2, 3: 1})


@pytest.mark.task("counts_of_counts")
def test_special_ngrams(student):
    """N-grams with special symbols or high counts take part."""
    counts = {("<s>", "a"): 2, ("a", "</s>"): 2, ("<unk>", "a"): 2, ("a", "a"): 500}
    expect(student.counts_of_counts(counts), {2: 3, 500: 1})


@pytest.mark.task("counts_of_counts")
def test_no_counts(student):
    """Empty counts give an empty dict."""
    expect(student.counts_of_counts({}), {})


@pytest.mark.task("counts_of_counts")
def test_unsorted_counts(student):
    """Equal counts need not stand together."""
    counts = {("a",): 1, ("b",): 2, ("c",): 1, ("d",): 4, ("e",): 2, ("f",): 1}
    expect(student.counts_of_counts(counts), {1: 3, 2: 2, 4: 1})


@pytest.mark.task("counts_of_counts")
def test_similar_ngrams(student):
    """N-grams that share their letters or their last word are different."""
    expect(student.counts_of_counts({("a", "bc"): 2, ("ab", "c"): 2, ("b", "c"): 2}), {2: 3})


@pytest.mark.task("counts_of_counts")
def test_recurring_count(student):
    """A count may come back after several others."""
    counts = {(word,): count for word, count in zip("abcdef", [1, 1, 1, 2, 1, 2], strict=True)}
    expect(student.counts_of_counts(counts), {1: 4, 2: 2})


@pytest.mark.task("fit_zipf")
def test_exact_power_law(student):
    """The counts 12, 6, 4 and 3 have the exponent 1."""
    counts = {("a",): 4, ("b",): 12, ("c",): 3, ("d",): 6}
    expect(student.fit_zipf(counts), ([1, 2, 3, 4], [12, 6, 4, 3], 1.0))


@pytest.mark.task("fit_zipf")
def test_ties(student):
    """The counts 4, 1 and 1 have the exponent 1.341344."""
    counts = {("a",): 1, ("b",): 4, ("c",): 1}
    expect(student.fit_zipf(counts), ([1, 2, 3], [4, 1, 1], 1.341344))


@pytest.mark.task("fit_zipf")
def test_every_key(student):
    """Every key is a point of the fit, with or without special symbols."""
    counts = {("a", "b"): 2, ("<s>", "a"): 30, ("b", "</s>"): 9, ("b", "a"): 1, ("a", "a"): 9}
    expect(student.fit_zipf(counts), ([1, 2, 3, 4, 5], [30, 9, 9, 2, 1], 1.9995197))


@pytest.mark.task("fit_zipf")
def test_flat_counts(student):
    """Two equal counts have the exponent 0."""
    expect(student.fit_zipf({("a",): 5, ("b",): 5}), ([1, 2], [5, 5], 0.0), abs=1e-7)


@pytest.mark.task("fit_zipf")
def test_few_and_many_keys(student):
    """The fit takes two keys, or over a thousand."""
    expect(student.fit_zipf({("a",): 1, ("b",): 4}), ([1, 2], [4, 1], 2.0))
    counts = {(f"w{rank}",): 1 + 3000 // rank**2 for rank in range(1, 1200)}
    expect(student.fit_zipf(counts)[2], 0.36180161, "the exponent")


@pytest.mark.task("seen_bigram_share", hint="V counts a, b, c and </s>.")
def test_share(student):
    """Seven of sixteen possible bigrams are seen."""
    expect(student.seen_bigram_share(TEXT), 7 / 16)


@pytest.mark.task("seen_bigram_share")
def test_share_keeps_tokens(student):
    """Case and punctuation are kept, and nothing is rounded."""
    expect(student.seen_bigram_share(MIXED), 0.36)
    expect(student.seen_bigram_share([["a", "ab"], ["aa", "b"], ["a", "ab", "c"]]), 2 / 9)
    expect(student.seen_bigram_share([["a", "<unk>"]]), 3 / 9)


@pytest.mark.task("seen_bigram_share")
def test_share_with_empty_sentence(student):
    """An empty sentence has a bigram."""
    expect(student.seen_bigram_share([["b", "a"], []]), 4 / 9)


@pytest.mark.task("seen_bigram_share")
def test_share_of_short_sentences(student):
    """A word may follow itself, or be a whole sentence."""
    expect(student.seen_bigram_share([["had", "had"], ["a"]]), 0.55555556)
