import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from autograder.checks import expect
from nlpkit import BOS, EOS, UNK

from ..near_misses import ROUNDED
from ..strategies import NESTED_TEXT, ODD_TEXT, distributions
from .asking import answers, expect_same_model
from .inputs import (
    LONG_TEXT,
    SAM,
    WORDS,
    all_ngrams,
    contexts,
    count,
    ks,
    ngrams_of,
    order_of,
    shares,
    tables,
    vocabularies,
    words_of,
)

SMALL = {("a", "b"): 3, ("a", EOS): 1, ("b", "a"): 2}
MIXED_CASE = {("a", "a"): 1, ("a", "A"): 2, ("A", "a"): 4}
NESTED = count(NESTED_TEXT, 2)
ODD = count(ODD_TEXT, 3)
WANT = {("want", "to"): 608, ("want", "food"): 319}
WANT_VOCABULARY = {"want", "to", "food", EOS, *(f"w{i}" for i in range(1442))}
LONG = count(LONG_TEXT, 2)
LONG_QUESTIONS = ngrams_of([sentence[::-1] for sentence in LONG_TEXT[-9:]], 2) + list(LONG)[-30:]

few = settings(max_examples=10)
priors = distributions(WORDS, least=3)


@pytest.mark.task("mle", points=0.5)
@given(counts=tables(2))
@example(counts=SMALL)
@example(counts=MIXED_CASE)
@example(counts=count(SAM, 2))
@few
def test_mle_of_seen_bigrams(student, reference, counts):
    """A seen bigram gets its count over the count of its context."""
    expect_same_model(student.mle(counts), reference.mle(counts), counts)


@pytest.mark.task("mle", points=0.5)
@given(counts=tables(2))
@example(counts=SMALL)
@few
def test_mle_of_unseen_bigrams(student, reference, counts):
    """An unseen word or context gets 0, and the seen ones share the rest."""
    questions = [*all_ngrams(2, (*WORDS, "c")), ("c", "a")]
    expect_same_model(student.mle(counts), reference.mle(counts), questions)


@pytest.mark.task("mle", points=0.25)
@given(counts=tables(1, 3))
@example(counts={("a",): 3, (EOS,): 1})
@example(counts=NESTED)
@example(counts=ODD)
@example(counts=count(SAM, 3))
@example(counts=count(LONG_TEXT[:40], 5))
@few
def test_mle_of_any_order(student, reference, counts):
    """It works for unigrams, for longer n-grams, and for words that hold other words."""
    questions = [*counts, *all_ngrams(order_of(counts))]
    expect_same_model(student.mle(counts), reference.mle(counts), questions)


@pytest.mark.task("mle", points=0.25)
@pytest.mark.parametrize("counts", [SMALL, {}, LONG])
def test_mle_models_are_independent(student, reference, counts):
    """A model keeps its own counts, few or many, when another one is made."""
    other = {("a", "a"): 7, ("b", "a"): 1}
    first, second = student.mle(other), student.mle(counts)
    expect_same_model(first, reference.mle(other), all_ngrams(2))
    expect_same_model(second, reference.mle(counts), [*all_ngrams(2), *LONG_QUESTIONS])


@pytest.mark.task("add_k", points=0.5)
@given(counts=tables(2), vocabulary=vocabularies)
@example(counts=SMALL, vocabulary={*WORDS, UNK})
@example(counts=NESTED, vocabulary=words_of(NESTED))
@example(counts=ODD, vocabulary=words_of(ODD))
@example(counts=WANT, vocabulary=WANT_VOCABULARY)
@few
def test_add_one_to_seen_bigrams(student, reference, counts, vocabulary):
    """With the default k = 1, a seen n-gram gets (c(h, w) + 1) / (c(h) + V)."""
    arguments = (counts, vocabulary)
    expect_same_model(student.add_k(*arguments), reference.add_k(*arguments), counts)


