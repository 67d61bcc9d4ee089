"""Grids, legends and colour maps, found without telling names."""

import math

import numpy as np
import pytest
from charts import (
    ORANGE_GREEN,
    RAMP,
    failures,
    figure,
    findings,
    grid_lines,
    plot,
    roles,
    scene_of,
    svg,
    verdict,
    verdicts,
)
from matplotlib.figure import Figure

import perceptdocs
from perceptdocs.models.color import to_hex

LINE = '<polyline points="30,170 100,60 180,110 370,30" fill="none" stroke="#0072b2" stroke-width="2"/>'
ROWS = range(50, 300, 50)


def polygon(radius, corners=6):
    turns = (2 * math.pi * step / corners for step in range(corners))
    return " ".join(f"{200 + radius * math.sin(t):.2f},{150 - radius * math.cos(t):.2f}" for t in turns)


GRIDS = {
    "lines": grid_lines('stroke="{0}"'),
    "one path": '<path stroke="{0}" d="' + "".join(f"M20 {y}H380M{y} 20V280" for y in ROWS) + '"/>',
    "rectangles": "".join(f'<rect x="20" y="{y}" width="360" height="1" fill="{{0}}"/>' for y in ROWS),
    "rectangles in one path": '<path fill="{0}" d="' + "".join(f"M20 {y}h360v1H20z" for y in ROWS) + '"/>',
    "empty cells": "".join(
        f'<rect x="{x}" y="{y}" width="120" height="50" fill="none" stroke="{{0}}"/>'
        for x in (20, 140, 260)
        for y in ROWS
    ),
    "rings left open": "".join(
        f'<path d="M{200 - r} 150a{r} {r} 0 0 0 {2 * r} 0a{r} {r} 0 0 0 {-2 * r} 0" fill="none" stroke="{{0}}"/>'
        for r in (60, 100, 140)
    ),
    "rings": "".join(f'<circle cx="200" cy="150" r="{r}" fill="none" stroke="{{0}}"/>' for r in (15, 60, 100, 140)),
    "filled rings": "".join(f'<circle cx="200" cy="150" r="{r}" fill="#fff" stroke="{{0}}"/>' for r in (140, 100, 60)),
    "web": "".join(f'<polygon points="{polygon(r)}" fill="none" stroke="{{0}}"/>' for r in (50, 95, 140)),
    "spokes": "".join(f'<path d="M200,150L{end}" stroke="{{0}}"/>' for end in polygon(140).split()),
}


@pytest.mark.parametrize("name", GRIDS)
@pytest.mark.parametrize(("paint", "expected"), [("#000", "warning"), ("#ccc", "pass"), ("#fcfcfc", "error")])
def test_grids_however_they_are_drawn(name, paint, expected):
    chart = svg(GRIDS[name].format(paint) + LINE)
    found = roles(chart)
    assert found.pop("data line") == 1
    assert found.keys() - {"background point", "left-out point", "left-out line"} == {"grid line"}
    assert [f["severity"] or f["outcome"] for f in findings(chart, "grid-strength")] == [expected]
    assert [(f["outcome"], f["count"]) for f in findings(chart, "detail-visible")] == [("pass", 1)]


def test_a_grid_of_reference_lines():
    axes = Figure().subplots()
    axes.plot([0, 5, 2])
    for y in range(1, 5):
        axes.axhline(y, color="black", linewidth=0.8)
    assert verdict(axes.figure, "grid-strength") == "warning"


@pytest.mark.parametrize("box", ['width="400" height="300"', 'x="40" y="20" width="340" height="240"'])
def test_a_pattern_behind_the_plot_may_be_a_grid(box):
    tile = '<pattern id="p" width="40" height="40" patternUnits="userSpaceOnUse"><path d="M0 1H40" stroke="#000"/>'
    chart = svg(f'{tile}</pattern><rect {box} fill="url(#p)"/>{LINE}')
    assert verdict(chart, "grid-strength") == "cannot-tell"


