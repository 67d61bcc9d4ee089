"""A report says what each fix is for, keeps each cause together, and its counts add up."""

import io
import re
from dataclasses import replace
from pathlib import Path

import pytest
from charts import OKABE_ITO, ORANGE_GREEN, figure, findings, grid_lines, plot, scene_of, svg
from coloraide import Color
from matplotlib.figure import Figure
from PIL import Image

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import Place, Source
from perceptdocs.checker.reports.findings import result_of
from perceptdocs.checker.reports.text import text_report
from perceptdocs.checker.reports.writers import html_report
from perceptdocs.rules.viewing import viewing_for

HEX = r"#[0-9a-f]{6}"
GROUNDS = ["#f2a900", "#6ca644", "#00a3ad", "#ff99cc", "#cccccc", "#99ccff"]


def result(chart, number=1, display="lecture-hall", kind="chart", figure=0, name="talks/talk.pptx"):
    scene = scene_of(chart) if isinstance(chart, str) else chart
    source = Source(name, Path(), place=Place("slide", number, figure))
    return result_of(source, judge(replace(scene, kind=kind), Options(viewing_for(display), Path())))


def flat(report):
    return " ".join(report.split())


def boxes(grounds, ink="#ffffff", size=60, more=""):
    cells = (
        f'<rect x="{n * 130}" width="130" height="90" fill="{ground}"/>'
        f'<text x="{n * 130 + 20}" y="65" font-size="{size}" fill="{ink}">Q{n}</text>'
        for n, ground in enumerate(grounds)
    )
    return svg("".join(cells) + more, 'width="800" height="300"')


@pytest.mark.parametrize(("count", "shown"), [(4, 4), (6, 3)])
def test_one_cause_is_one_item_and_each_fix_names_its_text(count, shown):
    results = [result(boxes(GROUNDS[:count]), kind="text"), result(boxes(["#000000"]), 2, kind="text")]
    report = flat(text_report(results))
    fixes = re.findall(rf"Fix for “Q(\d)” on slide 1: Use {HEX} on ({HEX})", report)
    assert len(fixes) == shown
    assert all(GROUNDS[int(number)] == ground for number, ground in fixes)
    assert fixes[0][1] == min(GROUNDS[:count], key=Color("white").contrast)
    assert report.count("text-legible:") == 1
    assert ("And 3 more changes of this kind" in report) == (count > shown)


@pytest.mark.parametrize("write", [text_report, html_report])
def test_errors_come_first_and_each_shows_its_fix(write):
    small = "".join(f'<text x="20" y="{y}" font-size="{size}">Sales</text>' for y, size in ((150, 10), (250, 45)))
    report = re.sub("<[^>]+>", "", write([result(boxes(GROUNDS[4:], more=small), kind="text")]))
    _, *parts = re.split(r"(?m)^ *([Ee]rror|[Ww]arning)[: ]", report)
    assert [severity.lower() for severity in parts[::2]] == ["error"] * 3 + ["warning"]
    assert all(entry.count("Fix:") == 1 for entry in parts[1::2])


def test_a_moved_colour_names_its_series():
    (found,) = findings(figure(["#1f77b4", *ORANGE_GREEN], "bar"), "color-distinct")
    old, name = re.match(rf"Change ({HEX}) to {HEX} for “(\w+)”", found["fix"]).groups()
    assert name == dict(zip(ORANGE_GREEN, ("South", "East"), strict=True))[old]


def test_a_palette_names_each_series_and_does_not_contradict_itself():
    fix = findings(plot("line", OKABE_ITO[:5]), "color-distinct", display="e-reader")[0]["fix"]
    assert fix.startswith("Give each series its own dash or label, as colour alone cannot keep 5 apart")
    assert re.findall(rf"{HEX} for “(\w+)”", fix) == ["g0", "g1", "g2"]
    assert fix.endswith(", and repeat them for the rest.")


