from autograder.checks import Mistake

from ..hints import UNDERFLOW

STEP = "arrivals.max(axis=0) + log2(np.append(emission[:, word], 0))"
F1 = "2 * precision * recall / (precision + recall)"
SWAPPED = "Precision and recall are swapped. Precision is measured on what you predicted."
PLAIN_MEAN = "Your F1 is the plain mean of precision and recall. It is their harmonic mean."
GREEDY = """
edge = len(emission)
path, best = [edge, edge], 0.0
for word in observations:
    step = log2(transition[path[-2], path[-1], :edge]) + log2(emission[:, word])
    path.append(int(step.argmax()))
    best += step.max()
best += log2(transition[path[-2], path[-1], edge])
if best == -np.inf:
    raise ValueError
return path[2:], best
"""
ONE_PATH_FOR_EACH_TAG = """
edge = len(emission)
moves, cells = log2(transition).tolist(), [(0.0, [edge, edge])]
for word in observations:
    cells = [
        max((score + moves[p[-2]][p[-1]][w] + emitted, [*p, w]) for score, p in cells)
        for w, emitted in enumerate(log2(emission[:, word]))
    ]
best, path = max((score + moves[p[-2]][p[-1]][edge], p) for score, p in cells)
if best == -np.inf:
    raise ValueError
return path[2:], best
"""

TRANSITIONS = {
    "weights-reversed": (
        "The weights are in the wrong order. The first belongs to the unigram estimate.",
        {"lambdas[0]": "lambdas[-1]", "lambdas[2]": "lambdas[0]"},
    ),
    "end-not-counted": (
        "You never count the step to </s>, so no sentence can stop.",
        {"*path, n_tags]": "*path]"},
    ),
    "one-start-symbol": (
        "You pad with one <s>, so a sentence's first tag is never counted. A trigram needs two.",
        {"[n_tags, n_tags, *path": "[n_tags, *path"},
    ),
    "start-pair-counted": (
        "You count <s> <s> as a bigram, so part of the estimate after <s> goes to </s>. "
        "<s> is never predicted.",
        {
            "estimate(counts.sum(axis=0), unigram)": (
                "estimate(counts.sum(axis=0) + np.diag([0] * n_tags + [len(paths)]), unigram)"
            )
        },
    ),
    "start-counted-in-unigram": (
        "You count <s> in the unigram estimate. It is never predicted; only </s> is.",
        {
            "counts.sum(axis=(0, 1)) / counts.sum()": "(counts.sum(axis=(0, 1)) + 2 * len(paths) "
            "* np.eye(n_tags + 1)[-1]) / (counts.sum() + 2 * len(paths))"
        },
    ),
    "unseen-context-gives-zero": (
        "An unseen context contributes 0, so its row sums to less than 1. Use the shorter one.",
        {"1), shorter)": "1), 0)"},
    ),
    "unseen-context-divides-by-zero": (
        "You divide by the count of a context that was never seen, which gives NaN.",
        {"1), shorter)": "1), np.nan)"},
    ),
    "unseen-pair-takes-the-unigram": (
        "An unseen context (u, v) falls back to P(w) in your code. The next shorter estimate is "
        "P(w | v).",
        {"estimate(counts, bigram)": "estimate(counts, unigram)"},
    ),
    "unseen-trigram-falls-back": (
        "You take P(w | v) for every unseen trigram. In a seen context its estimate is 0.",
        {"estimate(counts, bigram)": "np.where(counts > 0, estimate(counts, bigram), bigram)"},
    ),
    "bigram-on-the-wrong-tag": (
        "Your bigram estimate is laid along the wrong axis. It depends on v, the nearer tag.",
        {"lambdas[1] * bigram": "lambdas[1] * bigram[:, None]"},
    ),
}

DECODER = {
    "end-ignored": (
        "You leave out the step to </s>. It takes part in choosing the path, and in its score.",
        {"scores + moves[:, :, edge]": "scores"},
    ),
    "end-added-after-choosing": (
        "You choose the last pair of tags first and add the step to </s> afterwards. That step "
        "can change which path is best.",
        {"scores + moves": "np.where(scores == scores.max(), scores, -np.inf) + moves"},
    ),
    "context-reversed": (
        "You swap the two tags of the context. In transition[u, v, w], u is the earlier one.",
        {"log2(transition)": "log2(transition.swapaxes(0, 1))"},
    ),
    "sum-for-max": (
        "You add up the paths into a cell, as the forward algorithm does. Viterbi keeps the best.",
        {"arrivals.max(axis=0)": "np.logaddexp2.reduce(arrivals)"},
    ),
    "underflow": (
        UNDERFLOW,
        {STEP: f"log2(2 ** ({STEP}))"},
    ),
    "natural-log": (
        "You use the natural logarithm. Scores are in base 2.",
        {"path[::-1], best": "path[::-1], best * np.log(2)"},
    ),
    "path-reversed": (
        "Your path runs from the last word to the first. Back pointers give it in reverse.",
        {"path[::-1]": "path"},
    ),
    "impossible-not-reported": (
        "You return a path although every path has probability 0. Raise ValueError then.",
        {"best == -np.inf": "False"},
    ),
    "empty-sentence-is-free": (
        "You score the empty sentence 0. With a stop state, it too must take the step to </s>.",
        {"path[::-1], best": "path[::-1], best if path else 0.0"},
    ),
    "table-of-all-pairs-of-pairs": (
        "Your tables outgrow the memory, as one from every pair of tags to every pair does. Of its "
        "S^4 cells nearly all are impossible: (v, w) can only follow a pair that ends in v.",
        {"    back = []": "    back = []\n    np.empty((edge * edge, edge * edge))"},
    ),
}

