import json
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from autograder.course.source import blank_function
from autograder.reports.gradescope import to_gradescope
from autograder.reports.junit import to_junit
from autograder.reports.markdown import to_markdown
from tests.support import run_cli, solution

MARKUP = "\n```\n````\n<script>x</script> ![i](x) ]]> \x00\x1b[2J \ufffe\n::error::forged"
SOURCE = blank_function(solution("unigram"), "write_model").replace("math.log2", "math.log") + (
    f"\ndef read_model(text):\n    raise ValueError({MARKUP!r})\nraise OSError({MARKUP!r})\n"
)
NO_CORPORA = {"AUTOGRADER_CORPORA": "/no/such/folder"}


@pytest.fixture(scope="module")
def result(grade_source):
    return grade_source("unigram", SOURCE)


def test_gradescope_output_is_text_and_adds_up(result):
    report = json.loads(to_gradescope(result, {"read_model": "after_published"}))
    assert {report[f"{key}_format"] for key in ("output", "test_output", "test_name")} == {"text"}
    assert report["score"] == sum(test["score"] for test in report["tests"]) == result.score
    tests = {test["name"]: test for test in report["tests"]}
    assert tests["read_model"]["visibility"] == "after_published"
    assert (tests["count_words"]["visibility"], tests["count_words"]["status"]) == (
        "visible",
        "passed",
    )
    assert "natural-log" in tests["evaluate_unigram"]["output"]


def test_junit_is_well_formed_and_counts_its_cases(result):
    suite = ElementTree.fromstring(to_junit(result)).find("testsuite")
    assert int(suite.get("tests")) == len(suite.findall("testcase")) == len(result.tasks)
    assert int(suite.get("failures")) == len(suite.findall("testcase/failure")) >= 3
    assert suite.find("testcase[@name='evaluate_unigram']/failure").get("type") == "natural-log"
    assert "<script>x</script>" in suite.find("testcase[@name='read_model']/failure").text


def test_markdown_keeps_the_students_text_in_code_blocks(result):
    html = MarkdownIt("commonmark").enable("table").render(to_markdown(result))
    assert html.count("&lt;script&gt;") >= 2
    assert "<script" not in html
    assert "<img" not in html
    assert html.count("<tr>") == len(result.tasks) + 1


@pytest.mark.parametrize(("percent", "code"), [(50, 0), (50.1, 1), (101, 2)])
def test_fail_under_sets_the_exit_code_after_writing_the_report(tmp_path, percent, code):
    (tmp_path / "unigram.py").write_text(SOURCE)
    out = tmp_path / "new/report.xml"
    options = ["--format", "junit", "--out", out, "--fail-under", percent, "--allow-unconfined"]
    run = run_cli("grade", "unigram", tmp_path / "unigram.py", *options, env=NO_CORPORA)
    assert (run.returncode, run.stdout, out.exists()) == (code, "", code != 2)


def test_a_report_never_overwrites_the_submission(tmp_path):
    path = tmp_path / "unigram.py"
    path.write_text(SOURCE)
    assert run_cli("grade", "unigram", path, "--out", path).returncode == 2
    assert path.read_text() == SOURCE
