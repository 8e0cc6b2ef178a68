"""Plain data to MessagePack and back. Decoding runs none of the sender's code."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, chain
from numbers import Real
from typing import Any, Protocol

import numpy as np
from msgspec.msgpack import Decoder, Encoder, Ext

from autograder.common.compare import LIST_LIKE
from autograder.common.show import safe_repr

TUPLE, ROWS, SET, FROZENSET, DICT, ARRAY, BIG_INT, ODD_TEXT, HANDLE, RNG, OPAQUE = range(11)
ONE_SHOT, OBJECT = 11, 12
ATOMS: frozenset[type] = frozenset({str, int, float, bool, type(None), bytes})
# A larger dict is sent as keys and values. Keys with equal hashes take quadratic time to insert,
# and only a loop in Python can be interrupted.
MOST_MAP_KEYS = 4096
LONGEST_OPAQUE = 60
# Python refuses to write out a whole number of some thousands of digits.
MOST_WRITTEN_BITS = 2000

_CONTAINERS = frozenset({TUPLE, ROWS, SET, FROZENSET, DICT, ONE_SHOT})
_encoder = Encoder()


class NotPlainData(TypeError):
    """A function or another object, where there is no call to carry it."""


class TooLarge(ValueError):
    """Decoding or using the data would take more memory than the receiver allows."""


class HugeInt(int):
    """A whole number whose `repr` cannot fail."""

    def __repr__(self) -> str:
        return f"<a whole number of {self.bit_length()} bits>"


class OneShot:
    """An iterator that arrives as an iterator. Any other arrives as a list."""

    def __init__(self, items: Iterable[Any]) -> None:
        self.items = list(items)
        self._rest = iter(self.items)

    def __iter__(self) -> "OneShot":
        return self

    def __next__(self) -> Any:
        return next(self._rest)


@dataclass(frozen=True)
class Opaque:
    """Stands for an object that cannot cross. It equals no expected value."""

    kind: str

    def __repr__(self) -> str:
        return f"<{self.kind[:LONGEST_OPAQUE]} object>"


class Handles(Protocol):
    def number_of(self, function: Callable[..., Any]) -> int: ...
    def function_of(self, number: int) -> Callable[..., Any]: ...


class ObjectHandles(ABC):
    """Handles by which the instances of some classes cross too."""

    shapes: Mapping[str, Any]
    """Those classes, by name. Most assignments have none."""

    @abstractmethod
    def handle_of(self, value: Any) -> tuple[int, str] | None:
        """Its number and its class's name. None if it is no such instance."""

    @abstractmethod
    def object_of(self, number: int, name: str) -> Any: ...


def packed(value: Any, offset: int = 0) -> bytearray:
    """MessagePack after `offset` empty bytes.

    Where memory runs out, as it may under the judge's ceiling, msgspec's `encode` crashes the
    process. `encode_into` raises MemoryError.
    """
    data = bytearray(offset)
    _encoder.encode_into(value, data, offset)
    return data


def encode(value: Any, handles: Handles | None = None, rngs: list[Any] | None = None) -> bytes:
    """Random generators are appended to `rngs` and written as their place in it."""
    objects: Any = handles if getattr(handles, "shapes", None) else None
    try:
        return bytes(packed(_Flattener(handles, rngs, ATOMS, objects).flatten(value)))
    except (OverflowError, UnicodeEncodeError):
        # A huge integer or a lone surrogate: rare, so only now is each atom looked at.
        return bytes(packed(_Flattener(handles, rngs, ATOMS - {str, int}, objects).flatten(value)))


def decode(
    data: bytes, handles: Handles | None = None, rngs: Sequence[Any] = (), room: float = math.inf
) -> Any:
    """Raises ValueError for anything that `encode` did not write, and TooLarge if its arrays
    would take more than `room` bytes as lists, which is how they are shown and compared."""

    def rebuild(code: int, body: memoryview) -> Any:
        nonlocal room
        value = unpack(body)
        if code == ARRAY:
            array = _array(value)
            room -= bytes_as_lists(array.shape)
            if room < 0:
                raise TooLarge
            return array
        if code in _CONTAINERS and not _is_made_of_lists(code, value):
            raise ValueError("not a list")
        if code == HANDLE and handles is not None and type(value) is int:
            return handles.function_of(value)
        if code == OBJECT and isinstance(handles, ObjectHandles):
            if [*map(type, value[:3])] != [int, str]:
                raise ValueError("not a handle")
            return handles.object_of(*value)
        return rngs[value] if code == RNG else _REBUILDERS[code](value)

    unpack = Decoder(ext_hook=rebuild).decode
    try:
        return unpack(data)
    except (TooLarge, MemoryError):
        raise
    except Exception as error:
        raise ValueError("not plain data") from error


def bytes_as_lists(shape: Sequence[int]) -> int:
    """About what `tolist` takes for an array of this shape."""
    *lists, numbers = accumulate(shape, operator.mul, initial=1)
    return 72 * sum(lists) + 32 * numbers


def _is_made_of_lists(code: int, value: Any) -> bool:
    """A string or an array in a list's place would become far more objects than were sent."""
    return type(value) is list and (code not in (ROWS, DICT) or {*map(type, value)} <= {list})


def _whole_number(digits: str) -> int:
    number = int(digits, 16)
    return number if number.bit_length() <= MOST_WRITTEN_BITS else HugeInt(number)


def _array(parts: list[Any]) -> np.ndarray:
    name, shape, data = parts
    dtype = np.dtype(str(name)[:8])
    # An empty array could claim a billion rows, and cost that much to walk.
    rows = math.prod(max(1.0, size) for size in shape)
    if dtype.kind not in "biuf" or rows > len(data) + 100_000:
        raise ValueError("not a numeric array")
    return np.frombuffer(data, dtype).reshape(shape).copy()


