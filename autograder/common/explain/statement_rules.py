"""Edits that move, drop or add a whole statement."""

import ast
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .edits import (
    LOOPS,
    NUMBERS,
    NUMPY,
    Edit,
    Place,
    Scene,
    Template,
    altered,
    called_name,
    is_range,
    names_in,
    stored_in,
)
from .expression_rules import OPERATORS
from .value_rules import INFINITIES, LISTS, SIZED

SIMPLE = (ast.Assign, ast.AugAssign, ast.Expr)
EMPTY_RESULTS = ("[]", "0.0", "1.0", "{}", "[], 0.0")
STEP = "_step_"
"""The name of the function that counts a step, which a new loop must call."""
FRESH = "_fresh_"
"""The name of the function that makes an empty value of the same type."""


def statement_edits(place: Place, scene: Scene) -> Iterator[Edit]:
    if isinstance(place.node, ast.Expr) and isinstance(place.node.value, ast.Constant):
        return
    yield from moves(place)
    yield from _rewrites(place, scene)
    yield from _guards(place, scene)
    if isinstance(place.node, LOOPS):
        yield from _loop(place, scene)


def function_edits(scene: Scene) -> Iterator[Edit]:
    """Statements that are missing at the start of the function."""
    tree, live = scene.function.tree, scene.function.live
    first = Place(tree.body[0], "body", Place(tree, "", None))
    nodes = {arg.arg: arg for arg in tree.args.args}
    defaults = dict(zip(reversed(nodes), reversed(live.__defaults__ or ()), strict=False))
    for name, node in nodes.items():
        if isinstance(defaults.get(name), (list, dict, set)):
            yield first.edit("kept-state", 1, f"{name} = {FRESH}({name})\n_0", about=node)
        if not scene.variables[name] & {*SIZED, "str", "int"}:
            continue
        is_number = "int" in scene.variables[name]
        if changer := next((p.node for p in scene.places if _changes(p, name)), None):
            copy = f"{name} = __import__('copy').deepcopy({name})\n_0"
            yield first.edit("changed-argument", 1, copy, about=changer)
        for result in EMPTY_RESULTS:
            test = f"{name} == 0" if is_number else f"len({name}) == 0"
            yield first.edit("empty-argument", 3, f"if {test}: return {result}\n_0", about=node)
    shared: dict[str, ast.AST] = {}
    for place in scene.places:
        name = getattr(place.node, "id", "")
        if name not in scene.variables and isinstance(scene.names.get(name), (list, dict, set)):
            shared.setdefault(name, place.node)
        if isinstance(place.node, ast.Global):
            fresh = "\n".join(f"{n} = {FRESH}(globals()[{n!r}])" for n in place.node.names)
            yield place.edit("kept-state", 1, fresh)
    for names in [*([name] for name in shared), *([list(shared)] if len(shared) > 1 else [])]:
        fresh = "".join(f"{name} = {FRESH}(globals()[{name!r}])\n" for name in names)
        yield first.edit("kept-state", 1, f"{fresh}_0", about=shared[names[0]])


def _changes(place: Place, name: str) -> bool:
    """Whether this statement may change the value of `name` in place."""
    node = place.node
    subject: ast.expr
    if isinstance(node, ast.AugAssign):
        subject = node.target
    elif isinstance(node, (ast.Assign, ast.Delete)) and not isinstance(node.targets[0], ast.Name):
        subject = node.targets[0]
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        subject = node.value.func
    elif isinstance(node, ast.Call) and called_name(node) in ("pop", "popitem"):
        subject = node.func
    else:
        return False
    while isinstance(subject, (ast.Subscript, ast.Attribute)):
        subject = subject.value
    loops = [ast.unparse(n.target) for n in place.enclosing(ast.For) if name in ast.unparse(n.iter)]
    return getattr(subject, "id", "") in [
        name,
        *", ".join(loops).replace(",", " ").strip("()").split(),
    ]


