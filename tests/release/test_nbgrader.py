"""The real nbgrader, on the course that `autograder nbgrader` writes."""

import csv
import html
import json
import re
import shutil

import pytest

from autograder.errors import UsageError
from autograder.platforms.nbgrader.course import write_course
from autograder.release.leaks import refuse_leaks
from tests.release.student import IDS, a_mistake, fill_in, printed_by, run, with_body
from tests.support import run_cli, solution

nbformat = pytest.importorskip("nbformat")
api = pytest.importorskip("nbgrader.api")


def nbgrader(root, *arguments, succeeds=True, **env):
    done = run(root, "-m", "nbgrader", *arguments, **env)
    assert (done.returncode == 0) == succeeds, done.stderr
    return done


def generate(root, id):
    assert run_cli("nbgrader", root, "--assignment", id).returncode == 0
    nbgrader(root, "generate_assignment", id)


def submit(root, id, student, source=None):
    path = shutil.copytree(root / "release" / id, root / "submitted" / student / id) / f"{id}.ipynb"
    if source:
        fill_in(path, source, answer="Because.")
    return path


def scores(root, id, student):
    with api.Gradebook(f"sqlite:///{root}/gradebook.db") as gradebook:
        grades = gradebook.find_submission_notebook(id, id, student).grades
        return {grade.name: grade.auto_score for grade in grades if grade.name.startswith("test_")}


def test_the_source_notebooks_are_valid_for_nbgrader(suite_for, tmp_path):
    from nbgrader.nbgraderformat import read

    write_course([suite_for(id) for id in IDS], tmp_path)
    for id in IDS:
        with (tmp_path / "source" / id / f"{id}.ipynb").open(encoding="utf-8") as file:
            notebook = read(file, 4)
        nbformat.validate(notebook)
        hidden = [cell for cell in notebook.cells if "BEGIN HIDDEN TESTS" in cell.source]
        assert len(hidden) == len(suite_for(id).tasks)


def test_an_instructors_own_files_are_kept(suite_for, tmp_path):
    suites = [suite_for("unigram")]
    (tmp_path / "notes.txt").write_text("")
    with pytest.raises(UsageError, match="not an nbgrader course"):
        write_course(suites, tmp_path)
    (tmp_path / "nbgrader_config.py").write_text("# mine")
    assert "was kept" in write_course(suites, tmp_path)[-1]
    assert (tmp_path / "nbgrader_config.py").read_text() == "# mine"
    (tmp_path / "source" / "unigram" / "unigram.ipynb").write_text("edited")
    with pytest.raises(UsageError, match=r"unigram\.ipynb"):
        write_course(suites, tmp_path)


def test_the_given_programs_run_on_the_notebook(suite_for, tmp_path):
    write_course([suite_for("unigram")], tmp_path)
    folder = tmp_path / "source" / "unigram"
    assert run(folder, "programs/train-unigram", "data/train.txt", "model.txt").stderr == ""
    assert "</s>" in (folder / "model.txt").read_text("utf-8")


@pytest.mark.long
@pytest.mark.parametrize("id", IDS)
@pytest.mark.sampled("unigram", "generation", "tagging")
def test_from_source_to_export(grader_for, grade_source, corpus, tmp_path, id):
    suite = grader_for(id).suite
    for needed in suite.corpora:
        corpus(needed.file)
    mistake = a_mistake(suite)
    generate(tmp_path, id)
    submit(tmp_path, id, "solved", solution(id))
    submit(tmp_path, id, "blank")
    submit(tmp_path, id, "mistaken", mistake.apply(solution(id)))
    nbgrader(tmp_path, "autograde", id)
    nbgrader(tmp_path, "generate_feedback", id)
    nbgrader(tmp_path, "export")

    with (tmp_path / "grades.csv").open() as file:
        exported = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    direct = grade_source(id, mistake.apply(solution(id)))
    assert exported == pytest.approx({"solved": 10, "blank": 0, "mistaken": direct.score})
    assert 0 < direct.score < 10
    assert scores(tmp_path, id, "mistaken") == {f"test_{t.name}": t.score for t in direct.tasks}

    def feedback(student):
        page = (tmp_path / "feedback" / student / id / f"{id}.html").read_text("utf-8")
        return html.unescape(re.sub(r"<[^>]*>", "", page))

    assert mistake.hint in feedback("mistaken")
    public = [tmp_path / "release", tmp_path / "feedback" / "blank"]
    files = {str(p): p.read_bytes() for folder in public for p in folder.rglob("*") if p.is_file()}
    refuse_leaks(suite.assignment, {**files, "the page's text": feedback("blank").encode()})
    assert b"grade_task" not in files[str(tmp_path / "release" / id / f"{id}.ipynb")]


@pytest.mark.long
def test_a_messy_notebook_loses_only_its_broken_task(corpus, grader_for, tmp_path):
    for needed in grader_for("unigram").suite.corpora:
        corpus(needed.file)
    generate(tmp_path, "unigram")
    source = with_body("write_model", "while True: pass")
    source = with_body("read_model", "return parse(text)", source)
    path = submit(tmp_path, "unigram", "messy", source)
    path.with_name("pairs.py").write_text(
        "def parse(t):\n    return dict(zip(t.split()[::2], map(float, t.split()[1::2])))\n"
    )
    notebook = nbformat.read(path, 4)
    notebook.cells = [cell for cell in notebook.cells if '("train_unigram")' not in cell.source]
    mess = ["1 / 0", "def broken(:", "import os, sys; os.chdir('..'); print(1, file=sys.stderr)"]
    mess += ["%precision 0", "selfcheck = None", "from pairs import parse"]
    notebook.cells[4:4] = map(nbformat.v4.new_code_cell, mess)
    nbformat.write(notebook, path)
    nbgrader(tmp_path, "autograde", "unigram")
    expected = {f"test_{task.name}": task.points for task in grader_for("unigram").suite.tasks}
    assert scores(tmp_path, "unigram", "messy") == {**expected, "test_write_model": 0}


@pytest.mark.long
@pytest.mark.parametrize("has_our_settings", [True, False])
def test_a_missing_corpus_stops_autograde(tmp_path, has_our_settings):
    generate(tmp_path, "unigram")
    if not has_our_settings:
        (tmp_path / "nbgrader_config.py").write_text("")
    submit(tmp_path, "unigram", "solved", solution("unigram"))
    done = nbgrader(tmp_path, "autograde", "unigram", succeeds=False, AUTOGRADER_CORPORA="nowhere")
    assert ("autograder data fetch" in done.stderr) == has_our_settings
    assert not (tmp_path / "autograded" / "solved" / "unigram").exists()


@pytest.mark.long
def test_validate_tells_solved_from_blank(tmp_path):
    generate(tmp_path, "unigram")
    solved = submit(tmp_path, "unigram", "solved", solution("unigram"))
    assert "Success!" in nbgrader(tmp_path, "validate", solved).stdout
    blank = submit(tmp_path, "unigram", "blank")
    assert "count_words does not pass" in nbgrader(tmp_path, "validate", blank).stdout


@pytest.mark.long
def test_run_all_gets_through_a_blank_notebook_in_its_folder(suite_for, released):
    folder = released("viterbi")
    command = ["-m", "nbconvert", "--execute", "--to", "notebook", "--stdout", "viterbi.ipynb"]
    done = run(folder, *command, AUTOGRADER_CORPORA="nowhere")
    assert done.returncode == 0, done.stderr
    printed = printed_by(json.loads(done.stdout))
    assert printed.count("not started") == len(suite_for("viterbi").tasks)
    assert "Stopped by" not in printed
