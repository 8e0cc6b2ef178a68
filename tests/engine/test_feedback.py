import json
import shutil

import pytest

from autograder.course.layout import Course
from autograder.course.source import blank_function
from autograder.grading.grader import Grader
from autograder.intake import from_source
from autograder.sandbox.policy import KERNEL, UNCONFINED
from tests.support import ROOT, run_cli, solution, task_named

REFERENCE = solution("unigram")
NATURAL_LOG = REFERENCE.replace("math.log2", "math.log")
NO_CORPORA = {"AUTOGRADER_CORPORA": "/no/such/folder"}


def test_a_mistake_in_the_students_own_words_is_named(course, grade_source):
    loops = (course.assignment("unigram").hidden / "variants/loops.py").read_text()
    assert "vocab_size), 2)" in loops
    task = task_named(
        grade_source("unigram", loops.replace("vocab_size), 2)", "vocab_size))")),
        "evaluate_unigram",
    )
    assert task.mistake == "natural-log"
    assert 0 < task.score < task.max_score


def test_a_mistake_that_is_not_catalogued_is_not_guessed(grade_source):
    task = task_named(
        grade_source("unigram", REFERENCE.replace("math.log2", "1.01 * math.log2")),
        "evaluate_unigram",
    )
    assert (task.status, task.mistake) == ("failed", None)
    assert task.failure.expected != task.failure.actual


def test_the_failing_input_is_shrunk(grade_source):
    source = REFERENCE.replace("count / total", "min(count, 2) / total")
    failure = grade_source("unigram", source, ["train_unigram"]).tasks[0].failure
    assert failure.input == "train_unigram(['a a a'])"


def test_equal_wrong_behaviour_has_equal_digests(grade_source):
    def behaviour(factor):
        source = REFERENCE.replace("count / total", factor)
        return grade_source("unigram", source, ["train_unigram"]).tasks[0].behaviour

    assert behaviour("2 * count / total") == behaviour("count / (total / 2)") != behaviour("0.5")


def test_a_traceback_has_only_the_students_lines(grade_source):
    source = (
        "import json\ndef helper(t):\n    return json.loads(t)\ndef read_model(t):\n    helper(t)"
    )
    failure = task_named(grade_source("unigram", source), "read_model").failure
    assert failure.traceback == [
        "unigram.py, line 5, in read_model: helper(t)",
        "unigram.py, line 3, in helper: return json.loads(t)",
    ]


def test_a_changed_argument_costs_one_check(grade_source):
    start = "    return dict(Counter("
    source = REFERENCE.replace(start, f"    lines.append(lines.pop() + ' ')\n{start}")
    task = task_named(grade_source("unigram", source), "count_words")
    assert task.score == 0.5
    assert "changed its argument `lines`" in task.feedback


def test_state_between_calls_is_pointed_out(grade_source):
    source = (
        f"{REFERENCE}\ndef count_words(lines, seen=Counter()):\n"
        "    seen.update(' '.join(line + ' </s>' for line in lines).split())\n    return seen"
    )
    assert (
        "from earlier calls" in task_named(grade_source("unigram", source), "count_words").feedback
    )


@pytest.mark.parametrize(
    "source",
    [
        blank_function(REFERENCE, "count_words"),
        REFERENCE.replace("dict(Counter(", "dict.fromkeys(("),
    ],
)
def test_an_earlier_task_costs_only_its_own_points(grade_source, source):
    result = grade_source("unigram", source)
    assert result.score == result.max_score - 1
    assert task_named(result, "train_unigram").borrowed == ["count_words"]


def test_a_later_task_is_never_lent(grade_source):
    source = blank_function(REFERENCE, "evaluate_unigram") + (
        "\ndef word_probability(model, word, *rest):\n"
        "    return 2 ** -evaluate_unigram(model, [word], *rest)[0]"
    )
    task = task_named(grade_source("unigram", source), "word_probability")
    assert (task.score, task.borrowed) == (0, [])


def test_feedback_quotes_no_hidden_source(course, grade_source):
    assignment = course.assignment("unigram")
    hidden = (assignment.hidden / "test_unigram.py").read_text() + REFERENCE
    public = assignment.stub.read_text()
    lines = {s for s in map(str.strip, hidden.splitlines()) if len(s) > 25 and s not in public}
    source = public.replace("raise NotImplementedError()", "return count_words(None)", 7)
    source = source.replace("return count_words(None)", "raise NotImplementedError()", 1)
    feedback = "\n".join(task.feedback for task in grade_source("unigram", source).tasks)
    assert "TypeError" in feedback
    assert not [line for line in lines if line in feedback]


def test_a_broken_check_is_no_zero_for_the_student(tmp_path):
    for folder in ("solutions", "assignments", "data", "autograder/graders"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    tests = tmp_path / "autograder/graders/unigram/test_unigram.py"
    tests.write_text(tests.read_text().replace("0.23750005", "0.5"))
    assignment = Course.open(tmp_path).assignment("unigram")
    with Grader(assignment, confinement=(KERNEL, UNCONFINED)) as grader:
        result = grader.grade(from_source("unigram", REFERENCE))
    assert task_named(result, "word_probability").status == "not_graded"
    assert (result.score, result.complete) == (result.max_score, False)
    run = run_cli(
        "grade", "unigram", assignment.solution, "--course", tmp_path, "--allow-unconfined"
    )
    assert run.returncode == 3
    assert "reference solution fails" in run.stderr


def test_json_is_the_same_from_any_process_with_or_without_a_cache(tmp_path):
    path = tmp_path / "unigram.py"
    path.write_text(NATURAL_LOG)
    outputs = [
        run_cli(
            *("grade", "unigram", path, "--json", "--allow-unconfined"),
            env={**NO_CORPORA, "XDG_CACHE_HOME": str(tmp_path / cache), "PYTHONHASHSEED": seed},
        ).stdout
        for cache, seed in (("one", "1"), ("one", "2"), ("two", "3"))
    ]
    assert outputs[0] == outputs[1] == outputs[2]
    result = json.loads(outputs[0])
    assert (result["format_version"], result["max_score"], result["complete"]) == (1, 9, False)
    tasks = {task["name"]: task for task in result["tasks"]}
    assert tasks["evaluate_unigram"]["mistake"] == "natural-log"
    assert tasks["count_words"]["mistake"] is None
    assert "autograder data fetch" in tasks["best_lambda"]["feedback"]


def test_the_terminal_report_shows_the_failure(tmp_path):
    path = tmp_path / "unigram.py"
    path.write_text(NATURAL_LOG.replace("    known =", "    print('[bold]:smile:')\n    known ="))
    run = run_cli("grade", "unigram", path, "--allow-unconfined", env=NO_CORPORA)
    assert run.returncode == 0
    for part in ("6.5 / 9", "natural-log", "Input", "Expected", "Actual", "[bold]:smile:"):
        assert part in run.stdout


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["grade", "unigrams", "."], "Did you mean unigram?"),
        (["grade", "unigram", "no-such-file.py"], "does not exist"),
        (["grade", "unigram", ".", "--course", "/"], "is not a course"),
        (["grade", "unigram"], "Missing argument"),
    ],
)
def test_a_wrong_call_exits_2(arguments, said):
    run = run_cli(*arguments)
    assert run.returncode == 2
    assert said in run.stderr
