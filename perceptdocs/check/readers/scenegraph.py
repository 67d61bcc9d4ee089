"""A rendered Vega scenegraph, as scene elements."""

import math
from collections.abc import Iterator
from typing import Any

from perceptdocs.check.bounds import MAX_ELEMENTS
from perceptdocs.check.readers.svg_shapes import flatten_path
from perceptdocs.check.readers.vega_scales import PROBE, Encoding, Encodings, read_probe
from perceptdocs.check.roles.scene import (
    LETTER_WIDTH_EM,
    Box,
    Element,
    Kind,
    Layer,
    Point,
    Role,
    Scene,
    bounds_of,
    dash_share,
    overlap,
    ring_share,
    touches,
)
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgba

Item = dict[str, Any]
_KINDS: dict[str, Kind] = {"symbol": "point", "text": "text", "line": "line", "rule": "line", "trail": "line"}
_NOUNS = {"symbol": "points", "rect": "bars or cells", "arc": "slices", "shape": "map shapes", "text": "text marks"}


def _number(item: Item, key: str, default: float = 0.0) -> float:
    found = item.get(key)
    if isinstance(found, int | float):
        return found
    try:
        return float(str(found).removesuffix("px"))
    except ValueError:
        return default


def _paint(item: Item, part: str) -> Rgba | None:
    """None where nothing shows, and for a gradient."""
    css = item.get(part)
    if not css or not isinstance(css, str):
        return None
    try:
        red, green, blue, alpha = color.parse_rgba(css)
    except InputError:  # `none`, or a name that a browser would ignore too
        return None
    alpha *= _number(item, "opacity", 1) * _number(item, f"{part}Opacity", 1)
    return (red, green, blue, min(alpha, 1)) if alpha > 0 else None


def _stroke(item: Item) -> tuple[Rgba | None, float]:
    paint, width = _paint(item, "stroke"), _number(item, "strokeWidth", 1)
    return (paint, width) if paint and width > 0 else (None, 0.0)


def _dashes(item: Item) -> tuple[float, ...]:
    dashes = tuple(part for part in item.get("strokeDash") or () if isinstance(part, int | float))
    return dashes if dash_share(dashes) < 1 else ()


