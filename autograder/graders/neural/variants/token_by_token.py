"""One token at a time, with outer products, and one walk back through time for each loss."""

import math
from typing import Any

import numpy as np


def make_windows(ids: Any, offsets: Any) -> Any:
    reach = max(abs(offset) for offset in offsets)
    padded = [0] * reach + ids + [0] * reach
    return [[padded[reach + t + offset] for offset in offsets] for t in range(len(ids))]


def log_softmax(row: Any) -> Any:
    top = max(row)
    return row - top - math.log(math.fsum(math.exp(score - top) for score in row))


def cross_entropy(scores: Any, targets: Any) -> Any:
    loss, gradient = 0.0, np.zeros(scores.shape)
    for t, target in enumerate(targets):
        logs = log_softmax(scores[t])
        loss -= logs[target] / math.log(2) / len(targets)
        gradient[t] = np.exp(logs)
        gradient[t][target] -= 1
    print("loss", loss)
    return [loss, gradient / math.log(2) / len(targets)]


def forward(p: Any, window: Any) -> Any:
    x = np.concatenate([p["E"][word] for word in window])
    h = np.tanh(np.dot(x, p["W"]) + p["b"])
    return x, h, np.dot(h, p["U"]) + p["c"]


def window_scores(p: Any, windows: Any) -> Any:
    return np.stack([forward(p, window)[2] for window in windows])


def window_loss(p: Any, windows: Any, targets: Any, decay: float = 0) -> Any:
    loss, d_scores = cross_entropy(window_scores(p, windows), targets)
    grads = {name: array * (decay if array.ndim == 2 else 0) for name, array in p.items()}
    for window, d in zip(windows, d_scores, strict=True):
        x, h, _ = forward(p, window)
        back = p["U"] @ d * (1 - h * h)
        grads["c"] += d
        grads["U"] += np.outer(h, d)
        grads["b"] += back
        grads["W"] += np.outer(x, back)
        for word, part in zip(window, np.split(p["W"] @ back, len(window)), strict=True):
            grads["E"][word] += part
    return [loss + 0.5 * decay * sum(np.linalg.norm(p[name]) ** 2 for name in "EWU"), grads]


def elman_states(p: Any, inputs: Any) -> Any:
    h = np.zeros((len(inputs) + 1, len(p["b"])))
    for t, word in enumerate(inputs):
        h[t + 1] = np.tanh(p["b"] + p["R"].T @ h[t] + p["W"].T @ p["E"][word])
    return h[1:]


def elman_loss(p: Any, inputs: Any, targets: Any) -> Any:
    h = elman_states(p, inputs)
    loss, d_scores = cross_entropy(h @ p["U"] + p["c"], targets)
    grads = {name: np.zeros(array.shape) for name, array in p.items()}
    sums = np.zeros(h.shape)
    for end, d in enumerate(d_scores):
        grads["c"] += d
        grads["U"] += np.outer(h[end], d)
        back = p["U"] @ d
        for t in range(end, -1, -1):
            back = back * (1 - h[t] ** 2)
            sums[t] += back
            back = p["R"] @ back
    for t, word in enumerate(inputs):
        grads["b"] += sums[t]
        grads["W"] += np.outer(p["E"][word], sums[t])
        grads["E"][word] += p["W"] @ sums[t]
        if t:
            grads["R"] += np.outer(h[t - 1], sums[t])
    return loss, grads


def elman_probabilities(p: Any, sentence: Any) -> Any:
    steps = zip(elman_states(p, [0, *sentence]), [*sentence, 0], strict=True)
    return [math.exp(log_softmax(h @ p["U"] + p["c"])[word]) for h, word in steps]


def best_mixture(neural: Any, ngram: Any, candidates: Any) -> Any:
    best = [0.0, math.inf]
    for weight in candidates:
        nats = sum(math.log(b + weight * (a - b)) for a, b in zip(neural, ngram, strict=True))
        perplexity = math.exp(-nats / len(neural))
        if perplexity <= best[1]:
            best = [weight, perplexity]
    return best
