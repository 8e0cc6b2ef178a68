"""Other forms of a call's input, each with one thing taken out, such as its repeats or its case."""

import copy
import itertools
import re
import string
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

TOKEN = re.compile(r"\S+")
NO_WORD = re.compile(r"[<\\].*|.*=.*|ngram|[-+]?(\d+\.\d*|inf)(e.*)?|[-+]?\d+e.*")
"""Symbols, and the parts of a file format."""
RESPELT = (
    "its words are replaced by short ones that have only small letters, and are no part of each "
    "other"
)
NUDGE = 1e-3


class Query(NamedTuple):
    """A call of the task's function."""

    arguments: dict[str, Any]
    rows: Sequence[Sequence[Any]] | None = None
    """The calls of the function that it returns, if it returns one."""

    def having(self, name: str, value: Any) -> "Query":
        return self._replace(arguments=self.arguments | {name: value})

    def answer(self, function: Callable[..., Any]) -> Any:
        result = function(*copy.deepcopy(list(self.arguments.values())))
        return result if self.rows is None else [result(*row) for row in self.rows]


Change = Callable[[Any], Any]


class Variation(NamedTuple):
    said: str
    of: Callable[[Query], list[Query]]
    keeps_answer: bool = False
    """The right answer must stay the same, apart from the words that `renaming` replaces."""
    renaming: Callable[[Query], Change] | None = None
    may_be_trivial: bool = False
    """It may leave so little to do that most wrong code gets it right."""


def simplifications(query: Query) -> Iterator[Variation]:
    """The most telling first. `said` completes "Your code is right once ..."."""
    yield Variation(RESPELT, _respelt, True, _renaming)
    for name in query.arguments:
        for said, change in _HARMLESS.items():
            yield Variation(said.format(name), _at(name, change), keeps_answer=True)
    for name in query.arguments:
        for said, change in _SIMPLER.items():
            yield Variation(said.format(name), _at(name, change))
    for name, other in itertools.permutations(query.arguments, 2):
        yield Variation(
            f"`{name}` has no word that does not occur in `{other}`",
            _only_known(name, other),
            may_be_trivial=True,
        )
    for name, value in query.arguments.items():
        # One word alone is so easy an input that most wrong code gets it right.
        if isinstance(value, list) and any(map(_is_sentence, value)):
            yield Variation(f"each item of `{name}` is passed in alone", _one_by_one(name))
    for name, value in query.arguments.items():
        for plain in _plain_values(value):
            yield Variation(f"`{name}` is {plain}", _at(name, _always(plain)), may_be_trivial=True)


def misreadings(query: Query) -> Iterator[Variation]:
    """`said` completes "Your results are the right ones for ..."."""
    for name, value in query.arguments.items():
        for said, change in _MISREAD.items():
            yield Variation(said.format(name), _at(name, change))
        if type(value) is int:
            for step in (1, -1):
                yield Variation(f"`{name} {'-+'[step > 0]} 1`", _at(name, step.__add__))
        for plain in _plain_values(value):
            yield Variation(f"`{name}` = {plain}, whatever it is", _at(name, _always(plain)))
    for one, other in itertools.combinations(query.arguments, 2):
        yield Variation(f"`{one}` and `{other}` swapped", _swapping(one, other))


def _at(name: str, change: Change) -> Callable[[Query], list[Query]]:
    return lambda q: [q.having(name, change(q.arguments[name]))]


def _always(value: Any) -> Change:
    return lambda _: value


def _swapping(one: str, other: str) -> Callable[[Query], list[Query]]:
    def swap(query: Query) -> list[Query]:
        old = query.arguments
        return [query._replace(arguments=old | {one: old[other], other: old[one]})]

    return swap


def _plain_values(value: Any) -> Sequence[Any]:
    plain: dict[type, Sequence[Any]] = {bool: (False, True), int: (2, 1), float: (0.0, 1.0)}
    return plain.get(type(value), ())


def _one_by_one(name: str) -> Callable[[Query], list[Query]]:
    def split(query: Query) -> list[Query]:
        items = query.arguments[name]
        # Such as the gold and the predicted sentences.
        alike = [n for n, other in query.arguments.items() if _lengths(other) == _lengths(items)]
        return [
            query._replace(arguments=query.arguments | {n: [query.arguments[n][i]] for n in alike})
            for i in range(len(items))
        ]

    return split


def _is_sentence(item: Any) -> bool:
    return isinstance(item, list) or (isinstance(item, str) and len(item.split()) > 1)


def _lengths(value: Any) -> Any:
    is_list = isinstance(value, list)
    return [len(item) if isinstance(item, list) else None for item in value] if is_list else None


def _only_known(name: str, other: str) -> Callable[[Query], list[Query]]:
    def keep(query: Query) -> list[Query]:
        known = _words(query.arguments[other])
        if not known & _words(query.arguments[name]):
            raise TypeError
        return _at(name, _in_each_sentence(lambda words: [w for w in words if w in known]))(query)

    return keep


def _renaming(query: Query) -> Change:
    """Each new word keeps the old one's place in alphabetical order, which may break ties."""
    words = sorted(_words([list(query.arguments.values()), query.rows]))
    fresh = ("w" + "".join(pair) for pair in itertools.product(string.ascii_lowercase, repeat=2))
    names = dict(zip(itertools.filterfalse(NO_WORD.fullmatch, words), fresh, strict=False))
    return lambda value: _with_texts(
        value, lambda text: TOKEN.sub(lambda word: names.get(word[0], word[0]), text)
    )


