"""What we do ourselves to start quickly gives what the libraries give."""

import io
import random
import subprocess
import sys

import numpy as np
import pytest
import vl_convert
from charts import svg
from coloraide import Color
from coloraide.css.color_names import name2val_map
from fontTools.misc import transform
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from hypothesis import assume, given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from PIL import Image
from scipy import ndimage, sparse, spatial
from support import ROOT, environment

from perceptdocs.check.geometry import curve_points
from perceptdocs.check.options import Options
from perceptdocs.check.readers import svg_painter
from perceptdocs.check.readers.affine import IDENTITY
from perceptdocs.check.readers.svg import read_svg
from perceptdocs.check.readers.svg_path import flatten_path
from perceptdocs.check.roles.neighbors import groups_of, nearest
from perceptdocs.check.roles.traced.windows import largest_in, smallest_in
from perceptdocs.models.color import parse_rgba
from perceptdocs.rules.viewing import viewing_for

numbers = st.integers(-4000, 4000).map(lambda number: number / 37)


@pytest.mark.parametrize(
    ("name", "needed", "slow"),
    [
        ("figure.svg", "PIL.Image", "coloraide scipy ssl lxml pydantic altair"),
        ("figure.png", "PIL.Image", "scipy.spatial scipy.sparse ssl"),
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
import sys, pathlib, perceptdocs.cli.setup, perceptdocs.check.command
from perceptdocs.check.judge import Options, judge
from perceptdocs.check.sources import file_source
from perceptdocs.rules.viewing import viewing_for
path = pathlib.Path(sys.argv[1])
reply = judge(file_source(path), options := Options(viewing_for(), path.parent))
assert (judge(reply.sources[0], options) if path.suffix == ".pdf" else reply)[0].has_verdict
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


@pytest.mark.parametrize("side", [1, 3, 7, 11, 21, 45])
def test_windows_are_those_of_scipy(side):
    levels = np.random.default_rng(side).integers(0, 256, (19, 33, 3), dtype=np.int16)
    assert (largest_in(levels, side) == ndimage.maximum_filter(levels, (side, side, 1))).all()
    assert (smallest_in(levels[..., 0] > 5, side) == ndimage.minimum_filter(levels[..., 0] > 5, side)).all()


@pytest.mark.parametrize("count", [6, 200, 1200])
def test_neighbours_and_groups_are_those_of_scipy(count):
    chance = np.random.default_rng(count)
    points, places = chance.random((2, count, 2))
    assert (nearest(points, places, 6) == spatial.distance.cdist(places, points).argsort(axis=1)[:, :6]).all()
    links = chance.integers(0, count, (2, 2 * count // 3))
    graph = sparse.coo_array((np.ones(links.shape[1]), links), shape=(count, count))
    ranks = np.unique(groups_of(count, *links), return_inverse=True)[1]
    assert (ranks == sparse.csgraph.connected_components(graph, directed=False)[1]).all()


def any_shape(chance):
    x, y, width, height = (round(chance.uniform(5, 90), 2) for _ in range(4))
    shape = chance.choice(
        [
            f'rect x="{x}" y="{y}" width="{width}" height="{height}"',
            f'path d="M{x} {y}l{width} 9l-20 {height}"',
            f'path d="M{x} {y}h{width}v{height}h-{width}zm9 9h30v30h-30z" fill-rule="evenodd"',
            f'path d="M{x} {y}h{width}"',
        ]
    )
    fill, stroke = (chance.choice(["none", "#c33", "#1e90ff80", "teal"]) for _ in range(2))
    line = f'stroke-width="{chance.choice([0.4, 2, 7])}" stroke-dasharray="{chance.choice(["none", "9 4"])}"'
    clip = chance.choice(["none", "none", "url(#c)"])
    return f'<{shape} fill="{fill}" stroke="{stroke}" {line} clip-path="{clip}"/>'


@pytest.mark.parametrize("seed", range(20))
def test_plain_shapes_are_drawn_as_the_svg_renderer_draws_them(monkeypatch, seed):
    chance = random.Random(seed)
    body = '<clipPath id="c"><rect x="30" y="20" width="80" height="60"/></clipPath>'
    body += '<rect width="200" height="200" fill="white"/>' + "".join(any_shape(chance) for _ in range(8))
    text = svg(body, 'width="200" height="200"')
    theirs = np.asarray(Image.open(io.BytesIO(vl_convert.svg_to_png(text))), dtype=int)
    monkeypatch.delattr(svg_painter, "_raster")
    drawing = read_svg(text, Options(viewing_for(), ROOT))
    errors = np.abs(drawing.render(range(len(drawing.items)), {}, 1) - theirs).max(axis=2)
    # Each smooths edges in its own way, the SVG renderer in quarters of a pixel.
    is_inside = np.ptp([ndimage.rank_filter(theirs, rank, (3, 3, 1)) for rank in (0, -1)], axis=0).max(axis=2) == 0
    assert np.percentile(errors[is_inside], 99.95) <= 2
    assert (errors > 64).mean() < 0.001
