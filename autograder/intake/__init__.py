"""Finds the work in whatever a student handed in. Nothing here runs it or changes it."""

from .submission import Submission, from_files, from_source, read_submission

__all__ = ["Submission", "from_files", "from_source", "read_submission"]