@pytest.mark.task("add_k", points=0.25)
@given(counts=tables(2), vocabulary=vocabularies, k=ks)
@example(counts=SMALL, vocabulary={*WORDS, UNK}, k=0.5)
@few
def test_add_k_sums_to_one(student, counts, vocabulary, k):
    """In every context, seen or not, the probabilities of the vocabulary sum to 1."""
    questions = all_ngrams(2, tuple(sorted(vocabulary)))
    given_to = answers(student.add_k(counts, vocabulary, k), questions)
    for context in contexts(2):
        total = sum(p for ngram, p in given_to.items() if ngram[:-1] == context)
        expect(total, 1.0, f"the sum over the vocabulary in the context {context}")


@pytest.mark.task("add_k", points=0.5)
@given(counts=tables(1, 2, 3), vocabulary=vocabularies, k=ks)
@example(counts=SMALL, vocabulary={*WORDS, UNK}, k=0.5)
@example(counts={("a",): 3, (EOS,): 1}, vocabulary={*WORDS}, k=2.0)
@example(counts={(BOS, "a", "b"): 2, ("a", "a", "b"): 1}, vocabulary={*WORDS}, k=1e-9)
@example(counts=MIXED_CASE, vocabulary={*WORDS, "A"}, k=0.5)
@few
def test_add_any_k(student, reference, counts, vocabulary, k):
    """The formula holds for any k and any order, for seen and unseen n-grams."""
    arguments = (counts, vocabulary, k)
    questions = all_ngrams(order_of(counts), tuple(sorted(vocabulary)))
    expect_same_model(student.add_k(*arguments), reference.add_k(*arguments), questions)


@pytest.mark.task("add_k", points=0.25)
@pytest.mark.parametrize("counts", [SMALL, {}, LONG])
def test_add_k_models_are_independent(student, reference, counts):
    """A model keeps its own counts, few or many, when another one is made."""
    other = ({("a", "a"): 7}, {*WORDS}, 2.0)
    arguments = (counts, words_of(counts) | {*WORDS}, 0.1)
    first, second = student.add_k(*other), student.add_k(*arguments)
    expect_same_model(first, reference.add_k(*other), all_ngrams(2))
    questions = LONG_QUESTIONS if counts == LONG else all_ngrams(2)
    expect_same_model(second, reference.add_k(*arguments), questions)


@pytest.mark.task("reconstituted_counts", points=0.5)
@given(counts=tables(2), vocabulary=vocabularies)
@example(counts=SMALL, vocabulary={*WORDS, UNK})
@example(counts=WANT, vocabulary=WANT_VOCABULARY)
@few
def test_reconstituted_after_add_one(student, reference, counts, vocabulary):
    """With the default k = 1, each seen bigram gets its probability times its context's count."""
    arguments = (counts, vocabulary)
    expect(
        student.reconstituted_counts(*arguments),
        reference.reconstituted_counts(*arguments),
        abs=ROUNDED,
    )


@pytest.mark.task("reconstituted_counts", points=0.5)
@given(counts=tables(1, 2, 3), vocabulary=vocabularies, k=ks)
@example(counts={("a",): 3, (EOS,): 1}, vocabulary={*WORDS}, k=0.5)
@example(counts=NESTED, vocabulary=words_of(NESTED), k=0.5)
@example(counts=ODD, vocabulary=words_of(ODD), k=0.5)
@example(counts={}, vocabulary={*WORDS}, k=0.5)
@example(counts=count(SAM, 3), vocabulary=words_of(count(SAM, 1)), k=2.0)
@example(counts=count(LONG_TEXT[:30], 2), vocabulary=words_of(LONG), k=0.1)
@few
def test_reconstituted_after_any_k(student, reference, counts, vocabulary, k):
    """It works for any k and any order."""
    arguments = (counts, vocabulary, k)
    expect(student.reconstituted_counts(*arguments), reference.reconstituted_counts(*arguments))


