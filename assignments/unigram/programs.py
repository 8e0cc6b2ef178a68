"""What `train-unigram` and `test-unigram` do. They call your functions; you need not edit them."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

import unigram
from nlpkit import FormatError, read_lines, read_text


def train(options: argparse.Namespace) -> None:
    model_file = Path(options.MODEL)
    if model_file.is_file() and model_file.stat().st_size:
        try:
            _read_model_text(options.MODEL, options.encoding)
        except FormatError:
            raise FormatError(
                f"{model_file} exists and is not a model, so it was not overwritten. "
                "The order is TEXT MODEL."
            ) from None
    model = unigram.train_unigram(_read_sentences(options.TEXT, options.encoding))
    model_file.write_bytes(unigram.write_model(model).encode("utf-8"))


def test(options: argparse.Namespace) -> None:
    model = unigram.read_model(_read_model_text(options.MODEL, options.encoding))
    lines = _read_sentences(options.TEXT, options.encoding)
    entropy, coverage = unigram.evaluate_unigram(model, lines)
    print(f"entropy = {entropy:.6f}")
    print(f"coverage = {coverage:.6f}")


def run(program: Callable[[argparse.Namespace], None], purpose: str, *files: str) -> None:
    parser = argparse.ArgumentParser(description=purpose)
    for name in files:
        parser.add_argument(name)
    parser.add_argument("--encoding", help="for files that are not Unicode, such as cp1252")
    try:
        program(parser.parse_args())
    except NotImplementedError:
        sys.exit(f"{parser.prog}: it needs a function of unigram.py that is not written yet.")
    except (FormatError, OSError) as error:
        sys.exit(f"{parser.prog}: {error}")


def _read_sentences(path: str, encoding: str | None) -> list[str]:
    lines = read_lines(path, encoding)
    if not lines:
        raise FormatError(f"{path} has no text. It needs one sentence a line.")
    return lines


def _read_model_text(path: str, encoding: str | None) -> str:
    try:
        text = read_text(path)  # train-unigram writes UTF-8, whatever the text was in
    except FormatError:
        text = read_text(path, encoding)
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not _is_model_line(line):
            raise FormatError(
                f"{path}, line {number}: expected a word and a probability such as 0.25, "
                f"not {line[:60]!r}."
            )
    if not text.strip():
        raise FormatError(f"{path} is empty. Write it with train-unigram.")
    return text


def _is_model_line(line: str) -> bool:
    try:
        _, probability = line.split()
        return 0 <= float(probability) <= 1
    except ValueError:
        return False
