"""SVG: its size as a browser shows it, what it draws, and what was not understood."""

import re
from collections.abc import Callable
from functools import partial
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Drawing, Group, Origin, Shape, Statement, Subject, Texture
from perceptdocs.checker.model.geometry import EVERYWHERE, Point, corners_of
from perceptdocs.checker.model.graphics import Graphics
from perceptdocs.checker.model.sizing import Scalable
from perceptdocs.checker.model.source import ReadOptions
from perceptdocs.checker.readers.affine import IDENTITY
from perceptdocs.checker.readers.svg.document import parse_svg
from perceptdocs.checker.readers.svg.painter import Markup, SvgPainter
from perceptdocs.checker.readers.svg.sheets import Medium, Sheets
from perceptdocs.checker.readers.svg.style import Document, Style, not_read
from perceptdocs.checker.readers.svg.values import length, view_box, view_transform
from perceptdocs.checker.readers.svg.walk import SvgContext, SvgWalker
from perceptdocs.errors import InputError
from perceptdocs.models import color

_UNSIZED = (300.0, 150.0)  # what a browser gives an SVG with no size
_UNSCALED_SLACK = 1e-3  # a viewBox that differs from the size by less was only rounded


def read_svg(text: str, options: ReadOptions, graphics: Graphics) -> Drawing:
    try:
        drawing = read_tree(parse_svg(text), options, graphics)
    except ValueError as error:
        if "int_max_str_digits" in str(error):  # Python's own limit, met inside the CSS parser
            raise InputError("holds a number with thousands of digits") from None
        raise
    if linked := re.search(r"<\?xml-stylesheet[^>]*href=[\"']([^\"'#]+)", text):
        drawing.unread.append(("everything", not_read(f"link to {linked[1]}")))
    return drawing


def read_tree(
    root: Node,
    options: ReadOptions,
    graphics: Graphics,
    stated: Callable[[Node, SvgContext], Statement | None] | None = None,
) -> Drawing:
    """What a parsed SVG draws. `stated` gives what another format says about a node that it wrote."""
    box = view_box(root.get("viewBox"))
    is_dark = color.ink_for(options.background or color.WHITE) == color.WHITE
    width, height, _ = _size(dict(root.attrib), box)
    zoom = (options.container_css_px or width) / width
    ids = {node.attrib["id"]: node for node in reversed([*root.iter()]) if "id" in node.attrib}
    document = Document(Sheets(root, Medium(width * zoom, height * zoom, is_dark)), ids)
    base = Style(document, {})
    style = base.child(root)
    document.rem = style.font_size
    width, height, has_width = _size(root.attrib | {k: v for k, v in style.own.items() if length(v) > 0}, box)
    is_sized = has_width or bool(box)
    matrix = view_transform(box, root.get("preserveAspectRatio", ""), width, height)
    page = (0.0, 0.0, width, height)
    walker = SvgWalker(document, stated)
    backing = style.paint("background-color")
    if style.own.get("background-image", "none") != "none" or "background-color" in style.unread:
        backing = Texture("missing", "background")
    if backing:
        walker.items.append(Shape(page, backing, None, 0, Group("background"), outline=((corners_of(page), True),)))
        walker.items[0].origin = Origin("the background of <svg>")
        walker.markups.append(Markup(root, style, IDENTITY, ()))
    clip = page if is_sized and style.own.get("overflow") != "visible" else EVERYWHERE
    walker.walk_root(root, SvgContext(style, matrix, clip, (box[2], box[3]) if box else (width, height), Group()))
    if not is_sized and walker.items:
        width, height = (max(1, *(item.box[edge] for item in walker.items)) for edge in (2, 3))
    painter = SvgPainter(root, base, walker.items, walker.markups, graphics)
    painter.size, painter.transforms = (width, height), walker.transforms
    drawing = Drawing(width, height, partial(painter.picture, box, backing), painter.render, walker.items)
    drawing.unread, drawing.background = [*walker.unread, *_unread_styles(root, base)], options.background
    if root.get("width", "").strip().lower().endswith(("pt", "pc", "in", "cm", "mm")):
        drawing.sizing = Scalable("pt", length("1pt"), has_width)
    elif abs(matrix.xx - 1) > _UNSCALED_SLACK:
        drawing.sizing = Scalable("SVG units", min(matrix.xx, matrix.yy), has_width)
    else:
        drawing.sizing = Scalable(has_width=has_width)
    return drawing


def _size(given: dict[str, str], box: list[float]) -> tuple[float, float, bool]:
    natural: Point = (box[2], box[3]) if box else _UNSIZED
    stated, height = length(given.get("width")), length(given.get("height"))
    width = stated if stated > 0 else height * natural[0] / natural[1] if height > 0 else natural[0]
    width = min(width, max(length(given.get("max-width")), 0) or width)
    return width, height if height > 0 else width * natural[1] / natural[0], stated > 0


def _unread_styles(root: Node, base: Style) -> list[tuple[Subject, Doubt]]:
    links = [f"link to {n.get('href', '')}" for n in root.iter("link") if "font" not in n.get("href", "")]
    stops = [f"{name}: {text}" for stop in root.iter("stop") for name, text in base.child(stop).unread.items()]
    return [("everything", not_read(css)) for css in [*base.document.sheets.unread, *links, *stops]]
