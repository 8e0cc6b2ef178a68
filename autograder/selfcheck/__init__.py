"""Runs the public checks. Released to students, so it imports nothing from the engine."""

from typing import Any

from .expectations import Mismatch, expect, expect_raises, require

__all__ = [
    "Mismatch",
    "check",
    "download_corpora",
    "expect",
    "expect_raises",
    "require",
    "start_notebook",
]

# The grader imports this package too, so what only a notebook needs is imported late.


def start_notebook() -> None:
    """Prepare a notebook for its `%%experiment` cells."""
    from .jupyter import register_experiments

    register_experiments()


def check(task: str | None = None, functions: dict[str, Any] | None = None) -> None:
    """Run the public checks of one task, or of all, on the notebook's functions."""
    from .jupyter import check_in_kernel

    check_in_kernel(task, functions)


def download_corpora() -> None:
    """What `python check.py --fetch` does, for a notebook."""
    from .fetch import fetch_corpora
    from .folder import Folder

    fetch_corpora(Folder.open())