_REBUILDERS: dict[int, Callable[[Any], Any]] = {
    TUPLE: tuple,
    ROWS: lambda rows: list(map(tuple, rows)),
    SET: lambda members: {member for member in members},  # noqa: C416 (see MOST_MAP_KEYS)
    FROZENSET: lambda members: frozenset(member for member in members),
    DICT: lambda parts: {key: item for key, item in zip(*parts, strict=True)},  # noqa: C416
    ONE_SHOT: OneShot,
    BIG_INT: _whole_number,
    ODD_TEXT: lambda data: data.decode("utf-8", "surrogatepass"),
    OPAQUE: lambda kind: Opaque(str(kind)[:LONGEST_OPAQUE]),
}


def _tagged(code: int, value: Any) -> Ext:
    return Ext(code, packed(value))


@dataclass
class _Flattener:
    """Rewrites a value in the types that MessagePack keeps apart."""

    handles: Handles | None
    rngs: list[Any] | None
    atoms: frozenset[type]
    objects: ObjectHandles | None = None

    def flatten(self, value: Any) -> Any:
        kind = type(value)
        if kind in self.atoms:
            return value
        if kind is list:
            return self._list(value)
        if kind is tuple:
            return _tagged(TUPLE, self._list(value))
        if kind is dict:
            return self._dict(value)
        if kind is np.ndarray and value.ndim and value.dtype.kind in "biuf":
            return _tagged(ARRAY, [value.dtype.str, value.shape, value.tobytes()])
        return self._uncommon(value)

    def _all_atoms(self, items: Any) -> bool:
        return self.atoms.issuperset(map(type, items))

    def _all_rows(self, items: Any, kind: type = tuple) -> bool:
        return set(map(type, items)) == {kind} and self._all_atoms(chain.from_iterable(items))

    def _list(self, items: Sequence[Any]) -> Any:
        atoms = self.atoms
        if atoms.issuperset(map(type, items)):
            return items
        first = type(items[0])
        if first in (tuple, list) and self._all_rows(items, first):
            return _tagged(ROWS, items) if first is tuple else items
        return [item if type(item) in atoms else self.flatten(item) for item in items]

    def _dict(self, value: dict[Any, Any]) -> Any:
        # An array in a key's place is decoded as a tuple, so n-gram keys need no tag.
        if len(value) <= MOST_MAP_KEYS and (self._all_atoms(value) or self._all_rows(value)):
            if self._all_atoms(value.values()):
                return value
            return {key: self.flatten(item) for key, item in value.items()}
        return _tagged(DICT, [self._list(list(value)), self._list(list(value.values()))])

    def _uncommon(self, value: Any) -> Any:
        if self.objects and (handle := self.objects.handle_of(value)):
            return _tagged(OBJECT, list(handle))
        if isinstance(value, float):
            return float(value)
        if isinstance(value, (int, np.integer)):
            number = int(value)
            return number if number.bit_length() < 64 else _tagged(BIG_INT, hex(number))
        if isinstance(value, str):
            data = str.encode(value, "utf-8", "surrogatepass")
            return data.decode() if data.isascii() else _tagged(ODD_TEXT, data)
        if isinstance(value, (Real, Decimal)):
            return float(value)
        if isinstance(value, np.bool_):
            return bool(value)
        if isinstance(value, np.ndarray):
            numeric = value.ndim and value.dtype.kind in "biuf"
            return self.flatten(np.asarray(value) if numeric else value.tolist())
        if callable(value):
            if self.handles is None:
                raise NotPlainData("a function is not plain data")
            return _tagged(HANDLE, self.handles.number_of(value))
        if isinstance(value, np.random.Generator):
            return self._rng(value)
        if isinstance(value, tuple):
            return self.flatten(tuple(value))
        if isinstance(value, Mapping):
            return self._dict(dict(value))
        if isinstance(value, Set):
            # Sorted, because a set's own order changes with the process's hash seed.
            members = self._list(sorted(value, key=safe_repr))
            return _tagged(FROZENSET if isinstance(value, frozenset) else SET, members)
        if isinstance(value, OneShot):
            return _tagged(ONE_SHOT, self._list(value.items))
        if isinstance(value, (list, *LIST_LIKE)):
            return self._list(list(value))
        if self.handles is None:
            raise NotPlainData(f"a {type(value).__name__} is not plain data")
        return _tagged(OPAQUE, value.kind if type(value) is Opaque else type(value).__name__)

    def _rng(self, rng: np.random.Generator) -> Ext:
        if self.rngs is None:
            if self.handles is None:
                raise NotPlainData("a random generator is not plain data")
            return _tagged(OPAQUE, "Generator")
        if rng not in self.rngs:
            self.rngs.append(rng)
        return _tagged(RNG, self.rngs.index(rng))


def save_rng(rng: np.random.Generator) -> list[str]:
    state: Any = rng.bit_generator.state
    if state["bit_generator"] != "PCG64":
        raise TypeError("only generators made by numpy.random.default_rng can be passed")
    inner = state["state"]
    return [hex(n) for n in (inner["state"], inner["inc"], state["has_uint32"], state["uinteger"])]


def restore_rng(saved: list[str], rng: np.random.Generator | None = None) -> np.random.Generator:
    state, increment, has_spare, spare = (int(number[:40], 16) for number in saved)
    # Seeded from the state, so that generators spawned from this one follow the caller's seed.
    rng = rng or np.random.default_rng(state)
    rng.bit_generator.state = {
        "bit_generator": "PCG64",
        "state": {"state": state, "inc": increment | 1},
        "has_uint32": has_spare,
        "uinteger": spare,
    }
    return rng
