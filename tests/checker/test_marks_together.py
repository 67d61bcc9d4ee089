"""detail-visible, on marks that are seen together: thin bars, histograms and ensembles."""

import numpy as np
import pytest
from charts import findings, scene_of, svg, verdict
from matplotlib.figure import Figure

RULE = "detail-visible"


def new_axes():
    return Figure((5, 3.5)).subplots()


@pytest.mark.parametrize("draw", ["bar", "barh"])
@pytest.mark.parametrize(
    ("count", "edge", "expected"),
    [(250, "white", "warning"), (250, "none", "pass"), (250, "k", "pass"), (20, "w", "pass")],
)
def test_pale_outlines_wash_out_thin_bars(draw, count, edge, expected):
    getattr(axes := new_axes(), draw)(range(count), 5 + np.sin(np.arange(count) / 30), 1, edgecolor=edge, linewidth=1)
    (found,) = findings(axes.figure, RULE)
    assert (found["severity"] or found["outcome"], "washed out" in found["message"]) == (expected, expected != "pass")


@pytest.mark.parametrize(("width", "is_visible"), [(1, True), (0.3, False)])
def test_bars_that_adjoin_are_one_shape(width, is_visible):
    (axes := new_axes()).bar(range(400), 5 + np.sin(np.arange(400) / 30), width, color="#c6dbef")
    assert (verdict(axes.figure, RULE) == "pass") == is_visible


def test_a_bar_as_high_as_it_is_wide_is_no_point(tmp_path):
    (axes := new_axes()).bar(range(300), np.linspace(0.1, 60, 300) ** 2 / 60 + 0.2, 1)
    axes.figure.savefig(path := tmp_path / "chart.pdf")
    assert [(found["outcome"], found["element"]) for found in findings(path, RULE)] == [("pass", "filled shapes")]


@pytest.mark.parametrize("color", ["teal", None])
@pytest.mark.parametrize(("count", "is_error"), [(150, False), (5, True)])
def test_an_ensemble_is_read_together_whatever_its_members_opacities(color, count, is_error):
    chance, axes, x = np.random.default_rng(0), new_axes(), np.linspace(0, 3, 20)
    for alpha in np.geomspace(0.004, 0.15, count):
        axes.plot(x, x + chance.normal(0, 0.2) + np.sin(x * chance.normal(2, 0.2)), color=color, alpha=alpha, lw=0.6)
    assert (verdict(axes.figure, RULE) == "error") == is_error


DOTS = [(60 + 70 * n, 200 - 30 * n) for n in range(4)]


@pytest.mark.parametrize(("shift", "expected"), [(0, "pass"), (25, "error")])
def test_a_pale_ring_on_a_marker_is_its_rim(shift, expected):
    dot = '<circle cx="{}" cy="{}" r="5" fill="#0072b2"/><circle cx="{}" cy="{}" r="5" fill="none" stroke="#fffffa"/>'
    assert verdict(svg("".join(dot.format(x, y, x + shift, y) for x, y in DOTS)), RULE) == expected


@pytest.mark.parametrize(("step", "ground"), [(1, 0xC0 + 11), (20, None)])
def test_a_gradient_that_is_drawn_in_steps_is_the_ground_of_the_marks(step, ground):
    shade = '<path d="M{0} {0}H400L380 80L{1} 260H{0}Z" fill="#{2:02x}{2:02x}{3:02x}"/>'
    steps = "".join(
        shade.format(3 * n, 100 - 3 * n, 0xC0 + n, 0xC0 + n if step == 1 else 240 - step * n) for n in range(1, 12)
    )
    dots = "".join(f'<circle cx="{x}" cy="{y}" r="5" fill="#0072b2"/>' for x, y in DOTS)
    scene = scene_of(svg(f'<rect width="400" height="300" fill="#c0c0c0"/>{steps}{dots}'))
    assert bool(scene.data("area")) == (ground is None)
    assert {round(255 * dot.ground[0]) for dot in scene.data("point")[0].elements} == {ground or 0xC0}
