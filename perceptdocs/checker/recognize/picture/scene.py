"""From a picture to a scene, and to a second one that gives each estimate the benefit of its doubt."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Literal

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Drawing, Scale
from perceptdocs.checker.model.pixels import flatten, shrunk
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.model.source import Expected
from perceptdocs.checker.recognize.picture.belief import weigh_words
from perceptdocs.checker.recognize.picture.blobs import mask_of
from perceptdocs.checker.recognize.picture.data_marks import keep_data
from perceptdocs.checker.recognize.picture.elements import Builder, Found
from perceptdocs.checker.recognize.picture.grids import Ruled, sort_rulings
from perceptdocs.checker.recognize.picture.grounds import separate
from perceptdocs.checker.recognize.picture.ink import TWO_PIXELS_AROUND, Ink
from perceptdocs.checker.recognize.picture.keys import take_keys
from perceptdocs.checker.recognize.picture.labels import labels_of
from perceptdocs.checker.recognize.picture.plots import find_plots
from perceptdocs.checker.recognize.picture.rulings import find_rulings
from perceptdocs.checker.recognize.picture.series import find_series
from perceptdocs.checker.recognize.picture.tables import without_tables
from perceptdocs.checker.recognize.picture.unit import pixels_per_px
from perceptdocs.checker.recognize.picture.windows import largest_in
from perceptdocs.checker.recognize.picture.words import find_words
from perceptdocs.data.catalog import rules
from perceptdocs.models.arrays import Bytes
from perceptdocs.models.color import Rgba

_LARGEST_PIXELS = 2400  # a longer picture is traced at a half or a third, which takes less time and shows as much
_SMALLEST_PIXELS = 16  # a narrower picture is an icon or a rule
_MARGIN, _FEWEST_INNER_WORDS = 0.2, 2  # of each side, which holds a chart's axes, title and legend; one may be a note
_COMPRESSED = Doubt(
    "compressed-picture",
    "Compression may have wiped out a faint line. Check a PNG that was saved straight from the chart.",
)
_UNTOLD = Doubt("pixels-only", "The picture does not show enough for this. Check the SVG, the PDF or the spec instead.")


def traced_scenes(drawing: Drawing, expected: Expected) -> list[Scene]:
    """The charts in a picture, and its words if it is a dashboard or no chart."""
    rgba = drawing.picture()
    whole = [traced_scene(drawing, rgba)] if expected == "chart" else []
    if min(rgba.shape[:2]) < _SMALLEST_PIXELS or (whole and not _has_inner_words(whole[0])):
        return whole
    from perceptdocs.checker.recognize.picture.kinds import cutting, sorting  # an ordinary chart need not wait for them

    image = _as_traced(rgba, drawing)
    found = sorting.as_dashboard(image) if whole else sorting.sort_picture(image, expected == "likely chart")
    if found and found.charts:
        cards = [(cutting.cut_out(drawing, rgba, place), reason) for place, reason in found.charts]
        rest = cutting.without(rgba, (place for place, _ in found.charts))
        charts = [traced_scene(card, card.picture(), reason) for card, reason in cards]
        return charts + _text_scenes(drawing, rest, found.reason)
    if found and found.kind == "chart":
        return [traced_scene(drawing, rgba, found.reason)]
    if found and found.kind == "text" and expected == "anything":
        return _text_scenes(drawing, rgba, found.reason)
    return whole


def _has_inner_words(scene: Scene) -> bool:
    """A dashboard has words in its middle. Most charts have them only at their sides, and are spared the search."""
    shares = ((x / scene.width, y / scene.height) for x, y in (text.center for text in scene.texts()))
    return sum(_MARGIN < x < 1 - _MARGIN and _MARGIN < y < 1 - _MARGIN for x, y in shares) >= _FEWEST_INNER_WORDS


def _as_traced(rgba: Bytes, drawing: Drawing) -> Bytes:
    return shrunk(flatten(rgba, drawing.page_color), 1 / math.ceil(max(rgba.shape[:2]) / _LARGEST_PIXELS))


def _text_scenes(drawing: Drawing, rgba: Bytes, reason: Reason) -> list[Scene]:
    """The words of a picture, unless none is surely a word."""
    scene = traced_scene(drawing, rgba, reason, "text")
    for layer in scene.layers:
        layer.name = "text in a picture"
    return [scene] if scene.at_best and scene.at_best.texts() else []


def traced_scene(
    drawing: Drawing, rgba: Bytes, reason: Reason | None = None, kind: Literal["chart", "text"] = "chart"
) -> Scene:
    page_shows = bool(rgba[..., 3].min() < 255)
    scene = Scene(drawing, drawing.width, drawing.height, reason, kind, is_traced=True, page_shows=page_shows)
    image = _as_traced(rgba, drawing)
    if min(image.shape[:2]) < _SMALLEST_PIXELS or not (ink := separate(image, drawing.is_lossy)):
        scene.unknown = dict.fromkeys(rules(), _UNTOLD)
        return scene
    found = _trace(ink) if kind == "chart" else _trace_words(ink)
    shrinkage = rgba.shape[1] / image.shape[1]
    scene.at_best = replace(scene, layers=[], left_out=[], unknown=dict.fromkeys(rules(), _UNTOLD))
    Builder(scene.at_best, found, shrinkage, at_best=True).add_layers()
    builder = Builder(scene, found, shrinkage)
    builder.add_layers()
    scene.left_out, scene.unknown = builder.left_out(), _unknown(scene, bool(ink.noise))
    return scene


def _trace(ink: Ink) -> Found:
    """What a chart holds. Each step takes the pixels that the last left."""
    shape = ink.strength.shape
    plots = find_plots(ink)
    panels = plots if len(plots) > 1 else []
    ruled = sort_rulings(ink, find_rulings(ink), plots)
    beliefs = weigh_words(find_words(ink, ruled.pixels))
    labels = labels_of(beliefs)
    lettered = largest_in(mask_of(shape, (label.word.pixels for label in labels)), TWO_PIXELS_AROUND)
    series, backgrounds = find_series(ink, ruled.pixels | lettered, pixels_per_px(shape, labels, ruled))
    marked = [each for each in series if each.marks]
    legends = take_keys(ink, marked, labels, panels)
    data = keep_data(marked, [each for legend in legends for each in legend.series], shape, plots, ruled.grids)
    ruled = without_tables(ruled, labels)
    return Found(shape, ruled, beliefs, labels, backgrounds, series, data, legends, panels, bool(ink.noise))


def _trace_words(ink: Ink) -> Found:
    """Only the words of a picture. Its straight lines are set aside, and are no grid."""
    ruled = sort_rulings(ink, find_rulings(ink))
    beliefs = weigh_words(find_words(ink, ruled.pixels))
    return Found(ink.strength.shape, Ruled([], [], [], ruled.pixels), beliefs, labels_of(beliefs), [], [], {}, [])


def _unknown(scene: Scene, is_compressed: bool) -> dict[str, Doubt]:
    """The rules that cannot pass, as the picture showed nothing for them."""
    paints: dict[Scale, set[Rgba | None]] = defaultdict(set)
    for layer in scene.layers:
        if layer.scale:
            paints[layer.scale].update(element.paint for element in layer.elements)
    told = {
        "text-legible": bool(scene.texts()),
        "grid-strength": any(layer.role == "grid" for layer in scene.layers),
        "detail-visible": True,
        "color-distinct": any(len(own) > 1 for own in paints.values()),
        "color-order": any(scale.kind == "ordered" for scale in paints),
    }
    unknown = {rule: _UNTOLD for rule in rules() if not told.get(rule)}
    return unknown | {"detail-visible": _COMPRESSED} if is_compressed else unknown
