from autograder.checks import Mistake

from ..hints import UNDERFLOW

HELPER = 'f"@{label}/{first[0]}"'
JOINED = 'binarize((f"{label}+{below}", *grandchildren))'
SPLIT = "split(label, *map(binarize, children))"
RULE_SHARE = "c / totals[rule[0]]"
LOG_SUM = "sum(map(math.log2, probabilities))"
IS_BETTER = "parent not in cell or score > cell[parent][0]"
RESULT = "return best, parses[best]"
TOTAL = "np.logaddexp2.reduce(roots, initial=-math.inf)"
SCORES = "precision, recall, 2 * precision * recall / (precision + recall)"
NATURAL_LOG = "You use the natural logarithm. Scores are in base 2."
NO_START = "You leave out `start`. The root's label has a probability too."
NOT_A_LOG = "You return the probability. Return its base-2 logarithm."

BINARIZE = {
    "split-from-the-right": (
        "Your helpers stand on the left. The first child stays, and the helper takes the rest.",
        {
            f"(name, first, split({HELPER}, *rest))": (
                '(name, split(f"@{label}/{rest[-1][0]}", first, *rest[:-1]), rest[-1])'
            )
        },
    ),
    "helper-named-after-helper": (
        "A helper under a helper is named after that helper. Name each after the phrase itself.",
        {HELPER: 'f"@{name}/{first[0]}"'},
    ),
    "helper-named-after-own-child": (
        "You name a helper after its own first child. Name it after the child to its left.",
        {HELPER: 'f"@{label}/{rest[0][0]}"'},
    ),
    "split-once": (
        "You split a phrase only once. A helper with more than two children is split again.",
        {f"split({HELPER}, *rest)": f"({HELPER}, *rest)"},
    ),
    "children-not-binarized": (
        "You leave the children as they are. Binarise the tree at every depth.",
        {SPLIT: "split(label, *children)"},
    ),
    "leaf-not-joined": (
        "You keep a phrase whose only child is a leaf. Join these two as well.",
        {"below, *grand": "if is_leaf(children[0]): return tree\n        below, *grand"},
    ),
    "upper-label-lost": (
        "You drop a phrase that has one child. Keep both labels, joined with +.",
        {JOINED: "binarize(children[0])"},
    ),
    "helper-named-before-joining": (
        "You name helpers after labels that are not yet joined. Join first, and then split.",
        {HELPER: "f\"@{label.split('+')[-1]}/{first[0].split('+')[0]}\""},
    ),
    "sibling-named-before-joining": (
        "You name a helper after its sibling's label before joining. Use the joined label.",
        {HELPER: "f\"@{label}/{first[0].split('+')[0]}\""},
    ),
}

UNBINARIZE = {
    "chain-upside-down": (
        "Your chains are upside down. In A+B, A is the parent.",
        {'reversed(label.split("+"))': 'label.split("+")'},
    ),
    "chain-split-once": (
        "You split a label at one + only. A chain can have any length.",
        {'split("+")': 'split("+", 1)'},
    ),
    "leaf-not-split": (
        "You leave a leaf such as (NP+NN fish) as it is. Its label can be a chain too.",
        {"if not is_leaf(node):": "if is_leaf(node): return [node]\n        else:"},
    ),
    "helper-split-at-plus": (
        "You take a helper such as @S+VP/NP for a chain. Look for the @ first.",
        {'label.startswith("@")': 'label.startswith("@") and "+" not in label'},
    ),
    "inner-helpers-stay": (
        "A helper under a helper stays in your tree. Restore a helper's children too.",
        {"if not is_leaf(node):": 'if not is_leaf(node) and label[0] != "@":'},
    ),
}

ESTIMATES = {
    "divided-by-all-rules": (
        "You divide by the count of all rules. Divide by the count of the rule's left side.",
        {RULE_SHARE: "c / counts.total()"},
    ),
    "counts-for-probabilities": (
        "You return the rules' counts. Divide each by the count of its left side.",
        {RULE_SHARE: "c"},
    ),
    "each-rule-counted-once": (
        "You count each different rule once. Count every use of it.",
        {RULE_SHARE: "1 / sum(other[0] == rule[0] for other in counts)"},
    ),
    "words-and-phrases-apart": (
        "You keep two totals for a label, one for words and one for phrases. All of its rules "
        "together sum to 1.",
        {
            RULE_SHARE: "c / sum(n for r, n in counts.items() "
            "if (r[0], len(r)) == (rule[0], len(rule)))"
        },
    ),
    "tag-given-word": (
        "You divide by the count of the right side, which gives P(tag | word). Divide by the "
        "count of the left side.",
        {RULE_SHARE: "c / sum(n for r, n in counts.items() if r[1:] == rule[1:])"},
    ),
    "lower-casing": (
        "You change the letter case. `Can` and `can` are different words here.",
        {"counts[node]": "counts[label, node[1].lower()]"},
    ),
    "start-from-all-nodes": (
        "Your `start` is each label's share of all nodes. Only the roots count.",
        {"c / len(trees) for label, c in roots": "c / totals.total() for label, c in totals"},
    ),
}

