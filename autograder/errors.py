"""Errors that end a command. Each message names the cause and the remedy."""


class AutograderError(Exception):
    exit_code = 3


class UsageError(AutograderError):
    """The call was wrong."""

    exit_code = 2


class CannotGrade(AutograderError):
    """A fault of the grader or the machine, never of the student."""
