"""Walks an SVG tree, and collects what is really drawn."""

import math
import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element as Node

from fontTools.misc.transform import Transform

from perceptdocs.check.bounds import MAX_DEPTH, MAX_ELEMENTS
from perceptdocs.check.options import Options
from perceptdocs.check.readers import svg_shapes as shapes
from perceptdocs.check.readers.svg_document import draw_svg, parse_svg
from perceptdocs.check.readers.svg_layers import fill_scene
from perceptdocs.check.readers.svg_pieces import Drawn
from perceptdocs.check.readers.svg_roles import hint_for
from perceptdocs.check.readers.svg_style import Style, sheet_declarations
from perceptdocs.check.roles.scene import LETTER_WIDTH_EM, Box, Point, Scene, bounds_of, overlap, touches
from perceptdocs.data.catalog import value
from perceptdocs.errors import InputError
from perceptdocs.models import color

_CONTAINERS = ("svg", "g", "a", "switch")
_SHAPES = ("path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "image")
_MATPLOTLIB_GLYPH, _MATPLOTLIB_EM = "scale(0.015625)", 100
_UNSIZED = (300.0, 150.0)  # what a browser gives an SVG with no size


class _Context(NamedTuple):
    style: Style
    matrix: Transform
    clip: Box
    viewport: Point
    hint: str = ""
    group: Node | None = None
    caption: str = ""
    reused: bool = False


def read_svg(text: str, options: Options) -> Scene:
    root = parse_svg(text)
    view_box = shapes.numbers(root.get("viewBox"))
    natural = (view_box[2], view_box[3]) if len(view_box) == 4 and min(view_box[2:]) > 0 else _UNSIZED
    width, height = shapes.length(root.get("width")), shapes.length(root.get("height"))
    notes = []
    if width <= 0 and not options.width_css_px:
        notes.append("It has no fixed width, so it was taken at its own size. Pass --width to say how it is shown.")
    width = width if width > 0 else (height * natural[0] / natural[1] if height > 0 else natural[0])
    height = height if height > 0 else width * natural[1] / natural[0]
    scene = Scene(width, height, lambda: draw_svg(root, (width, height)), notes=notes)
    walker = _Walker(root)
    matrix = shapes.view_transform(root, width, height)
    sized = natural is not _UNSIZED or root.get("width", "%")[-1:] != "%"
    clip = (0.0, 0.0, width, height) if sized else (-math.inf, -math.inf, math.inf, math.inf)
    walker.walk_root(_Context(Style({}), matrix, clip, natural if view_box else (width, height)), (0, 0, width, height))
    if not sized and walker.drawn:
        scene.width, scene.height = (max(1, *(item.box[edge] for item in walker.drawn)) for edge in (2, 3))
        width, height = scene.width, scene.height
    fill_scene(scene, walker.drawn)
    if root.find(".//foreignObject") is not None:
        scene.unknown["text-legible"] = "Text inside a foreignObject is not read."
    if abs(matrix.xx - 1) > 1e-3 or options.width_css_px:
        scene.unit, scene.css_px_per_unit = "pt" if root.get("width", "").endswith("pt") else "SVG units", matrix.xx
    if options.width_css_px:
        scene.resize(options.width_css_px / scene.width)
    return scene


@lru_cache(maxsize=1024)
def _placed(outline: shapes.Outline, xx: float, xy: float, yx: float, yy: float) -> tuple[shapes.Outline, Box]:
    """An outline scaled and turned but not yet moved, so that all copies of a marker share the work."""
    parts = tuple((tuple((xx * x + yx * y, xy * x + yy * y) for x, y in points), closed) for points, closed in outline)
    return parts, bounds_of([point for points, _ in parts for point in points])


def _zoom(matrix: Transform) -> float:
    return math.sqrt(abs(matrix.xx * matrix.yy - matrix.xy * matrix.yx))


class _Walker:
    def __init__(self, root: Node) -> None:
        self.root = root
        self.by_id = {node.get("id", ""): node for node in root.iter() if "id" in node.attrib}
        self.sheets = sheet_declarations(root)
        self.drawn: list[Drawn] = []
        self.open_uses: list[Node] = []
        self.visits = 0
        self.clip_boxes: dict[tuple[str, Transform], Box | None] = {}
        self.font_sizes: dict[str, float] = {}

    def walk_root(self, context: _Context, whole: Box) -> None:
        style = context.style.child(self.root, self.sheets.get(self.root, ()))
        if page := style.values.get("background-color") or style.values.get("background"):
            with suppress(InputError):
                self.drawn.append(Drawn(whole, color.parse_rgba(page), None, 0, hint="panel"))
        for child in self.root:
            self._walk(child, context._replace(style=style), 1)

    def _walk(self, node: Node, outer: _Context, depth: int) -> None:
        tag = node.tag
        if tag not in _SHAPES and tag not in (*_CONTAINERS, "use", "text") and not (tag == "symbol" and outer.reused):
            return
        self.visits += 1
        if self.visits > MAX_ELEMENTS:
            raise InputError(f"draws more than the limit of {MAX_ELEMENTS:,} elements")
        if depth > MAX_DEPTH:
            raise InputError(f"is nested deeper than the limit of {MAX_DEPTH} levels")
        style = outer.style.child(node, self.sheets.get(node, ()))
        if style.values.get("display") == "none" or style.opacity == 0:
            return
        transform = style.values.get("transform") or node.get("transform")
        matrix = outer.matrix.transform(shapes.parse_transform(transform)) if transform else outer.matrix
        clip = self._clip(style.values["clip-path"], matrix, outer) if "clip-path" in style.values else outer.clip
        hint = hint_for(outer.hint, node.get("id", "") if tag == "g" or not outer.reused else "", node.get("class", ""))
        context = _Context(style, matrix, clip, outer.viewport, hint, outer.group, outer.caption, outer.reused)
        if tag in _SHAPES:
            self._shape(node, context)
        elif tag == "use":
            self._use(node, context, depth)
        elif tag == "text":
            self._text(node, context)
        else:
            self._container(node, context, depth)

    def _container(self, node: Node, context: _Context, depth: int) -> None:
        if node.tag == "svg":
            x, y, width, height = (
                shapes.length(node.get(name), default * context.viewport[axis], context.viewport[axis])
                for name, axis, default in (("x", 0, 0), ("y", 1, 0), ("width", 0, 1), ("height", 1, 1))
            )
            matrix = context.matrix.translate(x, y).transform(shapes.view_transform(node, width, height))
            context = context._replace(matrix=matrix, viewport=(width, height))
        # matplotlib wraps each marker in a nameless group.
        group = node if "id" in node.attrib or "class" in node.attrib or len(node) > 1 else context.group
        context = context._replace(group=group, caption=node.get("data-comment", context.caption))
        children = [child for child in node if child.tag != "foreignObject"][:1] if node.tag == "switch" else node
        for child in children:
            if child.tag != "symbol":
                self._walk(child, context, depth + 1)

    def _clip(self, reference: str, matrix: Transform, outer: _Context) -> Box:
        """By the box around the clip path."""
        if (key := (reference, matrix)) not in self.clip_boxes:
            found = re.search(r"#([^\"')]+)", reference)
            path = self.by_id.get(found[1]) if found else None
            points = []
            for child in path if path is not None and "clipPathUnits" not in path.attrib else ():
                parts, (x, y) = shapes.outline(child.tag, child, outer.viewport)
                placed = matrix.transform(shapes.parse_transform(child.get("transform", ""))).translate(x, y)
                points += [placed.transformPoint(point) for part, _ in parts for point in part]
            self.clip_boxes[key] = bounds_of(points) if points else None
        box = self.clip_boxes[key]
        return overlap(outer.clip, box) if box else outer.clip

    def _use(self, node: Node, context: _Context, depth: int) -> None:
        reference = node.get("href", "")
        if not reference.startswith("#") or (target := self.by_id.get(reference[1:])) is None:
            return
        if node in self.open_uses:
            raise InputError(f"a <use> of {reference} refers back to itself")
        matrix = context.matrix.translate(shapes.length(node.get("x")), shapes.length(node.get("y")))
        if target.get("transform") == _MATPLOTLIB_GLYPH:
            self._glyph(context, matrix, _MATPLOTLIB_EM, -1)
        elif font := re.match(r"#(glyph-?\d+-)\d+$", reference):
            self._glyph(context, matrix, self._cairo_font_size(font[1]), 1)
        else:
            if target.tag == "symbol":
                size = [
                    shapes.length(node.get(side), context.viewport[axis])
                    for axis, side in enumerate(("width", "height"))
                ]
                matrix = matrix.transform(shapes.view_transform(target, *size))
            self.open_uses.append(node)
            self._walk(target, context._replace(matrix=matrix, reused=True), depth + 1)
            self.open_uses.pop()

    def _cairo_font_size(self, prefix: str) -> float:
        """Cairo records no size, so the font's tallest letter is taken for a capital."""
        if prefix not in self.font_sizes:
            paths = [path for name, node in self.by_id.items() if name.startswith(prefix) for path in node.iter("path")]
            heights = [-y for path in paths for part, _ in shapes.flatten_path(path.get("d", "")) for _, y in part]
            self.font_sizes[prefix] = max(heights, default=0) / value("text-legible.cap_height_em")
        return self.font_sizes[prefix]

    def _glyph(self, context: _Context, matrix: Transform, em: float, down: int) -> None:
        """Letters drawn as paths join the text before them."""
        box = bounds_of(matrix.transformPoints([(0, 0), (LETTER_WIDTH_EM * em, -0.75 * em * down)]))
        last = self.drawn[-1] if self.drawn else None
        if last and last.font_size and last.group is context.group and touches(_grown(last.box, last.font_size), box):
            last.box = bounds_of([last.box[:2], last.box[2:], box[:2], box[2:]])
            last.font_size = max(last.font_size, em * _zoom(matrix))
        else:
            self._add_text(context, box, em * _zoom(matrix), context.caption or "text")

    def _text(self, node: Node, context: _Context) -> None:
        x, y, pending = 0.0, 0.0, [(node, context.style)]
        while pending:
            part, style = pending.pop()
            em = style.font_size
            x = shapes.length(part.get("x"), x, context.viewport[0], em) + shapes.length(part.get("dx"), em=em)
            y = shapes.length(part.get("y"), y, context.viewport[1], em) + shapes.length(part.get("dy"), em=em)
            spans = [
                (child, style.child(child, self.sheets.get(child, ())))
                for child in part
                if child.tag in ("tspan", "textPath", "a")
            ]
            pending += [span for span in reversed(spans) if span[1].values.get("display") != "none"]
            if words := " ".join("".join([part.text or "", *(child.tail or "" for child in part)]).split()):
                width = LETTER_WIDTH_EM * em * len(words)
                left = x - width * {"middle": 0.5, "end": 1}.get(style.values.get("text-anchor", ""), 0)
                rise = {"middle": 0.5, "central": 0.5, "hanging": 0}.get(style.values.get("dominant-baseline", ""), 0.8)
                corners = [(u, y + (v - rise) * em) for u in (left, left + width) for v in (0, 1)]
                box = bounds_of(context.matrix.transformPoints(corners))
                self._add_text(context._replace(style=style), box, em * _zoom(context.matrix), words)

    def _add_text(self, context: _Context, box: Box, size: float, words: str) -> None:
        style = context.style
        if size > 0 and (style.fill or style.stroke) and touches(box, context.clip):
            width = style.stroke_width * _zoom(context.matrix)
            text = Drawn(box, style.fill or style.stroke, style.stroke, width, context.hint, context.group)
            text.font_size, text.words = size, words
            self.drawn.append(text)

    def _shape(self, node: Node, context: _Context) -> None:
        style, matrix = context.style, context.matrix
        fill = "image" if node.tag == "image" else None if node.tag == "line" else style.fill
        outline, offset = shapes.outline(node.tag, node, context.viewport)
        if not outline or not (fill or style.stroke):
            return
        parts, (left, top, right, bottom) = _placed(outline, *matrix[:4])
        x, y = matrix.transformPoint(offset)
        box = (left + x, top + y, right + x, bottom + y)
        zoom = 1 if style.values.get("vector-effect") == "non-scaling-stroke" else _zoom(matrix)
        width = style.stroke_width * zoom if style.stroke else 0
        if touches(_grown(box, width / 2), context.clip) and context.clip[0] < context.clip[2]:
            item = Drawn(box, fill, style.stroke, width, context.hint, context.group, parts, (x, y), context.reused)
            item.dashes, item.round_caps = style.dashes, style.values.get("stroke-linecap") == "round"
            item.turn_deg = -math.degrees(math.atan2(matrix.xy, matrix.xx))
            self.drawn.append(item)


def _grown(box: Box, by: float) -> Box:
    return (box[0] - by, box[1] - by, box[2] + by, box[3] + by)
