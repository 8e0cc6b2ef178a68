"""Builds the file to hand in."""

import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .folder import MANIFEST, Folder, Problem
from .work import UNANSWERED, Work, read_text, read_work

IMPORTED = re.compile(r"(?:^|[;:])[ \t]*(?:from[ \t]+(\w+)|import[ \t]+([^#;\n]+))", re.MULTILINE)
HEADING = re.compile(r"^#+ *Question (\d+)\b.*", re.MULTILINE | re.IGNORECASE)
NOT_AN_ANSWER = re.compile(rf"(?s)\A\s*<!--.*?-->|{UNANSWERED}")


def build_zip(folder: Folder, work: Work) -> tuple[Path, list[str], list[str]]:
    """The zip, the names in it, and the numbers of the questions that have no answer."""
    files = {f"{folder.id}{work.path.suffix.lower()}": work.path.read_bytes()}
    for path in _helpers(folder, work):
        files[path.relative_to(work.path.parent).as_posix()] = path.read_bytes()
    text, answered = _written_answers(folder, work)
    if text:
        files["answers.md"] = text.encode()
    path = folder.root / f"{folder.id}-submission.zip"
    partial = path.with_suffix(".part")
    with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    partial.replace(path)
    unanswered = [key.removeprefix("question_") for key in folder.questions if key not in answered]
    return path, list(files), unanswered


@contextmanager
def unpacked(folder: Folder, archive: Path) -> Iterator[Folder]:
    """A fresh folder with the given files and the zip's, and nothing else of the student's."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        root = Path(scratch).resolve()
        own = (f"{folder.id}.py", f"{folder.id}.ipynb")
        for name in [*folder.files, MANIFEST]:
            if name not in own and (folder.root / name).is_file():
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder.root / name, root / name)
        with zipfile.ZipFile(archive) as opened:
            opened.extractall(root)
        yield Folder.open(root)


def _helpers(folder: Folder, work: Work) -> list[Path]:
    """The modules beside the work that it imports, directly or not."""
    given = {name.split("/")[0] for name in folder.files if "/" in name}
    seen, found, pending = {folder.id, *given}, [], [work.source]
    while pending:
        imports = " ".join(" ".join(match) for match in IMPORTED.findall(pending.pop()))
        for name in sorted(set(re.findall(r"\w+", imports)) - seen):
            seen.add(name)
            package = work.path.parent / name
            paths = [package.with_suffix(".py")]
            if not (package / "pyvenv.cfg").exists():
                paths += sorted(package.rglob("*.py"))
            for path in filter(Path.is_file, paths):
                found.append(path)
                pending.append(read_text(path))
    return found


def _written_answers(folder: Folder, work: Work) -> tuple[str, set[str]]:
    """The text of answers.md, and the questions that are answered anywhere in the zip."""
    path = folder.root / "answers.md"
    text = read_text(path) if path.is_file() else ""
    parts = HEADING.split(text)
    numbered = zip(parts[1::2], parts[2::2], strict=True)
    answers = [*work.answers.items(), *((f"question_{n}", answer) for n, answer in numbered)]
    answered = {key for key, answer in answers if NOT_AN_ANSWER.sub("", answer).strip()}
    # Someone who codes in the .py file may still have answered in the notebook.
    with suppress(Problem):
        for key, answer in read_work(folder.root / f"{folder.id}.ipynb").answers.items():
            if key not in answered and NOT_AN_ANSWER.sub("", answer).strip():
                text += f"\n## Question {key.removeprefix('question_')}\n\n{answer}\n"
                answered.add(key)
    return text, answered
