"""A PDF's paths, flattened to points."""

import ctypes
import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from statistics import median
from typing import Any

from pypdfium2 import raw

from perceptdocs.checker.model.drawing import Shape
from perceptdocs.checker.model.geometry import Box, Outline, Point, bounds_of, center_of, curve_points, polygon_area
from perceptdocs.checker.readers.affine import Transform

_X, _Y = ctypes.c_float(), ctypes.c_float()
_EDGES, _MODES = [ctypes.c_float() for _ in range(4)], [ctypes.c_int() for _ in range(2)]
_LARGEST_SHARED_PX = 64  # a larger path is no marker, and is seldom drawn twice
_FEWEST_SHARED_SEGMENTS = 4  # a path of fewer is read as fast as it is looked up
_STEPS_PER_PX, _SIZES_PER_PX = 50, 10  # copies of one marker agree this finely, and different markers do not
_FURTHEST_PX = 1e9

_FEWEST_DASHES = 3  # two pieces show no rhythm
_FEWEST_STROKE_GAPS = 3  # fewer strokes in a row may be ticks, or the parts of a marker
_WIDEST_DASH_PX = 6  # wider pieces in a row are bars or cells
# A wider gap lies between marks, and not within a line. Each limit is so many of the line's widths, and the px besides.
_WIDEST_STROKE_GAP, _WIDEST_BENT_GAP, _GAP_SLACK_PX = 8, 4, 4
_UNEVEN_GAP_RATIO, _UNEVEN_GAP_PX = 1.1, 0.2  # a dashed line's gaps differ by less, even around a bend
_LEAST_ONWARD_SHARE = 0.8  # of the way over a gap and a dash: a dash leads on, where a tick or a hatch line lies across
_MOST_DASH_LENGTHS = 3  # a pattern of dashes and dots has no more, and data has
_PARALLEL_RADIANS = 0.1  # two strokes that differ by more are at a bend
_ROW_SLACK_PX = 0.1  # rounding puts the dashes of a straight line less far out of step
_MOST_DASH_POINTS = 60  # a piece with more is a shape of its own
_MOST_SQUARE_DASH_POINTS = 12  # a dash with more has round ends
_SHORTEST_STEP, _LONGEST_STEP = 0.75, 1.3  # of the median: dashes keep this pace, and scattered points do not
_WIDTH_SLACK = 0.15  # of the median: the dashes of one line differ by less
_REGULAR_SHARE = 0.8  # of a line's dashes keep its pace and width; those at corners need not
_LEAST_DASH_ASPECT = 1.5  # a shorter piece is a dot
_MOST_MARKER_STEPS = 4  # so few dots in a row may be markers; more are a dotted line


def _point(segment: Any) -> Point:
    raw.FPDFPathSegment_GetPoint(segment, _X, _Y)
    return _X.value, _Y.value


