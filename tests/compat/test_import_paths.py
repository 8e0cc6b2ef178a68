"""Every module, name and parameter of the first release (commit 0b134da) still exists."""

import functools
import importlib
import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

# A name maps to its parameters, with "=" after a keyword-only one, or to null.
RELEASED = json.loads(Path(__file__).with_name("api_version_1.json").read_text("utf-8"))


def accepts(function, parameters):
    signature = inspect.signature(function)
    own = [name for name in signature.parameters if name not in ("self", "cls")]
    ordered = [name for name in parameters if not name.endswith("=")]
    given = {name.rstrip("=") for name in parameters}
    required = {
        name
        for name in own
        if (p := signature.parameters[name]).default is p.empty
        and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    }
    return own[: len(ordered)] == ordered and required <= given <= set(own)


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_module_keeps_its_names_and_parameters(path):
    if "nbgrader_settings" in path:
        pytest.importorskip("nbgrader")
    module, broken = importlib.import_module(path), []
    for name, parameters in RELEASED[path].items():
        try:
            found = functools.reduce(getattr, name.split("."), module)
        except AttributeError:
            broken.append(f"{name} is gone")
            continue
        found = found if callable(found) else getattr(found, "__wrapped__", None)
        if parameters is not None and found and not accepts(found, parameters.split()):
            broken.append(f"{name} no longer takes ({parameters})")
    assert not broken


def test_an_old_path_and_its_new_one_are_one_module():
    from autograder.platforms.nbgrader import kernel
    from autograder.release import kernel as old

    assert old is kernel


def test_a_moved_module_still_runs_as_a_program():
    command = [sys.executable, "-m", "autograder.release.judge", "no_such_id", "0", ""]
    run = subprocess.run(command, input="[]\n", capture_output=True, text=True, check=True)
    assert "There is no assignment" in json.loads(run.stdout)["fault"]


@pytest.mark.parametrize("name", ["Case", "Verdict", "Editing", "Interrupted"])
def test_a_class_that_left_the_search_is_still_found_there(name):
    from autograder.common.explain import search, trials

    assert getattr(search, name) is getattr(trials, name)
