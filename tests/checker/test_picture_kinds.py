"""What a picture is taken for. Each test draws its own, so the kind is known from how it was drawn."""

import base64
import io
import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib import cbook, rc_context, style
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from PIL import Image

import perceptdocs
from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.sizing import Bitmap
from perceptdocs.checker.model.source import ReadOptions, Source
from perceptdocs.checker.readers.formats import read
from perceptdocs.checker.recognize.picture.kinds.cutting import cut_out
from perceptdocs.checker.recognize.picture.kinds.sorting import sort_picture
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.checker.run.graphics import NativeGraphics

NAMES, VALUES = ["North", "South", "East", "West"], [34, 21, 13, 27]
CARDS = [(0.02, 0.03, 0.3, 0.62), (0.35, 0.03, 0.3, 0.62), (0.68, 0.03, 0.3, 0.62)]


def png(draw, size=(5, 3.5), **colors):
    draw(figure := Figure(size, dpi=90, **colors))
    figure.savefig(buffer := io.BytesIO(), format="png")
    return buffer.getvalue()


def pixels(content):
    return np.asarray(Image.open(io.BytesIO(content)).convert("RGB"))


def bare(figure):
    axes = figure.subplots()
    axes.set_axis_off()
    return axes


def bars(axes):
    axes.bar_label(axes.bar(NAMES, [1000 * value for value in VALUES]))


def line(axes):
    axes.plot(np.random.default_rng(0).normal(size=40).cumsum(), label="Orders by week")
    axes.legend()


def pie(axes):
    axes.pie(VALUES, labels=NAMES)


def gauge(figure):
    axes = figure.subplots()
    axes.pie([3, 2, 5], startangle=180, counterclock=False, colors=["C0", "#f6f6f6", "w"], wedgeprops={"width": 0.3})
    for y, words in ((0.1, "60 in 100"), (1.2, "Target met")):
        axes.text(0, y, words, ha="center")


def mosaic(figure):
    axes, left = bare(figure), 0
    for width, share in ((0.15, 0.3), (0.45, 0.6), (0.34, 0.8)):
        axes.bar(left, [share - 0.01, 1 - share], width, [0, share], align="edge", color=["C0", "C1"])
        left += width + 0.01


def hills():
    x, y = np.meshgrid(*[np.linspace(-3, 3, 40)] * 2)
    return x, y, np.sin(2 * x) * np.cos(2 * y) + x / 3


def portrait():
    with cbook.get_sample_data("grace_hopper.jpg") as file:
        return np.asarray(Image.open(file))


def samples(figure):
    for index, axes in enumerate(figure.subplots(2, 3).flat):
        axes.imshow(portrait()[50 * index :][:300, 100:400].mean(axis=2), cmap="gray")


def table(figure):
    cells = [[f"{row * 131 + column * 17:,}" for column in range(4)] for row in range(1, 9)]
    bare(figure).table(cells, colLabels=NAMES, loc="center", bbox=(0, 0, 1, 1))


def terminal(figure):
    figure.set_facecolor("black")
    for row in range(10):
        figure.text(
            0.03, 0.9 - row * 0.09, f"$ sync --target depot{row} --retries {row * 3}", color="w", family="monospace"
        )


def flow_chart(figure):
    axes = bare(figure)
    steps = {
        "Read the file": (0.1, 0.9),
        "Clean the rows": (0.7, 0.75),
        "Fit a model": (0.2, 0.4),
        "Report": (0.8, 0.1),
    }
    places = list(steps.values())
    for (words, place), following in zip(steps.items(), places[1:] + places[-1:], strict=True):
        box = {"boxstyle": "round,pad=0.6", "fc": "#cfe2f3"}
        axes.annotate(words, following, place, bbox=box, arrowprops={"arrowstyle": "->", "shrinkB": 30})


def logo(figure):
    figure.add_artist(Circle((0.15, 0.5), 0.12, color="crimson"))
    figure.text(0.3, 0.45, "ACME", size=60, weight="bold", color="navy")
    figure.text(0.31, 0.3, "University Press", size=18)


