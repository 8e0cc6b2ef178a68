"""Measures and empties the folder that a child may write in."""

import os
from pathlib import Path

from .policy import Limits

DEEPEST = 40


def is_overfull(scratch: Path, limits: Limits, pid: int) -> bool:
    size = count = 0
    pending = [(str(scratch), 0)]
    try:
        while pending:
            folder, depth = pending.pop()
            for entry in os.scandir(folder):
                count += 1
                size += entry.stat(follow_symlinks=False).st_size
                if count > limits.scratch_files or depth > DEEPEST:
                    return True
                if entry.is_dir(follow_symlinks=False):
                    pending.append((entry.path, depth + 1))
    except FileNotFoundError:  # removed meanwhile; the next look will tell
        return False
    except OSError:  # a folder made unreadable, or a path made too long, to hide what it holds
        return True
    return size + _deleted_but_open(pid) > limits.scratch_bytes


def _deleted_but_open(pid: int) -> int:
    try:
        files = [entry.stat() for entry in os.scandir(f"/proc/{pid}/fd")]
    except OSError:
        return 0
    return sum(file.st_size for file in files if file.st_nlink == 0)


def empty(scratch: Path) -> None:
    """Remove everything inside, whatever its depth and permissions."""
    os.chmod(scratch, 0o700)
    while entries := list(os.scandir(scratch)):
        for entry in entries:
            if not entry.is_dir(follow_symlinks=False):
                os.unlink(entry.path)
                continue
            os.chmod(entry.path, 0o700)
            # Lifting the contents up keeps every path short and needs no recursion.
            for inner in list(os.scandir(entry.path)):
                if inner.is_dir(follow_symlinks=False):
                    os.chmod(inner.path, 0o700)
                os.rename(inner.path, scratch / os.urandom(8).hex())
            os.rmdir(entry.path)
