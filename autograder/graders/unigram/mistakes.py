from autograder.checks import Mistake

from ..hints import UNDERFLOW

TOKENS = "[*line.split(), EOS]"
COUNTS = "count_words(lines)"
PROBABILITY = "word_probability(model, w, lambda_1, vocab_size)"

# Ways to cut a line into the wrong tokens. Every task that reads lines invites them.
WRONG_TOKENS = {
    "lower-casing": (
        "[*line.lower().split(), EOS]",
        "You change the letter case. `The` and `the` are different words here.",
    ),
    "punctuation-dropped": (
        "[*(t for t in line.split() if any(map(str.isalnum, t))), EOS]",
        "You drop punctuation. Whatever stands between white space is a token, `.` and `,` too.",
    ),
    "missing-end-symbol": (
        "line.split()",
        "You leave out </s>. Each line ends with one, and it counts like any other token.",
    ),
    "misspelt-end-symbol": (
        '[*line.split(), "<\\\\s>"]',
        "Your end symbol is spelt differently. It is </s>, with a forward slash; EOS holds it.",
    ),
    "start-symbol-counted": (
        '["<s>", *line.split(), EOS]',
        "You count <s>. A unigram model has no context, so a line gets only </s>.",
    ),
    "split-on-one-space": (
        '[*line.split(" "), EOS]',
        "You split on single spaces, so a tab or a double space makes a wrong token.",
    ),
}


def token_mistakes(task: str, old: str, new: str, *left_out: str) -> list[Mistake]:
    return [
        Mistake(task, name, hint, {old: new.format(tokens)})
        for name, (tokens, hint) in WRONG_TOKENS.items()
        if name not in left_out
    ]


