"""Runs edits on a task's cases, within a budget.

The budget counts trials, steps and the size of inputs, never seconds, so the same code always gets
the same answer.
"""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from .editor import UNEDITED, Proposal
from .kinds import RESETS, STIRS

STEPS_PER_TRIAL = 250
SIZE_PER_TRIAL = 2500
PROPOSING = 15
LEAST_STEPS = 3000
MOST_STEPS = 5_000_000
SMALL = 4000
SAMPLE = 6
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
    results: tuple[Any, ...] = ()
    """The wrong result and the right one, where both are known."""


@dataclass(eq=False)
class Case:
    run: Callable[[], Verdict]
    size: int
    failed: bool
    """Whether the student's own code fails it."""
    check: str = ""
    expected: str = ""
    """The right answer of a failing case, where it is known."""


class Editing(Protocol):
    """An Editor, in this process or in another."""

    def use(self, number: int, limit: int) -> int: ...
    def watch(self, number: int, limit: int) -> int: ...
    def propose(self, after: int) -> list[Proposal]: ...
    def tables(self) -> dict[str, bool]: ...
    def outcomes(self) -> list[str]: ...
    def describe(self, number: int) -> tuple[str, str]: ...


class Interrupted(Exception):
    """The budget is spent, or an edit has ended the process in which the code ran."""


class Trials:
    def __init__(
        self, editor: Editing, cases: Sequence[Case], admits: Callable[[Proposal], bool]
    ) -> None:
        self.editor = editor
        self._admits = admits
        self._cases = sorted(cases, key=lambda case: case.size)
        self.failing = [case for case in self._cases if case.failed]
        self._passing = [case for case in self._cases if not case.failed and case.size < SMALL]
        self.small = [case for case in self.failing if case.size < SMALL] or self.failing[:1]
        self.sample = self.small[:: -max(1, len(self.small) // SAMPLE)]
        self.is_mostly_right = 3 * len(self.failing) <= len(cases)
        self.budget = 0.0
        self._limit = 0
        self._watched = functools.cache(self._watch)

    def make_room_for(self, probe: Case) -> None:
        self._limit = max(self._limit, LEAST_STEPS + 20 * probe.size)

    @contextlib.contextmanager
    def own_budget(self, budget: int) -> Iterator[None]:
        """What is spent meanwhile is taken from the present budget afterwards."""
        left, self.budget = self.budget, budget
        try:
            yield
        finally:
            self.budget = left - (budget - self.budget)

    def propose(self, after: int, case: Case) -> tuple[Verdict, list[Proposal]]:
        self.editor.watch(after, self._limit + 100 * LEAST_STEPS * (after == UNEDITED))
        verdict = case.run()
        steps = self.editor.use(after, 0)
        if not verdict.out_of_steps:
            self._limit = max(self._limit, 4 * steps)
        self._spend(PROPOSING + steps / STEPS_PER_TRIAL * (after != UNEDITED))
        return verdict, list(filter(self._admits, self.editor.propose(after)))

    def run(self, number: int, case: Case, limit: int = 0) -> Verdict:
        self._spend(0)
        return self.finish(number, case, limit)

    def finish(self, number: int, case: Case, limit: int = 0) -> Verdict:
        """Like `run`, but even if the budget is spent."""
        steps = self.editor.use(number, limit or self._steps_for(case))
        verdict = case.run()
        self.budget -= 1 + steps / STEPS_PER_TRIAL + verdict.work
        self.budget -= min(case.size, 50 * SMALL) / SIZE_PER_TRIAL
        return verdict

    def repairs(self, edit: Proposal, probe: Case) -> bool:
        passes = self.run(edit.number, probe).passed and not self.first_failure(edit.number)
        return passes and not self.switches_code_off(edit)

    def first_failure(self, number: int) -> Case | None:
        """An edit that is winning is not cut short. Long cases get their steps last."""
        long: list[Case] = []
        for case in self._cases:
            verdict = self.finish(number, case)
            if verdict.out_of_steps and len(long) < len(self._cases) / 2:
                long.append(case)
            elif not verdict.passed:
                if case.size < SMALL:  # it may refute the next edit too
                    self._cases.remove(case)
                    self._cases.insert(0, case)
                return case
        return next((c for c in long if not self.finish(number, c, MOST_STEPS).passed), None)

    def mended_by(self, number: int) -> set[Case]:
        return {case for case in self.failing if self.run(number, case, MOST_STEPS).passed}

    def breaks_nothing(self, number: int) -> bool:
        return all(self.finish(number, case, MOST_STEPS).passed for case in self._passing)

    def broken_by(self, number: int) -> int:
        return sum(not self.finish(number, case, MOST_STEPS).passed for case in self._passing)

    def switches_code_off(self, edit: Proposal) -> bool:
        """Such an edit hides a fault in the code that no longer runs, and blames a right line."""
        if self.empties_a_table(edit):
            return True
        if edit.kind not in STIRS or edit.rank < 3:
            return False
        return not self._watched(edit.number)[1] >= self._watched(UNEDITED)[1]

    def empties_a_table(self, edit: Proposal) -> bool:
        tables = {} if edit.kind in RESETS else self._watched(edit.number)[0]
        empty = [n for n, full in tables.items() if not (full or n.startswith(f"{edit.line}:"))]
        return bool(empty) and any(map(self._watched(UNEDITED)[0].get, empty))

    def _watch(self, number: int) -> tuple[dict[str, bool], set[str]]:
        """Whether each table ever held anything, and the ways that the code has gone."""
        tables: dict[str, bool] = {}
        outcomes: set[str] = set()
        # The failing cases alone may be those in which a table should stay empty.
        for case in [*self.sample, *self._passing[-SAMPLE:]]:
            self.editor.watch(number, self._steps_for(case))
            case.run()
            for name, is_filled in self.editor.tables().items():
                tables[name] = tables.get(name, False) or is_filled
            outcomes.update(self.editor.outcomes())
        self.editor.use(number, 0)
        return tables, outcomes

    def _steps_for(self, case: Case) -> int:
        return self._limit + 20 * min(case.size, SMALL)

    def _spend(self, trials: float) -> None:
        self.budget -= trials
        if self.budget < 0:
            raise Interrupted
