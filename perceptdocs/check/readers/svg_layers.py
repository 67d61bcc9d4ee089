"""Gathers an SVG's pieces into layers, and infers what their colours and sizes encode."""

import math
from collections import defaultdict

from perceptdocs.check.readers.svg_pieces import Drawn, Piece, pieces_of
from perceptdocs.check.readers.svg_roles import assign_roles, is_color_bar
from perceptdocs.check.roles.scene import MOST_CATEGORIES, Box, Kind, Layer, Role, Scale, Scene, touches
from perceptdocs.data.catalog import rules
from perceptdocs.models.color import Rgb

_NAMES = {"point": "points", "line": "lines", "area": "filled shapes", "text": "texts"}
_DATA_RULES = ("detail-visible", "mark-size", "color-distinct", "color-order")


def fill_scene(scene: Scene, drawn: list[Drawn]) -> None:
    pieces = [piece for item in drawn for piece in pieces_of(item)]
    tiled = assign_roles(scene, pieces)
    layers: dict[tuple[Role, Kind], Layer] = {}
    for piece in pieces:
        if (key := (piece.role, piece.kind)) not in layers:
            name = {"grid": "gridlines", "data": _NAMES[piece.kind]}.get(piece.role, f"{piece.role} labels")
            layers[key] = Layer(name, *key)
        piece.element.layer = layers[key]
        scene.add(piece.element)
    for layer in scene.data("point", "line", "area"):
        _infer_encoding(layer, pieces, tiled)
    if not any(piece.kind == "text" for piece in pieces):
        scene.unknown["text-legible"] = "No text was found. Letters converted to outlines cannot be measured."
    if not scene.data("point", "line", "area"):
        scene.unknown |= dict.fromkeys(_DATA_RULES, "No data marks were recognised.")
    if any(piece.drawn.fill == "image" and not is_color_bar(piece) for piece in pieces):
        scene.unknown |= dict.fromkeys(_DATA_RULES, "Part of the chart is an embedded image. Check it as a PNG.")
    if all(piece.role == "panel" for piece in pieces):
        scene.unknown = dict.fromkeys(rules(), "The SVG draws nothing but a background.")


def _infer_encoding(layer: Layer, pieces: list[Piece], tiled: bool) -> None:
    paints = {element.paint[:3] for element in layer.elements if element.paint}
    if layer.kind == "point" and len({round(element.size, 1) for element in layer.elements}) > 3:
        layer.channels.add("size")
    if len(paints) < 2:
        return
    layer.channels.add("color")
    legend = [piece for piece in pieces if piece.role == "legend"]
    ordered = (
        len(paints) > MOST_CATEGORIES
        or (tiled and layer.kind == "area")
        or (layer.kind != "line" and any(map(is_color_bar, legend)))
        or (_is_ramp(paints) and _stands_for_numbers(layer, pieces, legend))
    )
    layer.scale = Scale("ordered" if ordered else "categorical", has_legend=bool(legend))
    one_each = layer.kind == "area" and not legend and len(paints) == len(layer.elements)
    if not ordered and (one_each or _one_color_per_plot(layer, pieces)):
        layer.scale.repeated_by = "position"


def _is_ramp(paints: set[Rgb]) -> bool:
    """From dark to light, the colours follow a nearly straight path."""
    ordered = sorted(paints, key=sum)
    return len(paints) > 4 and sum(map(math.dist, ordered, ordered[1:])) < 1.6 * math.dist(ordered[0], ordered[-1])


def _stands_for_numbers(layer: Layer, pieces: list[Piece], legend: list[Piece]) -> bool:
    """The legend's labels are numbers; or, with no legend, one call of a library drew all the colours."""
    if labels := [piece.element.text for piece in legend if piece.kind == "text"]:
        return sum(not any(map(str.isalpha, label)) for label in labels) > len(labels) / 2
    own = [piece.drawn for piece in pieces if piece.element.layer is layer]
    return own[0].hint == "data" and all(drawn.group is own[0].group for drawn in own)


def _one_color_per_plot(layer: Layer, pieces: list[Piece]) -> bool:
    frames = [p.element.box for p in pieces if p.role == "panel" or (p.role == "axis" and len(p.element.path) > 3)]
    frames = sorted(frames[:200], key=lambda box: (box[2] - box[0]) * (box[3] - box[1]))
    colors: dict[Box | None, set[object]] = defaultdict(set)
    for element in layer.elements[:: len(layer.elements) // 500 + 1]:
        middle = (*element.center, *element.center)
        colors[next((frame for frame in frames if touches(frame, middle)), None)].add(element.paint)
    return len(colors) > 1 and all(len(paints) == 1 for paints in colors.values())
