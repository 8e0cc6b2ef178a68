"""The tasks that draw at random. Only a check of frequencies can fail a right one by chance."""

import functools

import pytest
from numpy.random import default_rng

from autograder.checks import Mismatch, Shown, expect, repeat, require, show
from autograder.checks.sampling import draw_by_seed, expect_frequencies, expect_sampler
from nlpkit import BOS, EOS, read_novel

from ..strategies import ODD_WORDS
from .models import (
    BIGRAMS,
    NEARLY_EVEN,
    NEARLY_EVEN_MODE,
    START,
    TRANSITIONS,
    TRIGRAMS,
    UNIGRAMS,
    chain_as_table,
    ngrams_of,
    table_of,
    text_probabilities,
)

NOVEL = "pride-and-prejudice.txt"
# Enough that a fair coin which always lands alike fails.
SEEDS = range(36)
COIN = {"heads": 0.5, "tails": 0.5}
CLOSE = {"a": 0.3, "b": 0.45, "c": 0.25}
CLOSE_DRAWS = 72_000
RARE = {"the": 0.7, "seldom": 0.01, "of": 0.284, "scarce": 0.005, "rare": 0.001}
RARE_DRAWS = 25_000
TEXT_DRAWS = 800
CYCLE = {"a": {"B": 1.0}, "B": {"a": 0.0, ".": 1.0}, ".": {"a": 1.0}}
ENDLESS = chain_as_table({"a": 1.0}, CYCLE)
NEARLY_EVEN_ROWS = {word: {EOS: 1.0} for word in NEARLY_EVEN}
read_whole = functools.cache(read_novel)


def expect_variety(draws, likeliest):
    """Tells a greedy choice from a stuck generator. The frequencies would fail both alike."""
    if all(repr(draw) == repr(likeliest) for draw in draws):
        message = f"all {len(draws)} draws gave the likeliest outcome, {show(likeliest)}"
        raise Mismatch(
            message,
            "each outcome as often as its probability says",
            Shown("the likeliest", draws[:5]),
        )


def expect_words(student, distribution, draws, seed):
    def arguments(rng):
        return distribution, rng

    expect_sampler(student.sample, arguments, distribution, "the word", draws=draws, seed=seed)


@pytest.mark.task("sample", points=0.5, seconds=5)
@pytest.mark.parametrize(
    "distribution",
    [
        {"no": 0.0, "The": 0.2, "never": 0.0, ".": 0.7, EOS: 0.1, "not": 0.0},
        {"a": 0.1, "b": 0.15, "c": 0.75},
        {"only": 1.0},
    ],
)
def test_only_possible_words(student, distribution):
    """Likelier words come more often, and a word with probability 0 never comes."""
    draws = repeat(student.sample, distribution, default_rng(1), times=1000)
    expect_frequencies(draws, distribution, "the word")


@pytest.mark.task("sample", points=0.5, seconds=25)
def test_close_frequencies(student):
    """Over many draws, each word's share is close to its probability."""
    expect_words(student, CLOSE, CLOSE_DRAWS, seed=2)


@pytest.mark.task("sample", points=0.5, seconds=15)
@pytest.mark.parametrize("wide", [False, True])
def test_rare_words(student, wide):
    """Rare words come as often as they should, in a large vocabulary too."""
    if not wide:
        expect_words(student, RARE, RARE_DRAWS, seed=3)
        return
    draws = repeat(student.sample, NEARLY_EVEN, default_rng(3), times=600)
    expect_variety(draws, NEARLY_EVEN_MODE)
    # No one word is drawn often enough to judge, so each block of the vocabulary is.
    words = list(NEARLY_EVEN)
    block = {w: f"{words[i // 50 * 50]} or one of the next 49" for i, w in enumerate(words)}
    shares = dict.fromkeys(block.values(), 0.0)
    for word, probability in NEARLY_EVEN.items():
        shares[block[word]] += probability
    expect_frequencies([block.get(word, word) for word in draws], shares, "the word")


@pytest.mark.task("sample", points=0.5)
def test_seeded_words(student):
    """The generator alone decides the word: a seed repeats it, and other seeds vary it."""
    draws = draw_by_seed(student.sample, lambda rng: (COIN, rng), SEEDS)
    expect_frequencies(draws, COIN, "with a new seed for each draw, the word")


