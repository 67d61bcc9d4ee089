"""Affine transforms of the plane, with their numbers in the order that SVG and PDF write them."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from perceptdocs.checker.model.geometry import Outline, Point

_EVEN_SCALING = 0.01  # of the zoom: rounding in a file skews an even scaling by less


class Transform(NamedTuple):
    """A method that returns a new transform applies its own step first, as a nested element does."""

    xx: float = 1
    xy: float = 0
    yx: float = 0
    yy: float = 1
    dx: float = 0
    dy: float = 0

    @property
    def determinant(self) -> float:
        return self.xx * self.yy - self.xy * self.yx

    @property
    def zoom(self) -> float:
        return math.sqrt(abs(self.xx * self.yy - self.xy * self.yx))

    def zooms_of_stroke(self, outline: Outline) -> tuple[float, float]:
        """How much it widens a stroke, and lengthens its dashes. The outline is the transformed one.

        Unequal scaling acts on each stretch of a line by its direction. The middle one, by length, stands for all.
        """
        (xx, xy, yx, yy, _, _), zoom = self, self.zoom
        if min(abs(xx - yy) + abs(xy + yx), abs(xx + yy) + abs(xy - yx)) <= _EVEN_SCALING * zoom or not zoom:
            return zoom, zoom
        ends = (pair for points, closed in outline for pair in pairwise(points + points[:1] * closed))
        steps = [(x - u, y - v, math.hypot(x - u, y - v)) for (u, v), (x, y) in ends if (u, v) != (x, y)]
        widths = sorted((math.hypot(yy * x - yx * y, xx * y - xy * x) / length, length) for x, y, length in steps)
        left = sum(length for _, length in widths) / 2
        for across, length in widths:
            if (left := left - length) <= 0:
                return across, zoom**2 / across
        return zoom, zoom

    def point(self, point: Point) -> Point:
        (xx, xy, yx, yy, dx, dy), (x, y) = self, point
        return xx * x + yx * y + dx, xy * x + yy * y + dy

    def points(self, points: Iterable[Point]) -> list[Point]:
        xx, xy, yx, yy, dx, dy = self
        return [(xx * x + yx * y + dx, xy * x + yy * y + dy) for x, y in points]

    def transform(self, inner: Sequence[float]) -> "Transform":
        (xx, xy, yx, yy, dx, dy), (a, b, c, d, x, y) = self, inner
        return Transform(
            a * xx + b * yx,
            a * xy + b * yy,
            c * xx + d * yx,
            c * xy + d * yy,
            xx * x + yx * y + dx,
            xy * x + yy * y + dy,
        )

    def translate(self, x: float, y: float) -> "Transform":
        return self.transform((1, 0, 0, 1, x, y))

    def scale(self, across: float, down: float | None = None) -> "Transform":
        return self.transform((across, 0, 0, across if down is None else down, 0, 0))

    def rotate(self, radians: float) -> "Transform":
        # Quarter turns stay exact.
        cos, sin = (0 if abs(part) < 1e-15 else part for part in (math.cos(radians), math.sin(radians)))
        return self.transform((cos, sin, -sin, cos, 0, 0))

    def skew(self, across_radians: float, down_radians: float) -> "Transform":
        return self.transform((1, math.tan(down_radians), math.tan(across_radians), 1, 0, 0))

    def inverse(self) -> "Transform":
        size = self.determinant
        return Transform(self.yy / size, -self.xy / size, -self.yx / size, self.xx / size).translate(-self.dx, -self.dy)


IDENTITY = Transform()
