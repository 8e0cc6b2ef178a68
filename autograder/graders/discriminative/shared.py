"""What the three files of graders have in common."""

import functools
from collections.abc import Callable
from typing import Any

from hypothesis import example, settings
from hypothesis import strategies as st

from autograder.checks import require

few = settings(max_examples=12)
seeds = st.integers(0, 9999)


def examples(name: str, *values: Any) -> Callable[[Any], Any]:
    """One decorator for several @example lines, so that tests can share them."""
    return lambda test: functools.reduce(lambda t, v: example(**{name: v})(t), values, test)


def is_sequence(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) > 0


def parts(result: Any, count: int, description: str) -> Any:
    require(is_sequence(result) and len(result) == count, description, result)
    return result
