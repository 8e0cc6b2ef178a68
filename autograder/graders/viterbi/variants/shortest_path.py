"""Decoding as Dijkstra's shortest path over costs, with no trellis, and its own error class."""

import heapq
import math
from collections import Counter
from fractions import Fraction
from itertools import chain, pairwise
from statistics import mode
from typing import Any, NamedTuple

import numpy as np


class NoPath(ValueError):
    pass


class Best(NamedTuple):
    path: tuple[int, ...]
    score: float


def cost(probability: float) -> float:
    return -math.log2(probability) if probability else math.inf


def most_frequent_tags(train: Any, words: list[str]) -> list[str]:
    pairs = list(chain.from_iterable(train))
    winner = {word: tag for (word, tag), _ in reversed(Counter(pairs).most_common())}
    fallback = mode(tag for _, tag in reversed(pairs))
    return [winner.get(word, fallback) for word in words]


def accuracy(gold: Any, predicted: Any) -> Fraction:
    same = Counter(map(str.__eq__, chain(*gold), chain(*predicted)))
    return Fraction(same[True], same.total())


def estimate_hmm(train: Any, tags: list[str], words: list[str]) -> Any:
    pairs = Counter(chain.from_iterable(train))
    total = Counter(tag for _, tag in pairs.elements())
    moves = Counter((a[1], b[1]) for sentence in train for a, b in pairwise(sentence))
    first, last = (Counter(sentence[i][1] for sentence in train) for i in (0, -1))
    return (
        np.array([first[tag] / len(train) for tag in tags]),
        np.array([[moves[a, b] / total[a] for b in tags] for a in tags]),
        np.array([[pairs[word, tag] / total[tag] for word in words] for tag in tags]),
        np.array([last[tag] / total[tag] for tag in tags]),
    )


def path_score(initial: Any, transition: Any, emission: Any, words: Any, path: Any) -> float:
    factors = [initial[s] for s in path[:1]] + [transition[move] for move in pairwise(path)]
    factors += [emission[pair] for pair in zip(path, words, strict=True)]
    return -math.fsum(map(cost, factors))


def fill_trellis(initial: Any, transition: Any, emission: Any, words: Any) -> Any:
    states = range(len(initial))
    cells = [[(cost(initial[s] * emission[s, words[0]]), -1) for s in states]]
    for word in words[1:]:
        ways = [[(cells[-1][r][0] + cost(transition[r, s]), r) for r in states] for s in states]
        cells.append([(c + cost(emission[s, word]), r) for s, (c, r) in enumerate(map(min, ways))])
    table = np.array(cells)
    return -table[..., 0], table[..., 1].astype(int)


def search(initial: Any, transition: Any, emission: Any, final: Any, words: Any) -> Best:
    if not words:
        return Best((), 0.0)
    came_from: dict[tuple[int, int], int] = {}
    queue = [(0.0, -1, -1, -1)]
    while queue:
        spent, t, state, previous = heapq.heappop(queue)
        if (t, state) in came_from:
            continue
        came_from[t, state] = previous
        if t == len(words) - 1:
            path = [state]
            for position in range(t, 0, -1):
                path.append(came_from[position, path[-1]])
            return Best(tuple(reversed(path)), -spent)
        steps = (initial if t < 0 else transition[state]) * emission[:, words[t + 1]]
        for following, p in enumerate(steps * final if t == len(words) - 2 else steps):
            if p:
                heapq.heappush(queue, (spent + cost(p), t + 1, following, state))
    raise NoPath


def viterbi(initial: Any, transition: Any, emission: Any, words: Any) -> Best:
    return search(initial, transition, emission, 1.0, words)


def viterbi_with_end(initial: Any, transition: Any, emission: Any, final: Any, words: Any) -> Best:
    return search(initial, transition, emission, final, words)


def tag_sentences(train: Any, sentences: Any, lambda_1: float = 0.95, size: int = 10**6) -> Any:
    tags = sorted({tag for _, tag in chain(*train)}, reverse=True)
    words = sorted({word for word, _ in chain(*train)} | set(chain(*sentences)))
    number = dict(zip(words, range(len(words)), strict=True))
    initial, transition, emission, final = estimate_hmm(train, tags, words)
    hmm = initial, transition, emission * lambda_1 + (1 - lambda_1) / size, final
    paths = (search(*hmm, [number[word] for word in sentence]).path for sentence in sentences)
    return [tuple(tags[state] for state in path) for path in paths]
