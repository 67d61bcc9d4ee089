"""Colour scales that the file does not state: whether colours name series or stand for values."""

from collections.abc import Hashable, Set
from dataclasses import dataclass

from perceptdocs.checker.model.drawing import Kind, Scale
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import MOST_CATEGORIES, Element
from perceptdocs.checker.recognize.ramps import FEWEST_RAMP_COLORS, chained, is_ramp, ramp_within
from perceptdocs.checker.recognize.vector.legends import Entry
from perceptdocs.checker.recognize.visibility.textures import lies_on
from perceptdocs.models.color import Rgb

_RAMP_SAMPLES = 21  # of a smooth bar; a bar with more classes than this is taken to be smooth
_NARROWEST_CLASS = 1 / 64  # of a bar: narrower bands are the blends between classes
_STEPPED_SHARE = 0.8  # of a bar: if its classes cover less, it is smooth


@dataclass
class Guides:
    entries: list[Entry]
    bars: list[list[Rgb]]
    """The colours along each colour bar."""
    keyed: set[Rgb]
    """The colours of all that is in a legend, with a label or without."""
    tiled: set[Panel | None]
    """The panels that are made of equal rectangles that tile."""


def legend_scale(guides: Guides, marks: list[Element]) -> Scale:
    """The legend's colours that the data has too. One comes twice if two entries look just the same."""
    entries = guides.entries
    fills, outlines = ({paint[:3] for e in marks if (paint := getattr(e, part))} for part in ("paint", "outline"))
    shared = set.intersection(*(set(entry.colors) for entry in entries)) if entries else set()
    looks: dict[Hashable, tuple[Rgb, set[str]]] = {}
    for entry in entries:
        # All the swatches may have one fill, and differ by their outline.
        own = [paint for paint in sorted(entry.colors, key=shared.__contains__) if paint in fills or paint in outlines]
        if own:
            look = entry.look, entry.legend, entry.key.panel
            looks.setdefault(look, (own[0], set()))[1].add(entry.label.text)
    colors = list(dict.fromkeys(paint for paint, _ in looks.values()))
    repeats = [paint for paint, words in looks.values() if sum(any(map(str.isalpha, word)) for word in words) > 1]
    if sum(not any(map(str.isalpha, entry.label.text)) for entry in entries) > len(entries) / 2:
        if len(fills - set(colors)) > MOST_CATEGORIES:
            why = "The legend's labels are numbers, and its keys only sample the data's colours."
            return Scale("ordered", reason=Reason(why, legend_scale))
        if len(colors) > 2 and (marks[0].panel in guides.tiled or is_ramp(colors)):
            reason = Reason("The legend's labels are numbers, and its colours are a ramp or fill cells.", legend_scale)
            return Scale("ordered", colors, has_legend=True, is_stepped=True, middle=None, reason=reason)
    if len(colors + repeats) < 2:
        return Scale("categorical")
    scale = Scale("categorical", colors + repeats, has_legend=True, plain_keys=_plain_keys(entries))
    scale.reason = Reason("A legend names these colours.", legend_scale)
    scale.ramp = ramp_within([paint for paint, words in looks.values() if any(map(str.isdigit, "".join(words)))])
    scale.repeated_by = "position" if _is_by_panel(marks, set(colors)) else None
    return scale


def _plain_keys(entries: list[Entry]) -> tuple[Kind, ...]:
    """The kinds of mark whose form no entry varies."""

    def forms(entry: Entry, kind: Kind) -> Hashable:
        own = (key for key in entry.swatches if ("line" if key.is_stroke else key.kind) == kind)
        return frozenset(key.form for key in own)

    kinds: tuple[Kind, ...] = ("point", "line")
    if len({frozenset((key.kind, key.form) for key in entry.swatches) for entry in entries}) == 1:
        return kinds
    drawn = {kind: {forms(entry, kind) for entry in entries} for kind in kinds}
    return tuple(kind for kind in kinds if len(drawn[kind]) == 1 and all(drawn[kind]))


def _is_by_panel(marks: list[Element], keyed: Set[Rgb]) -> bool:
    """Whether there are several panels, and each has one of a legend's colours."""
    shown = {(mark.panel, mark.paint[:3]) for mark in marks if mark.paint and mark.paint[:3] in keyed}
    return 1 < len(shown) == len({panel for panel, _ in shown})


def inferred_scale(marks: list[Element], paints: Set[Rgb], guides: Guides) -> Scale | None:
    """The scale of one panel's marks of one kind, whose colours no entry names. None if they have one colour."""
    if len(paints) < 2:
        return None
    if bar := next((bar for bar in guides.bars if len(paints) > 2 and lies_on(sorted(paints), bar)), None):
        return _bar_scale(bar)
    kind = marks[0].kind
    has_guide = kind != "line" and len(paints) > MOST_CATEGORIES and bool(guides.bars or guides.entries)
    has_legend = len(guides.keyed & paints) > 1 or has_guide
    if why := _why_ordered(marks, paints, has_legend, marks[0].panel in guides.tiled):
        return Scale("ordered", has_legend=has_legend, reason=Reason(why, _why_ordered))
    reason = Reason("It has several colours, and no sign that they stand for values.", _why_ordered)
    scale = Scale("categorical", has_legend=has_legend, reason=reason)
    if kind == "area" and not has_legend and len({mark.paint for mark in marks}) == len(marks):
        scale.repeated_by = "position"  # each area has a colour of its own
    return scale


def _bar_scale(bar: list[Rgb]) -> Scale:
    steps = [paint for paint in dict.fromkeys(bar) if bar.count(paint) > _NARROWEST_CLASS * len(bar)]
    is_stepped = sum(map(bar.count, steps)) > _STEPPED_SHARE * len(bar) and len(steps) <= _RAMP_SAMPLES
    samples = [bar[round(step * (len(bar) - 1) / (_RAMP_SAMPLES - 1))] for step in range(_RAMP_SAMPLES)]
    reason = Reason("Its colours lie on a colour bar.", inferred_scale)
    return Scale("ordered", steps if is_stepped else samples, None, True, is_stepped, middle=None, reason=reason)


def _why_ordered(marks: list[Element], paints: Set[Rgb], has_legend: bool, is_tiled: bool) -> str | None:
    first = marks[0]
    one_call = first.hint == "data" and all(mark.item.group is first.item.group for mark in marks)
    if any(mark.texture and mark.texture.kind == "image" for mark in marks):
        return "Its colours are those of an image."
    if is_tiled and first.kind == "area":
        return "Its colours fill cells that tile."
    if len(paints) > MOST_CATEGORIES and (has_legend or one_call or chained(list(paints))):
        return "It has more colours than series could, and they have a legend, were drawn in one call or trace a path."
    if one_call and len(paints) >= FEWEST_RAMP_COLORS and chained(list(paints)):
        return "One call of a library drew its colours, and they trace a path."
    if is_ramp(paints) and (one_call or has_legend):
        return "Its colours run straight from dark to light, and they have a legend or were drawn in one call."
    return None
