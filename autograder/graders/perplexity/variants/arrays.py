"""NumPy throughout, in natural logarithms, with NumPy's own infinities."""

from collections import Counter
from typing import Any

import numpy as np


def log_of(values: Any) -> Any:
    with np.errstate(divide="ignore"):
        return np.log(np.array(list(values), dtype=float))


def entropy(distribution: Any) -> Any:
    p = np.array(list(distribution.values()))
    return -p[p > 0] @ np.log(p[p > 0]) / np.log(2)


def joint_and_conditional_entropy(joint: Any) -> Any:
    _, rows = np.unique([x for x, _ in joint], return_inverse=True)
    marginal = np.bincount(rows, list(joint.values()))
    return entropy(joint) - np.array([0, entropy(dict(enumerate(marginal)))])


def cross_entropy(p: Any, q: Any) -> Any:
    support = sorted(x for x in p if p[x])
    return -np.sum([p[x] for x in support] * log_of(q.get(x, 0) for x in support)) / np.log(2)


def kl_divergence(p: Any, q: Any) -> Any:
    support = [x for x in p if p[x]]
    ratios = log_of(p[x] for x in support) - log_of(q.get(x, 0) for x in support)
    return np.sum(ratios * [p[x] for x in support]) / np.log(2)


def ngrams_of(sentence: Any, n: int) -> Any:
    padded = ["<s>"] * (n - 1) + list(sentence) + ["</s>"]
    return zip(*(padded[i:] for i in range(n)), strict=False)


def sentence_log_probability(model: Any, sentence: Any, n: int) -> Any:
    return log_of(model(g[-1], g[:-1]) for g in ngrams_of(sentence, n)).sum() / np.log(2)


def perplexity(model: Any, sentences: Any, n: int) -> Any:
    logs = log_of(model(g[-1], g[:-1]) for sentence in sentences for g in ngrams_of(sentence, n))
    return np.exp(-logs.mean())


def identify_language(models: Any, text: str, n: int) -> Any:
    perplexities = [perplexity(model, [text], n) for model in models.values()]
    return np.array(list(models))[np.argmin(perplexities)]


def perplexity_by_order(train: Any, test: Any, orders: list[int], k: float = 0.01) -> Any:
    words = set().union(*train, ["</s>", "<unk>"])
    test = [[w if w in words else "<unk>" for w in sentence] for sentence in test]
    curve = {}
    for n in np.array(orders):
        seen = [g for sentence in train for g in ngrams_of(sentence, n)]
        counts, totals = Counter(seen), Counter(g[:-1] for g in seen)
        pairs = np.array([(counts[g], totals[g[:-1]]) for s in test for g in ngrams_of(s, n)])
        curve[n] = np.exp(np.log((pairs[:, 1] + k * len(words)) / (pairs[:, 0] + k)).mean())
    return curve
