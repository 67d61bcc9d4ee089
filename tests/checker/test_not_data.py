"""Legend keys, outlines and gridlines that could pass for data, each beside the data that looks most like it."""

import io

import numpy as np
import pytest
from charts import roles, scene_of, svg
from matplotlib.figure import Figure

from perceptdocs.checker.recognize.picture.grids import sort_rulings
from perceptdocs.checker.recognize.picture.grounds import separate
from perceptdocs.checker.recognize.picture.rulings import Ruling

COLORS = ["#4f81bd", "#c0504d", "#9bbb59"]
PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
PICTURE = f'<image x="20" y="20" width="240" height="240" href="data:image/png;base64,{PIXEL}"/>'


def box(x, y, width, height, fill="none", more=""):
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}" {more}/>'


def word(x, y, text):
    return f'<text x="{x}" y="{y}" font-size="12">{text}</text>'


def bars(fills):
    return "".join(box(40 + 70 * n, 160 - 40 * n, 50, 100 + 40 * n, fill) for n, fill in enumerate(fills))


def legend(fills):
    """As LibreOffice draws one: all the keys, and then all the labels."""
    keys = "".join(box(300, 100 + 20 * n, 7, 7, fill) for n, fill in enumerate(fills))
    return keys + "".join(
        word(311, 108 + 20 * n, name) for n, name in enumerate(["Oats", "Rye", "Wheat"][: len(fills)])
    )


def shaded():
    stops = '<linearGradient id="g{}" x2="0" y2="1"><stop stop-color="{}"/><stop offset="1"/></linearGradient>'
    fills = [f"url(#g{n})" for n in range(3)]
    return "".join(stops.format(*pair) for pair in enumerate(COLORS)) + bars(fills) + legend(fills)


@pytest.mark.parametrize(
    ("body", "count"),
    [(PICTURE + legend(COLORS), 3), (shaded(), 3), (bars(COLORS[:1] * 3) + legend(COLORS[:1]), 1)],
    ids=["pictured marks", "gradients", "one series"],
)
def test_keys_are_no_points(body, count):
    found = roles(svg(body))
    assert (found.get("legend point"), found.get("data point")) == (count, None)


def test_named_places_on_a_pictured_map_are_points():
    places = (
        box(60 + 50 * n, 80 + 45 * n, 7, 7, paint) + word(71 + 50 * n, 88 + 45 * n, "Town")
        for n, paint in enumerate(COLORS)
    )
    assert roles(svg(PICTURE + "".join(places)))["data point"] == 3


def data_strokes(body):
    return [e for layer in scene_of(svg(body)).data("line", "point") for e in layer.elements]


@pytest.mark.parametrize("pen", ['stroke="#c6d6f7"', 'stroke="#c4c4c4" rx="4"'])
def test_outlines_are_no_data(pen):
    labels = (
        box(55, 138, 20, 18, more=pen) + word(58, 151, "25") + box(115, 98, 36, 18, more=pen) + word(118, 111, "1,250")
    )
    assert not data_strokes(
        box(4, 4, 392, 292, more=pen) + bars(COLORS) + labels + box(292, 92, 66, 64, more=pen) + legend(COLORS)
    )


def test_hollow_bars_with_their_values_are_data():
    hollow = (
        box(60, 40 + 30 * n, 100 + 60 * n, 20, more='stroke="#4f81bd"') + word(105 + 30 * n, 54 + 30 * n, n)
        for n in range(3)
    )
    assert len(data_strokes("".join(hollow))) == 3


def test_a_hatch_of_three_directions_is_no_data():
    ends = [(x, 170, x + run, 185) for run in (0, 15, -15) for x in (56, 60, 64, 68, 72)]
    hatch = "".join(f'<path d="M{a} {b}L{c} {d}" stroke="#404040" stroke-width=".2"/>' for a, b, c, d in ends)
    assert not data_strokes(bars(COLORS) + box(40, 170, 50, 15, "#595959") + hatch)


def pictured_lines(spans, is_below, extra=lambda axes: None):
    """The grey or pale data lines in a picture of a dark blue curve over tinted bands."""
    axes, x = Figure((6, 4), dpi=130).subplots(), np.linspace(0, 10, 40)
    axes.plot(x, 5 + 4 * np.sin(x), color="#003f7f", lw=2)
    axes.grid(color="#e8e8e8")
    axes.set_axisbelow(is_below)
    for start, end, paint, alpha in spans:
        axes.axvspan(start, end, color=paint, alpha=alpha, lw=0)
    extra(axes)
    axes.figure.savefig(saved := io.BytesIO(), format="png")
    return [e for layer in scene_of(saved.getvalue()).data("line") for e in layer.elements if e.paint[0] > 0.3]


BANDS = {
    "one gridline": [(3, 5, "#a23b72", 0.15)],
    "two bands": [(1, 5, "#2e86ab", 0.25), (5, 9, "#f18f01", 0.25)],
    "a strong tint": [(3, 7, "green", 0.45)],
}


@pytest.mark.parametrize("is_below", [True, False])
@pytest.mark.parametrize("name", BANDS)
def test_gridlines_on_a_band_are_no_data(name, is_below):
    assert not pictured_lines(BANDS[name], is_below)


@pytest.mark.parametrize(("paint", "width"), [("#e8e8e8", 1), ("#f6f6f6", 2)])
def test_a_pale_slope_is_still_data(paint, width):
    assert pictured_lines(BANDS["one gridline"], True, lambda a: a.plot([0, 10], [1.2, 3.6], color=paint, lw=width))


def upright(place, ground, step):
    rows, amount = slice(place, place + 1), np.full(3, -float(step))
    return Ruling(False, place, 20, 180, slice(20, 180), rows, np.array(ground, float), amount, step, 1)


@pytest.mark.parametrize(("step", "references"), [(12, 0), (20, 0), (120, 1)])
def test_a_lone_line_on_a_band_is_a_threshold_only_if_stronger_than_the_grid(step, references):
    lines = [upright(x, (255, 255, 255), 20) for x in (20, 50, 80, 140, 170)] + [upright(110, (236, 215, 226), step)]
    image = np.full((200, 200, 3), 255, np.uint8)
    image[20:180, 20] = 0
    assert len(sort_rulings(separate(image, False), lines).references) == references
