"""The areas that data are plotted in, from their frames, backgrounds, axes, grids and clips."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from statistics import median
from typing import NamedTuple

import numpy as np

from perceptdocs.checker.model.geometry import (
    Box,
    around,
    box_area,
    center_of,
    gap_to,
    grown,
    holds,
    overlap,
    sides_of,
    touches,
)
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Element, direction
from perceptdocs.checker.recognize.snapping import Snap
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX, LONGEST_TICK_PX
from perceptdocs.models.arrays import Floats

_NARROWEST_PX = 24  # narrower boxes are colour bars, or the strips that name facets
_PAGE_SHARE = 0.9  # a box that covers more is the page
_MOST_TRIED = 300  # boxes or axes; more would take long
_EDGE_PX = 2  # edges that are nearer are one
_SAME_PLOT = 0.75  # of the larger box: two that share more are one plot, as those of twin axes are
_STRAY_OVERLAP = 0.1  # of the smaller box: plots that share less only border on each other
_LARGEST_INSET = 0.4  # of its host: a larger plot has a card or a margin around it
_SMALLEST_BARE = 0.3  # of the other plots' area: a smaller box with no scale is a legend or a note
_LEAST_TWINS_SHARE = 0.25  # of the page: like boxes with no scale that cover less are ornaments, or a diagram's nodes
_AXIS_GAP = 0.4  # of an axis's length: R ends an axis at its last tick, so far from the corner
_LABEL_REACH_EM = 1.5  # a word that is further from an edge is no label of its scale
_FEWEST_TICKS, _FEWEST_LABELS = 2, 3  # fewer may be beside an edge by chance
_NARROWEST_GUTTER_PX = 8  # like boxes that are nearer are cells or bands
_FEWEST_CELLS, _FULL_FIELD = 9, 0.9  # fewer rectangles are bars; and markers fill less of the box around them
_OFF_ROUND = 0.03  # of a pie's width: its slices' rims stray less from one circle
_CROSSED_SHARE = 0.25  # of a box's side: a line that reaches so far into two boxes makes them parts of one plot


class Plot(NamedTuple):
    box: Box
    reason: Reason


class PlotParts(NamedTuple):
    """The elements that show where plots are."""

    marks: list[Element]
    axes: list[Element]
    backgrounds: list[Element]
    """With those that data hides."""
    texts: list[Element]
    grid: Sequence[Element] = ()


def find_plots(parts: PlotParts, page: Box) -> list[Plot]:
    """Boxes that hold data and have a scale along an edge, and their like beside them."""
    candidates = _distinct([plot for plot in _candidates(parts) if _has_plot_size(plot.box, page)][:_MOST_TRIED])
    if len(candidates) < 2:
        return candidates
    signs = _Signs(parts)
    filled = [plot for plot in candidates if signs.holds_data(plot.box)]
    plots: list[Plot] = []
    ticked = [plot for plot in filled if signs.has_ticks(plot.box)]
    # A legend's box in the corner of a plot is near to the plot's own labels.
    free = (plot for plot in filled if not any(holds(other.box, plot.box) for other in ticked))
    for plot in [*ticked, *(plot for plot in free if signs.has_labels(plot.box))]:
        if all(_are_apart(plot.box, other.box) or _are_nested(plot.box, other.box) for other in plots):
            plots.append(plot)
    plots = [plot for plot in plots if not any(_is_band(plot.box, other.box) for other in plots if other is not plot)]
    plots = [plot for plot in plots if not _only_surrounds(plot, plots, signs)]
    plots = [plot for plot in plots if not _is_note(plot, plots, signs)]
    least = _SMALLEST_BARE * median([box_area(plot.box) for plot in plots] or [0])
    for plot in sorted(filled, key=lambda plot: box_area(plot.box)):
        is_like = box_area(plot.box) >= least if least else _has_twin(plot, filled, page)
        if is_like and all(_are_apart(plot.box, other.box) for other in plots):
            plots.append(plot)
    return [] if _are_crossed(plots, parts.marks) else plots


def _candidates(parts: PlotParts) -> Iterator[Plot]:
    """The surest come first."""
    frames = [axis.box for axis in parts.axes if axis.kind == "line" and not direction(axis)]
    fills = [fill.box for fill in parts.backgrounds if fill.form in ("square", "circle") and fill.hint != "legend"]
    lines = [axis for axis in parts.axes if axis.size > LARGEST_MARKER_PX and direction(axis)][:_MOST_TRIED]
    for boxes, why in (
        (frames, "A frame is drawn around it."),
        (fills, "It has a background of its own."),
        (_between_axes(lines), "It lies between a level and an upright axis."),
        (dict.fromkeys(mark.item.clip for mark in parts.marks), "Its data are clipped to it."),
        (_grid_boxes(parts.grid), "Its gridlines span it."),
        (_fields(parts.marks), "Its cells fill it."),
        (_pies(parts.marks), "Its slices make a circle."),
    ):
        reason = Reason(why, find_plots)
        yield from (Plot(box, reason) for box in boxes)


def _between_axes(axes: list[Element]) -> list[Box]:
    """Each upright axis with the level one that starts nearest to its foot."""
    levels = [axis for axis in axes if direction(axis) == "level"]
    pairs = []
    for upright in (axis for axis in axes if levels and direction(axis) == "upright"):
        gap, level = min(((math.dist(upright.box[2:], e.box[:2]), e) for e in levels), key=lambda pair: pair[0])
        across, down = abs(level.box[0] - upright.box[2]), abs(level.box[1] - upright.box[3])
        if across <= _AXIS_GAP * level.size and down <= _AXIS_GAP * upright.size:
            pairs.append((gap, around([upright.box, level.box])))
    return [box for _, box in sorted(pairs)]


def _grid_boxes(grid: Sequence[Element]) -> Iterator[Box]:
    """Where level lines of one extent cross upright ones of one extent; or, with none across, the lines' own box."""
    sets: dict[tuple[str | None, float, float], list[Box]] = defaultdict(list)
    snap = Snap(_EDGE_PX)
    for line in grid:
        axis = int((way := direction(line)) == "upright")
        sets[way, snap(line.box[axis]), snap(line.box[axis + 2])].append(line.box)
    levels, uprights = (
        [around(own) for key, own in sets.items() if key[0] == way][:_MOST_TRIED] for way in ("level", "upright")
    )
    for level in levels:
        crossing = [upright for upright in uprights if touches(level, upright)]
        yield from [(level[0], upright[1], level[2], upright[3]) for upright in crossing] or [level]


