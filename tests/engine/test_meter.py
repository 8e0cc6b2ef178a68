"""The meter, on a stand-in process and a stand-in clock."""

from types import SimpleNamespace

import pytest

from autograder.errors import CannotGrade
from autograder.sandbox import meter
from autograder.sandbox.meter import TICK_SECONDS, Meter, Stopped


@pytest.fixture
def wait(monkeypatch):
    """Waits through a series of ticks, each given as (silent, asleep), with a limit of 1 s."""
    monkeypatch.setattr(meter, "time", SimpleNamespace(monotonic=lambda: TICK_SECONDS))

    def through(ticks, overloaded=False):
        monkeypatch.setattr(meter, "_is_overloaded", lambda: overloaded)
        process = SimpleNamespace(cpu_seconds=lambda: 0.0)
        gauge = Meter(process, 1.0)
        for silent, asleep in ticks:
            process.is_asleep = lambda asleep=asleep: asleep
            gauge.check(0.0, silent)
        return "went on"

    return through


def test_late_answers_on_a_busy_machine_are_not_sleep(wait):
    assert wait([(True, True), (False, False)] * 200) == "went on"
    with pytest.raises(Stopped, match="slept"):
        wait([(True, True)] * 200)


def test_a_starved_child_is_not_blamed(wait):
    with pytest.raises(CannotGrade, match="too busy"):
        wait([(True, False)] * 2000)


def test_the_wall_clock_blames_the_student_only_on_a_quiet_machine(wait):
    with pytest.raises(Stopped, match="waited"):
        wait([(False, False)] * 2000)
    with pytest.raises(CannotGrade, match="too busy"):
        wait([(False, False)] * 2000, overloaded=True)