def test_a_doubled_grid_has_the_ink_of_both():
    once = grid_lines('stroke="black" stroke-opacity=".35"')
    assert verdict(svg(once + LINE), "grid-strength") == "pass"
    assert roles(svg(once + once + LINE)) == {"grid line": 5, "left-out line": 5, "data line": 1}
    (finding,) = findings(svg(once + once + LINE), "grid-strength")
    assert (finding["severity"], finding["count"]) == ("warning", 5)
    assert finding["measured"] == pytest.approx(1 - 0.65**2, abs=0.005)
    assert verdict(svg(grid_lines() + grid_lines('stroke="#ccc"') + LINE), "grid-strength") == "pass"


@pytest.mark.parametrize(("width", "expected"), [(1, "pass"), (2, "pass"), (3, "warning"), (6, "warning")])
def test_a_grid_wider_than_its_data(width, expected):
    assert verdict(plot(config={"axis": {"gridColor": "#ccc", "gridWidth": width}}), "grid-strength") == expected


def lines(count, **style):
    axes = Figure(layout="constrained").subplots()
    for index in range(count):
        axes.plot(np.arange(5) % 3 + 3 * index, label=f"Series {index}", **{k: v[index] for k, v in style.items()})
    axes.legend()
    return axes.figure


@pytest.mark.parametrize("colors", [["#0072b2", "#0072b2"], ["#0072b2", "#e69f00", "#0072b2"]])
def test_two_legend_entries_in_one_colour(colors):
    assert "two uses of #0072b2" in findings(lines(len(colors), color=colors), "color-distinct")[0]["message"]
    assert "two uses of #0072b2" in findings(plot("line", colors), "color-distinct")[0]["message"]
    for second in ({"linestyle": ["-", "--", ":"]}, {"marker": "os^"}):
        assert failures(lines(len(colors), color=colors, **second), "error") == []


def test_each_subplot_may_use_the_same_colour_in_its_own_legend():
    figure = Figure(layout="constrained")
    for axes, name in zip(figure.subplots(2), ("Rain", "Sun"), strict=True):
        axes.plot([0, 5, 2], label=name)
        axes.legend()
    assert failures(figure, "error") == []


def keyed(paints, shape):
    keys = (
        shape.format(x=310, y=40 + 20 * n, paint=paint) + f'<text x="325" y="{45 + 20 * n}">{"ABC"[n]}town</text>'
        for n, paint in enumerate(paints)
    )
    return "".join(keys)


DOT = '<circle cx="{x}" cy="{y}" r="7" fill="{paint}"/>'
SQUARE = '<rect transform="translate(-7 -7)" x="{x}" y="{y}" width="14" height="14" fill="{paint}"/>'


def scatter(paints, shapes):
    places = [(n, step) for n in range(len(paints)) for step in range(5)]
    return "".join(
        shapes[n].format(x=30 + 50 * k + 19 * n, y=100 + (k * 67 + n * 41) % 170, paint=paints[n]) for n, k in places
    )


def test_an_unnamed_legend_that_repeats_a_colour():
    paints = ["#0072b2", "#e69f00", "#0072b2"]
    assert roles(svg(scatter(paints, [DOT] * 3) + keyed(paints, DOT))) == {
        "data point": 15,
        "legend point": 3,
        "legend text": 3,
    }
    assert "two uses" in findings(svg(scatter(paints, [DOT] * 3) + keyed(paints, DOT)), "color-distinct")[0]["message"]


def test_shapes_help_only_if_the_legend_does_not_deny_them():
    marks = scatter(ORANGE_GREEN, [DOT, SQUARE])
    assert verdict(svg(marks), "color-distinct") == "pass"
    assert verdict(svg(marks + keyed(ORANGE_GREEN, DOT)), "color-distinct") == "error"


def test_a_key_in_the_series_own_path_is_no_direct_label():
    paths = (
        f'<path d="M340 {y}h40 M20 {y + 100}l90 40 90-30 90 50" fill="none" stroke="{paint}" stroke-width="2"/>'
        f'<text x="332" y="{y + 5}" text-anchor="end">{name}</text>'
        for y, paint, name in zip((20, 40), ORANGE_GREEN, ("North", "South"), strict=True)
    )
    assert verdict(svg("".join(paths)), "color-distinct") == "error"


