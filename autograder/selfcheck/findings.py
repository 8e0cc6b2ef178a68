"""Explains a failed task from its public checks, in the process where the student's code runs."""

import contextlib
import dis
import functools
import hashlib
import inspect
import json
import linecache
import re
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from autograder.common.expectations import Mismatch
from autograder.common.explain.editor import UNEDITED, Editor, OutOfSteps, Proposal
from autograder.common.explain.functions import functions_of
from autograder.common.explain.kinds import LUCKY, REMOVALS
from autograder.common.explain.lines import line_findings
from autograder.common.explain.patterns import (
    ENDLESS,
    Observation,
    joined,
    own_line,
    pattern_findings,
    unread_arguments,
)
from autograder.common.explain.search import Search
from autograder.common.explain.trials import CRASHED, Case, Verdict
from autograder.common.explain.values import distance, has_fraction, same
from autograder.common.explain.wording import FAILS_ALIKE, Found
from autograder.common.show import sketch

from .folder import Folder
from .limits import OutOfTime, Printed, limited
from .public import (
    FAILED,
    TOO_SLOW,
    WAITING,
    Check,
    Outcome,
    add_findings,
    file_label,
    is_students,
    own_frames,
    waiting_for,
)
from .student import ChangedArgument, WatchedFunctions, calls_made, last_result

KNOWN = "selfcheck/known.json"
"""The names of the course's functions, and a hint for each digest of a known mistake's results."""
# A few public cases are passed by luck more easily than the hidden ones, so only likely edits run.
HIGHEST_RANK = 3
ARITHMETIC = ("missing-factor", "missing-term", "operator", "logarithm", "divisor", "exponent")
ONE_EDIT_BUDGET, TWO_EDITS_BUDGET = 800, 1000
MOST_STEPS = 2_000_000
SLOW_STEP_SECONDS = 0.2
BACKSTOP_SECONDS = 20.0
MOST_WATCHED_CALLS = 100
LONG_NUMBER = re.compile(r"\d\.\d{3}")
SEVERAL_ITEMS = re.compile(r"(?:,.*){3}")
Run = tuple[BaseException | None, WatchedFunctions]


def attempt(check: Check, student: WatchedFunctions, data: Path) -> BaseException | None:
    try:
        with np.errstate(all="ignore"):
            check.run(student, data)
    except (KeyboardInterrupt, OutOfTime):
        raise
    except BaseException as error:
        return error
    return None


def signature(errors: list[BaseException | None]) -> str:
    """A digest of how each of a task's checks ended; empty if none gave a wrong value."""
    parts = [
        f"{e.expected} {sketch(e.actual)}" if isinstance(e, Mismatch) else _error_name(e)
        for e in errors
    ]
    is_telling = any(isinstance(e, Mismatch) and e.actual is not None for e in errors)
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16] if is_telling else ""


def _error_name(error: BaseException | None) -> str:
    """The ValueError of a `raise` statement is not that of `math.log2(0)`."""
    trace = error.__traceback__ if type(error) is ValueError else None
    while trace and trace.tb_next:
        trace = trace.tb_next
    step = dis.opname[trace.tb_frame.f_code.co_code[trace.tb_lasti]] if trace else ""
    return "raise " * (step == "RAISE_VARARGS") + type(error).__name__


def _results(errors: list[BaseException | None]) -> list[str]:
    return [sketch(error.actual) for error in errors if isinstance(error, Mismatch)]


def _has_long_number(errors: list[BaseException | None]) -> bool:
    return any(map(LONG_NUMBER.search, _results(errors)))


def _could_be_chance(errors: list[BaseException | None], mistakes: int) -> bool:
    """Whether another fault might well give these results. Pairs of mistakes are many."""
    if _has_long_number(errors):
        return False
    results = set(_results(errors))
    weight = len(results) + any(map(SEVERAL_ITEMS.search, results))
    return weight < 2 * mistakes


