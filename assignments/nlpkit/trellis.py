"""Shows a Viterbi trellis: as text with `print`, and as a picture in a notebook."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .trellis_svg import Box, draw

LINE_WIDTH = 79
MOST_WORDS = 24


@dataclass(frozen=True)
class WrongCell:
    position: int
    state: int
    message: str


class Trellis:
    """`scores[t][s]` and `back[t][s]` belong to `words[t]` and `states[s]`.

    `path` lists state numbers. With `expected` (the right scores) or `expected_back` (the right
    pointers, where no two tie), the first wrong cell is marked and kept in `wrong`. A result that
    cannot be drawn raises nothing: `problem` says why, as it does for a wrong cell.
    """

    def __init__(
        self,
        scores: Any,
        back: Any,
        states: Sequence[str],
        words: Sequence[str],
        path: Any = None,
        expected: Any = None,
        expected_back: Any = None,
    ) -> None:
        self.states = [_printable(state) for state in states]
        self.words = [_printable(word) for word in words]
        self._shape = (len(self.words), len(self.states))
        self._scores, scores_problem = self._table("scores", scores)
        self._back, back_problem = self._table("back", back)
        self._path, path_problem = self._states_of(path)
        self._is_drawable = not scores_problem and 0 not in self._shape
        self.wrong: WrongCell | None = None
        if self._is_drawable:
            pointers = None if back_problem else expected_back
            self.wrong = self._first_wrong(
                self._right("expected", expected), self._right("expected_back", pointers)
            )
        cell_problem = self.wrong.message if self.wrong else ""
        self.problem = scores_problem or cell_problem or back_problem or path_problem

    def __str__(self) -> str:
        """ASCII only, so that every console can print it."""
        if not self._is_drawable:
            return _ascii(self._notes()[0])
        labels = _padded(["", *map(_ascii, self.states)])
        blocks = [labels]
        for t in self._shown():
            column = _padded([f" {_ascii(self.words[t])}", *map(self._cell_text, self._boxes(t))])
            if blocks[-1] is not labels and len(blocks[-1][0] + column[0]) > LINE_WIDTH:
                blocks.append(labels)
            blocks[-1] = [left + right for left, right in zip(blocks[-1], column, strict=True)]
        tables = ["\n".join(line.rstrip() for line in block) for block in blocks]
        legend = "log2 probability <back pointer   . impossible"
        legend += "   * on the path" * bool(self._path) + "   ! first wrong cell" * bool(self.wrong)
        return "\n\n".join([*tables, "\n".join([legend, *map(_ascii, self._notes())])])

    __repr__ = __str__

    def _repr_svg_(self) -> str:
        shown = self._shown() if self._is_drawable else range(0)
        columns = [(self.words[t], self._boxes(t)) for t in shown]
        return draw(self.states if columns else [], columns, self._notes())

    def _table(self, name: str, values: Any) -> tuple[np.ndarray, str]:
        table = _numbers(values)
        if table is not None and table.shape == self._shape:
            return table, ""
        found = "not a table of numbers" if table is None else f"shaped {table.shape}"
        return np.full(self._shape, np.nan), (
            f"`{name}` is {found}. It must be shaped {self._shape}: "
            "one row for each word, one column for each state."
        )

    def _right(self, name: str, values: Any) -> np.ndarray | None:
        if values is None:
            return None
        table, problem = self._table(name, values)
        if problem:
            raise ValueError(problem)
        return table

    def _states_of(self, path: Any) -> tuple[list[int], str]:
        if path is None:
            return [], ""
        numbers = _numbers(path)
        if numbers is None or numbers.shape != self._shape[:1] or None in map(self._state, numbers):
            return [], f"`path` must hold {len(self.words)} state numbers, one for each word."
        return [int(number) for number in numbers], ""

    def _state(self, number: float) -> int | None:
        return int(number) if 0 <= number < len(self.states) and number % 1 == 0 else None

    def _first_wrong(self, scores: np.ndarray | None, back: np.ndarray | None) -> WrongCell | None:
        for t, s in itertools.product(*map(range, self._shape)):
            score = self._scores[t, s]
            if scores is not None and not math.isclose(
                score, scores[t, s], rel_tol=1e-6, abs_tol=1e-9
            ):
                fault = f"expected {_with_probability(scores[t, s])}, not {score:.7g}"
            elif back is not None and t and score > -np.inf and self._back[t, s] != back[t, s]:
                right, given = (self._name(table[t, s]) for table in (back, self._back))
                fault = f"its back pointer should be {right}, not {given}"
            else:
                continue
            cell = f'"{self.words[t]}" as {self.states[s]} (t = {t}, s = {s})'
            return WrongCell(t, s, f"The first wrong cell is {cell}: {fault}.")
        return None

    def _name(self, pointer: float) -> str:
        state = self._state(pointer)
        return f"{pointer:g}" if state is None else self.states[state]

    def _shown(self) -> range:
        """A long trellis is cut to the words around its first wrong cell."""
        middle = self.wrong.position if self.wrong else 0
        start = max(0, min(middle - MOST_WORDS // 2, len(self.words) - MOST_WORDS))
        return range(start, min(start + MOST_WORDS, len(self.words)))

    def _notes(self) -> list[str]:
        notes = [self.problem] if self.problem else []
        if not self._is_drawable:
            return notes or ["The trellis is empty."]
        if len(shown := self._shown()) < len(self.words):
            notes.append(f"Only t = {shown[0]} to {shown[-1]} of {len(self.words)} words is shown.")
        return notes

    def _boxes(self, t: int) -> list[Box]:
        return [
            Box(
                score=float(score),
                pointer=self._state(self._back[t, s]) if t and score > -np.inf else None,
                is_on_path=self._path[t : t + 1] == [s],
                is_wrong=bool(self.wrong and (self.wrong.position, self.wrong.state) == (t, s)),
            )
            for s, score in enumerate(self._scores[t])
        ]

    def _cell_text(self, box: Box) -> str:
        mark = "!" if box.is_wrong else "*" if box.is_on_path else " "
        pointer = "" if box.pointer is None else f" <{_ascii(self.states[box.pointer])}"
        return f"{mark}{'.' if box.score == -math.inf else box.label}{pointer}"


def _numbers(values: Any) -> np.ndarray | None:
    try:
        return None if values is None else np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None


def _with_probability(score: float) -> str:
    fits_a_float = -1000 < score <= 0 or score == -math.inf
    return f"{score:.7g} (log2 of {2**score:.5g})" if fits_a_float else f"{score:.7g}"


def _printable(label: Any) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(label))


def _ascii(text: str) -> str:
    return text.encode("ascii", "backslashreplace").decode()


def _padded(texts: list[str]) -> list[str]:
    width = max(map(len, texts)) + 2
    return [text.ljust(width) for text in texts]
