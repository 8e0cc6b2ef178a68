"""Measures what one edit does by itself, where it does not make every case pass."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..show import show
from .editor import UNEDITED
from .kinds import LEAST_MENDED
from .trials import CRASHED, MOST_STEPS, Case, Trials, Verdict
from .values import MOST_LEAVES, has_fraction, plain, same

MEASURED_CASES = 16
OUTWEIGHING = 3
NOISE = 1e-9


@dataclass
class Effect:
    """The numbers count failing cases."""

    mended: int = 0
    nearer: int = 0
    farther: int = 0
    changed: int = 0
    is_harmful: bool = False
    """A passing case fails, or a case that gave a result raises."""
    outweighs: bool = False
    """It mends several times as many cases as it breaks. Wrong code passes a few by luck."""
    gained: set[str] = field(default_factory=set)
    """The fractions in the results that become right, which luck would hardly give."""
    loses_parts: bool = False

    @property
    def gains_parts(self) -> bool:
        return bool(self.gained) and not self.loses_parts

    @property
    def helps(self) -> bool:
        is_nearer = self.mended + self.nearer > 2 * self.farther
        return self.outweighs or ((is_nearer or self.gains_parts) and not self.is_harmful)


class Effects:
    def __init__(self, trials: Trials) -> None:
        self._trials = trials
        self._cases = trials.small[:: 1 + len(trials.small) // MEASURED_CASES]
        self._unedited: dict[Case, Verdict] = {}
        self._known: dict[int, Effect] = {}

    def of(self, number: int) -> Effect:
        if number not in self._known:
            befores = [self.unedited(case) for case in self._cases]
            effect = Effect(is_harmful=not self._trials.breaks_nothing(number))
            for case, before in zip(self._cases, befores, strict=True):
                _add(effect, before, self._trials.finish(number, case))
            if effect.is_harmful and effect.mended >= LEAST_MENDED:
                mended = effect.mended * len(self._trials.small) / len(self._cases)
                effect.outweighs = mended >= OUTWEIGHING * max(self._trials.broken_by(number), 1)
            self._known[number] = effect
        return self._known[number]

    def unedited(self, case: Case) -> Verdict:
        if case not in self._unedited:
            self._unedited[case] = self._trials.finish(UNEDITED, case, MOST_STEPS // 50)
        return self._unedited[case]


def gains_parts(before: Verdict, after: Verdict) -> bool:
    effect = Effect()
    _add(effect, before, after)
    return effect.gains_parts


def _add(effect: Effect, before: Verdict, after: Verdict) -> None:
    effect.changed += after.passed or after.behaviour != before.behaviour
    if after.passed:
        effect.mended += 1
        return
    effect.is_harmful |= before.distance < CRASHED == after.distance
    effect.nearer += after.distance < before.distance - NOISE
    effect.farther += after.distance > before.distance + NOISE
    # A check that calls the code several times may now fail at another call.
    if before.results and after.results and same(before.results[1], after.results[1]):
        old, new = (dict(_right_parts(*verdict.results)) for verdict in (before, after))
        gained = (new[path] for path in new.keys() - old.keys())
        effect.gained |= set(map(show, filter(has_fraction, gained)))
        effect.loses_parts |= bool(old.keys() - new.keys())


def _right_parts(
    actual: Any, expected: Any, path: tuple[Any, ...] = ()
) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Where each innermost part that is right stands, and its value."""
    actual, expected = plain(actual), plain(expected)
    if isinstance(actual, dict) and isinstance(expected, dict):
        keys = [key for key in expected if key in actual]
    elif isinstance(actual, (list, tuple)) and isinstance(expected, (list, tuple)):
        keys = [*range(len(expected))] if len(actual) == len(expected) else []
    else:
        keys = []
        if same(actual, expected):
            yield path, expected
    for key in keys[: MOST_LEAVES // 4 ** len(path)]:
        yield from _right_parts(actual[key], expected[key], (*path, key))
