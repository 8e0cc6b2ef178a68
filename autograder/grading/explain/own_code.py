"""Explains a failure from the student's own code: the line to change, or else the pattern."""

import contextlib
import functools
import gc

from autograder.common.explain.editor import UNEDITED
from autograder.common.explain.lines import line_findings
from autograder.common.explain.patterns import (
    ENDLESS,
    FAILS_ONLY,
    Observation,
    joined,
    own_line,
    pattern_findings,
    unread_arguments,
)
from autograder.common.explain.search import Search
from autograder.common.explain.trials import CRASHED, MOST_STEPS, SMALL, Case, Interrupted, Verdict
from autograder.common.explain.values import distance, has_fraction, same
from autograder.common.explain.wording import Found, edit_findings
from autograder.grading.attempt import Attempt
from autograder.grading.cases import Cases
from autograder.grading.outcome import Wrong, run_case
from autograder.grading.suite import Check, Suite
from autograder.result import TaskResult
from autograder.sandbox.session import Session

from .diagnosis import UNSTEADY
from .observing import Observer, is_random, size_of
from .remote import ENTRY, RemoteEditor, with_cell
from .variations import Query
from .what_if import WhatIf

BRIEF_BUDGET = 200
ONE_EDIT_BUDGET = 1800
TWO_EDITS_BUDGET = 2700
BYTES_PER_TRIAL = 800
MOST_VARIED = 5 * SMALL
CORPUS_SIZE = 1_000_000
WATCHING_SLOWDOWN = 10
"""Watched code runs so much more slowly that the clock would stop it before its steps are spent."""
ALL_PASS = "all of this task's cases pass"
ONLY_SLOW = (
    "Your code is right on every case that it finishes, and too slow only on large input. Look "
    "for work inside a loop that grows with the input, such as copying, counting or searching."
)


def own_findings(
    suite: Suite, cases: Cases, attempt: Attempt, session: Session, result: TaskResult
) -> list[Found]:
    """A mistake that has been named gets only a brief search for its line."""
    if all(wrong.kind == "stopped" for _, wrong in attempt.failures):
        return []  # it would only end the process again
    is_named = bool(result.findings)
    # If the task passed on lent functions, it is one of those that is at fault.
    [*_, owner] = [attempt.task.name, *(n for n in result.borrowed if n not in attempt.lent)]
    found: list[Found] = []
    with with_cell(session, ENTRY), contextlib.suppress(Interrupted):
        code = _OwnCode(suite, cases, attempt, session, owner)
        if code.is_only_slow:
            return [] if is_named else [Found("pattern", ONLY_SLOW)]
        found, is_whole = code.lines(is_named)
        # Code whose answers change from call to call has no pattern to trust.
        if not is_whole and UNSTEADY not in result.remarks:
            found = joined(found, code.patterns(is_named, has_cause=bool(found)))
    return found


