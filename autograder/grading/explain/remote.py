"""Runs an Editor beside the student's code, in its sandbox.

The child gets the editor's code and the inputs of cases, and nothing of the reference. What it
answers is as little trusted as any answer of a submission.
"""

import contextlib
import functools
import importlib.util
import marshal
from collections.abc import Iterator
from typing import Any

import msgspec

from autograder.common.explain.editor import Event, Proposal
from autograder.common.explain.patterns import Outline
from autograder.common.explain.trials import Interrupted
from autograder.common.program import Cell
from autograder.sandbox.meter import Stopped
from autograder.sandbox.peer import RemoteError
from autograder.sandbox.session import RemoteFunction, Session

PACKAGE = "autograder.common.explain"
MODULES = (
    *("functions", "edits", "value_rules", "expression_rules", "statement_rules", "loop_rules"),
    *("idiom_rules", "proposals", "events", "watching", "editor"),
)
SECONDS = 10.0
# A confined child cannot read the engine's files, so it is sent the modules.
ENTRY = Cell(
    "<editor>",
    f"""
def _editor_(method, *arguments):
    import marshal, sys, types
    if method != "open":
        return getattr(_editor_.editor, method)(*arguments)
    modules, task, others, sources = arguments
    for name, code in modules:
        module = sys.modules[name] = types.ModuleType(name)
        module.__package__ = {PACKAGE!r}
        exec(marshal.loads(code), module.__dict__)
    _editor_.editor = module.Editor(task, globals(), others, lambda file: sources.get(file, ""))
""",
)


@functools.cache
def _modules() -> list[tuple[str, bytes]]:
    specs: list[Any] = [importlib.util.find_spec(f"{PACKAGE}.{name}") for name in MODULES]
    return [(spec.name, marshal.dumps(spec.loader.get_code(spec.name))) for spec in specs]


@contextlib.contextmanager
def with_cell(session: Session, cell: Cell) -> Iterator[None]:
    """Meanwhile, the session's program ends with this cell."""
    program, loaded = session.program, session.loaded
    session.reset()
    session.program = program._replace(cells=[*program.cells, cell])
    try:
        yield
    finally:
        session.reset()
        session.program, session.loaded = program, loaded


class RemoteEditor:
    """The session's program must end with ENTRY."""

    def __init__(self, session: Session, task: str, others: list[str]) -> None:
        self._session = session
        self.is_watching = False
        sources = {cell.label: cell.source for cell in session.program.cells}
        self._ask(Any, "open", _modules(), task, others, sources | session.program.helpers)

    def outline(self) -> Outline:
        return self._ask(list[tuple[str, int, int, list[str]]], "outline")

    def use(self, number: int, limit: int) -> int:
        self.is_watching = False
        return max(self._ask(int, "use", number, limit), 0)

    def watch(self, number: int, limit: int) -> int:
        self.is_watching = True
        return max(self._ask(int, "watch", number, limit), 0)

    def propose(self, after: int) -> list[Proposal]:
        return self._ask(list[Proposal], "propose", after)

    def branches_taken(self) -> list[tuple[str, int]]:
        return self._ask(list[tuple[str, int]], "branches_taken")

    def events(self) -> list[Event]:
        return self._ask(list[Event], "events")

    def tables(self) -> dict[str, bool]:
        return self._ask(dict[str, bool], "tables")

    def outcomes(self) -> list[str]:
        return self._ask(list[str], "outcomes")

    def describe(self, number: int) -> tuple[str, str]:
        return self._ask(tuple[str, str], "describe", number)

    def _ask(self, form: Any, method: str, *arguments: Any) -> Any:
        self._session.begin_check(SECONDS)
        try:
            answer = RemoteFunction(self._session, "_editor_")(method, *arguments)
            return msgspec.convert(answer, form)
        except (Stopped, RemoteError, msgspec.ValidationError) as error:
            raise Interrupted from error
