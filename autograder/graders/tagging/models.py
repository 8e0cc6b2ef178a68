"""Random trigram HMMs, and oracles that share no code with the reference."""

import itertools
from typing import Any

import numpy as np

from autograder.checks import once

Problem = tuple[np.ndarray, np.ndarray, list[int]]
"""(transition, emission, observations)"""


def make_problem(tags: int, length: int, seed: int, zeros: float = 0.0, words: int = 3) -> Problem:
    """A problem that has a possible path, though about `zeros` of its probabilities are 0."""
    rng = np.random.default_rng(seed)
    observations = rng.integers(words, size=length)
    path = rng.integers(tags, size=length)
    padded = np.array([tags, tags, *path, tags])

    def table(shape: tuple[int, ...], possible: tuple[np.ndarray, ...]) -> np.ndarray:
        weights = rng.uniform(0.2, 1, shape) ** 2
        kept = rng.random(shape) >= zeros
        kept[possible] = True
        rows = weights * kept / weights.sum(axis=-1, keepdims=True)
        return rows.round(3) if tags < 10 else rows

    transition = table((tags + 1,) * 3, (padded[:-2], padded[1:-1], padded[2:]))
    return transition, table((tags, words), (path, observations)), observations.tolist()


def late_winner(tags: int = 24) -> Problem:
    """The best path is the worst by far until the sentence stops, so any beam loses it."""
    rank = np.arange(tags)
    transition = np.zeros((tags + 1,) * 3)
    transition[tags, tags, rank] = 0.5 * 0.05**rank
    transition[:, rank, rank] = 0.4
    transition[:, rank, tags] = 0.5 * 0.03 ** rank[::-1]
    return transition, np.full((tags, 1), 0.3), [0, 0, 0]


def with_twins(problem: Problem) -> Problem:
    """Every tag twice, so that every choice is a tie."""
    transition, emission, observations = problem
    twice = np.repeat(np.arange(len(transition)), 2)[:-1]
    return transition[np.ix_(twice, twice, twice)] / 2, emission[twice[:-1]], observations


def scores_of(problem: Problem, paths: Any) -> np.ndarray:
    transition, emission, observations = problem
    paths = np.array(paths, dtype=int)
    padded = np.pad(paths, [(0, 0), (2, 1)], constant_values=len(emission))
    moves = transition[padded[:, :-2], padded[:, 1:-1], padded[:, 2:]]
    emitted = emission[paths, np.array(observations, dtype=int)]
    with np.errstate(divide="ignore"):
        return np.log2(np.hstack([moves, emitted])).sum(axis=1)


@once
def brute_force(problem: Problem) -> tuple[list[int], float, bool]:
    """A best path, its score, and whether another path is as good."""
    paths = list(itertools.product(range(len(problem[1])), repeat=len(problem[2])))
    scores = scores_of(problem, paths)
    is_tied = np.count_nonzero(scores >= scores.max() - 1e-4) > 1
    return list(paths[scores.argmax()]), float(scores.max()), bool(is_tied)
