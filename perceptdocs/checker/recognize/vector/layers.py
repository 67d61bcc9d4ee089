"""Gathers elements into layers, and finds what their colours and sizes encode."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

from perceptdocs.checker.model.drawing import Kind, Scale
from perceptdocs.checker.model.geometry import Box
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import Element, Layer, Scene
from perceptdocs.checker.recognize.vector.legend_reach import entries_by_panel
from perceptdocs.checker.recognize.vector.scales import Guides, inferred_scale, legend_scale

_NAMES = {"point": "points", "line": "lines", "area": "filled shapes", "text": "texts"}
_MOST_STYLED_SIZES = 3  # markers of more sizes show data by their size


def fill_layers(scene: Scene, elements: list[Element], guides: Guides, plots: dict[Panel, Box]) -> None:
    """Marks of one kind and one scale are a layer, whatever their panel, so that one cause is one finding."""
    scales = _scales(elements, guides, plots)
    layers: dict[Hashable, Layer] = {}
    for element in elements:
        stated, role, kind, scale = element.stated, element.role, element.kind, scales.get(element)
        if (key := (stated, role, kind, scale)) not in layers:
            name = {"grid": "gridlines", "data": _NAMES[kind]}.get(role, f"{role} labels")
            layers[key] = layer = Layer(stated.name if stated else name, role, kind)
            if stated:
                layer.scale, layer.channels = stated.scale, stated.channels
                layer.mark_name, layer.view = stated.mark_name, stated.view
            elif scale:
                layer.scale, layer.channels = scale, {"color"}
        scene.add(element, layers[key])
    for layer in (layer for layer in scene.data("point") if not layer.mark_name):
        sizes: dict[Panel | None, set[float]] = defaultdict(set)
        for mark in layer.elements:
            sizes[mark.panel].add(round(mark.size, 1))
        if max(map(len, sizes.values())) > _MOST_STYLED_SIZES:
            layer.channels.add("size")


def _scales(elements: list[Element], guides: Guides, plots: dict[Panel, Box]) -> dict[Element, Scale | None]:
    """The scale of each mark that the file states nothing of. Panels whose scales agree share one."""
    marks: dict[Panel | None, list[Element]] = defaultdict(list)
    for element in elements:
        if element.role == "data" and element.kind != "text" and not element.stated:
            marks[element.panel].append(element)
    served: dict[tuple[Element, ...], list[Panel | None]] = defaultdict(list)
    entries = entries_by_panel(guides.entries, marks, plots)
    for panel, own in entries.items():
        served[tuple(entry.label for entry in own)].append(panel)
    known: dict[Hashable, Scale] = {}
    found: dict[Element, Scale | None] = {}

    def shared(scale: Scale, kind: Kind | None = None) -> Scale:
        return known.setdefault((kind, repr(scale)), scale)

    for panels in served.values():
        own_guides = replace(guides, entries=entries[panels[0]])
        legend = shared(legend_scale(own_guides, [mark for panel in panels for mark in marks[panel]]))
        keyed = set(legend.colors)
        for panel in panels:
            rest: dict[Kind, list[Element]] = defaultdict(list)
            for mark in marks[panel]:
                if keyed and any(paint and paint[:3] in keyed for paint in (mark.paint, mark.outline)):
                    found[mark] = legend
                else:
                    rest[mark.kind].append(mark)
            by_paints: dict[Hashable, Scale | None] = {}  # lines and their markers have one scale
            for kind, own_marks in rest.items():
                paints = frozenset(mark.paint[:3] for mark in own_marks if mark.paint)
                if paints not in by_paints:
                    scale = inferred_scale(own_marks, paints, own_guides)
                    by_paints[paints] = scale and shared(scale, kind)
                found |= dict.fromkeys(own_marks, by_paints[paints])
    return found
