"""A result as Gradescope's results.json."""

import json
from collections.abc import Mapping
from typing import Any

from autograder.result import Result

VISIBILITIES = ("visible", "after_due_date", "after_published", "hidden")
# Gradescope would otherwise render the top-level output, and so a student's text, as HTML.
AS_TEXT = {"output_format": "text", "test_output_format": "text", "test_name_format": "text"}
NOT_YOUR_FAULT = (
    "The autograder could not finish. This is not your fault, and the score shown is not your "
    "grade. Please tell the course staff, who can grade this same submission again."
)


def to_gradescope(result: Result, visibility: Mapping[str, str] | None = None) -> str:
    """The summary leaves out the score, which would give away a hidden task's result."""
    lines = [] if result.complete else [NOT_YOUR_FAULT]
    lines += [f"Graded {result.file}."] if result.file else []
    tests = [
        {
            "name": task.name,
            "number": str(number),
            "score": task.score,
            "max_score": task.max_score,
            "status": "passed" if task.status == "passed" else "failed",
            "output": task.feedback,
            "tags": [task.mistake] if task.mistake else [],
            "visibility": (visibility or {}).get(task.name, "visible"),
        }
        for number, task in enumerate(result.tasks, 1)
    ]
    extra = {"complete": result.complete, "confinement": result.confinement, "flags": result.flags}
    return _document(result.score, "\n".join([*lines, *result.notes]), tests, extra)


def fault_report() -> str:
    return _document(0, NOT_YOUR_FAULT, [], {"complete": False})


def _document(score: float, output: str, tests: list[Any], extra: dict[str, Any]) -> str:
    document = {"score": score, "output": output, **AS_TEXT, "stdout_visibility": "hidden"}
    return json.dumps({**document, "extra_data": extra, "tests": tests}, indent=2) + "\n"