def findings_of(
    task: str,
    checks: list[Check],
    names: Mapping[str, Any],
    folder: Folder,
    give_up: Callable[[], None] | None = None,
) -> list[tuple[str, str]]:
    """Labelled lines. `checks` are those of all tasks. A fault in here costs only the findings."""
    with contextlib.suppress(Exception, OutOfTime), limited(BACKSTOP_SECONDS, Printed(), give_up):
        found = _Task(task, checks, names, folder).findings()
        return [(finding.kind.capitalize(), finding.text) for finding in found]
    return []


def explanation(
    task: str, checks: list[Check], names: Mapping[str, Any], folder: Folder
) -> Callable[[list[Outcome]], None]:
    """What completes a failed task's outcomes, where the checks run in the caller's process."""
    order, callee = list(folder.tasks), ""
    with contextlib.suppress(Exception, OutOfTime), limited(BACKSTOP_SECONDS, Printed()):
        callee = _Task(task, checks, names, folder).failing_callee()
    if callee not in order[: order.index(task)]:
        return functools.partial(add_findings, findings=findings_of(task, checks, names, folder))

    def wait(outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            if outcome.status in (FAILED, TOO_SLOW):
                outcome.status, outcome.details, outcome.picture = (
                    WAITING,
                    waiting_for(callee),
                    None,
                )

    return wait


def _admitted(errors: list[BaseException | None]) -> Callable[[Proposal], bool]:
    """Where the result is a choice, almost any change to a score may tip a few cases."""
    wrong = [f"{e.expected} {sketch(e.actual)}" for e in errors if isinstance(e, Mismatch)]
    is_choice = bool(wrong) and not any(re.search(r"\d\.\d", text) for text in wrong)
    highest = HIGHEST_RANK + any(map(LONG_NUMBER.search, wrong))
    return lambda edit: edit.rank <= highest and not (is_choice and _may_tip(edit))


def _may_tip(edit: Proposal) -> bool:
    """Not so the likeliest slips, such as `//`, or two items of a tuple that are swapped."""
    is_unlikely = edit.rank > 1 if edit.kind in ARITHMETIC else edit.rank > 2
    return edit.kind == "tie" or (is_unlikely and edit.kind in {*ARITHMETIC, *LUCKY} - REMOVALS)


def _size(student: WatchedFunctions) -> int:
    """What a check weighs in the budget."""
    return min(500 + 400 * calls_made(student), 30_000)


class _Task:
    def __init__(
        self, name: str, checks: list[Check], names: Mapping[str, Any], folder: Folder
    ) -> None:
        self._name, self._all_checks, self._names, self._folder = name, checks, names, folder
        self._checks = [check for check in checks if check.task == name]
        path = folder.root / KNOWN
        self._known = json.loads(path.read_text("utf-8")) if path.is_file() else {}
        self._others = [n for n in self._known.get("functions", folder.tasks) if n != name]
        self._outline: Any = ()

    def failing_callee(self) -> str:
        """The first other task that this one calls and that fails its own checks."""
        reached = [f.live for f in functions_of(self._name, self._names, [], self._source_of)]
        for other in self._folder.tasks:
            if other != self._name and inspect.unwrap(self._names.get(other, self)) in reached:
                with self._editing(other) as editor:
                    checks = (check for check in self._all_checks if check.task == other)
                    if any(self._run_unedited(editor, check)[0] for check in checks):
                        return other
        return ""

    def findings(self) -> list[Found]:
        if callee := self.failing_callee():
            return [Found("pattern", waiting_for(callee)["Problem"])]
        with self._editing(self._name) as editor:
            self._outline = editor.outline()
            runs = [self._run_unedited(editor, check) for check in self._checks]
            errors = [error for error, _ in runs]
            if not any(errors):
                return []
            hints = self._known.get("mistakes", {}).get(self._name, {}).get(signature(errors), [])
            hints = [] if _could_be_chance(errors, len(hints)) else hints
            if hints and not self._keeps_state(editor):
                lead = "" if _has_long_number(errors) else FAILS_ALIKE
                return [Found("mistake", lead + hint) for hint in hints]
            observations = [
                self._watched(editor, *run) for run in zip(self._checks, runs, strict=True)
            ]
            editor.stop_slow_steps(SLOW_STEP_SECONDS)
            is_exact = any(has_fraction(e.actual) for e in errors if isinstance(e, Mismatch))
            found, is_whole = line_findings(
                editor,
                Search(editor, self._cases(runs), _admitted(errors), is_exact),
                (ONE_EDIT_BUDGET, TWO_EDITS_BUDGET),
                "this task's public checks pass",
                lambda _: "more of the public checks pass",
                unread_arguments(self._outline),
            )
        more = [] if is_whole else pattern_findings(observations, self._outline)
        return joined(found, more)

    def _keeps_state(self, editor: Editor) -> bool:
        """This is the checks' second run, so state kept from the first can mimic a mistake."""
        editor.watch(UNEDITED, MOST_STEPS)
        self._run(self._checks[0])
        return any(edit.kind == "kept-state" for edit in editor.propose(UNEDITED))

    def _cases(self, runs: list[Run]) -> list[Case]:
        return [
            Case(
                functools.partial(self._verdict, check),
                _size(student),
                error is not None,
                str(i),
                error.expected if isinstance(error, Mismatch) else "",
            )
            for i, (check, (error, student)) in enumerate(zip(self._checks, runs, strict=True))
        ]

    def _watched(self, editor: Editor, check: Check, run: Run) -> Observation:
        error, student = run
        seen = self._observation(error, student) if error else Observation({}, True)
        if calls_made(student) <= MOST_WATCHED_CALLS:
            editor.watch(UNEDITED, MOST_STEPS)
            seen.changed = isinstance(self._run(check)[0], ChangedArgument)
            seen.branches, seen.events = editor.branches_taken(), editor.events()
        return seen

    def _editing(self, task: str) -> contextlib.closing[Editor]:
        return contextlib.closing(
            Editor(task, self._names, self._others, self._source_of, file_label)
        )

    def _source_of(self, file: str) -> str:
        return "".join(linecache.getlines(file)) if is_students(file, self._folder) else ""

    def _run(self, check: Check) -> Run:
        student = WatchedFunctions(self._names)
        return attempt(check, student, self._folder.root / "data"), student

    def _run_unedited(self, editor: Editor, check: Check) -> Run:
        editor.use(UNEDITED, MOST_STEPS)
        return self._run(check)

    def _frames(self, error: BaseException) -> list[str]:
        return own_frames(error, self._folder).split("\n")

    def _verdict(self, check: Check) -> Verdict:
        error, _ = self._run(check)
        if error is None:
            return Verdict(True)
        frames = list(traceback.walk_tb(error.__traceback__))
        if not isinstance(error, AssertionError):
            places = [f"{file_label(f.f_code.co_filename)}, line {n}, in " for f, n in frames]
            line = (own_line(places, self._outline) or ("", 0))[1]
            return Verdict(False, CRASHED, f"{line} {type(error)}", line, type(error) is OutOfSteps)
        results: tuple[Any, ...] = ()
        if isinstance(error, Mismatch) and error.wanted:
            results = (error.actual, *error.wanted)
        far = distance(*results) if results else 1.0
        # A check that fails at a later line is nearer to passing.
        code = check.test.__code__
        done = next((n - code.co_firstlineno for f, n in frames if f.f_code is code), 0)
        return Verdict(False, (1 + far / 2) / 2**done, f"{done} {far:.9g} {error}", results=results)

    def _observation(self, error: BaseException, student: WatchedFunctions) -> Observation:
        result = last_result(student)
        if result is None and not isinstance(error, ChangedArgument):
            return Observation({}, False, (None, "any value"))
        if isinstance(error, Mismatch):
            # A check may compare something that it has worked out from the result.
            is_result = error.wanted and (callable(result) or same(error.actual, result))
            return Observation({}, False, (error.actual, *error.wanted) if is_result else None)
        if isinstance(error, AssertionError):
            return Observation({}, False)
        said = f"raises {type(error).__name__}: {error}".removesuffix(": ")
        said = ENDLESS if isinstance(error, OutOfSteps) else said
        return Observation({}, False, None, said, self._frames(error))
