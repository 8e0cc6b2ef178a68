from autograder.checks import Mistake

from ..hints import UNDERFLOW

SHARE = "sum(hits) / len(hits)"
NEXT_SCORES = "arrivals.max(axis=0) + emitted[t]"
RESULT = "return path[::-1], best"
STOP = "    columns[:, -1] *= final\n"
DECODE = "return viterbi(initial, transition, columns, list(range(len(observations))))"
SMOOTHED = "lambda_1 * emission + (1 - lambda_1) / vocab_size"
NATURAL_LOG = "You use the natural logarithm. Scores are in base 2."
TRANSPOSED = "You read `transition` backwards. The row is the previous state, the column the next."
NO_START = "You leave out `initial`. The first state has a probability too."
FLOOR = (
    "You add a small number to probabilities, or put one in place of 0, so impossible paths become "
    "possible. Let log2 of 0 be -inf."
)
LOG_OF_ZERO = (
    "math.log2(0) raises an error. A probability of 0 must score -inf, as the given log2 does."
)
GREEDY = """
if not observations:
    return [], 0.0
path, best = [], 0.0
for word in observations:
    step = log2(transition[path[-1]] if path else initial) + log2(emission[:, word])
    path.append(int(step.argmax()))
    best += step.max()
if best == -np.inf:
    raise ValueError
return path, best
"""
FORWARD = """
if not observations:
    return [], 0.0
column = log2(initial) + log2(emission[:, observations[0]])
path = [int(column.argmax())]
for word in observations[1:]:
    column = np.logaddexp2.reduce(column[:, None] + log2(transition)) + log2(emission[:, word])
    path.append(int(column.argmax()))
if column.max() == -np.inf:
    raise ValueError
return path, column.max()
"""


def with_log(expression: str, first_line: str = "moves = log2(transition)") -> dict[str, str]:
    """Edits that give a function another log2 of p."""
    return {first_line: f"import math; log2 = lambda p: {expression}\n    {first_line}"}


def log_mistakes(first_line: str) -> dict[str, tuple[str, dict[str, str]]]:
    logs = {
        "natural-log": (NATURAL_LOG, "np.log(p)"),
        "zero-replaced-by-a-small-number": (FLOOR, "np.log2(np.maximum(p, 1e-300))"),
        "log-of-zero": (LOG_OF_ZERO, "np.vectorize(math.log2, otypes=[float])(p)"),
        "impossible-costs-nothing": (
            "You score a probability of 0 as 0, which is the logarithm of 1, so an impossible step "
            "looks best. It must score -inf.",
            "np.log2(np.where(p > 0, p, 1))",
        ),
    }
    return {name: (hint, with_log(log, first_line)) for name, (hint, log) in logs.items()}


# Ways to fill the trellis wrongly. They show in `viterbi` too, if it has a loop of its own.
WRONG_CELLS = {
    **log_mistakes("moves = log2(transition)"),
    "transposed-transition": (TRANSPOSED, {"log2(transition)": "log2(transition.T)"}),
    "start-ignored": (NO_START, {"log2(initial) + ": ""}),
    "first-emission-ignored": (
        "You leave out the first word's emission. The first state emits a word like any other.",
        {" + emitted[0]": ""},
    ),
    "sum-for-max": (
        "You add up the paths into a cell, as the forward algorithm does. Viterbi keeps the best.",
        {"arrivals.max(axis=0)": "np.logaddexp2.reduce(arrivals)"},
    ),
    "logs-summed-for-max": (
        "You add up the scores of all ways into a cell. Only the best of them counts.",
        {"arrivals.max(axis=0)": "arrivals.sum(axis=0)"},
    ),
    "underflow": (UNDERFLOW, {NEXT_SCORES: f"log2(2 ** ({NEXT_SCORES}))"}),
    "pointer-ignores-transition": (
        "Your back pointers all name the previous word's best cell. Which state is best to come "
        "from also depends on the transition.",
        {"arrivals.argmax(axis=0)": "scores[t - 1].argmax()"},
    ),
}

