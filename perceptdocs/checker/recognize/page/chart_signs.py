"""What tells a chart from a table, a form or an ornament: its marks, or a scale of numbers."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from perceptdocs.checker.model.drawing import Shape, Text, Texture
from perceptdocs.checker.model.geometry import (
    Box,
    Point,
    box_area,
    center_of,
    gap_to,
    grown,
    polygon_area,
    sides_of,
    touches,
)
from perceptdocs.checker.model.scene import is_gray

_NUMBER = re.compile(r"([-−–]?)[$€£¥]?(\d[\d,]*\.?\d*|\.\d+) ?([kKM]?)[^\d\s]{0,2}")
_MULTIPLES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6}
_REACH_EM = 2.5  # a number further from the shapes is not their scale
_FULL_RECTANGLE = 0.93  # of its box: round corners take less away
_MOST_TRIED, _MOST_CELLS_TRIED = 50, 200  # parts or points of a shape, and cells; more would take long
_OFF_LEVEL_PX, _OFF_LEVEL_SLOPE = 0.2, 0.1  # a stroke that strays more in either is slanted
_THICKEST_RULE_PX = 2  # thinner rectangles are a table's rules
_MOST_BOX_POINTS = 6  # a ruled path with more is a stepped line
_EARLY_LOOKS = (8, 64)  # after so many markers, a scatter is known without reading the rest
_FEWEST_MARKERS, _FEWEST_COLUMNS = 5, 4  # bullets are fewer, or stand in fewer rows or columns
_SAME_COLUMN_PX = 3  # markers that are nearer are in one column
_MOST_TABLE_FILLS, _MOST_ORNAMENT_COLORS = 5, 2  # with more colours, cells and lines show data
_FEWEST_BARE_CELLS = 12  # fewer boxes of a few colours are a diagram
_MOST_WITH_TEXT = 0.1  # of the cells: a table has text in more
_FEWEST_LABELLED_BARS = 4  # fewer boxes with text in them are a diagram or a table
_MOST_HEADING = 0.6  # of a row of numbers: if more head a row or a column, they belong to a table
_UNEVEN_SHARE = 0.15  # of a step: a scale's steps differ by less


def is_rectangle(shape: Shape) -> bool:
    """Whether a shape is a rectangle, even with round corners, or as a frame."""
    return len(shape.outline) <= 2 and polygon_area(shape.outline[0][0]) > _FULL_RECTANGLE * box_area(shape.box) > 0


def _is_ruled(shape: Shape) -> bool:
    """Whether all of a shape's strokes are level or upright."""
    steps = (pair for points, _ in shape.outline[:_MOST_TRIED] for pair in pairwise(points[:_MOST_TRIED]))
    return all(
        min(abs(a[0] - b[0]), abs(a[1] - b[1])) <= min(_OFF_LEVEL_PX, _OFF_LEVEL_SLOPE * math.dist(a, b))
        for a, b in steps
    )


def has_marks(shapes: Sequence[Shape], texts: Sequence[Text], largest_marker: float) -> bool:
    """Whether the shapes hold curves, markers, bars or coloured cells."""
    markers, boxes = list[Point](), list[Shape]()
    for shape in shapes:
        short, long = sides_of(shape.box)
        if is_rectangle(shape):
            boxes += [shape] * (short > _THICKEST_RULE_PX)
        elif long <= largest_marker:
            markers += [center_of(shape.box)] * (not _is_ruled(shape))
            if len(markers) in _EARLY_LOOKS and _are_scattered(markers):
                return True
        elif not _is_ruled(shape) or any(len(points) > _MOST_BOX_POINTS for points, _ in shape.outline):
            return True
    centers = [center_of(text.box) for text in texts]
    lines = [shape for shape in shapes if not shape.fill and [len(points) for points, _ in shape.outline] == [2]]
    return (
        _are_scattered(markers)
        or _are_cells(boxes, centers)
        or _are_bars(boxes, centers)
        or (len({shape.stroke for shape in lines}) > _MOST_ORNAMENT_COLORS and _are_bars(lines, centers))
    )


