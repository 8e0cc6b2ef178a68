"""Words a task's result as plain text."""

import textwrap

from autograder.result import Failure, TaskResult


def failure_rows(failure: Failure) -> list[tuple[str, str]]:
    """The parts of a failure, labelled and in reading order."""
    rows = [
        ("Input", failure.input),
        ("Expected", failure.expected),
        ("Actual", failure.actual),
        ("Problem", failure.message),
        ("Where", "\n".join(failure.traceback)),
        ("Printed", failure.printed),
    ]
    return [(label, text) for label, text in rows if text]


def write_feedback(task: TaskResult) -> str:
    lines = [f"All {len(task.checks)} checks passed."] if task.status == "passed" else []
    if task.mistake:
        lines.append(f"Known mistake ({task.mistake}): {task.hint}")
    if task.failure:
        lines.append(f"Failed: {task.failure.check}")
        for label, text in failure_rows(task.failure):
            lines.append(f"  {label + ':':<10}" + textwrap.indent(text, " " * 12).lstrip())
        others = [c for c in task.checks if not c.passed and c.title != task.failure.check]
        lines += [f"Also failed: {check.title}\n  {check.message}" for check in others]
    return "\n".join([*lines, *task.remarks])
