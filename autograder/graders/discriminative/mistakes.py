from autograder.checks import Mistake

Catalogue = dict[str, tuple[str, dict[str, str]]]
"""A mistake's name, to its hint and its edits."""

PENALTY = "l2 / 2 * (np.sum(weights**2) + np.sum(transition**2))"
SOFTMAX = "np.logaddexp2.reduce(scores, axis=-1, keepdims=True)"
FIRST_ROW = "You start from row 0 of `transition`. The start is its last row."
TRANSPOSED = "You read `transition` backwards. Its row is the previous tag, its column the next."
BASE_E = "You work in base e. Here a score s stands for 2 ** s, and logarithms are base 2."

FEATURES: Catalogue = {
    "window-wraps-around": (
        "Before the first word your window shows the last one: a negative index counts from the "
        "end. Those places hold <s>.",
        {"0 <= i + offset < len(words)": "-len(words) <= i + offset < len(words)"},
    ),
    "first-word-outside": (
        "You treat the first word as outside the sentence. Position 0 is inside.",
        {"0 <= i + offset <": "0 < i + offset <", "i + offset < 0": "i + offset <= 0"},
    ),
    "shape-not-collapsed": (
        "Your shapes keep the word's length. A run of equal marks is written once.",
        {"mark for mark, _ in groupby(marks)": "marks"},
    ),
    "shape-of-lower-case": (
        "You take the shape after lower-casing, which loses the capitals that it is there to show.",
        {"{shape(word)}": "{shape(word.lower())}"},
    ),
    "only-letters-and-digits-collapsed": (
        "Your shape collapses runs of X, x and d only. A run of any other character, such "
        "as `...`, collapses too.",
        {
            "mark for mark, _ in groupby(marks)": (
                "mark if mark in 'Xxd' else ''.join(run) for mark, run in groupby(marks)"
            )
        },
    ),
    "ascii-shapes": (
        "Your shapes know only A to Z. É is a capital too.",
        {"c.isupper()": "'A' <= c <= 'Z'", "c.islower()": "'a' <= c <= 'z'"},
    ),
    "affix-longer-than-word": (
        "A short word repeats its affixes. It has none that is longer than itself.",
        {"length <= len(lower)": "True"},
    ),
    "whole-word-affix-missing": (
        "You leave out an affix that is as long as the word. That one counts too.",
        {"length <= len(lower)": "length < len(lower)"},
    ),
    "affixes-keep-case": (
        "Your affixes keep their capitals. Cut them from the lower-cased word.",
        {"lower = words[i].lower()": "lower = words[i]"},
    ),
    "no-bias": ("The feature `bias` is missing. Every word has it.", {'"bias", ': ""}),
}

SOFTMAXES: Catalogue = {
    "base-e": (BASE_E, {"logaddexp2": "logaddexp"}),
    "overflow": (
        "You raise 2 to the scores as they are, which overflows or gives 0. Shifting a row by a "
        "constant does not change its softmax.",
        {SOFTMAX: "np.log2(np.exp2(scores).sum(axis=-1, keepdims=True))"},
    ),
    "one-shift-for-all-rows": (
        "You shift by the largest score of the whole array, so a row far below it vanishes. Each "
        "row needs its own shift.",
        {
            SOFTMAX: "scores.max()"
            " - np.log2(np.exp2(scores - scores.max()).sum(axis=-1, keepdims=True))"
        },
    ),
    "log-taken-last": (
        "You make probabilities and then take their logarithm, so a tiny one becomes -inf. "
        "Subtract the logarithm of the sum instead.",
        {f"scores - {SOFTMAX}": f"np.log2(np.exp2(scores - {SOFTMAX}))"},
    ),
    "wrong-axis": ("You normalise along the first axis. Tags lie along the last.", {"-1": "0"}),
    "whole-array": (
        "You normalise the whole array at once. Each row is a distribution of its own.",
        {"axis=-1": "axis=None"},
    ),
    "probabilities": (
        "You return probabilities. Return their logarithms.",
        {f"scores - {SOFTMAX}": f"np.exp2(scores - {SOFTMAX})"},
    ),
}

