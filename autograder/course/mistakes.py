"""A known wrong solution, written as a change to the reference."""

import ast
import difflib
import functools
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from autograder.errors import CannotGrade

from .source import definitions, replace_regions, split_at_function

SHORTEST_SHARED = 20
TOKEN = re.compile(r"\w+|\s+|.")


@dataclass(frozen=True)
class Mistake:
    task: str
    name: str
    hint: str
    edits: Mapping[str, str] = field(default_factory=dict)
    """Old text to new text. Each old text occurs exactly once in the function's body."""
    body: str = ""
    """A whole new body, for a mistake that is another algorithm."""
    function: str = ""
    """The function to change, if it is not the task's own."""
    too_slow: bool = False
    """Its answers are right, but it runs out of time on the real corpus."""

    @property
    def definition(self) -> str:
        """The top-level function or class that it changes."""
        return (self.function or self.task).partition(".")[0]

    def apply(self, solution: str) -> str:
        before, function, after = _split(solution, self.function or self.task)
        if self.body:
            function = replace_regions(function, self.body)
        head, marker, body = _at_the_answers(function)
        for old, new in self.edits.items():
            if body.count(old) != 1:
                raise CannotGrade(
                    f"The mistake {self.name} of {self.task} no longer fits the solution: one "
                    f"of its edits matches {body.count(old)} places, not one. Update mistakes.py."
                )
            body = body.replace(old, new)
        return before + head + marker + body + after


def _at_the_answers(text: str) -> tuple[str, str, str]:
    """A function's edits are in its last answer, and those of a class in any."""
    cut = text.partition if re.search(r"(?m)^class ", text) else text.rpartition
    return cut("### BEGIN SOLUTION")


_split = functools.lru_cache(maxsize=64)(split_at_function)


def candidates_for(task: str, mistakes: Sequence[Mistake], solution: str) -> list[Mistake]:
    """The task's own mistakes, then those of other tasks that could be made in it.

    Such a mistake is in a function that the task's solution calls, or on lines that it has too.
    """
    reached, body = _reached_from(task, solution), _split(solution, task)[1]
    found = {m.name: m for m in mistakes if m.task == task}
    for mistake in mistakes:
        fits = mistake.edits and not mistake.body and not mistake.function
        if fits and _shares_lines(mistake, _split(solution, mistake.task)[1], body):
            found.setdefault(mistake.name, replace(mistake, function=task))
        elif mistake.definition in reached:
            found.setdefault(mistake.name, mistake)
    return [mistake for mistake in found.values() if not mistake.too_slow]


def _shares_lines(mistake: Mistake, origin: str, other: str) -> bool:
    """A scrap such as `len(sentence) + 1` may mean something else in the other function."""
    origin, other = (text.rpartition("### BEGIN")[2] for text in (origin, other))
    for old in mistake.edits:
        if not origin.count(old) == other.count(old) == 1:
            return False
        ours, theirs = (_lines_around(old, text) for text in (origin, other))
        if ours != theirs or len(ours) < SHORTEST_SHARED:
            return False
    return True


def _lines_around(part: str, text: str) -> str:
    before, _, after = text.partition(part)
    return " ".join((before.rpartition("\n")[2] + part + after.partition("\n")[0]).split())


def combine(mistakes: Sequence[Mistake], solution: str) -> dict[str, str] | None:
    """The text of each function that the mistakes change; None if two change the same part."""
    changes: dict[str, list[tuple[int, int, str]]] = {}
    for mistake in mistakes:
        name = mistake.definition
        changes.setdefault(name, []).extend(
            _changes(function_text(solution, name), _text(mistake, solution))
        )
    sources = {}
    for name, spans in changes.items():
        spans.sort()
        if any(a[1] > b[0] or a[:2] == b[:2] for a, b in itertools.pairwise(spans)):
            return None
        tokens = TOKEN.findall(function_text(solution, name))
        for start, end, new in reversed(spans):
            tokens[start:end] = [new]
        sources[name] = "".join(tokens)
        try:
            ast.parse(sources[name])
        except SyntaxError:
            return None
    return sources


def function_text(solution: str, name: str) -> str:
    return _split(solution, name)[1]


def _text(mistake: Mistake, solution: str) -> str:
    before, _, after = _split(solution, mistake.definition)
    return mistake.apply(solution).removeprefix(before).removesuffix(after)


@functools.lru_cache(maxsize=512)
def _changes(right: str, wrong: str) -> list[tuple[int, int, str]]:
    """Ranges of the right text's tokens, each with its new text."""
    old, new = TOKEN.findall(right), TOKEN.findall(wrong)
    steps = difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return [(a, b, "".join(new[c:d])) for step, a, b, c, d in steps if step != "equal"]


def _reached_from(task: str, solution: str) -> set[str]:
    functions = definitions(solution)
    reached: set[str] = set()
    pending = [task]
    while pending:
        names = {getattr(node, "id", "") for node in ast.walk(functions[pending.pop()])}
        pending += (names & functions.keys()) - reached
        reached |= names & functions.keys()
    return reached - {task}
