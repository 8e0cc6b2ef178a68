"""Searches for one or two edits that make all of a task's cases pass.

Most edits are tried on one small failing case only, the probe.
"""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from .doubts import Doubts, reportable
from .editor import UNEDITED, Proposal
from .effects import Effects, gains_parts
from .kinds import LUCKY, REMOVALS, UNSURE
from .partial import Partial
from .rivals import RIVALS_BUDGET, Works, vetted_in
from .trials import CRASHED as CRASHED
from .trials import MOST_STEPS as MOST_STEPS
from .trials import SMALL as SMALL
from .trials import Case as Case
from .trials import Editing as Editing
from .trials import Interrupted as Interrupted
from .trials import Trials
from .trials import Verdict as Verdict

FURTHER_PROBES = 2


@dataclass
class _Lead:
    """An edit that is not enough alone, and the case on which to look for a second."""

    edit: Proposal
    probe: Case
    promise: tuple[float, ...]
    """The lowest is followed first."""
    mends_probe: bool = False
    seconds: list[Proposal] | None = None
    tried: frozenset[Proposal] = frozenset()

    def order(self) -> tuple[float, ...]:
        """An edit of several places quotes the first, which may be a right one."""
        return self.promise[0] + self.edit.is_repeated / 4, *self.promise[1:]


