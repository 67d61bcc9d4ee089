"""Figures of several plots: which they are, what they are called, and what each has of its own."""

import numpy as np
import pytest
from charts import ORANGE_GREEN, findings, plot, svg, verdict
from matplotlib import rc_context
from matplotlib.figure import Figure

from perceptdocs.checker.model.source import Place, ReadOptions, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.reports.roles import role_map
from perceptdocs.checker.run.graphics import NativeGraphics

ORANGE, GREEN = ORANGE_GREEN
X = np.linspace(0, 10, 20)


@pytest.fixture(params=["svg", "pdf"])
def saved(request, tmp_path):
    def save(figure):
        with rc_context({"svg.fonttype": "none"}):
            figure.savefig(path := tmp_path / f"chart.{request.param}")
        return path

    return save


def scene_of(path):
    source = Source(str(path), path.parent, path, place=Place("page", int(path.suffix == ".pdf")))
    (scene,) = recognize(read(source, ReadOptions(), NativeGraphics()))
    return scene


def subplots(rows, columns, colors=(("k",),), **options):
    """Each plot has a wave in each of its colours."""
    figure = Figure((3.2 * columns, 2.6 * rows), layout="constrained")
    plots = figure.subplots(rows, columns, squeeze=False, **options).ravel()
    for number, axes in enumerate(plots):
        for shift, paint in enumerate(colors[number % len(colors)]):
            axes.plot(X, np.sin(X + shift), color=paint, label=f"Series {paint}")
    return figure, plots


def names(chart):
    return [panel.name for panel in scene_of(chart).panels]


def test_panels_are_named_by_letter_then_title_then_place(saved):
    figure, plots = subplots(2, 2)
    assert names(saved(figure)) == ["top left", "top right", "bottom left", "bottom right"]
    for axes, title in zip(plots, ["North", "South", "East", ""], strict=True):
        axes.set_title(title)
    figure.suptitle("Orders")
    assert names(saved(figure)) == ["North", "South", "East", "bottom right"]
    for axes, letter in zip(plots, "abcd", strict=True):
        axes.set_title(f"({letter})", loc="left")
    assert names(saved(figure)) == [*"abcd"]


def test_twin_axes_a_colour_bar_a_band_and_a_legend_are_no_panels(saved):
    figure, (axes,) = subplots(1, 1)
    axes.twinx().plot(X, X)
    axes.axvspan(2, 5, color="0.93")
    axes.legend(loc="lower left")
    figure.colorbar(axes.scatter(X, np.cos(X), c=X))
    assert names(saved(figure)) == []


def test_an_inset_is_a_panel(saved):
    figure, (axes,) = subplots(1, 1, [[ORANGE]])
    axes.set_ylim(-1, 5)
    axes.inset_axes((0.55, 0.6, 0.35, 0.3)).plot(X, X**2, color=GREEN)
    lines = [line for layer in scene_of(saved(figure)).data("line") for line in layer.elements]
    assert [line.panel.name for line in lines] == ["main", "inset"]


def test_vega_states_its_panels():
    (found,) = findings(
        {"hconcat": [plot("line", ["#000", "#56b4e9"]), plot("line", ORANGE_GREEN)]}
        | {"resolve": {"scale": {"color": "independent"}}},
        "color-distinct",
    )
    assert (found["severity"], found["panel"]) == ("error", "right")


def test_colours_are_compared_within_a_legend(saved):
    figure, plots = subplots(1, 2, [[ORANGE, "k"], [GREEN, "k"]])
    assert verdict(saved(figure), "color-distinct") == "pass"
    legends = [axes.legend() for axes in plots]
    assert verdict(saved(figure), "color-distinct") == "pass"
    for legend in legends:
        legend.remove()
    figure.legend(handles=[*plots[0].lines, plots[1].lines[0]], loc="outside upper center", ncols=3)
    assert verdict(saved(figure), "color-distinct") == "error"


def test_one_cause_in_several_panels_is_one_finding(saved):
    figure, plots = subplots(1, 3, [[ORANGE, GREEN], ["k", "#56b4e9"], [ORANGE, GREEN, "k"]])
    for axes in plots:
        axes.legend()
        axes.grid(color="k")
    (colors,) = findings(chart := saved(figure), "color-distinct")
    assert (colors["severity"], colors["panel"]) == ("error", "left and right")
    (grid,) = findings(chart, "grid-strength")
    assert (grid["severity"], grid["panel"]) == ("warning", "left, middle and right")


def test_lines_do_not_show_the_colours_of_another_panels_points(saved):
    figure, (_, specks) = subplots(1, 2, [["C0", "C1"], []])
    for shift in range(2):
        specks.scatter(X, np.sin(X + shift), s=1)
    assert verdict(saved(figure), "mark-size") in ("warning", "error")


def test_a_heatmaps_scale_ends_at_its_panel(saved):
    figure, (heat, bars) = subplots(1, 2, [[]])
    figure.colorbar(heat.pcolormesh(np.random.default_rng(0).normal(size=(8, 8)), cmap="RdBu_r"))
    bars.bar(["x", "y"], [1, 2], color="#3b923b")
    assert verdict(saved(figure), "color-distinct") == "pass"


