"""Matrices and vectors for the checks, with numbers short enough to read in a failure."""

from collections.abc import Callable

import numpy as np

from .. import slopes

Batch = tuple[np.ndarray, np.ndarray, np.ndarray]
LEAST_GAP = 0.05


def tenths(rng: np.random.Generator, *shape: int) -> np.ndarray:
    return rng.choice([*range(-15, 0), *range(1, 16)], shape) / 10


def separated_matrix(rows: int, columns: int, seed: int) -> np.ndarray:
    """Its singular values lie apart and above 0, so its SVD is unique but for signs."""
    rng = np.random.default_rng(seed)
    while True:
        matrix = rng.integers(0, 6, (rows, columns)).astype(float)
        singular = np.linalg.svd(matrix, compute_uv=False)
        if np.diff([0, *singular[::-1]]).min() > LEAST_GAP:
            return matrix


def with_fixed_signs(vectors: np.ndarray) -> np.ndarray:
    """Flips columns by a rule that gives a column and its negative the same result."""
    # No column of the checks is at a right angle to these weights.
    weights = np.log(np.arange(len(vectors)) + np.pi)
    return vectors * np.where(weights @ vectors < 0, -1, 1) + 0.0


def word_vectors(words: int, dimensions: int, seed: int) -> np.ndarray:
    """No two of them point the same way, so no query of two of them is zero."""
    rng = np.random.default_rng(seed)
    while True:
        vectors = tenths(rng, words, dimensions) * rng.integers(1, 4, (words, 1))
        units = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
        if np.abs(np.triu(units @ units.T, 1)).max() < 0.999:
            return vectors.round(1)


def batch(pairs: int, noise_words: int, dimensions: int, seed: int) -> Batch:
    rng = np.random.default_rng(seed)
    words, contexts = tenths(rng, 2, pairs, dimensions)
    return words, contexts, tenths(rng, pairs, noise_words, dimensions)


def finite_differences(skipgram_loss: Callable[..., tuple], arrays: Batch) -> list[np.ndarray]:
    """The slope of the loss in every number of each array, by central differences."""
    named = dict(zip(("words", "contexts", "noise"), arrays, strict=True))
    return list(slopes.finite_differences(lambda p: skipgram_loss(*p.values())[0], named).values())
