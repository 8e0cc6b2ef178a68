"""Takes the kind from a working edit where the cases are too few, or two edits are entangled."""

import itertools
import re
from collections.abc import Collection, Mapping, Sequence

from .editor import WRITTEN, Proposal
from .kinds import (
    HIDING,
    LEAST_MENDED,
    LUCKY,
    MOVABLE,
    PATCHES,
    REMOVALS,
    SWITCHES,
    TELLING,
    UNSURE,
)
from .trials import Editing, Trials


class Doubts:
    def __init__(self, trials: Trials, singles: Mapping[int, Proposal], is_exact: bool) -> None:
        """`singles` has each edit that can be tried alone, by its first number."""
        self._trials = trials
        self._singles = singles
        self._is_exact = is_exact

    def doubted(self, edit: Proposal, beside: Proposal | None = None) -> Proposal:
        """An edit that mends only a case or two may be at the right place by luck."""
        failing = self._trials.failing
        if beside and edit.kind in PATCHES and edit.rank > 3:
            return edit._replace(kind=UNSURE)
        # `min` for `max` makes a choice, even where a fraction comes of it.
        is_exact = self._is_exact and edit.kind != "function"
        if edit.kind not in LUCKY or (edit.kind in REMOVALS and is_exact):
            return edit
        if len(failing) > 1 and (edit.rank == 1 or (edit.rank == 2 and is_exact)):
            return edit
        if beside and (alone := self._singles.get(beside.first_number)):
            left = (case for case in failing if not self._trials.finish(alone.number, case).passed)
            failing = list(itertools.islice(left, LEAST_MENDED))
        return edit if len(failing) >= LEAST_MENDED else edit._replace(kind=UNSURE)

    def are_independent(self, first: Proposal, second: Proposal, first_mends: bool) -> bool:
        """Otherwise one edit may only make up for the other, and neither shows a fault."""
        if self._overlap(first, second):
            is_plain = any(e.rank <= 2 and e.kind in TELLING | REMOVALS for e in (first, second))
            is_likely = all(e.rank <= 2 and e.kind not in LUCKY for e in (first, second))
            if second.first_number not in self._singles or not (is_plain or is_likely):
                return first.kind == second.kind or is_likely
        if second.kind in PATCHES and not first_mends and first.rank > 2:
            return False
        # Scaling to a sum of 1 undoes any factor that the other edit brought in.
        if "normalise" in (first.kind, second.kind) and min(first.rank, second.rank) > 2:
            return False
        if all(edit.kind in LUCKY and edit.rank > 3 for edit in (first, second)):
            return False
        alone = (self._singles.get(edit.first_number) for edit in (first, second))
        return all(self._trials.breaks_nothing(edit.number) for edit in alone if edit)

    def is_guess(self, pair: Sequence[Proposal]) -> bool:
        """Among thousands of pairs, one mends a case or two by luck alone."""
        is_unsure = all(edit.kind == UNSURE for edit in pair)
        return is_unsure and len(self._trials.failing) < LEAST_MENDED

    def _overlap(self, first: Proposal, second: Proposal) -> bool:
        if first.line != second.line:
            return False
        one, other = (self._trials.editor.describe(edit.number)[0] for edit in (first, second))
        is_inside = one.strip("`") in other or other.strip("`") in one
        return is_inside or other == WRITTEN


def reportable(edits: Sequence[Proposal], doubted: list[Proposal]) -> list[Proposal]:
    pairs = zip(edits, doubted, strict=True)
    is_hiding = any(old.kind in HIDING and new.kind == UNSURE for old, new in pairs)
    return [] if is_hiding else doubted


def without_stand_ins(
    edits: Sequence[Proposal], editor: Editing, unread: Collection[str]
) -> list[Proposal]:
    """While an argument is `unread`, an edit that stirs a value may only stand in for it."""
    if not unread:
        return list(edits)
    changes = " ".join(editor.describe(edit.number)[1] for edit in edits)
    if set(re.findall(r"\w+", changes)).issuperset(unread):
        return list(edits)
    return [edit._replace(kind=UNSURE) if edit.kind in MOVABLE else edit for edit in edits]


def as_entangled(pair: Sequence[Proposal]) -> list[Proposal]:
    """Two real faults can hide each other too, but only kinds that luck hardly picks show it."""
    telling = [edit for edit in pair if edit.kind in TELLING and edit.rank <= 2]
    # The case that is switched off may be just what guarded the look-up.
    if any(edit.kind in SWITCHES for edit in pair) and any(e.kind == "missing-key" for e in pair):
        return [edit if edit.kind in SWITCHES else edit._replace(kind=UNSURE) for edit in pair]
    is_sure = all(e in telling or (e.kind in REMOVALS and e.rank <= 2) for e in pair)
    return [e if is_sure or e in telling else e._replace(kind=UNSURE) for e in pair]
