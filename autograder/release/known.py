"""What the student's check knows of the catalogue: digests of the mistakes' results, and hints.

The mistakes' code stays here. A digest cannot be turned back into it.
"""

import ast
import contextlib
import itertools
import json
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from autograder import selfcheck
from autograder.common.explain.wording import mistake_finding
from autograder.course.corpora import cache_folder
from autograder.course.layout import digest
from autograder.course.mistakes import Mistake, candidates_for, combine
from autograder.grading.cases import library_versions
from autograder.grading.suite import Suite
from autograder.selfcheck.findings import attempt, signature
from autograder.selfcheck.limits import OutOfTime, Printed, limited
from autograder.selfcheck.public import Check, checks_in
from autograder.selfcheck.student import WatchedFunctions, calls_made

MOST_PAIRS = 60
MOST_CALLS = 100
"""A task whose checks make more calls draws at random. Pairs would cost much and match seldom."""
SECONDS = 5.0


def known_mistakes(suite: Suite, released: Iterable[bytes]) -> bytes:
    """Kept on disk until the course or one of the other `released` files changes."""
    versions = (suite.grader_digest, suite.solution_digest, library_versions())
    parts = [*(version.encode() for version in versions), Path(__file__).read_bytes(), *released]
    path = cache_folder() / "cases" / f"known-{suite.assignment.id}-{digest(parts)[:24]}"
    with contextlib.suppress(OSError, ValueError):
        json.loads(kept := path.read_bytes())  # another release may be writing it
        return kept
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # the mistakes are wrong on purpose
        known = _work_out(suite)
    with contextlib.suppress(OSError):  # the cache only saves time
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.write_bytes(known)
    return known


def _work_out(suite: Suite) -> bytes:
    """All code here is the course's own, so it runs in this process."""
    sys.modules.setdefault("selfcheck", selfcheck)
    paths = sorted(suite.assignment.public.glob("test_*.py"))
    checks = [check for path in paths for check in checks_in(path)]
    catalogue = [mistake for task in suite.tasks for mistake in task.mistakes]
    tree = ast.parse(suite.solution)
    known = {
        "functions": [node.name for node in tree.body if isinstance(node, ast.FunctionDef)],
        "mistakes": {
            task.name: _Task(suite, [check for check in checks if check.task == task.name]).hints(
                task.name, candidates_for(task.name, catalogue, suite.solution)
            )
            for task in suite.tasks
        },
    }
    return json.dumps(known, indent=1).encode() + b"\n"


class _Task:
    def __init__(self, suite: Suite, checks: list[Check]) -> None:
        self._solution = suite.solution
        self._code = compile(suite.solution, "<solution>", "exec")
        self._data: Path = suite.assignment.course.data / suite.assignment.id
        self._checks = checks
        self._calls = 0
        self._failed: dict[int, list[Check]] = {}

    def hints(self, task: str, mistakes: list[Mistake]) -> dict[str, list[str]]:
        """Where several sets of mistakes give the same results, only what they share is kept."""
        found: dict[str, list[str]] = {}
        for combinations in self._by_size(mistakes):
            new: dict[str, list[str]] = {}
            for combination in combinations:
                hints = [mistake_finding(m.hint, m.task, task).text for m in combination]
                key = self._signature(combination)
                new[key] = [hint for hint in new.get(key, hints) if hint in hints]
            found = new | found
        return {key: hints for key, hints in sorted(found.items()) if key and hints}

    def _by_size(self, mistakes: list[Mistake]) -> Iterator[list[tuple[Mistake, ...]]]:
        yield [(mistake,) for mistake in mistakes]
        if self._calls <= MOST_CALLS:
            pairs = (p for p in itertools.combinations(mistakes, 2) if combine(p, self._solution))
            yield list(itertools.islice(pairs, MOST_PAIRS))

    def _signature(self, mistakes: Sequence[Mistake]) -> str:
        names: dict[str, Any] = {"__name__": __name__}
        student = WatchedFunctions(names)
        try:
            with limited(SECONDS, Printed()):
                exec(self._code, names)
                for source in (combine(mistakes, self._solution) or {}).values():
                    exec(source, names)
                # A check that two mistakes pass apart is taken to pass them together.
                suspect = {c for m in mistakes for c in self._failed.get(id(m), self._checks)}
                errors = [
                    attempt(c, student, self._data) if c in suspect else None for c in self._checks
                ]
                failed = [check for check, error in zip(self._checks, errors, strict=True) if error]
                self._failed.setdefault(id(mistakes[0]), failed)
                # Two mistakes that undo each other look like a third one.
                return signature(errors) if len(mistakes) == 1 or suspect == set(failed) else ""
        except OutOfTime:
            return ""
        finally:
            self._calls = max(self._calls, calls_made(student))
