"""What a Vega spec's marks encode, and the colours of its scales.

A scenegraph holds no scales, so we add an invisible probe mark for each, which writes its colours there.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from perceptdocs.check.readers.vega_data import Spec, scopes
from perceptdocs.check.roles.scene import Scale
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

PROBE = "perceptdocs_probe_"
_DISCRETE = ("ordinal", "quantize", "quantile", "threshold", "bin-ordinal")
_RAMP_SAMPLES = 21
_MANY_BREAKS = 4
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
        scale.repeated_by = scale.repeated_by or _repetition(used, mark, marks, everything)
    page = {"fill": {"signal": "background"}, "opacity": {"value": 0}}
    spec.setdefault("marks", []).append({"type": "rect", "name": PROBE, "encode": {"update": page}})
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
    name = json.dumps(definition["name"])
    encode: Spec = {"opacity": {"value": 0}}
    if definition.get("type") in _DISCRETE:
        count = f"length(domain({name}))" if definition["type"] == "ordinal" else f"length(range({name}))"
        encode["description"] = {"signal": f"{count} + '|' + join(range({name}), '|')"}
        encode["strokeOpacity"] = {"value": _MANY_BREAKS if definition["type"] == "threshold" else 0}
    else:
        encode["fill"] = {"signal": f"gradient({name}, [0, 0], [1, 0], 20)"}
        stops = f"domain({name})"
        encode["strokeOpacity"] = {"signal": f"length({stops})"}
        encode["fillOpacity"] = {"signal": f"({stops}[1] - {stops}[0]) / (peek({stops}) - {stops}[0])"}
    return {"type": "rect", "name": PROBE + definition["name"], "encode": {"update": encode}}


def read_probe(item: Spec, scale: Scale) -> None:
    try:
        scale.colors = _probed_colors(item)
    except (KeyError, TypeError, ValueError):  # the scale is empty, or its range is not colours
        scale.colors = []
    # The probe's two opacities carry the number of breaks in the domain, and where the second one lies.
    breaks, share = item.get("strokeOpacity") or 0, item.get("fillOpacity") or 0
    scale.is_stepped, scale.states_middle = "description" in item, breaks == 3 and 0 < share < 1
    scale.middle = share if scale.states_middle else None if breaks >= _MANY_BREAKS else 0.5


def _probed_colors(item: Spec) -> list[Rgb]:
    if "description" in item:
        count, *names = item["description"].split("|")
        # A range that is too short starts again, which gives two categories one colour.
        return [color.parse_rgba(names[index % len(names)])[:3] for index in range(min(int(count), len(names) + 1))]
    stops = item["fill"]["stops"]
    offsets, paints = [stop["offset"] for stop in stops], [color.parse_rgba(stop["color"]) for stop in stops]
    if len(set(offsets)) < 2:
        return []
    red, green, blue, _ = (
        np.interp(np.linspace(0, 1, _RAMP_SAMPLES), offsets, part) for part in zip(*paints, strict=True)
    )
    return list(zip(red.tolist(), green.tolist(), blue.tolist(), strict=True))
