"""The series of a chart, hidden marks included, each with the legend's name for it."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations

from perceptdocs.checker.model.drawing import Kind
from perceptdocs.checker.model.geometry import Box, box_area, gap_to, holds, overlap
from perceptdocs.checker.model.scene import MOST_CATEGORIES, DrawnSeries, Element
from perceptdocs.models.color import Rgb

_MOST_KEYS, _MOST_PLOTS = 60, 36  # a legend with more keys is a colour bar, and more clips than this are not plots
_SMALLEST_PLOT = 0.01  # of the page: a smaller clip belongs to one mark
_KEY_REACH_EM = 4  # from a key's middle to its label; a word further off is not its name


def series_of(marks: list[Element], legend: list[Element], page: Box, plots: Sequence[Box]) -> list[DrawnSeries]:
    """Marks of one colour and kind in one plot. Colours that stand for values make one series, with no colour."""
    names, plots = (
        key_labels(legend),
        _apart(plots or [*{overlap(clip, page) for clip in {m.item.clip for m in marks}}], page),
    )
    by_color: dict[tuple[Kind, Rgb | None], list[Element]] = defaultdict(list)
    for mark in marks:
        assert mark.paint
        is_value = mark.layer.scale is not None and mark.layer.scale.kind != "categorical"
        by_color[mark.kind, None if is_value else mark.paint[:3]].append(mark)
    are_many = len({paint for _, paint in by_color} - names.keys()) > MOST_CATEGORIES
    found: dict[Hashable, DrawnSeries] = {}
    for (kind, own), group in by_color.items():
        paint = None if are_many and own not in names else own
        for mark in group:
            plot = next((box for box in plots if not gap_to(mark.center, box)), None) if plots else None
            if (key := (kind, paint, plot)) not in found:
                found[key] = DrawnSeries([], paint, names.get(paint) if paint else None, plot)
            found[key].marks.append(mark)
    return list(found.values())


def _apart(boxes: Sequence[Box], page: Box) -> list[Box]:
    """The boxes that are plots of their own. Empty unless there are several, side by side."""
    large = [box for box in boxes if box_area(box) > _SMALLEST_PLOT * box_area(page)]
    if len(large) > _MOST_PLOTS:
        return []
    inner = [box for box in large if not any(other != box and holds(box, other) for other in large)]
    are_apart = all(box_area(overlap(*pair)) < _SMALLEST_PLOT * box_area(page) for pair in combinations(inner, 2))
    return sorted(inner) if len(inner) > 1 and are_apart else []


def key_labels(legend: list[Element]) -> dict[Rgb, str]:
    """The label of each key's colour. It is empty where its words are unknown, or several labels share the colour."""
    labels, keys = [e for e in legend if e.kind == "text"], [e for e in legend if e.kind != "text"]
    found: dict[Rgb, set[str]] = defaultdict(set)
    for key in keys[:_MOST_KEYS]:
        gaps = {label: _gap(key, label) for label in labels[: 2 * _MOST_KEYS]}
        label = min(gaps, key=gaps.__getitem__, default=None)
        if key.paint and label and gaps[label] < _KEY_REACH_EM * label.size:
            found[key.paint[:3]].add(label.text)
    return {paint: min(words) if len(words) == 1 else "" for paint, words in found.items()}


def _gap(key: Element, label: Element) -> float:
    """A label follows its key on the same line. One before it is the previous entry's, unless none follows."""
    x, y = key.center
    if abs(label.center[1] - y) > label.size:
        return math.inf
    gap = gap_to((x, y), label.box)
    return gap if label.center[0] > x else max(gap, (_KEY_REACH_EM - 0.5) * label.size)
