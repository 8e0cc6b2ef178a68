"""Usage, as root: open_python.py UID COMMAND...

Runs the command as that user, in a mount namespace of its own where this Python and this checkout
can be reached even if they lie in a private home folder. Nothing changes outside the namespace.
"""

import ctypes
import os
import sys
from pathlib import Path

CLONE_NEWNS, MS_BIND, MS_REC, MS_PRIVATE = 0x20000, 0x1000, 0x4000, 0x40000
NO_NAMESPACES = 77
libc = ctypes.CDLL(None, use_errno=True) if sys.platform == "linux" else None


def mount(source, target, kind, flags, options=None):
    if libc.mount(source.encode(), os.fsencode(target), kind, flags, options):
        raise OSError(ctypes.get_errno(), f"mount on {target}")


def open_up(folders):
    handles = {folder: os.open(folder, os.O_PATH) for folder in sorted(folders)}
    for folder in handles:
        closed = [parent for parent in folder.parents if not parent.stat().st_mode & 1]
        if closed:
            mount("tmpfs", closed[-1], b"tmpfs", 0, b"mode=755")
        if not folder.exists():
            folder.mkdir(parents=True)
            mount(f"/proc/self/fd/{handles[folder]}", folder, None, MS_BIND | MS_REC)


if __name__ == "__main__":
    if libc.unshare(CLONE_NEWNS):
        sys.exit(NO_NAMESPACES)
    mount("none", "/", None, MS_REC | MS_PRIVATE)
    os.umask(0o022)
    also = os.environ.get("ALSO_OPEN", "").split(os.pathsep)
    needed = [sys.base_prefix, sys.prefix, Path(__file__).parents[1], *filter(None, also)]
    open_up({Path(folder).resolve() for folder in needed})
    if user := int(sys.argv[1]):
        os.setgroups([])
        os.setgid(user)
        os.setuid(user)
    os.execv(sys.argv[2], sys.argv[2:])
