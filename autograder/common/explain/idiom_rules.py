"""Edits for Python that reads well and does something else, such as `if row:` for row 0."""

import ast
import re
from collections.abc import Callable, Iterator
from typing import Any, TypeGuard

from .edits import (
    LOOPS,
    NUMBERS,
    NUMPY,
    TINY,
    Edit,
    Place,
    Scene,
    Template,
    altered,
    is_get,
    is_tested,
    is_value,
    names_in,
    places_in,
    stored_in,
)
from .functions import global_value
from .loop_rules import total_of
from .value_rules import ARRAYS, INFINITIES, LISTS

NUMBER_FORMAT = re.compile(r"(%|\{\w*:)\d*(?:\.\d+)?[efg]")
MUTABLE = {*LISTS, *ARRAYS, "dict", "set"}


def idiom_edits(place: Place, scene: Scene) -> Iterator[Edit]:
    if rule := _RULES.get(type(place.node)):
        yield from rule(place, scene)
    is_short = isinstance(place.node, ast.If) and len(place.node.body) == 1
    if is_short or isinstance(place.node, (ast.Assign, ast.AugAssign)):
        yield from _repeated_key(place, scene)
    if isinstance(place.node, ast.expr):
        yield from _truth(place, scene)
        if is_value(place) and scene.sorts(place.node) == {"tuple"}:
            yield from _tuple(place, scene)


def _repeated_key(place: Place, scene: Scene) -> Iterator[Edit]:
    """One wrong variable, written twice: `totals[w] = totals.get(w, 0) + 1`."""
    uses: dict[str, list[Place]] = {}
    for inner in places_in(place):
        is_first_argument = is_get(inner.parent) and inner.parent.args[:1] == [inner.node]
        is_sought = inner.field == "left" and isinstance(inner.parent, ast.Compare)
        is_key = inner.field == "slice" or is_first_argument or is_sought
        if is_key and isinstance(inner.node, ast.Name) and inner.node.id in scene.variables:
            uses.setdefault(inner.node.id, []).append(inner)
    for name, places in uses.items():
        sorts = scene.variables[name] & {"str", "tuple"}
        for other in scene.visible(places[0], sorts) if sorts and len(places) > 1 else ():
            if other != name:
                swaps = [(use, altered(use.node, id=other)) for use in places]
                yield Edit("variable", 2, places[0].node, swaps)


def _truth(place: Place, scene: Scene) -> Iterator[Edit]:
    is_number = scene.sorts(place.node) & {*NUMBERS, "none"}
    # Of a value that is never None, the new test would only switch a branch off.
    if is_tested(place) and is_number and any(map(_may_be_none, scene.places)):
        yield place.edit("zero-is-false", 1, "_0 is not None")


def _alternative(place: Place, scene: Scene) -> Iterator[Edit]:
    """`value or default`, where the value may be 0."""
    first, *others = place.node.values
    is_choice = isinstance(place.node.op, ast.Or) and len(others) == 1 and not is_tested(place)
    if is_choice and scene.sorts(first) & NUMBERS and isinstance(first, ast.Name):
        yield place.edit("zero-is-false", 1, "_2 if _1 is None else _1", first, others[0])


def _may_be_none(place: Place) -> bool:
    node = place.node
    if is_get(node):
        return len(node.args) == 1
    return isinstance(node, ast.Constant) and node.value is None


def _tuple(place: Place, scene: Scene) -> Iterator[Edit]:
    is_passed = place.field == "args" or isinstance(place.parent, (ast.Return, ast.Assign))
    if is_passed and isinstance(place.node, (ast.Call, ast.Subscript)):
        for index in (0, 1):
            yield place.edit("whole-pair", 3, f"_0[{index}]")
    if isinstance(place.parent, ast.Return) and not isinstance(place.node, ast.Tuple):
        yield place.edit("order", 2, "_0[::-1]")
    for loop in place.enclosing(ast.For) if place.field == "args" else ():
        for name in scene.visible(place, {"int"}):
            if name in names_in(loop.target):
                yield place.edit("extra-item", 3, f"_0[len(_0) - {name} :]")


