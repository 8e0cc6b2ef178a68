"""Gives the student's code harmless stand-ins for the screen, the keyboard and chance."""

import builtins
import importlib.abc
import importlib.machinery
import io
import random
import sys
import types
from collections.abc import Iterator
from typing import Any

import numpy as np

KEPT_CHARACTERS = 600
# Nothing that these do is graded, and a grade must not depend on whether they are installed.
PLOTTING = ("matplotlib", "seaborn", "pylab")
INERT_PACKAGES = (*PLOTTING, "IPython", "selfcheck")


class _Discard(io.RawIOBase):
    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        return len(data)


class Screen(io.TextIOBase):
    """Keeps the beginning of what is printed, and makes further prints cost nothing."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.text = ""
        self.plots = 0
        self.buffer = _Discard()

    def write(self, text: str) -> int:
        if len(self.text) <= KEPT_CHARACTERS:
            self.text += text[: KEPT_CHARACTERS + 1]
        return len(text)

    def fileno(self) -> int:
        return 1

    def reconfigure(self, **_: Any) -> None:
        """Scripts written on Windows call this to choose UTF-8."""

    def take(self) -> str:
        text, self.text = self.text, ""
        if len(text) > KEPT_CHARACTERS:
            text = text[:KEPT_CHARACTERS] + "\n... (the rest is cut)"
        return text.encode(errors="backslashreplace").decode()


screen = Screen()


class _Inert(types.ModuleType):
    """Accepts any use and does nothing."""

    def __getattr__(self, name: str) -> "_Inert":
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *_: Any, **__: Any) -> "_Inert":
        screen.plots += self.__name__.startswith(PLOTTING)
        return self

    def __getitem__(self, _: Any) -> "_Inert":
        return self

    def __setitem__(self, *_: Any) -> None:
        pass

    def __iter__(self) -> Iterator["_Inert"]:
        return iter((self, self))  # fig, ax = plt.subplots()


class _InertFinder(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, name: str, *_: Any, **__: Any) -> importlib.machinery.ModuleSpec | None:
        if name.partition(".")[0] in INERT_PACKAGES:
            return importlib.machinery.ModuleSpec(name, self, is_package=True)
        return None

    def create_module(self, spec: importlib.machinery.ModuleSpec) -> types.ModuleType:
        return _Inert(spec.name)

    def exec_module(self, module: types.ModuleType) -> None:
        pass


def install() -> None:
    real_print = builtins.print

    def quiet_print(*values: Any, **options: Any) -> None:
        if len(screen.text) <= KEPT_CHARACTERS or (options.get("file") or sys.stdout) is not screen:
            real_print(*values, **options)

    def no_input(_: Any = "") -> str:
        raise EOFError("input() has nobody to ask while the work is graded")

    sys.stdout = sys.stderr = screen
    sys.stdin = io.StringIO()
    vars(builtins).update(print=quiet_print, input=no_input, display=quiet_print)
    vars(builtins).update(exit=sys.exit, quit=sys.exit)
    sys.meta_path.insert(0, _InertFinder())
    _seed_chance()


def _seed_chance() -> None:
    """Even code that answers at random gets the same grade twice."""
    entropy = random.Random(1)
    seed = random.Random.seed

    def seed_from_entropy(self: random.Random, a: Any = None, version: int = 2) -> None:
        seed(self, entropy.getrandbits(64) if a is None else a, version)

    random.seed(0)
    np.random.seed(0)
    setattr(random.Random, "seed", seed_from_entropy)  # noqa: B010
    vars(random).update(seed=types.MethodType(seed_from_entropy, vars(random)["_inst"]))
    vars(np.random.bit_generator).update(randbits=entropy.getrandbits)
