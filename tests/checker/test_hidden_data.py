"""data-clear: what hides data, what only seems to, and what --fix does about it."""

import json
import re

import numpy as np
import pytest
from charts import failures, figure, findings, svg, verdict
from harm import harms
from matplotlib.figure import Figure
from matplotlib.path import Path as Polygon
from matplotlib.patheffects import withStroke

from perceptdocs.checker.model.options import Options
from perceptdocs.checker.repairs.fix import fix
from perceptdocs.checker.run.sources import file_source
from perceptdocs.rules.viewing import viewing_for

RULE, BLUE, ORANGE = "data-clear", "#0072b2", "#e69f00"
X = np.linspace(0, 10, 41)


def cloud(count, spread, seed=0):
    return np.random.default_rng(seed).normal(0, spread, (2, count))


def clouds(axes, small_first=True, **style):
    groups = [("Rare", BLUE, cloud(40, 0.25, 1)), ("Common", ORANGE, cloud(700, 1).clip(-2, 2))]
    for name, paint, places in groups[:: 1 if small_first else -1]:
        axes.scatter(*places, 110, paint, label=name, **style)


def rising(axes):
    axes.plot(X, X, color=BLUE, label="Rare")
    axes.plot(X, X / 2, color=ORANGE, label="Common")


def twins(axes, under=(), **over):
    axes.plot(X, np.sin(X), color=BLUE, label="Rare", **dict(under))
    axes.plot(X, np.sin(X), color=ORANGE, label="Common", **over)


def bars(axes, back=(3, 4, 2, 5), draw="bar", **front):
    getattr(axes, draw)(range(4), back, color=BLUE, label="Rare")
    getattr(axes, draw)(range(4), [6, 7, 5, 8], color=ORANGE, label="Common", **front)


def areas(axes, back=1, **style):
    axes.fill_between(X, back * (2 + np.sin(X)), fc=BLUE, label="Rare", **style)
    axes.fill_between(X, 4 + np.cos(X) / 2, fc=ORANGE, label="Common", **style)


def band(axes):
    axes.plot(X[1:-1], np.sin(X[1:-1]), "o", color=BLUE, label="Rare", ms=3, mew=0)
    axes.fill_between(X, np.sin(X) - 1, np.sin(X) + 1, fc=ORANGE, label="Common", zorder=3)


def context(axes):
    axes.scatter(*cloud(200, 0.6), 60, "#cccccc", label="All")
    axes.scatter(*cloud(200, 0.6)[:, :150], 60, BLUE, label="Chosen")


def shuffled(axes):
    axes.scatter(*cloud(600, 1), 110, [f"C{n % 5}" for n in range(600)])
    for n in range(5):
        axes.scatter([], [], color=f"C{n}", label=f"Kind {n}")


def valued(axes):
    axes.bar_label(axes.bar(range(4), [3, 4, 2, 5], label="Rare"), padding=-6, bbox={"fc": "white"})


def halo(axes):
    axes.plot(X, np.sin(X), color=BLUE, label="Rare", path_effects=[withStroke(linewidth=5, foreground="white")])
    axes.fill_between(X, np.sin(X) - 0.2, np.sin(X) + 0.2, color=BLUE, alpha=0.3)
    axes.plot(X, np.cos(X), "o-", color=ORANGE, label="Common")


def tinted_markers(axes):
    axes.plot(X, np.sin(X), "o-", color=BLUE, mfc="#88bbdd", label="Rare")
    axes.plot(X, np.sin(X), "o", color=ORANGE, label="Common")