TREE_SCORES = {
    "natural-log": (NATURAL_LOG, {"math.log2": "math.log"}),
    "start-ignored": (NO_START, {"start.get(tree[0], 0), ": ""}),
    "words-ignored": (
        "You leave out the leaves. A tag's rule for its word is a factor too.",
        {"[rules.get(node, 0)]": "[]"},
    ),
    "underflow": (
        UNDERFLOW,
        {
            LOG_SUM: "math.log2(math.prod(probabilities))",
            "all(probabilities)": "math.prod(probabilities)",
        },
    ),
    "missing-rule-skipped": (
        "You skip what the grammar lacks, as if its probability were 1. The tree scores -inf then.",
        {f"{LOG_SUM} if all(probabilities)": "sum(math.log2(p or 1) for p in probabilities) if 1"},
    ),
    "log-of-zero": (
        "math.log2(0) raises an error. Return -inf if the grammar lacks a rule or the root.",
        {" if all(probabilities) else -math.inf": ""},
    ),
    "probability-for-log": (
        NOT_A_LOG,
        {f"{LOG_SUM} if all(probabilities) else -math.inf": "math.prod(probabilities)"},
    ),
}

# Ways to fill the chart wrongly, which `cky` and `inside` share.
CHART = {
    "start-ignored": (NO_START, {"math.log2(start[root]) + ": ""}),
    "any-root": (
        "You accept a root that is not in `start`. Such a tree has probability 0.",
        {"start[root]": "start.get(root, 1)", "if root in start": ""},
    ),
    "rule-ignored": (
        "You combine the two children without the probability of the rule that joins them.",
        {"rule_score + ": ""},
    ),
    "first-split-missed": (
        "You miss the split after a span's first word. k runs from i + 1 to j - 1.",
        {"range(i + 1, j)": "range(i + 2, j)"},
    ),
    "one-split-only": (
        "You try only the split after a span's first word. Try every k from i + 1 to j - 1.",
        {"range(i + 1, j)": "range(i + 1, j)[:1]"},
    ),
    "one-tag-for-each-word": (
        "You keep one tag for each word. A less likely tag can be part of a better tree.",
        {
            "    n = len(words)": "    for word, tags in by_word.items():\n"
            "        by_word[word] = dict([max(tags.items(), key=lambda item: item[1])])\n"
            "    n = len(words)"
        },
    ),
    "unknown-word-crashes": (
        "You look up a word that has no rule. Its cell stays empty, so the words have no tree.",
        {"by_word[word]": "{w: tags for w, tags in by_word.items() if tags}[word]"},
    ),
}

BEST_TREES = {
    "first-way-wins": (
        "A cell keeps the first way to build a label. Replace it when a later way scores higher.",
        {IS_BETTER: "parent not in cell"},
    ),
    "last-way-wins": (
        "A cell keeps the last way to build a label. Replace an entry only with a better one.",
        {IS_BETTER: "True"},
    ),
    "worst-way-wins": (
        "A cell keeps the lowest score. The best log probability is the highest, nearest to 0.",
        {"score > cell": "score < cell"},
    ),
    "children-swapped": (
        "Your tree has the right child before the left one.",
        {"(parent, left_tree, right_tree)": "(parent, right_tree, left_tree)"},
    ),
    "start-added-after-choosing": (
        "You choose the root first and add `start` afterwards. It can change which root is best.",
        {"parses.__getitem__": "lambda tree: chart[0, n][tree[0]][0]"},
    ),
    "underflow": (UNDERFLOW, {"if root in start": "if root in start and 2**score"}),
    "probability-for-log": (NOT_A_LOG, {RESULT: "return best, 2 ** parses[best]"}),
    "natural-log": (NATURAL_LOG, {RESULT: "return best, parses[best] * math.log(2)"}),
    "impossible-not-reported": (
        "You return a result although the words have no tree. Raise ValueError then.",
        {'raise ValueError("The grammar has no tree for these words.")': "return None, -math.inf"},
    ),
}

