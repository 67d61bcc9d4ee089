"""Gathers elements into layers, and finds what their colours and sizes encode."""

from collections.abc import Hashable

from perceptdocs.checker.model.scene import Element, Layer, Scene
from perceptdocs.checker.recognize.vector.scales import Guides, inferred_scale, is_by_position, legend_scale

_NAMES = {"point": "points", "line": "lines", "area": "filled shapes", "text": "texts"}
_MOST_STYLED_SIZES = 3  # markers of more sizes show data by their size


def fill_layers(scene: Scene, elements: list[Element], guides: Guides) -> None:
    legend = legend_scale(guides, elements)
    keyed = set(legend.colors)
    layers: dict[Hashable, Layer] = {}
    for element in elements:
        stated, role, kind = element.stated, element.role, element.kind
        paints = (element.paint, element.outline) if keyed and role == "data" and kind != "text" else ()
        is_keyed = any(paint and paint[:3] in keyed for paint in paints)
        if (key := (stated, role, kind, is_keyed)) not in layers:
            name = {"grid": "gridlines", "data": _NAMES[kind]}.get(role, f"{role} labels")
            layers[key] = layer = Layer(stated.name if stated else name, role, kind)
            if stated:
                layer.scale, layer.channels = stated.scale, stated.channels
                layer.mark_name, layer.view = stated.mark_name, stated.view
            elif is_keyed:
                layer.scale, layer.channels = legend, {"color"}
        scene.add(element, layers[key])
    marks = scene.data("point", "line", "area")
    for layer in (layer for layer in marks if not layer.mark_name):
        if layer.kind == "point" and len({round(mark.size, 1) for mark in layer.elements}) > _MOST_STYLED_SIZES:
            layer.channels.add("size")
        if not layer.scale and (scale := inferred_scale(layer, marks, elements, guides)):
            layer.scale = scale
            layer.channels.add("color")
    shown = [layer for layer in scene.layers if layer.scale is legend]
    if len(shown) == 1 and is_by_position(shown[0], elements, has_legend=True):
        legend.repeated_by = "position"
