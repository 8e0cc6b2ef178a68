"""Searches for one or two edits that make all of a task's cases pass.

Most edits are tried on one small failing case only. The budget counts trials, steps and the size
of inputs, never seconds, so the same code always gets the same answer.
"""

import contextlib
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from .editor import UNEDITED, WRITTEN, Proposal

STEPS_PER_TRIAL = 250
SIZE_PER_TRIAL = 2500
PROPOSING = 15
LEAST_STEPS = 3000
MOST_STEPS = 5_000_000
SMALL = 4000
SAMPLE = 6
FURTHER_PROBES = 2
PARTIAL_LEADS = 6
LEAST_MENDED = 3
UNSURE = "unsure"
"""The kind of an edit that works, but may not show what is wrong."""
RESETS = {"kept-state", "changed-argument", "changing-look-up", "shared", "shallow-copy"}
PATCHES = {"extra-item", "missing-item", "normalise", "last-round", "missing-term", "repeats"}
"""Kinds of edit that can put a wrong value right after the fact."""
STAND_INS = {*PATCHES, "text", "variable", "constant"}
LUCKY = {
    *PATCHES,
    *("swapped", "variable", "constant", "operator", "missing-factor", "order", "off-by-one"),
    *("extra-statement", "divisor", "quantity", "text", "function", "whole-pair"),
}
"""Kinds that only stir a value, and so may tip a case."""
TELLING = {
    *("changed-argument", "shared", "shallow-copy", "kept-state", "empty-argument", "empty-case"),
    *("empty-item", "empty-slice", "zero-case", "missing-key", "missing-error", "error-type"),
    *("zero-is-false", "first-of-many", "white-space", "missing-argument", "repeated-index"),
    *("changing-look-up", "digits", "missing-case", "zero-entries", "first-round"),
}
"""Kinds that hardly mend a case unless the code has that fault."""
CRASHED = 3.0
"""The distance of a case that raised. That of a wrong value is at most 2."""


class Verdict(NamedTuple):
    passed: bool
    distance: float = 0.0
    """How far the result is from the right one."""
    behaviour: str = ""
    line: int = 0
    """Where the code raised."""
    out_of_steps: bool = False
    work: float = 0.0
    """What the case cost beyond its steps and its size, in trials."""


@dataclass(eq=False)
class Case:
    run: Callable[[], Verdict]
    size: int
    failed: bool
    """Whether the student's own code fails it."""
    check: str = ""


class Editing(Protocol):
    """An Editor, in this process or in another."""

    def use(self, number: int, limit: int) -> int: ...
    def watch(self, number: int, limit: int) -> int: ...
    def propose(self, after: int) -> list[Proposal]: ...
    def tables(self) -> dict[str, bool]: ...
    def describe(self, number: int) -> tuple[str, str]: ...


class Interrupted(Exception):
    """The budget is spent, or an edit has ended the process in which the code ran."""


