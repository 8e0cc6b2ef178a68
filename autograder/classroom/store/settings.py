"""The options of earlier runs, which a rerun keeps unless it is told otherwise."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import msgspec

from autograder.classroom.choices import Layout
from autograder.classroom.people import Remarks
from autograder.classroom.sheets.table import Sheet
from autograder.errors import UsageError

from .folder import FORMAT_VERSION, SETTINGS, WRITTEN, OutputFolder

SHEETS = ("roster", "marks", "extensions", "times", "moodle_worksheet")


class Settings(msgspec.Struct, kw_only=True):
    """Each field is named after its option. Paths are absolute."""

    format_version: int = FORMAT_VERSION
    assignment: str
    course: str | None = None
    seed: int | None = None
    layout: Layout | None = None
    roster: str | None = None
    marks: str | None = None
    extensions: str | None = None
    times: str | None = None
    moodle_worksheet: str | None = None
    canvas_column: str | None = None
    nbgrader: str | None = None
    due: str | None = None
    timezone: str | None = None
    late_penalty: float | None = None
    late_cap: float | None = None
    grace: float | None = None


OPTIONS = Settings.__struct_fields__[2:]


def flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def merge_settings(
    folder: OutputFolder,
    assignment: str,
    given: Mapping[str, Any],
    forget: Collection[str],
    remarks: Remarks,
) -> Settings:
    settings = folder.read_json(SETTINGS, Settings) or Settings(assignment=assignment)
    if settings.assignment != assignment:
        raise UsageError(
            f"{folder.path} holds the grades of {settings.assignment}. Give {assignment} its own "
            "--out."
        )
    for name in forget:
        if (option := name.lstrip("-").replace("-", "_")) not in OPTIONS:
            known = ", ".join(flag(option)[2:] for option in OPTIONS)
            raise UsageError(f"--forget does not know {name!r}. It takes one of: {known}.")
        setattr(settings, option, None)
    kept = []
    for option in OPTIONS:
        old, new = getattr(settings, option), given.get(option)
        if isinstance(new, Path):
            new = str(new.resolve())
        if new is not None:
            setattr(settings, option, new)
            if option in SHEETS and old not in (None, new):
                remarks.notes.append(f"{flag(option)} {new} takes the place of {old}.")
        elif old is not None:
            kept.append(f"{flag(option)} {old.value if isinstance(old, Layout) else old}")
    if kept:
        remarks.notes.append(f"Kept from an earlier run (--forget drops one): {', '.join(kept)}.")
    return settings


def read_sheets(
    folder: OutputFolder, settings: Settings, given: Mapping[str, Any], remarks: Remarks
) -> dict[str, Sheet]:
    """Each file as it is now, or the folder's copy if a remembered one is gone."""
    sheets = {}
    for option in SHEETS:
        if getattr(settings, option) is None:
            continue
        path = source = Path(getattr(settings, option))
        if path.parent == folder.path.resolve() and path.name in WRITTEN:
            raise UsageError(f"Each run replaces {path}. Give {flag(option)} a copy of it.")
        if not path.exists() and given.get(option) is None:
            source = folder.path / _copy_name(option)
            remarks.notes.append(f"{path} is gone, so its copy {source} was used.")
        try:
            sheets[option] = Sheet(path.name, source.read_bytes())
        except OSError as error:
            raise UsageError(
                f"Could not read {source} ({error.strerror}). Give {flag(option)} a CSV file."
            ) from None
    return sheets


def save_settings(folder: OutputFolder, settings: Settings, sheets: Mapping[str, Sheet]) -> None:
    folder.write_json(SETTINGS, settings, durable=True)
    for option, sheet in sheets.items():
        folder.write(_copy_name(option), sheet.data, durable=True)


def _copy_name(option: str) -> str:
    return f"inputs/{flag(option)[2:]}.csv"