@pytest.mark.task("unigram_prior", points=0.5)
@given(counts=tables(2), prior=priors)
@example(counts=SMALL, prior={"a": 0.5, "b": 0.3, EOS: 0.2})
@example(counts=NESTED, prior=shares(count(NESTED_TEXT, 1)))
@example(counts=MIXED_CASE, prior={"a": 0.25, "A": 0.75})
@few
def test_prior_of_seen_bigrams(student, reference, counts, prior):
    """A seen bigram gets (c(v, w) + P(w)) / (c(v) + 1)."""
    arguments = (counts, prior)
    expect_same_model(
        student.unigram_prior(*arguments), reference.unigram_prior(*arguments), counts
    )


@pytest.mark.task("unigram_prior", points=0.25)
@given(counts=tables(2), prior=distributions(WORDS))
@example(counts=SMALL, prior={"a": 0.5, "b": 0.3, EOS: 0.2})
@example(counts=SMALL, prior={"a": 0.5, UNK: 0.25, EOS: 0.25})
@few
def test_prior_of_unseen_bigrams(student, reference, counts, prior):
    """The formula also holds for unseen bigrams and contexts, and for words without a prior."""
    arguments = (counts, prior)
    expect_same_model(
        student.unigram_prior(*arguments), reference.unigram_prior(*arguments), all_ngrams(2)
    )


@pytest.mark.task("unigram_prior", points=0.25)
@pytest.mark.parametrize("counts", [SMALL, {}, LONG])
def test_prior_models_are_independent(student, reference, counts):
    """A model keeps its own counts, few or many, when another one is made."""
    other = ({("a", "a"): 7}, {"a": 0.5, "b": 0.3, EOS: 0.2})
    arguments = (counts, shares(count(LONG_TEXT if counts == LONG else [["a", "b"]], 1)))
    first, second = student.unigram_prior(*other), student.unigram_prior(*arguments)
    expect_same_model(first, reference.unigram_prior(*other), all_ngrams(2))
    questions = LONG_QUESTIONS if counts == LONG else all_ngrams(2)
    expect_same_model(second, reference.unigram_prior(*arguments), questions)


def table_of(*frequencies):
    return {(f"w{i}",): frequency for i, frequency in enumerate(frequencies)}


frequency_tables = st.lists(st.integers(1, 5), min_size=1, max_size=8).map(lambda f: table_of(*f))


def estimated(student, counts):
    adjusted, unseen = student.good_turing(counts)
    return adjusted, unseen


@pytest.mark.task("good_turing", points=0.5)
@given(counts=frequency_tables)
@example(counts=table_of(1, 1, 1, 2, 3, 10))
@example(counts=table_of(1, 1, 1, 2, 2))
@few
def test_good_turing_formula(student, reference, counts):
    """Where N(r + 1) is above 0, r* is (r + 1) N(r + 1) / N(r)."""
    # The lowest count gets a successor, so that every case tries the formula. N(1) = 0 is
    # left to the other checks.
    counts = {**counts, ("next",): min(counts.values()) + 1, ("once",): 1}
    adjusted = estimated(student, counts)[0]
    for r, expected in sorted(reference.good_turing(counts)[0].items()):
        if r + 1 in counts.values():
            expect(adjusted.get(r), expected, f"r* for r = {r}")


@pytest.mark.task("good_turing", points=0.25)
@given(counts=frequency_tables | tables(2))
@example(counts=table_of(1, 1, 1, 2, 3, 10))
@example(counts=table_of(*range(1, 40), 1, 1, 7, 5000))
@example(counts=table_of(2, 2, 3))
@example(counts=LONG)
@few
def test_good_turing_at_gaps(student, reference, counts):
    """Every count that occurs has an entry, and it stays as it is where N(r + 1) is 0."""
    expect(estimated(student, counts)[0], reference.good_turing(counts)[0], "the adjusted counts")


@pytest.mark.task("good_turing", points=0.5)
@given(counts=frequency_tables | tables(2))
@example(counts=table_of(1, 1, 1, 2, 3, 10))
@example(counts=table_of(2, 3))
@example(counts=table_of(1, 1))
@example(counts=LONG)
@few
def test_unseen_mass(student, reference, counts):
    """The unseen mass is N(1) over the number of tokens."""
    expect(estimated(student, counts)[1], reference.good_turing(counts)[1], "the unseen mass")
