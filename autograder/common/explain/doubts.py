"""Marks a working edit as UNSURE where it may not show a fault. No such edit is reported.

That is so where the cases are too few, where one edit of a pair may only make up for the other,
and where an edit may stand in for an argument that the code never reads.
"""

import itertools
import re
from collections.abc import Collection, Mapping, Sequence

from .editor import WRITTEN, Proposal
from .effects import Effects
from .kinds import (
    FORMULAS,
    HIDING,
    LEAST_MENDED,
    LUCKY,
    MOVABLE,
    MOVES,
    PATCHES,
    REMOVALS,
    STAND_INS,
    STIRS,
    TELLING,
    UNSURE,
)
from .trials import Editing, Trials


class Doubts:
    def __init__(
        self,
        trials: Trials,
        singles: Mapping[int, Proposal],
        is_exact: bool,
        effects: Effects | None = None,
    ) -> None:
        """`singles` has each edit that can be tried alone, by its first number."""
        self._trials = trials
        self._singles = singles
        self._is_exact = is_exact
        self._effects = effects or Effects(trials)

    def doubted(self, edit: Proposal, beside: Proposal | None = None) -> Proposal:
        """An edit that mends only a case or two may be at the right place by luck."""
        failing = self._trials.failing
        if (beside and edit.kind in PATCHES and edit.rank > 3) or self._only_dodges(edit):
            return _unsure(edit)
        # In a formula that mostly works, the edit may only keep a number in range or whole.
        if edit.kind in FORMULAS and self._trials.is_mostly_right:
            return _unsure(edit)
        # `min` for `max` makes a choice, even where a fraction comes of it.
        is_exact = self._is_exact and edit.kind != "function"
        is_lucky = edit.kind in LUCKY or (edit.kind in STIRS and edit.rank > 3)
        is_lucky |= edit.kind == "sign" and not is_exact
        if not is_lucky or (edit.kind in REMOVALS and is_exact):
            return edit
        if len(failing) > 1 and (edit.rank == 1 or (edit.rank == 2 and is_exact)):
            return edit
        if beside and (alone := self._singles.get(beside.first_number)):
            left = (case for case in failing if not self._trials.finish(alone.number, case).passed)
            failing = list(itertools.islice(left, LEAST_MENDED))
        return edit if len(failing) >= LEAST_MENDED else _unsure(edit)

    def of_pair(self, first: Proposal, second: Proposal, first_mends: bool) -> list[Proposal]:
        """Both edits, of which each keeps its kind only on evidence of its own."""
        pair = [first, second]
        doubted = [self.doubted(first, second), self.doubted(second, first)]
        if not self.are_independent(first, second, first_mends):
            doubted = [
                edit if edit.kind != UNSURE or not self._mends_alone(other) else other
                for edit, other in zip(as_entangled(pair), doubted, strict=True)
            ]
        return [
            edit if edit.kind == UNSURE or self._is_supported(edit, other) else _unsure(edit)
            for edit, other in zip(doubted, pair[::-1], strict=True)
        ]

    def are_independent(self, first: Proposal, second: Proposal, first_mends: bool) -> bool:
        """Otherwise one edit may only make up for the other, and neither shows a fault."""
        if self._overlap(first, second):
            is_likely = all(e.rank <= 2 and e.kind not in LUCKY for e in (first, second))
            is_plain = any(map(_is_plain, (first, second)))
            if second.first_number not in self._singles or not (is_plain or is_likely):
                is_twice = first.kind == second.kind != "off-by-one"
                return is_twice or is_likely
        if second.kind in PATCHES and not first_mends and first.rank > 2:
            return False
        if all(edit.kind in LUCKY and edit.rank > 3 for edit in (first, second)):
            return False
        alone = (self._singles.get(edit.first_number) for edit in (first, second))
        return all(self._trials.breaks_nothing(edit.number) for edit in alone if edit)

    def is_guess(self, pair: Sequence[Proposal]) -> bool:
        """Among thousands of pairs, some pass without being at a fault."""
        return all(edit.kind == UNSURE for edit in pair)

    def _is_supported(self, edit: Proposal, other: Proposal) -> bool:
        """Whether the student's own code needs the edit, and not just the code with `other`."""
        alone, other_alone = (self._singles.get(e.first_number) for e in (edit, other))
        effect = alone and self._effects.of(alone.number)
        # Where the result is a choice, such an edit may tip the cases that the other leaves.
        if edit.kind in LUCKY and edit.rank > 3 and not self._is_exact:
            return bool(effect and effect.mended >= LEAST_MENDED and not effect.is_harmful)
        if len(self._trials.failing) < LEAST_MENDED and not self._is_exact:
            return edit.kind in TELLING or bool(effect and effect.mended and not effect.is_harmful)
        if effect and (effect.helps or (_is_plain(edit) and effect.changed)):
            return True
        if effect and (effect.is_harmful or effect.farther):
            return edit.kind == other.kind or _is_slip(edit)
        # It has no effect by itself, which is so too where the other fault hides this one.
        others = other_alone and self._effects.of(other_alone.number)
        if not others or others.is_harmful:
            return edit.kind == other.kind
        is_hidden = others.helps and not self._overlap(edit, other)
        return edit.kind == other.kind or is_hidden or bool(effect and _is_plain(edit))

    def _mends_alone(self, edit: Proposal) -> bool:
        if edit.kind in STAND_INS or not (alone := self._singles.get(edit.first_number)):
            return False
        effect = self._effects.of(alone.number)
        is_clean = effect.mended > 0 and not effect.is_harmful
        return (effect.outweighs and edit.rank <= 3) or (is_clean and edit.kind not in MOVABLE)

    def _only_dodges(self, edit: Proposal) -> bool:
        """To move a statement that raises may only keep it from running."""
        if edit.kind not in MOVES or not (alone := self._singles.get(edit.first_number)):
            return False
        mended = (c for c in self._trials.sample if self._trials.finish(alone.number, c).passed)
        return {self._effects.unedited(case).line for case in mended} == {edit.line}

    def _overlap(self, first: Proposal, second: Proposal) -> bool:
        if first.line != second.line:
            return False
        one, other = (self._trials.editor.describe(edit.number)[0] for edit in (first, second))
        return one.strip("`") in other or other.strip("`") in one or WRITTEN in (one, other)


def reportable(edits: Sequence[Proposal], doubted: list[Proposal]) -> list[Proposal]:
    """Nothing, if an edit in doubt may hide a symptom. The search then goes on."""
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
    return [_unsure(edit) if edit.kind in MOVABLE else edit for edit in edits]


def as_entangled(pair: Sequence[Proposal]) -> list[Proposal]:
    """Two real faults can hide each other too, but only kinds that luck hardly picks show it."""
    has_no_patch = all(edit.kind not in MOVABLE - REMOVALS for edit in pair)
    return [e if _is_plain(e) and (e.kind in TELLING or has_no_patch) else _unsure(e) for e in pair]


def _is_plain(edit: Proposal) -> bool:
    return edit.rank <= 2 and edit.kind in TELLING | REMOVALS


def _is_slip(edit: Proposal) -> bool:
    """A common one, which another fault may partly cancel, such as a logarithm's base."""
    return edit.rank == 1 and edit.kind not in MOVABLE


def _unsure(edit: Proposal) -> Proposal:
    return edit._replace(kind=UNSURE)
