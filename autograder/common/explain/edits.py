"""An edit of a syntax tree, and what a rule that proposes edits may know about the code."""

import ast
import contextlib
import copy
import types
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .functions import Function, parameters

Change = tuple[ast.AST, str, Any]
"""A node, one of its fields, and the field's new value."""
NUMBERS = {"int", "float"}
LOOPS = (ast.For, ast.While)
TINY = 1e-5
"""A number below this in the code is taken for a tolerance or a floor."""
NUMPY = "_np_"
"""The name under which a template finds NumPy, whatever the student has imported."""


class Template:
    """Code in which _0, _1, ... stand for nodes. It is parsed only if its edit is tried."""

    def __init__(self, text: str, *parts: Any) -> None:
        self._text = text
        self._parts = {f"_{number}": part for number, part in enumerate(parts)}

    def build(self, like: ast.AST) -> list[Any]:
        """Statements, or one expression, whichever `like` is, and on its line."""
        body: list[Any] = ast.parse(self._text).body
        return self._fill(body if isinstance(like, ast.stmt) else [body[0].value], like)

    def _fill(self, value: Any, like: ast.AST) -> Any:
        if isinstance(value, list):
            filled = (self._fill(item, like) for item in value)
            return [n for item in filled for n in (item if isinstance(item, list) else [item])]
        if isinstance(value, ast.Name) and value.id in self._parts:
            return self._parts[value.id]
        if isinstance(value, ast.AST):
            for name, child in ast.iter_fields(value):
                setattr(value, name, self._fill(child, like))
            if isinstance(value, ast.Expr) and not isinstance(value.value, ast.expr):
                return value.value
            ast.copy_location(value, like)
        return value


@dataclass(eq=False)
class Edit:
    kind: str
    """A key of wording.KINDS."""
    rank: int
    """From 1, for a slip that beginners often make, to 5."""
    about: Any
    """The node that the student is told to look at."""
    swaps: list[tuple["Place", Any]]
    """What replaces the node at each place: a node, a Template or a list of them."""
    is_repeated: bool = False
    """Whether it changes the like of that node in other places too."""
    decoy: "Edit | None" = None
    """The same edit with another new value. If that works too, this one's value is no answer."""

    def changes(self) -> Iterator[Change]:
        """Each is worked out on the tree as the one before it has left it."""
        for place, new in self.swaps:
            nodes = []
            for part in new if isinstance(new, list) else [new]:
                nodes += part.build(place.node) if isinstance(part, Template) else [part]
            yield place.holding(nodes)


@dataclass(eq=False)
class Place:
    """Where a node stands."""

    node: Any
    field: str
    above: Any
    """The parent's Place; None for the function itself."""

    @property
    def parent(self) -> Any:
        return self.above.node

    def earlier(self) -> list[Any]:
        """The statements before this one in its block."""
        block = getattr(self.parent, self.field)
        return list(block[: block.index(self.node)])

    def later(self) -> list["Place"]:
        block = getattr(self.parent, self.field)
        return [Place(n, self.field, self.above) for n in block[block.index(self.node) + 1 :]]

    def holding(self, nodes: list[Any]) -> Change:
        old = getattr(self.parent, self.field)
        if not isinstance(old, list):
            return self.parent, self.field, nodes[0]
        new = [n for item in old for n in (nodes if item is self.node else [item])]
        return self.parent, self.field, new or [ast.copy_location(ast.Pass(), self.node)]

    def enclosing(self, *kinds: type) -> Iterator[Any]:
        place = self.above
        while place:
            if isinstance(place.node, kinds):
                yield place.node
            place = place.above

    def edit(
        self, kind: str, rank: int, new: Any, *parts: Any, about: Any = None, decoy: str = ""
    ) -> Edit:
        """Text is a Template, in which _0 is this node and `parts` follow."""
        new = Template(new, self.node, *parts) if isinstance(new, str) else new
        other = self.edit(kind, rank, decoy, *parts) if decoy else None
        return Edit(kind, rank, about or self.node, [(self, new)], decoy=other)


def places_in(place: Place) -> Iterator[Place]:
    """All below a place, outermost first, but nothing of a function's signature."""
    is_function = isinstance(place.node, (ast.FunctionDef, ast.Lambda))
    for name, value in ast.iter_fields(place.node):
        if name not in ("annotation", "pattern") and (name == "body" or not is_function):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.stmt) or (isinstance(child, ast.AST) and child._fields):
                    yield (below := Place(child, name, place))
                    yield from places_in(below)


@contextlib.contextmanager
def applied(changes: Iterable[Change]) -> Iterator[None]:
    undo = []
    try:
        for node, name, value in changes:
            undo.append((node, name, getattr(node, name)))
            setattr(node, name, value)
        yield
    finally:
        for node, name, value in reversed(undo):
            setattr(node, name, value)