class ScenegraphReader:
    def __init__(self, scene: Scene, encodings: Encodings, places: dict[str, str]) -> None:
        self.scene, self.encodings, self.places = scene, encodings, places
        self.layers: dict[tuple[str, str, Kind], Layer] = {}
        self.panels = Layer("background", "panel", "area")
        self.whole = (0.0, 0.0, scene.width, scene.height)

    def read(self, graph: Item) -> None:
        root = graph["scenegraph"]
        page = next(mark for mark in root["items"][0]["items"] if mark.get("name") == PROBE)["items"][0]
        if paint := _paint({"fill": page.get("fill")}, "fill"):
            self.scene.add(Element(self.panels, self.whole, paint, self.scene.width, self.scene.height))
        left, top = (offset or 0 for offset in graph["origin"])
        self._mark(root, (left, top), self.whole)

    def _mark(self, mark: Item, origin: Point, clip: Box, frame: Box | None = None) -> None:
        name, items = mark.get("name", ""), mark.get("items", [])
        clip = overlap(clip, frame) if frame and mark.get("clip") is True else clip
        if name.startswith(PROBE):
            if items and name in self.encodings.by_probe:
                read_probe(items[0], self.encodings.by_probe[name])
        elif mark["marktype"] == "group":
            for item in items:
                self._group(item, origin, clip)
        elif not name.endswith(("_brush", "_brush_bg", "voronoi")):
            if len(self.scene.elements) + len(items) > MAX_ELEMENTS:
                raise InputError(f"draws more than the limit of {MAX_ELEMENTS:,} elements")
            for element in self._elements(mark, origin, frame or clip):
                if touches(element.box, clip):
                    self.scene.add(element)

    def _group(self, item: Item, origin: Point, clip: Box) -> None:
        x, y = origin[0] + _number(item, "x"), origin[1] + _number(item, "y")
        frame = bounds_of([(x, y), (x + _number(item, "width"), y + _number(item, "height"))])
        if paint := _paint(item, "fill"):
            self.scene.add(Element(self.panels, frame, paint, frame[2] - frame[0], frame[3] - frame[1]))
        for mark in sorted(item.get("items", []), key=lambda mark: mark.get("zindex") or 0):
            self._mark(mark, (x, y), overlap(clip, frame) if item.get("clip") is True else clip, frame)

    def _layer(self, mark: Item, kind: Kind) -> Layer:
        source, vega_role = mark.get("name", ""), mark.get("role") or "mark"
        if (key := (source, vega_role, kind)) not in self.layers:
            role: Role = "data"
            if vega_role.startswith(("axis", "legend", "title")):
                role = (
                    "grid"
                    if vega_role == "axis-grid"
                    else "axis"
                    if "axis" in vega_role
                    else "legend"
                    if "legend" in vega_role
                    else "title"
                )
                name = {"grid": "gridlines", "title": "titles"}.get(role, vega_role.replace("-", " ") + "s")
            else:
                place = next((place for unit, place in self.places.items() if unit in source), source)
                name = _NOUNS.get(mark["marktype"], mark["marktype"] + "s") + (f" in {place}" if place else "")
            encoding = self.encodings.by_mark.get(source, Encoding())
            self.layers[key] = Layer(name, role, kind, encoding.scale, set(encoding.channels), source)
        return self.layers[key]

    def _elements(self, mark: Item, origin: Point, frame: Box) -> Iterator[Element]:
        marktype, items = mark["marktype"], mark.get("items", [])
        if marktype == "line" and items and _paint(items[0], "fill"):
            marktype = "polygon"
        layer = self._layer(mark, _KINDS.get(marktype, "area"))
        layer.view = frame
        if marktype in ("line", "trail", "area", "polygon"):
            items = [item for item in items if item.get("defined") is not False]
            found = [_series(layer, marktype, items, origin)] if len(items) > 1 else []
        elif marktype == "image":
            found = [Element(layer, frame, None, 0, 0)] if items else []
        elif marktype == "shape":
            found = [self._map_shape(mark, item, frame) for item in items]
        else:
            build = {"symbol": _symbol, "text": _text, "rule": _rule}.get(marktype, _area)
            found = [
                build(layer, item, origin[0] + _number(item, "x"), origin[1] + _number(item, "y")) for item in items
            ]
        yield from filter(None, found)
        if marktype == "shape" and any(_paint(item, "fill") for item in items):
            # Their outlines are not in the scenegraph, so what lies behind later marks is unknown.
            yield Element(self.panels, frame, None, 0, 0)

    def _map_shape(self, mark: Item, item: Item, frame: Box) -> Element | None:
        fill, (stroke, width) = _paint(item, "fill"), _stroke(item)
        side = math.sqrt((frame[2] - frame[0]) * (frame[3] - frame[1]) / len(mark["items"]) / 2)
        if fill:  # a share under 1 keeps its box from being painted as a backdrop
            return Element(self._layer(mark, "area"), frame, fill, side, side, stroke, width, ink_share=0.99)
        return stroke and Element(self._layer(mark, "line"), frame, stroke, side, width, path=[frame[:2], frame[2:]])


def _symbol(layer: Layer, item: Item, x: float, y: float) -> Element | None:
    fill, (stroke, width) = _paint(item, "fill"), _stroke(item)
    shape, side = str(item.get("shape") or "circle"), math.sqrt(max(_number(item, "size", 64), 0))
    if not side or not (fill or stroke):
        return None
    long, short = side, side if shape != "stroke" else 0
    if shape[0] in "Mm" and (points := [point for part, _ in flatten_path(shape) for point in part]):
        left, top, right, bottom = bounds_of(points)
        short, long = sorted((side * (right - left) / 2, side * (bottom - top) / 2))
    if not short and not stroke:
        return None
    reach = (long + width) / 2
    element = Element(
        layer, (x - reach, y - reach, x + reach, y + reach), fill or stroke, 2 * reach, short + width, form=shape
    )
    if fill and short:
        element.outline, element.outline_width = stroke, width
    else:
        element.paint, element.ink_share = stroke, min(0.99, ring_share(element.thickness, width))
    if shape != "circle" and "angle" in item:
        element.angle_deg = -_number(item, "angle")
    return element


