"""Each student's stored result: what `grade --json` prints, with the student and the code."""

import msgspec

from autograder.classroom.text import file_stem
from autograder.intake import Submission
from autograder.result import FORMAT_VERSION, Result

from .folder import Damaged, OutputFolder


class Source(msgspec.Struct):
    name: str
    text: str


class Record(Result, kw_only=True):
    student: str
    code: list[Source]
    """The file or the notebook cells that were graded, then the helper modules."""


def record_name(student: str) -> str:
    return f"results/{file_stem(student)}.json"


def save_record(folder: OutputFolder, student: str, submission: Submission, result: Result) -> None:
    code = []
    if program := submission.program:
        code = [Source(cell.label, cell.source) for cell in program.cells]
        code += [Source(name, text) for name, text in sorted(program.helpers.items())]
    record = Record(student=student, code=code, **msgspec.structs.asdict(result))
    folder.write_json(record_name(student), record)


def load_record(folder: OutputFolder, student: str) -> Record | None:
    """None also for a damaged file, since grading again mends it."""
    try:
        return folder.read_json(record_name(student), Record, FORMAT_VERSION)
    except Damaged:
        return None
