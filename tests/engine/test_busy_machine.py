import contextlib
import os
import subprocess
import sys

import pytest

from tests.support import solution

SPIN = "import time\nend = time.time() + 300\nwhile time.time() < end: pass"


@pytest.mark.long
@pytest.mark.parametrize(
    ("id", "change"),
    [
        ("unigram", "\ndef read_model(text):\n    while True: pass"),
        ("viterbi", ""),
        ("perplexity", ""),
    ],
)
def test_grades_are_the_same_with_every_core_busy(grade_source, id, change):
    source = solution(id).replace("math.log2", "math.log") + change
    quiet = grade_source(id, source)
    with contextlib.ExitStack() as stack:
        for _ in range(min(os.cpu_count(), 8)):
            # In a session of its own, or the scheduler would give all of them one share.
            spinner = subprocess.Popen([sys.executable, "-c", SPIN], start_new_session=True)
            stack.enter_context(spinner)
            stack.callback(spinner.kill)
        assert grade_source(id, source) == quiet