BASELINE = {
    "last-tag-wins": (
        "A word gets the tag that it had last. Count each of its tags.",
        {"by_word[word][tag] += 1": "by_word[word] = Counter([tag])"},
    ),
    "first-tag-wins": (
        "A word gets the tag that it had first. Count each of its tags.",
        {"by_word[word][tag] += 1": "by_word.setdefault(word, Counter([tag]))"},
    ),
    "alphabetically-last-tag": (
        "A word gets the last of its tags in the alphabet. Compare the tags' counts, not their "
        "names.",
        {"by_word[word][tag] += 1": "by_word[word] = Counter([max([tag, *by_word[word]])])"},
    ),
    "lower-casing": (
        "You change the letter case. `Can` and `can` are different words here.",
        {"by_word[word]": "by_word[word.lower()]", "get(word,": "get(word.lower(),"},
    ),
    "unknown-is-always-a-noun": (
        "An unknown word always gets NN. Its tag must come from the training data.",
        {"get(word, overall)": 'get(word, Counter(["NN"]))'},
    ),
    "unknown-is-always-a-universal-noun": (
        "An unknown word always gets NOUN. Its tag must come from the training data.",
        {"get(word, overall)": 'get(word, Counter(["NOUN"]))'},
    ),
    "unknown-by-word-types": (
        "For unknown words you count word types, not tokens. Count every occurrence of a tag.",
        {"overall[tag] += 1": "overall[tag] += tag not in by_word[word]"},
    ),
    "unknown-word-crashes": (
        "You look up a word that training never saw. It needs the commonest tag of all.",
        {"by_word.get(word, overall)": "dict(by_word)[word]"},
    ),
}

UNPOOLED = (
    "You average the sentences' accuracies, so a token of a short one counts more. Pool them."
)
MEAN_OF_SENTENCES = "np.mean([np.mean(np.array(g) == p) for g, p in zip(gold, predicted){}])"
ACCURACY = {
    "percent": ("You return a percentage. Return a share from 0 to 1.", {SHARE: f"100 * {SHARE}"}),
    "mean-of-sentences": (UNPOOLED, {SHARE: MEAN_OF_SENTENCES.format("")}),
    "mean-of-filled-sentences": (UNPOOLED, {SHARE: MEAN_OF_SENTENCES.format(" if g")}),
    "whole-sentences": (
        "You compare whole sentences. Compare tag by tag.",
        {SHARE: "np.mean([g == p for g, p in zip(gold, predicted)])"},
    ),
    "divided-by-sentences": (
        "You divide by the number of sentences, not of tokens.",
        {"len(hits)": "len(gold)"},
    ),
}

ESTIMATES = {
    "transposed-transition": (
        "Your transition counts run from column to row. The row is the earlier tag.",
        {"moves[previous, state]": "moves[state, previous]"},
    ),
    "end-left-out-of-denominator": (
        "Your transition rows sum to 1, which leaves nothing for stopping. c(r) counts every "
        "token of the tag, also at the end of a sentence.",
        {"moves / totals[:, None]": "moves / np.maximum(moves.sum(axis=1), 1)[:, None]"},
    ),
    "divided-by-the-next-tag": (
        "You divide a transition by the count of the tag that it goes to, not comes from.",
        {"moves / totals[:, None]": "moves / totals"},
    ),
    "tag-given-word": (
        "You divide emissions by the word's count, which gives P(tag | word). An HMM needs "
        "P(word | tag).",
        {"emitted / totals[:, None]": "emitted / np.maximum(emitted.sum(axis=0), 1)"},
    ),
    "initial-from-all-tokens": (
        "Your `initial` is each tag's share of all tokens. Only a sentence's first tag counts.",
        {"starts / len(train)": "totals / totals.sum()"},
    ),
    "final-over-sentences": (
        "You divide `final` by the number of sentences. It is the chance to stop, given the tag.",
        {"ends / totals": "ends / len(train)"},
    ),
    "transitions-across-sentences": (
        "You count a transition from each sentence's last tag to the next one's first.",
        {
            "    totals = ": "    for one, other in pairwise(train):\n"
            "        moves[state_of[one[-1][1]], state_of[other[0][1]]] += 1\n    totals = "
        },
    ),
    "own-order": (
        "You sort the tags or words yourself. Rows and columns follow the given lists.",
        {
            "enumerate(tags)": "enumerate(sorted(tags))",
            "enumerate(words)": "enumerate(sorted(words))",
        },
    ),
}

PATH_SCORES = {
    **log_mistakes("start = log2(initial[path[0]])"),
    "transposed-transition": (TRANSPOSED, {"transition[": "transition.T["}),
    "start-ignored": (NO_START, {"start + moves": "moves"}),
    "underflow": (
        UNDERFLOW,
        {"(start + moves + emitted)": "(log2(2 ** (start + moves + emitted)))"},
    ),
}

