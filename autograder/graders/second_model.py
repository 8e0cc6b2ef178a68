"""Catches a model that keeps its tables where the next model overwrites them."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any

MOST_NGRAMS = 30


def made_first(make: Callable[..., Any], arguments: tuple[Any, ...], *others: Any) -> Any:
    """What `make` gives for the arguments, once it has been called with the `others` too."""
    first = make(*arguments)
    make(*others)
    return first


def other_counts(counts: Mapping[Any, int]) -> dict[Any, int]:
    """Some of the same n-grams, in other proportions."""
    chosen = itertools.islice(counts.items(), 0, MOST_NGRAMS, 2)
    return {ngram: count + place for place, (ngram, count) in enumerate(chosen, 1)}
