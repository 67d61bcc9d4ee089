"""What a Vega-Lite spec draws, in its own units: the ground for a remedy's amounts, and for telling harm."""

import copy
import html
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import vl_convert

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.readers.vega.data import scopes, seal

Item = dict[str, Any]
_DISCRETE = ("band", "point", "ordinal")


@dataclass
class Labels:
    """The labels of one axis or legend, also the hidden ones."""

    along: str | None
    """`x` or `y` for an axis."""
    are_names: bool
    """They name categories. A reader can do without some ticks, but not without a name."""
    items: list[Item]


@dataclass
class Inventory:
    size: tuple[float, float]
    background: Any
    fills_container: bool
    marks: dict[str, list[Item]] = field(default_factory=lambda: defaultdict(list))
    """Data marks by name, in drawing order. Each item also has its `type`, `origin` and `frame`."""
    guides: dict[str, list[Item]] = field(default_factory=lambda: defaultdict(list))
    """The parts of axes, legends and titles, by their role."""
    labels: list[Labels] = field(default_factory=list)
    plots: list[tuple[float, float]] = field(default_factory=list)
    shortened: list[str] = field(default_factory=list)
    """The texts that end in an ellipsis, as shown."""

    def items(self, names: list[str]) -> list[Item]:
        return [item for name in names for item in self.marks.get(name, [])]


def number(item: Item, key: str, default: float = 0) -> float:
    found = item.get(key)
    return found if isinstance(found, int | float) else default


def text_of(item: Item) -> str:
    """Empty if it does not show."""
    lines = item.get("text") if isinstance(item.get("text"), list) else [item.get("text")]
    shows = number(item, "opacity", 1) > 0 and number(item, "fontSize", 11) > 0
    return "\n".join(str(line) for line in lines or () if line is not None).strip() * shows


def draw(spec: Spec, folder: Path, options: Options) -> Inventory:
    """It has no time limit, so give it only a spec that the checker has drawn in time."""
    spec = copy.deepcopy(spec)
    contained = vega_lite.prepare(spec, options.width_css_px)
    vega = vl_convert.vegalite_to_vega(spec)
    seal(vega, folder, options.reading)
    _name_labels(vega)
    for data in (data for scope in scopes(vega) for data in scope.get("data", []) if "transform" in data):
        data["transform"] = [part for step in data["transform"] for part in _repeatable(step)]
    graph = vl_convert.vega_to_scenegraph(vega, allowed_base_urls=[])
    drawn = Inventory((graph["width"] or 1, graph["height"] or 1), vega.get("background"), bool(contained))
    _collect(drawn, graph["scenegraph"], (0, 0), (0, 0))
    # Only the renderer knows how wide letters are, but it need not be asked if even the widest would fit.
    items = [item for group in (*drawn.marks.values(), *drawn.guides.values()) for item in group]
    if any(0 < number(item, "limit") < 1.1 * number(item, "fontSize", 11) * len(text_of(item)) for item in items):
        svg = vl_convert.vega_to_svg(vega, allowed_base_urls=[])
        drawn.shortened = [html.unescape(text) for text in re.findall(r">([^<>]*…)</", svg)]
    return drawn


def _repeatable(transform: Spec) -> list[Spec]:
    """Two random samples would differ, whatever the remedy, so the first rows stand in for one."""
    if transform.get("type") != "sample":
        return [transform]
    numbering = {"type": "window", "ops": ["row_number"], "as": ["sample_row"]}
    return [numbering, {"type": "filter", "expr": f"datum.sample_row <= {transform.get('size', 1000)}"}]


def _name_labels(vega: Spec) -> None:
    """The scenegraph does not say which scale a label belongs to."""
    kinds = {scale["name"]: scale.get("type") for scope in scopes(vega) for scale in scope.get("scales", [])}
    for scope in scopes(vega):
        for guide in (*scope.get("axes", []), *scope.get("legends", [])):
            scales = [guide.get(key) for key in ("scale", "fill", "stroke", "shape", "size", "opacity", "strokeDash")]
            are_names = any(kinds.get(str(scale)) in _DISCRETE for scale in scales)
            along = "" if "scale" not in guide else "y" if guide.get("orient") in ("left", "right") else "x"
            guide.setdefault("encode", {}).setdefault("labels", {})["name"] = f"{along}_{'names' * are_names}"


def _collect(drawn: Inventory, mark: Item, origin: tuple[float, float], frame: tuple[float, float]) -> None:
    role, name, items = mark.get("role") or "mark", mark.get("name", ""), mark.get("items", [])
    if mark["marktype"] == "group":
        for item in items:
            size = number(item, "width"), number(item, "height")
            # A legend's entries are scopes too, but have no name.
            if role in ("frame", "scope", "cell") and name and not name.endswith("pathgroup"):
                drawn.plots.append(size)
            for inner in item.get("items", []):
                _collect(drawn, inner, (origin[0] + number(item, "x"), origin[1] + number(item, "y")), size)
    elif role == "mark":
        drawn.marks[name] += [item | {"type": mark["marktype"], "origin": origin, "frame": frame} for item in items]
    else:
        drawn.guides[role] += items
        if role in ("axis-label", "legend-label"):
            along, _, kind = name.partition("_")
            drawn.labels.append(Labels(along or None, kind == "names", items))
