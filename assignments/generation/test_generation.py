"""Public checks. The hidden ones try many more inputs, but no rule that the handout lacks."""

import math
from collections import Counter

import pytest
from numpy.random import default_rng

from selfcheck import expect, require

START = {"we": 0.55, "have": 0.3, "won": 0.15}
TRANSITIONS = {
    "we": {"we": 0.1, "have": 0.75, "won": 0.15},
    "have": {"we": 0.5, "have": 0.05, "won": 0.45},
    "won": {"we": 0.2, "have": 0.7, "won": 0.1},
}
TABLE = {
    ("<s>",): {"we": 0.8, "you": 0.2},
    ("we",): {"won": 0.75, "</s>": 0.25},
    ("you",): {"won": 0.2, "</s>": 0.8},
    ("won",): {"</s>": 1.0},
}
# What follows "x" depends on the word before it.
TRIGRAMS = {
    ("<s>", "<s>"): {"b": 0.3, "A": 0.7},
    ("<s>", "A"): {"x": 1.0},
    ("<s>", "b"): {"x": 1.0},
    ("A", "x"): {"</s>": 1.0, ".": 0.0},
    ("b", "x"): {"</s>": 0.0, ".": 1.0},
    ("x", "."): {"</s>": 1.0},
}
ENDLESS = {("<s>",): {"a": 1.0}, ("a",): {"B": 1.0}, ("B",): {"a": 1.0}}
COIN = {"heads": 0.5, "tails": 0.5}


def expect_shares(draws, probabilities):
    """Chance takes a share six standard deviations off about once in a hundred million runs."""
    counts = Counter(draws)
    for outcome in counts:
        require(outcome in probabilities, f"one of {list(probabilities)}", outcome)
    for outcome, p in probabilities.items():
        margin = (6 * math.sqrt(len(draws) * p * (1 - p)) + 1) / len(draws)
        what = f"the share of {outcome!r} in {len(draws)} draws"
        expect(counts[outcome] / len(draws), p, what, rel=0, abs=margin)


def as_text(words):
    require(not isinstance(words, (str, type(None))), "a list of words", words)
    return " ".join(words)


def expect_seeded(draw):
    """`draw(rng)` must depend on the seed, and on nothing else."""
    first, second = ([repr(draw(default_rng(seed))) for seed in range(30)] for _ in range(2))
    require(first == second, "the same results from the same 30 seeds", "other results")
    require(len(set(first)) > 1, "different results from 30 different seeds", "one result")


@pytest.mark.task("sample")
def test_seed(student):
    """The same seed repeats the same words."""
    first, second = (
        [student.sample(START, rng) for _ in range(30)] for rng in (default_rng(2), default_rng(2))
    )
    require(set(first) <= set(START), "words of the distribution", first)
    expect(second, first, "the second run")


@pytest.mark.task("sample")
def test_sample(student):
    """Words come about as often as their probabilities say."""
    rng, distribution = default_rng(1), {"a": 0.3, "The": 0.4, ".": 0.2, "</s>": 0.1}
    expect_shares([student.sample(distribution, rng) for _ in range(2500)], distribution)


@pytest.mark.task("sample")
def test_impossible_words(student):
    """A word with probability 0 never comes, wherever it stands."""
    rng, distribution = default_rng(7), {"no": 0.0, "a": 0.15, "never": 0.0, "b": 0.85, "not": 0.0}
    expect_shares([student.sample(distribution, rng) for _ in range(300)], {"a": 0.15, "b": 0.85})
    expect(student.sample({"only": 1.0}, rng), "only")


@pytest.mark.task("sample")
def test_rare_words(student):
    """Two hundred words of probability 0.001 together get about a fifth of the draws."""
    rng, distribution = default_rng(8), {"the": 0.8} | {f"w{i}": 0.001 for i in range(200)}
    draws = [student.sample(distribution, rng) for _ in range(200)]
    kinds = ["the" if word == "the" else "a rare word" for word in draws]
    expect_shares(kinds, {"the": 0.8, "a rare word": 0.2})


