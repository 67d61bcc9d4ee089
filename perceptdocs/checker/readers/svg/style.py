"""The CSS cascade, for the properties that decide what a reader sees."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.doubt import Doubt
from perceptdocs.checker.model.drawing import Paint, Texture
from perceptdocs.checker.readers.svg.sheets import Sheets, inline_declarations
from perceptdocs.checker.readers.svg.values import length, parts_of, reference_in
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgba

_INHERITED = {"fill", "stroke", "color", "visibility", "fill-opacity", "fill-rule", "clip-rule", "paint-order"}
_INHERITED |= {f"stroke-{part}" for part in ("opacity", "width", "dasharray", "dashoffset", "linecap", "linejoin")}
_INHERITED |= {"text-anchor", "dominant-baseline", "alignment-baseline", "direction", "writing-mode", "marker-mid"}
_INHERITED |= {"font-family", "font-weight", "letter-spacing", "text-transform", "text-shadow", "white-space"}
_PASSED_DOWN = _INHERITED | {"?fill", "?stroke", "?color", "?stroke-width", "?font-size"}  # ? marks an unread value
_OWN = {"opacity", "display", "overflow", "font-size", "baseline-shift", "vector-effect", "transform-origin"}
_OWN |= {"clip-path", "mask", "filter", "stop-color", "stop-opacity"}
ATTRIBUTES = _INHERITED - {"text-transform", "text-shadow", "white-space"} | _OWN
"""The properties that may be given as attributes too."""
GEOMETRY = {"x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d"}
TRANSFORMS = ("translate", "rotate", "scale", "transform")
_PROPERTIES = _INHERITED | _OWN | GEOMETRY | {*TRANSFORMS, "transform-box", "max-width", "mix-blend-mode", "mask-type"}
_PROPERTIES |= {"background-color", "background-image", "animation", "animation-name", "animation-fill-mode"}
_COLORS = ("fill", "stroke", "color", "stop-color", "background-color")
_INITIAL = {"fill": "black", "color": "black", "stroke": "none", "font-size": "medium", "stroke-width": "1"}
_FONT_KEYWORDS = {"xx-small": "9", "x-small": "10", "small": "13", "medium": "16", "large": "18", "x-large": "24"}
_FONT_KEYWORDS |= {"xx-large": "32", "xxx-large": "48", "larger": "120%", "smaller": f"{100 / 1.2}%"}
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\((?:[^()]|\([^()]*\))*\))*))?\)")
_LEAST_ALPHA = 0.004  # less changes no pixel; pages use it for what only catches the pointer
_UNSET = "\0"
_LONGEST_VALUE, _DEEPEST_VARIABLES = 2000, 16  # variables that name each other can grow without end


@lru_cache(maxsize=4096)
def parse_color(text: str) -> Rgba | None:
    try:
        return color.parse_rgba(text)
    except InputError:
        return None


@dataclass
class Document:
    """What all the styles of one file share."""

    sheets: Sheets
    ids: dict[str, Node]
    rem: float = 16.0


class Style:
    """A node's computed style. Nodes that say the same thing under the same parent share one."""

    def __init__(self, document: Document, values: dict[str, str], font_size: float = 16.0) -> None:
        self.document, self.values, self.font_size = document, values, font_size
        self.own: dict[str, str] = {}
        self.veil = self.opacity = 1.0
        """`veil` is the opacity of the node's ancestors, and `opacity` includes its own."""
        self._children: dict[object, Style] = {}

    def child(self, node: Node) -> "Style":
        attributes = tuple([item for item in node.attrib.items() if item[0] in ATTRIBUTES])
        key = (attributes, self.document.sheets.by_node.get(node, ()), node.get("style", ""))
        if key not in self._children:
            declared = sorted((*key[1], *inline_declarations(key[2])), key=lambda item: item[2])
            pairs = [*attributes, *((name, text) for name, text, _ in declared)]
            style = self._computed(pairs)
            self._children[key] = self._computed([*pairs, *ending]) if (ending := style._ending()) else style
        return self._children[key]

    def _ending(self) -> list[tuple[str, str]]:
        """The last declarations of the node's animations, if those stay at their end."""
        words = [word for name, text in self.own.items() if name.startswith("animation") for word in parts_of(text)]
        stays = "forwards" in words or "both" in words
        return [(name, text) for word in words * stays for name, text, _ in self.document.sheets.endings.get(word, ())]

    def _computed(self, declared: list[tuple[str, str]]) -> "Style":
        inherited = {name: text for name, text in self.values.items() if name in _PASSED_DOWN or name.startswith("--")}
        variables = inherited | {name: text for name, text in declared if name.startswith("--")}
        values = variables | {name: _filled(text, variables) for name, text in declared if name.startswith("--")}
        own: dict[str, str] = {}
        for shorthand, given in declared:
            for name, text in _longhands(shorthand, _filled(given, values).strip()):
                text = re.sub(r"([\d.]+)rem\b", lambda found: f"{length(found[1]) * self.document.rem}px", text)
                if _UNSET in text or text in ("inherit", "unset", "revert"):
                    own.pop(name, None)
                elif text == "initial":
                    own[name] = _INITIAL.get(name, "")
                elif _is_valid(name, text):
                    own[name] = text
                    if f"?{name}" in own or f"?{name}" in values:  # it overrules an unread value
                        own[f"?{name}"] = ""
                elif _is_newer(name, text):
                    own[f"?{name}"] = text
        size = own.get("font-size", "").lower()
        font_size = length(_FONT_KEYWORDS.get(size, size), self.font_size, self.font_size, self.font_size)
        for name in own.keys() & {"stroke-width", "letter-spacing"}:
            if "%" not in own[name]:  # ems are of the font where they are declared
                own[name] = str(length(own[name], em=font_size))
        if own.get("color", "").lower() == "currentcolor":
            del own["color"]
        style = Style(self.document, values | own, font_size)
        style.own, style.veil, style.opacity = own, self.opacity, self.opacity * share(own.get("opacity"))
        return style

    @cached_property
    def unread(self) -> dict[str, str]:
        """The declarations that a browser may know and we do not."""
        return {name[1:]: text for name, text in self.values.items() if name[0] == "?" and text}

    @cached_property
    def fill(self) -> Paint:
        return self.paint("fill")

    @cached_property
    def stroke(self) -> Paint:
        return self.paint("stroke")

    def lengths(self, name: str, percent_of: float) -> list[float]:
        found = (length(part, math.nan, percent_of, self.font_size) for part in parts_of(self.values.get(name, "")))
        return [abs(size) for size in found if not math.isnan(size)]

    def alpha(self, part: str) -> float:
        return self.opacity * share(self.values.get(f"{part}-opacity"))

    def paint(self, part: str) -> Paint:
        """The paint of the fill, the stroke or the background. None where nothing shows."""
        text, alpha = self.values.get(part, _INITIAL.get(part, "none")), self.alpha(part)
        if alpha <= 0 or self.values.get("visibility") in ("hidden", "collapse"):
            return None
        if text.startswith("url("):
            name = reference_in(text) or ""
            if (server := self.document.ids.get(name)) is not None and server.tag.endswith(("Gradient", "pattern")):
                return Texture("pattern" if server.tag == "pattern" else "gradient", name)
            text = text.partition(")")[2].strip() or "none"
        text = self.values.get("color", "black") if text.lower() == "currentcolor" else text
        found = None if text == "none" else parse_color(text)
        return (*found[:3], alpha * found[3]) if found and alpha * found[3] >= _LEAST_ALPHA else None