class Search:
    def __init__(
        self,
        editor: Editing,
        cases: Sequence[Case],
        admits: Callable[[Proposal], bool] = bool,
        is_exact: bool = True,
    ) -> None:
        """`is_exact` says that the results hold fractions, which luck would hardly get right."""
        self._is_exact = is_exact
        self._trials = trials = Trials(editor, cases, admits)
        # The very smallest case is often so empty that any edit passes it.
        self._probe = trials.small[len(trials.small) // 3]
        trials.make_room_for(self._probe)
        self._leads: dict[Any, _Lead] = {}
        self._crashing: set[int] = set()
        self._singles: dict[int, Proposal] = {}
        """From the first number of an edit to the edit as it can be tried alone."""
        self._effects = Effects(trials)
        self._doubts = Doubts(trials, self._singles, is_exact, self._effects)
        self._menders: list[_Lead] = []
        self._probed: list[Case] = []

    def edits(self, for_one: int, for_two: int) -> list[Proposal]:
        """One edit or two, within these budgets and a third of them for each further probe."""
        found = self.one_edit(for_one) or self.two_edits(for_two)
        for _ in range(FURTHER_PROBES):
            if not found and self._next_probe():
                found = self.one_edit(for_one // 3) or self.two_edits(for_two // 3)
        return found

    def one_edit(self, budget: int) -> list[Proposal]:
        trials = self._trials
        trials.budget = budget
        doubtful: list[Proposal] = []
        with contextlib.suppress(Interrupted):
            before, proposals = trials.propose(UNEDITED, self._probe)
            self._singles |= {edit.first_number: edit for edit in proposals}
            # An edit of the line that raised is tried a rank earlier.
            for edit in sorted(proposals, key=lambda e: e.rank - 1.5 * (e.line == before.line)):
                verdict = trials.run(edit.number, self._probe)
                if not verdict.passed:
                    self._note_failure(edit, before, verdict)
                elif failed := trials.first_failure(edit.number):
                    self._note_progress(edit, failed)
                elif not trials.switches_code_off(edit):
                    sound = self._vetted(edit, proposals, self._probe)
                    found = reportable([sound], [self._doubts.doubted(sound)]) if sound else []
                    if not self._doubts.is_guess(found):
                        return found
                    doubtful = doubtful or found
        return doubtful

    def two_edits(self, budget: int) -> list[Proposal]:
        """Follows the leads that `one_edit` left: many with likely edits, then few with all.

        After a pair of which only `half` is sure, a quarter of the budget goes on a better one.
        """
        self._trials.budget = budget
        leads = sorted(self._leads.values(), key=_Lead.order)
        half: list[Proposal] = []
        with contextlib.suppress(Interrupted):
            for count, ranks in (
                (2, (1, 2, 3)),
                (12, (1, 2)),
                (6, (3,)),
                (3, (4, 5)),
                (30, (1, 2)),
            ):
                for lead in leads[:count]:
                    for second in self._follow(lead, ranks):
                        if not (pair := self._vetted_pair(lead, second)):
                            continue
                        found = self._doubts.of_pair(*pair, lead.mends_probe)
                        if all(edit.kind != UNSURE for edit in found):
                            return found
                        if not (half or self._doubts.is_guess(found)):
                            half = found
                            self._trials.budget = min(self._trials.budget, budget / 4)
        return half

    def partial_edit(self, budget: int) -> tuple[Proposal, int] | None:
        return self.partial().edit(budget)

    def partial(self) -> Partial:
        """What is left to say once `edits` has found nothing."""
        leads = [*self._menders, *(lead for lead in self._leads.values() if lead.mends_probe)]
        leads = sorted((lead for lead in leads if lead.edit.rank <= 3), key=_Lead.order)
        menders = {lead.edit.first_number: lead.edit for lead in leads}
        singles = [*self._singles.values()]
        return Partial(self._trials, singles, [*menders.values()], self._is_exact, self._effects)

    def _next_probe(self) -> bool:
        """Start again from a case of another kind, in which one of two faults may show alone."""
        self._menders += [lead for lead in self._leads.values() if lead.mends_probe]
        self._leads, self._crashing = {}, set()
        self._probed.append(self._probe)
        left = [case for case in self._trials.small if case not in self._probed]
        checks = {case.check for case in self._probed}
        others = [case for case in left if case.check not in checks]
        if left:
            self._probe = others[0] if others else left[0 if len(self._probed) == 1 else -1]
            self._trials.make_room_for(self._probe)
        return bool(left)

    def _vetted(self, edit: Proposal, others: Sequence[Proposal], probe: Case) -> Proposal | None:
        works: Works = functools.partial(self._trials.repairs, probe=probe)
        return vetted_in(self._trials, edit, others, works)

    def _vetted_pair(self, lead: _Lead, found: Proposal) -> tuple[Proposal, Proposal] | None:
        """Each of the two meets its rivals while the other stays in place."""
        first: Proposal | None = lead.edit
        second = self._vetted(found, lead.seconds or [], lead.probe)
        if second and (alone := self._singles.get(second.first_number)):
            with self._trials.own_budget(RIVALS_BUDGET):
                others = self._trials.propose(alone.number, self._probe)[1]
            for twin in others:
                if twin.first_number == lead.edit.first_number:
                    first = self._vetted(twin, others, self._probe)
                    if first and first.number == twin.number:
                        first = first._replace(number=lead.edit.number)
        return (first, second) if first and second else None

    def _follow(self, lead: _Lead, ranks: Sequence[int]) -> Iterator[Proposal]:
        if lead.seconds is None:
            lead.seconds = self._trials.propose(lead.edit.number, lead.probe)[1]
        edits = [edit for edit in lead.seconds if edit.rank in ranks and edit not in lead.tried]
        lead.tried = lead.tried.union(edits)
        for edit in edits:
            if edit.first_number not in self._crashing and self._trials.repairs(edit, lead.probe):
                yield edit

    def _note_failure(self, edit: Proposal, before: Verdict, after: Verdict) -> None:
        if after.distance == CRASHED and before.distance < CRASHED:
            self._crashing.add(edit.number)
        elif after.behaviour != before.behaviour and not after.out_of_steps:
            gain = 1 - after.distance / max(before.distance, 1e-12)
            if after.distance == CRASHED:
                gain = 0.01 if after.line > before.line == edit.line else -9
            if gain > 0 and edit.rank <= 3 and gains_parts(before, after):
                gain += 1
            if gain >= 0 or (edit.rank == 1 and gain > -9):
                promise = (edit.rank - 2 * max(gain, 0) + (gain == 0) / 2, after.distance)
                self._leads.setdefault(after.behaviour, _Lead(edit, self._probe, promise))
        elif edit.rank == 1 and edit.kind not in LUCKY and not after.out_of_steps:
            # Where the result is a choice, the other fault may hide all that this edit does.
            self._leads.setdefault(edit.number, _Lead(edit, self._probe, (2.5, after.distance)))

    def _note_progress(self, edit: Proposal, failed: Case) -> None:
        """The edit mends the probe, so the task may have a second fault that shows elsewhere."""
        verdicts = [self._trials.run(edit.number, case) for case in self._trials.sample]
        share = sum(verdict.passed for verdict in verdicts) / len(verdicts)
        promise = (edit.rank / 2 - 1 - 3 * share + 3 * (not failed.failed), 0.0)
        behaviours = (verdict.behaviour for verdict in verdicts)
        key = (failed.failed, *behaviours, edit.line, edit.kind in REMOVALS)
        self._leads.setdefault(key, _Lead(edit, failed, promise, True))
