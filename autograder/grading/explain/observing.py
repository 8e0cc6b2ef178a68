"""Sets the student's calls beside the reference's answers to them, in the judge."""

import contextlib
import inspect
from collections.abc import Iterator
from typing import Any

import numpy as np

from autograder import wire
from autograder.common.explain.patterns import Observation
from autograder.common.explain.values import same
from autograder.grading.outcome import Wrong
from autograder.grading.suite import Suite
from autograder.sandbox.session import CallRecord, RemoteFunction

from .variations import Query

UNKNOWN_SIZE = 300


class Observer:
    def __init__(self, suite: Suite) -> None:
        self._reference = suite.reference

    def expected(self, call: CallRecord | None, **replaced: Any) -> list[Any] | None:
        """The reference's result for each row of a call, unless it raises or draws at random."""
        if call is None or is_random(call):
            return None
        with contextlib.suppress(Exception), np.errstate(all="ignore"):
            function = self._function(call, replaced)
            if call.function.made_by or not replaced:
                return [function(*row, **call.kwargs) for row in call.rows]
            return [function(**named | replaced) for named in _named(function, call)]
        return None

    def observations(self, call: CallRecord | None, wrong: Wrong | None) -> Iterator[Observation]:
        """One for each row of a case's last call."""
        if call is None:
            yield Observation({}, wrong is None)
            return
        rows = self._arguments(call) or [{}]
        if wrong is None:
            yield from (Observation(arguments, True) for arguments in rows)
        elif wrong.kind == "raised":
            error = wrong.message.replace("Your code raised", "raises", 1)
            yield Observation(rows[0], False, None, error, wrong.traceback)
        else:
            expected = self.expected(call) if wrong.kind == "wrong" else None
            pairs = list(zip(call.results, expected or [], strict=False))
            if len(rows) == 1:
                yield Observation(rows[0], False, pairs[0] if pairs else None)
            elif all(same(*pair) for pair in pairs):
                yield Observation({}, False)
            else:
                for arguments, pair in zip(rows, pairs, strict=False):
                    yield Observation(arguments, same(*pair), pair)

    def query(self, call: CallRecord | None, task: str) -> Query | None:
        """None unless it is one call of the task's function, or calls of what that returned."""
        first = call and (call.function.made_by or call)
        if not (call and first) or first.function.target != task or len(first.rows) != 1:
            return None
        if is_random(first) or is_random(call) or call.function.member or first.function.member:
            return None
        with contextlib.suppress(LookupError, TypeError):
            [arguments] = _named(self._function(first, {}), first)
            return Query(arguments, None if first is call else call.rows)
        return None

    def needs(self, query: Query, task: str, name: str, default: Any) -> bool:
        """Whether the right answer changes if this argument has its default."""
        function = getattr(self._reference, task)
        with contextlib.suppress(Exception), np.errstate(all="ignore"):
            return not same(query.answer(function), query.having(name, default).answer(function))
        return False

    def defaults(self, task: str) -> dict[str, Any]:
        parameters = inspect.signature(getattr(self._reference, task)).parameters.values()
        return {p.name: p.default for p in parameters if p.default is not p.empty}

    def _arguments(self, call: CallRecord) -> list[dict[str, Any]]:
        """Of each row, by the handout's names, with those of the call that made the function."""
        maker = call.function.made_by
        [outer, *_] = (self._arguments(maker) if maker else []) or [{}]
        with contextlib.suppress(Exception):
            function = self._function(call, {})
            return [outer | named for named in _named(function, call)]
        return [outer for _ in call.rows]

    def _function(self, call: CallRecord, replaced: dict[str, Any]) -> Any:
        if any(isinstance(value, RemoteFunction) for row in call.rows[:1] for value in row):
            raise LookupError("the reference must not call the student's code")
        if maker := call.function.made_by:
            return (self.expected(maker, **replaced) or [None])[0]
        return getattr(self._reference, str(call.function.target))


def is_random(call: CallRecord) -> bool:
    values = [*(call.rows[0] if call.rows else ()), *call.kwargs.values()]
    return any(isinstance(value, np.random.Generator) for value in values)


def size_of(call: CallRecord | None) -> int:
    """About how many bytes the call's arguments and results take."""
    if call is None:
        return UNKNOWN_SIZE
    size = size_of(call.function.made_by) if call.function.made_by else 0
    for value in [value for row in call.rows[:1] for value in row]:
        try:
            size += len(wire.encode(value))
        except wire.NotPlainData:
            size += UNKNOWN_SIZE // 10
    return size + 10 * len(call.rows) * call.times


def _named(function: Any, call: CallRecord) -> Iterator[dict[str, Any]]:
    signature = inspect.signature(function)
    for row in call.rows:
        bound = signature.bind(*row, **call.kwargs)
        bound.apply_defaults()
        yield dict(bound.arguments)
