"""Marks that a person gave: for written answers, and changes to the final grade."""

from dataclasses import dataclass, field

from autograder.classroom.people import Directory, Remarks, Student
from autograder.classroom.text import as_lines, csv_text
from autograder.course.layout import Question

from .table import Sheet, student_table

OTHER_COLUMNS = ("adjustment", "override", "comment")


@dataclass
class Marks:
    numbers: dict[str, float] = field(default_factory=dict)
    """By column: each question's id, `adjustment` and `override`."""
    comments: list[str] = field(default_factory=list)
    task_scores: dict[str, float] = field(default_factory=dict)
    """Scores given by hand in nbgrader's formgrader, which stand in for the autograded ones."""
    extra_credit: float = 0.0


def read_marks(
    sheet: Sheet, questions: list[Question], code_max: float, who: Directory, remarks: Remarks
) -> dict[Student, Marks]:
    most = code_max + sum(question.points for question in questions)
    ranges = {question.id: (0.0, question.points) for question in questions}
    ranges |= {"adjustment": (-most, most), "override": (0.0, most)}
    table = student_table(sheet, (*ranges, "comment"), remarks)
    marks: dict[Student, Marks] = {}
    for student, row in table.by_student(who, remarks):
        own = marks.setdefault(student, Marks())
        for column, limits in ranges.items():
            value = row.number(column, *limits)
            if value is not None and own.numbers.setdefault(column, value) != value:
                raise row.error(f"{student.id} has another {column} further up. Keep one")
        if (comment := as_lines(row["comment"])) and comment not in own.comments:
            own.comments.append(comment)
    return marks


def blank_form(students: list[Student], questions: list[Question]) -> str:
    columns = [*(question.id for question in questions), *OTHER_COLUMNS]
    rows = ([student.id, student.name, *[""] * len(columns)] for student in students)
    return csv_text([["student", "name", *columns], *rows])