PENALTIES: Catalogue = {
    "penalty-not-halved": (
        "Your penalty is twice too large. It is l2 / 2 times the sum of squares.",
        {"l2 / 2": "l2"},
    ),
    "penalty-not-in-gradient": (
        "The penalty is in your loss, but its slope is not in your gradients.",
        {" + l2 * weights": "", " + l2 * transition": ""},
    ),
    "start-row-not-penalised": (
        "Your penalty leaves out the start row of `transition`. It covers every row.",
        {
            "np.sum(transition**2)": "np.sum(transition[:START] ** 2)",
            " + l2 * transition": " + l2 * np.vstack([transition[:START], 0 * gold[0]])",
        },
    ),
    "transitions-not-penalised": (
        "You penalise only `weights`. The transitions are parameters too.",
        {PENALTY: "l2 / 2 * np.sum(weights**2)", " + l2 * transition": ""},
    ),
    "feature-values-ignored": (
        "Your gradient counts each feature as 1 or 0. A feature's value scales its gradient.",
        {"features.T": "(features != 0).T"},
    ),
}

MEMM: Catalogue = {
    **PENALTIES,
    "gradient-reversed": (
        "Your gradients point downhill. The loss's gradient is predicted minus gold.",
        {"2**log_p - gold": "gold - 2**log_p"},
    ),
    "repeated-tag-lost": (
        "When a previous tag occurs twice, only one of the words reaches your gradient, as with "
        "`=`, or with NumPy's `a[rows] += b` on a repeated index.",
        {"np.add.at(d_transition, previous, error)": "d_transition[previous] += error"},
    ),
    "start-in-first-row": (FIRST_ROW, {"[START,": "[0,"}),
    "history-wraps-around": (
        "The first word's previous tag is the sentence's last in your code. It is the start.",
        {"[START,": "[tags[-1],"},
    ),
    "mean-over-words": (
        "You average over the words. The loss is their sum.",
        {
            "gold * log_p)": "gold * log_p) / len(tags)",
            "2**log_p - gold": "(2**log_p - gold) / len(tags)",
        },
    ),
    "factor-ln-2": (
        "Your gradients have a factor ln 2 too many. Those from 2 ** s and log2 cancel.",
        {"2**log_p - gold": "(2**log_p - gold) * np.log(2)"},
    ),
}

GREEDY: Catalogue = {
    "transitions-ignored": (
        "You choose by emission alone. The previous tag adds its row of `transition`.",
        {" + transition[previous]": ""},
    ),
    "history-never-moves": (
        "Every word follows the start in your code. It follows the tag that you just chose.",
        {"transition[previous]": "transition[START]"},
    ),
    "start-in-first-row": (FIRST_ROW, {"[], START": "[], 0"}),
    "transposed": (
        TRANSPOSED,
        {"transition[previous]": "(transition[:START, previous] if path else transition[START])"},
    ),
    "best-starts-at-zero": (
        "When every score is negative you answer tag 0. A search for the best starts at -inf.",
        {"scores + transition[previous]": "np.maximum(scores + transition[previous], 0)"},
    ),
}

VITERBI: Catalogue = {
    "local-ignored": (
        "You ignore `local`. An MEMM's step is a log probability, normalised over the next tag.",
        {"if local:": "if False:"},
    ),
    "always-normalised": (
        "You normalise each step even without `local`. A CRF adds up the raw scores.",
        {"if local:": "if True:"},
    ),
    "emission-normalised-alone": (
        "You normalise emission and transition apart. The MEMM's softmax is over their sum.",
        {"log_softmax(steps)": "log_softmax(emission)[:, None, :] + log_softmax(transition)"},
    ),
    "first-step-not-normalised": (
        "With `local`, your first word keeps its raw scores. The step from the start is "
        "normalised like any other.",
        {"steps[0, START]": "emission[0] + transition[START]"},
    ),
    "start-ignored": (
        "The first word gets no transition in your code. The last row scores it.",
        {"steps[0, START]": "(log_softmax(emission[0]) if local else emission[0])"},
    ),
    "transposed": (
        TRANSPOSED,
        {"+ transition": "+ np.vstack([transition[:START].T, transition[START]])"},
    ),
    "sum-for-max": (
        "You sum over the previous tags, as the forward algorithm does. Viterbi keeps the best.",
        {"candidates.max(axis=0)": "np.logaddexp2.reduce(candidates, axis=0)"},
    ),
    "best-of-each-column": (
        "You take the best cell of each column, and those need not lie on one path. Follow back "
        "pointers from the best last cell.",
        {"candidates.argmax(axis=0)": "[best.argmax()] * len(best)"},
    ),
    "path-reversed": ("Your path runs from the last word to the first.", {"path[::-1]": "path"}),
}