SERIES = {
    "points": (clouds, "error"),
    "translucent points that pile up": (lambda axes: clouds(axes, alpha=0.7), "warning"),
    "the smaller group on top": (lambda axes: clouds(axes, small_first=False), "pass"),
    "groups drawn in turns": (shuffled, "pass"),
    "a highlight over grey": (context, "pass"),
    "lines that coincide": (twins, "error"),
    "a dashed line on top": (lambda axes: twins(axes, ls="--"), "pass"),
    "a wider line beneath": (lambda axes: twins(axes, {"lw": 5}), "pass"),
    "markers on the line beneath": (lambda axes: twins(axes, {"marker": "o"}), "pass"),
    "markers of another tint": (tinted_markers, "pass"),
    "halos, bands and markers": (halo, "pass"),
    "bars": (bars, "error"),
    "level bars": (lambda axes: bars(axes, draw="barh"), "error"),
    "three bars of four": (lambda axes: bars(axes, (3, 4, 9, 5)), "warning"),
    "a part on its whole": (lambda axes: bars(axes, (6.5, 7.5, 5.5, 8.5)), "pass"),
    "nested bars": (lambda axes: bars(axes, width=0.4), "pass"),
    "a bullet": (lambda axes: [axes.barh(0, n, label=f"Up to {n}") for n in (60, 25)], "pass"),
    "stacked bars": (lambda axes: bars(axes, bottom=[3, 4, 2, 5]), "pass"),
    "values on their bars": (valued, "pass"),
    "areas": (areas, "error"),
    "translucent areas": (lambda axes: areas(axes, alpha=0.5), "pass"),
    "a higher area behind": (lambda axes: areas(axes, back=5), "pass"),
    "stacked areas": (lambda axes: axes.stackplot(X, X * (X > 7), X, 10 - X, labels="ABC"), "pass"),
    "a solid band over points": (band, "error"),
}


def saved(axes, tmp_path, ending):
    axes.figure.savefig(path := tmp_path / f"chart.{ending}")
    return path


def new_axes():
    return Figure((5, 3.5), layout="constrained").subplots()


@pytest.mark.parametrize("ending", ["svg", "pdf"])
@pytest.mark.parametrize("name", SERIES)
def test_a_series_under_another(tmp_path, name, ending):
    draw, expected = SERIES[name]
    draw(axes := new_axes())
    axes.figure.legend(loc="outside upper left", ncols=3)
    (found,) = findings(saved(axes, tmp_path, ending), RULE)
    assert (found["severity"] or found["outcome"]) == expected
    assert expected == "pass" or re.fullmatch(r"\d+% of “Rare” lies hidden under “Common”\.", found["message"])


NOTE = {"s": "Prices were frozen\nin these years", "ha": "center", "va": "center"}
OVERLAYS = {
    "an opaque legend": (lambda axes: axes.legend(loc="upper right", framealpha=1), "The legend hides"),
    "the usual legend": (lambda axes: axes.legend(loc="upper right"), "The legend lies over"),
    "words on a line": (lambda axes: axes.legend(loc=(0.5, 0.35), frameon=False), "The legend lies over"),
    "a legend in an empty corner": (lambda axes: axes.legend(loc="upper left", framealpha=1), "No legend"),
    "a legend beneath the lines": (lambda axes: axes.legend(loc="upper right").set_zorder(0), "No legend"),
    "a note on a line": (lambda axes: axes.text(7, 7, **NOTE, bbox={"fc": "wheat"}), "The label “"),
    "a note beside it": (lambda axes: axes.text(2, 8, **NOTE, bbox={"fc": "wheat"}), "No legend"),
    "a line's own name": (lambda axes: axes.text(6, 6, "Rare", color=BLUE, size=24, bbox={"fc": "w"}), "No legend"),
}


@pytest.mark.parametrize("ending", ["svg", "pdf"])
@pytest.mark.parametrize("name", OVERLAYS)
def test_a_legend_or_a_label_on_the_data(tmp_path, name, ending):
    draw, start = OVERLAYS[name]
    rising(axes := new_axes())
    draw(axes)
    (found,) = findings(saved(axes, tmp_path, ending), RULE)
    assert found["message"].startswith(start)
    assert found["severity"] == (None if start == "No legend" else "warning")


@pytest.mark.parametrize(("place", "expected"), [("upper right", "warning"), ("lower right", "pass")])
def test_a_legend_hides_the_end_of_a_bar_but_not_its_middle(tmp_path, place, expected):
    (axes := new_axes()).bar(range(4), [3, 4, 2, 5], label="Orders of the year")
    axes.legend(loc=place, framealpha=1)
    assert [verdict(saved(axes, tmp_path, ending), RULE) for ending in ("svg", "pdf")] == [expected] * 2


def test_the_share_is_that_of_the_points_within_the_legends_frame():
    (axes := new_axes()).scatter(*(places := np.random.default_rng(2).random((2, 150))), 6, label="Readings")
    legend = axes.legend(loc="center", framealpha=1, fontsize=30)
    axes.figure.draw_without_rendering()
    frame = Polygon(legend.get_window_extent().corners()[[0, 1, 3, 2]])
    inside = frame.contains_points(axes.transData.transform(places.T)).mean()
    assert findings(axes.figure, RULE)[0]["measured"] == pytest.approx(inside, abs=0.02)


