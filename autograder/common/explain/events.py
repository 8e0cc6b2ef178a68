"""Notes the places where running code silently loses or confuses something, as `set` loses repeats.

Right code does such things too. An event becomes a finding only if the failing cases share it.
"""

import ast
import contextlib
import itertools
import sys
import types
from collections.abc import Callable, Iterator, Sized
from typing import Any

import numpy as np

from .edits import TINY, Place, called_name, is_tested, places_in

Probe = tuple[ast.AST, str, ast.AST, Callable[[Any], Any]]
"""The node whose value is tested, a key of wording.EVENTS, the node to quote, and the test."""
CONTAINERS = (list, dict, set, np.ndarray)
MUTATORS = {
    *("append", "extend", "insert", "remove", "pop", "popitem", "clear", "sort", "reverse"),
    *("add", "discard", "update", "setdefault", "subtract", "fill"),
}
MOST_CONTAINERS = 2000
MOST_SEARCHED = 500
FRAMES_TO_THE_CODE = 4


class Events:
    """`see` must get the value of each expression, in the order in which Python works them out."""

    def __init__(self, trees: list[ast.FunctionDef]) -> None:
        self.noted: dict[tuple[str, ast.AST], None] = {}
        self._last: dict[ast.AST, Any] = {}
        self._memory: dict[Any, Any] = {}
        self._arguments: dict[int, Any] = {}
        self._probes: dict[ast.AST, list[Probe]] = {}
        for argument in trees[0].args.args if trees else ():
            self._add((argument, "", argument, self._keep_argument))
        for place in (place for tree in trees for place in places_in(Place(tree, "", None))):
            for rule in (self._calls, self._look_ups, self._operations, self._changes):
                for probe in rule(place):
                    self._add(probe)

    def _add(self, probe: Probe) -> None:
        self._probes.setdefault(probe[0], []).append(probe)

    def forget(self) -> None:
        for table in (self.noted, self._last, self._memory, self._arguments):
            table.clear()

    def see(self, node: ast.AST, value: Any) -> None:
        self._last[node] = value
        for _, kind, about, happens in self._probes.get(node, ()):
            if (kind, about) not in self.noted:
                with contextlib.suppress(Exception):  # a value may be of any type
                    if happens(value):
                        self.noted[kind, about] = None

    def _calls(self, place: Place) -> Iterator[Probe]:
        node, last = place.node, self._last
        if not isinstance(node, ast.Call) or not node.args:
            return
        name = called_name(node)
        owner, first = getattr(node.func, "value", node), node.args[0]
        if name == "index":
            yield first, "first-of-many", node, lambda x: _few(last[owner]).count(x) > 1
        if name in ("set", "frozenset", "fromkeys", "unique"):
            yield node, "drops-repeats", node, lambda kept: len(kept) < len(last[first])
        if name == "dict":
            yield node, "overwrites", node, lambda kept: len(kept) < len(last[first])
        if name == "add":
            yield first, "drops-repeats", node, lambda x: x in _only(set, last[owner])
        if name == "update":
            yield first, "overwrites", node, lambda new: _only(dict, last[owner]).keys() & new
        if name == "get" and len(node.args) == 2:
            yield first, "default", node, lambda key: key not in last[owner]
        if name == "zip":
            yield node, "uneven", node, lambda _: len({len(last[a]) for a in node.args}) > 1
        if name == "groupby" and len(node.args) == 1 and not node.keywords:
            yield first, "ungrouped", node, _has_split_group
        if (name, len(node.args)) in (("replace", 2), ("count", 1)):
            yield first, "inside-a-word", node, lambda old: _is_inside_a_word(old, last[owner])
        if name in ("round", "int", "abs"):
            yield node, "alters", node, lambda new: _is_other_number(new, last[first])
        if name in ("max", "maximum", "clip") and len(node.args) > 1:
            yield node, "floor", node, lambda _: _is_floored(last[first], last[node.args[1]])
        if name in ("exp", "exp2", "prod"):
            yield node, "underflow", node, lambda x: _vanishes(x, last[first], name == "prod")

    def _look_ups(self, place: Place) -> Iterator[Probe]:
        node, last = place.node, self._last
        if isinstance(node, ast.Subscript):
            index = node.slice.lower if isinstance(node.slice, ast.Slice) else node.slice
            for part in index.elts if isinstance(index, ast.Tuple) else [index] if index else []:
                if not isinstance(part, (ast.UnaryOp, ast.Constant)) and not _is_constant(part):
                    yield part, "wraps", node, lambda i: i < 0 < len(_ordered(last[node.value]))
        if isinstance(node, ast.Subscript) and isinstance(place.parent, ast.Assign):
            new = place.parent.value
            if place.field == "targets" and ast.unparse(node.value) not in ast.unparse(new):
                yield (
                    node.slice,
                    "overwrites",
                    place.parent,
                    lambda key: _replaces(last[node.value], key, last[new]),
                )
        if isinstance(node, ast.DictComp):
            yield node.value, "overwrites", node, lambda v: self._clashes(node, last[node.key], v)
            yield node, "", node, lambda _: self._memory.pop(node) and False
        if isinstance(node, ast.SetComp):
            yield node.elt, "drops-repeats", node, lambda x: self._clashes(node, x, object())
            yield node, "", node, lambda _: self._memory.pop(node) and False
        if isinstance(node, ast.Compare) and isinstance(node.ops[0], (ast.In, ast.NotIn)):
            text = node.comparators[0]
            yield text, "inside-a-word", node, lambda t: _is_inside_a_word(last[node.left], t)

    def _operations(self, place: Place) -> Iterator[Probe]:
        node, last = place.node, self._last
        if is_tested(place):
            yield node, "zero-is-false", node, lambda x: self._is_zero_or_none(node, x)
        if place.field == "iter" or (place.field == "args" and isinstance(node, ast.Name)):
            yield node, "used-up", node, lambda x: self._is_used_again(node, x)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
            yield node, "glued", node, lambda x: self._is_glued(node, x, (node.left, node.right))
            yield node, "floor", node, lambda _: _is_floored(last[node.left], last[node.right])
        if isinstance(node, ast.JoinedStr):
            parts = [part.value for part in node.values if isinstance(part, ast.FormattedValue)]
            yield node, "glued", node, lambda x: self._is_glued(node, x, parts)
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "join":
            yield node, "glued", node, lambda x: self._is_glued(node, x, node.args)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            sides = (node.left, node.right)
            yield node, "underflow", node, lambda x: _vanishes(x, [last[s] for s in sides], True)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
            sides = (node.left, node.right)
            yield node, "underflow", node, lambda x: _power_vanishes(x, *map(last.get, sides))
        if isinstance(node, ast.AugAssign) and isinstance(node.op, ast.Mult):
            yield node.value, "underflow", node, lambda x: _shrinks_to_zero(_local(node.target), x)

    def _changes(self, place: Place) -> Iterator[Probe]:
        node = place.node
        if isinstance(node, ast.Subscript) and not isinstance(node.ctx, ast.Load):
            yield node.value, "changes", next(place.enclosing(ast.stmt)), self._is_argument
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in MUTATORS:
            yield vars(node.func)["value"], "changes", node, self._is_argument
        if isinstance(node, ast.AugAssign):
            yield node.value, "changes", node, lambda _: self._is_argument(_local(node.target))

    def _keep_argument(self, value: Any) -> None:
        """A recursive call may be given the code's own lists, so only the first counts."""
        frame = sys._getframe(FRAMES_TO_THE_CODE - 1)
        if frame.f_back and frame.f_back.f_code.co_filename == frame.f_code.co_filename:
            return
        pending = [value]
        while pending and len(self._arguments) < MOST_CONTAINERS:
            if isinstance(item := pending.pop(), CONTAINERS):
                self._arguments[id(item)] = item
            if isinstance(item, (list, tuple, dict)):
                inner = item.values() if isinstance(item, dict) else item
                pending += itertools.islice(inner, MOST_SEARCHED)

    def _is_argument(self, value: Any) -> bool:
        base = value.base if isinstance(value, np.ndarray) else None
        return id(value) in self._arguments or id(base) in self._arguments

    def _clashes(self, node: ast.AST, key: Any, value: Any) -> bool:
        """Whether this key has come with another value before."""
        return bool(self._memory.setdefault(node, {}).setdefault(key, value) != value)

    def _is_glued(self, node: ast.AST, text: Any, parts: Any) -> bool:
        values = [self._last[part] for part in parts]
        pieces = [p for value in values for p in ([value] if type(value) is str else _few(value))]
        # An empty start, as in `text + word`, is how any text is built up.
        return type(text) is str and all(pieces) and self._clashes(node, text, pieces)

    def _is_zero_or_none(self, node: ast.AST, value: Any) -> bool:
        """A test for 0 is meant where the value is always a number."""
        met = self._memory.setdefault((node, "false"), set())
        if value is None or (isinstance(value, (int, float, np.number)) and value == 0):
            met.add("none" if value is None else "bool" if type(value) is bool else "zero")
        return met >= {"none", "zero"}

    def _is_used_again(self, node: ast.AST, value: Any) -> bool:
        if not isinstance(value, (zip, map, filter, enumerate, types.GeneratorType)):
            return False
        used = self._memory.setdefault("iterators", {})
        is_again = id(value) in used
        used[id(value)] = value  # kept, so that its id is not given to another
        return is_again


