"""Measurements that are too long, or too dependent on the machine, to be tests."""

import os

from autograder.course.layout import Course
from autograder.sandbox.given import import_package

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
for name, folder in Course.open().given.items():
    import_package(name, folder)
