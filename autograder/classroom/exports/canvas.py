"""The file for Canvas's Gradebook > Import."""

import re

from autograder.classroom.people import Remarks
from autograder.classroom.standing import Rules, Standing
from autograder.classroom.text import csv_text, points

from .scaling import scale_grades

HEADER = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
POSSIBLE = "Points Possible"


def canvas_csv(
    standings: list[Standing],
    rules: Rules,
    column: str | None,
    known_columns: dict[str, float | None],
    remarks: Remarks,
) -> str:
    """A student without a final grade gets no row, since an empty cell would erase a grade."""
    title = _title(column or rules.assignment, known_columns, is_exact=bool(column))
    exported = [standing for standing in standings if standing.is_exported]
    for standing in exported:
        if not standing.student.canvas_id:
            standing.is_exported = False
            standing.flags.append("Not in canvas.csv, because the Canvas ID is not known.")
    exported = [standing for standing in exported if standing.is_exported]
    own_maximum = max((s.final_max or 0 for s in exported), default=0) or rules.final_max
    maximum = known_columns.get(title) or own_maximum
    grades = scale_grades(exported, rules, maximum, "canvas.csv", remarks)
    rows = [[*HEADER, title], [POSSIBLE, "", "", "", "", points(maximum)]]
    for standing, grade in zip(exported, grades, strict=True):
        # Canvas takes any row with those two words in its name for the row of maximums.
        name = standing.student.name.replace(POSSIBLE, POSSIBLE.lower())
        rows.append([name, standing.student.canvas_id, "", "", "", points(grade)])
    return csv_text(rows)


def _title(wanted: str, known: dict[str, float | None], is_exact: bool) -> str:
    """The roster's own column for the assignment, if just one fits."""
    name = re.escape(wanted)
    pattern = rf"{name}( \(\d+\))?" if is_exact else rf"(?i).*\b{name}\b.*"
    fitting = [title for title in known if re.fullmatch(pattern, title)]
    return fitting[0] if len(fitting) == 1 else wanted
