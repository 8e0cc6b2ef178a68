"""Probabilities that are rescaled at each word, arrays for lists, and </s> as one more state."""

from typing import Any

import numpy as np


def most_frequent_tags(train: Any, words: list[str]) -> Any:
    seen, tags = np.array([pair for sentence in train for pair in sentence]).T

    def commonest(among: Any) -> Any:
        names, counts = np.unique(among, return_counts=True)
        return names[counts.argmax()]

    return tuple(commonest(tags[seen == word] if word in seen else tags) for word in words)


def accuracy(gold: Any, predicted: Any) -> Any:
    return (np.concatenate(gold) == np.concatenate(predicted)).mean()


def estimate_hmm(train: Any, tags: list[str], words: list[str]) -> Any:
    edge = len(tags)
    number = {word: i for i, word in enumerate(words)}
    moves, emitted = np.zeros((edge + 1, edge + 1)), np.zeros((edge, len(words)))
    for sentence in train:
        states = [tags.index(tag) for _, tag in sentence]
        np.add.at(moves, ([edge, *states], [*states, edge]), 1)
        np.add.at(emitted, (states, [number[word] for word, _ in sentence]), 1)
    moves /= moves.sum(axis=1, keepdims=True)
    emitted /= emitted.sum(axis=1, keepdims=True)
    return moves[edge, :edge], moves[:edge, :edge], emitted, moves[:edge, edge]


def path_score(pi: Any, a: Any, b: Any, observations: list[int], path: list[int]) -> Any:
    rows = np.vstack([a, pi])
    steps = [rows[r, s] * b[s, o] for r, s, o in zip([-1, *path], path, observations, strict=False)]
    return np.log(steps).sum() / np.log(2) if all(steps) else -np.inf


def fill_trellis(pi: Any, a: Any, b: Any, observations: list[int]) -> Any:
    scores, back, scale = [], [], 0.0
    ways = pi[:, None]
    for word in observations:
        column = ways.max(axis=1) * b[:, word]
        back.append(ways.argmax(axis=1))
        with np.errstate(divide="ignore"):
            scores.append(np.log2(column) + scale)
        top = column.max() or 1.0
        scale += np.log2(top)
        ways = a.T * (column / top)
    return np.array(scores), np.array(back)


def viterbi(pi: Any, a: Any, b: Any, observations: list[int]) -> Any:
    path = np.zeros(len(observations), dtype=np.int32)
    if not path.size:
        return path, np.float64(0)
    scores, back = fill_trellis(pi, a, b, observations)
    if not np.isfinite(scores[-1]).any():
        raise ValueError
    path[-1] = np.argmax(scores[-1])
    for t in range(path.size - 1, 0, -1):
        path[t - 1] = back[t, path[t]]
    return path, scores[-1, path[-1]]


def viterbi_with_end(pi: Any, a: Any, b: Any, final: Any, observations: list[int]) -> Any:
    if observations == []:
        return (), 0.0
    a, b = np.pad(a, (0, 1)), np.pad(b, (0, 1))
    a[:-1, -1], b[-1, -1] = final, 1
    path, score = viterbi(np.append(pi, 0), a, b, [*observations, b.shape[1] - 1])
    return path[:-1], score


def tag_sentences(train: Any, sentences: Any, weight: float = 0.95, size: int = 10**6) -> Any:
    words, tags = (
        sorted(set(column)) for column in zip(*(p for s in train for p in s), strict=True)
    )
    number = {word: i for i, word in enumerate(words)}
    pi, a, b, final = estimate_hmm(train, tags, words)
    b = weight * np.pad(b, [(0, 0), (0, 1)]) + (1 - weight) / size
    rows = ([number.get(word, len(words)) for word in sentence] for sentence in sentences)
    return [[tags[s] for s in viterbi_with_end(pi, a, b, final, row)[0]] for row in rows]
