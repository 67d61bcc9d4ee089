"""An error is said only of what readers cannot get, and advice leaves the chart better."""

import io
import json
import math
import re
from types import SimpleNamespace

import numpy as np
import pytest
import vl_convert
from charts import OKABE_ITO, ORANGE_GREEN, failures, findings, grid_lines, plot, svg, verdict
from coloraide import Color
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from PIL import Image
from support import run

import perceptdocs
from perceptdocs.checker.checks.clouds import would_bury
from perceptdocs.data.displays import presets
from perceptdocs.models import color, color_difference
from perceptdocs.models.color_difference import Mark

HALL = {"display": "lecture-hall"}
NAVY_ORANGE, ONE_LIGHTNESS = ["#0b4f9e", "#f59e0b"], ["#3b82f6", "#b463d6"]
HEALEYS_HUES = ["#7cc7ff", "#d9c42b", "#f8acdb"]
DESK_PX_PER_DEG = 37.84


def words(size, ink, ground="#ffffff", weight="normal"):
    text = f'<text x="20" y="150" font-size="{size}" font-weight="{weight}" fill="{ink}">62% agree</text>'
    return svg(f'<rect width="400" height="300" fill="{ground}"/>{text}')


def dots(colors, diameter, count=30, spread=None, opacity=1, legend=None, **mark):
    """Mixed evenly, or with a spread, in a cluster for each colour."""
    random = np.random.default_rng(0)
    rows = [
        {"x": x, "y": y, "g": f"g{g}"}
        for g in range(len(colors))
        for x, y in (random.normal(0.25 + 0.5 * g, spread, (count, 2)) if spread else random.random((count, 2)))
    ]
    paints = {"field": "g", "scale": {"range": colors}, "legend": legend or {"symbolSize": 144, "symbolOpacity": 1}}
    mark = {"type": "circle", "size": diameter**2, "opacity": opacity} | mark
    return plot(mark, colors, data={"values": rows}, encoding={"color": paints})


def test_a_small_label_says_who_is_lost():
    """14 pt on a slide in the hall: 91% of the back row name its letters, and 33% read it at full speed."""
    found = findings(words(28, "#000"), "text-legible", **HALL)[0]
    assert found["reach"] == pytest.approx({"makes_out": 0.91, "easily": 0.33}, abs=0.01)
    assert "9 in 10 of the back row can make this out, and 1 in 3 read it easily" in found["message"]
    for command in (["limits"], ["explain", "text-legible"]):
        said = " ".join(run(*command, "--display", "lecture-hall", "--canvas", "slide").stdout.split())
        assert "At 14 pt, 9 in 10 of the back row can make this out, and 1 in 3 read it easily." in said


def test_a_share_is_given_only_where_there_are_data():
    (confused,) = findings(plot("line", ORANGE_GREEN), "color-distinct")
    assert confused["reach"]["makes_out"] == 0.995
    assert "About 1 in 200 people has protanopia." in confused["message"]
    twins = plot("line", ["#00429f", "#00429e"])
    unknown = [
        *findings(twins, "color-distinct"),
        *findings(twins, "grid-strength"),
        *findings(words(12, "#ddd"), "text-legible"),
    ]
    unknown += findings(plot("line", ORANGE_GREEN), "color-distinct", grayscale=True)
    assert [found["reach"] for found in unknown] == [None] * 5


@pytest.mark.parametrize(
    ("size", "weight", "ink", "ground", "options", "expected"),
    [
        (48, "bold", "#ffffff", "#ed7d31", {}, "warning"),  # 2.8:1
        (12, "normal", "#ffffff", "#ed7d31", {}, "error"),
        (48, "normal", "#ffffff", "#ed7d31", HALL, "error"),  # no larger than a label, from there
        (96, "bold", "#f4f4f4", "#ffffff", {}, "error"),  # 1.1:1
        (24, "normal", "#888888", "#ffffff", {}, None),  # 3.5:1, and large for WCAG
        (19, "bold", "#888888", "#ffffff", {}, None),
        (19, "normal", "#888888", "#ffffff", {}, "warning"),
        (24, "normal", "#808080", "#ffffff", HALL, "warning"),  # 12 pt on a slide
    ],
)
def test_contrast_depends_on_the_size_at_the_eye(size, weight, ink, ground, options, expected):
    chart = words(size, ink, ground, weight)
    found = [f for f in findings(chart, "text-legible", **options) if f["severity"] and f["unit"] == "contrast ratio"]
    assert [f["severity"] for f in found] == [expected] * bool(expected)
    assert all(("WCAG 1.4.3" in f["message"]) == (expected == "warning") for f in found)


@pytest.mark.parametrize(
    ("colors", "diameter", "expected"),
    [(NAVY_ORANGE, 4, "pass"), (NAVY_ORANGE, 3, "warning"), (ONE_LIGHTNESS, 8, "pass"), (ONE_LIGHTNESS, 3, "error")],
)
def test_points_need_less_where_their_colours_differ_in_lightness(colors, diameter, expected):
    assert verdict(dots(colors, diameter), "mark-size") == expected


