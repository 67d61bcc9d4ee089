"""Pies, doughnuts and gauges: wedges of unequal angles that make up a circle, or half of one."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.drawing import Shape
from perceptdocs.checker.model.geometry import sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.page.layout import SMALLEST_SIDE, Layout, Sign

_FEWEST_POINTS, _MOST_POINTS = 5, 800  # of a wedge's outline
_OFF_CIRCLE = 0.015  # of the radius: the points of a flattened arc stray less
_LONGEST_CHORD = 0.5  # of the radius: a longer step between two points is a straight side
_OFF_CENTER, _OTHER_RADIUS = 0.3, 0.05  # of the radius: a wedge is pulled out less far, and differs less
_MISSING_DEG = 30  # gaps, and slivers too thin to show an arc, take less of the circle
_LIKE_ANGLES = 1.1  # the parts of a cycle in a diagram differ by less
_TRIED_ARCS = 8  # places along an outline; a wedge's arc takes in several
_MOST_WEDGES = 40  # shapes after one wedge in which to look for the others


class _Arc(NamedTuple):
    center: complex
    radius: float
    angle_deg: float


def find_pies(layout: Layout, shapes: Mapping[int, Shape]) -> Iterator[Sign]:
    smallest = SMALLEST_SIDE * layout.side
    filled = ((index, shape) for index, shape in shapes.items() if shape.fill and sides_of(shape.box)[1] > smallest)
    arcs = [(index, arc) for index, shape in filled if (arc := _outer_arc(shape)) and arc.radius > smallest]
    for place, (_, first) in enumerate(arcs):
        wedges = {
            index: arc.angle_deg
            for index, arc in arcs[place : place + _MOST_WEDGES]
            if abs(arc.center - first.center) < _OFF_CENTER * first.radius
            and abs(arc.radius - first.radius) < _OTHER_RADIUS * first.radius
            and arc.angle_deg < 360 - _MISSING_DEG / 10
        }
        angles = [*wedges.values()]
        is_whole = any(-_MISSING_DEG / 2 < whole - sum(angles) < _MISSING_DEG for whole in (180, 360))
        if len(angles) > 1 and is_whole and max(angles) > _LIKE_ANGLES * min(angles):
            yield Sign([*wedges], layout.around(wedges), Reason("Its unequal wedges make up a circle.", find_pies))


def _outer_arc(shape: Shape) -> _Arc | None:
    """The circle that most of an outline's length follows, tried through neighbouring points at several places."""
    outline = shape.outline[0][0]
    if len(shape.outline) > 2 or not _FEWEST_POINTS <= len(outline) <= _MOST_POINTS:
        return None
    points = np.array(outline) @ (1, 1j) + complex(*shape.offset)
    stride = max(1, len(points) // (2 * _TRIED_ARCS))
    a, b, c = (np.roll(points, -shift * stride)[::stride] for shift in range(3))
    with np.errstate(all="ignore"):
        turn = (c - a) / (b - a)
        centers = a + (b - a) * (turn - abs(turn) ** 2) / (2j * turn.imag)
        radii = abs(a - centers)[:, None]
        is_on = abs(abs(points - centers[:, None]) - radii) < _OFF_CIRCLE * radii
        chords = abs(np.roll(points, -1) - points)
        lengths = (chords * (is_on & np.roll(is_on, -1, axis=1) & (chords < _LONGEST_CHORD * radii))).sum(axis=1)
    lengths[~(radii[:, 0] < 2 * sides_of(shape.box)[1] / _OFF_CENTER)] = 0  # a straight side is an arc of a huge circle
    best = int(lengths.argmax())
    radius = float(radii[best, 0])
    return _Arc(complex(centers[best]), radius, math.degrees(lengths[best] / radius)) if lengths[best] else None
