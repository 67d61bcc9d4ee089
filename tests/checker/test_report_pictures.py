"""The pictures of the HTML report: their size and shape, the outlines on them, and the simulated view."""

import base64
import io
import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from charts import ORANGE_GREEN, figure, scene_of, svg
from matplotlib.figure import Figure
from PIL import Image
from support import run

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.pixels import in_shape
from perceptdocs.checker.model.source import Place, Source
from perceptdocs.checker.model.verdict import Verdict
from perceptdocs.checker.reports import callouts
from perceptdocs.checker.reports.findings import result_of
from perceptdocs.checker.reports.views import add_pictures
from perceptdocs.models.preview import preview
from perceptdocs.rules.viewing import viewing_for

NAVY, TEAL, AMBER, GREEN, RED = (0, 58, 112), (0, 163, 173), (242, 169, 0), (108, 166, 68), (214, 69, 69)


def report_on(folder, *arguments):
    run("check", *map(str, arguments), "-o", str(output := folder / "report.html"), status=None)
    return output.read_text()


def pictures(page, alt):
    found = re.findall(f'base64,([^"]+)" alt="{alt}"', page)
    return [Image.open(io.BytesIO(base64.b64decode(each))) for each in found]


def drawn_points(path):
    """Points all along SVG path data of straight strokes and polylines."""
    points = []
    for part in path.split("M")[1:]:
        numbers = np.array(re.findall(r"-?[\d.]+", part), dtype=float)
        if len(numbers) == 3:
            numbers = np.append(numbers[:2], numbers[:2] + numbers[2] * np.array(["h" in part, "v" in part]))
        corners = numbers.reshape(-1, 2)
        for start, end in pairwise(corners):
            points += list(np.linspace(start, end, 2 + int(4 * np.abs(end - start).max())))
    return np.array(points)


def pointed_at(scene, *groups):
    """For each group of elements: the points of its outline, and the middle of its number, in the scene's px."""
    found = callouts.callouts_for(
        [Verdict("error", "", group) for group in groups], scene, scene.drawing.picture()[..., :3]
    )
    cell = scene.width / callouts.COLUMNS
    return [(drawn_points(each.path) * cell, np.multiply(each.number_at, cell)) for each in found]


def gaps(points, box):
    return np.hypot(*np.maximum(np.maximum(np.subtract(box[:2], points), np.subtract(points, box[2:])), 0).T)


@pytest.mark.parametrize(("colors", "count"), [(("#0072b2", "#e69f00"), 2), (ORANGE_GREEN, 6)])
def test_one_figure_of_several_has_small_views_and_colour_vision_only_for_a_fault(colors, count):
    body = "".join(
        f'<path d="M20 {y} l90 30 l90 -50 l90 40" fill="none" stroke="{paint}" stroke-width="6"/>'
        for y, paint in zip((90, 190), colors, strict=True)
    )
    judgement = judge(scene_of(svg(body)), Options(viewing_for("desktop"), Path()))
    alone, among = (result_of(Source("a.svg", Path(), place=Place(figure=n)), judgement) for n in (0, 2))
    for result in (alone, among):
        add_pictures(result, judgement)
    assert (len(alone.views), len(among.views)) == (6, count)
    assert {Image.open(io.BytesIO(view)).mode for view in among.views.values()} == {"P"}


def test_one_file_of_several_is_one_of_many_too(tmp_path):
    for name in "ab":
        figure().savefig(tmp_path / f"{name}.svg")
    assert "Deuteranopia" in report_on(tmp_path, tmp_path / "a.svg")
    page = report_on(tmp_path, tmp_path / "a.svg", tmp_path / "b.svg")
    assert "Deuteranopia" not in page
    assert [each.mode for each in pictures(page, "The chart")] == ["P", "P"]


@pytest.mark.parametrize("seed", range(6))
def test_no_outline_or_number_touches_any_text_or_what_any_finding_flags(seed):
    random = np.random.default_rng(seed)
    words = "".join(f'<text x="{x}" y="{y}" font-size="9">Word</text>' for x, y in random.uniform(20, 280, (20, 2)))
    dots = "".join(f'<circle cx="{x}" cy="{y}" r="3" fill="teal"/>' for x, y in random.uniform(20, 280, (40, 2)))
    scene = scene_of(svg(words + dots))
    texts, points = scene.texts(), [each for each in scene.elements() if each.kind == "point"]
    cell = 400 / callouts.COLUMNS
    for outline, number in pointed_at(scene, texts[:6], texts[6:8], points[:5], points[5:]):
        assert len(outline)
        for element in texts + points:
            inner = np.add(element.box, (0.01, 0.01, -0.01, -0.01))
            assert gaps(outline, inner).min() > 0
            assert gaps([number], inner)[0] > callouts.NUMBER_CELLS / 2 * cell


