"""Recognises catalogued mistakes when combined, in a sibling task, or in another form."""

import contextlib
import itertools
import math
import re
from collections.abc import Iterator, Sequence

from autograder.checks.sampling import ANYTHING_ELSE
from autograder.common.explain.values import has_fraction, leaves
from autograder.common.program import Cell
from autograder.common.show import sketch
from autograder.course.mistakes import Mistake, candidates_for, combine, function_text
from autograder.grading.attempt import Attempt, Step
from autograder.grading.outcome import Wrong, run_case
from autograder.grading.reference import ReferenceRunner
from autograder.grading.suite import Check, Suite, Task
from autograder.sandbox.meter import Stopped
from autograder.sandbox.session import RemoteFunction, Session

from .observing import size_of
from .remote import with_cell

Combination = tuple[Mistake, ...]
MOST_COMBINATIONS = 150
MOST_AT_ONCE = 3
MOST_REMEMBERED = 50_000
SCREENED_CASES = 4
EXACT_SLACK = 1e-6
LEAST_TELLING = 2
LEAST_VALUES = 5
LEAST_SHARE = 0.6
DETAILS = re.compile(r"[\d('].*", re.DOTALL)
SWAP = Cell("<swap>", "def _swap_(sources):\n    for source in sources: exec(source, globals())")


