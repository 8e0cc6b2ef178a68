import json
import re

import pytest

from autograder.release.contents import corpora_of
from autograder.release.handout import PICTURE
from autograder.selfcheck.folder import HANDOUT
from tests.release.student import IDS, a_mistake, check, fill_in, run
from tests.support import ROOT, solution

pytestmark = pytest.mark.parametrize("id", IDS)


def test_the_notebook_has_the_whole_handout_and_the_agreed_cells(suite_for, files_for, id):
    suite = suite_for(id)
    cells = json.loads(files_for(id)[f"{id}.ipynb"].data)["cells"]
    lines = {line.rstrip("\n") for cell in cells for line in cell["source"]}
    handout = PICTURE.sub("", files_for(id)[HANDOUT].data.decode()).splitlines()
    assert [
        line for line in handout if line and line not in lines and not line.startswith("```")
    ] == []
    grading = [cell["metadata"].get("nbgrader", {}) for cell in cells]
    assert {cell["grade_id"]: cell["points"] for cell in grading if cell.get("grade")} == {
        **{f"test_{task.name}": task.points for task in suite.tasks},
        **{question.id: question.points for question in suite.assignment.questions},
    }


def test_the_folder_is_small_and_has_the_given_code_that_it_names(files_for, id):
    files = files_for(id)
    assert len({name.split("/")[0] for name in files if not name.startswith(".")}) <= 12
    modules = {path.stem for path in (ROOT / "assignments/nlpkit").glob("*.py")}
    own = [n for n in files if n.endswith((".py", ".md")) and not n.startswith("selfcheck/common")]
    text = "\n".join(files[name].data.decode() for name in own)
    imports = " ".join(re.findall(r"nlpkit\.\w+|from nlpkit import .*", text))
    given = "\n".join(files[name].data.decode() for name in own if name.startswith("nlpkit/"))
    imports += " ".join(re.findall(r"from \.\w+|from \. import .*", given))
    for module in modules.intersection(re.findall(r"\w+", imports)):
        assert f"nlpkit/{module}.py" in files


def test_the_page_has_every_formula_picture_and_tasks_points(suite_for, files_for, id):
    page = files_for(id)["handout.html"].data.decode()
    prose = re.sub(r"(?s)<(pre|code)\b.*?</\1>", "", page.partition("<main>")[2])
    assert re.findall(r".{0,30}(?:\$|\\[a-z]).{0,30}", prose) == []
    assert re.findall(r"<code>[^<]*\\(?:frac|sum|text|log|mid)", page) == []
    assert page.count('<img src="data:image/') == len(PICTURE.findall(suite_for(id).handout))
    for task in suite_for(id).tasks:
        label = f"{task.points:g} point" if task.points else "Optional"
        assert f"{task.name}</code></h2>\n<p><em>{label}" in page


def test_an_untouched_folder_has_nothing_for_the_marker(grader_for, released, id):
    folder = released(id)
    for path in (folder, folder / f"{id}.ipynb"):
        submission = grader_for(id).read(path)
        assert (submission.answers, submission.attachments, submission.holds) == ({}, [], [])


def test_every_corpus_that_the_handout_opens_can_be_fetched(suite_for, id):
    handout = suite_for(id).assignment.handout.read_text("utf-8")
    opened = set(re.findall(r'corpus_path\("(.*?)"\)', handout))
    opened |= {corpus.file for corpus in suite_for(id).corpora}
    assert opened <= {corpus.file for corpus in corpora_of(suite_for(id))}


@pytest.mark.long
def test_the_solution_passes_the_check_in_the_notebook(released, id):
    folder = released(id)
    fill_in(folder / f"{id}.ipynb", solution(id))
    solved = check(folder)
    assert (solved.returncode, solved.stderr) == (0, ""), solved.stdout
    assert f"Checking {id}.ipynb" in solved.stdout
    assert "Error" not in solved.stdout


@pytest.mark.long
def test_the_stub_is_not_started_and_the_solution_passes_pytest(suite_for, released, id):
    blank = check(released(id))
    assert blank.returncode == 1
    assert blank.stdout.count("not started") == len(suite_for(id).tasks), blank.stdout
    solved = run(released(id, solution(id)), "-m", "pytest")
    assert solved.returncode == 0, solved.stdout


@pytest.mark.long
@pytest.mark.sampled("unigram", "ngrams", "viterbi")
def test_the_same_work_scores_the_same_in_every_form(grader_for, released, id):
    grader = grader_for(id)
    source = a_mistake(grader.suite).apply(solution(id))
    script, notebook = released(id, source), released(id)
    fill_in(notebook / f"{id}.ipynb", source)
    check(notebook, "--zip")
    paths = [script / f"{id}.py", notebook / f"{id}.ipynb", notebook / f"{id}-submission.zip"]
    results = [grader.grade(grader.read(path), explain=False) for path in paths]
    scores = [[task.score for task in result.tasks] for result in results]
    assert scores[0] == scores[1] == scores[2]
    assert 0 < results[0].score < results[0].max_score
    assert [result.notes for result in results] == [[], [], []]


@pytest.mark.long
@pytest.mark.sampled("unigram", "ngrams", "smoothing", "perplexity", "generation", "viterbi")
def test_the_experiments_run_on_the_solution(suite_for, corpus, released, id):
    for needed in corpora_of(suite_for(id)):
        corpus(needed.file)
    ran = check(released(id, solution(id)), "--experiments")
    assert (ran.returncode, ran.stderr) == (0, ""), ran.stdout
