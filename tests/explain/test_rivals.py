"""An edit that passes every case is not yet the fault."""

import itertools
import math

import pytest

from autograder.common.explain import rivals
from tests.explain.searching import explain, function_of


def findings(body, right, constants=""):
    return explain(function_of(body) + constants, right)[1]


def test_an_edit_that_switches_a_case_off_names_that_case():
    [found] = findings("return [x for x in xs if x > 0]", list)
    assert "the test `x > 0` tells cases apart" in found.text


def test_an_edit_that_empties_what_a_case_tests_names_that_case():
    body = "marks = set('42')\nreturn [x for x in xs if str(x) not in marks]"
    [found] = findings(body, list)
    assert found.lines == (3,)
    assert "letters" not in found.text


def test_an_item_that_only_pads_is_not_called_missing():
    body = (
        "words = [str(x) for x in xs] + ['a']\nout, last = [], None\nfor word in words:\n"
        "    if last is not None:\n        out.append(last)\n    last = word\nreturn out"
    )
    found = findings(body, lambda xs: [*map(str, xs), "a"], "END = '</s>'\n")
    assert not any("lacks an item" in finding.text for finding in found)


def test_an_item_that_is_needed_is_called_missing():
    body = "words = [str(x) for x in xs]\nreturn words"
    [found] = findings(body, lambda xs: [*map(str, xs), "</s>"], "END = '</s>'\n")
    assert "lacks an item" in found.text


def test_a_bound_that_any_larger_one_mends_is_not_off_by_one():
    body = "return [xs[i] for i in range(len(xs) // 2 * 2) if i < len(xs)]"
    [found] = findings(body, list)
    assert found.lines == (2,)
    assert "off by one" not in found.text


def test_two_lines_that_would_each_do_are_both_named():
    body = "n, step = 0, 1\nwhile step < len(xs):\n    n, step = n + 0.5, step + 1\nreturn n"
    [found] = findings(body, lambda xs: len(xs) / 2)
    assert found.lines == (3, 2)
    assert "either `step < len(xs)`" in found.text
    assert "step <= len(xs)" in found.edit
    assert "<=" not in found.text


def test_a_step_that_is_right_only_for_some_inputs_is_named():
    body = "t = sum(xs)\nt *= 1.37\nreturn t"
    [found] = findings(body, lambda xs: sum(xs) * (1.37 if 4 in xs else 1))
    assert "line 3: `t *= 1.37` spoils some inputs" in found.text


def test_no_step_is_blamed_where_the_failing_cases_share_their_answer():
    body = "t = 0\nt += sum(xs) * 1.37\nreturn t"
    found = findings(body, lambda xs: sum(xs) * 1.37 * (4 in xs))
    assert not any("spoils" in finding.text for finding in found)


def test_a_right_count_is_not_blamed_where_scaling_undoes_its_edit():
    body = (
        "shares, total = {}, 0\nfor i, x in enumerate(xs):\n    shares[i] = x + 1\n"
        "    total += 1\n    shares[i] /= total\nreturn shares"
    )
    found = findings(body, lambda xs: {i: (x + 1) / (sum(xs) + len(xs)) for i, x in enumerate(xs)})
    assert not any(5 in finding.lines for finding in found)


def test_a_look_up_is_not_called_unguarded_where_an_edit_removed_its_guard():
    body = (
        "q, t = {1: 0.3, 2: 0.7, 3: 0.1, 5: 0.9, 8: 1.1}, 0\nfor x in xs:\n    if x not in q:\n"
        "        return -1\n    if x > 4:\n        if q[x] == 0:\n            return -1\n"
        "        t += x\nreturn t"
    )
    found = findings(body, lambda xs: -1 if {6, 7, 9} & set(xs) else sum(x for x in xs if x > 4))
    assert "`x not in q`" in found[0].text
    assert not any("missing key" in finding.text for finding in found)


