"""What is noted while code runs, and when that makes a finding."""

import contextlib
import copy

import pytest

from autograder.common.explain.editor import UNEDITED, Editor, Event
from autograder.common.explain.suspects import changed_argument, suspect_event
from autograder.common.explain.wording import EVENTS

# The kind, a function's body, an input on which it happens and one on which it does not.
EXAMPLES = [
    ("alters", "return round(x, 2)", 0.125, 0.25),
    ("changes", "rows = x[:]\nrows[0].append(1) if rows else rows.append(1)", [[]], []),
    ("changes", "y = x if x else []\ny += [1]", [2], []),
    ("default", "return {1: 2}.get(x, 0)", 2, 1),
    ("drops-repeats", "return [{y for y in x} for _ in range(2)]", [1, 1], [1, 2]),
    ("first-of-many", "return x.index(1)", [1, 1], [1, 2, 2]),
    ("floor", "return max(x, 1e-12)", 1e-20, 0.5),
    ("floor", "return x + 1e-12", 0.0, 0.5),
    ("glued", "return [a + b for a, b in x]", [("a", "bc"), ("ab", "c")], [("a", "b")] * 2),
    ("inside-a-word", "return x.replace('an', '')", "an ant", "an owl"),
    ("overwrites", "return {k: v for k, v in x}", [(1, 2), (1, 3)], [(1, 2), (1, 2)]),
    ("overwrites", "d = {}\nfor k, v in x:\n    d[k] = v", [(1, 2), (1, 3)], [(1, 2), (2, 3)]),
    ("underflow", "p = 1.0\nfor y in x:\n    p *= y", [1e-200] * 2, [1e-200, 0.0]),
    ("uneven", "return list(zip(x, [1, 2]))", [1], [1, 2]),
    ("ungrouped", "return list(__import__('itertools').groupby(x))", [1, 2, 1], [1, 1, 2]),
    ("used-up", "ys = map(abs, x)\nfor _ in x:\n    sum(ys)", [1, 2], [1]),
    ("wraps", "return [5, 6][x - 1] + [5, 6][-1]", 0, 1),
    ("zero-is-false", "return [1 for y in x if y]", [None, 0], [0, 1]),
]
REPEAT = Event("first-of-many", "work.py", 3, "xs.index(x)")
DEFAULT = Event("default", "work.py", 2, "d.get(k, 0)")


def events(body, *arguments):
    """Those of the last call."""
    source = "def f(x):\n" + "".join(f"    {line}\n" for line in body.split("\n"))
    names = {}
    exec(compile(source, "work.py", "exec"), names)
    with contextlib.closing(Editor("f", names, [], lambda _: source)) as editor:
        for argument in copy.deepcopy(arguments):
            editor.watch(UNEDITED, 1000)
            names["f"](argument)
        return {event.kind for event in editor.events()}


@pytest.mark.parametrize(("kind", "body", "present", "absent"), EXAMPLES)
def test_an_event_is_noted_only_when_it_happens(kind, body, present, absent):
    assert events(body, present) == events(body, absent, present) == {kind}
    assert events(body, absent) == events(body, present, absent) == set()


def test_every_event_has_an_example():
    assert {kind for kind, *_ in EXAMPLES} == set(EVENTS)


def test_an_event_of_the_failing_cases_is_a_finding_with_its_counts():
    [found] = suspect_event([[REPEAT, DEFAULT]] * 6, [[DEFAULT]] * 10)
    assert found.lines == (3,)
    assert "in every failing case, and in no passing case" in found.text


def test_an_event_that_a_passing_case_has_too_is_no_finding():
    assert suspect_event([[REPEAT]] * 6, [[]] * 9 + [[REPEAT]]) == []


@pytest.mark.parametrize(
    ("failing", "passing"),
    [
        ([[REPEAT]] * 2, [[]] * 2),
        ([[REPEAT]] * 20, []),
        ([[REPEAT]] * 9 + [[]], [[]] * 20 + [[REPEAT]]),
        ([[DEFAULT]] * 9, [[]] * 20 + [[DEFAULT]]),
        ([[REPEAT, REPEAT._replace(line=7, code="ys.index(y)")]] * 9, [[]] * 9),
    ],
    ids=["few", "no passing case", "exceptions both ways", "a common one", "two fit alike"],
)
def test_weak_evidence_is_no_finding(failing, passing):
    assert suspect_event(failing, passing) == []


def test_the_change_that_every_run_makes_is_named():
    sometimes, always = (Event("changes", "work.py", line, "xs.pop()") for line in (2, 5))
    [found] = changed_argument([[sometimes, always], [always, REPEAT]])
    assert found.lines == (5,)
