"""Says how wrong results relate to the right ones, where one relation holds for all of them."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np

from ..compare import Tolerance, difference
from ..show import show

Pair = tuple[Any, Any]
"""An actual value and the expected one."""
CLOSE = Tolerance(1e-6, 1e-15, nan_is_nan=True)
MOST_LEAVES = 400
FAR_FROM_ZERO = 500
IN_EACH = "In each failing case that was tried"
OUT_OF_RANGE = (
    "an infinity in place of a number far from 0, as after an overflow, an underflow or a cut-off"
)
NAN = "NaN, the result of an undefined operation such as 0 / 0 or 0 * inf"
ORDINALS = ("first", "second", "third", "fourth")
NAMED_FACTORS = {
    math.log(2): "ln 2, the ratio of a natural logarithm to one in base 2",
    1 / math.log(2): "1 / ln 2, the ratio of a logarithm in base 2 to a natural one",
    math.log10(2): "the ratio of a logarithm in base 10 to one in base 2",
    math.log(10): "ln 10, the ratio of a natural logarithm to one in base 10",
    math.log2(10): "the ratio of a logarithm in base 2 to one in base 10",
}
FUNCTIONS: dict[str, Callable[[float], float]] = {
    "1 divided by the right value": lambda x: 1 / x,
    "1 minus the right value": lambda x: 1 - x,
    "the base-2 logarithm of the right value": math.log2,
    "2 to the power of the right value": lambda x: 2.0**x,
    "the square of the right value": lambda x: x * x,
    "what mixing base e with base 2 gives": lambda x: math.exp(math.log2(x)),
    "what mixing base 2 with base e gives": lambda x: 2.0 ** math.log(x),
}
NOUNS: list[tuple[Any, str]] = [
    (type(None), "None"),
    (str, "text"),
    ((int, float), "a number"),
    (Mapping, "a dict"),
    (Set, "a set"),
    ((list, tuple), "a sequence"),
]


def plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else value


def same(actual: Any, expected: Any) -> bool:
    return not difference(actual, expected, CLOSE)


def leaves(actual: Any, expected: Any, depth: int = 5) -> Iterator[Pair]:
    """The innermost parts that correspond. Parts of different form are not opened."""
    actual, expected = plain(actual), plain(expected)
    inner: Any = None
    if _is_sequence(actual) and _is_sequence(expected) and len(actual) == len(expected):
        inner = zip(actual, expected, strict=True)
    elif (
        isinstance(actual, dict) and isinstance(expected, dict) and actual.keys() == expected.keys()
    ):
        inner = ((actual[key], expected[key]) for key in expected)
    if inner is None or not depth:
        yield actual, expected
    else:
        for got, wanted in inner:
            yield from leaves(got, wanted, depth - 1)


def has_fraction(value: Any) -> bool:
    return bool(re.search(r"\d\.\d*[1-9]", show(value)))


def distance(actual: Any, expected: Any) -> float:
    """From 0 to 2. It only orders the search, and is never shown."""
    parts = []
    for got, wanted in itertools.islice(leaves(actual, expected), MOST_LEAVES):
        if _is_finite(got) and _is_finite(wanted):
            parts.append(math.sqrt(abs(got - wanted) / (abs(got) + abs(wanted) or 1)))
        elif _noun(got) != _noun(wanted):
            parts.append(2.0)
        elif isinstance(wanted, (dict, set, list, tuple)):
            ours, theirs = (_members(itertools.islice(v, MOST_LEAVES)) for v in (got, wanted))
            apart = (ours - theirs) + (theirs - ours)
            parts.append(bool(apart) + apart.total() / max((ours + theirs).total(), 1))
        else:
            parts.append(float(not same(got, wanted)))
    return sum(parts) / max(len(parts), 1)


def value_patterns(pairs: Sequence[Pair], least: int) -> list[str]:
    """Sentences about wrong results. One about numbers needs `least` different right values."""
    pairs = [(plain(actual), plain(expected)) for actual, expected in pairs]
    if relation := _relation(pairs, least):
        return [f"{IN_EACH}, your result {relation}."]
    parts = _parts(pairs, least)
    wrong = {name: [p for p in part if _differs(*p)] for name, part in parts.items()}
    found = [
        f"{IN_EACH}, {name} of your result {'is right, or ' * (len(part) < len(pairs))}{relation}."
        for name, part in wrong.items()
        if len(part) >= min(least, len(pairs)) and (relation := _relation(part, least))
    ]
    names = [name for name in wrong if wrong[name]]
    if not found and 0 < len(names) < len(parts) and len(pairs) >= least:
        verb = "are" if len(names) > 1 else "is"
        return [f"{IN_EACH}, only {' and '.join(names)} of your result {verb} wrong."]
    return found


def impossible_values(pairs: Sequence[Pair], least: int) -> list[str]:
    """Sentences about numbers that some results hold, and that no right result could."""
    numbers = [
        p for pair in pairs for p in leaves(*pair) if all(type(v) in (int, float) for v in p)
    ]
    said = []
    if any(actual != actual for actual, _ in numbers):
        said.append(NAN)
    lost = [abs(e) for a, e in numbers if a in (math.inf, -math.inf) and _is_finite(e)]
    if lost and max(lost) > FAR_FROM_ZERO:
        said.append(OUT_OF_RANGE)
    never_negative = len({e for _, e in numbers}) >= 3 * least and all(e >= 0 for _, e in numbers)
    if never_negative and any(actual < -1e-9 for actual, _ in numbers):
        said.append("a negative number, although none of the right values is below 0")
    return [f"In some cases your result holds {text}." for text in said[:1]]


def _parts(pairs: Sequence[Pair], least: int) -> dict[str, list[Pair]]:
    """The items of a result that is always a short tuple, or a dict with the same names."""
    model = pairs[0][1]
    if isinstance(model, tuple) and 1 < len(model) <= len(ORDINALS):
        if all(_is_sequence(v) and len(v) == len(model) for pair in pairs for v in pair):
            names = {f"the {ORDINALS[i]} item": i for i in range(len(model))}
        else:
            return {}
    elif isinstance(model, dict) and 1 < len(model) <= 8 and len(pairs) >= least:
        is_record = all(isinstance(v, (np.ndarray, list)) for v in model.values())
        if not is_record or any(
            _noun(v) != "a dict" or set(v) != set(model) for p in pairs for v in p
        ):
            return {}
        names = {f"the entry {show(key)}": key for key in model}
    else:
        return {}
    parts = {}
    for name, key in names.items():
        part = [(plain(actual[key]), plain(expected[key])) for actual, expected in pairs]
        inner = _parts(part, least) if isinstance(model[key], dict) else {}
        parts.update({f"{n} in {name}": p for n, p in inner.items()} or {name: part})
    return parts


def _differs(actual: Any, expected: Any) -> bool:
    return not same(actual, expected) or any(
        _is_float_for_int(*p) for p in leaves(actual, expected)
    )


def _relation(pairs: Sequence[Pair], least: int) -> str:
    if all(actual is None for actual, _ in pairs):
        return "is None. Check what the `return` gives, and that every path reaches one"
    if arrangement := _arrangement(pairs, least):
        return arrangement
    split = [list(leaves(*pair)) for pair in pairs]
    wrong = [pair for part in split for pair in part if not same(*pair)]
    if not wrong:
        floats = all(any(_is_float_for_int(*pair) for pair in part) for part in split)
        return "has the right values, but as floats where integers are needed" if floats else ""
    nouns = {(_noun(actual), _noun(expected)) for actual, expected in wrong}
    if len(nouns) > 1:
        return ""
    [(got, wanted)] = nouns
    if got != wanted:
        return f"has {got} where {wanted} is needed" if got and wanted else ""
    if got == "a number":
        return _numbers(wrong, least) or _scaled(split, least) or _position(pairs, least)
    if got in ("a dict", "a set", "a sequence"):
        return _collections(wrong, least) or _position(pairs, least)
    return _position(pairs, least)


def _position(pairs: Sequence[Pair], least: int) -> str:
    """The one place in a sequence, a table or a dict at which results differ."""
    views: dict[str, list[Pair]] = {"item": list(pairs)}
    if all(isinstance(v, dict) for pair in pairs for v in pair):
        keys = {show(k) for a, e in pairs for k in {*a, *e} if not same(a.get(k), e.get(k))}
        is_telling = sum(len(e) > 2 for _, e in pairs) >= least and len(keys) == 1
        return f"differs only at the key {keys.pop()}" if is_telling else ""
    if not all(isinstance(e, list) and _is_sequence(a) and len(a) == len(e) for a, e in pairs):
        return ""
    rows = [row for pair in pairs for table in pair for row in table]
    if all(isinstance(row, list) for row in rows):
        if any(isinstance(cell, list) for row in rows for cell in row[:1]):
            return ""  # with three axes, "row" and "column" name nothing
        columns = [([*zip(*a, strict=False)], [*zip(*e, strict=False)]) for a, e in pairs]
        views = {"row": list(pairs), "column": columns}
    for noun, view in views.items():
        is_telling = sum(len(e) > 2 for _, e in view) >= least
        for end, rest in (("first", slice(1, None)), ("last", slice(-1))):
            if is_telling and all(same(a[rest], e[rest]) for a, e in view):
                return f"differs only in its {end} {noun}"
    return ""


def _arrangement(pairs: Sequence[Pair], least: int) -> str:
    if not all(_is_sequence(value) for pair in pairs for value in pair):
        return ""
    if any(same(*pair) for pair in pairs):
        return ""
    rows = [[_is_sequence(item) for pair in pairs for item in pair[side]] for side in (0, 1)]
    if all(rows) and not any(rows[0]) and all(rows[1]) and type(pairs[0][1]) is list:
        return "is one flat list, where a list of lists is needed"
    is_telling = len(pairs) >= least or len(pairs[0][1]) > 2
    if is_telling and all(same(actual[::-1], expected) for actual, expected in pairs):
        return "has the right items in reverse order"
    is_table = all(_is_sequence(row) for actual, _ in pairs for row in actual)
    if is_table and all(same(list(zip(*a, strict=False)), e) for a, e in pairs):
        return "is transposed: its rows should be its columns"
    if len(pairs) >= least and all(_members(a) == _members(e) for a, e in pairs):
        return "has the right items in the wrong order"
    return ""


def _numbers(wrong: Sequence[Pair], least: int) -> str:
    if all(actual != actual for actual, _ in wrong):
        return f"holds {NAN}"
    is_varied = len({show(expected) for _, expected in wrong}) >= least
    for side, words in enumerate(
        ("has {} in place of the right value", "has another number where {} is right")
    ):
        values = {show(pair[side]) for pair in wrong}
        is_special = len(values) == 1 and wrong[0][side] in (0, math.inf, -math.inf)
        # Whole numbers may be labels, among which 0 is nothing special.
        if is_special and len(wrong) >= least and all(type(e) is float for _, e in wrong):
            return words.format(values.pop())
    if not all(_is_finite(value) for pair in wrong for value in pair):
        return ""
    actual, expected = wrong[0]
    if all(same(a, -e) for a, e in wrong):
        return "has the right size but the wrong sign"
    for digits in range(0 if len({a for a, _ in wrong}) > 1 and is_varied else 2, 13):
        # 0.5 for 0.499 is no sign of rounding to two decimals, nor are 0 and 1 of any.
        uses_all = any(a != round(a, digits - 1) and a != 1 for a, _ in wrong)
        if uses_all and all(abs(a - round(e, digits)) < 1e-15 for a, e in wrong):
            return f"is rounded to {digits} decimals"
    if actual and expected and all(same(a, e * actual / expected) for a, e in wrong):
        factor = actual / expected
        name = next((f" ({n})" for f, n in NAMED_FACTORS.items() if same(factor, f)), "")
        if name or is_varied:
            return f"is {factor:.6g} times the right value{name}"
    if not is_varied:
        return ""
    if all(same(a - e, actual - expected) for a, e in wrong):
        return f"is too {'high' if actual > expected else 'low'} by {abs(actual - expected):.6g}"
    if all(a == math.floor(e) for a, e in wrong):
        return "is rounded down to a whole number"
    return next((f"is {name}" for name, f in FUNCTIONS.items() if _maps(f, wrong)), "")


def _maps(function: Callable[[float], float], wrong: Sequence[Pair]) -> bool:
    try:
        return all(same(actual, function(expected)) for actual, expected in wrong)
    except (ArithmeticError, ValueError):
        return False


def _scaled(results: Sequence[Sequence[Pair]], least: int) -> str:
    """Each result is off by a factor of its own."""
    telling = 0
    for pairs in results:
        if not all(_is_finite(a) and _is_finite(e) and bool(a) == bool(e) for a, e in pairs):
            return ""
        factors = [actual / expected for actual, expected in pairs if expected]
        if not all(same(factor, factors[0]) for factor in factors):
            return ""
        telling += len({expected for _, expected in pairs if expected}) > 1
    return "has the right proportions but the wrong total" * (telling >= least - 1)


def _collections(wrong: Sequence[Pair], least: int) -> str:
    noun = "key" if isinstance(wrong[0][1], dict) else "item"
    if noun == "key":
        forms = [{_form(key) for pair in wrong for key in pair[side]} for side in (0, 1)]
        if all(len(form) == 1 for form in forms) and forms[0] != forms[1]:
            return f"has keys that are {forms[0].pop()}, where {forms[1].pop()} are needed"
        if all(
            e.keys() < a.keys() and same({k: v for k, v in a.items() if v}, e) for a, e in wrong
        ):
            return "has extra keys with the value 0, and is right otherwise"
    if len(wrong) < least:
        return ""
    extra = [_members(actual) - _members(expected) for actual, expected in wrong]
    missing = [_members(expected) - _members(actual) for actual, expected in wrong]
    said = []
    for counts, words in ((extra, "has the extra {} {}"), (missing, "lacks the {} {}")):
        items = sorted(set().union(*counts))
        is_everywhere = all(counts) and len({show(expected) for _, expected in wrong}) >= least
        if is_everywhere and len(items) <= 2 and all(set(items) == set(c) for c in counts):
            said.append(words.format(noun, " and ".join(items)))
    gaps = {len(actual) - len(expected) for actual, expected in wrong}
    if not said and len(gaps) == 1 and len({len(e) for _, e in wrong}) > 1 and (gap := gaps.pop()):
        return f"has {abs(gap)} {noun}{'s' * (abs(gap) > 1)} too {'many' if gap > 0 else 'few'}"
    is_one_sided = not (any(extra) and any(missing)) and not _is_sequence(wrong[0][1])
    if not said and is_one_sided and _agree_where_both_have(wrong):
        return f"{'lacks some' if any(missing) else 'has too many'} {noun}s, and is right otherwise"
    return " and ".join(said)


def _agree_where_both_have(wrong: Sequence[Pair]) -> bool:
    tables = [pair for pair in wrong if isinstance(pair[1], dict)]
    return all(same(a[key], e[key]) for a, e in tables for key in a.keys() & e.keys())


def _members(collection: Any) -> Counter[str]:
    return Counter(show(item, 80) for item in collection)


def _form(key: Any) -> str:
    return "tuples" if isinstance(key, tuple) else "strings" if isinstance(key, str) else "numbers"


def _noun(value: Any) -> str:
    return next((noun for kinds, noun in NOUNS if isinstance(value, kinds)), "")


def _is_sequence(value: Any) -> bool:
    return isinstance(value, (list, tuple))


def _is_finite(value: Any) -> bool:
    return isinstance(value, (int, float)) and abs(value) < 1e300


def _is_float_for_int(actual: Any, expected: Any) -> bool:
    return type(actual) is float and type(expected) is int
