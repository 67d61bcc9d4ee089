"""Hatches that a file draws stroke by stroke, and not as a pattern."""

import math
from collections import defaultdict
from functools import partial
from itertools import pairwise, takewhile
from statistics import median

from perceptdocs.check.geometry import grown, holds, overlap
from perceptdocs.check.readers.drawing import Texture
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.scene import Element

_WIDEST_SLANTED_PX, _WIDEST_LEVEL_PX = 16, 5  # level lines further apart may be a grid


def without_hatches(pieces: list[Piece]) -> list[Piece]:
    """Each hatch becomes the form of the shape that it fills."""
    strokes: set[Piece] = set()
    for place, (shape, following) in enumerate(pairwise(pieces)):
        if shape.kind in ("area", "point") and not shape.stated and _lies_on(shape, following):
            later = (pieces[index] for index in range(place + 1, len(pieces)))
            run = list(takewhile(partial(_lies_on, shape), later))
            if form := _hatch_form([piece.element for piece in run]):
                shape.element.form = form
                strokes.update(run)
    return [piece for piece in pieces if piece not in strokes]


def _lies_on(shape: Piece, piece: Piece) -> bool:
    line = piece.element
    is_straight = piece.kind == "line" and len(line.path) == 2
    return is_straight and holds(grown(shape.element.box, 1), overlap(line.box, piece.item.clip))


def _hatch_form(lines: list[Element]) -> Texture | None:
    """For one or two sets of close, evenly spaced parallels."""
    offsets: dict[int, list[float]] = defaultdict(list)
    for line in lines:
        if line.size > 3:  # the stubs in corners have no exact angle
            angle = round((line.angle_deg or 0) / 5) * 5 % 180
            x, y = line.center
            offsets[angle].append(x * math.sin(math.radians(angle)) + y * math.cos(math.radians(angle)))
    if not 0 < len(offsets) <= 2 or len({line.style for line in lines}) > 1:
        return None
    for angle, across in offsets.items():
        gaps = [second - first for first, second in pairwise(sorted(across)) if second - first > 0.2]
        if len(gaps) < 2 or (usual := median(gaps)) > (_WIDEST_SLANTED_PX if angle % 90 else _WIDEST_LEVEL_PX):
            return None
        if any(abs(gap - usual) > 0.25 * usual for gap in gaps):
            return None
    return Texture("pattern", f"hatch at {sorted(offsets)}")