def _text(layer: Layer, item: Item, x: float, y: float) -> Element | None:
    content = item.get("text")
    lines = [str(line) for line in (content if isinstance(content, list) else [content]) if line is not None]
    size, paint = _number(item, "fontSize", 11), _paint(item, "fill") or _paint(item, "stroke")
    if not "".join(lines).strip() or size <= 0 or paint is None:
        return None
    width = min(LETTER_WIDTH_EM * size * max(map(len, lines)), _number(item, "limit") or math.inf)
    left = _number(item, "dx") - width * {"center": 0.5, "right": 1}.get(str(item.get("align")), 0)
    top = _number(item, "dy") - size * {"top": 0, "line-top": 0, "middle": 0.5, "bottom": 1}.get(
        str(item.get("baseline")), 0.8
    )
    theta, radius, turn = _number(item, "theta"), _number(item, "radius"), math.radians(_number(item, "angle"))
    x, y, cos, sin = x + radius * math.sin(theta), y - radius * math.cos(theta), math.cos(turn), math.sin(turn)
    corners = [(u, v) for u in (left, left + width) for v in (top, top + size * len(lines))]
    box = bounds_of([(x + u * cos - v * sin, y + u * sin + v * cos) for u, v in corners])
    return Element(layer, box, paint, size, size, *_stroke(item), text=" ".join(lines))


def _line(layer: Layer, item: Item, points: list[Point], paint: Rgba | None, width: float) -> Element | None:
    box, dashes = bounds_of(points), _dashes(item)
    length = math.hypot(box[2] - box[0], box[3] - box[1])
    if paint is None or not length:
        return None
    return Element(layer, box, paint, length, width, form=dashes, ink_share=dash_share(dashes), path=points)


def _rule(layer: Layer, item: Item, x: float, y: float) -> Element | None:
    run, drop = (_number(item, f"{axis}2", _number(item, axis)) - _number(item, axis) for axis in "xy")
    if element := _line(layer, item, [(x, y), (x + run, y + drop)], *_stroke(item)):
        element.angle_deg = math.degrees(math.atan2(-drop, run))
    return element


def _series(layer: Layer, marktype: str, items: list[Item], origin: Point) -> Element | None:
    points = [(origin[0] + _number(item, "x"), origin[1] + _number(item, "y")) for item in items]
    first = items[0]
    if marktype == "line":
        return _line(layer, first, points, *_stroke(first))
    if marktype == "polygon":
        return _filled(layer, first, points)
    if marktype == "trail":
        return _line(layer, first, points, _paint(first, "fill"), max(_number(item, "size", 1) for item in items))
    spans = [(_number(item, "width"), _number(item, "height")) for item in items]
    across = first.get("orient") == "horizontal"
    border = (
        points + [(x + w * across, y + h * (not across)) for (x, y), (w, h) in zip(points, spans, strict=True)][::-1]
    )
    return _filled(layer, first, border, max(abs(span[not across]) for span in spans))


def _area(layer: Layer, item: Item, x: float, y: float) -> Element | None:
    if "outerRadius" in item:
        start, end, inner, outer = (
            _number(item, key) for key in ("startAngle", "endAngle", "innerRadius", "outerRadius")
        )
        turns = [start + (end - start) * step / 24 for step in range(25)]
        border = [
            (x + r * math.sin(t), y - r * math.cos(t)) for r, ts in ((outer, turns), (inner, turns[::-1])) for t in ts
        ]
        return _filled(layer, item, border, min(abs(outer - inner), abs(end - start) * (outer + inner) / 2))
    if isinstance(item.get("path"), str):
        points = [(x + u, y + v) for part, _ in flatten_path(item["path"]) for u, v in part]
        return _filled(layer, item, points) if points else None
    return _filled(layer, item, [(x, y), (x + _number(item, "width"), y + _number(item, "height"))])


def _filled(layer: Layer, item: Item, border: list[Point], thickness: float | None = None) -> Element | None:
    box, fill, (stroke, width) = bounds_of(border), _paint(item, "fill"), _stroke(item)
    short, long = sorted((box[2] - box[0], box[3] - box[1]))
    unknown = isinstance(item.get("fill"), dict)
    if not (fill or stroke or unknown) or not (short or (stroke and long)):
        return None
    if fill or unknown:
        short = short if thickness is None else thickness
        return Element(layer, box, fill, long, short, stroke, width, path=border if len(border) > 2 else ())
    return Element(layer, box, stroke, long, width, ink_share=0.99)