@dataclass
class _Lead:
    """An edit that is not enough alone, and the case on which to look for a second."""

    edit: Proposal
    probe: Case
    promise: tuple[float, ...]
    """The lowest is followed first."""
    mends_probe: bool = False
    seconds: list[Proposal] | None = None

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
        self._editor = editor
        self._cases = sorted(cases, key=lambda case: case.size)
        self._admits = admits
        failing = [case for case in self._cases if case.failed]
        self._small = small = [case for case in failing if case.size < SMALL] or failing[:1]
        # The very smallest case is often so empty that any edit passes it.
        self._probe = small[len(small) // 3]
        self._sample = small[:: -max(1, len(small) // SAMPLE)]
        self._limit = LEAST_STEPS + 20 * self._probe.size
        self._budget = 0.0
        self._leads: dict[Any, _Lead] = {}
        self._crashing: set[int] = set()
        self._singles: dict[int, int] = {}
        """From the first number of an edit to one under which it can be tried alone."""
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
        self._budget = budget
        with contextlib.suppress(Interrupted):
            before, proposals = self._propose(UNEDITED, self._probe)
            self._singles |= {edit.first_number: edit.number for edit in proposals}
            # An edit of the line that raised is tried a rank earlier.
            for edit in sorted(proposals, key=lambda e: e.rank - 1.5 * (e.line == before.line)):
                verdict = self._run(edit.number, self._probe)
                if not verdict.passed:
                    self._note_failure(edit, before, verdict)
                elif failed := self._first_failure(edit.number):
                    self._note_progress(edit, failed)
                elif not self._empties_a_table(edit):
                    return [self._doubted(edit)]
        return []

    def two_edits(self, budget: int) -> list[Proposal]:
        """Follows the leads that `one_edit` left: many with likely edits, then few with all."""
        self._budget = budget
        leads = sorted(self._leads.values(), key=_Lead.order)
        entangled: list[Proposal] = []
        with contextlib.suppress(Interrupted):
            for count, ranks in (
                (2, (1, 2, 3)),
                (12, (1, 2)),
                (6, (3,)),
                (3, (4, 5)),
                (30, (1, 2)),
            ):
                for lead in leads[:count]:
                    while second := self._follow(lead, ranks):
                        pair = [lead.edit, second]
                        if self._are_independent(lead, second):
                            return [self._doubted(*pair), self._doubted(*pair[::-1])]
                        entangled = entangled or [edit._replace(kind=UNSURE) for edit in pair]
        return entangled

    def _next_probe(self) -> bool:
        """Start again from a case of another kind, in which one of two faults may show alone."""
        self._menders += [lead for lead in self._leads.values() if lead.mends_probe]
        self._leads, self._crashing = {}, set()
        self._probed.append(self._probe)
        left = [case for case in self._small if case not in self._probed]
        checks = {case.check for case in self._probed}
        others = [case for case in left if case.check not in checks]
        if left:
            self._probe = others[0] if others else left[0 if len(self._probed) == 1 else -1]
            self._limit = max(self._limit, LEAST_STEPS + 20 * self._probe.size)
        return bool(left)

    def partial_edit(self, budget: int) -> tuple[Proposal, int] | None:
        """A likely edit that mends many cases and breaks none, and how many it mends."""
        self._budget = budget
        failing = [case for case in self._cases if case.failed]
        leads = [*self._menders, *(lead for lead in self._leads.values() if lead.mends_probe)]
        leads = sorted((lead for lead in leads if lead.edit.rank <= 3), key=_Lead.order)
        # With failures left, nothing shows that such an edit is more than a way round the fault.
        edits = {x.edit.first_number: x.edit for x in leads if x.edit.kind not in STAND_INS}
        with contextlib.suppress(Interrupted):
            for edit in list(edits.values())[:PARTIAL_LEADS]:
                if not self._breaks_nothing(edit.number):
                    continue
                left = [c for c in failing if not self._run(edit.number, c, MOST_STEPS).passed]
                mended = len(failing) - len(left)
                checks = {case.check for case in failing} - {case.check for case in left}
                is_much = checks and mended >= max(5, len(failing) / 3)
                is_plain = edit.kind in TELLING and (bool(checks) or mended >= LEAST_MENDED)
                is_plain |= edit.rank == 1 and edit.kind not in LUCKY and mended > LEAST_MENDED
                if left and (is_much or is_plain):
                    return edit, mended
        return None

    def _doubted(self, edit: Proposal, beside: Proposal | None = None) -> Proposal:
        """An edit that mends only a case or two may be at the right place by luck."""
        failing = [case for case in self._cases if case.failed]
        if beside and edit.kind in PATCHES and edit.rank > 3:
            return edit._replace(kind=UNSURE)
        # `min` for `max` makes a choice, even where a fraction comes of it.
        is_exact = self._is_exact and edit.kind != "function"
        if edit.kind not in LUCKY or edit.rank == 1 or (edit.rank == 2 and is_exact):
            return edit
        if beside and beside.first_number in self._singles:
            number = self._singles[beside.first_number]
            left = (case for case in failing if not self._finish(number, case).passed)
            failing = list(itertools.islice(left, LEAST_MENDED))
        return edit if len(failing) >= LEAST_MENDED else edit._replace(kind=UNSURE)

    def _are_independent(self, lead: _Lead, second: Proposal) -> bool:
        """Otherwise one edit may only make up for the other, and neither shows a fault."""
        first = lead.edit
        if second.first_number not in self._singles and self._overlap(first, second):
            is_one_fault = first.kind == second.kind
            return is_one_fault or all(e.rank <= 2 and e.kind not in LUCKY for e in (first, second))
        if second.kind in PATCHES and not lead.mends_probe and first.rank > 2:
            return False
        alone = (self._singles.get(edit.first_number) for edit in (first, second))
        return all(self._breaks_nothing(number) for number in alone if number is not None)

    def _overlap(self, first: Proposal, second: Proposal) -> bool:
        if first.line != second.line:
            return False
        one, other = (self._editor.describe(edit.number)[0] for edit in (first, second))
        is_inside = one.strip("`") in other or other.strip("`") in one
        return is_inside or other == WRITTEN

    def _breaks_nothing(self, number: int) -> bool:
        passing = (case for case in self._cases if not case.failed and case.size < SMALL)
        return all(self._finish(number, case, MOST_STEPS).passed for case in passing)

    def _follow(self, lead: _Lead, ranks: Sequence[int]) -> Proposal | None:
        if lead.seconds is None:
            lead.seconds = self._propose(lead.edit.number, lead.probe)[1]
        for edit in [edit for edit in lead.seconds if edit.rank in ranks]:
            lead.seconds.remove(edit)
            if edit.first_number in self._crashing:
                continue
            passes = self._run(edit.number, lead.probe).passed
            if passes and not self._first_failure(edit.number) and not self._empties_a_table(edit):
                return edit
        return None

    def _propose(self, after: int, case: Case) -> tuple[Verdict, list[Proposal]]:
        self._editor.watch(after, self._limit + 100 * LEAST_STEPS * (after == UNEDITED))
        verdict = case.run()
        steps = self._editor.use(after, 0)
        if not verdict.out_of_steps:
            self._limit = max(self._limit, 4 * steps)
        self._spend(PROPOSING + steps / STEPS_PER_TRIAL * (after != UNEDITED))
        proposals = self._editor.propose(after)
        return verdict, list(filter(self._admits, proposals))

    def _run(self, number: int, case: Case, limit: int = 0) -> Verdict:
        self._spend(0)
        return self._finish(number, case, limit)

    def _finish(self, number: int, case: Case, limit: int = 0) -> Verdict:
        """Like `_run`, but even if the budget is spent."""
        steps = self._editor.use(number, limit or self._limit + 20 * min(case.size, SMALL))
        verdict = case.run()
        self._budget -= 1 + steps / STEPS_PER_TRIAL + verdict.work
        self._budget -= min(case.size, 50 * SMALL) / SIZE_PER_TRIAL
        return verdict

    def _spend(self, trials: float) -> None:
        self._budget -= trials
        if self._budget < 0:
            raise Interrupted

    def _first_failure(self, number: int) -> Case | None:
        """An edit that is winning is not cut short. Long cases get their steps last."""
        long: list[Case] = []
        for case in self._cases:
            verdict = self._finish(number, case)
            if verdict.out_of_steps and len(long) < len(self._cases) / 2:
                long.append(case)
            elif not verdict.passed:
                if case.size < SMALL:  # it may refute the next edit too
                    self._cases.remove(case)
                    self._cases.insert(0, case)
                return case
        return next((c for c in long if not self._finish(number, c, MOST_STEPS).passed), None)

    def _empties_a_table(self, edit: Proposal) -> bool:
        """Such an edit hides a fault in the code that uses the table, and blames a right line."""
        is_reset = edit.kind in RESETS
        tables = {} if is_reset else self._tables(edit.number)
        empty = [n for n, full in tables.items() if not (full or n.startswith(f"{edit.line}:"))]
        return bool(empty) and any(map(self._tables(UNEDITED).get, empty))

    def _tables(self, number: int) -> dict[str, bool]:
        tables: dict[str, bool] = {}
        # The failing cases alone may be those in which a table should stay empty.
        passing = [case for case in self._cases if not case.failed and case.size < SMALL]
        for case in [*self._sample, *passing[-SAMPLE:]]:
            self._editor.watch(number, self._limit + 20 * min(case.size, SMALL))
            case.run()
            for name, is_filled in self._editor.tables().items():
                tables[name] = tables.get(name, False) or is_filled
        self._editor.use(number, 0)
        return tables

    def _note_failure(self, edit: Proposal, before: Verdict, after: Verdict) -> None:
        if after.distance == CRASHED and before.distance < CRASHED:
            self._crashing.add(edit.number)
        elif after.behaviour != before.behaviour and not after.out_of_steps:
            gain = 1 - after.distance / max(before.distance, 1e-12)
            if after.distance == CRASHED:
                gain = 0.01 if after.line > before.line == edit.line else -9
            if gain >= 0 or (edit.rank == 1 and gain > -9):
                promise = (edit.rank - 2 * max(gain, 0) + (gain == 0) / 2, after.distance)
                self._leads.setdefault(after.behaviour, _Lead(edit, self._probe, promise))
        elif edit.rank == 1 and edit.kind not in LUCKY and not after.out_of_steps:
            # Where the result is a choice, the other fault may hide all that this edit does.
            self._leads.setdefault(edit.number, _Lead(edit, self._probe, (2.5, after.distance)))

    def _note_progress(self, edit: Proposal, failed: Case) -> None:
        """The edit mends the probe, so the task may have a second fault that shows elsewhere."""
        verdicts = [self._run(edit.number, case) for case in self._sample]
        share = sum(verdict.passed for verdict in verdicts) / len(verdicts)
        promise = (edit.rank / 2 - 1 - 3 * share + 3 * (not failed.failed), 0.0)
        key = (failed.failed, *(verdict.behaviour for verdict in verdicts), edit.line)
        self._leads.setdefault(key, _Lead(edit, failed, promise, True))