def _fields(marks: list[Element]) -> Iterator[Box]:
    """The boxes that equal rectangles fill, as those of a heatmap with no frame do."""
    sizes: dict[tuple[int, int], list[Box]] = defaultdict(list)
    for cell in (mark for mark in marks if mark.form == "square"):
        sizes[round(cell.size), round(cell.thickness)].append(cell.box)
    for cells in (cells for cells in sizes.values() if len(cells) >= _FEWEST_CELLS):
        if sum(map(box_area, cells)) > _FULL_FIELD * box_area(box := around(cells)):
            yield box


def _pies(marks: list[Element]) -> Iterator[Box]:
    runs: list[list[Element]] = []
    for piece in [mark for mark in marks if mark.kind == "area" and mark.path][:_MOST_TRIED]:
        if not runs or not touches(grown(runs[-1][-1].box, _EDGE_PX), piece.box):
            runs.append([])
        runs[-1].append(piece)
    for run in (run for run in runs if len(run) > 1):
        box = around([piece.box for piece in run])
        (short, long), middle = sides_of(box), center_of(box)
        rims = (max(math.dist(point, middle) for point in piece.path) for piece in run)
        if long - short < _OFF_ROUND * long and all(abs(rim - long / 2) < _OFF_ROUND * long for rim in rims):
            yield box


def _has_plot_size(box: Box, page: Box) -> bool:
    short, long = sides_of(box)
    return short >= _NARROWEST_PX and long > LARGEST_MARKER_PX and box_area(box) < _PAGE_SHARE * box_area(page)


def _distinct(plots: list[Plot]) -> list[Plot]:
    kept: list[Plot] = []
    for plot in plots:
        if not any(_are_same(plot.box, other.box) for other in kept):
            kept.append(plot)
    return kept


def _are_same(first: Box, second: Box) -> bool:
    shared = box_area(overlap(first, second))
    return bool(shared) and shared > _SAME_PLOT * max(box_area(first), box_area(second))


def _are_apart(first: Box, second: Box) -> bool:
    return box_area(overlap(first, second)) < _STRAY_OVERLAP * min(box_area(first), box_area(second))


def _are_nested(first: Box, second: Box) -> bool:
    return holds(grown(first, _EDGE_PX), second) or holds(grown(second, _EDGE_PX), first)


def _is_band(box: Box, host: Box) -> bool:
    """Whether a box lies in another and on its edge, as a shaded range or a bar does. An inset stands clear."""
    return holds(grown(host, _EDGE_PX), box) and not holds(grown(host, -_EDGE_PX), box)


