"""`python check.py` and `pytest`, on work that goes wrong in the usual ways."""

import json

import pytest

from autograder.course.source import blank_function
from autograder.selfcheck.folder import MANIFEST
from tests.release.student import check, fill_in, run, with_body
from tests.support import solution

SOLUTION = solution("unigram")


def hurry(folder):
    manifest = json.loads((folder / MANIFEST).read_text())
    manifest["tasks"] = dict.fromkeys(manifest["tasks"], 0.5) | {"word_probability": 3}
    (folder / MANIFEST).write_text(json.dumps(manifest))
    return folder


def test_a_wrong_answer_shows_input_expected_actual_and_finding(released):
    done = check(released(source=with_body("word_probability", "print('hi'); return 7")), "5")
    assert done.returncode == 1
    for row in [
        "failed       word_probability  0/3 checks",
        "Input     word_probability({'a': 0.25,",
        "Expected  0.175",
        "Actual    7",
        "Pattern   The argument `model` has no effect",
        "Printed   hi",
        "An unknown word",
    ]:
        assert row in done.stdout
    assert "count_words" not in done.stdout


def test_each_kind_of_failure_is_named_and_costs_no_other_task(released):
    source = blank_function(SOLUTION, "count_words")
    source = with_body("write_model", "return model['x']", source)
    source = with_body("read_model", "import os; os._exit(9)", source)
    source = with_body("evaluate_unigram", "lines.append('x')", source)
    source = with_body("best_lambda", "x = 1\nraise NotImplementedError()", source)
    source += "\nname = input()\nprint('x' * 10**6)\nimport sys; sys.exit()\n"
    done = check(released(source=source))
    for row in [
        "EOFError",
        "not started  count_words",
        "waiting      train_unigram",
        "It needs count_words",
        "KeyError: 'x'",
        "in write_model: return model['x']",
        "exit code 9",
        "passed       word_probability",
        "changed its argument `lines`",
        "Take that line out",
        "1 of 7 tasks",
    ]:
        assert row in done.stdout
    assert "selfcheck" not in done.stdout and "test_unigram" not in done.stdout
    assert len(done.stdout) < 3000


@pytest.mark.long
def test_endless_loops_are_stopped(released):
    source = with_body("write_model", "while True: print('again')")
    stubborn = "while True:\n try: sum(1 for _ in iter(int, 1))\n except: pass"
    done = check(hurry(released(source=with_body("read_model", stubborn, source))))
    assert "too slow     write_model" in done.stdout
    assert "an `except:` kept it going" in done.stdout
    assert "passed       word_probability" in done.stdout
    assert done.stdout.count("again") < 20


def test_a_syntax_error_is_named_once(released):
    folder = released(source=SOLUTION.replace("def read_model(", "def read_model(("))
    line = SOLUTION[: SOLUTION.index("def read_model(")].count("\n") + 1
    for done in (check(folder), run(folder, "-m", "pytest")):
        assert done.returncode == 1
        assert done.stdout.count(f"unigram.py, line {line}: SyntaxError") == 1
        assert "not started" not in done.stdout
        assert "Traceback" not in done.stdout + done.stderr


def test_a_broken_cell_costs_only_its_own_task(released):
    folder = released()
    fill_in(folder / "unigram.ipynb", SOLUTION)
    text = (folder / "unigram.ipynb").read_text("utf-8")
    text = text.replace("def write_model(", "def write_model((")
    (folder / "unigram.ipynb").write_text(text.replace('"import math', '"%pip list\\nimport math'))
    done = check(folder)
    assert done.stdout.count("Error: unigram.ipynb, cell ") == 1
    assert "6 of 7 tasks" in done.stdout


def test_two_files_with_work_are_not_picked_from_in_silence(released):
    folder = released(source=blank_function(SOLUTION, "read_model"))
    fill_in(folder / "unigram.ipynb", SOLUTION)
    assert "unigram.py has work in it too" in check(folder, "read_model").stdout
    assert check(folder, "read_model", "--file", "unigram.py").returncode == 1


def test_windows_encodings_and_control_characters_are_survived(released):
    folder = released()
    source = with_body("read_model", "print('\\x1b[2J'); return {'λ→': 1}")
    (folder / "unigram.py").write_bytes(source.replace("\n", "\r\n").encode("utf-16"))
    done = check(folder, "read_model", PYTHONIOENCODING="cp437")
    assert (done.returncode, done.stderr) == (1, "")
    assert "\\u03bb" in done.stdout and "\x1b" not in done.stdout


def test_a_picture_is_drawn(released):
    folder = released(source=SOLUTION)
    with (folder / "test_unigram.py").open("a") as tests:
        tests.write(
            "\n@pytest.mark.task('read_model')\ndef test_picture(student):\n"
            "    from selfcheck import Mismatch\n    error = Mismatch('no', '1', 2)\n"
            "    error.picture = type('Art', (), {'__str__': lambda _: 'a -> b'})()\n"
            "    raise error\n"
        )
    assert "    a -> b" in check(folder, "read_model").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["read_modle"], "Did you mean read_model?"), (["--file", "no.py"], "Could not read no.py")],
)
def test_a_wrong_call_says_what_to_do(released, arguments, message):
    done = check(released(), *arguments)
    assert done.returncode == 2
    assert message in done.stderr


def test_plain_pytest_is_short_and_picks_a_task(released):
    folder = released(source=with_body("word_probability", "return 7"))
    done = run(folder, "-m", "pytest", "-k", "word_probability or count_words")
    assert "3 failed, 4 passed" in done.stdout
    assert "Expected  0.175" in done.stdout
    assert len(done.stdout.splitlines()) < 35


def test_an_experiment_without_its_corpus_names_the_command(released, tmp_path):
    done = check(released(source=SOLUTION), "--experiments", AUTOGRADER_CORPORA=str(tmp_path))
    assert done.returncode == 1
    assert "python check.py --fetch" in done.stdout