LEXICON = {
    "prefixes": (
        "You use the word's first characters. The classes are made of its last ones.",
        {"word[size - n :]": "word[:n]"},
    ),
    "empty-suffix-is-the-word": (
        "Your suffix of length 0 is the whole word, as word[-0:] is. It must be empty.",
        {"word[size - n :]": "word[-n:]"},
    ),
    "short-word-repeats-a-class": (
        "You take suffixes that are longer than the word, so one class is used again and again.",
        {"word[size - n :]": "word[max(size - n, 0) :]", "min(longest, size)": "longest"},
    ),
    "longest-suffix-left-out": (
        "Your suffixes stop one character short. The longest has `longest` characters.",
        {"min(longest, size) + 1": "min(longest, size + 1)"},
    ),
    "shape-ignored": (
        "Your suffix classes mix all shapes, so `Fred` is guessed from `bed`.",
        {"word_shape(word)": '""'},
    ),
    "all-words-are-rare": (
        "You count suffixes over all words. Use only the rare ones, which new words resemble.",
        {"frequency[word] <= rare": "True"},
    ),
    "rare-by-pair": (
        "You call a word rare by its count with one tag. Count it with all its tags together.",
        {"frequency[word] <= rare": "count <= rare"},
    ),
    "no-suffixes-for-a-frequent-word": (
        "You skip the steps for shape and ending when the word that is asked about is "
        "frequent. Rarity only decides what is counted.",
        {
            "[(suffix_classes(word), alpha)": (
                "[(suffix_classes(word) * (frequency[word] <= rare), alpha)"
            )
        },
    ),
    "suffixes-in-lower-case": (
        "You take the endings from the word in lower case. They keep their letter case.",
        {"word[size - n :]": "word[size - n :].lower()"},
    ),
    "rare-off-by-one": (
        "A word that is seen exactly `rare` times is still rare.",
        {"<= rare": "< rare"},
    ),
    "longest-suffix-first": (
        "You go from the longest suffix to the shortest. The narrowest class must come last.",
        {"(suffix_classes(word), alpha)": "(suffix_classes(word)[::-1], alpha)"},
    ),
    "one-weight-for-all": (
        "You use alpha for the word's own classes too. They take beta.",
        {"(word_classes(word), beta)": "(word_classes(word), alpha)"},
    ),
}

TRAINING = {
    "one-round-only": (
        "You stop after one round, or decode with the first model in every round.",
        {"range(rounds)": "range(min(rounds, 1))"},
    ),
    "transitions-not-updated": (
        "You estimate only the emissions. Each round gives new transitions too.",
        {"transition = trigram_transitions": "_ = trigram_transitions"},
    ),
    "k-without-k-times-v": (
        "You add k to each count but not k * V to the total, so the rows sum to more than 1.",
        {
            "counts.sum(axis=1, keepdims=True)": "np.maximum("
            "(counts - k).sum(axis=1, keepdims=True), 1e-9)"
        },
    ),
    "counts-carried-over": (
        "You keep the counts of earlier rounds. Each round counts only its own paths.",
        {"np.full(emission.shape, float(k))": "counts if _ else np.full(emission.shape, float(k))"},
    ),
    "tag-given-word": (
        "You divide by the word's count, which gives P(tag | word). Emissions are P(word | tag).",
        {"axis=1": "axis=0"},
    ),
}

TAG_SCORES = {
    "precision-and-recall-swapped": (SWAPPED, {"= (precision, recall,": "= (recall, precision,"}),
    "plain-mean": (PLAIN_MEAN, {F1: "(precision + recall) / 2"}),
    "only-gold-tags": (
        "You leave out the tags that occur only in the prediction.",
        {"wanted | found": "wanted"},
    ),
    "division-by-zero": (
        "You divide by zero for a tag that is never right. Its scores are 0.",
        {" if right[tag] else 0.0": ""},
    ),
}

