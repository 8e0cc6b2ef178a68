"""Edits that follow from the sort of value that an expression had."""

import ast
import re
from collections.abc import Iterator

from .edits import NUMBERS, NUMPY, Edit, Place, Scene, is_range, names_in

ARRAYS = {"vector", "matrix"}
LISTS = {"list", "strings"}
SIZED = {*LISTS, "tuple", "dict", "set", "vector", "matrix"}
INFINITIES = ("-float('inf')", "float('inf')")
NO_WORD = "'~decoy~'"


def value_edits(place: Place, scene: Scene) -> Iterator[Edit]:
    node, sorts = place.node, scene.sorts(place.node)
    if place.field == "func" or isinstance(place.parent, ast.Expr):
        return
    if isinstance(node, ast.Constant):
        yield from _constant(place, scene)
    elif isinstance(node, ast.Name):
        yield from _variable(place, scene)
    if place.field == "test" or place.field == "ifs":
        yield from _condition(place)
        return
    if isinstance(node, ast.Compare) and isinstance(place.parent, (ast.Assign, ast.Return)):
        yield from _condition(place)
    if isinstance(place.parent, ast.Return) and not _has_variable(node, scene):
        for value in ("0.0", "1.0", *INFINITIES, "None", "[]", "([], 0.0)"):
            yield place.edit("special-result", 2, value)
        for name in scene.visible(place, SIZED) if sorts & NUMBERS else ():
            yield place.edit("special-result", 3, f"1 / len({name})")
    elif sorts & NUMBERS and _is_branch(place):
        yield place.edit("special-result", 3, "0.0")
    if isinstance(node, ast.Constant):
        return
    if sorts & NUMBERS or sorts & ARRAYS:
        yield from _number(place, scene)
    if sorts & ARRAYS:
        yield from _array(place, sorts)
    if sorts & {*LISTS, "tuple", "set", "dict", "str"}:
        yield from _collection(place, scene)


def _has_variable(node: ast.AST, scene: Scene) -> bool:
    return any(isinstance(n, ast.Name) and n.id in scene.variables for n in ast.walk(node))


def _is_whole(place: Place) -> bool:
    """Whether the value is stored, returned or passed on, and is no part of a formula."""
    return not isinstance(place.parent, (ast.BinOp, ast.UnaryOp, ast.Attribute, ast.Subscript))


def _is_branch(place: Place) -> bool:
    """Whether this is the result of one case among several."""
    if isinstance(place.parent, (ast.Return, ast.Assign)):
        return isinstance(place.above.parent, ast.If)
    return isinstance(place.parent, ast.IfExp)


def _is_copy(node: ast.AST) -> bool:
    return bool(
        re.fullmatch(r"\w+(\[:\]|\.copy\(\))|(list|dict|copy\.copy)\(\w+\)", ast.unparse(node))
    )


def _is_divisor(place: Place) -> bool:
    is_last = place.field in ("right", "value")
    return is_last and isinstance(getattr(place.parent, "op", None), (ast.Div, ast.FloorDiv))


def _constant(place: Place, scene: Scene) -> Iterator[Edit]:
    value = place.node.value
    around = (
        place.parent if isinstance(place.parent, (ast.expr, ast.Assign, ast.AugAssign)) else None
    )
    is_in_index = isinstance(around, ast.Slice) or place.above.field == "slice"
    around = place.above.parent if around and is_in_index else around
    if isinstance(value, bool):
        yield place.edit("constant", 2, repr(not value), about=around)
    elif isinstance(value, (int, float)):
        others = [value + 1, value - 1] if value % 1 == 0 else []
        for other in dict.fromkeys([*others, 0, 1, 2]):
            if other != value:
                rank, decoy = 2 if other in others else 3, repr(2 * other - value)
                yield place.edit("constant", rank, repr(other), about=around, decoy=decoy)
        if isinstance(place.parent, (ast.Assign, ast.Tuple, ast.IfExp, ast.List, ast.UnaryOp)):
            for infinity in INFINITIES:
                yield place.edit("constant", 2, infinity, about=around)
        for name in scene.visible(place, NUMBERS):
            if name not in scene.read or name in scene.parameters:
                yield place.edit("fixed-value", 3 if name in scene.read else 1, name)
                if value in (1, 2) and name not in names_in(place.parent):
                    yield place.edit("fixed-value", 3, f"{name} - 1")
        for loop in place.enclosing(ast.For) if value == 1 else ():
            if "dict" in scene.sorts(loop.iter) and isinstance(loop.target, ast.Name):
                text = f"_1[{loop.target.id}]"
                yield place.edit("quantity", 2, text, loop.iter, about=around)
        if value in (0, 1) and "slice" in (place.field, place.above.field):
            for name in scene.visible(place, {"list"}):
                yield place.edit("position", 3, f"{name}[_0]", about=around)
        if value > 2:
            for name in scene.visible(place, SIZED):
                yield place.edit("fixed-value", 3, f"len({name})")
    elif isinstance(value, str) and len(value) < 20:
        texts = [p.node.value for p in scene.places if isinstance(p.node, ast.Constant)]
        for symbol in scene.symbols:
            yield place.edit("text", 2 if len(value) > 2 else 4, symbol)
        for text in [*dict.fromkeys(t for t in texts if isinstance(t, str) and len(t) < 20)][:8]:
            if text != value:
                yield place.edit("text", 3, repr(text), decoy=NO_WORD)
        if not any(map(str.isalnum, value)):
            for text in (" ", "\t", "\n"):
                yield place.edit("text", 3, repr(text), decoy=NO_WORD)