def _are_scattered(points: Sequence[Point]) -> bool:
    """Bullets stand in one column, or a few."""
    columns = min(len({round(point[axis] / _SAME_COLUMN_PX) for point in points}) for axis in (0, 1))
    return len(points) >= _FEWEST_MARKERS and columns >= _FEWEST_COLUMNS


def _has_text(box: Box, centers: Sequence[Point]) -> bool:
    return any(not gap_to(center, box) for center in centers)


def _are_cells(boxes: Sequence[Shape], centers: Sequence[Point]) -> bool:
    """Whether boxes have many colours; or a few, and nearly all lack the text that a table's cells have."""
    fills = [(shape, shape.fill) for shape in boxes if shape.fill and not isinstance(shape.fill, Texture)]
    colored = [shape for shape, fill in fills if not is_gray(fill)][:_MOST_CELLS_TRIED]
    if len({fill for _, fill in fills}) > _MOST_TABLE_FILLS:
        return True
    is_varied = len(colored) >= _FEWEST_BARE_CELLS and len({shape.fill for shape in colored}) > _MOST_ORNAMENT_COLORS
    return is_varied and sum(_has_text(shape.box, centers) for shape in colored) < _MOST_WITH_TEXT * len(colored)


def _are_bars(shapes: Sequence[Shape], centers: Sequence[Point]) -> bool:
    """Whether some shapes have one thickness, start from one line, and have different lengths."""
    for axis, start, end in ((1, 0, 2), (0, 3, 1), (0, 1, 3), (1, 2, 0)):
        rows: dict[tuple[int, int], dict[int, Box]] = defaultdict(dict)
        for box in (shape.box for shape in shapes):
            rows[round(box[start]), round(box[axis + 2] - box[axis])][round(box[end])] = box
        for ends in (ends for ends in rows.values() if len({round(box[axis]) for box in ends.values()}) > 1):
            if len(ends) >= _FEWEST_LABELLED_BARS or not any(_has_text(box, centers) for box in ends.values()):
                return True
    return False


def has_scale(box: Box, texts: Sequence[Text]) -> bool:
    """Whether evenly spaced numbers, in even steps, stand by the box. In a table each would head a row or a column."""
    near = [text for text in texts if touches(grown(text.box, _REACH_EM * text.size), box)]
    rows: dict[tuple[int, int, int], list[tuple[Text, float]]] = defaultdict(list)
    for text in near:
        if found := _NUMBER.fullmatch(unicodedata.normalize("NFKC", text.words)):  # a power counts as digits
            number = float(found[2].replace(",", "")) * _MULTIPLES[found[3]] * (-1 if found[1] else 1)
            for axis, edge in ((0, 3), (1, 0), (1, 2)):
                rows[axis, edge, round(text.box[edge] / text.size)].append((text, number))
    for (axis, _, _), row in rows.items():
        labels = [text for text, _ in row]
        places, numbers = np.array(sorted((center_of(text.box)[axis], number) for text, number in row)).T
        is_counting = _is_even(numbers) or (numbers.min() > 0 and _is_even(np.log(numbers)))
        if len(row) > 2 and _is_even(places) and is_counting:
            others = [text.box for text in near if text not in labels and touches(text.box, box)]
            if sum(_heads(label.box, others, axis, places[1] - places[0]) for label in labels) < _MOST_HEADING * len(
                labels
            ):
                return True
    return False


def _heads(label: Box, others: Sequence[Box], axis: int, step: float) -> bool:
    """Whether text stands in line with a label; or several in its column, as a heading may be aligned otherwise."""
    is_in_line = any(other[axis] < label[axis + 2] and label[axis] < other[axis + 2] for other in others)
    return is_in_line or sum(abs(center_of(other)[axis] - center_of(label)[axis]) < step / 2 for other in others) > 1


def _is_even(numbers: np.ndarray) -> bool:
    steps = np.diff(numbers)
    return bool(len(steps) and np.ptp(steps) < _UNEVEN_SHARE * abs(steps[0]))
