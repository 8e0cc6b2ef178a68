"""Times a command, and watches its memory."""

import contextlib
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import psutil

REPEATS = 3


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    """The most that the command's processes held at once; 0 unless it was watched."""


def median_of_each(measure: Callable[[], Iterable[float]], repeats: int = REPEATS) -> list[float]:
    """Times that will be compared are taken in turns, so that a slow minute touches them alike."""
    rounds = [list(measure()) for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def timed(
    tool: str, *arguments: object, cwd: Path, env: Mapping[str, str], watch: bool = False
) -> Timing:
    command = [str(Path(sys.executable).with_name(tool)), *map(str, arguments)]
    peak = 0
    with tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        with subprocess.Popen(command, cwd=cwd, env=env, stdout=output, stderr=output) as process:
            while watch and process.poll() is None:
                with contextlib.suppress(psutil.Error):
                    top = psutil.Process(process.pid)
                    family = [top, *top.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                time.sleep(0.2)
        seconds = time.perf_counter() - began
        if process.returncode:
            output.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{output.read()[-2000:]}")
    return Timing(seconds, peak / 1e6)
