import math
from types import SimpleNamespace

import numpy as np
import pytest

from autograder.checks import Mismatch, sampling
from autograder.checks.suite import Suite
from autograder.course.source import replace_regions, split_at_function
from autograder.graders.generation import models, test_draws
from nlpkit import read_novel
from solutions import generation
from tests.support import ROOT, solution


def chance_of(counts, draws, p):
    """A binomial sum that shares no code with the check."""
    whole = math.lgamma(draws + 1)
    return math.fsum(
        math.exp(
            whole
            - math.lgamma(k + 1)
            - math.lgamma(draws - k + 1)
            + k * math.log(p)
            + (draws - k) * math.log1p(-p)
        )
        for k in counts
    )


def test_we_have_won():
    probability = generation.chain_probability(
        models.START, models.TRANSITIONS, ["we", "have", "won"]
    )
    assert probability == pytest.approx(0.185625)


def test_the_graders_text_probabilities_are_those_of_the_chain():
    table = models.chain_as_table(models.START, models.TRANSITIONS)
    texts = models.text_probabilities(table, 2, 3)
    assert len(texts) == 27
    for words, p in texts.items():
        own = generation.chain_probability(models.START, models.TRANSITIONS, list(words))
        assert p == pytest.approx(own)


def test_a_sum_just_short_of_one_still_gives_a_possible_word():
    class Highest:
        def random(self):
            return 1 - 2**-53

    distribution = {"a": 0.5, "b": 0.5 - 1e-12, "never": 0.0}
    assert generation.sample(distribution, Highest()) in ("a", "b")


def test_a_correct_solution_fails_less_than_once_in_a_million(course, monkeypatch):
    comparisons = []
    real = sampling.accepted_counts

    def recorded(draws, p, risk):
        comparisons.append((draws, p, real(draws, p, risk)))
        return comparisons[-1][2]

    monkeypatch.setattr(sampling, "accepted_counts", recorded)
    suite = Suite(course.assignment("generation"))
    # The check on the novel asks only for possible text, so it involves no chance.
    for check in [c for task in suite.tasks for c in task.checks if not c.mark.corpora]:
        for case in check.listed:
            check.body(**suite.fixtures(check, generation), **case)

    total = sum(
        chance_of([*range(accepted.start), *range(accepted.stop, draws + 1)], draws, p)
        for draws, p, accepted in comparisons
        if p < 1
    )
    assert 0 < total < 1e-6
    manual = " ".join((ROOT / "docs" / "sampling.md").read_text("utf-8").split())
    assert f"its {len(comparisons)} comparisons is {total:.1e}" in manual


@pytest.mark.parametrize(
    ("distribution", "draws", "word", "drawn_at", "most_missed"),
    [
        (test_draws.CLOSE, test_draws.CLOSE_DRAWS, "a", 0.33, 1e-25),
        (test_draws.CLOSE, test_draws.CLOSE_DRAWS, "a", 0.315, 0.005),
        (test_draws.CLOSE, test_draws.CLOSE_DRAWS, "a", 0.285, 0.005),
        (test_draws.RARE, test_draws.RARE_DRAWS, "seldom", 0.005, 0.01),
        (test_draws.RARE, test_draws.RARE_DRAWS, "rare", 1e-15, 1e-9),
    ],
)
def test_the_power(distribution, draws, word, drawn_at, most_missed):
    risk = sampling.DEFAULT_RISK / len(distribution)
    accepted = sampling.accepted_counts(draws, distribution[word], risk)
    assert chance_of(accepted, draws, drawn_at) < most_missed


def test_a_sampler_five_percent_off_fails():
    def sample(distribution, rng):
        return generation.sample({"a": 0.315, "b": 0.44, "c": 0.245}, rng)

    with pytest.raises(Mismatch, match=r"'a' came in .* its probability of 0\.3 calls for"):
        test_draws.test_close_frequencies(SimpleNamespace(sample=sample))


@pytest.mark.long
@pytest.mark.parametrize(
    ("task", "body", "mistake"),
    [
        ("sample", "return rng.choice(list(distribution))", "uniform-choice"),
        (
            "sample",
            "own = np.random.default_rng(42)\n"
            "return own.choice(list(distribution), p=list(distribution.values()))",
            "re-seeding",
        ),
        (
            "sample",
            "import random\nreturn random.choices(list(distribution), distribution.values())[0]",
            "rng-ignored",
        ),
        (
            "sample",
            "words = [word for word in distribution if distribution[word] > 0.001]\n"
            "return max(words, key=lambda w: np.log(distribution[w]) + rng.gumbel())",
            "rare-words-dropped",
        ),
        (
            "walk_chain",
            "return list(rng.choice(list(start), size=length, p=list(start.values())))",
            "transitions-ignored",
        ),
    ],
)
def test_a_mistake_is_named_in_any_sampling_method(grade_source, task, body, mistake):
    before, function, after = split_at_function(solution("generation"), task)
    source = before + replace_regions(function, body) + after
    assert grade_source("generation", source, [task]).tasks[0].mistake == mistake


@pytest.mark.long
def test_higher_orders_copy_more_of_the_novel(corpus):
    novel = read_novel(corpus("pride-and-prejudice.txt"))
    originals = set(map(tuple, novel))
    rng = np.random.default_rng(0)
    copied = [
        sum(tuple(text) in originals for text in generation.imitate(novel, n, 200, rng))
        for n in (2, 4)
    ]
    assert 3 * copied[0] < copied[1]
