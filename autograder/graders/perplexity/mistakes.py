from autograder.checks import Mistake

from .. import hints

NATURAL_LOG = ("natural-log", "You use the natural logarithm. Bits need base 2.")
SIGN = ("sign-flipped", "Your sign is wrong. The logarithm of a probability is never above 0.")
LOG_OF_ZERO = (
    "log-of-zero",
    "A probability of 0 breaks your code, as log(0) does. See what the handout says about it.",
)
SWAPPED = "You swap p and q. The weights come from p, the true distribution; q is the model."
ZERO_SKIPPED = (
    "zero-skipped",
    "You skip what the model gives probability 0. That is infinitely surprising, not free.",
)
OVER_Q = (
    "loops-over-q",
    "You miss an outcome that only p has. An outcome that q lacks has probability 0 there.",
)
NO_END = ("missing-end-symbol", "You do not score </s>. The model has to predict the end too.")
UNDERFLOW = ("product-before-log", hints.UNDERFLOW)
MOVE = "context = (*context, word)[1:]"


def product_over(model: str, tokens: str) -> str:
    """A sentence's probability, as an expression."""
    context = f"(*[BOS] * (n - 1), *{tokens})[i : i + n - 1]"
    return f"math.prod({model}(w, {context}) for i, w in enumerate([*{tokens}, EOS]))"


def log_of(probability: str) -> str:
    return f"(math.log2(q) if (q := {probability}) else -math.inf)"


ENTROPY = [
    Mistake("entropy", *NATURAL_LOG, {"math.log2": "math.log"}),
    Mistake("entropy", *SIGN, {"-p *": "p *"}),
    Mistake("entropy", *LOG_OF_ZERO, {" if p > 0": ""}),
    Mistake(
        "entropy",
        "unweighted",
        "You add up the surprises as they are. Weigh each by how often it happens.",
        {"-p * ": "-"},
    ),
    Mistake(
        "entropy",
        "epsilon-added",
        "You add a small number inside the logarithm, which changes the result. Skip the zeros.",
        {"math.log2(p)": "math.log2(p + 1e-10)", " if p > 0": ""},
    ),
]

JOINT = "joint_and_conditional_entropy"
JOINT_AND_CONDITIONAL = [
    Mistake(JOINT, *LOG_OF_ZERO, {" if p > 0": ""}),
    Mistake(
        JOINT,
        "conditioned-on-y",
        "You compute H(X | Y). What is known is X, the first item of each pair.",
        {"(x, _)": "(_, x)"},
    ),
    Mistake(
        JOINT,
        "marginal-overwritten",
        "Your p(x) holds only one of its pairs. It is the sum over all y.",
        {"marginal.get(x, 0.0) + p": "p"},
    ),
    Mistake(
        JOINT,
        "marginal-entropy",
        "Your second value is H(X). Return what is left of the joint entropy once X is known.",
        {"together - entropy": "entropy"},
    ),
    Mistake(
        JOINT,
        "results-swapped",
        "Your two values are in the wrong order. The joint entropy comes first.",
        {"together, together - entropy(marginal)": "together - entropy(marginal), together"},
    ),
]

CROSS_ENTROPY = [
    Mistake("cross_entropy", *NATURAL_LOG, {"math.log2": "math.log"}),
    Mistake("cross_entropy", *SIGN, {"-p[x]": "p[x]"}),
    Mistake("cross_entropy", "reversed", SWAPPED, {"possible = ": "p, q = q, p; possible = "}),
    Mistake("cross_entropy", *ZERO_SKIPPED, {"if p[x] > 0": "if p[x] > 0 and q.get(x)"}),
    Mistake(
        "cross_entropy",
        "infinite-too-soon",
        "You return infinity for an outcome that p rules out too. It never happens: skip it.",
        {" if p[x] > 0": ""},
    ),
    Mistake(
        "cross_entropy",
        *OVER_Q,
        {"in p if p[x] > 0": "in q if p.get(x, 0) > 0"},
    ),
    Mistake(
        "cross_entropy",
        "paired-by-position",
        "You pair the probabilities by position. The two dicts may have any order: use the keys.",
        {
            "-p[x] * math.log2(q[x]) for x in possible": (
                "-a * math.log2(b) for a, b in zip(p.values(), q.values()) if a and b"
            )
        },
    ),
]

