"""Runs the work one statement at a time, as the grader does, so a bad line costs no function."""

import __future__

import ast
import linecache
import os
import sys
import types
from typing import Any

from .folder import Folder
from .limits import OutOfTime, Printed, limited
from .work import Work, find_work

SECONDS = 3.0
ADVICE = 'Move it under `if __name__ == "__main__":`.'
DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


def load(work: Work, name: str) -> tuple[dict[str, Any], list[str]]:
    """The names that the work defines, and what went wrong on the way."""
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__ = str(work.path.resolve())
    sys.path.append(str(work.path.resolve().parent))
    errors, too_early = [], []
    for label, source in work.cells.items():
        linecache.cache[label] = (len(source), None, source.splitlines(True), label)
        try:
            statements = ast.parse(source, label).body
        except (SyntaxError, ValueError) as error:
            errors.append(_syntax_error(label, error))
            continue
        for statement in statements:
            problem = _execute(label, statement, vars(module))
            # In a reordered notebook, what a definition needs may come after it.
            if "NameError" in problem and not isinstance(statement, ast.Expr):
                too_early.append((label, statement))
            else:
                errors.append(problem)
    errors += [_execute(label, statement, vars(module)) for label, statement in too_early]
    return vars(module), list(filter(None, errors))


def notebook_functions() -> dict[str, Any]:
    """What the saved notebook defines, for a given program to import."""
    folder = Folder.open()
    names, _ = load(find_work(folder, folder.root / f"{folder.id}.ipynb"), f"_{folder.id}")
    return {name: value for name, value in names.items() if not name.startswith("__")}


def _syntax_error(label: str, error: Exception) -> str:
    number = getattr(error, "lineno", None) or 1
    message = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
    return f"{label}, line {number}: {message}\n    {linecache.getline(label, number).strip()}"


def _execute(label: str, statement: ast.stmt, namespace: dict[str, Any]) -> str:
    if _is_blank_copy(statement, namespace):
        return ""
    place, here = f"{label}, line {statement.lineno}", os.getcwd()
    try:
        flags = __future__.annotations.compiler_flag
        code = compile(ast.Module([statement], []), label, "exec", flags, dont_inherit=True)
        # A first import can take long while Python compiles the library.
        with limited(SECONDS * (5 if isinstance(statement, DEFINITIONS) else 1), Printed()):
            exec(code, namespace)
    except NotImplementedError:
        pass
    except OutOfTime:
        return f"{place}: this statement ran too long and was skipped. {ADVICE}"
    except SyntaxError as error:
        return _syntax_error(error.filename or label, error)
    except (Exception, SystemExit) as error:
        advice = "" if isinstance(statement, DEFINITIONS) else f" {ADVICE}"
        cause = f"{type(error).__name__}: {str(error)[:300].rstrip('.')}"
        return f"{place}: {cause}. This statement was skipped.{advice}"
    finally:
        os.chdir(here)
    return ""


def _is_blank_copy(statement: ast.stmt, namespace: dict[str, Any]) -> bool:
    """A second copy of the blank cell must not undo the solved one."""
    if not isinstance(statement, ast.FunctionDef) or statement.name not in namespace:
        return False
    body = statement.body[1:] if ast.get_docstring(statement) else statement.body
    return all(ast.unparse(line).startswith("raise NotImplementedError") for line in body)
