"""SVG text to a tree, within limits, and back to a picture that reads nothing from outside."""

import html.entities
import io
import re
from pyexpat import ErrorString
from xml.etree import ElementTree
from xml.etree.ElementTree import Element as Node

import vl_convert
from PIL import Image

from perceptdocs.check.bounds import MAX_DEPTH, MAX_ELEMENTS
from perceptdocs.errors import InputError

_MAX_ENTITY_BYTES = 10_000_000
_XLINK = "http://www.w3.org/1999/xlink"


class _Builder(ElementTree.TreeBuilder):
    """Drops namespaces, counts as it goes, and keeps the comment in which matplotlib names each text."""

    def __init__(self) -> None:
        super().__init__()
        self.open: list[Node] = []
        self.count = 0

    def start(self, tag: str, attributes: dict[str, str]) -> Node:
        self.count += 1
        if self.count > MAX_ELEMENTS:
            raise InputError(f"has more than the limit of {MAX_ELEMENTS:,} elements")
        if len(self.open) >= MAX_DEPTH:
            raise InputError(f"is nested deeper than the limit of {MAX_DEPTH} levels")
        if link := attributes.pop(f"{{{_XLINK}}}href", None):
            attributes.setdefault("href", link)
        self.open.append(super().start(tag.rpartition("}")[2], attributes))
        return self.open[-1]

    def end(self, tag: str) -> Node:
        return super().end(self.open.pop().tag)

    def comment(self, text: str | None) -> Node:
        if self.open:
            self.open[-1].set("data-comment", (text or "").strip())
        return Node("comment")


def parse_svg(text: str) -> Node:
    # Illustrator declares plain entities; only those that nest or point outside can blow up.
    declared = re.findall(r"<!ENTITY\s+(\S+)\s+(?:\"([^\"&%]*)\"|'([^'&%]*)')\s*>", text)
    longest = max((len(double + single) for _, double, single in declared), default=0)
    if len(declared) != text.count("<!ENTITY") or longest * text.count("&") > _MAX_ENTITY_BYTES:
        raise InputError("declares XML entities that nest, point outside the file or grow too large")
    known = {"amp", "lt", "gt", "quot", "apos", *(name for name, _, _ in declared)}
    text = re.sub(r"&(\w+);", lambda m: m[0] if m[1] in known else html.entities.html5.get(f"{m[1]};", m[0]), text)
    text = re.sub(r"\A\s*<\?xml[^>]*>", "", text)
    if "xlink:" in text and "xmlns:xlink" not in text:  # as copied out of a web page
        text = text.replace("<svg", f'<svg xmlns:xlink="{_XLINK}"', 1)
    try:
        root = ElementTree.fromstring(text, ElementTree.XMLParser(target=_Builder()))
    except ElementTree.ParseError as error:
        line, column = error.position
        raise InputError(f"line {line}, column {column + 1}: not valid XML: {ErrorString(error.code)}") from error
    if root.tag != "svg":
        raise InputError(f"is XML, but starts with <{root.tag}> instead of <svg>")
    return root


def draw_svg(root: Node, size: tuple[float, float]) -> Image.Image:
    """Changes the tree. The renderer would fetch and read linked images, so every such link goes first."""
    for node in root.iter():
        for name in [name for name in node.attrib if name.endswith("href")]:
            inside = "#" if node.tag not in ("image", "feImage") else "data:image/png"
            if not node.attrib[name].startswith((inside, "data:image/png", "data:image/jp")):
                del node.attrib[name]
    root.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "width": f"{size[0]}", "height": f"{size[1]}"}
    try:
        drawn = vl_convert.svg_to_png(ElementTree.tostring(root, encoding="unicode"), scale=min(2, 2000 / max(size)))
    except ValueError as error:
        raise InputError(f"cannot be drawn for the report: {error}") from error
    return Image.open(io.BytesIO(drawn))
