"""The notebook away from its folder."""

import importlib.metadata
import json
import os
import random
import re
import sys
import zipfile
from io import BytesIO

import nbformat
import pytest
from packaging.requirements import Requirement

from autograder.common.candidates import read_candidate
from autograder.errors import CannotGrade
from autograder.release.carrying import carried_files, carrying_code
from autograder.release.leaks import refuse_leaks
from autograder.selfcheck import unpacking, without_pytest
from autograder.selfcheck.collection import public_tests
from autograder.selfcheck.findings import KNOWN
from tests.release.student import IDS, fill_in, printed_by
from tests.support import solution

IS_CLEAN = """import importlib.util
assert not any(map(importlib.util.find_spec, ["pytest", "autograder"]))"""


@pytest.fixture
def alone(files_for, tmp_path_factory):
    def download(id):
        path = tmp_path_factory.mktemp("my wörk") / f"{id}.ipynb"
        path.write_bytes(files_for(id)[path.name].data)
        return path

    return download


@pytest.mark.parametrize("keeps_metadata", [True, False])
def test_the_grader_reads_only_the_students_part(alone, grader_for, keeps_metadata):
    fill_in(path := alone("parsing"), solution("parsing"), "Because.")
    notebook = nbformat.read(path, 4)
    (cell,) = [cell for cell in notebook.cells if "_carried" in cell.source]
    assert cell.metadata.jupyter.source_hidden and cell.metadata.cellView == "form"
    cell.source += "\nimport heapq"
    for cell in [] if keeps_metadata else notebook.cells:
        cell.metadata.clear()
    nbformat.write(notebook, path)
    source = read_candidate(path.name, path.read_bytes()).source
    assert "_carried" not in source and "import heapq" in source and "def cky" in source
    submission = grader_for("parsing").read(path)
    questions = grader_for("parsing").assignment.questions
    assert submission.answers == {question.id: "Because." for question in questions}
    assert (submission.attachments, submission.flags, submission.holds) == ([], [], [])


def test_an_exported_script_keeps_its_line_numbers():
    carrying = carrying_code({"a": b""})
    source = read_candidate("a.py", f"{carrying}x = 1\n".encode()).source
    assert source.rstrip() == "\n" * carrying.count("\n") + "x = 1"


def test_the_leak_check_sees_what_is_carried(course, files_for):
    carried = carried_files(files_for("unigram")["unigram.ipynb"].data.decode())
    assert carried[KNOWN] == files_for("unigram")[KNOWN].data
    cell = {"source": carrying_code({"notes.txt": solution("unigram").encode()})}
    with pytest.raises(CannotGrade, match=r"a\.ipynb \(notes\.txt\) holds text of"):
        refuse_leaks(course.assignment("unigram"), {"a.ipynb": json.dumps([cell]).encode()})


def test_large_data_is_not_carried():
    assert carrying_code({"data/large": random.Random(0).randbytes(800_000)}) == ""


@pytest.mark.parametrize("found", ["ours", "theirs"])
def test_another_assignments_data_is_neither_read_nor_replaced(tmp_path, monkeypatch, found):
    carried = zipfile.ZipFile(BytesIO(), "w")
    carried.writestr("data/train.txt", "ours")
    (tmp_path / "data").mkdir()
    (tmp_path / "data/train.txt").write_text(found)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "selfcheck", raising=False)
    unpacking.set_up(carried)
    with open("data/train.txt") as file:
        assert file.read() == "ours"
    assert (tmp_path / "data/train.txt").read_text() == found
    assert (os.getcwd() == str(tmp_path)) == (found == "ours")


def test_public_tests_mean_the_same_without_pytest():
    def rows_run(pytest):
        seen = []

        @pytest.mark.task("f", hint="h")
        @pytest.mark.parametrize("n", [1, pytest.param(2, marks=pytest.mark.skip), pytest.param(3)])
        def test_rows(student, n):
            with pytest.raises(KeyError, match="a"):
                student["a"]
            seen.append(n)

        ((test, run),) = public_tests({"test_rows": test_rows})
        run({}, None)
        with pytest.raises(BaseException, match=r"(?i)did not raise"):
            run({"a": 1}, None)
        return test.task.args, test.task.kwargs, seen

    assert rows_run(without_pytest) == rows_run(pytest) == (("f",), {"hint": "h"}, [1, 3])


@pytest.fixture(scope="module")
def run_all(tmp_path_factory):
    """Runs a notebook in a Python that has only a kernel, NumPy, matplotlib and what they need."""
    nbclient = pytest.importorskip("nbclient")
    from jupyter_client import AsyncKernelManager

    site = tmp_path_factory.mktemp("packages")
    pending, done = ["ipykernel", "numpy", "matplotlib"], set()
    while pending:
        distribution = importlib.metadata.distribution(pending.pop())
        if distribution.name not in done:
            done.add(distribution.name)
            needs = map(Requirement, distribution.requires or [])
            pending += [n.name for n in needs if not n.marker or n.marker.evaluate({"extra": ""})]
            for top in {file.parts[0] for file in distribution.files} - {"..", "__pycache__"}:
                if not (site / top).exists():
                    (site / top).symlink_to(distribution.locate_file(top))
    env = {**os.environ, "PYTHONPATH": str(site), "AUTOGRADER_CORPORA": "nowhere"}
    env["XDG_CACHE_HOME"] = env["IPYTHONDIR"] = str(tmp_path_factory.mktemp("cache"))

    def run(path):
        notebook = nbformat.read(path, 4)
        notebook.cells.insert(0, nbformat.v4.new_code_cell(IS_CLEAN))
        manager = AsyncKernelManager()
        launch = ["-S", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        manager.kernel_spec.argv = [sys.executable, *launch]
        client = nbclient.NotebookClient(notebook, manager, timeout=600, startup_timeout=300)
        client.execute(cwd=path.parent, env=env, cleanup_kc=True)
        del notebook.cells[0]
        nbformat.write(notebook, path)
        return printed_by(notebook)

    return run


@pytest.mark.long
@pytest.mark.parametrize("id", IDS)
@pytest.mark.sampled("unigram", "smoothing", "viterbi", "parsing")
def test_it_runs_blank_and_solved_and_earns_full_marks(alone, run_all, grader_for, id):
    path, grader = alone(id), grader_for(id)
    tasks = grader.suite.tasks
    assert path.stat().st_size < 1_000_000
    blank = run_all(path)
    assert blank.count("not started") == len(tasks) and "Stopped by" not in blank, blank
    fill_in(path, solution(id), "Because.")
    solved = run_all(path)
    assert re.findall(r"passed +\x1b\[0m  (\w+)", solved) == [task.name for task in tasks], solved
    assert not [bad for bad in ("Stopped by", "not written", "check.py") if bad in solved], solved
    assert ("Your turn" in solved) == (grader.assignment.public / "play.py").is_file()
    assert set(os.listdir(path.parent)) <= {path.name, "data"}
    result = grader.grade(grader.read(path), [task.name for task in tasks if not task.corpora])
    assert result.score == result.max_score > 0
    assert (result.notes, result.flags, result.attachments) == ([], [], [])
    assert len(result.answers) == len(grader.assignment.questions)
