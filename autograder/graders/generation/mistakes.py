from autograder.checks import Mistake

MOVE = "context = (*context, word)[1:]"
PAD = "context = (BOS,) * (n - 1)"
NEW_RNG = "np.random.default_rng()"
FIXED_RNG = "np.random.default_rng(0)"
RESEEDING = (
    "re-seeding",
    "The same draw comes every time, as when a new generator is seeded for each. Draw from the "
    "`rng` that you are given, and let it move on.",
)
OWN_CHANCE = (
    "rng-ignored",
    "Your chance comes from somewhere else, such as `random` or `np.random`, so a seed does not "
    "repeat the result. Draw everything from `rng`.",
)
GREEDY = (
    "always-likeliest",
    "You always take the likeliest word. Every word must come as often as its probability says.",
)
UNIFORM = (
    "uniform-choice",
    "You choose among the words evenly and ignore their probabilities.",
)
STUCK = (
    "context-never-moves",
    "Your context stays as it began. After each word, the oldest one leaves and that word joins.",
)
END_KEPT = ("end-symbol-in-output", "You return </s>. It ends the sentence, but is no word of it.")
ONE_MORE = ("one-word-too-many", "You stop one word late: max_length words are the most allowed.")
REVERSED = (
    "context-reversed",
    "Your context is back to front. It is in reading order, with the newest word last.",
)


def evenly(distribution: str) -> str:
    return f"list({distribution})[int(rng.random() * len({distribution}))]"


def likeliest(distribution: str) -> str:
    return f"max({distribution}, key={distribution}.get)"


def drawing_from(weights: str) -> dict[str, str]:
    """The reference's sampler, on weights that are an expression of `p`."""
    return {
        "point = rng.random()": (
            f"distribution = {{w: {weights} for w, p in distribution.items()}}; "
            "point = rng.random() * sum(distribution.values())"
        )
    }


SAMPLE = [
    # A stuck generator gives one number, and making it anew for each draw would only be slow.
    Mistake("sample", *RESEEDING, {"rng.random()": "0.6369616873214543"}),
    Mistake("sample", *OWN_CHANCE, {"rng.random()": "np.random.random()"}),
    Mistake("sample", *GREEDY, body=f"return {likeliest('distribution')}"),
    Mistake("sample", *UNIFORM, body=f"return {evenly('distribution')}"),
    Mistake(
        "sample",
        "rare-words-dropped",
        "Your rarest words never come. Do not round the probabilities or cut small ones off.",
        drawing_from("p * (p > 0.002)"),
    ),
    Mistake(
        "sample",
        "weight-times-noise",
        "You multiply each probability by its own random number and take the largest. That "
        "favours likely words too much. One random number should pick among the words.",
        body="return max(distribution, key=lambda word: distribution[word] * rng.random())",
    ),
]

CHAIN_PROBABILITY = [
    Mistake(
        "chain_probability",
        "start-ignored",
        "You leave out the probability of starting with the first word.",
        {"start.get(words[0], 0.0) if words else 1.0": "1.0"},
    ),
    Mistake(
        "chain_probability",
        "transposed",
        "You read the transitions backwards. The outer key is the earlier word.",
        {"for previous, word in": "for word, previous in"},
    ),
    Mistake(
        "chain_probability",
        "last-step-missing",
        "You stop one word early, so the last transition is missing.",
        {"pairwise(words)": "pairwise(words[:-1])"},
    ),
    Mistake(
        "chain_probability",
        "missing-step-skipped",
        "You skip a transition that the chain lacks. It has probability 0, as has the whole text.",
        {".get(word, 0.0)": ".get(word, 1.0)"},
    ),
    Mistake(
        "chain_probability",
        "missing-step-raises",
        "You look up entries that may not be there. A missing one means probability 0.",
        {
            "start.get(words[0], 0.0)": "start[words[0]]",
            ".get(previous, {}).get(word, 0.0)": "[previous][word]",
        },
    ),
]

STEP = "sample(distribution, rng)"
WALK_CHAIN = [
    Mistake("walk_chain", *OWN_CHANCE, {STEP: f"sample(distribution, {NEW_RNG})"}),
    Mistake("walk_chain", *UNIFORM, {STEP: evenly("distribution")}),
    Mistake(
        "walk_chain",
        "no-variety",
        "Every walk is the same. Either you always take the likeliest word, or you seed a new "
        "generator as you go. Draw each word with the `rng` that you are given.",
        {STEP: likeliest("distribution")},
    ),
    Mistake(
        "walk_chain",
        "state-never-moves",
        "You keep drawing from the first word's row. Each word comes from the row of the last one.",
        {"words[-1]": "words[0]"},
    ),
    Mistake(
        "walk_chain",
        "transitions-ignored",
        "You draw every word from `start`. Only the first one comes from there.",
        {"transitions[words[-1]] if words else start": "start"},
    ),
    Mistake(
        "walk_chain",
        "one-word-too-many",
        "Your walk is one word too long. The first word counts toward `length`.",
        {"range(length)": "range(length + 1)"},
    ),
]

DRAW = "sample(table[context], rng)"
KEEP_END = {"    break": "    return [*words, word]"}
BACKWARDS = {MOVE: "context = (word, *context)[:-1]"}
GENERATE = [
    Mistake("generate", *RESEEDING, {DRAW: f"sample(table[context], {FIXED_RNG})"}),
    Mistake("generate", *OWN_CHANCE, {DRAW: f"sample(table[context], {NEW_RNG})"}),
    Mistake("generate", *GREEDY, {DRAW: likeliest("table[context]")}),
    Mistake("generate", *UNIFORM, {DRAW: evenly("table[context]")}),
    Mistake("generate", *STUCK, {MOVE: "pass"}),
    Mistake("generate", *END_KEPT, KEEP_END),
    Mistake("generate", *ONE_MORE, {"< max_length": "<= max_length"}),
    Mistake(
        "generate",
        "start-symbols-in-output",
        "You return the padding. <s> belongs in the context only.",
        {"return words": "return [BOS] * (n - 1) + words"},
    ),
    Mistake(
        "generate",
        "order-one-context",
        "At order 1 your context is not empty. A common cause is a slice from -0, the whole list.",
        {MOVE: "context = (*context, word)[-(n - 1) :]"},
    ),
]

