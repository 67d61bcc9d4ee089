"""SVG shapes, flattened to points."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from perceptdocs.checker.model.geometry import Box, Outline, Point, bounds_of, corners_of
from perceptdocs.checker.readers.svg.path import flatten_path, pairs, path_vertices
from perceptdocs.checker.readers.svg.values import length, numbers

SHAPES = ("path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "image")
_MOST_REMEMBERED = 1024  # outlines: more than a chart has kinds of marker
_CIRCLE = [(math.cos(step * math.pi / 16), math.sin(step * math.pi / 16)) for step in range(32)]


def outline(tag: str, given: Mapping[str, str], viewport: Point, em: float = 16.0) -> tuple[Outline, Point]:
    """A shape's subpaths, and the offset to add to them. Equal markers share one outline."""
    if tag == "path":
        return flatten_path(_commands(given)), (0, 0)

    def along(axis: int, *names: str) -> list[float]:
        return [length(given.get(name), 0, viewport[axis], em) for name in names]

    if tag == "circle":
        radius = length(given.get("r"), 0, diagonal(viewport), em)
        return _ellipse(radius, radius), (along(0, "cx")[0], along(1, "cy")[0])
    if tag == "ellipse":
        (x, across), (y, down) = along(0, "cx", "rx"), along(1, "cy", "ry")
        return _ellipse(across if "rx" in given else down, down if "ry" in given else across), (x, y)
    if tag in ("rect", "image"):
        (x, width, across), (y, height, down) = along(0, "x", "width", "rx"), along(1, "y", "height", "ry")
        if 2 * (across or down) >= width and 2 * (down or across) >= height:
            return _ellipse(width / 2, height / 2), (x + width / 2, y + height / 2)
        return ((corners_of((0.0, 0.0, width, height)), True),) if width > 0 and height > 0 else (), (x, y)
    if tag == "line":
        (x1, x2), (y1, y2) = along(0, "x1", "x2"), along(1, "y1", "y2")
        return ((((x1, y1), (x2, y2)), False),), (0, 0)
    points = pairs(numbers(given.get("points")))
    return ((points, tag == "polygon"),) if len(points) > 1 else (), (0, 0)


def middle_vertices(tag: str, given: Mapping[str, str]) -> Sequence[Point]:
    """A line's vertices, but for the first and the last. A polygon's last is its first again."""
    if tag == "path":
        return path_vertices(_commands(given))[1:-1]
    return pairs(numbers(given.get("points")))[1 : None if tag == "polygon" else -1]


def _commands(given: Mapping[str, str]) -> str:
    return given.get("d", "").removeprefix("path(").strip("\"')")


def diagonal(viewport: Point) -> float:
    """What a percentage is of, when it has no direction."""
    return math.hypot(*viewport) / math.sqrt(2)


@lru_cache(maxsize=256)
def _ellipse(across: float, down: float) -> Outline:
    return ((tuple((across * x, down * y) for x, y in _CIRCLE), True),) if across > 0 and down > 0 else ()


_placed: dict[tuple[int, float, float, float, float], tuple[Outline, Outline, Box]] = {}


def placed(shape: Outline, xx: float, xy: float, yx: float, yy: float) -> tuple[Outline, Box]:
    """An outline scaled and turned but not yet moved, so that all copies of a marker share the work."""
    if (key := (id(shape), xx, xy, yx, yy)) not in _placed:  # hashing the outline itself would be as slow
        if len(_placed) > _MOST_REMEMBERED:
            _placed.clear()
        parts = shape
        if key[1:] != (1, 0, 0, 1):
            parts = tuple((tuple([(xx * x + yx * y, xy * x + yy * y) for x, y in points]), c) for points, c in shape)
        _placed[key] = shape, parts, bounds_of([point for points, _ in parts for point in points])
    return _placed[key][1:]
