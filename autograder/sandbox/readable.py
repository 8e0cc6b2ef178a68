"""Works out what a confined child may read: Python, its libraries and the given packages."""

import sys
from collections.abc import Iterator
from pathlib import Path

from .policy import Setup

SYSTEM_LIBRARIES = ("/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/local/lib")
SYSTEM_FILES = ("/etc/ld.so.cache", "/etc/localtime", "/usr/share/zoneinfo", "/dev/urandom")
# Any other Python's packages, and any installed copy of the autograder, may hold the course.
# pip renames a package to "~..." while it replaces it.
PRIVATE = ("autograder", "nlp_autograder", "site-packages", "dist-packages", "~")


def readable_paths(setup: Setup) -> list[Path]:
    secrets = [Path(secret).resolve() for secret in setup.secrets]
    paths = [Path(path) for path in SYSTEM_FILES]
    for folder in map(Path, setup.libraries):
        paths += [entry for entry in _entries(folder) if not entry.name.startswith(PRIVATE)]
    for folder in {Path(f).resolve() for f in (*SYSTEM_LIBRARIES, f"{sys.base_prefix}/lib")}:
        paths += [entry for entry in _entries(folder) if _is_native_library(entry)]
    allowed = [part for path in paths for part in _without(path, secrets)]
    return allowed + [Path(folder) for folder in setup.given.values()]


def _is_native_library(entry: Path) -> bool:
    return ".so" in entry.name or "-linux-" in entry.name or entry.name in ("locale", "gconv")


def _entries(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except OSError:
        return []


def _without(path: Path, secrets: list[Path]) -> Iterator[Path]:
    """Landlock can only allow, so a folder that holds a secret is allowed piece by piece."""
    real = f"{path.resolve()}/"
    if not path.exists() or any(real.startswith(f"{secret}/") for secret in secrets):
        return
    if not any(f"{secret}/".startswith(real) for secret in secrets):
        yield path
        return
    for entry in _entries(path):
        if not entry.is_symlink():
            yield from _without(entry, secrets)
