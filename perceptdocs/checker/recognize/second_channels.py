"""Signs that something other than colour tells two series apart."""

import math
from collections import Counter
from collections.abc import Callable, Hashable
from functools import cache
from typing import TypeVar

import numpy as np

from perceptdocs.checker.model.drawing import Kind, Scale, Texture
from perceptdocs.checker.model.geometry import Point, around, gap_to, touches
from perceptdocs.checker.model.scene import Element, Scene, is_gray
from perceptdocs.checker.recognize.axis_names import are_colors_named
from perceptdocs.checker.recognize.glyphs import glyphs_of
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_LABEL_REACH_EM = 1.5  # a word that is further from a series does not name it
_MOST_LABELS, _MOST_ANCHORS = 300, 200  # to try; more would take long
_THINNEST_LABELLED_PX = 30  # a word beside a thinner area may be a legend that was not recognised
_SAME_CELL_PX = 2  # a glyph whose middle is this near a cell's sits on it
_FEWEST_GLYPHS = 4  # on cells; fewer show no trend
_DIMMED = 0.3  # of another series' opacity: a fainter one is context, and plainly so
_FEWEST_DENSE_POINTS = 50  # a line through fewer cannot fill its own gaps
_FILLING_PASSES = 2  # over each place, in a column as wide as the line: with fewer, most gaps stay open
_FOLLOWING_STEP = 0.6  # of the colours' spread: sorted by their glyphs' angle, unrelated colours take larger steps
_Found = TypeVar("_Found")


def repetition_test(
    scene: Scene, scale: Scale, series: dict[Rgb, list[Element]], least_shape_px: float
) -> Callable[[Rgb, Rgb], bool]:
    """A test of whether labels, shapes, dashes, dimming or the markers on lines tell two colours apart."""
    is_named = cache(lambda: scale.repeated_by == "labels" or are_colors_named(scene, series))
    labelled = _labelled(scene, series)

    @cache
    def form_of(element: Element) -> Hashable:
        """A mark's form, as far as readers can see it and look it up. An area's shape is its data."""
        if scene.is_traced or element.layer.kind in scale.plain_keys:
            return None
        if element.layer.kind == "point":
            return element.form if element.size >= least_shape_px else None
        if element.layer.kind == "line":
            return None if is_filled_in(element) else element.form
        return element.form if isinstance(element.form, Texture) else None

    def kind_of(element: Element) -> str:
        """Markers that overlap, or that a gridline cuts, are traced as areas."""
        return "area" if scene.is_traced and element.layer.kind == "point" else element.layer.kind

    @cache
    def drawn_in(paint: Rgb, kind: Kind) -> list[Element]:
        marks = (mark for layer in scene.data(kind) for mark in layer.elements)
        return [mark for mark in marks if any(own and own[:3] == paint for own in (mark.paint, mark.outline))]

    @cache
    def own_forms(paint: Rgb) -> set[tuple[str, Hashable]]:
        return {(kind_of(element), form_of(element)) for element in series[paint]}

    @cache
    def line_looks(paint: Rgb) -> set[tuple[Hashable, Hashable]]:
        """The dash of each line in a colour, with the marker on it."""
        markers = [] if "point" in scale.plain_keys else drawn_in(paint, "point")
        forms = {_cell_at(marker.center): ("marker", form_of(marker)) for marker in markers}
        lines = drawn_in(paint, "line")
        if len({form_of(line) for line in lines}) == 1 or len(set(forms.values())) == 1 or not forms:
            return {(form_of(line), form) for line in lines for form in set(forms.values()) or [None]}
        return {(form_of(line), _commonest_on(line, forms)) for line in lines}

    @cache
    def opacity(paint: Rgb) -> float:
        """The opacity of a series' longest mark, leaving aside the band around a line."""
        marks = [mark for mark in series[paint] if mark.layer.kind != "area"] or series[paint]
        longest = max(marks, key=lambda mark: mark.size)
        return max(own[3] for own in (longest.paint, longest.outline) if own and own[:3] == paint)

    def repeated(first: Rgb, second: Rgb) -> bool:
        if {first, second} <= labelled or (not scale.has_legend and _lie_apart(series[first], series[second])):
            return True
        fainter, stronger = sorted(map(opacity, (first, second)))
        if is_named() or own_forms(first).isdisjoint(own_forms(second)) or fainter < _DIMMED * stronger:
            return True
        return bool(line_looks(first) and line_looks(second)) and line_looks(first).isdisjoint(line_looks(second))

    return repeated


