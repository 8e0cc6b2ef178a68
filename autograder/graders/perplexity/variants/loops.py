"""Plain loops, early returns, nested dicts, the last best on a tie, and debug prints."""

import math
from collections import defaultdict
from typing import Any


def entropy(distribution: Any) -> float:
    bits = 0.0
    for p in sorted(distribution.values()):
        if p != 0:
            bits += p * math.log(1 / p, 2)
    return bits


def joint_and_conditional_entropy(joint: Any) -> list[float]:
    rows: Any = defaultdict(dict)
    for (x, y), p in joint.items():
        if p:
            rows[x][y] = p
    conditional = 0.0
    for row in rows.values():
        weight = sum(row.values())
        conditional += weight * entropy({y: p / weight for y, p in row.items()})
    return [entropy(joint), conditional]


def cross_entropy(p: Any, q: Any) -> float:
    bits = 0.0
    for x, weight in p.items():
        if weight == 0:
            continue
        if x not in q or q[x] == 0:
            return float("inf")
        bits -= weight * math.log(q[x], 2)
    return bits


def kl_divergence(p: Any, q: Any) -> float:
    try:
        return math.fsum(p[x] * math.log2(p[x] / q[x]) for x in p if p[x])
    except (KeyError, ZeroDivisionError):
        return float("inf")


def sentence_log_probability(model: Any, sentence: list[str], n: int) -> float:
    padded = ["<s>"] * (n - 1) + sentence + ["</s>"]
    bits = 0.0
    for i in reversed(range(n - 1, len(padded))):
        context = tuple(padded[i - n + 1 : i])
        if model(padded[i], context) == 0:
            return float("-inf")
        bits += math.log(model(padded[i], context), 2)
    return bits


def perplexity(model: Any, sentences: list[list[str]], n: int) -> float:
    bits, tokens = 0.0, len(sentences)
    for sentence in sentences:
        bits -= sentence_log_probability(model, sentence, n)
        tokens += len(sentence)
        print(sentence, bits)
    return math.pow(2, bits / tokens)


def identify_language(models: Any, text: str, n: int) -> str:
    best, highest = "", -math.inf
    for name, model in models.items():
        score = sentence_log_probability(model, [*text], n)
        if score >= highest:
            best, highest = name, score
    return best


def add_k(train: list[list[str]], n: int, k: float, size: int) -> Any:
    counts: Any = defaultdict(lambda: defaultdict(int))
    totals: Any = defaultdict(int)
    for sentence in train:
        padded = ["<s>"] * (n - 1) + sentence + ["</s>"]
        for i in range(n - 1, len(padded)):
            context = tuple(padded[i - n + 1 : i])
            counts[context][padded[i]] += 1
            totals[context] += 1
    return lambda word, context: (counts[context][word] + k) / (totals[context] + k * size)


def perplexity_by_order(train: Any, test: Any, orders: list[int], k: float = 0.01) -> Any:
    vocabulary = {"</s>", "<unk>"}
    for sentence in train:
        vocabulary.update(sentence)
    replaced = [[w if w in vocabulary else "<unk>" for w in sentence] for sentence in test]
    curve = {}
    for n in sorted(orders):
        curve[n] = perplexity(add_k(train, n, k, len(vocabulary)), replaced, n)
    return curve
