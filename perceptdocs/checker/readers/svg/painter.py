"""Renders an SVG, or some of its items, from markup that has its styles worked out and reads nothing from outside."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from html import escape
from typing import NamedTuple
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.drawing import Item, Paint, Patches, Shape, Text, Texture
from perceptdocs.checker.model.geometry import (
    EVERYWHERE,
    Box,
    Outline,
    Point,
    box_area,
    corners_of,
    holds,
    overlap,
    rectangle_of,
    sides_of,
)
from perceptdocs.checker.model.graphics import Graphics
from perceptdocs.checker.readers.affine import Transform
from perceptdocs.checker.readers.svg.document import svg_inside
from perceptdocs.checker.readers.svg.style import ATTRIBUTES, GEOMETRY, Style
from perceptdocs.checker.readers.svg.values import length, reference_in
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.arrays import Bytes

EMBEDDED_IMAGE = re.compile(r"\s*data:image/(png|jpe?g|gif|webp)[;,]")
_DROPPED = ("style", "script", "foreignObject", "metadata", "title", "desc")
_IMAGE_ATTRIBUTES = ("x", "y", "width", "height", "preserveAspectRatio", "href")
_LARGEST_PICTURE_PX = 2000
_PICTURE_ZOOM = 2  # sharp on a screen of twice the usual density
_UNCLIPPED = 'overflow="visible"'  # the picture's edge cuts anyway, and a clip takes ten times as long to draw
_FURTHEST_PX = 100_000  # the renderer crashes on places much further off
_THINNEST_CRISP_PX = 4  # smoothing makes up colours along a shape's edge, but thinner shapes need it to show at all
_TEXTURE_STROKE_PX = 3  # wide enough for a pixel to show its colour


@dataclass(eq=False)
class Effect:
    """A group's mask, clip path, opacity or blend mode."""

    attributes: str
    matrix: Transform
    box: Box = (0, 0, 0, 0)
    """The box around all that it holds, which masks may be measured by."""


class Markup(NamedTuple):
    """The node that drew an item, and what surrounded it."""

    node: Node
    style: Style
    matrix: Transform
    effects: tuple[Effect, ...]


