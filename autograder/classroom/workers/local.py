"""Grades on this machine: in this process, and in `jobs - 1` others."""

import functools
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import psutil

from autograder.grading.grader import Grader
from autograder.intake import Submission

from .process import Job, JudgeProcess, Outcome, grade_safely


@dataclass
class Work:
    student: str
    submission: Submission


Keep = Callable[[Work, Outcome], None]


def usable_cores() -> int:
    process = psutil.Process()
    cores = len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else psutil.cpu_count()
    return cores or 1


def grade_locally(grader: Grader, job: Job, jobs: int, pending: Iterator[Work], keep: Keep) -> None:
    """Each judge takes the next submission when it is free, so only `jobs` are held at once."""
    turn = threading.Lock()
    errors: list[BaseException] = []

    def work_through(grade: Callable[[Submission], Outcome]) -> None:
        try:
            while not errors:
                with turn:
                    work = next(pending, None)
                if work is None:
                    return
                outcome = grade(work.submission)
                with turn:
                    if not errors:
                        keep(work, outcome)
        except BaseException as error:
            errors.append(error)

    judges = [JudgeProcess(job) for _ in range(jobs - 1)]
    threads = [threading.Thread(target=work_through, args=(j.grade,), daemon=True) for j in judges]
    try:
        for thread in threads:
            thread.start()
        work_through(functools.partial(grade_safely, grader))
        for thread in threads:
            if not errors:
                thread.join()
    except BaseException as error:
        errors.append(error)
    for judge in judges:
        judge.close()
    if errors:
        with turn:  # lets a result that is being stored finish
            raise errors[0]
