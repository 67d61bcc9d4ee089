"""From a picture to a scene, and to a second one that gives each estimate the benefit of its doubt."""

import math
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Drawing, Group, Item, Kind, Origin, Scale
from perceptdocs.checker.model.pixels import flatten, shrunk
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim, Element, Layer, Scene
from perceptdocs.checker.recognize.picture.ink import Estimate, as_rgb, separate
from perceptdocs.checker.recognize.picture.keys import take_keys
from perceptdocs.checker.recognize.picture.rulings import Grid, Ruled, find_rulings
from perceptdocs.checker.recognize.picture.series import Mark, Series, find_series
from perceptdocs.checker.recognize.picture.words import Word, find_words
from perceptdocs.checker.recognize.ramps import chained
from perceptdocs.data.catalog import rules

_LARGEST_PX = 2400
_THICKNESS_LEEWAY = 1.4
_MOST_SOLID, _MOST_UNNAMED, _MOST_SURE = 12, 8, 3
_NAMES = {"point": "points", "line": "lines", "area": "filled shapes"}
_COMPRESSED = Doubt(
    "compressed-picture",
    "Compression may have wiped out a faint line. Check a PNG that was saved straight from the chart.",
)
_UNTOLD = Doubt("pixels-only", "The picture does not show enough for this. Check the SVG, the PDF or the spec instead.")


def traced_scene(drawing: Drawing) -> Scene:
    rgba = drawing.picture()
    scene = Scene(drawing, drawing.width, drawing.height, is_traced=True, page_shows=bool(rgba[..., 3].min() < 255))
    image = shrunk(flatten(rgba, drawing.page_color), 1 / math.ceil(max(rgba.shape[:2]) / _LARGEST_PX))
    height, width, _ = image.shape
    scene.unknown = dict.fromkeys(rules(), _UNTOLD)
    if min(width, height) < 16 or not (ink := separate(image, drawing.is_lossy)):
        scene.is_photograph = True
        return scene
    px_per_css_px = width / drawing.width
    ruled = find_rulings(ink, px_per_css_px)
    words, lettered = find_words(ink, ruled.pixels)
    series = find_series(ink, ruled.pixels | lettered, max(px_per_css_px, max(width, height) / 1400))
    scene.is_photograph = (
        ink.is_ground.mean() < 0.35 or sum(word.is_sure for word in words) < 4 or not (ruled.grids or series)
    )
    keyed = take_keys(series, words)
    series = _meant(series, keyed, max(width, height))
    scene.at_best = replace(scene, layers=[])
    for each in (scene, scene.at_best):
        _Builder(each, scene.width / width, each is not scene).add(words, ruled, series, keyed)
    scales = [layer.scale for layer in scene.layers if layer.scale]
    shades = {
        scale: {e.paint for layer in scene.layers if layer.scale is scale for e in layer.elements} for scale in scales
    }
    told = {"text-legible": bool(words), "grid-strength": bool(ruled.grids), "detail-visible": True}
    told["color-distinct"] = any(len(paints) > 1 for paints in shades.values())
    told["color-order"] = any(scale.kind == "ordered" for scale in scales)
    scene.unknown = {rule: _UNTOLD for rule in rules() if not told.get(rule)}
    if ink.noise:
        scene.unknown["detail-visible"] = _COMPRESSED
    return scene


def _meant(found: list[Series], keyed: list[Series], side: int) -> list[Series]:
    """Without axes, stray letters, fringes, and the blends where translucent marks overlap."""
    for series in found:
        if series.is_gray and series not in keyed:
            series.marks = [mark for mark in series.marks if _is_gray_data(mark, series, side)]
        elif (
            not series.is_exact
            and series not in keyed
            and all(min(m.box[2] - m.box[0], m.box[3] - m.box[1]) < 4 for m in series.marks)
        ):
            series.marks = []  # a coloured axis, or the smoothed edges of bars
        elif series.is_exact and series not in keyed:  # its slivers are the edges of other colours
            series.marks = [mark for mark in series.marks if mark.thickness > 1.5]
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
        if (
            shares.min() > 0.1
            and np.abs(steps @ shares - series.ink.step).max() < 0.05 * np.abs(series.ink.step).max() + 2
        ):
            return True
    return False


