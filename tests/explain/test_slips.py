"""Slips in long-winded code are named at their own line, and not where an edit works round them."""

import itertools
import math
from collections import Counter

import pytest

from tests.explain.searching import explain, function_of


def totals_by_parity(xs):
    return {r: sum(x for x in xs if x % 2 == r) for r in {x % 2 for x in xs}}


SLIPS = {
    "looks back from the start": (
        "t = 0\nfor i in range(len(xs)):\n    t += xs[i] * xs[i - 1]\nreturn t",
        lambda xs: sum(a * b for a, b in itertools.pairwise(xs)),
        "line 4: `xs[i - 1]` has the index -1",
    ),
    "removes while looping": (
        "for x in xs:\n    if x < 5:\n        xs.remove(x)\nreturn xs",
        lambda xs: [x for x in xs if x >= 5],
        "line 2: `xs` loses items while this loop goes through it",
    ),
    "keeps the first loop's total": (
        "t = 0\nfor x in xs:\n    t += x\na = t / 7\nfor x in xs:\n    t += x * x\nreturn a, t",
        lambda xs: (sum(xs) / 7, sum(x * x for x in xs)),
        "`t` keeps its old value here",
    ),
    "resets one of two": (
        "out, n = [], 0\nt = 0\nm = 1\nfor x in xs:\n    t += x\n    m *= x + 1\n    if x == 4:\n"
        "        t = 0\n    out.append(t + m / 7)\nreturn out",
        lambda xs: [
            t + m / 7
            for t, m in itertools.accumulate(
                xs, lambda s, x: (0, 1) if x == 4 else (s[0] + x, s[1] * (x + 1)), initial=(0, 1)
            )
        ][1:],
        "line 9: `m` keeps its old value here",
    ),
    "uses the last round's value": (
        "i, out, part = 0, [], 0\nwhile i < len(xs):\n    part = sum(xs[:i]) / 7\n"
        "    out.append(part)\n    i += 1\nout.append(part)\nreturn out",
        lambda xs: [sum(xs[:i]) / 7 for i in range(len(xs) + 1)],
        "line 7: `part` still has its value from the last round",
    ),
    "stops for skipping": (
        "i, t = 0, 0\nwhile i < len(xs) and xs[i] > 2:\n    t += xs[i]\n    i += 1\nreturn t",
        lambda xs: sum(x for x in xs if x > 2),
        "line 3: `xs[i] > 2` ends the whole loop",
    ),
    "tests another key": (
        "d = {}\nfor x in xs:\n    key = str(x)\n    if x in d:\n        d[key] += 1\n"
        "    else:\n        d[key] = 1\nreturn d",
        lambda xs: dict(Counter(map(str, xs))),
        "line 5: `x in d` tests another key",
    ),
    "starts a total at 1": (
        "d = {}\nfor x in xs:\n    if x % 2 in d:\n        d[x % 2] += x\n    else:\n"
        "        d[x % 2] = 1\nreturn d",
        totals_by_parity,
        "line 7: `d[x % 2] = 1` starts from the wrong value",
    ),
    "has the wrong key twice": (
        "d = {}\nfor x in xs:\n    a, b = str(x), str(x % 2)\n    d[a] = d.get(a, 0) + x\nreturn d",
        lambda xs: {str(r): t for r, t in totals_by_parity(xs).items()},
        "`a` is the wrong variable",
    ),
    "overwrites the first place": (
        "d = {}\nfor i, x in enumerate(xs):\n    d[x] = i\nreturn d",
        lambda xs: {x: xs.index(x) for x in xs},
        "line 4: `d[x] = i` replaces an earlier entry",
    ),
    "collects in a set": (
        "big = set()\nfor x in xs:\n    big.add(x)\nreturn sum(big) / 7",
        lambda xs: sum(xs) / 7,
        "line 2: `big` is a set",
    ),
    "has base 2 for base e": (
        "s = sum(xs) / 7\nreturn 2**s",
        lambda xs: math.exp(sum(xs) / 7),
        "line 3: `2 ** s` is in the wrong base",
    ),
    "keeps a sum and a count": (
        "out = []\nt = 0\nn = 0\nfor k in (1, 2, 3):\n    for x in [*xs, 1]:\n        t += x**k\n"
        "        n += 1\n    out.append(t / n)\nreturn out",
        lambda xs: [sum(x**k for x in [*xs, 1]) / (len(xs) + 1) for k in (1, 2, 3)],
        "line 3: `t = 0` is done only before the loop",
    ),
    "keys by an item for a tuple": (
        "return {pair[0]: pair[1] for pair in enumerate(xs)}",
        lambda xs: {(i,): x for i, x in enumerate(xs)},
        "`pair[0]` is a single item",
    ),
    "binds late": (
        "fs = []\nfor x in xs:\n    fs.append(lambda: x / 7)\nreturn [g() for g in fs]",
        lambda xs: [x / 7 for x in xs],
        "line 4: `lambda: x / 7` reads the loop's variables only when called",
    ),
    "has elif for if": (
        "a = b = 0\nfor x in xs:\n    if x > 3:\n        a += x\n    elif x % 2:\n"
        "        b += x\nreturn a / 7, b / 7",
        lambda xs: (sum(x for x in xs if x > 3) / 7, sum(x for x in xs if x % 2) / 7),
        "`x % 2` is an `elif`",
    ),
    "gives up in except": (
        "d = {4: 0.3, 1: 0.7}\ntry:\n    return sum([d[x] + x for x in xs])\nexcept KeyError:\n"
        "    return 0",
        lambda xs: sum({4: 0.3, 1: 0.7}.get(x, 0) + x for x in xs),
        "line 4: `d[x]` meets a missing key, and what the `except` then does",
    ),
    "stores by looking up": (
        "from collections import defaultdict\nd = defaultdict(int, {4: 2})\n"
        "return [d[x] + len(d) for x in xs]",
        lambda xs: [2 * (x == 4) + 1 for x in xs],
        "line 4: `d[x]` changes the dict",
    ),
}


@pytest.mark.parametrize(("body", "right", "said"), SLIPS.values(), ids=SLIPS)
def test_the_slip_is_named(body, right, said):
    [found] = explain(function_of(body), right)[1]
    assert said in found.text


def test_a_sign_is_offered_beside_an_operator_that_makes_up_for_it():
    body = "a, b = 0, 1\nfor x in xs:\n    a += x\n    b += x * x\nreturn a / b"
    [found] = explain(function_of(body), lambda xs: -sum(xs) / (1 + sum(x * x for x in xs)))[1]
    assert "`a / b` has the wrong sign" in found.text


def test_a_line_that_raises_is_not_called_misplaced_because_a_loop_would_skip_it():
    body = "t = 0\nfirst = xs[0]\nfor x in xs:\n    t += x - first\nreturn {'sum': t}"
    found = explain(function_of(body), lambda xs: {"sum": sum(x - xs[0] for x in xs)})[1]
    assert found == []


def test_an_edit_that_only_sends_the_code_to_its_except_is_not_reported():
    body = (
        "text = ' '.join(f'x{x}' for x in xs)\ntry:\n    words = given(text)\nexcept ValueError:\n"
        "    words = text.split()\nreturn words"
    )
    source = function_of(body) + "def given(text):\n    return text.split('x')\n"
    found = explain(source, lambda xs: [f"x{x}" for x in xs])[1]
    assert not any("wrong type" in finding.text for finding in found)
