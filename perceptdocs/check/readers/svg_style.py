"""The CSS cascade, for the properties that decide what a reader sees."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any
from xml.etree.ElementTree import Element as Node

import cssselect2
import tinycss2

from perceptdocs.check.readers.svg_shapes import length, numbers
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgba

Declarations = tuple[tuple[str, str, bool], ...]  # name, value, important
_INHERITED = {"fill", "stroke", "color", "visibility", "text-anchor", "dominant-baseline"}
_INHERITED |= {"fill-opacity", "stroke-opacity", "stroke-width", "stroke-dasharray", "stroke-linecap"}
_OWN = {"opacity", "display", "font-size", "font", "clip-path", "vector-effect", "background", "background-color"}
_PROPERTIES = _INHERITED | _OWN
_FONT_KEYWORDS = {"xx-small": 9, "x-small": 10, "small": 13, "medium": 16, "large": 18, "x-large": 24, "xx-large": 32}
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)")


def _declarations(content: Any) -> Declarations:
    return tuple(
        (
            item.name if item.name.startswith("--") else item.lower_name,
            tinycss2.serialize(item.value).strip(),
            item.important,
        )
        for item in tinycss2.parse_blocks_contents(content, skip_comments=True, skip_whitespace=True)
        if item.type == "declaration" and (item.lower_name in _PROPERTIES | {"transform"} or item.name.startswith("--"))
    )


_inline_declarations = lru_cache(maxsize=4096)(_declarations)


def sheet_declarations(root: Node) -> dict[Node, Declarations]:
    """What the style sheets say about each node, weakest first. Media queries are skipped."""
    matcher, used = cssselect2.Matcher(), False
    for sheet in root.iter("style"):
        for rule in tinycss2.parse_stylesheet("".join(sheet.itertext()), skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule" and (declarations := _declarations(rule.content)):
                with suppress(cssselect2.SelectorError):
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        matcher.add_selector(selector, declarations)
                        used = True
    wrappers = cssselect2.ElementWrapper.from_xml_root(root).iter_subtree() if used else ()
    return {
        wrapper.etree_element: tuple(
            item for _, _, pseudo, found in matcher.match(wrapper) if not pseudo for item in found
        )
        for wrapper in wrappers
    }


class Style:
    """A node's computed style. Nodes that say the same thing under the same parent share one."""

    def __init__(self, values: dict[str, str], opacity: float = 1.0, font_size: float = 16.0) -> None:
        self.values, self.opacity, self.font_size = values, opacity, font_size
        self._children: dict[object, Style] = {}

    def child(self, node: Node, from_sheets: Declarations) -> "Style":
        attributes = tuple(item for item in node.attrib.items() if item[0] in _PROPERTIES)
        key = (attributes, from_sheets, node.get("style", ""))
        if key not in self._children:
            declared = sorted((*from_sheets, *_inline_declarations(key[2])), key=lambda item: item[2])
            self._children[key] = self._computed([*attributes, *((name, text) for name, text, _ in declared)])
        return self._children[key]

    def _computed(self, declared: Iterable[tuple[str, str]]) -> "Style":
        values = {name: text for name, text in self.values.items() if name in _INHERITED or name.startswith("--")}
        declared = list(declared)
        font_size = self.font_size
        for name, text in sorted(declared, key=lambda item: not item[0].startswith("--")):
            text = _VARIABLE.sub(lambda match: values.get(match[1], match[2] or "")[:200], text).strip()
            if name == "font":
                size = re.search(r"[\d.]+(px|pt|r?em|%|mm|cm|in)", text)
                name, text = "font-size", size[0] if size else ""
            if name == "font-size":
                font_size = _FONT_KEYWORDS.get(text) or length(text, font_size, self.font_size, self.font_size)
            elif text and text != "inherit":
                values[name] = text
        return Style(values, self.opacity * _share(values.get("opacity")), font_size)

    @cached_property
    def fill(self) -> Rgba | str | None:
        return self._paint("fill", "black")

    @cached_property
    def stroke(self) -> Rgba | str | None:
        return self._paint("stroke", "none") if self.stroke_width > 0 else None

    @cached_property
    def stroke_width(self) -> float:
        return length(self.values.get("stroke-width"), 1, em=self.font_size)

    @cached_property
    def dashes(self) -> list[float]:
        return [abs(part) for part in numbers(self.values.get("stroke-dasharray"))]

    def _paint(self, part: str, initial: str) -> Rgba | str | None:
        """A colour, the address of a pattern or gradient, or None where nothing shows."""
        text = self.values.get(part, initial)
        text = self.values.get("color", "black") if text.lower() == "currentcolor" else text
        alpha = self.opacity * _share(self.values.get(f"{part}-opacity"))
        if text == "none" or alpha <= 0 or self.values.get("visibility") in ("hidden", "collapse"):
            return None
        try:
            red, green, blue, own_alpha = color.parse_rgba(text)
        except InputError:
            return text
        return (red, green, blue, alpha * own_alpha) if own_alpha > 0 else None


def _share(text: str | None) -> float:
    return min(max(length(text, 1, percent_of=1), 0), 1)
