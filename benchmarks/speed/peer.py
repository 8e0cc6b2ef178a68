"""nbgrader's floor: its time for a notebook that holds a single assert."""

import shutil
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook

from .timing import median_of_each, timed

CLASS_SIZE = 9


def _notebook(answer: str) -> nbformat.NotebookNode:
    def cell(source: str, id: str, is_test: bool) -> nbformat.NotebookNode:
        grading = {"grade_id": id, "grade": is_test, "solution": not is_test, "locked": is_test}
        grading |= {"schema_version": 3, "task": False, **({"points": 1} if is_test else {})}
        return nbformat.v4.new_code_cell(source, metadata={"nbgrader": grading})

    cells = [cell(answer, "answer", False), cell("assert x > 0", "test", True)]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})


def prepare_nbgrader(root: Path, env: Mapping[str, str]) -> Callable[[int], float]:
    """Returns what grades a class of a given size, and gives the seconds."""
    (root / "source/hw").mkdir(parents=True)
    (root / "nbgrader_config.py").write_text("c.CourseDirectory.course_id = 'bench'\n")
    answer = "### BEGIN SOLUTION\nx = 1\n### END SOLUTION"
    nbformat.write(_notebook(answer), root / "source/hw/hw.ipynb")
    timed("nbgrader", "generate_assignment", "hw", cwd=root, env=env)

    def autograde(students: int) -> float:
        shutil.rmtree(root / "submitted", ignore_errors=True)
        for number in range(students):
            work = nbformat.read(root / "release/hw/hw.ipynb", 4)
            work.cells[0].source = f"x = {number + 1}"
            (root / f"submitted/s{number}/hw").mkdir(parents=True)
            nbformat.write(work, root / f"submitted/s{number}/hw/hw.ipynb")
        return timed("nbgrader", "autograde", "hw", "--force", cwd=root, env=env).seconds

    return autograde


def measure_nbgrader(root: Path, autograde: Callable[[int], float]) -> tuple[float, float]:
    """Seconds for one submission alone, and for each further one."""
    alone, whole = median_of_each(lambda: (autograde(1), autograde(CLASS_SIZE)))
    further = (whole - alone) / (CLASS_SIZE - 1)
    with Gradebook(f"sqlite:///{root}/gradebook.db") as gradebook:
        if [s.score for s in gradebook.assignment_submissions("hw")] != [1] * CLASS_SIZE:
            sys.exit("nbgrader did not grade its class, so its time means nothing.")
    return alone, further
