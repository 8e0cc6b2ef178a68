"""Grades submissions of one assignment. Keep one Grader for a whole class: it remembers.

NumPy, pytest and Hypothesis are imported only once the sandbox is open, so that its first process
starts on another core meanwhile.
"""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from autograder.common.program import Program
from autograder.course.corpora import cache_folder
from autograder.course.layout import ENGINE, Assignment, Course, digest
from autograder.result import Inputs, Result
from autograder.sandbox.budget import Budget, OutOfTime, lift_inherited_ceiling
from autograder.sandbox.launch import Sandbox
from autograder.sandbox.messages import Loaded
from autograder.sandbox.policy import KERNEL, Confinement, Limits

if TYPE_CHECKING:
    from autograder.intake import Submission
    from autograder.intake.gather import Gathered
    from autograder.sandbox.session import Session

MOST_NOTES = 20


def open_sandbox(
    course: Course,
    confinement: Sequence[Confinement] = (KERNEL,),
    secrets: Sequence[Path] = (),
    limits: Limits | None = None,
) -> Sandbox:
    private = [course.solutions, course.graders, course.root / ".git", cache_folder() / "cases"]
    private += [ENGINE / "_course", ENGINE / "graders", *secrets]
    return Sandbox(course.given, [path.absolute() for path in private], confinement, limits)