def test_one_change_of_colour_stands_once_whatever_its_series_are_called():
    results = []
    for number, names in enumerate((["Rome", "Oslo"], ["Tea", "Milk"]), 1):
        (drawn := figure(ORANGE_GREEN)).axes[0].legend(names, loc="upper left", ncols=2)
        results.append(result(scene_of(drawn), number, "desktop"))
    assert re.search("for “(Rome|Oslo)”", flat(text_report(results[:1])))
    report = flat(text_report(results))
    assert len(re.findall(rf"Change {HEX} to {HEX},", report)) == report.count("Change #") == 1


def test_text_in_a_pasted_picture_has_no_font_size_to_set(tmp_path):
    figure().savefig(picture := io.BytesIO(), format="png", dpi=150)
    page = Figure((13.333, 7.5))
    (axes := page.add_axes((0.6, 0.05, 3 / 13.333, 2 / 7.5))).imshow(Image.open(picture), interpolation="none")
    axes.axis("off")
    page.savefig(path := tmp_path / "slide.pdf")
    small = findings(path, "text-legible", display="lecture-hall")[0]
    assert re.match(r"Text of [\d.]+ pt in a picture", small["message"])
    times = float(re.match(r"Export the picture again with text at least ([\d.]+) times as large", small["fix"])[1])
    assert times == pytest.approx(53 / small["measured"], abs=0.15)  # the hall needs 53 CSS px


@pytest.mark.parametrize(("display", "is_screen"), [("desktop", True), ("print", False), ("poster", False)])
def test_paper_has_no_pixels(display, is_screen):
    small = findings(svg('<text x="9" y="50" font-size="2">Sales</text>'), "text-legible", display=display)[0]
    assert ("The screen has too few pixels" in small["message"]) == is_screen


@pytest.mark.parametrize(
    "grounds",
    [["#c65957", "#c65754"], [f"#{level:02x}{level:02x}{level:02x}" for level in range(170, 115, -10)]],
    ids=["rounding", "gradient"],
)
def test_grounds_that_hardly_differ_get_one_colour(grounds):
    found = findings(boxes(grounds, "#d9d9d9", 12), "text-legible")
    (pale,) = (each for each in found if each["unit"] == "contrast ratio")
    assert (pale["severity"], pale["count"]) == ("error", len(grounds))
    assert min(map(Color(re.search(HEX, pale["fix"])[0]).contrast, grounds)) >= 4.5


def test_a_dashboard_is_named_once_and_its_doubts_add_up():
    figure(kind="bar").savefig(picture := io.BytesIO(), format="png", dpi=100)
    scene = scene_of(picture.getvalue())
    results = [result(scene, 0, "desktop", figure=number, name="board.png") for number in (1, 2, 3)]
    results[0].report["notes"] += [f"Note {letter}." for letter in "ABCDEFGH"]
    report = flat(text_report(results))
    assert report.count("board.png") == 1
    counted = sum(map(int, re.findall(r"counted as (\d+) cannot-tell", report)))
    assert f" and {counted} cannot-tell in 3 charts" in report
    assert ("Note H." in report, "more note" in report) == (True, False)
    assert "<h1>What your readers will not see in board.png</h1>" in html_report(results)


@pytest.mark.parametrize(("paint", "flaw"), [("black", "too strong"), ("#fdfdfd", "too faint")])
def test_html_headings_say_what_is_wrong_and_count_the_links_left_out(paint, flaw):
    line = '<path d="M20 90 l90 30 l90 -50 l90 40" fill="none" stroke="#0072b2" stroke-width="6"/>'
    scene = scene_of(svg(grid_lines(f'stroke="{paint}"') + line))
    page = html_report([result(scene, number, "desktop") for number in range(1, 8)])
    assert f"gridlines, {flaw}, on 7 slides (1-7)" in page
    assert page.count(f"gridlines (5), {flaw}") == 7
    assert '<a href="#overview">and 3 more</a>' in page
