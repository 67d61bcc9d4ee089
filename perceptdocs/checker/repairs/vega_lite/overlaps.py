"""Edits that uncover the data of a Vega-Lite spec: the legend's place, the drawing order, and lighter piles."""

import json
from statistics import median

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.repairs.vega_lite.edits import channel_of, config, given, mark_of, nodes, point_area

_BESIDE_PLOT = ("left", "right", "top", "bottom")
_ORDERED_MARKS = ("point", "circle", "square", "bar", "rect", "tick")  # `order` joins the points of the others
_SEE_THROUGH = 0.5  # an opacity at which both of two shapes keep their colours


def move_legends(spec: Spec) -> None:
    """A row of entries goes above the plot, and a column to its right."""
    for node, key in given(spec, "legend"):
        if isinstance(legend := node[key], dict) and legend.get("orient", "right") not in _BESIDE_PLOT:
            legend["orient"] = "top" if legend.get("direction") == "horizontal" else "right"
            for place in ("legendX", "legendY"):
                legend.pop(place, None)


def bring_forward(spec: Spec, unit: Spec, name: str, covers: list[Spec]) -> bool:
    """Draws a view after those that cover it, or one series after the rest of its view. Returns whether it could."""
    if all(cover is not unit for cover in covers):
        return _move_layer(spec, unit, covers)
    above = [view for _, view in vega_lite.views(spec) if any(inner is unit for _, inner in vega_lite.views(view))]
    fields = [color["field"] for view in above for color in vega_lite.color_definitions(view) if "field" in color]
    is_free = not any(channel_of(view, "order") for view in above) and mark_of(unit)["type"] in _ORDERED_MARKS
    if not (name and fields and is_free):
        return False
    test = f"toString(datum[{json.dumps(fields[-1])}]) === {json.dumps(name, ensure_ascii=False)}"
    unit.setdefault("encoding", {})["order"] = {"condition": {"test": test, "value": 1}, "value": 0}
    return True


def _move_layer(spec: Spec, unit: Spec, covers: list[Spec]) -> bool:
    for _, view in vega_lite.views(spec):
        layers = view.get("layer", [])
        own, top = (_last_holding(layers, wanted) for wanted in ([unit], covers))
        if 0 <= own < top:
            # A view is known by its place unless it has a name, and the test of harm must find each again.
            moved = {id(inner) for layer in layers[own : top + 1] for _, inner in vega_lite.views(layer)}
            for name, _, inner in list(vega_lite.unit_names(spec)):
                if id(inner) in moved:
                    inner["name"] = name
            layers.insert(top, layers.pop(own))
            return True
    return False


def _last_holding(layers: list[Spec], units: list[Spec]) -> int:
    wanted = set(map(id, units))
    holding = (n for n, layer in enumerate(layers) if any(id(view) in wanted for _, view in vega_lite.views(layer)))
    return max(holding, default=-1)


def fade(spec: Spec, unit: Spec, alpha: float = _SEE_THROUGH) -> None:
    """An opacity that shows data stays. The legend's keys would fade with the marks, so they are kept solid."""
    definition, mark = channel_of(unit, "opacity"), mark_of(unit)
    holders = [(node, "value") for node in nodes(definition) if "value" in node] if definition else [(mark, "opacity")]
    for node, key in holders:
        if isinstance(now := node.get(key, 1), int | float):
            node[key] = min(now, alpha)
    if any(any(vega_lite.color_definitions(view)) for _, view in vega_lite.views(spec)):
        config(spec, "legend").setdefault("symbolOpacity", 1)


def shrink_points(unit: Spec, diameter_share: float, points: list[Element]) -> None:
    """A size that shows data stays."""
    definition, area = channel_of(unit, "size"), max(1, int(median(map(point_area, points)) * diameter_share**2))
    if set(definition) == {"value"}:
        definition["value"] = area
    elif not definition:
        mark_of(unit)["size"] = area
