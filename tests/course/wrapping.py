"""Makes a faulty function out of a call of the right one."""

import re

from tests.support import solution


def with_body(id, task, body):
    """The solution, with a second `task` that has `args`, and the first of them by its name."""
    indented = "\n".join(f"    {line}" for line in body.strip().splitlines())
    first = re.search(rf"def {task}\(\s*(\w+)", solution(id))[1]
    return (
        f"{solution(id)}\nright = {task}\ndef {task}(*args):\n    {first} = args[0]\n{indented}\n"
    )
