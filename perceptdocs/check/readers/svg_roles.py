"""Works out what each drawn SVG shape is for: by the names that chart libraries use, then by geometry."""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import cast

from perceptdocs.check.readers.svg_shapes import Outline
from perceptdocs.check.scene import (
    Box,
    Element,
    Kind,
    Layer,
    Point,
    Role,
    Scale,
    Scene,
    bounds_of,
    dash_share,
    is_gray,
    ring_share,
)
from perceptdocs.data.catalog import rules
from perceptdocs.models.color import Rgba

_HINTS = {
    "legend": r"legend|colorbar",
    "grid": r"grid",
    "tick": r"tick(?!er)",
    "axis": r"axis|domain|spine|zeroline|lines-(above|below)",
    "panel": r"\b(bg|background|foreground)\b",
    "patch": r"^patch_\d",
    "data": r"role-mark|^line2d_\d|Collection_\d|\btrace\b",
}
_NAMES = {"point": "points", "line": "lines", "area": "filled shapes", "text": "texts"}
_LARGEST_MARKER_PX = 40
_LONGEST_TICK_PX = 12
_MOST_CATEGORIES = 12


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
class _Piece:
    element: Element
    kind: Kind
    role: Role
    drawn: Drawn


@lru_cache(maxsize=4096)
def hint_for(inherited: str, identifier: str, classes: str) -> str:
    found = (hint for hint, names in _HINTS.items() if re.search(names, f"{identifier} {classes}", re.IGNORECASE))
    own = next(found, inherited)
    # matplotlib names the lines in its ticks and legends as it names data.
    return inherited if inherited == "legend" or (inherited in ("tick", "grid") and own in ("data", "axis")) else own


def assign_roles(scene: Scene, drawn: list[Drawn]) -> None:
    pieces = [piece for item in drawn for piece in _pieces(item)]
    _find_panels(scene, pieces)
    _find_grids(scene, [piece for piece in pieces if piece.kind == "line" and piece.role == "data"])
    tiled = _find_cells([piece for piece in pieces if piece.role == "data" and piece.kind in ("point", "area")])
    color_bars = [piece for piece in pieces if piece.kind == "area" and _is_color_bar(piece)]
    for piece in color_bars:
        piece.role = "legend"
    layers: dict[tuple[Role, Kind], Layer] = {}
    for piece in pieces:
        if (key := (piece.role, piece.kind)) not in layers:
            name = {"grid": "gridlines", "data": _NAMES[piece.kind]}.get(piece.role, f"{piece.role} labels")
            layers[key] = Layer(name, *key)
        piece.element.layer = layers[key]
        scene.add(piece.element)
    has_legend = any(piece.role == "legend" for piece in pieces)
    for layer in scene.data("point", "line", "area"):
        own = [piece for piece in pieces if piece.element.layer is layer]
        _infer_encoding(
            layer, own, (bool(color_bars) and layer.kind != "line") or (tiled and layer.kind == "area"), has_legend
        )
    if not any(piece.kind == "text" for piece in pieces):
        scene.unknown["text-legible"] = "No text was found. Letters converted to outlines cannot be measured."
    if any(piece.drawn.fill == "image" and piece not in color_bars for piece in pieces):
        scene.unknown |= dict.fromkeys(
            ("detail-visible", "color-distinct"), "Part of the chart is an embedded image. Check it as a PNG."
        )
    if all(piece.role == "panel" for piece in pieces):
        scene.unknown = dict.fromkeys(rules(), "The SVG draws nothing but a background.")


_UNPLACED = Layer("", "data", "area")


def _solid(paint: Rgba | str | None) -> Rgba | None:
    return paint if isinstance(paint, tuple) else None