class Grader:
    """`confinement` lists the kinds to accept, best first. `secrets` are further paths that a
    submission must not read; they matter only inside a Python installation, or under USER."""

    def __init__(
        self,
        assignment: Assignment,
        *,
        seed: int = 0,
        confinement: Sequence[Confinement] = (KERNEL,),
        secrets: Sequence[Path] = (),
        limits: Limits | None = None,
    ) -> None:
        def new_sandbox() -> Sandbox:
            sandbox = open_sandbox(assignment.course, confinement, secrets, limits)
            sandbox.offer_classes(self.suite.classes)
            return sandbox

        lift_inherited_ceiling()
        self.assignment = assignment
        self.seed = seed
        self._python = assignment.course.settings.python
        self._questions = assignment.questions
        assignment.grader_files().renew_imports()
        self._sandbox = open_sandbox(assignment.course, confinement, secrets, limits)
        try:
            from .cases import library_versions
            from .scorer import TaskScorer
            from .suite import Suite

            self.suite = Suite(assignment)
            self._sandbox.offer_classes(self.suite.classes)
            self._scorer = TaskScorer(self.suite, seed, new_sandbox)
        except BaseException:
            self._sandbox.close()
            raise
        if self._questions and (released := self.suite.handout) != assignment.handout_text:
            # Neither the text as written nor the text with the course's points is an answer.
            handout = f"{assignment.handout_text}\n{released}"
            self._questions = [replace(question, handout=handout) for question in self._questions]
        self._version = digest([self.suite.grader_digest.encode(), library_versions().encode()])

    def __enter__(self) -> Grader:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._sandbox.close()
        self._scorer.close()

    @property
    def confinement(self) -> Confinement:
        """Raises CannotGrade if the machine offers none of the accepted kinds."""
        return self._sandbox.confinement

    @property
    def task_names(self) -> list[str]:
        return [task.name for task in self.suite.tasks]

    def require_packages(self) -> None:
        """Raises CannotGrade unless a submission can import each package that the course allows."""
        self._scorer.libraries.require(self.assignment.course.settings.packages)

    def read(self, path: Path) -> Submission:
        from autograder.intake import read_submission

        return read_submission(path, self.assignment.id, self.task_names, self._questions)

    def read_files(self, gathered: Gathered) -> Submission:
        from autograder.intake import from_files

        return from_files(gathered, self.assignment.id, self.task_names, self._questions)

    def inputs(self, submission: Submission) -> Inputs:
        return Inputs(
            submission=submission.digest,
            grader=self._version,
            solution=self.suite.solution_digest,
            seed=self.seed,
            corpora={c.file: c.sha256 for c in self.suite.corpora if not c.problem()},
        )

    def grade(
        self,
        submission: Submission,
        only: Collection[str] | None = None,
        explain: bool = True,
        secrecy: Mapping[str, int] | None = None,
    ) -> Result:
        """Grade all tasks, or `only` those named. Without `explain`, the scores are the same,
        but no failure is shrunk or named. Tasks run in rising order of `secrecy` (default 0),
        so that nothing a task saw or scored can show in a less secret one."""
        from autograder.common.show import printable

        confinement = self.confinement
        notes, flags = list(submission.notes), list(submission.flags)
        budget = self._scorer.new_budget(self._sandbox.limits)
        holds = list(submission.holds)
        with self._session(submission, only, budget) as session:
            if session and not budget.is_spent:
                loaded = session.loaded
                notes += [note[:600] for note in loaded.notes[:MOST_NOTES]]
                if summary := self._summarise(submission, session):
                    notes.append(summary)
                    flags.append(summary)
                if hold := self._doubt_about_python(loaded):
                    for remarks in (notes, flags, holds):
                        remarks.append(hold)
            tasks, faults = self._scorer.mark_all(session, only, explain, budget, secrecy)
        graded = [task for task in tasks if task.status != "not_graded"]
        required = {task.name for task in self.suite.tasks if task.points}
        return Result(
            assignment=self.assignment.id,
            score=round(sum((task.score for task in graded), 0.0), 6),
            max_score=round(sum((task.max_score for task in graded), 0.0), 6),
            complete=required <= {task.name for task in graded},
            confinement=confinement,
            file=printable(submission.file),
            notes=[printable(note) for note in notes],
            flags=[printable(flag) for flag in flags],
            faults=faults,
            holds=[printable(hold) for hold in holds],
            tasks=tasks,
            answers=submission.answers,
            unanswered=[q.id for q in self.assignment.questions if q.id not in submission.answers],
            attachments=submission.attachments,
            inputs=self.inputs(submission),
        )

    @contextmanager
    def _session(
        self, submission: Submission, only: Collection[str] | None, budget: Budget
    ) -> Iterator[Session | None]:
        if submission.program is None:
            yield None
            return
        program = submission.program._replace(tasks=tuple(self.suite.all_task_names))
        with self._loaded(program, budget) as session:
            if not (session.loaded.undone and self._meant_to_rebind(session, only, budget)):
                yield session
                return
        with self._loaded(program._replace(keeps_rebinding=True), budget) as session:
            yield session

    @contextmanager
    def _loaded(self, program: Program, budget: Budget) -> Iterator[Session]:
        from autograder.sandbox.session import Session

        with Session(self._sandbox, program) as session:
            # A spent budget leaves every task not graded.
            with suppress(OutOfTime), budget.counting():
                session.load()
            yield session

    def _meant_to_rebind(
        self, session: Session, only: Collection[str] | None, budget: Budget
    ) -> bool:
        """A later value for a name is scratch work only if the tasks do better without it."""
        undone = self._scorer.mark_all(session, only, False, budget)[0]
        session.reset()
        if all(task.status != "failed" for task in undone):
            return False
        with self._loaded(session.program._replace(keeps_rebinding=True), budget) as other:
            kept = self._scorer.mark_all(other, only, False, budget)[0]
        return sum(task.score for task in kept) >= sum(task.score for task in undone)

    def _doubt_about_python(self, loaded: Loaded) -> str:
        """Code that does not parse here may be valid in the newer Python that was promised."""
        stated, here = self._python, f"{sys.version_info.major}.{sys.version_info.minor}"
        if not (loaded.unreadable and stated > here):
            return ""
        return (
            f"Some code could not be read by Python {here}, but course.toml promises {stated}. "
            f"Grade again with Python {stated}."
        )

    def _summarise(self, submission: Submission, session: Session) -> str:
        """Why a file has nothing to grade, in plain words."""
        assert submission.program
        loaded, names, file = session.loaded, set(self.task_names), submission.file
        if names & set(loaded.written):
            return ""
        if loaded.unreadable:
            return f"{file} could not be run, so none of its functions could be graded."
        if names & set(loaded.unwritten):
            return f"{file} is the untouched stub: no task has been started."
        if not any(cell.source.strip() for cell in submission.program.cells):
            return f"{file} is empty."
        course = self.assignment.course
        for other in map(course.assignment, course.ids):
            solution = other.solution.read_text("utf-8")
            defined = [*loaded.written, *loaded.unwritten][:200]
            if other != self.assignment and sum(f"\ndef {n}(" in solution for n in defined) > 1:
                return f"{file} is for another assignment, {other.id}, not {self.assignment.id}."
        return (
            f"{file} defines none of this assignment's functions ({', '.join(self.task_names)}). "
            "Is it another assignment's file?"
        )
