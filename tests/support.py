"""Helpers that several test files share."""

import io
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.open_python import NO_NAMESPACES

ROOT = Path(__file__).resolve().parents[1]


def solution(id):
    return (ROOT / "solutions" / f"{id}.py").read_text("utf-8")


def run_cli(*arguments, env=None, cwd=None):
    return subprocess.run(
        [sys.executable, "-m", "autograder", *map(str, arguments)],
        capture_output=True,
        text=True,
        env={**os.environ, **(env or {})},
        cwd=cwd,
        check=False,
    )


def write_files(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return root


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def task_named(result, name):
    return next(task for task in result.tasks if task.name == name)


def run_as(user, command, **options):
    """Run a command as a user who can reach this Python. Skips the test where that cannot be."""
    if sys.platform != "linux" or os.geteuid() != 0:
        pytest.skip("only root on Linux can become another user")
    launcher = [sys.executable, ROOT / "tests" / "open_python.py", str(user)]
    run = subprocess.run(
        [*launcher, *map(str, command)], capture_output=True, text=True, check=False, **options
    )
    if run.returncode == NO_NAMESPACES:
        pytest.skip("this machine has no mount namespaces")
    return run


def lint_workflow(path):
    """What two linters say against a GitHub workflow: GitHub's schema, and a security audit."""
    tools = Path(sys.executable).parent
    commands = (
        [tools / "check-jsonschema", "--builtin-schema", "vendor.github-workflows", path],
        [tools / "zizmor", "--offline", "--config", ROOT / ".github" / "zizmor.yml", path],
    )
    runs = [subprocess.run(c, capture_output=True, text=True, check=False) for c in commands]
    return "".join(run.stdout + run.stderr for run in runs if run.returncode)


def find_python(version):
    """The path of another Python, such as "3.10". Skips the test where there is none."""
    pyenv = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
    for path in [
        *pyenv.glob(f"versions/{version}.*/bin/python3"),
        shutil.which(f"python{version}"),
    ]:
        if path and subprocess.run([path, "-V"], capture_output=True, check=False).returncode == 0:
            return Path(path)
    pytest.skip(f"Python {version} is not installed")
