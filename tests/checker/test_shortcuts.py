"""What we do ourselves to start quickly gives what the libraries give."""

import subprocess
import sys

import numpy as np
import pytest
from coloraide import Color
from coloraide.css.color_names import name2val_map
from fontTools.misc import transform
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from hypothesis import assume, given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from support import ROOT, environment

from perceptdocs.checker.model.geometry import curve_points
from perceptdocs.checker.readers.affine import IDENTITY
from perceptdocs.checker.readers.svg.path import flatten_path
from perceptdocs.models.color import parse_rgba

numbers = st.integers(-4000, 4000).map(lambda number: number / 37)


@pytest.mark.parametrize(
    ("name", "needed", "slow"),
    [
        ("figure.svg", "tinycss2", "coloraide scipy ssl lxml pydantic altair"),
        ("figure.png", "PIL.Image", "scipy ssl"),
        ("figure.pdf", "pypdfium2", "PIL.Image scipy ssl vl_convert"),
    ],
)
def test_a_plain_chart_loads_nothing_slow(tmp_path, name, needed, slow):
    axes = Figure().subplots()
    axes.plot([[1, 2], [3, 1]], "o-")
    axes.figure.savefig(tmp_path / name)
    command = [sys.executable, "-X", "importtime", "-c", JUDGE, tmp_path / name]
    done = subprocess.run(command, env=environment(), cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert needed in loaded
    assert loaded.isdisjoint(slow.split())


JUDGE = """
import sys, pathlib, perceptdocs.cli.setup, perceptdocs.checker.command
from perceptdocs.checker.steps import Options, examine
from perceptdocs.checker.run.graphics import NativeGraphics
from perceptdocs.checker.run.sources import file_source
from perceptdocs.rules.viewing import viewing_for
path = pathlib.Path(sys.argv[1])
reply = examine(file_source(path), options := Options(viewing_for(), path.parent), NativeGraphics())
assert (examine(reply.sources[0], options, NativeGraphics()) if path.suffix == ".pdf" else reply)[0].has_verdict
"""


def test_colours_are_those_of_coloraide():
    forms = ["#abc", "#ABCD", "#11223344", "rgb(1,2,3)", "RGBA(300, -2, 3.5, .5)", "rgb(10% 20% 30% / 40%)"]
    forms += ["hsl(400 50% 20%)", "hsla(1turn, 10%, 90%, 2)", "hwb(90 20% 30%)", "rgb(none 9 9)", "oklch(0.6 0.3 20)"]
    for text in [*name2val_map, *forms, "color(srgb 0.1 0.2 0.3)", "color(display-p3 1 0 0)", "lab(50 20 -30)"]:
        expected = Color(text).convert("srgb").clip()
        assert parse_rgba(text) == pytest.approx([*expected.coords(nans=False), expected.alpha()]), text
    for text in ("", "none", "currentColor", "#12345", "rgb(1, 2)", "red blue", "url(#a)"):
        with pytest.raises(ValueError, match="not a CSS colour"):
            parse_rgba(text)


@given(st.lists(st.tuples(st.sampled_from(["translate", "scale", "skew", "rotate"]), numbers, numbers), max_size=3))
def test_transforms_are_those_of_fonttools(steps):
    ours, theirs = IDENTITY, transform.Identity
    for name, *given_numbers in steps:
        ours, theirs = (getattr(each, name)(*given_numbers[name == "rotate" :]) for each in (ours, theirs))
    assert ours.point((3, 5)) == pytest.approx(theirs.transformPoint((3, 5)))
    assume(ours.zoom > 0.01)
    assert ours.inverse() == pytest.approx(theirs.inverse(), abs=1e-6)


class Pen(BasePen):
    def __init__(self):
        super().__init__()
        self.points = []

    def _moveTo(self, point):
        self.points.append(point)

    _lineTo = _moveTo

    def _curveToOne(self, *points):
        self.points += curve_points(self.points[-1], *points)


@st.composite
def steps(draw):
    letter = draw(st.sampled_from("lhvcsqtaLHVCSQTA"))
    count = {"h": 1, "v": 1, "l": 2, "t": 2, "s": 4, "q": 4, "c": 6, "a": 5}[letter.lower()]
    given_numbers = draw(st.lists(numbers.filter(bool), min_size=count, max_size=count, unique=True))
    if letter in "aA":
        given_numbers[:3] = [*map(abs, given_numbers[:3]), draw(st.integers(0, 1)), draw(st.integers(0, 1))]
    return letter + " ".join(map(str, given_numbers))


@given(st.lists(steps(), min_size=1, max_size=5), st.booleans())
def test_paths_are_those_of_fonttools(parts, is_closed):
    commands = "m0.125 7.5" + "".join(parts) + "z" * is_closed
    parse_path(commands, pen := Pen())
    ((points, closed),) = flatten_path(commands)
    assert closed == is_closed
    assert np.allclose(points, pen.points, atol=1e-3)


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("M1 2 3 4m1 1 1-1", [[(1, 2), (3, 4)], [(4, 5), (5, 4)]]),
        ("M1 1h2v2zl.5.5", [[(1, 1), (3, 1), (3, 3), (1, 1)], [(1, 1), (1.5, 1.5)]]),
        ("M0 0L1e1 2L34", [[(0, 0), (10, 2)]]),
        ("M0 0L1 1LNaN,4L5 5", [[(0, 0), (1, 1)]]),
        ("M0 0a0 5 0 0110 0", [[(0, 0), (10, 0)]]),
        ("L1 1 2 2", []),
    ],
)
def test_paths_follow_the_grammar_of_svg(commands, expected):
    assert [list(points) for points, _ in flatten_path(commands)] == expected


FORKS = """
import os, sys
os.register_at_fork(after_in_parent=lambda: print("forked", file=sys.stderr))
from perceptdocs.cli import main
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="workers are forked only on Linux")
def test_the_command_forks_its_worker_whatever_its_options_load():
    arguments = ["check", ROOT / "tests/checker/samples/d3_line.svg", "--format", "json", "--display", "phone"]
    settings = {key: value for key, value in environment().items() if key != "OPENBLAS_NUM_THREADS"}
    done = subprocess.run([sys.executable, "-c", FORKS, *arguments], env=settings, capture_output=True, text=True)
    assert "forked" in done.stderr
