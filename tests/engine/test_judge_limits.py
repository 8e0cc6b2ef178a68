"""No reply takes the judge over its memory or its time, or crashes it."""

import json
import subprocess
import sys
import textwrap
import tracemalloc

import msgspec
import numpy as np
import pytest
from msgspec.msgpack import Ext, encode

from autograder import wire
from autograder.grading.explain.explainer import Explainer
from autograder.grading.outcome import run_case
from autograder.intake import from_source
from autograder.sandbox import budget
from autograder.sandbox.policy import MIB, Limits
from autograder.sandbox.session import Session
from autograder.sandbox.weight import refuse_heavy
from tests.engine.small_course import CHECKS, SOLUTION, open_grader, scores
from tests.support import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="the judge limits itself on Linux")

# `raw(data)` answers with MessagePack that no honest child would write.
FORGING = """
import os, sys, numpy as np
getattr(sys, "set_int_max_str_digits", id)(0)
from msgspec.msgpack import Ext, encode
def channel():
    frame = sys._getframe()
    while not hasattr(frame.f_locals.get("self"), "_outgoing"): frame = frame.f_back
    return frame.f_locals["self"], frame.f_locals.get("call")
def send(*fields):
    body = encode(list(fields))
    os.write(3, len(body).to_bytes(4, "big") + body)
    child = channel()[0]
    child.send = lambda honest: vars(child).pop("send")
def raw(data): send("Returned", channel()[1].number, b"\\x91" + data, [])
def many(token, n): return b"\\xdd" + n.to_bytes(4, "big") + token * n
def nest(depth, make):
    value = ()
    for _ in range(depth): value = make(value)
    return value
"""
REPLIES = {
    "large array": "return np.zeros(900_000)",
    "array of bytes": "return np.zeros((7_000_000, 1), np.uint8)",
    "array of many axes": "return np.zeros((200_000,) + (1,) * 30, bool)",
    "empty arrays": "return [np.zeros((100_000, 0))] * 5000",
    "long string": "return 'x' * 7_000_000 + '\\U0001F600'",
    "many strings": "return {f'{n}': 'x' * 30 for n in range(50_000)}",
    "huge key": "return {10**5000: 1}",
    "huge members": "return [{10**5000, (10**5000,)}, {(1, 10**5000): -(1 << 4_000_000)}]",
    "deep list": "raw(b'\\x91' * 900 + b'\\x01')",
    "deep key": "raw(b'\\x81' + b'\\x91' * 900 + b'\\x01\\x01')",
    "deep member": "return {nest(250, lambda v: (v,))}",
    "too deep": "raw(b'\\x91' * 100_000 + b'\\x01')",
    "aliased": "return nest(6, lambda v: [v] * 7)",
    "tiny lists": "raw(many(b'\\x90', 8_000_000))",
    "tiny lists that fit": "raw(many(b'\\x90', 600_000))",
    "tiny sets": "raw(many(b'\\xd4\\x02\\x90', 2_000_000))",
    "tiny dicts on each case": "raw(many(b'\\x81\\x01\\x80', 3000))",
    "promised items": "raw(b'\\xdd\\x00\\x03\\x00\\x00' * 500 + bytes(200_000))",
    "a string as rows": "raw(encode(Ext(1, encode('\\u0100' * 3_000_000))))",
    "timestamp": "raw(b'\\xd6\\xff' + bytes(4))",
    "handles": "return [lambda: 0 for _ in range(60_000)]",
    "long error": "send('Raised', channel()[1].number, ['E' * 10**6], 'x' * 6_000_000)",
    "many frames": "send('Raised', channel()[1].number, ['ab'] * 10**5, '', ['ab'] * 400_000)",
    "many generators": "send('Call', 1, 1, b'', [[]] * 8_000_000)",
}
SLOW_REPLIES = {"tiny lists that fit", "aliased"}
LOADS = {
    "many names": "send('Loaded', ['ab'] * 2_500_000, [], {}, [], False)",
    "many uses": "send('Loaded', [], [], {str(n): [] for n in range(900_000)}, [], False)",
    "long notes": "send('Loaded', [], [], {}, ['Error' * 10_000] * 150, False)",
}
CAPPED_JUDGE = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (240, 240))
import msgspec
from autograder.course.layout import Course
from autograder.grading.grader import Grader
from autograder.intake import from_source
with Grader(Course.open().assignment(sys.argv[1])) as grader:
    for name, source in json.load(sys.stdin).items():
        source = source.replace("TASKS", " = ".join(grader.task_names))
        result = grader.grade(from_source(sys.argv[1], source))
        peak = open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
        print(msgspec.json.encode([name, int(peak) << 10, result]).decode(), flush=True)
