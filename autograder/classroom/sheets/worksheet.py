"""Reads Moodle's grading worksheet. Its headers are translated, so columns are found by place."""

import re
from dataclasses import dataclass

from autograder.classroom.people import Remarks, Student
from autograder.classroom.text import one_line
from autograder.errors import UsageError

from .dates import parse_time
from .roster import Roster
from .table import Row, Sheet, Table, parse_number

PARTICIPANT = re.compile(r"\D+?(\d+)")
FEWEST_COLUMNS = 5


@dataclass
class Worksheet:
    table: Table
    grade_column: int
    maximum: float
    decimal_mark: str

    def roster(self, zone: str | None) -> Roster:
        """With a `zone`, the times of submission are read too, if they are in English."""
        # Under blind marking the second column is the status, not the name.
        names = [row.cells[1].strip() for row in self.table.rows]
        has_names = self.table.columns[1] == "full_name" or (
            self.table.columns[1] != "status"
            and 2 * len(set(names)) > len(names) > 0
            and self.grade_column > 2
        )
        people = []
        for row, name in zip(self.table.rows, names, strict=True):
            id = participant(row)
            emails = [one_line(cell) for cell in row.cells[2 : self.grade_column] if "@" in cell]
            logins = [one_line(row[column]) for column in ("username", "id_number") if row[column]]
            person = Student(id, one_line(name) if has_names else "", moodle_id=id)
            person.aliases = [*logins, *emails, one_line(row.cells[0].strip())]
            person.roster_id = person.aliases[0]
            if zone is not None and (time := row["last_modified_submission"]).strip("-"):
                try:
                    person.submitted = parse_time(time, zone)
                except ValueError as error:
                    raise row.error(str(error)) from None
            people.append(person)
        return Roster(self.table.name, people, {})


def participant(row: Row) -> str:
    match = PARTICIPANT.fullmatch(row.cells[0].strip())
    if not match:
        raise row.error(
            f"{row.cells[0]!r} is not a participant's identifier. Give the file from Moodle's "
            '"Download grading worksheet"'
        )
    return match[1]


def read_worksheet(sheet: Sheet, remarks: Remarks) -> Worksheet:
    def is_header(names: list[str]) -> bool:
        return sum(map(bool, names)) >= FEWEST_COLUMNS

    table = Table(sheet, is_header, "the columns of Moodle's grading worksheet", remarks)
    # The maximum is the same number in every row, and the grade stands just before it.
    for index in reversed(range(2, len(table.header) - 1)):
        values = {parse_number(row.cells[index]) for row in table.rows}
        if len(values) == 1 and (maximum := values.pop()):
            mark = "," if "," in table.rows[0].cells[index] else "."
            return Worksheet(table, index - 1, maximum, mark)
    raise UsageError(
        f"{sheet.name} has no column with the maximum grade. Set the Moodle assignment's grade "
        'type to "Point", and download its grading worksheet again.'
    )
