"""Bars and boxes that a label on the axis names, whatever their colour."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from perceptdocs.checker.model.geometry import Box, around, gap_to
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import Element, Scene, is_gray
from perceptdocs.models.color import Rgb

_SHARED_EDGE_PX = 1  # marks that overlap by less only adjoin
_OFF_LABEL_EM = 0.75  # a mark whose middle is further from a label is not named by it
_SAME_ROW_EM = 1  # labels whose near edges differ by more are in different rows, as an axis's title is
_WIDEST_STRIP_EM = 3  # points or lines that spread wider run along the axis, and do not stand at one place on it
_MOST_SLOTS, _MOST_MARKS = 100, 2000  # to try; more would take long


class _Slot(NamedTuple):
    """A stretch of an axis that marks of one colour have to themselves."""

    start: float
    end: float
    paint: Rgb
    has_area: bool


def are_colors_named(scene: Scene, series: dict[Rgb, list[Element]]) -> bool:
    """Whether the axis says all that the colours do: they only take turns, and a legend repeats its labels."""
    return _are_on_labels(scene, series, _take_turns)


def are_marks_named(scene: Scene, series: dict[Rgb, list[Element]]) -> bool:
    """Whether each bar has a label of its own, though its colour may sort it into a kind as well."""
    return _are_on_labels(scene, series, bool)


def _take_turns(paints: list[Rgb]) -> bool:
    count = len(set(paints))
    return paints[count:] == paints[: len(paints) - count]


def _are_on_labels(scene: Scene, series: dict[Rgb, list[Element]], fits: Callable[[list[Rgb]], bool]) -> bool:
    if any(marks[0].layer.mark_name for marks in series.values()) or sum(map(len, series.values())) > _MOST_MARKS:
        return False
    labels = [text for text in scene.texts() if text.role in ("data", "axis")]
    panels: dict[Panel | None, list[tuple[Rgb, Element]]] = defaultdict(list)
    for paint, marks in series.items():
        for mark in marks:
            panels[mark.panel].append((paint, mark))
    names = _legend_names(scene, series)

    def are_named(marks: list[tuple[Rgb, Element]]) -> bool:
        bounds, by_axis = around([mark.box for _, mark in marks]), [_slots(marks, axis) for axis in (0, 1)]
        return any(
            0 < len(slots) <= _MOST_SLOTS
            and fits([slot.paint for slot in slots])
            and _have_labels(slots, axis, bounds, labels, names)
            for axis, slots in enumerate(by_axis)
        )

    # Facets may share the labels of the last row or the first column.
    together = [mark for own in panels.values() for mark in own]
    return all(map(are_named, panels.values())) or (len(panels) > 1 and are_named(together))


def _legend_names(scene: Scene, series: dict[Rgb, list[Element]]) -> dict[Rgb, set[str]]:
    """The words beside each colour's keys."""
    words = [text for text in scene.texts() if text.role == "legend"]
    keys = (key for layer in scene.layers if layer.role == "legend" and layer.kind != "text" for key in layer.elements)
    names: dict[Rgb, set[str]] = defaultdict(set)
    for key in list(keys)[:_MOST_SLOTS] if words else ():
        x, y = key.box[2], key.center[1]
        label = min(words, key=lambda word: (word.box[2] < x, gap_to((x, y), word.box)))
        for paint in (paint[:3] for paint in (key.paint, key.outline) if paint and paint[:3] in series):
            names[paint].add(label.text.strip())
    return names


def _slots(marks: list[tuple[Rgb, Element]], axis: int) -> list[_Slot]:
    """Empty if two colours share a stretch. Grey whiskers and outliers go with the box that they lie on."""
    slots: list[_Slot] = []
    for paint, mark in sorted(marks, key=lambda pair: pair[1].box[axis]):
        start, end = mark.box[axis], mark.box[axis + 2]
        if is_gray(paint) and mark.layer.kind != "area":
            continue
        if not slots or start > slots[-1].end - _SHARED_EDGE_PX * (paint != slots[-1].paint or mark.kind == "area"):
            slots.append(_Slot(start, end, paint, mark.kind == "area"))
        elif paint == slots[-1].paint:
            slots[-1] = slots[-1]._replace(
                end=max(end, slots[-1].end), has_area=slots[-1].has_area or mark.kind == "area"
            )
        else:
            return []
    return slots


def _is_word(label: Element) -> bool:
    return any(map(str.isalpha, label.text))


def _have_labels(slots: list[_Slot], axis: int, marks: Box, labels: list[Element], names: dict[Rgb, set[str]]) -> bool:
    """Whether each slot has its own label, beneath all the marks or to their left."""
    left, _, _, bottom = marks

    def gap(label: Element) -> float:
        return left - label.box[2] if axis else label.box[1] - bottom

    outside = [label for label in labels if gap(label) > -_SHARED_EDGE_PX]
    used: set[Element] = set()
    for slot in slots:
        middle = (slot.start + slot.end) / 2
        over = [
            label
            for label in outside
            if label.box[axis] - _OFF_LABEL_EM * label.size < middle < label.box[axis + 2] + _OFF_LABEL_EM * label.size
        ]
        if names:
            own = [label for label in over if label.text.strip() in names.get(slot.paint, ())]
        else:
            nearest = min(map(gap, over), default=0)
            own = [label for label in over if gap(label) < nearest + _SAME_ROW_EM * label.size]
        if not slot.has_area:  # a line or a cloud that lies by a number of a scale is not named by it
            own = [label for label in own if _is_word(label) or slot.end - slot.start < _WIDEST_STRIP_EM * label.size]
        if not (free := [label for label in own if label not in used]):
            return False
        used.add(min(free, key=lambda label: label.box[axis]))
    return True
