import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import call_many, expect, require
from nlpkit import BOS, EOS, UNK

from ..near_misses import ROUNDED, expect_tuples
from ..second_model import made_first, other_counts
from ..strategies import NESTED_TEXT, ODD_TEXT, corpora
from .inputs import count, rounding_is_harmless, with_counts_of_counts, zipf_corpus

WORDS = ("a", "b", "A")
TWO = [["a", "b"], ["a", "c"]]
SINGLETONS = [["a", "b", "c"]]
# After `a` comes every word of the vocabulary but <unk>.
CROWDED = [["a", "a", "b"], ["b", "a"], ["a", "b"]]
REPEATED = [["a", "b"]] * 6 + [["c"]] * 5
SMALL_BOOK = zipf_corpus(40, 60, seed=0)
BOOK = zipf_corpus(300, 400, seed=0)
SLOW_HINT = "Do the counting once, before you return the model, and not again for every word."

texts = corpora(WORDS, most=4, longest=4)
orders = st.integers(1, 4)
discounts = st.sampled_from([0.5, 0.75, 0.1, 1.0])


def vocabulary_of(corpus, unknown=True):
    return {EOS, *(word for sentence in corpus for word in sentence), *([UNK] * unknown)}


def contexts_of(counts, most=6):
    """Seen contexts, and unseen ones that share a shorter and shorter end with a seen one."""
    seen = sorted({ngram[:-1] for ngram in counts})
    chosen = seen[:: 1 + len(seen) // most]
    unseen = [(UNK,) * cut + seen[-1][cut:] for cut in range(1, len(seen[-1]) + 1)]
    return list(dict.fromkeys(chosen + unseen))


def all_queries(counts, vocabulary):
    return [(word, context) for context in contexts_of(counts) for word in sorted(vocabulary)]


def in_seen_contexts(counts, queries):
    seen = {ngram[:-1] for ngram in counts}
    return [(word, context) for word, context in dict.fromkeys(queries) if context in seen]


def in_unseen_contexts(counts, vocabulary):
    queries = all_queries(counts, vocabulary)
    seen = set(in_seen_contexts(counts, queries))
    return [query for query in queries if query not in seen]


def some_queries(counts):
    """Seen n-grams from the rarest to the commonest, and their words in other contexts."""
    ranked = sorted(counts, key=lambda ngram: (-counts[ngram], ngram))
    seen = [(g[-1], g[:-1]) for g in ranked[:4] + ranked[4 :: 1 + len(ranked) // 12]]
    crossed = [(word, context) for (word, _), (_, context) in zip(seen, seen[::-1], strict=True)]
    return [*seen, *crossed, (UNK, seen[0][1])]


def ask(model, queries):
    require(callable(model), "a model: a function of (word, context)", model)
    labels = [f"P({word} | {' '.join(h)})" if h else f"P({word})" for word, h in queries]
    return dict(zip(labels, call_many(model, queries), strict=True))


def expect_same(model, right, queries):
    expect(ask(model, queries), ask(right, queries), "model")


def expect_distributions(model, counts, vocabulary):
    sums, probabilities = {}, {}
    for context in contexts_of(counts):
        row = ask(model, [(word, context) for word in sorted(vocabulary)])
        sums[context] = sum(row.values())
        probabilities |= row
    expect(sums, dict.fromkeys(sums, 1.0), "the sum over the vocabulary in the context ")
    lowest = min(probabilities, key=probabilities.get)
    require(probabilities[lowest] > 0, f"{lowest} above 0", probabilities[lowest])


def katz_is_unambiguous(case):
    corpus, n, k = case
    return all(rounding_is_harmless(count(corpus, m), k) for m in range(1, n + 1))


@pytest.mark.task("katz_discounts", points=0.5)
@pytest.mark.parametrize(
    ("sizes", "k"),
    [
        ([10, 3, 1], [2]),
        ([20, 7, 3, 1], [3]),
        ([120, 40, 20, 12, 8, 6, 5], []),
        ([120, 40, 20, 12, 8, 6, 5], [6]),
        ([900, 300, 150, 90, 60, 44, 33, 26, 21, 17, 14, 11], [10]),
    ],
)
def test_discount_formula(student, reference, sizes, k):
    """The discounts follow Katz's formula, with k = 5 unless another is given."""
    counts = with_counts_of_counts(sizes)
    expect(student.katz_discounts(counts, *k), reference.katz_discounts(counts, *k), abs=ROUNDED)


@pytest.mark.task("katz_discounts", points=0.5)
@given(
    case=st.tuples(st.lists(st.integers(0, 6), min_size=1, max_size=5), st.integers(1, 5)).filter(
        lambda case: any(case[0]) and rounding_is_harmless(with_counts_of_counts(case[0]), case[1])
    )
)
@example(case=([3], 2))
@example(case=([20, 7, 3, 1], 3))
@example(case=([0, 3, 1], 2))
@example(case=([2, 1], 2))
@example(case=([4, 1], 1))
@example(case=([1, 2], 2))
@example(case=([5, 2, 0, 1], 4))
@example(case=([2, 3, 1, 1], 3))
@example(case=([1, 3, 1], 3))
@settings(max_examples=25)
def test_discount_fallback(student, reference, case):
    """Where the formula cannot be used, half a count is taken off."""
    counts, k = with_counts_of_counts(case[0]), case[1]
    expect(student.katz_discounts(counts, k), reference.katz_discounts(counts, k))


@pytest.mark.task("katz", points=0.5, seconds=5)
@given(corpus=texts, n=orders, unknown=st.booleans())
@example(corpus=SINGLETONS, n=3, unknown=True)
@example(corpus=CROWDED, n=2, unknown=False)
@example(corpus=REPEATED, n=2, unknown=True)
@settings(max_examples=15)
def test_katz_sums_to_one(student, corpus, n, unknown):
    """In every context, seen or not, the probabilities are above 0 and sum to 1."""
    counts, vocabulary = count(corpus, n), vocabulary_of(corpus, unknown)
    expect_distributions(student.katz(counts, vocabulary), counts, vocabulary)


@pytest.mark.task("katz", points=0.25, seconds=5)
def test_katz_of_seen_bigrams(student, reference):
    """A seen bigram gets its discounted relative frequency."""
    arguments = (count(CROWDED, 2), vocabulary_of(CROWDED))
    queries = [(word, (before,)) for before, word in arguments[0]]
    expect_same(student.katz(*arguments), reference.katz(*arguments), queries)


@pytest.mark.task("katz", points=0.25, seconds=5)
@pytest.mark.parametrize(
    ("corpus", "n"),
    [
        *((TWO, 1), (TWO, 2), (TWO, 3), (SINGLETONS, 2), (CROWDED, 2), (CROWDED, 4)),
        *((NESTED_TEXT, 2), ([["a"]] * 6, 1)),
    ],
)
def test_katz_backs_off(student, reference, corpus, n):
    """In a seen context, the unseen words share what the discounts free."""
    counts, vocabulary = count(corpus, n), vocabulary_of(corpus)
    model, right = student.katz(counts, vocabulary), reference.katz(counts, vocabulary)
    expect_same(model, right, in_seen_contexts(counts, all_queries(counts, vocabulary)))


@pytest.mark.task("katz", points=0.5, seconds=5)
@given(case=st.tuples(texts, orders, st.integers(1, 3)).filter(katz_is_unambiguous))
@example(case=(CROWDED, 2, 5))
@example(case=(CROWDED, 4, 5))
@example(case=(REPEATED, 2, 5))
@example(case=(REPEATED, 3, 2))
@example(case=([["a"]] * 3, 2, 1))
@example(case=([["a"]] * 3 + [["b"]] + [["c"]] * 3, 2, 2))
@settings(max_examples=15)
def test_katz_special_contexts(student, reference, case):
    """The rules hold in an unseen context, after every word, and with every count above k."""
    corpus, n, k = case
    counts, vocabulary = count(corpus, n), vocabulary_of(corpus, unknown=False)
    model, right = student.katz(counts, vocabulary, k), reference.katz(counts, vocabulary, k)
    expect_same(model, right, all_queries(counts, vocabulary))


@pytest.mark.task("katz", points=0.5, seconds=10, slow_hint=SLOW_HINT)
@pytest.mark.parametrize(("corpus", "n", "k"), [(SMALL_BOOK, 2, [3]), (BOOK, 3, [])])
def test_katz_on_longer_text(student, reference, corpus, n, k):
    """Each order of a longer text has its own discounts, which a second model leaves alone."""
    counts, vocabulary = count(corpus, n), vocabulary_of(corpus)
    arguments = (counts, vocabulary, *k)
    model = made_first(student.katz, arguments, other_counts(counts), vocabulary | {"other"}, 2)
    queries = [*some_queries(counts), (UNK, (BOS,) * (n - 1))]
    expect_same(model, reference.katz(*arguments), queries)


def uneven(vocabulary, contexts=None):
    """A lower model whose answer depends on the word and on all of the context."""
    words = sorted(vocabulary)

    def lower(word, context):
        if contexts is not None:
            contexts.append(context)
        shift = sum(place * (1 + ord(w[0])) for place, w in enumerate(context, 1))
        rank = (words.index(word) + shift) % len(words)
        return (rank + 1) / sum(range(len(words) + 1))

    return lower


@pytest.mark.task("absolute_discounting", points=0.5, seconds=5)
@pytest.mark.parametrize(("corpus", "n"), [(TWO, 1), (TWO, 2), (CROWDED, 2), (REPEATED, 2)])
def test_default_discount(student, reference, corpus, n):
    """With d = 0.75 and a uniform lower model, the formula holds in a seen context."""
    counts, vocabulary = count(corpus, n), vocabulary_of(corpus)

    def uniform(word, context):
        return 1 / len(vocabulary)

    queries = in_seen_contexts(counts, all_queries(counts, vocabulary))
    model = student.absolute_discounting(counts, uniform)
    expect_same(model, reference.absolute_discounting(counts, uniform), queries)


@pytest.mark.task("absolute_discounting", points=0.5, seconds=10, slow_hint=SLOW_HINT)
@given(corpus=texts, n=orders, d=discounts)
@example(corpus=CROWDED, n=3, d=0.5)
@example(corpus=NESTED_TEXT, n=2, d=0.5)
@example(corpus=ODD_TEXT, n=3, d=1.0)
@example(corpus=TWO, n=2, d=0.0)
@example(corpus=SMALL_BOOK, n=2, d=0.9)
@settings(max_examples=9)
def test_any_lower_model(student, reference, corpus, n, d):
    """It mixes in any lower model, with any d, and a second model does not disturb it."""
    counts = count(corpus, n)
    arguments = (counts, uneven(vocabulary_of(corpus)), d)
    queries = in_seen_contexts(counts, some_queries(counts))
    others = (other_counts(counts), uneven(vocabulary_of(corpus) | {"other"}), 0.3)
    model = made_first(student.absolute_discounting, arguments, *others)
    expect_same(model, reference.absolute_discounting(*arguments), queries)


@pytest.mark.task("absolute_discounting", points=0.25, seconds=5)
@pytest.mark.parametrize(("n", "d"), [(2, 0.75), (3, 0.1), (4, 1.0)])
def test_discounting_in_unseen_contexts(student, reference, n, d):
    """An unseen context is left to the lower model, which gets a shorter tuple."""
    counts, vocabulary, contexts = count(TWO, n), vocabulary_of(TWO), []
    model = student.absolute_discounting(counts, uneven(vocabulary, contexts), d)
    right = reference.absolute_discounting(counts, uneven(vocabulary), d)
    expect_same(
        model, right, [*in_unseen_contexts(counts, vocabulary)[::2], ("a", (BOS,) * (n - 1))]
    )
    expect_tuples(contexts)


@pytest.mark.task("continuation_counts", points=0.25)
@given(corpus=texts)
@example(corpus=TWO)
@example(corpus=REPEATED)
@settings(max_examples=10)
def test_continuations_of_words(student, reference, corpus):
    """From bigrams: each word counts the different words before it."""
    counts = count(corpus, 2)
    expect(student.continuation_counts(counts), reference.continuation_counts(counts))


@pytest.mark.task("continuation_counts", points=0.25)
@given(corpus=texts, n=st.integers(3, 5))
@example(corpus=BOOK, n=3)
@settings(max_examples=10)
def test_continuations_of_ngrams(student, reference, corpus, n):
    """Higher orders lose only their first word."""
    counts = count(corpus, n)
    expect(student.continuation_counts(counts), reference.continuation_counts(counts))


@pytest.mark.task("continuation_counts", points=0.25)
@pytest.mark.parametrize("n", [2, 3])
def test_continuations_of_nested_words(student, reference, n):
    """A word that begins or ends another is a word of its own."""
    counts = count([*NESTED_TEXT, *ODD_TEXT], n)
    expect(student.continuation_counts(counts), reference.continuation_counts(counts))


@pytest.mark.task("kneser_ney", points=0.5, seconds=10)
@given(corpus=texts, n=st.integers(1, 3), d=discounts)
@example(corpus=SINGLETONS, n=3, d=1.0)
@settings(max_examples=8)
def test_kneser_ney_sums_to_one(student, corpus, n, d):
    """In every context, seen or not, the probabilities are above 0 and sum to 1."""
    counts, vocabulary = count(corpus, n), vocabulary_of(corpus)
    expect_distributions(student.kneser_ney(counts, vocabulary, d), counts, vocabulary)


@pytest.mark.task("kneser_ney", points=0.5, seconds=10)
@pytest.mark.parametrize(("corpus", "n"), [(TWO, 1), (TWO, 2), (CROWDED, 2), (REPEATED, 2)])
def test_kneser_ney_bigrams(student, reference, corpus, n):
    """Unigram and bigram models are right in a seen context, with the default discount."""
    arguments = (count(corpus, n), vocabulary_of(corpus))
    model, right = student.kneser_ney(*arguments), reference.kneser_ney(*arguments)
    expect_same(model, right, in_seen_contexts(arguments[0], all_queries(*arguments)))


@pytest.mark.task("kneser_ney", points=0.5, seconds=10, slow_hint=SLOW_HINT)
@given(corpus=texts, n=st.integers(3, 4), d=discounts)
@example(corpus=CROWDED, n=3, d=0.5)
@example(corpus=NESTED_TEXT, n=3, d=0.5)
@example(corpus=REPEATED, n=6, d=0.1)
@example(corpus=BOOK, n=3, d=0.9)
@settings(max_examples=8)
def test_kneser_ney_of_any_order(student, reference, corpus, n, d):
    """Each lower order uses continuation counts and the same d, also after a second model."""
    counts = count(corpus, n)
    arguments = (counts, vocabulary_of(corpus), d)
    queries = [*some_queries(counts), (EOS, (BOS,) * (n - 1))]
    others = (other_counts(counts), arguments[1] | {"other"}, 0.3)
    model = made_first(student.kneser_ney, arguments, *others)
    expect_same(model, reference.kneser_ney(*arguments), in_seen_contexts(counts, queries))


@pytest.mark.task("kneser_ney", points=0.25, seconds=10)
@pytest.mark.parametrize(("corpus", "n", "d"), [(TWO, 2, 0.75), (CROWDED, 4, 0.5)])
def test_kneser_ney_in_unseen_contexts(student, reference, corpus, n, d):
    """An unseen context takes the answer of the longest seen one that it ends in."""
    arguments = (count(corpus, n), vocabulary_of(corpus) | {"never"}, d)
    model, right = student.kneser_ney(*arguments), reference.kneser_ney(*arguments)
    expect_same(model, right, in_unseen_contexts(*arguments[:2]))
