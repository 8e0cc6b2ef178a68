"""Tests an edit that works against other edits, before it is taken for the fault.

Passing the cases does not show that an edit is at the fault: it may only switch the faulty code
off, or make up for it somewhere else.
"""

import contextlib
from collections.abc import Callable, Sequence

from .editor import NO_DECOY, Proposal
from .kinds import MOVABLE, PATCHES, REMOVALS, TELLING, UNSURE
from .trials import Interrupted

Works = Callable[[Proposal], bool]
"""Whether an edit does at least what the one in question does."""
LIKELY_RANK = 3


def vetted(edit: Proposal, others: Sequence[Proposal], works: Works) -> Proposal | None:
    """The edit, a plainer one of its line in its place, or None if it only pads a value."""
    if edit.kind in TELLING or edit.kind in REMOVALS:
        return edit
    with contextlib.suppress(Interrupted):
        for other in others:
            is_here = (other.file, other.line) == (edit.file, edit.line)
            if is_here and other.kind in REMOVALS and works(other):
                return other
        # If another new value does as well, the cases do not ask for this one.
        if edit.decoy != NO_DECOY and works(edit._replace(number=edit.decoy)):
            if edit.kind in PATCHES:
                return None
            edit = edit._replace(kind=UNSURE)
        if edit.kind in MOVABLE and (rival := _elsewhere(edit, others, works)):
            # Undoing a step in one line is a worse account than that step in another.
            if rival.kind == "extra-step":
                edit, rival = rival, edit
            return edit._replace(rival_line=rival.line)
    return edit


def _elsewhere(edit: Proposal, others: Sequence[Proposal], works: Works) -> Proposal | None:
    rivals = (
        other
        for other in others
        if other.file == edit.file and other.line != edit.line and not other.is_repeated
        if other.rank <= max(edit.rank, LIKELY_RANK) and other.kind not in PATCHES
    )
    return next(filter(works, rivals), None)
