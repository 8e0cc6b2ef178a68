"""Stops endless loops and endless prints, with nothing that only Unix has."""

import contextlib
import ctypes
import io
import sys
import threading
import time
from collections.abc import Callable, Iterator

KEPT_CHARACTERS = 600
KEPT_LINES = 12
GRACE_SECONDS = 1.0


class OutOfTime(BaseException):
    """Not an Exception, so that `except Exception` does not swallow it."""


class Printed(io.TextIOBase):
    """Keeps the beginning of what is printed."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self._text = ""

    def write(self, text: str) -> int:
        if len(self._text) <= KEPT_CHARACTERS:
            self._text += text[: KEPT_CHARACTERS + 1]
        return len(text)

    def reconfigure(self, **_: object) -> None:
        """Scripts written on Windows call this to choose UTF-8."""

    def __str__(self) -> str:
        kept = "".join(self._text[:KEPT_CHARACTERS].splitlines(True)[:KEPT_LINES])
        return kept.rstrip() + ("\n... (the rest is cut)" if kept != self._text else "")


@contextlib.contextmanager
def limited(
    seconds: float, printed: Printed, give_up: Callable[[], None] | None = None
) -> Iterator[None]:
    """Raise OutOfTime in the body after so much processor time, and collect its prints.

    `give_up` is called, in another thread, if the body catches that and goes on.
    """
    thread, finished = ctypes.c_ulong(threading.get_ident()), threading.Event()
    start, clock = time.process_time(), time.monotonic()

    def watch() -> None:
        while not finished.wait(0.1):
            # Processor time spares a busy machine; the clock spares NumPy's many threads.
            used = min(time.process_time() - start, time.monotonic() - clock)
            if give_up and used > seconds + GRACE_SECONDS:
                give_up()
            if used > seconds:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(OutOfTime))
                finished.wait(GRACE_SECONDS / 2)  # time to unwind, before it is raised again

    watcher = threading.Thread(target=watch, daemon=True)
    streams = sys.stdout, sys.stderr
    watcher.start()
    try:
        sys.stdout = sys.stderr = printed
        yield
    finally:
        sys.stdout, sys.stderr = streams
        finished.set()
        watcher.join()
