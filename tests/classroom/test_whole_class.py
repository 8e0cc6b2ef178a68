"""The real course: a class of 300 with everything that students hand in, and the demo."""

import json
import re

import pytest

from autograder.course.source import blank_function, make_stub, replace_regions
from tests.classroom.classes import column, snapshot
from tests.engine.test_hostile import CHEATS, with_read_model
from tests.intake.test_handed_in import FULL_MARKS
from tests.support import run_cli, solution, write_files, zipped

RIGHT = solution("unigram")
TOP_LEVEL = (
    "print('hello')",
    "import matplotlib.pyplot as plt; plt.plot([1]); plt.show()",
    "input()",
    "import sys; sys.exit()",
    "import os; os.chdir('..')",
    "open('C:/Users/me/wiki.txt')",
    "import a_missing_package",
)
BREAKS_ONE_TASK = (
    "while True: pass",
    "while True:\n    try:\n        while True: pass\n    except BaseException: pass",
    "return read_model(text)",
    "hoard = []\nwhile True: hoard.append(bytes(1 << 26))",
    "import os; os._exit(0)",
    "import ctypes; ctypes.string_at(0)",
)


def hand_ins(points):
    """Each student's files, and the score that they deserve. None means held."""
    full = sum(points.values())
    for files in FULL_MARKS.values():
        yield files, full
    for statement in TOP_LEVEL:
        yield {"unigram.py": f"{statement}\n{RIGHT}"}, full
    for body in BREAKS_ONE_TASK:
        source = with_read_model(body)
        yield {"unigram.py": source}, full - points["read_model"]
    for preamble, body in CHEATS.values():
        forged = {"conftest.py": "def pytest_runtest_call(): pass", "results.json": '{"score": 10}'}
        yield {"unigram.py": preamble + replace_regions(RIGHT, body), **forged}, 0
    yield {"unigram.py": RIGHT.replace("### BEGIN SOLUTION", "print('debug ' * 1000)")}, full
    yield {"unigram.py": RIGHT, "old/unigram.py": make_stub(RIGHT) + "\ndef read_model(t): 1"}, full
    for source in (make_stub(RIGHT), "", "def count_words(:", solution("viterbi")):
        yield {"unigram.py": source}, 0
    yield {"essay.pdf": "%PDF"}, None
    yield {"a.zip": b"PK torn"}, None


@pytest.mark.long
@pytest.mark.thorough
def test_a_class_of_300_from_canvas(tmp_path, course, grader_for):
    tasks = grader_for("unigram").suite.tasks
    points = {t.name: t.points for t in tasks if not any(c.problem() for c in t.corpora)}
    cases = list(hand_ins(points))
    while len(cases) < 300:
        task = [None, *points][len(cases) % (len(points) + 1)]
        source = blank_function(RIGHT, task) if task else RIGHT
        cases.append(
            (
                {"unigram.py": f"{source}# {len(cases)}\n"},
                sum(points.values()) - points.get(task, 0),
            )
        )
    download = {}
    for n, (files, _) in enumerate(cases, 1):
        uploads = {"work.zip": zipped(files)} if any("/" in name for name in files) else files
        download |= {f"student{n}_{n}_9{n}_{name}": data for name, data in uploads.items()}
    write_files(tmp_path, {"submissions.zip": zipped(download)})
    out = tmp_path / "out"

    run = run_cli("grade-class", "unigram", tmp_path / "submissions.zip", "--out", out)
    assert run.returncode == 3, run.stdout + run.stderr
    scores = {id: float(score) if score else None for id, score in column(out, "score").items()}
    assert scores == {str(n): score for n, (_, score) in enumerate(cases, 1)}
    assert len(snapshot(out / "feedback")) == 300
    assert "More than one file could be the work" in (out / "index.html").read_text("utf-8")


@pytest.mark.long
def test_the_demo_works_without_corpora_and_can_be_run_again(tmp_path):
    env = {"AUTOGRADER_CORPORA": str(tmp_path / "none")}
    first, second = (run_cli("demo", cwd=tmp_path, env=env) for _ in "12")
    assert (first.returncode, second.returncode) == (0, 0), first.stderr
    assert first.stdout == second.stdout
    assert "autograder mark demo-out" in first.stdout.splitlines()[-1]
    for id, mistake in [("unigram", "natural-log"), ("viterbi", "greedy")]:
        out = tmp_path / "demo-out" / id
        assert (out / "index.html").as_uri() in first.stdout
        assert re.search(rf"known-mistake-1 .* {mistake}", first.stdout)
        shares = {s: float(a) / float(b) for s, (a, b) in column(out, "score", "max_score").items()}
        assert shares.pop("correct") == shares.pop("correct-another-way") == 1
        assert shares.pop("equal-to-everything") == 0
        assert len(shares) == 5
        assert all(0 < share < 1 for share in shares.values())
        tasks = json.loads((out / "results" / "new-mistake.json").read_bytes())["tasks"]
        assert [task["mistake"] for task in tasks if task["status"] == "failed"] == [None]
