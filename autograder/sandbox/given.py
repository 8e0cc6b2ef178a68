"""Makes a folder importable under a chosen name, without putting its parent on the path."""

import contextlib
import importlib.util
import pkgutil
import sys
from pathlib import Path
from types import ModuleType


def import_package(name: str, folder: str | Path) -> ModuleType:
    start = Path(folder, "__init__.py")
    known = sys.modules.get(name)
    if known is not None and getattr(known, "__file__", None) == str(start):
        return known
    for stale in [key for key in sys.modules if key.startswith(f"{name}.")]:
        del sys.modules[stale]
    spec = importlib.util.spec_from_file_location(name, start)
    assert spec and spec.loader
    package = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    return package


def import_whole_package(name: str, folder: str | Path) -> None:
    """With its modules, which an unprivileged child might not be able to read later."""
    import_package(name, folder)
    for module in pkgutil.iter_modules([str(folder)], f"{name}."):
        # One that cannot load now fails only for a student who imports it.
        with contextlib.suppress(Exception):
            if not module.name.endswith(".__main__"):
                importlib.import_module(module.name)
