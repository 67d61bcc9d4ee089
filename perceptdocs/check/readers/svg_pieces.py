"""Turns each drawn SVG shape into scene elements: a marker, an area, lines or text."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from perceptdocs.check.readers.svg_shapes import Outline
from perceptdocs.check.roles.scene import (
    LARGEST_MARKER_PX,
    Box,
    Element,
    Kind,
    Layer,
    Point,
    Role,
    bounds_of,
    dash_share,
    is_gray,
    ring_share,
)
from perceptdocs.models.color import Rgba

LONGEST_TICK_PX = 12
_THICKEST_RULE_PX = 2
_ROLES: dict[str, Role] = {"legend": "legend", "tick": "axis", "axis": "axis", "panel": "panel"}


@dataclass(slots=True)
class Drawn:
    """A paint that is a string names a pattern, a gradient or an image."""

    box: Box
    fill: Rgba | str | None
    stroke: Rgba | str | None
    stroke_width: float
    hint: str = ""
    group: object = None
    outline: Outline = ()
    offset: Point = (0, 0)
    reused: bool = False
    dashes: Sequence[float] = ()
    round_caps: bool = False
    turn_deg: float = 0.0
    font_size: float = 0.0
    words: str = ""


@dataclass(slots=True, eq=False)
class Piece:
    element: Element
    kind: Kind
    role: Role
    drawn: Drawn


_UNPLACED = Layer("", "data", "area")


def _solid(paint: Rgba | str | None) -> Rgba | None:
    return paint if isinstance(paint, tuple) else None


def pieces_of(item: Drawn) -> Iterator[Piece]:
    role = _ROLES.get(item.hint, "data")
    fill, stroke = _solid(item.fill), _solid(item.stroke)
    if item.font_size:
        text = Element(
            _UNPLACED, item.box, fill, item.font_size, item.font_size, stroke, item.stroke_width, text=item.words
        )
        yield Piece(text, "text", role if role != "panel" else "data", item)
        return
    width, height = item.box[2] - item.box[0], item.box[3] - item.box[1]
    short, long = (width, height) if width < height else (height, width)
    form = _form(item.outline) if item.outline else "square"
    is_marker = form == "circle" or (long <= LARGEST_MARKER_PX and short >= long * (0.95 if form == "square" else 0.2))
    is_closed = any(closed for _, closed in item.outline) or form == "circle"
    if role == "panel" and form != "square":
        role = "data"
    if fill and form == "square" and is_gray(fill) and short <= _THICKEST_RULE_PX and long > LARGEST_MARKER_PX:
        left, top, right, bottom = item.box
        ends = ((left, top), (right, top) if width > height else (left, bottom))
        yield from _strokes(Drawn(item.box, None, fill, short, item.hint, item.group, ((ends, False),)), fill, role)
    elif item.fill and form != "flat":
        if role == "axis" and long > LARGEST_MARKER_PX:
            role = "data"
        grown = item.stroke_width if is_marker else 0
        shape = Element(_UNPLACED, item.box, fill, long + grown, short + grown, stroke, item.stroke_width, form=form)
        if isinstance(item.fill, str):
            shape.form = item.fill
        elif is_marker and form != "circle":
            shape.angle_deg = item.turn_deg
        if form != "square" and not is_marker:
            shape.path = _moved(max((points for points, _ in item.outline), key=len), item.offset)
        yield Piece(shape, "point" if is_marker and fill else "area", role, item)
    elif (
        stroke
        and long
        and is_marker
        and (is_closed or item.reused or (len(item.outline) in (2, 3, 4) and short > long / 2))
    ):
        size = long + item.stroke_width
        ring = Element(_UNPLACED, item.box, stroke, size, short + item.stroke_width, form=("hollow", form))
        ring.ink_share = min(0.99, ring_share(size, item.stroke_width))
        yield Piece(ring, "point", role, item)
    elif stroke:
        yield from _strokes(
            item, stroke, "axis" if role == "panel" or (is_closed and form == "square" and is_gray(stroke)) else role
        )


def _moved(points: Sequence[Point], offset: Point) -> list[Point]:
    return [(x + offset[0], y + offset[1]) for x, y in points]


def _strokes(item: Drawn, stroke: Rgba, role: Role) -> Iterator[Piece]:
    # One path may hold a whole grid, or a whole field of short lines.
    separate = all(len(points) == 2 for points, _ in item.outline)
    parts = (
        [points for points, _ in item.outline] if separate else [tuple(p for points, _ in item.outline for p in points)]
    )
    share = (
        dash_share(item.dashes)
        if item.dashes and item.dashes[0] < max(item.box[2] - item.box[0], item.box[3] - item.box[1])
        else 1
    )
    for part in parts:
        path = _moved(part, item.offset)
        box = bounds_of(path)
        length = math.hypot(box[2] - box[0], box[3] - box[1])
        form = tuple(round(dash / item.stroke_width, 1) for dash in item.dashes) if share < 1 else None
        line = Element(_UNPLACED, box, stroke, length, item.stroke_width, form=form, ink_share=share, path=path)
        if not length:
            if item.round_caps:
                line.size, line.form, line.path = item.stroke_width, "circle", ()
                yield Piece(line, "point", role, item)
            continue
        own_role = role
        if separate:
            line.angle_deg = math.degrees(math.atan2(path[0][1] - path[1][1], path[1][0] - path[0][0]))
        if direction(line):
            if item.hint == "grid" or (item.hint == "tick" and length > LARGEST_MARKER_PX):
                own_role = "grid" if length > LONGEST_TICK_PX else "axis"
            elif item.hint == "patch":  # matplotlib's spines
                own_role = "axis"
        elif role == "axis" and len(path) > 5 and not is_gray(stroke):
            own_role = "data"
        yield Piece(line, "line", own_role, item)


@lru_cache(maxsize=1024)
def _form(outline: Outline) -> Hashable:
    """The same for a marker at any size: its name, or how it fills its box."""
    points = max((points for points, _ in outline), key=len)
    left, top, right, bottom = bounds_of(points)
    width, height = right - left, bottom - top
    if min(width, height) < 1e-6 or len(points) < 3:
        return "flat"
    unit = [((x - left) / width - 0.5, (y - top) / height - 0.5) for x, y in points]
    area = abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in zip(unit, unit[1:] + unit[:1], strict=True))) / 2
    if area > 0.97:
        return "square"
    if (
        len(points) >= 8
        and abs(width / height - 1) < 0.05
        and all(abs(math.hypot(*point) - 0.5) < 0.02 for point in unit)
    ):
        return "circle"
    corners = set(unit)
    return (len(corners), round(area, 1), *(round(sum(axis) / len(corners), 1) for axis in zip(*corners, strict=True)))


def direction(line: Element) -> str | None:
    left, top, right, bottom = line.box
    return "level" if bottom - top < 0.05 else "upright" if right - left < 0.05 else None
