from autograder.checks import Mistake

BEFORE = "sentence[max(0, i - window) : i]"
AFTER = "sentence[i + 1 : i + window + 1]"
COUNT = "counts[word, context] += 1"
WEIGHTED = "left[:, :dimensions] * singular[:dimensions] ** power"
QUERY = "units[plus].sum(axis=0) - units[minus].sum(axis=0)"
RANKS = "ranks = (first + last) / 2"
SHORTCUT = "1 - 6 * (x - y) @ (x - y) / (len(x) ** 3 - len(x))"
KEEP = "np.minimum(np.sqrt(rarity) + rarity, 1)"
SCALE = "1 / (len(words) * math.log(2))"
SCALED_LOSS = "noise_nats.sum()) * scale"
D_NOISE = "(1 - np.exp(-noise_nats))"

# For each task: the mistake's name, then its hint and its edits of the reference.
CATALOGUE: dict[str, dict[str, tuple[str, dict[str, str]]]] = {
    "context_pairs": {
        "window-short-on-the-right": (
            "Your window is one word too short on the right. A slice leaves out its end.",
            {"i + window + 1": "i + window"},
        ),
        "negative-start": (
            "Near the start of the sentence you lose the words on the left. A negative start of "
            "a slice counts from the end.",
            {"max(0, i - window)": "i - window"},
        ),
        "one-direction": (
            "You look only to the right. The words on the left are contexts too.",
            {f"{BEFORE} + ": ""},
        ),
        "paired-with-itself": (
            "You pair each place with itself. A context is at another place.",
            {"sentence[i + 1 :": "sentence[i :"},
        ),
        "same-word-skipped": (
            "You skip a context that is the same word. Skip only the same place.",
            {AFTER: f"{AFTER} if context != word"},
        ),
        "repeats-dropped": (
            "You return each pair once. Return it as often as it occurs.",
            {"return [": "return list({", "\n    ]": "\n    })"},
        ),
    },
    "cooccurrence": {
        "across-sentences": (
            "Your window runs from one sentence into the next. Treat each sentence by itself.",
            {"in sentences:": "in [sum(sentences, [])]:"},
        ),
        "seen-or-not": (
            "Your cells say whether a pair occurs. They should say how often.",
            {"+= 1": "= 1"},
        ),
        "counted-twice": (
            "All your counts are doubled. The pairs already hold both directions.",
            {"+= 1": "+= 2"},
        ),
        "repeats-in-a-sentence-lost": (
            "A pair counts only once in each sentence, as with a set, or with NumPy's `+=` on "
            "lists of indices.",
            {"context_pairs(sentence, window)": "set(context_pairs(sentence, window))"},
        ),
        "empty-diagonal": (
            "Your diagonal is 0. A word can be the context of the same word at another place.",
            {COUNT: "counts[word, context] += word != context"},
        ),
        "size-from-the-text": (
            "You take the matrix's size from the text. Use `size`: some words may not occur.",
            {"(size, size)": "(max(sum(sentences, [0])) + 1,) * 2"},
        ),
    },
    "ppmi": {
        "natural-log": (
            "You use the natural logarithm. PMI is in bits here.",
            {"np.log2": "np.log"},
        ),
        "negative-values-kept": (
            "You keep negative values. The first P of PPMI stands for positive.",
            {"np.maximum(np.log2(ratios), 0)": "np.log2(ratios)"},
        ),
        "zero-by-zero": (
            "A row or a column of zeros gives you 0 / 0, which is NaN. Its cells should be 0.",
            {", out=np.ones(counts.shape), where=counts > 0": ""},
        ),
        "rows-for-columns": (
            "You take a context's total from its row. The matrix need not be symmetric or square.",
            {"counts.sum(axis=0)": "counts.sum(axis=1)"},
        ),
        "exponent-ignored": (
            "You do not use `exponent`.",
            {" ** exponent": ""},
        ),
        "not-normalised-again": (
            "After the exponent, your context probabilities no longer sum to 1.",
            {"weights / weights.sum()": "weights / counts.sum() ** exponent"},
        ),
    },
    "svd_vectors": {
        "singular-values-ignored": (
            "You return the columns of U as they are. Weight them by the singular values.",
            {" * singular[:dimensions] ** power": ""},
        ),
        "power-ignored": (
            "You do not use `power`.",
            {" ** power": ""},
        ),
        "power-of-the-whole-matrix": (
            "You raise the whole diagonal matrix to the power, so at power 0 its zeros become "
            "ones. Only the singular values are raised.",
            {"* singular[:dimensions]": "@ np.diag(singular[:dimensions])"},
        ),
        "vectors-of-the-contexts": (
            "You return vectors for the columns. The words are the rows.",
            {"svd(matrix,": "svd(matrix.T,"},
        ),
        "smallest-kept": (
            "You keep the smallest singular values. NumPy puts the largest first.",
            {WEIGHTED: "left[:, -dimensions:] * singular[-dimensions:] ** power"},
        ),
        "columns-centred": (
            "You subtract each column's mean first, as PCA does. Use the matrix as it is.",
            {"svd(matrix,": "svd(matrix - matrix.mean(axis=0),"},
        ),
    },
    "nearest_words": {
        "query-words-returned": (
            "The query's own words are among your answers. Leave them out.",
            {" if word not in plus + minus": ""},
        ),
        "query-words-come-last": (
            "When k is larger than the number of other words, the query's own words fill "
            "your list. Leave them out altogether.",
            {
                "others[:k]]": (
                    "others[:k]] + [\n        (word, -np.inf) for word in sorted({*plus, "
                    "*minus})\n    ][: max(k - len(others), 0)]"
                )
            },
        ),
        "minus-words-returned": (
            "A word of `minus` can be among your answers. Leave those out too.",
            {"not in plus + minus": "not in plus"},
        ),
        "zero-vectors-left-out": (
            "You leave out the words whose vector is all zeros. They are listed, with the "
            "cosine 0.",
            {"range(len(vectors))": "np.flatnonzero(lengths).tolist()"},
        ),
        "dot-product": (
            "You do not divide by the length of each candidate, so long vectors win.",
            {"units @ query": "vectors @ query"},
        ),
        "query-not-scaled": (
            "Your scores for a query of several words are not cosines. A sum of unit vectors "
            "does not have length 1.",
            {" / np.linalg.norm(query)": ""},
        ),
        "raw-vectors-added": (
            "You add the query's vectors as they are. Scale each one to length 1 first.",
            {QUERY: QUERY.replace("units", "vectors")},
        ),
        "farthest-first": (
            "You return the lowest cosines. A near word has a high cosine.",
            {", reverse=True": ""},
        ),
        "zero-length": (
            "You divide a zero vector by its length, which gives NaN. Its cosine is 0.",
            {"np.where(lengths > 0, lengths, 1)": "lengths"},
        ),
    },
    "spearman": {
        "values-for-ranks": (
            "You correlate the values, which is Pearson's correlation. Correlate their ranks.",
            {RANKS: "ranks = np.array(values)"},
        ),
        "argsort-for-ranks": (
            "Your ranks are the sorting order, as from argsort. That tells which item has each "
            "rank, and not which rank each item has.",
            {RANKS: "ranks = np.argsort(values, kind='stable')"},
        ),
        "ties-by-position": (
            "Equal values get different ranks from you. They share the mean of those ranks.",
            {RANKS: "ranks = np.argsort(values, kind='stable').argsort()"},
        ),
        "ties-add-one-half": (
            "Equal values get their first rank plus one half. That is their mean rank only "
            "if there are two of them.",
            {"(first + last) / 2": "first + (last > first) / 2"},
        ),
        "ties-get-the-lowest-rank": (
            "Equal values all get the lowest of their ranks from you. They share the mean.",
            {RANKS: "ranks = first"},
        ),
        "shortcut-formula": (
            "You use the formula with squared rank differences, which holds only without ties.",
            {"x @ y / math.sqrt((x @ x) * (y @ y))": SHORTCUT},
        ),
        "no-error": (
            "You return NaN when a list has no two different values. Raise ValueError.",
            {"len(set(values)) < 2": "False"},
        ),
    },
    "sampling_probabilities": {
        "above-one": (
            "A rare word's chance to be kept is above 1. Cap it.",
            {KEEP: "np.sqrt(rarity) + rarity"},
        ),
        "formula-of-the-paper": (
            "You use the square root alone, as the word2vec paper does. The handout's formula "
            "has a second term.",
            {" + rarity": ""},
        ),
        "chance-to-drop": (
            "You return the chance that a word is dropped. Return the chance that it is kept.",
            {KEEP: f"1 - {KEEP}"},
        ),
        "count-for-frequency": (
            "You compare the threshold with a count. Compare it with a relative frequency.",
            {"threshold / frequency": "threshold / counts"},
        ),
        "not-normalised-again": (
            "You raise the frequencies to the exponent, and then they no longer sum to 1.",
            {"weights / weights.sum()": "frequency**exponent"},
        ),
        "exponent-fixed": (
            "You always use 0.75. Use `exponent`.",
            {"counts**exponent": "counts**0.75"},
        ),
    },
    "skipgram_loss": {
        "natural-log": (
            "Your loss and gradients are in nats. All are in bits here.",
            {SCALE: "1 / len(words)"},
        ),
        "gradient-in-nats": (
            "Your loss is in bits, but your gradients are those of the loss in nats.",
            {SCALE: "1 / len(words)", SCALED_LOSS: f"{SCALED_LOSS} / math.log(2)"},
        ),
        "sum-for-mean": (
            "You add up the pairs' losses. The loss is their mean.",
            {SCALE: "1 / math.log(2)"},
        ),
        "gradient-not-averaged": (
            "Your loss is a mean, but your gradients are those of the sum.",
            {SCALE: "1 / math.log(2)", SCALED_LOSS: f"{SCALED_LOSS} / len(words)"},
        ),
        "noise-as-true-context": (
            "You reward a high score for the noise words too. Their score needs a minus sign.",
            {"(0, noise_scores)": "(0, -noise_scores)", D_NOISE: f"-{D_NOISE}"},
        ),
        "noise-left-out-of-word-gradient": (
            "Your gradient for `words` has only the true context's term. Add the noise terms.",
            {' + np.einsum("bk,bkd->bd", d_noise, noise)': ""},
        ),
        "gradient-sign": (
            "Your gradients have the wrong sign. Return the gradient, and not the step against it.",
            {"- 1) * scale": "- 1) * -scale", D_NOISE: f"-{D_NOISE}"},
        ),
        "overflow": (
            "Your loss is infinite for a large dot product. Get the logarithm of the sigmoid "
            "without computing the sigmoid first.",
            {
                "np.logaddexp(0, -true_scores)": "np.log(1 + np.exp(-true_scores))",
                "np.logaddexp(0, noise_scores)": "np.log(1 + np.exp(noise_scores))",
            },
        ),
    },
}

MISTAKES = [
    Mistake(task, name, hint, edits)
    for task, mistakes in CATALOGUE.items()
    for name, (hint, edits) in mistakes.items()
]
