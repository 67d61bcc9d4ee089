"""Edits to the marks and the grid of a Vega-Lite spec."""

import copy
import math

from perceptdocs.checker.model.geometry import sides_of
from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.scene import Element, Scene
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.repairs.measures import meant_as, stroke_width
from perceptdocs.checker.repairs.vega_lite.edits import (
    NO_PAINT,
    channel_of,
    config,
    given,
    mark_of,
    nodes,
    point_area,
    raise_channel,
    raise_to,
)
from perceptdocs.data.catalog import value
from perceptdocs.rules.series import DASHES

_OPACITIES = ("opacity", "fillOpacity", "strokeOpacity")
_HOLLOW_PX = 12  # a hollow point that is wider needs a thicker stroke than Vega-Lite's
_STROKES_ACROSS = 4  # that stroke fits so often into its width
_KEY_LINE_WIDTHS = 14  # a key this long shows a whole dash pattern
_SIZE_SPAN = 4  # by area: a scale of sizes reaches so many times beyond the needed size, each way


def _constant(unit: Spec, channel: str) -> Spec | None:
    definition = channel_of(unit, channel)
    return definition if set(definition) == {"value"} else None


def _thinnest_stroke(elements: list[Element], default: float) -> float:
    return min((round(stroke_width(element), 2) for element in elements), default=default)


def _is_rule(line: Element) -> bool:
    """Vega draws a rule as a `<line>`, and a line mark as a `<path>`."""
    return line.origin.kind == "<line>"


def restyle_grid(spec: Spec, paint: str, width: float, scene: Scene) -> None:
    """Lines that a condition singles out keep their colour, and hidden ones stay hidden."""
    for node, key in given(spec, "gridColor", "gridOpacity"):
        holder, slot = (node[key], "value") if isinstance(node[key], dict) else (node, key)
        if holder.get(slot) not in (*NO_PAINT, 0):
            holder[slot] = paint if key == "gridColor" else 1
    config(spec, "axis").setdefault("gridColor", paint)
    for node, key in [*given(spec, "gridWidth"), (config(spec, "axis"), "gridWidth")]:
        raise_to(node, key, width, 1)
    if width > 1:  # keep the data in front
        lines = [mark for mark in meant_as(scene, "data") if mark.kind == "line" and not _is_rule(mark)]
        least = width * value("detail-visible.line_to_grid_width")
        raise_to(config(spec, "line"), "strokeWidth", least, _thinnest_stroke(lines, 2))


def recolor(spec: Spec, units: list[Spec], colors: Spec) -> None:
    """The colour may be defined on a layer above the mark."""
    for _, view in vega_lite.views(spec):
        if any(inner is unit for _, inner in vega_lite.views(view) for unit in units):
            for definition in vega_lite.color_definitions(view):
                if (scale := definition.get("scale", {})) is not None:
                    definition["scale"] = {
                        key: item for key, item in scale.items() if key not in ("range", "scheme", "reverse")
                    } | colors
    fixed = [unit for unit in units if not list(vega_lite.color_definitions(unit))]
    for unit, paint in zip(fixed if len(fixed) > 1 else [], colors.get("range", []), strict=False):
        set_color(unit, paint)


def add_forms(spec: Spec, units: list[Spec], line_width: float) -> None:
    """Repeat the colour by a dash or a shape, where that channel is free."""
    dashes = [[1, 0], *([round(part * line_width, 1) for part in dash] for dash in DASHES)]
    for unit in units:
        above = [view for _, view in vega_lite.views(spec) if any(inner is unit for _, inner in vega_lite.views(view))]
        colors = [definition for view in above for definition in vega_lite.color_definitions(view)]
        mark = mark_of(unit)
        channel = {"line": "strokeDash", "point": "shape", "circle": "shape"}.get(mark["type"])
        if not channel or not colors or channel in mark or any(channel in (v.get("encoding") or {}) for v in above):
            continue
        # The same field, title and domain make Vega-Lite merge the two legends.
        form = copy.deepcopy({key: item for key, item in colors[-1].items() if key not in ("param", "test", "empty")})
        form["scale"] = {key: item for key, item in (form.get("scale") or {}).items() if key == "domain"}
        if channel == "strokeDash":
            form["scale"]["range"] = dashes
            config(spec, "legend").setdefault("symbolSize", round((_KEY_LINE_WIDTHS * line_width) ** 2))
        elif mark["type"] == "circle":
            mark.update(type="point", filled=True)
        unit.setdefault("encoding", {})[channel] = form


