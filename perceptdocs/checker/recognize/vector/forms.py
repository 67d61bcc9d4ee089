"""The form and size of an outline, whatever its place and turn."""

import math
from typing import NamedTuple

from perceptdocs.checker.model.geometry import Outline, bounds_of, polygon_area

_MOST_CORNERS = 200  # no marker has more
_FLAT_PX = 1e-6  # a thinner outline is a line
_FULL_SQUARE = 0.97  # of its box: a rectangle with slightly round corners fills more, and an octagon less
_LARGEST_SPECKS = 1.01  # all the parts' area over the largest's: a frame, which has an inner part, has more
_FULL_CIRCLE = 0.74  # of its box: a disc fills 0.785, and an octagon within it 0.707
_ROUNDEST_OVAL = 0.95  # short side over long
_OFF_CIRCLE = 0.02  # of its width: the points of a flattened circle stray less
_SPARSEST_MARKER = 0.2  # of its box; a star fills more, and an outline that crosses itself seems to fill less


class Form(NamedTuple):
    name: str
    """A name that a marker has at any size. It starts with `pointed` if half a turn changes it."""
    long: float
    short: float
    girth: float
    """How thick it is, which for a ribbon or a ring is less than its short side."""
    box_share: float = math.pi / 4
    """How much of its box it fills. Where that is unknown, as much as a disc."""


def form_of(outline: Outline, turn_deg: float = 0.0) -> Form:
    parts = [points for points, _ in outline]
    if turn_deg:
        cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
        parts = [tuple((x * cos - y * sin, x * sin + y * cos) for x, y in points) for points in parts]
    points = max(parts, key=len)
    left, top, right, bottom = bounds_of([point for part in parts for point in part] if len(parts) > 1 else points)
    width, height = right - left, bottom - top
    long, short = max(width, height), min(width, height)
    if short < _FLAT_PX:
        return Form("flat", long, 0, 0)
    area = polygon_area(points)
    filled = round(area / width / height, 9)
    if filled > _FULL_SQUARE and (len(parts) == 1 or sum(map(polygon_area, parts)) < _LARGEST_SPECKS * area):
        return Form("square", long, short, short, 1)
    girth = min(short, 4 * area / sum(map(math.dist, points, points[1:] + points[:1]))) if area else 0
    if len(points) > _MOST_CORNERS:
        return Form("region", long, short, girth)
    # Rounding takes away the noise of scaling, which would give copies of one marker different names.
    unit = {(round((x - left) / width - 0.5, 9), round((y - top) / height - 0.5, 9)) for x, y in points}
    is_round = filled > _FULL_CIRCLE and short > _ROUNDEST_OVAL * long
    if is_round and all(abs(math.hypot(*point) - 0.5) < _OFF_CIRCLE for point in unit):
        return Form("circle", long, short, short)
    middle = [round(round(sum(axis) / len(unit), 6), 1) + 0.0 for axis in zip(*unit, strict=True)]
    corners = len({(round(x, 2), round(y, 2)) for x, y in unit})
    name = f"{'pointed' if any(middle) else 'even'} {len(parts)} {corners} {filled:.1f} {middle}"
    is_measured = len(parts) == 1 and filled >= _SPARSEST_MARKER
    return Form(name, long, short, girth, filled) if is_measured else Form(name, long, short, girth)
