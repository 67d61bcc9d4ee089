"""Gridlines, axes and ticks, among the lines that might be data."""

import math
from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from perceptdocs.check.geometry import gap_to, grown, touches
from perceptdocs.check.roles.cells import are_tiled
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.polar import find_polar
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, LONGEST_TICK_PX, Element, Scene, direction, is_gray
from perceptdocs.models import color

_MOST_TICKS, _MOST_FRAMES = 1000, 400


def find_grids(scene: Scene, pieces: list[Piece]) -> list[Piece]:
    """Returns the lines that it adds."""
    lines = [piece for piece in pieces if piece.kind == "line" and piece.role in ("data", "axis")]
    _by_name(lines)
    frames = _frames([piece for piece in lines if piece.role == "data" and not piece.hint])
    _find_parallels(scene, [piece for piece in lines if piece.role != "grid" and piece not in frames])
    for piece in frames:
        piece.role = "axis" if piece.role == "data" else piece.role
    _find_lattice(lines)
    added = find_polar([piece for piece in pieces if piece.kind != "text" and piece.role != "legend"])
    _find_axes(lines)
    return added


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


def _frames(lines: list[Piece]) -> set[Piece]:
    """Grey lines that carry ticks, and those that close a box with them. Some formats give them no name."""
    straight = [piece for piece in lines if direction(piece.element) and is_gray(piece.element.paint or (1, 0, 0))]
    ticks = [piece.element for piece in straight if piece.element.size <= LONGEST_TICK_PX][:_MOST_TICKS]
    long = [piece for piece in straight if piece.element.size > LARGEST_MARKER_PX][:_MOST_FRAMES]
    found = {piece for piece in long if _has_ticks(piece.element, ticks, 2)}
    ends = {piece: {(piece.element.style, round(x), round(y)) for x, y in piece.element.path} for piece in long}
    for _ in range(2):
        corners = {corner for piece in found for corner in ends[piece]}
        found |= {piece for piece in long if not corners.isdisjoint(ends[piece])}
    return found


def _find_parallels(scene: Scene, lines: list[Piece]) -> None:
    """A style of line is a grid if it comes in sets of three or more, parallel and of one extent."""
    straight = [piece for piece in lines if direction(piece.element) and piece.hint != "patch"]
    ticks = [piece.element for piece in straight if piece.element.size <= LONGEST_TICK_PX][:_MOST_TICKS]
    sets: dict[Hashable, dict[Hashable, list[Piece]]] = defaultdict(lambda: defaultdict(list))
    for piece in straight:
        line = piece.element
        axis = 0 if direction(line) == "level" else 1
        if line.size >= 0.1 * (scene.width, scene.height)[axis] and line.size > LARGEST_MARKER_PX:
            extents = sets[line.style]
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
        is_plain = is_gray(members[0].element.paint or (1, 0, 0))
        if members[0].hint == "data" and not (is_plain and _is_regular(longest) and len(extents) <= 2):
            continue  # named as data, and not ruled like a grid
        if is_plain or members[0].element.thickness <= 2 or _is_regular(longest):
            for piece in straight:
                if piece.element.style == style and piece.element.size > LARGEST_MARKER_PX:
                    piece.role = "grid"


def _find_lattice(lines: list[Piece]) -> None:
    """Empty grey rectangles that tile."""
    frames = [piece for piece in lines if piece.role == "axis" and len(piece.element.path) in (5, 6)]
    if len(frames) >= 6 and are_tiled([piece.element.box for piece in frames]):
        for piece in frames:
            piece.role = "grid"


def _is_regular(lines: list[Piece]) -> bool:
    steps = np.diff(sorted({round(sum(piece.element.center)) for piece in lines}))
    return len(steps) > 1 and bool(np.ptp(steps) <= 2)


def _continues_tick(line: Element, ticks: list[Element]) -> bool:
    return any(direction(tick) == direction(line) and touches(grown(tick.box, 1), line.box) for tick in ticks)


def _has_ticks(line: Element, ticks: list[Element], fewest: int = 1) -> bool:
    """Then it is an axis, as in small multiples and parallel coordinates."""
    near, way = grown(line.box, 1.5), direction(line)
    across = (tick for tick in ticks if touches(tick.box, near) and direction(tick) != way)
    standing = (tick for tick in across if min(gap_to(end, line.box) for end in tick.path) < 1.5)
    return sum(min(math.dist(tick.center, end) for end in line.path) > LONGEST_TICK_PX for tick in standing) >= fewest


def _find_axes(lines: list[Piece]) -> None:
    """Short grey lines that only run level or upright are ticks."""
    slanted = {piece.element.style for piece in lines if piece.role == "data" and not direction(piece.element)}
    for piece in lines:
        line = piece.element
        is_short = line.size <= LONGEST_TICK_PX and piece.hint != "data" and piece.role == "data"
        if is_short and direction(line) and is_gray(line.paint or (1, 0, 0)) and line.style not in slanted:
            piece.role = "axis"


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
