"""Gathers the edits that the rules offer for a function."""

import ast
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from .edits import Edit, Place, Scene, called_name, is_value, places_in
from .expression_rules import expression_edits
from .functions import Function
from .idiom_rules import idiom_edits
from .loop_rules import loop_edits
from .statement_rules import function_edits, moves, statement_edits
from .value_rules import value_edits

HABITS = (
    *("base", "empty-slice", "extra-step", "missing-key", "caught-key", "white-space", "chance"),
    *("union", "digits"),
)
CUTS = ("index", "item-for-slice", "slice", "cut")


def edits_of(function: Function, seen: Mapping[ast.AST, set[str]]) -> list[Edit]:
    edits = list(map(_in_context, _single_edits(function, seen)))
    return [*edits, *_everywhere(edits)]


def _single_edits(function: Function, seen: Mapping[ast.AST, set[str]]) -> Iterator[Edit]:
    scene = Scene(function, seen, list(places_in(Place(function.tree, "", None))))
    if not scene.ran(function.tree):
        return
    yield from function_edits(scene)
    for place in scene.places:
        if isinstance(place.node, ast.stmt):
            # `break` and its like hold no expression that could have been seen.
            if scene.ran(place.node if place.node._fields else place.parent):
                yield from idiom_edits(place, scene)
                yield from loop_edits(place, scene)
                yield from statement_edits(place, scene)
            elif scene.ran(place.parent):
                # It may not have run because it stands in the wrong block.
                yield from (edit for edit in moves(place) if edit.kind == "indentation")
        elif isinstance(place.node, ast.expr) and scene.ran(place.node):
            yield from idiom_edits(place, scene)
            yield from expression_edits(place, scene)
            if is_value(place):
                yield from value_edits(place, scene)


def _in_context(edit: Edit) -> Edit:
    """A look-up inside `try` does allow for a missing key."""
    is_caught = edit.kind == "missing-key" and any(edit.swaps[0][0].enclosing(ast.Try))
    return replace(edit, kind="caught-key") if is_caught else edit


def _everywhere(edits: list[Edit]) -> Iterator[Edit]:
    """A habit, or a wrong expression that is written twice, needs the same edit in each place."""
    groups: dict[Any, list[Edit]] = {}
    numbers: Counter[Any] = Counter()
    for edit in edits:
        node = edit.swaps[0][0].node
        numbers[edit.kind, edit.rank, node] += 1
        key = (edit.kind, edit.rank, numbers[edit.kind, edit.rank, node])
        for likeness in _likenesses(edit, node):
            groups.setdefault((*key, likeness), []).append(edit)
    for first, *others in {tuple(group): None for group in groups.values()}:
        if others:
            # Innermost first, so that an outer edit holds what the inner one has made.
            swaps = [swap for edit in reversed([first, *others]) for swap in edit.swaps]
            yield Edit(first.kind, first.rank, first.about, swaps, is_repeated=True)


def _likenesses(edit: Edit, node: Any) -> Iterator[str]:
    if edit.kind in HABITS and edit.rank <= 2:
        yield ""
        if isinstance(node, ast.Call):
            yield called_name(node)
    is_compound = isinstance(node, (ast.Subscript, ast.BinOp, ast.Call, ast.Tuple, ast.Compare))
    if is_compound and edit.rank <= 3 and len(edit.swaps) == 1:
        yield ast.unparse(node)
        if isinstance(node, ast.Subscript) and edit.kind in CUTS:
            yield f"[{ast.unparse(node.slice)}]"
