"""SVG geometry: lengths, transforms, and shapes flattened to points."""

import math
import re
from contextlib import suppress
from functools import lru_cache
from xml.etree.ElementTree import Element as Node

from fontTools.misc.transform import Identity, Transform
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path

from perceptdocs.check.roles.scene import Point

Outline = tuple[tuple[tuple[Point, ...], bool], ...]
"""Subpaths, each with whether it is closed."""

NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_CSS_PX = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "rem": 16}
_CIRCLE = [(math.cos(step * math.pi / 8), math.sin(step * math.pi / 8)) for step in range(16)]


def numbers(text: str | None) -> list[float]:
    return [number for number in map(float, NUMBER.findall(text or "")) if abs(number) < 1e12]


def length(text: str | None, default: float = 0.0, percent_of: float = 0.0, em: float = 16.0) -> float:
    if not text or not (match := NUMBER.match(text.strip())):
        return default
    unit = re.split(r"[\s,]", text.strip()[match.end() :], maxsplit=1)[0].lower()
    factor = {"%": percent_of / 100, "em": em, "ex": em / 2}.get(unit, _CSS_PX.get(unit))
    return default if factor is None or abs(float(match[0])) > 1e12 else float(match[0]) * factor


@lru_cache(maxsize=4096)
def parse_transform(text: str) -> Transform:
    total = Identity
    for name, inside in re.findall(r"(\w+)\s*\(([^)]*)\)", text):
        if not (given := numbers(inside)):
            continue
        first, turn = given[0], given[0] if "rad" in inside else math.radians(given[0])
        match name, len(given):
            case "matrix", 6:
                total = total.transform(given)
            case "translate" | "translateX", _:
                total = total.translate(first, [*given, 0][1])
            case "translateY", _:
                total = total.translate(0, first)
            case "scale", _:
                total = total.scale(first, [*given, first][1])
            case "rotate", _:
                x, y = [*given, 0, 0][1:3]
                total = total.translate(x, y).rotate(turn).translate(-x, -y)
            case "skewX" | "skewY", _:
                total = total.skew(turn, 0) if name == "skewX" else total.skew(0, turn)
    return total


def view_transform(node: Node, width: float, height: float) -> Transform:
    """From a viewBox to a viewport. Any alignment is taken as centred."""
    box = numbers(node.get("viewBox"))
    if len(box) != 4 or min(box[2:]) <= 0:
        return Identity
    zoom_x, zoom_y, fit = width / box[2], height / box[3], node.get("preserveAspectRatio", "")
    if "none" not in fit:
        zoom_x = zoom_y = max(zoom_x, zoom_y) if "slice" in fit else min(zoom_x, zoom_y)
    left, top = (width - box[2] * zoom_x) / 2 - box[0] * zoom_x, (height - box[3] * zoom_y) / 2 - box[1] * zoom_y
    return Transform(zoom_x, 0, 0, zoom_y, left, top)


class _FlatPen(BasePen):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[list[Point]] = []
        self.closed: set[int] = set()

    def _moveTo(self, point: Point) -> None:
        self.parts.append([point])

    def _lineTo(self, point: Point) -> None:
        self.parts[-1].append(point)

    def _curveToOne(self, first: Point, second: Point, end: Point) -> None:
        start = self.parts[-1][-1]
        x, y = ((start[axis] + 3 * first[axis] + 3 * second[axis] + end[axis]) / 8 for axis in (0, 1))
        self.parts[-1] += [(x, y), end]

    def _closePath(self) -> None:
        self.closed.add(len(self.parts) - 1)


@lru_cache(maxsize=4096)
def flatten_path(commands: str) -> Outline:
    pen = _FlatPen()
    with suppress(ValueError, IndexError, TypeError, AttributeError, ArithmeticError):  # browsers draw up to the fault
        parse_path(commands, pen)
    parts = ((tuple(part), index in pen.closed) for index, part in enumerate(pen.parts) if len(part) > 1)
    return tuple(part for part in parts if all(abs(x) + abs(y) < 1e12 for x, y in part[0]))


def outline(tag: str, node: Node, viewport: Point) -> tuple[Outline, Point]:
    """A shape's subpaths, and the offset to add to them. Equal markers share one outline."""

    def along(axis: int, *names: str) -> list[float]:
        return [length(node.get(name), percent_of=viewport[axis]) for name in names]

    if tag in ("circle", "ellipse"):
        (x, across), (y, down) = along(0, "cx", "rx" if tag == "ellipse" else "r"), along(1, "cy", "ry")
        return _ellipse(across, down if tag == "ellipse" else across), (x, y)
    if tag in ("rect", "image", "foreignObject"):
        (x, width), (y, height) = along(0, "x", "width"), along(1, "y", "height")
        corners = ((0.0, 0.0), (width, 0.0), (width, height), (0.0, height))
        return ((corners, True),) if width > 0 and height > 0 else (), (x, y)
    if tag == "line":
        (x1, x2), (y1, y2) = along(0, "x1", "x2"), along(1, "y1", "y2")
        return ((((x1, y1), (x2, y2)), False),), (0, 0)
    if tag in ("polyline", "polygon"):
        given = numbers(node.get("points"))
        points = tuple(zip(given[::2], given[1::2], strict=False))
        return ((points, tag == "polygon"),) if len(points) > 1 else (), (0, 0)
    return flatten_path(node.get("d", "")) if tag == "path" else (), (0, 0)


@lru_cache(maxsize=256)
def _ellipse(across: float, down: float) -> Outline:
    return ((tuple((across * x, down * y) for x, y in _CIRCLE), True),) if across > 0 and down > 0 else ()
