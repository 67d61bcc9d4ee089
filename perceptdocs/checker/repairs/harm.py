"""The test of harm: what a changed chart has lost against the original. It compares scenes, and knows no format."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.drawing import Paint, Texture
from perceptdocs.checker.model.geometry import Box, along, center_of, encloses, inside
from perceptdocs.checker.model.label_set import Axis
from perceptdocs.checker.model.remedy import (
    EnlargePlot,
    EnlargePoints,
    Remedy,
    SpreadLabels,
    Target,
    UnshortenLabels,
    target_of,
)
from perceptdocs.checker.model.scene import Element, Scene
from perceptdocs.checker.repairs.measures import (
    diameter,
    label_set_of,
    marks_by_name,
    meant_as,
    plots_of,
    stroke_width,
)

_ROUNDING_PX = 0.01  # a size that differs by less was only written with fewer digits
_ROUNDING_ALPHA = 1e-6  # the same for an opacity
_PLOT_SLACK_PX, _BAR_SLACK_PX = 0.5, 1  # a layout that rounds to whole px may take so much from a plot, and from a bar
_LEAST_KEPT_PLOT = 2 / 3  # of each side: where a chart cannot grow, larger labels may take the rest
_BAR_SHARE = 0.9  # of its box: a bar with round corners fills more, and a band, a slice or a region less
_MOST_LOOKS = 20  # more are a ramp, whose neighbours may round to one colour
_FEWEST_NUMBERS = 2  # with fewer, a scale cannot be read
_DROWNED_POINT, _CLEAR_POINT = 1.5, 2.5  # line widths: a narrower point is a bump in its line, and a wider stands out
_PLACES_ON_LINE, _ROWS_IN_AREA = 20, 5  # where a line, and an area that is not its box, are tried for being buried
_NUMBER = re.compile(r"\W*\d[\d\W]*[kMGT]?")
_ELLIPSIS = "…"


class Harm(NamedTuple):
    what: str
    """The words that end the sentence “Changes were left out that would …”."""
    cure: Remedy | None = None
    """What may undo it."""


def harms(before: Scene, after: Scene, can_grow: bool, lightened: Collection[str] = ()) -> Iterator[Harm]:
    """`can_grow` says whether the format lets the whole chart become larger, to make room.

    `lightened` names the marks that hid data, and so may shrink or fade.
    """
    yield from _smaller_plots(before, after, can_grow)
    yield from _lost_words(before, after)
    yield from _lost_numbers(before, after)
    if _shortens(before.texts(), after.texts()):
        yield Harm("shorten labels", UnshortenLabels())
    old, new = marks_by_name(before), marks_by_name(after)
    for name, marks in old.items():
        # Text that no format names as a mark is any text among the data, and only its words must stay.
        was, now = ([mark for mark in own if name or mark.kind != "text"] for own in (marks, new[name]))
        yield from _weaker_marks(was, now, can_grow, name in lightened)
    for was, now in ((before.keys, after.keys), (meant_as(before, "grid"), meant_as(after, "grid"))):
        if was and (not now or _are_smaller(was, now)):
            yield Harm("shrink keys or gridlines")
    drowned = _drowned_points(before)
    for name, (points, line_width) in _drowned_points(after).items():
        if name not in drowned:
            yield Harm("hide points in their line", EnlargePoints(_CLEAR_POINT * line_width, target=target_of(points)))
    if _covers(old, new):
        yield Harm("cover marks")


def _smaller_plots(before: Scene, after: Scene, can_grow: bool) -> Iterator[Harm]:
    kept, pairs = 1 if can_grow else _LEAST_KEPT_PLOT, list(zip(plots_of(before), plots_of(after), strict=False))
    lost = [
        max((kept * (old[end] - old[start]) - (new[end] - new[start]) for old, new in pairs), default=0)
        for start, end in ((0, 2), (1, 3))
    ]
    if max(lost) > _PLOT_SLACK_PX:
        width, height = (max(0, math.ceil(px - _ROUNDING_PX)) for px in lost)
        yield Harm("shrink the plot", EnlargePlot(width, height, target=Target(frozenset({"background"}))))


def _spreading(axis: Axis | None) -> Remedy:
    return SpreadLabels(target=Target(frozenset({"axis" if axis else "legend"}), axis=axis))


def _is_scale_number(text: Element) -> bool:
    """Where the format does not say, a number on an axis or in a legend is taken for one of a scale's."""
    if label_set := label_set_of(text):
        return not label_set.are_names
    return not text.stated and text.role in ("axis", "legend") and bool(_NUMBER.fullmatch(text.text))