class _Builder:
    def __init__(self, scene: Scene, zoom: float, at_best: bool) -> None:
        self.scene, self.zoom, self.at_best = scene, zoom, at_best

    def _add(self, layer: Layer, box: tuple[float, ...], ink: Estimate, size: float, thickness: float) -> Element:
        left, top, right, bottom = (edge * self.zoom for edge in box)
        box, paint, reason = (left, top, right, bottom), (*ink.rgb(self.at_best), 1.0), Reason("Pixels.", traced_scene)
        item = Item(box, paint, None, 0, Group(), origin=Origin("pixels"))
        element = Element(item, layer.kind, reason, box, paint, size * self.zoom, thickness * self.zoom)
        element.claims = [Claim(layer.role, reason)]
        self.scene.add(element, layer)
        element.ground = element.backdrop = as_rgb(ink.ground)
        return element

    def add(self, words: list[Word], ruled: Ruled, found: list[Series], keyed: list[Series]) -> None:
        layer = Layer("texts", "data", "text")
        for word in (word for word in words if word.is_sure or not self.at_best):
            size = word.size * (word.leeway if self.at_best else 1)
            self._add(layer, word.box, word.ink, size, size)
        self._add_rulings(ruled.grids, Layer("gridlines", "grid", "line"))
        self._add_series(found, keyed, words)
        for reference in ruled.references if found else ():  # alone, it would pass for all the data
            self._add_rulings([reference], Layer(_NAMES["line"], "data", "line", Scale("categorical")))

    def _add_rulings(self, grids: list[Grid], layer: Layer) -> None:
        for grid in grids:
            for line in grid.lines:
                element = self._add(layer, line.box, grid.ink, line.end - line.start, grid.width)
                element.ink_share = grid.share

    def _add_series(self, found: list[Series], keyed: list[Series], words: list[Word]) -> None:
        scale, coded = _scale(found, keyed, words, self.at_best), _coded(found, keyed)
        layers: dict[tuple[Kind, Scale], Layer] = {}
        wider = _THICKNESS_LEEWAY if self.at_best else 1
        for series in found:
            if self.at_best and not series.is_exact and not (keyed and series in coded):
                continue  # it may be a curved grid, or an edge
            own = scale if scale and series in coded else Scale("categorical")
            for mark in series.marks:
                layer = Layer(_NAMES[mark.kind], "data", mark.kind, own, {"color"} if own.kind == "ordered" else set())
                layer = layers.setdefault((mark.kind, own), layer)
                element = self._add(layer, mark.box, series.ink, mark.size * wider, mark.thickness * wider)
                element.path = [element.box[:2], element.box[2:]] if mark.kind == "line" else ()


def _coded(found: list[Series], keyed: list[Series]) -> list[Series]:
    """Those whose colours must be told apart. Beside areas, thin lines that no legend names are their edges."""
    plain = [series for series in found if not series.is_faint and (series.is_exact or not series.is_gray)]
    broad = [series for series in plain if series.is_exact]
    is_mostly_broad = sum(s.area for s in broad) > 8 * sum(s.area for s in plain if not s.is_exact)
    if not (named := [series for series in keyed if series in found]):
        return broad if is_mostly_broad else plain

    def was_missed(series: Series) -> bool:
        """It is drawn as the named ones are, and is no tint of one."""
        others = [other for other in named if other.marks[0].kind == series.marks[0].kind]
        is_like = any(
            0.5 < series.area / o.area < 2 and 0.8 < series.marks[0].thickness / o.marks[0].thickness < 1.25
            for o in others
        )
        return is_like and not series.is_gray and all(series.ink.hue @ other.ink.hue < 0.98 for other in named)

    return named + [series for series in plain if was_missed(series)]


def _scale(found: list[Series], keyed: list[Series], words: list[Word], at_best: bool) -> Scale | None:
    coded = _coded(found, keyed)
    paints = [series.ink.rgb(at_best) for series in coded]
    if at_best and len(found) > _MOST_SOLID:  # gradients, or many blends
        return None
    if keyed:
        return Scale("categorical", paints, has_legend=True)
    if len(paints) > _MOST_UNNAMED:
        return Scale("ordered") if chained(paints) and all(series.is_exact for series in coded) else None
    colored = [series.ink.hue for series in coded if not series.is_gray]
    is_labelled = sum(any(hue @ word.ink.hue > 0.995 for word in words) for hue in colored) > len(colored) / 2
    are_shades = any(first @ second > 0.97 for first, second in combinations(colored, 2))
    # With no legend to say so, more than a few colours may be blends, shades or decoration.
    is_excused = at_best and (is_labelled or are_shades or len(coded) > _MOST_SURE or len(found) > 2 * _MOST_SURE)
    return None if is_excused else Scale("categorical")
