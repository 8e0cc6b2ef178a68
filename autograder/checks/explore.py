"""Drives Hypothesis so that a seed alone decides which cases it makes."""

import contextlib
import os
from collections.abc import Callable, Iterator
from typing import Any

from autograder.course.corpora import cache_folder
from autograder.course.layout import digest
from autograder.sandbox import wire

from .suite import Check


class _Fails(Exception):
    pass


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

    with _independent_of_the_process(), contextlib.suppress(_Fails):
        offer()


@contextlib.contextmanager
def _independent_of_the_process() -> Iterator[None]:
    """Hypothesis mixes in literals from whichever modules are imported; two commands would
    then give one class different cases. It has no setting for this."""
    from hypothesis.configuration import set_hypothesis_home_dir
    from hypothesis.internal.conjecture import providers

    if "HYPOTHESIS_STORAGE_DIRECTORY" not in os.environ:
        set_hypothesis_home_dir(cache_folder() / "hypothesis")
    original = providers._get_local_constants
    nothing = providers.Constants()
    vars(providers).update(_get_local_constants=lambda: nothing)
    providers.CONSTANTS_CACHE.cache.clear()
    try:
        yield
    finally:
        vars(providers).update(_get_local_constants=original)
        providers.CONSTANTS_CACHE.cache.clear()