def dashboard(page, card, edge):
    def draw(figure):
        figure.set_facecolor(page)
        for (left, bottom, width, height), chart in zip(CARDS, (bars, line, pie), strict=True):
            figure.add_artist(Rectangle((left, bottom), width, height, fc=card, ec=edge, zorder=-1))
            figure.add_artist(Rectangle((left, 0.7), width, 0.25, fc=card, ec=edge, zorder=-1))
            figure.text(left + 0.02, 0.87, "Orders this month", size=10)
            figure.text(left + 0.02, 0.76, "12,480 items", size=14)
            figure.text(left + 0.02, 0.6, "Orders by region", size=10)
            chart(figure.add_axes((left + 0.06, bottom + 0.08, width - 0.08, height - 0.18), fc=card))

    return png(draw, (12, 5))


def smallest_text(chart):
    return min(f["measured"] for f in chart["findings"] if f["rule"] == "text-legible" and f["unit"] == "CSS px")


KINDS = {
    "bars": ("chart", lambda figure: bars(figure.subplots())),
    "bars with no axes": ("chart", lambda figure: bars(bare(figure))),
    "log axes": ("chart", lambda figure: figure.subplots().loglog([1, 30, 700], [2, 9, 400], "k")),
    "pie": ("chart", lambda figure: pie(figure.subplots())),
    "pie at a slant": ("chart", lambda figure: (pie(axes := figure.subplots()), axes.set_aspect(0.5))),
    "donut": ("chart", lambda figure: figure.subplots().pie(VALUES, labels=NAMES, wedgeprops={"width": 0.3})),
    "gauge": ("chart", gauge),
    "mosaic": ("chart", mosaic),
    "heatmap of cells": ("chart", lambda figure: bare(figure).imshow(np.random.default_rng(0).random((6, 8)))),
    "smooth heatmap": ("chart", lambda figure: bare(figure).imshow(hills()[2], interpolation="bicubic")),
    "surface": ("chart", lambda figure: figure.add_subplot(projection="3d").plot_surface(*hills(), cmap="viridis")),
    "points": ("chart", lambda figure: bare(figure).scatter(*np.random.default_rng(0).random((2, 50)))),
    "table": ("text", table),
    "terminal": ("text", terminal),
    "flow chart": ("text", flow_chart),
    "portrait": ("photograph", lambda figure: figure.subplots().imshow(portrait())),
    "sample images": ("photograph", samples),
    "logo": ("graphic", logo),
    "disc": ("graphic", lambda figure: figure.add_artist(Circle((0.5, 0.5), 0.4))),
    "blank": ("graphic", lambda figure: None),
}


@pytest.mark.parametrize("name", KINDS)
def test_a_picture_is_sorted_by_what_it_shows_even_after_compression(name):
    kind, draw = KINDS[name]
    Image.fromarray(exact := pixels(png(draw))).save(jpeg := io.BytesIO(), "JPEG", quality=90)
    assert [sort_picture(image).kind for image in (exact, pixels(jpeg.getvalue()))] == [kind, kind]


def test_a_pattern_of_dots_is_no_chart():
    drawn = png(lambda figure: bare(figure).scatter(*np.mgrid[:20, :16], s=16))
    assert sort_picture(pixels(drawn)).kind != "chart"


@pytest.mark.parametrize(("look", "chart"), [("default", bars), ("ggplot", bars), ("bmh", line), ("default", pie)])
def test_a_figure_of_several_panels_is_one_chart(look, chart):
    def draw(figure):
        for axes in figure.subplots(2, 2, sharex=True, sharey=True).flat:
            chart(axes)
            axes.set_title("Orders by region")

    with style.context(look):
        assert sort_picture(pixels(png(draw, (8, 6)))).kind == "chart"


