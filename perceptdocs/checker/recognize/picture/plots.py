"""The plots of a picture: large, connected patches of ink with the straight edges of axes, a frame or a ground."""

from collections.abc import Sequence

import numpy as np

from perceptdocs.checker.model.geometry import Box, box_area, center_of, gap_to, holds
from perceptdocs.checker.recognize.picture.ink import SHADING_LEVELS, Ink, furthest
from perceptdocs.checker.recognize.picture.runs import patches_of, runs_of
from perceptdocs.models.arrays import Mask

_SHORTEST_PIXELS, _SHORTEST_SHARE = 30, 0.06  # of the picture's side: a shorter patch is a mark, a word or a colour bar
_MOST_PATCHES = 100  # the largest so many are looked at
_WHOLE_LINE = 0.8  # of a patch's side: an axis runs along more, even with its ticks and labels attached
_EDGE_DEPTH = 0.25  # of a patch: its axis lies nearer to its edge, even with labels attached
_FILLED = 0.75  # of its box: a patch that fills more has a ground of its own or is a heatmap, unless it is a bar
_SAMPLES, _FEWEST_CHANGES = 7, 3  # rows and columns; most cross more changes of colour in a plot than in a bar
_BORDERED_SHARE = 0.3  # of a frame: plots take up more of a border around them, and a legend or an inset less
_SMALLEST_PANEL = 1 / 6  # of the largest plot: a smaller box is a legend or a note


def find_plots(ink: Ink) -> list[Box]:
    """In reading order. A plot with neither axes nor a ground of its own is not found."""
    is_drawn = furthest(ink.rgb - ink.page) > SHADING_LEVELS + ink.tolerance
    found = [plot for patch in _large_patches(is_drawn) if (plot := _plot_in(ink, is_drawn, patch))]
    inner = [box for box in found if not _is_border(box, found)]
    outer = [box for box in inner if not any(_lies_in(box, other) for other in inner)]
    plots = [box for box in outer if box_area(box) >= _SMALLEST_PANEL * max(map(box_area, outer))]
    return sorted(plots, key=lambda box: (sum(other[3] <= box[1] for other in plots), box[0]))


def nearest_plot(box: Box, plots: Sequence[Box]) -> int | None:
    """The index of the plot that something lies in, or is nearest to."""
    return min(range(len(plots)), key=lambda index: gap_to(center_of(box), plots[index]), default=None)


def plot_at(box: Box, plots: Sequence[Box], reach: float = 1) -> int | None:
    """The index of the plot that something lies in, or within a reach of."""
    index = nearest_plot(box, plots)
    return index if index is not None and gap_to(center_of(box), plots[index]) <= reach else None


def _large_patches(is_drawn: Mask) -> list[tuple[slice, slice]]:
    runs = runs_of(is_drawn)
    patches = patches_of(runs, joins_corners=True)
    lefts, rights, bottoms = runs.starts.copy(), runs.ends.copy(), runs.rows + 1
    np.minimum.at(lefts, patches, runs.starts)
    np.maximum.at(rights, patches, runs.ends)
    np.maximum.at(bottoms, patches, runs.rows + 1)
    heights, widths = bottoms - runs.rows, rights - lefts
    lowest, narrowest = (max(_SHORTEST_PIXELS, _SHORTEST_SHARE * side) for side in is_drawn.shape)
    large = np.flatnonzero((heights >= lowest) & (widths >= narrowest))
    large = large[np.argsort(-(heights * widths)[large], kind="stable")[:_MOST_PATCHES]]
    return [(slice(int(runs.rows[n]), int(bottoms[n])), slice(int(lefts[n]), int(rights[n]))) for n in large]


def _plot_in(ink: Ink, is_drawn: Mask, patch: tuple[slice, slice]) -> Box | None:
    """The box that a patch's axes span, without their ticks. None if it has no axes."""
    own = is_drawn[patch]
    rows, columns = (np.flatnonzero(own.mean(axis=axis) >= _WHOLE_LINE) for axis in (1, 0))
    if not len(rows) or not len(columns) or columns[0] > _EDGE_DEPTH * own.shape[1]:
        return None
    if own.mean() > _FILLED and not _is_varied(ink, patch):
        return None
    height, width = own.shape
    top = rows[0] if rows[0] < _EDGE_DEPTH * height else 0
    bottom = rows[-1] + 1 if rows[-1] > (1 - _EDGE_DEPTH) * height else height
    right = columns[-1] + 1 if columns[-1] > (1 - _EDGE_DEPTH) * width else width
    y, x = patch[0].start, patch[1].start
    return float(x + columns[0]), float(y + top), float(x + right), float(y + bottom)


def _is_varied(ink: Ink, patch: tuple[slice, slice]) -> bool:
    """Whether a filled patch's colour changes both across and down. A stacked bar's changes only one way."""
    for view in (ink.rgb[patch], ink.rgb[patch].swapaxes(0, 1)):
        cuts = view[np.linspace(0, len(view) - 1, _SAMPLES + 2).astype(int)[1:-1]]
        changes = runs_of(furthest(np.diff(cuts, axis=1)) > SHADING_LEVELS + ink.noise)
        is_inner = (changes.starts > 1) & (changes.ends < view.shape[1] - 2)
        if np.median(np.bincount(changes.rows[is_inner], minlength=_SAMPLES)) < _FEWEST_CHANGES:
            return False
    return True


def _lies_in(box: Box, other: Box) -> bool:
    return box_area(other) > box_area(box) and not gap_to(center_of(box), other)


def _is_border(box: Box, found: list[Box]) -> bool:
    return sum(box_area(other) for other in found if other != box and holds(box, other)) > _BORDERED_SHARE * box_area(
        box
    )
