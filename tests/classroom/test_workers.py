"""Several judges at once, on this machine and on a Dask cluster."""

import contextlib
import json
import random
import subprocess
import sys

import psutil
import pytest

from autograder.classroom.workers.process import Job, JudgeProcess
from autograder.intake import from_source
from autograder.sandbox.policy import KERNEL, UNCONFINED
from tests.classroom.classes import ANSWERS, RIGHT, SQUARED, UNNAMED, snapshot, wait_until
from tests.support import ROOT, run_cli

SLOW = "\nfor _ in range(3_000_000):\n    pass\n"


def mixed_class(size, extra=""):
    sources = [RIGHT, SQUARED, UNNAMED]
    files = {f"s{n}/sums.py": f"{sources[n % 3]}{extra}# {n}\n" for n in range(size)}
    return files | {"s0/answers.md": ANSWERS}


def start(*arguments, **options):
    command = [sys.executable, "-m", *map(str, arguments)]
    return psutil.Popen(command, stdout=subprocess.DEVNULL, **options)


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def kill_and_see_its_children_end(process):
    children = process.children(recursive=True)
    process.kill()
    process.wait()
    wait_until(lambda: all(map(has_ended, children)), 60)
    return children


def stored(out):
    return len(list(out.glob("results/*.json")))


def test_several_jobs_write_the_same_files_as_one(instructor, monkeypatch):
    instructor.collect(mixed_class(9) | {"msgspec.py": "raise SystemExit"})
    monkeypatch.chdir(instructor.handed_in)  # a worker must not import from here
    instructor.grade()
    alone, instructor.out = snapshot(instructor.out), instructor.root / "several"
    instructor.grade(jobs=3)
    assert snapshot(instructor.out) == alone


def test_a_judge_that_died_is_started_again(instructor):
    before = set(psutil.Process().children())
    job = Job(str(instructor.course), "sums", 0, (KERNEL, UNCONFINED))
    with contextlib.closing(JudgeProcess(job)) as judge:
        assert judge.grade(from_source("sums", RIGHT)).score == 10
        [process] = set(psutil.Process().children()) - before
        process.kill()
        assert judge.grade(from_source("sums", SQUARED)).score == 4


@pytest.mark.long
def test_workers_end_when_the_command_is_killed(instructor):
    instructor.collect(mixed_class(200, SLOW))
    run = start("autograder", *instructor.arguments("--jobs", 2))
    wait_until(lambda: stored(instructor.out) and len(run.children(recursive=True)) >= 4)
    assert kill_and_see_its_children_end(run)


@pytest.mark.long
def test_killed_at_random_moments_it_ends_with_the_same_files(instructor):
    rng, unbroken, broken = random.Random(0), instructor.out, instructor.root / "broken"
    marks = instructor.file("m.csv", "student,question_1\ns0,1")
    resubmitted = {f"s{n}/sums.py": SQUARED for n in range(0, 60, 2)}
    kills = 0
    for files in (mixed_class(60), resubmitted):
        instructor.collect(files)
        instructor.out = unbroken
        assert run_cli(*instructor.arguments("--marks", marks)).returncode == 0
        instructor.out = broken
        command = instructor.arguments("--marks", marks, "--jobs", 2)
        # Timed by the files written, so that kills fall in each stage on any machine.
        for pattern in ("results/*", "results/*", "feedback/*", "feedback/*", "*.csv", "*.html"):
            seen = {(path, path.stat().st_ino) for path in broken.glob(pattern)}
            more = rng.randint(1, 12) if "/" in pattern else 1
            run = start("autograder", *command)

            def is_time(run=run, pattern=pattern, seen=seen, more=more):
                now = {(path, path.stat().st_ino) for path in broken.glob(pattern)}
                return len(now - seen) >= more or run.poll() is not None

            wait_until(is_time)
            with contextlib.suppress(psutil.NoSuchProcess):
                kills += bool(kill_and_see_its_children_end(run) or run.returncode)
        assert run_cli(*command).returncode == 0
        assert snapshot(broken) == snapshot(unbroken)
    assert kills >= 6
    assert b"s0,10,4" in (broken / "changes.csv").read_bytes()


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, each with a home of its own and no corpora."""
    distributed = pytest.importorskip("distributed")
    processes = []

    def launch(name, *arguments):
        home = tmp_path / name
        home.mkdir()
        env = {"HOME": str(home), "TMPDIR": str(home), "PYTHONPATH": str(ROOT)}
        local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        processes.append(start("dask", *arguments, *local, cwd=home, env=env))

    try:
        contact = tmp_path / "scheduler.json"
        launch("scheduler", "scheduler", "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        for name in ("first", "second"):
            launch(name, "worker", address, "--nthreads", 1, "--no-nanny")
        with distributed.Client(address, timeout=120) as client:
            client.wait_for_workers(2, timeout=300)
        yield address, processes[1:]
    finally:
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
            process.wait()


@pytest.mark.long
def test_a_cluster_gives_the_same_grades_though_a_worker_is_killed(
    instructor, cluster, monkeypatch
):
    address, workers = cluster
    monkeypatch.setenv("AUTOGRADER_CORPORA", str(instructor.need_corpus()))
    copies = f"{instructor.root}/*/**/course-*/solutions/sums.py"
    spy = (
        "def double(x):\n    import glob\n"
        f"    found = glob.glob({copies!r}, recursive=True)\n"
        "    return 2 * x if found and open(found[0]).read() else 0\n"
    )
    instructor.collect(mixed_class(24, SLOW) | {"a-spy/sums.py": spy})
    instructor.grade()
    local, instructor.out = snapshot(instructor.out), instructor.root / "remote"
    if json.loads(local["results/s0.json"])["confinement"] != KERNEL:
        pytest.skip("this machine cannot confine")

    run = start("autograder", *instructor.arguments("--scheduler", address, "--no-similarity"))
    wait_until(lambda: stored(instructor.out) >= 5 or run.poll() is not None)
    assert run.returncode is None
    # Each worker has the course and the corpus in its own folder, and its judge uses that copy.
    for worker in workers:
        [judge] = worker.children()
        assert json.loads(judge.cmdline()[-1])["course"].startswith(worker.cwd())
        assert judge.environ()["AUTOGRADER_CORPORA"].startswith(worker.cwd())
    assert list(instructor.root.glob("first/**/course-*/solutions/sums.py"))
    assert stored(instructor.out) < 20
    kill_and_see_its_children_end(workers[0])
    assert run.wait(600) == 0
    assert snapshot(instructor.out) == local
    assert instructor.column("score", "status")["a-spy"] == ("0", "graded")
    assert not list(instructor.root.glob("second/**/course-*"))


@pytest.mark.long
def test_a_killed_command_leaves_nothing_on_the_cluster(instructor, cluster):
    address, workers = cluster
    instructor.collect(mixed_class(60, SLOW))
    run = start("autograder", *instructor.arguments("--scheduler", address, "--allow-unconfined"))
    wait_until(lambda: stored(instructor.out) >= 3 or run.poll() is not None)
    copies = list(instructor.root.glob("*/**/course-*"))
    judges = [judge for worker in workers for judge in worker.children(recursive=True)]
    assert run.returncode is None
    assert len(copies) == 2
    assert judges
    kill_and_see_its_children_end(run)
    wait_until(lambda: all(map(has_ended, judges)) and not any(c.exists() for c in copies), 60)
