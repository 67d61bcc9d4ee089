"""The outline of a chart's card, of a legend or of a label's box, in any colour."""

import math
from itertools import pairwise

from perceptdocs.checker.model.geometry import Box, around, box_area, gap_to, grown, holds
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.unit import TOUCH_PX

_LEAST_BOXY = 0.85  # of its box: an outline with round corners holds more, and a ring or a contour less
_PADDING_EM = 1  # a box that reaches further from its label is a hollow bar with its value in it
_LEAST_FILLED = 0.2  # of a box, by the span of a legend's entries: an emptier one is a mark that the legend lies on


def find_outlines(loose: list[Element], data: set[Element], in_legend: set[Element]) -> Claims:
    """Empty boxes among the `data` that fit around the label or the legend after them, or around the whole chart."""
    boxes = [(shape, after) for shape, after in pairwise([*loose, None]) if shape in data and shape and _is_box(shape)]
    if not boxes:
        return {}
    found = [
        box
        for box, after in boxes
        if after and (_fits_label(box.box, after) or (after in in_legend and _fits_legend(box.box, in_legend)))
    ]
    card = max((box for box, _ in boxes), key=lambda box: box_area(box.box))
    content = [element for element in loose if element is not card and (element in data or element.kind == "text")]
    if len({element.kind == "text" for element in content}) > 1 and not any(
        gap_to(e.center, card.box) for e in content
    ):
        found.append(card)
    why = "It is an empty box that fits around a label, a legend or the whole chart."
    return claim(found, "left-out", why, find_outlines)


def _is_box(shape: Element) -> bool:
    if shape.kind != "line" or len(shape.path) <= 2 or math.dist(shape.path[0], shape.path[-1]) > TOUCH_PX:
        return shape.form == "square hollow"
    area = abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*shape.path, shape.path[0]]))) / 2
    return area > _LEAST_BOXY * box_area(shape.box)


def _fits_label(box: Box, label: Element) -> bool:
    if label.kind != "text":
        return False
    return holds(grown(box, TOUCH_PX), label.box) and holds(grown(label.box, _PADDING_EM * label.size), box)


def _fits_legend(box: Box, in_legend: set[Element]) -> bool:
    held = [element.box for element in in_legend if not gap_to(element.center, box)]
    return bool(held) and box_area(around(held)) > _LEAST_FILLED * box_area(box)