def moves(place: Place) -> Iterator[Edit]:
    node, owner, later = place.node, place.above, place.later()

    def moved(kind: str, rank: int, to: Place, nodes: list[Any]) -> Edit:
        return Edit(kind, rank, node, [(place, []), (to, nodes)])

    if isinstance(owner.node, (*LOOPS, ast.If)):
        if not later:
            rank = 1 if isinstance(node, ast.Return) and isinstance(owner.node, LOOPS) else 2
            is_elif = isinstance(node, ast.If) and node.col_offset == owner.node.col_offset
            edit = moved("elif" if is_elif else "indentation", rank, owner, [owner.node, node])
            yield replace(edit, about=node.test) if is_elif else edit
        if isinstance(node, SIMPLE):
            yield moved(
                "placement", 2 if isinstance(node, ast.Assign) else 4, owner, [node, owner.node]
            )
    if isinstance(node, (*LOOPS, ast.If)) and later:
        last, after = Place(node.body[-1], "body", place), later[0]
        yield Edit("indentation", 3, after.node, [(after, []), (last, [last.node, after.node])])
    if isinstance(node, (*SIMPLE, ast.If)):
        for distance, other in enumerate(later[:4]):
            if not isinstance(other.node, ast.Return):
                yield moved("statement-order", 3 if distance == 0 else 4, other, [other.node, node])
            if isinstance(other.node, LOOPS) and isinstance(node, ast.Assign):
                inside = Place(other.node.body[0], "body", other)
                yield moved("placement", 2, inside, [node, inside.node])
                if names_in(node.targets[0]) & stored_in(other.node):
                    yield inside.edit("carried-over", 2, [node, inside.node], about=node)


def _loop(place: Place, scene: Scene) -> Iterator[Edit]:
    """A value that should change from round to round and does not, or the other way round."""
    loop = place.node
    inside = [p for p in scene.places if loop in p.enclosing(*LOOPS) and p.node in scene.seen]
    inside = [p for p in inside if p.node.lineno > loop.lineno]
    stored = stored_in(loop)
    last = Place(loop.body[-1], "body", place)
    read = {p.node.id: p.node for p in reversed(inside) if isinstance(p.node, ast.Name)}
    moving = {
        ast.unparse(p.node): p.node
        for p in inside
        if isinstance(p.node, (ast.Name, ast.Subscript)) and names_in(p.node) & stored
    }
    for name, use in read.items():
        if name in scene.variables and name not in stored and name not in scene.parameters:
            for value in moving.values():
                if scene.sorts(value) & scene.sorts(use) & {"str", "int", "vector"}:
                    yield last.edit("never-updated", 2, f"_0\n{name} = _1", value, about=use)
                elif "tuple" in scene.sorts(use) and "str" in scene.sorts(value):
                    shift = f"_0\n{name} = (*{name}, _1)[1:]"
                    yield last.edit("never-updated", 2, shift, value, about=use)
    for branch in (node for node in ast.walk(loop) if isinstance(node, ast.If)):
        if len(branch.body) <= 3 and isinstance(branch.body[0], (ast.Expr, ast.AugAssign)):
            again = altered(branch, body=branch.body[:1], orelse=[])
            yield place.edit("last-round", 4, [loop, again], about=branch.body[0])
        for store in (*branch.body[:1], *branch.orelse[:1]):
            if isinstance(store, ast.Assign) and isinstance(store.targets[0], ast.Subscript):
                yield place.edit("last-round", 3, [loop, store], about=store)
    for inner in inside:
        is_call = isinstance(inner.node, ast.Call) and scene.sorts(inner.node) & NUMBERS
        if is_call and not names_in(inner.node) & stored:
            before = Template("_once = _1\n_0", loop, inner.node)
            yield Edit("recomputed", 1, inner.node, [(inner, Template("_once")), (place, before)])


