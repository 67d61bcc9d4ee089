"""The edits that --fix can make to a Vega-Lite spec."""

import copy
import math
import re
from collections.abc import Iterator
from typing import Any

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.repairs.vega_lite import labels
from perceptdocs.checker.repairs.vega_lite.edits import (
    channel_of,
    config,
    given,
    mark_of,
    nodes,
    raise_channel,
    raise_to,
)
from perceptdocs.checker.repairs.vega_lite.inventory import Inventory, Item, number
from perceptdocs.data.catalog import value
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.rules.series import DASHES

_OPACITIES = ("opacity", "fillOpacity", "strokeOpacity")
_NO_PAINT = (None, "", "none", "transparent")


def apply(
    spec: Spec, name: str, target: Any, marks: list[str], *, insist: bool, room: labels.Room, drawn: Inventory
) -> None:
    """`insist` is set once a gentler edit has been tried. `drawn` is what the spec draws now."""
    found = [(unit, drawn.items(own)) for unit, own in _owners(spec, marks) if own]
    units = [unit for unit, _ in found]
    if name == "font-size" and not marks:
        labels.enlarge_guides(spec, math.ceil(target), drawn, (1, 1) if insist else room)
    elif name == "spread-labels":
        labels.spread(spec, target, bool(marks), drawn, room)
    elif name == "uncut-labels":
        labels.uncut(spec, found, insist)
    elif name == "whole-labels":
        labels.unlimit(spec, drawn)
    elif name == "clear-axes":
        labels.clear_axes(spec, drawn)
    elif name == "key-size":
        labels.enlarge_keys(spec, math.ceil(target) ** 2, drawn)
    elif name == "plot-size":
        labels.restore_plot(spec, target)
    elif name == "text-color" and not marks:
        _recolor_guides(spec, target, None if insist else drawn.background)
    elif name == "grid":
        _restyle_grid(spec, target[0], math.ceil(100 * target[1]) / 100, drawn)
    elif name == "scheme":
        _recolor_marks(spec, units, target)
    elif name == "palette":
        _recolor_marks(spec, units, {"range": target})
    elif name == "palette-and-form":
        _recolor_marks(spec, units, {"range": target[0]})
        _add_forms(spec, units, target[1])
    for unit, items in found:
        if name == "font-size":
            labels.enlarge_marks(spec, unit, math.ceil(target), items)
        elif name == "text-color":
            _set_color(unit, target)
            _make_opaque(unit)
        elif name == "mark-size":
            _enlarge_points(unit, target, items)
        elif name == "opaque":
            _make_opaque(unit, target or 1)
        elif name == "strengthen":
            _strengthen(unit, target[0], target[1], items, insist)


def _owners(spec: Spec, marks: list[str]) -> Iterator[tuple[Spec, list[str]]]:
    """Each unit with those of the Vega marks that it draws."""
    named = [(re.sub(r"\W", "_", name) + "_", unit) for name, _, unit in vega_lite.unit_names(spec)]
    # Vega-Lite splits a line with points, or an area with a line, into layers that have lost its name.
    strays = [mark for mark in marks if not any(name in mark for name, _ in named)]
    for name, unit in named:
        mark = unit["mark"] if isinstance(unit["mark"], dict) else {"type": unit["mark"]}
        settings = spec.get("config", {}).get(mark["type"], {}) | mark
        overlaid = any(settings.get(key) not in (None, False) for key in ("point", "line"))
        is_split = mark["type"] in ("line", "area") and (overlaid or channel_of(unit, "shape"))
        yield unit, strays if is_split else [mark for mark in marks if name in mark]


def _constant(unit: Spec, channel: str) -> Spec | None:
    definition = channel_of(unit, channel)
    return definition if set(definition) == {"value"} else None


def _least(items: list[Item], key: str, default: float) -> float:
    return min((number(item, key, default) for item in items), default=default)


def _restyle_grid(spec: Spec, paint: str, width: float, drawn: Inventory) -> None:
    """Lines that a condition singles out keep their colour, and hidden ones stay hidden."""
    for node, key in given(spec, "gridColor", "gridOpacity"):
        holder, slot = (node[key], "value") if isinstance(node[key], dict) else (node, key)
        if holder.get(slot) not in (*_NO_PAINT, 0):
            holder[slot] = paint if key == "gridColor" else 1
    config(spec, "axis").setdefault("gridColor", paint)
    for node, key in [*given(spec, "gridWidth"), (config(spec, "axis"), "gridWidth")]:
        raise_to(node, key, width, 1)
    if width > 1:  # keep the data in front
        lines = [item for items in drawn.marks.values() for item in items if item["type"] == "line"]
        least = width * value("detail-visible.line_to_grid_width")
        raise_to(config(spec, "line"), "strokeWidth", least, _least(lines, "strokeWidth", 2))