def _has_twin(plot: Plot, plots: list[Plot], page: Box) -> bool:
    """Whether boxes of its size stand apart from it, and fill much of the page with it."""
    size = sides_of(plot.box)
    twins = [other.box for other in plots if other is not plot and math.dist(size, sides_of(other.box)) < _EDGE_PX]
    are_large = (len(twins) + 1) * box_area(plot.box) > _LEAST_TWINS_SHARE * box_area(page)
    return bool(twins) and are_large and not any(touches(grown(plot.box, _NARROWEST_GUTTER_PX), twin) for twin in twins)


class _Signs:
    """What lies in a box, and along its edges."""

    def __init__(self, parts: PlotParts) -> None:
        self._parts = parts
        self._ticks = _boxes([axis for axis in parts.axes if axis.kind == "line" and axis.size <= LONGEST_TICK_PX])
        self._labels = _boxes(parts.texts)
        self._reach = _LABEL_REACH_EM * np.array([text.size for text in parts.texts])

    @cached_property
    def _centers(self) -> Floats:
        boxes = _boxes(self._parts.marks)
        return np.asarray((boxes[:, :2] + boxes[:, 2:]).T / 2)

    def holds_data(self, box: Box, outside: Sequence[Box] = ()) -> bool:
        x, y = self._centers
        held = (box[0] < x) & (x < box[2]) & (box[1] < y) & (y < box[3])
        for left, top, right, bottom in (grown(other, _EDGE_PX) for other in outside):
            held &= (x < left) | (right < x) | (y < top) | (bottom < y)
        return bool(held.any())

    def has_ticks(self, box: Box) -> bool:
        return _count_along(box, self._ticks, _EDGE_PX) >= _FEWEST_TICKS

    def has_labels(self, box: Box) -> bool:
        return _count_along(box, self._labels, self._reach) >= _FEWEST_LABELS

    def has_labels_within(self, box: Box, host: Box) -> bool:
        is_held = np.array(
            [holds(host, text.box) and not holds(box, text.box) for text in self._parts.texts], dtype=bool
        )
        return _count_along(box, self._labels[is_held], self._reach[is_held]) >= _FEWEST_TICKS


def _count_along(box: Box, things: Floats, reach: Floats | float) -> int:
    """How many things lie on a box's left or lower edge, or just outside it."""
    (left, top, right, bottom), (x0, y0, x1, y1) = box, things.T
    beside = (x0 <= left + _EDGE_PX) & (left - reach <= x1) & (top + _EDGE_PX < y1) & (y0 < bottom - _EDGE_PX)
    below = (bottom - _EDGE_PX <= y1) & (y0 <= bottom + reach) & (left + _EDGE_PX < x1) & (x0 < right - _EDGE_PX)
    return int(max(beside.sum(), below.sum()))


def _boxes(elements: Sequence[Element]) -> Floats:
    return np.array([element.box for element in elements]).reshape(-1, 4)


def _is_note(plot: Plot, plots: list[Plot], signs: _Signs) -> bool:
    """Whether a box lies in another, with no labels of its own there. Data beneath a legend may pass for its ticks."""
    hosts = [other.box for other in plots if other is not plot and holds(other.box, plot.box)]
    return bool(hosts) and not signs.has_labels_within(plot.box, hosts[0])


def _only_surrounds(plot: Plot, plots: list[Plot], signs: _Signs) -> bool:
    """Whether it is a card or a margin around plots, and no plot with insets."""
    inner = [other.box for other in plots if other is not plot and holds(plot.box, other.box)]
    is_full = sum(map(box_area, inner)) > _LARGEST_INSET * box_area(plot.box)
    return bool(inner) and (is_full or not signs.holds_data(plot.box, inner))


def _are_crossed(plots: list[Plot], marks: list[Element]) -> bool:
    """Whether a curve runs through two of the boxes. Panels share no series."""
    cores = [grown(plot.box, -_CROSSED_SHARE * sides_of(plot.box)[0]) for plot in plots]
    curves = [mark for mark in marks if mark.kind == "line" and mark.angle_deg is None][:_MOST_TRIED]
    for curve in curves:
        shown = overlap(curve.box, curve.item.clip)
        reached = [core for core in cores if touches(core, shown)]
        points = curve.path[:: len(curve.path) // _MOST_TRIED + 1] if len(reached) > 1 else ()
        entered = [core for core in reached if any(not gap_to(point, core) for point in points)]
        if any(_are_apart(entered[0], other) for other in entered[1:]):
            return True
    return False
