"""Runs the search for edits on a function `f` of a list of numbers."""

import contextlib
import functools
import traceback

import numpy as np

from autograder.common.explain.editor import Editor, OutOfSteps
from autograder.common.explain.lines import line_findings
from autograder.common.explain.patterns import unread_arguments
from autograder.common.explain.search import Search
from autograder.common.explain.trials import CRASHED, Case, Verdict
from autograder.common.explain.values import distance, same

LISTS = [[], [4], [1, 2], [5, 3, 8], [2, 2, 7, 1], [9, 0, 4, 4, 6], [3, 1, 4, 1, 5, 9]]


def function_of(body):
    return "def f(xs):\n" + "".join(f"    {text}\n" for text in body.split("\n"))


def load(source):
    names = {}
    exec(compile(source, "work.py", "exec"), names)
    return names, Editor("f", names, ["given"], lambda file: source * (file == "work.py"))


def explain(source, right):
    names, editor = load(source)

    def run(xs):
        try:
            actual = names["f"](list(xs))
        except (Exception, OutOfSteps) as error:
            frames = traceback.extract_tb(error.__traceback__)
            line = [0, *(frame.lineno for frame in frames if frame.filename == "work.py")][-1]
            return Verdict(False, CRASHED, repr(error), line, isinstance(error, OutOfSteps))
        results = actual, right(xs)
        return Verdict(same(*results), distance(*results), repr(actual), results=results)

    with contextlib.closing(editor), np.errstate(all="ignore"):
        cases = []
        for xs in LISTS:
            editor.use(-1, 1000)
            cases.append(
                Case(functools.partial(run, xs), len(xs), not run(xs).passed, "", repr(right(xs)))
            )
        search, unread = Search(editor, cases), unread_arguments(editor.outline())
        found, _ = line_findings(editor, search, (1000, 2000), "all pass", str, unread)
        return names, found
