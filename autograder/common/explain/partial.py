"""Finds an edit that says something sure, where none makes all cases pass."""

import contextlib
import functools
import itertools
from collections.abc import Iterator, Sequence

from .editor import Proposal
from .effects import Effects
from .kinds import LEAST_MENDED, LUCKY, MOVABLE, REMOVALS, STAND_INS, TELLING, UNSURE
from .rivals import vetted_in
from .trials import CRASHED, MOST_STEPS, Case, Interrupted, Trials

PARTIAL_LEADS = 6
SWEPT_CASES = 16


class Partial:
    def __init__(
        self,
        trials: Trials,
        singles: Sequence[Proposal],
        menders: Sequence[Proposal],
        is_exact: bool,
        effects: Effects | None = None,
    ) -> None:
        """The `menders` are those of the `singles` that have mended a case, the likeliest first."""
        self._effects = effects or Effects(trials)
        self._trials = trials
        self._singles = singles
        self._menders = menders
        self._is_exact = is_exact

    def edit(self, budget: int) -> tuple[Proposal, int] | None:
        """A likely edit that mends many cases and breaks none, and how many it mends."""
        trials = self._trials
        trials.budget = budget
        # With failures left, nothing shows that such an edit is more than a way round the fault.
        edits = [edit for edit in self._menders if not self._may_stand_in(edit)]
        with contextlib.suppress(Interrupted):
            for edit in itertools.chain(edits[:PARTIAL_LEADS], self._menders_elsewhere()):
                if not trials.breaks_nothing(edit.number):
                    continue
                mended = trials.mended_by(edit.number)
                if self._is_enough(edit, mended) and not trials.switches_code_off(edit):
                    works = functools.partial(self._mends_too, mended)
                    sound = vetted_in(trials, edit, self._singles, works)
                    if not sound or sound.kind == UNSURE:
                        continue
                    is_same = sound.number == edit.number
                    return sound, len(mended if is_same else trials.mended_by(sound.number))
        return None

    def spoiler(self, budget: int) -> Proposal | None:
        """The one piece of code without which all failing cases pass, though others then fail."""
        trials = self._trials
        trials.budget = budget
        # Where the failing cases share their answer, leaving out the work may give just that.
        if len({case.expected for case in trials.failing} - {""}) < LEAST_MENDED:
            return None
        with contextlib.suppress(Interrupted):
            found = [
                edit
                for edit in self._menders
                if edit.kind in REMOVALS and not edit.is_repeated
                if all(trials.run(edit.number, c, MOST_STEPS).passed for c in trials.failing)
                if not trials.breaks_nothing(edit.number)
            ]
            return found[0] if len({edit.line for edit in found}) == 1 else None
        return None

    def _menders_elsewhere(self) -> Iterator[Proposal]:
        """Where two faults met in every probe, one may still show alone in another case."""
        known = {edit.first_number for edit in self._menders}
        small = self._trials.small
        cases = small[:: 1 + len(small) // SWEPT_CASES]
        for edit in sorted(self._singles, key=lambda edit: edit.rank):
            is_plain = edit.kind not in MOVABLE and not self._may_stand_in(edit)
            is_new = edit.rank <= 2 and edit.first_number not in known
            if is_plain and is_new and any(self._trials.run(edit.number, c).passed for c in cases):
                yield edit

    def _is_enough(self, edit: Proposal, mended: set[Case]) -> bool:
        failing = self._trials.failing
        left = [case for case in failing if case not in mended]
        checks = {case.check for case in failing} - {case.check for case in left}
        is_much = bool(checks) and len(mended) >= max(5, len(failing) / 3)
        # Where the result is a choice, an unlikely edit may tip a few cases.
        is_sound = self._is_exact or edit.rank <= 2 or all(map(self._raises, mended))
        least = 1 if edit.rank == 1 and self._is_exact else LEAST_MENDED
        is_plain = edit.kind in TELLING and is_sound and (bool(checks) or len(mended) >= least)
        is_plain |= edit.rank == 1 and edit.kind not in LUCKY and len(mended) > LEAST_MENDED
        is_likely = edit.rank <= 2 and edit.kind not in MOVABLE
        is_plain |= is_likely and self._is_exact and len(mended) >= LEAST_MENDED
        return bool(left) and (is_much or is_plain)

    def _may_stand_in(self, edit: Proposal) -> bool:
        # One more may only make room for what should not be there. A move changes nothing in a
        # loop of one round, where it may only keep the faulty statement from running.
        if edit.kind in ("off-by-one", "placement", "indentation", "carried-over"):
            return edit.rank > 1
        return edit.kind in STAND_INS and not (edit.kind == "variable" and self._is_exact)

    def _raises(self, case: Case) -> bool:
        return self._effects.unedited(case).distance == CRASHED

    def _mends_too(self, mended: set[Case], edit: Proposal) -> bool:
        cases = (case for case in self._trials.small if case in mended)
        mends = all(self._trials.run(edit.number, case).passed for case in cases)
        return mends and self._trials.breaks_nothing(edit.number)