@pytest.mark.task("sample")
def test_equal_probabilities(student):
    """Equally likely words all come, and each call has its own probabilities."""
    rng = default_rng(15)
    expect_shares([student.sample(COIN, rng) for _ in range(100)], COIN)
    expect({student.sample({"heads": 0.0, "tails": 1.0}, rng) for _ in range(20)}, {"tails"})


@pytest.mark.task("chain_probability")
def test_chain_probability(student):
    """The chain accepts "we have won" and rejects "we lost"."""
    expect(student.chain_probability(START, TRANSITIONS, ["we", "have", "won"]), 0.185625)
    expect(student.chain_probability(START, TRANSITIONS, ["we", "lost"]), 0.0)
    expect(student.chain_probability(START, TRANSITIONS, []), 1.0)


@pytest.mark.task("chain_probability")
def test_short_and_long_texts(student):
    """One word has its start probability, and a long text is not rounded to 0."""
    expect(student.chain_probability(START, TRANSITIONS, ["won"]), 0.15)
    expect(student.chain_probability(START, TRANSITIONS, ["have", "we", "we", "won"]), 0.00225)
    expect(student.chain_probability(START, TRANSITIONS, ["we"] * 30), 0.55 * 0.1**29, abs=0)


@pytest.mark.task("chain_probability")
def test_missing_entries(student):
    """A missing start or row gives 0, but the last word needs no row."""
    start, transitions = {"A": 1.0}, {"A": {"A": 0.4, "end": 0.6}, "b": {"A": 1.0}}
    expect(student.chain_probability(start, transitions, ["A", "end"]), 0.6)
    expect(student.chain_probability(start, transitions, ["b", "A"]), 0.0, abs=0)
    expect(student.chain_probability(start, transitions, ["A", "end", "A"]), 0.0, abs=0)


@pytest.mark.task("generate")
def test_length_limit(student):
    """A model that never ends is cut at max_length words."""
    expect(student.generate({(): {"la": 1.0}}, 1, default_rng(5), 3), ["la", "la", "la"])


@pytest.mark.task("generate")
def test_generate(student):
    """Each sentence of the handout's table comes about as often as it should."""
    rng = default_rng(4)
    texts = [as_text(student.generate(TABLE, 2, rng)) for _ in range(600)]
    expect_shares(texts, {"we won": 0.6, "we": 0.2, "you": 0.16, "you won": 0.04})


@pytest.mark.task("generate")
def test_trigrams(student):
    """At order 3, each word depends on both words before it."""
    rng = default_rng(9)
    texts = [as_text(student.generate(TRIGRAMS, 3, rng)) for _ in range(150)]
    expect_shares(texts, {"A x": 0.7, "b x .": 0.3})


@pytest.mark.task("generate")
def test_other_limits(student):
    """max_length is 50 unless given, and may be 0."""
    expect(student.generate(ENDLESS, 2, default_rng(5), 3), ["a", "B", "a"])
    expect(student.generate(ENDLESS, 2, default_rng(5)), ["a", "B"] * 25)
    expect(student.generate(ENDLESS, 2, default_rng(5), 0), [])


@pytest.mark.task("generate")
def test_empty_result(student):
    """A sentence that ends at once is returned empty, and not drawn again."""
    rng, table = default_rng(10), {(): {"a": 0.5, "</s>": 0.5}}
    texts = [as_text(student.generate(table, 1, rng, 2)) for _ in range(200)]
    expect_shares(texts, {"": 0.5, "a": 0.25, "a a": 0.25})


@pytest.mark.task("generate")
def test_seeded_sentences(student):
    """The generator alone decides the sentence."""
    expect_seeded(lambda rng: student.generate({(): COIN}, 1, rng, 3))


