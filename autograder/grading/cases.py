"""The cases of each check: made once, kept on disk, and replayed for every submission."""

import contextlib
import os
import sys
import tempfile

import msgspec

from autograder import wire
from autograder.course.corpora import cache_folder
from autograder.course.layout import digest
from autograder.errors import CannotGrade

from .explore import explore
from .suite import Check, Suite


def library_versions() -> str:
    """Another Hypothesis or NumPy may draw other cases from the same seed."""
    import hypothesis
    import numpy

    return f"{hypothesis.__version__} {numpy.__version__} {sys.version_info[:2]}"


class Cases:
    """Encoded, so that a test that changes its input cannot change it for the next student."""

    def __init__(self, suite: Suite, seed: int) -> None:
        self._seed = seed
        version = f"{suite.grader_digest} {suite.solution_digest} {seed} {library_versions()}"
        self._folder = cache_folder() / "cases"
        self._prefix = f"{suite.assignment.id}-{seed}-"
        self._path = self._folder / f"{self._prefix}{digest([version.encode()])[:24]}"
        checks = [check for task in suite.tasks for check in task.checks]
        try:
            self._cases = msgspec.msgpack.decode(
                self._path.read_bytes(), type=dict[str, list[bytes]]
            )
        except (OSError, msgspec.DecodeError):
            self._cases = {}
        if not all(self._cases.get(check.name) for check in checks):
            self._cases = {check.name: self._make(check) for check in checks}
            self._save()

    def of(self, check: Check) -> list[bytes]:
        return self._cases[check.name]

    def _make(self, check: Check) -> list[bytes]:
        drawn: list[bytes] = []

        def record(case: bytes) -> bool:
            drawn.append(case)
            return False

        try:
            if check.strategies:
                explore(check, self._seed, record)
            listed = [wire.encode(case) for case in check.listed]
        except Exception as error:
            raise CannotGrade(
                f"The cases of {check.name} could not be made ({type(error).__name__}: {error}). "
                "Its strategies and parameters must give plain data."
            ) from error
        return list(dict.fromkeys(listed + sorted(drawn, key=len)))

    def _save(self) -> None:
        # The cache only saves time, so a read-only or full disk is no error.
        with contextlib.suppress(OSError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            for outdated in self._folder.glob(f"{self._prefix}*"):
                outdated.unlink(missing_ok=True)
            with tempfile.NamedTemporaryFile(dir=self._folder, delete=False) as file:
                file.write(wire.packed(self._cases))
            os.replace(file.name, self._path)
