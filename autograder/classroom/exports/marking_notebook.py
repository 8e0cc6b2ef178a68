"""The notebook that nbgrader's formgrader shows. It is made from the result; nothing is run."""

import html
import json
from typing import Any

from autograder.classroom.store.records import Record
from autograder.course.layout import Question

Cell = dict[str, Any]


def marking_notebook(
    record: Record, questions: list[Question], points: dict[str, float], code_cells: list[str]
) -> str:
    """`points` has the gradebook's graded cells. The first of `code_cells` takes a comment."""
    cells = [_text(f"# {record.assignment}"), *(_text(_as_typed(note)) for note in record.notes)]
    for question in questions:
        if question.id in points:
            answer = _text(_as_typed(record.answers.get(question.id, "(No answer.)")))
            cells.append(_text(f"### {question.title}"))
            cells.append(_tagged(answer, question.id, points[question.id], is_solution=True))
    for task in record.tasks:
        id = f"test_{task.name}"
        cell = _code(f"# {task.name}: {task.score:g} of {task.max_score:g}")
        cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": task.feedback}]
        cells.append(_tagged(cell, id, points[id], is_solution=False))
    code = _code("\n\n".join(f"# {source.name!r}\n{source.text}" for source in record.code))
    cells.append(_tagged(code, code_cells[0], None, is_solution=True) if code_cells else code)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = {"cells": cells, "metadata": {"kernelspec": kernel}}
    return json.dumps({**notebook, "nbformat": 4, "nbformat_minor": 4}, indent=1) + "\n"


def _as_typed(text: str) -> str:
    """The formgrader renders HTML in Markdown, so only one escaped line is handed to it."""
    escaped = html.escape(text).translate({ord(c): f"&#{ord(c)};" for c in "\n\r$\\`"})
    return f'<pre style="white-space: pre-wrap; word-break: normal">{escaped}</pre>'


def _text(source: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def _code(source: str) -> Cell:
    return {**_text(source), "cell_type": "code", "execution_count": None, "outputs": []}


def _tagged(cell: Cell, id: str, points: float | None, is_solution: bool) -> Cell:
    tag = {"grade_id": id, "grade": points is not None, "solution": is_solution}
    tag |= {"locked": not is_solution, "task": False, "schema_version": 3}
    cell["metadata"] = {"nbgrader": tag if points is None else {**tag, "points": points}}
    return cell
