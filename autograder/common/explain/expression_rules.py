"""Edits that follow from an expression's own form: its operator, its function, its indices."""

import ast
import inspect
import itertools
from collections.abc import Iterator
from typing import Any

from .edits import NUMPY, Edit, Place, Scene, Template, altered, called_name, is_range
from .functions import global_value

COMPARISONS: dict[type, tuple[type, ...]] = {
    ast.Lt: (ast.LtE, ast.Gt, ast.GtE),
    ast.LtE: (ast.Lt, ast.GtE, ast.Gt, ast.Eq),
    ast.Gt: (ast.GtE, ast.Lt, ast.LtE, ast.NotEq),
    ast.GtE: (ast.Gt, ast.LtE, ast.Lt, ast.Eq),
    ast.Eq: (ast.NotEq, ast.GtE, ast.LtE),
    ast.NotEq: (ast.Eq, ast.Lt, ast.Gt),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.Eq, ast.IsNot),
    ast.IsNot: (ast.NotEq, ast.Is),
}
ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub, ast.Mult),
    ast.Sub: (ast.Add, ast.Div),
    ast.Mult: (ast.Add, ast.Div, ast.MatMult),
    ast.Div: (ast.Mult, ast.Sub, ast.FloorDiv),
    ast.FloorDiv: (ast.Div,),
    ast.Pow: (ast.Mult,),
    ast.BitXor: (ast.Pow,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd,),
    ast.MatMult: (ast.Mult,),
}
CONFUSED = [
    ("base", 1, ("log", "log2", "log10")),
    ("base", 1, ("exp", "exp2")),
    ("base", 1, ("logaddexp", "logaddexp2")),
    ("function", 2, ("min", "max")),
    ("function", 4, ("max", "sum", "mean")),
    ("function", 2, ("argmin", "argmax")),
    ("function", 3, ("argmax", "max")),
    ("function", 2, ("any", "all")),
    ("function", 3, ("len", "sum")),
    ("function", 3, ("zeros", "ones")),
    ("function", 2, ("append", "extend")),
    ("function", 2, ("add", "update")),
    ("function", 3, ("startswith", "endswith")),
    ("function", 3, ("strip", "lstrip", "rstrip")),
    ("function", 3, ("split", "rsplit", "splitlines")),
    ("function", 3, ("isupper", "islower", "istitle", "isalpha", "isalnum", "isdigit")),
    ("dict-part", 2, ("keys", "values", "items")),
    ("type", 2, ("list", "tuple", "set")),
    ("type", 2, ("int", "float")),
]
REDUCTIONS = {"sum", "max", "min", "mean", "argmax", "argmin", "reduce"}
LOSSY = {"lower", "upper", "round", "abs", "int", "set", "strip", "reversed", "clip"}


def expression_edits(place: Place, scene: Scene) -> Iterator[Edit]:
    if rule := _RULES.get(type(place.node)):
        yield from rule(place, scene)


