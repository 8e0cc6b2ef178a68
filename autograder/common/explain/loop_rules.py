"""Edits for slips in a loop's bookkeeping: its first and last round, and what it leaves behind."""

import ast
from collections.abc import Iterator
from typing import Any

from .edits import LOOPS, Edit, Place, Scene, altered, is_name, names_in, places_in, stored_in


def loop_edits(place: Place, scene: Scene) -> Iterator[Edit]:
    if isinstance(place.node, ast.For):
        yield from _shadowing(place, scene)
        yield from _outer_rounds(place)
        yield from _running_total(place)
        yield from _look_back(place)
        yield from _changed_source(place)
    if isinstance(place.node, ast.While):
        yield from _early_stop(place)
    if isinstance(place.node, LOOPS):
        yield from _reset(place)
        yield from _reused_total(place)
        yield from _carried_over(place)
        yield from _leftover(place)
        yield from _late_binding(place)


def _shadowing(place: Place, scene: Scene) -> Iterator[Edit]:
    """A loop variable that has a parameter's name, and so overwrites it."""
    source = set(ast.walk(place.node.iter))
    for name in sorted(names_in(place.node.target) & set(scene.parameters)):
        uses = [p for p in places_in(place) if getattr(p.node, "id", "") == name]
        swaps = [(p, altered(p.node, id=f"_{name}")) for p in uses if p.node not in source]
        yield Edit("shadowed", 1, uses[0].node, swaps)


def _outer_rounds(place: Place) -> Iterator[Edit]:
    """A range without its first or its last item, which needs a part of the body."""
    node = place.node
    source, name = ast.unparse(node.iter), ast.unparse(node.target)
    for step in filter(total_of, node.body if source.startswith("range(") else ()):
        for term, alone in _terms(step):
            if source.startswith("range(1, "):
                yield place.edit("first-round", 2, f"{name} = 0\n_1\n_0", alone, about=term)
            if source.endswith(" - 1)"):
                text = f"_0\n{name} = _2.stop\n_1"
                yield place.edit("final-round", 2, text, alone, node.iter, about=term)


def _terms(step: Any) -> Iterator[tuple[ast.expr, ast.stmt]]:
    """Each term that a statement adds or multiplies in, and a statement for that term alone."""
    value = step.value
    is_formula = isinstance(value, ast.BinOp)
    if isinstance(step, ast.AugAssign):
        for term in [value, *([value.left, value.right] if is_formula else [])]:
            yield term, altered(step, value=term)
    elif is_formula and isinstance(value.left, ast.BinOp):
        yield value.left.right, altered(step, value=value.left)
        yield value.right, altered(step, value=altered(value, left=value.left.left))
    elif is_formula:
        yield value.right, step


def _running_total(place: Place) -> Iterator[Edit]:
    """A total that is used in the loop that is still adding it up."""
    node = place.node
    for index, statement in enumerate(node.body[:-1]):
        is_sum = isinstance(statement, ast.AugAssign) or isinstance(
            getattr(statement, "value", None), ast.BinOp
        )
        if is_sum and (total := total_of(statement)):
            rest = node.body[index + 1 :]
            uses = [n for s in rest for n in ast.walk(s) if getattr(n, "id", "") == total]
            if uses:
                first = ast.copy_location(
                    ast.For(node.target, node.iter, node.body[: index + 1], []), node
                )
                swaps = [(Place(statement, "body", place), []), (place, [first, node])]
                yield Edit("unfinished", 2, uses[0], swaps)


def _look_back(place: Place) -> Iterator[Edit]:
    """A step that uses position `i - 1`, which in the first round is the last item."""
    name, source = ast.unparse(place.node.target).strip("()").partition(",")[0], place.node.iter
    starts_at_0 = isinstance(source, ast.Call) and len(source.args) == 1
    for inner in places_in(place) if starts_at_0 else ():
        if inner.field == "slice" and ast.unparse(inner.node) == f"{name} - 1":
            step = inner
            while not isinstance(step.node, ast.stmt):
                step = step.above
            if isinstance(step.node, (ast.AugAssign, ast.Expr)):
                yield step.edit("wraps", 1, f"if {name} > 0:\n _0", about=inner.parent)