def test_each_pie_has_its_own_legend(saved):
    figure, plots = subplots(1, 2, [[]])
    for axes, paint in zip(plots, ORANGE_GREEN, strict=True):
        axes.pie([1, 2], colors=[paint, "k"])
        axes.legend([f"Part {paint}", "Rest"])
    assert verdict(saved(figure), "color-distinct") == "pass"


def test_a_legend_is_found_on_top_of_the_data(saved):
    figure, (axes,) = subplots(1, 1, [[]])
    for name, points in zip(("Ash", "Birch", "Cedar"), np.random.default_rng(0).random((3, 2, 300)), strict=True):
        axes.scatter(*points, label=name)
    axes.legend(loc="center")
    assert len(scene_of(saved(figure)).keys) == 3


@pytest.mark.parametrize("ticks", ["out", "inout"])
def test_zero_lines_and_frames_are_no_grid(saved, ticks):
    figure, plots = subplots(3, 1, [["#0072b2"]])
    for axes in plots:
        axes.axhline(0, color="k", linewidth=0.8)
        axes.tick_params(direction=ticks, length=6)
    assert verdict(saved(figure), "grid-strength") == "not-applicable"


def test_pale_frames_without_ticks_are_no_grid(saved):
    figure, plots = subplots(2, 2, [["#0072b2"]])
    for axes in plots:
        axes.spines[:].set_color("#f6f6f6")
        axes.tick_params(length=0)
    assert verdict(saved(figure), "grid-strength") == "not-applicable"


@pytest.mark.parametrize(("heights", "expected"), [((-0.7, 0.1, 0.8), "not-applicable"), ((-1, 0, 1), "warning")])
def test_dark_lines_off_the_ticks_are_references(heights, expected):
    ticks = "".join(f'<path d="M36 {y}h4" stroke="#000"/>' for y in (50, 150, 250))
    rules = "".join(f'<path d="M40 {150 - 100 * height}H380" stroke="#000"/>' for height in heights)
    line = '<polyline points="50,170 100,60 180,110 370,30" fill="none" stroke="#0072b2" stroke-width="2"/>'
    assert verdict(svg(ticks + rules + line), "grid-strength") == expected


def test_the_frames_of_adjoining_panels_are_no_grid(tmp_path):
    body = ""
    for left, top in ((x, y) for x in (40, 150, 260) for y in (20, 140)):
        body += f'<rect x="{left}" y="{top}" width="110" height="120" fill="none" stroke="#000"/>'
        body += "".join(f'<circle cx="{left + n}" cy="{top + n}" r="4" fill="#0072b2"/>' for n in (30, 50, 80))
        body += "".join(f'<path d="M{left + n} 260v5M40 {top + n}h-5" stroke="#000"/>' for n in (25, 55, 85))
    (path := tmp_path / "lattice.svg").write_text(svg(body))
    assert len(names(path)) == 6
    assert verdict(svg(body), "grid-strength") == "not-applicable"


def test_a_tables_borders_are_no_grid():
    borders = "".join(f'<path d="M20 {y}H380" stroke="#000"/>' for y in range(180, 300, 25))
    words = "".join(f'<text x="{x}" y="{y + 18}">{x * y}</text>' for x in (30, 200) for y in range(180, 275, 25))
    line = '<polyline points="30,{} 100,60 180,110 370,30" fill="none" stroke="#0072b2" stroke-width="2"/>'
    assert verdict(svg(borders + words + line.format(150)), "grid-strength") == "not-applicable"
    assert verdict(svg(borders + words + line.format(270)), "grid-strength") == "warning"


def test_the_lines_between_labelled_bars_are_a_grid():
    lines = "".join(f'<path d="M20 {y}H380" stroke="#000"/>' for y in range(50, 260, 50))
    bars = "".join(
        f'<rect x="20" y="{y + 10}" width="{y + 60}" height="30" fill="#56b4e9"/><text x="30" y="{y + 30}">{y}</text>'
        for y in range(50, 210, 50)
    )
    assert verdict(svg(lines + bars), "grid-strength") == "warning"


def test_the_level_members_of_an_ensemble_are_no_grid():
    members = "".join(
        f'<path d="M20 {50 + 5 * n}L200 {50 + 5 * n + n % 8}L380 {50 + 5 * n}" fill="none" stroke="#08a" opacity=".1"/>'
        for n in range(40)
    )
    assert verdict(svg(members), "grid-strength") == "not-applicable"


def test_a_minor_grid_may_be_paler(saved):
    figure, (axes,) = subplots(1, 1)
    axes.minorticks_on()
    axes.grid(which="minor", color="#fcfcfc")
    assert verdict(saved(figure), "grid-strength") == "error"
    axes.grid(which="major", color="#cccccc")
    assert verdict(saved(figure), "grid-strength") == "pass"


def test_the_roles_show_the_panels(saved):
    figure, (_, heat) = subplots(1, 2, [["k"], []])
    figure.colorbar(heat.imshow(np.random.default_rng(0).random((8, 8)), aspect="auto"))
    panels = role_map(scene_of(saved(figure))).groups[0]
    assert (panels.title, [tracing.origin for tracing in panels.tracings]) == ("Panels: 2", ["left", "right"])
