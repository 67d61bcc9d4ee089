"""Walks an SVG tree, and collects what is drawn."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import NamedTuple
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.bounds import MAX_DEPTH, MAX_ELEMENTS
from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Group, Item, Origin, Shape, Statement, Subject, Text, Texture
from perceptdocs.checker.model.geometry import (
    EVERYWHERE,
    Box,
    Point,
    around,
    bounds_of,
    corners_of,
    grown,
    overlap,
    touches,
)
from perceptdocs.checker.readers.affine import IDENTITY, Transform
from perceptdocs.checker.readers.labels import join_labels
from perceptdocs.checker.readers.spelling import without_tex
from perceptdocs.checker.readers.svg import glyphs, shapes
from perceptdocs.checker.readers.svg.document import has_html_text, svg_inside
from perceptdocs.checker.readers.svg.effects import DARKENING, clip_box, recoloring, shadow_halo
from perceptdocs.checker.readers.svg.painter import EMBEDDED_IMAGE, Effect, Markup, quoted
from perceptdocs.checker.readers.svg.style import GEOMETRY, TRANSFORMS, Document, Style, not_read
from perceptdocs.checker.readers.svg.text import is_bold, runs_of
from perceptdocs.checker.readers.svg.values import (
    length,
    origin_in,
    parse_transform,
    reference_in,
    view_box,
    view_transform,
)
from perceptdocs.errors import InputError

_TOO_MANY = f"draws more than the limit of {MAX_ELEMENTS:,} elements"
_DRAWN = {*shapes.SHAPES, "svg", "g", "a", "switch", "use", "text", "foreignObject"}
_MOVES = {*TRANSFORMS, "transform-origin"}
_EFFECTS = {"clip-path", "mask", "filter", "mix-blend-mode"}
_HTML_TEXT = Doubt("unread-html", "HTML inside a foreignObject is not read. Export its labels as SVG text.")
_NEARBY_EM = 5  # a label this near its clip was probably meant to show
_LEAST_ZOOM, _MOST_ZOOM = 1e-9, 1e9  # beyond these, a transform shows nothing and cannot be undone
_MARKER_SIDE = 3  # SVG's default
_MOST_CONDENSED = 0.6  # narrower letters read like smaller ones


class SvgContext(NamedTuple):
    """What a node takes from the nodes around it."""

    style: Style
    matrix: Transform
    clip: Box
    viewport: Point
    group: Group
    effects: tuple[Effect, ...] = ()
    is_masked: bool = False
    caption: str = ""
    is_copy: bool = False


class SvgWalker:
    def __init__(
        self, document: Document, stated: Callable[[Node, SvgContext], Statement | None] | None = None
    ) -> None:
        self.document, self.stated = document, stated
        self.items: list[Item] = []
        self.markups: list[Markup] = []
        self.unread: dict[tuple[Subject, Doubt], None] = {}
        self.transforms: dict[Node, Transform] = {}
        self._glyphs = glyphs.Glyphs(document.ids)
        self._open_uses: list[Node] = []
        self._origins: dict[Node, Origin] = {}
        self._visits = 0
        self._sizes: dict[Node, int] = {}

    def walk_root(self, root: Node, context: SvgContext) -> None:
        self._origins = _origins_in(root)
        self._with_effects(root, context, lambda inner: self._children(root, inner, 0))
        # A format that states its labels draws each whole.
        join_labels([item for item in self.items if isinstance(item, Text) and not item.group.stated])

    def _walk(self, node: Node, outer: SvgContext, depth: int) -> None:
        if node.tag not in _DRAWN:
            return
        self._visits += 1
        if self._visits > MAX_ELEMENTS:
            raise InputError(_TOO_MANY)
        if depth > MAX_DEPTH:
            raise InputError(f"is nested deeper than the limit of {MAX_DEPTH} levels")
        style = outer.style.child(node)
        if style.own.get("display") == "none" or style.opacity == 0:
            return
        context = SvgContext(style, *outer[1:])
        if not _MOVES.isdisjoint(style.own):
            own = self.transforms[node] = self._css_transform(node, context, depth)
            context = SvgContext(style, outer.matrix.transform(own), *outer[2:])
        elif text := node.get("transform"):
            context = SvgContext(style, outer.matrix.transform(parse_transform(text)), *outer[2:])
        if not _LEAST_ZOOM < context.matrix.zoom < _MOST_ZOOM:
            return
        if _EFFECTS.isdisjoint(style.own) and (node.tag in shapes.SHAPES or "opacity" not in style.own):
            self._draw(node, context, depth)
        else:
            self._with_effects(node, context, lambda inner: self._draw(node, inner, depth))

    def _draw(self, node: Node, context: SvgContext, depth: int) -> None:
        if node.tag in shapes.SHAPES:
            self._shape(node, context, depth)
        elif node.tag == "use":
            self._use(node, context, depth)
        elif node.tag == "text":
            self._text(node, context)
        elif node.tag == "foreignObject":
            if inner := svg_inside(node):
                style = reduce(Style.child, inner[1:-1], context.style)
                matrix = context.matrix.translate(length(node.get("x")), length(node.get("y")))
                self._walk(inner[-1], context._replace(style=style, matrix=matrix), depth + len(inner))
            if has_html_text(node):
                self.unread["text", _HTML_TEXT] = None
        elif node.tag == "svg":
            self._children(node, _in_viewport(node, node.attrib, context), depth)
        else:
            self._children(node, context, depth)

    def _children(self, node: Node, context: SvgContext, depth: int) -> None:
        # matplotlib wraps each marker in a nameless group.
        if (names := _names(node)) or len(node) > 1:
            stated = self.stated(node, context) if self.stated else None
            group = Group(names, context.group, stated or context.group.stated)
            context = context._replace(group=group)
        if "data-comment" in node.attrib:
            context = context._replace(caption=without_tex(node.attrib["data-comment"]))
        choices = (c for c in node if c.tag != "foreignObject" and c.get("systemLanguage", "en").startswith("en"))
        for child in [*choices][:1] if node.tag == "switch" else node:
            self._walk(child, context, depth + 1)

    def _css_transform(self, node: Node, context: SvgContext, depth: int) -> Transform:
        own, em = context.style.own, context.style.font_size
        left, top, (width, height) = 0.0, 0.0, context.viewport
        if own.get("transform-box", "view-box") != "view-box":
            count = len(self.items)
            self._draw(node, context._replace(matrix=IDENTITY, clip=EVERYWHERE), depth)
            left, top, right, bottom = around([item.box for item in self.items[count:]] or [(0, 0, 0, 0)])
            width, height = right - left, bottom - top
            del self.items[count:], self.markups[count:]
        steps = [f"{name}({own[name]})" for name in TRANSFORMS[:3] if name in own]
        text = " ".join([*steps, own.get("transform", node.get("transform", ""))])
        x, y = origin_in(own.get("transform-origin", "0 0"), (width, height), em)
        return (
            IDENTITY.translate(left + x, top + y)
            .transform(parse_transform(text, (width, height), em))
            .translate(-left - x, -top - y)
        )

    def _with_effects(self, node: Node, context: SvgContext, draw: Callable[[SvgContext], None]) -> None:
        style, clip, attributes = context.style, context.clip, []
        cause = recoloring(style)
        for name, tag in (("clip-path", "clipPath"), ("mask", "mask")):
            text = style.own.get(name, "none")
            target = self.document.ids.get(reference_in(text) or "")
            if target is not None and target.tag == tag:
                box, is_exact = clip_box(target, context.matrix, context.viewport, self.document.ids)
                clip = overlap(clip, box)
                attributes += [] if is_exact else [f"{name}={quoted('url(#' + target.attrib['id'] + ')')}"]
            elif "(" in text and not text.startswith("url"):
                cause = f"{name}: {text}"
        is_masked = context.is_masked or bool(attributes)
        if style.opacity < style.veil and node.tag not in shapes.SHAPES and node.tag != "text":
            attributes.append(f'opacity="{style.opacity / style.veil}"')
        if (mode := style.own.get("mix-blend-mode")) in DARKENING:
            attributes.append(f'style="mix-blend-mode:{mode}"')
        count, effects = len(self.items), (Effect(" ".join(attributes), context.matrix),) if attributes else ()
        draw(context._replace(clip=clip, effects=context.effects + effects, is_masked=is_masked))
        if drawn := self.items[count:]:
            for effect in effects:
                effect.box = around([item.box for item in drawn])
            for item in drawn if cause else ():
                message = f"The effect of “{cause!s:.60}” is not measured. Export it without, or check a PNG too."
                item.doubt = Doubt("unread-effect", message)

    def _add(
        self, item: Item, node: Node, context: SvgContext, is_leaf: bool = True, style: Style | None = None
    ) -> None:
        clip = context.clip
        reach = _NEARBY_EM * item.size if isinstance(item, Text) else item.stroke_width / 2
        if touches(grown(item.box, reach), clip) and clip[0] < clip[2] and clip[1] < clip[3]:
            item.clip, item.is_masked = clip, context.is_masked
            item.veil = context.style.veil if is_leaf else context.style.opacity
            for name, text in (style or context.style).unread.items():
                if name != "font-size" or isinstance(item, Text):
                    item.doubt = not_read(f"{name}: {text}")
            item.origin = self._origins[self._open_uses[0] if self._open_uses else node]
            self.items.append(item)
            self.markups.append(Markup(node, context.style, context.matrix, context.effects))

    def _use(self, node: Node, context: SvgContext, depth: int) -> None:
        reference = node.get("href", "")
        if (target := self.document.ids.get(reference[1:]) if reference.startswith("#") else None) is None:
            if not reference.startswith("#") and reference:
                message = f"It uses {reference[:60]}, which is not read. Put it inside the file."
                self.unread["shapes", Doubt("linked-file", message)] = None
            return
        if node in self._open_uses:
            raise InputError(f"a <use> of {reference} refers back to itself")
        x, y = length(node.get("x"), 0, context.viewport[0]), length(node.get("y"), 0, context.viewport[1])
        context = SvgContext(context.style, context.matrix.translate(x, y), *context[2:-1], True)
        if glyph := self._glyphs.find(target):
            self._glyph(glyph, node, context)
            return
        if self._size_of(target, depth) > MAX_ELEMENTS:  # known at once, where drawing them would take seconds
            raise InputError(_TOO_MANY)
        self._open_uses.append(node)
        if target.tag in ("symbol", "svg"):
            size = {side: text for side in ("width", "height") if (text := node.get(side))}
            inner = context._replace(style=context.style.child(target))
            self._children(target, _in_viewport(target, target.attrib | size, inner), depth + 1)
        else:
            self._walk(target, context, depth + 1)
        self._open_uses.pop()

    def _size_of(self, node: Node, depth: int) -> int:
        """How many elements a node draws, with those that it uses."""
        if node not in self._sizes:
            self._sizes[node] = 1  # where it refers back to itself, the walk says so
            used = self.document.ids.get(node.get("href", "")[1:]) if node.tag == "use" else None
            if depth <= MAX_DEPTH:
                self._sizes[node] += sum(self._size_of(part, depth + 1) for part in (node if used is None else [used]))
        return self._sizes[node]

    def _glyph(self, glyph: glyphs.Glyph, node: Node, context: SvgContext) -> None:
        """Letters drawn as paths join the text before them."""
        matrix = context.matrix.scale(1, glyph.down)
        if not glyph.box or not (text := _lettering([corners_of(glyph.box)], glyph.em, matrix, context)):
            return
        last = self.items[-1] if self.items else None
        if (
            isinstance(last, Text)
            and last.block is context.group
            and last.fill == text.fill
            and glyphs.follows(last, text)
        ):
            smallest = min(last.size * last.script_share, text.size)
            last.box, last.size = around([last.box, text.box]), max(last.size, text.size)
            last.script_share = smallest / last.size
            last.letters = [*last.letters, *text.letters]
        else:
            text.words, text.block, text.is_estimate = context.caption, context.group, glyph.is_estimate
            self._add(text, node, context, is_leaf=False)

    def _text(self, node: Node, context: SvgContext) -> None:
        last: Text | None = None
        for run in runs_of(node, context.style, context.viewport):
            if text := _lettering(run.letters, run.style.font_size, context.matrix, context._replace(style=run.style)):
                text.words, text.names = " ".join(run.words.split()), _names(node)
                text.block = last.block if last and glyphs.follows(last, text) else text.block
                self._add(last := text, node, context, style=run.style)

    def _shape(self, node: Node, context: SvgContext, depth: int) -> None:
        style, matrix = context.style, context.matrix
        fill, stroke = None if node.tag == "line" else style.fill, style.stroke
        if node.tag == "image":
            is_hidden = style.values.get("visibility") in ("hidden", "collapse")
            image = Texture("image" if EMBEDDED_IMAGE.match(node.get("href", "")) else "missing", str(len(self.items)))
            fill, stroke = None if is_hidden else image, None
        given = node.attrib if GEOMETRY.isdisjoint(style.own) else node.attrib | style.own
        outline, offset = shapes.outline(node.tag, given, context.viewport, style.font_size)
        width = _stroke_width(context) if stroke else 0
        if outline and (fill or width):
            parts, (left, top, right, bottom) = shapes.placed(outline, *matrix[:4])
            x, y = matrix.point(offset)
            item = Shape(
                (left + x, top + y, right + x, bottom + y), fill, stroke if width else None, width, context.group
            )
            item.outline, item.offset, item.is_copy = parts, (x, y), context.is_copy
            across, along = matrix.zooms_of_stroke(parts) if width else (1, 1)
            if width and style.own.get("vector-effect") != "non-scaling-stroke":
                item.stroke_width *= across / matrix.zoom
            item.names = node.get("class", "") if context.is_copy else _names(node)
            item.round_caps = style.values.get("stroke-linecap") == "round"
            item.turn_deg = -math.degrees(math.atan2(matrix.xy, matrix.xx))
            if "stroke-dasharray" in style.values:
                dashes = style.lengths("stroke-dasharray", shapes.diagonal(context.viewport))
                item.dashes = [dash * along for dash in dashes] if any(dashes) else ()
            self._add(item, node, context)
        if "marker-mid" in style.values and node.tag in ("path", "polyline", "polygon"):
            self._markers(shapes.middle_vertices(node.tag, given), context, depth)

    def _markers(self, points: Sequence[Point], context: SvgContext, depth: int) -> None:
        """Markers along a line are its points. Markers at its ends are arrowheads, and are left out."""
        marker = self.document.ids.get(reference_in(context.style.values["marker-mid"]) or "")
        if marker is None or marker in self._open_uses:
            return
        zoom = 1 if marker.get("markerUnits") == "userSpaceOnUse" else _stroke_width(context) / context.matrix.zoom
        width, height = (length(marker.get(side), _MARKER_SIDE) for side in ("markerWidth", "markerHeight"))
        inner = IDENTITY.scale(zoom).transform(view_transform(view_box(marker.get("viewBox")), "", width, height))
        x, y = inner.point((length(marker.get("refX")), length(marker.get("refY"))))
        style = Style(self.document, {}).child(marker)
        style.veil = style.opacity = context.style.veil
        self._open_uses.append(marker)
        for point in points:
            matrix = context.matrix.translate(point[0] - x, point[1] - y).transform(inner)
            self._children(marker, context._replace(style=style, matrix=matrix, is_copy=True), depth)
        self._open_uses.pop()


def _origins_in(root: Node) -> dict[Node, Origin]:
    counts, origins = Counter[str](), {}
    for node in root.iter():
        counts[node.tag] += 1
        origins[node] = Origin(f"<{node.tag}>", counts[node.tag], node.get("id", ""))
    return origins


def _names(node: Node) -> str:
    return f"{node.get('id', '')} {node.get('class', '')}".strip()


def _stroke_width(context: SvgContext) -> float:
    style = context.style
    width = length(style.values.get("stroke-width"), 1, shapes.diagonal(context.viewport), style.font_size)
    return width * (1 if style.own.get("vector-effect") == "non-scaling-stroke" else context.matrix.zoom)


def _in_viewport(node: Node, given: Mapping[str, str], context: SvgContext) -> SvgContext:
    x, y, width, height = (
        length(given.get(name), default * context.viewport[axis], context.viewport[axis], context.style.font_size)
        for name, axis, default in (("x", 0, 0), ("y", 1, 0), ("width", 0, 1), ("height", 1, 1))
    )
    box, clip = view_box(node.get("viewBox")), context.clip
    if context.style.own.get("overflow") not in ("visible", "auto"):
        clip = overlap(clip, bounds_of(context.matrix.points(corners_of((x, y, x + width, y + height)))))
    fitted = view_transform(box, node.get("preserveAspectRatio", ""), width, height)
    viewport = (box[2], box[3]) if box else (width, height)
    return context._replace(matrix=context.matrix.translate(x, y).transform(fitted), clip=clip, viewport=viewport)


def _lettering(letters: list[tuple[Point, ...]], em: float, matrix: Transform, context: SvgContext) -> Text | None:
    style, across = context.style, math.hypot(matrix.xx, matrix.xy)
    width = _stroke_width(context) if style.stroke else 0
    if em <= 0 or not (style.fill or width):
        return None
    placed = [matrix.points(letter) for letter in letters]
    box = bounds_of([corner for letter in placed for corner in letter])
    text = Text(box, style.fill, style.stroke if width else None, width, context.group, letters=placed)
    text.size = em * min(matrix.zoom**2 / across, across / _MOST_CONDENSED)
    text.is_bold = is_bold(style)
    text.stroke_is_under = bool(re.match(r"(markers\s+)?stroke", style.values.get("paint-order", "")))
    if not width and (halo := shadow_halo(style)):
        text.stroke, text.stroke_width, text.stroke_is_under = halo[0], halo[1] * matrix.zoom, True
    return text