def _is_the_work(node: ast.AST, scene: Scene) -> bool:
    """Whether this alone fills something that starts empty. To undo it only hides a fault."""
    for name in names_in(node) & scene.variables.keys() - set(scene.parameters):
        changers = [place.node for place in scene.places if _changes(place, name)]
        starts = [
            place.parent.value
            for place in scene.places
            if isinstance(place.parent, ast.Assign) and place.field == "targets"
            if name in names_in(place.node) and place.parent not in changers
        ]
        is_filled_here = changers and set(changers) <= set(ast.walk(node))
        if is_filled_here and not any(names_in(s) & scene.variables.keys() for s in starts):
            return True
    return False


def _rewrites(place: Place, scene: Scene) -> Iterator[Edit]:
    node = place.node
    is_optional = isinstance(node, (*SIMPLE, ast.Break, ast.Continue, ast.Raise, *LOOPS))
    if is_optional and not _is_the_work(node, scene):
        reorders = ast.unparse(node).endswith((".sort()", ".reverse()"))
        rank = 4 if isinstance(node, LOOPS) else 1 if reorders else 3
        yield place.edit("extra-statement", rank, [])
    if isinstance(node, (ast.Break, ast.Continue, ast.Return)) and any(place.enclosing(*LOOPS)):
        yield place.edit("loop-exit", 2, "break" if isinstance(node, ast.Continue) else "continue")
    is_patch = isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)
    if is_patch and isinstance(place.parent, ast.If):
        for leave in ("continue", *(f"return {infinity}" for infinity in INFINITIES)):
            yield place.edit("special-result", 3, leave)
    if isinstance(node, ast.Continue):
        for loop in list(place.enclosing(*LOOPS))[:1]:
            for last in (loop.body[-1:], loop.body[-2:]):
                if all(isinstance(statement, SIMPLE) for statement in last):
                    yield place.edit("skips-update", 2, "_1\n_0", last)
        for infinity in INFINITIES:
            yield place.edit("special-result", 3, f"return {infinity}")
    if isinstance(node, ast.Return) and isinstance(place.parent, ast.If):
        yield place.edit("special-result", 3, "raise ValueError")
    if isinstance(node, ast.Raise):
        yield place.edit("error-type", 3, "raise ValueError")
    if isinstance(node, ast.If) and node.orelse:
        yield place.edit("else", 3, [altered(node, orelse=[]), *node.orelse], about=node.orelse[0])
    if isinstance(node, ast.If) and not node.orelse:
        yield place.edit("once-only", 3, f"while _1 and {STEP}():\n _2", node.test, node.body)
    if isinstance(node, ast.AugAssign) and scene.sorts(node.value) & {*LISTS, "tuple", "str"}:
        text = f"{ast.unparse(node.target)} = _1 + {ast.unparse(node.target)}"
        yield place.edit("wrong-end", 3, text, node.value)
    if isinstance(node, ast.AugAssign):
        for new in OPERATORS.get(type(node.op), ()):
            if isinstance(node.target, ast.Name) or new is not ast.Mult:
                yield place.edit("operator", 2, altered(node, op=new()))
        plain = ast.copy_location(ast.Assign([node.target], node.value), node)
        yield place.edit("builds-on", 3, plain)
        if isinstance(node.target, ast.Subscript):
            parts = (node.target.value, node.target.slice, node.value)
            if scene.sorts(parts[0]) & {"vector", "matrix"}:
                yield place.edit("repeated-index", 3, f"{NUMPY}.add.at(_1, _2, _3)", *parts)
    if isinstance(node, ast.Assign) and isinstance(node.targets[0], (ast.Name, ast.Subscript)):
        target = node.targets[0]
        # `x += x[1:]` in a loop would fill the memory.
        builds_on_itself = ast.unparse(target) in map(ast.unparse, ast.walk(node.value))
        can_build = any(place.enclosing(*LOOPS)) and not builds_on_itself
        for op in (ast.Add(), ast.Mult()) if can_build else ():
            adding = ast.copy_location(ast.AugAssign(target, op, node.value), node)
            yield place.edit("accumulation", 2 if isinstance(op, ast.Add) else 4, adding)
        if isinstance(target, ast.Subscript) and "dict" in scene.sorts(target.value):
            parts = (target.value, target.slice, node.value)
            yield place.edit("accumulation", 2, "_1[_2] = _1.get(_2, 0) + _3", *parts)
    if isinstance(node, ast.Expr):
        yield from _unused_result(place)
    if isinstance(node, (ast.Return, ast.Assign)) and isinstance(node.value, ast.Call):
        callee = node.value.func
        if isinstance(callee, ast.Attribute) and scene.sorts(node.value) == {"none"}:
            kept = altered(node, value=callee.value)
            yield place.edit("in-place", 1, "_1\n_2", node.value, kept, about=node.value)
    is_last = isinstance(place.parent, ast.FunctionDef) and place.parent.body[-1] is node
    if is_last and not isinstance(node, ast.Return):
        for name in scene.variables:
            yield place.edit("missing-return", 3, f"_0\nreturn {name}")


