"""Moodle's grading worksheet, with the grades filled in."""

from autograder.classroom.people import Remarks
from autograder.classroom.sheets.worksheet import Worksheet, participant
from autograder.classroom.standing import Rules, Standing
from autograder.classroom.text import csv_text, inert

from .scaling import scale_grades


def moodle_csv(
    standings: list[Standing], rules: Rules, worksheet: Worksheet, remarks: Remarks
) -> str:
    listed = {participant(row) for row in worksheet.table.rows}
    for standing in standings:
        if standing.is_exported and standing.student.moodle_id not in listed:
            standing.is_exported = False
            standing.flags.append("Not in moodle.csv, because the worksheet has no such row.")
    exported = [standing for standing in standings if standing.is_exported]
    scaled = scale_grades(exported, rules, worksheet.maximum, "moodle.csv", remarks)
    grades = {s.student.moodle_id: grade for s, grade in zip(exported, scaled, strict=True)}
    rows = [worksheet.table.header]
    for row in worksheet.table.rows:
        # The last cell is the teacher's own comment, which Moodle reads back as it stands.
        cells = [*map(inert, row.cells[:-1]), row.cells[-1]]
        if (grade := grades.get(participant(row))) is not None:
            grade = min(grade, worksheet.maximum)  # Moodle skips a higher one in silence
            cells[worksheet.grade_column] = f"{grade:.2f}".replace(".", worksheet.decimal_mark)
        rows.append(cells)
    return csv_text(rows, escape=False)
