"""The rings, webs and spokes of polar grids."""

import math
from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.drawing import Shape
from perceptdocs.checker.model.geometry import Point
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Element, is_gray
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, SAME_PLACE_PX, TOUCH_PX
from perceptdocs.checker.recognize.vector.elements import lines_of

_SAME_CENTER_PX = 4.5  # rings whose centres are nearer share one
_OFF_CENTER_PX = 3  # a line that passes nearer to the centre is a spoke
_THICKEST_RING_PX = 4  # thicker rings are the arcs of a radial chart
_SMALLEST_RING_PX = 20  # across: smaller rings may join a grid, but do not make one
_OFF_CIRCLE_PX, _OFF_CIRCLE_SHARE = 0.5, 0.01  # rounding moves a ring's points less, and data moves them more
_MOST_FITTED_POINTS = 64  # enough to tell a circle
_SAME_RADIUS_PX, _SAME_SPOKE_PX = 1.5, 3  # lengths that differ by less were only rounded
_FEWEST_GRAY_RINGS, _FEWEST_COLORED_RINGS = 2, 3  # fewer are a marker with its halo, or a donut
_MOST_FILLS = 2  # a grid's bands may alternate; circles of more colours are data
_FEWEST_CORNERS = 3  # of a polygon, and so the fewest spokes
_FEWEST_CHORDS = 6  # two webs of three


class _Ring(NamedTuple):
    element: Element
    center: Point
    radius: float


class Rings(NamedTuple):
    claims: Claims
    centers: list[Point]
    added: list[Element]
    """A line for the stroke of each ring that was drawn as a marker or an area."""


def find_rings(shapes: list[Element]) -> Rings:
    """Circles, arcs or regular polygons of one stroke, around one centre."""
    grids = [group for group in _concentric(shapes) if _is_grid(group)]
    rings = [ring.element for group in grids for ring in group]
    discs, added = [ring for ring in rings if ring.kind != "line"], []
    for disc in discs:
        assert isinstance(disc.item, Shape)
        for line in lines_of(disc.item, Reason("It is the stroke of a ring.", find_rings)):
            line.index, line.hint, line.doubt = disc.index, disc.hint, disc.doubt
            added.append(line)
    filled = (disc for disc in discs if disc.item.fill)
    claims = (
        claim([*rings, *added], "grid", "It is one of several rings of one stroke around one centre.", find_rings)
        | claim(discs, "left-out", "It is a ring of a polar grid, whose stroke is judged as a gridline.", find_rings)
        | claim(filled, "background", "It is the fill of a ring of a polar grid.", find_rings)
    )
    return Rings(claims, [group[0].center for group in grids], added)


def _is_grid(group: list[_Ring]) -> bool:
    first = group[0].element
    is_plain = first.hint in ("grid", "tick", "axis") or (is_gray(first.outline) if first.outline else first.is_gray)
    snap = Snap(_SAME_RADIUS_PX)
    radii = {snap(ring.radius) for ring in group if ring.element.size >= _SMALLEST_RING_PX}
    is_enough = len(radii) >= (_FEWEST_GRAY_RINGS if is_plain else _FEWEST_COLORED_RINGS)
    return is_enough and len({ring.element.item.fill for ring in group}) <= _MOST_FILLS and first.hint != "data"


def _concentric(shapes: list[Element]) -> list[list[_Ring]]:
    """Circles, arcs and regular polygons, gathered by their stroke and centre."""
    groups: dict[Hashable, list[_Ring]] = defaultdict(list)
    snap_x, snap_y = Snap(_SAME_CENTER_PX), Snap(_SAME_CENTER_PX)
    for ring in filter(None, map(_as_ring, shapes)):
        groups[ring.element.item.stroke, snap_x(ring.center[0]), snap_y(ring.center[1])].append(ring)
    return list(groups.values())


