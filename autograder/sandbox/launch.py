"""The judge's handle on the processes that run submissions."""

import os
import site
import socket
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Protocol

import msgspec

from autograder.course.layout import ENGINE
from autograder.errors import CannotGrade

from .cores import leave_core, share_core
from .policy import KERNEL, UNCONFINED, Confinement, Limits, Setup

ENVIRONMENT = {
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "MALLOC_ARENA_MAX": "1",
}
# Python, or its linear algebra, may not work without these.
INHERITED = ("LD_LIBRARY_PATH", "SYSTEMROOT", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
BOOT = "import sys; sys.path[:] = sys.argv[2:]; from autograder.sandbox.{} import main; main()"
ZYGOTE_PATIENCE_SECONDS = 120


class Process(Protocol):
    """One running child."""

    channel: socket.socket

    def cpu_seconds(self) -> float: ...

    def is_asleep(self) -> bool: ...

    def keep_near(self, is_wanted: bool) -> None:
        """A hint: whether it should run on the judge's core."""

    def stop(self, explain: bool = False) -> tuple[int | None, str]:
        """End it. Returns its exit code, if it ended by itself, and any limit that it broke."""


def library_folders() -> list[str]:
    """Python's own folders and site-packages: not the checkout, nor the current folder."""
    standard = Path(os.__file__).parent
    folders = [standard, standard / "lib-dynload", Path(sys.base_prefix, "DLLs")]
    packages = {*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("purelib")}
    for name in ("numpy", "msgspec"):
        spec = find_spec(name)
        packages.add(str(Path(spec.origin).parents[1]) if spec and spec.origin else "")
    folders += [Path(entry) for entry in sys.path if entry and entry in packages]
    return [str(folder) for folder in dict.fromkeys(folders) if folder.is_dir()]


def start_python(module: str, setup: Setup, **options: Any) -> subprocess.Popen[bytes]:
    """A new interpreter with none of the judge's memory, environment or open files."""
    leave_core()  # or the new process would inherit a single core for life
    environment = {name: os.environ[name] for name in INHERITED if name in os.environ}
    command = [sys.executable, "-S", "-c", BOOT.format(module), msgspec.json.encode(setup).decode()]
    return subprocess.Popen(
        [*command, str(ENGINE.parent), *setup.libraries],
        env={**ENVIRONMENT, **environment, "TMPDIR": tempfile.gettempdir()},
        start_new_session=True,
        **options,
    )


class Sandbox:
    """Runs one child at a time, under the first of `choices` that this machine offers."""

    def __init__(
        self,
        given: Mapping[str, Path],
        secrets: Sequence[Path],
        choices: Sequence[Confinement] = (KERNEL,),
        limits: Limits | None = None,
    ) -> None:
        self.limits = limits or Limits()
        self._setup = Setup(
            tuple(choices),
            self.limits,
            {name: str(folder) for name, folder in given.items()},
            library_folders(),
            [str(path) for path in secrets],
        )
        self._confinement: Confinement | None = None
        self._zygote: subprocess.Popen[bytes] | None = None
        self._start_zygote()

    def _start_zygote(self) -> None:
        """Does not wait, so that the zygote starts while the judge loads its tests."""
        if sys.platform != "linux" or self._setup.choices[0] == UNCONFINED:
            return
        self._control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._control.settimeout(ZYGOTE_PATIENCE_SECONDS)
        with theirs:
            self._zygote = start_python(
                "zygote", self._setup, stdin=theirs, stdout=subprocess.DEVNULL, cwd="/"
            )

    @property
    def confinement(self) -> Confinement:
        if self._confinement is None:
            if self._zygote is None:
                self._start_zygote()
            kind, reasons = UNCONFINED, [f"confinement needs Linux, and this is {sys.platform}"]
            if self._zygote:
                kind, reasons = self.ask()
            if kind not in self._setup.choices:
                self.close()
                raise CannotGrade(
                    f"This machine cannot confine a submission ({'; '.join(reasons)}). Grade on "
                    "Linux 5.13 or later with libseccomp, or pass --allow-unconfined to run it "
                    "in a separate process that can read and change all that you can."
                )
            self._confinement = kind
        return self._confinement

    def spawn(self) -> Process:
        if self.confinement == UNCONFINED:
            from .portable import PlainProcess

            return PlainProcess(self._setup)
        ours, theirs = socket.socketpair()
        with theirs:
            return _ForkedProcess(self, self.ask(b"spawn", [theirs.fileno()]), ours)

    def ask(self, command: bytes = b"", channels: Sequence[int] = ()) -> Any:
        try:
            if self._zygote is None:
                raise ConnectionError
            if command:
                socket.send_fds(self._control, [command], channels)
            return msgspec.json.decode(self._control.recv(1 << 16))
        except (OSError, msgspec.DecodeError):
            self.close()
            raise CannotGrade(
                "The process that starts submissions ended or did not answer. Check that the "
                "machine has free memory and a writable temporary folder, then grade again."
            ) from None

    def close(self) -> None:
        """End the zygote and its child. The next `spawn` starts afresh."""
        zygote, self._zygote, self._confinement = self._zygote, None, None
        if zygote:
            self._control.close()
            try:
                zygote.wait(10)
            except subprocess.TimeoutExpired:
                zygote.kill()
                zygote.wait()


class _ForkedProcess:
    def __init__(self, sandbox: Sandbox, pid: int, channel: socket.socket) -> None:
        self._sandbox = sandbox
        self._pid = pid
        self.channel = channel

    def cpu_seconds(self) -> float:
        try:
            return time.clock_gettime((~self._pid << 3) | 2)  # as clock_getcpuclockid(3) does
        except OSError:  # some containers hide other processes' clocks
            fields = self._status()
            return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK") if fields else 0

    def is_asleep(self) -> bool:
        return self._status()[:1] not in ([b"R"], [b"D"])

    def keep_near(self, is_wanted: bool) -> None:
        (share_core if is_wanted else leave_core)(self._pid)

    def _status(self) -> list[bytes]:
        try:
            return Path(f"/proc/{self._pid}/stat").read_bytes().rpartition(b")")[2].split()
        except OSError:
            return []

    def stop(self, explain: bool = False) -> tuple[int | None, str]:
        leave_core()
        with self.channel:
            code, offence = self._sandbox.ask(b"explain" if explain else b"stop")
        return code, offence
