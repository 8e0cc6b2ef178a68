from autograder.checks import Mistake

COUNT = "counts.get((*context, word), 0)"
SHARE = "[part / mix for part in parts]"
ADJUSTED = "(r + 1) * n[r + 1] / n[r]"


def context_mistakes(task: str) -> list[Mistake]:
    """Every task that needs c(h) invites these."""
    return [
        Mistake(
            task,
            "context-counts-types",
            "You count the different words that follow a context. c(h) is the sum of their counts.",
            {"+= count": "+= 1"},
        ),
        Mistake(
            task,
            "context-count-overwritten",
            "Each n-gram overwrites its context's count. c(h) adds up all that begin with h.",
            {"+= count": "= count"},
        ),
    ]


def model_mistakes(task: str) -> list[Mistake]:
    return [
        *context_mistakes(task),
        Mistake(
            task,
            "unseen-ngram-key-error",
            "An unseen n-gram is not a key of the counts. Its count is 0.",
            {COUNT: "counts[(*context, word)]"},
        ),
        Mistake(
            task,
            "word-before-context",
            "You look up the word and then its context. In an n-gram, the word comes last.",
            {"(*context, word)": "(word, *context)"},
        ),
    ]


MISTAKES = [
    *model_mistakes("mle"),
    Mistake(
        "mle",
        "unseen-context-division-by-zero",
        "An unseen context has the count 0, and you divide by it. There, every word gets 0.",
        {"context not in totals": "False"},
    ),
    Mistake(
        "mle",
        "joint-probability",
        "You divide by the count of all n-grams, which gives P(h, w). P(w | h) needs only those "
        "that begin with h.",
        {"/ totals[context]": "/ sum(totals.values())"},
    ),
    Mistake(
        "mle",
        "bigrams-only",
        "You take one word for the context. It is all of an n-gram but the last word, and empty "
        "for unigrams.",
        {
            "ngram[:-1]": "ngram[:1]",
            "not in totals": "[:1] not in totals",
            "[context]": "[context[:1]]",
        },
    ),
    Mistake(
        "mle",
        "global-totals",
        "Your context counts outlast the call, so each model adds to those of the others.",
        {"= Counter()": '= globals().setdefault("shared_totals", Counter())'},
    ),
    *model_mistakes("add_k"),
    Mistake(
        "add_k",
        "denominator-not-raised",
        "You add k to each count but nothing to the total, so your model sums to more than 1.",
        {" + k * len(vocabulary)": ""},
    ),
    Mistake(
        "add_k",
        "vocabulary-not-scaled",
        "You add V to the total. Each of the V words gained k, and k is not always 1.",
        {"k * len(vocabulary)": "len(vocabulary)"},
    ),
    Mistake(
        "add_k",
        "k-added-once",
        "You add k to the total only once. Every word of the vocabulary gained k.",
        {"k * len(vocabulary)": "k"},
    ),
    Mistake(
        "add_k",
        "start-symbol-in-vocabulary",
        "Your V is one too large. The vocabulary is complete as given: it has </s>, and <s> is "
        "never predicted.",
        {"len(vocabulary)": "(len(vocabulary) + 1)"},
    ),
    Mistake(
        "add_k",
        "vocabulary-from-counts",
        "You take V from the counts. The vocabulary may hold words that were never seen.",
        {"len(vocabulary)": "len({ngram[-1] for ngram in counts})"},
    ),
    Mistake(
        "add_k",
        "unseen-ngrams-skipped",
        "Unseen n-grams still get 0. They gain k like the others: that is the point of smoothing.",
        {"return (counts": "return ((*context, word) in counts) * (counts"},
    ),
    Mistake(
        "add_k",
        "k-ignored",
        "You add 1 whatever k is.",
        {"+ k) /": "+ 1) /", "k * len": "len"},
    ),
    *context_mistakes("reconstituted_counts"),
    Mistake(
        "reconstituted_counts",
        "probabilities-not-counts",
        "You return the probabilities. Scale each back up by the count of its context.",
        {" * totals[ngram[:-1]]": ""},
    ),
    Mistake(
        "reconstituted_counts",
        "scaled-by-smoothed-total",
        "You return c + k. Scale the probability by the context's real count, without k * V.",
        body="return {ngram: count + k for ngram, count in counts.items()}",
    ),
    Mistake(
        "reconstituted_counts",
        "scaled-by-own-count",
        "You scale the probability by the n-gram's own count. It takes the count of the context.",
        {"* totals[ngram[:-1]]": "* counts[ngram]"},
    ),
    Mistake(
        "reconstituted_counts",
        "k-ignored",
        "You smooth with k = 1 whatever the argument says. Pass k on.",
        {"vocabulary, k)": "vocabulary)"},
    ),
    Mistake(
        "reconstituted_counts",
        "rounded",
        "You round to whole numbers. Reconstituted counts are fractions.",
        {": model(": ": round(model(", " for ngram in counts}": ") for ngram in counts}"},
    ),
    *model_mistakes("unigram_prior"),
    Mistake(
        "unigram_prior",
        "denominator-not-raised",
        "You add the prior to each count but nothing to the total. The prior adds 1 in all.",
        {"] + 1)": "])"},
    ),
    Mistake(
        "unigram_prior",
        "vocabulary-size-added",
        "You add V to the total, as add-one does. The prior sums to 1, so the total grows by 1.",
        {"] + 1)": "] + len(prior))"},
    ),
    Mistake(
        "unigram_prior",
        "prior-of-the-context",
        "You add the prior of the context's word. It belongs to the word that is predicted.",
        {"prior.get(word,": "prior.get(context[0],"},
    ),
    Mistake(
        "unigram_prior",
        "missing-prior-key-error",
        "A word need not be a key of the prior. Its P(w) is then 0.",
        {"prior.get(word, 0.0)": "prior[word]"},
    ),
    Mistake(
        "unigram_prior",
        "zero-outside-the-prior",
        "You return 0 for a word that the prior lacks. Only its P(w) is 0: its bigram count still "
        "counts.",
        {"return (counts": "return (word in prior) * (counts"},
    ),
    Mistake(
        "good_turing",
        "top-count-gets-zero",
        "Where N(r + 1) is 0 you give r* = 0, so the most frequent n-gram becomes impossible. "
        "Such a count stays as it is.",
        {"float(r)": "0.0"},
    ),
    Mistake(
        "good_turing",
        "gap-key-error",
        "You look up N(r + 1) where no n-gram has that count. Such a count r stays as it is.",
        {"if n[r + 1]": "if dict(n)[r + 1]"},
    ),
    Mistake(
        "good_turing",
        "only-top-count-kept",
        "You keep the highest count, but give 0 before other gaps. The rule holds wherever "
        "N(r + 1) is 0.",
        {"if n[r + 1]": "if r < max(n)"},
    ),
    Mistake(
        "good_turing",
        "ratio-upside-down",
        "Your ratio is upside down. N(r + 1) stands above the line.",
        {ADJUSTED: "(r + 1) * n[r] / n[r + 1]"},
    ),
    Mistake(
        "good_turing",
        "r-for-r-plus-one",
        "You multiply the ratio by r. The factor is the next count up.",
        {ADJUSTED: "r * n[r + 1] / n[r]"},
    ),
    Mistake(
        "good_turing",
        "mass-over-types",
        "You divide N(1) by the number of different n-grams. N is the sum of all counts.",
        {"sum(counts.values())": "len(counts)"},
    ),
    Mistake(
        "interpolate",
        "weights-swapped",
        "Your weights are in the wrong order. The first one belongs to the unigram model.",
        {"weights[i]": "weights[-1 - i]"},
    ),
    Mistake(
        "interpolate",
        "context-not-shortened",
        "You give every model the whole context. A model of order n takes only n - 1 words.",
        {"context[len(context) - i :]": "context"},
    ),
    Mistake(
        "interpolate",
        "unigram-gets-whole-context",
        "Your unigram model gets the whole context, not an empty one. In a slice, -0 is 0.",
        {"len(context) - i :": "-i:"},
    ),
    Mistake(
        "interpolate",
        "start-of-context-kept",
        "You shorten the context from the wrong end. Keep the words nearest to the predicted one.",
        {"len(context) - i :": ":i"},
    ),
    Mistake(
        "interpolate",
        "weights-ignored",
        "You take the plain mean of the models. Each has its own weight.",
        {"weights[i]": "1 / len(models)"},
    ),
    Mistake(
        "em_step",
        "old-weights-ignored",
        "Your shares use the probabilities alone. Weigh each by its model's current weight.",
        {"weight * p for": "p for"},
    ),
    Mistake(
        "em_step",
        "sums-not-means",
        "Your weights sum to the number of tokens. Take the mean of the shares.",
        {" / len(shares)": ""},
    ),
    Mistake(
        "em_step",
        "normalised-only-at-the-end",
        "You add up the weighted probabilities and normalise once, so likely tokens count for "
        "more. Each token has one whole share to give out.",
        {SHARE: "parts", "len(shares)": "sum(map(sum, shares))"},
    ),
    Mistake(
        "em_step",
        "impossible-token-division-by-zero",
        "You divide by a mixture of 0. Leave such tokens out.",
        {"mix > 0": "True"},
    ),
    Mistake(
        "em_step",
        "skipped-tokens-in-the-mean",
        "You skip impossible tokens but still divide by all tokens, so the weights sum to less "
        "than 1.",
        {"len(shares)": "len(probabilities)"},
    ),
    Mistake(
        "em_step",
        "winner-takes-all",
        "You give each token wholly to its best model. EM shares it out in proportion.",
        {SHARE: "[float(i == parts.index(max(parts))) for i in range(len(parts))]"},
    ),
    Mistake(
        "tune_weights",
        "one-step-only",
        "Every step starts from the equal weights, or you take only one. Feed each result into "
        "the next step.",
        {"range(iterations)": "range(min(iterations, 1))"},
    ),
    Mistake(
        "tune_weights",
        "iterations-ignored",
        "You take ten steps whatever `iterations` says.",
        {"range(iterations)": "range(10)"},
    ),
    Mistake(
        "tune_weights",
        "held-out-types",
        "You use each different held-out n-gram once. One that occurs again counts again.",
        {"in held_out": "in dict.fromkeys(held_out)"},
    ),
    Mistake(
        "tune_weights",
        "start-of-context-kept",
        "You shorten the context from the wrong end. Keep the words nearest to the predicted one.",
        {"ngram[-1 - i : -1]": "ngram[:i]"},
    ),
    Mistake(
        "tune_weights",
        "weights-swapped",
        "Your weights are in the wrong order. The first one belongs to the unigram model.",
        {"return weights": "return weights[::-1]"},
    ),
    Mistake(
        "tune_weights",
        "model-rescans-counts",
        "Your answers are right on small texts, but too slow on a novel. The usual cause is a "
        "model (mle, add_k or unigram_prior) that rescans its counts to find c(h) on every call, "
        "or that is made anew for every token. Total the contexts once, when the model is made.",
        body="def model(word, context):\n"
        "    total = sum(count for ngram, count in counts.items() if ngram[:-1] == context)\n"
        "    return counts.get((*context, word), 0) / total if total else 0.0\n"
        "return model",
        function="mle",
        too_slow=True,
    ),
]