def _as_ring(element: Element) -> _Ring | None:
    item = element.item
    if not isinstance(item, Shape) or not item.stroke or item.stroke_width > _THICKEST_RING_PX:
        return None
    if element.size < _SMALLEST_RING_PX and element.kind != "line":
        return None
    if element.form in ("circle", "circle hollow"):
        return _Ring(element, element.center, (element.size - item.stroke_width) / 2)
    corners = list(element.path)
    if element.kind == "point" and not item.fill:  # a small ring passes for a hollow marker
        corners = [(x + item.offset[0], y + item.offset[1]) for x, y in item.outline[0][0]]
    if len(set(corners)) < _FEWEST_CORNERS or element.form == "square":
        return None
    given = np.array(corners[:: len(corners) // _MOST_FITTED_POINTS + 1])
    middle = given.mean(axis=0)
    offsets = given - middle
    solved = np.linalg.lstsq(np.column_stack([2 * offsets, np.ones(len(given))]), (offsets**2).sum(axis=1))[0]
    radii = np.linalg.norm(offsets - solved[:2], axis=1)
    (x, y), radius = (middle + solved[:2]).tolist(), float(radii.mean())
    is_round = np.ptp(radii) < _OFF_CIRCLE_PX + _OFF_CIRCLE_SHARE * radius and np.ptp(given, axis=0).max() > radius
    return _Ring(element, (x, y), radius) if is_round else None


def find_spokes(lines: list[Element], centers: list[Point]) -> Claims:
    """Spokes, webs and ticks around the centres of rings, and around any hub that spokes make by themselves."""
    styles: dict[Hashable, list[Element]] = defaultdict(list)
    for line in lines:
        if len(line.path) == 2 and line.hint != "data":
            styles[line.style].append(line)
    found: Claims = {}
    for center in centers + [hub for alike in styles.values() if (hub := _hub(alike))]:
        for alike in styles.values():
            found |= _around(center, alike)
    return found


def _hub(lines: list[Element]) -> Point | None:
    """The end that several grey lines of one length share."""
    ends: dict[tuple[float, float, float], set[int]] = defaultdict(set)
    snap_x, snap_y, length = Snap(SAME_PLACE_PX), Snap(SAME_PLACE_PX), Snap(_SAME_RADIUS_PX)
    for line in (line for line in lines if line.size > LARGEST_MARKER_PX and line.is_gray):
        for x, y in line.path:
            ends[snap_x(x), snap_y(y), length(line.size)].add(round(line.angle_deg or 0))
    return next(((x, y) for (x, y, _), angles in ends.items() if len(angles) >= _FEWEST_CORNERS), None)


def _around(center: Point, alike: list[Element]) -> Claims:
    """Each sort counts only if it makes up half of its lot, as data may point at the centre by chance."""
    spokes, stubs, chords = defaultdict(list), defaultdict(list), []
    reach, radius = Snap(_SAME_SPOKE_PX), Snap(_SAME_RADIUS_PX)
    for line in alike:
        (x0, y0), (x1, y1) = line.path
        near, far = sorted(math.dist(center, end) for end in line.path)
        is_radial = abs((x1 - x0) * (center[1] - y0) - (y1 - y0) * (center[0] - x0)) / line.size < _OFF_CENTER_PX
        if is_radial and line.size > LARGEST_MARKER_PX:
            spokes[reach(near), reach(far)].append(line)
        elif is_radial and line.is_gray:
            stubs[radius(near)].append(line)
        elif far - near < TOUCH_PX and line.thickness <= _THICKEST_RING_PX:
            chords.append(line)
    ticks = (line for own in stubs.values() if len(own) >= max(_FEWEST_CORNERS, len(alike) / 2) for line in own)
    found = claim(ticks, "axis", "It is one of short grey lines on a circle, that point at its centre.", _around)
    rays = [line for own in spokes.values() for line in own]
    if max(map(len, spokes.values()), default=0) >= max(_FEWEST_CORNERS, len(rays) / 2):
        found |= claim(rays, "grid", "It is one of lines of one length that run from a centre, as spokes do.", _around)
    if len(chords) >= max(_FEWEST_CHORDS, len(alike) / 2):
        found |= claim(chords, "grid", "Both its ends are as far from the centre of a polar grid.", _around)
    return found