class SvgPainter:
    def __init__(self, root: Node, base: Style, items: list[Item], markups: list[Markup], graphics: Graphics) -> None:
        self.graphics = graphics
        self.root, self.base, self.items, self.markups = root, base, items, markups
        self.size: Point = (1, 1)
        self.transforms: dict[Node, Transform] = {}
        """The transforms that CSS sets."""
        self._drawn: dict[int, str] = {}
        self._parents: dict[Node, Node] = {}

    def picture(self, box: list[float], backing: Paint) -> Bytes:
        style = self.base.child(self.root)
        inner = "".join(text for child in self.root for text in self._baked(child, style))
        view = f' viewBox="{" ".join(map(str, box))}"' if box else ""
        fit = quoted(self.root.get("preserveAspectRatio", ""))
        group = _tag(
            "g", {"font-family": "serif, sans-serif"} | _declared(style) | {"color": style.values.get("color", "black")}
        )
        body = f'<rect width="100%" height="100%" {_paint("fill", backing, 1, 1)}/>'
        body += f"<svg{view} preserveAspectRatio={fit} {_UNCLIPPED}>{group}{inner}</g></svg>"
        return self._rendered(body, (0, 0, *self.size), min(_PICTURE_ZOOM, _LARGEST_PICTURE_PX / max(self.size)))

    def render(self, indices: Collection[int], patches: Patches, frame: Box, zoom: float) -> Bytes:
        order = sorted({*indices, *patches} if patches else indices)
        parts: list[str] = []
        clips: dict[Box, int] = {}
        opened: tuple[Effect, ...] = ()
        for index in order:
            effects = self.markups[index].effects
            if effects != opened:
                kept = next(
                    (n for n, pair in enumerate(zip(effects, opened, strict=False)) if pair[0] is not pair[1]), None
                )
                kept = min(len(effects), len(opened)) if kept is None else kept
                parts += ["</g></g>" * (len(opened) - kept), *map(_opening, effects[kept:])]
                opened = effects
            parts.append(self._clipped(index, zoom, clips) if index in indices else "")
            for box, paint in patches.get(index, ()):
                parts.append(f'<path d="{_path(((corners_of(box), True),))}" fill="{color.to_hex(paint)}"/>')
        body = "".join(parts) + "</g></g>" * len(opened)
        outlines = (
            f'<clipPath id="pd:{n}"><path d="{_path(((corners_of(b), True),))}"/></clipPath>' for b, n in clips.items()
        )
        return self._rendered(f"<defs>{''.join(outlines)}{self._definitions(body)}</defs>{body}", frame, zoom)

    def _clipped(self, index: int, zoom: float, clips: dict[Box, int]) -> str:
        item, page = self.items[index], (0, 0, *self.size)
        if index not in self._drawn:
            self._drawn[index] = _drawn(item, self.markups[index], zoom)
        if item.clip in (page, EVERYWHERE) or holds(item.clip, item.box):
            return self._drawn[index]
        if isinstance(item, Shape) and _is_plain_box(item):  # such as a background, whose clip would be slow to draw
            cut = overlap(item.clip, item.box)
            rest = replace(item, box=cut, outline=((corners_of(cut), True),), offset=(0, 0))
            return _drawn(rest, self.markups[index], zoom) if box_area(cut) else ""
        number = clips.setdefault(overlap(item.clip, page), len(clips))
        return f'<g clip-path="url(#pd:{number})">{self._drawn[index]}</g>'

    def _definitions(self, markup: str) -> str:
        """The gradients, masks and so on that the markup refers to, and what they refer to in turn."""
        found: dict[str, str] = {}
        pending = [markup]
        while pending:
            for name in re.findall(r'(?:url\(|href=")#([^")]+)', pending.pop()):
                if name not in found and (node := self.base.document.ids.get(name)) is not None:
                    found[name] = "".join(self._baked(node, self._style_above(node)))
                    pending.append(found[name])
        return "".join(found.values())

    def _style_above(self, node: Node) -> Style:
        self._parents = self._parents or {child: parent for parent in self.root.iter() for child in parent}
        parent = self._parents.get(node)
        return self.base if parent is None else self._style_above(parent).child(parent)

    def _baked(self, node: Node, outer: Style) -> Iterator[str]:
        """A node with its styles as attributes. The renderer knows little CSS, and would fetch linked images."""
        if node.tag == "foreignObject" and (inner := svg_inside(node)):
            yield f'<g transform="translate({length(node.get("x"))} {length(node.get("y"))})">'
            yield from self._baked(inner[-1], reduce(Style.child, inner[:-1], outer))
            yield "</g>"
        elif node.tag not in _DROPPED:
            style = outer.child(node)
            given = {name: text for name, text in node.attrib.items() if name not in ATTRIBUTES and name != "style"}
            given = {name: text for name, text in given.items() if re.fullmatch(r"[\w-]+", name)} | _declared(style)
            link = given.pop("href", "")
            if EMBEDDED_IMAGE.match(link) or (link.startswith("#") and node.tag not in ("image", "feImage")):
                given["href"] = link
            if node in self.transforms:
                given["transform"] = _matrix(self.transforms[node])
            yield _tag(node.tag, given) + escape(node.text or "")
            for child in node:
                yield from self._baked(child, style)
                yield escape(child.tail or "")
            yield f"</{node.tag}>"

    def _rendered(self, body: str, frame: Box, zoom: float) -> Bytes:
        left, top, right, bottom = frame
        width, height = (max(1, round(side * zoom)) for side in (right - left, bottom - top))
        head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">'
        size = f'width="{self.size[0]}" height="{self.size[1]}" {_UNCLIPPED}'
        inner = f'<g transform="scale({zoom}) translate({-left} {-top})"><svg {size}>{body}</svg></g>'
        try:
            return self.graphics.draw_svg(f"{head}{inner}</svg>")
        except ValueError as error:
            raise InputError(f"cannot be drawn: {error}") from error


def _outline_of(item: Item) -> Outline:
    """An item's outline. For a text, its letters' boxes stand in."""
    if isinstance(item, Text):
        return tuple((tuple(letter), True) for letter in item.letters)
    return item.outline if isinstance(item, Shape) else ()


def _is_plain_box(shape: Shape) -> bool:
    return not (shape.stroke or isinstance(shape.fill, Texture)) and rectangle_of(shape.outline) is not None


def quoted(text: str) -> str:
    return f'"{escape(text)}"'


def _tag(name: str, attributes: dict[str, str]) -> str:
    return f"<{name}{''.join(f' {key}={quoted(text)}' for key, text in attributes.items())}>"


