import runpy
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from autograder import selfcheck
from autograder.course.source import replace_body
from autograder.graders.viterbi.models import brute_force, make_problem, scores_of, worked_example
from nlpkit import read_conllu, read_lines, read_word_tag
from solutions import viterbi
from tests.support import ROOT, solution

DATA = ROOT / "data/viterbi"
problems = st.builds(
    make_problem, st.integers(1, 4), st.integers(1, 5), st.integers(0, 999), st.floats(0, 0.7)
)


def test_open_a_tuna_can():
    problem, tags, _ = worked_example(DATA, "tuna")
    cells = [
        [0.05, 0.1, 0, 0],
        [0, 0, 0.024, 0.0036],
        [0, 0, 0, 0.000288],
        [6.912e-5, 0, 0, 5.76e-7],
    ]
    np.testing.assert_allclose(2 ** viterbi.fill_trellis(*problem)[0], cells)
    assert [tags[s] for s in viterbi.viterbi(*problem)[0]] == ["VB", "DT", "NN", "VB"]


def test_the_baseline_opens_no_can():
    counts = {"open VB": 46, "open JJ": 85, "a DT": 18446, "a NN": 2, "tuna NN": 3}
    counts |= {"can MD": 893, "can NN": 3}
    train = [[tuple(pair.split())] * count for pair, count in counts.items()]
    tags = viterbi.most_frequent_tags(train, ["open", "a", "tuna", "can"])
    assert tags == ["JJ", "DT", "NN", "MD"]


def test_janet_will_back_the_bill():
    problem, tags, _ = worked_example(DATA, "janet")
    path, score = viterbi.viterbi(*problem)
    assert [tags[s] for s in path] == ["NNP", "MD", "VB", "DT", "NN"]
    assert f"{2**score:.4e}" == "2.0136e-15"
    assert f"{2 ** viterbi.fill_trellis(*problem)[0][0, 0]:.4e}" == "8.8544e-06"


def test_the_tutorials_model_and_tags(corpus):
    train = read_word_tag(corpus("05-train-input.txt"))
    tags, words = list("XYZ"), list("abc")
    initial, transition, emission, final = viterbi.estimate_hmm(train, tags, words)
    rows = [("T", "<s>", tags, initial)]
    for s, tag in enumerate(tags):
        rows += [("T", tag, [*tags, "</s>"], [*transition[s], final[s]])]
        rows += [("E", tag, words, emission[s])]
    lines = {
        f"{kind} {tag} {event} {p:.6f}"
        for kind, tag, events, row in rows
        for event, p in zip(events, row, strict=True)
        if p
    }
    assert lines == set(read_lines(corpus("05-train-answer.txt")))
    sentences = [line.split() for line in read_lines(corpus("05-test-input.txt"))]
    tagged = [" ".join(tags) for tags in viterbi.tag_sentences(train, sentences)]
    assert tagged == read_lines(corpus("05-test-answer.txt"))


@pytest.mark.long
def test_accuracy_on_the_treebank(corpus):
    train, test = (read_conllu(corpus(f"en_ewt-ud-{part}.conllu")) for part in ("train", "test"))
    sentences, gold = ([[pair[side] for pair in s] for s in test] for side in (0, 1))
    assert viterbi.accuracy(gold, viterbi.tag_sentences(train, sentences)) >= 0.876
    words, tags = zip(*(pair for sentence in test for pair in sentence), strict=True)
    baseline = viterbi.accuracy([tags], [viterbi.most_frequent_tags(train, words)])
    assert baseline == pytest.approx(0.862, abs=0.001)


@given(problem=problems, has_end=st.booleans())
def test_agrees_with_brute_force(problem, has_end):
    final = np.linspace(0.01, 0.9, len(problem[0])) if has_end else None
    if has_end:
        path, score = viterbi.viterbi_with_end(*problem[:3], final, problem[3])
    else:
        path, score = viterbi.viterbi(*problem)
    assert score == pytest.approx(brute_force(problem, final)[1])
    assert score == pytest.approx(scores_of(problem, [path], final)[0])


