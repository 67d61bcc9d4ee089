"""From a picture to a scene, and to a second one that gives each estimate the benefit of its doubt."""

import math
from collections import defaultdict
from dataclasses import replace

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Drawing, Scale
from perceptdocs.checker.model.pixels import flatten, shrunk
from perceptdocs.checker.model.scene import Scene
from perceptdocs.checker.recognize.picture.belief import weigh_words
from perceptdocs.checker.recognize.picture.blobs import mask_of
from perceptdocs.checker.recognize.picture.data_marks import keep_data
from perceptdocs.checker.recognize.picture.elements import Builder, Found
from perceptdocs.checker.recognize.picture.grids import sort_rulings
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
from perceptdocs.models.color import Rgba

_LARGEST_PIXELS = 2400  # a longer picture is traced at a half or a third, which takes less time and shows as much
_SMALLEST_PIXELS = 16  # a narrower picture is an icon or a rule
_LEAST_GROUND = 0.35  # of the picture: a photograph has less in flat colours
_FEWEST_LABELS = 4  # a logo or a drawing has fewer sure words
_COMPRESSED = Doubt(
    "compressed-picture",
    "Compression may have wiped out a faint line. Check a PNG that was saved straight from the chart.",
)
_UNTOLD = Doubt("pixels-only", "The picture does not show enough for this. Check the SVG, the PDF or the spec instead.")


def traced_scenes(drawing: Drawing, is_whole_file: bool) -> list[Scene]:
    """The charts in a picture. A file that the user gave as a chart is judged as one, whatever it looks like."""
    scene = traced_scene(drawing)
    return [scene] if is_whole_file or not scene.is_photograph else []


def traced_scene(drawing: Drawing) -> Scene:
    rgba = drawing.picture()
    scene = Scene(drawing, drawing.width, drawing.height, is_traced=True, page_shows=bool(rgba[..., 3].min() < 255))
    image = shrunk(flatten(rgba, drawing.page_color), 1 / math.ceil(max(rgba.shape[:2]) / _LARGEST_PIXELS))
    if min(image.shape[:2]) < _SMALLEST_PIXELS or not (ink := separate(image, drawing.is_lossy)):
        scene.unknown, scene.is_photograph = dict.fromkeys(rules(), _UNTOLD), True
        return scene
    found, scene.is_photograph = _trace(ink)
    shrinkage = rgba.shape[1] / image.shape[1]
    scene.at_best = replace(scene, layers=[], left_out=[], unknown=dict.fromkeys(rules(), _UNTOLD))
    Builder(scene.at_best, found, shrinkage, at_best=True).add_layers()
    builder = Builder(scene, found, shrinkage)
    builder.add_layers()
    scene.left_out, scene.unknown = builder.left_out(), _unknown(scene, bool(ink.noise))
    return scene


def _trace(ink: Ink) -> tuple[Found, bool]:
    """What a picture holds, and whether it has no sign of a chart. Each step takes the pixels that the last left."""
    shape = ink.strength.shape
    plots = find_plots(ink)
    panels = plots if len(plots) > 1 else []
    ruled = sort_rulings(ink, find_rulings(ink), plots)
    beliefs = weigh_words(find_words(ink, ruled.pixels))
    labels = labels_of(beliefs)
    lettered = largest_in(mask_of(shape, (label.word.pixels for label in labels)), TWO_PIXELS_AROUND)
    series, backgrounds = find_series(ink, ruled.pixels | lettered, pixels_per_px(shape, labels, ruled))
    marked = [each for each in series if each.marks]
    is_labelled = sum(label.belief.is_sure for label in labels) >= _FEWEST_LABELS
    is_chart = ink.is_ground.mean() >= _LEAST_GROUND and is_labelled and bool(ruled.grids or marked)
    legends = take_keys(ink, marked, labels, panels)
    data = keep_data(marked, [each for legend in legends for each in legend.series], shape, plots)
    ruled = without_tables(ruled, labels)
    return Found(
        shape, ruled, beliefs, labels, backgrounds, series, data, legends, panels, bool(ink.noise)
    ), not is_chart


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
