"""Draws a trellis as SVG. It brings its own background, so it reads alike on any theme."""

import math
import textwrap
from dataclasses import dataclass
from html import escape

BOX_WIDTH, BOX_HEIGHT = 72, 28
COLUMN_STEP, ROW_STEP = 132, 44
MARGIN, HEADER, LINE_HEIGHT = 16, 44, 19
LETTER_WIDTH = 8
LONGEST_LABEL = 15
NOTE_LETTERS = 66
INK, FAINT, PAPER = "#1f2328", "#6e7781", "#ffffff"
PATH, PATH_FILL = "#0550ae", "#ddf4ff"
WRONG, WRONG_FILL = "#b3141f", "#ffebe9"


@dataclass(frozen=True)
class Box:
    score: float
    pointer: int | None
    is_on_path: bool
    is_wrong: bool

    @property
    def label(self) -> str:
        fits_two_decimals = self.score == 0 or 0.1 <= abs(self.score) < 10_000
        return f"{self.score:.2f}" if fits_two_decimals else f"{self.score:.3g}"


def draw(states: list[str], columns: list[tuple[str, list[Box]]], notes: list[str]) -> str:
    """`columns` holds each word with one box for each state."""
    left = 2 * MARGIN + LETTER_WIDTH * max((len(_short(state)) for state in states), default=0)
    parts = [
        _text(left - MARGIN, _middle(s), _short(state), INK, "end", bold=True)
        for s, state in enumerate(states)
    ]
    for t, (word, boxes) in enumerate(columns):
        x = left + t * COLUMN_STEP
        parts.append(_text(x + BOX_WIDTH / 2, HEADER / 2, _short(word), INK, "middle", bold=True))
        for s, box in enumerate(boxes):
            if t and box.pointer is not None:
                is_followed = box.is_on_path and columns[t - 1][1][box.pointer].is_on_path
                parts.append(_arrow(x, s, box.pointer, is_followed))
            parts.append(_box(x, s, box))
    lines = [(line, INK) for note in notes for line in textwrap.wrap(note, NOTE_LETTERS)]
    if columns:
        legend = "Cells: log2 probability. Arrows: back pointers."
        has_path = any(box.is_on_path for box in columns[0][1])
        lines.insert(0, (legend + " Blue: the path." * has_path, FAINT))
    top = HEADER + len(states) * ROW_STEP + 4 if columns else MARGIN + 8
    for number, (line, colour) in enumerate(lines):
        parts.append(_text(MARGIN, top + number * LINE_HEIGHT, line, colour, "start"))
    width = max(left + len(columns) * COLUMN_STEP - 28, NOTE_LETTERS * LETTER_WIDTH + 2 * MARGIN)
    height = top + len(lines) * LINE_HEIGHT + 4
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="13" role="img">'
        f'<title>Viterbi trellis</title><rect width="{width}" height="{height}" rx="8" '
        f'fill="{PAPER}"/>{"".join(parts)}</svg>'
    )


def _middle(state: int) -> float:
    return HEADER + state * ROW_STEP + BOX_HEIGHT / 2


def _short(label: str) -> str:
    return label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 3] + "..."


def _text(x: float, y: float, text: str, colour: str, anchor: str, bold: bool = False) -> str:
    return (
        f'<text x="{x}" y="{y + 4.5}" fill="{colour}" text-anchor="{anchor}" '
        f'font-weight="{"bold" if bold else "normal"}">{escape(text)}</text>'
    )


def _box(x: float, state: int, box: Box) -> str:
    is_marked = box.is_wrong or box.is_on_path
    if is_marked:
        colour, fill = (WRONG, WRONG_FILL) if box.is_wrong else (PATH, PATH_FILL)
    else:
        colour, fill = FAINT if box.score == -math.inf else INK, PAPER
    dashes = ' stroke-dasharray="2 4"' if colour == FAINT else ""
    # The wrong cell gets a sign too, for readers who cannot tell the colours apart.
    label = "!" * box.is_wrong + box.label
    return (
        f'<rect x="{x}" y="{_middle(state) - BOX_HEIGHT / 2}" width="{BOX_WIDTH}" '
        f'height="{BOX_HEIGHT}" rx="6" fill="{fill}" stroke="{colour}" '
        f'stroke-width="{2.5 if is_marked else 1}"{dashes}/>'
    ) + _text(x + BOX_WIDTH / 2, _middle(state), label, colour, "middle", bold=is_marked)


def _arrow(x: float, state: int, previous: int, is_followed: bool) -> str:
    """With a head of its own: marker ids would clash between the pictures of one notebook."""
    dx, dy = BOX_WIDTH - COLUMN_STEP + 2, _middle(previous) - _middle(state)
    length, colour = math.hypot(dx, dy), PATH if is_followed else FAINT
    return (
        f'<g transform="translate({x} {_middle(state)}) '
        f'rotate({math.degrees(math.atan2(dy, dx)):.1f})">'
        f'<path d="M0 0H{length - 8:.1f}" stroke="{colour}" '
        f'stroke-width="{2.5 if is_followed else 1.2}"/>'
        f'<path d="M{length:.1f} 0l-10 -4v8z" fill="{colour}"/></g>'
    )
