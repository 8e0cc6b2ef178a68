"""Records what the student's expressions give while a case runs."""

import ast
from collections.abc import Iterator
from typing import Any

import numpy as np

from .edits import Change, Place, Template, is_get, is_value, places_in, sort_of
from .events import Events

SEEN = "_seen_"
MOST_LOOKS = 20_000
MOST_PROBED = 100_000


class Watcher:
    def __init__(self, trees: list[ast.FunctionDef]) -> None:
        """The first of the `trees` is the task's function."""
        self.sorts: dict[ast.AST, set[str]] = {}
        self.tables: dict[str, bool] = {}
        """Whether each dict, list or set held anything, and each look-up ever gave more than 0."""
        self.outcomes: set[str] = set()
        """Each comparison with each result that it has had."""
        self.events = Events(trees)
        self._watched: list[ast.AST] = []
        self._looks = 0

    def forget(self) -> None:
        self.sorts, self.tables, self._looks = {}, {}, 0
        self.outcomes = set()
        self.events.forget()

    def changes(self, tree: ast.FunctionDef) -> Iterator[Change]:
        """Make the function pass each of its values to SEEN, which must stand for `see`."""
        for place in list(places_in(Place(tree, "", None))):
            if is_value(place):
                call = Template(f"{SEEN}({len(self._watched)}, _0)", place.node)
                self._watched.append(place.node)
                yield place.holding(call.build(place.node))
        for inner in [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]:
            for arg in inner.args.args:
                call = Template(f"{SEEN}({len(self._watched)}, {arg.arg})")
                self._watched.append(arg)
                yield inner, "body", [*call.build(inner), *inner.body]

    def see(self, number: int, value: Any) -> Any:
        self._looks += 1
        node = self._watched[number]
        if self._looks < MOST_PROBED:
            self.events.see(node, value)
        if self._looks < MOST_LOOKS or node not in self.sorts:
            self.sorts.setdefault(node, set()).add(sort_of(value))
            if isinstance(value, dict) and hasattr(value, "__missing__"):
                self.sorts[node].add("with defaults")
            if isinstance(value, np.ndarray) and value.ndim and value.dtype.kind == "i":
                self.sorts[node].add("of integers")
            if isinstance(node, ast.Name) and isinstance(value, (dict, list, set)):
                self.tables[node.id] = self.tables.get(node.id, False) or len(value) > 0
            if isinstance(node, ast.Compare):
                self.outcomes.update(f"{node.lineno}:{node.col_offset} {t}" for t in _truths(value))
            is_look_up = is_get(node) or isinstance(node, ast.Subscript)
            if is_look_up and isinstance(value, (int, float)):
                place = "{lineno}:{col_offset}".format(**vars(node))
                self.tables[place] = self.tables.get(place, False) or bool(value)
        return value

    def tries_finished(self, tree: ast.FunctionDef) -> Iterator[str]:
        """The `try` statements whose first block has run to its last expression."""
        for node in ast.walk(tree):
            if isinstance(node, ast.Try) and getattr(node.body[-1], "value", None) in self.sorts:
                yield f"{node.lineno} try"

    def blocks_run(self, tree: ast.FunctionDef) -> Iterator[list[ast.stmt]]:
        """The `if`, `else` and `except` blocks in which an expression ran."""
        for node in ast.walk(tree):
            blocks = [node.body, node.orelse] if isinstance(node, ast.If) else []
            for block in [node.body] if isinstance(node, ast.ExceptHandler) else blocks:
                if any(inner in self.sorts for part in block for inner in ast.walk(part)):
                    yield block


def _truths(value: Any) -> set[bool]:
    if isinstance(value, np.ndarray) and value.dtype == bool:
        return {bool(value.any()), bool(value.all())} if value.size else set()
    return {bool(value)} if isinstance(value, (bool, np.bool_)) else set()
