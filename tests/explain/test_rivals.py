"""An edit that passes every case is not yet the fault."""

from tests.explain.searching import explain, function_of


def findings(body, right, constants=""):
    return explain(function_of(body) + constants, right)[1]


def test_an_edit_that_switches_a_case_off_names_that_case():
    [found] = findings("return [x for x in xs if x > 0]", list)
    assert "the test `x > 0` sets some cases apart" in found.text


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
