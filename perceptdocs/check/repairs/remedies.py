"""The edits that --fix can make to a Vega-Lite spec."""

import copy
import math
import re
from collections.abc import Iterator
from typing import Any

from perceptdocs.check.readers import vega_lite
from perceptdocs.check.readers.vega_data import Spec
from perceptdocs.data.catalog import value
from perceptdocs.rules.series import DASHES

_DEFAULT_FONT_PX, _DEFAULT_VIEW_PX, _DEFAULT_STEP_PX = 10, 300, 20
_FONT_SIZES = {
    "axis": ("labelFontSize", "titleFontSize"),
    "title": ("fontSize", "subtitleFontSize"),
    "text": ("fontSize",),
}
_FONT_SIZES |= dict.fromkeys(("legend", "header"), _FONT_SIZES["axis"])
_OPACITIES = ("opacity", "fillOpacity", "strokeOpacity")


def nodes(node: Any) -> Iterator[Spec]:
    """Every object in the spec, except the user's data."""
    if isinstance(node, dict):
        yield node
    for key, child in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        if key not in ("values", "datasets", "usermeta"):
            yield from nodes(child)


def apply(spec: Spec, name: str, target: Any, marks: list[str], *, insist: bool, room: float) -> None:
    """`insist` is set once a gentler edit has been tried. The plot may grow by the factor `room`."""
    named = ((re.sub(r"\W", "_", unit) + "_", view) for unit, _, view in vega_lite.unit_names(spec))
    units = [view for unit, view in named if any(unit in mark for mark in marks)]
    if name == "font-size":
        _enlarge_text(spec, math.ceil(target), 1 if insist else room)
    elif name == "text-color":
        _recolor_text(spec, units, target)
    elif name == "grid":
        _restyle_grid(spec, target[0], math.ceil(100 * target[1]) / 100)
    elif name == "scheme":
        _recolor_marks(spec, units, target)
    elif name == "palette":
        _recolor_marks(spec, units, {"range": target})
    elif name == "palette-and-form":
        _recolor_marks(spec, units, {"range": target[0]})
        _add_forms(spec, units, target[1])
    for unit in units:
        if name == "mark-size":
            _enlarge_points(unit, target)
        elif name == "opaque":
            _make_opaque(unit)
        elif name == "strengthen":
            _strengthen(unit, target[0], target[1], insist)


def _config(spec: Spec, part: str) -> Spec:
    found: Spec = spec.setdefault("config", {}).setdefault(part, {})
    return found


def _drop(spec: Spec, *keys: str) -> None:
    for node in list(nodes(spec)):
        for key in keys:
            node.pop(key, None)


def _mark(unit: Spec) -> Spec:
    if isinstance(unit["mark"], str):
        unit["mark"] = {"type": unit["mark"]}
    mark: Spec = unit["mark"]
    return mark


def _raise_to(node: Spec, key: str, least: float) -> None:
    if not isinstance(node.get(key), int | float) or node[key] < least:
        node[key] = least


def _constant(unit: Spec, channel: str) -> Spec | None:
    definition = (unit.get("encoding") or {}).get(channel)
    return definition if isinstance(definition, dict) and set(definition) == {"value"} else None


def _raise_given(unit: Spec, channel: str, least: float) -> None:
    """Raise a fixed value wherever the unit sets one."""
    for node, key in ((_constant(unit, channel), "value"), (_mark(unit), channel)):
        if node and key in node:
            _raise_to(node, key, least)


def _enlarge_text(spec: Spec, size: int, room: float) -> None:
    given = [(node, key) for node in nodes(spec) for key in node if key == "fontSize" or key.endswith("FontSize")]
    labels = [node[key] for node, key in given if key == "labelFontSize" and isinstance(node[key], int | float)]
    growth = size / max([_DEFAULT_FONT_PX, *labels])
    for node, key in given + [(_config(spec, part), key) for part, keys in _FONT_SIZES.items() for key in keys]:
        _raise_to(node, key, size)
    for _, _, unit in vega_lite.unit_names(spec):
        if _mark(unit)["type"] == "text":
            _raise_given(unit, "size", size)
    if growth > 1.5:
        _make_room(spec, size, min(growth, room))


