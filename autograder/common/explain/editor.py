"""Swaps edited code into the student's live functions, in the process where they run.

Every loop and call of the edited code counts a step, so an edit that never ends is stopped after
the same work on any machine.
"""

import __future__

import ast
import contextlib
import copy
import difflib
import time
import types
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from .edits import LOOPS, NUMPY, Edit, Template, applied
from .functions import (
    Function,
    SourceOf,
    Surroundings,
    functions_of,
    repeated_names,
    unread_parameters,
)
from .proposals import edits_of
from .statement_rules import FRESH, STEP
from .watching import SEEN, Watcher

UNEDITED = -1
NO_DECOY = -2
MOST_EDITS = 3000
QUOTED = 70
WRITTEN = "a part of this line"
"""Stands for code that an edit has written."""


class OutOfSteps(BaseException):
    """Not an Exception, so that `except Exception` does not swallow it."""


class Proposal(NamedTuple):
    """An edit as plain data, without the new code."""

    number: int
    kind: str
    rank: int
    file: str
    line: int
    first_number: int
    """The number under which the same edit was first proposed, on top of other edits or none."""
    is_repeated: bool = False
    decoy: int = NO_DECOY
    """The number of the edit's decoy. See Edit."""
    rival: tuple[int, str, int] | None = None
    """The number, kind and line of an edit elsewhere that does as well."""
    second_rival: tuple[int, str, int] | None = None
    column: int = 0
    occurrence: int = 0
    """Counted from 1, where the edit is about a name that its line holds more than once."""


class Event(NamedTuple):
    kind: str
    """A key of wording.EVENTS."""
    file: str
    line: int
    code: str


class _Entry(NamedTuple):
    function: Function
    edit: Edit
    after: int
    """The edit that it builds on."""


