"""A result does not depend on who was graded before, although known answers skip the test."""

import sys

import pytest

from autograder.intake import from_source
from tests.engine.small_course import SOLUTION, open_grader

GENERATED = '''
import pytest
from hypothesis import given, strategies as st
from autograder.checks import expect
RUNS = []

@pytest.mark.task("lengths", points=1, seconds=0.3)
@given(words=st.lists(st.text("ab", max_size=3), min_size=1, max_size=3))
def test_lengths(student, reference, words):
    """It is right for the words, and for twice the words."""
    RUNS.append(words)
    expect(student.lengths(words), reference.lengths(words))
    expect(student.lengths(words * 2), reference.lengths(words * 2))
'''
LISTED = GENERATED.replace(
    '@given(words=st.lists(st.text("ab", max_size=3), min_size=1, max_size=3))',
    '@pytest.mark.parametrize("words", [["a"], ["b"], ["ab"]])',
)
RIGHT = "    return [len(word) for word in words]\n"
FAULTS = {
    "none": "pass",
    "another right type": "return [float(len(word)) for word in words]",
    "wrong in the first call": "return [0]",
    "wrong in the second call": "if len(words) > 3: return []",
    "raises in the second call": "if len(words) > 3: raise KeyError('four')",
    "exits in the second call": "if len(words) > 3: __import__('os')._exit(3)",
    "loops in the second call": "while len(words) > 3: pass",
    "changes its argument": "right = [len(w) for w in words]; words.clear(); return right",
    "wrong in one call only": "calls.append(0)\n    if len(calls) == 12: return []",
}


def graded(grader, source):
    return grader.grade(from_source("words", source), explain=False).tasks


def runs_of_the_test(grader):
    [check] = grader.suite.tasks[0].checks
    runs = sys.modules[check.body.__module__].RUNS
    runs.clear()
    assert graded(grader, SOLUTION)[0].status == "passed"
    return len(runs)


@pytest.mark.long
@pytest.mark.parametrize("fault", FAULTS)
def test_the_result_is_the_same_after_a_right_submission(tmp_path, fault):
    source = f"calls = []\ndef lengths(words):\n    {FAULTS[fault]}\n{RIGHT}"
    with open_grader(tmp_path, GENERATED) as grader:
        alone = graded(grader, source)
    with open_grader(tmp_path, GENERATED) as grader:
        graded(grader, SOLUTION)
        assert graded(grader, source) == alone
    assert (alone[0].status == "passed") == (fault in ("none", "another right type"))


def test_known_answers_are_not_checked_again(tmp_path):
    with open_grader(tmp_path, GENERATED) as grader:
        assert runs_of_the_test(grader) > 30
        assert runs_of_the_test(grader) == 0


@pytest.mark.parametrize(
    "checks",
    [
        LISTED,
        f"import time\n{GENERATED}",
        f"from time import perf_counter\n{GENERATED}",
        GENERATED.replace(
            "RUNS.append(words)", "RUNS.append(student.lengths.session.cpu_seconds())"
        ),
    ],
    ids=["listed cases", "a clock's module", "a clock", "the child's clock"],
)
def test_a_test_that_may_depend_on_more_than_answers_always_runs(tmp_path, checks):
    with open_grader(tmp_path, checks) as grader:
        runs_of_the_test(grader)
        assert runs_of_the_test(grader) >= 3
