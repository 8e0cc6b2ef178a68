"""Adds the explanation to a failed task's result."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

from autograder.grading.attempt import Attempt
from autograder.grading.cases import Cases
from autograder.grading.reference import ReferenceRunner
from autograder.grading.suite import Suite
from autograder.result import Finding, TaskResult
from autograder.sandbox.launch import Sandbox
from autograder.sandbox.session import Session

from .diagnosis import UNSTEADY, Diagnostician, behaviour

if TYPE_CHECKING:
    from autograder.common.explain.wording import Found

    from .catalogue import Catalogue

MOST_FINDINGS = 4


class Explainer:
    """The layers are imported by the first failure, so a correct submission does not pay."""

    def __init__(
        self,
        suite: Suite,
        cases: Cases,
        seed: int,
        reference: ReferenceRunner,
        open_sandbox: Callable[[], Sandbox],
    ) -> None:
        self._suite = suite
        self._cases = cases
        self._reference = reference
        self._diagnostician = Diagnostician(suite, seed, reference)

    def close(self) -> None:
        """Explaining runs in the submission's and the reference's sandboxes, which others close."""

    def explain(self, attempt: Attempt, session: Session, result: TaskResult) -> None:
        """Each part is stored as soon as it is known, in case a later one is cut short."""
        from .own_code import own_findings

        result.behaviour = behaviour(attempt)
        with session.borrowing(self._reference.session(), attempt.lent):
            result.failure, remarks = self._diagnostician.diagnose(attempt, session)
        result.remarks += remarks
        if self._from_the_catalogue(attempt, result):
            return
        with session.borrowing(self._reference.session(), attempt.lent):
            found = own_findings(self._suite, self._cases, attempt, session, result)
        is_open = not result.findings and not any(finding.edit for finding in found)
        result.findings += map(_stored, found[:MOST_FINDINGS])
        if is_open:
            result.findings[:0] = self._in_part(attempt)
            del result.findings[MOST_FINDINGS:]
        if UNSTEADY in result.remarks and not result.findings:
            result.remarks.remove(UNSTEADY)
            result.findings = [Finding(kind="pattern", text=UNSTEADY)]

    @functools.cached_property
    def _catalogue(self) -> "Catalogue":
        from .catalogue import Catalogue

        return Catalogue(self._suite, self._reference)

    def _in_part(self, attempt: Attempt) -> list[Finding]:
        from autograder.common.explain.wording import mistake_finding

        if not (part := self._catalogue.part(attempt)):
            return []
        mistake, count = part
        text = mistake_finding(mistake.hint, mistake.task, attempt.task.name).text
        share = f"This accounts for {count} of the {len(attempt.failures)} failing cases."
        return [Finding(kind="mistake", text=f"{text} {share}")]

    def _from_the_catalogue(self, attempt: Attempt, result: TaskResult) -> bool:
        """Whether known mistakes account for results that another fault would hardly give."""
        from autograder.common.explain.wording import mistake_finding

        from .catalogue import LEAST_VALUES, is_convincing

        mistake = self._reference.name_mistake(attempt)
        if mistake and not self._catalogue.fails_alike(mistake, attempt):
            return False
        if mistake:
            result.mistake, result.hint = mistake.name, mistake.hint
        is_sure = is_convincing(attempt, LEAST_VALUES)
        for known in [mistake] if mistake else self._catalogue.match(attempt):
            found = mistake_finding(known.hint, known.task, attempt.task.name, is_sure)
            result.findings.append(_stored(found))
        return bool(result.findings) and is_convincing(attempt)


def _stored(found: "Found") -> Finding:
    kind, text, lines, source, edit = found
    return Finding(kind=kind, text=text, lines=list(lines), source=source, edit=edit)
