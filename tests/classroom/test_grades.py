"""From the autograded score to the final grade."""

import pytest

from autograder.errors import UsageError
from tests.classroom.classes import ANSWERS, RIGHT, SQUARED, read_rows

CLASS = {"a/sums.py": RIGHT, "a/answers.md": ANSWERS, "b/sums.py": SQUARED, "c/sums.py": RIGHT}


def test_the_roster_shows_who_is_missing_and_who_is_unknown(instructor):
    instructor.collect(CLASS)
    roster = instructor.file("roster.csv", "Login;Name\nA;Student A\nb;Student B\nd;Student D\n")
    printed = instructor.grade("--roster", roster)
    assert instructor.column("name", "score", "status", "exported") == {
        "a": ("Student A", "10", "graded", "yes"),
        "b": ("Student B", "4", "graded", "yes"),
        "c": ("", "10", "graded", "yes"),
        "d": ("Student D", "0", "missing", "no"),
    }
    assert "c: Not on the roster" in printed
    assert "d: Nothing was handed in" in printed


def test_written_marks_join_the_grade_once_marking_begins(instructor):
    instructor.collect(CLASS)
    assert "leave out the 3 points" in instructor.grade()
    assert instructor.column("final", "final_max", "exported")["a"] == ("10", "10", "yes")
    form = instructor.out / "marks.csv"
    assert read_rows(form)[0][:4] == ["student", "name", "question_1", "question_2"]

    form.write_text("student,question_1\na,0.5\n")
    instructor.grade()
    grades = instructor.column("final", "final_max", "status", "exported")
    assert grades["a"] == ("10.5", "13", "unmarked", "no")
    assert grades["b"] == ("4", "13", "graded", "yes")  # no answer, so nothing to wait for

    form.write_text("student,q1,q2,adjustment,override,comment\na,0.5,2\nb,,,-5\nc,,,,7,=Agreed")
    instructor.grade()
    assert instructor.column("score", "written", "final", "exported", "comment") == {
        "a": ("10", "2.5", "12.5", "yes", ""),
        "b": ("4", "0", "0", "yes", ""),
        "c": ("10", "0", "7", "yes", "'=Agreed"),
    }


def test_the_late_policy(instructor):
    instructor.collect(
        {f"{student}/sums.py": RIGHT for student in "abcdef"} | {"g/sums.py": SQUARED}
    )
    times = (
        "student,submitted\na,2026-03-02 04:59:30 UTC\nb,2026-03-02 00:20\nc,2026-03-03 12:00\n"
        "d,2026-03-20 12:00\ne,2026-03-03 12:00\ng,2026-03-20 12:00"
    )
    printed = instructor.grade(
        *("--due", "2026-03-01 23:59", "--timezone", "America/New_York", "--grace", 15),
        *("--late-penalty", 10, "--late-cap", 50, "--times", instructor.file("t.csv", times)),
        *("--extensions", instructor.file("e.csv", "student,due\ne,2026-03-03")),
    )
    assert instructor.column("score", "days_late", "final") == {
        "a": ("10", "0", "10"),
        "b": ("10", "1", "9"),
        "c": ("10", "2", "8"),
        "d": ("10", "19", "5"),
        "e": ("10", "0", "10"),
        "f": ("10", "", "10"),
        "g": ("4", "19", "0"),
    }
    assert "f: The time of submission is not known" in printed


def test_a_students_own_timestamp_is_not_believed(instructor):
    instructor.collect({**CLASS, "a/sums/timestamp.txt": "2020-01-01 00:00:00 UTC"})
    instructor.grade("--due", "2026-03-01 12:00Z")
    assert instructor.column("submitted") == dict.fromkeys("abc", "")


def test_a_penalty_needs_a_deadline(instructor):
    instructor.collect(CLASS)
    with pytest.raises(UsageError, match="--late-penalty needs a deadline"):
        instructor.grade("--late-penalty", 10)
    instructor.grade()  # the refused option was not remembered
    assert instructor.column("final")["a"] == "10"


def test_options_survive_a_rerun_that_omits_them(instructor):
    instructor.collect(CLASS)
    marks = instructor.file("m.csv", "student,override\nb,9")
    times = instructor.file("t.csv", "student,submitted\na,2026-03-02 00:20Z")
    policy = ("--due", "2026-03-01 12:00Z", "--late-penalty", 10, "--times", times)
    instructor.grade("--marks", marks, "--seed", 5, *policy)
    marks.write_text("student,override\nb,8")
    printed = instructor.grade()
    assert "0 graded now" in printed
    assert "--seed 5" in printed
    assert instructor.column("final") == {"a": "9", "b": "8", "c": "10"}

    marks.unlink()
    assert "so its copy" in instructor.grade("--regrade")
    assert instructor.column("final") == {"a": "9", "b": "8", "c": "10"}
    instructor.grade("--forget", "marks", "--forget", "late-penalty")
    assert instructor.column("final") == {"a": "10", "b": "4", "c": "10"}