def test_a_number_is_not_off_by_one_where_it_stands_in_for_an_unread_argument():
    source = (
        "def f(xs, size=range(4)):\n    seen = [1, 2, 3]\n    return [x / len(seen) for x in xs]\n"
    )
    assert explain(source, lambda xs: [x / 4 for x in xs])[1] == []


@pytest.mark.parametrize(
    "body",
    [
        "a = math.log2(sum(xs) + 2)\nb = math.log(len(xs) + 3)\nreturn a / b",
        "return math.log2(sum(xs) + 2) / math.log(len(xs) + 3)",
    ],
)
def test_of_two_bases_that_only_have_to_agree_neither_is_blamed_alone(body):
    [found] = findings(body, lambda xs: math.log(sum(xs) + 2, len(xs) + 3), "import math\n")
    assert "either `math.log2(sum(xs) + 2)` is in the wrong base" in found.text
    assert "`math.log(len(xs) + 3)` is in the wrong base" in found.text


def test_an_inverted_share_meets_the_operator_that_uses_it_within_a_small_budget(monkeypatch):
    monkeypatch.setattr(rivals, "RIVALS_BUDGET", 40)
    body = (
        "share = (len(xs) + 1) / (sum(xs) + 3)\nt = (max(xs + [1]) + 0.5) * share\n"
        "u = round(t * 1.0 + 0.0, 12)\nv = max(u, 0.0) + 0 * len(xs)\nreturn min(v, 1e9) * 1.0"
    )
    [found] = findings(body, lambda xs: (max([*xs, 1]) + 0.5) * (sum(xs) + 3) / (len(xs) + 1))
    assert {2, 3} <= set(found.lines)


def test_a_part_of_a_bound_is_not_called_needless_where_the_range_is_one_short():
    body = (
        "n, out = 2, []\nfor i in range(len(xs) - n):\n    if len(xs[i : i + 2]) == 2:\n"
        "        out.append(sum(xs[i : i + 2]))\nreturn out"
    )
    [found] = findings(body, lambda xs: [a + b for a, b in itertools.pairwise(xs)])
    assert "`len(xs) - n` gives this range the wrong start or end" in found.text


def test_an_array_of_integers_is_named_and_not_a_factor_that_keeps_its_values_whole():
    body = (
        "a = np.array(xs + [1])\nfor i in range(len(a)):\n    a[i] = a[i] / 2\n"
        "return (a / max(a.sum(), 0.1)).tolist()"
    )
    [found] = findings(body, lambda xs: [x / (sum(xs) + 1) for x in [*xs, 1]], "import numpy as np")
    assert "`np.array(xs + [1])` is an array of integers" in found.text


def test_brackets_that_only_avoid_an_underflow_are_not_called_wrong():
    body = "p = np.array([1e-70] * len(xs) + [0.5])\nreturn float(np.prod(p) ** -0.01)"
    found = findings(body, lambda xs: 10 ** (0.7 * len(xs)) * 2**0.01, "import numpy as np")
    assert not any("brackets" in finding.text for finding in found)


def test_a_name_that_its_line_repeats_is_told_apart():
    body = "return [a * a + 1 / (b + 1) for a, b in zip(xs, xs[1:])]"
    [found] = findings(body, lambda xs: [a * a + 1 / (a + 1) for a, _ in itertools.pairwise(xs)])
    assert "`b` (the first in this line) is the wrong variable" in found.text


def test_a_function_of_a_module_that_is_imported_inside_is_no_method():
    body = "import numpy as np\nreturn np.round(np.array(xs) / 7, 4).tolist()"
    [found] = findings(body, lambda xs: [x / 7 for x in xs])
    assert "`np.round(np.array(xs) / 7, 4)` does something to the value" in found.text


def test_a_sum_of_logarithms_that_starts_from_a_default_of_zero_is_named():
    body = "t = {}\nfor x in xs:\n    t[x] = float(np.logaddexp2(t.get(x, 0.0), x))\nreturn t"
    [found] = findings(
        body, lambda xs: {x: x + math.log2(xs.count(x)) for x in xs}, "import numpy as np"
    )
    assert "`t.get(x, 0.0)` has the wrong default" in found.text