@pytest.mark.task("walk_chain", points=0.5, seconds=15)
@pytest.mark.parametrize(
    ("chain", "length", "times"),
    [
        ((START, TRANSITIONS), 1, TEXT_DRAWS // 2),
        ((START, TRANSITIONS), 2, 2 * TEXT_DRAWS),
        # Only a walk that leaves a word twice shows that each step is drawn anew.
        ((COIN, dict.fromkeys(COIN, COIN)), 4, TEXT_DRAWS // 4),
    ],
)
def test_walks(student, chain, length, times):
    """Each walk comes as often as its probability says."""
    walks = repeat(student.walk_chain, *chain, length, default_rng(4), times=times)
    expected = text_probabilities(chain_as_table(*chain), 2, length)
    expect_frequencies(walks, expected, "the walk")


@pytest.mark.task("walk_chain", points=0.25)
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        *((CYCLE, (["a", "B", "."] * 50)[:n]) for n in (0, 1, 2, 5, 150)),
        ({"a": {"a": 1.0}}, ["a"] * 3),
    ],
)
def test_walk_length(student, rows, expected):
    """A walk has exactly the length asked for, and each word follows from the one before."""
    expect(student.walk_chain({".": 0.0, "a": 1.0}, rows, len(expected), default_rng(5)), expected)


@pytest.mark.task("walk_chain", points=0.25)
def test_seeded_walks(student):
    """The generator alone decides the walk: a seed repeats it, and other seeds vary it."""
    rows = dict.fromkeys(COIN, COIN)
    walks = draw_by_seed(student.walk_chain, lambda rng: (COIN, rows, 2, rng), SEEDS)
    expected = text_probabilities(chain_as_table(COIN, rows), 2, 2)
    expect_frequencies(walks, expected, "with a new seed for each call, the walk")