def _is_valid(name: str, text: str) -> bool:
    if name in _COLORS:
        return text.lower() in ("none", "currentcolor") or text.startswith("url(") or bool(parse_color(text))
    if name in ("font-size", "stroke-width"):
        return text.lower() in _FONT_KEYWORDS or length(text, -1, 1) >= 0
    return bool(text)


def _is_newer(name: str, text: str) -> bool:
    """Whether an unread value may be newer CSS. Otherwise it is a mistake, which a browser skips too."""
    newer = r"\(" if name in _COLORS else r"\(|\d[sdl]?(v|cq|r?lh|cap|ic)"
    return bool(re.search(newer, text)) and not re.search(r"NaN|undefined|null", text)


def _filled(text: str, variables: dict[str, str], seen: tuple[str, ...] = ()) -> str:
    """A value with its variables put in."""
    room = _LONGEST_VALUE

    def lookup(match: re.Match[str]) -> str:
        nonlocal room
        name = match[1]
        is_usable = name in variables and name not in seen and len(seen) < _DEEPEST_VARIABLES and room > 0
        found = _filled(variables[name], variables, (*seen, name)) if is_usable else _UNSET
        if _UNSET in found and match[2] is not None:
            found = _filled(match[2], variables, seen)
        room = 0 if _UNSET in found else room - len(found)
        return found

    return _VARIABLE.sub(lookup, text) if "var(" in text else text


def _longhands(name: str, text: str) -> Iterator[tuple[str, str]]:
    if name in _PROPERTIES:
        yield name, text
    elif name in ("marker", "mask-image"):
        yield {"marker": "marker-mid", "mask-image": "mask"}[name], text
    elif name == "background":
        parts = parts_of(text)
        yield (
            "background-color",
            next((p for p in reversed(parts) if parse_color(p) or re.match(r"(light-dark|color-mix)\(", p)), "none"),
        )
        yield "background-image", next((part for part in parts if re.match(r"url\(|[\w-]*gradient\(", part)), "none")
    elif name == "font":
        parts = parts_of(text.replace("/", " / ") if "(" not in text else text)
        for index, part in enumerate(parts):
            if part in _FONT_KEYWORDS or re.match(r"[\d.]+(?!deg)[a-zA-Z%]|\w+\(", part):
                yield "font-size", part
                yield "font-weight", next((word for word in parts[:index] if re.match(r"bold|\d", word)), "normal")
                yield "font-family", " ".join(parts[index + (3 if "/" in parts else 1) :])
                break


def not_read(css: str) -> Doubt:
    way_forward = "Export it with plain styles inside the file, or check a PNG of it too."
    return Doubt("unread-style", f"The CSS “{css[:70]}” was not read. {way_forward}")


def share(text: str | None) -> float:
    return min(max(length(text, 1, percent_of=1), 0), 1)
