"""A clean process that forks one confined child at a time, watches it, and cleans up after it.

It is started afresh with an empty environment and never sees a solution, a hidden test or a
submission, so a child inherits nothing worth finding in its memory.
"""

import gc
import importlib
import os
import select
import signal
import socket
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NoReturn

import msgspec

from . import messages, scratch
from .child import Child
from .confine import Jail
from .given import import_whole_package
from .policy import MIB, UNCONFINED, Setup

WATCH_MILLISECONDS = 20
CHANNEL = 3
PRELOADED = "cmath copy dataclasses heapq bisect json numpy.random statistics string".split()  # noqa: SIM905


class Zygote:
    def __init__(self, control: socket.socket, setup: Setup, folder: Path) -> None:
        self._control = control
        self._setup = setup
        self._folder = folder
        self._pid = 0
        self._offence = ""

    def run(self) -> None:
        jail, reasons = self._choose_jail()
        self._reply([jail.kind if jail else UNCONFINED, reasons])
        if jail is None:
            return
        gc.freeze()
        waiting = select.poll()
        waiting.register(self._control, select.POLLIN)
        while True:
            while not waiting.poll(WATCH_MILLISECONDS if self._pid else None):
                self._watch()
            command, channels, _, _ = socket.recv_fds(self._control, 16, 1)
            if command == b"spawn":
                self._reply(self._spawn(jail, channels[0]))
            elif command in (b"stop", b"explain"):
                self._reply(self.stop(patient=command == b"explain"))
            else:
                return

    def _reply(self, value: Any) -> None:
        self._control.send(msgspec.json.encode(value))

    def _choose_jail(self) -> tuple[Jail | None, list[str]]:
        reasons: list[str] = []
        for kind in self._setup.choices:
            if kind == UNCONFINED:
                break
            try:
                jail = Jail(kind, self._setup, self._folder)
                problem = self._try(jail)
            except Exception as error:
                problem = str(error)
            if not problem:
                return jail, reasons
            reasons.append(f"{kind}: {' '.join(problem.split())}")
        return None, reasons

    def _try(self, jail: Jail) -> str:
        ours, theirs = socket.socketpair()
        self._spawn(jail, theirs.detach())
        with ours:
            greeting = ours.recv(MIB)[messages.HEADER_BYTES :]
        self.stop()
        ready = messages.parse(greeting) if greeting else None
        return ready.problem if isinstance(ready, messages.Ready) else "a confined process died"

    def _spawn(self, jail: Jail, channel: int) -> int:
        self.stop()
        self._pid = os.fork()
        if self._pid == 0:
            self._become_child(jail, channel)
        os.close(channel)
        return self._pid

    def _become_child(self, jail: Jail, channel: int) -> NoReturn:
        try:
            os.chdir(self._folder)
            os.environ.update(HOME=str(self._folder), TMPDIR=str(self._folder))
            tempfile.tempdir = None
            try:
                jail.enter()
            except Exception as error:
                os.write(channel, messages.frame(messages.Ready(str(error) or repr(error))))
                raise
            self._control.close()
            os.dup2(1, 2)
            os.dup2(channel, CHANNEL)
            os.closerange(CHANNEL + 1, 1024)
            Child(CHANNEL, CHANNEL).run()
        finally:
            os._exit(1)

    def _watch(self) -> None:
        """Enforce the two limits that the kernel has no per-process setting for."""
        limits = self._setup.limits
        if len(os.listdir(f"/proc/{self._pid}/task")) > limits.threads:
            self._offence = f"started more than {limits.threads} threads"
        elif scratch.is_overfull(self._folder, limits, self._pid):
            self._offence = (
                f"wrote more than {limits.scratch_bytes // MIB} MB or {limits.scratch_files} files"
            )
        if self._offence:
            os.kill(self._pid, signal.SIGKILL)

    def stop(self, patient: bool = False) -> tuple[int | None, str]:
        """End the child. Returns its exit code, if it ended by itself, and any limit it broke."""
        if not self._pid:
            return None, ""
        ended, status = os.waitpid(self._pid, os.WNOHANG)
        deadline = time.monotonic() + 0.5
        while patient and not ended and time.monotonic() < deadline:
            time.sleep(0.002)
            ended, status = os.waitpid(self._pid, os.WNOHANG)
        if not ended:
            os.kill(self._pid, signal.SIGKILL)
            status = os.waitpid(self._pid, 0)[1]
        offence, self._offence, self._pid = self._offence, "", 0
        scratch.empty(self._folder)
        code = os.waitstatus_to_exitcode(status)
        return (code if ended or code != -signal.SIGKILL else None), offence


def main() -> None:
    gc.set_threshold(50_000)
    control = socket.socket(fileno=os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    setup = msgspec.json.decode(sys.argv[1], type=Setup)
    sys.path[:] = setup.libraries
    for name in PRELOADED:
        importlib.import_module(name)
    for name, path in setup.given.items():
        import_whole_package(name, path)
    sys.dont_write_bytecode = True
    folder = Path(tempfile.mkdtemp(prefix="autograder-scratch-")).resolve()
    zygote = Zygote(control, setup, folder)
    try:
        zygote.run()
    except ConnectionError:  # the judge was killed
        pass
    finally:
        zygote.stop()
        folder.rmdir()
    os._exit(0)
