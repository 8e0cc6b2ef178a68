"""Drives Hypothesis so that a seed alone decides which cases it makes."""

import contextlib
import gc
from collections.abc import Callable, Iterator
from typing import Any

from autograder import wire
from autograder.course.layout import digest

from .hypothesis_adapter import independent_of_the_process
from .suite import Check


class _Fails(Exception):
    pass


@contextlib.contextmanager
def _sparing_old_objects() -> Iterator[None]:
    """Hypothesis's first run collects garbage, and to go through all the imports takes 0.1 s."""
    is_ours = not gc.get_freeze_count()
    if is_ours:
        gc.freeze()
    try:
        yield
    finally:
        if is_ours:
            gc.unfreeze()


def explore(check: Check, seed: int, fails: Callable[[bytes], bool]) -> None:
    """Offer `fails` the check's cases, encoded. After the first that fails, offer smaller ones."""
    from hypothesis import HealthCheck, Phase, Verbosity, given, settings
    from hypothesis import seed as with_seed
    from hypothesis import strategies as st

    @with_seed(int(digest([f"{seed} {check.name}".encode()])[:16], 16))
    @settings(
        settings.get_profile("default"),
        max_examples=check.examples,
        phases=[Phase.generate, Phase.shrink],
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        print_blob=False,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
    )
    @given(st.tuples(*check.strategies.values()))
    def offer(values: tuple[Any, ...]) -> None:
        if fails(wire.encode(dict(zip(check.strategies, values, strict=True)))):
            raise _Fails

    with independent_of_the_process(), _sparing_old_objects(), contextlib.suppress(_Fails):
        offer()
