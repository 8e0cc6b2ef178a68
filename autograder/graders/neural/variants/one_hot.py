"""One-hot matrices and einsum in place of indexing, with NumPy scalars as results."""

from itertools import accumulate
from typing import Any

import numpy as np


def one_hot(ids: Any, size: int) -> Any:
    return (np.asarray(ids)[..., None] == np.arange(size)).astype(float)


def make_windows(ids: Any, offsets: Any) -> Any:
    places = np.add.outer(np.arange(len(ids)), offsets)
    inside = (places >= 0) & (places < len(ids))
    return (np.take(ids, places, mode="clip") * inside).astype(np.int32)


def log_softmax(scores: Any) -> Any:
    return scores - np.logaddexp.reduce(scores, axis=1)[:, None]


def cross_entropy(scores: Any, targets: Any) -> Any:
    gold, logs = one_hot(targets, scores.shape[1]), log_softmax(scores)
    per_token = np.log2(np.e) / len(scores)
    return -(gold * logs).sum() * per_token, (np.exp(logs) - gold) * per_token


def hidden_layer(p: Any, windows: Any) -> Any:
    picks = one_hot(windows, len(p["E"]))
    blocks = p["W"].reshape(picks.shape[1], -1, len(p["b"]))
    return picks, blocks, np.tanh(np.einsum("tkd,kdh->th", picks @ p["E"], blocks) + p["b"])


def window_scores(p: Any, windows: Any) -> Any:
    return p["c"] + hidden_layer(p, windows)[2].dot(p["U"])


def window_loss(p: Any, windows: Any, targets: Any, decay: float = 0.0) -> Any:
    picks, blocks, h = hidden_layer(p, windows)
    loss, d = cross_entropy(h @ p["U"] + p["c"], targets)
    back = (1 - h) * (1 + h) * (d @ p["U"].T)
    return loss + decay * sum(np.vdot(p[name], p[name]) for name in "UWE") / 2, {
        "c": d.sum(0),
        "U": h.T @ d + decay * p["U"],
        "b": back.sum(0),
        "W": np.vstack(np.einsum("tkd,th->kdh", picks @ p["E"], back)) + decay * p["W"],
        "E": np.einsum("tkv,th,kdh->vd", picks, back, blocks, optimize=True) + decay * p["E"],
    }


def elman_states(p: Any, inputs: Any) -> Any:
    first, *rest = one_hot(inputs, len(p["E"])) @ p["E"] @ p["W"] + p["b"]
    steps = accumulate(rest, lambda h, x: np.tanh(x + h @ p["R"]), initial=np.tanh(first))
    return np.vstack(list(steps))


def elman_loss(p: Any, inputs: Any, targets: Any) -> Any:
    picks, h = one_hot(inputs, len(p["E"])), elman_states(p, inputs)
    loss, d = cross_entropy(h @ p["U"] + p["c"], targets)
    back = np.zeros((len(h) + 1, h.shape[1]))
    for t in range(len(h))[::-1]:
        back[t] = (p["U"] @ d[t] + p["R"] @ back[t + 1]) * (1 - np.square(h[t]))
    gradients = {"R": h.T @ back[1:], "b": back.sum(0), "U": h.T @ d, "c": d.sum(0)}
    by_word = picks.T @ back[:-1]
    return loss, gradients | {"E": by_word @ p["W"].T, "W": p["E"].T @ by_word}


def elman_probabilities(p: Any, sentence: Any) -> Any:
    words = [0, *sentence, 0]
    logs = log_softmax(elman_states(p, words[:-1]) @ p["U"] + p["c"])
    return np.exp((logs * one_hot(words[1:], len(p["c"]))).sum(1))


def best_mixture(neural: Any, ngram: Any, candidates: Any) -> Any:
    weights = np.array(candidates)
    mixed = np.outer(weights, neural) + np.outer(1 - weights, ngram)
    perplexities = np.exp(-np.log(mixed).mean(axis=1))
    return np.array([weights[perplexities.argmin()], perplexities.min()])
