"""The rings, webs and spokes of polar grids."""

import math
from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from perceptdocs.check.geometry import Point, along
from perceptdocs.check.readers.drawing import Shape
from perceptdocs.check.roles.pieces import Piece, strokes
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, is_gray

_SLACK_PX = 3
_THICKEST_RING_PX = 4
_SMALLEST_RADIUS_PX = 10  # smaller rings may join a grid, but do not make one


def _circle_through(points: list[Point]) -> tuple[Point, float] | None:
    """The centre and radius, if all the points lie on one circle."""
    given = np.array(points[:: len(points) // 64 + 1])
    middle = given.mean(axis=0)
    offsets = given - middle
    solved = np.linalg.lstsq(np.column_stack([2 * offsets, np.ones(len(given))]), (offsets**2).sum(axis=1))[0]
    radii = np.linalg.norm(offsets - solved[:2], axis=1)
    x, y = (middle + solved[:2]).tolist()
    is_round = np.ptp(radii) < 0.5 + 0.01 * radii.mean() and np.ptp(given, axis=0).max() > radii.mean()
    return ((x, y), float(radii.mean())) if is_round else None


def _rings(pieces: list[Piece]) -> list[list[tuple[Piece, Point, float]]]:
    """Circles, arcs and regular polygons, gathered by their stroke and centre."""
    groups: dict[Hashable, list[tuple[Piece, Point, float]]] = defaultdict(list)
    for piece in pieces:
        element, item = piece.element, piece.item
        if not isinstance(item, Shape) or not item.stroke or item.stroke_width > _THICKEST_RING_PX:
            continue
        if element.size < 2 * _SMALLEST_RADIUS_PX and piece.kind != "line":
            continue
        corners = list(element.path)
        if piece.kind == "point" and not item.fill:  # a small ring passes for a hollow marker
            corners = [(x + item.offset[0], y + item.offset[1]) for x, y in item.outline[0][0]]
        if element.form in ("circle", "circle hollow"):
            found = element.center, (element.size - item.stroke_width) / 2
        elif len(set(corners)) < 3 or element.form == "square" or not (circle := _circle_through(corners)):
            continue
        else:
            found = circle
        x, y = (round(axis / _SLACK_PX) for axis in found[0])
        near = ((item.stroke, x + dx, y + dy) for dx in (0, -1, 1) for dy in (0, -1, 1))
        groups[next((key for key in near if key in groups), (item.stroke, x, y))].append((piece, *found))
    return list(groups.values())


def find_polar(pieces: list[Piece]) -> list[Piece]:
    """Returns a new line for each ring that is filled too."""
    added, centers = [], []
    for group in _rings(pieces):
        first = group[0][0]
        is_plain = first.hint in ("grid", "tick", "axis") or is_gray(
            first.element.outline or first.element.paint or (1, 0, 0)
        )
        fills = {piece.item.fill for piece, _, _ in group}
        radii = {round(radius / 2) for piece, _, radius in group if piece.element.size >= 2 * _SMALLEST_RADIUS_PX}
        if len(radii) < (2 if is_plain else 3) or len(fills) > 2 or first.hint == "data":
            continue
        centers.append(group[0][1])
        for piece, (x, y), radius in group:
            assert isinstance(piece.item, Shape)
            lines = [] if piece.kind == "line" else [line for line, _, _ in strokes(piece.item, "grid")]
            for line in lines:
                # Its ground is sampled just inside it, as the panel is rendered with its stroke.
                share = 1 - (line.thickness + 2) / radius
                samples = [(x + (u - x) * share, y + (v - y) * share) for u, v in along(line.path, 9)]
                added.append(Piece(line, "line", "grid", piece.item, piece.index, piece.hint, samples))
            piece.role = "grid" if piece.kind == "line" else "panel" if piece.item.fill else "axis"
    straight = [
        piece for piece in pieces if piece.kind == "line" and len(piece.element.path) == 2 and piece.hint != "data"
    ]
    styles: dict[Hashable, list[Piece]] = defaultdict(list)
    for piece in straight:
        styles[piece.element.style].append(piece)
    for center in centers + [hub for found in styles.values() if (hub := _hub(found))]:
        for found in styles.values():
            _find_spokes_and_webs(center, found)
    return added


def _hub(lines: list[Piece]) -> Point | None:
    """The end that three or more grey lines of one length share."""
    ends: dict[tuple[int, int, int], set[int]] = defaultdict(set)
    for line in (piece.element for piece in lines if piece.element.size > LARGEST_MARKER_PX):
        for x, y in line.path if is_gray(line.paint or (1, 0, 0)) else ():
            ends[round(x), round(y), round(line.size / 2)].add(round(line.angle_deg or 0))
    return next(((x, y) for (x, y, _), angles in ends.items() if len(angles) >= 3), None)


def _find_spokes_and_webs(center: Point, lines: list[Piece]) -> None:
    spokes, ticks, chords = defaultdict(list), defaultdict(list), []
    for piece in lines:
        (x0, y0), (x1, y1) = piece.element.path
        near, far = sorted(math.dist(center, end) for end in piece.element.path)
        aside = abs((x1 - x0) * (center[1] - y0) - (y1 - y0) * (center[0] - x0)) / piece.element.size
        if aside < _SLACK_PX and piece.element.size > LARGEST_MARKER_PX:
            spokes[round(near / 4), round(far / 4)].append(piece)
        elif aside < _SLACK_PX and is_gray(piece.element.paint or (1, 0, 0)):
            ticks[round(near / 2)].append(piece)
        elif far - near < 1 and piece.element.thickness <= _THICKEST_RING_PX:
            chords.append(piece)
    for piece in (piece for found in ticks.values() if len(found) >= max(3, len(lines) / 2) for piece in found):
        piece.role = "axis"
    equal = max(spokes.values(), key=len, default=[])
    rays = [piece for found in spokes.values() for piece in found]
    for piece in rays * (len(equal) >= max(3, len(rays) / 2)) + chords * (len(chords) >= max(6, len(lines) / 2)):
        piece.role = "grid"
