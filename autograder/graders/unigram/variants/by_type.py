"""Sums over word types, with exact fractions, regular expressions and a named tuple."""

import math
import re
from collections import Counter
from fractions import Fraction
from typing import Any, NamedTuple


class Scores(NamedTuple):
    entropy: float
    coverage: float


def count_words(lines: list[str]) -> Counter[str]:
    return Counter(re.findall(r"\S+", "\n".join(lines))) + Counter({"</s>": len(lines)})


def train_unigram(lines: list[str]) -> dict[str, Fraction]:
    counts = count_words(lines)
    total = counts.total()
    return {word: Fraction(count, total) for word, count in counts.most_common()}


def write_model(model: Any) -> str:
    return (
        "\n".join("\t".join([word, repr(float(p))]) for word, p in reversed(model.items())) + "\n"
    )


def read_model(text: str) -> dict[str, float]:
    return {word: float(number) for word, number in re.findall(r"(\S+)[ \t]+(\S+)", text)}


def word_probability(model: Any, word: str, lambda_1: float = 0.95, size: int = 10**6) -> float:
    uniform = 1 / size
    return uniform + lambda_1 * (model.get(word, 0) - uniform)


def evaluate_unigram(
    model: Any, lines: list[str], lambda_1: float = 0.95, size: int = 10**6
) -> Scores:
    shares = train_unigram(lines).items()
    nats = math.fsum(s * -math.log(word_probability(model, w, lambda_1, size)) for w, s in shares)
    return Scores(nats / math.log(2), float(sum(s for w, s in shares if w in model)))


def best_lambda(train: list[str], held_out: list[str], candidates: list[float]) -> Any:
    model = train_unigram(train)
    return min((evaluate_unigram(model, held_out, c).entropy, c) for c in candidates)[::-1]