def set_color(unit: Spec, paint: str) -> None:
    """Replace a fixed colour. One that comes from the data or an expression stays, and so does a hollow mark."""
    mark = mark_of(unit)
    mark.setdefault("color", paint)
    for channel in vega_lite.COLOR_CHANNELS:
        node, key = (constant, "value") if (constant := _constant(unit, channel)) else (mark, channel)
        if isinstance(node.get(key), str) and node[key] not in NO_PAINT:
            node[key] = paint


def enlarge_points(unit: Spec, across: float, elements: list[Element]) -> None:
    area, mark = math.ceil(across) ** 2, mark_of(unit)
    areas = [point_area(element) for element in elements if element.kind == "point"]
    if mark["type"] in ("line", "area") and areas:
        point = mark["point"] if isinstance(mark.get("point"), dict) else {}
        raise_to(point, "size", area, min(areas))
        if point and mark.get("point") != "transparent":
            mark["point"] = point
    if mark["type"] not in ("point", "circle", "square"):
        return
    if mark["type"] == "point" and not mark.get("filled") and across > _HOLLOW_PX:
        raise_to(mark, "strokeWidth", round(across / _STROKES_ACROSS), _thinnest_stroke(elements, 2))
    definition = channel_of(unit, "size")
    if "value" in definition:
        # Selected and unselected marks keep their proportion.
        sizes = [node for node in nodes(definition) if isinstance(node.get("value"), int | float)]
        growth = max(1, area / min((node["value"] for node in sizes if node["value"] > 0), default=area))
        for node in sizes:
            node["value"] = math.ceil(round(node["value"] * growth, 6))
        raise_channel(unit, "size", area)
    elif definition and (scale := definition.get("scale", {})) is not None:
        largest = max(areas, default=0)
        if isinstance(scale.get("range"), list) and 0 < largest < area:
            growth = _SIZE_SPAN * area / largest
            scale["range"] = [
                math.ceil(end * growth) if isinstance(end, int | float) else end for end in scale["range"]
            ]
        elif "range" not in scale:
            raise_to(scale, "rangeMin", area // _SIZE_SPAN, min(areas, default=0))
            raise_to(scale, "rangeMax", max(_SIZE_SPAN * area, math.ceil(largest) + area))
            definition["scale"] = scale
    else:
        raise_to(mark, "size", area, min(areas, default=0))


def make_opaque(unit: Spec, least: float = 1) -> None:
    mark = mark_of(unit)
    for channel in _OPACITIES:
        node, key = (constant, "value") if (constant := _constant(unit, channel)) else (mark, channel)
        if key in node or channel == "opacity":
            raise_to(node, key, least)


def strengthen(unit: Spec, width: float, paint: str | None, elements: list[Element]) -> None:
    mark, least = mark_of(unit), math.ceil(width)
    make_opaque(unit)
    enlarge_points(unit, width, elements)
    if mark["type"] == "tick":
        raise_to(mark, "thickness", least, min((round(sides_of(tick.box)[0], 2) for tick in elements), default=1))
    elif mark["type"] in ("line", "rule") and all(element.kind != "point" for element in elements):
        raise_to(mark, "size" if "size" in mark else "strokeWidth", least, _thinnest_stroke(elements, 1))
        for channel in ("size", "strokeWidth"):
            raise_channel(unit, channel, least)
    if paint:
        set_color(unit, paint)