KL_DIVERGENCE = [
    Mistake("kl_divergence", "reversed", SWAPPED, {"(p, q) - entropy(p)": "(q, p) - entropy(q)"}),
    Mistake(
        "kl_divergence",
        *NATURAL_LOG,
        body="return (cross_entropy(p, q) - entropy(p)) * math.log(2)",
    ),
    Mistake(
        "kl_divergence",
        "sign-flipped",
        "Your ratio or your difference is the wrong way round. A divergence is never below 0.",
        body="return entropy(p) - cross_entropy(p, q)",
    ),
    Mistake(
        "kl_divergence",
        "entropy-of-q",
        "You subtract the entropy of q. The bits that no model can save are those of p.",
        {"- entropy(p)": "- entropy(q)"},
    ),
    Mistake(
        "kl_divergence",
        *OVER_Q,
        {"return ": "p = {x: p[x] for x in q if x in p}; return "},
    ),
    Mistake(
        "kl_divergence",
        *ZERO_SKIPPED,
        body="return sum(p[x] * math.log2(p[x] / q[x]) for x in p if p[x] and q.get(x))",
    ),
]

SENTENCE = "sentence_log_probability"
SENTENCE_LOG_PROBABILITY = [
    Mistake(SENTENCE, *NATURAL_LOG, {"math.log2": "math.log"}),
    Mistake(SENTENCE, *NO_END, {"[*sentence, EOS]": "sentence"}),
    Mistake(SENTENCE, *ZERO_SKIPPED, {"-math.inf": "0.0"}),
    Mistake(SENTENCE, *LOG_OF_ZERO, {" if probability > 0 else -math.inf": ""}),
    Mistake(SENTENCE, *UNDERFLOW, body=f"return {log_of(product_over('model', 'sentence'))}"),
    Mistake(
        SENTENCE,
        "context-never-moves",
        "Your context stays as it began. After each word, the oldest one leaves and it joins.",
        {MOVE: "pass"},
    ),
    Mistake(
        SENTENCE,
        "one-start-symbol",
        "You always pad with one <s>. Order n needs n - 1 of them, and order 1 none.",
        {"(BOS,) * (n - 1)": "(BOS,)"},
    ),
    Mistake(
        SENTENCE,
        "start-symbol-scored",
        "You score <s>. It is only ever context, and the model does not predict it.",
        {"[*sentence, EOS]": "[*context, *sentence, EOS]"},
    ),
]

SCORE = "sentence_log_probability(model, sentence, n)"
EACH = f"[2 ** (-{SCORE} / (len(sentence) + 1)) for sentence in sentences]"
PERPLEXITY = [
    Mistake(
        "perplexity",
        "first-sentence-only",
        "You measure only the first sentence. Does your function return inside its loop?",
        body=f"return {EACH}[0]",
    ),
    Mistake(
        "perplexity",
        "last-sentence-only",
        "You measure only the last sentence. Do your totals start afresh inside the loop?",
        body=f"return {EACH}[-1]",
    ),
    Mistake(
        "perplexity",
        "mean-of-sentences",
        "You average the sentences' perplexities. Pool all tokens first, then take the power once.",
        body=f"return sum({EACH}) / len(sentences)",
    ),
    Mistake(
        "perplexity",
        "end-symbol-not-in-n",
        "Your N leaves out </s>. It is predicted, so it counts, once for each sentence.",
        {"len(sentence) + 1": "len(sentence)"},
    ),
    Mistake(
        "perplexity",
        "start-symbol-in-n",
        "Your N counts <s>. It is not predicted, so it does not count.",
        {"len(sentence) + 1": "len(sentence) + n"},
    ),
    Mistake(
        "perplexity",
        "mixed-log-bases",
        "You raise e to a number of bits. The power must have the base of the logarithm.",
        {"2 ** ": "math.exp"},
    ),
    Mistake(
        "perplexity",
        "entropy-returned",
        "You return the bits per token. Perplexity is 2 to that power.",
        {"2 ** ": ""},
    ),
    Mistake("perplexity", *SIGN, {"-total": "total"}),
]