FORWARD: Catalogue = {
    "max-for-sum": (
        "You keep the best path, as Viterbi does. Z sums over all of them.",
        {
            "np.logaddexp2.reduce(arriving, axis=0)": "arriving.max(axis=0)",
            "np.logaddexp2.reduce(alpha[-1])": "alpha[-1].max()",
        },
    ),
    "base-e": (
        BASE_E,
        {"2.reduce(arriving": ".reduce(arriving", "2.reduce(alpha": ".reduce(alpha"},
    ),
    "start-ignored": (
        "The first word gets no transition in your code. The last row scores it.",
        {" + transition[START]": ""},
    ),
    "transposed": (TRANSPOSED, {"transition[:START]": "transition[:START].T"}),
    "overflow": (
        "On a long sentence, 2 ** alpha is too large or too small for a float. Take the largest "
        "term out of each sum first.",
        {
            "np.logaddexp2.reduce(arriving, axis=0)": "np.log2(np.exp2(arriving).sum(axis=0))",
            "np.logaddexp2.reduce(alpha[-1])": "np.log2(np.exp2(alpha[-1]).sum())",
        },
    ),
    "best-last-cell": (
        "Your log2 Z is the best cell of the last row. A path may end in any tag, so sum them.",
        {"np.logaddexp2.reduce(alpha[-1])": "alpha[-1].max()"},
    ),
}

CRF: Catalogue = {
    **PENALTIES,
    "gradient-reversed": (
        "Your gradients point downhill. The loss's gradient is expected counts minus gold counts.",
        {
            "tag_p - gold": "gold - tag_p",
            "expected_pairs - gold_pairs": "gold_pairs - expected_pairs",
        },
    ),
    "no-backward-pass": (
        "Your tag probabilities use alpha alone. The words that follow count too, through beta.",
        {"np.exp2(alpha + beta - log_z)": "np.exp2(log_softmax(alpha))"},
    ),
    "backward-transposed": (
        "Your backward pass reads `transition` backwards. It sums over the next tag, the column.",
        {"transition[:START] + (emission[i]": "transition[:START].T + (emission[i]"},
    ),
    "backward-emission-off-by-one": (
        "Your beta[i] holds word i's emission, which alpha[i] has. It starts at word i + 1.",
        {"(emission[i] +": "(emission[i - 1] +"},
    ),
    "pairs-as-independent": (
        "You multiply two tags' own probabilities to get the pair's. They are not independent.",
        {"pair_p.sum(axis=0)": "tag_p[:-1].T @ tag_p[1:]"},
    ),
    "pair-lacks-emission": (
        "Your probability of a pair of tags leaves out the second word's emission.",
        {"(emission + beta)[1:": "beta[1:"},
    ),
    "start-gradient-missing": (
        "The last row of `transition` gets no counts from you. The first tag uses it.",
        {"tag_p[0]": "gold[0]"},
    ),
    "start-row-lacks-expected-counts": (
        "The last row of your `transition` gradient has the gold count but no expected counts. "
        "Those are the first word's tag probabilities.",
        {"tag_p[0]": "0 * tag_p[0]"},
    ),
    "repeated-pair-lost": (
        "A pair of tags that occurs twice in the gold path is counted once in your gradient.",
        {"expected_pairs - gold_pairs": "expected_pairs - (gold_pairs > 0)"},
    ),
}