def _variable(place: Place, scene: Scene) -> Iterator[Edit]:
    name, sorts = place.node.id, scene.sorts(place.node)
    if name in scene.symbols:
        yield from (place.edit("text", 2, other) for other in scene.symbols if other != name)
    if name not in scene.variables:
        return
    for alike in (NUMBERS, LISTS):
        sorts = sorts | alike if sorts & alike else sorts
    beside = {ast.unparse(n) for n in ast.iter_child_nodes(place.parent) if isinstance(n, ast.Name)}
    for other in scene.visible(place, sorts):
        if other != name and not (isinstance(place.parent, ast.BinOp) and other in beside):
            same = scene.variables[other] == scene.variables[name]
            yield place.edit("variable", 2 if other not in scene.read else 4 - same, other)


def _condition(place: Place) -> Iterator[Edit]:
    yield place.edit("condition", 3, "not _0")
    if not isinstance(place.parent, ast.While):
        yield place.edit("needless-condition", 2, "True")
    # A comprehension that keeps nothing is gone as a whole, and not just its test.
    if place.field != "ifs":
        yield place.edit("needless-case", 2, "False")


def _number(place: Place, scene: Scene) -> Iterator[Edit]:
    node, sorts = place.node, scene.sorts(place.node)
    is_stored = isinstance(place.parent, (ast.Assign, ast.AugAssign, ast.Return, ast.Tuple))
    is_term = is_stored and place.field != "slice" and place.above.field != "slice"
    if "int" in sorts:
        usual = _is_whole(place) or place.field == "slice" or _is_divisor(place)
        usual = usual or isinstance(getattr(place.parent, "op", None), ast.Mult)
        is_bound = is_range(place.parent)
        rank = 1 if is_bound else 3 if isinstance(place.parent, ast.Compare) else 2 if usual else 4
        for sign in "+-":
            yield place.edit("off-by-one", rank, f"_0 {sign} 1", decoy=f"_0 {sign} 2")
        for name in scene.visible(place, LISTS) if is_bound else ():
            yield place.edit("range", 3, f"_0 - len({name})")
        if isinstance(place.parent, ast.AugAssign):
            yield place.edit("quantity", 3, "1")
        is_index = "slice" in (place.field, place.above.field) and isinstance(node, ast.Name)
        for name in scene.visible(place, {"list"}) if is_index else ():
            if name in scene.parameters:
                yield place.edit("position", 3, f"{name}[_0]")
    if _is_divisor(place) or (isinstance(node, ast.Call) and "int" in sorts):
        kind = "divisor" if _is_divisor(place) else "quantity"
        for name in scene.visible(place, SIZED):
            yield place.edit(kind, 3, f"len({name})", decoy=f"len({name}) + 1")
            yield place.edit(kind, 4, f"_0 + len({name})", decoy=f"_0 + 2 * len({name})")
            if "dict" in scene.variables[name]:
                total = f"sum({name}.values())"
                yield place.edit(kind, 3, total, decoy=f"{total} + 1")
            if "list" in scene.variables[name]:
                yield place.edit(kind, 4, f"sum(map(len, {name}))")
        for name in scene.visible(place, NUMBERS):
            yield place.edit(kind, 4, f"_0 + {name}", decoy=f"_0 + 2 * {name}")
            yield place.edit("missing-factor", 4, f"_0 * {name}")
        yield place.edit(kind, 4, "_0 + 2", decoy="_0 + 4")
    if sorts & ARRAYS or "float" in sorts:
        for log in ("log2", "log") if "exp" in scene.attributes else ("log2",):
            text, decoy = f"{NUMPY}.{log}(_0)", f"{NUMPY}.log10(_0)"
            yield place.edit("logarithm", 3 if is_term else 4, text, decoy=decoy)
    if isinstance(place.parent, ast.BinOp) and isinstance(place.parent.op, ast.Pow):
        yield place.edit("exponent", 2, "1 / _0")
        yield place.edit("sign", 2, "-_0")
        for name in scene.visible(place, {"dict"}) if place.field == "left" else ():
            yield place.edit("overflow", 3, f"_0 / max({name}.values())")
    if "vector" in sorts and getattr(place.parent, "op", None).__class__ is ast.Pow:
        yield place.edit("overflow", 3, "_0 / _0.max()")
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Sub):
        yield place.edit("lower-bound", 3, "max(_0, 0)")
    if "float" in sorts and (_is_whole(place) or place.field == "slice"):
        yield place.edit("type", 3, "int(_0)")
    if not is_term:
        if isinstance(place.parent, ast.BinOp):
            for name in scene.visible(place, NUMBERS):
                if name in scene.parameters:
                    yield place.edit("missing-factor", 4, f"{name} * _0")
        return
    if "int" not in sorts:
        yield place.edit("sign", 2, "-_0")
        yield place.edit("missing-step", 4, "2.0 ** _0")
        for sign in "/*":
            text = f"_0 {sign} {NUMPY}.log(2)"
            yield place.edit("mixed-bases", 4, text, decoy=f"_0 {sign} 0.6")
            yield place.edit("missing-factor", 4, f"_0 {sign} 2", decoy=f"_0 {sign} 3")
    for name in scene.visible(place, NUMBERS | (ARRAYS if sorts & ARRAYS else set())):
        rank = 5 if name in scene.read else 3
        yield place.edit("missing-factor", rank, f"_0 / {name}")
        yield place.edit("missing-factor", rank, f"_0 * {name}")
        yield place.edit("missing-term", rank, f"_0 + {name}")
    for name in scene.visible(place, SIZED):
        if name in scene.parameters:
            yield place.edit("missing-factor", 4, f"_0 / len({name})")


