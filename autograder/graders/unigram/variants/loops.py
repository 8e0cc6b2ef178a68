"""Plain loops, a defaultdict, six decimals, lists for tuples and debug prints."""

import math
from collections import defaultdict


def count_words(lines: list[str]) -> dict[str, int]:
    counts: dict[str, int] = defaultdict(int)
    for line in lines:
        for word in line.strip().split():
            counts[word] += 1
        counts["</s>"] += 1
    return counts


def train_unigram(lines: list[str]) -> dict[str, float]:
    total = 0
    for line in lines:
        total += len(line.split()) + 1
    model: dict[str, float] = defaultdict(float)
    for word, count in count_words(lines).items():
        print("training", word, count)
        model[word] = count / total
    return model


def write_model(model: dict[str, float]) -> str:
    lines = []
    for word in model:
        lines.append(f"{word} {model[word]:.6f}")
    return "\n".join(lines)


def read_model(text: str) -> dict[str, float]:
    model = {}
    for line in text.split("\n"):
        parts = line.split()
        if len(parts) == 2:
            model[parts[0]] = float(parts[1])
    return model


def word_probability(
    model: dict[str, float], word: str, lambda_1: float = 0.95, vocab_size: int = 1_000_000
) -> float:
    probability = (1 - lambda_1) / vocab_size
    if word in model:
        probability += lambda_1 * model[word]
    return probability


def evaluate_unigram(
    model: dict[str, float], lines: list[str], lambda_1: float = 0.95, vocab_size: int = 1_000_000
) -> list[float]:
    tokens = unknown = 0
    bits = 0.0
    for line in lines:
        words = line.split()
        words.append("</s>")
        for word in words:
            tokens += 1
            unknown += word not in model
            bits -= math.log(word_probability(model, word, lambda_1, vocab_size), 2)
            print(word, bits)
    return [bits / tokens, (tokens - unknown) / tokens]


def best_lambda(train: list[str], held_out: list[str], candidates: list[float]) -> list[float]:
    best = [0.0, math.inf]
    for candidate in candidates:
        entropy = evaluate_unigram(train_unigram(train), held_out, candidate)[0]
        if entropy <= best[1]:
            best = [candidate, entropy]
    return best
