"""Verdicts that depend on pooling, on the light, on the kind of mark and on the order of a scale."""

import json
import re

import matplotlib
import numpy as np
import pytest
import vl_convert
from charts import failures, findings, heatmap, plot, verdict
from coloraide import Color
from matplotlib.figure import Figure
from support import run

import perceptdocs

JET = ["#00007f", "#0000ff", "#007fff", "#00ffff", "#7fff7f", "#ffff00", "#ff7f00", "#ff0000", "#7f0000"]
TOL_BRIGHT = ["#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee", "#aa3377", "#bbbbbb"]


def bars(colors):
    return plot("bar", colors, encoding={"x": {"field": "x"}})


@pytest.mark.parametrize("display", ["phone", "desktop", "tv", "lecture-hall"])
def test_near_black_on_black_fails_and_a_sound_dark_theme_passes(display):
    def line(paint, background, width):
        return plot({"type": "line", "color": paint, "strokeWidth": width}, background=background)

    assert verdict(line("#020202", "#000000", 2), "detail-visible", display=display) == "error"
    assert verdict(line("#8a8a8a", "#000000", 4), "detail-visible", display=display) == "pass"
    assert verdict(line("#56b4e9", "#1e1e1e", 4), "detail-visible", display=display) == "pass"


@pytest.mark.parametrize("paint", ["#fbfbfb", "#ffffc8"])
def test_larger_pale_dots_are_never_less_visible(paint):
    dots = (plot({"type": "circle", "color": paint, "opacity": 1, "size": px**2}) for px in (2, 6, 12, 25, 40, 80))
    measured = [findings(chart, "detail-visible")[0]["measured"] for chart in dots]
    assert measured == sorted(measured)
    assert measured[0] < 1 < measured[-1]


def test_a_tiny_cell_is_not_taken_for_a_long_line():
    speck, stripe = ({"type": "rect", "color": "#ddd", "width": 1, "height": height} for height in (1, 100))
    assert [verdict(plot(mark), "detail-visible") for mark in (speck, stripe)] == ["error", "pass"]


def test_the_same_colours_pass_as_bars_and_fail_as_thin_lines():
    grays = ["#555555", "#777777"]
    assert verdict(bars(grays), "color-distinct") == "pass"
    assert verdict(plot({"type": "line", "strokeWidth": 4}, grays), "color-distinct") == "warning"
    (thin,) = findings(plot({"type": "line", "strokeWidth": 1}, grays), "color-distinct")
    assert (thin["severity"], thin["extrapolated"]) == ("error", True)


def test_large_points_on_a_line_show_its_colour_but_another_plot_does_not():
    grays, dots = ["#555555", "#777777"], {"size": 900, "filled": True}
    assert verdict(plot({"type": "line", "point": dots}, grays), "color-distinct") == "pass"
    assert verdict({"hconcat": [plot("line", grays), bars(grays)]}, "color-distinct") == "error"


def test_red_and_green_fail():
    assert verdict(plot("line", ["red", "green"]), "color-distinct") == "error"
    assert verdict(bars(["#d62728", "#2ca02c"]), "color-distinct") in ("error", "warning")


def test_room_light_swamps_blacks():
    chart = bars(["#000000", "#262626"])
    assert [verdict(chart, "color-distinct", display=name) for name in ("desktop", "lecture-hall")] == ["pass", "error"]


def test_only_lightness_counts_on_a_gray_display():
    hues = ["#d55e00", "#2f8fd0"]
    assert verdict(plot("line", hues), "color-distinct") == "pass"
    (finding,) = findings(plot("line", hues), "color-distinct", display="e-reader")
    assert (finding["severity"], finding["affects"]) == ("error", "all readers")
    assert "In grey" in finding["message"]
    dashed = plot("line", hues, encoding={"strokeDash": {"field": "g"}})
    assert verdict(dashed, "color-distinct", display="e-reader") == "pass"
    by_hue = plot({"type": "circle", "color": "#d55e00", "opacity": 1, "size": 400}, background="#828282")
    assert [verdict(by_hue, "detail-visible", display=name) for name in ("desktop", "e-reader")] == ["pass", "error"]


def test_tritanopia_alone_only_warns():
    (finding,) = findings(bars(TOL_BRIGHT), "color-distinct")
    assert (finding["severity"], finding["affects"]) == ("warning", "readers with tritanopia")