def _lost_words(before: Scene, after: Scene) -> Iterator[Harm]:
    """Single words are compared, since larger text may break its lines elsewhere."""
    old, new = _texts_by_axis(before), _texts_by_axis(after)
    for axis, texts in old.items():
        was, now = _sizes_by_word(texts), _sizes_by_word(new[axis])
        is_missing = any(len(now[word]) < len(sizes) for word, sizes in was.items())
        if (is_missing and not _shortens(texts, new[axis])) or (axis and len(new[axis]) < len(texts)):
            yield Harm("drop labels", axis and _spreading(axis))
        elif not is_missing and any(_falls(sizes, now[word]) for word, sizes in was.items()):
            yield Harm("shrink text")


def _texts_by_axis(scene: Scene) -> dict[Axis | None, list[Element]]:
    """The texts that show, but for the scales' numbers, by the axis that they label."""
    found = defaultdict(list)
    for text in scene.texts():
        if not _is_scale_number(text):
            found[label_set.axis if (label_set := label_set_of(text)) else None].append(text)
    return found


def _sizes_by_word(texts: list[Element]) -> dict[str, list[float]]:
    found = defaultdict(list)
    for text in texts:
        for word in (word for word in text.text.split() if not word.endswith(_ELLIPSIS)):
            found[word].append(text.size)
    return found


def _shortens(before: list[Element], after: list[Element]) -> bool:
    """A label that was shortened already may show more of itself, but not less."""
    old, new = (Counter(t.text for t in texts if t.text.endswith(_ELLIPSIS)) for texts in (before, after))
    starts = tuple(words.removesuffix(_ELLIPSIS) for words in old)
    return new.total() > old.total() or not all(words.startswith(starts) for words in new - old)


def _lost_numbers(before: Scene, after: Scene) -> Iterator[Harm]:
    for (axis, was), (_, now) in zip(_scale_numbers(before), _scale_numbers(after), strict=False):
        if len(now) < min(_FEWEST_NUMBERS, len(was)):
            yield Harm("leave a scale without numbers", _spreading(axis))
        elif was and min(now) < min(was) - _ROUNDING_PX:
            yield Harm("shrink text")


def _scale_numbers(scene: Scene) -> list[tuple[Axis | None, list[float]]]:
    """The sizes of the numbers on each scale that the format states, and first those of all the others."""
    sizes = defaultdict(list)
    for text in filter(_is_scale_number, scene.texts()):
        sizes[label_set_of(text)].append(text.size)
    stated = [(labels.axis, sizes[labels]) for labels in scene.drawing.label_sets if not labels.are_names]
    return [(None, sizes[None]), *stated]


def _weaker_marks(before: list[Element], after: list[Element], can_grow: bool, may_lighten: bool) -> Iterator[Harm]:
    """What the marks of one name have lost. Both lists include the hidden ones."""
    old, new = ([mark for mark in marks if mark.role != "left-out"] for marks in (before, after))
    if len(after) < len(old) or len(set(map(_look, after))) < min(len(set(map(_look, old))), _MOST_LOOKS):
        yield Harm("drop or merge marks")
    elif len(new) < len(old):
        yield Harm("cover marks")
    elif not may_lighten and (
        _are_smaller(old, new)
        or _falls([*map(_alpha, old)], [*map(_alpha, new)], _ROUNDING_ALPHA)
        or (can_grow and _thickest_bar(new) < _thickest_bar(old) - _BAR_SLACK_PX)
    ):
        yield Harm("shrink or fade marks")
    elif sum(mark.kind == "text" for mark in new) > sum(mark.kind == "text" for mark in before):
        yield Harm("show labels that were clipped away")


