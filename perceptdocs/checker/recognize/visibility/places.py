"""Where on an element, or just outside it, to look at a rendering."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from perceptdocs.checker.model.drawing import Shape
from perceptdocs.checker.model.geometry import (
    Point,
    along,
    bounds_of,
    box_area,
    center_of,
    corners_of,
    gap_to,
    grown,
    holds,
    overlap,
)
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.unit import LONGEST_TICK_PX, TOUCH_PX

_SAMPLES = 9  # on one element
_CLIPPED_SAMPLES = 90  # along a line that is partly clipped, so that some fall on what is left
_MARGIN_SAMPLES = 40  # the first and the last of so many lie beyond the data, where a gridline may only show
_BORDER_SAMPLES, _BORDER_STRIDE = 72, 6  # each sixth is used, and the next gives the border's direction there
_LEAST_OF_LETTER = 0.15  # a letter of which less is left by its clip does not show


def places_on(element: Element) -> list[Point]:
    """Some places on an element, within its clip."""
    clip = element.item.clip
    if element.lettering:
        boxes = [(box, overlap(box, clip)) for box in map(bounds_of, element.lettering.letters)]
        points = [center_of(left) for box, left in boxes if box_area(left) > _LEAST_OF_LETTER * box_area(box)]
    elif element.kind != "line" or element.size <= LONGEST_TICK_PX:
        return [center_of(overlap(element.box, clip))]
    elif not holds(grown(clip, TOUCH_PX), element.box):
        points = along(element.path, _CLIPPED_SAMPLES, is_even=False)
        points = [point for point in points if gap_to(point, clip) <= element.thickness / 2]
    else:
        points = along(element.path, _SAMPLES, is_even=False)
        if len(element.path) == 2:
            points[0], *_, points[-1] = along(element.path, _MARGIN_SAMPLES)
    return points[:: (len(points) - 1) // _SAMPLES + 1] if points else []


def border_of(shape: Element) -> Sequence[Point]:
    if shape.kind == "point" and isinstance(item := shape.item, Shape):
        return [(x + item.offset[0], y + item.offset[1]) for x, y in item.outline[0][0]]
    return shape.path or corners_of(shape.box)


def just_outside(element: Element, by: float) -> Iterator[Point]:
    """Places so far beyond an element's ink. With a negative distance, they lie within it."""
    border = element.path if element.kind == "line" else [*border_of(element), border_of(element)[0]]
    by += math.copysign(element.thickness if element.kind == "line" else element.outline_width, by) / 2
    spin = sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(border))
    points = along(border, _BORDER_SAMPLES)
    for (x0, y0), (x1, y1) in zip(points[::_BORDER_STRIDE], points[1::_BORDER_STRIDE], strict=False):
        reach = by * math.copysign(1, spin) / (math.hypot(x1 - x0, y1 - y0) or 1)
        yield x0 + (y1 - y0) * reach, y0 - (x1 - x0) * reach
