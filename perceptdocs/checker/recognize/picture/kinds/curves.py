"""Signs of a chart that are made of strokes: a long line of data, and a cloud of markers."""

import numpy as np

from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.ink import furthest
from perceptdocs.checker.recognize.picture.kinds.patches import PatchSet
from perceptdocs.checker.recognize.picture.kinds.sketch import ALIGNED_PIXELS, EDGE_LEVELS, Sketch, is_colorful
from perceptdocs.models.arrays import Mask

_SHORTEST_CURVE, _LOWEST_CURVE = 0.4, 0.08  # of the picture's width, and of its height
_MOST_CROSSINGS = 2.2  # an upright cut crosses two lines that meet twice, and a drawing more often
_FULLEST_CURVE = 0.25  # of its box: an area fills more
_GRAY_INK_LEVELS = 80  # from the ground: a paler grey line is a gridline or a shadow
_SAMPLES, _FEWEST_GRAY_TURNS = 60, 6  # a grey line with fewer peaks and troughs may be part of a drawing

_FEWEST_POINTS = 14  # places, across and down: a drawing has fewer dots, and a pattern has them in rows
_FULLEST_LATTICE = 0.2  # of the crossings of their rows and columns: a pattern has dots on more
_POINT_SHARE = 0.15  # of all the blots: fewer letters look like markers
_SMALLEST_POINT_PIXELS, _LARGEST_POINT = 4, 0.03  # of the long side: between a full stop, and a node of a diagram


def sign_of_curve(sketch: Sketch) -> Reason | None:
    step = sketch.rgb - sketch.ground
    if _has_curve(is_colorful(step), 0) or _has_curve(furthest(step) >= _GRAY_INK_LEVELS, _FEWEST_GRAY_TURNS):
        return Reason("It has a long line that rises and falls from left to right.", _has_curve)
    return None


def _has_curve(ink: Mask, fewest_turns: int) -> bool:
    lines = PatchSet(ink.T, joins_corners=True)
    spans, rises, (columns, tops, _) = lines.heights, lines.widths, lines.runs
    is_curve = (spans >= _SHORTEST_CURVE * ink.shape[1]) & (rises >= _LOWEST_CURVE * len(ink))
    is_curve &= (np.bincount(lines.owners) <= _MOST_CROSSINGS * spans) & (lines.fills <= _FULLEST_CURVE)
    for index in np.flatnonzero(is_curve).tolist():
        own = lines.owners == index
        course = tops[own][np.append(True, np.diff(columns[own]) > 0)]
        moves = np.diff(course[:: max(1, len(course) // _SAMPLES)])
        turns = np.count_nonzero(np.diff(np.sign(moves[np.abs(moves) > ALIGNED_PIXELS])))
        if np.count_nonzero(moves) > len(moves) / 2 and turns >= fewest_turns:
            return True
    return False


def sign_of_points(sketch: Sketch) -> Reason | None:
    blots = sketch.blots
    middles = (blots.tops + blots.bottoms) // 2, (blots.lefts + blots.rights) // 2
    is_sized = (blots.widths >= _SMALLEST_POINT_PIXELS) & (blots.widths <= _LARGEST_POINT * sketch.side)
    is_solid = furthest(sketch.rgb[middles] - sketch.ground) > EDGE_LEVELS
    is_marker = is_sized & is_solid & (np.abs(blots.widths - blots.heights) <= 1) & ~sketch.worded[middles]
    if is_marker.sum() < _FEWEST_POINTS:
        return None
    is_marker &= np.abs(blots.widths - np.median(blots.widths[is_marker])) <= 1
    rows, columns = (len(np.unique(places[is_marker] // ALIGNED_PIXELS)) for places in middles)
    is_scattered = min(rows, columns) >= _FEWEST_POINTS and is_marker.sum() <= _FULLEST_LATTICE * rows * columns
    if is_scattered and is_marker.sum() >= _POINT_SHARE * (blots.heights >= _SMALLEST_POINT_PIXELS).sum():
        return Reason("It has many like markers, scattered in no rows or columns.", sign_of_points)
    return None
