"""Clip paths, filters and shadows."""

import math
import re
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.geometry import EVERYWHERE, Box, Point, bounds_of, box_area, polygon_area
from perceptdocs.checker.readers.affine import Transform
from perceptdocs.checker.readers.svg.shapes import SHAPES, outline
from perceptdocs.checker.readers.svg.style import Style, parse_color
from perceptdocs.checker.readers.svg.values import length, parse_transform, parts_of, reference_in
from perceptdocs.models.color import Rgba

# These blend modes leave colours on a white page as they are, and let what lies beneath show through.
DARKENING = ("multiply", "darken")
_NOWHERE = (0.0, 0.0, 0.0, 0.0)
_RECTANGLE_SHARE = 0.999  # of its box: a rectangle fills more, and a rounded or turned one less
_FEWEST_HALO_SHADOWS = 2  # a single shadow falls to one side of the letters


def clip_box(node: Node, matrix: Transform, viewport: Point, ids: dict[str, Node]) -> tuple[Box, bool]:
    """A box outside which a clip path or mask shows nothing, and whether it shows all that is inside."""
    children = [child for child in node if child.tag in (*SHAPES, "use", "text", "g")]
    if node.tag == "mask" or node.get("clipPathUnits") == "objectBoundingBox":
        return EVERYWHERE, False
    matrix = matrix.transform(parse_transform(node.get("transform", "")))
    parts = []
    for child in children:
        placed = matrix.transform(parse_transform(child.get("transform", "")))
        if child.tag == "use":
            placed = placed.translate(length(child.get("x")), length(child.get("y")))
            child = ids.get(child.get("href", "")[1:], child)
            placed = placed.transform(parse_transform(child.get("transform", "")))
        if child.tag not in SHAPES or re.search("transform|width|clip-path", child.get("style", "")):
            return EVERYWHERE, False
        subpaths, offset = outline(child.tag, child.attrib, viewport)
        parts += [placed.translate(*offset).points(points) for points, _ in subpaths]
    if not parts:
        return _NOWHERE, True
    box = bounds_of([point for points in parts for point in points])
    is_rectangle = len(parts) == 1 and polygon_area(parts[0]) >= _RECTANGLE_SHARE * box_area(box)
    return box, is_rectangle and "clip-path" not in node.attrib


def recoloring(style: Style) -> str | None:
    """The filter or blend mode that changes the colours of what it is given. Shadows and glows do not."""
    if (mode := style.own.get("mix-blend-mode", "normal")) not in ("normal", *DARKENING):
        return f"mix-blend-mode: {mode}"
    text = style.own.get("filter", "none")
    if not text.startswith("url"):
        return f"filter: {text}" if any(not p.startswith(("drop-shadow", "none")) for p in parts_of(text)) else None
    steps = [*style.document.ids.get(reference_in(text) or "", ())]
    if not steps:
        return None
    top = steps[-1][-1] if steps[-1].tag == "feMerge" and len(steps[-1]) else steps[-1]
    keeps = top.tag in ("feMergeNode", "feBlend", "feComposite") and top.get("in") == "SourceGraphic"
    # A flood that is neither cut to the shape nor blurred is a background.
    floods = {"feFlood"} == {step.tag for step in steps} & {"feFlood", "feGaussianBlur"}
    return None if top.tag.lower() == "fedropshadow" or (keeps and not floods) else f"filter: {text}"


def shadow_halo(style: Style) -> tuple[Rgba, float] | None:
    """Shadows on all sides of the letters, as the paint and width of a stroke beneath them."""
    found: list[tuple[Rgba, list[float]]] = []
    for shadow in re.split(r",(?![^(]*\))", style.values.get("text-shadow", "none")):
        sizes = [size for part in parts_of(shadow) if not math.isnan(size := length(part, math.nan))]
        if len(sizes) > 1 and (paint := next(filter(None, map(parse_color, parts_of(shadow))), None)):
            found.append((paint, sizes))
    if len(found) < _FEWEST_HALO_SHADOWS:
        return None
    return found[0][0], 2 * max(max(map(abs, sizes[:2])) + sum(sizes[2:]) / 2 for _, sizes in found)
