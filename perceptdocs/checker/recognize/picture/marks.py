"""Cuts the pixels of one colour into marks, measures them, and says whether each is a point, a line or an area."""

import math
from dataclasses import dataclass

import numpy as np

from perceptdocs.checker.model.drawing import Kind
from perceptdocs.checker.model.geometry import Box, box_area, sides_of
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.recognize.picture.blobs import Blobs, Pixels
from perceptdocs.checker.recognize.picture.ink import NEARLY_ZERO
from perceptdocs.checker.recognize.unit import LARGEST_MARKER_PX
from perceptdocs.models.arrays import Floats, Mask

_LEAST_COVER = 0.05  # of a pixel: with less, it would only join a mark to its neighbour
_SMALLEST_PIXELS = 3  # of area: less ink is a speck
_MOST_MARKS = 300  # of one colour; the largest so many speak for the rest
_MARKER_ASPECT, _MARKER_FILL = 0.6, 0.3  # a marker is stouter than a dash, and fills more of its box than a curve
_THICKEST_CURVE_PX, _CURVE_FILL = 5, 0.9  # a thicker shape is an area, and one that fills more of its box is a bar
_THICKEST_BAR_PX = 4  # a thinner bar is a straight line
_BAR_FILL = 0.8  # of its box: an area that fills less is a wedge or a ribbon, which its girth measures better
_BAR_SLACK = 1.2  # times its mean width: a bar with round corners or a ragged end is as thick as its box


@dataclass(eq=False)
class TracedMark:
    kind: Kind
    kind_reason: Reason
    box: Box
    size: float
    thickness: float
    area: float
    pixels: Pixels

    @property
    def is_square(self) -> bool:
        """Whether it fills its box, as a bar or a cell does."""
        return self.area > _CURVE_FILL * box_area(self.box)


def find_marks(is_own: Mask, cover: Floats, unit: float) -> list[TracedMark]:
    """The marks of a colour, largest first. `cover` is how much of each pixel its colour covers."""
    blobs = Blobs(is_own & (cover > _LEAST_COVER))
    ys, xs = blobs.ys, blobs.xs
    areas, boxes = blobs.reduced(np.add, cover[ys, xs]), blobs.boxes()
    # Rows and columns together cross an outline of any direction 4/π times for each unit of its length.
    rows, columns = ys + np.c_[[0, 0, -1, 1]], xs + np.c_[[-1, 1, 0, 0]]
    beside = cover.take(rows * cover.shape[1] + columns, mode="clip") * np.pad(is_own, 1)[rows + 1, columns + 1]
    drops = np.maximum(cover[ys, xs] - beside, 0)
    borders = np.hypot(*(blobs.reduced(np.add, pair.sum(axis=0)) for pair in (drops[:2], drops[2:])))
    girths = 2 * areas / np.maximum(borders, NEARLY_ZERO)
    return [
        _mark(tuple(boxes[n].tolist()), float(areas[n]), float(girths[n]), blobs.pixels([n]), unit)
        for n in np.argsort(-areas, kind="stable")[:_MOST_MARKS].tolist()
        if areas[n] >= _SMALLEST_PIXELS
    ]


def _mark(box: Box, area: float, girth: float, pixels: Pixels, unit: float) -> TracedMark:
    short, long = sides_of(box)
    girth, fill = min(girth, short), area / (short * long)
    if long <= LARGEST_MARKER_PX * unit and short >= _MARKER_ASPECT * long and fill > _MARKER_FILL:
        across = math.sqrt(4 * area / math.pi)
        return TracedMark(
            "point", Reason("It is small, and about as wide as high.", _mark), box, across, across, area, pixels
        )
    if (girth <= _THICKEST_CURVE_PX * unit and fill < _CURVE_FILL) or short <= _THICKEST_BAR_PX * unit:
        return TracedMark("line", Reason("It is only a few px thick.", _mark), box, area / girth, girth, area, pixels)
    thickness = min(short, area / long * _BAR_SLACK if fill > _BAR_FILL else 2 * girth)
    reason = Reason("It is too large or too long for a marker, and too thick for a line.", _mark)
    return TracedMark("area", reason, box, long, thickness, area, pixels)


def even_out_lines(marks: list[TracedMark]) -> None:
    """Gives all the lines their usual width. Crossings cut a line into pieces, and the short ones measure badly."""
    if lines := sorted((mark for mark in marks if mark.kind == "line"), key=lambda mark: mark.thickness):
        weights = np.cumsum([mark.area for mark in lines])
        usual = lines[int(np.searchsorted(weights, weights[-1] / 2))].thickness
        for mark in lines:
            mark.thickness = usual
