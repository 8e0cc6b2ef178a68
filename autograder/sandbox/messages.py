"""The messages between judge and child. Each is sent as four bytes of length, then its body."""

import msgspec

from autograder.common.program import Cell as Cell
from autograder.common.program import Program
from autograder.wire import packed

from .objects import Shape

HEADER_BYTES = 4
OUT_OF_MEMORY_EXIT = 171


class _Message(msgspec.Struct, tag=True, array_like=True):
    pass


class Ready(_Message):
    """The child is confined. It is the last message before untrusted code runs."""

    problem: str = ""


class Load(_Message):
    program: Program
    skip: list[str]
    """Top-level statements that stopped an earlier attempt."""
    definitions_only: bool
    lent: list[str]
    """Functions to replace with calls to the judge."""
    shapes: dict[str, Shape] = {}
    """The tasks that are classes."""


class Reached(_Message):
    """A top-level statement is about to run."""

    place: str


class Loaded(_Message):
    """The fields of `common.program.Inventory`."""

    written: list[str]
    unwritten: list[str]
    uses: dict[str, list[str]]
    notes: list[str]
    unreadable: bool
    undone: list[str] = []


class Call(_Message):
    """Call `target` on each row of arguments, `times` times."""

    number: int
    target: str | int
    arguments: bytes
    rngs: list[list[str]]
    times: int = 1
    forget_handles: bool = False
    member: str = ""
    """The target's method or operation to call, in place of the target itself."""


class Change(msgspec.Struct, array_like=True):
    argument: str
    before: str
    after: str


class Returned(_Message):
    number: int
    values: bytes
    rngs: list[list[str]]
    change: Change | None = None
    printed: str = ""


class Raised(_Message):
    number: int
    kinds: list[str]
    """The exception's class and its bases, by name."""
    message: str
    traceback: list[str] = []
    printed: str = ""
    row: int = 0


Message = Ready | Load | Reached | Loaded | Call | Returned | Raised

parse = msgspec.msgpack.Decoder(Message).decode


def frame(message: Message) -> bytes:
    data = packed(message, HEADER_BYTES)
    data[:HEADER_BYTES] = (len(data) - HEADER_BYTES).to_bytes(HEADER_BYTES, "big")
    return bytes(data)
