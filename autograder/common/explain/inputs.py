"""Finds a kind of input on which the code fails, while it is right on all others."""

import itertools
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np

Arguments = Mapping[str, Any]
MOST_ITEMS = 300
LONG = 100
LONG_WORD = 12
LEAST_SHARE = 0.9
"""Of the inputs of a kind, so many must fail. Fewer would make it a bystander."""
COLLECTIONS = (list, tuple, Set, Mapping, np.ndarray)


def failing_kind(failing: Sequence[Arguments], passing: Sequence[Arguments], least: int) -> str:
    """Such as "`words` is empty". It needs `least` inputs that pass."""
    # A check may call something else last, with other arguments.
    passing = [other for other in passing if failing and other.keys() == failing[0].keys()]
    if len(passing) < least:
        return ""
    known: dict[int, list[tuple[str, bool]]] = {}
    common = dict(_traits(failing[0], known))
    for arguments in failing[1:]:
        traits = dict(_traits(arguments, known))
        common = {trait: is_edge for trait, is_edge in common.items() if trait in traits}
    spared = dict.fromkeys(common, 0)
    for arguments in passing if common else ():
        for trait in spared.keys() & dict(_traits(arguments, known)):
            spared[trait] += 1
    fitting = [
        trait
        for trait, is_edge in common.items()
        if len(failing) >= LEAST_SHARE * (len(failing) + spared[trait])
        and len(passing) - spared[trait] >= max(least, LEAST_SHARE * len(passing))
        and (is_edge or len(failing) >= 3)
    ]
    best = [trait for trait in fitting if spared[trait] == min(map(spared.__getitem__, fitting))]
    edges = [trait for trait in best if common[trait]]
    # Where several kinds fit alike, the cases cannot tell which of them matters.
    return " and ".join(edges or best) if len(edges or best) <= 1 + (len(failing) >= 3) else ""


def _traits(
    arguments: Arguments, known: dict[int, list[tuple[str, bool]]]
) -> Iterator[tuple[str, bool]]:
    """Each trait, and whether it is so much of an edge that one failure is telling."""
    for name, value in arguments.items():
        if id(value) not in known:
            known[id(value)] = list(_own_traits(value))
        for trait, is_edge in known[id(value)]:
            yield f"`{name}` {trait}", is_edge
    for (name, value), (other, keys) in itertools.permutations(arguments.items(), 2):
        if isinstance(keys, (Set, Mapping)) and _is_unseen(value, keys):
            verb = "has an item that does" if isinstance(value, (list, Mapping)) else "does"
            yield f"`{name}` {verb} not occur in `{other}`", False


def _own_traits(value: Any) -> Iterator[tuple[str, bool]]:
    if value is None or isinstance(value, bool):
        yield f"is {value}", False
    if value is not None and not isinstance(value, (*COLLECTIONS, str)) and not callable(value):
        yield from _number_traits(value)
    if not isinstance(value, (*COLLECTIONS, str)) or not np.iterable(value):
        return
    size = len(value)
    if size == 0:
        yield "is empty", True
    elif not isinstance(value, str):
        yield ("has one item" if size == 1 else "has more than one item"), False
    atoms = list(itertools.islice(_atoms(value), MOST_ITEMS))
    if max(size, len(atoms)) >= LONG:
        yield "is very long", False  # one long input also holds many other rare things
    if isinstance(value, list):
        if any(isinstance(item, (list, str)) and not item for item in value[:MOST_ITEMS]):
            yield "has an empty item", False
        if size < LONG and len(set(map(repr, value))) < size:
            yield "has the same item twice", False
    if isinstance(value, Mapping) and isinstance(key := next(iter(value), None), tuple):
        if len(key) != 2:
            yield "has keys that are not pairs", False
        yield ("has keys of one item" if len(key) == 1 else "has keys of several items"), False
        if len(key) > 2:
            yield "has keys of more than 2 items", False
    texts = [atom for atom in atoms if isinstance(atom, str)]
    if any(text != text.lower() for text in texts):
        yield "has a capital letter", False
    words = [word for text in texts for word in text.split()]
    if any(len(word) > LONG_WORD for word in words):
        yield f"has a word of more than {LONG_WORD} characters", False
    if not all(map(str.isascii, words)):
        yield "has a character that is not ASCII", False
    if any(not line.strip() for text in texts if "\n" in text for line in text.splitlines()):
        yield "has a blank line", False
    if any(line != " ".join(line.split()) for text in texts for line in text.splitlines()):
        yield "has white space other than single spaces", False
    numbers = [atom for atom in atoms if type(atom) is float]
    if 0 in numbers:
        yield "holds a 0", False
    if any(0 < abs(number) < 1e-11 for number in numbers):
        yield "holds a tiny number", False
    if any(abs(number) > 500 for number in numbers):
        yield "holds a number that is far from 0", False


def _number_traits(value: Any) -> Iterator[tuple[str, bool]]:
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        if value in (0, 1, 2):
            yield f"is {value:g}", value == 0
        if value != 1:
            yield "is not 1", False
        for bound in (2, 3):
            if value > bound:
                yield f"is more than {bound}", False
        if 0 < value < 0.02:
            yield "is close to 0", False


def _atoms(value: Any, depth: int = 4) -> Iterator[Any]:
    if isinstance(value, np.ndarray):
        yield from value.ravel()[:MOST_ITEMS].tolist()
    elif isinstance(value, COLLECTIONS) and depth:
        for item in value.items() if isinstance(value, Mapping) else value:
            yield from _atoms(item, depth - 1)
    else:
        yield value


def _is_unseen(value: Any, known: Any) -> bool:
    """Whether a text, or the start of a tuple, is missing among the keys of `known`."""
    if isinstance(value, tuple) and isinstance(known, Mapping):
        return all(isinstance(key, tuple) and key[: len(value)] != value for key in known)
    if len(known) > MOST_ITEMS:
        return isinstance(value, str) and isinstance(next(iter(known)), str) and value not in known
    texts = {atom for atom in _atoms(list(known)) if isinstance(atom, str)}
    atoms = itertools.islice(_atoms(value), MOST_ITEMS)
    return bool(texts) and any(isinstance(atom, str) and atom not in texts for atom in atoms)
