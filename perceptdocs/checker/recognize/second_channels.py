"""Signs that something other than colour tells two series apart."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable

import numpy as np

from perceptdocs.checker.model.drawing import Scale, Texture
from perceptdocs.checker.model.geometry import around, gap_to, touches
from perceptdocs.checker.model.scene import Element, Scene, is_gray
from perceptdocs.checker.recognize.glyphs import glyphs_of
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

_LABEL_REACH_EM = 1.5  # a word that is further from a series does not name it
_MOST_LABELS, _MOST_ANCHORS = 300, 200  # to try; more would take long
_THINNEST_LABELLED_PX = 30  # a word beside a thinner area may be a legend that was not recognised
_SAME_CELL_PX = 2  # a glyph whose middle is this near a cell's sits on it
_FEWEST_GLYPHS = 4  # on cells; fewer show no trend
_FOLLOWING_STEP = 0.6  # of the colours' spread: sorted by their glyphs' angle, unrelated colours take larger steps


def _telling_form(element: Element) -> tuple[str, Hashable]:
    """An area's shape is its data, so only its pattern can say which series it is."""
    is_telling = element.layer.kind != "area" or isinstance(element.form, Texture)
    return element.layer.kind, element.form if is_telling else None


def repetition_test(scene: Scene, scale: Scale, series: dict[Rgb, list[Element]]) -> Callable[[Rgb, Rgb], bool]:
    """A test of whether labels, shapes, dashes or the markers on lines tell two colours apart."""
    labelled = set(series) if scale.repeated_by == "labels" else _labelled(scene, series)
    own = {paint: set(map(_telling_form, elements)) for paint, elements in series.items()}
    if scene.is_traced:  # markers that overlap, or that a gridline cuts, are traced as areas
        own = {paint: {("line" if kind == "line" else "area", None) for kind, _ in own[paint]} for paint in own}
    forms: dict[tuple[str, Rgb], set[Hashable]] = defaultdict(set)
    for layer in scene.data("point", "line"):
        for element in layer.elements:
            for paint in filter(None, (element.paint, element.outline)):
                forms[layer.kind, paint[:3]].add(element.form)

    def repeated(first: Rgb, second: Rgb) -> bool:
        if {first, second} <= labelled or (not scale.has_legend and _lie_apart(series[first], series[second])):
            return True
        if {kind for kind, _ in own[first]}.isdisjoint(kind for kind, _ in own[second]):
            return True
        if {kind for kind, _ in own[first] | own[second]} == {scale.plain_keys}:
            return False
        if own[first].isdisjoint(own[second]):
            return True
        dashes, markers = ((forms[kind, first], forms[kind, second]) for kind in ("line", "point"))
        return all(dashes) and (dashes[0].isdisjoint(dashes[1]) or (any(markers) and markers[0].isdisjoint(markers[1])))

    return repeated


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


def _cell_at(mark: Element) -> tuple[int, int]:
    return round(mark.center[0] / _SAME_CELL_PX), round(mark.center[1] / _SAME_CELL_PX)


def has_rotated_lines(scene: Scene, cells: list[Element]) -> bool:
    """Whether lines sit on the cells, and lines of like angle sit on like colours."""
    paints = {_cell_at(cell): cell.paint for cell in cells}
    for layer in scene.data("point", "line"):
        found = []
        for glyph in glyphs_of(layer):
            x, y = _cell_at(glyph)
            near = (paints.get((x + dx, y + dy)) for dx in (0, -1, 1) for dy in (0, -1, 1))
            if paint := next(filter(None, near), None):
                found.append((round(glyph.angle_deg or 0) % 180, *paint[:3]))
        if len(found) >= max(_FEWEST_GLYPHS, len(cells) / 2):
            labs = color.lab_from_srgb(np.array(sorted(found, key=lambda item: item[0]))[:, 1:])
            if (
                np.linalg.norm(np.diff(labs, axis=0), axis=1).mean()
                < _FOLLOWING_STEP * np.linalg.norm(labs - labs.mean(0), axis=1).mean()
            ):
                return True
    return False
