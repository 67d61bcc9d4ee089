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
_LARGEST_SHARED_PX = 64
_FURTHEST_PX = 1e9


def _point(segment: Any) -> Point:
    raw.FPDFPathSegment_GetPoint(segment, _X, _Y)
    return _X.value, _Y.value


def signature(path: Any) -> tuple[object, ...] | None:
    """Enough to tell one marker from another in their own coordinates. None for what is no path."""
    if (count := raw.FPDFPath_CountSegments(path)) < 1:
        return None
    raw.FPDFPageObj_GetBounds(path, *_EDGES)
    raw.FPDFPath_GetDrawMode(path, *_MODES)
    ends = _point(raw.FPDFPath_GetPathSegment(path, 0)), _point(raw.FPDFPath_GetPathSegment(path, count // 2))
    return count, ends, *[edge.value for edge in _EDGES], _MODES[0].value, _MODES[1].value


def flattened(segment_at: Callable[[int], Any], count: int, matrix: Transform, origin: Point = (0, 0)) -> Outline:
    """From the origin, which is in the path's own coordinates, and without the matrix's shift if one is given."""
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
        if count < 4 or max(width, height) > _LARGEST_SHARED_PX:
            return *_boxed(flattened(segment_at, count, matrix)), (0, 0)
        first, second, middle = _point(segment_at(0)), _point(segment_at(1)), _point(segment_at(count // 2))
        steps = (second[0] - first[0], second[1] - first[1], middle[0] - first[0], middle[1] - first[1])
        scale = 50 * (abs(matrix.xx) + abs(matrix.xy))
        key = (count, round(10 * width), round(10 * height), *matrix[:4], *[round(scale * step) for step in steps])
        if key not in self._known:
            self._known[key] = _boxed(flattened(segment_at, count, Transform(*matrix[:4]), first))
        return *self._known[key], matrix.point(first)


def _boxed(outline: Outline) -> tuple[Outline, Box]:
    return outline, bounds_of([point for points, _ in outline for point in points] or [(0, 0)])


def join_dashes(shape: Shape) -> None:
    """Browsers and office programs write a dashed line as its dashes: a row of small rectangles, or of strokes."""
    if len(shape.outline) < 3 or bool(shape.fill) == bool(shape.stroke):
        return
    if shape.fill:
        _join_rectangles(shape)
        _join_bent(shape)
        return
    gaps = [math.dist(first[0][-1], second[0][0]) for first, second in pairwise(shape.outline)]
    lengths = [sum(map(math.dist, points, points[1:])) for points, _ in shape.outline]
    if len(gaps) < 3 or max(gaps) > 1.1 * min(gaps) + 0.2 or not 0 < max(gaps) < 8 * shape.stroke_width + 4:
        return
    points = [point for part, _ in shape.outline for point in part]
    is_onward = all(
        math.dist(first[0][-1], second[0][-1]) > 0.8 * (gap + math.dist(second[0][0], second[0][-1]))
        and math.dist(first[0][0], second[0][0]) > gap
        for (first, second), gap in zip(pairwise(shape.outline), gaps, strict=True)
        if len(first[0]) == len(second[0]) == 2 and not _turns(first[0], second[0])
    )
    if is_onward and not any(closed for _, closed in shape.outline) and len({round(n) for n in lengths[1:-1]}) <= 3:
        shape.dashes = (sorted(lengths)[len(lengths) // 2], gaps[0])
        shape.outline = ((tuple(points), False),)


def _turns(first: tuple[Point, ...], second: tuple[Point, ...]) -> bool:
    angles = (math.atan2(points[1][1] - points[0][1], points[1][0] - points[0][0]) for points in (first, second))
    return abs(math.remainder(next(angles) - next(angles), math.tau)) > 0.1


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
    is_row = all(abs(box[1] + width / 2) + abs(box[3] - width / 2) < 0.1 for box in boxes)
    is_even = max(gaps) - min(gaps) < 0.1 and all(abs(box[2] - box[0] - dash) < 0.1 for box in boxes[1:-1])
    if is_row and is_even and 0 < width <= 6 and gaps[0] > 0:
        ends = tuple((x + cos * far, y + sin * far) for far in (boxes[0][0], boxes[-1][2]))
        shape.fill, shape.stroke, shape.stroke_width = None, shape.fill, round(width, 2)
        shape.outline, shape.dashes = ((ends, False),), (dash, gaps[0])


def _join_bent(shape: Shape) -> None:
    """Dashes or dots along a curve: thin pieces of one width, that follow each other at a steady pace."""
    if not shape.fill or any(len(points) > 60 for points, _ in shape.outline):
        return
    centers = [center_of(bounds_of(points)) for points, _ in shape.outline]
    steps = [*map(math.dist, centers, centers[1:])]
    if not 0 < max(steps) < 1.3 * (step := median(steps)) or sum(s > 0.75 * step for s in steps) < 0.8 * len(steps):
        return
    widths, lengths = zip(*(_as_dash(points) for points, _ in shape.outline), strict=True)
    width, dash = median(widths), sum(lengths[:-1]) / len(steps)  # the last may be cut short
    is_even = sum(abs(other - width) < 0.15 * width for other in widths) >= 0.8 * len(steps)
    if is_even and 0 < width <= 6 and 0 < step - dash < 4 * width + 4 and (dash > 1.5 * width or len(steps) > 4):
        first, last = (
            (x + (x - u) * dash / 2 / step, y + (y - v) * dash / 2 / step)
            for (x, y), (u, v) in (centers[:2], centers[:-3:-1])
        )
        shape.fill, shape.stroke, shape.stroke_width = None, shape.fill, round(width, 1)
        shape.outline, shape.dashes = (((first, *centers[1:-1], last), False),), (dash, step - dash)


def _as_dash(points: Sequence[Point]) -> tuple[float, float]:
    """The width and length of the dash that has its area and its border. One of many points has round ends."""
    area, half = polygon_area(points), sum(map(math.dist, points, [*points[1:], points[0]])) / 2
    ends = math.pi if len(points) > 12 else 4
    width = 2 * (half - math.sqrt(max(half**2 - ends * area, 0))) / ends
    return width, half + width * (1 - ends / 2)
