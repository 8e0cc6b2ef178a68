"""The edit search by itself, on functions that have nothing to do with the course."""

import contextlib
import itertools
import re

import pytest

from autograder.common.explain.editor import OutOfSteps
from autograder.common.explain.wording import KINDS
from tests.explain.searching import explain, function_of, load
from tests.support import ROOT


def mean_step(xs):
    return sum(abs(b - a) for a, b in itertools.pairwise(xs)) / max(len(xs) - 1, 1)


@pytest.mark.parametrize(
    ("body", "right", "line", "said"),
    [
        ("t = 0\nfor i in range(len(xs) - 1):\n    t += xs[i]\nreturn t", sum, 3, "off by one"),
        ("t = 0\nfor x in xs:\n    t = x\nreturn t", sum, 4, "replaces the old value"),
        ("t = 0\nfor x in xs:\n    t += x\n    return t", sum, 5, "indentation"),
        (
            "t, i = 0, 0\nwhile i < len(xs):\n    t += xs[i]\ni += 1\nreturn t",
            sum,
            5,
            "indentation",
        ),
        ("return xs.sort()", sorted, 2, "gives None"),
        ("return [x for x in xs if x > 4]", lambda xs: [x for x in xs if x >= 4], 2, "comparison"),
        ("return sum(xs) / len(xs) + 1", lambda xs: sum(xs) / (len(xs) + 1), 2, "brackets"),
        (
            "if not xs:\n    return 0\nt, last = 0, xs[0]\nfor x in xs:\n    t += abs(x - last)\n"
            "return t / max(len(xs) - 1, 1)",
            mean_step,
            6,
            "`last` is never updated",
        ),
    ],
)
def test_one_edit_finds_the_line(body, right, line, said):
    source = function_of(body)
    [found] = explain(source, right)[1]
    assert (found.lines, found.source) == ((line,), "work.py")
    assert said in found.text


def first_places(xs):
    return [xs.index(x) if x > 3 else -1 for x in xs]


@pytest.mark.parametrize(
    ("body", "right", "said"),
    [
        (
            "t = 0\nfor x in xs:\n    t += x * xs.index(x)\nreturn t",
            lambda xs: sum(i * x for i, x in enumerate(xs)),
            "`xs.index(x)` gives the first position",
        ),
        ("return sorted(x * 2 for x in xs)", lambda xs: [x * 2 for x in xs], "spoils the result"),
        (
            "d = {1: 5}\nreturn [d.setdefault(x, 0) + len(d) for x in xs]",
            lambda xs: [5 * (x == 1) + 1 for x in xs],
            "changes the dict",
        ),
        (
            "t = 0\nfor xs in xs:\n    t += xs\nreturn t * len(xs)",
            lambda xs: sum(xs) * len(xs),
            "overwrites the argument",
        ),
        ("return sum({x * x for x in xs})", lambda xs: sum(x * x for x in xs), "drops repeated"),
        (
            "at = {x: xs.index(x) for x in xs if x > 3}\n"
            "return [at[x] if at.get(x) else -1 for x in xs]",
            first_places,
            "`at.get(x)` is tested for truth",
        ),
        (
            "top, at = -1, None\nfor i, x in enumerate(xs):\n    if x > top:\n        at = i\n"
            "return at",
            lambda xs: xs.index(max(xs)) if xs else None,
            "`top` is never updated",
        ),
        (
            "t, out = 0, []\nfor x in xs:\n    t += x\n    out.append(x / t)\nreturn out",
            lambda xs: [x / sum(xs) for x in xs],
            "`t` is used before this loop has finished",
        ),
        (
            "ys = map(abs, xs)\nreturn [sum(ys), sum(ys) * 2]",
            lambda xs: [sum(xs), 2 * sum(xs)],
            "only once",
        ),
        (
            "rows = [[0]] * len(xs)\nfor i, x in enumerate(xs):\n    rows[i][0] = x\nreturn rows",
            lambda xs: [[x] for x in xs],
            "repeats one row",
        ),
        (
            "if not xs:\n    return 0\nt = 0\nfor i in range(1, len(xs)):\n"
            "    t += xs[i] * xs[i - 1]\n    t += xs[i] ** 3\nreturn t",
            lambda xs: sum(a * b for a, b in itertools.pairwise(xs)) + sum(x**3 for x in xs),
            "every item but the first",
        ),
        (
            "if not xs:\n    return 0\nt = 0\nfor i in range(len(xs) - 1):\n"
            "    t += xs[i] ** 3\n    t += xs[i] * xs[i + 1]\nreturn t",
            lambda xs: sum(a * b for a, b in itertools.pairwise(xs)) + sum(x**3 for x in xs),
            "every item but the last",
        ),
        ("return [xs.index(x) for x in xs]", lambda xs: [*range(len(xs))], "the first position"),
        (
            "return [1 / y if y > 1e-9 else -1 for y in (x * 1e-10 for x in xs)]",
            lambda xs: [1e10 / x if x else -1 for x in xs],
            "takes a tiny number for 0",
        ),
        (
            "a = b = []\nfor x in xs:\n    a.append(x)\n    b.append(-x)\nreturn a, b",
            lambda xs: (xs, [-x for x in xs]),
            "one object to several names",
        ),
        (
            "w = tuple(x for x in xs if x > 4)\nfor x in xs:\n    w = w[1:] + (x,)\nreturn w",
            lambda xs: xs[len(xs) - sum(x > 4 for x in xs) :],
            "any sequence but an empty one",
        ),
        (
            "from collections import Counter\nc = Counter()\nfor x in xs:\n"
            "    c |= Counter([x])\nreturn dict(c)",
            lambda xs: {x: xs.count(x) for x in xs},
            "keeps the larger of two counts",
        ),
        (
            "n = sum(xs)\nif n > 3:\n    n //= 2\nreturn n",
            lambda xs: sum(xs) >> max(sum(xs).bit_length() - 2, 0),
            "is done once",
        ),
        (
            "d = {2: 7, 4: 1}\nreturn [d.get(x, len(xs)) for x in xs]",
            lambda xs: [{2: 7, 4: 1}.get(x, 0) for x in xs],
            "the wrong default",
        ),
    ],
)
def test_python_that_does_something_else_is_named(body, right, said):
    source = function_of(body)
    [found] = explain(source, right)[1]
    assert said in found.text