def signature(path: Any) -> tuple[object, ...] | None:
    """Enough of a path to tell one marker from another, in their own coordinates. None for what is no path."""
    if (count := raw.FPDFPath_CountSegments(path)) < 1:
        return None
    raw.FPDFPageObj_GetBounds(path, *_EDGES)
    raw.FPDFPath_GetDrawMode(path, *_MODES)
    ends = _point(raw.FPDFPath_GetPathSegment(path, 0)), _point(raw.FPDFPath_GetPathSegment(path, count // 2))
    return count, ends, *[edge.value for edge in _EDGES], _MODES[0].value, _MODES[1].value


def flattened(segment_at: Callable[[int], Any], count: int, matrix: Transform, origin: Point = (0, 0)) -> Outline:
    """A path's points through the matrix, measured from an origin in the path's own coordinates."""
    xx, xy, yx, yy, dx, dy = matrix
    parts: list[list[Point]] = []
    closed, handles = set[int](), list[Point]()
    for segment in map(segment_at, range(count)):
        raw.FPDFPathSegment_GetPoint(segment, _X, _Y)
        x, y, kind = _X.value - origin[0], _Y.value - origin[1], raw.FPDFPathSegment_GetType(segment)
        # To a thousandth, which `round` is slow at.
        point = ((xx * x + yx * y + dx) * 1000 + 0.5) // 1 / 1000, ((xy * x + yy * y + dy) * 1000 + 0.5) // 1 / 1000
        if kind == raw.FPDF_SEGMENT_MOVETO or not parts:
            parts.append([point])
            continue
        if kind != raw.FPDF_SEGMENT_BEZIERTO:
            parts[-1].append(point)
        elif len(handles) < 2:
            handles.append(point)
            continue
        else:
            parts[-1] += curve_points(parts[-1][-1], handles[0], handles[1], point)
            handles = []
        if raw.FPDFPathSegment_GetClose(segment):
            closed.add(len(parts) - 1)
    for index, part in enumerate(parts):
        if len(part) > 3 and part[-1] == part[0]:  # many writers close a path just by going back
            closed.add(index)
        while index in closed and len(part) > 2 and part[-1] == part[0]:
            part.pop()
    kept = ((tuple(part), index in closed) for index, part in enumerate(parts) if len(part) > 1)
    return tuple(part for part in kept if all(abs(edge) < _FURTHEST_PX for edge in bounds_of(part[0])))


class Outlines:
    """A PDF writes each marker out in full. Equal ones share an outline here, and are read once."""

    def __init__(self) -> None:
        self._known: dict[tuple[float, ...], tuple[Outline, Box]] = {}

    def of(self, path: Any, matrix: Transform, bounds: Box) -> tuple[Outline, Box, Point]:
        """The outline, the box around it, and the offset to add to both."""
        count = raw.FPDFPath_CountSegments(path)
        width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]

        segment_at = partial(raw.FPDFPath_GetPathSegment, path)
        if count < _FEWEST_SHARED_SEGMENTS or max(width, height) > _LARGEST_SHARED_PX:
            return *_boxed(flattened(segment_at, count, matrix)), (0, 0)
        first, second, middle = _point(segment_at(0)), _point(segment_at(1)), _point(segment_at(count // 2))
        steps = (second[0] - first[0], second[1] - first[1], middle[0] - first[0], middle[1] - first[1])
        scale = _STEPS_PER_PX * (abs(matrix.xx) + abs(matrix.xy))
        size = round(_SIZES_PER_PX * width), round(_SIZES_PER_PX * height)
        key = (count, *size, *matrix[:4], *[round(scale * step) for step in steps])
        if key not in self._known:
            self._known[key] = _boxed(flattened(segment_at, count, Transform(*matrix[:4]), first))
        return *self._known[key], matrix.point(first)


def _boxed(outline: Outline) -> tuple[Outline, Box]:
    return outline, bounds_of([point for points, _ in outline for point in points] or [(0, 0)])


def join_dashes(shape: Shape) -> None:
    """Browsers and office programs write a dashed line as its dashes: a row of small rectangles, or of strokes."""
    if len(shape.outline) < _FEWEST_DASHES or bool(shape.fill) == bool(shape.stroke):
        return
    if shape.fill:
        _join_rectangles(shape)
        _join_bent(shape)
    else:
        _join_strokes(shape)


def _join_strokes(shape: Shape) -> None:
    gaps = [math.dist(first[0][-1], second[0][0]) for first, second in pairwise(shape.outline)]
    lengths = [sum(map(math.dist, points, points[1:])) for points, _ in shape.outline]
    if len(gaps) < _FEWEST_STROKE_GAPS or max(gaps) > _UNEVEN_GAP_RATIO * min(gaps) + _UNEVEN_GAP_PX:
        return
    if not 0 < max(gaps) < _WIDEST_STROKE_GAP * shape.stroke_width + _GAP_SLACK_PX:
        return
    points = [point for part, _ in shape.outline for point in part]
    is_onward = all(
        math.dist(first[0][-1], second[0][-1]) > _LEAST_ONWARD_SHARE * (gap + math.dist(second[0][0], second[0][-1]))
        and math.dist(first[0][0], second[0][0]) > gap
        for (first, second), gap in zip(pairwise(shape.outline), gaps, strict=True)
        if len(first[0]) == len(second[0]) == 2 and not _turns(first[0], second[0])
    )
    is_pattern = len({round(length) for length in lengths[1:-1]}) <= _MOST_DASH_LENGTHS
    if is_onward and is_pattern and not any(closed for _, closed in shape.outline):
        shape.dashes = (sorted(lengths)[len(lengths) // 2], gaps[0])
        shape.outline = ((tuple(points), False),)


def _turns(first: tuple[Point, ...], second: tuple[Point, ...]) -> bool:
    angles = (math.atan2(points[1][1] - points[0][1], points[1][0] - points[0][0]) for points in (first, second))
    return abs(math.remainder(next(angles) - next(angles), math.tau)) > _PARALLEL_RADIANS


def _join_rectangles(shape: Shape) -> None:
    parts = [points for points, _ in shape.outline]
    if any(len(points) != 4 for points in parts):
        return
    centers = [center_of(bounds_of(points)) for points in parts]
    if not (length := math.dist(centers[0], centers[-1])):
        return
    (x, y), cos, sin = centers[0], *((centers[-1][axis] - centers[0][axis]) / length for axis in (0, 1))
    boxes = [bounds_of([((u - x) * cos + (v - y) * sin, (v - y) * cos - (u - x) * sin) for u, v in p]) for p in parts]
    width, dash = boxes[1][3] - boxes[1][1], boxes[1][2] - boxes[1][0]
    gaps = [second[0] - first[2] for first, second in pairwise(boxes)]
    is_row = all(abs(box[1] + width / 2) + abs(box[3] - width / 2) < _ROW_SLACK_PX for box in boxes)
    are_alike = all(abs(box[2] - box[0] - dash) < _ROW_SLACK_PX for box in boxes[1:-1])
    is_even = are_alike and max(gaps) - min(gaps) < _ROW_SLACK_PX
    if is_row and is_even and 0 < width <= _WIDEST_DASH_PX and gaps[0] > 0:
        ends = tuple((x + cos * far, y + sin * far) for far in (boxes[0][0], boxes[-1][2]))
        shape.fill, shape.stroke, shape.stroke_width = None, shape.fill, round(width, 2)
        shape.outline, shape.dashes = ((ends, False),), (dash, gaps[0])


def _join_bent(shape: Shape) -> None:
    """Dashes or dots along a curve: thin pieces of one width, that follow each other at a steady pace."""
    if not shape.fill or any(len(points) > _MOST_DASH_POINTS for points, _ in shape.outline):
        return
    centers = [center_of(bounds_of(points)) for points, _ in shape.outline]
    steps = [*map(math.dist, centers, centers[1:])]
    step, enough = median(steps), _REGULAR_SHARE * len(steps)
    if not 0 < max(steps) < _LONGEST_STEP * step or sum(other > _SHORTEST_STEP * step for other in steps) < enough:
        return
    widths, lengths = zip(*(_as_dash(points) for points, _ in shape.outline), strict=True)
    width, dash = median(widths), sum(lengths[:-1]) / len(steps)  # the last may be cut short
    is_even = sum(abs(other - width) < _WIDTH_SLACK * width for other in widths) >= enough
    is_line = 0 < width <= _WIDEST_DASH_PX and 0 < step - dash < _WIDEST_BENT_GAP * width + _GAP_SLACK_PX
    if is_even and is_line and (dash > _LEAST_DASH_ASPECT * width or len(steps) > _MOST_MARKER_STEPS):
        first, last = (
            (x + (x - u) * dash / 2 / step, y + (y - v) * dash / 2 / step)
            for (x, y), (u, v) in (centers[:2], centers[:-3:-1])
        )
        shape.fill, shape.stroke, shape.stroke_width = None, shape.fill, round(width, 1)
        shape.outline, shape.dashes = (((first, *centers[1:-1], last), False),), (dash, step - dash)


def _as_dash(points: Sequence[Point]) -> tuple[float, float]:
    """The width and length of the dash that has the same area and border as this polygon."""
    area, half = polygon_area(points), sum(map(math.dist, points, [*points[1:], points[0]])) / 2
    ends = math.pi if len(points) > _MOST_SQUARE_DASH_POINTS else 4
    width = 2 * (half - math.sqrt(max(half**2 - ends * area, 0))) / ends
    return width, half + width * (1 - ends / 2)