@pytest.mark.parametrize(("states", "length"), [(1, 4), (3, 1), (5, 40), (17, 5000)])
def test_agrees_with_hmmlearn(states, length):
    model = pytest.importorskip("hmmlearn.hmm").CategoricalHMM(states)
    rng = np.random.default_rng(states)
    hmm = [
        rng.dirichlet(np.ones(n), rows)
        for n, rows in [(states, None), (states, states), (9, states)]
    ]
    model.startprob_, model.transmat_, model.emissionprob_ = hmm
    observations = rng.integers(9, size=length)
    nats, theirs = model.decode(observations[:, None], algorithm="viterbi")
    problem = (*hmm, observations.tolist())
    path, score = viterbi.viterbi(*problem)
    assert [score, *scores_of(problem, [path, theirs])] == pytest.approx(
        [nats / np.log(2)] * 3, 1e-9
    )


def without_start(initial, *rest):
    return viterbi.fill_trellis(np.ones_like(initial), *rest)


def test_the_public_check_draws_the_first_wrong_cell(monkeypatch):
    monkeypatch.setitem(sys.modules, "selfcheck", selfcheck)
    check = runpy.run_path(str(ROOT / "assignments/viterbi/test_viterbi.py"))["test_tuna_trellis"]
    with pytest.raises(selfcheck.Mismatch, match='first wrong cell is "open" as VB') as caught:
        check(SimpleNamespace(fill_trellis=without_start), DATA)
    assert "!-2.32" in str(caught.value.picture)


def test_the_hidden_check_names_the_first_wrong_cell(grade_source):
    source = solution("viterbi").replace("log2(transition)", "log2(transition.T)")
    [task] = grade_source("viterbi", source, ["fill_trellis"]).tasks
    assert 'The first wrong cell is "a" as DT' in task.feedback


# Decoders that share no code with the catalogue: whole paths in a list, and the last tie wins.
DECODER = """
import math
lg = lambda p: {log}(p) if p else -math.inf
{empty}
states = range(len(initial))
cells = [(lg(initial[s] * emission[s][observations[0]]), [s]) for s in states]
winners = [max(cells)[1][-1]]
for word in observations[1:]:
    ways = [
        [(score + lg({move} * emission[s][word]), [*p, s]) for score, p in {sources}]
        for s in states
    ]
    cells = [{cell} for way in ways]
    winners.append(max(cells)[1][-1])
score, path = max(cells)
{impossible}
return {result}
"""
RIGHT = {
    "log": "math.log2",
    "empty": "if not observations: return [], 0.0",
    "move": "transition[p[-1]][s]",
    "sources": "cells",
    "cell": "max(way)",
    "impossible": "if score == -math.inf: raise ValueError",
    "result": "path, score",
}
NO_EDGES = {"empty": "", "impossible": ""}
SUM = "(np.logaddexp2.reduce([score for score, _ in way]), max(way)[1])"
OWN_SCORE = "winners, path_score(initial, transition, emission, observations, winners)"


@pytest.mark.parametrize(
    ("mistake", "changes"),
    [
        (None, {}),
        ("greedy", {"sources": "[max(cells)]"}),
        ("greedy", {"sources": "[max(cells)]", **NO_EDGES}),
        ("best-cell-of-each-column", {"result": "winners, score"}),
        ("best-cell-of-each-column", {"result": OWN_SCORE, **NO_EDGES}),
        ("transposed-transition", {"move": "transition[s][p[-1]]", **NO_EDGES}),
        ("sum-for-max", {"cell": SUM, **NO_EDGES}),
        ("sum-for-max-without-pointers", {"cell": SUM, "result": "winners, score"}),
        ("natural-log", {"log": "math.log", **NO_EDGES}),
        ("underflow", {"result": "path, math.log2(2**score)"}),
        ("underflow", {"result": "path, lg(2**score)"}),
    ],
)
def test_a_mistake_is_named_however_it_is_written(grade_source, mistake, changes):
    source = replace_body(solution("viterbi"), "viterbi", DECODER.format(**RIGHT | changes))
    [task] = grade_source("viterbi", source, ["viterbi"]).tasks
    assert (task.status, task.mistake) == ("failed" if mistake else "passed", mistake)