def test_a_fault_that_is_written_twice_is_one_finding():
    source = "def f(xs):\n    a = [x // 2 for x in xs]\n    return a + [-(x // 2) for x in xs]\n"
    [found] = explain(source, lambda xs: [x / 2 for x in xs] + [-x / 2 for x in xs])[1]
    assert "`x // 2` (and its like elsewhere)" in found.text


def test_an_unlikely_edit_that_mends_one_case_names_no_kind():
    source = "def f(xs):\n    return xs[0] - xs[1] if len(xs) == 2 else 0\n"
    [found] = explain(source, lambda xs: xs[1] - xs[0] if len(xs) == 2 else 0)[1]
    assert found.lines == (2,)
    assert not any(word in found.text for word in ("variable", "way round", "operator"))


def test_two_edits_that_make_up_for_each_other_are_not_reported():
    source = (
        "def f(xs):\n    kinds = {str(x) for x in xs}\n    size = len(kinds) + 1\n"
        "    return size * 3\nFOUR = '4'\n"
    )
    assert explain(source, lambda xs: 3 * len({*xs, 4}))[1] == []


def test_two_edits_find_two_lines_and_the_text_hides_the_new_code():
    source = "def f(xs):\n    ys = sorted(set(xs))\n    return [y // 2 for y in ys]\n"
    first, second = explain(source, lambda xs: [x / 2 for x in sorted(xs)])[1]
    assert (first.lines, second.lines) == ((2,), (3,))
    assert "y / 2" in second.edit
    assert "y / 2" not in second.text


def test_a_helper_is_edited_but_a_given_function_is_not():
    source = "def NAME(xs):\n    return sum(xs) + len(xs) ** 3\ndef f(xs):\n    return NAME(xs)\n"
    assert [found.lines for found in explain(source.replace("NAME", "helper"), sum)[1]] == [(2,)]
    assert not explain(source.replace("NAME", "given"), sum)[1]


def test_emptying_a_table_is_not_taken_for_the_fault():
    source = (
        "def f(xs):\n    extra = [0]\n    for x in xs:\n        extra[0] += x * x + 3\n"
        "    return sum(xs) + extra[0]\n"
    )
    assert [found.lines for found in explain(source, sum)[1]] == [(5,)]


def test_an_edit_that_leaves_a_table_empty_is_refused():
    source = (
        "def f(xs):\n    seen = set()\n    for x in xs:\n        if x >= 0:\n"
        "            seen.add(x)\n    return sum(xs) + len(seen)\n"
    )
    assert [found.lines for found in explain(source, sum)[1]] == [(6,)]


def test_an_edit_that_makes_a_look_up_always_miss_is_refused():
    source = (
        "def f(xs):\n    last = {}\n    for pair in zip(xs, xs):\n        last[pair[-1]] = 1\n"
        "    return sum(xs) + last.get(4, 0) * 7\n"
    )
    assert [found.lines for found in explain(source, sum)[1]] == [(5,)]


def test_a_number_that_is_never_none_may_be_tested_for_truth():
    source = "def f(xs):\n    n = len(xs)\n    return n + 0.5 if n else n + 1 / 2 + 1\n"
    [found] = explain(source, lambda xs: len(xs) + 0.5)[1]
    assert "truth" not in found.text


def test_the_code_and_its_globals_are_left_as_they_were():
    source = (
        "calls = []\ndef f(xs):\n    calls.append(xs)\n    return max(xs + [0]) * 1.5\n"
        "code = f.__code__\n"
    )
    names, _ = explain(source, len)
    assert names["calls"] == []
    assert names["f"].__code__ is names["code"]
    assert names.keys() == {"__builtins__", "calls", "f", "code"}


def test_a_loop_that_doubles_its_memory_is_stopped_within_its_steps():
    source = "def f(xs):\n    for _ in range(26):\n        xs = xs + xs\n"
    names, editor = load(source)
    with contextlib.closing(editor), pytest.raises(OutOfSteps):
        editor.stop_slow_steps(0.0001)
        editor.use(-1, 1000)
        names["f"](b"x")


def test_every_kind_of_edit_has_words():
    rules = "".join(path.read_text() for path in ROOT.glob("autograder/common/explain/*_rules.py"))
    kinds = re.findall(r'(?:edit|Edit|moved|with_keyword)\(\s*"([a-z-]+)"', rules)
    assert len(kinds) > 100
    assert set(kinds) <= set(KINDS)
