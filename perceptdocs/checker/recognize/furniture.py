"""Data marks that may be no series at all: frames, masks and gaps. The rules are lenient with these."""

import math
from collections import Counter

from perceptdocs.checker.model.drawing import Scale
from perceptdocs.checker.model.geometry import around, grown, holds, touches
from perceptdocs.checker.model.scene import Element, Scene, direction, is_gray, over
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX
from perceptdocs.models.color import EIGHT_BIT_STEP, Rgb

_FEWEST_IN_HATCH = 8  # fewer strokes on a shape may be its median or its error bar
_EDGE_SLACK_PX = 2  # a line this near the plot's edge runs along it


def is_furniture(paint: Rgb, elements: list[Element], scale: Scale) -> bool:
    """Grey rules, whiskers and frames are not series."""
    return not scale.colors and is_gray(paint) and all(e.kind == "line" and direction(e) for e in elements)


def is_mask(element: Element) -> bool:
    """A large shape in exactly the colour behind it, such as the hole of a donut, is not meant to show."""
    is_shape = element.kind == "area" or (element.kind == "point" and element.thickness > LARGEST_MARKER_PX)
    paints = (paint for paint in (element.paint, element.outline) if paint)
    return is_shape and all(over(paint, element.ground) == element.ground for paint in paints)


def is_trim(scene: Scene, series: list[Element]) -> bool:
    """Whether each mark is the rim of the marker, or part of the hatch of the shape, that is drawn just before it."""
    own, hosts = set(series), Counter[Element]()
    marks = (mark for layer in scene.data("point", "line", "area") for mark in layer.elements)
    host = None
    for mark in sorted(marks, key=lambda mark: mark.index):
        if mark not in own:
            host = mark
        elif host and host.kind != "line" and holds(grown(host.box, mark.thickness / 2), mark.box):
            hosts[host] += 1
        else:
            return False
    if series[0].kind == "line":
        return all(len(line.path) == 2 for line in series) and min(hosts.values()) >= _FEWEST_IN_HATCH
    return all(mark.ink_share < 1 for mark in series) and all(host.kind == "point" for host in hosts)


def may_be_frame(scene: Scene, lines: list[Element]) -> bool:
    """Straight grey lines in the grid's own colour, or along the plot's edge, are meant to be as quiet as a grid."""
    paint = lines[0].paint
    if lines[0].layer.mark_name or not (paint and is_gray(paint) and all(map(direction, lines))):
        return False
    own = set(lines)
    plotted = (layer for layer in scene.layers if layer.role in ("data", "grid") and layer.kind != "text")
    others = [element for layer in plotted for element in layer.elements if element not in own]
    if not others:
        return False
    if any(other.layer.role == "grid" and other.paint == paint for other in others):
        return True
    left, top, right, bottom = grown(around([other.box for other in others]), -_EDGE_SLACK_PX)

    def is_on_edge(line: Element) -> bool:
        x, y = line.center
        return not (top < y < bottom if direction(line) == "level" else left < x < right)

    return all(map(is_on_edge, lines))


def may_be_gap(scene: Scene, element: Element) -> bool:
    """A mark in just the colour behind it, in no legend, and against one that shows, may be there to part things."""

    def blends(other: Element) -> bool:
        return other.paint is not None and math.dist(over(other.paint, other.ground), other.ground) < EIGHT_BIT_STEP / 2

    if not blends(element) or (element.layer.scale and element.layer.scale.has_legend and element.layer.scale.colors):
        return False
    others = (
        other
        for layer in scene.layers
        if layer.kind != "text" and layer.role != "background"
        for other in layer.elements
    )
    return any(touches(other.box, element.box) and not blends(other) for other in others)