def _local(target: ast.AST) -> Any:
    return sys._getframe(FRAMES_TO_THE_CODE).f_locals[vars(target)["id"]]


def _only(kind: type, value: Any) -> Any:
    if not isinstance(value, kind) or hasattr(value, "most_common"):  # a Counter adds up
        raise TypeError
    return value


def _few(items: Any) -> Any:
    return _only(Sized, items)[:MOST_SEARCHED]


def _ordered(value: Any) -> Any:
    return value if isinstance(value, (list, tuple, str, np.ndarray)) else ()


def _is_constant(node: ast.AST) -> bool:
    return isinstance(node, ast.Name) and node.id.isupper()


def _replaces(table: Any, key: Any, new: Any) -> bool:
    return isinstance(table, dict) and key in table and bool(table[key]) and table[key] != new


def _has_split_group(items: Any) -> bool:
    keys = [key for key, _ in itertools.groupby(_only(Sized, items))]
    return len(set(keys)) < len(keys)


def _is_inside_a_word(part: Any, text: Any) -> bool:
    is_word = type(text) is type(part) is str and part.isalpha()
    return is_word and text.count(part) > text.split().count(part)


def _is_other_number(new: Any, old: Any) -> bool:
    return isinstance(old, (int, float)) and new != old


def _is_floored(value: Any, floor: Any) -> bool:
    """A floor is a round number, unlike a rounding error."""
    is_floor = type(floor) is float and 0 < floor < TINY and float(f"{floor:.0e}") == floor
    return is_floor and bool(np.any(np.abs(value) < floor))


def _vanishes(result: Any, source: Any, is_product: bool) -> bool:
    if is_product:
        return isinstance(result, float) and result == 0 and all(_only(Sized, source))
    return bool(np.any((result == 0) & np.isfinite(source)))


def _power_vanishes(result: Any, base: Any, exponent: Any) -> bool:
    return bool(np.any((result == 0) & (base != 0) & np.isfinite(exponent)))


def _shrinks_to_zero(product: Any, factor: Any) -> bool:
    """The smallest floats stop shrinking before they reach 0."""
    return bool(product and factor and abs(product * factor) < sys.float_info.min)
