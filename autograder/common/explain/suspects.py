"""Finds the event or the branch that sets the failing cases apart from the passing ones."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

from ..show import printable
from .editor import Event
from .wording import EVENTS, Found

COMMON = ("default", "drops-repeats", "overwrites", "uneven")
"""Right code does these all the time, so they must fit the failures without an exception."""
BRANCH = "every failing case reaches this branch, and no passing case does."
MANY_CASES = 10
MOST_CHANCE = 0.01
MOST_CHANCE_OF_A_COMMON_ONE = 0.002
Runs = Sequence[Collection[Any]]
"""What was noted in each case."""


def suspect_event(
    failing: Runs, passing: Runs, evident: Collection[str] = (), some_raise: bool = False
) -> list[Found]:
    """One that only failing cases have, too often for chance.

    The `evident` kinds are sure to change the results, so one failing case among many is enough.
    Cases that raise are not among the `failing`.
    """
    bad = Counter(event for run in failing for event in set(run))
    good = {event for run in passing for event in run}
    chances: dict[Event, tuple[bool, float]] = {}
    for event, count in bad.items():
        chance = _chance(count, len(failing), len(passing))
        is_in_all, is_common = count == len(failing), event.kind in COMMON
        if is_common:
            fits = is_in_all and chance <= MOST_CHANCE_OF_A_COMMON_ONE
        else:
            is_rare = is_in_all or len(passing) >= MANY_CASES
            fits = chance <= MOST_CHANCE or (event.kind in evident and is_rare)
        if fits and event not in good and event.kind in EVENTS.keys() - {"changes"}:
            chances[event] = (is_common, chance)
    best = [event for event, chance in chances.items() if chance == min(chances.values())]
    if len({event.line for event in best}) != 1 and len({event.code for event in best}) != 1:
        return []
    event = min(best, key=lambda event: (event.line, len(event.code)))
    share = "every failing case"
    if bad[event] < len(failing):
        share = f"{bad[event]} of the {len(failing)} failing cases"
    counted = f" That happens in {share}{' with a result' * some_raise}, and in no passing case."
    return [_finding(event, counted)]


def changed_argument(runs: Runs) -> list[Found]:
    """`runs` are those after which an argument was seen to differ."""
    events = {event for run in runs for event in run if event.kind == "changes"}
    always = [event for event in events if all(event in run for run in runs)]
    return [_finding(event, "") for event in sorted(always or events)[:1]]


def suspect_branch(failing: Runs, passing: Runs, least: int) -> list[Found]:
    """A block that all failing calls reach, and no passing one."""
    if len(failing) < least or len(passing) < 2 * least:
        return []
    places = set.intersection(*map(set, failing)).difference(*passing)
    return [
        Found("line", printable(f"{file[:100]}, line {line}: {BRANCH}"), (line,), file)
        for file, line in (places if len(places) == 1 else ())
    ]


def _chance(count: int, failing: int, passing: int) -> float:
    """Fisher's exact test: that all of the cases with an event fail, if it does not matter."""
    return math.comb(failing, count) / math.comb(failing + passing, count)


def _finding(event: Event, more: str) -> Found:
    said = EVENTS[event.kind].format(f"`{event.code[:120]}`")
    text = f"{event.file[:100]}, line {event.line}: {said}.{more}"
    return Found("line", printable(text), (event.line,), event.file)
