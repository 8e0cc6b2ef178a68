from autograder.checks import Mistake

from ..hints import UNDERFLOW

WITTEN_BELL = "(row[word] + len(row) * below) / (totals[context] + len(row))"
CLASS_FORMULA = "pairs[a, b] / left[a] * frequency[word] / right[b]"
MARGINS = " - sum_f(table.sum(axis=1)) - sum_f(table.sum(axis=0))"
SCORES = "[score(trial) for trial in trials]"
CACHE = "[token for token in history if token != BOS][-size:]"
START = "len(history) - history[::-1].index(BOS)"
UPDATE = "if total := sum(joint):\n                beliefs = [p / total for p in joint]"
SWAP = ", head + tail[1:2] + tail[:1] + tail[2:]"
KNOWN = "[word if word in vocabulary else UNK for word in sentence]"
LOG_P = "sum(math.log2(model(words[i], words[:i])) for i in range(n - 1, len(words)))"

MISTAKES = [
    Mistake(
        "skip_model",
        "counts-overwritten",
        "Several n-grams can have the same words at the chosen distances. You keep the count of "
        "only one of them.",
        {"[word] += count": "[word] = count"},
    ),
    Mistake(
        "skip_model",
        "n-grams-counted-once",
        "You count each n-gram once, however often it occurs.",
        {"[word] += count": "[word] += 1"},
    ),
    Mistake(
        "skip_model",
        "distances-from-the-start",
        "You count the distances from the oldest word. Distance 1 is the word just before the "
        "predicted one.",
        {"before[-d]": "before[d - 1]", "history[-d]": "history[d - 1]"},
    ),
    Mistake(
        "skip_model",
        "history-indexed-from-the-front",
        "You count from the history's front, which works only if it has exactly n - 1 words. It "
        "may be longer, so count back from its end.",
        {"history[-d]": "history[len(before) - d]"},
    ),
    Mistake(
        "skip_model",
        "nothing-skipped",
        "Your context holds every word up to the greatest distance. It should hold only the "
        "words at the distances given.",
        {
            "before[-d] for d in distances": "before[::-1][: max(distances, default=0)]",
            "history[-d] for d in distances": "history[::-1][: max(distances, default=0)]",
        },
    ),
    Mistake(
        "skip_model",
        "one-for-types",
        "You give the lower model the weight of one count. Its weight is T(g), the number of "
        "different words after the context.",
        {WITTEN_BELL: "(row[word] + below) / (totals[context] + 1)"},
    ),
    Mistake(
        "skip_model",
        "n-grams-for-types",
        "Your T(g) counts the n-grams that have the context. It counts their different last words.",
        {
            "row = rows[context]": "row = rows[context]\n        t = sum("
            "tuple(g[-1 - d] for d in distances) == context for g in counts)",
            WITTEN_BELL: "(row[word] + t * below) / (totals[context] + t)",
        },
    ),
    Mistake(
        "skip_model",
        "zero-for-unseen-context",
        "An unseen context gets 0 for every word. The lower model should answer there.",
        {"return below": "return 0.0"},
    ),
    Mistake(
        "skip_model",
        "history-shortened",
        "You give the lower model only a part of the history. Here it gets all of it.",
        {"lower(word, history)": "lower(word, history[1:])"},
    ),
    Mistake(
        "class_bigram",
        "class-probability-only",
        "You return the probability of the word's class. The words of a class must share it.",
        {CLASS_FORMULA: "pairs[a, b] / left[a]"},
    ),
    Mistake(
        "class_bigram",
        "word-share-of-all-tokens",
        "You divide the word's count by all the tokens. P(w | b) is its share of its own class.",
        {"/ right[b]": "/ total"},
    ),
    Mistake(
        "class_bigram",
        "start-token-on-the-right",
        "You count <s> among the words that its class can produce. It stands only on the left of "
        "a bigram, so L and R differ.",
        {"frequency[w] += count": "frequency[w] += count; right[classes[v]] += count * (v == BOS)"},
    ),
    Mistake(
        "class_bigram",
        "first-word-of-history",
        "You read the first word of the history. A history can be long, and its last word counts.",
        {"history[-1]": "history[0]"},
    ),
    Mistake(
        "class_bigram",
        "zero-after-unseen-class",
        "After a class that is never on the left, you give every word 0. See the second rule.",
        {"return frequency[word] / total": "return 0.0"},
    ),
    Mistake(
        "class_bigram",
        "unseen-word-divides-by-zero",
        "You divide by 0 for a word whose class is never on the right. See the first rule.",
        {"if not frequency[word]:": "if False:"},
    ),
    Mistake(
        "exchange",
        "class-totals-ignored",
        "You score only the class pairs, which rewards one large class. F also has the terms for "
        "L and R.",
        {MARGINS: ""},
    ),
    Mistake(
        "exchange",
        "left-totals-twice",
        "You use L in place of R. They differ for the classes that hold <s> and </s>.",
        {"table.sum(axis=0)": "table.sum(axis=1)"},
    ),
    Mistake(
        "exchange",
        "lowest-score",
        "You choose the class with the lowest F. F is negative, and the best is the highest.",
        {"np.argmax": "np.argmin"},
    ),
    Mistake(
        "exchange",
        "moves-made-together",
        "You try every word against the classes that you were given. Each move must be made "
        "before the next word is tried.",
        {
            "classes = dict(classes)": "moved = dict(classes)",
            "classes[word] = int(": "moved[word] = int(",
            "return classes": "return moved",
        },
    ),
    Mistake(
        "exchange",
        "repeated-word-dropped",
        "Your trials leave out the bigrams in which a word follows itself.",
        {"repeats = count": "pass"},
    ),
    Mistake(
        "exchange",
        "word-must-move",
        "You never leave a word where it is. Its own class is one of those to try.",
        {SCORES: "[score(t) - 1e9 * (c == classes[word]) for c, t in enumerate(trials)]"},
    ),
    Mistake(
        "exchange",
        "empty-classes-not-tried",
        "You try only the classes that have a word. Try all from 0 to k - 1.",
        {SCORES: "[score(t) - 1e9 * (c not in classes.values()) for c, t in enumerate(trials)]"},
    ),
    Mistake(
        "exchange",
        "words-sorted",
        "You take the words in alphabetical order. The result depends on the order: keep it.",
        {"for word in words:": "for word in sorted(words):"},
    ),
    Mistake(
        "cache_model",
        "weights-swapped",
        "You give `weight` to the lower model. It is the weight of the cache.",
        {"return weight *": "return (1 - weight) *", "(1 - weight) * below": "weight * below"},
    ),
    Mistake(
        "cache_model",
        "divided-by-size",
        "You divide by `size` even when the cache is not full, so the sum is below 1.",
        {"/ len(cache)": "/ size"},
    ),
    Mistake(
        "cache_model",
        "start-token-cached",
        "Your cache holds <s>. It is never predicted, so its share is lost.",
        {CACHE: "history[-size:]"},
    ),
    Mistake(
        "cache_model",
        "cut-before-removing",
        "You take the last tokens first and remove <s> afterwards, so the cache is too short.",
        {CACHE: "[token for token in history[-size:] if token != BOS]"},
    ),
    Mistake(
        "cache_model",
        "oldest-tokens",
        "Your cache holds the first tokens of the history. It should hold the latest.",
        {"[-size:]": "[:size]"},
    ),
    Mistake(
        "cache_model",
        "empty-cache-keeps-its-weight",
        "An empty cache has nothing to give, so the lower model must get all the weight there.",
        {"return below": "return (1 - weight) * below"},
    ),
    Mistake(
        "topic_mixture",
        "priors-never-updated",
        "You mix the topics by their priors at every word. The sentence so far must shift them.",
        {START: "len(history)"},
    ),
    Mistake(
        "topic_mixture",
        "last-word-only",
        "Only the last word shifts your beliefs. Each update starts from the one before.",
        {"zip(beliefs, topics, strict=True)]": "zip(priors, topics, strict=True)]"},
    ),
    Mistake(
        "topic_mixture",
        "beliefs-not-normalised",
        "Your beliefs do not sum to 1 after a word. Bayes' rule has a denominator.",
        {"[p / total for p in joint]": "joint"},
    ),
    Mistake(
        "topic_mixture",
        "earlier-sentences-count",
        "Words of earlier sentences shift your beliefs. Each sentence starts from the priors.",
        {"range(start, len(history))": "(j for j, w in enumerate(history) if w != BOS)"},
    ),
    Mistake(
        "topic_mixture",
        "word-in-its-own-history",
        "When you score a word of the sentence so far, its history holds the word itself.",
        {"history[:i]": "history[: i + 1]"},
    ),
    Mistake(
        "topic_mixture",
        "topics-see-only-the-sentence",
        "When you update the beliefs, the topics see only the current sentence. They get all of "
        "the history before the word.",
        {"history[:i]": "history[start - 1 : i]"},
    ),
    Mistake(
        "topic_mixture",
        "topics-see-only-the-padded-sentence",
        "When you update the beliefs, the topics see only the current sentence and its start "
        "symbols. They get the earlier sentences too.",
        {
            "history[:i]": "history[max((j + 1 for j in range(start) "
            "if history[j] != BOS), default=0) : i]"
        },
    ),
    Mistake(
        "topic_mixture",
        "impossible-word-divides-by-zero",
        "You divide by 0 after a word that no topic allows. It leaves the beliefs as they were.",
        {"if total := sum(joint):": "for total in [sum(joint)]:"},
    ),
    Mistake(
        "topic_mixture",
        "impossible-word-resets",
        "After a word that no topic allows, you start again from the priors. The beliefs stay.",
        {UPDATE: f"{UPDATE}\n            else:\n                beliefs = priors"},
    ),
    Mistake(
        "topic_mixture",
        "underflow",
        "Tiny beliefs count as 0 in your code, as when a long product underflows. Normalise after "
        "each word.",
        {
            UPDATE: "if any(b and t(seen, before) for b, t in zip(beliefs, topics)):\n"
            "                beliefs = joint",
            "in zip(beliefs, topics, strict=True))": "in zip(beliefs, topics)) / sum(beliefs)",
        },
    ),
    Mistake(
        "pruned_model",
        "natural-log",
        "Your gains use the natural logarithm. The threshold is in bits.",
        {"math.log2": "math.log"},
    ),
    Mistake(
        "pruned_model",
        "gain-for-one-token",
        "Your gain is a mean over the context's tokens. It is their sum, so that a frequent "
        "context counts for more.",
        {"count * math.log2": "count / totals[context] * math.log2"},
    ),
    Mistake(
        "pruned_model",
        "compared-with-unigrams",
        "You compare every context with (). Compare it with the context one word shorter.",
        {"shorter = context[1:]": "shorter = ()"},
    ),
    Mistake(
        "pruned_model",
        "suffixes-not-kept",
        "You keep a context without its suffixes. They stay too, whatever their own gain.",
        {"kept.update(suffixes(context))": "kept.add(context)"},
    ),
    Mistake(
        "pruned_model",
        "one-suffix-kept",
        "You keep only the next shorter suffix of a kept context. All its suffixes stay.",
        {"kept.update(suffixes(context))": "kept.update(suffixes(context)[:2])"},
    ),
    Mistake(
        "pruned_model",
        "pruned-contexts-used",
        "Your set is right, but your model still uses the contexts that you pruned.",
        {"if context not in kept:": "if context not in totals:"},
    ),
    Mistake(
        "pruned_model",
        "longest-context-only",
        "You smooth the longest kept context straight to 1 / V. Every shorter one comes between.",
        {"len(row) * p)": "len(row) / len(vocabulary))"},
    ),
    Mistake(
        "candidates",
        "no-swaps",
        "You miss the words in which two neighbouring characters are swapped.",
        {SWAP: ""},
    ),
    Mistake(
        "candidates",
        "nothing-added-at-the-end",
        "You never insert a character after the last one.",
        {"range(len(word) + 1)": "range(len(word))"},
    ),
    Mistake(
        "candidates",
        "word-is-its-own-candidate",
        "You return the word itself. Replacing a character by itself is no edit.",
        {" - {word}": ""},
    ),
    Mistake(
        "candidates",
        "only-a-to-z",
        "You put in only the letters a to z. The vocabulary has other characters too.",
        {'"".join(vocabulary)': '"abcdefghijklmnopqrstuvwxyz"'},
    ),
    Mistake(
        "correct",
        "typed-sentence-not-scored",
        "You change a word whenever you can. The typed sentence competes too.",
        {"max(scored,": "max(scored[1:] or scored,"},
    ),
    Mistake(
        "correct",
        "only-unknown-words-changed",
        "You change only words outside the vocabulary. A real word can be an error too.",
        {"in sorted(others):": "in sorted(others) * (word not in vocabulary):"},
    ),
    Mistake(
        "correct",
        "error-probability-not-shared",
        "Each candidate gets all of 1 - alpha. The typed word's candidates share it.",
        {" / len(others)": ""},
    ),
    Mistake(
        "correct",
        "shared-by-the-wrong-candidates",
        "You divide 1 - alpha by the number of the replacement's candidates. It is shared among "
        "those of the typed word.",
        {"len(others)": "max(len(candidates(other, vocabulary)), 1)"},
    ),
    Mistake(
        "correct",
        "unchanged-words-are-free",
        "You count the channel once for a sentence. Every word that stays has the factor alpha.",
        {"(len(typed) - 1) * math.log2(alpha) + ": "", "len(typed) * math": "math"},
    ),
    Mistake(
        "correct",
        "alpha-for-the-changed-word",
        "A changed sentence pays alpha for all its words. The changed word pays only its "
        "share of 1 - alpha.",
        {"(len(typed) - 1) * math": "len(typed) * math"},
    ),
    Mistake(
        "correct",
        "alpha-missing-beside-a-change",
        "In a changed sentence you count the channel only for the changed word. Each of the other "
        "words has the factor alpha there too.",
        {"(len(typed) - 1) * math.log2(alpha) + ": ""},
    ),
    Mistake(
        "correct",
        "end-not-scored",
        "You leave </s> out of the sentence's probability.",
        {"*known, EOS)": "*known)"},
    ),
    Mistake(
        "correct",
        "unknown-symbol-returned",
        "The sentence that you return has <unk> for unknown words. Replace them only to score it.",
        {
            "    return max(scored, key=lambda pair: pair[1])": (
                "    words, score = max(scored, key=lambda pair: pair[1])\n    return [word "
                "if word in vocabulary else UNK for word in words], score"
            )
        },
    ),
    Mistake(
        "correct",
        "unknown-words-not-replaced",
        "You ask the model about words outside the vocabulary. It knows them only as <unk>.",
        {KNOWN: "sentence"},
    ),
    Mistake(
        "correct",
        "underflow",
        UNDERFLOW,
        {LOG_P: LOG_P.replace("sum(math.log2(", "math.log2(math.prod((") + ")"},
    ),
]
