"""What in a picture is no series, grid or word; and its panels. Each chart is drawn here, so its parts are known."""

import io
from pathlib import Path

import numpy as np
import pytest
from charts import ORANGE_GREEN, scene_of
from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.drawing import Drawing
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.recognize.scenes import recognize
from perceptdocs.data.images import png
from perceptdocs.models.color import to_hex
from perceptdocs.rules.viewing import viewing_for

ORANGE, GREEN = ORANGE_GREEN
BLUE = "#0072b2"
WEEKS = np.arange(6)
RISE = np.array([2, 3, 2.5, 4, 3.5, 5])


def plots(rows=1, columns=1, size=(5, 3.2), **options):
    return Figure(size, layout="constrained").subplots(rows, columns, **options)


def image_of(axes, dpi=96):
    np.ravel(axes)[0].figure.savefig(buffer := io.BytesIO(), dpi=dpi, pil_kwargs={"compress_level": 1})
    return Image.open(buffer).convert("RGB")


def traced(axes, dpi=96):
    return scene_of(png(image_of(axes, dpi)))


def failures(scene, rule):
    verdicts = judge(scene, Options(viewing_for(), Path())).verdicts
    return {verdict.status for own, verdict in verdicts if own == rule and verdict.fails}


def marks(scene):
    return [mark for layer in scene.data("point", "line", "area") for mark in layer.elements]


def gridlines(scene):
    return [line for layer in scene.layers if layer.role == "grid" for line in layer.elements]


def lines(axes, colors, **style):
    for index, paint in enumerate(colors):
        axes.plot(WEEKS, RISE[:: (-1) ** index] + index / 2, color=paint, lw=2.25, label=f"Depot {index}", **style)
    axes.set_ylim(0, 11)


def test_panels_are_named_by_place_and_hold_their_marks():
    grid, paints = plots(2, 2), [BLUE, ORANGE, GREEN, "#cc79a7"]
    for axes, paint in zip(grid.flat, paints, strict=True):
        lines(axes, [paint])
    scene = traced(grid)
    names = ["top left", "top right", "bottom left", "bottom right"]
    assert [panel.name for panel in scene.panels] == names
    assert {(mark.panel.name, to_hex(mark.paint[:3])) for mark in marks(scene)} == set(zip(names, paints, strict=True))
    for panel, axes in zip(scene.panels, grid.flat, strict=True):
        left, bottom, right, top = axes.get_position().extents * ([480, 307.2] * 2)
        assert panel.plot == pytest.approx((left, 307.2 - top, right, 307.2 - bottom), abs=3)
    assert not failures(scene, "color-distinct")


def test_bars_with_no_axes_are_no_panels():
    axes = plots()
    axes.bar(WEEKS[:3], RISE[:3], color=BLUE)
    axes.bar(WEEKS[:3], RISE[3:], bottom=RISE[:3], color=ORANGE)
    axes.set_axis_off()
    assert traced(axes).panels == []


@pytest.mark.parametrize(("legends", "expected"), [("own", set()), ("shared", {"error"})])
def test_colors_are_compared_across_panels_only_under_one_legend(legends, expected):
    left, right = plots(1, 2, (6, 3))
    lines(left, [BLUE, ORANGE])
    lines(right, [BLUE, GREEN])
    if legends == "own":
        left.legend(), right.legend()
    else:
        left.figure.legend([*left.lines, right.lines[1]], ["North", "South", "East"], loc="outside right")
    assert failures(traced(left), "color-distinct") == expected


@pytest.mark.parametrize(("markers", "expected"), [("oo", "error"), ("s^", "warning")])
def test_twin_colors_whose_keys_differ_in_shape_are_no_error(markers, expected):
    axes = plots()
    for index, (paint, marker) in enumerate(zip(ORANGE_GREEN, markers, strict=True)):
        axes.plot(WEEKS, RISE[:: (-1) ** index] + index, marker, color=paint, ms=9, label=f"Depot {index}")
    axes.set_ylim(0, 10), axes.legend()
    assert failures(traced(axes), "color-distinct") == {expected}


@pytest.mark.parametrize("draw", ["bar", "barh"])
@pytest.mark.parametrize("has_legend", [False, True])
def test_bars_that_the_axis_names_need_no_colors(draw, has_legend):
    axes, names = plots(), ["Oats", "Barley", "Wheat"]
    getattr(axes, draw)(names, [9, 5, 4], color=[BLUE, ORANGE, GREEN], label=names)
    if has_legend:
        axes.figure.legend(loc="outside right")
    assert not failures(traced(axes), "color-distinct")


def test_grouped_bars_do_need_their_colors():
    axes = plots()
    for index, paint in enumerate(ORANGE_GREEN):
        axes.bar(WEEKS + 0.4 * index - 0.2, RISE + index, 0.4, color=paint, label=f"Depot {index}")
    axes.figure.legend(loc="outside right")
    assert failures(traced(axes), "color-distinct") == {"error"}


@pytest.mark.parametrize(("scheme", "smoothing"), [("gray", "nearest"), ("Greens", "nearest"), ("coolwarm", "bicubic")])
def test_the_steps_of_a_continuous_scale_are_no_categories(scheme, smoothing):
    axes = plots()
    axes.imshow(np.random.default_rng(0).random((6, 9)), scheme, interpolation=smoothing)
    scene = traced(axes)
    assert not failures(scene, "color-distinct") | failures(scene, "detail-visible") | failures(scene, "mark-size")


