"""Runs the student's top-level code one statement at a time, so one bad line costs no function."""

import __future__

import ast
import importlib.machinery
import os
import sys
import traceback
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .capture import screen
from .messages import Cell, Load, Loaded

DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
ASSIGNMENTS = (ast.Assign, ast.AnnAssign)
# Annotations stay unevaluated, so a name that is missing in one does not cost the function.
FLAGS = __future__.annotations.compiler_flag
MAIN_GUARD = 'Move it under `if __name__ == "__main__":`.'
MOST_FRAMES = 6


def is_unwritten(statement: ast.stmt) -> bool:
    """Whether this defines a function with nothing but a docstring and a placeholder."""
    return isinstance(statement, ast.FunctionDef) and all(
        isinstance(line, ast.Pass)
        or (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
        or (isinstance(line, ast.Raise) and "NotImplementedError" in ast.dump(line))
        for line in statement.body
    )


class Loader:
    def __init__(self, request: Load, reached: Callable[[str], None]) -> None:
        self._request = request
        self._reached: Callable[[str], None] = reached
        self._scratch = os.getcwd()
        self._lines: dict[str, list[str]] = {}
        self._unwritten: list[Any] = []
        self._uses: dict[str, set[str]] = {}
        self._notes: dict[str, str] = {}
        self._unreadable = False
        self.module = types.ModuleType(request.program.module)

    def load(self) -> Loaded:
        program = self._request.program
        self._offer_helpers(program.helpers)
        self.module.__file__ = os.path.join(self._scratch, f"{program.module}.py")
        sys.modules[program.module] = self.module
        sys.argv = [f"{program.module}.py"]
        self._run(program.cells, vars(self.module))
        self._reached = lambda _: None  # a helper may still be imported later, inside a call
        names = {name: value for name, value in vars(self.module).items() if callable(value)}
        unwritten = [name for name, value in names.items() if self._is_placeholder(value)]
        return Loaded(
            written=[name for name in names if name not in unwritten],
            unwritten=unwritten,
            uses={name: sorted(used & self._uses.keys()) for name, used in self._uses.items()},
            notes=list(self._notes.values()),
            unreadable=self._unreadable,
        )

    def describe(self, error: BaseException) -> str:
        """The error's message, without the scratch folder's ever-changing name."""
        try:
            text = str(error)
        except Exception:
            text = ""
        return text.replace(self._scratch, ".")[:500].encode(errors="backslashreplace").decode()

    def own_frames(self, error: BaseException) -> list[str]:
        """The traceback, cut to the student's lines."""
        frames: list[str] = []
        for frame, number in traceback.walk_tb(error.__traceback__):
            label = frame.f_code.co_filename
            if label in self._lines and number:
                line = "".join(self._lines[label][number - 1 : number]).strip()[:160]
                text = f"{label}, line {number}, in {frame.f_code.co_name}: {line}"
                if text not in frames:
                    frames.append(text)
        return frames[-MOST_FRAMES:]

    def _is_placeholder(self, value: Any) -> bool:
        return any(value is function for function in self._unwritten)

    def _offer_helpers(self, helpers: dict[str, str]) -> None:
        if not helpers:
            return
        for name, source in helpers.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(source, encoding="utf-8")
        run, scratch = self._run, self._scratch

        class HelperLoader(importlib.machinery.SourceFileLoader):
            def exec_module(self, module: types.ModuleType) -> None:
                label = Path(self.path).relative_to(scratch).as_posix()
                run([Cell(label, Path(self.path).read_text("utf-8"))], vars(module))

        def finder(folder: str) -> importlib.machinery.FileFinder:
            if not folder.startswith(scratch):
                raise ImportError(folder)
            return importlib.machinery.FileFinder(folder, (HelperLoader, [".py"]))

        sys.path_hooks.insert(0, finder)
        sys.path.insert(0, scratch)

    def _run(self, cells: list[Cell], namespace: dict[str, Any]) -> None:
        too_early = []
        for cell in cells:
            for statement in self._parse(cell):
                error = self._execute(cell.label, statement, namespace)
                if isinstance(error, NameError) and isinstance(
                    statement, DEFINITIONS + ASSIGNMENTS
                ):
                    too_early.append((cell.label, statement))
        # In a reordered notebook, what a definition needs may come after it.
        for label, statement in too_early:
            self._execute(label, statement, namespace)

    def _parse(self, cell: Cell) -> list[ast.stmt]:
        self._lines[cell.label] = cell.source.split("\n")
        try:
            return ast.parse(cell.source, cell.label).body
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            place = f"{cell.label}, line {getattr(error, 'lineno', None) or 1}"
            message = getattr(error, "msg", None) or self.describe(error)
            whole = "cell" if self._request.program.is_notebook else "file"
            self._notes[place] = (
                f"{place}: {type(error).__name__}: {message}. Nothing in this {whole} could run."
            )
            self._unreadable = True
            return []

    def _execute(
        self, label: str, statement: ast.stmt, namespace: dict[str, Any]
    ) -> BaseException | None:
        place = f"{label}, line {statement.lineno}"
        if place in self._request.skip or self._is_left_out(statement, namespace):
            return None
        self._reached(place)
        self._notes.pop(place, None)
        plots = screen.plots
        try:
            code = compile(ast.Module([statement], []), label, "exec", FLAGS, dont_inherit=True)
            exec(code, namespace)
        except BaseException as error:
            if not isinstance(error, NotImplementedError):
                remedy = "" if isinstance(statement, IMPORTS + DEFINITIONS) else f" {MAIN_GUARD}"
                self._notes[place] = (
                    f"{place}: {type(error).__name__}: {self.describe(error).rstrip('.')}. "
                    f"This statement was skipped.{remedy}"
                )
            return error.with_traceback(None)
        finally:
            self._note_effects(place, plots)
        self._record(statement, code, namespace)
        return None

    def _is_left_out(self, statement: ast.stmt, namespace: dict[str, Any]) -> bool:
        if isinstance(statement, ast.FunctionDef):
            # A second copy of the blank cell must not undo the solved one.
            return statement.name in namespace and is_unwritten(statement)
        if not self._request.definitions_only or isinstance(statement, IMPORTS + DEFINITIONS):
            return False
        return not isinstance(statement, ASSIGNMENTS) or any(
            isinstance(node, ast.Name) and node.id in self._uses for node in ast.walk(statement)
        )

    def _note_effects(self, place: str, plots_before: int) -> None:
        effect = "prints" if screen.take() else ""
        if screen.plots > plots_before:
            effect = "draws a plot"
        if self._request.program.is_notebook:
            effect = ""
        if not os.path.samefile(".", self._scratch):
            os.chdir(self._scratch)
            effect = "changes the working folder"
        if effect:
            self._notes.setdefault(place, f"{place} {effect} when it is imported. {MAIN_GUARD}")

    def _record(self, statement: ast.stmt, code: types.CodeType, namespace: dict[str, Any]) -> None:
        if isinstance(statement, DEFINITIONS):
            self._uses[statement.name] = _names_in(code)
            if is_unwritten(statement):
                self._unwritten.append(namespace[statement.name])


def _names_in(code: types.CodeType) -> set[str]:
    inner = (constant for constant in code.co_consts if isinstance(constant, types.CodeType))
    return set(code.co_names).union(*map(_names_in, inner))
