"""Brings final grades to the maximum that the LMS has for the assignment."""

import math

from autograder.classroom.people import Remarks
from autograder.classroom.standing import Rules, Standing


def scale_grades(
    standings: list[Standing], rules: Rules, maximum: float, file: str, remarks: Remarks
) -> list[float]:
    target = maximum
    if not rules.counts_written and math.isclose(maximum, rules.code_max + rules.written_max):
        target = rules.code_max  # the rest of the LMS's points are for answers not yet marked
    if any(not math.isclose(standing.final_max or 0, target) for standing in standings):
        remarks.notes.append(f"{file}: the final grades were scaled to {target:g} points.")
    return [round((s.final or 0) * target / (s.final_max or target), 2) for s in standings]
