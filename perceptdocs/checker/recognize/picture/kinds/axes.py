"""Axes in a sketch: labels at even steps, beside a plot that is not itself rows of text."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.kinds.sketch import FAINT_LINE_LEVELS, PixelBox, Sketch, within
from perceptdocs.models.arrays import Whole

_MOST_LABELS = 600  # of those that may be on an axis, the nearest to the left and the foot are tried
_IN_LINE_PIXELS, _IN_LINE = 1.5, 0.15  # of its height: the labels of one axis share an edge as closely as both together
_SAME_HEIGHT = 0.3  # of a label's height: a comma or a descender adds less
_EVEN_PIXELS, _EVEN = 2, 0.06  # of the step: rounding moves a label by less than both together
_FEWEST_LABELS, _FEWEST_ALONE = 3, 4  # on each of two axes that meet, and on an axis by itself
_CLOSEST_STEP = 1.3  # times the labels' height: the lines of a paragraph are closer
_NARROWEST_LABEL, _LONGEST_NUMBER = 0.45, 7  # times its height: between a dash or the side of a box, and a phrase
_SHORTEST_AXIS, _SHALLOWEST_PLOT = 0.12, 4  # of the picture; and times the labels' height
_LINE_REACH, _RULED_SHARE = 2, 0.85  # an axis' line is within so many heights of its labels, along so much of them
_PERSPECTIVE, _LEAST_SLANT_DEG = 0.25, 4  # of the step, which changes by less; and a row of a table slants less
_LEAST_OUTER = 0.3  # of the labels: fewer stand outside a pattern, such as a QR code
_MOST_WORDED = 0.1  # of a plot: words cover more of a table, a page or a diagram
_MOST_IN_ROWS = 0.6  # of the strokes in a plot: more of them are in line with the labels in a table or a matrix
_LEAST_CELLS = 0.25  # of the labels' own strokes: the cells of a table have more, and very short bars fewer
_MOST_MATES = 0.6  # of the labels: more have another in line with them in a table
_FEWEST_STROKES = 1.0  # times the axis' length: a plot with fewer is empty
_MOST_STRAY, _SHORTEST_LONE_AXIS = 0.5, 0.3  # of an axis' length, in strokes around its labels; and of the picture
_TALLEST_LONE_LABEL = 0.04  # of the long side: taller ones name the rows of a diagram
_CORNER_REACH = 1.2  # times the step: the first label of an axis is no further from the other axis


class TickLabels(NamedTuple):
    """Labels in a column at the left of their plot, or in a row beneath it."""

    boxes: Whole
    is_upright: bool
    step: float

    @property
    def box(self) -> PixelBox:
        (left, top), (right, bottom) = self.boxes[:, :2].min(axis=0), self.boxes[:, 2:].max(axis=0)
        return left, top, right, bottom

    @property
    def size(self) -> int:
        return int(np.median(self.boxes[:, 3] - self.boxes[:, 1]))


def axes_in(sketch: Sketch) -> list[TickLabels]:
    """The rows and columns of labels that stand at even steps, and are no row or column of a table."""
    labels = sketch.labels
    labels = labels[np.argsort(np.minimum(labels[:, 0], sketch.height - labels[:, 3]), kind="stable")[:_MOST_LABELS]]
    found = [*evenly_spaced(labels, is_upright=True), *evenly_spaced(labels, is_upright=False)]
    return [axis for axis in found if _is_spread_out(sketch, axis) and _has_room(sketch, axis)]


def plots_in(sketch: Sketch, axes: list[TickLabels]) -> Iterator[PixelBox]:
    """The plots that have an axis at the left and another at the foot."""
    columns, rows = [axis for axis in axes if axis.is_upright], [axis for axis in axes if not axis.is_upright]
    for column in columns:
        for row in (row for row in rows if _meet(column, row)):
            plot = (column.box[2], column.box[1], row.box[2], row.box[1])
            if _is_clear(sketch, column) and _is_clear(sketch, row) and not _is_text(sketch, plot, column):
                yield plot


def sign_of_axes(sketch: Sketch) -> Reason | None:
    axes = axes_in(sketch)
    if any(plots_in(sketch, axes)):
        return Reason("It has a column and a row of evenly spaced labels, around a plot.", plots_in)
    for axis in axes:
        if len(axis.boxes) >= _FEWEST_ALONE and _stands_alone(sketch, axis) and _faces_marks(sketch, axis):
            return Reason("It has short labels at even steps, beside marks that are not text.", _faces_marks)
    return None


def _is_clear(sketch: Sketch, axis: TickLabels) -> bool:
    """Whether no marks lie between the labels or just outside them, as they do in a diagram."""
    (left, top, right, bottom), half = axis.box, axis.size // 2
    start = int(np.median(axis.boxes[:, 0]))  # the title may have joined a label
    strip = (start - half, top, right - half, bottom) if axis.is_upright else (left, top + half, right, bottom + half)
    marks = within(sketch.edges, strip) & ~within(sketch.lettered, strip)
    return bool(marks.sum() <= _MOST_STRAY * axis.step * len(axis.boxes))


def evenly_spaced(labels: Whole, is_upright: bool) -> Iterator[TickLabels]:
    heights = labels[:, 3] - labels[:, 1]
    xs, ys = (labels[:, 0] + labels[:, 2]) / 2, (labels[:, 1] + labels[:, 3]) / 2
    along = ys if is_upright else xs
    is_as_tall = np.abs(heights[:, None] - heights) <= _SAME_HEIGHT * heights[:, None] + 1
    seen: set[bytes] = set()
    for place in (labels[:, 2], labels[:, 0], xs) if is_upright else (labels[:, 1],):
        in_line = is_as_tall & (np.abs(place[:, None] - place) <= _IN_LINE_PIXELS + _IN_LINE * heights[:, None])
        for mates in in_line[in_line.sum(axis=1) >= _FEWEST_LABELS]:
            if (key := mates.tobytes()) not in seen:
                seen.add(key)
                members = np.flatnonzero(mates)[np.argsort(along[mates], kind="stable")]
                for first, last, step in _even_stretches(np.diff(along[members]).tolist()):
                    yield TickLabels(labels[members[first : last + 1]], is_upright, step)


def _even_stretches(gaps: list[float]) -> Iterator[tuple[int, int, float]]:
    """The first and last label of each stretch of like gaps, and its step. A title may have swallowed a label."""
    first = 0
    for index in range(1, len(gaps) + 1):
        step = gaps[first]
        may_skip = index - first > 1 or (index + 1 < len(gaps) and _is_step(gaps[index + 1], step))
        if index == len(gaps) or not (_is_step(gaps[index], step) or (may_skip and _is_step(gaps[index] / 2, step))):
            if index - first + 1 >= _FEWEST_LABELS:
                yield first, index, step
            first = index


def _is_step(gap: float, step: float) -> bool:
    return abs(gap - step) <= _EVEN_PIXELS + _EVEN * step


def _is_spread_out(sketch: Sketch, axis: TickLabels) -> bool:
    length, side = axis.step * (len(axis.boxes) - 1), sketch.height if axis.is_upright else sketch.width
    is_broad = np.median(axis.boxes[:, 2] - axis.boxes[:, 0]) >= _NARROWEST_LABEL * axis.size
    return bool(is_broad) and axis.step >= _CLOSEST_STEP * axis.size and length >= _SHORTEST_AXIS * side


def _stands_alone(sketch: Sketch, axis: TickLabels) -> bool:
    """Whether the labels make an axis without another. A row needs its line, as the leaves of a tree are a row too."""
    is_short = (axis.boxes[:, 2] - axis.boxes[:, 0]).max() <= _LONGEST_NUMBER * axis.size
    is_short = is_short and axis.size <= _TALLEST_LONE_LABEL * sketch.side
    is_long = axis.step * len(axis.boxes) >= _SHORTEST_LONE_AXIS * (sketch.height if axis.is_upright else sketch.width)
    return bool(is_short and is_long and _is_clear(sketch, axis) and (axis.is_upright or _is_ruled(sketch, axis)))


def _has_room(sketch: Sketch, axis: TickLabels) -> bool:
    """Whether there is room for a plot, and the labels do not follow other cells in their rows or columns."""
    left, top, right, bottom = axis.box
    if (sketch.width - right if axis.is_upright else top) < _SHALLOWEST_PLOT * axis.size:
        return False
    others, own = sketch.labels, axis.boxes[:, None]
    if axis.is_upright:
        is_mate = (np.abs(others[:, 3] - own[..., 3]) <= _IN_LINE_PIXELS) & (others[:, 2] <= left)
        return bool(is_mate.any(axis=1).mean() <= _MOST_MATES)
    is_mate = (others[:, 0] < own[..., 2]) & (others[:, 2] > own[..., 0])
    gaps = np.maximum(others[:, 1] - bottom, top - others[:, 3])
    is_near = (gaps >= 0) & (gaps < _SHALLOWEST_PLOT * axis.size) & (others[:, 3] <= top)
    is_as_tall = np.abs(others[:, 3] - others[:, 1] - axis.size) <= _SAME_HEIGHT * axis.size
    return bool((is_mate & is_near & is_as_tall).any(axis=1).mean() <= _MOST_MATES)


def _meet(column: TickLabels, row: TickLabels) -> bool:
    """Whether the row starts at the foot of the column."""
    (_, _, right, foot), (start, top, _, _) = column.box, row.box
    is_below = -column.size / 2 <= top - foot <= _CORNER_REACH * column.step + column.size
    return is_below and -row.step / 2 <= start - right <= _CORNER_REACH * row.step


def _is_text(sketch: Sketch, plot: PixelBox, axis: TickLabels) -> bool:
    """Whether the plot is filled with words, or its contents stand in line with the labels as a table's cells do."""
    strokes, worded = within(sketch.strokes, plot), within(sketch.worded, plot)
    if worded.sum() > _MOST_WORDED * worded.size and (strokes & worded).sum() > strokes.sum() / 2:
        return True
    labels, own = sketch.labels, axis.boxes[:, None]
    labels = labels[(labels[:, 2:] > plot[:2]).all(axis=1) & (labels[:, :2] < plot[2:]).all(axis=1)]
    low, high = (1, 3) if axis.is_upright else (0, 2)
    is_mate = (labels[:, low] < own[..., high]) & (labels[:, high] > own[..., low])
    is_mate &= np.abs(np.log((labels[:, 3] - labels[:, 1]) / axis.size)) <= 2 * _SAME_HEIGHT
    own_strokes = within(sketch.strokes, axis.box).sum()
    lined_up = sum(within(sketch.strokes, box).sum() for box in labels[is_mate.any(axis=0)])
    is_filled = lined_up > max(_MOST_IN_ROWS * strokes.sum(), _LEAST_CELLS * own_strokes)
    return bool(is_filled and is_mate.any(axis=1).mean() > _MOST_MATES)


