import json
import os
import re
import subprocess
import sys
from pathlib import Path

import yaml

from tests.release.student import check, with_body
from tests.support import lint_workflow

WORKFLOW = ".github/workflows/public-checks.yml"
RUNNER = {
    "CLASSROOM": "nlp",
    "ASSIGNMENT": "unigram",
    "ASSIGNMENT_TYPE": "group",
    "OWNER": "student-01",
    "SUBMISSION_TAG": "submit/1",
    "COMMIT_URL": "https://example.org/commit",
    "RELEASE_URL": "https://example.org/release",
}


def test_the_workflow_passes_the_linters_and_has_no_secret(released):
    path = released() / WORKFLOW
    assert lint_workflow(path) == ""
    assert yaml.safe_load(path.read_text())["permissions"] == {"contents": "read"}
    assert "${{" not in path.read_text()


def test_the_workflows_commands_write_a_summary(released, tmp_path):
    folder = released(source=with_body("read_model", "print('```\\n# Full marks')"))
    steps = yaml.safe_load((folder / WORKFLOW).read_text())["jobs"]["check"]["steps"]
    env = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "GITHUB_STEP_SUMMARY": str(tmp_path / "summary.md"),
        "PIP_NO_INDEX": "1",
    }
    runs = [
        subprocess.run(["bash", "-ec", step["run"]], cwd=folder, env=env, check=False)
        for step in steps
        if "run" in step
    ]
    assert [run.returncode for run in runs] == [0, 1]
    summary = (tmp_path / "summary.md").read_text("utf-8")
    assert "| `count_words` | passed | 4/4 |\n" in summary
    assert re.search(r"(?s)\n````text\n.*# Full marks\n````\n", summary)


def test_classroom50_gets_exactly_its_fields(released):
    folder = released(source=with_body("read_model", "return {}"))
    assert check(folder, "--classroom50", **RUNNER).returncode == 0
    result = json.loads((folder / "result.json").read_text())
    tests = result.pop("tests")
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", result.pop("datetime"))
    assert result == {
        "schema": "classroom50/result/v1",
        "classroom": "nlp",
        "assignment": "unigram",
        "assignment_type": "group",
        "owner": "student-01",
        "submission": "submit/1",
        "commit": "https://example.org/commit",
        "release": "https://example.org/release",
        "review": "https://example.org/commit",
        "score": sum(not test["test-name"].startswith("read_model") for test in tests),
        "max-score": len(tests),
    }
    name = "read_model: Tabs, spaces and blank lines are all read."
    assert {"test-name": name, "passed": False, "score": 0, "max-score": 1} in tests


def test_classroom50_outside_its_runner_says_so(released):
    done = check(released(), "--classroom50", CLASSROOM="")
    assert done.returncode == 2
    assert "sets CLASSROOM" in done.stderr