@pytest.mark.task("generate", points=0.25, seconds=5)
def test_words_of_bigrams(student):
    """Apart from <s> and </s>, a sentence's words come as often as the table says."""
    texts = repeat(student.generate, BIGRAMS, 2, default_rng(13), 10, times=TEXT_DRAWS // 8)
    words = [[word for word in text if word not in (BOS, EOS)] for text in texts]
    expect_frequencies(words, text_probabilities(BIGRAMS, 2, 10), "the sentence")


@pytest.mark.task("generate", points=0.25, seconds=15)
@pytest.mark.parametrize(("table", "n", "limit"), [(BIGRAMS, 2, 4), (UNIGRAMS, 1, 2)])
def test_low_orders(student, table, n, limit):
    """At orders 1 and 2, each sentence comes as often as its probability says."""
    texts = repeat(student.generate, table, n, default_rng(6), limit, times=TEXT_DRAWS)
    expect_frequencies(texts, text_probabilities(table, n, limit), "the sentence")


@pytest.mark.task("generate", points=0.5, seconds=15)
def test_trigrams(student):
    """At order 3, each word depends on both words before it."""
    texts = repeat(student.generate, TRIGRAMS, 3, default_rng(7), 5, times=TEXT_DRAWS // 2)
    expect_frequencies(texts, text_probabilities(TRIGRAMS, 3, 5), "the sentence")


@pytest.mark.task("generate", points=0.25)
@pytest.mark.parametrize(
    ("table", "n", "limit", "expected"),
    [
        *((ENDLESS, 2, [m], (["a", "B", "."] * 100)[:m]) for m in (0, 1, 4, 300)),
        (ENDLESS, 2, [], (["a", "B", "."] * 17)[:50]),
        ({(BOS,): {EOS: 1.0}}, 2, [], []),
        (table_of([list("aaabaab")], 5), 5, [], list("aaabaab")),
        (table_of([ODD_WORDS], 2), 2, [], ODD_WORDS),
    ],
)
def test_stopping(student, table, n, limit, expected):
    """A sentence stops before </s> or at max_length words, which is 50 unless given."""
    expect(student.generate(table, n, default_rng(8), *limit), expected)


@pytest.mark.task("generate", points=0.25)
@pytest.mark.parametrize("wide", [False, True])
def test_seeded_sentences(student, wide):
    """The generator alone decides the sentence: a seed repeats it, and other seeds vary it."""
    if wide:
        table = chain_as_table(NEARLY_EVEN, NEARLY_EVEN_ROWS)
        texts = repeat(student.generate, table, 2, default_rng(9), 1, times=len(SEEDS))
        expect_variety(texts, [NEARLY_EVEN_MODE])
        expect_frequencies(texts, text_probabilities(table, 2, 1), "the sentence")
        return
    table = {(): COIN}
    texts = draw_by_seed(student.generate, lambda rng: (table, 1, rng, 2), SEEDS)
    expected = text_probabilities(table, 1, 2)
    expect_frequencies(texts, expected, "with a new seed for each call, the sentence")


def small_text(copies):
    """Unlike at its end, so that a model of its beginning alone would show."""
    return [["a", "x"]] * 8 * copies + [["A", "x", "."], ["x"]] * copies


def imitations(student, sentences, n, count, *rest):
    texts = student.imitate(sentences, n, count, *rest)
    expect(len(texts), count, "the number of sentences")
    return texts


@pytest.mark.task("imitate", points=0.5, seconds=15)
@pytest.mark.parametrize(("n", "limit", "copies"), [(1, 1, 1), (2, 3, 1), (3, 4, 130)])
def test_imitates_small_text(student, n, limit, copies):
    """Sentences come as often as the relative frequencies of the text say."""
    texts = imitations(student, small_text(copies), n, TEXT_DRAWS, default_rng(10), limit)
    expect_frequencies(
        texts, text_probabilities(table_of(small_text(1), n), n, limit), "the sentence"
    )


@pytest.mark.task("imitate", points=0.25)
@pytest.mark.parametrize(("count", "limit"), [(1, []), (0, []), (2, [3]), (1, [70])])
def test_imitation_sizes(student, count, limit):
    """There are `count` sentences of at most max_length words, which is 50 unless given."""
    # 1 begins 12 and ends 21, and is neither.
    sentence = [*ODD_WORDS, *map(str, range(50))]
    texts = imitations(student, [sentence], 2, count, default_rng(11), *limit)
    expect(texts, [sentence[: [*limit, 50][0]]] * count)


@pytest.mark.task("imitate", points=0.25)
def test_seeded_imitations(student):
    """The generator alone decides the text: a seed repeats it, and each sentence is a new draw."""
    sentences = [[word] for word in COIN]
    texts = draw_by_seed(student.imitate, lambda rng: (sentences, 2, 1, rng), SEEDS)
    expected = {((word,),): p for word, p in COIN.items()}
    expect_frequencies(texts, expected, "with a new seed for each call, the text")
    # A sentence must not depend on those before it, as it does if repeats are drawn again.
    pairs = repeat(student.imitate, sentences, 2, 2, default_rng(12), times=200)
    both = {((a,), (b,)): p * q for a, p in COIN.items() for b, q in COIN.items()}
    expect_frequencies(pairs, both, "the pair of sentences")


@functools.cache
def novel_with_ngrams(path, size, n):
    sentences = read_whole(path)[:size]
    return sentences, {ngram for sentence in sentences for ngram in ngrams_of(sentence, n)}


@pytest.mark.task(
    "imitate",
    points=0.5,
    seconds=12,
    corpora=[NOVEL],
    slow_hint="Build the table once, in one pass over the text, not for each word or sentence.",
)
@pytest.mark.parametrize(("n", "size"), [(1, 100), (2, None), (3, 150), (4, 150)])
def test_imitates_the_novel(student, corpus, n, size):
    """Text of orders 1 to 4 from Pride and Prejudice has only n-grams of the novel."""
    sentences, known = novel_with_ngrams(corpus(NOVEL), size, n)
    limit = 30
    texts = [list(text) for text in imitations(student, sentences, n, 20, default_rng(12), limit)]
    longest = max(texts, key=len)
    require(len(longest) <= limit, f"at most {limit} words", Shown("a longer sentence", longest))
    for text in texts:
        # A sentence that was cut did not choose to end there.
        foreign = [ngram for ngram in ngrams_of(text, n)[:limit] if ngram not in known]
        if EOS in text or foreign:
            part = EOS if EOS in text else " ".join(foreign[0])
            message = f"one of your sentences holds {show(part, 80)}, which none of the novel does"
            raise Mismatch(message, f"only {n}-grams of the novel", Shown("another n-gram", text))
