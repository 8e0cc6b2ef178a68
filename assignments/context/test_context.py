"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import math

import pytest

from selfcheck import expect, require


def ngrams(table):
    return {tuple(ngram.split()): count for ngram, count in table.items()}


def classes_of(*groups):
    return {word: c for c, group in enumerate(groups) for word in group.split()}


# The bigrams and trigrams of "a b" and "a c".
BIGRAMS = ngrams({"<s> a": 2, "a b": 1, "a c": 1, "b </s>": 1, "c </s>": 1})
TRIGRAMS = ngrams({"<s> <s> a": 2, "<s> a b": 1, "<s> a c": 1, "a b </s>": 1, "a c </s>": 1})
VOCABULARY = {"a", "b", "c", "</s>", "<unk>"}


def flat(word, history):
    return 0.2


def by_length(word, history):
    """Its answer shows how many tokens of history it was given."""
    return len(history) / 10


def unigram(probabilities):
    return lambda word, history: probabilities.get(word, 0.0)


def expect_p(model, word, history, probability):
    require(callable(model), "a model: a function of a word and a history", model)
    expect(model(word, tuple(history.split())), probability, f"P({word} | {history})")


@pytest.mark.task("skip_model", hint="After `<s> _` come a, a, b and c: c(g) = 4 and T(g) = 3.")
def test_skipping(student):
    """The handout's example comes out right."""
    model = student.skip_model(TRIGRAMS, (2,), flat)
    expect_p(model, "b", "<s> a", 1.6 / 7)
    expect_p(model, "a", "<s> c", 2.6 / 7)
    expect_p(model, "</s>", "<s> a", 0.6 / 7)


@pytest.mark.task("skip_model")
def test_merged_counts(student):
    """N-grams that differ only in skipped words add up."""
    expect_p(student.skip_model(TRIGRAMS, (2,), flat), "</s>", "a b", 2.2 / 3)


@pytest.mark.task("skip_model")
def test_distances(student):
    """There may be several distances, in any order, or none."""
    counts = ngrams({"a b c a": 1, "a c c b": 2, "b b c a": 1})
    expect_p(student.skip_model(counts, (3, 1), flat), "a", "a a c", 1.4 / 5)
    expect_p(student.skip_model(counts, (1, 3), flat), "a", "a a c", 1.4 / 5)
    expect_p(student.skip_model(counts, (), flat), "a", "a a c", 2.4 / 6)


@pytest.mark.task("skip_model")
def test_long_and_unseen_histories(student):
    """A history is read from its end. The lower model gets all of it, seen or not."""
    model = student.skip_model(BIGRAMS, (1,), by_length)
    expect_p(model, "b", "<s> c a", (1 + 2 * 0.3) / 4)
    expect_p(model, "b", "<s> a b <unk>", 0.4)


@pytest.mark.task("skip_model")
def test_similar_contexts(student):
    """Contexts with the same words or letters differ, and a question changes no count."""
    model = student.skip_model(ngrams({"a bc x": 1, "ab c y": 2, "bc a y": 4}), (2, 1), flat)
    expect_p(model, "y", "a bc", 0.1)
    expect_p(model, "x", "a bc", 0.6)


@pytest.mark.task("skip_model")
def test_two_skip_models(student):
    """A second model does not disturb the first."""
    first = student.skip_model(TRIGRAMS, (2,), flat)
    student.skip_model({("<s>", "<s>", "b"): 7}, (1,), flat)
    expect_p(first, "b", "<s> a", 1.6 / 7)


@pytest.mark.task("class_bigram")
def test_class_bigram(student):
    """The handout's example comes out right, also at the end of a longer history."""
    model = student.class_bigram(BIGRAMS, classes_of("<s>", "a b", "c", "</s>"))
    expect_p(model, "a", "b", 2 / 9)
    expect_p(model, "b", "<s>", 1 / 3)
    expect_p(model, "a", "<s> c b", 2 / 9)


@pytest.mark.task("class_bigram")
def test_left_and_right(student):
    """<s> counts only on the left of its class, and </s> only on the right."""
    model = student.class_bigram(BIGRAMS, classes_of("<s> a", "b c </s>"))
    expect_p(model, "a", "a", 2 / 4 * 2 / 2)
    expect_p(model, "</s>", "b", 2 / 2 * 2 / 4)


@pytest.mark.task("class_bigram")
def test_unseen_word_and_class(student):
    """An unseen word gets 0. After an unseen class, a word gets its relative frequency."""
    model = student.class_bigram(BIGRAMS, classes_of("<s>", "a b", "c", "</s>", "<unk>"))
    expect_p(model, "<unk>", "a", 0.0)
    expect_p(model, "a", "<unk>", 2 / 6)


