"""Grades on a Dask cluster. The course and its corpora travel to the workers with the job."""

import asyncio
import itertools
import tempfile
import threading
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec
from distributed import Client, SchedulerPlugin, WorkerPlugin, get_worker, wait

from autograder.errors import CannotGrade
from autograder.grading.grader import Grader
from autograder.intake import Submission
from autograder.result import Result

from .local import Keep, Work
from .process import Job, JudgeProcess, Outcome

PATIENCE_SECONDS = 60
OTHER_VERSIONS = (
    "A worker would grade with other cases than this machine. Install the same versions of the "
    "autograder, Python, NumPy and Hypothesis on both."
)


class Judges(WorkerPlugin):
    """Gives each thread of a worker its own judge, apart from Dask's process and its threads."""

    def __init__(self, job: Job, files: dict[str, bytes]) -> None:
        self._job = job
        self._files = files

    def setup(self, worker: Any) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="course-", dir=worker.local_directory)
        self._judges: dict[int, JudgeProcess] = {}
        for name, data in self._files.items():
            path = Path(self._folder.name, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)

    def teardown(self, worker: Any) -> None:
        for judge in list(self._judges.values()):
            judge.close()
        self._folder.cleanup()

    def grade(self, submission: Submission) -> Outcome:
        thread, root = threading.get_ident(), self._folder.name
        if thread not in self._judges:
            job = msgspec.structs.replace(self._job, course=root, secrets=(root,))
            self._judges[thread] = JudgeProcess(job, {"AUTOGRADER_CORPORA": f"{root}/corpora"})
        return self._judges[thread].grade(submission)


class Janitor(SchedulerPlugin):
    """Takes the judges and the solutions off the workers when the command ends, even if killed."""

    def __init__(self, client: str, judges: str) -> None:
        self._client = client
        self._judges = judges
        self.name = f"{judges}-janitor"

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            scheduler.remove_plugin(self.name)
            if self._judges in scheduler.worker_plugins:
                scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, self._judges)


def grade_submission(plugin: str, submission: bytes) -> bytes:
    judges = get_worker().plugins[plugin]
    assert isinstance(judges, Judges)
    return msgspec.json.encode(judges.grade(msgspec.json.decode(submission, type=Submission)))


def course_files(grader: Grader) -> dict[str, bytes]:
    assignment, course = grader.assignment, grader.assignment.course
    folders = [course.graders, course.data, course.solutions, *course.given.values()]
    paths = [path for folder in [*folders, assignment.public] for path in folder.rglob("*")]
    files = {
        path.relative_to(course.root).as_posix(): path.read_bytes()
        for path in paths
        if path.is_file() and "__pycache__" not in path.parts
    }
    corpora = [corpus for corpus in grader.suite.corpora if not corpus.problem()]
    return files | {f"corpora/{corpus.file}": corpus.path.read_bytes() for corpus in corpora}


def grade_on_cluster(
    grader: Grader, job: Job, address: str, pending: Iterator[Work], keep: Keep
) -> None:
    first = next(pending, None)
    if first is None:
        return
    try:
        client = Client(address)
    except (OSError, ValueError) as error:
        raise CannotGrade(
            f"No Dask scheduler answered at {address} ({error}). Check the address, or leave out "
            "--scheduler to grade on this machine."
        ) from None
    with client:
        _wait_for_workers(client)
        plugin = f"autograder-{uuid.uuid4().hex}"
        try:
            client.register_plugin(Janitor(client.id, plugin))
            client.register_plugin(Judges(job, course_files(grader)), name=plugin)
        except Exception as error:
            raise CannotGrade(
                f"The cluster could not take the course ({type(error).__name__}: {error}). "
                "Install this release of the autograder on the scheduler and on every worker."
            ) from None
        try:
            _stream(client, plugin, grader, itertools.chain([first], pending), keep)
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(plugin)


def _wait_for_workers(client: Client) -> int:
    """Returns the number of threads that the cluster has."""
    try:
        client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
        return sum(client.nthreads().values())
    except Exception:
        raise CannotGrade(
            f"The cluster has had no worker for {PATIENCE_SECONDS} s, or is gone. Start one with "
            "`dask worker ADDRESS` and run the same command again: what was graded is kept."
        ) from None


def _stream(
    client: Client, plugin: str, grader: Grader, pending: Iterator[Work], keep: Keep
) -> None:
    """Keeps a few submissions in flight for each thread, never the whole class."""
    flying: dict[Any, Work] = {}
    while True:
        room = 3 * max(_wait_for_workers(client), 1) - len(flying)
        for work in itertools.islice(pending, max(room, 0)):
            data = msgspec.json.encode(work.submission)
            flying[client.submit(grade_submission, plugin, data, pure=False)] = work
        if not flying:
            return
        try:
            done = wait(list(flying), timeout=5, return_when="FIRST_COMPLETED").done
        except asyncio.TimeoutError:
            continue
        for future in done:
            work = flying.pop(future)
            keep(work, _outcome(future, grader, work))


def _outcome(future: Any, grader: Grader, work: Work) -> Outcome:
    try:
        outcome = msgspec.json.decode(future.result(timeout=PATIENCE_SECONDS), type=Outcome)
    except Exception as error:
        return f"The cluster lost this submission ({type(error).__name__}). Run the command again."
    if isinstance(outcome, Result) and outcome.inputs != grader.inputs(work.submission):
        return OTHER_VERSIONS
    return outcome
