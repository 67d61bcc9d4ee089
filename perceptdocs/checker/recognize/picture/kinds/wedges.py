"""Signs of a round chart: a pie, a donut or a gauge."""

from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.ink import furthest
from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet, count_unlike
from perceptdocs.checker.recognize.picture.kinds.sketch import EDGE_LEVELS, Sketch, is_colorful, within
from perceptdocs.checker.recognize.picture.windows import largest_in
from perceptdocs.models.arrays import Floats, Mask, Whole

_THINNEST_WEDGE_PIXELS = 2  # on average: a thinner patch is an outline, or the line to a label
_GAP_PIXELS = 7  # the white between two wedges is no wider
_FRAME_SPAN = 0.97  # of both sides of the picture: a shape that spans more is a frame or a card
_SMALLEST_PIE, _SMALLEST_HALVED_PIE = 0.1, 0.2  # of the short side: an icon is smaller, or has only two colours
_ASPECTS = (0.8, 2.6)  # a pie's width over its height: it may be stretched a little, or seen at a slant

_AROUND = np.linspace(0, 2 * np.pi, 90, endpoint=False)
_CORNERS = _AROUND[np.abs(np.sin(2 * _AROUND)) > np.cos(np.pi / 8)]
_OVERHEAD = _AROUND[np.sin(_AROUND) > np.sin(np.pi / 4)]
_RINGS = ((0.45, 0.7), (0.8, 0.92), (0.88, 0.94))  # of the radius: two circles in a pie, a donut and a thin donut
_COVERED, _EMPTY = 0.8, 0.3  # of a circle: a pie covers more of one in it, and less of one beyond it
_BEYOND = 1.15  # times the radius, where a square still has its corners
_RADIAL_SHARE = 0.7  # of a circle: wedges keep their colour outwards, but for their labels
_WEDGE_LEVELS = 2 * EDGE_LEVELS  # shading moves a wedge's colour by less, and the next wedge differs by more
_FEWEST_LABELS, _FEWEST_BARE_WEDGES = 2, 5  # a round logo has fewer of both

_SMALLEST_GAUGE, _THINNEST_ARC = 0.1, 0.15  # of the long side, and of its radius squared: the letter C is less
_FITTED_ROWS = (1 / 8, 3 / 4)  # of an arc's height: its ends are cut off askew
_ROUNDNESS, _ROUNDING_PIXELS = 0.01, 0.3  # of its radius: an arc strays from its circle by less than both together
_GAUGE_HEIGHTS = (0.5, 2.2)  # times its radius: between a bent line and a whole ring
_HOLE = 0.5  # of its radius: a gauge has only its reading within this


class _Ellipse(NamedTuple):
    x: float
    y: float
    across: float
    down: float

    def pixels(self, sketch: Sketch, share: float, angles: Floats = _AROUND) -> tuple[Whole, Whole]:
        rows, columns = self.y - share * self.down * np.sin(angles), self.x + share * self.across * np.cos(angles)
        return rows.astype(np.intp).clip(0, sketch.height - 1), columns.astype(np.intp).clip(0, sketch.width - 1)


def sign_of_wedges(sketch: Sketch) -> Reason | None:
    patches = sketch.patches
    is_wedge = sketch.is_shape & (patches.areas >= _THINNEST_WEDGE_PIXELS * np.maximum(patches.widths, patches.heights))
    is_wedge &= (patches.widths < _FRAME_SPAN * sketch.width) | (patches.heights < _FRAME_SPAN * sketch.height)
    filled = largest_in(patches.mask(is_wedge), _GAP_PIXELS)
    bodies, is_labelled = PatchSet(filled), len(sketch.labels) >= _FEWEST_LABELS
    is_large = bodies.heights >= max(_SMALLEST_PIE * min(sketch.width, sketch.height), 3 * _GAP_PIXELS)
    for box in bodies.boxes[is_large & (bodies.widths <= _ASPECTS[1] * bodies.heights)]:
        across, down = (box[2:] - box[:2]) / 2 - _GAP_PIXELS // 2
        pie = _Ellipse((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, across, down)
        wedges = _count_wedges(sketch, filled, pie) if across >= _ASPECTS[0] * down else 0
        fewest = 2 if 2 * down >= _SMALLEST_HALVED_PIE * min(sketch.width, sketch.height) else 3
        if wedges >= (fewest if is_labelled else _FEWEST_BARE_WEDGES):
            return Reason("It has a disc or a ring that is cut into wedges of several colours.", _count_wedges)
        if is_labelled and _is_gauge(sketch, filled, box):
            return Reason("It has an arc around a reading, as a gauge does.", _is_gauge)
    return None


def _count_wedges(sketch: Sketch, filled: Mask, pie: _Ellipse) -> int:
    """How many colours it has in wedges. Nothing if it is not round, or its colours change outwards."""
    if filled[pie.pixels(sketch, _BEYOND, _CORNERS)].mean() > _EMPTY:
        return 0
    most = 0
    for shares in _RINGS:
        inner, outer = (pie.pixels(sketch, share) for share in shares)
        is_radial = filled[outer] & (furthest(sketch.rgb[inner] - sketch.rgb[outer]) <= _WEDGE_LEVELS)
        if filled[outer].mean() >= _COVERED and is_radial.mean() >= _RADIAL_SHARE:
            colors = sketch.rgb[outer][is_radial]
            recurs = (furthest(colors[:, None] - colors) <= EDGE_LEVELS).sum(axis=1) > 1
            most = max(most, count_unlike(colors[recurs], _WEDGE_LEVELS))
    return most


def _is_gauge(sketch: Sketch, filled: Mask, box: Whole) -> bool:
    """An arc starts at the left, so its left side is a circle's. The rest of its track may be too pale to see."""
    body = within(filled, box)
    rows = np.arange(*(round(share * len(body)) for share in _FITTED_ROWS))
    xs, ys = body[rows].argmax(axis=1) + box[0], rows + box[1]
    x, y, _ = np.linalg.lstsq(np.column_stack([2 * xs, 2 * ys, np.ones(len(xs))]), xs**2 + ys**2, rcond=None)[0]
    radii = np.hypot(xs - x, ys - y)
    radius = float(radii.mean())
    is_round = radii.std() <= _ROUNDNESS * radius + _ROUNDING_PIXELS and xs.max() < x < sketch.width
    is_large = radius >= _SMALLEST_GAUGE * sketch.side and body.sum() >= _THINNEST_ARC * radius**2
    if not (is_round and is_large and _GAUGE_HEIGHTS[0] <= len(body) / radius <= _GAUGE_HEIGHTS[1]):
        return False
    is_hollow = filled[_Ellipse(x, y, radius, radius).pixels(sketch, _HOLE, _OVERHEAD)].mean() <= _EMPTY
    reading = np.rint([x, y, x, y] + _HOLE * radius * np.array([-1, -1, 1, 1 / 2])).astype(np.intp)
    colors = sketch.rgb[ys, np.minimum(xs + _GAP_PIXELS, sketch.width - 1)]
    return bool(is_hollow and is_colorful(colors).mean() > 1 / 2 and within(sketch.strokes, reading).sum() >= radius)
