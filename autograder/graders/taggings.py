"""Judges a tagger's answers by their scores, so that any best tagging passes."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from autograder.checks import Mismatch, Shown, show

Row = tuple[list[str], Any, list[str]]
"""A sentence, the submission's tags and the reference's."""
TOLERANCE = 1e-6
# Different faults often spoil one sentence alike, so a mistake is known by several.
MOST_COMPARED = 3


def expect_best_scores(rows: Iterable[Row], score: Callable[[Sequence[str], Any], float]) -> None:
    scored = (
        (words, tags, right, score(words, tags), score(words, right))
        for words, tags, right in rows
        if list(tags) != right
    )
    worse = (row for row in scored if row[3] < row[4] - TOLERANCE)
    if wrong := list(itertools.islice(worse, MOST_COMPARED)):
        words, tags, right, own, highest = wrong[0]
        scores = " ".join(f"{row[3]:.5f}" for row in wrong)
        raise Mismatch(
            f"Your tags for {show(words, 200)} are {show(tags, 200)}, which is not best.",
            f"the score {show(highest)}, as for {show(right)}",
            # An invalid answer scores -inf, and is then known by the answer itself.
            Shown(scores, own) if math.isfinite(own) else own,
        )