def _pieces(item: Drawn) -> Iterator[_Piece]:
    role = cast(Role, {"legend": "legend", "tick": "axis", "axis": "axis", "panel": "panel"}.get(item.hint, "data"))
    fill, stroke = _solid(item.fill), _solid(item.stroke)
    if item.font_size:
        text = Element(
            _UNPLACED, item.box, fill, item.font_size, item.font_size, stroke, item.stroke_width, text=item.words
        )
        yield _Piece(text, "text", role if role != "panel" else "data", item)
        return
    width, height = item.box[2] - item.box[0], item.box[3] - item.box[1]
    short, long = (width, height) if width < height else (height, width)
    form = _form(item.outline) if item.outline else "square"
    is_marker = form == "circle" or (long <= _LARGEST_MARKER_PX and short >= long * (0.95 if form == "square" else 0.2))
    is_closed = any(closed for _, closed in item.outline) or form == "circle"
    if item.fill and form != "flat":
        if role == "axis" and long > _LARGEST_MARKER_PX:
            role = "data"
        grown = item.stroke_width if is_marker else 0
        shape = Element(_UNPLACED, item.box, fill, long + grown, short + grown, stroke, item.stroke_width, form=form)
        if isinstance(item.fill, str):
            shape.form = item.fill
        elif is_marker and form != "circle":
            shape.angle_deg = item.turn_deg
        if form != "square" and not is_marker:
            shape.path = _moved(max((points for points, _ in item.outline), key=len), item.offset)
        yield _Piece(shape, "point" if is_marker and fill else "area", role, item)
    elif (
        stroke
        and long
        and is_marker
        and (is_closed or item.reused or (len(item.outline) in (2, 3, 4) and short > long / 2))
    ):
        size = long + item.stroke_width
        ring = Element(_UNPLACED, item.box, stroke, size, short + item.stroke_width, form=("hollow", form))
        ring.ink_share = min(0.99, ring_share(size, item.stroke_width))
        yield _Piece(ring, "point", role, item)
    elif stroke:
        yield from _strokes(
            item, stroke, "axis" if role == "panel" or (is_closed and form == "square" and is_gray(stroke)) else role
        )


def _moved(points: Sequence[Point], offset: Point) -> list[Point]:
    return [(x + offset[0], y + offset[1]) for x, y in points]


def _strokes(item: Drawn, stroke: Rgba, role: Role) -> Iterator[_Piece]:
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
                yield _Piece(line, "point", role, item)
            continue
        own_role = role
        if separate:
            line.angle_deg = math.degrees(math.atan2(path[0][1] - path[1][1], path[1][0] - path[0][0]))
        if _direction(line):
            if item.hint == "grid" or (item.hint == "tick" and length > _LARGEST_MARKER_PX):
                own_role = "grid" if length > _LONGEST_TICK_PX else "axis"
            elif item.hint == "patch":  # matplotlib's spines
                own_role = "axis"
        yield _Piece(line, "line", own_role, item)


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


def _direction(line: Element) -> str | None:
    left, top, right, bottom = line.box
    return "level" if bottom - top < 0.05 else "upright" if right - left < 0.05 else None


def _find_panels(scene: Scene, pieces: list[_Piece]) -> None:
    """A large, plain rectangle with things drawn inside it is a background."""
    for index, piece in enumerate(pieces):
        element = piece.element
        share = element.size * element.thickness / (scene.width * scene.height)
        if piece.kind != "area" or element.path or share < 0.01 or piece.drawn.fill == "image":
            continue
        left, top, right, bottom = element.box
        later = (
            other.element.box
            for other in pieces[index + 1 : index + 200]
            if other.kind != "text" or piece.role == "legend"
        )
        holds = any(left - 1 <= b[0] and top - 1 <= b[1] and b[2] <= right + 1 and b[3] <= bottom + 1 for b in later)
        if share > 0.9 or (holds and (share > 0.4 or (element.paint and is_gray(element.paint)))):
            piece.role = "panel"
    for piece, following in pairwise(pieces):
        # The grey tile behind a legend key, as ggplot2 draws it.
        tile = piece.element
        is_tile = piece.kind == "point" and tile.form == "square" and tile.paint and is_gray(tile.paint)
        if (
            is_tile
            and following.kind != "text"
            and math.dist(tile.center, following.element.center) < 1
            and tile.size > 20
        ):
            piece.role, piece.kind, following.role = "panel", "area", "legend"