def altered(node: Any, **fields: Any) -> Any:
    """A shallow copy with other fields. Never of a loop, whose steps are counted by identity."""
    new = copy.copy(node)
    vars(new).update(fields)
    return new


def sort_of(value: Any) -> str:
    """The type of a value, as coarsely as the rules need it."""
    if isinstance(value, np.ndarray):
        return ("float", "vector", "matrix")[min(value.ndim, 2)]
    if isinstance(value, list) and value and isinstance(value[0], str):
        return "strings"
    for kinds, name in _SORTS:
        if isinstance(value, kinds):
            return name
    return "function" if callable(value) else "other"


_SORTS: list[tuple[Any, str]] = [
    ((bool, np.bool_), "bool"),
    ((int, np.integer), "int"),
    ((float, np.floating), "float"),
    (str, "str"),
    (list, "list"),
    (tuple, "tuple"),
    (Mapping, "dict"),
    (Set, "set"),
    (np.random.Generator, "rng"),
    (Iterator, "iterator"),
    (type(None), "none"),
    (types.ModuleType, "module"),
]


@dataclass
class Scene:
    """One function, and the sorts of value that its expressions had on a failing case."""

    function: Function
    seen: Mapping[ast.AST, set[str]]
    places: list[Place]
    variables: dict[str, set[str]] = field(default_factory=dict)
    """The sorts of each local name. A name that was never read has none."""

    def __post_init__(self) -> None:
        self.names: dict[str, Any] = self.function.live.__globals__
        self.parameters = parameters(self.function.tree)
        self._bound_at: dict[str, int] = {}
        nodes = list(ast.walk(self.function.tree))
        for node in nodes:
            if isinstance(node, ast.arg) or is_name(node, ast.Store):
                name, line = getattr(node, "arg", None) or vars(node)["id"], vars(node)["lineno"]
                self._bound_at[name] = min(line, self._bound_at.get(name, line))
                self.variables.setdefault(name, set()).update(self.seen.get(node, ()))
        for node in nodes:
            if isinstance(node, ast.Name) and node.id in self.variables:
                self.variables[node.id] |= self.sorts(node)
        self.read = {vars(node)["id"] for node in nodes if is_name(node, ast.Load)}
        self.attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        self.symbols = [
            name for name, value in self.names.items() if name.isupper() and type(value) is str
        ][:5]
        """The names of the module's text constants."""

    def sorts(self, node: ast.AST) -> set[str]:
        if isinstance(node, ast.Constant):
            return {sort_of(node.value)}
        return self.seen.get(node, set())

    def ran(self, node: ast.AST) -> bool:
        return any(inner in self.seen for inner in ast.walk(node))

    def visible(self, place: Place, sorts: Set[str]) -> list[str]:
        """The variables of these sorts that may be used here, the unread ones first.

        A statement's own target is left out: `x += x` in a loop would fill the memory.
        """
        statement = next(place.enclosing(ast.stmt))
        simple = isinstance(statement, (ast.Assign, ast.AugAssign, ast.Expr))
        target = ast.unparse(statement).replace(".", " ").split()[0] if simple else ""
        line = statement.end_lineno if simple else place.node.end_lineno
        found = [
            name
            for name, own in self.variables.items()
            if (own & sorts or not own) and name not in (target, "_")
            if self._bound_at[name] <= line
        ]
        return sorted(found, key=lambda name: name in self.read)


def is_name(node: ast.AST, context: type) -> bool:
    return isinstance(node, ast.Name) and isinstance(node.ctx, context)


def names_in(node: ast.AST) -> set[str]:
    return {inner.id for inner in ast.walk(node) if isinstance(inner, ast.Name)}


def stored_in(node: ast.AST) -> set[str]:
    return {vars(inner)["id"] for inner in ast.walk(node) if is_name(inner, ast.Store)}


def called_name(call: ast.Call) -> str:
    """The function's or the method's name, without its owner."""
    return getattr(call.func, "attr", getattr(call.func, "id", ""))


def is_get(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "get"


def is_range(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and called_name(node) == "range"


def is_tested(place: Place) -> bool:
    """Whether only the truth of this value counts."""
    is_negated = isinstance(getattr(place.parent, "op", None), ast.Not)
    return is_negated or place.field in ("test", "ifs") or isinstance(place.parent, ast.BoolOp)


def is_value(place: Place) -> bool:
    """Whether any other expression could stand here."""
    node = place.node
    return (
        isinstance(node, ast.expr)
        and isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        and not isinstance(node, (ast.Slice, ast.Starred, ast.FormattedValue))
        and not isinstance(place.parent, ast.JoinedStr)
        and place.field != "format_spec"
        and not any(isinstance(item, ast.Slice) for item in getattr(node, "elts", ()))
    )