def test_a_soft_edge_is_no_series():
    axes = plots()
    axes.bar(WEEKS, RISE, color=BLUE)
    chart = image_of(axes)
    veil = Image.new("L", (chart.width + 40, chart.height + 40))
    ImageDraw.Draw(veil).rectangle((6, 6, veil.width - 7, veil.height - 7), 255)
    slide, card = Image.new("RGB", veil.size, "#181830"), Image.new("RGB", veil.size, "white")
    card.paste(chart, (20, 20))
    slide.paste(card, mask=veil.filter(ImageFilter.GaussianBlur(3)))
    assert {to_hex(mark.paint[:3]) for mark in marks(scene_of(png(slide)))} == {BLUE}


def test_marks_on_a_dark_plot_are_judged_on_it():
    plain, dark = plots(1, 2, (6, 3))
    lines(plain, [BLUE])
    dark.set_facecolor("#46327e")
    dark.plot(*np.random.default_rng(0).random((2, 60)), "o", color="#fdfdf0", ms=5)
    scene = traced(plain)
    assert {to_hex(mark.ground) for mark in marks(scene) if mark.panel.name == "right"} == {"#46327e"}
    assert not failures(scene, "detail-visible")


@pytest.mark.parametrize("has_grid", [False, True])
def test_frames_and_zero_lines_of_stacked_panels_are_no_grid(has_grid):
    stack = plots(3, 1, (5, 4), sharex=True)
    for axes in stack:
        axes.plot(WEEKS, RISE - 3, color=BLUE)
        axes.set(ylim=(-3, 3), yticks=[-2, -1, 0, 1, 2])
        axes.grid(axis="y", color="black") if has_grid else axes.axhline(0, color="black", lw=0.8)
    scene = traced(stack)
    assert {line.panel.name for line in gridlines(scene)} == ({"top", "middle", "bottom"} if has_grid else set())


def test_the_borders_of_a_table_are_no_grid():
    axes = plots()
    axes.table([["Northern depot", "Southern depot", f"{n * 1234:,} sacks"] for n in range(1, 7)], bbox=(0, 0, 1, 0.6))
    axes.set_axis_off()
    assert gridlines(traced(axes)) == []


def test_the_ripple_of_a_sharpened_edge_is_no_line():
    image = np.full((200, 300, 3), 128, dtype=np.uint8)
    image[50::50], image[51::50] = 148, 108
    assert gridlines(scene_of(png(Image.fromarray(image)))) == []


@pytest.mark.parametrize("extra", ["dots", "superscripts", "slanted", "cut off"])
def test_only_whole_labels_are_sized(extra):
    with rc_context({"font.size": 12}):
        axes = plots(size=(4, 2.6))
        axes.plot(WEEKS, RISE * 20, ":" if extra == "dots" else "-", color="black", lw=2)
        if extra == "superscripts":
            axes.set(yscale="log", ylim=(1, 1e4))
        if extra == "slanted":
            axes.set_xticks(WEEKS, ["Millet", "Barley", "Lentil", "Wheat", "Spelt", "Linseed"], rotation=45)
        axes.set_xlabel("Week of the harvest")
        image = image_of(axes, 192)
    image = image.crop((0, 0, image.width, image.height - 24 * (extra == "cut off")))
    assert min(text.size for text in scene_of(png(image)).texts()) == pytest.approx(12 * 192 / 72, rel=0.15)


def test_low_letters_and_signs_have_the_size_of_their_line():
    image, font = Image.new("RGB", (520, 220), "black"), ImageFont.load_default(20)
    for row in range(5):
        ImageDraw.Draw(image).text((20, 20 + 36 * row), f"Table{row}   sum   +   rows   (half)   max", "white", font)
    assert min(text.size for text in scene_of(png(image)).texts()) == pytest.approx(20, rel=0.15)


@pytest.mark.parametrize(("paint", "is_error"), [("#666666", False), ("#dddddd", True)])
def test_thin_letters_that_resizing_has_paled_are_no_error(paint, is_error):
    image, font = Image.new("RGB", (600, 440), "white"), ImageFont.load_default(28)
    for row, word in enumerate(("Bergen", "Faro 120", "Genk", "Porto 35", "Bern", "Riga")):
        ImageDraw.Draw(image).text((60, 30 + 60 * row), word, paint, font)
    scene = scene_of(png(image.resize((300, 220), Image.Resampling.BOX).filter(ImageFilter.GaussianBlur(0.6))))
    assert scene.texts()
    assert ("error" in failures(scene, "text-legible")) == is_error


def test_letters_in_a_stretched_picture_have_the_height_that_they_are_shown_at():
    image, font = Image.new("RGBA", (300, 220), "white"), ImageFont.load_default(20)
    for row, word in enumerate(("Bergen", "Faro", "Genk", "Porto", "Bern")):
        ImageDraw.Draw(image).text((30, 20 + 36 * row), word, "black", font)
    (scene,) = recognize(Drawing(300, 330, lambda: np.asarray(image)))
    assert [text.size for text in scene.texts()] == pytest.approx([30] * 5, rel=0.12)
    assert max(text.box[3] for text in scene.texts()) == pytest.approx(1.5 * (20 + 36 * 4 + 20), abs=5)