@pytest.mark.task("class_bigram")
def test_unseen_in_a_seen_class(student):
    """After a seen class an unseen pair gets 0, and an unseen word has its class's row."""
    model = student.class_bigram(BIGRAMS, classes_of("<s>", "a b <unk>", "c", "</s>"))
    expect_p(model, "c", "<s>", 0.0)
    expect_p(model, "c", "<unk>", 0.33333333)


@pytest.mark.task("class_bigram")
def test_two_class_models(student):
    """A second model does not disturb the first."""
    first = student.class_bigram(BIGRAMS, classes_of("<s>", "a b", "c", "</s>"))
    student.class_bigram({("a", "b"): 7, ("b", "a"): 2}, classes_of("<s>", "a", "b c", "</s>"))
    expect_p(first, "a", "b", 2 / 9)


def expect_pass(student, counts, before, words, after):
    """`before` and `after` list the words of each class. These cases have no ties."""
    moved = student.exchange(counts, classes_of(*before), words.split(), len(before))
    expect(moved, classes_of(*after), "the classes")


@pytest.mark.task("exchange", hint="F is -15.51, -14.26 and -6 with c in the classes 0, 1 and 2.")
def test_one_move(student):
    """In the handout's example c joins b, and then it stays there."""
    expect_pass(student, BIGRAMS, ["<s> </s>", "a c", "b"], "c", ["<s> </s>", "a", "b c"])
    expect_pass(student, BIGRAMS, ["<s> </s>", "a", "b c"], "c", ["<s> </s>", "a", "b c"])


@pytest.mark.task("exchange", hint="F is -15.51, -14.26 and -6 with c in the classes 0, 1 and 2.")
def test_best_move(student):
    """A word moves to the best class, and not to the first that is better than its own."""
    expect_pass(student, BIGRAMS, ["<s> </s> c", "a", "b"], "c", ["<s> </s>", "a", "b c"])


@pytest.mark.task("exchange")
def test_empty_class(student):
    """An empty class is tried too, and with no words nothing moves."""
    expect_pass(student, BIGRAMS, ["<s> </s>", "a b c", ""], "a", ["<s> </s>", "b c", "a"])
    expect_pass(student, BIGRAMS, ["<s> </s>", "a b c", ""], "", ["<s> </s>", "a b c", ""])


@pytest.mark.task("exchange")
def test_order_of_moves(student):
    """c moves first. Once it has gone, a is better off where it is."""
    expect_pass(student, BIGRAMS, ["<s> b", "</s> a c"], "c a", ["<s> b c", "</s> a"])


@pytest.mark.task("exchange", hint="F is -15.51 with a in class 0, and -14 in class 1.")
def test_class_totals(student):
    """L and R differ where <s> and </s> are in different classes."""
    expect_pass(student, BIGRAMS, ["</s> a b c", "<s>"], "a", ["</s> b c", "<s> a"])


@pytest.mark.task("exchange")
def test_repeated_word(student):
    """In the bigram `a a`, both words move."""
    counts = ngrams({"<s> a": 1, "a a": 2, "a b": 1, "b b": 2, "b </s>": 1})
    expect_pass(student, counts, ["<s> </s>", "a b"], "a", ["<s> </s> a", "b"])


@pytest.mark.task("exchange")
def test_word_stays_in_an_early_class(student):
    """A word that stays keeps its own class, whichever was tried last."""
    expect_pass(student, BIGRAMS, ["<s> </s>", "b c", "a"], "c", ["<s> </s>", "b c", "a"])


@pytest.mark.task("cache_model")
def test_cache(student):
    """The cache holds the last tokens, with </s> and without <s>."""
    model = student.cache_model(flat, 3, 0.3)
    expect_p(model, "a", "<s> a b </s> <s> a", 0.24)
    expect_p(model, "b", "<s> a b </s> <s> a", 0.24)
    expect_p(model, "a", "<s> a b b c", 0.14)
    expect_p(model, "b", "<s> a b b c", 0.34)


@pytest.mark.task("cache_model")
def test_short_cache(student):
    """A cache may be part full or empty. The lower model gets the whole history."""
    model = student.cache_model(by_length, 5, 0.5)
    expect_p(model, "a", "<s> <s> a b", 0.5 * 1 / 2 + 0.5 * 0.4)
    expect_p(model, "a", "<s> <s>", 0.2)