@pytest.mark.task("generate")
def test_only_the_table_decides(student):
    """No word but `</s>` ends a sentence, at any order and with any limit."""
    words = ["s", ".", "<", "?", "a"]
    padded = ["<s>"] * 3 + words + ["</s>"]
    table = {tuple(padded[i : i + 3]): {padded[i + 3]: 1.0} for i in range(len(words) + 1)}
    expect(student.generate(table, 4, default_rng(5)), words)
    expect(student.generate(ENDLESS, 2, default_rng(5), 60), ["a", "B"] * 30)


@pytest.mark.task("complete_greedily")
def test_greedy(student):
    """The likeliest word is added until </s>, the limit or an unknown context."""
    expect(student.complete_greedily(TABLE, 2, []), ["we", "won"])
    expect(student.complete_greedily(TABLE, 2, ["you"]), ["you"])
    expect(student.complete_greedily(TABLE, 2, ["we"], 1), ["we"])
    expect(student.complete_greedily(TABLE, 2, ["they"]), ["they"])


@pytest.mark.task("complete_greedily")
def test_greedy_orders(student):
    """The first context is the end of the padded prefix, at any order."""
    expect(student.complete_greedily(TRIGRAMS, 3, []), ["A", "x"])
    expect(student.complete_greedily(TRIGRAMS, 3, ["b"]), ["b", "x", "."])
    expect(student.complete_greedily(TRIGRAMS, 3, ["so", "b", "x"]), ["so", "b", "x", "."])
    unigrams = {(): {"a": 0.2, "m": 0.5, "z": 0.3}}
    expect(student.complete_greedily(unigrams, 1, ["z"], 3), ["z", "m", "m"])


@pytest.mark.task("complete_greedily")
def test_greedy_limit(student):
    """max_length includes the prefix and is 50 unless given. A longer prefix stays whole."""
    expect(student.complete_greedily(ENDLESS, 2, ["B"], 4), ["B", "a", "B", "a"])
    expect(student.complete_greedily(ENDLESS, 2, []), ["a", "B"] * 25)
    expect(student.complete_greedily(ENDLESS, 2, ["a", "B", "a"], 2), ["a", "B", "a"])
    expect(student.complete_greedily(ENDLESS, 2, [], 0), [])


@pytest.mark.task("complete_greedily")
def test_greedy_tie(student):
    """On a tie one word is taken, and a context may be missing later on."""
    words = student.complete_greedily({("<s>",): {"c": 0.2, "a": 0.4, "b": 0.4}}, 2, [])
    require(list(words) in (["a"], ["b"]), "['a'] or ['b']", words)


@pytest.mark.task("complete_greedily")
def test_greedy_end(student):
    """`</s>` ends the sentence if it is the likeliest, also without a majority."""
    expect(student.complete_greedily({("<s>",): {"a": 0.35, "</s>": 0.4, "b": 0.25}}, 2, []), [])


@pytest.mark.task("reshape")
def test_reshape(student):
    """Temperature 0.5 squares the probabilities, and k = 2 keeps two words."""
    distribution = {"a": 0.6, "b": 0.3, "c": 0.1}
    expect(student.reshape(distribution, 0.5), {"a": 36 / 46, "b": 9 / 46, "c": 1 / 46})
    expect({"c": 0.0, **student.reshape(distribution, 0.5, 2)}, {"a": 0.8, "b": 0.2, "c": 0.0})


@pytest.mark.task("reshape")
def test_low_temperature(student):
    """A very low temperature leaves nearly everything to the likeliest word."""
    expect(student.reshape({"a": 0.4, "b": 0.3, "c": 0.3}, 0.001)["a"], 1.0)


@pytest.mark.task("reshape")
def test_defaults(student):
    """The defaults change nothing, and neither does a k above the number of words."""
    expect(student.reshape(START), START)
    expect(student.reshape(START, 1.0, 5), START)


@pytest.mark.task("reshape")
def test_top_k(student):
    """The k likeliest words are kept, wherever they stand."""
    distribution = {"b": 0.2, "d": 0.1, "a": 0.3, "c": 0.4}
    zeros = dict.fromkeys(distribution, 0.0)
    expect(
        {**zeros, **student.reshape(distribution, 1.0, 3)},
        {"b": 2 / 9, "d": 0.0, "a": 1 / 3, "c": 4 / 9},
    )
    expect(
        {**zeros, **student.reshape(distribution, 2.0, 1)}, {"b": 0.0, "d": 0.0, "a": 0.0, "c": 1.0}
    )


