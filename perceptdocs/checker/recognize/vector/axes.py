"""Axes, frames and ticks, where the file gives them no name."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable

from perceptdocs.checker.model.geometry import Box, gap_to, grown, holds, touches
from perceptdocs.checker.model.scene import Element, direction
from perceptdocs.checker.recognize.claims import Claims, claim
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, LONGEST_TICK_PX, SAME_PLACE_PX

_MOST_TICKS, _MOST_FRAMES = 1000, 400  # to try; more would take long, and only dense data has them
_TICK_GAP_PX = 1.5  # a tick stands on its axis, give or take their widths
_LONGEST_STANDING_TICK_PX = 30  # a tick may be longer than usual if it stands on an axis; longer lines are stems
_FEWEST_LONG_TICKS = 3  # fewer stems may share a length by chance
_MOST_ZERO_LINES = 2  # one each way; more lines in a frame's style are a grid
_MOST_TICK_LENGTHS = 4  # major and minor ones, on two axes
_SAME_LENGTH_PX = 0.1  # ticks of one length differ only by rounding
_FEWEST_FRAME_TICKS = 2  # one short line may cross a rule by chance


def find_frames(lines: list[Element]) -> Claims:
    """Long grey lines that carry ticks, and the lines that close a box with them."""
    straight = [line for line in lines if direction(line) and line.is_gray]
    ticks = [line for line in straight if line.size <= _LONGEST_STANDING_TICK_PX][:_MOST_TICKS]
    long = [line for line in straight if line.size > LARGEST_MARKER_PX][:_MOST_FRAMES]
    ticked = {line for line in long if has_ticks(line, ticks, _FEWEST_FRAME_TICKS)}
    snap_x, snap_y = Snap(SAME_PLACE_PX), Snap(SAME_PLACE_PX)
    ends = {line: {(line.style, snap_x(x), snap_y(y)) for x, y in line.path} for line in long}
    joined = set(ticked)
    for _ in range(2):  # the far side of a box is two corners away
        corners = {corner for line in joined for corner in ends[line]}
        joined |= {line for line in long if not corners.isdisjoint(ends[line])}
    closing = claim(joined, "axis", "It closes a box with a line of its style that carries ticks.", find_frames)
    return closing | claim(ticked, "axis", "It is a long grey line with ticks standing on it.", find_frames)


def find_borders(lines: list[Element], plots: list[Box]) -> Claims:
    """Grey lines of one style along all four sides of a plot, if too few of that style cross it for a grid."""
    long = [line for line in lines if line.size > LONGEST_TICK_PX and line.is_gray and direction(line)][:_MOST_TICKS]
    borders = []
    for plot in plots:
        left, top, right, bottom = plot
        sides = [
            (left, top, left, bottom),
            (right, top, right, bottom),
            (left, top, right, top),
            (left, bottom, right, bottom),
        ]
        styles: dict[Hashable, list[Element]] = defaultdict(list)
        near = grown(plot, _TICK_GAP_PX)
        for line in (line for line in long if holds(near, line.box)):
            styles[line.style].append(line)
        for own in styles.values():
            on_sides = [{line for line in own if math.dist(line.box, side) < 2 * _TICK_GAP_PX} for side in sides]
            if all(on_sides) and len(own) - sum(map(len, on_sides)) <= _MOST_ZERO_LINES:
                borders += [line for side in on_sides for line in side]
    return claim(borders, "axis", "It is one of four lines that frame a plot.", find_borders)


def find_ticks(lines: list[Element], axes: list[Element]) -> Claims:
    """Short grey lines that only run level or upright, among the lines that would otherwise be data."""
    slanted = {line.style for line in lines if not direction(line)}
    plain = [line for line in lines if line.is_gray and line.hint != "data" and line.style not in slanted]
    why = "It is a short grey line, and all of its style run level or upright, as ticks do."
    short = [line for line in plain if line.size <= LONGEST_TICK_PX]
    long = [line for line in plain if LONGEST_TICK_PX < line.size <= _LONGEST_STANDING_TICK_PX]
    # R draws its ticks and its curves with one pen.
    like_data = [
        e for e in lines if e.style in slanted and e.is_gray and e.hint != "data" and e.size <= LONGEST_TICK_PX
    ]
    return (
        _find_standing_ticks([line for line in like_data if direction(line)][:_MOST_TICKS], axes[:_MOST_FRAMES])
        | _find_standing_ticks(long[:_MOST_TICKS], axes[:_MOST_FRAMES])
        | claim(_without_stems(short), "axis", why, find_ticks)
    )


def _without_stems(short: list[Element]) -> list[Element]:
    """Ticks come in a few lengths. Where a style has many, those that only one line has are stems or whiskers."""
    length = Snap(_SAME_LENGTH_PX)
    counts = Counter((line.style, length(line.size)) for line in short)
    lengths = Counter(style for style, _ in counts)
    return [e for e in short if lengths[e.style] <= _MOST_TICK_LENGTHS or counts[e.style, length(e.size)] > 1]


def _find_standing_ticks(lines: list[Element], axes: list[Element]) -> Claims:
    """Stems stand on an axis too, but they differ in length."""
    alike: dict[Hashable, list[Element]] = defaultdict(list)
    length = Snap(SAME_PLACE_PX)
    for line in lines:
        near = grown(line.box, _TICK_GAP_PX)
        if any(
            touches(near, axis.box) and axis.paint == line.paint and _ends_on_border(line, axis.box) for axis in axes
        ):
            alike[line.style, length(line.size)].append(line)
    ticks = (line for own in alike.values() if len(own) >= max(_FEWEST_LONG_TICKS, len(lines) / 2) for line in own)
    why = "It is one of lines of one length that stand on an axis of their colour."
    return claim(ticks, "axis", why, _find_standing_ticks)


def _ends_on_border(line: Element, box: Box) -> bool:
    return any(gap_to(end, box) < _TICK_GAP_PX and gap_to(end, grown(box, -_TICK_GAP_PX)) > 0 for end in line.path)


def short_among(straight: list[Element]) -> list[Element]:
    return [line for line in straight if line.size <= LONGEST_TICK_PX][:_MOST_TICKS]


def _stands_on(tick: Element, axis: Element) -> bool:
    """A tick ends on its axis, or a short one of the same style crosses it at its middle."""
    places = [*tick.path, tick.center] if tick.size <= LONGEST_TICK_PX and tick.style == axis.style else tick.path
    return min(gap_to(place, axis.box) for place in places) < _TICK_GAP_PX


def has_ticks(line: Element, ticks: list[Element], fewest: int = 1) -> bool:
    """Whether short lines stand on a line, away from its ends, where a whisker has its caps."""
    near, way = grown(line.box, _TICK_GAP_PX), direction(line)
    across = (tick for tick in ticks if touches(tick.box, near) and direction(tick) != way)
    standing = [tick for tick in across if _stands_on(tick, line)]
    standing = [tick for tick in standing if min(math.dist(tick.center, end) for end in line.path) > LONGEST_TICK_PX]
    axis = int(way == "level")
    # The medians of boxes that stand side by side meet on a gridline, from both sides.
    sides = {tick.center[axis] > line.center[axis] for tick in standing if tick.paint != line.paint}
    return sum(len(sides) < 2 or tick.paint == line.paint for tick in standing) >= fewest