def _respelt(query: Query) -> list[Query]:
    if _holds_a_function(list(query.arguments.values())):
        raise TypeError("a function knows the words by their old spelling")
    rename = _renaming(query)
    return [Query({name: rename(v) for name, v in query.arguments.items()}, rename(query.rows))]


def _holds_a_function(value: Any) -> bool:
    inner = value.values() if isinstance(value, dict) else value if type(value) is list else ()
    return callable(value) or any(map(_holds_a_function, inner))


def _with_texts(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, str):
        return change(value)
    if isinstance(value, dict):
        return {_with_texts(k, change): _with_texts(v, change) for k, v in value.items()}
    if type(value) in (list, tuple, set, frozenset):
        return type(value)(_with_texts(item, change) for item in value)
    return value


def _words(value: Any) -> set[str]:
    words: set[str] = set()

    def note(text: str) -> str:
        words.update(text.split())
        return text

    _with_texts(value, note)
    return words


def _in_each_sentence(change: Callable[[list[Any]], list[Any]]) -> Change:
    """A sentence is a list of words, or a line of them."""

    def apply(value: Any) -> Any:
        if not isinstance(value, list):
            raise TypeError
        if any(isinstance(item, list) for item in value):
            return [change(item) for item in value]
        if any(map(_is_sentence, value)):
            return [" ".join(change(line.split())) for line in value]
        return change(value)

    return apply


def _on_items(change: Callable[[list[Any]], list[Any]]) -> Change:
    """The items of a text are its lines."""

    def apply(value: Any) -> Any:
        if isinstance(value, str) and "\n" in value:
            return "".join(change(value.splitlines(keepends=True)))
        if isinstance(value, dict):
            return dict(change(list(value.items())))
        if not isinstance(value, list):
            raise TypeError
        return change(value)

    return apply


def _is_filled(item: Any) -> bool:
    return bool(item.strip()) if isinstance(item, str) else item != []


def _spaced(value: Any) -> Any:
    def tidy(text: str) -> str:
        return "\n".join(" ".join(line.split()) for line in text.split("\n"))

    return _with_texts(value, tidy)


def _without_zeros(table: dict[Any, Any]) -> dict[Any, Any]:
    return {
        key: _without_zeros(value) if isinstance(value, dict) else value
        for key, value in table.items()
        if value != 0
    }


def _untied(table: dict[Any, float]) -> dict[Any, float]:
    if len(set(table.values())) == len(table) or float not in map(type, table.values()):
        return table
    apart = {key: value * (1 + NUDGE * i) for i, (key, value) in enumerate(table.items())}
    return {key: value * sum(table.values()) / sum(apart.values()) for key, value in apart.items()}


def _distinct(items: list[Any]) -> list[Any]:
    return [item for index, item in enumerate(items) if item not in items[:index]]


def _as_one(sentences: list[Any]) -> list[Any]:
    if all(isinstance(line, str) for line in sentences):
        return [" ".join(sentences)]
    return [[word for sentence in sentences for word in sentence]]


_without_blanks = _on_items(lambda items: [*filter(_is_filled, items)])
_HARMLESS: dict[str, Change] = {
    "the white space in `{}` is single spaces only": _spaced,
    "`{}` has no empty or blank item or line": _without_blanks,
    "`{}` has no entry with the value 0": _without_zeros,
    "`{}` is in the order of its keys": lambda table: dict(sorted(table.items())),
    "`{}` is in the order of its values": lambda t: dict(sorted(t.items(), key=lambda e: e[1])),
}
_SIMPLER: dict[str, Change] = {
    "`{}` has no empty or blank item": _without_blanks,
    "no two values of `{}` are equal": _untied,
    "no item is repeated within a sentence or list of `{}`": _in_each_sentence(_distinct),
    "`{}` does not have the same item twice": _on_items(_distinct),
}
_MISREAD: dict[str, Change] = {
    "`{}` without its empty or blank items": _without_blanks,
    "`{}` up to its first empty or blank item": _on_items(
        lambda items: list(itertools.takewhile(_is_filled, items))
    ),
    "`{}` without its first item": _on_items(lambda items: items[1:]),
    "`{}` without its last item": _on_items(lambda items: items[:-1]),
    "the first item of `{}` alone": _on_items(lambda items: items[:1]),
    "the last item of `{}` alone": _on_items(lambda items: items[-1:]),
    "the smallest item of `{}` alone": _on_items(lambda items: [min(items)]),
    "the largest item of `{}` alone": _on_items(lambda items: [max(items)]),
    "`{}` in reverse order": _on_items(lambda items: items[::-1]),
    "`{}` with its repeated items left out": _on_items(_distinct),
    "`{}` with the repeats in each sentence left out": _in_each_sentence(_distinct),
    "`{}` with all its sentences joined into one": _as_one,
    "`{}` in lower case": lambda value: _with_texts(value, str.lower),
    "`{}` with only one key for each value": lambda t: {k: v for v, k in _inverse(t).items()},
    "`{}` with every value taken as 1": lambda table: dict.fromkeys(table.keys(), 1),
    "`{}` transposed": np.ndarray.transpose,
}


def _inverse(table: dict[Any, Any]) -> dict[Any, Any]:
    return {value: key for key, value in table.items()}
