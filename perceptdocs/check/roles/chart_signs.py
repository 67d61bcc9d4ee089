"""What tells a chart from a table, a form or an ornament: its marks, or a scale of numbers."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from perceptdocs.check.geometry import Box, Point, box_area, center_of, gap_to, grown, polygon_area, touches
from perceptdocs.check.readers.drawing import Shape, Text, Texture
from perceptdocs.check.roles.scene import is_gray

_NUMBER = re.compile(r"([-−–]?)[$€£¥]?(\d[\d,]*\.?\d*|\.\d+) ?([kKM]?)[^\d\s]{0,2}")
_MULTIPLES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6}
_REACH_EM = 2.5


def is_rectangle(shape: Shape) -> bool:
    """Even with round corners, or as a frame."""
    return len(shape.outline) <= 2 and polygon_area(shape.outline[0][0]) > 0.93 * box_area(shape.box) > 0


def _is_ruled(shape: Shape) -> bool:
    """All its strokes are level or upright."""
    steps = (pair for points, _ in shape.outline[:50] for pair in pairwise(points[:50]))
    return all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) <= min(0.2, 0.1 * math.dist(a, b)) for a, b in steps)


def has_marks(shapes: Sequence[Shape], texts: Sequence[Text], largest_marker: float) -> bool:
    """Curves, markers, bars or coloured cells."""
    markers, boxes = list[Point](), list[Shape]()
    for shape in shapes:
        short, long = sorted((shape.box[2] - shape.box[0], shape.box[3] - shape.box[1]))
        if is_rectangle(shape):
            boxes += [shape] * (short > 2)
        elif long <= largest_marker:
            markers += [center_of(shape.box)] * (not _is_ruled(shape))
            if len(markers) in (8, 64) and _are_scattered(markers):
                return True
        elif not _is_ruled(shape) or any(len(points) > 6 for points, _ in shape.outline):  # a curve, or steps
            return True
    centers = [center_of(text.box) for text in texts]
    lines = [shape for shape in shapes if not shape.fill and [len(points) for points, _ in shape.outline] == [2]]
    return (
        _are_scattered(markers)
        or _are_cells(boxes, centers)
        or _are_bars(boxes, centers)
        or (len({shape.stroke for shape in lines}) > 2 and _are_bars(lines, centers))
    )


def _are_scattered(points: Sequence[Point]) -> bool:
    """Bullets stand in one column, or a few."""
    return len(points) >= 5 and min(len({round(point[axis] / 3) for point in points}) for axis in (0, 1)) > 3


def _has_text(box: Box, centers: Sequence[Point]) -> bool:
    return any(not gap_to(center, box) for center in centers)


def _are_cells(boxes: Sequence[Shape], centers: Sequence[Point]) -> bool:
    """Of many colours; or of a few, and nearly all without the text that a table's have."""
    fills = [(shape, shape.fill) for shape in boxes if shape.fill and not isinstance(shape.fill, Texture)]
    colored = [shape for shape, fill in fills if not is_gray(fill)][:200]
    if len({fill for _, fill in fills}) > 5:
        return True
    is_varied = len(colored) >= 12 and len({shape.fill for shape in colored}) > 2
    return is_varied and sum(_has_text(shape.box, centers) for shape in colored) < 0.1 * len(colored)


def _are_bars(shapes: Sequence[Shape], centers: Sequence[Point]) -> bool:
    """Of one thickness, from one line, and to different lengths. Cells with text in them need to be more."""
    for axis, start, end in ((1, 0, 2), (0, 3, 1), (0, 1, 3), (1, 2, 0)):
        rows: dict[tuple[int, int], dict[int, Box]] = defaultdict(dict)
        for box in (shape.box for shape in shapes):
            rows[round(box[start]), round(box[axis + 2] - box[axis])][round(box[end])] = box
        for ends in (ends for ends in rows.values() if len({round(box[axis]) for box in ends.values()}) > 1):
            if len(ends) > 3 or not any(_has_text(box, centers) for box in ends.values()):
                return True
    return False


def has_scale(box: Box, texts: Sequence[Text]) -> bool:
    """Evenly spaced numbers in even steps. A table may have them too, but there each heads a row or a column."""
    near = [text for text in texts if touches(grown(text.box, _REACH_EM * text.size), box)]
    rows: dict[tuple[int, int, int], list[tuple[Text, float]]] = defaultdict(list)
    for text in near:
        if found := _NUMBER.fullmatch(text.words):
            number = float(found[2].replace(",", "")) * _MULTIPLES[found[3]] * (-1 if found[1] else 1)
            for axis, edge in ((0, 3), (1, 0), (1, 2)):
                rows[axis, edge, round(text.box[edge] / text.size)].append((text, number))
    for (axis, _, _), row in rows.items():
        labels = [text for text, _ in row]
        places, numbers = np.array(sorted((center_of(text.box)[axis], number) for text, number in row)).T
        is_counting = _is_even(numbers) or (numbers.min() > 0 and _is_even(np.log(numbers)))
        if len(row) > 2 and _is_even(places) and is_counting:
            others = [text.box for text in near if text not in labels and touches(text.box, box)]
            if sum(_heads(label.box, others, axis, places[1] - places[0]) for label in labels) < 0.6 * len(labels):
                return True
    return False


def _heads(label: Box, others: Sequence[Box], axis: int, step: float) -> bool:
    """Text stands in line with it; or several do in its column, as a heading may be aligned in another way."""
    is_in_line = any(other[axis] < label[axis + 2] and label[axis] < other[axis + 2] for other in others)
    return is_in_line or sum(abs(center_of(other)[axis] - center_of(label)[axis]) < step / 2 for other in others) > 1


def _is_even(numbers: np.ndarray) -> bool:
    steps = np.diff(numbers)
    return bool(len(steps) and np.ptp(steps) < 0.15 * abs(steps[0]))