def _recolor_guides(spec: Spec, ink: str, background: Any) -> None:
    """A colour that can be read on the background stays, since it may tie an axis to its series."""
    titles = [view["title"] for _, view in vega_lite.views(spec) if isinstance(view.get("title"), dict)]
    places = [(title, "color") for title in (*titles, config(spec, "title")) if "color" in title]
    for node, key in places + given(spec, "labelColor", "titleColor", "subtitleColor"):
        for holder, slot in given(node[key], "value") or [(node, key)]:
            if isinstance(holder[slot], str) and holder[slot] not in _NO_PAINT and not _reads(holder[slot], background):
                holder[slot] = ink
    for node, key in given(spec, "labelOpacity", "titleOpacity"):
        raise_to(node, key, 1)
    for part in ("axis", "legend", "header", "title"):
        for key in ("color", "subtitleColor") if part == "title" else ("labelColor", "titleColor"):
            config(spec, part).setdefault(key, ink)


def _reads(paint: str, background: Any) -> bool:
    try:
        ratio = color.wcag_ratio(color.parse(paint), color.parse(str(background)))
    except InputError:
        return False
    return bool(ratio >= value("text-legible.wcag_text_ratio"))


def _recolor_marks(spec: Spec, units: list[Spec], colors: Spec) -> None:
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
        _set_color(unit, paint)


def _add_forms(spec: Spec, units: list[Spec], line_width: float) -> None:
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
            config(spec, "legend").setdefault("symbolSize", round((14 * line_width) ** 2))
        elif mark["type"] == "circle":
            mark.update(type="point", filled=True)
        unit.setdefault("encoding", {})[channel] = form


def _set_color(unit: Spec, paint: str) -> None:
    """Replace a fixed colour. One that comes from the data or an expression stays, and so does a hollow mark."""
    mark = mark_of(unit)
    mark.setdefault("color", paint)
    for channel in vega_lite.COLOR_CHANNELS:
        node, key = (constant, "value") if (constant := _constant(unit, channel)) else (mark, channel)
        if isinstance(node.get(key), str) and node[key] not in _NO_PAINT:
            node[key] = paint


def _enlarge_points(unit: Spec, diameter: float, items: list[Item]) -> None:
    area, mark = math.ceil(diameter) ** 2, mark_of(unit)
    if mark["type"] in ("line", "area") and (dots := [item for item in items if item["type"] == "symbol"]):
        point = mark["point"] if isinstance(mark.get("point"), dict) else {}
        raise_to(point, "size", area, _least(dots, "size", 30))
        if point and mark.get("point") != "transparent":
            mark["point"] = point
    if mark["type"] not in ("point", "circle", "square"):
        return
    if mark["type"] == "point" and not mark.get("filled") and diameter > 12:
        raise_to(mark, "strokeWidth", round(diameter / 4), _least(items, "strokeWidth", 2))
    definition = channel_of(unit, "size")
    if "value" in definition:
        # Selected and unselected marks keep their proportion.
        sizes = [node for node in nodes(definition) if isinstance(node.get("value"), int | float)]
        growth = max(1, area / min((node["value"] for node in sizes if node["value"] > 0), default=area))
        for node in sizes:
            node["value"] = math.ceil(round(node["value"] * growth, 6))
        raise_channel(unit, "size", area)
    elif definition and (scale := definition.get("scale", {})) is not None:
        largest = max((number(item, "size") for item in items), default=0)
        if isinstance(scale.get("range"), list) and 0 < largest < area:
            growth = 4 * area / largest
            scale["range"] = [
                math.ceil(end * growth) if isinstance(end, int | float) else end for end in scale["range"]
            ]
        elif "range" not in scale:
            raise_to(scale, "rangeMin", area // 4, _least(items, "size", 0))
            raise_to(scale, "rangeMax", max(4 * area, math.ceil(largest) + area))
            definition["scale"] = scale
    else:
        raise_to(mark, "size", area, _least(items, "size", 30))


def _make_opaque(unit: Spec, least: float = 1) -> None:
    mark = mark_of(unit)
    for channel in _OPACITIES:
        node, key = (constant, "value") if (constant := _constant(unit, channel)) else (mark, channel)
        if key in node or channel == "opacity":
            raise_to(node, key, least)


def _strengthen(unit: Spec, width: float, paint: str, items: list[Item], insist: bool) -> None:
    mark, least = mark_of(unit), math.ceil(width)
    _make_opaque(unit)
    _enlarge_points(unit, width, items)
    if mark["type"] == "tick":
        raise_to(mark, "thickness", least, min(_least(items, side, 1) for side in ("width", "height")))
    elif mark["type"] in ("line", "rule") and all(item["type"] != "symbol" for item in items):
        raise_to(mark, "size" if "size" in mark else "strokeWidth", least, _least(items, "strokeWidth", 1))
        for channel in ("size", "strokeWidth"):
            raise_channel(unit, channel, least)
    if insist:
        _set_color(unit, paint)