def _array(place: Place, sorts: set[str]) -> Iterator[Edit]:
    if "matrix" in sorts:
        yield place.edit("axes", 3, "_0.T")
    if isinstance(place.parent, (ast.Return, ast.Assign)):
        yield place.edit("extra-item", 4, "_0[1:]")
        yield place.edit("extra-item", 4, "_0[:-1]")
    if isinstance(place.parent, ast.BinOp) and "vector" in sorts:
        yield place.edit("axes", 3, "_0[:, None]")
    if isinstance(place.parent, ast.Assign):
        yield place.edit("shared", 1 if isinstance(place.node, ast.Name) else 3, "_0.copy()")
        yield place.edit("type", 3, "_0.astype(int)")
    if isinstance(place.parent, ast.Call) and "exp" in ast.unparse(place.parent.func):
        yield place.edit("overflow", 4, "_0 - _0.max(axis=-1, keepdims=True)")


def _collection(place: Place, scene: Scene) -> Iterator[Edit]:
    sorts, is_looped = scene.sorts(place.node), place.field == "iter"
    is_result = isinstance(place.parent, ast.Return) or (
        isinstance(place.parent, ast.Tuple) and isinstance(place.above.parent, ast.Return)
    )
    if isinstance(place.parent, ast.Attribute) or place.field == "comparators":
        return
    if isinstance(place.parent, ast.Assign) and isinstance(place.node, ast.Name):
        yield place.edit("shared", 1, "_0.copy()")
    if isinstance(place.parent, ast.Assign) and sorts & {"list", "dict"} and _is_copy(place.node):
        yield place.edit("shallow-copy", 2, "__import__('copy').deepcopy(_0)")
    if sorts & LISTS:
        yield place.edit("type", 3, "tuple(_0)")
        if is_result or is_looped:
            yield place.edit("order", 2 if is_result else 4, "_0[::-1]")
    if sorts & {*LISTS, "tuple"} and (_is_whole(place) or place.field == "slice"):
        yield place.edit("extra-item", 4, "_0[1:]")
        yield place.edit("extra-item", 4, "_0[:-1]")
    if "strings" in sorts and _is_whole(place):
        for symbol in scene.symbols:
            rank = 2 if isinstance(place.parent, (ast.Assign, ast.For)) else 3
            yield place.edit("missing-item", rank, f"_0 + [{symbol}]", decoy=f"_0 + [{NO_WORD}]")
            yield place.edit("missing-item", 4, f"[{symbol}] + _0", decoy=f"[{NO_WORD}] + _0")
    if "set" in sorts and _is_whole(place):
        for symbols in [*scene.symbols, ", ".join(scene.symbols[-2:])]:
            yield place.edit("missing-item", 3, f"_0 | {{{symbols}}}", decoy=f"_0 | {{{NO_WORD}}}")
    if is_result and sorts & LISTS:
        yield place.edit("has-repeats", 3, "list(dict.fromkeys(_0))")
        yield place.edit("type", 4, "set(_0)")
    if (is_looped or isinstance(place.parent, ast.Call)) and sorts & LISTS:
        yield place.edit("repeats", 4, "set(_0)")
    if "dict" in sorts and (is_looped or isinstance(place.parent, ast.Call)):
        yield place.edit("dict-part", 3, "_0.values()")
        yield place.edit("dict-part", 3, "_0.items()")
    if "dict" in sorts and is_result:
        yield place.edit("normalise", 3, "{k: v / sum(_0.values()) for k, v in _0.items()}")
        yield place.edit("zero-entries", 3, "{k: v for k, v in _0.items() if v}")
    if "str" in sorts and (_is_whole(place) or place.field == "slice"):
        yield place.edit("type", 3, "float(_0)")
        yield place.edit("type", 4, "(_0,)")
        yield place.edit("type", 4, "list(_0)")
        yield place.edit("letter-case", 4, "_0.lower()")
        yield place.edit("white-space", 4, "_0.split()" if is_looped else "_0.strip()")
    if "str" in sorts and isinstance(place.parent, ast.Compare):
        yield place.edit("white-space", 3, "_0.strip()")