def test_a_lines_markers_beside_axis_labels_are_no_legend():
    def series(y, paint, label):
        points = [(40 + 6 * n, y + n) for n in range(50)]
        dots = "".join(f'<circle cx="{x}" cy="{y}" r="1.8" fill="{paint}"/>' for x, y in points[1:])
        line = f'<polyline points="{" ".join(f"{x},{y}" for x, y in points)}" fill="none" stroke="{paint}"/>'
        return f'{line}{dots}<text x="36" y="{y + 5}" text-anchor="end">{label}</text>'

    chart = svg(series(40, "#0072b2", "20%") + series(140, "#e69f00", "10%"))
    assert roles(chart) == {"data line": 2, "data point": 98, "data text": 2}
    assert "legend keys" not in [finding["element"] for finding in findings(chart, "mark-size")]


def test_keys_and_series_too_small_to_show_their_colour():
    paints, speck = ["#0072b2", "#e69f00"], DOT.replace('r="7"', 'r="1"')
    marks = scatter(paints, [DOT, DOT])
    assert verdict(svg(marks + keyed(paints, DOT)), "mark-size") == "pass"
    (finding,) = findings(svg(marks + keyed(paints, speck)), "mark-size")
    assert (finding["severity"], finding["element"], finding["measured"]) == ("warning", "legend keys", 2)
    size = {"field": "y", "type": "quantitative", "scale": {"type": "pow", "exponent": 9, "range": [4, 900]}}
    assert verdict(plot("circle", paints, encoding={"size": size}), "mark-size") == "warning"


def test_a_logo_and_box_plots_are_not_series():
    bars = "".join(f'<rect x="{x}" y="{x / 3}" width="30" height="150" fill="#2ca02c"/>' for x in range(20, 300, 40))
    logo = '<rect x="370" y="5" width="25" height="8" fill="#ff7f0e"/>'
    assert failures(svg(bars + logo)) == []
    boxes = (
        f'<path d="M{x} 60v50m-20 0h40v70h-40zm20 70v50" fill="none" stroke="{paint}"/>'
        for x, paint in zip((100, 300), ORANGE_GREEN, strict=True)
    )
    assert verdict(svg("".join(boxes)), "color-distinct") == "pass"


FIELD = np.add.outer(np.arange(12), np.sin(np.arange(12)))


@pytest.mark.parametrize("draw", ["imshow", "pcolormesh", "contourf"])
@pytest.mark.parametrize(
    ("name", "order", "distinct"), [("viridis", "pass", "pass"), ("jet", "warning", None), ("RdYlGn", "pass", "error")]
)
def test_matplotlib_colour_maps(draw, name, order, distinct):
    axes = Figure().subplots()
    axes.figure.colorbar(getattr(axes, draw)(FIELD, cmap=name))
    found = verdicts(perceptdocs.check(axes.figure)["charts"][0])
    assert found["color-order"] == order
    assert distinct in (None, found["color-distinct"])


@pytest.mark.parametrize(("name", "expected"), [("viridis", "pass"), ("jet", "warning")])
def test_an_image_with_no_colour_bar(name, expected):
    axes = Figure().subplots()
    axes.imshow(FIELD, cmap=name)
    found = verdicts(perceptdocs.check(axes.figure)["charts"][0])
    assert [found["color-order"], found["detail-visible"]] == [expected, "pass"]


def test_a_photograph_cannot_be_told():
    axes = Figure().subplots()
    axes.imshow(np.random.default_rng(0).random((30, 30, 3)))
    assert verdict(axes.figure, "color-distinct") == "cannot-tell"


