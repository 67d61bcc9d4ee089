"""What is found on a page: its charts and only them, each figure once, and the text of a slide."""

import io
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from charts import figure, verdicts
from matplotlib import patches
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

import perceptdocs
from perceptdocs.checker.model.source import Place, ReadOptions, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.run.graphics import NativeGraphics

A4, SLIDE, POSTER = (8.27, 11.69), (40 / 3, 7.5), (33.1, 46.8)
COLORS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"]
SENTENCE = "The mill kept a ledger of each sack that came up the river that summer."
MIDDLE = (0.25, 0.45, 0.5, 0.22)


def saved(*pages):
    with PdfPages(file := io.BytesIO()) as document:
        for page in pages:
            document.savefig(page)
    return file.getvalue()


def scenes_on(*pages, number=1):
    source = Source("pages.pdf", Path(), content=saved(*pages), place=Place("page", number))
    return recognize(read(source, ReadOptions(), NativeGraphics()))


def words(scene):
    return {text.text for text in scene.texts()}


def paper():
    page = Figure(A4)
    for line in range(5):
        page.text(0.12, 0.9 - 0.016 * line, SENTENCE)
    return page


def slide(title="Orders rose", size=SLIDE):
    page = Figure(size)
    page.text(0.06, 0.88, title, size=40)
    return page


def bare(axes):
    axes.axis("off")
    return axes


def pie(axes):
    axes.pie([5, 3, 2], labels=["Oats", "Rye", "Wheat"], colors=COLORS, explode=[0.1, 0, 0])


def doughnut(axes):
    axes.pie([7, 2], labels=["Done", "Open"], colors=COLORS, wedgeprops={"width": 0.3})


def heatmap(axes):
    bare(axes).pcolormesh(np.random.default_rng(1).random((6, 8)))


def mosaic(axes):
    for left, width, cuts in ((0, 0.6, (0, 0.5, 0.7, 1)), (0.6, 0.4, (0, 0.2, 0.65, 1))):
        for low, high in pairwise(cuts):
            bare(axes).add_patch(patches.Rectangle((left, low), width - 0.01, high - low - 0.02, color="gray"))
        axes.text(left + 0.1, 1.02, "North" if left else "South")


def cloud(axes):
    bare(axes).plot(*np.random.default_rng(1).normal(size=(2, 300)), "o", ms=2)


def powers(axes):
    axes.loglog([1, 10, 1e4], [1, 1e3, 1e5])


def radar(axes):
    axes.figure.add_axes(MIDDLE, projection="polar", yticklabels=[]).fill([0, 1, 3, 5], [1, 2, 3, 2])
    axes.remove()


def named_dots(axes):
    axes.plot([1, 5, 2, 8, 3, 7], list("abcdef"), "o")
    axes.set_xticks([])
    axes.tick_params(length=0)
    axes.grid()


def trace(axes):
    bare(axes).plot(np.random.default_rng(1).normal(size=200))
    axes.text(0, -3, "One second")


def rings(axes):
    for n, turn in enumerate((100, 250, 190)):
        bare(axes).add_patch(patches.Wedge((0.5, 0.5), 0.5 - n / 8, 0, turn, width=0.1, color=COLORS[n]))
    axes.set_aspect(1)
    axes.text(0.7, 0.4, "Oats")