def _is_ruled(sketch: Sketch, axis: TickLabels) -> bool:
    """Whether a straight line runs along all the labels, on the side of their plot."""
    (left, top, right, bottom), reach = axis.box, _LINE_REACH * axis.size
    strip = (right, top, right + reach, bottom) if axis.is_upright else (left, top - reach, right, top)
    lines = within((sketch.steps_across if axis.is_upright else sketch.steps_down) > FAINT_LINE_LEVELS, strip)
    return bool(lines.size and lines.mean(axis=0 if axis.is_upright else 1).max() >= _RULED_SHARE)


def _faces_marks(sketch: Sketch, axis: TickLabels) -> bool:
    """Whether there are marks on the side of the plot, and little on the other."""
    left, top, right, bottom = axis.box
    length = bottom - top if axis.is_upright else right - left
    plot = (right + axis.size, top, sketch.width, bottom) if axis.is_upright else (left, 0, right, top - axis.size)
    margin = (0, top, left, bottom) if axis.is_upright else (left, bottom, right, sketch.height)
    marks = within(sketch.edges if _is_ruled(sketch, axis) else sketch.strokes, plot) & ~within(sketch.lettered, plot)
    outer = (within(sketch.edges, margin) & ~within(sketch.worded, margin)).sum()
    return marks.sum() >= max(_FEWEST_STROKES * length, 2 * outer) and not _is_text(sketch, plot, axis)


