"""Colours that need not differ, and what else may tell series apart."""

import numpy as np
import pytest
from charts import ORANGE_GREEN, findings, svg, svg_of, verdict
from matplotlib import colormaps, rc_context
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

ORANGE, GREEN = ORANGE_GREEN
X = np.arange(8)


def new_axes(**options):
    return Figure((6, 4), layout="constrained").add_subplot(**options)


def outcome(axes):
    with rc_context({"svg.fonttype": "none"}):
        return verdict(svg_of(axes.figure), "color-distinct")


@pytest.mark.parametrize(("styles", "expected"), [("s- o- o: s:", "pass"), ("s- o- o: s-", "error")])
def test_a_pair_of_dash_and_marker_counts_if_it_is_each_series_own(styles, expected):
    axes = new_axes()
    for number, style in enumerate(styles.split()):
        axes.plot(X, np.sin(X) + 3 * number, style, color=ORANGE_GREEN[number % 2], label="ABCD"[number])
    axes.legend()
    assert outcome(axes) == expected


@pytest.mark.parametrize(
    ("size", "is_keyed", "expected"), [(8, True, "pass"), (1.5, True, "error"), (8, False, "error")]
)
def test_a_shape_counts_if_it_can_be_seen_and_looked_up(size, is_keyed, expected):
    axes = new_axes()
    for shift, (paint, marker) in enumerate(zip(ORANGE_GREEN, "o^", strict=True)):
        axes.plot(X, np.sin(X + shift), color=paint, marker=marker, markersize=size)
    axes.legend(axes.lines if is_keyed else [Line2D([], [], color=paint) for paint in ORANGE_GREEN], ["Ash", "Elm"])
    assert outcome(axes) == expected


@pytest.mark.parametrize("colors", [("k", "k"), ORANGE_GREEN])
@pytest.mark.parametrize("count", [30, 5000])
def test_dense_data_fills_dashes_in(colors, count):
    axes = new_axes()
    for number, noise in enumerate(np.random.default_rng(0).normal(size=(2, count))):
        axes.plot(noise + 9 * number, ["-", "--"][number], color=colors[number], label=["Upper", "Lower"][number])
    axes.legend()
    assert (outcome(axes) == "error") == (count == 5000)


@pytest.mark.parametrize("draw", ["bar", "barh"])
@pytest.mark.parametrize(
    ("colors", "legend", "expected"),
    [
        ("C0 C1 C2 C3", None, "pass"),
        ("C0 C1 C2 C3", ["Ash", "Elm", "Fir", "Oak"], "pass"),
        ("C1 C2 C2 C1", None, "warning"),
        ("C1 C2 C1 C2", ["Rising", "Falling"], "error"),
    ],
)
def test_bars_that_the_axis_names_need_colours_only_for_what_it_does_not_say(draw, colors, legend, expected):
    axes = new_axes()
    bars = getattr(axes, draw)(["Ash", "Elm", "Fir", "Oak"], [3, 4, 2, 5], color=colors.split())
    if legend:
        axes.legend(bars[: len(legend)], legend, loc="upper left", bbox_to_anchor=(1, 1))
    assert outcome(axes) == expected


def test_bars_that_share_a_label_are_not_named_by_it():
    axes = new_axes()
    for shift, paint in zip((-0.2, 0.2), ORANGE_GREEN, strict=True):
        axes.bar(X[:3] + shift, [3, 4, 2], 0.4, color=paint)
    axes.set_xticks(X[:3], ["Ash", "Elm", "Fir"])
    assert outcome(axes) == "error"


@pytest.mark.parametrize(("labels", "fails"), [([f"{n}0 K" for n in range(7)], False), ([*"ABCDEFG"], True)])
def test_neighbours_on_a_ramp_may_blend_if_they_stand_for_numbers(labels, fails):
    axes = new_axes()
    axes.stackplot(X, np.ones((7, 8)) + X / 9, colors=colormaps["Blues"](np.linspace(0.5, 1, 7)), labels=labels)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    assert (outcome(axes) != "pass") == fails


def test_light_and_shade_are_no_categories():
    surface, bars = new_axes(projection="3d"), new_axes(projection="3d")
    x, y = np.meshgrid(X, X)
    surface.plot_surface(x, y, np.sin(x / 2) * np.cos(y / 2))
    bars.bar3d([0, 1, 2], [0, 1, 0], 0, 0.5, 0.5, [1, 2, 3])
    assert {outcome(surface), outcome(bars)} <= {"pass", "not-applicable"}


def test_a_few_hues_among_grey_points_must_differ():
    def dot(x, y, paint):
        return f'<circle cx="{x}" cy="{y}" r="3" fill="{paint}" stroke="{paint}"/>'

    body = "".join(dot(x, y, "#aaa") for x, y in np.random.default_rng(0).uniform(20, 280, (60, 2)))
    for number, paint in enumerate(ORANGE_GREEN):
        y = 100 + 20 * number
        body += dot(90 + y, y, paint) + dot(320, y, paint) + f'<text x="332" y="{y + 5}">Depot {"AB"[number]}</text>'
    (found,) = findings(svg(body), "color-distinct")
    assert (found["severity"], found["count"]) == ("error", 2)
