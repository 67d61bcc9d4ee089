"""SVG text to a tree, within limits."""

import html.entities
import re
from pyexpat import ErrorString
from xml.etree import ElementTree
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.bounds import MAX_DEPTH, MAX_ELEMENTS
from perceptdocs.errors import InputError

_MAX_ENTITY_BYTES = 10_000_000
_WRAPPED_SHARE = 0.5  # of some HTML's nodes: an SVG with more is a wrapped chart, and one with fewer an icon
_XLINK = "http://www.w3.org/1999/xlink"


class _BoundedTreeBuilder(ElementTree.TreeBuilder):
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
        root = ElementTree.fromstring(text, ElementTree.XMLParser(target=_BoundedTreeBuilder()))
    except ElementTree.ParseError as error:
        line, column = error.position
        raise InputError(f"line {line}, column {column + 1}: not valid XML: {ErrorString(error.code)}") from error
    if root.tag != "svg":
        raise InputError(f"is XML, but starts with <{root.tag}> instead of <svg>")
    _end_animations(root)
    return root


def svg_inside(holder: Node) -> list[Node]:
    """The nodes from some HTML down to an SVG that is most of it, as ApexCharts wraps its charts. An icon is less."""
    way, count = [holder], sum(1 for _ in holder.iter())
    while way[-1].tag != "svg" and len(way[-1]):
        way.append(max(way[-1], key=lambda child: sum(1 for _ in child.iter())))
    return way if way[-1].tag == "svg" and sum(1 for _ in way[-1].iter()) > _WRAPPED_SHARE * count else []


def has_html_text(node: Node) -> bool:
    words = [node.text, *(child.tail for child in node)]
    is_html = node.tag not in ("svg", "style", "script")
    return is_html and (any(text and text.strip() for text in words) or any(map(has_html_text, node)))


def _end_animations(root: Node) -> None:
    """Gives its last value to each animation that starts by itself and stays at its end."""
    if all(root.find(f".//{tag}") is None for tag in ("animate", "set")):
        return
    for parent in root.iter():
        for node in parent:
            stays = node.get("fill") == "freeze" or (node.tag == "set" and "dur" not in node.attrib)
            last = node.get("to") or node.get("values", "").rstrip("; ").rpartition(";")[2].strip()
            if node.tag in ("animate", "set") and stays and last and node.get("begin", "0")[:1] in "0123456789.":
                parent.set(node.get("attributeName", ""), last)
