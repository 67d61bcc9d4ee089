"""Remedies that make labels larger, and give them room."""

import math
from itertools import pairwise

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.readers.letters import extent, face_of
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.repairs.vega_lite.edits import channel_of, config, given, mark_of, raise_channel, raise_to
from perceptdocs.checker.repairs.vega_lite.inventory import Inventory, Item, Labels, number, text_of

Room = tuple[float, float]
"""How many times the chart's width and height fit into the screen's."""

# Where a size is set, the style that it overrides, and Vega's default.
_FONTS = [
    *((guide, "labelFontSize", "guide-label", 10) for guide in ("axis", "legend", "header")),
    *((guide, "titleFontSize", "guide-title", 11) for guide in ("axis", "legend", "header")),
    ("title", "fontSize", "group-title", 13),
    ("title", "subtitleFontSize", "group-subtitle", 12),
]
_LIMITS = {("axis", "labelLimit"): 180, ("legend", "labelLimit"): 160, ("legend", "titleLimit"): 180}
_VIEW_PX, _STEP_PX, _EXTENT_PX = 300, 20, 200
_GAP_EM, _LINE_EM = 0.6, 1.2
_MOST_SCREENS = 2  # labels that need more room than this are too many, and the author must choose
_EDGES = ("left", "top", "right", "bottom")


def enlarge_guides(spec: Spec, size: int, drawn: Inventory, room: Room) -> None:
    sizes = [number(item, "fontSize", 11) for items in drawn.guides.values() for item in items if text_of(item)]
    if (growth := size / min(sizes, default=size)) <= 1:
        return
    marks = [config(spec, "text"), *(view["mark"] for _, _, view in vega_lite.unit_names(spec))]
    for node, key in given(spec, *{key for _, key, _, _ in _FONTS}):
        if not any(node is mark for mark in marks):
            raise_to(node, key, size)
    for part, key, style, default in _FONTS:
        if "fontSize" not in config(spec, "style").get(style, {}):
            raise_to(config(spec, part), key, size, default)
    # Limits grow with the letters, so that no label loses one.
    for (part, key), default in (_LIMITS | {("axis", "maxExtent"): _EXTENT_PX}).items():
        config(spec, part).setdefault(key, default)
    for node, key in given(spec, "labelLimit", "titleLimit", "maxExtent"):
        _scale(node, key, growth)
    if size > 15:
        _suit_large_text(spec, size, drawn, min(growth, min(room) * 2 / 3))  # a third is left to the labels