def _comparison(place: Place, scene: Scene) -> Iterator[Edit]:
    [test, *_], [right, *_] = place.node.ops, place.node.comparators
    left = Place(place.node.left, "left", place)
    if isinstance(test, (ast.In, ast.NotIn)) and scene.sorts(right) == {"str"}:
        text = "_1 == _2" if isinstance(test, ast.In) else "_1 != _2"
        yield place.edit("substring", 2, text, left.node, right)
    bound = global_value(right, scene.names) if isinstance(right, ast.Name) else None
    if isinstance(bound := getattr(right, "value", bound), float) and 0 < bound < TINY:
        text = "_1 <= 0" if isinstance(test, (ast.Lt, ast.LtE)) else "_1 > 0"
        yield place.edit("tolerance", 1, text, left.node)
    # A length that counts some padding, or leaves it out.
    for name in scene.parameters if "int" in scene.sorts(left.node) else ():
        if "int" in scene.variables[name] and name not in names_in(place.node):
            for text in (f"_0 - {name} + 1", f"_0 + {name} - 1"):
                yield left.edit("quantity", 4, text)


def _call(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    name, owner = getattr(node.func, "attr", ""), getattr(node.func, "value", node)
    if name in ("setdefault", "pop") and node.args and "dict" in scene.sorts(owner):
        yield place.edit("changing-look-up", 1, "_1.get(_2)", owner, node.args)
    if name == "update" and "dict" in scene.sorts(owner) and len(node.args) == 1:
        text = "_1.update({_k: _1.get(_k, 0) + _v for _k, _v in _2.items()})"
        yield place.edit("accumulation", 1, text, owner, node.args[0])
    takes_many = name in ("update", "extend", "union") or getattr(node.func, "id", "") == "set"
    if takes_many and node.args and all(scene.sorts(arg) == {"str"} for arg in node.args):
        yield place.edit("letters", 1, "_1([_2])", node.func, node.args)
    if name == "isclose" and len(node.args) == 2 and getattr(node.args[1], "value", 1) == 0:
        yield place.edit("tolerance", 1, "_1 == 0", node.args[0])
    if name == "fromkeys" and len(node.args) == 2 and scene.sorts(node.args[1]) & MUTABLE:
        yield place.edit("same-value", 1, "{_k: _2 for _k in _1}", *node.args)
    if name == "pop" and not node.args and "strings" in scene.sorts(owner):
        for symbol in ("''", *scene.symbols):
            yield place.edit("blind-cut", 1, f"_1[-1] == {symbol} and _0", owner)
    is_error = getattr(node.func, "id", "").endswith("Error")
    if is_error and place.field == "value":
        yield place.above.edit("not-raised", 1, "raise _1", node, about=node)
    if name == "index" and len(node.args) == 1:
        yield from _position(place, owner)
    if getattr(node.func, "id", "") == "groupby" and len(node.args) == 1 and not node.keywords:
        yield place.edit("unsorted", 1, "_1(sorted(_2))", node.func, node.args)
    is_choice = getattr(node.func, "id", "") in ("max", "min", "sorted") and len(node.args) == 1
    if is_choice and not node.keywords and scene.sorts(node) & {"tuple", "list"}:
        yield place.edit("compared-part", 2, "_1(_2, key=lambda _p: _p[1])", node.func, node.args)


def _position(place: Place, owner: ast.expr) -> Iterator[Edit]:
    """`items.index(item)` in a loop over the items, where the loop's own position is meant."""
    item = ast.unparse(place.node.args[0])
    around = place.enclosing(ast.For, ast.ListComp, ast.GeneratorExp, ast.DictComp)
    loops = (loop for node in around for loop in getattr(node, "generators", [node]))
    if loop := next((loop for loop in loops if ast.unparse(loop.target) == item), None):
        above = Place(loop, "", None)
        target = ast.Tuple([ast.Name("_i", ast.Store()), loop.target], ast.Store())
        ast.fix_missing_locations(ast.copy_location(target, loop.target))
        # The loop's items may be the start or the end of a padded list.
        for source in ("enumerate(_0)", "enumerate(_0, len(_1) - len(_0))"):
            swaps = [
                (place, Template("_i")),
                (Place(loop.target, "target", above), target),
                (Place(loop.iter, "iter", above), Template(source, loop.iter, owner)),
            ]
            yield Edit("first-of-many", 1, place.node, swaps)


def _binary(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    left, right = scene.sorts(node.left), scene.sorts(node.right)
    yield from _union(place, node.right, scene)
    if isinstance(node.op, ast.Add) and left == right == {"str"}:
        yield place.edit("glued", 2, "_1 + ' ' + _2", node.left, node.right)
    if isinstance(node.op, ast.Mult) and left == {"str"} and isinstance(place.parent, ast.BinOp):
        yield place.edit("repeated-text", 2, "(_1 + ' ') * _2", node.left, node.right)
    if isinstance(node.op, ast.Add) and ast.unparse(node.left).endswith("[1:]"):
        yield place.edit("grows-empty", 1, "(_1 + _2)[1:]", node.left.value, node.right)
    rows = node.left.elts if isinstance(node.left, ast.List) and "int" in right else []
    if any(scene.sorts(row) & {*LISTS, "dict", *ARRAYS} for row in rows):
        yield place.edit("same-row", 1, "[_r.copy() for _r in _0]")
    is_position = place.field == "slice" or place.above.field == "slice"
    if is_position and "int" in scene.sorts(node):
        for name in scene.visible(place, {"int"}):
            if name not in names_in(node):
                yield place.edit("index", 3, name)


def _items(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    if not isinstance(getattr(node, "ctx", ast.Load()), ast.Load):
        return
    if type(node) is ast.Tuple and len(node.elts) == 1 and isinstance(node.elts[0], ast.Subscript):
        for part in ("_1[1:]", "_1[:-1]"):
            yield place.edit("one-item", 2, part, node.elts[0].value)
    for item in node.elts:
        is_text = len(node.elts) == 1 and "str" in scene.sorts(item)
        if is_text and isinstance(item, ast.BinOp) and isinstance(item.op, ast.Mult):
            one = altered(node, elts=[item.left])
            yield place.edit("repeated-text", 1, "_1 * _2", one, item.right)
        if scene.sorts(item) & {"tuple", *LISTS} and not isinstance(item, ast.Starred):
            spread = ast.copy_location(ast.Starred(item, ast.Load()), item)
            elts = [spread if other is item else other for other in node.elts]
            if not isinstance(place.parent, ast.Return):
                yield place.edit("nested", 2, altered(node, elts=elts))


def _set_comprehension(place: Place, _: Scene) -> Iterator[Edit]:
    as_list = ast.ListComp(place.node.elt, place.node.generators)
    yield place.edit("drops-repeats", 1, ast.copy_location(as_list, place.node))


def _subscript(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    cut = ast.unparse(node.slice)
    if (cut == "1:" or cut.endswith(":-1")) and "strings" in scene.sorts(node.value):
        whole = node.value if cut == "1:" else altered(node, slice=altered(node.slice, upper=None))
        for symbol in scene.symbols:
            yield place.edit("blind-cut", 1, f"[_w for _w in _1 if _w != {symbol}]", whole)
    if ast.unparse(node.slice) in ("0", "1", "-1") and "tuple" in scene.sorts(node.value):
        yield place.edit("item-for-slice", 3, "_1[1:]", node.value)


def _constant(place: Place, scene: Scene) -> Iterator[Edit]:
    """A format that cuts a number, or a number that is right only for a parameter's default."""
    function = scene.function
    value: Any = getattr(place.node, "value", None)
    if isinstance(place.node, ast.Name) and place.node.id not in scene.variables:
        value = scene.names.get(place.node.id)
    if isinstance(value, str) and NUMBER_FORMAT.search(value):
        yield place.edit("digits", 2, repr(NUMBER_FORMAT.sub(r"\1.17g", value)))
    names = reversed([arg.arg for arg in function.tree.args.args])
    for name, default in zip(names, reversed(function.live.__defaults__ or ()), strict=False):
        if type(value) in (int, float) and type(default) in (int, float) and default:
            forms = {name: default, f"1 - {name}": 1 - default, f"1 / {name}": 1 / default}
            for text, number in forms.items():
                if value not in (0, 1) and abs(value - number) < 1e-9 * abs(value):
                    yield place.edit("fixed-value", 1, text)


def _assignment(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    value, name = Place(node.value, "value", place), ast.unparse(node.targets[0])
    is_summed = any(
        isinstance(p.node, ast.AugAssign) and ast.unparse(p.node.target).partition("[")[0] == name
        for p in scene.places
    )
    sorts = scene.sorts(node.value)
    target = node.targets[0]
    is_entry = isinstance(target, ast.Subscript) and "dict" in scene.sorts(target.value)
    if is_entry and any(place.enclosing(*LOOPS)) and not is_summed and not total_of(node):
        text = "_1.setdefault(_2, _3)"
        yield place.edit("overwrites", 3, text, target.value, target.slice, node.value)
    if len(node.targets) > 1 and sorts & MUTABLE:
        yield place.edit("same-value", 1, [altered(node, targets=[t]) for t in node.targets])
    if ast.unparse(node.value) == "set()":
        calls = [p for p in scene.places if ast.unparse(p.node) == f"{name}.add"]
        appends = [(p, altered(p.node, attr="append")) for p in calls]
        if calls:
            yield Edit("drops-repeats", 2, target, [(value, Template("[]")), *appends])
    if "of integers" in sorts and any(_is_item_of(name, p) for p in scene.places):
        yield value.edit("whole-numbers", 1, "_0.astype(float)")
    if is_summed and "list" in sorts:
        yield value.edit("start-value", 2, "[0.0] * len(_0)")
    if is_summed and sorts & ARRAYS:
        yield value.edit("start-value", 2, f"{NUMPY}.zeros({NUMPY}.shape(_0))")
    if sorts in ({"iterator"}, {"other"}) and isinstance(node.value, (ast.Call, ast.GeneratorExp)):
        yield value.edit("used-up" if "iterator" in sorts else "type", 2, "list(_0)")


def _is_item_of(name: str, place: Place) -> bool:
    """Whether this is the array `name`, and an item is stored in it."""
    is_stored = isinstance(getattr(place.parent, "ctx", None), ast.Store)
    return is_stored and place.field == "value" and getattr(place.node, "id", "") == name


def _union(place: Place, value: ast.expr, scene: Scene) -> Iterator[Edit]:
    if isinstance(place.node.op, ast.BitOr) and "with defaults" in scene.sorts(value):
        yield place.edit("union", 1, altered(place.node, op=ast.Add()))


def _extension(place: Place, scene: Scene) -> Iterator[Edit]:
    yield from _union(place, place.node.value, scene)
    if scene.sorts(place.node.value) == {"str"}:
        yield Place(place.node.value, "value", place).edit("letters", 2, "[_0]")


def _branch(place: Place, scene: Scene) -> Iterator[Edit]:
    """A missing `else`, or a search for the best that never notes the best so far."""
    node = place.node
    last = Place(node.body[-1], "body", place)
    if not node.orelse and isinstance(node.body[-1], (ast.Assign, ast.AugAssign)):
        for result in ("0.0", *INFINITIES):
            [leave] = Template(f"return {result}").build(node)
            yield place.edit("missing-case", 3, altered(node, orelse=[leave]), about=node.test)
    yield from _first_entry(place)
    for loop in list(place.enclosing(*LOOPS))[:1]:
        stored = stored_in(loop)
        for test in filter(_compares_sizes, ast.walk(node.test)):
            sides = (test.left, test.comparators[0])
            for best, new in (sides, sides[::-1]):
                name = getattr(getattr(best, "left", best), "id", "")
                if name in scene.variables.keys() - stored - set(scene.parameters):
                    yield last.edit("never-updated", 1, f"_0\n{name} = _1", new, about=best)
                    if isinstance(node.body[-1], (ast.Return, ast.Break)):
                        yield place.edit("running-total", 1, f"_0\n{name} -= _1", new, about=test)


def _compares_sizes(node: ast.AST) -> TypeGuard[ast.Compare]:
    return isinstance(node, ast.Compare) and not isinstance(node.ops[0], (ast.In, ast.NotIn))


def _first_entry(place: Place) -> Iterator[Edit]:
    """`if key in totals: totals[key] += n`, with a slip in the test or in the other branch."""
    node, test = place.node, place.node.test
    if not (isinstance(test, ast.Compare) and isinstance(test.ops[0], (ast.In, ast.NotIn))):
        return
    table = ast.unparse(test.comparators[0])
    entries = [n for n in ast.walk(node) if isinstance(n, ast.Subscript)]
    keys = {ast.unparse(n.slice): n.slice for n in entries if ast.unparse(n.value) == table}
    if ast.unparse(test.left) not in keys:
        left = Place(test.left, "left", Place(test, "test", place))
        yield from (left.edit("other-key", 1, key, about=test) for key in keys.values())
    for field, other in (("body", node.orelse), ("orelse", node.body)):
        for start in getattr(node, field):
            is_fixed = isinstance(start, ast.Assign) and isinstance(start.value, ast.Constant)
            for step in filter(total_of, other if is_fixed else ()):
                amount = step.value
                if isinstance(step, ast.Assign) and isinstance(amount, ast.BinOp):
                    amount = amount.right
                value = Place(start.value, "value", Place(start, field, place))
                yield value.edit("start-value", 1, amount, about=start)


_RULES: dict[type, Callable[[Place, Scene], Iterator[Edit]]] = {
    ast.Compare: _comparison,
    ast.BoolOp: _alternative,
    ast.AugAssign: _extension,
    ast.Call: _call,
    ast.BinOp: _binary,
    ast.Subscript: _subscript,
    ast.Constant: _constant,
    ast.Name: _constant,
    ast.SetComp: _set_comprehension,
    ast.Assign: _assignment,
    ast.If: _branch,
    **dict.fromkeys((ast.Tuple, ast.List), _items),
}
