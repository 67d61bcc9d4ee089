"""Which axis or legend each label is on. Vega's SVG does not say, so the labels are named in the spec."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element as Node

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.label_set import Axis, AxisLabel, LabelSet
from perceptdocs.checker.readers.letters import extent, face_of
from perceptdocs.checker.readers.svg.values import length
from perceptdocs.checker.readers.vega.data import scopes

_PREFIX = "perceptdocs_labels_"
_SCALE_KEYS = ("scale", "fill", "stroke", "shape", "size", "opacity", "strokeDash")
_SCALES_OF_NAMES = ("band", "point", "ordinal")
_ANCHOR = re.compile(r"translate\((?P<x>[^,]*),(?P<y>[^)]*)\)(?: rotate\((?P<turn>[^)]*)\))?")


def name_labels(spec: Spec) -> dict[str, LabelSet]:
    """Returns an empty set for each name that was given. Labels that their author named are left alone."""
    kinds = {scale["name"]: scale.get("type") for scope in scopes(spec) for scale in scope.get("scales", [])}
    named: dict[str, LabelSet] = {}
    for guide in (guide for scope in scopes(spec) for key in ("axes", "legends") for guide in scope.get(key) or ()):
        guide["encode"] = encode = dict(guide.get("encode") or {})
        encode["labels"] = {"name": (name := f"{_PREFIX}{len(named)}")} | (encode.get("labels") or {})
        axis: Axis | None = None if "scale" not in guide else "y" if guide.get("orient") in ("left", "right") else "x"
        named[name] = LabelSet(axis, any(kinds.get(str(guide.get(key))) in _SCALES_OF_NAMES for key in _SCALE_KEYS))
    return named


def take_label_sets(root: Node, named: dict[str, LabelSet]) -> tuple[list[LabelSet], dict[int, LabelSet]]:
    """All the sets, and that of each label by its number among the `<text>`s. The names are taken out again."""
    by_group: dict[Node, LabelSet] = {}
    for group in root.iter("g"):
        classes, _, name = group.get("class", "").rpartition(" ")
        if found := named.get(name):
            group.set("class", classes)
            # A legend has a group for each label, and an axis one in each panel that repeats it.
            by_group[group] = replace(found, labels=_labels(group, found.axis)) if found.axis else found
    by_text = {text: found for group, found in by_group.items() for text in group}
    by_number = {number: by_text[text] for number, text in enumerate(root.iter("text"), 1) if text in by_text}
    return list(dict.fromkeys(by_group.values())), by_number


def _labels(group: Node, axis: Axis) -> list[AxisLabel]:
    labels = []
    for text in group:
        lines, size = "\n".join(text.itertext()).strip().split("\n"), length(text.get("font-size"))
        if (anchor := _ANCHOR.match(text.get("transform", ""))) and any(lines) and size > 0:
            face = face_of(text.get("font-family", ""), text.get("font-weight") == "bold")
            longest = size * max(sum(extent(letter, face)[0] for letter in line) for line in lines)
            is_hidden = length(text.get("opacity"), 1) == 0
            labels.append(AxisLabel(length(anchor[axis]), longest, size, len(lines), length(anchor["turn"]), is_hidden))
    return labels