@pytest.mark.parametrize("colors", [("#f2f2f2", "white", "none"), ("white", "white", "#dddddd")])
def test_each_chart_of_a_dashboard_is_cut_out_at_its_card(colors):
    found = sort_picture(pixels(dashboard(*colors)))
    cards = [(left, 1 - bottom - height, left + width, 1 - bottom) for left, bottom, width, height in CARDS]
    assert np.array([place for place, _ in found.charts]) == pytest.approx(np.array(cards), abs=0.01)


def test_a_dashboards_text_has_only_the_words_outside_its_charts():
    with rc_context({"text.color": "w", "xtick.color": "w", "ytick.color": "w", "legend.facecolor": "#222222"}):
        source = Source("dashboard", Path(), content=dashboard("#111111", "#222222", "none"))
    *charts, text = recognize(read(source, ReadOptions(), NativeGraphics()))
    assert [scene.kind for scene in (*charts, text)] == ["chart"] * 3 + ["text"]
    assert all(scene.reason for scene in (*charts, text))
    assert (text.width, text.height) == (1080, 450)
    assert {layer.kind for layer in text.layers} == {"text"}
    assert max(word.box[3] for word in text.texts()) < 0.3 * 450


def test_the_width_is_that_of_the_whole_dashboard(tmp_path):
    (path := tmp_path / "a.png").write_bytes(dashboard("#f2f2f2", "white", "none"))
    own, halved = (perceptdocs.check(path, **options)["charts"] for options in ({}, {"width": 1080 / 2}))
    assert [chart.get("figure") for chart in halved] == [1, 2, 3, None]
    assert "1080 CSS px wide" in own[0]["notes"][0]
    for whole, half in zip(own, halved, strict=True):
        assert smallest_text(half) == pytest.approx(smallest_text(whole) / 2)


def test_a_card_knows_its_place_on_the_page_around_its_dashboard():
    rgba, page = np.zeros((100, 200, 4), dtype=np.uint8), np.ones((9, 16, 4), dtype=np.uint8)
    drawing = Drawing(400, 200, lambda: rgba, sizing=Bitmap(), surroundings=lambda: (page, (0.2, 0.1, 0.6, 0.9)))
    card = cut_out(drawing, rgba, (0.5, 0.25, 0.75, 1))
    assert (card.width, card.height, card.picture().shape) == (100, 150, (75, 50, 4))
    assert card.surroundings()[0] is page
    assert card.surroundings()[1] == pytest.approx((0.4, 0.3, 0.5, 0.9))


def test_a_notebooks_photographs_and_diagrams_are_no_charts_but_a_named_file_is(tmp_path):
    drawn = [png(draw) for draw in (samples, flow_chart, lambda figure: bare(figure).plot([0, 1], [0, 1], "k"))]
    outputs = [{"data": {"image/png": base64.b64encode(content).decode()}} for content in drawn]
    cells = [{"cell_type": "code", "outputs": [output]} for output in outputs]
    (tmp_path / "a.ipynb").write_text(json.dumps({"nbformat": 4, "cells": cells}))
    (tmp_path / "a.png").write_bytes(drawn[1])
    assert [chart["cell"] for chart in perceptdocs.check(tmp_path / "a.ipynb")["charts"]] == [3]
    assert [chart["kind"] for chart in perceptdocs.check(tmp_path / "a.png")["charts"]] == ["chart"]


@pytest.mark.parametrize("shape", [(16, 16), (16, 2400), (2400, 16), (17, 300), (200, 200)])
def test_any_pixels_can_be_sorted(shape):
    random = np.random.default_rng(0)
    stripes = np.broadcast_to((np.arange(shape[0]) // 3 % 2 * 255)[:, None, None], (*shape, 3))
    specks = np.repeat((random.random((*shape, 1)) > 0.2) * 255, 3, axis=2)
    for image in (np.zeros((*shape, 3)), stripes, specks, random.integers(0, 256, (*shape, 3))):
        assert sort_picture(image.astype(np.uint8)).kind != "dashboard"