@pytest.mark.parametrize("ending", ["svg", "png"])
def test_the_outline_of_a_wedge_follows_it_and_cuts_through_no_other(tmp_path, ending):
    drawn = Figure((4, 4), dpi=100)
    axes = drawn.add_axes((0, 0, 1, 1))
    axes.pie([1, 1, 1], colors=np.divide([NAVY, AMBER, TEAL], 255), startangle=30)
    axes.set(xlim=(-1.25, 1.25), ylim=(-1.25, 1.25))
    drawn.savefig(path := tmp_path / f"pie.{ending}")
    scene = scene_of(path.read_bytes())
    top = min((each for layer in scene.data("area") for each in layer.elements), key=lambda each: each.center[1])
    ((outline, _),) = pointed_at(scene, [top])
    x, y = (outline / scene.width * 2.5 - 1.25).T
    # The wedge spans 30° to 150°. How far a point is outside it, in radii:
    beyond = np.maximum(np.hypot(x, y) - 1, np.abs(x) * np.sin(np.pi / 6) + y * np.cos(np.pi / 6))
    assert 0.005 < beyond.min() < beyond.max() < 0.07


def test_a_label_on_a_flagged_bar_is_still_outlined_and_its_number_is_beside_it():
    bars = "".join(
        f'<rect x="{20 + 125 * n}" y="{40 + 20 * n}" width="110" height="{240 - 20 * n}" fill="#{n}9c"/>'
        for n in range(3)
    )
    scene = scene_of(svg(bars + '<text x="60" y="150" font-size="12">Sales</text>'))
    (label,) = scene.texts()
    (outline, number), _ = pointed_at(scene, [label], [each for each in scene.elements() if each.kind == "area"])
    assert (outline.min(axis=0) < label.box[:2]).all()
    assert (outline.max(axis=0) > label.box[2:]).all()
    assert gaps([number], label.box)[0] < 25


@pytest.mark.parametrize("size", [(10, 4), (5, 6)])
def test_a_stretched_picture_is_shown_as_on_its_page_with_its_outlines_on_its_labels(tmp_path, size):
    figure(**{"xtick.labelcolor": "#f00", "xtick.labelsize": 5}).savefig(tmp_path / "chart.png", dpi=200)
    page = Figure((13.333, 7.5))
    axes = page.add_axes((0.1, 0.1, size[0] / 13.333, size[1] / 7.5))
    axes.imshow(Image.open(tmp_path / "chart.png").convert("RGB"), aspect="auto", interpolation="none")
    axes.set_axis_off()
    page.savefig(tmp_path / "slide.pdf")
    report = report_on(tmp_path, tmp_path / "slide.pdf", "--display", "lecture-hall")
    (shown,), (seen,) = pictures(report, "The chart"), pictures(report, "As the chosen readers see it, simulated")
    for each in (shown, seen):
        assert each.width / each.height == pytest.approx(size[0] / size[1], rel=0.01)
    rgb = np.asarray(shown.convert("RGB")).astype(int)
    labels = np.argwhere((rgb[..., 0] - rgb[..., 1] > 100) & (np.abs(rgb[..., 1] - rgb[..., 2]) < 20))[:, ::-1]
    outlines = drawn_points(re.search('class="halo" d="([^"]+)', report)[1])
    distances = [np.hypot(*(outlines - each).T).min() for each in labels * callouts.COLUMNS / shown.width]
    assert 1 < min(distances) < max(distances) < 7
    assert report.rindex("<path") < report.index("<circle")


@pytest.mark.parametrize("size", [(300, 60), (60, 300), (1, 500)])
def test_a_picture_is_stretched_as_pillow_does_it(size):
    rgb = np.random.default_rng(1).integers(0, 256, (60, 60, 3), dtype=np.uint8)
    shaped = in_shape(rgb, *size)
    assert shaped.shape[1] == pytest.approx(len(shaped) * size[0] / size[1], abs=1)
    if min(size) == 60:
        assert np.abs(shaped - np.asarray(Image.fromarray(rgb).resize(size, Image.Resampling.BILINEAR), int)).max() <= 1
    assert in_shape(rgb, 100.4, 99.8) is rgb


@pytest.mark.parametrize("px_per_deg", [38, 90, 150])
@pytest.mark.parametrize(
    ("ink", "ground"), [(NAVY, (255,) * 3), ((255,) * 3, (0,) * 3), (NAVY, TEAL), (AMBER, TEAL), (RED, GREEN)]
)
def test_a_simulated_disc_only_mixes_with_its_ground_and_never_rings(px_per_deg, ink, ground):
    y, x = np.ogrid[-150:150, -150:150]
    radius = np.hypot(x, y)
    picture = np.where((radius < 90)[..., None], ink, ground).astype(np.uint8)
    seen = preview(picture, px_per_deg, 80, viewing_for("lecture-hall").display).rgb.astype(int)
    assert np.abs(seen - picture)[np.abs(radius - 90) > max(3, 0.1 * px_per_deg)].max() <= 1
    assert (seen >= np.minimum(ink, ground) - 2).all()
    assert (seen <= np.maximum(ink, ground) + 2).all()
    for step_x, step_y in ((1, 0), (1, 1), (2, 1)):
        steps = np.arange(140 // step_x)
        outwards = seen[150 + step_y * steps, 150 + step_x * steps] * np.sign(np.subtract(ground, ink))
        assert (np.maximum.accumulate(outwards) - outwards).max() <= 2
