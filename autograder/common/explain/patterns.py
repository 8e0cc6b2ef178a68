"""What all of a task's failures have in common: a line that raises, a relation, a kind of input."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from ..show import printable
from .editor import Event
from .inputs import Arguments, failing_kind
from .suspects import BRANCH, changed_argument, suspect_branch, suspect_event
from .values import IN_EACH, OUT_OF_RANGE, impossible_values, value_patterns
from .wording import Found

FRAME = re.compile(r"(.*?), line (\d{1,7}), in ")
SELF_CALL = re.compile(r", in (\w+): .*\b\1\(")
ENDLESS = "is in a loop that goes on and on, although the input is small."
FAILS_ONLY = "Of the cases that were tried, your code fails only where"
Outline = Sequence[tuple[str, int, int, list[str]]]
"""What Editor.outline returns."""


@dataclass
class Observation:
    """One call of the student's code."""

    arguments: Arguments
    passed: bool
    pair: tuple[Any, Any] | None = None
    """The wrong result and the right one, where both are known."""
    error: str = ""
    """Completes "This line ...", as in "raises KeyError."."""
    frames: Sequence[str] = ()
    branches: Collection[tuple[str, int]] | None = None
    """What Editor.branches_taken returned, if the call was watched."""
    events: Collection[Event] = ()
    changed: bool = False
    """Whether an argument was different after the call."""


def own_line(frames: Sequence[str], outline: Outline) -> tuple[str, int] | None:
    """The innermost line of a traceback that is in one of the task's own functions."""
    for frame in reversed(frames):
        if match := FRAME.match(frame):
            file, line = match[1], int(match[2])
            if any(file == own and first <= line <= last for own, first, last, _ in outline):
                return file, line
    return None


def pattern_findings(
    observations: Sequence[Observation], outline: Outline, least: int = 3
) -> list[Found]:
    """`least` is how many different cases make a relation more than a coincidence."""
    failing = [seen for seen in observations if not seen.passed]
    found = _crashes(failing, outline) + _unread(outline)
    found += changed_argument([seen.events for seen in failing if seen.changed])
    wrong = [seen for seen in failing if not seen.error]
    pairs = [seen.pair for seen in wrong if seen.pair]
    texts = value_patterns(pairs, least) if pairs and len(pairs) == len(wrong) else []
    texts = texts or impossible_values(pairs, least)
    found += _suspects(observations, least, any(OUT_OF_RANGE in text for text in texts))
    if len(wrong) < len(failing):
        texts = [text.replace(IN_EACH, f"{IN_EACH} and gave a result") for text in texts]
    found += [Found("pattern", printable(text)) for text in texts]
    passing = [seen.arguments for seen in observations if seen.passed]
    if kind := failing_kind([seen.arguments for seen in failing], passing, 2 * least):
        found.append(Found("pattern", f"{FAILS_ONLY} {kind}."))
    return found


def joined(first: list[Found], more: list[Found]) -> list[Found]:
    """Without those of `more` that one of the `first` begins with.

    A branch may be suspect only because it leads to the fault that the `first` have found.
    """
    more = [new for new in more if not (first and new.text.endswith(BRANCH))]
    return first + [new for new in more if not any(old.text.startswith(new.text) for old in first)]


def _suspects(
    observations: Sequence[Observation], least: int, is_out_of_range: bool
) -> list[Found]:
    """A line that raises needs no suspect."""
    failing, passing = (
        [s for s in observations if s.branches is not None and s.passed == passed and not s.error]
        for passed in (False, True)
    )
    evident = ("floor", "underflow") if is_out_of_range else ("floor",)
    some_raise = any(seen.error for seen in observations)
    events = [seen.events for seen in failing], [seen.events for seen in passing]
    if (found := suspect_event(*events, evident, some_raise)) or some_raise:
        return found
    bad, good = ([seen.branches or () for seen in side] for side in (failing, passing))
    return suspect_branch(bad, good, least)


def _crashes(failing: Sequence[Observation], outline: Outline) -> list[Found]:
    errors: dict[tuple[str, int], str] = {}
    for seen in failing:
        # The stack may run out at any line, so a call of the function itself is named.
        calls = filter(SELF_CALL.search, seen.frames if "RecursionError" in seen.error else ())
        if seen.error and (place := own_line([*seen.frames, *calls], outline)):
            errors.setdefault(place, seen.error)
    return [
        Found("line", printable(f"{file}, line {line}: this line {error[:160]}"), (line,), file)
        for (file, line), error in list(errors.items())[:2]
    ]


def unread_arguments(outline: Outline) -> list[str]:
    """Those of the task's function, without its helpers'."""
    return outline[0][3] if outline else []


def _unread(outline: Outline) -> list[Found]:
    said = "The argument `{}` has no effect: your code never reads it."
    return [
        Found("pattern", said.format(name), (first,), file)
        for file, first, _, unread in outline[:1]
        for name in unread[:2]
    ]
