"""The quick part of `autograder audit`, which `make audit` runs in full."""

import re

import pytest

from autograder.course.layout import Course
from autograder.course.source import make_stub
from tests.support import solution

pytestmark = pytest.mark.parametrize("id", Course.open().ids)


def test_the_stub_is_current_and_gets_nothing(course, grade_source, id):
    stub = course.assignment(id).stub.read_text("utf-8")
    assert stub == make_stub(solution(id)), "run `autograder stubs`"
    result = grade_source(id, stub)
    assert result.score == 0
    assert "untouched stub" in result.notes[0]


def test_the_reference_gets_full_marks(grade_source, id):
    result = grade_source(id, solution(id))
    assert (result.score, result.notes, result.faults) == (result.max_score, [], [])
    assert result.max_score >= 8


def test_the_handout_has_every_task_and_some_questions(course, grader_for, id):
    assignment = course.assignment(id)
    tasks = re.findall(r"(?m)^## Task \d+: `(\w+)`", assignment.handout.read_text("utf-8"))
    assert tasks == grader_for(id).task_names
    assert 4 <= len(tasks) <= 8
    assert 1 <= len(assignment.questions) <= 3