class Editor:
    def __init__(
        self,
        task: str,
        names: Mapping[str, Any],
        others: list[str],
        source_of: SourceOf,
        label: Callable[[str], str] = str,
    ) -> None:
        """`label` turns a code object's file name into the one that the student knows."""
        self._functions = functions_of(task, names, others, source_of)
        self._files = {f: label(f.code.co_filename) for f in self._functions}
        self._surroundings = Surroundings(self._functions)
        self._entries: list[_Entry] = []
        self._first_numbers: dict[Any, int] = {}
        self._steps = self._limit = 0
        self._installed: int | tuple[int, str] | None = None
        self._own = [function for function in self._functions if function.is_own]
        self._occurrences = {n: i for f in self._own for n, i in repeated_names(f.tree)}
        self._watcher = Watcher([])
        self._helpers = {STEP: self._step, SEEN: None, NUMPY: np, FRESH: _fresh}
        self._counted = {f: _counted_nodes(f.tree) for f in self._functions}
        self._plain = {f: self._compile(f) for f in self._functions}
        for function in self._functions:
            function.live.__globals__.update(self._helpers)

    def close(self) -> None:
        """Leave the student's functions as they were."""
        self._surroundings.restore()
        for function in self._functions:
            function.live.__code__ = function.code
            for name in self._helpers:
                function.live.__globals__.pop(name, None)

    def outline(self) -> list[tuple[str, int, int, list[str]]]:
        """For each of the task's own functions: file, first line, last line, unread parameters."""
        return [
            (self._files[f], f.tree.lineno, f.tree.end_lineno or 0, unread_parameters(f.tree))
            for f in self._own
        ]

    def use(self, number: int, limit: int) -> int:
        """Run with this edit for `limit` steps. Returns the steps taken since the last call."""
        if number != self._installed:
            self._installed = number
            self._surroundings.clear_caches()
            with self._edited(number) as touched:
                for function in self._functions:
                    is_edited = function in touched
                    code = self._compile(function) if is_edited else self._plain[function]
                    function.live.__code__ = code
        return self._restart(limit)

    def watch(self, number: int, limit: int) -> int:
        """Like `use`, but note what each expression gives, for `propose`."""
        self._watcher.forget()
        if self._installed == (number, "watched"):
            return self._restart(limit)
        taken = self.use(number, limit)
        self._installed = (number, "watched")
        with self._edited(number):
            self._watcher = Watcher([function.tree for function in self._own])
            for function in self._own:
                function.live.__globals__[SEEN] = self._watcher.see
                with applied(self._watcher.changes(function.tree)):
                    function.live.__code__ = self._compile(function)
        return taken

    def propose(self, after: int) -> list[Proposal]:
        """Edits of the code that ran while `after` was watched, likeliest first."""
        with self._edited(after):
            found = [(f, edit) for f in self._own for edit in edits_of(f, self._watcher.sorts)]
        proposals = []
        alike: Counter[Any] = Counter()
        # A bound that is moved by one can make up for many other faults, so it waits its turn.
        found.sort(key=lambda pair: (pair[1].rank, pair[1].kind == "off-by-one"))
        for function, edit in found[:MOST_EDITS]:
            number, line = len(self._entries), edit.about.lineno
            key = (edit.swaps[0][0].node, edit.kind, edit.rank, edit.is_repeated)
            alike[key] += 1
            first = self._first_numbers.setdefault((key, alike[key]), number)
            proposals.append(
                Proposal(
                    number,
                    edit.kind,
                    edit.rank,
                    self._files[function],
                    line,
                    first,
                    edit.is_repeated,
                    number + 1 if edit.decoy else NO_DECOY,
                    column=edit.about.col_offset,
                    occurrence=0 if edit.is_repeated else self._occurrences.get(edit.about, 0),
                )
            )
            self._entries += [_Entry(function, e, after) for e in (edit, edit.decoy) if e]
        return proposals

    def branches_taken(self) -> list[tuple[str, int]]:
        """The file and first line of each branch that ran while it was watched."""
        blocks = ((f, block) for f in self._own for block in self._watcher.blocks_run(f.tree))
        return [(self._files[function], block[0].lineno) for function, block in blocks]

    def events(self) -> list[Event]:
        """What the unedited code did while it was watched."""
        files = {node: self._files[f] for f in self._own for node in ast.walk(f.tree)}
        return [
            Event(kind, files[node], vars(node)["lineno"], _quoted(node))
            for kind, node in self._watcher.events.noted
        ]

    def tables(self) -> dict[str, bool]:
        """The dicts, lists and sets read while watched, and whether each held anything."""
        return self._watcher.tables

    def outcomes(self) -> list[str]:
        """Which ways the comparisons and `try` statements have gone while watched."""
        tries = (name for f in self._own for name in self._watcher.tries_finished(f.tree))
        return sorted({*self._watcher.outcomes, *tries})

    def describe(self, number: int) -> tuple[str, str]:
        """The code that the edit is about, and the edit as the lines of a diff."""
        function, edit, after = self._entries[number]
        about = _quoted(edit.about)
        # A second edit may be about code that the first one wrote, which the student must not see.
        is_own = after == UNEDITED or about.removesuffix("...") in ast.unparse(function.tree)
        texts = []
        for state in (after, number):
            with self._edited(state):
                texts.append(ast.unparse(function.tree).replace(NUMPY, "np").split("\n"))
        lines = list(difflib.unified_diff(texts[0], texts[1], n=0, lineterm=""))[2:]
        diff = "\n".join(line for line in lines if not line.startswith("@@"))
        return (
            f"`{about}`" if is_own else WRITTEN
        ) + " (and its like elsewhere)" * edit.is_repeated, diff

    @contextlib.contextmanager
    def _edited(self, number: int) -> Iterator[list[Function]]:
        if number == UNEDITED:
            yield []
            return
        function, edit, after = self._entries[number]
        with self._edited(after) as touched, applied(edit.changes()):
            yield [*touched, function]

    def _compile(self, function: Function) -> types.CodeType:
        """An edit that is not valid Python leaves the function as the student wrote it."""
        flags = __future__.annotations.compiler_flag
        counting = (
            (node, name, [step, *getattr(node, name)])
            for node, name, step in self._counted[function]
        )
        try:
            with applied(counting), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                module = compile(
                    ast.Module([function.tree], []), function.code.co_filename, "exec", flags, True
                )
        except (SyntaxError, ValueError, TypeError):
            return self._plain[function]
        codes = [code for code in module.co_consts if isinstance(code, types.CodeType)]
        return next(code for code in codes if code.co_name == function.code.co_name)

    def _restart(self, limit: int) -> int:
        taken, self._steps, self._limit = self._steps, 0, limit
        return taken

    def _step(self) -> bool:
        self._steps += 1
        if self._steps > self._limit:
            raise OutOfSteps
        return True

    def stop_slow_steps(self, seconds: float) -> None:
        """For a process with no limit on memory, where an edit may double a list in each step."""
        last = (0, 0.0)

        def step() -> bool:
            nonlocal last
            (steps, then), last = last, (self._steps + 1, time.thread_time())
            if steps == self._steps > 0 and last[1] - then > seconds:
                raise OutOfSteps
            return self._step()

        for function in self._functions:
            function.live.__globals__[STEP] = step


def _counted_nodes(tree: ast.FunctionDef) -> list[tuple[ast.AST, str, ast.AST]]:
    """Each node that counts a step, the field that holds the count, and the count."""
    [statement] = Template(f"{STEP}()").build(tree.body[0])
    return [
        (node, "ifs", statement.value)
        if isinstance(node, ast.comprehension)
        else (node, "body", statement)
        for node in ast.walk(tree)
        if isinstance(node, (*LOOPS, ast.FunctionDef, ast.comprehension))
    ]


def _quoted(node: ast.AST) -> str:
    text = getattr(node, "arg", None) or ast.unparse(node).split("\n")[0]
    return text if len(text) <= QUOTED else f"{text[: QUOTED - 3]}..."


def _fresh(value: Any) -> Any:
    if not hasattr(value, "clear"):
        return type(value)()
    empty = copy.copy(value)
    empty.clear()
    return empty
