"""What each thing in a picture is taken for, and that neither its scale nor the setup has a say."""

import io
from collections import Counter
from pathlib import Path

import pytest
import vl_convert
from charts import ORANGE_GREEN, figure, plot, scene_of
from PIL import Image, ImageDraw

from perceptdocs.checker.judge import judge
from perceptdocs.checker.model.options import Options
from perceptdocs.data.images import png
from perceptdocs.models.color import to_hex
from perceptdocs.rules.viewing import viewing_for


def traced(image):
    return scene_of(png(image))


def exported(chart, scale=1):
    chart.savefig(buffer := io.BytesIO(), dpi=96 * scale, pil_kwargs={"compress_level": 1})
    return traced(Image.open(buffer))


def judged(scene, width):
    return judge(scene, Options(viewing_for(), Path(), width_css_px=width))


def shapes(scene, role):
    return [element for element in scene.elements() if element.role == role and element.kind != "text"]


@pytest.mark.parametrize(("kind", "drawn"), [("line", {"line": 2}), ("bar", {"area": 12}), ("scatter", {"point": 12})])
def test_an_export_at_any_scale_has_the_same_marks_and_verdicts(kind, drawn):
    chart, found = figure(ORANGE_GREEN, kind), []
    for line in chart.axes[0].lines:  # at three times the scale, these are larger than any marker or line at one
        line.set(markersize=16, linewidth=3)
    for scale in (1, 2, 3):
        scene = exported(chart, scale)
        assert Counter(mark.kind for mark in shapes(scene, "data") if not mark.is_gray) == drawn, scale
        found.append({(rule, verdict.status) for rule, verdict in judged(scene, 576).verdicts})
    assert found[0] == found[1] == found[2]
    assert {("color-distinct", "error"), ("grid-strength", "pass"), ("text-legible", "pass")} <= found[0]


@pytest.mark.parametrize(
    ("shown", "width", "paint"), [(600, 1, "#9b9b9b"), (400, 1, "#bcbcbc"), (300, 1, "#cdcdcd"), (150, 0.5, "#cdcdcd")]
)
def test_a_gridline_on_two_rows_of_pixels_is_one_css_px_if_it_can_be(shown, width, paint):
    image = Image.new("RGB", (600, 400), "white")
    for y in range(50, 400, 60):
        ImageDraw.Draw(image).rectangle((40, y, 560, y + 1), "#cdcdcd")  # 100 levels of ink, over 1 to 2 pixels
    scene = traced(image)
    lines = shapes(judged(scene, shown).case.scene, "grid")
    assert [(line.thickness, to_hex(line.paint[:3])) for line in lines] == [(pytest.approx(width), paint)] * 6
    assert {line.thickness for line in shapes(scene, "grid")} == {1}


def test_the_ticks_and_frame_of_a_sharp_export_are_no_series():
    found = []
    for scale in (1, 2, 3):
        image = Image.open(io.BytesIO(vl_convert.vegalite_to_png(plot("bar"), scale=scale)))
        scene = traced(image)
        assert {to_hex(mark.paint[:3]) for mark in shapes(scene, "data")} == {"#4c78a8"}, scale
        found.append({(rule, verdict.status) for rule, verdict in judged(scene, image.width / scale).verdicts})
    assert found[0] == found[1] == found[2]


def test_keys_and_panels_are_kept_with_their_reasons():
    chart = figure(ORANGE_GREEN, "bar", **{"axes.facecolor": "#ebebeb", "grid.color": "white"})
    chart.set_dpi(96)
    scene, axes = exported(chart), chart.axes[0]
    keys = shapes(scene, "legend")
    assert sorted(to_hex(key.paint[:3]) for key in keys) == sorted(ORANGE_GREEN)
    for key, handle in zip(sorted(keys, key=lambda key: key.box), axes.get_legend().legend_handles, strict=True):
        left, bottom, right, top = handle.get_window_extent().extents
        assert key.box == pytest.approx((left, 384 - top, right, 384 - bottom), abs=1.5)
        assert key.reason.place == "recognize/picture/keys.py: take_keys"
    assert [to_hex(panel.paint[:3]) for panel in shapes(scene, "background")] == ["#ffffff", "#ebebeb"]
    assert not {*keys, *shapes(scene, "background")} - {*scene.left_out}


def test_an_axis_is_known_by_its_ticks():
    chart = figure()
    chart.axes[0].grid(False)
    chart.axes[0].get_legend().remove()
    chart.set_dpi(96)
    ticked = [line for line in shapes(exported(chart), "axis") if "It has ticks" in line.reason.why]
    left, bottom, _, _ = chart.axes[0].get_window_extent().extents
    level, upright = ticked
    assert (level.box[1], upright.box[0]) == pytest.approx((384 - bottom, left), abs=1.5)


def test_a_blend_is_left_out_and_says_where_it_is():
    image = Image.new("RGB", (600, 400), "white")
    pen = ImageDraw.Draw(image, "RGBA")
    pen.rectangle((50, 100, 319, 199), "#0072b280")
    pen.rectangle((280, 150, 549, 249), "#e69f0080")
    scene = traced(image)
    (blend,) = shapes(scene, "left-out")
    assert blend.reason.place == "recognize/picture/data_marks.py: _is_blend"
    assert str(blend.origin) == "pixels at x 280–319, y 150–199"
    assert len(shapes(scene, "data")) == 2


def test_a_place_is_in_the_files_pixels_when_a_large_picture_is_traced_smaller():
    image = Image.new("RGB", (2600, 300), "white")
    ImageDraw.Draw(image).rectangle((2000, 100, 2399, 199), "#0072b2")
    assert [str(bar.origin) for bar in shapes(traced(image), "data")] == ["pixels at x 2000–2399, y 100–199"]


@pytest.mark.parametrize("kind", ["line", "bar", "scatter"])
def test_every_reason_is_a_sentence_and_names_a_step_of_recognition(kind):
    scene = exported(figure(kind=kind))
    reasons = {reason for element in scene.elements() for reason in (element.reason, element.kind_reason)}
    reasons |= {layer.scale.reason for layer in scene.layers if layer.scale}
    assert {element.role for element in scene.elements()} >= {"data", "grid", "axis", "legend", "background"}
    for reason in reasons:
        assert len(reason.why.split()) > 3 and reason.why.endswith(".")
        assert reason.place.startswith("recognize/picture/") and "scene.py" not in reason.place