"""


def answering(body, names="lengths"):
    return f"{FORGING}\ndef answer(*arguments, **options):\n    {body}\n{names} = answer\n"


@pytest.fixture(autouse=True)
def ignore_threads_that_other_tests_left(monkeypatch):
    monkeypatch.setattr(budget, "_works_alone", lambda: True)


@pytest.fixture(scope="module")
def grader(tmp_path_factory):
    with open_grader(tmp_path_factory.mktemp("course"), CHECKS.replace("0.2", "5")) as grader:
        yield grader


@linux_only
@pytest.mark.long
@pytest.mark.parametrize("name", sorted(REPLIES.keys() - SLOW_REPLIES))
def test_a_hostile_reply_fails_with_short_feedback(grader, name):
    result = grader.grade(from_source("words", answering(REPLIES[name])), ["lengths"])
    assert scores(result) == [0]
    assert result.tasks[0].failure
    assert "cut short" not in result.tasks[0].feedback
    assert len(msgspec.json.encode(result)) < 20_000


@linux_only
@pytest.mark.long
@pytest.mark.parametrize("id", ["unigram", "viterbi"])
@pytest.mark.thorough
def test_a_hostile_class_leaves_a_capped_judge_under_400_mb(id):
    sources = {name: answering(body, "TASKS") for name, body in REPLIES.items()}
    sources |= {name: FORGING + statement for name, statement in LOADS.items()}
    command = [sys.executable, "-c", CAPPED_JUDGE, id]
    run = subprocess.run(
        command, input=json.dumps(sources), capture_output=True, text=True, cwd=ROOT, check=False
    )
    assert run.returncode == 0, run.stderr
    rows = [json.loads(line) for line in run.stdout.splitlines()]
    assert len(rows) == len(sources)
    for name, peak, result in rows:
        assert (name, result["score"], result["faults"]) == (name, 0, [])
        assert peak < 400e6, name


@pytest.mark.parametrize(
    "item", [[], {}, set(), (), {1: 2}, "ab", 1.5, -9, 300, b"ab", (1, "ab"), np.zeros(1)], ids=repr
)
def test_the_estimate_of_a_replys_memory_is_not_too_low(item):
    data = wire.encode([item] * 30_000 + ["x" * 300_000])
    tracemalloc.start()
    try:
        value = wire.decode(data)
        taken = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert len(value) == 30_001
    with pytest.raises(wire.TooLarge):
        refuse_heavy(data, int(taken * 0.9))
    refuse_heavy(data, 20 * MIB)


def test_a_large_honest_reply_crosses():
    value = {("w", str(n)): n / 7 for n in range(100_000)}
    data = wire.encode(value)
    refuse_heavy(data, Limits().decoded_bytes)
    assert wire.decode(data) == value


def test_a_large_dict_is_never_built_in_one_step():
    with pytest.raises(wire.TooLarge):
        refuse_heavy(encode(dict.fromkeys(range(100_000), 0)), 1 << 40)


def test_a_huge_number_keeps_its_value_and_can_be_shown():
    [number] = wire.decode(wire.encode([10**5000]))
    assert number == 10**5000
    assert repr(number) == "<a whole number of 16610 bits>"
    with pytest.raises(ValueError, match="not plain data"):
        wire.decode(encode(Ext(wire.ROWS, encode("text"))))


def with_check(body, task="lengths"):
    header = f'\n@pytest.mark.task("{task}", points=1, seconds=50)\ndef test_more(student):\n'
    return CHECKS + header + textwrap.indent(f'"""One more."""\n{body}\n', "    ")


@linux_only
def test_a_small_answer_that_makes_a_test_allocate_fails_the_check(tmp_path):
    checks = with_check("assert len(bytes(student.lengths(['a'])[0])) == 1")
    with open_grader(tmp_path, checks) as grader:
        result = grader.grade(from_source("words", SOLUTION + "def lengths(w): return [10**9]"))
    assert scores(result) == [0, 3, 3]
    assert "so large that the grader ran out of memory" in result.tasks[0].checks[-1].message


@linux_only
def test_a_test_that_needs_much_memory_itself_costs_no_point(tmp_path):
    with open_grader(tmp_path, with_check("assert bytes(10**9)[0] == 0")) as grader:
        assert scores(grader.grade(from_source("words", SOLUTION))) == [4, 3, 3]


@linux_only
def test_an_answer_that_a_test_passes_back_is_not_shown_whole(tmp_path):
    body = "assert student.ruler(student.padding(['a']))()"
    checks = with_check(body, "ruler")
    deep = answering("return {nest(200, lambda v: (v,))}", "padding")
    with open_grader(tmp_path, checks) as grader:
        task = grader.suite.tasks[2]
        program = from_source("words", deep + "def ruler(x): return lambda: 0").program
        with Session(grader._sandbox, program) as session:
            wrong = run_case(grader.suite, task.checks[-1], wire.encode({}), session)
    assert str(wrong.call).startswith("ruler(<a set of length 1, too large")


@linux_only
def test_the_ceiling_ends_with_the_task_and_binds_no_other_judge():
    import resource

    usual = resource.getrlimit(resource.RLIMIT_AS)
    script = (
        "import resource as r; from autograder.sandbox import budget\n"
        "print(r.getrlimit(r.RLIMIT_AS)[0]); budget.lift_inherited_ceiling()\n"
        "print(r.getrlimit(r.RLIMIT_AS)[0])"
    )
    with budget.Budget(100).counting(400 * MIB):
        inherited, lifted = map(
            int, subprocess.check_output([sys.executable, "-c", script]).split()
        )
    assert inherited != lifted == usual[1]
    assert resource.getrlimit(resource.RLIMIT_AS) == usual


COLLIDING = (
    "keys = [Ext(6, encode(hex(n * (2**61 - 1)))) for n in range(1, 100_000)]\n"
    "    raw(encode(Ext(2, encode(keys))))"
)


@linux_only
@pytest.mark.parametrize(
    ("check", "body"),
    [
        ("student.padding(['z'])", "while arguments[0] == ['z']: pass"),
        ("student.padding(['z'])", "import time; time.sleep(40 * (arguments[0] == ['z']))"),
        ("for _ in range(len(student.padding(['z'])[0]) ** 9): pass", "return ['x' * 99]"),
        ("student.padding(['z'], lambda: 0)", "while arguments[1:]: arguments[1]()"),
        ("pass", COLLIDING),
    ],
    ids=["loop", "sleep", "loop in the test", "callbacks", "colliding keys"],
)
def test_out_of_total_time_the_rest_is_not_graded(tmp_path, check, body):
    checks = with_check(check, "padding").replace("0.2", "50")
    with open_grader(tmp_path, checks, limits=Limits(total_seconds=0.6)) as grader:
        result = grader.grade(from_source("words", SOLUTION + answering(body, "padding")))
        assert scores(result) == [3, None, None]
        assert not result.complete
        assert "used up the 0.6 s" in result.faults[0]
        assert "not of your work" not in result.tasks[1].feedback
        after = grader.grade(from_source("words", SOLUTION), ["lengths", "ruler"])
        assert scores(after) == [3, 3]


def test_out_of_total_time_while_loading_is_no_zero(tmp_path):
    with open_grader(tmp_path, limits=Limits(total_seconds=0.3)) as grader:
        result = grader.grade(from_source("words", f"while True: pass\n{SOLUTION}"))
    assert (scores(result), result.complete, result.notes) == ([None] * 3, False, [])


@linux_only
@pytest.mark.parametrize("trouble", ["while True: pass", "1 / 0", "bytes(10**9)"])
def test_no_trouble_in_explaining_changes_a_score(tmp_path, monkeypatch, trouble):
    monkeypatch.setattr(Explainer, "explain", lambda *_, **__: exec(trouble))
    limits = Limits(total_seconds=0.5, explain_seconds=0.6)
    with open_grader(tmp_path, limits=limits) as grader:
        result = grader.grade(from_source("words", SOLUTION + "def lengths(words): return []"))
    assert scores(result) == [0, 3, 3]
    assert "cut short" in result.tasks[0].feedback
    assert result.tasks[0].failure.expected


@linux_only
@pytest.mark.parametrize(
    "work",
    [
        "wire.encode([piece] * 400)",
        "wire.encode(([piece] * 400,))",
        "messages.frame(messages.Returned(0, piece * 100, []))",
        "wire.decode(many_pieces)",
    ],
)
def test_a_message_that_outgrows_the_ceiling_raises_and_does_not_crash(work):
    script = f"""
        from autograder import wire
        from autograder.sandbox import budget, messages
        piece = bytes(1_000_000)
        many_pieces = wire.encode([piece] * 200)
        try:
            with budget.Budget(60).counting(ceiling=1):
                {work}
        except MemoryError:
            print("raised")
    """
    run = subprocess.run([sys.executable, "-c", textwrap.dedent(script)], capture_output=True)
    assert (run.returncode, run.stdout) == (0, b"raised\n")
