"""Asks the student's code and the reference about variations of the failing inputs.

A trait that all failing inputs share may be a bystander. One whose removal mends them is not.
"""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from autograder.common.explain.trials import Interrupted
from autograder.common.explain.values import same
from autograder.common.explain.wording import Found
from autograder.common.show import show
from autograder.sandbox.meter import Stopped
from autograder.sandbox.session import DEFAULT_SECONDS, RemoteFunction, Session

from .variations import Query, Variation, misreadings, simplifications

MOST_CALLS = 1500
LEAST_ANSWERS = 3
"""So many different right answers make a variation more than a trivial input."""
NO_ANSWER = "<no answer>"
# Corpora and other long inputs are not varied.
MENDED = "Your code is right on each failing input that was tried ({} of them) once {}."

SWEPT = range(1, 8)
MOST_SWEPT = 4
LARGEST_SWEPT = 20
"""A larger number is a size or a limit, and small values of it tell nothing."""
THRESHOLD = (
    "With the other arguments as in the failing inputs that were tried, your code is right for "
    "`{}` from 1 to {}, and wrong from {} to {}."
)


class Sample(NamedTuple):
    query: Query
    actual: Any
    expected: Any


class WhatIf:
    def __init__(self, session: Session, task: str, reference: Callable[..., Any]) -> None:
        self._session = session
        self._student = RemoteFunction(session, task)
        self._reference = reference
        self._calls = 0

    def findings(self, failing: Sequence[Query], passing: Sequence[Query]) -> list[Found]:
        """Nothing, unless each failure shows in the answer to its query."""
        with contextlib.suppress(Interrupted):
            wrong = [Sample(q, self._theirs(q), self._ours(q)) for q in failing]
            wrong = [sample for sample in wrong if sample.expected is not NO_ANSWER]
            if not wrong or any(same(sample.actual, sample.expected) for sample in wrong):
                return []
            is_whole = len(wrong) == len(failing)
            text = self._misreading(wrong, passing) if is_whole else ""
            text = text or self._simplification(wrong, len(failing), passing)
            text = text or (self._threshold(wrong) if is_whole else "")
            return [Found("pattern", text)] if text else []
        return []

    def _misreading(self, wrong: list[Sample], passing: Sequence[Query]) -> str:
        answers = {show(sample.actual) for sample in wrong}
        if len(answers) < LEAST_ANSWERS or any(sample.actual is NO_ANSWER for sample in wrong):
            return ""
        fitting = (
            variation.said
            for variation in misreadings(wrong[0].query)
            if all(same(s.actual, self._misread(variation, s.query)) for s in wrong)
            if all(self._is_unmoved(variation, query) for query in passing)
        )
        return next((f"Your results are the right ones for {said}." for said in fitting), "")

    def _misread(self, variation: Variation, query: Query) -> Any:
        return next(map(self._ours, _varied(variation, query)), NO_ANSWER)

    def _is_unmoved(self, variation: Variation, query: Query) -> bool:
        answer = self._misread(variation, query)
        return answer is NO_ANSWER or same(answer, self._ours(query))

    def _simplification(self, wrong: list[Sample], failures: int, passing: Sequence[Query]) -> str:
        most, best = max(1, failures // 4), ""
        # The largest input shows best what its arguments hold.
        for variation in simplifications(max((sample.query for sample in wrong), key=_length)):
            if variation.keeps_answer:
                mended = sum(self._is_mended_alike(variation, sample) for sample in wrong)
                if mended == failures:
                    return MENDED.format(failures, variation.said)
                if mended > most:
                    most, best = mended, variation.said
            elif (
                len(wrong) == failures
                and _is_met_only_in(variation, passing, wrong)
                and self._mends_all(variation, wrong)
            ):
                return MENDED.format(failures, variation.said)
        said = f"Your code is right on {most} of {failures} failing inputs once {best}."
        return f"{said} That should make no difference." if best else ""

    def _threshold(self, wrong: list[Sample]) -> str:
        """A whole number, such as an order, from which on every failing input goes wrong."""
        for name, value in wrong[0].query.arguments.items():
            if type(value) is int and 1 < value <= LARGEST_SWEPT:
                first, *others = (self._rights(sample.query, name) for sample in wrong[:MOST_SWEPT])
                last = first.count(True)
                is_step = 1 < last < len(SWEPT) - 1 and all(first[:last])
                if is_step and None not in first and all(other == first for other in others):
                    return THRESHOLD.format(name, last, last + 1, SWEPT[-1])
        return ""

    def _rights(self, query: Query, name: str) -> list[bool | None]:
        """None where the reference has no answer."""
        queries = [query.having(name, value) for value in SWEPT]
        pairs = ((varied, self._ours(varied)) for varied in queries)
        return [None if a is NO_ANSWER else same(self._theirs(q), a) for q, a in pairs]

    def _is_mended_alike(self, variation: Variation, sample: Sample) -> bool:
        for query in _varied(variation, sample.query):
            expected = sample.expected
            if variation.renaming:
                expected = variation.renaming(sample.query)(expected)
            if repr(query) != repr(sample.query) and same(self._ours(query), expected):
                return same(self._theirs(query), expected)
        return False

    def _mends_all(self, variation: Variation, wrong: list[Sample]) -> bool:
        answers = set()
        for sample in wrong:
            queries = _varied(variation, sample.query)
            pairs = [(q, a) for q in queries if (a := self._ours(q)) is not NO_ANSWER]
            if not pairs or not all(same(self._theirs(query), answer) for query, answer in pairs):
                return False
            answers |= {show(answer) for _, answer in pairs}
        return len(answers) >= LEAST_ANSWERS

    def _ours(self, query: Query) -> Any:
        """A variation may break a rule of the task, and then the reference may raise."""
        try:
            with np.errstate(all="ignore"):
                return query.answer(self._reference)
        except Exception:
            return NO_ANSWER

    def _theirs(self, query: Query) -> Any:
        self._calls += 1
        if self._calls > MOST_CALLS:
            raise Interrupted
        self._session.begin_check(DEFAULT_SECONDS)
        self._session.begin_case()
        try:
            result = self._student(*query.arguments.values())
            return result if query.rows is None else result.call_in_one_trip(query.rows)
        except Stopped:
            raise Interrupted from None
        except Exception:
            return NO_ANSWER


def _is_met_only_in(variation: Variation, passing: Sequence[Query], wrong: list[Sample]) -> bool:
    """Whether passing cases are already like the variation, and most of the other cases fail."""
    if not variation.may_be_trivial:
        return True
    unchanged = sum(repr(_varied(variation, query)) == repr([query]) for query in passing)
    return unchanged > 0 and len(wrong) >= len(passing) - unchanged


def _length(query: Query) -> int:
    return len(show(query.arguments))


def _varied(variation: Variation, query: Query) -> list[Query]:
    """Empty where the argument is not of the type that the variation is for."""
    try:
        return variation.of(query)
    except (TypeError, AttributeError, ValueError, LookupError):
        return []
