"""Points, boxes and outlines, as every stage uses them."""

import math
from collections.abc import Sequence

import numpy as np

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom
Outline = tuple[tuple[tuple[Point, ...], bool], ...]
"""Subpaths, each with whether it is closed."""
EVERYWHERE: Box = (-math.inf, -math.inf, math.inf, math.inf)
_SHARP_BEND = 1.1  # a curve's control polygon over its chord: an eighth of a circle has 1.05, and a quarter 1.23
_FULL_RECTANGLE = 0.999  # of its box; a rectangle with a corner cut or rounded fills less
_GENTLE_CURVE, _SHARP_CURVE = (
    [((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3) for t in (n / steps for n in range(1, steps))]
    for steps in (4, 8)
)


def bounds_of(points: Sequence[Point]) -> Box:
    [(left, top)] = [(right, bottom)] = points[:1]
    for x, y in points:  # several times faster than `min` and `max`
        if x < left:
            left = x
        elif x > right:
            right = x
        if y < top:
            top = y
        elif y > bottom:
            bottom = y
    return (left, top, right, bottom)


def around(boxes: Sequence[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return (min(lefts), min(tops), max(rights), max(bottoms))


def corners_of(box: Box) -> tuple[Point, ...]:
    return ((box[0], box[1]), (box[2], box[1]), (box[2], box[3]), (box[0], box[3]))


def center_of(box: Box) -> Point:
    return ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)


def box_area(box: Box) -> float:
    width, height = box[2] - box[0], box[3] - box[1]
    return width * height if width > 0 and height > 0 else 0


def grown(box: Box, by: float) -> Box:
    return (box[0] - by, box[1] - by, box[2] + by, box[3] + by)


def shifted(box: Box, x: float, y: float) -> Box:
    return (box[0] + x, box[1] + y, box[2] + x, box[3] + y)


def scaled(box: Box, factor: float) -> Box:
    return (box[0] * factor, box[1] * factor, box[2] * factor, box[3] * factor)


def sides_of(box: Box) -> tuple[float, float]:
    """The short side, and the long one."""
    width, height = box[2] - box[0], box[3] - box[1]
    return (width, height) if width < height else (height, width)


def overlap(first: Box, second: Box) -> Box:
    (a, b, c, d), (e, f, g, h) = first, second  # it is called so often that `min` and `max` are too slow
    return (e if e > a else a, f if f > b else b, g if g < c else c, h if h < d else d)


def touches(first: Box, second: Box) -> bool:
    return first[0] <= second[2] and second[0] <= first[2] and first[1] <= second[3] and second[1] <= first[3]


def holds(outer: Box, inner: Box) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]


def gap_to(point: Point, box: Box) -> float:
    (x, y), (left, top, right, bottom) = point, box
    return math.hypot(
        left - x if x < left else x - right if x > right else 0, top - y if y < top else y - bottom if y > bottom else 0
    )


def polygon_area(points: Sequence[Point]) -> float:
    return abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in zip(points, [*points[1:], points[0]], strict=True))) / 2


def rectangle_of(outline: Outline) -> Box | None:
    """The box of an outline that is one upright rectangle."""
    if len(outline) != 1 or not 4 <= len(points := outline[0][0]) <= 5:
        return None
    box = bounds_of(points)
    return box if polygon_area(points) >= _FULL_RECTANGLE * (box[2] - box[0]) * (box[3] - box[1]) else None


def encloses(outline: Outline, point: Point) -> bool:
    """Whether the point is inside, by the even-odd rule."""
    x, y = point
    edges = (edge for points, _ in outline for edge in zip(points, (*points[1:], points[0]), strict=True))
    return (
        sum(x < x0 + (y - y0) * (x1 - x0) / (y1 - y0) for (x0, y0), (x1, y1) in edges if (y0 <= y) != (y1 <= y)) % 2
        == 1
    )


def curve_points(start: Point, first: Point, second: Point, end: Point) -> list[Point]:
    """Points along a cubic Bézier curve, without its start. They are as many at any scale."""
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = start, first, second, end
    controls = math.dist(start, first) + math.dist(first, second) + math.dist(second, end)
    curve = _SHARP_CURVE if controls > _SHARP_BEND * math.dist(start, end) else _GENTLE_CURVE
    return [*((a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3) for a, b, c, d in curve), end]


def along(path: Sequence[Point], count: int, is_even: bool = True) -> list[Point]:
    """Points spread along a line. Uneven ones cannot all fall on marks that are evenly spaced."""
    shares = [(step + (0.5 if is_even else (0.5 + step * 0.618) % 1)) / count for step in range(count)]
    if len(path) == 2:
        (x0, y0), (x1, y1) = path
        return [(x0 + (x1 - x0) * share, y0 + (y1 - y0) * share) for share in shares]
    points = np.array(path)
    run = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
    xs, ys = (np.interp(np.multiply(shares, run[-1]), run, axis).tolist() for axis in points.T)
    return list(zip(xs, ys, strict=True))


def inside(border: Sequence[Point], window: Box, rows: int) -> list[Point]:
    """Points within a polygon: on some rows of the window, the middle and near the ends of its widest stretch."""
    start = np.array(border)
    end = np.roll(start, 1, axis=0)
    found = []
    for y in (window[1] + (window[3] - window[1]) * np.linspace(0.03, 0.97, rows)).tolist():
        crossing = (start[:, 1] <= y) != (end[:, 1] <= y)
        a, b = start[crossing], end[crossing]
        xs = np.sort(a[:, 0] + (y - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1])).clip(window[0], window[2])
        if len(xs):
            widest = 2 * int((xs[1::2] - xs[::2]).argmax())
            found += [(float(xs[widest] * (1 - share) + xs[widest + 1] * share), y) for share in (0.03, 0.5, 0.97)]
    return found