class Catalogue:
    def __init__(self, suite: Suite, reference: ReferenceRunner) -> None:
        self._suite = suite
        self._reference = reference
        self._candidates: dict[Task, list[Mistake]] = {}
        self._sources: dict[tuple[int, ...], dict[str, str] | None] = {}
        self._known: dict[tuple[tuple[int, ...], Check, bytes], Wrong | None] = {}
        self._session: Session | None = None
        self._installed: dict[str, str] = {}

    def match(self, attempt: Attempt) -> list[Mistake]:
        """The fewest mistakes that together behave as the attempt did on every case.

        If several sets do, only what they share is certain.
        """
        wrongs = [wrong for _, wrong in attempt.failures]
        can_tell = any(is_distinctive(wrong) or _is_arithmetic_error(wrong) for wrong in wrongs)
        if not can_tell or any(wrong.is_fatal for wrong in wrongs):
            return []
        steps = sorted(attempt.steps, key=_cost)
        failed = [step for step in steps if step.wrong]
        passed = [step for step in steps if not step.wrong and not step.check.mark.corpora]
        # A failure of middling size tells mistakes apart better than the smallest does.
        steps = [failed[len(failed) // 3], *steps]
        with self._opened():
            # A mistake that fails where the student does not is no part of the answer.
            possible = [
                mistake
                for mistake in self._candidates_for(attempt.task)
                if not any(self._wrong((mistake,), s) for s in passed[:SCREENED_CASES])
            ]
            budget = MOST_COMBINATIONS
            for size in range(1, MOST_AT_ONCE + 1):
                fitting = (c for c in itertools.combinations(possible, size) if self._source(c))
                tried = list(itertools.islice(fitting, budget))
                budget -= len(tried)
                if alike := [c for c in tried if self._agrees(c, steps)]:
                    if size > 1:
                        alike += [
                            c for c in self._rivals(alike[0], possible) if self._agrees(c, steps)
                        ]
                    hints = [{mistake.hint for mistake in other} for other in alike]
                    return [
                        mistake
                        for mistake in alike[0]
                        if all(mistake.hint in h for h in hints)
                        if self._is_evident(mistake, alike[0], attempt)
                    ]
        return []

    def _is_evident(self, mistake: Mistake, combination: Combination, attempt: Attempt) -> bool:
        """A mistake inside another function shows only dimly, so one or two cases prove little."""
        rest = tuple(other for other in combination if other is not mistake)
        if _is_in(attempt.task, mistake):
            return True
        # Such a one only changes how the code goes wrong after the others have misled it.
        is_harmless = not any(self._wrong((mistake,), step) for step, _ in attempt.failures)
        if is_harmless or self._own_one_nearly_fits(rest, attempt):
            return False
        shown = {
            sketch(theirs.evidence)
            for step, theirs in attempt.failures
            if not (rest and (ours := self._wrong(rest, step)) and ours.is_like(theirs))
        }
        return len(shown) >= LEAST_VALUES or (not rest and len(attempt.failures) >= LEAST_VALUES)

    def _own_one_nearly_fits(self, rest: Combination, attempt: Attempt) -> bool:
        """Whether one of the task's own mistakes, with `rest`, gives most of the wrong values."""
        failures = [pair for pair in attempt.failures if not pair[0].check.mark.corpora]
        for own in self._candidates_for(attempt.task):
            if _is_in(attempt.task, own) and own not in rest and self._source((*rest, own)):
                wrongs = ((self._wrong((*rest, own), step), theirs) for step, theirs in failures)
                alike = sum(bool(ours and ours.is_like(theirs)) for ours, theirs in wrongs)
                if alike >= LEAST_SHARE * len(failures):
                    return True
        return False

    def _rivals(self, combination: Combination, possible: list[Mistake]) -> list[Combination]:
        """The combination with one mistake exchanged. The budget may have ended before these."""
        rivals = (
            (*(kept for kept in combination if kept is not old), new)
            for old in combination
            for new in possible
            if new not in combination
        )
        return [rival for rival in rivals if self._source(rival)]

    def part(self, attempt: Attempt) -> tuple[Mistake, int] | None:
        """A mistake that gives many of the attempt's wrong values, and how many.

        The attempt must fail wherever the mistake does, and mostly in the same way.
        """
        steps = sorted((s for s in attempt.steps if not s.check.mark.corpora), key=_cost)
        if any(
            step.wrong and (step.wrong.is_fatal or step.wrong.slack > EXACT_SLACK) for step in steps
        ):
            return None
        counts: dict[str, tuple[Mistake, int]] = {}
        with self._opened():
            for mistake in self._candidates_for(attempt.task):
                if not _is_in(attempt.task, mistake):
                    continue
                if any(self._wrong((mistake,), step) for step in steps if not step.wrong):
                    continue
                pairs = [(self._wrong((mistake,), step), step.wrong) for step in steps]
                failed = [(ours, theirs) for ours, theirs in pairs if ours and theirs]
                alike = [b for a, b in failed if a.is_like(b) and is_distinctive(b)]
                values = {sketch(wrong.evidence) for wrong in alike}
                # Other faults give the same plain values, as when they stop a loop at once.
                is_exact = any(has_fraction(wrong.evidence) for wrong in alike)
                least = LEAST_SHARE * len(failed if is_exact else attempt.failures)
                if len(values) >= LEAST_VALUES and len(alike) >= least:
                    counts[mistake.hint] = mistake, len(alike)
        return next(iter(counts.values())) if len(counts) == 1 else None

    def fails_alike(self, mistake: Mistake, attempt: Attempt) -> bool:
        """Code that raises on every case shows only its error, so the message must fit too."""
        if not all(step.wrong and step.wrong.kind == "raised" for step in attempt.steps):
            return True
        step, theirs = attempt.failures[0]
        with self._opened():
            ours = self._wrong((mistake,), step)
        return bool(ours and DETAILS.sub("", ours.message) == DETAILS.sub("", theirs.message))

    @contextlib.contextmanager
    def _opened(self) -> Iterator[None]:
        """The child starts only if a case has to run that no earlier student needed."""
        if len(self._known) > MOST_REMEMBERED:
            self._known.clear()
        self._session, self._installed = self._reference.session(), {}
        with with_cell(self._session, SWAP):
            yield

    def _candidates_for(self, task: Task) -> list[Mistake]:
        if task not in self._candidates:
            everything = [mistake for other in self._suite.tasks for mistake in other.mistakes]
            self._candidates[task] = candidates_for(task.name, everything, self._suite.solution)
        return self._candidates[task]

    def _source(self, combination: Combination) -> dict[str, str] | None:
        key = tuple(map(id, combination))
        if key not in self._sources:
            self._sources[key] = combine(combination, self._suite.solution)
        return self._sources[key]

    def _agrees(self, combination: Combination, steps: Sequence[Step]) -> bool:
        is_sampled = any(step.wrong and step.wrong.slack > EXACT_SLACK for step in steps)
        is_telling = False
        for step in steps:
            ours, theirs = self._wrong(combination, step), step.wrong
            if ours is None or theirs is None:
                if ours is not theirs:
                    return False
            elif ours.is_like(theirs):
                is_telling = is_telling or is_distinctive(theirs)
            elif _raises_for_nan(ours, theirs) or _raises_for_nan(theirs, ours):
                is_telling = True
            # What one seed gives depends on how a sampler draws; only its frequencies count.
            elif not (is_sampled and max(ours.slack, theirs.slack) <= EXACT_SLACK):
                return False
        return is_telling

    def _wrong(self, combination: Combination, step: Step) -> Wrong | None:
        key = (tuple(map(id, combination)), step.check, step.case)
        if key not in self._known:
            session, sources = self._session, self._source(combination) or {}
            assert session
            session.begin_check(step.check.mark.seconds)
            if sources is not self._installed:
                right = {n: function_text(self._suite.solution, n) for n in self._installed}
                with contextlib.suppress(Stopped):
                    RemoteFunction(session, "_swap_")(list((right | sources).values()))
            wrong = run_case(self._suite, step.check, step.case, session)
            self._installed = {} if wrong and wrong.is_fatal else sources
            if wrong:
                wrong.call = wrong.actual = None  # they hold the session and large inputs
            self._known[key] = wrong
        return self._known[key]


def is_convincing(attempt: Attempt, least: int = LEAST_TELLING) -> bool:
    """Whether another fault would hardly give the same wrong values: they are several, or exact."""
    values = [wrong.evidence for _, wrong in attempt.failures if is_distinctive(wrong)]
    return any(map(has_fraction, values)) or len(set(map(sketch, values))) >= least


def is_distinctive(wrong: Wrong) -> bool:
    """Many faults raise the same error, return None, change an argument, or draw only what is
    impossible."""
    if isinstance(wrong.evidence, dict):
        share = wrong.evidence.get(ANYTHING_ELSE)
        return not (isinstance(share, float) and share == 1)
    return wrong.kind == "wrong" and wrong.evidence is not None


def _is_in(task: Task, mistake: Mistake) -> bool:
    """Whether it was written for this task, or stands in its own function."""
    return task.name in (mistake.task, mistake.definition)


def _cost(step: Step) -> tuple[bool, float, int]:
    size = size_of(step.wrong.call) if step.wrong else 0
    return bool(step.check.mark.corpora), step.check.mark.seconds, max(size, len(step.case))


def _is_arithmetic_error(wrong: Wrong) -> bool:
    errors = ("ValueError", "ZeroDivisionError", "OverflowError")
    return wrong.kind == "raised" and wrong.evidence in errors


def _raises_for_nan(one: Wrong, other: Wrong) -> bool:
    """NumPy gives NaN or an infinity where `math` raises."""
    values = (value for value, _ in leaves(other.evidence, other.evidence))
    return _is_arithmetic_error(one) and any(
        isinstance(value, float) and not math.isfinite(value) for value in values
    )
