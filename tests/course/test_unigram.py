import shutil
import subprocess
import sys

import pytest

from nlpkit import read_lines, read_text
from solutions import unigram
from tests.support import ROOT


@pytest.fixture
def program(tmp_path):
    """Runs a given program beside the reference solution."""
    for name in ("unigram", "nlpkit"):
        shutil.copytree(ROOT / "assignments" / name, tmp_path / name)
    shutil.copy(ROOT / "solutions/unigram.py", tmp_path / "unigram")

    def run(name, *arguments):
        command = [sys.executable, tmp_path / "unigram" / name, *arguments]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
        return done.stdout + done.stderr

    return run


@pytest.mark.parametrize(
    ("train", "test", "printed"),
    [
        ("01-train-input.txt", "01-test-input.txt", "entropy = 6.709899\ncoverage = 0.800000\n"),
        ("wiki-en-train.word", "wiki-en-test.word", "entropy = 10.527337\ncoverage = 0.895226\n"),
    ],
)
def test_the_programs_print_the_known_values(program, corpus, train, test, printed):
    assert program("train-unigram", corpus(train), "model") == ""
    assert program("test-unigram", "model", corpus(test)) == printed


def test_the_tutorials_model_file_is_read(corpus):
    model = unigram.read_model(read_text(corpus("01-train-answer.txt")))
    assert model == unigram.train_unigram(read_lines(corpus("01-train-input.txt")))


def test_six_decimals_give_the_other_known_entropy(corpus):
    model = unigram.train_unigram(read_lines(corpus("wiki-en-train.word")))
    rounded = unigram.read_model("".join(f"{word} {p:.6f}\n" for word, p in model.items()))
    entropy, _ = unigram.evaluate_unigram(rounded, read_lines(corpus("wiki-en-test.word")))
    assert round(entropy, 6) == 10.526656


def test_a_model_saved_by_windows_gives_the_same_result(program, tmp_path):
    program("train-unigram", ROOT / "data/unigram/train.txt", "model")
    text = (tmp_path / "model").read_text().replace("\n", "\r\n\r\n")
    (tmp_path / "other").write_bytes(text.encode("utf-16"))
    clean, other = (
        program("test-unigram", m, ROOT / "data/unigram/test.txt") for m in ("model", "other")
    )
    assert clean == other
    assert "coverage = 0.916667" in clean


def test_swapped_arguments_lose_no_text(program, tmp_path):
    (tmp_path / "text").write_text("a b c\n")
    (tmp_path / "model").write_text("a 1.0\n")
    assert "was not overwritten" in program("train-unigram", "model", "text")
    assert "text, line 1: expected a word and a probability" in program(
        "test-unigram", "text", "model"
    )
    assert (tmp_path / "text").read_text() == "a b c\n"
