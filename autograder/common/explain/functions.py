"""Finds the student's own functions that a task uses, with their syntax trees."""

import ast
import functools
import inspect
import itertools
import tokenize
import types
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

MOST_FUNCTIONS = 25
MOST_LINES = 300
CACHED: Any = type(functools.cache(len))
SourceOf = Callable[[str], str]
"""From a code object's file name to the student's text; empty for anyone else's file."""


@dataclass(eq=False)
class Function:
    live: types.FunctionType
    code: types.CodeType
    """The code that `live` had before any edit."""
    tree: ast.FunctionDef
    is_own: bool
    """Whether only this task answers for it. Another task's function is never edited."""


def functions_of(
    task: str, names: Mapping[str, Any], others: list[str], source_of: SourceOf
) -> list[Function]:
    """The task's function first, then all that it can reach. `others` are not its own."""
    foreign = {id(live) for name in others for live in _plain_functions(names.get(name))}
    found: dict[int, Function] = {}
    pending = [(live, True) for live in _plain_functions(names.get(task))]
    while pending and len(found) < MOST_FUNCTIONS:
        live, is_own = pending.pop(0)
        if id(live) in found or not (tree := _parse(live.__code__, source_of)):
            continue
        is_own = is_own and id(live) not in foreign
        found[id(live)] = Function(live, live.__code__, tree, is_own)
        for node in ast.walk(tree):
            value = global_value(node, live.__globals__)
            pending += [(callee, is_own) for callee in _plain_functions(value)]
    return list(found.values())


class Surroundings:
    """The caches, globals and default values that the functions can change."""

    def __init__(self, functions: list[Function]) -> None:
        self._bindings: list[tuple[dict[str, Any], str, Any]] = []
        values = []
        for function in functions:
            names = function.live.__globals__
            values += [names.get(function.tree.name), *(function.live.__defaults__ or ())]
            for node in ast.walk(function.tree):
                values.append(global_value(node, names))
                for name in node.names if isinstance(node, ast.Global) else ():
                    self._bindings += [(names, name, names[name])] if name in names else []
        distinct = {id(value): value for value in values}.values()
        self._caches = [value for value in distinct if isinstance(value, CACHED)]
        self._contents: list[tuple[Any, Any]] = [
            (v, v.copy()) for v in distinct if isinstance(v, (list, dict, set))
        ]

    def clear_caches(self) -> None:
        for cached in self._caches:
            cached.cache_clear()

    def restore(self) -> None:
        """So that nothing an edit has computed stays behind in a student's notebook."""
        self.clear_caches()
        for names, name, value in self._bindings:
            names[name] = value
        for container, contents in self._contents:
            container.clear()
            (container.extend if isinstance(container, list) else container.update)(contents)


def global_value(node: ast.AST, names: Mapping[str, Any]) -> Any:
    """What `name` or `module.name` stands for at the top level, or None."""
    if isinstance(node, ast.Name):
        return names.get(node.id)
    if isinstance(node, ast.Attribute):
        owner = global_value(node.value, names)
        return vars(owner).get(node.attr) if isinstance(owner, types.ModuleType) else None
    return None


def parameters(tree: ast.FunctionDef | ast.Lambda) -> list[str]:
    return [arg.arg for arg in [*tree.args.posonlyargs, *tree.args.args, *tree.args.kwonlyargs]]


def unread_parameters(tree: ast.FunctionDef) -> list[str]:
    read = {n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and type(n.ctx) is ast.Load}
    read |= {ast.unparse(n.target) for n in ast.walk(tree) if isinstance(n, ast.AugAssign)}
    if read & {"locals", "vars", "eval", "exec"}:
        return []
    return [name for name in parameters(tree) if name not in read]


def _plain_functions(value: Any) -> Iterator[types.FunctionType]:
    """A function without its decorators, or the methods of a class."""
    for member in vars(value).values() if isinstance(value, type) else [value]:
        if callable(member) and not isinstance(member, types.ModuleType):
            member = inspect.unwrap(member)
        if isinstance(member, types.FunctionType):
            yield member


def _parse(code: types.CodeType, source_of: SourceOf) -> ast.FunctionDef | None:
    """Only the function's own lines are parsed, since the rest of its file may be broken."""
    lines = [f"{line}\n" for line in source_of(code.co_filename).split("\n")]
    before = code.co_firstlineno - 1
    if code.co_freevars or len(lines) <= max(before, 1):
        return None
    try:
        block = inspect.getblock(lines[before:])
        is_indented = block[0][:1].isspace()
        head = "\n" * (before - 1) + "if 1:\n" if is_indented else "\n" * before
        node: Any = ast.parse(head + "".join(block)).body[0]
    except (SyntaxError, ValueError, IndexError, tokenize.TokenError):
        return None
    node = node.body[0] if is_indented else node
    is_it = isinstance(node, ast.FunctionDef) and node.name == code.co_name
    return node if is_it and len(block) <= MOST_LINES else None


def repeated_names(tree: ast.FunctionDef) -> Iterator[tuple[ast.AST, int]]:
    """Each name that stands more than once in its line, and which of these it is, from 1."""
    alike: dict[tuple[int, str], list[ast.Name]] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            alike.setdefault((node.lineno, node.id), []).append(node)
    for names in alike.values():
        if len(names) > 1:
            yield from zip(sorted(names, key=lambda n: n.col_offset), itertools.count(1))
