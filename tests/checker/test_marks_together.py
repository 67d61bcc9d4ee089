"""detail-visible, on marks that are seen together: thin bars, histograms and ensembles."""

import numpy as np
import pytest
from charts import findings, verdict
from matplotlib.figure import Figure

RULE = "detail-visible"


def new_axes():
    return Figure((5, 3.5)).subplots()


@pytest.mark.parametrize("draw", ["bar", "barh"])
@pytest.mark.parametrize(
    ("count", "edge", "expected"), [(250, "white", "warning"), (250, "none", "pass"), (250, "k", "pass"), (20, "w", "pass")]
)
def test_pale_outlines_wash_out_thin_bars(draw, count, edge, expected):
    getattr(axes := new_axes(), draw)(range(count), 5 + np.sin(np.arange(count) / 30), 1, edgecolor=edge, linewidth=1)
    (found,) = findings(axes.figure, RULE)
    assert (found["severity"] or found["outcome"], "washed out" in found["message"]) == (expected, expected != "pass")


@pytest.mark.parametrize(("width", "is_visible"), [(1, True), (0.3, False)])
def test_bars_that_adjoin_are_one_shape(width, is_visible):
    (axes := new_axes()).bar(range(400), 5 + np.sin(np.arange(400) / 30), width, color="#dddddd")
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
