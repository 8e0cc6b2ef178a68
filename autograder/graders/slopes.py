"""Gradients by definition, to check those that are derived."""

from collections.abc import Callable

import numpy as np

Params = dict[str, np.ndarray]


def finite_differences(loss: Callable[[Params], float], params: Params) -> Params:
    """The slope of `loss` in every number of `params`, by central differences."""
    step = 1e-5
    slopes = {name: np.zeros(array.shape) for name, array in params.items()}
    for name, array in params.items():
        for place in np.ndindex(array.shape):
            nudge = np.zeros(array.shape)
            nudge[place] = step
            above, below = (loss({**params, name: array + by}) for by in (nudge, -nudge))
            slopes[name][place] = (above - below) / (2 * step)
    return slopes