class _OwnCode:
    def __init__(
        self, suite: Suite, cases: Cases, attempt: Attempt, session: Session, owner: str
    ) -> None:
        self._owner = owner
        self._suite = suite
        self._attempt = attempt
        self._session = session
        self._observer = Observer(suite)
        self._wrongs = {(step.check, step.case): wrong for step, wrong in attempt.failures}
        # As in grading, a changed argument fails only the first check in which it shows.
        changing = (step.check for step, wrong in attempt.failures if wrong.kind == "changed")
        self._changed_in = next(changing, None)
        self._keys = [(check, case) for check in attempt.task.checks for case in cases.of(check)]
        self._expected: dict[tuple[Check, bytes, int], list | None] = {}
        self._others = [name for name in vars(suite.reference) if name != owner]
        self._editor = RemoteEditor(session, owner, self._others)
        self._outline = self._editor.outline()
        self.is_only_slow = 2 * len(self._wrongs) < len(attempt.steps) and all(
            wrong.kind == "slow" and not self._may_be_endless(key)
            for key, wrong in self._wrongs.items()
        )

    def lines(self, is_brief: bool) -> tuple[list[Found], bool]:
        """The findings, and whether they account for every failure."""
        cases = [
            Case(
                functools.partial(self._verdict, *key),
                self._size(key),
                key in self._wrongs,
                key[0].name,
                self._wrongs[key].expected if key in self._wrongs else "",
            )
            for key in self._keys
        ]
        is_exact = any(has_fraction(wrong.actual) for wrong in self._wrongs.values())
        search = Search(self._editor, cases, is_exact=is_exact)
        with contextlib.suppress(Interrupted):
            if is_brief:
                edits = search.one_edit(BRIEF_BUDGET)
                found = edit_findings(self._editor, edits, ALL_PASS)
                return found, bool(found)
            return line_findings(
                self._editor,
                search,
                (ONE_EDIT_BUDGET, TWO_EDITS_BUDGET),
                ALL_PASS,
                lambda n: f"{n} of the {len(self._wrongs)} failing cases pass and no other breaks",
                unread_arguments(self._outline),
            )
        return [], False

    def patterns(self, is_brief: bool, has_cause: bool) -> list[Found]:
        """The cases run again to show their inputs and branches, unless they draw at random.

        Where a part of the failures `has_cause`, no one variation of the input is the cause of all.
        """
        is_brief |= any(wrong.call and is_random(wrong.call) for wrong in self._wrongs.values())
        if not is_brief or any(wrong.is_fatal for wrong in self._wrongs.values()):
            self._session.reset()  # an edit may have left anything behind
            self._editor = RemoteEditor(self._session, self._owner, self._others)
        observations: list[Observation] = []
        queries: dict[bool, list[Query | None]] = {False: [], True: []}
        for step in self._attempt.steps:
            key, wrong = (step.check, step.case), step.wrong
            if wrong and wrong.kind == "slow" and self._may_be_endless(key):
                observations.append(self._endless(*key))
            elif is_brief or step.check.mark.corpora or (wrong and wrong.is_fatal):
                observations += self._observer.observations(wrong.call, wrong) if wrong else []
            else:
                self._editor.watch(UNEDITED, MOST_STEPS)
                self._run(*key)
                seen = list(self._observer.observations(self._session.last_call, wrong))
                # The rows of one call share a trip, so its branches are the case's as a whole.
                first = next(row for row in seen if row.passed == (wrong is None))
                first.changed = bool(self._session.change)
                if self._size(key) < MOST_VARIED and not (wrong and wrong.kind == "changed"):
                    query = self._observer.query(self._session.last_call, self._owner)
                    queries[wrong is None].append(query)
                first.branches, first.events = self._editor.branches_taken(), self._editor.events()
                observations += seen
        found = pattern_findings(observations, self._outline)
        if not (self._outline and self._outline[0][3]):
            causes = self._fixed(queries[True])
            if not (causes or has_cause):
                causes = self._what_if(queries[False], queries[True])
            has_cause |= bool(causes)
            found = causes + [f for f in found if not (has_cause and f.text.startswith(FAILS_ONLY))]
        return sorted(found, key=lambda finding: finding.kind != "line")

    def _what_if(self, failing: list[Query | None], passing: list[Query | None]) -> list[Found]:
        if not all(failing):
            return []
        self._editor.use(UNEDITED, 100 * MOST_STEPS)
        what_if = WhatIf(self._session, self._owner, getattr(self._suite.reference, self._owner))
        return what_if.findings([*filter(None, failing)], [*filter(None, passing)])

    def _may_be_endless(self, key: tuple[Check, bytes]) -> bool:
        """A check of growth finds code too slow although its last, small call has returned."""
        call = self._wrongs[key].call
        return self._size(key) < SMALL and not (call and call.results)

    def _endless(self, check: Check, case: bytes) -> Observation:
        self._editor.use(UNEDITED, 100 * SMALL)
        wrong = self._run(check, case)
        [seen, *_] = self._observer.observations(self._session.last_call, wrong)
        is_loop = wrong and wrong.evidence == "OutOfSteps"
        return Observation(seen.arguments, False, None, ENDLESS, seen.frames if is_loop else ())

    def _fixed(self, passing: list[Query | None]) -> list[Found]:
        """An argument for which the code gives the right results of its default."""
        calls = [wrong.call for wrong in self._wrongs.values()]
        if len(calls) < 3 or any(wrong.kind != "wrong" for wrong in self._wrongs.values()):
            return []
        for name, default in self._observer.defaults(self._attempt.task.name).items():
            fits_failures = all(
                call
                and (expected := self._observer.expected(call, **{name: default}))
                and same(call.results[: len(expected)], expected)
                and not same(expected, self._observer.expected(call))
                for call in calls
            )
            needed = (self._observer.needs(q, self._owner, name, default) for q in passing if q)
            if fits_failures and not any(needed):
                text = f"The argument `{name}` has no effect: your results are those for {default}."
                return [Found("pattern", text)]
        return []

    def _size(self, key: tuple[Check, bytes]) -> int:
        wrong = self._wrongs.get(key)
        if key[0].mark.corpora:
            return CORPUS_SIZE
        return max(len(key[1]), size_of(wrong.call) if wrong else 0)

    def _run(self, check: Check, case: bytes) -> Wrong | None:
        slowdown = WATCHING_SLOWDOWN if self._editor.is_watching else 1
        self._session.begin_check(check.mark.seconds * slowdown)
        wrong = run_case(self._suite, check, case, self._session, self._changed_in in (None, check))
        if wrong and wrong.overflowed:
            # What an edit has piled up in the judge would leave later tasks less room.
            del wrong
            self._session.reset()
            self._session.last_call = None
            gc.collect()
            raise Interrupted
        if wrong and wrong.is_fatal:
            raise Interrupted
        return wrong

    def _verdict(self, check: Check, case: bytes) -> Verdict:
        wrong = self._run(check, case)
        verdict = self._judged(wrong, check, case) if wrong else Verdict(True)
        # Calls to a given or lent function cost a trip each, and show in the bytes received.
        return verdict._replace(work=min(self._session.received / BYTES_PER_TRIAL, 100))

    def _judged(self, wrong: Wrong, check: Check, case: bytes) -> Verdict:
        call = wrong.call
        if call and not call.results:  # it raised, even if the check has put that in its own words
            line = (own_line(wrong.traceback, self._outline) or ("", 0))[1]
            is_stopped = wrong.evidence == "OutOfSteps" if wrong.kind == "raised" else False
            return Verdict(False, CRASHED, f"{line} {wrong.message}", line, is_stopped)
        key = (check, case, size_of(call))
        if key not in self._expected:
            self._expected[key] = self._observer.expected(call)
        expected = self._expected[key]
        results = (call.results[: len(expected)], expected) if call and expected else ()
        far = distance(*results) if results else 1.0
        return Verdict(False, far, f"{far:.9g} {wrong.message}", results=results)