SPANS = {
    "end-inclusive": (
        "Your `end` is the span's last token. It is one past it, as in a slice.",
        {"return spans": "return [(kind, start, end - 1) for kind, start, end in spans]"},
    ),
    "last-span-lost": (
        "You lose a span that runs to the end of the sentence.",
        {"return spans": "return [span for span in spans if span[2] < len(tags)]"},
    ),
    "neighbours-merged": (
        "You join two neighbouring spans of one type. Every B- starts a new one.",
        {'prefix == "I"': 'prefix != "O"'},
    ),
    "type-change-ignored": (
        "You let an I- tag continue a span of another type. It starts a new one.",
        {"kind == previous": "previous", "(kind, spans[-1][1]": "(*spans[-1][:2]"},
    ),
    "span-crosses-a-gap": (
        "An I- tag after O extends your last span of that type. O ends a span, so a new "
        "one starts.",
        {"previous = kind": "previous = kind or previous"},
    ),
    "stray-inside-dropped": (
        "You drop an I- tag that continues nothing. Here it starts a span.",
        {"return spans": 'return [span for span in spans if tags[span[1]][0] == "B"]'},
    ),
    "type-cut-at-hyphen": (
        "You cut the type at a hyphen. It is everything after the first one.",
        {'tag.partition("-")': 'tag[0], "", (tag + "-").split("-")[1]'},
    ),
}

SPAN_SCORES = {
    "precision-and-recall-swapped": (
        SWAPPED,
        {"return precision, recall,": "return recall, precision,"},
    ),
    "plain-mean": (PLAIN_MEAN, {F1: "(precision + recall) / 2"}),
    "type-ignored": (
        "You accept a span with the right borders and the wrong type.",
        {"wanted & found": "{(s[0], s[2:]) for s in wanted} & {(s[0], s[2:]) for s in found}"},
    ),
    "sentence-forgotten": (
        "You mix up spans that have the same position in different sentences.",
        {"wanted = {(i, *span)": "wanted = {span", "found = {(i, *span)": "found = {span"},
    ),
    "matched-in-any-sentence": (
        "You count a predicted span as right if any gold sentence has it. It must be in the same "
        "sentence.",
        {"len(wanted & found)": "sum(any(f[1:] == w[1:] for w in wanted) for f in found)"},
    ),
    "spans-pooled": (
        "You pool the spans of all sentences before you match them. A span can match only one of "
        "its own sentence.",
        {
            "len(wanted & found)": "(Counter(s[1:] for s in wanted) "
            "& Counter(s[1:] for s in found)).total()"
        },
    ),
    "sentences-joined": (
        "You join the sentences, so a span runs on into the next one.",
        {
            "enumerate(gold)": "enumerate([sum(gold, [])])",
            "enumerate(predicted)": "enumerate([sum(predicted, [])])",
        },
    ),
    "division-by-zero": (
        "You divide by zero when no span is right. All three scores are then 0.",
        {"if not right:": "if False:"},
    ),
}

TAGGER = {
    "prior-not-divided-out": (
        "You use P(tag | word) as the emission. The transitions already favour common tags, so "
        "divide by P(tag).",
        {"lexicon(word) / prior": "lexicon(word)"},
    ),
    "prior-multiplied-in": (
        "You multiply by P(tag). Bayes' rule divides by it.",
        {"lexicon(word) / prior": "lexicon(word) * prior"},
    ),
    "weights-ignored": (
        "You always use the default weights. Pass on the `lambdas` that you are given.",
        {"len(tags), lambdas)": "len(tags), (0.1, 0.4, 0.5))"},
    ),
    "lower-casing": (
        "You lower-case the words before the lexicon sees them, which hides their shape.",
        {"lexicon(word)": "lexicon(word.lower())"},
    ),
}

EDITS = {
    "trigram_transitions": TRANSITIONS,
    "trigram_viterbi": DECODER,
    "train_lexicon": LEXICON,
    "viterbi_training": TRAINING,
    "tag_scores": TAG_SCORES,
    "bio_spans": SPANS,
    "span_scores": SPAN_SCORES,
    "trigram_tagger": TAGGER,
}

MISTAKES = [
    *(
        Mistake(task, name, hint, edits)
        for task, mistakes in EDITS.items()
        for name, (hint, edits) in mistakes.items()
    ),
    Mistake(
        "trigram_viterbi",
        "greedy",
        "You choose each tag greedily. A tag that looks worse now can win later.",
        body=GREEDY,
    ),
    Mistake(
        "trigram_viterbi",
        "one-path-for-each-tag",
        "You keep one best path for each last tag. The next step depends on two tags, so keep one "
        "for each pair.",
        body=ONE_PATH_FOR_EACH_TAG,
    ),
]