def test_a_series_is_buried_in_one_panel_though_it_shows_in_the_other():
    first, second = Figure((7, 3)).subplots(1, 2)
    twins(first)
    rising(second)
    second.legend()
    assert verdict(first.figure, RULE) == "error"


def test_a_shape_that_no_legend_names_may_be_a_layer_of_a_map():
    region = '<path d="M50 50L300 70L260 240L80 200Z" fill="{}"/>'
    assert verdict(svg(region.format(BLUE) + region.format(ORANGE)), RULE) == "pass"


@pytest.mark.parametrize(
    ("places", "style", "expected"),
    [
        (cloud(3000, 1), {"s": 200}, "warning"),
        (cloud(3000, 1), {"s": 200, "alpha": 0.05}, "pass"),
        (cloud(400, 1), {"s": 1500}, "pass"),
        (cloud(3000, 1), {"s": 4}, "pass"),
        (cloud(3000, 1).round(), {"s": 200}, "pass"),
        ((np.arange(3000), np.sin(np.arange(3000) / 500)), {"s": 200}, "pass"),
    ],
)
def test_a_blot_is_deep_solid_and_wide(places, style, expected):
    (axes := new_axes()).scatter(*places, **style)
    assert verdict(axes.figure, RULE) == expected


def test_a_picture_does_not_hold_what_is_hidden(tmp_path):
    figure().savefig(path := tmp_path / "chart.png")
    assert [(found["outcome"], found["cause"]) for found in findings(path, RULE)] == [("cannot-tell", "pixels-only")]


def rows(name, places):
    return [{"x": round(x, 3), "y": round(y, 3), "g": name} for x, y in np.transpose(places).tolist()]


def spec(mark, values, **color):
    encoding = {axis: {"field": axis, "type": "quantitative", "stack": None} for axis in "xy"}
    encoding["color"] = {"field": "g", "scale": {"range": [BLUE, ORANGE]}} | color
    text = {"labelFontSize": 14, "titleFontSize": 14}
    config = {"axis": text | {"grid": False}, "legend": text | {"symbolSize": 200}}
    return {"data": {"values": values}, "mark": mark, "encoding": encoding, "config": config}


def layered(chart, *marks):
    layers = [
        {"mark": mark, "transform": [{"filter": {"field": "g", "equal": name}}]}
        for mark, name in zip(marks, ("Rare", "Common"), strict=True)
    ]
    return {key: part for key, part in chart.items() if key != "mark"} | {"layer": layers}


DOTS = {"type": "circle", "size": 200, "opacity": 1}
GROUPS = rows("Rare", cloud(30, 0.2, 1)) + rows("Common", cloud(500, 1).clip(-2, 2))
CURVES = rows("Rare", (X, X / 2)) + rows("Common", (X, X + 1))
MENDED = {
    "legend": (spec("line", CURVES, legend={"orient": "top-right", "fillColor": "white"}), '"orient": "right"'),
    "legend by hand": (spec("line", CURVES, legend={"orient": "none", "legendX": 130, "legendY": 90}), '"right"'),
    "points": (spec(DOTS, GROUPS), '"order"'),
    "layers": (layered(spec(DOTS, GROUPS), DOTS, DOTS), r'"equal": "Common".*"equal": "Rare"'),
    "areas": (spec({"type": "area", "opacity": 1}, CURVES), '"opacity": 0.5'),
    "blot": (spec(DOTS | {"size": 400}, rows("Rare", cloud(2000, 1))), r'"opacity": 0\.'),
}


@pytest.mark.parametrize("name", MENDED)
def test_fix_uncovers_the_data(tmp_path, name):
    before, change = MENDED[name]
    (tmp_path / "in.json").write_text(json.dumps(before))
    options = Options(viewing_for("desktop"), tmp_path)
    text, _, account = fix(file_source(tmp_path / "in.json"), tmp_path / "out.json", options)
    after = json.loads(text)
    assert RULE in account[0].removeprefix("Fixed:") and account[0].startswith("Fixed:")
    assert re.search(change, json.dumps(after)) and after["data"] == before["data"]
    assert failures(after) == []
    assert [harm for harm in harms(before, after) if name not in ("areas", "blot") or "opacity" not in harm] == []
