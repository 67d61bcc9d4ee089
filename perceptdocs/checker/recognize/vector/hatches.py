"""Hatches that a file draws stroke by stroke, and not as a pattern."""

import math
from collections import defaultdict
from functools import partial
from itertools import pairwise, takewhile
from statistics import median

from perceptdocs.checker.model.drawing import Texture
from perceptdocs.checker.model.geometry import grown, holds, overlap
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.unit import TOUCH_PX

_WIDEST_SLANTED_PX, _WIDEST_LEVEL_PX = 16, 5  # lines further apart may be data, or if level a grid
_LONGEST_STUB_PX = 3  # the stubs in corners have no exact angle
_ANGLE_STEP_DEG = 5  # rounding in a file turns a stroke by less
_SAME_STROKE_PX = 0.2  # pieces that are nearer across are one stroke
_MOST_DIRECTIONS = 3  # LibreOffice's densest hatch has so many
_UNEVEN_SHARE = 0.25  # of the usual gap: a hatch's gaps differ by less


def find_hatches(elements: list[Element]) -> Claims:
    """Close parallel strokes that fill a shape. They become that shape's form."""
    strokes: list[Element] = []
    for place, (shape, following) in enumerate(pairwise(elements)):
        if following.kind == "line" and shape.kind in ("area", "point") and not shape.stated:
            later = (elements[index] for index in range(place + 1, len(elements)))
            run = list(takewhile(partial(_lies_on, shape), later))
            if form := _hatch_form(run):
                shape.form = form
                strokes += run
    why = "It is one of close, evenly spaced strokes that fill the shape before them, and so that shape's hatch."
    return claim(strokes, "left-out", why, find_hatches)


def _lies_on(shape: Element, line: Element) -> bool:
    is_straight = line.kind == "line" and len(line.path) == 2
    return is_straight and holds(grown(shape.box, TOUCH_PX), overlap(line.box, line.item.clip))


def _hatch_form(lines: list[Element]) -> Texture | None:
    """The pattern of up to three sets of close, evenly spaced parallels."""
    offsets: dict[int, list[float]] = defaultdict(list)
    for line in lines:
        if line.size > _LONGEST_STUB_PX:
            angle = round((line.angle_deg or 0) / _ANGLE_STEP_DEG) * _ANGLE_STEP_DEG % 180
            x, y = line.center
            offsets[angle].append(x * math.sin(math.radians(angle)) + y * math.cos(math.radians(angle)))
    if not 0 < len(offsets) <= _MOST_DIRECTIONS or len({line.style for line in lines}) > 1:
        return None
    widest = _WIDEST_SLANTED_PX if any(angle % 90 for angle in offsets) else _WIDEST_LEVEL_PX
    for across in offsets.values():
        gaps = [second - first for first, second in pairwise(sorted(across)) if second - first > _SAME_STROKE_PX]
        if len(gaps) < 2 or (usual := median(gaps)) > widest:
            return None
        if any(abs(gap - usual) > _UNEVEN_SHARE * usual for gap in gaps):
            return None
    return Texture("pattern", f"hatch at {sorted(offsets)}")