def _look(mark: Element) -> Hashable:
    item = mark.item
    paints = (paint if isinstance(paint, Texture) else paint and paint[:3] for paint in (item.fill, item.stroke))
    return *paints, mark.form if mark.kind != "area" else None


def _paint_alpha(paint: Paint) -> float:
    return 0 if paint is None else 1 if isinstance(paint, Texture) else paint[3]


def _alpha(mark: Element) -> float:
    return max(_paint_alpha(mark.item.fill), _paint_alpha(mark.item.stroke))


def _falls(old: Sequence[float], new: Sequence[float], slack: float = _ROUNDING_PX) -> bool:
    """Ranks are compared, since a changed chart may draw in another order. Of fewer things, only the ends are."""
    old, new = sorted(old, reverse=True), sorted(new, reverse=True)
    if new and len(new) < len(old):
        old, new = [old[0], old[-1]], [new[0], new[-1]]
    return any(now < was - slack for was, now in zip(old, new, strict=False))


def _are_smaller(old: list[Element], new: list[Element]) -> bool:
    def marker_size(element: Element) -> float:
        return diameter(element) if element.kind == "point" else 0

    measures: tuple[Callable[[Element], float], ...] = (marker_size, stroke_width)
    return any(_falls([*map(measure, old)], [*map(measure, new)]) for measure in measures)


def _thickest_bar(marks: list[Element]) -> float:
    return max((mark.thickness for mark in marks if mark.kind == "area" and mark.box_share >= _BAR_SHARE), default=0)


def _drowned_points(scene: Scene) -> dict[str, tuple[list[Element], float]]:
    """By their name, the points that hardly stand out from the line that they sit on, and its width."""
    lines = (line for layer in scene.data("line") for line in layer.elements if len(line.path) > 2)
    widths = {(round(x, 1), round(y, 1)): line.thickness for line in lines for x, y in line.path}
    found = {}
    for layer in scene.data("point") if widths else ():
        for point in layer.elements:
            width = widths.get((round(point.center[0], 1), round(point.center[1], 1)), 0)
            if diameter(point) < _DROWNED_POINT * width - _ROUNDING_PX:
                found[layer.mark_name] = layer.elements, width
    return found


def _covers(before: dict[str, list[Element]], after: dict[str, list[Element]]) -> bool:
    """Whether a mark that could be seen through is now solid, and buries some of another."""
    pairs = (pair for name, marks in before.items() for pair in zip(marks, after[name], strict=False))
    solid = [new for old, new in pairs if _paint_alpha(old.item.fill) < 1 == _paint_alpha(new.item.fill)]
    if not (solid := [mark for mark in solid if mark.kind in ("point", "area")]):
        return False
    parts = [(mark, box) for marks in after.values() for mark in marks for box in _parts_of(mark)]
    boxes, order = np.array([box for _, box in parts]).reshape(-1, 4), np.array([mark.index for mark, _ in parts])
    for top in solid:
        gaps = (boxes - top.box) * (1, 1, -1, -1)
        for number in np.flatnonzero((gaps >= -_ROUNDING_PX).all(axis=1) & (order < top.index)):
            under, box = parts[number]
            is_twin = top.kind == "point" and gaps[number].max() <= _ROUNDING_PX  # no opacity parts these
            is_within = not top.path or encloses(((tuple(top.path), True),), center_of(box))
            if is_within and not is_twin and _look(under) != _look(top):
                return True
    return False


def _parts_of(mark: Element) -> list[Box]:
    """The boxes that each hold something to read: all of a marker or a bar, and some places on a line or a region."""
    if not mark.path:
        return [mark.box]
    places = along(mark.path, _PLACES_ON_LINE) if mark.kind == "line" else inside(mark.path, mark.box, _ROWS_IN_AREA)
    return [(x, y, x, y) for x, y in places]