def sign_of_slanted_axes(sketch: Sketch) -> Reason | None:
    """The axes of a plot in three dimensions, whose steps shrink with distance."""
    labels = _outer_labels(sketch)
    if len(labels) < max(2 * _FEWEST_LABELS, _LEAST_OUTER * len(sketch.labels)):
        return None
    places, heights = (labels[:, :2] + labels[:, 2:]) @ np.array([0.5, 0.5j]), labels[:, 3] - labels[:, 1]
    is_as_tall = np.abs(heights[:, None] - heights) <= _SAME_HEIGHT * heights[:, None]
    gaps = np.where(is_as_tall & ~np.eye(len(places), dtype=bool), np.abs(places[:, None] - places), np.inf)
    last = gaps.argmin(axis=1)
    steps, is_axis = places[last] - places, np.isfinite(gaps.min(axis=1))
    has_upright = any(evenly_spaced(labels, is_upright=True))
    for _ in range((_FEWEST_LABELS if has_upright else _FEWEST_ALONE) - 2):
        misses = np.where(is_as_tall, np.abs((places[last] + steps)[:, None] - places), np.inf)
        is_axis &= misses.min(axis=1) <= _PERSPECTIVE * np.abs(steps)
        last = misses.argmin(axis=1)
    turns_deg = np.degrees(np.angle(steps[is_axis])) % 180
    turns_deg = turns_deg[np.abs((turns_deg + 45) % 90 - 45) >= _LEAST_SLANT_DEG]
    if (turns_deg < 90).any() and (turns_deg > 90).any():
        return Reason("It has two slanted rows of evenly spaced labels, as a 3-D plot does.", sign_of_slanted_axes)
    return None


def _outer_labels(sketch: Sketch) -> Whole:
    """The short labels that lie outside a drawing, which is to one side of them."""
    labels, drawn = sketch.labels[:_MOST_LABELS], sketch.edges & ~sketch.lettered
    widths, heights = (labels[:, 2:] - labels[:, :2]).T
    is_short = (widths >= _NARROWEST_LABEL * heights) & (widths <= _LONGEST_NUMBER * heights / 2)
    rows, columns = drawn[(labels[:, 1] + labels[:, 3]) // 2], np.arange(sketch.width)
    is_between = (rows & (columns < labels[:, :1])).any(axis=1) & (rows & (columns > labels[:, 2:3])).any(axis=1)
    found: Whole = labels[is_short & ~is_between & (drawn.sum() > (sketch.edges & sketch.lettered).sum())]
    return found
