"""Edits to the labels of a Vega-Lite spec: their size, their colour, and room for them."""

import math
from itertools import pairwise
from statistics import mode
from typing import get_args

from perceptdocs.checker.model.geometry import Box, overlap, touches
from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.label_set import Axis, LabelSet
from perceptdocs.checker.model.scene import Element, Scene
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.repairs.measures import label_set_of, meant_as, plots_of, stroke_width
from perceptdocs.checker.repairs.vega_lite.edits import (
    NO_PAINT,
    channel_of,
    config,
    given,
    mark_of,
    point_area,
    raise_channel,
    raise_to,
)
from perceptdocs.data.catalog import value
from perceptdocs.errors import InputError
from perceptdocs.models import color
from perceptdocs.models.color import Rgb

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
_VIEW_PX, _STEP_PX, _EXTENT_PX = 300, 20, 200  # Vega-Lite's defaults
_PADDING_PX, _SPACING_PX = 5, 20  # its defaults around a chart or a legend's title, and between panels
_SHORTEST_BAR_PX, _LONGEST_BAR_PX = 100, 200  # its defaults for a colour bar
_SMALLEST_FONT_PX, _LARGEST_FONT_PX = 8, 40  # its defaults for text whose size shows data
_LONG_BAR_EM, _SHORT_BAR_EM = 8, 5  # a colour bar has room for its labels end to end, or one above the other
_KEY_STROKE_EM = 1 / 8  # a thinner line would look faint beside its label
_GAP_EM, _LINE_EM = 0.6, 1.2  # labels stand apart with this gap end to end, or this pitch side by side
_LARGE_TEXT_PX = 15  # larger labels need keys, gaps and a plot to match
_PLOT_SHARE = 2 / 3  # of the screen: the rest is left to the labels
_KEY_EM, _STEP_EM, _PANEL_GAP_EM = 0.7, 1.3, 1.5  # what suits large labels: a key, a bar's step, the gap between panels
_TRIAL_GROWTH = 1.5  # for labels whose need is unknown; also the most that is worth it to keep labels slanted
_MOST_LEVEL_GROWTH = 2  # labels that need a longer axis than this are turned instead
_PADDING_STEP_PX = 10  # added to each margin, for each try at labels that the edge cuts
_MOST_SCREENS = 2  # labels that need more room than this are too many, and the author must choose
_UNBOUNDED_EXTENT_PX = 2000  # more than any label that is written out will take
_EDGES = ("left", "top", "right", "bottom")


def _guide_texts(scene: Scene) -> list[Element]:
    return [element for element in meant_as(scene, "axis", "legend", "title") if element.kind == "text"]


def _axis_labels(scene: Scene, *axes: Axis) -> list[Element]:
    return [text for text in _guide_texts(scene) if (labels := label_set_of(text)) and labels.axis in axes]


def _font_size(text: Element) -> float:
    """As the spec gives it, without the noise of turning and scaling."""
    return round(text.size, 6)


def enlarge_guides(spec: Spec, size: int, scene: Scene, room: Room) -> None:
    sizes = [_font_size(text) for text in _guide_texts(scene)]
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
    if size > _LARGE_TEXT_PX:
        _suit_large_text(spec, size, scene, min(growth, min(room) * _PLOT_SHARE))


