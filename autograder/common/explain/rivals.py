"""Tests an edit that works against other edits, before it is taken for the fault.

Passing the cases does not show that an edit is at the fault: it may only switch the faulty code
off, or make up for it somewhere else.
"""

import contextlib
import itertools
from collections.abc import Callable, Iterator, Sequence

from .editor import NO_DECOY, Proposal
from .kinds import (
    HIDING,
    INVERSIONS,
    LUCKY,
    MOVABLE,
    PATCHES,
    REMOVALS,
    RESETS,
    STIRS,
    SWITCHES,
    TELLING,
    UNSURE,
)
from .trials import Interrupted, Trials

Works = Callable[[Proposal], bool]
"""Whether an edit does at least what the one in question does."""
LIKELY_RANK = 3
RIVALS_BUDGET = 400


def vetted(edit: Proposal, others: Sequence[Proposal], works: Works) -> Proposal | None:
    """The edit, a plainer one in its place, or None if it only pads a value."""
    if edit.kind in RESETS or edit.kind in REMOVALS - {"extra-part"}:
        return edit
    others = [other for other in others if other.file == edit.file]
    with contextlib.suppress(Interrupted):
        if plainer := next((o for o in others if _is_plainer(o, edit) and works(o)), None):
            return edit._replace(kind="range") if _only_widens(plainer, edit) else plainer
        # If another new value does as well, the cases do not ask for this one.
        if edit.decoy != NO_DECOY and works(edit._replace(number=edit.decoy)):
            return None if edit.kind in PATCHES | HIDING else edit._replace(kind=UNSURE)
        for other in itertools.islice(_elsewhere(edit, others, works), 2):
            edit = _with_rival(edit, other)
    return edit


def vetted_in(
    trials: Trials, edit: Proposal, others: Sequence[Proposal], works: Works
) -> Proposal | None:
    """Like `vetted`, with a budget of its own."""
    with trials.own_budget(RIVALS_BUDGET):
        return vetted(edit, others, works)


def _with_rival(edit: Proposal, other: Proposal) -> Proposal:
    rival = (other.number, other.kind, other.line)
    return edit._replace(second_rival=rival) if edit.rival else edit._replace(rival=rival)


def _is_plainer(other: Proposal, edit: Proposal) -> bool:
    """If the code is right without a special case, then that case is at fault in any event."""
    if edit.kind in REMOVALS:
        return False
    if other.kind in RESETS and edit.kind in STIRS:  # `-x` is a copy of x too
        return other.line == edit.line
    if edit.kind in TELLING:  # inside the special case, such an edit says more
        return other.kind in SWITCHES and other.line > edit.line
    # Without `// 2` a result may be right up to a factor, but the slip is the `//`.
    is_beside = other.line == edit.line and (edit.kind, edit.rank) != ("operator", 1)
    return other.kind in SWITCHES or (other.kind in REMOVALS and is_beside)


def _only_widens(removal: Proposal, edit: Proposal) -> bool:
    """If a range may grow by one or by more, what was removed from its bound may well belong."""
    return (edit.kind, edit.rank, removal.kind) == ("off-by-one", 1, "extra-part")


def _elsewhere(edit: Proposal, others: Sequence[Proposal], works: Works) -> Iterator[Proposal]:
    """The edits that work too, one for each other place."""
    if edit.kind in TELLING:
        return
    rivals = [
        other
        for other in others
        if not other.is_repeated and other.kind not in PATCHES
        if other.rank <= max(edit.rank, LIKELY_RANK) or other.kind == edit.kind == "off-by-one"
        if edit.kind not in REMOVALS or other.kind in REMOVALS
        if edit.kind in MOVABLE or edit.rank > 1 or other.kind == edit.kind
    ]
    rivals.sort(key=lambda rival: _turn(rival, edit))
    places = {_place(edit, edit)}
    for rival in rivals:
        if _place(rival, edit) not in places and works(rival):
            places.add(_place(rival, edit))
            yield _plainest(rival, rivals, works) if _is_akin(rival, edit) else rival


def _plainest(rival: Proposal, rivals: Sequence[Proposal], works: Works) -> Proposal:
    """A removal in the rival's line, if one works too and the budget reaches it."""
    removals = (other for other in rivals if other.line == rival.line and other.kind in REMOVALS)
    with contextlib.suppress(Interrupted):
        return next(filter(works, removals), rival)
    return rival


def _is_akin(rival: Proposal, edit: Proposal) -> bool:
    return rival.kind == edit.kind == "missing-factor" or {rival.kind, edit.kind} <= INVERSIONS


def _turn(rival: Proposal, edit: Proposal) -> tuple[int, ...]:
    """The budget may not last, so the likeliest come first. A change to a result says least."""
    return not _is_akin(rival, edit), rival.kind not in REMOVALS, rival.kind in LUCKY, -rival.line


def _place(rival: Proposal, edit: Proposal) -> tuple[int, int]:
    """A line is one place, unless it mixes two bases, of which either may be the one meant."""
    is_beside = rival.kind == edit.kind == "base" and rival.line == edit.line
    return rival.line, rival.column if is_beside else edit.column
