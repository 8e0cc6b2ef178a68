from autograder.checks import Mistake

USABLE = "if a < ratio < 1:"
FREED = "freed / (1 - sum(lower(w, context[1:]) for w in row))"
BACK_OFF = "alpha.get(context, 1) * lower(word, context[1:])"
MIXED = "(kept + d * len(row) * below) / totals[context]"
CONTINUATIONS = "dict(Counter(ngram[1:] for ngram in counts))"
LOWER = "kneser_ney(continuation_counts(counts), vocabulary, d)"
SUMMED = "Counter(g[1:] for g in Counter(counts).elements())"
WEIGHT = "table[ngram[:-1]][1] if ngram[:-1] in table else 0.0"


def of(task: str, *rows: tuple[str, str, dict[str, str]]) -> list[Mistake]:
    return [Mistake(task, name, hint, edits) for name, hint, edits in rows]


MISTAKES = [
    *of(
        "katz_discounts",
        (
            "plain-good-turing",
            "You return r*/r itself. Counts above k keep all they have, so the lower ones must "
            "give up more: that is what A corrects.",
            {"(ratio - a) / (1 - a)": "ratio"},
        ),
        (
            "count-for-ratio",
            "Where the formula applies, you return the discounted count. d_r is the factor by "
            "which r is multiplied.",
            {"(ratio - a) / (1 - a)": "r * (ratio - a) / (1 - a)"},
        ),
        (
            "cut-off-off-by-one",
            "Your A is built from the count k. It needs the first count that is not discounted.",
            {"(k + 1) * n[k + 1]": "k * n[k]"},
        ),
        (
            "top-count-missing",
            "You stop before r = k. The count k is discounted too.",
            {"range(1, k + 1)": "range(1, k)"},
        ),
        (
            "only-counts-that-occur",
            "You give a discount only for the counts that occur. Every r from 1 to k needs one, "
            "even where N(r) = 0.",
            {"range(1, k + 1)": "filter(n.get, range(1, k + 1))"},
        ),
        (
            "zero-for-the-top-count",
            "Where N(r + 1) = 0 your discount is 0 or less, which wipes out n-grams that were "
            "seen. The formula needs r*/r above A.",
            {USABLE: "if a < 1 and ratio < 1:"},
        ),
        (
            "discount-above-one",
            "Some of your discounts are 1 or more, so they free nothing. The formula needs r*/r "
            "below 1.",
            {USABLE: "if a < ratio and a < 1:"},
        ),
        (
            "division-by-zero",
            "You divide by N(1) or N(r) where it is 0. Those cases take the fallback.",
            {"if n[1] and n[r]:": "if True:"},
        ),
    ),
    *of(
        "katz",
        (
            "no-back-off-weight",
            "Unseen words get the lower model's probability unscaled, so the sum is not 1. They "
            "may share only what the discounts freed.",
            {BACK_OFF: "lower(word, context[1:])"},
        ),
        (
            "weight-not-normalised",
            "Your alpha is the freed mass alone. Part of the lower model belongs to the seen "
            "words, which do not back off, so your sum is below 1.",
            {FREED: "freed"},
        ),
        (
            "zero-in-unseen-context",
            "You give 0 in a context that was never seen. There the lower model answers alone.",
            {"alpha.get(context, 1)": "alpha.get(context, 0)"},
        ),
        (
            "unseen-context-key-error",
            "You look up a context that was never seen. There the lower model answers alone.",
            {"alpha.get(context, 1)": "alpha[context]"},
        ),
        (
            "rules-in-the-wrong-order",
            "Where every word follows a context and all counts are above k, you divide by "
            "c(h) + 1. With no word left to back off for, nothing is set aside.",
            {
                "{w: r / total for w, r in row.items()}": (
                    "{w: r / (total + (min(row.values()) > k)) for w, r in row.items()}"
                )
            },
        ),
        (
            "nothing-freed",
            "Where every count is above k you free nothing, so unseen words get 0. See the "
            "handout's rule for such a context.",
            {"total += 1": "pass"},
        ),
        (
            "wrong-end-dropped",
            "You shorten the context by its last word. Backing off forgets the oldest word.",
            {
                "lower(w, context[1:])": "lower(w, context[:-1])",
                "lower(word, context[1:])": "lower(word, context[:-1])",
            },
        ),
        (
            "lower-counts-are-types",
            "Your lower order counts each different n-gram once. Katz adds up their counts.",
            {"+= count": "+= 1"},
        ),
        (
            "k-not-passed-down",
            "Your lower orders use the default k. The same k holds at every order.",
            {"katz(shorter, vocabulary, k)": "katz(shorter, vocabulary)"},
        ),
    ),
    *of(
        "absolute_discounting",
        (
            "negative-count",
            "You take d off unseen n-grams too, which makes their count negative.",
            {"max(row.get(word, 0) - d, 0)": "row.get(word, 0) - d"},
        ),
        (
            "types-left-out",
            "Your weight hands out d only once. It was taken from each different word after the "
            "context.",
            {"d * len(row) * below": "d * below"},
        ),
        (
            "tokens-for-types",
            "Your weight counts the tokens after the context. T(h) counts different words.",
            {"d * len(row)": "d * totals[context]"},
        ),
        (
            "backs-off-only",
            "Only unseen words get the lower model's term. This model interpolates: seen words "
            "get it too.",
            {MIXED: "(kept if word in row else d * len(row) * below) / totals[context]"},
        ),
        (
            "zero-in-unseen-context",
            "You give 0 in a context that was never seen. There the lower model answers alone.",
            {"return below": "return 0.0"},
        ),
        (
            "division-by-zero",
            "You divide by the count of a context that was never seen. There the lower model "
            "answers alone.",
            {"return below": "return below / 0"},
        ),
        (
            "context-not-shortened",
            "You give the lower model the whole context. It takes one word less.",
            {"context[1:]": "context"},
        ),
        (
            "wrong-end-dropped",
            "You shorten the context by its last word. The lower model forgets the oldest word.",
            {"context[1:]": "context[:-1]"},
        ),
    ),
    *of(
        "continuation_counts",
        (
            "tokens-for-types",
            "You add up the counts. Each different word before an n-gram counts once, however "
            "often it occurred.",
            {CONTINUATIONS: SUMMED},
        ),
        (
            "followers-counted",
            "You count the different words after an n-gram. Count those before it.",
            {"ngram[1:]": "ngram[:-1]"},
        ),
        (
            "last-word-only",
            "You keep only the last word. An n-gram loses just its first.",
            {"ngram[1:]": "ngram[-1:]"},
        ),
        (
            "words-as-keys",
            "Your keys are strings. They are tuples, even for a single word.",
            {"ngram[1:]": "ngram[-1]"},
        ),
    ),
    *of(
        "kneser_ney",
        (
            "all-orders-from-the-top-counts",
            "Each lower order counts the different n-grams of the highest order. It needs "
            "the continuation counts of the order just above it.",
            {
                "kneser_ney(continuation_counts(counts), vocabulary, d)": (
                    "uniform(vocabulary)\n        for n in range(1, order(counts)):\n            "
                    "lower = absolute_discounting(Counter(g[-n:] for g in counts), lower, d)"
                )
            },
        ),
        (
            "plain-counts-below",
            "Your lower orders use ordinary counts, which is absolute discounting. Kneser-Ney "
            "uses continuation counts there.",
            {"continuation_counts(counts)": SUMMED},
        ),
        (
            "d-not-passed-down",
            "Your lower orders use the default discount. The same d holds at every order.",
            {"vocabulary, d)": "vocabulary)"},
        ),
        (
            "unigrams-not-discounted",
            "Your unigrams are plain relative frequencies, so a word that was never seen gets 0. "
            "Discount them too, towards the uniform model.",
            {"(counts, lower, d)": "(counts, lower, d if order(counts) > 1 else 0)"},
        ),
        (
            "uniform-over-seen-words",
            "Your uniform model spreads over the words that were seen. V is the size of the "
            "vocabulary that you are given.",
            {"uniform(vocabulary)": "uniform({word for (word,) in counts})"},
        ),
        (
            "start-symbol-in-vocabulary",
            "Your V is one too large. <s> is never predicted, and </s> is in the vocabulary "
            "already.",
            {"uniform(vocabulary)": "uniform(vocabulary | {BOS})"},
        ),
        (
            "straight-to-uniform",
            "You go from the highest order straight to the uniform model. Each order below it "
            "has its turn.",
            {LOWER: "uniform(vocabulary)"},
        ),
    ),
    *of(
        "write_arpa",
        (
            "spaces-for-tabs",
            "You part the columns with spaces. Other tools need tabs there, and spaces only "
            "inside the n-gram.",
            {"{log_p:.7f}\\t": "{log_p:.7f} ", "{line}\\t": "{line} "},
        ),
        (
            "weight-on-highest-order",
            "You write a weight for the highest order. Those n-grams are never a context, so "
            "their lines have two columns.",
            {"n < orders[-1]": "True"},
        ),
        (
            "weights-left-out",
            "You write no back-off weights. They are the third column of the lower orders.",
            {"n < orders[-1]": "False"},
        ),
        (
            "no-end-mark",
            "Your file lacks its last line, by which a reader knows that it is whole.",
            {'"\\\\end\\\\", ': ""},
        ),
        (
            "too-few-decimals",
            "You round to four decimals. Keep at least six.",
            {"log_p:.7f": "log_p:.4f", "weight:.7f": "weight:.4f"},
        ),
    ),
    *of(
        "read_arpa",
        (
            "missing-weight-is-one",
            "You read a missing weight as 1. The column holds logarithms, and a factor of 1 is 0.",
            {"else 0.0": "else 1.0"},
        ),
        (
            "weight-always-expected",
            "You expect a third column on every line, but the weight may be missing.",
            {" if len(rest) > n else 0.0": ""},
        ),
        (
            "logarithms-undone",
            "You turn the logarithms into probabilities. The table keeps them as they are.",
            {"(float(first), weight)": "(10 ** float(first), 10**weight)"},
        ),
        (
            "counts-not-checked",
            "You accept a file with more or fewer n-grams than its header announces.",
            {"len(table) != announced": "False"},
        ),
        (
            "remarks-not-skipped",
            "You read what stands before the start mark. It is free text.",
            {
                "lines[lines.index(start) + 1 :": "[x for x in lines if x != start][:",
                "lines.index(end)]": "lines.index(end) - 1]",
            },
        ),
    ),
    *of(
        "score_arpa",
        (
            "weights-ignored",
            "You back off for free. Each step adds the weight of the context that you leave.",
            {"weight + log_p": "log_p"},
        ),
        (
            "weight-of-shorter-ngram",
            "You take the weight of the n-gram that you back off to. It belongs to the context "
            "that you leave.",
            {WEIGHT: WEIGHT.replace("[:-1]", "[1:]")},
        ),
        (
            "unlisted-context-key-error",
            "You look up a context that is not in the table. Its weight is 0.",
            {WEIGHT: "table[ngram[:-1]][1]"},
        ),
        (
            "start-symbol-scored",
            "You score <s> itself, which costs -99. It is only ever a context.",
            {"range(1, len(words))": "range(len(words))"},
        ),
        (
            "missing-end-symbol",
            "You stop before </s>. It is predicted like any word.",
            {"range(1, len(words))": "range(1, len(words) - 1)"},
        ),
        (
            "unknown-words-skipped",
            "You drop unknown words. Each is scored as <unk>.",
            {" if (w,) in table else unknown": "", "in sentence)": "in sentence if (w,) in table)"},
        ),
        (
            "converted-to-bits",
            "You convert the scores to base 2. ARPA scores stay in base 10.",
            {"sum(map(log_p, ngrams))": "sum(map(log_p, ngrams)) * 3.321928094887362"},
        ),
    ),
]