def _unused_result(place: Place) -> Iterator[Edit]:
    value = place.node.value
    yield place.edit("missing-return", 3, "return _1", value)
    if isinstance(value, ast.Call):
        if getattr(value.func, "id", "") == "print" and value.args:
            yield place.edit("missing-return", 2, "return _1", value.args[-1])
        for subject in [getattr(value.func, "value", None), *value.args[:1]]:
            if isinstance(subject, ast.Name):
                yield place.edit("unused-result", 3, f"{subject.id} = _1", value)


def _guards(place: Place, scene: Scene) -> Iterator[Edit]:
    """A special case that is missing before a statement."""
    node = place.node
    in_loop = any(place.enclosing(*LOOPS))
    if isinstance(node, ast.For) and isinstance(node.target, ast.Name) and not is_range(node.iter):
        first, item = Place(node.body[0], "body", place), node.target.id
        sorts = scene.variables[item]
        test = f"not {item}.strip()" if "str" in sorts else f"not {item}"
        yield first.edit("empty-item", 3, f"if {test}: continue\n_0", about=node.iter)
        last: Any = node.body[-1]
        if sorts & SIZED and isinstance(getattr(last, "value", None), ast.Call):
            skip = Template(f"if {test}:\n _1([])\n continue\n_0", first.node, last.value.func)
            yield first.edit("empty-item", 3, skip, about=node.iter)
    if not isinstance(node, (*SIMPLE, ast.Return)):
        return
    exits = [*(["continue", "break"] if in_loop else []), "return 0.0"]
    exits += [f"return {infinity}" for infinity in INFINITIES]
    for inner in ast.walk(node):
        if risky := _must_not_be_zero(inner, scene):
            for leave in exits:
                yield place.edit("zero-case", 3, f"if _1 == 0: {leave}\n_0", risky, about=risky)
        is_look_up = isinstance(inner, ast.Subscript) and "dict" in scene.sorts(inner.value)
        is_look_up &= inner not in getattr(node, "targets", ())
        if isinstance(inner, ast.Subscript) and is_look_up and inner not in scene.seen:
            for leave in exits:
                text = f"if _1 not in _2: {leave}\n_0"
                yield place.edit("missing-key", 3, text, inner.slice, inner.value, about=inner)
            text = "_2.setdefault(_1, 0)\n_0"
            yield place.edit("missing-key", 3, text, inner.slice, inner.value, about=inner)
    if isinstance(node, ast.Return) and node.value:
        for value in getattr(node.value, "elts", [node.value]):
            if "float" in scene.sorts(value):
                text = "if _1 == -float('inf'): raise ValueError\n_0"
                yield place.edit("missing-error", 3, text, value)


def _must_not_be_zero(node: ast.AST, scene: Scene) -> ast.expr | None:
    """A divisor, or the argument of a logarithm."""
    found = None
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
        found = node.right
    elif isinstance(node, ast.Call) and node.args and "log" in ast.unparse(node.func):
        found = node.args[0]
    return found if found and scene.sorts(found) & NUMBERS else None