def _find_grids(scene: Scene, lines: list[_Piece]) -> None:
    """Three or more long parallel lines of one style and extent; and then any line of that style."""
    families: dict[Hashable, set[int]] = defaultdict(set)
    straight = [piece for piece in lines if _direction(piece.element) and piece.drawn.hint != "data"]
    for piece in straight:
        line = piece.element
        along = 0 if _direction(line) == "level" else 1
        if line.size >= 0.15 * (scene.width, scene.height)[along] and line.paint:
            key = (line.paint, line.thickness, along, round(line.box[along]), round(line.box[along + 2]))
            families[key].add(round(line.box[1 - along]))
    styles = {cast(tuple[object, ...], key)[:2] for key, places in families.items() if len(places) >= 3}
    slanted = {(piece.element.paint, piece.element.thickness) for piece in lines if not _direction(piece.element)}
    for piece in straight:
        line = piece.element
        style = (line.paint, line.thickness)
        if line.size <= _LONGEST_TICK_PX and line.paint and is_gray(line.paint) and style not in slanted:
            piece.role = "axis"
        elif style in styles and line.size > _LARGEST_MARKER_PX:
            piece.role = "grid"


def _find_cells(pieces: list[_Piece]) -> bool:
    """Equal rectangles that tile are the cells of a heatmap, and irregular small shapes are regions."""
    rectangles = [piece for piece in pieces if piece.element.form == "square"]
    boxes = [piece.element.box for piece in rectangles]
    starts = {(round(box[0]), round(box[1])) for box in boxes}

    def joined(x: float, y: float) -> bool:
        return any((round(x) + dx, round(y) + dy) in starts for dx, dy in ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)))

    sizes = {(round(box[2] - box[0]), round(box[3] - box[1])) for box in boxes}
    beside, below = sum(joined(b[2], b[1]) for b in boxes), sum(joined(b[0], b[3]) for b in boxes)
    tiled = len(boxes) >= 4 and len(sizes) <= max(2, len(boxes) / 4) and min(beside, below) >= 0.3 * len(boxes)
    irregular = len({piece.element.form for piece in pieces if piece.kind == "point"}) > _MOST_CATEGORIES
    for piece in pieces:
        if piece.element.form == "square":
            if tiled or (len(sizes) > 2 and piece.element.size >= _LONGEST_TICK_PX and not piece.drawn.reused):
                piece.kind, piece.element.angle_deg = "area", None
        elif irregular and piece.element.form != "circle" and not piece.drawn.turn_deg:
            piece.kind = "area"
    return tiled


def _is_color_bar(piece: _Piece) -> bool:
    strip = piece.element
    is_picture = piece.drawn.fill == "image" or (strip.paint is None and piece.role == "legend")
    return is_picture and strip.size > 3 * strip.thickness


def _infer_encoding(layer: Layer, pieces: list[_Piece], continuous: bool, has_legend: bool) -> None:
    paints = {element.paint[:3] for element in layer.elements if element.paint}
    if len({round(element.size, 1) for element in layer.elements}) > 3 and layer.kind == "point":
        layer.channels.add("size")
    if len(paints) < 2:
        return
    layer.channels.add("color")
    groups: dict[int, set[Rgba | None]] = defaultdict(set)
    for piece in pieces:
        groups[id(piece.drawn.group)].add(piece.element.paint)
    from_one_ramp = len(paints) > 4 and max(map(len, groups.values())) == len(paints) and _is_ramp(paints)
    ordered = continuous or from_one_ramp or len(paints) > _MOST_CATEGORIES
    layer.scale = Scale("ordered" if ordered else "categorical", has_legend=has_legend)
    if layer.kind == "area" and not has_legend and not ordered and len(paints) == len(layer.elements):
        layer.scale.repeated_by = "position"


def _is_ramp(paints: set[tuple[float, float, float]]) -> bool:
    """From dark to light, the colours follow a nearly straight path."""
    ordered = sorted(paints, key=sum)
    return sum(map(math.dist, ordered, ordered[1:])) < 1.6 * math.dist(ordered[0], ordered[-1])