def _compare(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    has_bound = isinstance(node.comparators[0], ast.Constant)
    compares_scores = "float" in scene.sorts(node.left) and not has_bound
    for index, old in enumerate(node.ops):
        for order, new in enumerate(COMPARISONS[type(old)]):
            ops = [*node.ops[:index], new(), *node.ops[index + 1 :]]
            is_tie = compares_scores and order == 0 and type(old) in ORDERINGS
            kind = "tie" if is_tie else "comparison"
            yield place.edit(kind, min(order + 1, 3), altered(node, ops=ops))
    if isinstance(node.ops[0], (ast.In, ast.NotIn)) and "dict" in scene.sorts(node.comparators[0]):
        test = "_1.get(_2, 0) > 0" if isinstance(node.ops[0], ast.In) else "_1.get(_2, 0) == 0"
        yield place.edit("condition", 3, test, node.comparators[0], node.left)
    if isinstance(node.ops[0], ORDERINGS):
        yield place.edit("condition", 4, "0 <= _1 and _0", node.left)


def _boolean(place: Place, _: Scene) -> Iterator[Edit]:
    node = place.node
    other = ast.Or() if isinstance(node.op, ast.And) else ast.And()
    yield place.edit("condition", 2, altered(node, op=other))
    for value in node.values:
        rest = [kept for kept in node.values if kept is not value]
        new = altered(node, values=rest) if len(rest) > 1 else rest[0]
        yield place.edit("extra-part", 3, new, about=value)


def _unary(place: Place, _: Scene) -> Iterator[Edit]:
    kind = "condition" if isinstance(place.node.op, ast.Not) else "sign"
    if isinstance(place.parent, ast.Slice):
        yield place.edit("slice", 2, place.node.operand, about=place.above.parent)
    else:
        yield place.edit(kind, 2, place.node.operand)


def _binary(place: Place, _: Scene) -> Iterator[Edit]:
    node = place.node
    left, right = node.left, node.right
    for new in OPERATORS.get(type(node.op), ()):
        rank = 1 if isinstance(node.op, (ast.FloorDiv, ast.BitXor)) else 3
        yield place.edit("operator", rank, altered(node, op=new()))
    if isinstance(node.op, ast.Mult) and not any(place.enclosing(ast.For, ast.While)):
        yield place.edit("operator", 4, "float(_1) ** _2", left, right)
    if isinstance(node.op, ast.Pow):
        yield place.edit("swapped", 3, "float(_2) ** _1", left, right)
        if getattr(left, "value", None) == 2:
            yield place.edit("base", 1, f"{NUMPY}.exp(_1)", right)
    elif not isinstance(node.op, ast.Mult):
        yield place.edit("swapped", 3, altered(node, left=right, right=left))
    is_one = isinstance(right, ast.Constant) and right.value == 1
    if is_one and isinstance(node.op, (ast.Add, ast.Sub)):
        yield place.edit("off-by-one", 1, left)
    else:
        yield place.edit("extra-part", 3, left, about=right)
    if isinstance(node.op, ast.Pow):
        yield place.edit("extra-step", 3, right)
    else:
        yield place.edit("extra-part", 3, right, about=left)
    if isinstance(left, ast.Call) and len(left.args) == 1:
        yield place.edit("brackets", 3, altered(left, args=[altered(node, left=left.args[0])]))
    if isinstance(left, ast.BinOp):
        inner = altered(node, left=left.right)
        yield place.edit("brackets", 2, altered(left, right=inner))
    if isinstance(right, ast.BinOp):
        inner = altered(node, right=right.left)
        yield place.edit("brackets", 2, altered(right, left=inner))
        yield place.edit("brackets", 3, altered(right, right=altered(node, right=right.right)))
    if isinstance(left, ast.BinOp) and isinstance(right, ast.BinOp):
        inner = altered(node, left=left.right, right=right.left)
        yield place.edit("brackets", 2, altered(left, right=altered(right, left=inner)))
    if isinstance(node.op, ast.Div):
        yield place.edit("zero-case", 3, "_0 if _1 else 0.0", right)


def _choice(place: Place, _: Scene) -> Iterator[Edit]:
    yield place.edit(
        "swapped", 3, altered(place.node, body=place.node.orelse, orelse=place.node.body)
    )


def _call(place: Place, scene: Scene) -> Iterator[Edit]:
    node, callee = place.node, place.node.func
    name = called_name(node)
    owner = callee.value if isinstance(callee, ast.Attribute) else None
    is_method = owner is not None and "module" not in scene.sorts(owner)
    for kind, rank, family in CONFUSED:
        for other in family if name in family else ():
            if other != name and (owner or kind != "base"):
                renamed = altered(callee, **{"attr" if owner else "id": other})
                yield place.edit(kind, rank, altered(node, func=renamed))
            if other != name and kind == "base" and (not owner or name == "exp"):
                yield place.edit(kind, rank, f"{NUMPY}.{other}(_1)", node.args)
    # A set's own order would pass only by luck.
    if name == "sorted" and node.args and not _is_unordered(node.args[0], scene):
        yield place.edit("extra-step", 1, "list(_1)", node.args[0])
    if name in ("list", "tuple") and not owner and node.args:
        yield place.edit("order", 2, "sorted(_1)", node.args[0])
    rank = 1 if name in LOSSY else 3
    if is_method:
        yield place.edit("extra-step", rank, owner)
    elif name in ("max", "min", "maximum", "minimum") and len(node.args) == 2:
        yield from (place.edit("extra-step", 2, argument) for argument in node.args)
    elif name != "sorted" and node.args and not isinstance(node.args[0], ast.Starred):
        yield place.edit("extra-step", rank, node.args[0])
    if name.startswith("log") and node.args:
        for value in ("-float('inf')", "0.0"):
            yield place.edit("zero-case", 3, f"_0 if _1 > 0 else {value}", node.args[0])
    powers = [n for n in ast.walk(node) if isinstance(getattr(n, "op", None), ast.Pow)]
    if name == "log2" and powers and isinstance(total := node.args[0], ast.Call):
        parts = (vars(powers[0]).get("right"), total.keywords)
        yield place.edit("overflow", 3, f"{NUMPY}.logaddexp2.reduce(_1, _2)", *parts)
    if name in ("max", "sum") and not is_method and node.args and "log2" in scene.attributes:
        yield place.edit(
            "function", 4, f"{NUMPY}.logaddexp2.reduce(_1, _2)", node.args, node.keywords
        )
    if name == "len" and node.args:
        yield place.edit("quantity", 2, "sum(_1.values())", node.args[0])
    if name == "range" and len(node.args) == 1:
        yield place.edit("range", 3, "range(1, _1)", node.args[0])
        yield place.edit("range", 3, "range(1, _1 + 1)", node.args[0])
    if name == "range":
        yield place.edit("order", 4, "reversed(_0)")
    if name == "zeros" and node.args:
        yield place.edit("start-value", 3, f"{NUMPY}.full(_1, -float('inf'))", node.args[0])
    if name == "get" and len(node.args) == 2 and not isinstance(node.args[1], ast.Constant):
        yield place.edit("default", 2, "_1(_2, 0)", callee, node.args[0])
    if name == "get" and len(node.args) == 2 and "float" in scene.sorts(node):
        yield place.edit("default", 3, "_1(_2, -float('inf'))", callee, node.args[0])
    if len(node.args) == 1 and isinstance(inner := node.args[0], ast.BinOp):
        yield place.edit("brackets", 3, altered(inner, left=altered(node, args=[inner.left])))
    if name == "append" and owner:
        yield place.edit("wrong-end", 3, "_1.insert(0, _2)", owner, node.args)
    if name == "get" and len(node.args) == 1:
        yield place.edit("missing-key", 2, "_1(_2, 0)", callee, node.args[0])
    if "random" in ast.unparse(callee) or name == "default_rng":
        for rng in scene.visible(place, {"rng"}):
            yield place.edit("chance", 1, rng)
            yield place.edit("chance", 1, f"{rng}.{name}(_1, _2)", node.args, node.keywords)
    yield from _arguments(place, scene, name)


def _is_unordered(node: ast.expr, scene: Scene) -> bool:
    return "set" in scene.sorts(node) and not ast.unparse(node).endswith((".keys()", ".items()"))


def _arguments(place: Place, scene: Scene, name: str) -> Iterator[Edit]:
    node = place.node

    def with_keyword(kind: str, rank: int, key: str, text: str) -> Edit:
        [value] = Template(text).build(node)
        keyword = ast.copy_location(ast.keyword(key, value), node)
        kept = [other for other in node.keywords if other.arg != key]
        return place.edit(kind, rank, altered(node, keywords=[*kept, keyword]))

    for swapped in _with_two_swapped(node.args):
        yield place.edit("swapped", 3, altered(node, args=swapped))
    if node.args and (len(node.args) > 1 or name in ("split", "strip")):
        rank = 1 if name == "split" else 3
        kind = "white-space" if name == "split" else "argument"
        yield place.edit(kind, rank, altered(node, args=node.args[:-1]))
    for keyword in node.keywords:
        kept = [other for other in node.keywords if other is not keyword]
        yield place.edit("argument", 3, altered(node, keywords=kept))
    if name in ("sorted", "sort"):
        yield with_keyword("order", 1, "reverse", "True")
    if name in ("max", "min", "sorted") and node.args and "dict" in scene.sorts(node.args[0]):
        yield with_keyword("dict-part", 2, "key", f"({ast.unparse(node.args[0])}).get")
    if name in ("max", "min") and len(node.args) == 1:
        yield with_keyword("empty-case", 2, "default", "0")
    if name in ("zeros", "empty", "full", "array", "zeros_like"):
        yield with_keyword("type", 2, "dtype", "int")
        yield with_keyword("type", 3, "dtype", "float")
    if name in REDUCTIONS and any("matrix" in scene.sorts(n) for n in ast.walk(node)):
        for axis in ("0", "1", "-1"):
            yield with_keyword("axes", 2, "axis", axis)
        yield with_keyword("axes", 2, "keepdims", "True")
        yield place.edit("axes", 3, "_1(_2, axis=-1, keepdims=True)", node.func, node.args)
    if name == "choice":
        for variable in scene.visible(place, {"list", "vector"}):
            yield with_keyword("missing-argument", 2, "p", variable)
        for variable in scene.visible(place, {"dict"}):
            yield with_keyword("missing-argument", 2, "p", f"list({variable}.values())")
    callee = global_value(node.func, scene.names)
    if inspect.isfunction(callee):
        # A lent function has no signature here, so the caller's own parameters are tried too.
        takes = list(inspect.signature(callee).parameters)[len(node.args) :]
        passed = {n.id for n in ast.walk(node) if isinstance(n, ast.Name)}
        is_open = callee.__code__.co_flags & inspect.CO_VARKEYWORDS
        left = [p for p in scene.parameters if p not in passed and (p in takes or is_open)]
        for parameter in left:
            yield with_keyword("missing-argument", 1, parameter, parameter)
        for one, other in itertools.pairwise(left):
            call = f"_1(_2, {one}={one}, {other}={other})"
            yield place.edit("missing-argument", 2, call, node.func, node.args)


def _subscript(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    owner, index = node.value, node.slice
    if isinstance(owner, ast.Subscript):
        inner = altered(owner, slice=index)
        yield place.edit("swapped", 2, altered(node, value=inner, slice=owner.slice))
    if isinstance(index, ast.Slice):
        yield from _slice(place)
    elif isinstance(node.ctx, ast.Load) and "dict" in scene.sorts(owner):
        # A defaultdict allows for a missing key, but stores it.
        stores = "with defaults" in scene.sorts(owner)
        for default in ("0", "{}") if stores else ("0", "{}", "1"):
            kind = "changing-look-up" if stores else "missing-key"
            yield place.edit(kind, 2, f"_1.get(_2, {default})", owner, index)
        if isinstance(owner, ast.Subscript):
            parts = (owner.value, owner.slice, index)
            yield place.edit("missing-key", 3, "_1.get(_2, {}).get(_3, 0)", *parts)
    elif isinstance(index, ast.Constant) and isinstance(node.ctx, ast.Load):
        yield place.edit("index", 3, "_1[-1]", owner)
        # Of a pair, `[:-1]` is as good a key as `[0]`, so the plainer one comes first.
        yield place.edit("index", 3, "_1[0]", owner)
        yield place.edit("item-for-slice", 3, "_1[:-1]", owner)


def _slice(place: Place) -> Iterator[Edit]:
    owner, index = place.node.value, place.node.slice
    if isinstance(index.lower, ast.UnaryOp) and not index.upper:
        yield place.edit("empty-slice", 2, "_1[len(_1) - _2 :]", owner, index.lower.operand)
    for bound in ("lower", "upper", "step"):
        if getattr(index, bound):
            kept = altered(index, **{bound: None})
            kind = "slice" if bound == "step" else "cut"
            yield place.edit(kind, 3, altered(place.node, slice=kept))
    for other in ("_1[1:]", "_1[:-1]"):
        yield place.edit("slice", 3, other, owner)
    if index.upper and not index.lower:
        yield place.edit("slice", 3, "_1[len(_1) - _2 :]", owner, index.upper)


def _items(place: Place, _: Scene) -> Iterator[Edit]:
    node = place.node
    if len(node.elts) == 1 and not isinstance(node.elts[0], ast.Starred):
        yield place.edit("type", 3, node.elts[0])
    for swapped in _with_two_swapped(node.elts):
        yield place.edit("swapped", 2, altered(node, elts=swapped))
    if isinstance(node, (ast.List, ast.Set)) and isinstance(place.parent, ast.Assign):
        for item in node.elts[:4]:
            kept = [other for other in node.elts if other is not item]
            yield place.edit("extra-item", 4, altered(node, elts=kept))


def _comprehension(place: Place, _: Scene) -> Iterator[Edit]:
    """The filter goes on the iterable, since a copy of a loop would not count its steps."""
    for clause in place.node.generators:
        is_item = isinstance(clause.target, ast.Name) and not is_range(clause.iter)
        if is_item and not clause.ifs:
            source = Place(clause.iter, "iter", Place(clause, "generators", place))
            yield source.edit("empty-item", 3, "filter(None, _0)")
            yield source.edit("empty-item", 3, "filter(str.strip, _0)")


def _attribute(place: Place, _: Scene) -> Iterator[Edit]:
    if place.node.attr == "T":
        yield place.edit("axes", 2, place.node.value)


def _formatted(place: Place, _: Scene) -> Iterator[Edit]:
    if place.node.format_spec:
        yield place.edit("digits", 2, altered(place.node, format_spec=None), about=place.parent)


def _joined(place: Place, _: Scene) -> Iterator[Edit]:
    for part in place.node.values:
        for text in (" ", "\n") if isinstance(part, ast.Constant) else ():
            inside = Place(part, "values", place)
            yield inside.edit("text", 3, altered(part, value=text), about=place.node)


def _with_two_swapped(items: list[Any]) -> Iterator[list[Any]]:
    for i, j in itertools.combinations(range(len(items) if len(items) <= 6 else 0), 2):
        swapped = list(items)
        swapped[i], swapped[j] = items[j], items[i]
        yield swapped


_RULES = {
    ast.Compare: _compare,
    ast.BoolOp: _boolean,
    ast.UnaryOp: _unary,
    ast.BinOp: _binary,
    ast.IfExp: _choice,
    ast.Call: _call,
    ast.Subscript: _subscript,
    ast.Attribute: _attribute,
    ast.FormattedValue: _formatted,
    ast.JoinedStr: _joined,
    **dict.fromkeys((ast.Tuple, ast.List, ast.Set), _items),
    **dict.fromkeys((ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp), _comprehension),
}