COMPLETE_GREEDILY = [
    Mistake("complete_greedily", *STUCK, {MOVE: "pass"}),
    Mistake("complete_greedily", *END_KEPT, KEEP_END),
    Mistake("complete_greedily", *ONE_MORE, {"< max_length": "<= max_length"}),
    Mistake(
        "complete_greedily",
        "prefix-left-out",
        "You return only the new words. The result begins with the prefix.",
        {"return words": "return words[len(prefix) :]"},
    ),
    Mistake(
        "complete_greedily",
        "prefix-not-counted",
        "You add up to max_length new words, but the limit counts the prefix too.",
        {"< max_length": "< max_length + len(prefix)"},
    ),
    Mistake(
        "complete_greedily",
        "prefix-not-in-context",
        "You start from the padding alone. The first context is the end of the padded prefix.",
        {"[len(words) :]": "[: n - 1]"},
    ),
    Mistake(
        "complete_greedily",
        "alphabetical-maximum",
        "You take the word that sorts last. Compare the words by their probabilities.",
        {", key=table[context].__getitem__": ""},
    ),
    Mistake(
        "complete_greedily",
        "unknown-context-raises",
        "You look up a context that the table lacks. There the sentence just stops.",
        {" and context in table": ""},
    ),
]

POWER = "(distribution[word] / largest) ** (1 / temperature)"
RESHAPE = [
    Mistake(
        "reshape",
        "temperature-inverted",
        "Your temperature works backwards. A low one must favour the likely words.",
        {"(1 / temperature)": "temperature"},
    ),
    Mistake(
        "reshape",
        "temperature-cancels",
        "The temperature has no effect. It belongs in the exponent: a factor that all "
        "probabilities share cancels out when you normalise.",
        {POWER: "distribution[word] / temperature"},
    ),
    Mistake(
        "reshape",
        "softmax-of-probabilities",
        "You take a softmax of the probabilities. A softmax expects their logarithms.",
        {POWER: "np.exp((distribution[word] - largest) / temperature)"},
    ),
    Mistake(
        "reshape",
        "not-normalised",
        "Your result does not sum to 1. Normalise last, after the cut and the temperature.",
        {" / largest": "", "weight / total": "weight"},
    ),
    Mistake(
        "reshape",
        "underflow",
        "At a very low temperature all your weights round to 0. Rescale the probabilities first.",
        {" / largest": ""},
    ),
    Mistake(
        "reshape",
        "least-likely-kept",
        "You keep the k least likely words. Sorting puts the smallest first.",
        {", reverse=True": ""},
    ),
    Mistake(
        "reshape",
        "all-ties-kept",
        "You keep every word that ties with the k-th. Keep exactly k.",
        {
            "    largest = ": "    kept = [w for w, p in distribution.items() "
            "if p >= distribution[kept[-1]]]\n    largest = "
        },
    ),
]

GUESS_RANKS = [
    Mistake("guess_ranks", *STUCK, {MOVE: "pass"}),
    Mistake("guess_ranks", *REVERSED, BACKWARDS),
    Mistake(
        "guess_ranks",
        "rank-from-zero",
        "Your ranks start at 0. The likeliest word takes one guess.",
        {"1 + likelier": "likelier"},
    ),
    Mistake(
        "guess_ranks",
        "missing-end-symbol",
        "You leave out </s>. The end of the sentence has to be guessed too.",
        {"[*sentence, EOS]": "sentence"},
    ),
    Mistake(
        "guess_ranks",
        "ties-by-position",
        "You give tied words different ranks. Only strictly likelier words come before a word.",
        {
            "sum(p > own for p in distribution.values())": (
                "own and sorted(distribution, key=lambda w: -distribution[w]).index(word)"
            )
        },
    ),
    Mistake(
        "guess_ranks",
        "impossible-word-ranked",
        "You rank a word whose probability is 0. The model never guesses it, so it gets None.",
        {"if own > 0": "if word in distribution"},
    ),
]

SENTENCES = "[generate(table, n, rng, max_length) for _ in range(count)]"
IMITATE = [
    Mistake("imitate", *OWN_CHANCE, {"n, rng,": f"n, {NEW_RNG},"}),
    Mistake(
        "imitate",
        "one-sentence-repeated",
        "All your sentences are the same. Draw each one afresh, and let `rng` move on.",
        {SENTENCES: "[generate(table, n, rng, max_length)] * count"},
    ),
    Mistake(
        "imitate",
        "counts-ignored",
        "All words that follow a context are equally likely in your table. Weigh them by count.",
        {"c / len(words)": "1 / len(set(words))"},
    ),
    Mistake(
        "imitate",
        "limit-not-passed-on",
        "You ignore max_length, so every sentence is cut at the default.",
        {"rng, max_length)": "rng)"},
    ),
    Mistake(
        "imitate",
        "missing-end-symbol",
        "You do not count </s>, so your model never learns where a sentence ends.",
        {"[*sentence, EOS]": "sentence"},
    ),
]

MISTAKES = [
    *SAMPLE,
    *CHAIN_PROBABILITY,
    *WALK_CHAIN,
    *GENERATE,
    *COMPLETE_GREEDILY,
    *RESHAPE,
    *GUESS_RANKS,
    *IMITATE,
]
