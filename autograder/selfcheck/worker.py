"""Runs the checks in a process of its own, so that `check.py` outlives whatever the work does."""

import dataclasses
import io
import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .folder import Folder, Problem
from .loading import load
from .public import FAILED, SLOW_ADVICE, TOO_SLOW, Outcome, collect, run_check
from .work import read_work

# The worker stops slow code itself. These limits are for code that sleeps or waits.
LOADING_SECONDS = 60.0
PATIENCE = 10
LEAST_PATIENT_SECONDS = 30.0


def run_tasks(folder: Folder, path: Path, tasks: list[str]) -> Iterator[str | list[Outcome]]:
    """Each error in loading the work, and then each task's outcomes as soon as they are known."""
    pending = list(tasks)
    while pending:
        is_first = len(pending) == len(tasks)
        with _Worker(folder, path, pending) as worker:
            loaded = worker.receive(LOADING_SECONDS)
            if "problem" in loaded:
                raise Problem(loaded["problem"])
            if "stopped" in loaded:
                yield (
                    f"{path.name} could not be loaded. {loaded['stopped']} Move top-level code "
                    'under `if __name__ == "__main__":`.'
                )
                for task in pending:
                    yield [Outcome(task, "The file loads.", FAILED)]
                return
            yield from loaded["errors"] if is_first else []
            while pending and worker.is_running:
                task = pending.pop(0)
                yield _receive_task(worker, task, loaded["titles"][task], folder.tasks[task])


def _receive_task(worker: "_Worker", task: str, titles: list[str], seconds: float) -> list[Outcome]:
    outcomes, longest = [], max(PATIENCE * seconds, LEAST_PATIENT_SECONDS)
    for title in titles:
        reply = worker.receive(longest) if worker.is_running else {"stopped": "Not run."}
        if "stopped" in reply:
            outcomes.append(Outcome(task, title, FAILED, {"Problem": reply["stopped"]}))
        else:
            outcomes.append(Outcome(**reply))
    return outcomes


class _Worker:
    def __init__(self, folder: Folder, path: Path, tasks: list[str]) -> None:
        self.is_running = True
        self._replies: queue.Queue[bytes] = queue.Queue()
        self._process = subprocess.Popen(
            [sys.executable, "-m", "selfcheck.worker", str(path.resolve()), *tasks],
            cwd=folder.root,
            env={**os.environ, "MPLBACKEND": "agg"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
        )
        threading.Thread(target=self._listen, daemon=True).start()

    def __enter__(self) -> "_Worker":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.wait()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as lines:
            for line in lines:
                self._replies.put(line)
        self._replies.put(b"")

    def receive(self, seconds: float) -> dict[str, Any]:
        try:
            if line := self._replies.get(timeout=seconds):
                reply = json.loads(line)
                self.is_running = "stopped" not in reply
                return reply
            cause = f"Python ended with exit code {self._process.wait()} while your code ran."
        except queue.Empty:
            cause = f"It gave no answer in {seconds:g} seconds. {SLOW_ADVICE}"
        self.is_running = False
        return {"stopped": cause}


def _serve(path: Path, tasks: list[str]) -> None:
    replies = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.stdin, sys.argv = io.StringIO(), [path.name]

    def send(reply: dict[str, Any]) -> None:
        print(json.dumps(reply), file=replies, flush=True)

    def give_up() -> None:
        send({"stopped": f"It ran too long, and an `except:` kept it going. {SLOW_ADVICE}"})
        os._exit(1)

    try:
        folder = Folder.open()
        checks = collect(folder, tasks)
        names, errors = load(read_work(path), folder.id)
    except Problem as problem:
        return send({"problem": str(problem)})
    titles = {task: [check.title for check in checks if check.task == task] for task in tasks}
    send({"errors": errors, "titles": titles})
    too_slow = set()
    for check in checks:
        if errors and check.task not in names:
            outcome = Outcome(check.task, check.title, FAILED)
        elif check.task in too_slow:
            outcome = Outcome(check.task, check.title, FAILED, {"Problem": "Not run."})
        else:
            outcome = run_check(check, names, folder, give_up)
        if outcome.status == TOO_SLOW:
            too_slow.add(check.task)
        outcome.picture = None if outcome.picture is None else str(outcome.picture)
        send(dataclasses.asdict(outcome))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]), sys.argv[2:])
