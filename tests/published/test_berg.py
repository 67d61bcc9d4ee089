import itertools

import numpy as np
import pytest
from coloraide import Color

from perceptdocs.data.displays import presets
from perceptdocs.figures.charts.salience import network
from perceptdocs.models import berg, color, color_difference


def test_matched_ranges():
    assert np.diff(berg.diameters(10, 1)) == pytest.approx([0.24 - 0.174] * 9)
    assert berg.angles_deg(10, 1)[[0, -1]].tolist() == [13.5, 76.5]
    assert np.ptp(berg.angles_deg(10, 2)) == 126
    middle, step = berg.color_axis_lab()
    ends = [Color("lab-d65", (middle + steps * step).tolist()) for steps in (-4.5, 4.5)]
    assert np.ravel([end.xy() for end in ends]) == pytest.approx([0.271, 0.311, 0.286, 0.305], abs=1e-4)
    assert berg.colors(10, 1)[::9] == [end.convert("srgb").to_string(hex=True) for end in ends]


def test_balance_needs_larger_size_steps_and_angles_wrap():
    assert np.diff(berg.balanced_ranges(10).diameters) == pytest.approx([1.5 * 0.066] * 9)
    assert berg.balanced_ranges(10, 2).angles_deg is not None
    assert berg.balanced_ranges(10, 2).angles_deg[0] == 45 - 63
    assert np.ptp(berg.angles_deg(10, 3)) > 180
    with pytest.raises(ValueError, match="no balanced range"):
        berg.balanced_ranges(10, 3)


def test_guessing_error():
    by_enumeration = np.mean([abs(a - b) for a, b in itertools.product(range(10), repeat=2)])
    assert berg.guessing_error(10) == pytest.approx(by_enumeration) == pytest.approx(3.3)


def test_matching_works_in_both_directions():
    ranges = berg.balanced_ranges(5, 2)
    palette = [color.parse(css) for css in ranges.colors]
    assert berg.diameters_for_palette(palette, 0.1) == pytest.approx(ranges.diameters, abs=0.03)
    assert berg.diameters_for_palette([color.BLACK, color.WHITE], 0.1) is None
    assert (
        color_difference.scores(palette, color_difference.Mark("point", 0.9), presets()["desktop"], "deutan").max() < 1
    )


def test_network_has_the_studys_size():
    assert [len(part) for part in network()] == [50, 70]