PATHS = {
    "best-cell-of-each-column": (
        "You take the best cell of each word. Those cells need not lie on one path: start from "
        "the last word's best cell and follow the back pointers.",
        {"path[::-1]": "scores.argmax(axis=1).tolist()"},
    ),
    "path-reversed": (
        "Your path runs from the last word to the first. Back pointers give it in reverse.",
        {"path[::-1]": "path"},
    ),
    "pointers-off-by-one": (
        "You follow each back pointer one word too early. back[t] leads from word t to word t - 1.",
        {"back[:0:-1]": "back[-2::-1]"},
    ),
    "path-too-long": (
        "You also follow the first word's back pointer, which leads nowhere.",
        {"back[:0:-1]": "back[::-1]"},
    ),
    "probability-for-log": (
        "You return the probability. Return its base-2 logarithm.",
        {RESULT: "return path[::-1], 2**best"},
    ),
    "cost-for-log": (
        "You return the negative logarithm. A log probability is never above 0.",
        {RESULT: "return path[::-1], -best"},
    ),
    "impossible-not-reported": (
        "You return a path although every path has probability 0. Raise ValueError then.",
        {"best == -np.inf": "False"},
    ),
    "empty-input-crashes": (
        "You index into an empty list when there are no observations. Handle that case first.",
        {"if not observations:": "if False:"},
    ),
}

ENDS = {
    "end-ignored": ("You leave out `final`. A path must also stop.", {STOP: ""}),
    "end-added-after-choosing": (
        "You choose the path first and add `final` afterwards. It can change which path is best.",
        {
            STOP: "",
            DECODE: "path, best = viterbi(initial, transition, emission, observations)\n"
            "    return path, best + log2(final[path[-1]])",
        },
    ),
    "end-not-in-the-score": (
        "You choose the path with `final`, but return its score without it. The score includes "
        "the stop.",
        {
            DECODE: DECODE.replace("return", "path, best =")
            + "\n    return path, best - log2(final[path[-1]])"
        },
    ),
    "end-at-each-occurrence": (
        "You apply `final` wherever the last word occurs. A path stops only once.",
        {"columns[:, -1] *= final": "columns.T[np.equal(observations, observations[-1])] *= final"},
    ),
    "end-state-in-the-path": (
        "Your path includes the end state. </s> is not a word, so it gets no tag.",
        {
            DECODE: DECODE.replace("return", "path, best =")
            + "\n    return [*path, len(final)], best"
        },
    ),
    "end-not-in-logs": (
        "You add `final` itself to a logarithm. Add its log2.",
        {"*= final": "*= 2**final"},
    ),
}

TAGGER = {
    "end-ignored": (
        "You decode without the end state. Use `final` too.",
        {"columns, final,": "columns, np.ones(len(tags)),"},
    ),
    "end-symbol-tagged": (
        "You return a tag for </s>. It is not a word, so each sentence gets one tag too many.",
        {"[tags[state] for state in path]": '[*(tags[state] for state in path), "</s>"]'},
    ),
    "only-unknown-words-smoothed": (
        "Only unknown words get the uniform term. A known word needs it too, under every tag.",
        {SMOOTHED: "lambda_1 * emission + ~emission.any(axis=0) * (1 - lambda_1) / vocab_size"},
    ),
    "unknown-word-as-the-first-word": (
        "An unknown word gets the emissions of word number 0, which is a real word. It has only "
        "the uniform term, under every tag.",
        {"column_of[word]": "column_of[word if word in known else min(known)]"},
    ),
    "weights-swapped": (
        "The weights are swapped: lambda_1 belongs to the trained emissions.",
        {SMOOTHED: "(1 - lambda_1) * emission + lambda_1 / vocab_size"},
    ),
    "emissions-not-smoothed": (
        "You do not smooth the emissions, so a sentence with an unknown word has no path.",
        {SMOOTHED: "emission"},
    ),
}

EDITS = {
    "most_frequent_tags": BASELINE,
    "accuracy": ACCURACY,
    "estimate_hmm": ESTIMATES,
    "path_score": PATH_SCORES,
    "fill_trellis": WRONG_CELLS,
    "viterbi": PATHS,
    "viterbi_with_end": ENDS,
    "tag_sentences": TAGGER,
}

MISTAKES = [
    *(
        Mistake(task, name, hint, edits)
        for task, mistakes in EDITS.items()
        for name, (hint, edits) in mistakes.items()
    ),
    *(
        Mistake("viterbi", name, hint, edits, function="fill_trellis")
        for name, (hint, edits) in WRONG_CELLS.items()
        # Following those pointers is the same as taking the best cell of each column.
        if name != "pointer-ignores-transition"
    ),
    Mistake(
        "fill_trellis",
        "states-by-words",
        "Your tables have one row for each state. They need one row for each word.",
        {"return scores, back": "return scores.T, back.T"},
    ),
    Mistake(
        "viterbi",
        "greedy",
        "You choose each state greedily, from the one before. A state that looks worse now can win "
        "later, so keep the best path into every state.",
        body=GREEDY,
    ),
    Mistake(
        "viterbi",
        "sum-for-max-without-pointers",
        "You add up the paths into a cell and take each word's best cell. Viterbi keeps only the "
        "best path into a cell, and follows back pointers.",
        body=FORWARD,
    ),
]
