"""From a picture to a scene, and to a second one that gives each estimate the benefit of its doubt."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from perceptdocs.check.geometry import center_of
from perceptdocs.check.readers.drawing import Kind, Scale
from perceptdocs.check.roles.ramps import chained
from perceptdocs.check.roles.scene import MOST_CATEGORIES, Element, Layer, Scene
from perceptdocs.check.roles.traced.ink import Estimate, as_rgb, separate
from perceptdocs.check.roles.traced.rulings import Grid, find_grids
from perceptdocs.check.roles.traced.series import Mark, Series, find_series
from perceptdocs.check.roles.traced.words import Word, find_words
from perceptdocs.data.catalog import rules
from perceptdocs.data.images import flatten
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_LARGEST_PX = 2400
_THICKNESS_LEEWAY = 1.4
_NAMES = {"point": "points", "line": "lines", "area": "filled shapes"}
_UNTOLD = "The picture does not show enough for this. Check the SVG, the PDF or the spec instead."


def trace(scene: Scene, page: Rgb, shown_css_px: float) -> None:
    """Fills the scene, in its own units."""
    image = scene.draw()
    scene.pixels, scene.page_shows = image, image.getchannel("A").getextrema()[0] != 255
    image = flatten(image, color.to_hex(page)).reduce(math.ceil(max(image.size) / _LARGEST_PX))
    scene.unknown = dict.fromkeys(rules(), _UNTOLD)
    if min(image.size) < 16 or not (ink := separate(np.asarray(image))):
        scene.is_photograph = True
        return
    px_per_css_px = image.width / shown_css_px
    grids, ruled = find_grids(ink, px_per_css_px)
    words, lettered = find_words(ink, ruled)
    series = find_series(ink, ruled | lettered, max(px_per_css_px, max(image.size) / 1400))
    scene.is_photograph = ink.is_ground.mean() < 0.35 or len(words) < 3
    keyed = _keyed(series, words)
    series = _meant(series, keyed, max(image.size))
    scene.at_best = replace(scene, layers=[])
    for each in (scene, scene.at_best):
        _Builder(each, scene.width / image.width, each is not scene).add(words, grids, series, keyed)
    told = {"text-legible": words, "grid-strength": grids, "detail-visible": True, "color-distinct": len(series) > 1}
    told["color-order"] = any(layer.scale and layer.scale.kind == "ordered" for layer in scene.layers)
    scene.unknown = {rule: _UNTOLD for rule in rules() if not told.get(rule)}


def _keyed(found: list[Series], words: list[Word]) -> list[Series]:
    """Those with a swatch in a legend, which is then taken from among their marks."""
    level = [word for word in words if not word.turn_deg]
    boxes, sizes = np.array([word.box for word in level]).reshape(-1, 4), np.array([word.size for word in level])
    best: list[tuple[Series, Mark]] = []
    for gap_of in (lambda box: boxes[:, 0] - box[2], lambda box: box[0] - boxes[:, 2]):
        beside = [
            (series, mark)
            for series in found
            for mark in series.marks
            if mark.box[2] - mark.box[0] > 3 and (
                (gap_of(mark.box) >= 0) & (gap_of(mark.box) < 1.6 * sizes)
                & (np.abs((boxes[:, 1] + boxes[:, 3]) / 2 - center_of(mark.box)[1]) < 0.45 * sizes)
                & (mark.box[2] - mark.box[0] < 6 * sizes) & (mark.box[3] - mark.box[1] < 2.5 * sizes)
            ).any()
        ][:200]
        for _, first in beside:
            for axis in (0, 1):
                group = {series: mark for series, mark in beside if _is_in_line(first, mark, axis) and len(series.marks) > 1}
                best = max(best, [*group.items()], key=len)
    for series, key in best if len(best) > 1 else ():
        series.marks.remove(key)
    return [series for series, _ in best] if len(best) > 1 else []


def _is_in_line(first: Mark, second: Mark, axis: int) -> bool:
    sides = (abs(first.box[n + 2] - first.box[n] - second.box[n + 2] + second.box[n]) for n in (0, 1))
    return abs(center_of(first.box)[axis] - center_of(second.box)[axis]) <= 1.5 and max(sides) <= 3


def _meant(found: list[Series], keyed: list[Series], side: int) -> list[Series]:
    """Without axes, stray letters, fringes, and the blends where translucent marks overlap."""
    for series in found:
        if series.is_gray and series not in keyed:
            series.marks = [mark for mark in series.marks if _is_gray_data(mark, series, side)]
        weights = Counter[Kind]()
        for mark in series.marks:
            weights[mark.kind] += round(mark.area)
        series.marks = [mark for mark in series.marks if weights[mark.kind] >= 0.3 * max(weights.values())]
    found = [series for series in found if series.marks and (series in keyed or series.area >= side / 16)]
    return [series for series in found if series in keyed or series.is_faint or not _is_blend(series, found)]


def _is_gray_data(mark: Mark, series: Series, side: int) -> bool:
    short = min(mark.box[2] - mark.box[0], mark.box[3] - mark.box[1])
    if mark.kind == "line":
        return short > 3 * mark.thickness + 3 and mark.size > side / (40 if series.is_faint else 5)
    return series.is_exact or series.is_faint


def _is_blend(series: Series, found: list[Series]) -> bool:
    larger = [other.ink.step for other in found if other.area > 1.5 * series.area and not other.is_faint]
    pairs = (np.column_stack([first, second]) for n, first in enumerate(larger[:8]) for second in larger[n:8])
    for steps in pairs:
        shares = np.linalg.lstsq(steps, series.ink.step)[0]
        if shares.min() > 0.1 and np.abs(steps @ shares - series.ink.step).max() < 0.05 * np.abs(series.ink.step).max() + 2:
            return True
    return False


class _Builder:
    def __init__(self, scene: Scene, zoom: float, at_best: bool) -> None:
        self.scene, self.zoom, self.at_best = scene, zoom, at_best

    def _element(self, box: tuple[float, ...], ink: Estimate, size: float, thickness: float) -> Element:
        left, top, right, bottom = (edge * self.zoom for edge in box)
        element = Element((left, top, right, bottom), (*ink.rgb(self.at_best), 1.0), size * self.zoom, thickness * self.zoom)
        element.ground = element.backdrop = as_rgb(ink.ground)
        return element

    def add(self, words: list[Word], grids: list[Grid], found: list[Series], keyed: list[Series]) -> None:
        scene, layer = self.scene, Layer("texts", "data", "text")
        for word in words:
            size = word.size * (word.leeway if self.at_best else 1)
            scene.add(self._element(word.box, word.ink, size, size), layer)
        layer = Layer("gridlines", "grid", "line")
        for grid in grids:
            for line in grid.lines:
                element = self._element(line.box, grid.ink, line.end - line.start, grid.width)
                element.ink_share = grid.share
                scene.add(element, layer)
        self._add_series(found, keyed, words)

    def _add_series(self, found: list[Series], keyed: list[Series], words: list[Word]) -> None:
        scale = _scale(found, keyed, words, self.at_best)
        layers: dict[tuple[Kind, bool], Layer] = {}
        for series in found:
            is_coded = series in keyed if keyed else not series.is_faint and not (series.is_gray and not series.is_exact)
            for mark in series.marks:
                wider = _THICKNESS_LEEWAY if self.at_best else 1
                element = self._element(mark.box, series.ink, mark.size * wider, mark.thickness * wider)
                if mark.kind == "line":
                    element.path = [element.box[:2], element.box[2:]]
                own = scale if is_coded else Scale("categorical", repeated_by="labels")
                channels = {"color"} if own.kind == "ordered" else set()
                self.scene.add(element, layers.setdefault((mark.kind, is_coded), Layer(_NAMES[mark.kind], "data", mark.kind, own, channels)))


def _scale(found: list[Series], keyed: list[Series], words: list[Word], at_best: bool) -> Scale:
    if keyed:
        return Scale("categorical", [series.ink.rgb(at_best) for series in keyed], has_legend=True)
    paints = [series.ink.rgb(at_best) for series in found if series.is_exact]
    if len(paints) > MOST_CATEGORIES and chained(paints):
        return Scale("ordered")
    inks = [word.ink.step / np.linalg.norm(word.ink.step) for word in words]
    colored = [series.ink.step / np.linalg.norm(series.ink.step) for series in found if not series.is_gray]
    is_labelled = bool(colored) and sum(any(step @ ink > 0.995 for ink in inks) for step in colored) > len(colored) / 2
    return Scale("categorical", repeated_by="labels" if is_labelled else None)
