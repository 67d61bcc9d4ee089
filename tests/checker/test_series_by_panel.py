"""data-clear finds series, and their names, panel by panel, though the panels use the same colours."""

import numpy as np
import pytest
from charts import findings
from matplotlib.figure import Figure

BLUE, BROWN = "#0477bf", "#b35900"
X = np.linspace(0, 10, 40)


def points(axes, legend="lower right"):
    draw = np.random.default_rng(1).normal
    axes.scatter(draw(8, 0.4, 40), draw(9, 0.2, 40), 25, BLUE, label="Treated")
    axes.scatter(draw(3, 1, 40), draw(5, 1, 40), 25, BROWN, label="Control")
    axes.set(xlim=(0, 10), ylim=(0, 10))
    axes.legend(loc=legend, framealpha=1)


def lines(axes, names=("Model", "Observed"), gap=0):
    axes.plot(X, np.sin(X) + gap, color=BLUE, lw=1.5, label=names and names[0])
    axes.plot(X, np.sin(X), color=BROWN, lw=3, label=names and names[1])
    axes.set_ylim(-1.5, 4)
    if names:
        axes.legend(loc="upper right")


def labelled(axes):
    axes.plot(X, X, color=BLUE)
    axes.text(5, 5, "Prices were frozen\nin these years", ha="center", va="center", bbox={"fc": "wheat"})


def buried(name, cover):
    return f"of “{name}” lies hidden under “{cover}”."


FIGURES = {
    "sound": (points, lambda axes: lines(axes, gap=1), []),
    "buried beside points": (points, lines, [("B", buried("Model", "Observed"))]),
    "under a legend": (lambda a: points(a, "upper right"), lambda b: lines(b, gap=1), [("A", "of “Treated”.")]),
    "buried in both": (
        lambda axes: lines(axes, ("Fit", "Truth")),
        lines,
        [("A", buried("Fit", "Truth")), ("B", buried("Model", "Observed"))],
    ),
    "a neighbour's legend": (lambda a: lines(a, gap=1), lambda b: lines(b, None), [("B", buried("Model", "Observed"))]),
    "one colour by chance": (points, labelled, [("B", f"of the line in {BLUE}.")]),
}


@pytest.mark.parametrize("ending", ["svg", "pdf"])
@pytest.mark.parametrize("name", FIGURES)
def test_panels_that_share_colours(tmp_path, name, ending):
    *draws, expected = FIGURES[name]
    drawn = Figure((7, 3), layout="constrained")
    for axes, draw, letter in zip(drawn.subplots(1, 2), draws, "AB", strict=True):
        draw(axes)
        axes.set_title(letter, loc="left")
    drawn.savefig(path := tmp_path / f"chart.{ending}")
    found = [(f["panel"], f["message"].split("% ")[1]) for f in findings(path, "data-clear") if f["severity"]]
    assert sorted(found) == expected
