"""Complexity is judged by growth: a slow decoder of the right order passes, and a quick one of a
higher order does not."""

from types import SimpleNamespace

import pytest

from autograder.course.source import replace_body
from autograder.graders.growth import Growth
from autograder.sandbox.meter import Stopped
from tests.support import solution

EVERY_PATH = """
import itertools
edge, moves, emitted = len(emission), log2(transition), log2(emission)

def score(path):
    p = [edge, edge, *path, edge]
    return moves[p[:-2], p[1:-1], p[2:]].sum() + sum(emitted[c] for c in zip(path, observations))

best = max(itertools.product(range(edge), repeat=len(observations)), key=score)
if score(best) == -np.inf:
    raise ValueError
return best, score(best)
"""
EVERY_PAIR_OF_PAIRS = """
edge, moves, emitted = len(emission), log2(transition).tolist(), log2(emission).tolist()
pairs = [(u, v) for u in range(edge + 1) for v in range(edge + 1)]
cells = [(0.0 if pair == (edge, edge) else -np.inf, []) for pair in pairs]
for word in observations:
    cells = [
        max(
            (score + (moves[u][v][w] if v == middle else -np.inf) + emitted[w][word], [*path, w])
            for (u, v), (score, path) in zip(pairs, cells)
        )
        if w < edge else (-np.inf, [])
        for middle, w in pairs
    ]
best, path = max((score + moves[u][v][edge], path) for (u, v), (score, path) in zip(pairs, cells))
if best == -np.inf:
    raise ValueError
return path, best
"""
THREE_LOOPS = """
edge, emitted = len(emission), log2(emission)
{prepare}
cells = {{(u, v): (-np.inf, []) for u in range(edge + 1) for v in range(edge + 1)}}
cells[edge, edge] = (0.0, [])
for word in observations:
    following = dict.fromkeys(cells, (-np.inf, []))
    for v in range(edge + 1):
        for w in range(edge):
            score, u = max((cells[u, v][0] + {move}, u) for u in range(edge + 1))
            following[v, w] = (score + emitted[w, word], cells[u, v][1] + [w])
    cells = following
best, path = max((s + log2(transition[u, v, edge]), path) for (u, v), (s, path) in cells.items())
if best == -np.inf:
    raise ValueError
return path, best
"""
LOGARITHM_IN_THE_LOOP = THREE_LOOPS.format(prepare="", move="log2(transition[u, v, w])")
DICT_OF_ALL_MOVES = THREE_LOOPS.format(
    prepare="moves = dict(np.ndenumerate(log2(transition)))", move="moves[u, v, w]"
)
WHOLE_PATHS = """
import copy
if not observations:
    return [], 0.0
moves, emitted, states = log2(transition).tolist(), log2(emission).tolist(), range(len(initial))
cells = [(float(log2(initial[s])) + emitted[s][observations[0]], [s]) for s in states]
for word in observations[1:]:
    cells = [
        max((score + moves[p[-1]][s] + emitted[s][word], {path} + [s]) for score, p in cells)
        for s in states
    ]
score, path = max((score + {stop}, p) for score, p in cells)
if score == -np.inf:
    raise ValueError
return path, score
"""
# The reference's answer, after rebuilding a path for each cell of the trellis.
QUADRATIC = """
_right = {task}
def {task}(*args):
    path, score = _right(*args)
    for end in range(len(path)):
        __import__("copy").deepcopy([path[:end] for _ in range({cells})])
    return path, score
"""


def graded(grade_source, id, task, source):
    [result] = grade_source(id, source, [task]).tasks
    return result


@pytest.mark.long
@pytest.mark.parametrize("body", [EVERY_PATH, EVERY_PAIR_OF_PAIRS], ids=["S^n", "n S^4"])
@pytest.mark.thorough
def test_a_right_decoder_of_a_higher_order_loses_points(grade_source, body):
    source = replace_body(solution("tagging"), "trigram_viterbi", body)
    task = graded(grade_source, "tagging", "trigram_viterbi", source)
    assert 1.5 <= task.score < task.max_score
    assert "too slow" in task.feedback


@pytest.mark.long
@pytest.mark.parametrize("body", [LOGARITHM_IN_THE_LOOP, DICT_OF_ALL_MOVES], ids=["logs", "dict"])
def test_slow_loops_of_the_right_order_pass(grade_source, body):
    source = replace_body(solution("tagging"), "trigram_viterbi", body)
    assert graded(grade_source, "tagging", "trigram_viterbi", source).status == "passed"


@pytest.mark.long
@pytest.mark.parametrize(
    ("id", "task", "cells"),
    [
        ("viterbi", "viterbi", 3),
        ("viterbi", "viterbi_with_end", 3),
        ("tagging", "trigram_viterbi", 9),
        ("discriminative", "viterbi_decode", 3),
    ],
)
def test_quadratic_decoding_costs_one_check(grade_source, id, task, cells):
    result = graded(grade_source, id, task, solution(id) + QUADRATIC.format(task=task, cells=cells))
    [failed] = [check for check in result.checks if not check.passed]
    assert "times as long for 1," in failed.message


@pytest.mark.long
@pytest.mark.parametrize(("path", "status"), [("p", "passed"), ("copy.deepcopy(p)", "failed")])
def test_whole_paths_may_be_joined_but_not_rebuilt(grade_source, path, status):
    body = WHOLE_PATHS.format(path=path, stop="log2(final[p[-1]])")
    source = replace_body(solution("viterbi"), "viterbi_with_end", body)
    assert graded(grade_source, "viterbi", "viterbi_with_end", source).status == status


def growth_on_a_made_up_clock(large_costs, small_cost, tick):
    """Calls that cost the given seconds, on a clock that moves in ticks."""
    spent, costs = [0.0], iter(large_costs)
    session = SimpleNamespace(cpu_seconds=lambda: sum(spent) // tick * tick)
    large, small = lambda: spent.append(next(costs)), lambda: spent.append(small_cost)
    return Growth(SimpleNamespace(session=session), large, small)


@pytest.mark.parametrize("tick", [1e-9, 1 / 64])
@pytest.mark.parametrize("slowness", [0.2, 1, 50])
def test_the_verdict_is_the_same_on_any_machine_and_clock(slowness, tick):
    small = 0.001 * slowness
    growth_on_a_made_up_clock([100 * small] * 3, small, tick).expect_at_most(400, "as before")
    with pytest.raises(Stopped, match="over 400 times as long as before"):
        growth_on_a_made_up_clock([1600 * small] * 3, small, tick).expect_at_most(400, "as before")


def test_one_spoilt_measurement_fails_nobody():
    growth_on_a_made_up_clock([9.0, 0.1], 0.001, 1e-9).expect_at_most(400, "as before")