RULE = 'previous not in (tag, "B-" + tag[2:])'
ENTITIES: Catalogue = {
    "no-constraints": (
        "You return the best of all paths, well formed or not. Forbid the bad steps, then decode.",
        {"(emission, allowed)": "(emission, transition)"},
    ),
    "inside-at-start": (
        "You let a sentence begin with I-X. The start row needs the rule too.",
        {"[*tag_names, BOS]": "tag_names"},
    ),
    "type-not-checked": (
        "You let I-X continue an entity of another type.",
        {RULE: 'previous in ("O", BOS)'},
    ),
    "two-words-at-most": (
        "You let I-X follow only B-X, so no entity has three words. It may follow I-X too.",
        {RULE: 'previous != "B-" + tag[2:]'},
    ),
    "forbidden-as-zero": (
        "You give a forbidden step the score 0. Scores are logarithms, so 0 is an ordinary one.",
        {"-np.inf": "0"},
    ),
    "unknown-feature-as-row-0": (
        "You give unknown features row 0, which belongs to a real feature. Leave them out.",
        {"index[name]": "index.get(name, 0)", " if name in index": ""},
    ),
    "unknown-feature-crashes": (
        "You look up features that training never saw. Leave those out.",
        {" if name in index": ""},
    ),
    "greedy": (
        "You decode greedily, which can miss the best path.",
        {"path, _ = viterbi_decode": "path = greedy_decode"},
    ),
    "decoded-as-memm": (
        "You normalise each step, as an MEMM does. These are a CRF's weights.",
        {"(emission, allowed)": "(emission, allowed, True)"},
    ),
}

WINNER = "one_hot[raised.argmax(axis=1)]"
BEHIND = "np.sum(raised.max(axis=1)) - np.sum(gold * emission)"
SHORT = "np.maximum(raised - (gold * emission).sum(axis=1, keepdims=True), 0)"
HINGE: Catalogue = {
    "no-margin": (
        "You ask only that the gold tag wins, as a perceptron does. It must win by 1.",
        {"emission + (1 - gold)": "emission"},
    ),
    "gold-gets-the-margin": (
        "You add 1 to every tag's score. The gold tag gets none.",
        {"(1 - gold)": "1"},
    ),
    "negative-cost": (
        "A word that is right by more than the margin lowers your loss. The gold tag takes part "
        "in the maximum, so such a word costs 0.",
        {"emission + (1 - gold)": "np.where(gold, -np.inf, emission + 1)"},
    ),
    "every-rival-counted": (
        "You add up all the tags that break the margin. Only the highest one counts.",
        {
            BEHIND: f"np.sum({SHORT})",
            WINNER: f"({SHORT} > 0) - gold * (({SHORT} > 0).sum(axis=1, keepdims=True) - 1)",
        },
    ),
    "winner-before-margin": (
        "Your gradient takes the best tag before the margin is added. A word that is right by "
        "less than 1 has a gradient too.",
        {"raised.argmax": "emission.argmax"},
    ),
    "every-tied-tag-wins": (
        "On a tie you give each of the best tags a full 1. Choose one of them.",
        {WINNER: "raised == raised.max(axis=1, keepdims=True)"},
    ),
    "gradient-reversed": (
        "Your gradient points downhill. The loss's gradient is the winner minus the gold tag.",
        {"(winner - gold)": "(gold - winner)"},
    ),
    "mean-over-words": (
        MEMM["mean-over-words"][0],
        {BEHIND: f"({BEHIND}) / len(tags)", "(winner - gold)": "(winner - gold) / len(tags)"},
    ),
    "penalty-not-in-gradient": (
        "The penalty is in your loss, but its slope is not in your gradient.",
        {" + l2 * weights": ""},
    ),
    "penalty-not-halved": PENALTIES["penalty-not-halved"],
    "feature-values-ignored": PENALTIES["feature-values-ignored"],
}

MISTAKES = [
    Mistake(task, name, hint, edits)
    for task, catalogue in {
        "window_features": FEATURES,
        "log_softmax": SOFTMAXES,
        "memm_loss": MEMM,
        "greedy_decode": GREEDY,
        "viterbi_decode": VITERBI,
        "crf_forward": FORWARD,
        "crf_loss": CRF,
        "tag_entities": ENTITIES,
        "hinge_loss": HINGE,
    }.items()
    for name, (hint, edits) in catalogue.items()
]