def test_the_warning_band_widens_with_age():
    chart = bars(["#777777", "#919191"])  # ten units of lightness
    assert [verdict(chart, "color-distinct", age=age) for age in (20, 80)] == ["pass", "warning"]


@pytest.mark.parametrize("kind", ["quantitative", "ordinal"])
@pytest.mark.parametrize(
    ("scale", "expected"),
    [
        *(({"scheme": name}, "warning") for name in ("turbo", "rainbow", "sinebow")),
        ({"range": JET}, "warning"),
        *(({"scheme": name}, "pass") for name in ("viridis", "cividis", "blues", "redblue", "purpleorange")),
        ({"scheme": "magma", "reverse": True}, "pass"),
    ],
)
def test_color_order(kind, scale, expected):
    assert verdict(heatmap(scale, kind), "color-order") == expected


@pytest.mark.parametrize(
    ("scale", "words"),
    [
        ({"range": ["#d55e00", "#2f8fd0"], "interpolate": "lab"}, "spans only"),
        ({"range": ["#000", "#444", "#888", "#ccc", "#fff", "#c66"]}, "away from its middle"),
        ({"range": ["#000", "#aaa", "#555", "#fff"]}, "turns 2 times"),
        ({"scheme": "redblue", "domainMid": 1.5}, "two arms"),
        ({"range": ["#9cf", "#111", "#f96"], "interpolate": "lab"}, "two arms"),
    ],
)
def test_color_order_names_the_shape_of_the_scale(scale, words):
    (finding,) = findings(heatmap(scale), "color-order")
    assert words in finding["message"]
    assert (finding["outcome"] == "pass") == (words == "two arms")


def test_categories_have_no_order_and_a_picture_has_none_that_we_can_read(tmp_path):
    assert verdict(plot("line", JET), "color-order") == "not-applicable"
    (tmp_path / "a.png").write_bytes(vl_convert.vegalite_to_png(heatmap({"range": JET})))
    assert verdict(tmp_path / "a.png", "color-order") == "cannot-tell"


@pytest.mark.parametrize(
    ("name", "expected"),
    [("jet", "warning"), ("turbo", "warning"), ("rainbow", "warning"), ("viridis", "pass"), ("RdBu", "pass")],
)
def test_the_order_is_traced_through_an_svgs_colours(name, expected):
    values = np.random.default_rng(0).permutation(196).reshape(14, 14)
    for draw in (
        lambda axes: axes.pcolormesh(values, cmap=name),
        lambda axes: axes.scatter(*np.random.default_rng(1).random((2, 196)), c=values.ravel(), cmap=name),
    ):
        axes = Figure().subplots()
        draw(axes)
        assert verdict(axes.figure, "color-order") == expected


def test_colours_that_trace_no_path_are_not_given_an_order():
    axes = Figure().subplots()
    axes.scatter(range(20), range(20), c=matplotlib.colormaps["tab20"].colors)
    assert verdict(axes.figure, "color-order") == "cannot-tell"


@pytest.mark.parametrize(
    ("scale", "scheme"), [({"range": JET}, "viridis"), ({"scheme": "turbo", "domainMid": 3}, "redblue")]
)
def test_fix_replaces_a_rainbow(tmp_path, scale, scheme):
    (tmp_path / "in.json").write_text(json.dumps(heatmap(scale)))
    assert "color-order" in run("check", "in.json", "--fix", "-o", "out.json", cwd=tmp_path).stderr.split("Fixed:")[1]
    assert json.loads((tmp_path / "out.json").read_text())["layer"][0]["encoding"]["color"]["scale"]["scheme"] == scheme
    assert failures(tmp_path / "out.json") == []


def fixed_fills(tmp_path, chart, *setup):
    """The cells' colours after --fix, from the lowest value to the highest."""
    (tmp_path / "in.json").write_text(json.dumps(chart))
    run("check", "in.json", *setup, "--fix", "-o", "out.json", cwd=tmp_path)
    marks = vl_convert.vegalite_to_scenegraph((tmp_path / "out.json").read_text())["scenegraph"]["items"][0]["items"]
    (cells,) = [mark["items"] for mark in marks if mark["marktype"] == "rect"]
    return [Color(cell["fill"]).convert("lab") for cell in cells[:5] + cells[9::5]]


