import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

from autograder.checks import Mismatch
from autograder.checks.sampling import (
    ANYTHING_ELSE,
    NO_VARIETY,
    accepted_counts,
    draw_by_seed,
    expect_frequencies,
    expect_sampler,
)
from autograder.errors import CannotGrade

COIN = {"h": 0.5, "t": 0.5}


def failure(*arguments, **options):
    with pytest.raises(Mismatch) as caught:
        expect_frequencies(*arguments, **options)
    return caught.value


@pytest.mark.parametrize("draws", [1, 36, 400])
@pytest.mark.parametrize("p", [Fraction(1, 1000), Fraction(3, 10), Fraction(99, 100)])
@pytest.mark.parametrize("risk", [0.05, 1e-9])
def test_the_range_is_the_narrowest_that_keeps_each_tail_within_half_the_risk(draws, p, risk):
    masses = [math.comb(draws, k) * p**k * (1 - p) ** (draws - k) for k in range(draws + 1)]
    accepted = accepted_counts(draws, float(p), risk)
    assert sum(masses[: accepted[0]]) <= risk / 2 < sum(masses[: accepted[0] + 1])
    assert sum(masses[accepted[-1] + 1 :]) <= risk / 2 < sum(masses[accepted[-1] :])


def test_large_samples_agree_with_scipy():
    binom = pytest.importorskip("scipy.stats").binom
    for draws, p in itertools.product([30_000, 1_000_000], [0.001, 0.3]):
        accepted = accepted_counts(draws, p, 1e-9)
        assert (accepted[0], accepted[-1]) == binom.interval(1 - 1e-9, draws, p)


def test_certain_and_impossible_outcomes_leave_no_room():
    assert list(accepted_counts(10, 1.0, 0.1)) == [10]
    assert list(accepted_counts(10, 0.0, 0.1)) == [0]


def test_a_right_sampler_fails_no_more_often_than_the_risk():
    rng = np.random.default_rng(0)
    failures = 0
    for _ in range(1000):
        draws = rng.choice(3, size=200, p=[0.2, 0.3, 0.5]).tolist()
        try:
            expect_frequencies(draws, {0: 0.2, 1: 0.3, 2: 0.5}, risk=0.1)
        except Mismatch:
            failures += 1
    assert 20 < failures <= 100


def test_a_misfit_is_told_with_the_counts_that_would_pass():
    wrong = failure(["h"] * 700 + ["t"] * 300, COIN, "the side")
    assert str(wrong) == (
        "the side 'h' came in 700 of 1,000 draws, but its probability of 0.5 calls for 408 to 592"
    )
    assert wrong.actual == {"h": 0.7, "t": 0.3}
    assert wrong.slack == pytest.approx(0.095, abs=0.001)


@pytest.mark.parametrize("stray", ["edge", "unlisted", None, math.nan, {}, [["h"], set()]])
def test_one_impossible_draw_fails(stray):
    wrong = failure(["h", "t"] * 500 + [stray], {**COIN, "edge": 0.0})
    assert "is impossible, but came in 1 of 1,001 draws" in str(wrong)
    assert wrong.actual[ANYTHING_ELSE] == 0.001


def test_stuck_samplers_look_alike_whatever_they_are_stuck_on():
    assert [failure([side] * 40, COIN).actual for side in COIN] == [NO_VARIETY] * 2


def test_lists_and_arrays_count_as_tuples():
    draws = [["a", "b"], ("a", "b"), np.array(["a", "b"])] * 20
    expect_frequencies(draws, {("a", "b"): 1.0})
    assert "is impossible" in str(failure(draws, {("b", "a"): 1.0}))


@pytest.mark.parametrize(
    ("draws", "probabilities", "risk"),
    [([], COIN, 0.1), (["h"], {"h": 0.5}, 0.1), (["h"], COIN, 0)],
)
def test_a_wrong_call_is_the_graders_fault(draws, probabilities, risk):
    with pytest.raises(CannotGrade, match="Mend the grader"):
        expect_frequencies(draws, probabilities, risk=risk)


class Coin:
    """Counts its tosses. The toss `edge_at` lands on the edge."""

    def __init__(self, heads=0.5, edge_at=None):
        self.heads, self.edge_at, self.tosses = heads, edge_at, 0

    def __call__(self, rng):
        self.tosses += 1
        return "edge" if self.tosses == self.edge_at else "ht"[rng.random() >= self.heads]


def judge(sampler, draws=8_000):
    expect_sampler(sampler, lambda rng: [rng], COIN, draws=draws, seed=0)


def test_a_clearly_right_sampler_is_spared_most_draws():
    judge(coin := Coin())
    assert 0 < coin.tosses < 4_000


@pytest.mark.parametrize("coin", [Coin(heads=0.56), Coin(heads=0.44), Coin(edge_at=3)])
def test_a_wrong_sampler_is_judged_on_all_draws(coin):
    with pytest.raises(Mismatch, match="of 8,003 draws"):
        judge(coin, draws=8_003)
    assert coin.tosses == 8_003


def test_a_sampler_that_only_spawns_generators_gets_new_draws_in_each_batch():
    seen = []

    def sampler(rng):
        seen.append(rng.spawn(1)[0].random())
        return "ht"[seen[-1] >= 0.5]

    judge(sampler)
    assert len(set(seen)) == len(seen) > 200


def test_each_seed_gives_its_own_draw():
    draws = draw_by_seed(lambda rng: rng.random(), lambda rng: [rng], [5, 6])
    assert draws == [np.random.default_rng(seed).random() for seed in (5, 6)]


@pytest.mark.parametrize("source", [itertools.cycle("ht"), itertools.count()])
def test_a_sampler_with_its_own_state_does_not_repeat(source):
    with pytest.raises(Mismatch, match="the seed 0 gave"):
        draw_by_seed(lambda _: next(source), lambda rng: [rng], range(4))