@pytest.mark.parametrize(("ink", "expected"), [(lambda value: "k", "error"), (lambda value: "kw"[value < 5], "pass")])
def test_numbers_over_imshow(ink, expected):
    axes = Figure().subplots()
    axes.imshow([[0, 9], [9, 0]], cmap="gray")
    for x, y, value in [(0, 0, 0), (1, 0, 9), (0, 1, 9), (1, 1, 0)]:
        axes.text(x, y, value, color=ink(value), size=12)
    assert verdict(axes.figure, "text-legible") == expected


def test_a_matrix_that_is_mostly_one_colour_is_a_heatmap():
    axes = Figure().subplots()
    axes.imshow(np.eye(4), cmap="Blues")
    assert verdict(axes.figure, "color-distinct") == "pass"


def test_arrows_are_not_letters():
    axes = Figure(layout="constrained").subplots()
    axes.quiver(FIELD - 5, FIELD.T - 5)
    assert findings(axes.figure, "text-clear")[0]["count"] == 12


def test_one_cause_is_one_finding():
    pale = plot({"type": "line", "color": "#fefefe", "point": {"color": "#fefefe"}})
    assert [f["count"] for f in findings(pale, "detail-visible")] == [1 + 6]
    assert len(findings(lines(2, color=ORANGE_GREEN, marker="oo"), "color-distinct")) == 1


def test_a_hatch_of_strokes_is_a_second_channel_and_no_data():
    def bars(steps):
        body = ""
        for index in range(6):
            x = 30 + 55 * index
            body += f'<rect x="{x}" y="{100 + 5 * index}" width="44" height="{150 - 5 * index}" '
            body += f'fill="{ORANGE_GREEN[index % 2]}"/>'
            body += "".join(
                f'<path d="M{x} {y + 44}l44 -44" stroke="white" stroke-width="0.2"/>' for y in steps if index % 2
            )
        return svg(body)

    assert {rule for rule, _ in failures(bars([]))} == {"color-distinct"}
    assert roles(bars(range(130, 200, 8))) == {"data area": 6, "left-out line": 27}
    assert failures(bars(range(130, 200, 8))) == []
    assert "color-distinct" in {rule for rule, _ in failures(bars([130, 133, 150, 190]))}


def test_a_legend_label_in_two_runs_is_one_entry():
    body = ""
    for row, paint in enumerate(["#0072b2", "#e69f00", "#000000"]):
        y = 40 + 24 * row
        body += f'<rect x="{30 + 70 * row}" y="120" width="60" height="150" fill="{paint}"/>'
        body += f'<rect x="300" y="{y - 7}" width="3" height="3" fill="{paint}"/>'
        body += f'<text x="308" y="{y}" font-size="16">No</text><text x="329" y="{y}" font-size="16">rth</text>'
    assert [finding["element"] for finding in findings(svg(body), "mark-size")] == ["legend keys"]


@pytest.mark.parametrize(
    ("kind", "marks"),
    [
        ("line", {"data line": 2, "legend line": 2}),
        ("scatter", {"data point": 12, "legend point": 2}),
        ("bar", {"data area": 12, "legend area": 2}),
    ],
)
def test_every_part_of_a_matplotlib_chart(kind, marks):
    ticks, spines, backgrounds, titles = 6 + 5, 4, 3, 2
    found = roles(figure(kind=kind))
    assert found == marks | {
        "grid line": ticks,
        "axis line": ticks + spines,
        "axis text": ticks + titles,
        "legend text": 2,
        "background area": backgrounds,
    }


def test_a_role_keeps_the_claims_that_it_outranked():
    ticks = "".join(f'<g class="tick"><path d="M20 {y}H380" stroke="#ccc"/></g>' for y in ROWS)
    line = next(element for element in scene_of(svg(ticks + LINE)).elements() if element.role == "grid")
    assert [(role, reason.decided_by.__name__) for role, reason in line.claims] == [
        ("grid", "find_named"),
        ("axis", "first_guess"),
    ]


