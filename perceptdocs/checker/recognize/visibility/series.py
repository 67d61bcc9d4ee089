"""The series of a chart, hidden marks included, each with the legend's name for it."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations

from perceptdocs.checker.model.geometry import Box, box_area, gap_to, holds, overlap
from perceptdocs.checker.model.panel import Panel
from perceptdocs.checker.model.scene import MOST_CATEGORIES, DrawnSeries, Element, is_gray
from perceptdocs.models.color import Rgb

_MOST_KEYS, _MOST_PLOTS = 60, 36  # a legend with more keys is a colour bar, and more clips than this are not plots
_SMALLEST_PLOT = 0.01  # of the page: a smaller clip belongs to one mark
_KEY_REACH_EM = 4  # from a key's middle to its label; a word further off is not its name
_FEWEST_BORROWED = 2  # a plot may have one colour of its neighbour's legend by chance

Labels = dict[Rgb, set[str]]
"""The words beside the keys of each colour."""


def series_of(marks: list[Element], legend: list[Element], page: Box) -> list[DrawnSeries]:
    """Marks of one colour and kind in one plot. Colours that stand for values make one series, with no colour."""
    labels = {panel: _labels(legend, panel) for panel in dict.fromkeys(key.panel for key in legend)}
    found: dict[Hashable, DrawnSeries] = {}
    for plot, own in _by_plot(marks, page).items():
        paints = [*map(_category, own)]
        colors = set(filter(None, paints))
        names = _names(labels, own[0].panel, colors)
        are_many = len(colors - names.keys()) > MOST_CATEGORIES
        for mark, category in zip(own, paints, strict=True):
            paint = None if are_many and category not in names else category
            if (key := (mark.kind, paint, plot)) not in found:
                found[key] = DrawnSeries([], paint, names.get(paint) if paint else None, plot)
            found[key].marks.append(mark)
    return list(found.values())


def _category(mark: Element) -> Rgb | None:
    is_value = mark.layer.scale is not None and mark.layer.scale.kind != "categorical"
    return mark.paint[:3] if mark.paint and not is_value else None


def _by_plot(marks: list[Element], page: Box) -> dict[Hashable, list[Element]]:
    """Plots without axes, such as maps, are no panels, and only their clips tell them apart."""
    clips = {overlap(clip, page) for clip in {mark.item.clip for mark in marks}}
    plots = [] if any(mark.panel for mark in marks) else _apart([*clips], page)
    found: dict[Hashable, list[Element]] = defaultdict(list)
    for mark in marks:
        plot = next((box for box in plots if not gap_to(mark.center, box)), None) if plots else mark.panel
        found[plot].append(mark)
    return found


def _apart(boxes: Sequence[Box], page: Box) -> list[Box]:
    """The boxes that are plots of their own. Empty unless there are several, side by side."""
    large = [box for box in boxes if box_area(box) > _SMALLEST_PLOT * box_area(page)]
    if len(large) > _MOST_PLOTS:
        return []
    inner = [box for box in large if not any(other != box and holds(box, other) for other in large)]
    are_apart = all(box_area(overlap(*pair)) < _SMALLEST_PLOT * box_area(page) for pair in combinations(inner, 2))
    return sorted(inner) if len(inner) > 1 and are_apart else []


def key_labels(legend: list[Element]) -> dict[Rgb, str]:
    """The name of each colour that these keys show, whatever their panels."""
    return _agreed(_labels(legend, panel) for panel in {key.panel for key in legend})


def _labels(legend: list[Element], panel: Panel | None) -> Labels:
    """What a panel's own keys say, or with None those that the panels share."""
    keys = [e for e in legend if e.kind != "text" and e.panel is panel]
    labels = [e for e in legend if e.kind == "text" and (panel is None or e.panel in (panel, None))]
    found: Labels = defaultdict(set)
    for key in keys[:_MOST_KEYS]:
        gaps = {label: _gap(key, label) for label in labels[: 2 * _MOST_KEYS]}
        label = min(gaps, key=gaps.__getitem__, default=None)
        if key.paint and label and gaps[label] < _KEY_REACH_EM * label.size:
            found[key.paint[:3]].add(label.text)
    return found


def _names(labels: dict[Panel | None, Labels], panel: Panel | None, colors: set[Rgb]) -> dict[Rgb, str]:
    """A panel's own legend comes first, then a shared one. Without its own, it borrows one that keys all its hues."""
    hues = {paint for paint in colors if not is_gray(paint)}
    lent = (each for each in labels.values() if len(colors & each.keys()) >= _FEWEST_BORROWED and hues <= each.keys())
    own = labels.get(panel, {})
    return _agreed(() if own else lent) | _agreed([labels.get(None, {})]) | _agreed([own])


def _agreed(legends: Iterable[Labels]) -> dict[Rgb, str]:
    """The name of each colour. It is empty where its words are unknown, or several labels share the colour."""
    found: Labels = defaultdict(set)
    for paint, words in (pair for legend in legends for pair in legend.items()):
        found[paint] |= words
    return {paint: min(words) if len(words) == 1 else "" for paint, words in found.items()}


def _gap(key: Element, label: Element) -> float:
    """A label follows its key on the same line. One before it is the previous entry's, unless none follows."""
    x, y = key.center
    if abs(label.center[1] - y) > label.size:
        return math.inf
    gap = gap_to((x, y), label.box)
    return gap if label.center[0] > x else max(gap, (_KEY_REACH_EM - 0.5) * label.size)
