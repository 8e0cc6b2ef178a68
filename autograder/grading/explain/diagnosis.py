"""Picks and shrinks the failure to show for a task."""

import contextlib

import numpy as np

from autograder import wire
from autograder.common.show import printable, show, show_call, sketch
from autograder.course.layout import digest
from autograder.grading.attempt import Attempt, Step
from autograder.grading.outcome import TEST_ERRORS, Wrong, run_case
from autograder.grading.reference import ReferenceRunner
from autograder.grading.suite import Check, Suite
from autograder.result import Failure
from autograder.sandbox.session import Session

from .shrink import Enough, Shrinker
from .trimming import trim

MOST_CHARACTERS = 560
SMALLER_ROOMS = (300, 150, 70)
READABLE = 160
UNSTEADY = (
    "Called afresh with this same input, your code answers differently. It keeps something from "
    "earlier calls (a global variable, a mutable default argument) or answers at random."
)


class Diagnostician:
    def __init__(self, suite: Suite, seed: int, examiner: ReferenceRunner) -> None:
        self._suite = suite
        self._seed = seed
        self._reference = examiner
        self._shrinkers: dict[Check, Shrinker] = {}

    def diagnose(self, attempt: Attempt, session: Session) -> tuple[Failure, list[str]]:
        """The smallest failure, and any remarks on it."""
        firsts: dict[Check, tuple[Step, Wrong]] = {}
        for step, wrong in attempt.failures:
            firsts.setdefault(step.check, (step, wrong))
        step, wrong = min(firsts.values(), key=lambda pair: len(str(pair[1].call)))
        if wrong.is_fatal:
            return _describe(wrong, step.check), []
        session.reset()
        session.begin_check(step.check.mark.seconds)
        again = run_case(self._suite, step.check, step.case, session)
        # A key that is NaN equals no other, so what is shown is compared too.
        if again is None or not (again.is_like(wrong) or _looks_the_same(again, wrong)):
            return _describe(wrong, step.check), [UNSTEADY]
        options = [(step.check, wrong)]
        if len(str(wrong.call)) > READABLE and not step.check.mark.corpora:
            options = [(step.check, self._trim(step, wrong, session))]
        shrinkable = [pair for pair in firsts.values() if pair[0].check.strategies]
        if shrinkable:
            step, wrong = min(shrinkable, key=lambda pair: len(str(pair[1].call)))
            if smaller := self._shrink(step.check, wrong, attempt, session):
                options.insert(0, (step.check, smaller))
        check, wrong = min(options, key=lambda pair: len(str(pair[1].call)))
        return _describe(wrong, check), []

    def _trim(self, step: Step, original: Wrong, session: Session) -> Wrong:
        outcomes = {step.case: original}

        def fails(case: bytes) -> bool:
            session.begin_check(step.check.mark.seconds)
            wrong = run_case(self._suite, step.check, case, session, original.kind == "changed")
            if wrong and wrong.is_fatal:
                raise Enough
            if wrong and wrong.kind == original.kind and self._is_fair(step.check, case):
                outcomes[case] = wrong
            return case in outcomes

        with contextlib.suppress(Enough):
            trim(step.case, fails)
        return list(outcomes.values())[-1]

    def _is_fair(self, check: Check, case: bytes) -> bool:
        """Asks the judge's own copy of the reference, since a lender may be using its sandbox."""
        try:
            with np.errstate(all="ignore"):
                check.body(
                    **self._suite.fixtures(check, self._suite.reference), **wire.decode(case)
                )
        except TEST_ERRORS:
            return False
        return True

    def _shrink(
        self, check: Check, original: Wrong, attempt: Attempt, session: Session
    ) -> Wrong | None:
        outcomes = {step.case: step.wrong for step in attempt.steps if step.check is check}
        if any(wrong and wrong.is_fatal for wrong in outcomes.values()):
            return None

        def fails(case: bytes) -> bool:
            wrong = run_case(self._suite, check, case, session, original.kind == "changed")
            if wrong and wrong.is_fatal:
                raise Enough
            outcomes[case] = wrong
            return wrong is not None

        session.begin_check(check.mark.seconds)
        shrinker = self._shrinkers.setdefault(check, Shrinker(check, self._seed))
        case = shrinker.shrink({case: bool(wrong) for case, wrong in outcomes.items()}, fails)
        session.reset()  # frees the reference's sandbox, which a lender may be using
        return outcomes[case] if case and self._reference.is_fair(check, case) else None


def _looks_the_same(one: Wrong, other: Wrong) -> bool:
    ours, theirs = (sketch(wrong.evidence) for wrong in (one, other))
    return one.kind == other.kind and "nan" in ours and ours == theirs


def behaviour(attempt: Attempt) -> str:
    """A short digest that is equal for attempts that fail in the same way."""
    parts = (
        f"{index} {step.wrong.kind} {sketch(step.wrong.evidence)}".encode(errors="replace")
        for index, step in enumerate(attempt.steps)
        if step.wrong
    )
    return digest(parts)[:12]


def _describe(wrong: Wrong, check: Check) -> Failure:
    """A failure that fits on a screen, and shows only what went into the code and came out."""
    failure, call = wrong.describe(check), wrong.call
    if call:
        for room in SMALLER_ROOMS:
            if len(failure.input) > MOST_CHARACTERS:
                failure.input = printable(call.describe(room))
        if len(call.rows) > 1 and not call.function.made_by:
            first = show_call(failure.input, call.rows[0], call.kwargs, SMALLER_ROOMS[0])
            failure.input = printable(f"{first}, and more calls like it")
        # A check may put a label of its own in place of the result, to recognise a mistake by.
        is_text = isinstance(wrong.actual, str) and wrong.kind == "wrong"
        if is_text and wrong.actual not in show(call.results, 10 * MOST_CHARACTERS):
            is_one = len(call.results) == 1 and not isinstance(call.results[0], str)
            if is_one or len(call.results) > 1:
                results = call.results[0] if is_one else call.results
                failure.actual = printable(show(results, SMALLER_ROOMS[0]))
            elif not call.results:
                failure.actual = ""
    for name in ("input", "expected", "actual", "message"):
        if len(text := getattr(failure, name)) > MOST_CHARACTERS:
            setattr(failure, name, f"{text[:MOST_CHARACTERS].rpartition(' ')[0]} ...")
    return failure
