from autograder.checks import Mistake

from ..hints import UNDERFLOW

SCALE = "1 / (len(targets) * math.log(2))"
DECAYED = '("E", "W", "U")'
MIXED = "weight * neural + (1 - weight) * ngram"
REPEATS = (
    "A word that occurs twice gets only one of its gradients, as with `=`, or with `+=` on a "
    "list of rows. They must add up."
)
NO_TANH = "Your gradient passes through tanh as if it were not there. Multiply by its derivative."
TANH_TWICE = "You apply tanh again in its derivative. h is already the output of tanh."


def of(task: str, *rows: tuple[str, str, dict[str, str]]) -> list[Mistake]:
    return [Mistake(task, name, hint, edits) for name, hint, edits in rows]


MISTAKES = [
    *of(
        "make_windows",
        (
            "wraps-around",
            "A place before the sentence takes a word from its end, as a negative index does in "
            "Python. It holds BOUNDARY.",
            {"t + o in inside": "-len(ids) <= t + o < len(ids)"},
        ),
        (
            "first-word-lost",
            "You treat place 0 as outside the sentence. It is the first word.",
            {"t + o in inside": "0 < t + o < len(ids)"},
        ),
        (
            "offsets-mirrored",
            "Your offsets point the wrong way. A negative one looks back.",
            {"ids[t + o] if t + o": "ids[t - o] if t - o"},
        ),
        (
            "floats-for-ids",
            "Your array holds floats, which cannot pick rows of E. Give it an integer type.",
            {"for t in inside]": "for t in inside], dtype=float"},
        ),
    ),
    *of(
        "cross_entropy",
        (
            "natural-log",
            "Your loss and gradient are in nats. Both are in bits here.",
            {SCALE: "1 / len(targets)"},
        ),
        (
            "gradient-in-nats",
            "Your loss is in bits, but your gradient is that of the loss in nats. The derivative "
            "of log2 has a constant factor.",
            {"errors * scale": "errors / len(targets)"},
        ),
        (
            "sum-for-mean",
            "You add up the tokens' losses. The loss is their mean.",
            {SCALE: "1 / math.log(2)"},
        ),
        (
            "gradient-not-averaged",
            "Your loss is a mean, but your gradient is that of the sum.",
            {"errors * scale": "errors / math.log(2)"},
        ),
        (
            "gradient-sign",
            "Your gradient has the wrong sign. Raising the right output's score lowers the loss.",
            {"errors * scale": "-errors * scale"},
        ),
        (
            "overflow",
            "exp overflows on large scores. Softmax is the same if a row's scores all shift alike.",
            {" - scores.max(axis=1, keepdims=True)": ""},
        ),
        (
            "one-shift-for-all-rows",
            "You shift all rows by the same maximum, so a row of low scores underflows to 0.",
            {"scores.max(axis=1, keepdims=True)": "scores.max()"},
        ),
        (
            "log-of-underflow",
            "You take the log of a probability that has underflowed to 0. Get the log "
            "probability from the scores themselves.",
            {"np.log(totals) - shifted[rows, targets]": "-np.log(exps[rows, targets] / totals)"},
        ),
    ),
    *of(
        "window_scores",
        ("no-tanh", "You leave out tanh, which makes the whole network linear.", {"np.tanh": ""}),
        (
            "bias-outside-tanh",
            "You add b after tanh. It belongs inside.",
            {'np.tanh(x @ params["W"] + params["b"])': '(np.tanh(x @ params["W"]) + params["b"])'},
        ),
        ("no-output-bias", "You leave out the output bias c.", {' + params["c"]': ""}),
        (
            "embeddings-interleaved",
            "Your x interleaves the embeddings. It holds all of the first word's, then all of "
            "the second's.",
            {"[windows]": "[windows].transpose(0, 2, 1)"},
        ),
        (
            "probabilities-for-scores",
            "You apply softmax. Return the scores that go into it.",
            {
                "return np.tanh": "s = np.tanh",
                '+ params["c"]': '+ params["c"]\n    return np.exp(s) / np.exp(s).sum(1)[:, None]',
            },
        ),
    ),
    *of(
        "window_loss",
        ("no-tanh-derivative", NO_TANH, {" * (1 - hidden**2)": ""}),
        ("tanh-twice", TANH_TWICE, {"hidden**2": "np.tanh(hidden) ** 2"}),
        (
            "repeated-word-overwritten",
            REPEATS,
            {'np.add.at(gradients["E"], windows, d_x)': 'gradients["E"][windows] += d_x'},
        ),
        (
            "biases-averaged-twice",
            "You average the biases' gradients over the tokens. The gradient of the scores "
            "already holds the 1 / T.",
            {"d_sums.sum": "d_sums.mean", "d_scores.sum": "d_scores.mean"},
        ),
        (
            "biases-decayed",
            "You decay the biases too. Only E, W and U are penalised.",
            {DECAYED: "params"},
        ),
        (
            "embeddings-not-decayed",
            "You leave E out of the weight decay. It is penalised with W and U.",
            {DECAYED: '("W", "U")'},
        ),
        (
            "only-used-rows-decayed",
            "The decay reaches only those rows of your gradient of E that a window uses. "
            "The loss penalises every row.",
            {
                "gradients[name] += decay * params[name]": (
                    "used = np.isin(range(len(params[name])), windows)[:, None] | (name != "
                    "'E')\n        gradients[name] += decay * params[name] * used"
                )
            },
        ),
        (
            "decay-missing-from-gradient",
            "Your loss has the weight decay, but your gradients do not.",
            {"gradients[name] += decay * params[name]": "pass"},
        ),
        (
            "decay-not-halved",
            "Your penalty is twice too large. The squares are weighted by half of `decay`.",
            {"decay / 2": "decay"},
        ),
    ),
    *of(
        "elman_states",
        (
            "no-memory",
            "Each of your states depends on its own word alone. Feed the state before it in.",
            {' + state @ params["R"]': ""},
        ),
        (
            "transposed-recurrence",
            "You multiply by R from the wrong side. States are rows, so the state stands left.",
            {'state @ params["R"]': 'params["R"] @ state'},
        ),
        (
            "start-state-included",
            "You return the starting zeros as a first row. There is one row for each input.",
            {"states = []": "states = [state]"},
        ),
        (
            "one-array-reused",
            "All your rows equal the last state, as when one array is changed in place and kept "
            "many times.",
            {"state = np.tanh": "state[:] = np.tanh"},
        ),
        ("no-bias", "You leave out the bias b.", {' + params["b"]': ""}),
    ),
    *of(
        "elman_loss",
        (
            "not-through-time",
            "No gradient flows from a state to the one before it. A state affects its own output "
            "and the next state.",
            {" + from_next": ""},
        ),
        (
            "transposed-recurrence",
            "Going back in time, you multiply by R as the forward pass does. The backward pass "
            "needs its transpose.",
            {'params["R"].T': 'params["R"]'},
        ),
        (
            "forwards-in-time",
            "Your backward pass runs from the first word. It must start at the last.",
            {"reversed(range(len(inputs)))": "range(len(inputs))"},
        ),
        (
            "same-step-state",
            "Your gradient of R uses the state of the same step. R multiplies the state before.",
            {"states[:-1].T @ d_sums[1:]": "states.T @ d_sums"},
        ),
        (
            "last-state-before-first",
            "At the first word you take the last state as the one before, as index -1 does in "
            "Python. It is all zeros.",
            {"states[:-1].T @ d_sums[1:]": "np.roll(states, 1, axis=0).T @ d_sums"},
        ),
        ("no-tanh-derivative", NO_TANH, {" * (1 - states[t] ** 2)": ""}),
        ("tanh-twice", TANH_TWICE, {"states[t] ** 2": "np.tanh(states[t]) ** 2"}),
        (
            "repeated-word-overwritten",
            REPEATS,
            {'np.add.at(gradients["E"], inputs, ': 'gradients["E"][inputs] += ('},
        ),
    ),
    *of(
        "elman_probabilities",
        (
            "sees-its-own-word",
            "Your network reads each word before it predicts it. The inputs lag one step behind.",
            {"[BOUNDARY, *sentence]": "[*sentence, BOUNDARY]"},
        ),
        (
            "missing-end-symbol",
            "You stop before </s>. It is predicted after the last word.",
            {"exps.sum(axis=1)": "exps.sum(axis=1))[:-1]", "return exps": "return (exps"},
        ),
        (
            "softmax-over-time",
            "Your softmax sums over the places in the sentence. It sums over the words of the "
            "vocabulary.",
            {
                "axis=1, keepdims": "axis=0, keepdims",
                "exps.sum(axis=1)": "exps.sum(axis=0)[targets]",
            },
        ),
        (
            "overflow",
            "exp overflows on large scores. Softmax is the same if a row's scores all shift alike.",
            {" - scores.max(axis=1, keepdims=True)": ""},
        ),
    ),
    *of(
        "best_mixture",
        (
            "weights-swapped",
            "Your weight goes to the n-gram model. It belongs to the neural one.",
            {MIXED: "weight * ngram + (1 - weight) * neural"},
        ),
        (
            "logarithms-mixed",
            "You mix the logarithms, which gives no distribution. Mix the probabilities.",
            {MIXED: "neural**weight * ngram ** (1 - weight)"},
        ),
        (
            "entropy-for-perplexity",
            "You return the bits per token. Perplexity is 2 to that power.",
            {"2 ** -np.log2": "-np.log2"},
        ),
        (
            "mixed-log-bases",
            "You raise 2 to a mean of natural logarithms. Use the same base for both.",
            {"np.log2": "np.log"},
        ),
        (
            "multiplied-before-log",
            UNDERFLOW,
            {"np.log2(mixed).mean()": "(np.log2(mixed.prod()) / len(mixed))"},
        ),
        (
            "highest-perplexity",
            "You pick the highest perplexity. Lower is better.",
            {"min(": "max("},
        ),
    ),
]