def test_long_ticks_are_told_from_stems_by_their_one_length():
    def standing(lengths):
        lines = "".join(f'<path d="M{60 + 70 * n} 280v-{far}" stroke="#000"/>' for n, far in enumerate(lengths))
        return roles(svg(f'<rect x="20" y="20" width="360" height="260" fill="none" stroke="#000"/>{lines}{LINE}'))

    assert standing([18] * 5) == {"axis line": 6, "data line": 1}
    assert standing([15, 18, 21, 24, 27]) == {"axis line": 1, "data line": 6}


@pytest.mark.parametrize("side", [16, 21.8, 23])
def test_keys_on_tiles_are_a_legend_whether_or_not_the_tiles_show(side):
    paints = ["#0072b2", *ORANGE_GREEN]
    bars = "".join(
        f'<rect x="{30 + 70 * n}" y="120" width="60" height="150" fill="{p}"/>' for n, p in enumerate(paints)
    )
    keys = "".join(
        f'<rect x="289" y="{y - 11}" width="22" height="22" fill="#f2f2f2"/>'
        f'<rect x="{300 - side / 2}" y="{y - side / 2}" width="{side}" height="{side}" fill="{paint}"/>'
        f'<text x="318" y="{y + 4}" font-size="12">{name}town</text>'
        for y, paint, name in zip((40, 63, 86), paints, "ABC", strict=True)
    )
    found = roles(svg(bars + keys))
    assert [found.pop(name) for name in ("data area", "legend point", "legend text")] == [3, 3, 3]
    assert [name.split()[0] for name in found] in (["background"], ["left-out"])
    assert verdict(svg(bars + keys), "color-distinct") == "error"


@pytest.mark.parametrize("x", [59.6, 60, 60.4])
def test_a_line_on_a_panels_edge_shows_against_the_panel(x):
    panel = '<rect x="60" y="20" width="320" height="260" fill="#cdd6e6"/>'
    scene = scene_of(
        svg(f'{panel}{LINE.replace("30,170", "70,170")}<path d="M{x} 20V280" stroke="#fff" stroke-width="2"/>')
    )
    assert {line.ground for layer in scene.data("line") for line in layer.elements} == {
        (205 / 255, 214 / 255, 230 / 255)
    }


def test_a_short_line_shows_on_either_side_of_a_dot_that_covers_its_middle():
    median = '<path d="M200 135v26" stroke="#0072b2" stroke-width="2"/><rect x="194" y="142" width="12" height="12"/>'
    assert roles(svg(LINE + median + '<text x="20" y="290">Shop A</text>')) == {
        "data line": 2,
        "data point": 1,
        "data text": 1,
    }


def test_the_steps_of_a_legend_keep_their_order_whatever_the_width_of_their_labels():
    keys = "".join(
        f'<rect x="300" y="{30 + 20 * n}" width="12" height="12" fill="{paint}"/>'
        f'<text x="318" y="{41 + 20 * n}" font-size="12">{label}</text>'
        for n, (paint, label) in enumerate(zip(RAMP, ["-100", "-10", "0", "10", "100", "1000"], strict=False))
    )
    bars = "".join(
        f'<rect x="{20 + 45 * n}" y="90" width="40" height="150" fill="{p}"/>' for n, p in enumerate(RAMP[:6])
    )
    (layer,) = scene_of(svg(f'{bars}<g class="legend">{keys}</g>')).data("area")
    assert (layer.scale.kind, [to_hex(paint) for paint in layer.scale.colors]) == ("ordered", RAMP[:6])


@pytest.mark.parametrize("width", [4.5, 6, 14.4])
def test_a_bar_beneath_its_twin_is_hidden_wherever_its_edges_fall(width):
    bars = "".join(
        f'<rect x="{20 + 23.3 * n}" y="{270 - 17.3 * n}" width="{width}" height="{17.3 * n}" fill="{paint}"/>'
        for paint in ("#999", "#0072b2")
        for n in range(2, 14)
    )
    assert roles(svg(bars + '<text x="9" y="20">Rain</text><path d="M20 280H380" stroke="#000"/>')) == {
        "data area": 12,
        "left-out area": 12,
        "data text": 1,
        "data line": 1,
    }
