"""A judge in a process of its own, which ends as soon as its parent does."""

import contextlib
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import IO, TYPE_CHECKING

import msgspec

from autograder.course.layout import ENGINE, Course
from autograder.errors import CannotGrade
from autograder.intake import Submission
from autograder.result import Result
from autograder.sandbox.policy import Confinement

if TYPE_CHECKING:
    from autograder.grading.grader import Grader

Outcome = Result | str
"""A result, or why there is none."""

# The current folder may be full of students' files, so it is taken off the search path.
BOOT = f"import sys; sys.path[0] = sys.argv[1]; from {__name__} import serve; serve()"


class Job(msgspec.Struct, frozen=True):
    """All that is needed to open the same Grader elsewhere."""

    course: str
    assignment: str
    seed: int
    confinement: tuple[Confinement, ...]
    secrets: tuple[str, ...] = ()

    def open(self) -> "Grader":
        from autograder.grading.grader import Grader

        return Grader(
            Course(Path(self.course)).assignment(self.assignment),
            seed=self.seed,
            confinement=self.confinement,
            secrets=[Path(path) for path in self.secrets],
        )


def describe_fault(error: Exception) -> str:
    if isinstance(error, CannotGrade):
        return str(error)
    return f"The autograder failed ({type(error).__name__}: {error}). Run the command again."


def grade_safely(grader: "Grader", submission: Submission) -> Outcome:
    """One student's fault must not end the run."""
    try:
        return grader.grade(submission)
    except Exception as error:
        return describe_fault(error)


class JudgeProcess:
    """Starts with its first submission, and again if it dies."""

    def __init__(self, job: Job, environment: Mapping[str, str] | None = None) -> None:
        self._job = job
        self._environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, **(environment or {})}
        self._process: subprocess.Popen[bytes] | None = None
        self._is_closed = False

    def grade(self, submission: Submission) -> Outcome:
        for _ in range(2):
            if self._is_closed:
                break
            process = self._process = self._process or self._start()
            assert process.stdin and process.stdout
            with contextlib.suppress(OSError, ValueError, msgspec.DecodeError):
                _send(process.stdin, submission)
                return msgspec.json.decode(process.stdout.readline(), type=Outcome)
            self._stop()
        return "The grading process died twice. Check the free memory, or lower --jobs."

    def _start(self) -> subprocess.Popen[bytes]:
        job = msgspec.json.encode(self._job).decode()
        return subprocess.Popen(
            [sys.executable, "-c", BOOT, str(ENGINE.parent), job],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=self._environment,
            start_new_session=True,  # Ctrl-C is the parent's to handle
        )

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with contextlib.suppress(OSError), process:
                pass  # leaving the block closes the pipes and waits

    def close(self) -> None:
        self._is_closed = True
        self._stop()


def _send(pipe: IO[bytes], value: object) -> None:
    pipe.write(msgspec.json.encode(value) + b"\n")
    pipe.flush()


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a grader's stray print must not garble a reply
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin.buffer:
            requests.put(line)
        os._exit(0)  # the parent is gone; the sandbox follows this process in the same way

    threading.Thread(target=listen, daemon=True).start()
    job, grader = msgspec.json.decode(sys.argv[2], type=Job), None
    while True:
        request = requests.get()
        try:
            grader = grader or job.open()
            outcome: Outcome = grader.grade(msgspec.json.decode(request, type=Submission))
        except Exception as error:
            outcome = describe_fault(error)
        try:
            _send(replies, outcome)
        except OSError:
            os._exit(0)