SUMS = {
    "max-for-sum": (
        "You keep the best tree, as CKY does. Add up the probabilities of all trees.",
        {"np.logaddexp2.reduce(scores)": "max(scores)", TOTAL: "max(roots, default=-math.inf)"},
    ),
    "best-root-only": (
        "You take the best root. Add up the trees of every root in `start`.",
        {TOTAL: "max(roots, default=-math.inf)"},
    ),
    "logs-summed": (
        "You add the logarithms of different trees, which multiplies them. Add their "
        "probabilities, with np.logaddexp2.",
        {"np.logaddexp2.reduce(scores)": "sum(scores)"},
    ),
    "mixed-bases": (
        "You add base-2 scores in base e, as np.logaddexp does. Use np.logaddexp2.",
        {"logaddexp2.reduce(scores": "logaddexp.reduce(scores", TOTAL: TOTAL.replace("2", "")},
    ),
    "underflow": (UNDERFLOW, {"if root in start": "if root in start and 2**score"}),
    "probability-for-log": (NOT_A_LOG, {TOTAL: f"2 ** {TOTAL}"}),
    "natural-log": (NATURAL_LOG, {TOTAL: f"math.log(2) * {TOTAL}"}),
}

BRACKETS = {
    "precision-and-recall-swapped": (
        "Precision and recall are swapped. Precision divides by the predicted brackets.",
        {"precision, recall = ": "recall, precision = "},
    ),
    "percent": (
        "You return percentages. Return shares from 0 to 1.",
        {"    precision, recall = ": "    matches *= 100\n    precision, recall = "},
    ),
    "arithmetic-mean": (
        "Your F1 is the average of precision and recall. It is their harmonic mean.",
        {SCORES: "precision, recall, (precision + recall) / 2"},
    ),
    "leaves-counted": (
        "You count the leaves as brackets. Only phrases count.",
        {"return []": "return [(node[0], i, i + 1)]"},
    ),
    "one-word-phrases-skipped": (
        "You skip phrases of one word. (NP (NN fish)) is a bracket, though its leaf is not.",
        {"if is_leaf(node):": "if len(words_of(node)) == 1:"},
    ),
    "labels-ignored": (
        "You compare spans only. The labels must agree too.",
        {"(label, i, j)]": "(i, j)]"},
    ),
    "words-for-positions": (
        "You compare brackets by their words. Compare the positions where they start and end.",
        {"(label, i, j)]": "(label, *words_of(node))]"},
    ),
    "repeated-bracket-matches-again": (
        "A predicted bracket matches as often as you predict it, even if the gold tree has "
        "it less often.",
        {
            "(wanted & proposed).total()": (
                "sum(n for bracket, n in proposed.items() if bracket in wanted)"
            )
        },
    ),
    "brackets-as-a-set": (
        "You count a repeated bracket once. (NP (NP ...)) has the same bracket twice.",
        {"[*found, (label, i, j)]": "[*{*found, (label, i, j)}]"},
    ),
    "unparsed-sentences-skipped": (
        "You skip a sentence that has no predicted tree. Its gold brackets count against recall.",
        {"in_gold += wanted.total()": "in_gold += wanted.total() if tree else 0"},
    ),
    "division-by-zero": (
        "You divide by 0 when nothing matches. All three scores are 0.0 then.",
        {"if not matches:": "if False:"},
    ),
    "mean-of-sentences": (
        "You average the sentences' scores, so a bracket of a short one counts more. Pool them.",
        {
            "    matches = in_gold": "    if len(gold) > 1:\n"
            "        each = [bracket_scores([g], [p]) for g, p in zip(gold, predicted)]\n"
            "        return tuple(np.mean(each, axis=0))\n    matches = in_gold"
        },
    ),
}

PARENTS = {
    "all-ancestors": (
        "You pass on the parent's new label, so the grandparent's comes with it. Use the old one.",
        {'f"^{label}"': 'f"^{label}{suffix}"'},
    ),
    "leaves-annotated": (
        "You rename the leaves too. A tag keeps its label.",
        {"return node": "return (node[0] + suffix, node[1])"},
    ),
    "root-annotated": (
        "You rename the root. It has no parent, so it keeps its label.",
        {'annotate(tree, "")': 'annotate(tree, "^ROOT")'},
    ),
    "parent-first": (
        "You write the parent's label first. An NP under S is NP^S.",
        {"label + suffix": "suffix + label", 'f"^{label}"': 'f"{label}^"'},
    ),
}

EDITS = {
    "binarize": BINARIZE,
    "unbinarize": UNBINARIZE,
    "estimate_grammar": ESTIMATES,
    "tree_score": TREE_SCORES,
    "cky": CHART | BEST_TREES,
    "inside": CHART | SUMS,
    "bracket_scores": BRACKETS,
    "annotate_parents": PARENTS,
}

MISTAKES = [
    Mistake(task, name, hint, edits)
    for task, mistakes in EDITS.items()
    for name, (hint, edits) in mistakes.items()
]
