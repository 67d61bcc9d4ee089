"""Which shapes lie over which places, by geometry alone."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from perceptdocs.checker.model.scene import Element
from perceptdocs.checker.recognize.visibility.spots import segments_of
from perceptdocs.models.arrays import Floats, Whole

_PAIRS_AT_ONCE = 500_000  # bounds the memory
Pairs = tuple[Whole, Whole]
"""The numbers of some shapes, and of a place that each lies over."""


def covering(shapes: Sequence[Element], places: Floats) -> Pairs:
    """For shapes of one kind. A marker is taken for a disc or a ring, and an area is taken without its outline."""
    if shapes[0].kind == "line":
        return _under_lines(shapes, places)
    boxes = np.array([shape.box for shape in shapes])
    return _under_points(shapes, boxes, places) if shapes[0].kind == "point" else _under_areas(shapes, boxes, places)


def within(boxes: Floats, places: Floats, test: Callable[[Whole, Whole], NDArray[np.bool_]] | None = None) -> Pairs:
    """Each box with each place in it, if the pair passes the test too."""
    found = [np.zeros((2, 0), dtype=np.intp)]
    for box, place in _in_columns(boxes, places):
        is_level = (boxes[box, 1] <= places[place, 1]) & (places[place, 1] <= boxes[box, 3])
        pairs = np.array([box[is_level], place[is_level]])
        found.append(pairs[:, test(*pairs)] if test else pairs)
    numbers, held = np.concatenate(found, axis=1)
    return numbers, held


def _in_columns(boxes: Floats, places: Floats) -> Iterator[Pairs]:
    """Each box with each place that lies between its sides, in batches."""
    order = places[:, 0].argsort()
    firsts = places[order, 0].searchsorted(boxes[:, 0])
    counts = (places[order, 0].searchsorted(boxes[:, 2], "right") - firsts).clip(0)
    batches = np.flatnonzero(np.diff(counts.cumsum() // _PAIRS_AT_ONCE)) + 1
    for own in np.split(np.arange(len(boxes)), batches):
        offsets = np.repeat(firsts[own] - counts[own].cumsum() + counts[own], counts[own])
        yield np.repeat(own, counts[own]), order[np.arange(len(offsets)) + offsets]


def _under_points(points: Sequence[Element], boxes: Floats, places: Floats) -> Pairs:
    centers, radii = (boxes[:, :2] + boxes[:, 2:]) / 2, np.array([point.size / 2 for point in points])
    holes = radii * np.sqrt([1 - point.ink_share for point in points])
    is_square = np.array([point.form == "square" for point in points])

    def is_on_ink(point: Whole, place: Whole) -> NDArray[np.bool_]:
        gaps = np.hypot(*(places[place] - centers[point]).T)
        return np.asarray(is_square[point] | ((holes[point] <= gaps) & (gaps <= radii[point])))

    return within(np.hstack([centers - radii[:, None], centers + radii[:, None]]), places, is_on_ink)


def _under_lines(lines: Sequence[Element], places: Floats) -> Pairs:
    starts, ends, owners = segments_of([line.path for line in lines])
    runs, halves = ends - starts, np.array([line.thickness / 2 for line in lines])[owners]

    def is_on_ink(segment: Whole, place: Whole) -> NDArray[np.bool_]:
        offsets, run = places[place] - starts[segment], runs[segment]
        share = ((offsets * run).sum(axis=1) / (run * run).sum(axis=1)).clip(0, 1)
        return np.asarray(np.hypot(*(offsets - run * share[:, None]).T) <= halves[segment])

    boxes = np.hstack([np.minimum(starts, ends) - halves[:, None], np.maximum(starts, ends) + halves[:, None]])
    segment, place = within(boxes, places, is_on_ink)
    pairs = np.sort(owners[segment] * len(places) + place)
    return np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(places))  # `unique` would load all of `numpy.ma`


def _under_areas(areas: Sequence[Element], boxes: Floats, places: Floats) -> Pairs:
    """A place is in a polygon if an odd number of its sides pass below it."""
    area, place = within(boxes, places)
    is_box = np.array([not shape.path for shape in areas])[area]
    if is_box.all():
        return area, place
    starts, ends, owners = segments_of([[*shape.path, *shape.path[:1]] for shape in areas])

    def passes_below(side: Whole, place: Whole) -> NDArray[np.bool_]:
        (x0, y0), (x1, y1), (x, y) = starts[side].T, ends[side].T, places[place].T
        return np.asarray(((x0 <= x) != (x1 <= x)) & (((y0 - y) * (x1 - x0) + (x - x0) * (y1 - y0) > 0) == (x1 > x0)))

    tops, bottoms = boxes[owners, 1], np.maximum(starts[:, 1], ends[:, 1])
    strips = np.column_stack([np.minimum(starts, ends)[:, 0], tops, np.maximum(starts, ends)[:, 0], bottoms])
    side, crossed = within(strips, places, passes_below)
    pairs, crossings = np.unique(owners[side] * len(places) + crossed, return_counts=True)
    is_inside = is_box | np.isin(area * len(places) + place, pairs[crossings % 2 == 1])
    return area[is_inside], place[is_inside]