MISTAKES = [
    *token_mistakes("count_words", TOKENS, "{}"),
    Mistake(
        "count_words",
        "one-end-symbol-in-all",
        "You add </s> once for the whole text. Each line is a sentence and gets its own.",
        body='return Counter([*" ".join(lines).split(), EOS])',
    ),
    *token_mistakes("train_unigram", COUNTS, "Counter(w for line in lines for w in {})"),
    Mistake(
        "train_unigram",
        "end-symbol-not-in-total",
        "</s> gets a probability, but you leave it out of N, so the model sums to more than 1.",
        {"sum(counts.values())": "sum(counts.values()) - len(lines)"},
    ),
    Mistake(
        "train_unigram",
        "divided-by-types",
        "You divide by the number of different words. N is the number of tokens.",
        {"sum(counts.values())": "len(counts)"},
    ),
    Mistake(
        "train_unigram",
        "counts-not-probabilities",
        "You return the counts. Divide each by the number of tokens.",
        {"count / total": "count"},
    ),
    Mistake(
        "train_unigram",
        "global-counts",
        "Your counts outlast the call, so each call adds to those of the calls before.",
        {
            f"counts = {COUNTS}": 'counts = globals().setdefault("seen", Counter())\n'
            f"    counts.update({COUNTS})"
        },
    ),
    Mistake(
        "write_model",
        "no-white-space-separator",
        "Your separator is not white space. A `:` or `,` can be a word itself, so a reader could "
        "not tell the columns apart.",
        {"\\t": ":"},
    ),
    Mistake(
        "write_model",
        "too-few-decimals",
        "You round to four decimals. A rare word's probability needs at least six.",
        {"{model[word]}": "{model[word]:.4f}"},
    ),
    Mistake(
        "write_model",
        "columns-swapped",
        "You write the probability first. The word comes first.",
        {"{word}\\t{model[word]}": "{model[word]}\\t{word}"},
    ),
    Mistake(
        "write_model",
        "printed-not-returned",
        "Your function returns None. Printing the text is not enough: return it.",
        {'return "".join(': 'print("".join(', "sorted(model))": "sorted(model)))"},
    ),
    Mistake(
        "read_model",
        "probability-left-as-text",
        "Your probabilities are still strings. Convert each to a number.",
        {"float(probability)": "probability"},
    ),
    Mistake(
        "read_model",
        "tabs-only",
        "You split on tabs only. Spaces may part the columns too.",
        {"line.split()": 'line.split("\\t")'},
    ),
    Mistake(
        "read_model",
        "blank-line-not-skipped",
        "A blank line has no columns to unpack. Skip it.",
        {" if line.strip()": ""},
    ),
    Mistake(
        "read_model",
        "last-line-dropped",
        "You drop whatever follows the last line end, but a file need not end with one.",
        {"text.splitlines()": 'text.split("\\n")[:-1]'},
    ),
    Mistake(
        "read_model",
        "exponent-ignored",
        "You read a number only up to its exponent, so 2.5e-07 becomes 2.5. The whole column is "
        "the number.",
        {"float(probability)": 'float(probability.lower().partition("e")[0])'},
    ),
    Mistake(
        "word_probability",
        "no-uniform-term-for-known-words",
        "Known words get their share of the uniform term as well: add it to every word.",
        body="return lambda_1 * model[word] if word in model else (1 - lambda_1) / vocab_size",
    ),
    Mistake(
        "word_probability",
        "weights-swapped",
        "Your weights are the wrong way round. lambda_1 belongs to the trained model.",
        body="return (1 - lambda_1) * model.get(word, 0.0) + lambda_1 / vocab_size",
    ),
    Mistake(
        "word_probability",
        "unknown-word-key-error",
        "An unknown word is not a key of the model. Its P_ML is 0.",
        {"model.get(word, 0.0)": "model[word]"},
    ),
    Mistake(
        "word_probability",
        "model-size-as-vocabulary",
        "You divide by the number of words in the model. The uniform term spreads over vocab_size.",
        {"/ vocab_size": "/ len(model)"},
    ),
    *token_mistakes("evaluate_unigram", TOKENS, "{}", "punctuation-dropped"),
    Mistake(
        "evaluate_unigram",
        "natural-log",
        "You use the natural logarithm, which gives nats. Entropy here is in bits: base 2.",
        {"math.log2": "math.log"},
    ),
    Mistake(
        "evaluate_unigram",
        "log-base-10",
        "You use logarithms to base 10. Entropy here is in bits: base 2.",
        {"math.log2": "math.log10"},
    ),
    Mistake(
        "evaluate_unigram",
        "negative-entropy",
        "Your entropy has the wrong sign. The log of a probability is negative, so negate it.",
        {"-math.log2": "math.log2"},
    ),
    Mistake(
        "evaluate_unigram",
        "unknown-words-only",
        "Only unknown words add to your entropy. Check the indentation: every token adds to it.",
        {"for w in tokens)": "for w in tokens if w not in model)"},
    ),
    Mistake(
        "evaluate_unigram",
        "unknown-words-skipped",
        "You skip unknown words. They have a probability too, from the uniform term.",
        {"for w in tokens)": "for w in tokens if w in model)"},
    ),
    Mistake(
        "evaluate_unigram",
        "no-uniform-term-for-known-words",
        "Known words get their share of the uniform term as well: add it to every word.",
        {PROBABILITY: "lambda_1 * model[w] if w in model else (1 - lambda_1) / vocab_size"},
    ),
    Mistake(
        "evaluate_unigram",
        "multiplied-before-log",
        UNDERFLOW,
        {
            "sum(-math.log2(": "-math.log2(math.prod((",
            "for w in tokens)": "for w in tokens))",
        },
    ),
    Mistake(
        "evaluate_unigram",
        "end-symbol-not-in-total",
        "You score </s> but leave it out of N. It is a token like any other.",
        {
            "bits / len(tokens), known / len(tokens)": (
                "bits / (len(tokens) - len(lines)), known / (len(tokens) - len(lines))"
            )
        },
    ),
    Mistake(
        "evaluate_unigram",
        "entropy-not-per-token",
        "You return the total number of bits. Divide it by the number of tokens.",
        {"bits / len(tokens)": "bits"},
    ),
    Mistake(
        "evaluate_unigram",
        "coverage-of-types",
        "Your coverage counts each different word once. It is a share of tokens.",
        {"known / len(tokens)": "len(set(tokens) & set(model)) / len(set(tokens))"},
    ),
    Mistake(
        "evaluate_unigram",
        "unknown-share-as-coverage",
        "You return the share of unknown tokens. Coverage is the share of known ones.",
        {"word in model for": "word not in model for"},
    ),
    Mistake(
        "evaluate_unigram",
        "weights-ignored",
        "You use 0.95 and 1,000,000 whatever the arguments say. Pass lambda_1 and vocab_size on.",
        {", lambda_1, vocab_size)": ")"},
    ),
    Mistake(
        "evaluate_unigram",
        "results-swapped",
        "You return (coverage, entropy). Entropy comes first.",
        {"bits / len(tokens), known / len(tokens)": "known / len(tokens), bits / len(tokens)"},
    ),
    Mistake(
        "evaluate_unigram",
        "reads-global-variable",
        "You use a name that is not defined in the function, such as a variable from your own "
        "test run. Work only with the arguments.",
        {"for line in lines": "for line in test_lines"},
    ),
    Mistake(
        "best_lambda",
        "highest-entropy",
        "You pick the highest entropy. A better model is less surprised, so lower is better.",
        {"min(": "max("},
    ),
    Mistake(
        "best_lambda",
        "smallest-candidate",
        "You return the smallest candidate. Compare the candidates by their entropy.",
        {"min(candidates, key=lambda candidate: entropies[candidate])": "min(candidates)"},
    ),
    Mistake(
        "best_lambda",
        "tuned-on-training-text",
        "You measure on the training text, which has no unknown words. Use the held-out text.",
        {"model, held_out_lines": "model, train_lines"},
    ),
    Mistake(
        "best_lambda",
        "trained-on-held-out-text",
        "Your model has seen the held-out text. Train on the training text alone.",
        {"train_unigram(train_lines)": "train_unigram(train_lines + held_out_lines)"},
    ),
    Mistake(
        "best_lambda",
        "last-entropy-returned",
        "You return the entropy of the last candidate that you tried, not that of the best.",
        {"best, entropies[best]": "best, entropies[candidates[-1]]"},
    ),
]
