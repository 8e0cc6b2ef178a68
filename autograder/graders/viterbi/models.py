"""The HMMs that the graders use, and oracles that share no code with the reference."""

import functools
import itertools
import json
from pathlib import Path
from typing import Any

import numpy as np
from hypothesis import strategies as st

from autograder.checks import once

Problem = tuple[np.ndarray, np.ndarray, np.ndarray, list[int]]
"""(initial, transition, emission, observations)"""

PRIMES = sorted(set(range(2, 2000)).difference(*(range(d * d, 2000, d) for d in range(2, 45))))


def make_problem(
    states: int, length: int, seed: int, zeros: float = 0.0, words: int = 3
) -> Problem:
    """A problem that has a possible path, though about `zeros` of its probabilities are 0.

    All others are different primes over a power of ten. Two paths then tie only if they have the
    same factors, so even a wrong decoder's score does not depend on how it breaks ties.
    """
    rng = np.random.default_rng(seed)
    scale = 1000 if states <= 4 else 100_000
    primes = [prime for prime in PRIMES if prime * max(states, words) <= scale]
    values = rng.choice(primes, states * (1 + states + words), replace=False) / scale
    observations = rng.integers(words, size=length)
    path = rng.integers(states, size=length)
    table = values.reshape(states, -1)
    kept = rng.random(table.shape) >= zeros
    kept[path[0], 0] = kept[path[:-1], 1 + path[1:]] = kept[path, 1 + states + observations] = True
    initial, transition, emission = np.split(table * kept, [1, 1 + states], axis=1)
    return initial.ravel(), transition.copy(), emission.copy(), observations.tolist()


def problems(zeros: float = 0.0) -> st.SearchStrategy[Problem]:
    sizes = st.integers(2, 4), st.integers(1, 5)
    return st.builds(make_problem, *sizes, st.integers(0, 999), st.just(zeros))


def late_winner(states: int = 24) -> Problem:
    """The best path is the worst by far until the last word, so any beam loses it."""
    rank = np.arange(states)
    emission = np.column_stack([np.full(states, 0.3), 0.5 * 0.03 ** rank[::-1]])
    return 0.5 * 0.05**rank, np.eye(states) * 0.7, emission, [0, 0, 1]


def with_twins(problem: Problem) -> Problem:
    """Every state twice, so that every choice is a tie."""
    initial, transition, emission, observations = problem
    twice = np.repeat(np.arange(len(initial)), 2)
    return initial[twice] / 2, transition[twice][:, twice] / 2, emission[twice], observations


def with_rare_words(problem: Problem, factor: float = 1e-30) -> Problem:
    """Emissions below any small number that might be added to them or taken for 0."""
    initial, transition, emission, observations = problem
    return initial, transition, emission * factor, observations


@functools.cache
def _read(path: Path) -> Any:
    return json.loads(path.read_text("utf-8"))


def worked_example(data: Path, name: str) -> tuple[Problem, list[str], list[str]]:
    """The problem, its tags and its words."""
    hmm = _read(data / f"{name}.json")
    initial, transition, emission = (
        np.array(hmm[k]) for k in ("initial", "transition", "emission")
    )
    observations = list(range(len(hmm["words"])))
    return (initial, transition, emission, observations), hmm["tags"], hmm["words"]


def scores_of(problem: Problem, paths: Any, final: np.ndarray | None = None) -> np.ndarray:
    initial, transition, emission, observations = problem
    paths = np.array(paths, dtype=int)
    factors = [
        initial[paths[:, :1]],
        transition[paths[:, :-1], paths[:, 1:]],
        emission[paths, observations],
        *([] if final is None else [final[paths[:, -1:]]]),
    ]
    with np.errstate(divide="ignore"):
        return np.log2(np.hstack(factors)).sum(axis=1)


@once
def brute_force(problem: Problem, final: np.ndarray | None = None) -> tuple[list[int], float]:
    """A best path and its score, from the scores of all paths."""
    paths = list(itertools.product(range(len(problem[0])), repeat=len(problem[3])))
    scores = scores_of(problem, paths, final)
    return list(paths[scores.argmax()]), float(scores.max())
