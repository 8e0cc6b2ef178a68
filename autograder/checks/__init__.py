"""Hidden graders: what they import, and how they are collected and run."""

from autograder.course.mistakes import Mistake
from autograder.sandbox.session import call_many, repeat
from autograder.selfcheck import Mismatch, expect, expect_raises, require

from .memo import once

__all__ = [
    "Mismatch",
    "Mistake",
    "call_many",
    "expect",
    "expect_raises",
    "once",
    "repeat",
    "require",
]
