"""What a Vega spec's marks encode, and the colours of its scales.

A drawn chart holds no scales, so we add an invisible probe mark for each, which writes its colours there.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element as Node

import numpy as np

from perceptdocs.checker.model.drawing import Scale
from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.readers.svg.values import length, reference_in
from perceptdocs.checker.readers.vega.data import scopes
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

PROBE = "perceptdocs_probe_"
_DISCRETE = ("ordinal", "quantize", "quantile", "threshold", "bin-ordinal")
_RAMP_SAMPLES = 21  # one for each twentieth of a ramp, and its end
_BREAKS_WITH_MIDDLE = 3  # a domain of so many values states its middle
_MANY_BREAKS = 4  # with so many or more, the middle could lie anywhere
_CODED = {
    "color": ("fill", "stroke"),
    "opacity": ("opacity", "fillOpacity", "strokeOpacity"),
    "size": ("size", "strokeWidth"),
}


@dataclass
class Encoding:
    scale: Scale | None = None
    channels: set[str] = field(default_factory=set)


@dataclass
class Encodings:
    by_mark: dict[str, Encoding] = field(default_factory=dict)
    by_probe: dict[str, Scale] = field(default_factory=dict)
    on_areas: set[Scale] = field(default_factory=set)


def _references(mark: Spec, *channels: str) -> Iterator[Spec]:
    """The value references of these channels that depend on the data."""
    for phase in ("enter", "update"):
        for channel in channels:
            rules = mark.get("encode", {}).get(phase, {}).get(channel, [])
            for rule in rules if isinstance(rules, list) else [rules]:
                if "field" in rule or "scale" in rule or "datum" in rule.get("signal", ""):
                    yield rule


def _fields(mark: Spec, *channels: str) -> set[str]:
    return {rule["field"] for rule in _references(mark, *channels) if isinstance(rule.get("field"), str)}


def add_probes(spec: Spec, ordered_fields: set[str]) -> Encodings:
    found = Encodings()
    everything = list(scopes(spec))
    definitions = {scale["name"]: (scope, scale) for scope in everything for scale in scope.get("scales", [])}
    in_legends = {
        name for s in everything for legend in s.get("legends", []) for name in map(legend.get, ("fill", "stroke"))
    }
    marks = [mark for mark in everything[1:] if mark.get("type") != "group"]
    for index, mark in enumerate(marks):
        encoding = found.by_mark[mark.setdefault("name", f"mark {index + 1}")] = Encoding()
        encoding.channels = {channel for channel, names in _CODED.items() if next(_references(mark, *names), None)}
        if "vlSelection" in str([mark.get("encode", {}).get("update", {}).get(name) for name in ("opacity", "fill")]):
            encoding.channels.add("selection")
        used = next(
            (rule for rule in _references(mark, "fill", "stroke") if str(rule.get("scale")) in definitions), None
        )
        # Descriptions cost a formatted string for every item, and are not drawn.
        mark.get("encode", {}).get("update", {}).pop("description", None)
        if used is None:
            continue
        scope, definition = definitions[used["scale"]]
        probe = PROBE + used["scale"]
        if probe not in found.by_probe:
            ordered = definition.get("type") != "ordinal" or definition.get("range") in ("ordinal", "ramp", "heatmap")
            ordered = ordered or str(used.get("field")) in ordered_fields
            found.by_probe[probe] = Scale(
                "ordered" if ordered else "categorical", has_legend=used["scale"] in in_legends
            )
            scope["marks"].append(_probe(definition))
        encoding.scale = scale = found.by_probe[probe]
        found.on_areas |= set() if mark.get("type") in ("symbol", "text", "line", "rule", "trail") else {scale}
        scale.repeated_by = scale.repeated_by or _repetition(used, mark, marks, everything)
    return found


def _repetition(used: Spec, mark: Spec, marks: list[Spec], everything: list[Spec]) -> Any:
    if not isinstance(name := used.get("field"), str):
        return None
    quoted = json.dumps(name, ensure_ascii=False)
    for other in marks:
        if any(
            rule.get("field") == name or f"datum[{quoted}]" in rule.get("signal", "")
            for rule in _references(other, "text")
        ):
            return "labels"
    cells = [scope for scope in everything if str(scope.get("name")).endswith("cell")]
    facets = {key for cell in cells for key in cell.get("from", {}).get("facet", {}).get("groupby", [])}
    return "position" if name in facets | _fields(mark, "x", "y", "xc", "yc") else None


def _probe(definition: Spec) -> Spec:
    """A probe's text is the number of breaks in the domain, where the second one lies, and any colours."""
    name = json.dumps(definition["name"])
    encode: Spec = {"opacity": {"value": 0}, "fontSize": {"value": 0}, "limit": {"value": 0}}
    encode |= {key: {"value": 0} for key in ("dx", "dy")}
    if definition.get("type") in _DISCRETE:
        count = f"length(domain({name}))" if definition["type"] == "ordinal" else f"length(range({name}))"
        breaks = _MANY_BREAKS if definition["type"] == "threshold" else 0
        encode["text"] = {"signal": f"'{breaks}|0|' + {count} + '|' + join(range({name}), '|')"}
    else:
        encode["fill"] = {"signal": f"gradient({name}, [0, 0], [1, 0], {_RAMP_SAMPLES - 1})"}
        stops = f"domain({name})"
        encode["text"] = {"signal": f"length({stops}) + '|' + ({stops}[1] - {stops}[0]) / (peek({stops}) - {stops}[0])"}
    return {"type": "text", "name": PROBE + definition["name"], "encode": {"update": encode}}


def read_probes(root: Node, encodings: Encodings) -> None:
    gradients = {node.get("id"): node for node in root.iter("linearGradient")}
    for group in root.iter("g"):
        scale = encodings.by_probe.get(group.get("class", "").split(" ", 2)[-1])
        if scale is None or not len(group):
            continue
        first, second, *steps = (group[0].text or "|").split("|")
        try:
            scale.colors = _steps(steps) if steps else _ramp(gradients[reference_in(group[0].get("fill", ""))])
        except (KeyError, ValueError):  # the scale is empty, or its range is not colours
            scale.colors = []
        breaks, share = length(first), length(second)
        scale.is_stepped, scale.states_middle = bool(steps), breaks == _BREAKS_WITH_MIDDLE and 0 < share < 1
        scale.middle = share if scale.states_middle else None if breaks >= _MANY_BREAKS else 0.5


def _steps(fields: list[str]) -> list[Rgb]:
    count, *names = fields
    # A range that is too short starts again, which gives two categories one colour.
    return [color.parse_rgba(names[index % len(names)])[:3] for index in range(min(int(count), len(names) + 1))]


def _ramp(gradient: Node) -> list[Rgb]:
    offsets = [float(stop.attrib["offset"]) for stop in gradient]
    paints = [color.parse_rgba(stop.attrib["stop-color"]) for stop in gradient]
    if len(set(offsets)) < 2:
        return []
    red, green, blue, _ = (
        np.interp(np.linspace(0, 1, _RAMP_SAMPLES), offsets, part) for part in zip(*paints, strict=True)
    )
    return list(zip(red.tolist(), green.tolist(), blue.tolist(), strict=True))
