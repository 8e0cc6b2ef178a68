"""A known wrong solution, written as a change to the reference."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from autograder.errors import CannotGrade

from .source import replace_regions, split_at_function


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

    def apply(self, solution: str) -> str:
        before, function, after = split_at_function(solution, self.function or self.task)
        if self.body:
            function = replace_regions(function, self.body)
        head, marker, body = function.rpartition("### BEGIN SOLUTION")
        for old, new in self.edits.items():
            if body.count(old) != 1:
                raise CannotGrade(
                    f"The mistake {self.name} of {self.task} no longer fits the solution: one "
                    f"of its edits matches {body.count(old)} places, not one. Update mistakes.py."
                )
            body = body.replace(old, new)
        return before + head + marker + body + after
