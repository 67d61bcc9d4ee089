"""Gathers pieces into layers, and infers what their colours and sizes encode."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from perceptdocs.check.geometry import Box, box_area, gap_to
from perceptdocs.check.readers.drawing import Scale
from perceptdocs.check.roles.legends import Entry
from perceptdocs.check.roles.pieces import Piece
from perceptdocs.check.roles.ramps import chained, is_ramp
from perceptdocs.check.roles.scene import LARGEST_MARKER_PX, MOST_CATEGORIES, Element, Layer, Scene
from perceptdocs.check.roles.textures import lies_on
from perceptdocs.models.color import Rgb

_NAMES = {"point": "points", "line": "lines", "area": "filled shapes", "text": "texts"}
_RAMP_SAMPLES = 21


@dataclass
class Guides:
    entries: list[Entry]
    bars: list[list[Rgb]]
    """The colours along each colour bar."""
    is_tiled: bool


def fill_layers(scene: Scene, pieces: list[Piece], guides: Guides) -> None:
    legend = _legend_scale(guides, pieces)
    keyed = set(legend.colors)
    layers: dict[Hashable, Layer] = {}
    for piece in pieces:
        element, stated = piece.element, piece.stated
        paints = (element.paint, element.outline) if keyed and piece.role == "data" and piece.kind != "text" else ()
        is_keyed = any(paint and paint[:3] in keyed for paint in paints)
        if (key := (stated, piece.role, piece.kind, is_keyed)) not in layers:
            name = {"grid": "gridlines", "data": _NAMES[piece.kind]}.get(piece.role, f"{piece.role} labels")
            layers[key] = layer = Layer(stated.name if stated else name, piece.role, piece.kind)
            if stated:
                layer.scale, layer.channels = stated.scale, stated.channels
                layer.source, layer.view = stated.source, stated.view
            elif is_keyed:
                layer.scale, layer.channels = legend, {"color"}
        scene.add(element, layers[key])
    for layer in scene.data("point", "line", "area"):
        if layer.source:
            continue
        if layer.kind == "point" and len({round(element.size, 1) for element in layer.elements}) > 3:
            layer.channels.add("size")
        if not layer.scale:
            _infer_scale(scene, layer, pieces, guides)
    shown = [layer for layer in scene.layers if layer.scale is legend]
    if len(shown) == 1 and _is_by_position(shown[0], pieces, has_legend=True):
        legend.repeated_by = "position"


def _legend_scale(guides: Guides, pieces: list[Piece]) -> Scale:
    """With the colours that the data has too. One comes twice if two entries look just the same."""
    entries = guides.entries
    data = [piece.element for piece in pieces if piece.role == "data" and piece.kind != "text" and not piece.stated]
    fills, outlines = ({paint[:3] for e in data if (paint := getattr(e, part))} for part in ("paint", "outline"))
    shared = set.intersection(*(set(entry.colors) for entry in entries)) if entries else set()
    plots = _plots(pieces)
    looks: dict[Hashable, tuple[Rgb, set[str]]] = {}
    for entry in entries:
        # All the swatches may have one fill, and differ by their outline.
        own = [paint for paint in sorted(entry.colors, key=shared.__contains__) if paint in fills or paint in outlines]
        if own:
            look = entry.look, entry.legend, _plot_at(entry.key, plots)
            looks.setdefault(look, (own[0], set()))[1].add(entry.label.element.text)
    colors = list(dict.fromkeys(paint for paint, _ in looks.values()))
    repeats = [paint for paint, words in looks.values() if sum(any(map(str.isalpha, word)) for word in words) > 1]
    labels = [entry.label.element.text for entry in entries]
    if sum(not any(map(str.isalpha, label)) for label in labels) > len(labels) / 2:
        if len(fills - set(colors)) > MOST_CATEGORIES:
            return Scale("ordered")  # the entries only sample a scale
        if len(colors) > 2 and (guides.is_tiled or is_ramp(colors)):
            return Scale("ordered", colors, has_legend=True, is_stepped=True, middle=None)
    forms = {(piece.kind, piece.element.form) for entry in entries for piece in entry.swatches}
    # A square says nothing about the form of the marks.
    plain = next(iter(forms))[0] if len(forms) == 1 and forms != {("point", "square")} else None
    return Scale(
        "categorical", colors + repeats if len(colors + repeats) > 1 else [], has_legend=True, plain_keys=plain
    )


def _infer_scale(scene: Scene, layer: Layer, pieces: list[Piece], guides: Guides) -> None:
    paints = {element.paint[:3] for element in layer.elements if element.paint}
    if len(paints) < 2:
        return
    layer.channels.add("color")
    for other in scene.data("point", "line", "area"):
        if other.scale and other is not layer and paints == {e.paint[:3] for e in other.elements if e.paint}:
            layer.scale = other.scale  # such as lines and their markers
            return
    if bar := next((bar for bar in guides.bars if len(paints) > 2 and lies_on(list(paints), bar)), None):
        steps = [paint for paint in dict.fromkeys(bar) if bar.count(paint) > len(bar) / 64]
        is_stepped = sum(map(bar.count, steps)) > 0.8 * len(bar) and len(steps) <= _RAMP_SAMPLES
        samples = [bar[round(step * (len(bar) - 1) / (_RAMP_SAMPLES - 1))] for step in range(_RAMP_SAMPLES)]
        layer.scale = Scale("ordered", steps if is_stepped else samples, None, True, is_stepped, middle=None)
        return
    own = [piece for piece in pieces if piece.element.layer is layer]
    keyed = {
        piece.element.paint[:3]
        for piece in pieces
        if piece.role == "legend" and piece.kind != "text" and piece.element.paint
    }
    has_legend = len(keyed & paints) > 1 or (
        layer.kind != "line" and len(paints) > MOST_CATEGORIES and bool(guides.bars or guides.entries)
    )
    # With no legend, a ramp stands for numbers if one call of a library drew all its colours.
    one_call = own[0].hint == "data" and all(piece.item.group is own[0].item.group for piece in own)
    is_picture = any(piece.texture and piece.texture.kind == "image" for piece in own)
    is_ordered = (
        (len(paints) > MOST_CATEGORIES and (has_legend or one_call or bool(chained(list(paints)))))
        or is_picture
        or (guides.is_tiled and layer.kind == "area")
        or (one_call and len(paints) > 4 and bool(chained(list(paints))))
        or (is_ramp(paints) and (one_call or has_legend))
    )
    layer.scale = Scale("ordered" if is_ordered else "categorical", has_legend=has_legend)
    if not is_ordered and _is_by_position(layer, pieces, has_legend):
        layer.scale.repeated_by = "position"


def _plots(pieces: list[Piece]) -> list[Box]:
    """Panels and frames, smallest first."""
    frames = (p for p in pieces if p.role == "panel" or (p.role == "axis" and len(p.element.path) > 3))
    boxes = [piece.element.box for piece in frames if piece.hint != "legend"][:200]
    # The tile behind a legend key is a panel too.
    return sorted((box for box in boxes if box_area(box) > LARGEST_MARKER_PX**2), key=box_area)


def _plot_at(element: Element, plots: list[Box]) -> Box | None:
    return next((box for box in plots if not gap_to(element.center, box)), None)


def _is_by_position(layer: Layer, pieces: list[Piece], has_legend: bool) -> bool:
    """Each area has a colour of its own, or each plot has."""
    if layer.kind == "area" and not has_legend and len({e.paint for e in layer.elements}) == len(layer.elements):
        return True
    plots = _plots(pieces)
    colors: dict[Box | None, set[object]] = defaultdict(set)
    for element in layer.elements[:: len(layer.elements) // 500 + 1]:
        colors[_plot_at(element, plots)].add(element.paint)
    return len(colors) > 1 and all(len(paints) == 1 for paints in colors.values())