@pytest.mark.task("reshape")
def test_high_temperature(student):
    """A temperature above 1 flattens, and a word with probability 0 stays at 0."""
    result = student.reshape({"a": 0.2, "never": 0.0, "b": 0.8}, 2.0)
    expect({"never": 0.0, **result}, {"a": 1 / 3, "b": 2 / 3, "never": 0.0})


@pytest.mark.task("reshape")
def test_close_at_low_temperature(student):
    """At a very low temperature, a close second keeps its exact share."""
    expect(student.reshape({"a": 0.4, "b": 0.399, "c": 0.201}, 0.001)["b"], 0.075639031, "Q(b)")


@pytest.mark.task("reshape")
def test_tie_for_last_place(student):
    """On a tie, exactly k words are kept."""
    result = student.reshape({"a": 0.2, "b": 0.2, "top": 0.6}, 1.0, 2)
    expect(sorted(p for p in result.values() if p), [0.25, 0.75], "the probabilities above 0")


@pytest.mark.task("reshape")
def test_both_knobs(student):
    """The temperature works where k cuts nothing, and kept words may tie."""
    expect(student.reshape({"a": 0.25, "b": 0.75}, 0.5, 2), {"b": 0.9, "a": 0.1})
    expect(
        {"c": 0.0, **student.reshape({"a": 0.4, "c": 0.2, "b": 0.4}, 1.0, 2)},
        {"c": 0.0, "a": 0.5, "b": 0.5},
    )


@pytest.mark.task("guess_ranks")
def test_ranks(student):
    """Each token gets its rank, or None if the model never guesses it."""
    expect(student.guess_ranks(TABLE, 2, ["you", "won"]), [2, 2, 1])
    expect(student.guess_ranks(TABLE, 2, ["they", "won"]), [None, None, 1])


@pytest.mark.task("guess_ranks")
def test_tied_ranks(student):
    """Tied words share a rank, and each of them counts against a less likely word."""
    table = {(): {"c": 0.15, "a": 0.3, "B": 0.3, "</s>": 0.25}}
    expect(student.guess_ranks(table, 1, ["B", "a", "c"]), [1, 1, 4, 3])


@pytest.mark.task("guess_ranks")
def test_ranks_of_trigrams(student):
    """At order 3 the context has two words, and probability 0 gives None."""
    expect(student.guess_ranks(TRIGRAMS, 3, ["b", "x", "."]), [2, 1, 1, 1])
    expect(student.guess_ranks(TRIGRAMS, 3, ["A", "x", "."]), [1, 1, None, 1])


@pytest.mark.task("guess_ranks")
def test_ranks_of_nothing(student):
    """An empty sentence still has its </s>."""
    expect(student.guess_ranks({("<s>",): {"a": 0.6, "</s>": 0.4}}, 2, []), [2])


@pytest.mark.task("guess_ranks")
def test_rank_in_each_context(student):
    """A word is ranked anew in each context, and a tiny lead is a lead."""
    expect(student.guess_ranks(TABLE, 2, ["we", "won", "you", "won"]), [1, 1, None, 2, 1])
    expect(student.guess_ranks(TABLE, 2, ["they", "we"]), [None, None, 2])
    expect(student.guess_ranks({(): {"a": 1e-12, "b": 2e-12, "</s>": 1 - 3e-12}}, 1, ["a"]), [3, 1])


@pytest.mark.task("walk_chain")
def test_walk_length(student):
    """A walk has exactly `length` words, each from its predecessor's row."""
    start, rows = {"c": 0.0, "a": 1.0}, {"a": {"B": 1.0}, "B": {"c": 1.0}, "c": {"a": 1.0}}
    for length in (5, 1, 0, 60):
        walk = student.walk_chain(start, rows, length, default_rng(3))
        expect(walk, (["a", "B", "c"] * 20)[:length])