@pytest.mark.parametrize("low_to_high", [1, -1])
@pytest.mark.parametrize(
    "scale",
    [
        {"domain": [0, 2, 8], "range": ["blue", "yellow", "red"]},
        {"range": ["#1a9850", "#ffffbf", "#d73027"], "interpolate": "rgb"},
        {"type": "threshold", "domain": [1, 3, 5, 7], "range": ["#66bd63", "#ffffbf", "#fdae61", "#f46d43", "#d73027"]},
    ],
)
def test_fix_keeps_the_red_end_where_it_was(tmp_path, scale, low_to_high):
    fills = fixed_fills(tmp_path, heatmap(scale | {"range": scale["range"][::low_to_high]}))[::low_to_high]
    assert fills[0]["b"] < -10
    assert fills[-1]["a"] > 30


def test_fix_keeps_the_pale_class_of_a_threshold_scale_and_invents_no_middle(tmp_path):
    steps = {
        "type": "threshold",
        "domain": [1, 3, 5, 7],
        "range": ["#66bd63", "#ffffbf", "#fdae61", "#f46d43", "#d73027"],
    }
    assert verdict(heatmap(steps), "color-order") == "pass"
    assert np.argmax([fill["l"] for fill in fixed_fills(tmp_path, heatmap(steps))]) == 1
    rainbow = {"domain": [0, 1, 2, 3, 8], "range": ["blue", "cyan", "lime", "yellow", "red"]}
    lightness = [fill["l"] for fill in fixed_fills(tmp_path, heatmap(rainbow))]
    assert lightness == sorted(lightness)


def test_on_a_gray_display_fix_trades_two_arms_for_one(tmp_path):
    fixed_fills(tmp_path, heatmap({"scheme": "redblue", "domainMid": 4}), "--display", "e-reader")
    assert failures(tmp_path / "out.json", display="e-reader") == []


@pytest.mark.parametrize("display", ["desktop", "phone"])
@pytest.mark.parametrize("count", [3, 4, 6])
def test_advised_classes_pass_or_are_not_promised(display, count):
    def lines(scale):
        return plot(count=count, encoding={"color": {"field": "g", "type": "ordinal", "scale": scale}})

    fix = findings(lines({}), "color-distinct", display=display)[0]["fix"]
    assert fix.startswith(("Use #", "Here even"))
    if fix.startswith("Use"):
        assert verdict(lines({"range": re.findall(r"#\w{6}", fix)}), "color-distinct", display=display) == "pass"
    theme = perceptdocs.theme("vega-lite", display)
    assert failures(lines({}) | theme, "error", display=display) == []


def test_filled_contours_are_not_passed_over_in_silence():
    axes = Figure().subplots()
    axes.figure.colorbar(axes.contourf(np.add.outer(np.arange(20.0), np.arange(20.0)), cmap="jet"))
    assert verdict(axes.figure, "color-order") in ("warning", "cannot-tell")


def test_a_hue_lost_to_tritanopia_alone_is_no_error():
    (finding,) = findings(plot({"type": "circle", "color": "#ffffe0", "opacity": 1, "size": 1600}), "detail-visible")
    assert finding["severity"] == "warning"
    assert "tritanopia" in finding["message"]


def test_a_ring_shows_less_colour_than_a_disc():
    marks = (
        {"type": "point", "size": 400, "strokeWidth": 1, "opacity": 1, "filled": filled} for filled in (True, False)
    )
    assert [verdict(plot(mark, ["#808080", "#a0a0a0"]), "color-distinct", age=20) for mark in marks] == [
        "pass",
        "warning",
    ]


@pytest.mark.parametrize(
    ("kind", "colors", "expected"),
    [
        ("ordinal", ["#440154", "#21918c", "#fde725"], "pass"),
        ("nominal", ["#440154", "#21918c", "#fde725"], "pass"),
        ("nominal", ["#d55e00", "#909090", "#2f8fd0"], "warning"),
        ("ordinal", ["#d55e00", "#909090", "#2f8fd0"], "warning"),
    ],
)
def test_colours_from_dark_to_light_need_only_the_size_for_luminance(kind, colors, expected):
    """Healey and Sawant's angles on a desktop, at 20, as discs: 2.7 px for luminance and 5.3 px for hue."""
    color = {"field": "g", "type": kind, "scale": {"range": colors}}
    chart = plot({"type": "circle", "size": 16, "opacity": 1}, colors, encoding={"color": color})
    assert verdict(chart, "mark-size", age=20) == expected
