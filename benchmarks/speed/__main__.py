"""Usage: python -m benchmarks.speed [SECTION...]. Exits with 1 if a target is missed.

Each figure is the wall time of real commands. Every run gets a new output folder, so no stored
result is reused.
"""

import csv
import functools
import os
import platform
import shutil
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from autograder.course.corpora import corpora_folder
from autograder.course.layout import Course
from autograder.grading.suite import Suite

from .classes import write_class
from .faults import explaining_times
from .peer import measure_nbgrader, prepare_nbgrader
from .timing import Timing, median_of_each, timed

FLAGSHIPS = ("unigram", "viterbi")
COLD_REPEATS = 7
CORE = (*FLAGSHIPS, "ngrams", "smoothing", "perplexity", "generation")


class Bench:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._course = Course.open()
        self._env = {
            **os.environ,
            "AUTOGRADER_CORPORA": str(root / "no-corpora"),
            "XDG_CACHE_HOME": str(root / "cache"),
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        }
        self._env.pop("PYTHONDONTWRITEBYTECODE", None)  # as on a user's machine, for both tools
        self.missed = 0
        print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
        self._nbgrader = prepare_nbgrader(root / "nbgrader", self._env)
        alone, self._floor = measure_nbgrader(root / "nbgrader", self._nbgrader)
        print(f"nbgrader: {alone:.2f} s for one alone, {self._floor:.2f} s for each further")

    def _report(self, label: str, figure: str, holds: bool = True, target: str = "") -> None:
        self.missed += not holds
        verdict = f"({target}{'' if holds else ': MISSED'})" if target else ""
        print(f"{label:<52}{figure:<34}{verdict}", flush=True)

    def _ratio(self, label: str, seconds: float, peer: float, divisor: int | None) -> None:
        figure = f"{seconds:.3f} s = 1/{peer / seconds:.1f} of nbgrader"
        holds = divisor is None or seconds <= peer / divisor
        self._report(label, figure, holds, f"at most 1/{divisor}" if divisor else "")

    def _grade_class(
        self,
        id: str,
        size: int,
        *,
        half_wrong: bool = False,
        jobs: int = 1,
        corpora: bool = False,
        similarity: bool = False,
        watch: bool = False,
        variants: bool = True,
    ) -> Timing:
        env = {**self._env, **({"AUTOGRADER_CORPORA": str(corpora_folder())} if corpora else {})}
        with tempfile.TemporaryDirectory(dir=self._root) as name:
            folder = Path(name)
            write_class(folder / "class", self._course.assignment(id), size, half_wrong, variants)
            arguments = ["grade-class", id, "class", "--out", "out", "--jobs", jobs]
            arguments += [] if similarity else ["--no-similarity"]
            timing = timed("autograder", *arguments, cwd=folder, env=env, watch=watch)
            with (folder / "out/grades.csv").open(encoding="utf-8-sig") as file:
                full = [row["score"] == row["max_score"] for row in csv.DictReader(file)]
        if full != [not (half_wrong and number % 2) for number in range(size)]:
            sys.exit(f"{id}: the class got the wrong grades, so its time means nothing.")
        return timing

    def _further(self, id: str, size: int, **options: bool) -> float:
        self._grade_class(id, 1)  # makes the cases, which the cold start accounts for
        one, many = median_of_each(
            lambda: (self._grade_class(id, n, jobs=1, **options).seconds for n in (1, size + 1))
        )
        return (many - one) / size

    def correct(self) -> None:
        for id in CORE:
            seconds = self._further(id, 60 if id in FLAGSHIPS else 24)
            self._ratio(
                f"{id}: one more correct", seconds, self._floor, 5 if id in FLAGSHIPS else 2
            )
        # Nearly all of generation's time is the student's own sampler, so it is also shown apart.
        seconds = self._further("generation", 12, variants=False)
        self._ratio("generation: one more like the reference", seconds, self._floor, 2)

    def mistakes(self) -> None:
        for id in FLAGSHIPS:
            seconds = self._grade_class(id, 100, half_wrong=True).seconds / 100
            self._ratio(f"{id}: each of 100, half of them wrong", seconds, self._floor, 2)

    def explanation(self) -> None:
        """The processor time that explaining adds, in the judge and its children."""
        for id in FLAGSHIPS:
            seconds = statistics.median(explaining_times(self._course.assignment(id)))
            self._ratio(f"{id}: explaining an uncatalogued fault", seconds, self._floor, 1)

    def cold(self) -> None:
        """Each run takes under a second, so nbgrader is timed again right beside it."""

        def in_turn(id: str) -> list[float]:
            shutil.rmtree(self._root / "cache", ignore_errors=True)
            command = ["autograder", "grade", id, str(self._course.assignment(id).solution)]
            ours = [timed(*command, cwd=self._root, env=self._env).seconds for _ in range(2)]
            return [*ours, self._nbgrader(1)]

        for id in FLAGSHIPS:
            *times, alone = median_of_each(functools.partial(in_turn, id), COLD_REPEATS)
            for label, seconds in zip(("first ever", "cases cached"), times, strict=True):
                self._ratio(f"{id}: one from a cold start, {label}", seconds, alone, 3)

    def workers(self) -> None:
        self._grade_class("unigram", 1)
        one, two = median_of_each(
            lambda: (self._grade_class("unigram", 300, jobs=jobs).seconds for jobs in (1, 2))
        )
        figure = f"{one:.1f} s / {two:.1f} s = {one / two:.2f}"
        self._report("unigram, 300: one worker over two", figure, one / two >= 1.7, "at least 1.7")

    def scale(self) -> None:
        """A shared machine's speed drifts over minutes, so both sizes run at the same time."""
        self._grade_class("unigram", 1)
        times = []
        with ThreadPoolExecutor() as pool:
            running = pool.submit(self._grade_class, "unigram", 3000, watch=True)
            while not running.done():
                times.append(self._grade_class("unigram", 300, watch=True).seconds)
        # The last small class ended with the machine to itself.
        small, large = statistics.mean(times[:-1]), running.result()
        growth = large.seconds / small
        figure = f"{large.seconds:.0f} s / {small:.1f} s = {growth:.1f}"
        self._report("unigram: 3,000 over 300", figure, growth <= 11, "at most 11")
        figure = f"{large.megabytes:.0f} MB"
        self._report("unigram, 3,000: all processes", figure, large.megabytes < 500, "under 500")

    def similarity(self) -> None:
        """Timed as a rerun, where grading costs nothing and so cannot drown the difference."""
        for size in (300, 3000):
            folder = Path(tempfile.mkdtemp(dir=self._root))
            write_class(folder / "class", self._course.assignment("unigram"), size, half_wrong=True)
            arguments = ["grade-class", "unigram", "class", "--out", "out"]
            timed("autograder", *arguments, "--no-similarity", cwd=folder, env=self._env)
            without, with_it = (
                timed("autograder", *arguments, *flags, cwd=folder, env=self._env, watch=True)
                for flags in (["--no-similarity"], [])
            )
            label, more = f"unigram, {size:,}", with_it.seconds - without.seconds
            self._report(f"{label}: a rerun with nothing changed", f"{without.seconds:.1f} s")
            figure = f"{more:.1f} s more, {with_it.megabytes:.0f} MB in all"
            self._report(f"{label}: the similarity report", figure)

    def corpora(self) -> None:
        for id in self._course.ids:
            if any(corpus.problem() for corpus in Suite(self._course.assignment(id)).corpora):
                self._report(f"{id}: with its corpus", "not fetched")
            else:
                seconds = self._further(id, 4, corpora=True)
                self._ratio(f"{id}: one more correct, with its corpus", seconds, self._floor, None)


SECTIONS = (
    "correct",
    "mistakes",
    "explanation",
    "cold",
    "workers",
    "scale",
    "similarity",
    "corpora",
)


def main() -> None:
    if not set(sys.argv[1:]) <= set(SECTIONS):
        sys.exit(f"The sections are: {', '.join(SECTIONS)}.")
    with tempfile.TemporaryDirectory() as root:
        bench = Bench(Path(root))
        for section in sys.argv[1:] or SECTIONS:
            getattr(bench, section)()
    sys.exit(bool(bench.missed))


if __name__ == "__main__":
    main()
