"""What the class names in Vega's SVG say about its marks."""

import re
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.drawing import Kind, Role, Statement
from perceptdocs.checker.model.geometry import Box, bounds_of
from perceptdocs.checker.readers.svg.path import flatten_path
from perceptdocs.checker.readers.svg.walk import SvgContext
from perceptdocs.checker.readers.vega.scales import Encoding, Encodings

_KINDS: dict[str, Kind] = {"symbol": "point", "text": "text", "line": "line", "rule": "line", "trail": "line"}
_NOUNS = {"symbol": "points", "rect": "bars or cells", "arc": "slices", "shape": "map shapes", "text": "text marks"}
_GUIDES: dict[str, Role] = {"axis-grid": "grid", "axis": "axis", "legend": "legend", "title": "title"}
_CONTROLS = ("_brush", "_brush_bg", "voronoi")
_PLOT = re.compile(r"mark-group role-(frame|scope|cell) (?!.*pathgroup$)")  # a legend's entries are nameless scopes


def remove_controls(root: Node) -> None:
    """A brush is the reader's tool, and no part of the chart."""
    for group in [group for group in root.iter("g") if group.get("class", "").endswith(_CONTROLS)]:
        group.clear()


class Marks:
    """Makes the statements while the SVG is walked, and collects the plots."""

    def __init__(self, encodings: Encodings, places: dict[str, str]) -> None:
        self.encodings, self.places = encodings, places
        self.frames: dict[Node, Box] = {}
        self.plots: list[Box] = []
        self.backgrounds = Statement("background", "background", "area")
        self.found: dict[tuple[str, str], Statement] = {}

    def stated(self, node: Node, context: SvgContext) -> Statement | None:
        if len(node) > 1 and node[0].get("class") == "background" and (parts := flatten_path(node[0].get("d", ""))):
            (left, top), points = parts[0][0][0], parts[0][0]  # Vega moves a stroked frame by half a pixel
            frame = bounds_of(context.matrix.points([(x - left, y - top) for x, y in points]))
            self.frames |= {mark: frame for holder in node for mark in holder}
            if _PLOT.match(context.group.names) and frame[:2] != frame[2:]:  # the group around several has no size
                self.plots.append(frame)
        marktype, role, source = [*node.get("class", "").split(" ", 2), "", ""][:3]
        marktype, role = marktype.removeprefix("mark-"), role.removeprefix("role-")
        if marktype in ("group", "marks"):
            return self.backgrounds
        if not marktype:
            return None
        if (source, role) not in self.found:
            self.found[source, role] = self._statement(marktype, role, source)
        self.found[source, role].view = self.frames.get(node)
        return self.found[source, role]

    def _statement(self, marktype: str, vega_role: str, source: str) -> Statement:
        role: Role = next((role for start, role in _GUIDES.items() if vega_role.startswith(start)), "data")
        if role == "data":
            place = next((place for unit, place in self.places.items() if unit in source), source)
            name = _NOUNS.get(marktype, marktype + "s") + (f" in {place}" if place else "")
        else:
            name = {"grid": "gridlines", "title": "titles"}.get(role, vega_role.replace("-", " ") + "s")
        encoding = self.encodings.by_mark.get(source, Encoding())
        return Statement(name, role, _KINDS.get(marktype, "area"), encoding.scale, set(encoding.channels), source)
