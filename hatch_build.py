"""Puts the course into the wheel, laid out as it is in the checkout."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COURSE_FOLDERS = ("assignments", "solutions", "data", "autograder/graders")


class CourseHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # reads the course from the checkout
            return
        root = Path(self.root)
        build_data["force_include"]["constraints.txt"] = "autograder/_course/constraints.txt"
        for folder in COURSE_FOLDERS:
            for path in (root / folder).rglob("*"):
                inside = path.relative_to(root)
                if path.is_file() and not any(p.startswith((".", "__pyc")) for p in inside.parts):
                    build_data["force_include"][str(path)] = f"autograder/_course/{inside}"