def _suit_large_text(spec: Spec, size: int, scene: Scene, zoom: float) -> None:
    """Much larger labels would dwarf their keys, and crowd out the plot."""
    legend, axis = config(spec, "legend"), config(spec, "axis")
    enlarge_keys(spec, round((_KEY_EM * size) ** 2), scene)
    raise_to(
        legend,
        "symbolStrokeWidth",
        round(_KEY_STROKE_EM * size),
        round(max(map(stroke_width, scene.keys), default=0), 2),
    )
    for way in ("Horizontal", "Vertical"):
        raise_to(
            legend,
            f"gradient{way}MinLength",
            (_LONG_BAR_EM if way == "Horizontal" else _SHORT_BAR_EM) * size,
            _SHORTEST_BAR_PX,
        )
        raise_to(legend, f"gradient{way}MaxLength", _LONG_BAR_EM * size, _LONGEST_BAR_PX)
    raise_to(legend, "titlePadding", size // 2, _PADDING_PX)
    raise_to(axis, "labelPadding", size // 4)
    _part_panels(spec, size)
    for kind in ("axisQuantitative", "axisTemporal"):
        raise_to(config(spec, kind), "labelSeparation", size // 2)
        if "tickCount" not in axis:
            config(spec, kind).setdefault("tickCount", 4)
    for side in ("width", "height"):
        _grow(spec, side, zoom, steps=_STEP_EM * size / _STEP_PX)


def enlarge_keys(spec: Spec, area: int, scene: Scene) -> None:
    for node, key in given(spec, "symbolSize"):
        raise_to(node, key, area)
    raise_to(config(spec, "legend"), "symbolSize", area, max(map(point_area, scene.keys), default=0))


def _part_panels(spec: Spec, font_px: float) -> None:
    """The labels at the ends of an axis reach beyond its panel."""
    gap = math.ceil(_PANEL_GAP_EM * font_px)
    for node, key in given(spec, "spacing"):
        for holder, slot in given(node[key], "row", "column") or [(node, key)]:
            raise_to(holder, slot, gap)
    if given(spec, "facet", "row", "column", "repeat", "concat", "hconcat", "vconcat"):
        for part in ("facet", "concat"):
            raise_to(config(spec, part), "spacing", gap, _SPACING_PX)


def enlarge_marks(spec: Spec, unit: Spec, size: int, texts: list[Element]) -> None:
    mark, smallest = mark_of(unit), min(map(_font_size, texts), default=size)
    raise_to(mark, "size" if "size" in mark else "fontSize", size, smallest)
    _scale(mark, "limit", size / (smallest or size))
    raise_channel(unit, "size", size)
    if {"field", "aggregate"} & set(channel_of(unit, "size")):
        raise_to(config(spec, "scale"), "minFontSize", size, _SMALLEST_FONT_PX)
        raise_to(config(spec, "scale"), "maxFontSize", 2 * size, _LARGEST_FONT_PX)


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


def enlarge_plot(spec: Spec, width_px: int, height_px: int) -> None:
    """With `autosize: fit` the size is the whole chart's, so it must grow by what the labels took."""
    for side, px in (("width", width_px), ("height", height_px)):
        size = spec.get(side, config(spec, "view").get(f"continuous{side.title()}", _VIEW_PX))
        if px and isinstance(size, int | float):
            spec[side] = size + px


def spread(spec: Spec, along: Axis | None, are_marks: bool, scene: Scene, room: Room) -> None:
    if along and are_marks and clear_axes(spec, scene):
        return
    # `along` is a guess where only two labels of different lengths meet, so a crowded axis of the other kind counts.
    axes = [(axis.axis == along, need, axis) for axis in scene.drawing.label_sets if (need := _crowding(axis)) > 1]
    if not along or not axes:  # text marks, headers or titles: how much they need is found by trying
        _part_panels(spec, max(map(_font_size, _axis_labels(scene, "x", "y")), default=0))
        for axis, side, fits in zip("xy", ("width", "height"), room, strict=True):
            if along in (None, axis):
                need = max(_TRIAL_GROWTH, _overhang(scene, along) if along else 0)
                _grow(spec, side, min(need, fits * (1 if are_marks else _MOST_SCREENS)))
        return
    _, need, worst = max(axes, key=lambda entry: entry[:2])
    fits = room[worst.axis == "y"]
    if worst.axis == "x" and need > min(_MOST_LEVEL_GROWTH, fits) and _crowding(worst, -90) < need:
        angle = -45 if _crowding(worst, -45) <= max(1, min(_TRIAL_GROWTH, fits)) else -90
        _turn(spec, worst.are_names, angle)
        need = _crowding(worst, angle)
    if need <= max(_MOST_LEVEL_GROWTH, _MOST_SCREENS * fits):
        _grow(spec, "width" if worst.axis == "x" else "height", need)


def clear_axes(spec: Spec, scene: Scene) -> bool:
    """Move the axes' labels out from under marks that reach beyond the plot. Says whether any had to move."""
    moved, plots = False, plots_of(scene)
    marks = [mark for layer in scene.data("point", "text") for mark in layer.elements]
    for axis in get_args(Axis):
        gaps = [_gap(label.box, plot) for label in _axis_labels(scene, axis) for plot in plots]
        spill = max((_spill(mark, plot, axis) for plot in plots for mark in marks), default=0)
        if gaps and spill > min(gaps):
            own = [channel_of(view, axis).get("axis") or {} for _, view in vega_lite.views(spec)]
            for guide in (config(spec, f"axis{axis.upper()}"), *(guide for guide in own if "labelPadding" in guide)):
                raise_to(guide, "labelPadding", math.ceil(round(spill, 2)))
            moved = True
    return moved


def _gap(first: Box, second: Box) -> float:
    left, top, right, bottom = overlap(first, second)
    return abs(max(left - right, top - bottom))


def _spill(mark: Element, plot: Box, axis: Axis) -> float:
    """How far a point or a text mark of this plot reaches over its lower edge, or for `y` over its left one."""
    if not touches(mark.box, plot):
        return 0
    return stroke_width(mark) / 2 + (mark.box[3] - plot[3] if axis == "x" else plot[0] - mark.box[0])


def _overhang(scene: Scene, axis: Axis) -> float:
    """How many times as long as the smallest plot the longest axis title is."""

    def extent(box: Box) -> float:
        return box[2] - box[0] if axis == "x" else box[3] - box[1]

    titles = [text for text in meant_as(scene, "axis") if text.kind == "text" and not label_set_of(text)]
    longest = max((extent(title.box) for title in titles), default=0)
    return longest / min(filter(None, map(extent, plots_of(scene))), default=math.inf)


def _crowding(axis: LabelSet, turn_deg: float | None = None) -> float:
    """By what factor the axis must grow for its labels to stand apart, at their own angle or the one given."""
    need = 0.0
    # Hidden names must come back, but hidden numbers need not.
    for first, second in pairwise(sorted(label for label in axis.labels if axis.are_names or not label.is_hidden)):
        length = (first.length + second.length) / 2 + _GAP_EM * first.font_size
        height = first.font_size * _LINE_EM * max(first.lines, second.lines)
        turn = math.radians((first.turn_deg if turn_deg is None else turn_deg) + 90 * (axis.axis == "y"))
        # Slanted labels are clear once they pass each other either end to end or side by side.
        pitch = 1 / max(abs(math.cos(turn)) / length, abs(math.sin(turn)) / height)
        if gap := second.place - first.place:
            need = max(need, pitch / gap)
    return need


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


def uncut(spec: Spec, texts: list[tuple[Spec, list[Element]]], insist: bool) -> None:
    """`texts` are the text marks that are cut, each with what it draws."""
    for unit, elements in texts:
        # A clip that also keeps whole labels out of the picture is meant.
        if all(text.role != "left-out" for text in elements):
            mark_of(unit)["clip"] = False
    settings = spec.get("config", {}) | spec
    autosize, padding = settings.get("autosize"), settings.get("padding", _PADDING_PX)
    if (autosize.get("type") if isinstance(autosize, dict) else autosize) == "none":
        spec["autosize"] = "pad"
    elif insist or not texts:
        sides = padding if isinstance(padding, dict) else dict.fromkeys(_EDGES, padding)
        spec["padding"] = {edge: _px(sides.get(edge)) + _PADDING_STEP_PX for edge in _EDGES}


def _px(padding: object) -> float:
    return max(0, padding) if isinstance(padding, int | float) else 0


def unlimit(spec: Spec, scene: Scene) -> None:
    """A limit of zero is none."""
    for node, key in given(spec, "labelLimit", "titleLimit", "limit"):
        if "pivot" not in node:  # that limit counts columns
            node[key] = 0
    for part, key in _LIMITS:
        config(spec, part)[key] = 0
    # An axis's title stays within this extent, and would lie over longer labels.
    texts = _axis_labels(scene, "x", "y")
    lengths = (_UNBOUNDED_EXTENT_PX if "…" in text.text else len(text.text) * _font_size(text) for text in texts)
    longest = max(lengths, default=0)
    for node, key in [*given(spec, "maxExtent"), (config(spec, "axis"), "maxExtent")]:
        raise_to(node, key, math.ceil(longest), _EXTENT_PX)


def recolor_guides(spec: Spec, ink: str, scene: Scene, insist: bool) -> None:
    """A colour that can be read on the background stays, since it may tie an axis to its series."""
    grounds = [text.ground for text in _guide_texts(scene)]
    background = mode(grounds) if grounds and not insist else None
    titles = [view["title"] for _, view in vega_lite.views(spec) if isinstance(view.get("title"), dict)]
    places = [(title, "color") for title in (*titles, config(spec, "title")) if "color" in title]
    for node, key in places + given(spec, "labelColor", "titleColor", "subtitleColor"):
        for holder, slot in given(node[key], "value") or [(node, key)]:
            if isinstance(holder[slot], str) and holder[slot] not in NO_PAINT and not _reads(holder[slot], background):
                holder[slot] = ink
    for node, key in given(spec, "labelOpacity", "titleOpacity"):
        raise_to(node, key, 1)
    for part in ("axis", "legend", "header", "title"):
        for key in ("color", "subtitleColor") if part == "title" else ("labelColor", "titleColor"):
            config(spec, part).setdefault(key, ink)


def _reads(paint: str, background: Rgb | None) -> bool:
    if background is None:
        return False
    try:
        ratio = color.wcag_ratio(color.parse(paint), background)
    except InputError:
        return False
    return bool(ratio >= value("text-legible.wcag_text_ratio"))
