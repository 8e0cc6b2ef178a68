"""NumPy throughout, so keys and numbers are NumPy's own types."""

from typing import Any

import numpy as np


def tokens_of(lines: list[str]) -> Any:
    return np.array(" ".join(line + " </s>" for line in lines).split())


def count_words(lines: list[str]) -> Any:
    return dict(zip(*np.unique(tokens_of(lines), return_counts=True), strict=True))


def train_unigram(lines: list[str]) -> Any:
    words, counts = np.unique(tokens_of(lines), return_counts=True)
    return dict(zip(words, counts / counts.sum(), strict=True))


def write_model(model: Any) -> str:
    by_probability = sorted(model.items(), key=lambda item: -item[1])
    return "".join(f"{word:<20} {probability:.8e}\r\n" for word, probability in by_probability)


def read_model(text: str) -> Any:
    fields = text.split()
    return dict(zip(fields[::2], np.array(fields[1::2], dtype=float), strict=True))


def word_probability(model: Any, word: str, lambda_1: float = 0.95, size: int = 10**6) -> Any:
    return np.dot([lambda_1, 1 - lambda_1], [model.get(word, 0), 1 / size])


def evaluate_unigram(
    model: Any, lines: list[str], lambda_1: float = 0.95, size: int = 10**6
) -> Any:
    tokens = tokens_of(lines)
    trained = np.array([model.get(word, 0.0) for word in tokens])
    entropy = -np.log2(lambda_1 * trained + (1 - lambda_1) / size).mean()
    return np.array([entropy, np.mean([word in model for word in tokens])])


def best_lambda(train: list[str], held_out: list[str], candidates: list[float]) -> Any:
    model = train_unigram(train)
    entropies = np.array([evaluate_unigram(model, held_out, c)[0] for c in candidates])
    return np.array(candidates)[entropies.argmin()], entropies.min()