@pytest.mark.task("walk_chain")
def test_walk(student):
    """Each walk comes about as often as its probability says."""
    start, rows = {"a": 0.75, "b": 0.25}, {"a": {"a": 0.2, "b": 0.8}, "b": {"a": 0.6, "b": 0.4}}
    rng = default_rng(3)
    walks = [as_text(student.walk_chain(start, rows, 2, rng)) for _ in range(600)]
    expect_shares(walks, {"a a": 0.15, "a b": 0.6, "b a": 0.15, "b b": 0.1})


@pytest.mark.task("walk_chain")
def test_seeded_walks(student):
    """The generator alone decides the walk."""
    expect_seeded(lambda rng: student.walk_chain(COIN, dict.fromkeys(COIN, COIN), 3, rng))


@pytest.mark.task("walk_chain")
def test_each_step_is_drawn(student):
    """Each step is drawn anew from its row, which may be in any order or lead only to itself."""
    rng, rows = default_rng(16), dict.fromkeys(COIN, COIN)
    walks = {as_text(student.walk_chain(COIN, rows, 3, rng)) for _ in range(200)}
    expect(len(walks), 8, "the number of different walks of three coins")
    rows = {"a": {"b": 1.0, "a": 0.0}, "b": {"b": 1.0}}
    expect(student.walk_chain({"a": 1.0, "b": 0.0}, rows, 4, rng), ["a", "b", "b", "b"])


@pytest.mark.task("imitate")
def test_imitate(student):
    """Sentences come about as often as the counts of the text say."""
    texts = student.imitate([["we", "won"]] * 3 + [["we", "lost"]], 2, 1000, default_rng(6))
    expect(len(texts), 1000, "the number of sentences")
    expect_shares([as_text(text) for text in texts], {"we won": 0.75, "we lost": 0.25})


@pytest.mark.task("imitate")
def test_imitate_by_order(student):
    """Order 2 mixes two sentences, order 3 copies them, and order 1 has no context."""
    sentences, copies = [["The", "x", "."], ["he", "x"]], ["The x .", "he x"]
    texts = [as_text(text) for text in student.imitate(sentences, 2, 300, default_rng(11))]
    expect_shares(texts, dict.fromkeys([*copies, "The x", "he x ."], 0.25))
    texts = [as_text(text) for text in student.imitate(sentences, 3, 100, default_rng(12))]
    expect_shares(texts, dict.fromkeys(copies, 0.5))
    texts = [as_text(text) for text in student.imitate([["a"] * 3], 1, 400, default_rng(13), 1)]
    expect_shares(texts, {"a": 0.75, "": 0.25})


@pytest.mark.task("imitate")
def test_imitation_sizes(student):
    """There are `count` sentences of at most max_length words, which is 50 unless given."""
    sentence = [f"w{i}" for i in range(60)]
    expect(student.imitate([sentence[:5]], 2, 2, default_rng(14), 3), [sentence[:3]] * 2)
    expect(student.imitate([sentence], 2, 1, default_rng(14)), [sentence[:50]])
    expect(student.imitate([["a"]], 2, 0, default_rng(14)), [])


@pytest.mark.task("imitate")
def test_seeded_imitations(student):
    """The generator alone decides the text."""
    expect_seeded(lambda rng: student.imitate([["heads"], ["tails"]], 2, 3, rng))


@pytest.mark.task("imitate")
def test_imitate_uneven_counts(student):
    """Rare words keep their exact share, and the order may exceed the sentences' length."""
    texts = student.imitate([["a"]] * 9 + [["b"]], 2, 2500, default_rng(17))
    expect_shares([as_text(text) for text in texts], {"a": 0.9, "b": 0.1})
    texts = student.imitate([["a", "b"], ["b", "a"]], 3, 50, default_rng(18))
    expect_shares([as_text(text) for text in texts], {"a b": 0.5, "b a": 0.5})