def bubbles(axes):
    for n in range(9):
        bare(axes).add_patch(patches.Circle((0.17 + n % 3 / 3, 0.17 + n // 3 / 3), 0.09 + n / 120))
    axes.set_aspect(1)
    axes.text(0.45, 0.5, "Oats")


def streams(axes):
    bare(axes).stackplot(range(30), np.random.default_rng(1).random((4, 30)) + 1, baseline="wiggle")
    axes.text(5, 0, "Oats")


def keyed_map(axes):
    for n, paint in enumerate(COLORS):
        corners = np.array([(0, 0), (1, 0.2), (1.1, 0.9), (0.4, 1.2), (-0.1, 0.7)]) * (0.2 + 0.02 * n) + (0.2 * n, 0.3)
        bare(axes).add_patch(patches.Polygon(corners, color=paint, label="abcd"[n] * 4))
    axes.legend(loc="upper right", frameon=False)


@pytest.mark.parametrize(
    "draw",
    [pie, doughnut, heatmap, mosaic, cloud, powers, radar, named_dots, trace, rings, bubbles, streams, keyed_map],
)
def test_a_chart_is_found_without_a_plain_scale(draw):
    draw((page := paper()).add_axes(MIDDLE))
    (scene,) = scenes_on(page)
    assert scene.kind == "chart"
    assert SENTENCE not in words(scene)


def flow(axes):
    for n, name in enumerate(["Order", "Pack", "Ship", "Pay"]):
        bare(axes).add_patch(patches.Ellipse((0.12 + n / 4, 0.5), 0.18, 0.3, color=COLORS[n]))
        axes.text(0.12 + n / 4, 0.5, name, ha="center")
        axes.annotate("", (0.28 + n / 4, 0.5), (0.21 + n / 4, 0.5), arrowprops={"arrowstyle": "->"})


def numbered_steps(axes):
    for n in range(4):
        bare(axes).text(0.1 + n / 4, 0.5, n + 1, bbox={"boxstyle": "circle,pad=1", "color": COLORS[n]})
    axes.add_line(Line2D([0, 1], [0.5, 0.5]))


def cycle(axes):
    axes.pie([1] * 4, labels=["Plan", "Do", "Check", "Act"], colors=COLORS, wedgeprops={"width": 0.3})


def table(axes):
    rows = [[year, year % 7, "Oats"] for year in range(2020, 2025)]
    bare(axes).table(rows, [["#dde"] * 3, ["#eef"] * 3] * 2 + [["#99c"] * 3], loc="center")


def listing(axes):
    bare(axes).add_patch(patches.Rectangle((0, 0), 1, 1, color="#eee"))
    for line in range(12):
        axes.text(0.02, 0.9 - line / 14, line + 1)
    axes.text(0.1, 0.9, "import mill")


def highlights(axes):
    for n, line in enumerate(["Oats and rye", "Wheat", "Barley, spelt and millet", "Corn meal"]):
        bare(axes).text(0, 0.8 - n / 8, line, bbox={"color": "yellow", "pad": 1})


def dots(axes):
    bare(axes).plot(*np.mgrid[:14, :14].reshape(2, -1), "o", ms=3)
    axes.text(0, 14, "Our year")


@pytest.mark.parametrize("draw", [flow, numbered_steps, cycle, table, listing, highlights, dots])
def test_a_diagram_a_table_or_an_ornament_is_no_chart(draw):
    draw((page := paper()).add_axes(MIDDLE))
    assert scenes_on(page) == []


def test_a_chart_at_the_foot_of_a_page_is_found():
    (page := paper()).add_axes((0.3, 0.03, 0.3, 0.09)).plot([1, 3, 2])
    assert [scene.kind for scene in scenes_on(page)] == ["chart"]


def paste(page, left, bottom):
    figure().savefig(picture := io.BytesIO(), format="png", dpi=100)
    bare(page.add_axes((left, bottom, 0.33, 0.16))).imshow(Image.open(picture), interpolation="none")


def plot(page, left, bottom):
    page.add_axes((left + 0.04, bottom + 0.02, 0.27, 0.13)).plot([1, 3, 2])


@pytest.mark.parametrize("put", [plot, paste])
@pytest.mark.parametrize(
    ("captions", "count"),
    [({0.12: "Figure 1. Orders."}, 1), ({0.12: "Figure 1. Orders.", 0.56: "Figure 2. Costs."}, 2), ({}, 2)],
)
def test_the_parts_that_share_a_caption_are_one_chart(put, captions, count):
    page = paper()
    for left in (0.1, 0.55):
        put(page, left, 0.5)
    for left, caption in captions.items():
        page.text(left, 0.47, caption)
    scenes = scenes_on(page)
    assert len(scenes) == count
    if count == 1:  # each part's labels are where the part is
        (scene,) = scenes
        assert {text.center[0] < scene.width / 2 for text in scene.texts()} == {True, False}
        assert all(0 < text.center[0] < scene.width and 0 < text.center[1] < scene.height for text in scene.texts())


@pytest.mark.parametrize("size", [SLIDE, (11, 4)])
def test_each_tile_of_a_dashboard_is_its_own_chart(size):
    page = Figure(size, facecolor="#e8e8ee")
    for n in range(3):
        tile = patches.Rectangle((0.02 + n * 0.32, 0.2), 0.315, 0.6, color="white", zorder=2 * n)
        page.add_artist(tile)
        page.add_axes((0.07 + n * 0.32, 0.3, 0.25, 0.4), title=f"Tile {'ABC'[n]}", zorder=2 * n + 1).bar(
            "xyz", [1, 3, 2]
        )
    scenes = scenes_on(page, *[slide()] * (size == SLIDE))
    assert [{word for word in words(scene) if "Tile" in word} for scene in scenes] == [{f"Tile {n}"} for n in "ABC"]


def test_a_slides_text_is_an_entry_beside_its_chart_and_its_footer_is_in_neither():
    page = slide()
    page.add_axes((0.55, 0.2, 0.4, 0.5), xlabel="Week").plot([1, 3, 2])
    page.text(0.06, 0.6, "In every region", size=24)
    page.text(0.4, 0.03, "Mill and Sons", size=7)
    page.text(0.95, 0.09, "12", size=7)
    chart, text = scenes_on(page, slide())
    assert (chart.kind, text.kind) == ("chart", "text")
    assert {(each.text, each.layer.name) for each in text.texts()} == {
        ("Orders rose", "title"),
        ("In every region", "body text"),
    }
    assert "Week" in words(chart)
    assert words(chart).isdisjoint({"Orders rose", "Mill and Sons", "12"})


def test_text_in_a_margin_is_a_footer_only_if_other_slides_have_it_too():
    pages = [slide(f"Part {name}") for name in "ABCDEF"]
    for page in pages:
        page.text(0.06, 0.12, "Annual review", size=9)
    pages[0].text(0.6, 0.12, "Except in May", size=9)
    (scene,) = scenes_on(*pages)
    assert words(scene) == {"Part A", "Except in May"}


def test_a_list_that_runs_to_the_foot_of_a_slide_is_all_content():
    page = slide()
    for line in range(12):
        page.text(0.06, 0.02 + 0.05 * line, f"Sack {'abcdefghijkl'[line]}", size=18)
    assert len(words(scenes_on(page, slide())[0])) == 13


@pytest.mark.parametrize(("points", "expected"), [(6, "error"), (32, "pass")])
def test_only_the_rules_for_text_judge_bullets(tmp_path, points, expected):
    (page := slide()).text(0.06, 0.6, "In every region", size=points)
    (path := tmp_path / "talk.pdf").write_bytes(saved(page, slide()))
    entry = perceptdocs.check(path, "lecture-hall")["charts"][0]
    assert (entry["kind"], entry["page"], entry.get("figure")) == ("text", 1, None)
    assert verdicts(entry) == {"text-legible": expected, "text-clear": "pass"}


def test_a_posters_text_is_judged_and_a_papers_is_not():
    (poster := slide(size=POSTER)).text(0.06, 0.6, SENTENCE)
    assert [SENTENCE in words(scene) for scene in scenes_on(poster)] == [True]
    assert scenes_on(paper(), paper()) == []


def test_landscape_sheets_are_slides_only_where_they_are_projected(tmp_path):
    (path := tmp_path / "sheets.pdf").write_bytes(saved(*[slide(size=A4[::-1])] * 2))
    assert [entry["kind"] for entry in perceptdocs.check(path, "lecture-hall")["charts"]] == ["text", "text"]
    assert not any(entry["findings"] for entry in perceptdocs.check(path, "print")["charts"])


def test_a_slides_text_is_judged_on_what_is_behind_it():
    page = slide()
    page.text(0.1, 0.5, "On navy", size=30, color="white", bbox={"color": "navy", "pad": 20})
    (text,) = [each for each in scenes_on(page, slide())[0].texts() if each.text == "On navy"]
    assert text.backdrop == pytest.approx((0, 0, 128 / 255), abs=0.01)


def test_a_template_that_fills_a_slide_is_no_chart_but_a_screenshot_is():
    across, down = np.meshgrid(np.linspace(-1, 1, 640), np.linspace(-1, 1, 360))
    figure(size=(6.4, 3.6)).savefig(screenshot := io.BytesIO(), format="png", dpi=150)
    kinds = []
    for picture in (np.hypot(across, down), Image.open(screenshot)):
        page = slide("Thank you")
        bare(page.add_axes((0, 0, 1, 1))).imshow(picture, "Blues", aspect="auto", interpolation="none")
        kinds.append([scene.kind for scene in scenes_on(page, slide())])
    assert kinds == [["text"], ["chart", "text"]]


def test_a_picture_that_lies_on_a_pasted_chart_is_part_of_it():
    page = slide()
    for place in ((0.1, 0.1, 0.8, 0.7), (0.55, 0.15, 0.25, 0.3)):
        figure().savefig(picture := io.BytesIO(), format="png", dpi=100)
        bare(page.add_axes(place)).imshow(Image.open(picture), aspect="auto", interpolation="none")
    assert [scene.kind for scene in scenes_on(page, slide())] == ["chart", "text"]


@pytest.mark.parametrize("legend", [{"loc": "upper left"}, {"loc": "upper left", "bbox_to_anchor": (1, 1)}])
def test_a_chart_that_is_a_whole_slide_keeps_its_title_and_the_legend_that_every_slide_has(legend):
    axes = Figure(SLIDE).subplots()
    for name in ("North", "South"):
        axes.plot([1, 3, len(name) + (name == "North")], label=name)
    axes.set(title="Orders by region", xlabel="Week")
    axes.legend(**legend)
    (scene,) = scenes_on(*[axes.figure] * 6)
    assert words(scene) >= {"North", "South", "Orders by region", "Week"}
    assert len(scene.keys) == 2