def _reset(place: Place) -> Iterator[Edit]:
    """A branch that sets one variable back to its start, and forgets another."""
    starts = {ast.unparse(s): s for s in place.earlier() if _is_start(s)}
    stored = stored_in(place.node)
    for inner in places_in(place):
        if isinstance(inner.node, ast.Assign) and (text := ast.unparse(inner.node)) in starts:
            for other, start in starts.items():
                if other != text and (name := ast.unparse(start.targets[0])) in stored:
                    about = ast.copy_location(ast.Name(name, ast.Load()), inner.node)
                    yield inner.edit("not-reset", 2, f"_0\n{other}", about=about)


def _is_start(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Assign) and not names_in(statement.value)


def total_of(statement: ast.stmt) -> str:
    """The name that the statement adds to, if any."""
    if isinstance(statement, ast.AugAssign):
        return ast.unparse(statement.target).partition("[")[0]
    if isinstance(statement, ast.Assign):
        name = ast.unparse(statement.targets[0]).partition("[")[0]
        return name if name in names_in(statement.value) else ""
    return ""


def _changed_source(place: Place) -> Iterator[Edit]:
    source = ast.unparse(place.node.iter)
    text = "\n".join(map(ast.unparse, place.node.body))
    if any(change in text for change in (f"{source}.remove(", f"{source}.pop(", f"del {source}[")):
        yield Place(place.node.iter, "iter", place).edit("changed-source", 1, "list(_0)")


def _early_stop(place: Place) -> Iterator[Edit]:
    """`while i < n and is_wanted(items[i])`, which gives up at the first unwanted item."""
    test, [*work, step] = place.node.test, place.node.body
    if isinstance(test, ast.BoolOp) and isinstance(test.op, ast.And) and work and total_of(step):
        *bounds, wanted = test.values
        guarded = ast.copy_location(ast.If(wanted, work, []), work[0])
        swaps: list[tuple[Place, Any]] = [(Place(s, "body", place), []) for s in work]
        swaps.append((Place(step, "body", place), [guarded, step]))
        bound = altered(test, values=bounds) if len(bounds) > 1 else bounds[0]
        yield Edit("stops-early", 2, wanted, [(Place(test, "test", place), bound), *swaps])


def _reused_total(place: Place) -> Iterator[Edit]:
    """A second loop that adds to what the first has left."""
    earlier = [node for node in place.earlier() if isinstance(node, LOOPS)]
    used = {name for loop in earlier for name in stored_in(loop)}
    for step in place.node.body:
        if (total := total_of(step)) in used:
            about = ast.copy_location(ast.Name(total, ast.Load()), place.node)
            yield place.edit("not-reset", 2, f"{total} = 0\n_0", about=about)


def _carried_over(place: Place) -> Iterator[Edit]:
    """Several totals, such as a sum and a count, that all need a new start in each round."""
    before = filter(_is_start, place.earlier()[-4:])
    if len(starts := [s for s in before if stored_in(s) & stored_in(place.node)]) > 1:
        first = Place(place.node.body[0], "body", place)
        yield first.edit("carried-over", 2, [*starts, first.node], about=starts[0])


def _late_binding(place: Place) -> Iterator[Edit]:
    """A function that is made in the loop, and sees only the last round's variables."""
    for inner in places_in(place):
        if isinstance(node := inner.node, (ast.Lambda, ast.FunctionDef)):
            own = {*stored_in(node), *(arg.arg for arg in node.args.args)}
            if free := sorted(names_in(node) & stored_in(place.node) - own):
                bound = altered(
                    node.args,
                    kwonlyargs=[ast.copy_location(ast.arg(name), node) for name in free],
                    kw_defaults=[ast.copy_location(ast.Name(n, ast.Load()), node) for n in free],
                )
                yield Edit("late-binding", 1, node, [(Place(node.args, "args", inner), bound)])


def _leftover(place: Place) -> Iterator[Edit]:
    """A value that each round works out, and that is used after the loop without that step."""
    steps = [s for s in place.node.body if isinstance(s, ast.Assign) and not total_of(s)]
    for user in (after for after in place.later()[:3] if not isinstance(after.node, LOOPS)):
        for use in (node for node in ast.walk(user.node) if is_name(node, ast.Load)):
            for index, step in enumerate(steps):
                if stored_in(step) == {vars(use)["id"]}:
                    needed = [s for s in steps[:index] if stored_in(s) & names_in(step.value)]
                    yield user.edit("leftover", 2, [*needed, step, user.node], about=use)
