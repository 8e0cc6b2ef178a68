import functools
import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

from autograder.course.corpora import read_manifest
from autograder.course.layout import Course
from autograder.grading.grader import Grader
from autograder.intake import from_source
from autograder.sandbox.policy import KERNEL, UNCONFINED

settings.register_profile("seeded", derandomize=True, max_examples=50, deadline=None, database=None)
settings.load_profile("seeded")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# nbgrader looks for alembic on the PATH, and `make` does not activate the environment.
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(scope="session")
def course():
    return Course.open()


@pytest.fixture(scope="session")
def corpus(course):
    """A real corpus's path. The test is skipped where it has not been fetched."""
    manifest = read_manifest(course)

    def find(name):
        if problem := manifest[name].problem():
            pytest.skip(problem)
        return manifest[name].path

    return find


@pytest.fixture(scope="session")
def grader_for(course):
    """One Grader for each assignment, shared by all tests."""
    opened = []

    @functools.cache
    def grader(id):
        opened.append(Grader(course.assignment(id), confinement=(KERNEL, UNCONFINED)))
        return opened[-1]

    yield grader
    for each in opened:
        each.close()


@pytest.fixture(scope="session")
def grade_source(grader_for):
    def grade(id, source, only=None):
        return grader_for(id).grade(from_source(id, source), only)

    return grade


@pytest.fixture
def open_folder():
    """pytest's own temporary folders are closed to other users."""
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)
    yield folder
    shutil.rmtree(folder)


@pytest.hookimpl(tryfirst=True)  # before `-m` picks the tests
def pytest_collection_modifyitems(items):
    for item in items:
        sample = item.get_closest_marker("sampled")
        if sample and item.callspec.params["id"] not in sample.args:
            item.add_marker(pytest.mark.thorough)
