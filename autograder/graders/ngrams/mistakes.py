from autograder.checks import Mistake

PADDED = "[BOS] * (n - 1) + sentence + [EOS]"
CHANGED_CASE = "You change the letter case. `The` and `the` are different words here."

# Ways to pad wrongly. They show in pad, and again wherever a student pads without calling it.
WRONG_PADDING = {
    "one-start-symbol": (
        "[BOS] + sentence + [EOS]",
        "You add one <s> whatever the order. The first word needs n - 1 tokens of context, so "
        "unigrams get no <s> at all.",
    ),
    "n-start-symbols": (
        "[BOS] * n + sentence + [EOS]",
        "You add one <s> too many, so <s> itself would be counted as a predicted token.",
    ),
    "several-end-symbols": (
        "[BOS] * (n - 1) + sentence + [EOS] * (n - 1)",
        "You pad the end like the start. A sentence ends once, so every order gets one </s>.",
    ),
    "missing-end-symbol": (
        "[BOS] * (n - 1) + sentence",
        "</s> is missing. Either it is never added, or your loop stops one step before it.",
    ),
    "lower-casing": ("[BOS] * (n - 1) + [w.lower() for w in sentence] + [EOS]", CHANGED_CASE),
}

MISTAKES = [
    *(Mistake("pad", name, hint, {PADDED: new}) for name, (new, hint) in WRONG_PADDING.items()),
    Mistake(
        "pad",
        "sentence-changed",
        "You add the symbols to the caller's own list. Build a new one.",
        body="sentence[:0] = [BOS] * (n - 1)\nsentence.append(EOS)\nreturn sentence",
    ),
    *(
        Mistake("count_ngrams", name, hint, {"pad(sentence, n)": new})
        for name, (new, hint) in WRONG_PADDING.items()
    ),
    Mistake(
        "count_ngrams",
        "not-padded",
        "You count the bare sentences. Pad each one first.",
        {"pad(sentence, n)": "sentence"},
    ),
    Mistake(
        "count_ngrams",
        "across-sentences",
        "Your n-grams run from one sentence into the next. Count each sentence on its own.",
        {
            "for sentence in sentences": "for sentence in [sentences]",
            "pad(sentence, n)": "[w for s in sentence for w in pad(s, n)]",
        },
    ),
    Mistake(
        "count_ngrams",
        "short-ngrams-at-the-end",
        "Your window slides past the end of the sentence, which gives keys that are too short.",
        {"len(tokens) - n + 1": "len(tokens)"},
    ),
    Mistake(
        "count_ngrams",
        "keys-are-strings",
        "Your keys are strings. An n-gram is a tuple of words, even for n = 1.",
        {"tuple(tokens[": '" ".join(tokens['},
    ),
    Mistake(
        "count_ngrams",
        "counts-never-grow",
        "Every count of yours is 1. An n-gram that occurs again adds to its count.",
        {"+= 1": "= 1"},
    ),
    Mistake(
        "build_vocabulary",
        "minimum-excluded",
        "You drop the words that occur exactly min_count times. They belong in the vocabulary.",
        {">=": ">"},
    ),
    Mistake(
        "build_vocabulary",
        "start-symbol-in-vocabulary",
        "<s> is never predicted, so it is not in the vocabulary.",
        {"{EOS, UNK}": "{BOS, EOS, UNK}"},
    ),
    Mistake(
        "build_vocabulary",
        "missing-end-symbol",
        "</s> is predicted like a word, so it is always in the vocabulary.",
        {"{EOS, UNK}": "{UNK}"},
    ),
    Mistake(
        "build_vocabulary",
        "missing-unknown-symbol",
        "<unk> stands for all the other words, so it is always in the vocabulary.",
        {"{EOS, UNK}": "{EOS}"},
    ),
    Mistake(
        "build_vocabulary",
        "no-special-tokens",
        "You return only the words. </s> and <unk> are always in the vocabulary.",
        {" | {EOS, UNK}": ""},
    ),
    Mistake(
        "build_vocabulary",
        "once-per-sentence",
        "You count the sentences that hold a word. Every occurrence counts.",
        {"for word in sentence)": "for word in set(sentence))"},
    ),
    Mistake(
        "build_vocabulary",
        "counted-within-a-sentence",
        "You count a word within each sentence. Its occurrences in the whole text add up.",
        {
            "(word for sentence in sentences for word in sentence)": "()\n"
            "    for sentence in sentences:\n"
            "        counts |= Counter(sentence)"
        },
    ),
    Mistake(
        "build_vocabulary",
        "minimum-ignored",
        "You use a minimum of 2 whatever min_count says.",
        {"min_count": "2"},
    ),
    Mistake("build_vocabulary", "lower-casing", CHANGED_CASE, {"(word for": "(word.lower() for"}),
    Mistake(
        "replace_unknown",
        "unknown-words-dropped",
        "You drop unknown words. Each one leaves an <unk> in its place.",
        body="return [[w for w in sentence if w in vocabulary] for sentence in sentences]",
    ),
    Mistake(
        "replace_unknown",
        "known-words-replaced",
        "Your test is the wrong way round: you replace the words that are in the vocabulary.",
        {"word in vocabulary": "word not in vocabulary"},
    ),
    Mistake(
        "replace_unknown",
        "sentences-flattened",
        "You return one long list of words. Keep a list for each sentence.",
        body="return [w if w in vocabulary else UNK for sentence in sentences for w in sentence]",
    ),
    Mistake(
        "replace_unknown",
        "sentences-changed",
        "You write into the caller's sentences. A copy of the outer list still shares the inner "
        "ones, so build those anew too.",
        body="for sentence in sentences:\n"
        "    sentence[:] = [w if w in vocabulary else UNK for w in sentence]\n"
        "return sentences",
    ),
    Mistake(
        "replace_unknown",
        "looked-up-in-lower-case",
        CHANGED_CASE,
        {"word in vocabulary": "word.lower() in vocabulary"},
    ),
    Mistake(
        "replace_first_occurrences",
        "forgets-between-sentences",
        "You start afresh in each sentence. A word has one first occurrence in the whole text.",
        {"words = []": "words, seen = [], set()"},
    ),
    Mistake(
        "replace_first_occurrences",
        "only-words-seen-once",
        "You replace only the words that occur once. Every word loses its first occurrence.",
        body="counts = Counter(w for sentence in sentences for w in sentence)\n"
        "return [[w if counts[w] > 1 else UNK for w in sentence] for sentence in sentences]",
    ),
    Mistake(
        "replace_first_occurrences",
        "everything-replaced",
        "Every word becomes <unk>. Remember the word itself as seen, not its replacement.",
        {"seen.add(word)": "seen.add(words[-1])"},
    ),
    Mistake(
        "replace_first_occurrences",
        "nothing-replaced",
        "No word becomes <unk>. Do you mark a word as seen before you ask whether it was?",
        {"word if word in seen else UNK": "word"},
    ),
    Mistake(
        "replace_first_occurrences",
        "seen-after-the-sentence",
        "A word that is repeated in its first sentence is replaced each time. It is seen as soon "
        "as it has occurred once.",
        {"    seen.add(word)": "seen.update(sentence)"},
    ),
    Mistake(
        "counts_of_counts",
        "tokens-not-types",
        "You add up the occurrences. N(r) counts each different n-gram once.",
        body="return {r: r * n for r, n in Counter(counts.values()).items()}",
    ),
    Mistake(
        "counts_of_counts",
        "keys-and-values-swapped",
        "Your keys and values are swapped. The key is the count r, and the value is N(r).",
        body="return {n: r for r, n in Counter(counts.values()).items()}",
    ),
    Mistake(
        "counts_of_counts",
        "zero-entries",
        "You list counts that no n-gram has. Leave out every r with N(r) = 0.",
        body="n = Counter(counts.values())\n"
        "return {r: n[r] for r in range(1, max(n, default=0) + 1)}",
    ),
    Mistake(
        "counts_of_counts",
        "at-least-r",
        "You count the n-grams that occur r times or more. N(r) is for exactly r times.",
        body="return {r: sum(c >= r for c in counts.values()) for r in set(counts.values())}",
    ),
    Mistake(
        "fit_zipf",
        "slope-as-exponent",
        "You return the slope, which is negative. The exponent is the slope with its sign changed.",
        {"-statistics": "statistics"},
    ),
    Mistake(
        "fit_zipf",
        "rarest-first",
        "Your frequencies rise. Rank 1 belongs to the most frequent n-gram.",
        {", reverse=True": ""},
    ),
    Mistake(
        "fit_zipf",
        "not-sorted",
        "Your frequencies are in the order of the dict. Sort them before you give out ranks.",
        {"sorted(counts.values(), reverse=True)": "list(counts.values())"},
    ),
    Mistake(
        "fit_zipf",
        "no-logarithms",
        "You fit a line to the raw numbers. A power law is straight only in their logarithms.",
        {"(x, y)": "(ranks, frequencies)"},
    ),
    Mistake(
        "fit_zipf",
        "mixed-log-bases",
        "Your two axes use logarithms to different bases. Any base will do, but only one.",
        {"math.log2(rank)": "math.log(rank)"},
    ),
    Mistake(
        "fit_zipf",
        "line-through-the-ends",
        "Your line joins the first point and the last. Least squares uses all of the points.",
        {"statistics.linear_regression(x, y).slope": "(y[-1] - y[0]) / x[-1]"},
    ),
    Mistake(
        "fit_zipf",
        "ranks-from-zero",
        "The ranks that you return start at 0. The most frequent n-gram has rank 1.",
        {"return ranks,": "return [rank - 1 for rank in ranks],"},
    ),
    Mistake(
        "fit_zipf",
        "equal-counts-share-a-rank",
        "You give equal counts the same rank. Each n-gram has a rank of its own, also in a tie.",
        {"list(range(1, len(frequencies) + 1))": "[frequencies.index(f) + 1 for f in frequencies]"},
    ),
    Mistake(
        "seen_bigram_share",
        "tokens-not-types",
        "You count every occurrence of a bigram. Each different bigram is seen only once.",
        {"len(count_ngrams(sentences, 2))": "sum(count_ngrams(sentences, 2).values())"},
    ),
    Mistake(
        "seen_bigram_share",
        "vocabulary-one-too-large",
        "Your V is one too large. It counts the words and </s>, but not <s> or an added <unk>.",
        {"size**2": "(size + 1) ** 2"},
    ),
    Mistake(
        "seen_bigram_share",
        "end-symbol-not-in-vocabulary",
        "Your V is one too small. </s> is predicted, so it counts.",
        {"size**2": "(size - 1) ** 2"},
    ),
    Mistake(
        "seen_bigram_share",
        "unknown-symbol-always-counted",
        "Your V always counts <unk>. It is among the words only if the text holds it.",
        {"count_ngrams(sentences, 1)": "count_ngrams(sentences, 1).keys() | {(UNK,)}"},
    ),
    Mistake(
        "seen_bigram_share",
        "unknown-symbol-never-counted",
        "You always leave <unk> out of V. Where the text holds it, it counts like any other word.",
        {"count_ngrams(sentences, 1)": "count_ngrams(sentences, 1).keys() - {(UNK,)}"},
    ),
    Mistake(
        "seen_bigram_share",
        "not-squared",
        "You divide by V. Each of V contexts can be followed by any of V tokens.",
        {"size**2": "size"},
    ),
    Mistake(
        "seen_bigram_share",
        "percentage",
        "You return a percentage. The share runs from 0 to 1.",
        {"seen / size": "100 * seen / size"},
    ),
    Mistake(
        "seen_bigram_share",
        "searches-a-list",
        "Your answers are right on small texts, but too slow on a novel. Searching a list, or "
        "trying every possible pair, takes millions of steps; a dict or a set needs one pass.",
        body="seen = []\n"
        "for sentence in sentences:\n"
        "    tokens = pad(sentence, 2)\n"
        "    for pair in zip(tokens, tokens[1:]):\n"
        "        if pair not in seen:\n"
        "            seen.append(pair)\n"
        "return len(seen) / len(count_ngrams(sentences, 1)) ** 2",
        too_slow=True,
    ),
]