LANGUAGE = "identify_language"
IDENTIFY_LANGUAGE = [
    Mistake(
        LANGUAGE,
        "least-likely",
        "You pick the worst model. The best has the highest probability, or lowest perplexity.",
        {"max(": "min("},
    ),
    Mistake(
        LANGUAGE,
        "words-for-characters",
        "You split the text into words. These models predict one character at a time.",
        {"list(text)": "text.split()"},
    ),
    Mistake(
        LANGUAGE,
        "lower-casing",
        "You change the letter case. Capitals are evidence too.",
        {"list(text)": "list(text.lower())"},
    ),
    Mistake(
        LANGUAGE,
        "spaces-dropped",
        "You drop the spaces. They are tokens, and show how words begin and end.",
        {"list(text)": 'list(text.replace(" ", ""))'},
    ),
    Mistake(
        LANGUAGE,
        *UNDERFLOW,
        {
            "sentence_log_probability(models[name], list(text), n)": product_over(
                "models[name]", "text"
            )
        },
    ),
]

CURVE = "perplexity_by_order"
PERPLEXITY_BY_ORDER = [
    Mistake(
        CURVE,
        "v-without-k",
        "You add V to the denominator, which fits only k = 1. Each of the V words got k more.",
        {"k * len(vocabulary)": "len(vocabulary)"},
    ),
    Mistake(
        CURVE,
        "k-without-v",
        "You add k to the denominator only once. Each of the V words got k more.",
        {"k * len(vocabulary)": "k"},
    ),
    Mistake(
        CURVE,
        "vocabulary-one-short",
        "Your V is too small. It counts </s> and <unk> besides the training words.",
        {"{EOS, UNK}": "{EOS}"},
    ),
    Mistake(
        CURVE,
        "unknown-symbol-counted-twice",
        "Where the training text holds <unk>, your V counts it twice.",
        {
            "k * len(vocabulary)": "k * (len(vocabulary) + twice)",
            "    def trained(n": (
                "    twice = any(UNK in sentence for sentence in train)\n\n    def trained(n"
            ),
        },
    ),
    Mistake(
        CURVE,
        "start-symbol-in-v",
        "Your V is one too large. It counts </s> and <unk> once each, and never <s>.",
        {"{EOS, UNK}": "{BOS, EOS, UNK}"},
    ),
    Mistake(
        CURVE,
        "test-words-in-vocabulary",
        "Your vocabulary holds words of the test text. The model may not see that text.",
        {"for sentence in train for word": "for sentence in train + test for word"},
    ),
    Mistake(
        CURVE,
        "unknown-words-kept",
        "You do not replace unknown words. It shows when the training text holds <unk> itself.",
        {"word if word in vocabulary else UNK": "word"},
    ),
    Mistake(
        CURVE,
        "unknown-words-kept-in-contexts",
        "You replace an unknown word only where it is predicted. It is <unk> in the contexts of "
        "the next words too.",
        {
            "(trained(n), known, n)": "(trained(n), test, n)",
            "(*context, word)": "(*context, word if word in vocabulary else UNK)",
        },
    ),
    Mistake(
        CURVE,
        "rescans-counts",
        "Your answers are right on small texts, but too slow on a novel. The usual cause is a "
        "model that goes through all its counts on every call. Add up each context's count once.",
        {"contexts[context]": "sum(c for ngram, c in ngrams.items() if ngram[:-1] == context)"},
        too_slow=True,
    ),
]

MISTAKES = [
    *ENTROPY,
    *JOINT_AND_CONDITIONAL,
    *CROSS_ENTROPY,
    *KL_DIVERGENCE,
    *SENTENCE_LOG_PROBABILITY,
    *PERPLEXITY,
    *IDENTIFY_LANGUAGE,
    *PERPLEXITY_BY_ORDER,
]