def _declared(style: Style) -> dict[str, str]:
    found = {name: text for name, text in style.own.items() if name in ATTRIBUTES | GEOMETRY | {"mask-type"}}
    found.pop("transform-origin", None)
    for name, text in found.items():
        if name == "font-size":
            found[name] = str(style.font_size)
        elif name == "font-family":
            found[name] = f"{text}, sans-serif"  # or the renderer draws nothing where it lacks the font
        elif target := reference_in(text):
            found[name] = f"url(#{target})"
        elif name in ("fill", "stroke", "color", "stop-color") and "(" in text and not text.startswith("url"):
            *rgb, alpha = color.parse_rgba(text)
            found[name] = f"{color.to_hex(rgb)}{round(255 * alpha):02x}"
    return found


def _matrix(matrix: Transform) -> str:
    return f"matrix({' '.join(map(str, matrix))})"


def _opening(effect: Effect) -> str:
    frame = f'<path d="{_path(((corners_of(effect.box), True),))}" fill-opacity="0"/>'
    there, back = _matrix(effect.matrix), _matrix(effect.matrix.inverse())
    return f'<g transform="{there}" {effect.attributes}><g transform="{back}">{frame}'


def _path(outline: Outline) -> str:
    return "".join("M" + " ".join([f"{x:.9g} {y:.9g}" for x, y in points]) + "Z" * closed for points, closed in outline)


def _paint(part: str, paint: Paint, alpha: float, veil: float) -> str:
    """The attributes for a fill or a stroke. `alpha` is for a texture. The veil is left to the groups."""
    if isinstance(paint, Texture):
        return f'{part}={quoted(f"url(#{paint.name})")} {part}-opacity="{alpha / veil}"'
    return f'{part}="{color.to_hex(paint[:3])}" {part}-opacity="{paint[3] / veil}"' if paint else f'{part}="none"'


def _image(item: Item, markup: Markup) -> str:
    given = {name: text for name, text in markup.node.attrib.items() if name in _IMAGE_ATTRIBUTES}
    given |= {"transform": _matrix(markup.matrix), "opacity": str(markup.style.opacity / item.veil)}
    given["image-rendering"] = "optimizeSpeed"  # smoothing would make up colours
    return _tag("image", given) + "</image>" if EMBEDDED_IMAGE.match(given.get("href", "")) else ""


def _reined(point: Point, offset: Point) -> Point:
    """A point held near the page. The renderer crashes on far ones, such as the feet of bars on a log scale."""
    x, y = (min(max(own + by, -_FURTHEST_PX), _FURTHEST_PX) - by for own, by in zip(point, offset, strict=True))
    return x, y


def _drawn(item: Item, markup: Markup, zoom: float) -> str:
    node, style, matrix, _ = markup
    if node.tag == "image":
        return _image(item, markup)
    outline, scale = _outline_of(item), 1.0
    place = f"translate({item.offset[0]} {item.offset[1]})" if isinstance(item, Shape) else ""
    width = min(item.stroke_width, _FURTHEST_PX)
    if max(map(abs, item.box)) > _FURTHEST_PX and isinstance(item, Shape):
        outline = tuple((tuple(_reined(point, item.offset) for point in points), closed) for points, closed in outline)
    if isinstance(item.fill, Texture) or isinstance(item.stroke, Texture):  # laid out in the node's coordinates
        back = matrix.inverse().translate(*getattr(item, "offset", (0, 0)))
        outline = tuple((tuple(back.points(points)), closed) for points, closed in outline)
        place, scale = _matrix(matrix), matrix.zoom
        width = max(width, _TEXTURE_STROKE_PX / zoom) if isinstance(item.stroke, Texture) else width
    paints = (_paint(part, getattr(item, part), style.alpha(part), item.veil) for part in ("fill", "stroke"))
    dashes = " ".join(str(dash / scale) for dash in getattr(item, "dashes", ()))
    offset = style.values.get("stroke-dashoffset", "0")
    rule = "evenodd" if style.values.get("fill-rule") == "evenodd" else "nonzero"
    dashed = f' stroke-dasharray="{dashes}" stroke-dashoffset={quoted(offset)}' if dashes else ""
    edges = "crispEdges" if sides_of(item.box)[0] * zoom >= _THINNEST_CRISP_PX else "auto"
    painted = f'{" ".join(paints)} shape-rendering="{edges}" stroke-width="{width / scale}" fill-rule="{rule}"{dashed}'
    return f'<path d="{_path(outline)}" transform="{place}" {painted}/>'
