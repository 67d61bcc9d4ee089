"""Every common kind of matplotlib plot shows in the themes."""

import io
import re
from xml.etree import ElementTree

import matplotlib.style
import pytest
from charts import failures
from coloraide import Color
from matplotlib.figure import Figure
from plot_types import PLOTS

import perceptdocs

LIGHT, DARK = "#ffffff", "#1e1e1e"
THEMES = [(display, shade) for display in ("desktop", "lecture-hall", "e-reader") for shade in (LIGHT, DARK)]
MAPPED = {"imshow", "pcolormesh", "contour", "contourf", "hexbin"}


def drawn(name):
    figure = Figure()
    PLOTS[name](figure.subplots())
    return figure


def paints(figure):
    """Every colour in the saved SVG, where a shape that states no fill is black."""
    svg = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(svg, format="svg")
    figure.set_layout_engine("none")  # laid out now, for the next save
    root = ElementTree.fromstring(svg.getvalue())
    defined = {node for defs in root.findall(".//{*}defs") for node in defs.iter()}
    found = set()
    for node in root.iter():
        style = node.get("style", "")
        if not re.search(r"(?<!-)opacity: 0(;|$)", style):
            found |= set(re.findall(r"(?:fill|stroke): (#\w{6})", style))
            if (
                node.tag.endswith(("path", "text", "tspan"))
                and not len(node)
                and node not in defined
                and "fill:" not in style
            ):
                found.add("#000000")
    return found


@pytest.mark.parametrize(("display", "background"), THEMES)
def test_every_plot_type_shows_and_passes(display, background):
    style, faults = perceptdocs.theme("matplotlib", display, background=background), {}
    with matplotlib.style.context(style):
        for name in PLOTS:
            figure = drawn(name)
            inks = paints(figure) - {background, style["grid.color"]}
            # A colour map runs to both extremes, so one of its ends is always near the background.
            faint = [ink for ink in inks if Color(ink).contrast(background) < 1.75 and name not in MAPPED]
            black = ["#000000"] * (background == DARK and "#000000" in inks)
            # Neighbouring contours are close in matplotlib's colour map, with or without a theme.
            ignore = ["color-distinct"] * (name == "contour")
            faults[name] = faint + black + failures(figure, "error", display=display, ignore=ignore)
    assert {name: found for name, found in faults.items() if found} == {}


def test_the_measure_sees_black_on_black():
    with matplotlib.style.context({"figure.facecolor": DARK, "axes.facecolor": DARK}):
        assert "#000000" in paints(drawn("boxplot"))
    with matplotlib.style.context(perceptdocs.theme("matplotlib", background=DARK)):
        axes = Figure().subplots()
        axes.quiver([0, 1], [0, 1])
        assert "#000000" in paints(axes.figure)


@pytest.mark.parametrize("display", ["print", "phone", "desktop"])
def test_the_style_lowers_no_size_of_matplotlibs(display):
    with matplotlib.style.context(perceptdocs.theme("matplotlib", display, age=20)):
        sizes = {key: size for key, size in matplotlib.rcParams.items() if re.search(r"(size|width)$", key)}
    defaults = matplotlib.rcParamsDefault
    assert [key for key, size in sizes.items() if isinstance(defaults[key], float) and size < defaults[key]] == []
    assert sizes["axes.titlesize"] >= 12
    assert display == "phone" or min(sizes["figure.figsize"][0] / 6.4, sizes["figure.figsize"][1] / 4.8) >= 1
