"""Recognises how a download is laid out, and parts it by student."""

import functools
import re
from collections import Counter
from dataclasses import dataclass, field

from autograder.classroom.choices import Layout
from autograder.classroom.people import Student
from autograder.classroom.sheets.dates import parse_time
from autograder.classroom.text import one_line
from autograder.errors import CannotGrade
from autograder.intake.gather import Gathered

from .tree import InZip, Node

CANVAS = re.compile(
    r"(?:(?:LATE_)?(?P<anonymous>anon_[A-Za-z0-9]{5})|(?P<name>\w*?)(?:_LATE)?_(?P<id>\d+))"
    r"_(?:\d+_(?P<file>.+)|(?P<page>text|link)\.html)",
    re.DOTALL,
)
MOODLE = re.compile(
    r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_(?P<plugin>[a-z]+)(?:_(?P<file>.*))?", re.DOTALL
)
LOOSE_WORK = re.compile(r"(?is)(.+?)(?:\.py)*\.(?:py|ipynb|zip)(?:\.txt|\.json)?")
RESUBMITTED = re.compile(r"-\d+(?=\.\w+$)")
TIMESTAMP = "timestamp.txt"


@dataclass
class Download:
    layout: Layout
    root: Node
    students: dict[str, Student] = field(default_factory=dict)
    strays: list[str] = field(default_factory=list)
    """Files that belong to no student."""
    _parts: dict[str, list[tuple[str, Node]]] = field(default_factory=dict)

    def hand_in(self, id: str, name: str, node: Node) -> Student:
        if id not in self.students:
            parts = self._parts[id] = []
            self.students[id] = Student(one_line(id), gather=functools.partial(_gather, parts))
        self._parts[id].append((name, node))
        return self.students[id]


def _gather(parts: list[tuple[str, Node]], gathered: Gathered) -> None:
    for name, node in parts:
        if node.is_link:
            raise CannotGrade(
                f"{node.name} is a link, and links are not followed. Put a copy in its place."
            )
        node.add_to(
            gathered, f"copy {len(gathered.files)}/{name}" if name in gathered.files else name
        )


def read_download(root: Node, assignment: str, layout: Layout | None) -> Download:
    root = _unwrapped(root, assignment)
    download = Download(layout or _recognise(root, assignment), root)
    for node in root.children():
        if download.layout == Layout.CANVAS:
            _take_canvas(download, node)
        elif download.layout == Layout.MOODLE:
            _take_moodle(download, node)
        elif download.layout == Layout.NBGRADER:
            _take_nbgrader(download, node, assignment)
        elif node.is_folder:
            download.hand_in(node.name, node.name, node)
        elif work := LOOSE_WORK.fullmatch(node.name):
            download.hand_in(work[1], node.name, node)
        elif node.is_link:
            download.hand_in(node.name, node.name, node)
        else:
            download.strays.append(node.name)
    return download


def _unwrapped(root: Node, assignment: str) -> Node:
    """Steps into a zip's one top folder, and into an nbgrader course's submitted/."""
    top = root.children()
    if isinstance(root, InZip) and len(top) == 1 and not MOODLE.fullmatch(top[0].name):
        inner = top[0].children()
        own_names = (assignment, f"{assignment}.py", f"{assignment}.ipynb")
        if inner and not any(node.name.lower() in own_names for node in inner):
            root, top = top[0], inner
    named = {node.name: node for node in top}
    if "submitted" in named and named.keys() & {"source", "gradebook.db", "nbgrader_config.py"}:
        return named["submitted"]
    return root


def _recognise(root: Node, assignment: str) -> Layout:
    nodes = root.children()
    votes = Counter(_layout_of(node, assignment) for node in nodes)
    # A student's own folder may hold a timestamp.txt too, so one alone proves nothing.
    if 2 * votes[Layout.NBGRADER] > len(nodes):
        return Layout.NBGRADER
    if root.name == "submitted" and _has_assignments(nodes, assignment):
        return Layout.NBGRADER
    for layout in (Layout.MOODLE, Layout.CANVAS):
        if votes[layout] > votes[Layout.FOLDERS] + votes[Layout.NBGRADER]:
            return layout
    return Layout.FOLDERS


def _layout_of(node: Node, assignment: str) -> Layout | None:
    if MOODLE.fullmatch(node.name):
        return Layout.MOODLE
    if not node.is_folder:
        if CANVAS.fullmatch(node.name):
            return Layout.CANVAS
        return Layout.FOLDERS if LOOSE_WORK.fullmatch(node.name) else None
    stamped = any(_child(inner, TIMESTAMP) for inner in _readable_children(node))
    return Layout.NBGRADER if stamped else Layout.FOLDERS


def _has_assignments(nodes: list[Node], assignment: str) -> bool:
    """Whether the students' folders hold only folders, and this assignment's among them."""
    inner = [_readable_children(node) for node in nodes if node.is_folder]
    nested = sum(all(child.is_folder for child in children) for children in inner)
    return 2 * nested > len(inner) and any(c.name == assignment for cs in inner for c in cs)


def _readable_children(node: Node) -> list[Node]:
    try:
        return node.children()
    except OSError:  # reported for that student alone, when the work is read
        return []


def _child(node: Node, name: str) -> Node | None:
    return next((child for child in _readable_children(node) if child.name == name), None)


def _take_canvas(download: Download, node: Node) -> None:
    match = CANVAS.fullmatch(node.name)
    if not match:
        download.strays.append(node.name)
        return
    file = RESUBMITTED.sub("", match["file"]) if match["file"] else f"{match['page']}.html"
    student = download.hand_in(match["anonymous"] or match["id"], file, node)
    student.name, student.canvas_id = match["name"] or "", match["id"] or ""
    student.late_in_lms = "LATE_" in node.name[: match.start("id" if match["id"] else "anonymous")]


def _take_moodle(download: Download, node: Node) -> None:
    match = MOODLE.fullmatch(node.name)
    if not match:
        download.strays.append(node.name)
        return
    student = download.hand_in(match["id"], match["file"] or match["plugin"], node)
    student.name, student.moodle_id = one_line(match["name"]), match["id"]


def _take_nbgrader(download: Download, node: Node, assignment: str) -> None:
    if not (node.is_folder or node.is_link):
        download.strays.append(node.name)
        return
    try:
        work = next((child for child in node.children() if child.name == assignment), None)
    except OSError:
        work = node
    if node.is_link:
        work = node
    if work is None:
        download.students[node.name] = Student(one_line(node.name))
        return
    student = download.hand_in(node.name, work.name, work)
    if stamp := _child(work, TIMESTAMP):
        try:
            student.submitted = parse_time(stamp.head().decode("utf-8-sig"), "UTC")
        except (ValueError, OSError):
            student.flags.append(f"{TIMESTAMP} does not hold a time that can be read.")
