import os

import pytest

from autograder.grading.grader import open_sandbox
from tests.support import solution

CORES = "return os.sched_getaffinity(0)"


@pytest.fixture
def all_cores(sandbox):
    cores = os.sched_getaffinity(0)
    if len(cores) < 2:
        pytest.skip("there is only one core")
    return cores


def test_short_calls_share_the_judges_core(confined, all_cores):
    # On a busy machine, even a short call can take long enough to end the sharing.
    seen = [(confined(CORES)(), os.sched_getaffinity(0)) for _ in range(10)]
    assert any(child == judge and len(judge) == 1 for child, judge in seen)


def test_a_long_call_may_use_any_core(confined, all_cores):
    probe = confined(f"while len(os.sched_getaffinity(0)) == 1: pass\n{CORES}")
    assert probe() == os.sched_getaffinity(0) == all_cores


def test_a_new_process_does_not_inherit_the_one_core(confined, course, all_cores):
    confined(CORES)
    other = open_sandbox(course)
    try:
        assert os.sched_getaffinity(other._zygote.pid) == all_cores
    finally:
        other.close()


def test_the_caller_gets_its_cores_back(grade_source, all_cores):
    wrong = solution("unigram").replace("math.log2(", "math.log(")
    assert grade_source("unigram", wrong, ["evaluate_unigram"]).tasks[0].mistake == "natural-log"
    assert os.sched_getaffinity(0) == all_cores


def test_a_system_that_refuses_changes_no_result(confined, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "sched_setaffinity", refuse)
    assert confined("return x + 1")(1) == 2
