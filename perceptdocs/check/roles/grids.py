"""Gridlines, axes and ticks, among the lines that might be data."""

import math
from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from perceptdocs.check.geometry import Point, along, gap_to, grown, touches
from perceptdocs.check.readers.drawing import Shape
from perceptdocs.check.roles.pieces import Piece, strokes
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, LONGEST_TICK_PX, Element, Scene, direction, is_gray
from perceptdocs.models import color

_SLACK_PX = 3
_THICKEST_RING_PX = 4
_MOST_TICKS = 1000


def find_grids(scene: Scene, pieces: list[Piece]) -> list[Piece]:
    """Returns the pieces, with a line added for each ring of a polar grid that is filled too."""
    lines = [piece for piece in pieces if piece.kind == "line" and piece.role in ("data", "axis")]
    _by_name(lines)
    _find_parallels(scene, [piece for piece in lines if piece.role != "grid"])
    added = _find_polar([piece for piece in pieces if piece.kind != "text" and piece.role != "legend"])
    _find_axes(lines)
    return pieces + added


def _style(line: Element) -> Hashable:
    return line.paint, round(line.thickness, 2), line.form


def _by_name(lines: list[Piece]) -> None:
    for piece in lines:
        line = piece.element
        if line.angle_deg is None:
            continue
        if piece.hint == "grid" or (piece.hint == "tick" and line.size > LARGEST_MARKER_PX):
            is_long = line.size > LONGEST_TICK_PX
            piece.role = (
                "grid"
                if is_long and (direction(line) or is_gray(line.paint or (1, 0, 0)))
                else "data"
                if is_long
                else "axis"
            )
        elif piece.hint == "patch" and direction(line):  # matplotlib's spines
            piece.role = "axis"


def _find_parallels(scene: Scene, lines: list[Piece]) -> None:
    """A style of line is a grid if it comes in sets of three or more, parallel and of one extent."""
    straight = [piece for piece in lines if direction(piece.element) and piece.hint not in ("data", "patch")]
    ticks = [piece.element for piece in straight if piece.element.size <= LONGEST_TICK_PX][:_MOST_TICKS]
    sets: dict[Hashable, dict[Hashable, list[Piece]]] = defaultdict(lambda: defaultdict(list))
    for piece in straight:
        line = piece.element
        axis = 0 if direction(line) == "level" else 1
        if line.size >= 0.1 * (scene.width, scene.height)[axis] and line.size > LARGEST_MARKER_PX:
            extents = sets[_style(line)]
            own = (axis, round(line.box[axis]), round(line.box[axis + 2]))
            near = ((axis, own[1] + a, own[2] + b) for a in (0, -1, 1) for b in (0, -1, 1))
            extents[next((extent for extent in near if extent in extents), own)].append(piece)
    for style, extents in sets.items():
        counts = [len({round(sum(piece.element.center)) for piece in found}) for found in extents.values()]
        longest = max(extents.values(), key=lambda found: found[0].element.size * (len(found) > 2))
        members = [piece for found in extents.values() for piece in found]
        # Stems and whiskers may share a length by chance, but then others stand alone.
        is_set = max(counts) >= 3 or (max(counts) == 2 and all(_continues_tick(p.element, ticks) for p in members))
        if not is_set or counts.count(1) > sum(counts) / 4 or all(_has_ticks(p.element, ticks) for p in longest[:20]):
            continue
        if is_gray(members[0].element.paint or (1, 0, 0)) or members[0].element.thickness <= 2 or _is_regular(longest):
            for piece in straight:
                if _style(piece.element) == style and piece.element.size > LARGEST_MARKER_PX:
                    piece.role = "grid"


def _is_regular(lines: list[Piece]) -> bool:
    steps = np.diff(sorted({round(sum(piece.element.center)) for piece in lines}))
    return len(steps) > 1 and bool(np.ptp(steps) <= 2)


def _continues_tick(line: Element, ticks: list[Element]) -> bool:
    return any(direction(tick) == direction(line) and touches(grown(tick.box, 1), line.box) for tick in ticks)


def _has_ticks(line: Element, ticks: list[Element]) -> bool:
    """Then it is an axis, as in small multiples and parallel coordinates."""
    across = (
        tick
        for tick in ticks
        if direction(tick) != direction(line) and min(gap_to(end, line.box) for end in tick.path) < 1.5
    )
    return sum(min(math.dist(tick.center, end) for end in line.path) > LONGEST_TICK_PX for tick in across) >= 1


def _find_axes(lines: list[Piece]) -> None:
    """Short grey lines that only run level or upright are ticks."""
    slanted = {_style(piece.element) for piece in lines if piece.role == "data" and not direction(piece.element)}
    for piece in lines:
        line = piece.element
        is_short = line.size <= LONGEST_TICK_PX and piece.hint != "data" and piece.role == "data"
        if is_short and direction(line) and is_gray(line.paint or (1, 0, 0)) and _style(line) not in slanted:
            piece.role = "axis"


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
        if not isinstance(item, Shape) or not item.stroke or item.stroke_width > _THICKEST_RING_PX or element.size < 20:
            continue
        if element.form in ("circle", "circle hollow"):
            found = element.center, (element.size - item.stroke_width) / 2
        elif (
            len(set(element.path)) < 3
            or element.form == "square"
            or not (circle := _circle_through(list(element.path)))
        ):
            continue
        else:
            found = circle
        x, y = (round(axis / _SLACK_PX) for axis in found[0])
        near = ((item.stroke, x + dx, y + dy) for dx in (0, -1, 1) for dy in (0, -1, 1))
        groups[next((key for key in near if key in groups), (item.stroke, x, y))].append((piece, *found))
    return list(groups.values())


def _find_polar(pieces: list[Piece]) -> list[Piece]:
    added, centers = [], []
    for group in _rings(pieces):
        first = group[0][0]
        is_plain = first.hint in ("grid", "tick", "axis") or is_gray(
            first.element.outline or first.element.paint or (1, 0, 0)
        )
        fills = {piece.item.fill for piece, _, _ in group}
        if (
            len({round(radius / 2) for _, _, radius in group}) < (2 if is_plain else 3)
            or len(fills) > 2
            or first.hint == "data"
        ):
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
        styles[_style(piece.element)].append(piece)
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


def without_doubles(pieces: list[Piece]) -> list[Piece]:
    """Gridlines drawn on top of each other are one, with the ink of both. One on a panel's frame is that frame."""
    frames = [p.element.box for p in pieces if p.role == "panel" and p.element.outline and p.element.form == "square"]
    edges = {(axis % 2, round(box[axis] + off)) for box in frames for axis in range(4) for off in (-0.6, 0, 0.6)}
    beneath: dict[Hashable, Piece] = {}
    covered = set()
    for piece in pieces:
        line = piece.element
        if piece.role != "grid" or piece.kind != "line" or not line.paint:
            continue
        across = int(direction(line) == "level")
        if direction(line) and (across, round(line.box[across])) in edges:
            covered.add(piece)
        place = (*(round(edge) for edge in line.box), round(line.angle_deg or 0) % 180)
        if (
            (under := beneath.get(place))
            and (paint := under.element.paint)
            and under.element.ink_share <= line.ink_share
            and under.element.thickness <= line.thickness + 0.01
        ):
            covered.add(under)
            if under.element.thickness > line.thickness - 0.01:
                alpha = line.paint[3] + paint[3] * (1 - line.paint[3])
                line.paint = (*color.blend(line.paint, paint[:3], line.paint[3] / alpha), alpha)
        beneath[place] = piece
    return [piece for piece in pieces if piece not in covered]