def _suit_large_text(spec: Spec, size: int, drawn: Inventory, zoom: float) -> None:
    """Much larger labels would dwarf their keys, and crowd out the plot."""
    legend, axis = config(spec, "legend"), config(spec, "axis")
    enlarge_keys(spec, round((0.7 * size) ** 2), drawn)
    raise_to(legend, "symbolStrokeWidth", round(size / 8), _largest(drawn.guides["legend-symbol"], "strokeWidth"))
    for way in ("Horizontal", "Vertical"):
        raise_to(legend, f"gradient{way}MinLength", (8 if way == "Horizontal" else 5) * size, 100)
        raise_to(legend, f"gradient{way}MaxLength", 8 * size, 200)
    raise_to(legend, "titlePadding", size // 2, 5)
    raise_to(axis, "labelPadding", size // 4)
    _part_panels(spec, size)
    for kind in ("axisQuantitative", "axisTemporal"):
        raise_to(config(spec, kind), "labelSeparation", size // 2)
        if "tickCount" not in axis:
            config(spec, kind).setdefault("tickCount", 4)
    for side in ("width", "height"):
        _grow(spec, side, zoom, steps=1.3 * size / _STEP_PX)


def enlarge_keys(spec: Spec, area: int, drawn: Inventory) -> None:
    for node, key in given(spec, "symbolSize"):
        raise_to(node, key, area)
    raise_to(config(spec, "legend"), "symbolSize", area, _largest(drawn.guides["legend-symbol"], "size"))


def _part_panels(spec: Spec, font_px: float) -> None:
    """The labels at the ends of an axis reach beyond its panel."""
    gap = math.ceil(1.5 * font_px)
    for node, key in given(spec, "spacing"):
        for holder, slot in given(node[key], "row", "column") or [(node, key)]:
            raise_to(holder, slot, gap)
    if given(spec, "facet", "row", "column", "repeat", "concat", "hconcat", "vconcat"):
        for part in ("facet", "concat"):
            raise_to(config(spec, part), "spacing", gap, 20)


def _largest(items: list[Item], key: str) -> float:
    return max((number(item, key) for item in items), default=0)


def enlarge_marks(spec: Spec, unit: Spec, size: int, items: list[Item]) -> None:
    mark, smallest = mark_of(unit), min((number(item, "fontSize", 11) for item in items), default=size)
    raise_to(mark, "size" if "size" in mark else "fontSize", size, smallest)
    _scale(mark, "limit", size / (smallest or size))
    raise_channel(unit, "size", size)
    if {"field", "aggregate"} & set(channel_of(unit, "size")):
        raise_to(config(spec, "scale"), "minFontSize", size, 8)
        raise_to(config(spec, "scale"), "maxFontSize", 2 * size, 40)


def _scale(node: Spec, key: str, factor: float) -> None:
    if isinstance(node.get(key), int | float) and factor > 1:
        node[key] = math.ceil(round(node[key] * factor, 6))


def _grow(spec: Spec, side: str, factor: float, steps: float | None = None) -> None:
    """All views grow alike, so those that lined up still do. Those sized by a step grow by `steps`, if given."""
    view, name, steps = config(spec, "view"), side.title(), steps or factor
    if factor > 1:
        view.setdefault(f"continuous{name}", view.get(side, _VIEW_PX))
    if steps > 1:
        view.setdefault(f"discrete{name}", view.get(side, {"step": view.get("step", _STEP_PX)}))
    sized = [(view, key) for key in (side, f"continuous{name}", f"discrete{name}")]
    for node, key in sized + [(child, side) for _, child in vega_lite.views(spec)]:
        if isinstance(node.get(key), dict):
            _scale(node[key], "step", steps)
        else:
            _scale(node, key, factor)


def restore_plot(spec: Spec, lost_px: list[int]) -> None:
    """With `autosize: fit` the size is the whole chart's, so it must grow by what the labels took."""
    for side, px in zip(("width", "height"), lost_px, strict=True):
        size = spec.get(side, config(spec, "view").get(f"continuous{side.title()}", _VIEW_PX))
        if px and isinstance(size, int | float):
            spec[side] = size + px


def spread(spec: Spec, along: str | None, are_marks: bool, drawn: Inventory, room: Room) -> None:
    if along and are_marks and clear_axes(spec, drawn):
        return
    # `along` is a guess where only two labels of different lengths meet, so a crowded axis of the other kind counts.
    axes = [(axis.along == along, need, axis) for axis in drawn.labels if axis.along and (need := _crowding(axis)) > 1]
    if not along or not axes:  # text marks, headers or titles: how much they need is found by trying
        _part_panels(spec, _largest(drawn.guides["axis-label"], "fontSize"))
        for axis, side, fits in zip("xy", ("width", "height"), room, strict=True):
            if along in (None, axis):
                need = max(1.5, _overhang(drawn, axis) if along else 0)
                _grow(spec, side, min(need, fits * (1 if are_marks else _MOST_SCREENS)))
        return
    _, need, worst = max(axes, key=lambda entry: entry[:2])
    fits = room[worst.along == "y"]
    if worst.along == "x" and need > min(2, fits) and _crowding(worst, -90) < need:
        angle = -45 if _crowding(worst, -45) <= max(1, min(1.5, fits)) else -90
        _turn(spec, worst.are_names, angle)
        need = _crowding(worst, angle)
    if need <= max(2, _MOST_SCREENS * fits):
        _grow(spec, "width" if worst.along == "x" else "height", need)


def clear_axes(spec: Spec, drawn: Inventory) -> bool:
    """Move the axes' labels out from under marks that reach beyond the plot. Says whether any had to move."""
    moved = False
    for along, across in ("xy", "yx"):
        gaps = [abs(number(item, across)) for axis in drawn.labels if axis.along == along for item in axis.items]
        spill = max((_spill(item, across) for items in drawn.marks.values() for item in items), default=0)
        if gaps and spill > min(gaps):
            own = [channel_of(view, along).get("axis") or {} for _, view in vega_lite.views(spec)]
            for axis in (config(spec, f"axis{along.upper()}"), *(axis for axis in own if "labelPadding" in axis)):
                raise_to(axis, "labelPadding", math.ceil(spill))
            moved = True
    return moved


def _spill(item: Item, across: str) -> float:
    """How far a point or a text mark that belongs inside the plot reaches over its left or its lower edge."""
    inside = number(item, "x") if across == "x" else item["frame"][1] - number(item, "y")
    if inside < -1 or item["type"] not in ("symbol", "text"):
        return 0
    if item["type"] == "symbol":
        return (math.sqrt(max(0, number(item, "size", 64))) + number(item, "strokeWidth")) / 2 - inside
    share = {"left": 0, "right": 1}.get(str(item.get("align")), 0.5) * _width_em(item) if across == "x" else 0.5
    return share * number(item, "fontSize", 11) - inside if text_of(item) else 0


def _overhang(drawn: Inventory, along: str) -> float:
    """How many times as long as the smallest panel the longest axis title is."""
    titles = [item for item in drawn.guides["axis-title"] if bool(number(item, "angle")) == (along == "y")]
    longest = max((_width_em(item) * number(item, "fontSize") for item in titles if text_of(item)), default=0)
    return longest / min((side for plot in drawn.plots if (side := plot[along == "y"]) > 0), default=math.inf)


def _crowding(axis: Labels, angle: float | None = None) -> float:
    """By what factor the axis must grow for its labels to stand apart, at their own angle or the one given."""
    along = str(axis.along)
    # Hidden names must come back, but hidden ticks need not.
    items = [item | {"opacity": 1} for item in axis.items] if axis.are_names else axis.items
    need = 0.0
    for first, second in pairwise(sorted(filter(text_of, items), key=lambda item: number(item, along))):
        size, lines = number(first, "fontSize", 11), [text_of(item).split("\n") for item in (first, second)]
        length = size * ((_width_em(first) + _width_em(second)) / 2 + _GAP_EM)
        height = size * _LINE_EM * max(map(len, lines))
        turn = math.radians((number(first, "angle") if angle is None else angle) + 90 * (along == "y"))
        # Slanted labels are clear once they pass each other either end to end or side by side.
        pitch = min(length / max(abs(math.cos(turn)), 1e-9), height / max(abs(math.sin(turn)), 1e-9))
        if gap := number(second, along) - number(first, along):
            need = max(need, pitch / gap)
    return need


def _width_em(item: Item) -> float:
    face = face_of(str(item.get("font")), item.get("fontWeight") == "bold")
    whole = max(sum(extent(letter, face)[0] for letter in line) for line in text_of(item).split("\n"))
    return min(whole, (number(item, "limit") or math.inf) / (number(item, "fontSize") or 11))


def _turn(spec: Spec, names: bool, angle: int) -> None:
    guides = [config(spec, kind) for kind in (["axisXDiscrete"] if names else ["axisXQuantitative", "axisXTemporal"])]
    for _, view in vega_lite.views(spec):
        definition = channel_of(view, "x")
        is_discrete = definition.get("type", "nominal") in ("nominal", "ordinal")
        if "labelAngle" in (definition.get("axis") or {}) and is_discrete == names:
            guides.append(definition["axis"])
    for guide in guides:
        guide["labelAngle"] = angle
        for key in ("labelAlign", "labelBaseline"):  # Vega-Lite chooses those that suit the angle
            guide.pop(key, None)


def uncut(spec: Spec, texts: list[tuple[Spec, list[Item]]], insist: bool) -> None:
    """`texts` are the text marks that are cut, each with what it draws."""
    for unit, items in texts:
        # A clip that also keeps whole labels out of the picture is meant.
        if all(-1 <= number(i, axis) <= i["frame"][side] + 1 for i in items for side, axis in enumerate("xy")):
            mark_of(unit)["clip"] = False
    settings = spec.get("config", {}) | spec
    autosize, padding = settings.get("autosize"), settings.get("padding", 5)
    if (autosize.get("type") if isinstance(autosize, dict) else autosize) == "none":
        spec["autosize"] = "pad"
    elif insist or not texts:
        sides = padding if isinstance(padding, dict) else dict.fromkeys(_EDGES, padding)
        spec["padding"] = {edge: max(0, number(sides, edge)) + 10 for edge in _EDGES}


def unlimit(spec: Spec, drawn: Inventory) -> None:
    """A limit of zero is none."""
    for node, key in given(spec, "labelLimit", "titleLimit", "limit"):
        if "pivot" not in node:  # that limit counts columns
            node[key] = 0
    for part, key in _LIMITS:
        config(spec, part)[key] = 0
    # An axis's title stays within this extent, and would lie over longer labels.
    longest = max((len(text_of(item)) * number(item, "fontSize") for item in drawn.guides["axis-label"]), default=0)
    for node, key in [*given(spec, "maxExtent"), (config(spec, "axis"), "maxExtent")]:
        raise_to(node, key, math.ceil(longest), _EXTENT_PX)
