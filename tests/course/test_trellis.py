import math
from xml.etree import ElementTree

import numpy as np
import pytest

from nlpkit.trellis import Trellis

STATES, WORDS = ["N", "V"], ["fish", "swim"]
SCORES = [[-1.0, -2.0], [-math.inf, -3.0]]
BACK = [[0, 0], [0, 0]]


def texts(trellis):
    svg = ElementTree.fromstring(trellis._repr_svg_())
    return [element.text for element in svg.iter("{http://www.w3.org/2000/svg}text")]


def test_text_shows_scores_pointers_and_path():
    rows = [line.split() for line in str(Trellis(SCORES, BACK, STATES, WORDS, [0, 1])).split("\n")]
    assert rows[:3] == [WORDS, ["N", "*-1.00", "."], ["V", "-2.00", "*-3.00", "<N"]]


def test_the_first_wrong_cell_is_the_earliest_word():
    trellis = Trellis([[-1, -2.5], [0, -3]], BACK, STATES, WORDS, expected=SCORES)
    assert (trellis.wrong.position, trellis.wrong.state) == (0, 1)
    assert '"fish" as V (t = 0, s = 1): expected -2 (log2 of 0.25), not -2.5' in trellis.problem
    assert "!-2.50" in str(trellis)
    assert [text for text in texts(trellis) if text.startswith("!")] == ["!-2.50"]


def test_only_pointers_that_lead_somewhere_are_compared():
    def problem(back):
        return Trellis(SCORES, back, STATES, WORDS, expected=SCORES, expected_back=BACK).problem

    assert problem([[None, -1], [7, 0]]) == ""
    assert "its back pointer should be N, not V" in problem([[0, 0], [0, 1]])


@pytest.mark.parametrize(
    "bad", [None, 3, "ab", [], [[1], [1, 2]], {"N": 1}, np.zeros((2, 3)), [[object()] * 2] * 2]
)
@pytest.mark.parametrize("name", ["scores", "back"])
def test_a_wrong_shape_is_explained(name, bad):
    tables = {"scores": SCORES, "back": BACK, name: bad}
    trellis = Trellis(**tables, states=STATES, words=WORDS, expected=SCORES)
    assert trellis.problem.startswith(f"`{name}` is ")
    assert "must be shaped (2, 2)" in str(trellis)
    assert trellis.problem in " ".join(texts(trellis))


@pytest.mark.parametrize("path", [[0], [0, 2], [0, -1], [0, 0.5], [0, math.nan], ["N", "V"], 1])
def test_a_bad_path_is_explained_and_the_cells_still_drawn(path):
    trellis = Trellis(SCORES, BACK, STATES, WORDS, path)
    assert "`path` must hold 2 state numbers" in str(trellis)
    assert "-3.00" in texts(trellis)


@pytest.mark.parametrize("odd", [math.nan, math.inf, 1e300])
def test_odd_numbers_are_drawn_as_wrong(odd):
    table = np.full((2, 2), odd)
    trellis = Trellis(table, table, STATES, WORDS, expected=SCORES)
    assert f"!{odd:.3g}" in texts(trellis)


def test_labels_stay_text():
    trellis = Trellis(SCORES, BACK, ["</s>", "\x1b[2J"], ["<script>&", "naïve猫"])
    assert {"</s>", "\\x1b[2J", "<script>&", "naïve猫"} <= set(texts(trellis))
    assert str(trellis).isascii()
    assert "\x1b" not in str(trellis)


def test_a_long_trellis_is_cut_around_its_wrong_cell():
    right = np.zeros((500, 2))
    scores = right.copy()
    scores[300, 1] = -1
    trellis = Trellis(scores, right, STATES, [f"w{t}" for t in range(500)], expected=right)
    assert "w300" in texts(trellis)
    assert "w0" not in texts(trellis)
    table, _, notes = str(trellis).rpartition("\n\n")
    assert max(map(len, table.split("\n"))) < 80
    assert "Only t = 288 to 311 of 500 words is shown." in notes


def test_no_words():
    assert str(Trellis(np.zeros((0, 2)), np.zeros((0, 2)), STATES, [])) == "The trellis is empty."