def _make_room(spec: Spec, font_px: int, zoom: float) -> None:
    """Much larger labels would be cut off, or crowd out the plot."""
    for guide in ("axis", "legend"):
        _config(spec, guide).update(labelLimit=18 * font_px, titleLimit=30 * font_px)
    _config(spec, "legend").update(symbolSize=round((0.7 * font_px) ** 2), symbolStrokeWidth=round(font_px / 8))
    _config(spec, "axis").update(labelSeparation=font_px // 2, labelPadding=font_px // 4)
    for kind in ("axisQuantitative", "axisTemporal"):
        _config(spec, kind).setdefault("tickCount", 4)
    view = _config(spec, "view")
    view["step"] = max(view.get("step", _DEFAULT_STEP_PX), round(1.3 * font_px))
    for key in ("continuousWidth", "continuousHeight"):
        view[key] = round(view.get(key, _DEFAULT_VIEW_PX) * zoom)
    for _, child in vega_lite.views(spec):
        for side in ("width", "height"):
            if isinstance(child.get(side), int | float):
                child[side] = round(child[side] * zoom)
            elif isinstance(child.get(side), dict) and "step" in child[side]:
                _raise_to(child[side], "step", view["step"])


def _restyle_grid(spec: Spec, paint: str, width: float) -> None:
    _drop(spec, "gridColor", "gridOpacity", "gridWidth")
    _config(spec, "axis").update(gridColor=paint, gridWidth=width)
    if width > 1:  # keep the data in front
        _raise_to(_config(spec, "line"), "strokeWidth", width * value("detail-visible.line_to_grid_width"))


def _recolor_text(spec: Spec, units: list[Spec], ink: str) -> None:
    for unit in units:
        _set_color(unit, ink)
        _make_opaque(unit)
    if not units:
        _drop(spec, "labelColor", "titleColor", "subtitleColor", "labelOpacity", "titleOpacity")
        for guide in ("axis", "legend", "header"):
            _config(spec, guide).update(labelColor=ink, titleColor=ink)
        _config(spec, "title").update(color=ink, subtitleColor=ink)
        for _, view in vega_lite.views(spec):
            if isinstance(view.get("title"), dict):
                view["title"].pop("color", None)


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
        mark = _mark(unit)
        channel = {"line": "strokeDash", "point": "shape", "circle": "shape"}.get(mark["type"])
        if not channel or not colors or channel in mark or any(channel in (v.get("encoding") or {}) for v in above):
            continue
        # The same field, title and domain make Vega-Lite merge the two legends.
        form = copy.deepcopy({key: item for key, item in colors[-1].items() if key not in ("param", "test", "empty")})
        form["scale"] = {key: item for key, item in (form.get("scale") or {}).items() if key == "domain"}
        if channel == "strokeDash":
            form["scale"]["range"] = dashes
            _config(spec, "legend").setdefault("symbolSize", round((14 * line_width) ** 2))
        elif mark["type"] == "circle":
            mark.update(type="point", filled=True)
        unit.setdefault("encoding", {})[channel] = form


def _set_color(unit: Spec, paint: str) -> None:
    """Replace a fixed colour. A colour that comes from the data overrides this one."""
    _mark(unit)["color"] = paint
    for channel in vega_lite.COLOR_CHANNELS:
        if constant := _constant(unit, channel):
            constant["value"] = paint
        elif channel in unit["mark"]:
            unit["mark"][channel] = paint


def _enlarge_points(unit: Spec, diameter: float) -> None:
    area, mark = math.ceil(diameter) ** 2, _mark(unit)
    if mark["type"] not in ("point", "circle", "square"):
        return
    if mark["type"] == "point" and not mark.get("filled") and diameter > 12:
        _raise_to(mark, "strokeWidth", round(diameter / 6))
    definition = (unit.get("encoding") or {}).get("size") or {}
    if "value" in definition:
        # Selected and unselected marks keep their proportion.
        sizes = [node for node in nodes(definition) if isinstance(node.get("value"), int | float)]
        growth = max(1, area / max(min((node["value"] for node in sizes), default=area), 0.01))
        for node in sizes:
            node["value"] = round(node["value"] * growth)
    elif definition:
        definition["scale"] = (definition.get("scale") or {}) | {"range": [area // 4, 4 * area]}
    else:
        _raise_to(mark, "size", area)


def _make_opaque(unit: Spec) -> None:
    for channel in _OPACITIES:
        _mark(unit).pop(channel, None)
        if _constant(unit, channel):
            del unit["encoding"][channel]
    unit["mark"]["opacity"] = 1


def _strengthen(unit: Spec, width: float, paint: str, insist: bool) -> None:
    mark = _mark(unit)
    _make_opaque(unit)
    _enlarge_points(unit, width)
    if mark["type"] in ("line", "rule", "tick"):
        _raise_to(mark, "thickness" if mark["type"] == "tick" else "strokeWidth", math.ceil(width))
    if mark["type"] in ("line", "rule"):
        for channel in ("size", "strokeWidth"):
            _raise_given(unit, channel, math.ceil(width))
    if insist:
        _set_color(unit, paint)
