"""Keeps the judge and a child on one core while they trade short calls.

Only one of the two runs at a time, and waking another core for each call costs more than most
calls do. Where the system refuses, they run wherever it puts them.
"""

import contextlib
import ctypes
import functools
import os
import threading


class _Held(threading.local):
    # The kernel keeps the allowed cores for each thread, and a caller may grade in several.
    allowed: set[int] | None = None


_held = _Held()
_libc = functools.cache(lambda: ctypes.CDLL(None))


def share_core(pid: int) -> None:
    """Move the child to this thread's core, and stay there until `leave_core`."""
    with contextlib.suppress(OSError, ValueError, AttributeError):
        core = {_libc().sched_getcpu()}
        _held.allowed = _held.allowed or os.sched_getaffinity(0)
        os.sched_setaffinity(pid, core)
        os.sched_setaffinity(0, core)


def leave_core(pid: int | None = None) -> None:
    """Let this thread, and the child if one is given, run on any of their cores again."""
    allowed, _held.allowed = _held.allowed, None
    with contextlib.suppress(OSError):
        if allowed:
            os.sched_setaffinity(0, allowed)
        if pid:
            os.sched_setaffinity(pid, os.sched_getaffinity(0))