def _commonest_on(line: Element, markers: dict[tuple[int, int], tuple[str, Hashable]]) -> Hashable:
    found = Counter(filter(None, (_near(point, markers) for point in line.path[:_MOST_ANCHORS])))
    return found.most_common(1)[0][0] if found else None


def is_filled_in(line: Element) -> bool:
    """Whether a dashed line runs back over itself so often that its gaps are inked too."""
    if line.ink_share == 1 or len(line.path) < _FEWEST_DENSE_POINTS or not line.thickness:
        return False
    points = np.array(line.path)
    points = points[:, ::-1] if np.abs(np.diff(points, axis=0)).sum(axis=0).argmin() else points
    starts, ends = points[:-1], points[1:]
    _, columns = np.unique((starts[:, 0] + ends[:, 0]) // (2 * line.thickness), return_inverse=True)
    low, high = np.full((columns.max() + 1, 2), np.inf), np.full((columns.max() + 1, 2), -np.inf)
    np.minimum.at(low, columns, np.minimum(starts, ends))
    np.maximum.at(high, columns, np.maximum(starts, ends))
    passes = np.bincount(columns, np.hypot(*(ends - starts).T)) / np.maximum(np.hypot(*(high - low).T), line.thickness)
    return bool(np.median(passes) >= _FILLING_PASSES)


def _lie_apart(first: list[Element], second: list[Element]) -> bool:
    """Whether each series is several shapes in a band of its own, as box plots are. Then the axis names them."""
    if len(first) < 2 or len(second) < 2 or first[0].layer.mark_name or first[0].layer.kind == "point":
        return False
    return not touches(around([element.box for element in first]), around([element.box for element in second]))


def _labelled(scene: Scene, series: dict[Rgb, list[Element]]) -> set[Rgb]:
    """The colours that have a word of their own beside them, outside the axes and the legend."""
    words = [text for layer in scene.data("text") for text in layer.elements if any(map(str.isalpha, text.text))]
    words = words[:_MOST_LABELS]
    nearest: dict[Element, tuple[float, Rgb]] = {}
    for paint, elements in series.items() if words else ():
        largest = max(elements, key=lambda element: element.size)
        if largest.layer.kind == "line":
            anchors = [largest.path[0], largest.path[-1]]
            own = [word for word in words if word.paint and word.paint[:3] == paint]
            anchors += largest.path[:: len(largest.path) // _MOST_ANCHORS + 1] if own and not is_gray(paint) else []
        else:
            anchors = (
                [largest.center] if largest.layer.kind == "area" and largest.thickness > _THINNEST_LABELLED_PX else []
            )
        for word in words if anchors else ():
            gap = 0 if word.backdrop == paint else min(gap_to(anchor, word.box) for anchor in anchors)
            if gap <= _LABEL_REACH_EM * word.size and gap < nearest.get(word, (math.inf,))[0]:
                nearest[word] = (gap, paint)
    return {paint for _, paint in nearest.values()}


def _cell_at(point: Point) -> tuple[int, int]:
    return round(point[0] / _SAME_CELL_PX), round(point[1] / _SAME_CELL_PX)


def _near(point: Point, cells: dict[tuple[int, int], _Found]) -> _Found | None:
    x, y = _cell_at(point)
    return next(filter(None, (cells.get((x + dx, y + dy)) for dx in (0, -1, 1) for dy in (0, -1, 1))), None)


def has_rotated_lines(scene: Scene, cells: list[Element]) -> bool:
    """Whether lines sit on the cells, and lines of like angle sit on like colours."""
    paints = {_cell_at(cell.center): cell.paint for cell in cells}
    for layer in scene.data("point", "line"):
        found = []
        for glyph in glyphs_of(layer):
            if paint := _near(glyph.center, paints):
                found.append((round(glyph.angle_deg or 0) % 180, *paint[:3]))
        if len(found) >= max(_FEWEST_GLYPHS, len(cells) / 2):
            labs = color.lab_from_srgb(np.array(sorted(found, key=lambda item: item[0]))[:, 1:])
            if (
                np.linalg.norm(np.diff(labs, axis=0), axis=1).mean()
                < _FOLLOWING_STEP * np.linalg.norm(labs - labs.mean(0), axis=1).mean()
            ):
                return True
    return False
