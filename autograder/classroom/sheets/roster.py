"""Reads who is in the class, and matches the submissions to them."""

import re
from collections import defaultdict
from dataclasses import dataclass

from autograder.classroom.people import Directory, Remarks, Student, name_forms
from autograder.classroom.text import one_line
from autograder.errors import UsageError

from .table import ID_COLUMNS, NAME_COLUMNS, Row, Sheet, Table, parse_number

CANVAS_IDS = ("sis_login_id", "sis_user_id")
CANVAS_ASSIGNMENT = re.compile(r".+ \(\d+\)")


@dataclass
class Roster:
    name: str
    people: list[Student]
    canvas_columns: dict[str, float | None]
    """A Canvas export's assignment columns, with the points possible."""


def read_roster(sheet: Sheet, remarks: Remarks) -> Roster:
    def is_header(names: list[str]) -> bool:
        return bool({*names} & {*ID_COLUMNS, *NAME_COLUMNS, "last_name"})

    table = Table(sheet, is_header, "a column such as student, id, email or name", remarks)
    table.refuse_repeats("student", "id")
    if "identifier" in table.columns[:1]:
        raise UsageError(f"{sheet.name} is Moodle's worksheet. Give it as --moodle-worksheet.")
    is_canvas = {"id", "section"} <= {*table.columns} and table.columns[0] in (
        "student",
        "lastname",
    )
    people: dict[str, Student] = {}
    for row in table.rows:
        person = _canvas_person(row) if is_canvas else _person(row)
        if person and people.setdefault(person.id, person).name != person.name:
            raise row.error(f"{person.id} is listed twice, under two names. Correct one")
    if not people:
        raise UsageError(f"{sheet.name} lists no students. Put one on each row below the header.")
    return Roster(sheet.name, list(people.values()), _canvas_columns(table) if is_canvas else {})


def _person(row: Row) -> Student:
    ids = [one_line(row[column]) for column in ID_COLUMNS if row[column]]
    parts = row.first("first_name", "given_name"), row.first("last_name", "surname", "family_name")
    name = one_line(row.first(*NAME_COLUMNS) or " ".join(parts).strip())
    if not (ids or name):
        raise row.error("it names no student. Fill it in or remove it")
    id = ids[0] if ids else name
    return Student(id, name, aliases=ids, roster_id=id, canvas_id=row["canvas_id"])


def _canvas_person(row: Row) -> Student | None:
    if not row["id"]:  # "Points Possible" and the posting policy
        return None
    ids = [one_line(row[column]) for column in (*CANVAS_IDS, "id") if row[column]]
    name = one_line(row["student"] or f"{row['lastname']}, {row['firstname']}")
    return Student(ids[-1], name, aliases=ids, roster_id=ids[0], canvas_id=ids[-1])


def _canvas_columns(table: Table) -> dict[str, float | None]:
    possible = next((r.cells for r in table.rows if "Points Possible" in r.cells[0]), None)
    return {
        title: parse_number(possible[index]) if possible else None
        for index, title in enumerate(table.header)
        if CANVAS_ASSIGNMENT.fullmatch(title)
    }


def enrol(students: list[Student], roster: Roster) -> None:
    """Complete the students from the roster, and add those who handed nothing in."""
    directory = Directory(roster.people)
    claims: dict[Student, list[Student]] = defaultdict(list)
    for student in students:
        found = _candidates(student, directory, roster.people[0])
        if len(found) == 1:
            claims[found[0]].append(student)
        else:
            fit = "Fits more than one row of" if found else "Not on"
            student.flags.append(f"{fit} the roster ({roster.name}).")
            if roster.people[0].moodle_id:  # or the grade would land in another's row
                student.moodle_id = ""
    for person in roster.people:
        claimants = claims[person]
        exact = [student for student in claimants if student.id == person.id]
        if len(claimants) > 1:
            for student in claimants:
                student.flags.append(f"Several submissions fit {person.id} of {roster.name}.")
        if len(exact or claimants) == 1:
            _complete((exact or claimants)[0], person)
        elif not claimants:
            students.append(person)


def _candidates(student: Student, directory: Directory, sample: Student) -> list[Student]:
    if student.canvas_id and sample.canvas_id:
        return directory.having("canvas", student.canvas_id)
    if student.moodle_id and sample.moodle_id:
        # A group's download carries the group's number, which may be some participant's too.
        forms = name_forms(student.name)
        return [
            person
            for person in directory.having("moodle", student.moodle_id)
            if not person.name or forms & name_forms(person.name)
        ]
    if student.moodle_id:  # its number means nothing outside Moodle
        return directory.named(student.name) or directory.matches(student.name)
    found = directory.named(student.name)
    for key in (student.id, *student.aliases):
        if len(found) != 1:
            found = directory.matches(key) or found
    return found


def _complete(student: Student, person: Student) -> None:
    student.name = person.name or student.name
    student.aliases += person.aliases
    student.roster_id = student.roster_id or person.roster_id
    student.canvas_id = student.canvas_id or person.canvas_id
    student.moodle_id = student.moodle_id or person.moodle_id
    student.submitted = student.submitted or person.submitted
