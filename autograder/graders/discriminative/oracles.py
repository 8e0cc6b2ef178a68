"""Made-up models, and answers by enumeration that share no code with the reference."""

import itertools
from collections.abc import Sequence

import numpy as np

from autograder.checks import once

from .. import slopes

Problem = tuple[np.ndarray, np.ndarray, np.ndarray, list[int]]


def make_scores(n: int, tag_count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """(emission, transition), with two decimals so that a failure can be worked by hand."""
    rng = np.random.default_rng(seed)
    emission = rng.uniform(-3, 3, (n, tag_count)).round(2)
    return emission, rng.uniform(-3, 3, (tag_count + 1, tag_count)).round(2)


def make_problem(n: int, tag_count: int, feature_count: int, seed: int) -> Problem:
    """(weights, transition, features, tags)"""
    weights, transition = make_scores(feature_count, tag_count, seed)
    rng = np.random.default_rng([seed, n])
    features = rng.choice([0.0, 0.0, 1.0, 1.0, 0.5, 2.0], (n, feature_count))
    return weights, transition, features, rng.integers(tag_count, size=n).tolist()


def all_paths(n: int, tag_count: int) -> np.ndarray:
    return np.array(list(itertools.product(range(tag_count), repeat=n)))


def path_scores(
    emission: np.ndarray,
    transition: np.ndarray,
    paths: np.ndarray | Sequence[Sequence[int]],
    local: bool = False,
) -> np.ndarray:
    tags = np.asarray(paths)
    previous = np.insert(tags[:, :-1], 0, len(transition) - 1, axis=1)
    steps = emission[np.arange(len(emission)), tags] + transition[previous, tags]
    if local:
        steps -= np.log2(np.exp2(emission + transition[previous]).sum(axis=-1))
    return steps.sum(axis=1)


@once
def best_score(emission: np.ndarray, transition: np.ndarray, local: bool = False) -> float:
    return float(path_scores(emission, transition, all_paths(*emission.shape), local).max())


@once
def log_partition(emission: np.ndarray, transition: np.ndarray) -> float:
    return _log_partition(emission, transition)


def _log_partition(emission: np.ndarray, transition: np.ndarray) -> float:
    scores = path_scores(emission, transition, all_paths(*emission.shape))
    return float(np.log2(np.exp2(scores).sum()))


def loss_by_definition(
    task: str,
    weights: np.ndarray,
    transition: np.ndarray,
    features: np.ndarray,
    tags: list[int],
    l2: float = 0.0,
) -> float:
    emission, local = features @ weights, task == "memm_loss"
    log_p = path_scores(emission, transition, [tags], local)[0]
    if not local:
        log_p -= _log_partition(emission, transition)
    return float(l2 / 2 * (np.square(weights).sum() + np.square(transition).sum()) - log_p)


@once
def finite_differences(task: str, problem: Problem, which: int, l2: float = 0.0) -> np.ndarray:
    """The slope of the loss along each cell of the weights (0) or of the transitions (1)."""
    weights, transition, features, tags = problem

    def loss(nudged: slopes.Params) -> float:
        arrays = [weights, transition]
        arrays[which] = nudged["array"]
        return loss_by_definition(task, arrays[0], arrays[1], features, tags, l2)

    found = slopes.finite_differences(loss, {"array": (weights, transition)[which]})
    return found["array"].round(7) + 0.0