def test_points_are_sized_by_their_area():
    """A square of 7 px has the area of a disc of 7.9 px, and a ring of 9 by 1 px that of a disc of 5.7 px."""
    shapes = [{"type": "circle"}, {"type": "square"}]
    assert [verdict(dots(ONE_LIGHTNESS, 7, **shape), "mark-size") for shape in shapes] == ["warning", "pass"]
    assert verdict(dots(ONE_LIGHTNESS, 8, type="point", strokeWidth=1), "mark-size") == "warning"


@pytest.mark.parametrize(("length_deg", "found_share"), [(0.06125, 0.11), (0.1225, 0.52), (0.245, 0.87)])
def test_healeys_hues_fail_where_his_people_missed_them(length_deg, found_share):
    """As discs of the area of his 4:1 bars. Only normal vision was tested."""
    diameter = length_deg * DESK_PX_PER_DEG / math.sqrt(math.pi)
    (found,) = findings(dots(HEALEYS_HUES, diameter), "color-distinct", age=20)
    assert (found["affects"] == "all readers") == (found_share < 0.66)
    mark, desk = Mark("point", length_deg / math.sqrt(math.pi)), presets()["desktop"]
    scores = color_difference.scores([color.parse(hue) for hue in HEALEYS_HUES], mark, desk, "normal")
    # In Szafir's model, the share who notice is half of the score.
    assert min(1, scores.sum() / 6 / 2) == pytest.approx(found_share, abs=0.15)


def test_legend_keys_are_judged_as_marks_are():
    def keys(colors, **legend):
        (chart,) = perceptdocs.check(dots(colors, 14, legend=legend))["charts"]
        return {f["rule"]: f["severity"] for f in chart["findings"] if f["severity"] and f["element"] == "legend keys"}

    blue_brown = ["#1f77b4", "#a5673f"]
    assert keys(NAVY_ORANGE, symbolSize=25) == keys(blue_brown, symbolSize=100) == {}
    assert keys(blue_brown, symbolSize=4) == {"mark-size": "warning", "color-distinct": "error"}
    assert keys(NAVY_ORANGE, symbolOpacity=0.03) == {"color-distinct": "error"}


@pytest.mark.parametrize(
    "cloud",
    [{"count": 1000}, {"count": 300, "spread": 0.05}, {"count": 60, "spread": 0.02}, {"count": 150, "opacity": 0.4}],
)
def test_a_cloud_is_not_told_to_grow(cloud):
    (found,) = findings(dots(NAVY_ORANGE, 2, **cloud), "mark-size")
    assert (found["outcome"], found["fix"]) == ("pass", None)


def test_a_clouds_colours_add_up_only_where_they_are_not_mixed():
    blue_brown = ["#1f77b4", "#a5673f"]
    assert verdict(dots(blue_brown, 2, 1000, spread=0.05), "color-distinct") == "pass"
    assert verdict(dots(blue_brown, 2, 1000), "color-distinct") != "pass"


def test_a_faint_cloud_shows_where_it_piles_up():
    def seen(count):
        return verdict(dots(["#000", "#000"], 3, count, spread=0.04, opacity=0.03), "detail-visible")

    assert (seen(10), seen(1000)) == ("error", "pass")


def test_no_size_is_advised_that_would_bury_the_points():
    crowded, roomy = (findings(dots(ONE_LIGHTNESS, 4, 25, spread), "mark-size")[0] for spread in (0.01, None))
    assert (crowded["severity"], roomy["severity"]) == ("warning", "warning")
    assert "would bury each other" in crowded["fix"]
    assert not re.search(r"\d px", crowded["fix"])
    assert "at least 7.7 px" in roomy["fix"]


@settings(max_examples=12)
@given(st.integers(0, 99), st.sampled_from([0.1, 0.3, 1.2, 3]))
def test_burying_agrees_with_counted_pixels(seed, cover):
    """`cover` is the points' area over that of their field."""
    centers, side = np.random.default_rng(seed).random((400, 2)), 400
    radius = side * math.sqrt(cover / 400 / math.pi)
    ys, xs = np.indices((side, side))
    inked = np.zeros((side, side), dtype=bool)
    for x, y in side * centers:
        inked |= (xs - x) ** 2 + (ys - y) ** 2 <= radius**2
    points = [SimpleNamespace(center=(x, y)) for x, y in side * centers]
    assert would_bury(points, 2 * radius) == (1 - inked.mean() / cover > 0.25)