@pytest.mark.task("cache_model")
def test_nearly_full_cache(student):
    """A nearly full cache holds every token but `<s>`."""
    expect_p(student.cache_model(flat, 5, 0.5), "a", "<s> a s b", 0.26666667)


@pytest.mark.task("cache_model")
def test_two_cache_models(student):
    """A second model does not disturb the first."""
    first = student.cache_model(flat, 3, 0.3)
    student.cache_model(by_length, 1, 0.9)
    expect_p(first, "b", "<s> a b b c", 0.34)


TOPICS = [unigram({"a": 0.6, "b": 0.2, "</s>": 0.2}), unigram({"a": 0.2, "b": 0.6, "</s>": 0.2})]


@pytest.mark.task("topic_mixture")
def test_beliefs(student):
    """The beliefs start as the priors, and every word of the sentence shifts them."""
    model = student.topic_mixture(TOPICS, [0.5, 0.5])
    expect_p(model, "a", "<s>", 0.4)
    expect_p(model, "a", "<s> a", 0.5)
    expect_p(model, "a", "<s> a a", 0.56)
    expect_p(student.topic_mixture(TOPICS, [0.25, 0.75]), "a", "<s> a", 0.4)


@pytest.mark.task("topic_mixture")
def test_new_sentence(student):
    """Only the words after the last <s> are evidence."""
    model = student.topic_mixture(TOPICS, [0.5, 0.5])
    expect_p(model, "a", "<s> <s> b b </s> <s> <s> a", 0.5)


@pytest.mark.task("topic_mixture")
def test_history_of_each_word(student):
    """A topic scores each word after all of the history before that word."""
    model = student.topic_mixture([by_length, flat], [0.5, 0.5])
    expect_p(model, "a", "b </s> <s> a", 0.6 * 0.4 + 0.4 * 0.2)


@pytest.mark.task("topic_mixture")
def test_zeros(student):
    """A word that no topic allows changes no belief, and a prior of 0 stays 0."""
    expect_p(student.topic_mixture(TOPICS, [0.5, 0.5]), "a", "<s> a c", 0.5)
    expect_p(student.topic_mixture([*TOPICS, flat], [0.5, 0.5, 0.0]), "a", "<s> c a", 0.5)


@pytest.mark.task("topic_mixture")
def test_unlikely_sentence(student):
    """The beliefs survive a sentence whose probability is too small for a float."""
    topics = [unigram({"a": 1e-100, "b": 1.0}), unigram({"a": 2e-100, "c": 1.0})]
    expect_p(student.topic_mixture(topics, [0.5, 0.5]), "b", "<s> a a a a", 1 / 17)


@pytest.mark.task("topic_mixture")
def test_same_sentence_later(student):
    """The same sentence after other text gets beliefs of its own."""
    model = student.topic_mixture([by_length, flat], [0.5, 0.5])
    expect_p(model, "a", "<s> a", 0.2)
    expect_p(model, "a", "<s> b </s> <s> a", 0.4)


@pytest.mark.task("topic_mixture")
def test_two_mixtures(student):
    """A second model does not disturb the first."""
    first = student.topic_mixture(TOPICS, [0.5, 0.5])
    student.topic_mixture(TOPICS[::-1], [0.25, 0.75])
    expect_p(first, "a", "<s> a", 0.5)


def expect_kept(student, counts, threshold, *contexts):
    _, kept = student.pruned_model(counts, VOCABULARY, threshold)
    expected = {tuple(context.split()) for context in contexts}
    expect(set(kept), expected, f"the contexts kept at the threshold {threshold}")


@pytest.mark.task("pruned_model", hint="<s> and a gain 3.17 bits each, b and c 1.58.")
def test_gains(student):
    """A context stays if its gain is above the threshold, and () always does."""
    expect_kept(student, BIGRAMS, 1.5, "", "<s>", "a", "b", "c")
    expect_kept(student, BIGRAMS, 2.0, "", "<s>", "a")
    expect_kept(student, BIGRAMS, 3.2, "")


@pytest.mark.task("pruned_model")
def test_longer_contexts(student):
    """A context that predicts just what its suffix does gains nothing."""
    expect_kept(student, TRIGRAMS, 1.5, "", "<s>", "a", "b", "c")


@pytest.mark.task("pruned_model", hint="`a b c` and `b b c` gain 2 bits each, the others 0.")
def test_suffixes(student):
    """Every suffix of a kept context stays, though it gains nothing itself."""
    counts = ngrams({"a b c a": 2, "b b c b": 2})
    expect_kept(student, counts, 1.5, "", "c", "b c", "a b c", "b b c")


