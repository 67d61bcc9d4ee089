"""What the reports for people say, in which order, and how they point at it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from charts import ORANGE_GREEN, figure, findings, grid_lines, scene_of, svg
from support import run

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.result import not_judged
from perceptdocs.checker.model.source import Place, Source
from perceptdocs.checker.reports import callouts, writers
from perceptdocs.checker.reports.findings import result_of
from perceptdocs.checker.reports.text import text_report
from perceptdocs.data.outputs import is_report
from perceptdocs.models.preview import preview
from perceptdocs.rules.viewing import viewing_for

HALL = Options(viewing_for("lecture-hall"), Path())


def label(size, words="Sales", paint="black", x=20, y=100):
    return f'<text x="{x}" y="{y}" font-size="{size}" fill="{paint}">{words}</text>'


def slide(number, chart, kind="chart", options=HALL):
    scene = scene_of(chart) if isinstance(chart, str) else chart
    source = Source("talk.pptx", Path(), place=Place("slide", number))
    return result_of(source, judge(replace(scene, kind=kind), options))


def flat(report):
    return " ".join(report.split())


@pytest.fixture(scope="module")
def deck():
    """Fourteen slides with one chart of 12 pt, and twenty with text, each in a pale colour of its own."""
    chart = scene_of(figure(ORANGE_GREEN))
    results = []
    for number in range(1, 21):
        paint = f"rgb({255 - 4 * number}, {150 + 5 * number}, {130 + 37 * number % 120})"
        results += [slide(number, chart)] * (number <= 14) + [slide(number, svg(label(60, paint=paint)), "text")]
    return results


def test_a_long_deck_opens_with_what_wins_most_and_says_each_cause_once(deck):
    report = text_report(deck)
    assert len(report.splitlines()) <= 60
    first = re.findall(r"(?m)^\d (\w+) +([\w-]+): (.*)", report)
    assert first[0] == ("error", "text-legible", "small text on 14 slides (1-14)")
    assert "Axis labels are 12 pt on 14 slides (1-14)." in report
    assert [severity for severity, _, _ in first] == sorted(severity for severity, _, _ in first)
    assert report.count("Set the font size") == report.count("look alike") == 1
    assert " in 14 charts and the text of 20 slides (" in report.splitlines()[-1]


def test_what_is_left_out_is_counted_and_all_lists_it(deck):
    fixes = {finding["fix"] for result in deck for finding in result.report["findings"] if finding["fix"]}
    brief = flat(text_report(deck))
    left_out = sum(map(int, re.findall(r"(\d+) more changes?(?: of this kind)?, which --all lists", brief)))
    assert sum(fix in brief for fix in fixes) + left_out == len(fixes)
    whole = text_report([replace(result, options=replace(HALL, lists_all=True)) for result in deck])
    assert all(fix in flat(whole) for fix in fixes)
    assert len(re.findall(r"(?m)^talk.pptx, slide \d+(, text)?$", whole)) == len(deck)
    assert "talk.pptx, slide 3, text\n" in whole


def test_the_flag_reaches_the_report(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.svg").write_text(svg(label(4)))
    brief, whole = (run("check", ".", *flag, cwd=tmp_path, status=1).stdout for flag in ((), ("--all",)))
    assert "small text in a.svg and b.svg" in brief
    assert ("\nb.svg\n" in brief, "\nb.svg\n" in whole) == (False, True)
    assert brief.count("Cannot tell") == whole.count("Cannot tell") == 1


def test_a_report_on_one_chart_says_nothing_twice():
    report = flat(text_report([slide(1, svg(label(10) + label(45, y=200)))]))
    assert "error text-legible" in report
    assert "warning text-legible" in report
    assert report.count("53 px") == report.count("15 m") == report.count("Extrapolated") == 1
    assert "change first" not in report


def test_a_share_of_few_readers_ranks_after_a_change_with_none_known():
    lines = "".join(
        f'<path d="M20 {y} l90 30 l90 -50 l90 40" fill="none" stroke="{paint}" stroke-width="6"/>'
        for y, paint in zip((90, 190), ORANGE_GREEN, strict=True)
    )
    report = text_report([slide(1, svg(grid_lines('stroke="#fafafa"') + lines + label(10, y=20)))])
    assert re.findall(r"error +([\w-]+):", report) == ["text-legible", "grid-strength", "color-distinct"]


def test_reports_on_text_alone_and_older_ones_are_known_as_ours():
    report = text_report([slide(number, svg(label(10)), "text") for number in (1, 2)])
    assert " in the text of 2 slides (" in report
    assert is_report(report.encode())
    assert is_report(text_report([not_judged(Source("a.eps", Path()), HALL, "It is an EPS file.")]).encode())
    assert is_report(b"a.svg\n\n3 errors and 1 warning in 1 chart (desktop, 60 cm, readers up to 80).\n")


@pytest.mark.parametrize("count", [1, 2, 9])
@pytest.mark.parametrize("write", [text_report, writers.github_report, writers.html_report])
def test_every_report_names_the_panel(write, count):
    scene = scene_of(svg(label(10)))
    (text,) = scene.texts()
    text.panel = Panel("b", (0, 0, 400, 300), text.reason)
    scene.panels = [text.panel]
    assert "panel b" in flat(write([slide(number + 1, scene) for number in range(count)]))


def test_a_findings_box_is_in_css_px_as_shown():
    chart = svg(label(4, x=100, y=50))
    (small,) = findings(chart, "text-legible", width_css_px=800)
    left, top, right, bottom = small["box"]
    assert (left, top, bottom) == pytest.approx((200, 100 - 0.72 * 8, 100), abs=0.5)  # capitals of 8 px
    assert 0.4 < (right - left) / 8 / len("Sales") < 0.6
    assert findings(chart, "text-clear")[0]["box"] is None


@pytest.mark.parametrize("ending", ["png", "pdf"])
def test_text_is_sorted_and_named_by_its_place_where_the_file_names_nothing(tmp_path, ending):
    figure(**{"xtick.labelsize": 7}).savefig(path := tmp_path / f"a.{ending}", dpi=200)
    small = findings(path, "text-legible", width_css_px=600)[0]
    assert small["element"] == "axis labels"
    assert ("a label on the x axis" if ending == "png" else "“1”") in small["message"]
    everything = findings(path, "text-legible", display="lecture-hall", width_css_px=600)[0]
    assert set(re.split(", | and ", everything["element"])) >= {"axis labels", "axis titles", "legend labels"}


def strokes(path):
    """Each stroke as a box."""
    found = re.findall(r"M(-?\d+) (-?\d+)([hv])(\d+)", path)
    return [(int(x), int(y), int(x) + int(n) * (way == "h"), int(y) + int(n) * (way == "v")) for x, y, way, n in found]


def test_outlines_and_numbers_cover_nothing_that_they_flag_and_a_cloud_has_few():
    places = np.random.default_rng(1).normal((220, 130), 35, (1000, 2))
    dots = "".join(f'<circle cx="{x}" cy="{y}" r="1" fill="#fafafa"/>' for x, y in places)
    ticks = "".join(label(5, str(n), "#ccc", 2 + 30 * n, 297) for n in range(13))
    scene = scene_of(svg(dots + ticks))
    verdicts = [verdict for _, verdict in judge(scene, HALL).verdicts if verdict.fails]
    assert sorted(len(verdict.elements) for verdict in verdicts)[-3:] == [13, 13, 1000]
    found = callouts.callouts_for(verdicts, scene, scene.drawing.picture()[..., :3])
    half, numbers = callouts.NUMBER_CELLS / 2, []
    for verdict, (path, (x, y), (columns, _)) in zip(verdicts, found, strict=True):
        assert 4 <= len(strokes(path)) <= 64
        flagged = np.array([element.box for element in verdict.elements]) * columns / 400
        numbers.append((x, y))
        for left, top, right, bottom in [*strokes(path), (x - half, y - half, x + half, y + half)]:
            assert not ((flagged[:, :2] <= (right, bottom)) & (flagged[:, 2:] >= (left, top))).all(axis=1).any()
    assert all(np.abs(np.subtract(a, b)).max() >= 2 * half for n, a in enumerate(numbers) for b in numbers[:n])


@pytest.mark.parametrize("display", ["desktop", "meeting-room", "lecture-hall"])
@pytest.mark.parametrize("level", [0, 50])
def test_a_flat_dark_bar_stays_flat_in_the_simulated_view(display, level):
    picture, viewing = np.full((300, 200, 3), 255, np.uint8), viewing_for(display)
    picture[40:260, 70:130] = level
    row = preview(picture, viewing.css_px_per_deg, 80, viewing.display).rgb[150, :100, 0].astype(int)
    assert np.abs(row[80:] - level).max() <= 1
    assert np.diff(row[65:]).max() <= 1  # from the page into the bar, it only darkens
    assert display == "desktop" or level + 20 < row[70] < 235  # and its edge is still blurred


def test_the_html_report_opens_with_the_changes_and_gives_sound_text_no_section(deck):
    sound = slide(21, svg(label(60)), "text")
    sound.report["notes"].append("A linked picture was left out of slide 21.")
    page = writers.html_report([*deck, sound])
    assert page.index("Axis labels are 12 pt on 14 slides") < page.index("<nav") < page.index("<h2>Slide 3, text</h2>")
    assert "Slide 21" not in page
    assert "The text on slide 21 has no errors or warnings." in page
    assert "A linked picture was left out" in page
    assert set(re.findall('href="#([^"]+)', page)) <= set(re.findall('id="([^"]+)', page))
