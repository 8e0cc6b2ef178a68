"""Networks and examples for the checks, with numbers short enough to read in a failure."""

from typing import NamedTuple

import numpy as np

from ..slopes import Params
from ..slopes import finite_differences as finite_differences


class Sizes(NamedTuple):
    tokens: int
    words: int
    embedding: int
    hidden: int
    outputs: int
    width: int = 1
    seed: int = 0


def network(sizes: Sizes, recurrent: bool = False) -> Params:
    rng = np.random.default_rng(sizes.seed)
    shapes = {
        "E": (sizes.words, sizes.embedding),
        "W": (sizes.width * sizes.embedding, sizes.hidden),
        "b": (sizes.hidden,),
        "U": (sizes.hidden, sizes.outputs),
        "c": (sizes.outputs,),
    }
    # Larger weights would saturate a wide layer, and make a long recurrence chaotic.
    scale = 10 if sizes.hidden < 5 else 100
    tenths = [*range(-9, 0), *range(1, 10)]
    params = {name: rng.choice(tenths, shape) / scale for name, shape in shapes.items()}
    if recurrent:
        params["R"] = rng.choice(tenths, (sizes.hidden, sizes.hidden)) / scale
    return params


def window_example(sizes: Sizes) -> tuple[np.ndarray, list[int]]:
    rng = np.random.default_rng([sizes.seed, 1])
    windows = rng.integers(sizes.words, size=(sizes.tokens, sizes.width))
    return windows, rng.integers(sizes.outputs, size=sizes.tokens).tolist()


def sequence_example(sizes: Sizes) -> tuple[list[int], list[int]]:
    windows, targets = window_example(sizes)
    return windows[:, 0].tolist(), targets


def long_memory() -> Params:
    """A network whose state hardly fades, so that a gradient cut off after many steps shows."""
    params = network(Sizes(0, 3, 2, 2, 3))
    return {**params, "W": params["W"] / 100, "b": np.zeros(2), "R": np.array([[0, 1], [-1.0, 0]])}
