"""Colour scales that the file does not state: whether colours name series or stand for values."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from perceptdocs.checker.model.drawing import Scale
from perceptdocs.checker.model.geometry import Box, box_area, gap_to
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import MOST_CATEGORIES, Element, Layer
from perceptdocs.checker.recognize.ramps import FEWEST_RAMP_COLORS, chained, is_ramp
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX
from perceptdocs.checker.recognize.vector.legends import Entry
from perceptdocs.checker.recognize.visibility.textures import lies_on
from perceptdocs.models.color import Rgb

_RAMP_SAMPLES = 21  # of a smooth bar; a bar with more classes than this is taken to be smooth
_NARROWEST_CLASS = 1 / 64  # of a bar: narrower bands are the blends between classes
_STEPPED_SHARE = 0.8  # of a bar: if its classes cover less, it is smooth
_FEWEST_FRAME_POINTS = 4  # an axis with fewer is a line, and encloses nothing
_MOST_PLOTS, _MOST_PLACED = 200, 500  # to try; more would take long


@dataclass
class Guides:
    entries: list[Entry]
    bars: list[list[Rgb]]
    """The colours along each colour bar."""
    is_tiled: bool


def legend_scale(guides: Guides, elements: list[Element]) -> Scale:
    """The legend's colours that the data has too. One comes twice if two entries look just the same."""
    entries = guides.entries
    data = [e for e in elements if e.role == "data" and e.kind != "text" and not e.stated]
    fills, outlines = ({paint[:3] for e in data if (paint := getattr(e, part))} for part in ("paint", "outline"))
    shared = set.intersection(*(set(entry.colors) for entry in entries)) if entries else set()
    plots = _plots(elements)
    looks: dict[Hashable, tuple[Rgb, set[str]]] = {}
    for entry in entries:
        # All the swatches may have one fill, and differ by their outline.
        own = [paint for paint in sorted(entry.colors, key=shared.__contains__) if paint in fills or paint in outlines]
        if own:
            look = entry.look, entry.legend, _plot_at(entry.key, plots)
            looks.setdefault(look, (own[0], set()))[1].add(entry.label.text)
    colors = list(dict.fromkeys(paint for paint, _ in looks.values()))
    repeats = [paint for paint, words in looks.values() if sum(any(map(str.isalpha, word)) for word in words) > 1]
    if sum(not any(map(str.isalpha, entry.label.text)) for entry in entries) > len(entries) / 2:
        if len(fills - set(colors)) > MOST_CATEGORIES:
            why = "The legend's labels are numbers, and its keys only sample the data's colours."
            return Scale("ordered", reason=Reason(why, legend_scale))
        if len(colors) > 2 and (guides.is_tiled or is_ramp(colors)):
            reason = Reason("The legend's labels are numbers, and its colours are a ramp or fill cells.", legend_scale)
            return Scale("ordered", colors, has_legend=True, is_stepped=True, middle=None, reason=reason)
    forms = {(swatch.kind, swatch.form) for entry in entries for swatch in entry.swatches}
    # A square says nothing about the form of the marks.
    plain = next(iter(forms))[0] if len(forms) == 1 and forms != {("point", "square")} else None
    named = colors + repeats if len(colors + repeats) > 1 else []
    reason = Reason("A legend names these colours.", legend_scale)
    return Scale("categorical", named, has_legend=True, plain_keys=plain, reason=reason)


def inferred_scale(layer: Layer, marks: list[Layer], elements: list[Element], guides: Guides) -> Scale | None:
    """The scale of a layer whose colours no legend's entries name. None if it has one colour."""
    if len(paints := _paints(layer)) < 2:
        return None
    for other in marks:
        if other.scale and other is not layer and paints == _paints(other):
            return other.scale  # such as lines and their markers
    if bar := next((bar for bar in guides.bars if len(paints) > 2 and lies_on(sorted(paints), bar)), None):
        return _bar_scale(bar)
    keyed = {e.paint[:3] for e in elements if e.role == "legend" and e.kind != "text" and e.paint}
    has_guide = layer.kind != "line" and len(paints) > MOST_CATEGORIES and bool(guides.bars or guides.entries)
    has_legend = len(keyed & paints) > 1 or has_guide
    if why := _why_ordered(layer, paints, has_legend, guides.is_tiled):
        return Scale("ordered", has_legend=has_legend, reason=Reason(why, _why_ordered))
    reason = Reason("It has several colours, and no sign that they stand for values.", _why_ordered)
    scale = Scale("categorical", has_legend=has_legend, reason=reason)
    scale.repeated_by = "position" if is_by_position(layer, elements, has_legend) else None
    return scale


def _paints(layer: Layer) -> set[Rgb]:
    return {element.paint[:3] for element in layer.elements if element.paint}


def _bar_scale(bar: list[Rgb]) -> Scale:
    steps = [paint for paint in dict.fromkeys(bar) if bar.count(paint) > _NARROWEST_CLASS * len(bar)]
    is_stepped = sum(map(bar.count, steps)) > _STEPPED_SHARE * len(bar) and len(steps) <= _RAMP_SAMPLES
    samples = [bar[round(step * (len(bar) - 1) / (_RAMP_SAMPLES - 1))] for step in range(_RAMP_SAMPLES)]
    reason = Reason("Its colours lie on a colour bar.", inferred_scale)
    return Scale("ordered", steps if is_stepped else samples, None, True, is_stepped, middle=None, reason=reason)


def _why_ordered(layer: Layer, paints: set[Rgb], has_legend: bool, is_tiled: bool) -> str | None:
    first = layer.elements[0]
    one_call = first.hint == "data" and all(element.item.group is first.item.group for element in layer.elements)
    if any(element.texture and element.texture.kind == "image" for element in layer.elements):
        return "Its colours are those of an image."
    if is_tiled and layer.kind == "area":
        return "Its colours fill cells that tile."
    if len(paints) > MOST_CATEGORIES and (has_legend or one_call or chained(list(paints))):
        return "It has more colours than series could, and they have a legend, were drawn in one call or trace a path."
    if one_call and len(paints) >= FEWEST_RAMP_COLORS and chained(list(paints)):
        return "One call of a library drew its colours, and they trace a path."
    if is_ramp(paints) and (one_call or has_legend):
        return "Its colours run straight from dark to light, and they have a legend or were drawn in one call."
    return None


def _plots(elements: list[Element]) -> list[Box]:
    """Backgrounds and frames, smallest first."""
    frames = (
        e for e in elements if e.role == "background" or (e.role == "axis" and len(e.path) >= _FEWEST_FRAME_POINTS)
    )
    boxes = [frame.box for frame in frames if frame.hint != "legend"][:_MOST_PLOTS]
    # The tile behind a legend key is a background too.
    return sorted((box for box in boxes if box_area(box) > LARGEST_MARKER_PX**2), key=box_area)


def _plot_at(element: Element, plots: list[Box]) -> Box | None:
    return next((box for box in plots if not gap_to(element.center, box)), None)


def is_by_position(layer: Layer, elements: list[Element], has_legend: bool) -> bool:
    """Whether each area has a colour of its own, or each plot has."""
    if layer.kind == "area" and not has_legend and len({e.paint for e in layer.elements}) == len(layer.elements):
        return True
    plots = _plots(elements)
    colors: dict[Box | None, set[object]] = defaultdict(set)
    for element in layer.elements[:: len(layer.elements) // _MOST_PLACED + 1]:
        colors[_plot_at(element, plots)].add(element.paint)
    return len(colors) > 1 and all(len(paints) == 1 for paints in colors.values())