@pytest.mark.task("pruned_model")
def test_pruned_model(student):
    """The model uses the kept suffixes of a history, and no others."""
    model, _ = student.pruned_model(BIGRAMS, VOCABULARY, 2.0)
    expect_p(model, "b", "c", 0.18)
    expect_p(model, "b", "a", 0.34)
    expect_p(model, "b", "<s> c a", 0.34)
    expect_p(model, "<unk>", "<unk>", 0.08)
    model, _ = student.pruned_model(TRIGRAMS, VOCABULARY, -1.0)
    expect_p(model, "b", "<s> a", (1 + 2 * 0.34) / 4)


@pytest.mark.task("pruned_model")
def test_two_pruned_models(student):
    """A second model does not disturb the first."""
    first, _ = student.pruned_model(BIGRAMS, VOCABULARY, 2.0)
    student.pruned_model({("a", "b"): 7, ("b", "a"): 2}, VOCABULARY, -1.0)
    expect_p(first, "b", "a", 0.34)


@pytest.mark.task("pruned_model")
def test_negative_terms(student):
    """A word that is less likely than after the suffix lowers the gain."""
    expect_kept(student, ngrams({"a a": 3, "a b": 1, "b a": 1, "b b": 3}), 1.0, "")


@pytest.mark.task("candidates")
def test_four_edits(student):
    """Insertions, deletions, replacements and swaps count, at either end too."""
    near = {"from", "for", "orm", "farm", "dorm", "forms", "aform", "ofrm", "fomr"}
    expect(set(student.candidates("form", near | {"of"})), near)


@pytest.mark.task("candidates")
def test_exactly_one_edit(student):
    """Any character can be edited. The word is no candidate, nor is one two edits away."""
    vocabulary = {"its", "it's", "Its", "sti", "ITS", "tsi"}
    expect(set(student.candidates("its", vocabulary)), {"it's", "Its"})


@pytest.mark.task("candidates")
def test_repeated_character(student):
    """Each occurrence of a character can be deleted."""
    expect(set(student.candidates("test", {"tes", "est", "es"})), {"est", "tes"})


CATS = {"cat": 1 / 2, "cot": 1 / 64, "</s>": 1 / 4, "<unk>": 1 / 128}


def corrected(student, typed, table, *alpha):
    return student.correct(typed.split(), unigram(table), 1, set(table), *alpha)


@pytest.mark.task("correct")
def test_channel(student):
    """The handout's example: cot becomes cat at alpha = 0.5, and stays at the default."""
    expect(corrected(student, "cot", CATS, 0.5), (["cat"], -4.0))
    expect(corrected(student, "cot", CATS), (["cot"], -8 + math.log2(0.99)))


@pytest.mark.task("correct", hint="cit has the candidates cat and cot, which share 1 - alpha.")
def test_unknown_words(student):
    """An unknown word is scored as <unk> and keeps its spelling, unless it is the one mended."""
    expect(corrected(student, "dog cit", CATS, 0.5), (["dog", "cat"], (-7 - 1 - 2) + (-1 - 2.0)))


@pytest.mark.task("correct")
def test_one_change(student):
    """Only the best change is made, and an empty sentence has the score of </s>."""
    expect(corrected(student, "cot cta", CATS, 0.5), (["cot", "cat"], (-6 - 1 - 2) + (-1 - 1.0)))
    expect(corrected(student, "", CATS), ([], -2.0))


@pytest.mark.task("correct")
def test_context(student):
    """A trigram model gets two <s>, and the words after a change count too."""
    likely = ngrams({"<s> <s> cot": 1 / 2, "<s> <s> cat": 1 / 4, "<s> cat sleeps": 1 / 2})

    def model(word, history):
        return likely.get((*history[-2:], word), 1 / 16)

    result = student.correct(["cot", "sleeps"], model, 3, {*CATS, "sleeps"}, 0.5)
    expect(result, (["cat", "sleeps"], (-2 - 1 - 4) + (-1 - 1.0)))


@pytest.mark.task("correct")
def test_unlikely_typed_sentence(student):
    """The score is right for a sentence whose probability is too small for a float."""
    expect(corrected(student, "z z", {"z": 2**-600, "</s>": 1.0}, 0.5), (["z", "z"], -1202.0))


@pytest.mark.task("correct")
def test_later_occurrence(student):
    """A word's second occurrence can be the one to mend, and a context has `<unk>` too."""

    def model(word, history):
        return 1 / 2 if (history[-1], word) == ("<unk>", "cat") else 1 / 16

    expect(
        student.correct(["cot", "dog", "cot"], model, 2, set(CATS), 0.5),
        (["cot", "dog", "cat"], -16.0),
    )