def bundles(key_alpha):
    axes, random = Figure().subplots(), np.random.default_rng(0)
    for level, paint in enumerate(["#0072b2", "#222222"]):
        lines = axes.plot(np.cumsum(random.normal(0, 0.05, (15, 60)), axis=0) + 3 * level, color=paint, alpha=0.1)
        lines[0].set_label(f"Model {'AB'[level]}")
    for key in axes.legend().legend_handles:
        key.set_alpha(key_alpha)
    return axes.figure


def test_a_bundle_of_faint_lines_passes_but_its_faint_keys_do_not():
    assert [verdict(bundles(1), rule) for rule in ("color-distinct", "detail-visible")] == ["pass", "pass"]
    (found,) = findings(bundles(0.1), "color-distinct")
    assert (found["element"], found["fix"]) == ("legend keys", "Draw the legend's keys opaque.")


@pytest.mark.parametrize(("paint", "ground"), [("#ffee88", "#ffffff"), ("#e8e8e8", "#ffffff"), ("#000000", "#222222")])
def test_a_data_line_as_faint_as_a_grid_warns_and_its_fix_passes(paint, ground):
    def line(own):
        return plot({"type": "line", "color": own, "strokeWidth": 3}, background=ground)

    assert Color(paint).contrast(ground) < 1.35
    (found,) = findings(line(paint), "detail-visible")
    assert (found["severity"], "faintest grid" in found["message"]) == ("warning", True)
    assert verdict(line(re.search(r"#\w{6}", found["fix"])[0]), "detail-visible") == "pass"


def goal_line(paint, y=125):
    labels = "".join(f'<text x="{20 + 90 * n}" y="285" font-size="16" fill="#ddd">Week {n}</text>' for n in range(4))
    data = '<polyline points="30,230 130,170 250,190 370,70" fill="none" stroke="#7af" stroke-width="2"/>'
    goal = f'<line x1="20" x2="380" y1="{y}" y2="{y}" stroke="{paint}" stroke-width="2"/>'
    grid = grid_lines('stroke="#555" transform="translate(0 .5)"')
    return svg(f'<rect width="400" height="300" fill="#222"/>{grid}{data}{goal}{labels}')


@pytest.mark.parametrize(("paint", "expected"), [("#000", "warning"), ("#bbb", "pass")])
def test_a_goal_line_is_data_in_a_picture_too(tmp_path, paint, expected):
    Image.open(io.BytesIO(vl_convert.svg_to_png(goal_line(paint)))).save(tmp_path / "a.png")
    assert [verdict(chart, "detail-visible") for chart in (goal_line(paint), tmp_path / "a.png")] == [expected] * 2


def test_a_quiet_line_along_the_plots_edge_is_no_data():
    assert "detail-visible" not in dict(failures(goal_line("#000", y=256)))


def mended(tmp_path, spec):
    (tmp_path / "in.json").write_text(json.dumps(spec))
    run("check", "in.json", "--fix", "-o", "out.json", cwd=tmp_path, status=None)
    return json.loads((tmp_path / "out.json").read_text())


def test_a_mended_cloud_stays_small_and_translucent(tmp_path):
    mark = mended(tmp_path, dots([*ORANGE_GREEN, "#d62728", "#9467bd"], 4, 600, opacity=0.25))["mark"]
    assert (mark["size"], mark["opacity"]) == (16, 0.25)


def test_a_faint_cloud_is_given_just_enough_opacity(tmp_path):
    faint = dots(NAVY_ORANGE, 2, 1000, spread=0.15, opacity=0.02)
    assert "Raise their opacity to" in findings(faint, "detail-visible")[0]["fix"]
    after = mended(tmp_path, faint)
    assert (after["mark"]["size"], verdict(after, "detail-visible")) == (4, "pass")
    assert after["mark"]["opacity"] < 1


def test_specks_are_not_told_to_take_shapes():
    def fix(count):
        return findings(dots(OKABE_ITO, 2, count), "color-distinct")[0]["fix"]

    assert fix(5).startswith("First make the points 7.7 px across.")
    assert "shape" not in fix(300)


def test_large_text_is_asked_for_no_more_than_wcags_three_to_one():
    (found,) = [f for f in findings(words(48, "#bbbbbb"), "text-legible") if f["severity"]]
    assert 3 <= Color(re.search(r"#\w{6}", found["fix"])[0]).contrast("white") < 3.3


def test_the_part_of_a_cloud_that_lies_on_another_background_is_still_in_the_cloud():
    places = np.random.default_rng(0).normal((200, 150), 30, (900, 2))
    cloud = "".join(f'<circle cx="{x}" cy="{y}" r="1.2" fill="#daa520"/>' for x, y in places)
    stripes = "".join(f'<rect x="{x}" y="20" width="34" height="260" fill="#c9d6ee"/>' for x in range(20, 360, 40))
    alone, on_stripes = (
        findings(svg(body), "detail-visible", display="meeting-room") for body in (cloud, stripes + cloud)
    )
    assert "where its marks gather" in alone[0]["message"]
    assert {finding["outcome"] for finding in alone + on_stripes} == {"pass"}
