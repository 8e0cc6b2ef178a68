import math
import random

import numpy as np
import pytest

from autograder.common.compare import Tolerance, difference
from autograder.common.explain.inputs import failing_kind
from autograder.common.explain.patterns import Observation, pattern_findings
from autograder.common.explain.values import impossible_values, value_patterns
from autograder.common.show import show, sketch

NUMBERS = [0.123456789, 2.718281828, 31.41592654, 7.000001234]
LISTS = [[1, 2, 3], [4, 6, 5, 9], [7, 8]]
TABLES = [np.arange(6.0).reshape(2, 3) + shift for shift in range(3)]
DICTS = [{"a": 0.25, "end": 0.75}, {"b": 0.4, "end": 0.6}, {"a": 0.1, "c": 0.2, "end": 0.7}]


@pytest.mark.parametrize(
    ("right", "fault", "said"),
    [
        (NUMBERS, lambda x: x * math.log(2), "natural logarithm"),
        (NUMBERS, lambda x: x * 100, "is 100 times the right value"),
        (NUMBERS, lambda x: -x, "wrong sign"),
        (NUMBERS, lambda x: x + 1, "too high by 1"),
        (NUMBERS, lambda x: round(x, 3), "rounded to 3 decimals"),
        (NUMBERS, str, "text where a number is needed"),
        (NUMBERS, lambda x: None, "is None"),
        (LISTS, lambda xs: xs[::-1], "reverse order"),
        (LISTS, lambda xs: [float(x) for x in xs], "floats where integers"),
        (LISTS, lambda xs: xs[:-1], "1 item too few"),
        ([[x, x] for x in LISTS], lambda rows: [*rows[0], *rows[1]], "one flat list"),
        ([[*x, 2] for x in LISTS], lambda xs: [*xs[:-1], xs[0] + 9], "only in its last item"),
        ([t.T for t in TABLES], lambda t: t * [[9], [1], [1]] + [[1], [0], [0]], "first row"),
        ([set(x) for x in LISTS], lambda items: items - {max(items)} - {1}, "lacks some items"),
        (TABLES, lambda table: table.T, "transposed"),
        (DICTS, lambda d: {k: v for k, v in d.items() if k != "end"}, "lacks the key 'end'"),
        (DICTS, lambda d: {k: v / d["end"] for k, v in d.items()}, "right proportions"),
        ([(x, x + 1) for x in NUMBERS], lambda p: (p[0], -p[1]), "wrong sign"),
    ],
)
def test_a_relation_is_named(right, fault, said):
    [sentence] = value_patterns([(fault(value), value) for value in right], least=3)
    assert said in sentence


def test_nothing_is_said_that_fits_any_wrong_answer():
    rng = random.Random(0)
    for count in [1, 2, 3, 5, 20] * 10:
        assert not value_patterns([(rng.random(), rng.random()) for _ in range(count)], least=3)
    assert not value_patterns([(2 * x, x) for x in NUMBERS] + [(1.0, 3.0)], least=3)


def test_a_negative_value_is_named_only_if_no_right_one_is_negative():
    pairs = [(x / 7 - 0.5, x / 10) for x in range(10)]
    assert "negative" in impossible_values(pairs, least=3)[0]
    assert not impossible_values([*pairs, (0.0, -1.0)], least=3)


def test_a_kind_of_input_must_part_failing_from_passing():
    calls = [{"xs": list(range(size)), "n": n} for size in range(5) for n in (1, 2, 3)]

    def kind(fails):
        return failing_kind([c for c in calls if fails(c)], [c for c in calls if not fails(c)], 6)

    assert kind(lambda call: not call["xs"]) == "`xs` is empty"
    assert kind(lambda call: call["n"] == 1) == "`n` is 1"
    assert kind(lambda call: (len(call["xs"]) + call["n"]) % 2) == ""


class Unshowable:
    def __repr__(self):
        raise RuntimeError


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


@pytest.mark.parametrize(
    "make",
    [
        lambda: {10**5000: 1},
        lambda: {10**5000, (10**5000,)},
        lambda: {Unshowable(): Unshowable()},
        lambda: nested(5000),
    ],
)
def test_hostile_values_are_shown_and_compared(make):
    assert len(show(make())) < 2000
    assert len(sketch(make())) < 2000
    assert difference(make(), {1: 2}, Tolerance())
    assert difference(make(), {1, 2}, Tolerance())


def test_no_name_of_a_hidden_helper_is_shown():
    class Scrambled:
        def __call__(self):
            pass

    assert show([Scrambled(), nested]) == "[<function>, <function>]"


def test_a_list_of_the_wrong_length_has_its_wrong_word_named():
    assert "should be 'b', not 'c'" in difference(["a", "c"], ["a", "b", "c"], Tolerance()).problem
    assert "stops before 'c'" in difference(["a", "b"], ["a", "b", "c"], Tolerance()).problem


def test_a_value_that_is_round_by_chance_is_not_called_rounded():
    assert not value_patterns([(0.5, 0.4995), (0.5, 0.4995)], least=3)
    assert not value_patterns([(0.0, 0.2), (0.0, 0.1), (1.0, 0.7)], least=3)
    [sentence] = value_patterns([(0.33, 1 / 3)], least=3)
    assert "rounded to 2 decimals" in sentence


def test_a_part_that_is_wrong_in_one_case_of_several_has_no_relation():
    pairs = [(([3, 2, 1], 0.5), ([1, 2, 3], 0.5))] + [(([1], x + 9), ([1], x * x)) for x in NUMBERS]
    assert not value_patterns(pairs, least=3)


def test_too_deep_a_recursion_points_to_the_call_and_not_to_where_the_stack_ran_out():
    frames = ["work.py, line 5, in f: return f(xs[1:]) + 1", "work.py, line 2, in f: if not xs:"]
    seen = Observation({}, False, None, "raises RecursionError", frames)
    [found] = pattern_findings([seen], [("work.py", 1, 5, [])])
    assert found.lines == (5,)
