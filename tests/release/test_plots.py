import math

import pytest

from nlpkit.plots import plot_perplexity, plot_zipf


def test_the_fitted_line_lies_on_an_exact_power_law():
    figure = plot_zipf(range(1, 11), [900 / rank**2 for rank in range(1, 11)], 2.0)
    assert list(figure.axes[0].lines[1].get_ydata()) == pytest.approx([900, 9])
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_an_infinite_perplexity_is_named_and_not_dropped_in_silence():
    (axes,) = plot_perplexity({"test": {3: math.inf, 2: 90.0, 1: 400.0}}, "order").axes
    assert axes.lines[0].get_xydata().tolist() == [[1, 400], [2, 90]]
    assert axes.lines[0].get_label() == "test (not finite at 3)"
    assert list(axes.get_xticks()) == [1, 2, 3]


def test_data_that_cannot_be_plotted_is_refused():
    with pytest.raises(ValueError, match="above 0"):
        plot_zipf([0, 1], [5, 3])
    with pytest.raises(ValueError, match="needs curves"):
        plot_perplexity({}, "k")
