"""Signs of a chart in its straight lines: ticks, a frame and a grid."""

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.ink import SHADING_LEVELS
from perceptdocs.checker.recognize.picture.kinds.boxes import long_lines
from perceptdocs.checker.recognize.picture.kinds.sketch import FAINT_LINE_LEVELS, Sketch, is_colorful, within
from perceptdocs.checker.recognize.picture.runs import runs_of
from perceptdocs.models.arrays import Mask, Whole

_SHORTEST_AXIS = 0.15  # of the long side: a shorter line is the side of a box or of a letter
_MOST_LINES = 200  # the longest so many rows of edges are tried
_SHORTEST_TICK_PIXELS, _LONGEST_TICK = 3, 0.025  # of the long side: a longer stub is the side of a cell or a bar
_WIDEST_TICK_PIXELS = 6  # of edges: a wider stub is a marker or a letter
_FEWEST_TICKS, _CLOSEST_PIXELS = 4, 12  # fewer are even by chance; closer ones are the letters of an underlined word
_EVEN_PIXELS, _EVEN_SHARE = 2, 0.7  # rounding moves a tick by no more; and marks or labels may hide the other ticks
_TICKED_SHARE = 0.5  # of the line: ticks spread along more of it

_SHORTEST_SIDE, _CORNER = 0.5, 0.02  # of the picture: a plot's sides are longer than a box's, and meet this nearly
_LABEL_REACH = 0.06  # of the long side: the labels or the title of an axis are nearer to it
_MOST_OUTER_LINES = 0.5  # of the long side: more lines beyond the labels belong to a diagram or a page

_FEWEST_GRIDLINES, _SHORTEST_GRIDLINE = 4, 0.4  # fewer are a frame and a rule; of the picture, which marks may hide
_STRONGEST_GRID_LEVELS = 100  # the lines of a drawing, and of text, are stronger
_FEWEST_MARKS = 0.5  # times a gridline's length: a form or a table has fewer pixels of flat colour
_MOST_WORDED = 0.02  # of a grid: words cover more of a table


def sign_of_ticks(sketch: Sketch) -> Reason | None:
    masks = (sketch.edges, sketch.straight, sketch.lettered)
    reach, label_reach = _SHORTEST_TICK_PIXELS + round(_LONGEST_TICK * sketch.side), round(_LABEL_REACH * sketch.side)
    for edges, straight, lettered in (masks, [mask.T for mask in masks]):
        runs = runs_of(straight)
        longest = np.argsort(-runs.lengths, kind="stable")[:_MOST_LINES]
        for row, start, end in zip(*(part[longest].tolist() for part in runs), strict=True):
            if end - start < _SHORTEST_AXIS * sketch.side:
                break
            is_labelled = np.asarray(lettered[max(row - label_reach, 0) : row + label_reach, start:end].any(axis=0))
            below, above = edges[row + 1 :, start:end][:reach], edges[:row, start:end][::-1][:reach]
            if any(is_labelled[_ticks(beside)].sum() > 1 for beside in (below, above)):
                return Reason("It has a line with labelled ticks at even steps, as an axis does.", sign_of_ticks)
    return None


def _ticks(beside: Mask) -> Whole:
    """The places of a line's ticks, if it has any. `beside` is the edges on one side, from the nearest row on."""
    runs = runs_of(np.atleast_2d(beside[:_SHORTEST_TICK_PIXELS].all(axis=0)))
    is_long = np.append(0, np.cumsum(beside.all(axis=0)))
    is_tick = (runs.lengths <= _WIDEST_TICK_PIXELS) & (is_long[runs.ends] == is_long[runs.starts])
    places: Whole = (runs.starts + runs.ends)[is_tick] // 2
    gaps = np.diff(places)
    if len(places) < _FEWEST_TICKS or (step := np.median(gaps)) < _CLOSEST_PIXELS:
        return places[:0]
    is_even = np.abs(gaps - step) <= _EVEN_PIXELS
    is_spread = gaps[is_even].sum() >= _TICKED_SHARE * beside.shape[1]
    return places if is_spread and is_even.sum() >= max(_FEWEST_TICKS - 1, _EVEN_SHARE * len(gaps)) else places[:0]


def sign_of_frame(sketch: Sketch) -> Reason | None:
    """Labels need not be even, as on a log axis, nor more than a title, if they stand outside two lines that meet."""
    level = long_lines(sketch.steps_down > FAINT_LINE_LEVELS, _SHORTEST_SIDE * sketch.width)
    upright = long_lines(sketch.steps_across.T > FAINT_LINE_LEVELS, _SHORTEST_SIDE * sketch.height)
    slack, labels = _CORNER * sketch.side, sketch.labels
    meets = (np.abs(level[:, None, 1] - upright[:, 0]) <= slack) & (np.abs(level[:, None, 0] - upright[:, 2]) <= slack)
    (xs, ys), reach = (labels[:, :2] + labels[:, 2:]).T / 2, _LABEL_REACH * sketch.side
    for across, down in np.argwhere(meets).tolist():
        (bottom, _, right), (left, top, _) = level[across].tolist(), upright[down].tolist()
        is_left = (xs < left) & (labels[:, 2] > left - reach) & (ys > top - slack) & (ys < bottom + slack)
        is_below = (ys > bottom) & (labels[:, 1] < bottom + reach) & (xs > left - slack) & (xs < right + slack)
        plot = (left, top, right, bottom)
        margins = [(0, top, left - round(slack), bottom), (left, bottom + round(slack), right, sketch.height)]
        is_outermost = all(within(sketch.straight, box).sum() < _MOST_OUTER_LINES * sketch.side for box in margins)
        strokes, worded = within(sketch.strokes, plot), within(sketch.worded, plot)
        is_marked = (strokes & ~worded).sum() > max(right - left, (strokes & worded).sum())
        if is_left.any() and is_below.any() and is_outermost and is_marked:
            return Reason("It has marks within two lines that meet, with labels outside both.", sign_of_frame)
    return None


def sign_of_grid(sketch: Sketch) -> Reason | None:
    for steps, order in ((sketch.steps_down, [0, 1, 2, 3]), (sketch.steps_across.T, [1, 0, 3, 2])):
        is_faint = (steps > SHADING_LEVELS) & (steps < _STRONGEST_GRID_LEVELS)
        rows = np.flatnonzero(is_faint.mean(axis=1) >= _SHORTEST_GRIDLINE)
        rows = rows[np.diff(rows, prepend=-_CLOSEST_PIXELS) >= _CLOSEST_PIXELS]
        if len(rows) < _FEWEST_GRIDLINES:
            continue
        is_even = np.abs(np.diff(rows) - np.median(np.diff(rows))) <= _EVEN_PIXELS
        columns = np.flatnonzero(is_faint[rows].mean(axis=0) > 1 / 2)
        if is_even.sum() < max(_FEWEST_GRIDLINES - 1, _EVEN_SHARE * len(is_even)) or not len(columns):
            continue
        plot = np.array([columns[0], rows[:-1][is_even][0], columns[-1], rows[1:][is_even][-1]])[order]
        marks = within(is_colorful(sketch.rgb - sketch.ground) & ~sketch.edges, plot)
        is_bare = within(sketch.worded, plot).sum() <= _MOST_WORDED * marks.size
        if is_bare and marks.sum() >= _FEWEST_MARKS * len(columns) and len(sketch.labels) >= _FEWEST_GRIDLINES:
            return Reason("It has coloured marks on pale, evenly spaced lines, and few words there.", sign_of_grid)
    return None
